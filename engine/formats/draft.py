"""A network as a file states it, before ids are given, ends are looked up and faults are repaired."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from ..geo.sphere import Point
from .options import ImportOptions, Question

GENERATOR = "Twinpath"
_MOST_SKIPPED_NOTES = 20

NoteKind = Literal["read", "repaired", "skipped", "check"]


class Note(NamedTuple):
    """A line of an import's summary. ``option`` names the import option that would change it, and ``value`` how."""

    kind: NoteKind
    text: str
    option: str = ""
    value: str = ""


class Mark(NamedTuple):
    """A place where drawn lines were changed, or could not be joined."""

    kind: Literal["joined", "split", "junction", "loose end", "lone node", "left over"]
    course_deg: tuple[Point, ...]
    text: str
    subject: str = ""
    """The name of the line or node that is left over."""


class Joining(NamedTuple):
    tolerance_km: float
    marks: tuple[Mark, ...]


@dataclass(slots=True)
class NodeDraft:
    """``position`` is known to be in degrees; ``xy`` may be degrees, pixels or metres. ``fields`` are a Node's."""

    where: str
    id: str = ""
    name: str = ""
    position: Point | None = None
    xy: Point | None = None
    fields: dict[str, Any] = field(default_factory=dict)
    attributes: dict[str, Any] = field(default_factory=dict)

    @property
    def label(self) -> str:
        return self.name or self.id


@dataclass(slots=True)
class LinkDraft:
    """The ends are ids or names; a drawn line has none. ``course`` may run either way. ``fields`` are a Link's."""

    where: str
    source: str = ""
    target: str = ""
    id: str = ""
    name: str = ""
    course: list[Point] = field(default_factory=list)
    one_way: bool = False
    opposite_id: str = ""
    """The link that the file names as this one's other direction."""
    may_lack_ends: bool = False
    """If its ends name no nodes, it is joined by its course."""
    end_headings: tuple[str, str] | None = None
    fields: dict[str, Any] = field(default_factory=dict)
    attributes: dict[str, Any] = field(default_factory=dict)


@dataclass
class GroupDraft:
    """Links and nodes that fail together, by their ids in the file."""

    name: str
    links: list[str]
    nodes: list[str]
    annual_rate: float | None


@dataclass
class Draft:
    format: str
    options: ImportOptions
    name: str = ""
    description: str = ""
    credits: list[str] = field(default_factory=list)
    attributes: dict[str, Any] = field(default_factory=dict)
    nodes: list[NodeDraft] = field(default_factory=list)
    links: list[LinkDraft] = field(default_factory=list)
    demands: list[LinkDraft] = field(default_factory=list)
    end_nodes: list[NodeDraft] = field(default_factory=list)
    """Nodes as the links describe them, once for each end."""
    ends_are_unnamed: bool = False
    lacks_node_list: bool = False
    groups: list[GroupDraft] = field(default_factory=list)
    schematic: bool = False
    """The file says that its coordinates only lay out a drawing."""
    is_own: bool = False
    """Twinpath wrote the file, so nothing has to be guessed."""
    may_list_both_ways: bool = False
    """The format does not say whether A–B and B–A are one link or two."""
    notes: list[Note] = field(default_factory=list)
    joining: Joining | None = None
    used_columns: set[str] = field(default_factory=set)
    """The fields of ``options.columns`` whose heading was found."""

    def choose(self, things: str, choices: dict[str, str], usual: str | None = None) -> str:
        """The one that ``options.layer`` names, else the only or the usual one."""
        wanted = [name for name in choices if name.casefold() == (self.options.layer or "").casefold()]
        if wanted or len(choices) == 1:
            return (wanted or list(choices))[0]
        if usual is not None and self.options.layer is None:
            return usual
        missing = f", and none is called {self.options.layer!r}" if self.options.layer else ""
        raise Question(f"There are {len(choices)} {things}{missing}.", "layer", choices)

    def note(self, kind: NoteKind, text: str, option: str = "", value: str = "") -> None:
        note = Note(kind, text, option, value)
        if kind == "skipped" and sum(each.kind == kind for each in self.notes) >= _MOST_SKIPPED_NOTES:
            note = Note(kind, "More was skipped than is listed here. Compare the counts with the file's.")
        if note not in self.notes:
            self.notes.append(note)
