"""GML (Himsolt, 1997), as the Topology Zoo, networkx, igraph and yEd write it.

networkx's reader refuses most of the Zoo, for parallel links and repeated labels, and changes the order of links.
"""

import re
from collections.abc import Iterator
from html.entities import html5
from typing import Any

from ..errors import InputError
from ..geo.sphere import Point
from . import limits
from .cells import cell_text
from .draft import Draft
from .fields import read_link, read_network, read_node
from .headings import LINK_KEYS, NODE_KEYS
from .record import Values
from .source import naming
from .yed import note_groups, place_on_screen

_TOKEN = re.compile(r'#[^\r\n]*|"[^"]*+"?|[\[\]]|[^\s\[\]"]+')
_WHOLE = re.compile(r"[+-]?\d{1,18}", re.ASCII)
_REAL = re.compile(r"[+-]?(\d+\.\d*|\.\d+|\d+(?=[eE]))([eE][+-]?\d+)?|[+-]?(INF|NAN)", re.ASCII | re.IGNORECASE)
_KEY = re.compile(r"[^\W\d][\w.:-]*")
_ENTITY = re.compile(r"&(#\d{1,7}|#[xX][\da-fA-F]{1,6}|\w{2,32});")
_LIST_START = "_networkx_list_start"


class _Block(dict[str, Any]):
    """A key that repeats holds a list. ``line`` is where the block opens."""

    line = 1

    def add(self, key: str, value: Any) -> None:
        if key not in self:
            self[key] = value
        elif isinstance(self[key], list):
            self[key].append(value)
        else:
            self[key] = [value] if self[key] == _LIST_START else [self[key], value]

    def take_blocks(self, key: str) -> list["_Block"]:
        found = self.pop(key, [])
        blocks = found if isinstance(found, list) else [found]
        if not all(isinstance(block, _Block) for block in blocks):
            raise InputError(f"In the list that opens at line {self.line}, each {key} must be followed by [ … ].")
        return blocks


def is_gml(head: str) -> bool:
    return re.search(r"(^|\s)graph\s*\[", head) is not None and not re.match(r"(strict\s+)?(di)?graph\b[^\[]*{", head)


def read_gml(draft: Draft, text: str, file: str) -> None:
    document = _parse(text)
    graphs = document.take_blocks("graph")
    if not graphs:
        raise InputError("There is no graph [ … ] in the file. Export it again as GML.")
    if len(graphs) > 1:
        draft.note("skipped", f"Only the first of {len(graphs)} graphs was read.")
    graph = graphs[0]
    nodes, edges = _members(graph)
    is_directed = graph.pop("directed", 0) == 1
    graph.pop("multigraph", None)
    read_network(draft, graph)
    # GML's ids are whole numbers, so an export carries other ids in a key of its own.
    own_ids = {
        cell_text(node.get("id")): cell_text(node.pop("node_id", node.get("id"))) for node in nodes if draft.is_own
    }
    ends = {cell_text(block.get(key)) for block in edges for key in ("source", "target")}
    is_from_yed = cell_text(document.get("Creator")).startswith("yFiles")
    centres: list[Point | None] = []
    groups = []
    for block in nodes:
        node_id = cell_text(block.pop("id", ""))
        if draft.is_own and "name" in block:
            block.pop("label", None)
        where = f"{file}, node at line {block.line}"
        node = read_node(Values(draft, where, _labelled(draft, block), NODE_KEYS), own_ids.get(node_id, node_id))
        if block.get("isGroup") == 1 and node_id not in ends and not draft.is_own:
            groups.append(node.label)
            continue
        draft.nodes.append(node)
        with naming(where):
            centres.append(None if node.position or node.xy else _centre(draft, block))
        if not is_from_yed:
            node.xy = node.xy or centres[-1]
    place_on_screen(draft, centres)
    note_groups(draft, groups)
    for block in edges:
        where = f"{file}, edge at line {block.line}"
        source, target = (
            own_ids.get(end, end) for end in (cell_text(block.pop(key, "")) for key in ("source", "target"))
        )
        with naming(where):
            course = list(_course(draft, block))
        link = read_link(Values(draft, where, _labelled(draft, block), LINK_KEYS), source, target)
        link.course, link.one_way = course or link.course, is_directed
        draft.links.append(link)


def _members(graph: _Block) -> tuple[list[_Block], list[_Block]]:
    """The nodes and the edges, with those of any graph inside a node."""
    nodes, edges = graph.take_blocks("node"), graph.take_blocks("edge")
    for node in list(nodes):
        if isinstance(node.get("graph"), _Block) and "node" in node["graph"]:
            inner_nodes, inner_edges = _members(node.pop("graph"))
            node["isGroup"] = 1
            nodes += inner_nodes
            edges += inner_edges
    return nodes, edges


def _labelled(draft: Draft, block: _Block) -> _Block:
    """yEd may state a label only as the text that it draws."""
    drawn = block.get("LabelGraphics")
    drawn = drawn[0] if isinstance(drawn, list) and drawn else drawn
    if isinstance(drawn, _Block) and "text" in drawn and block.get("label", "") == "" and not draft.is_own:
        block["label"] = drawn["text"]
    return block


def _centre(draft: Draft, node: _Block) -> Point | None:
    if not isinstance(graphics := node.get("graphics"), _Block):
        return None
    return _point(draft, graphics["center"] if isinstance(graphics.get("center"), _Block) else graphics)


def _course(draft: Draft, edge: _Block) -> Iterator[Point]:
    if isinstance(edge.get("points"), _Block):
        for block in edge.pop("points").take_blocks("point"):
            if (point := _point(draft, block)) is None:
                raise InputError(f"The point at line {block.line} lacks a Longitude or a Latitude. Add it.")
            yield point


def _point(draft: Draft, block: _Block) -> Point | None:
    values = Values(draft, "", block, NODE_KEYS)
    return values.point("lon", "lat") or values.point("x", "y")


def _parse(text: str) -> _Block:
    stack, key, line, counted = [_Block()], None, 1, 0
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token[0] == "#":
            continue
        if key is None and token == "]" and len(stack) > 1:
            stack.pop()
        elif key is None and _KEY.fullmatch(token):
            key = token
        elif key is not None and token == "[":
            line, counted = line + text.count("\n", counted, match.start()), match.start()
            stack[-1].add(key, block := _Block())
            block.line, key = line, None
            stack.append(block)
            limits.check_nesting(len(stack))
            if len(stack) == 3:
                for name, limit in (("node", limits.MAX_NODES), ("edge", limits.MAX_LINKS)):
                    if isinstance(stack[1].get(name), list):
                        limits.check_count(len(stack[1][name]), limit, f"{name}s")
        elif key is not None and token != "]" and (token[0] != '"' or (len(token) > 1 and token[-1] == '"')):
            stack[-1].add(key, _value(token))
            key = None
        else:
            wanted = "a key" if key is None else f"a value for {key[:40]}"
            line += text.count("\n", counted, match.start())
            raise InputError(
                f"Line {line} has {token[:30]!r} where {wanted} belongs. Look for a missing bracket or quotation mark."
            )
    if len(stack) > 1 or key is not None:
        raise InputError(f"The file ends inside the list that opens at line {stack[-1].line}. It may be cut short.")
    return stack[0]


def _value(token: str) -> Any:
    if token[0] == '"':
        return _ENTITY.sub(_character, token[1:-1]) if "&" in token else token[1:-1]
    return int(token) if _WHOLE.fullmatch(token) else float(token) if _REAL.fullmatch(token) else token


def _character(entity: re.Match[str]) -> str:
    if not entity[1].startswith("#"):
        return html5.get(f"{entity[1]};", entity[0])
    code = int(entity[1][2:], 16) if entity[1][1] in "xX" else int(entity[1][1:])
    return chr(code) if code < 0xD800 or 0xDFFF < code < 0x110000 else "\N{REPLACEMENT CHARACTER}"
