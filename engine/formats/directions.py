"""Dropping self-loops, and making one link or demand of two that run opposite ways."""

import math
from collections import Counter, defaultdict, deque
from collections.abc import Callable

from ..quantities import count_text, list_text
from .draft import Draft, LinkDraft


def drop_self_loops(draft: Draft) -> None:
    labels = {node.id: node.label for node in draft.nodes}
    for noun, elements in (("self-loop", draft.links), ("demand", draft.demands)):
        if loops := [labels[each.source] for each in elements if each.source == each.target]:
            elements[:] = [each for each in elements if each.source != each.target]
            what = count_text(len(loops), noun) + (" from a node to itself" if noun == "demand" else "")
            draft.note("skipped", f"Dropped {what}, at {list_text(list(dict.fromkeys(loops)))}.")


def merge_opposite_links(draft: Draft) -> dict[str, str]:
    """Returns, for each link that was merged away, the id of the one that stands for it."""
    choice = draft.options.opposite_links
    everywhere = choice == "merge" or (draft.may_list_both_ways and not draft.is_own and _lists_both_ways(draft.links))
    candidates = [] if choice == "keep" else [link for link in draft.links if everywhere or link.one_way]
    # Among parallel links, partners are those that the file pairs, and then those of the same length.
    pairs = _opposites([link for link in candidates if link.opposite_id], lambda k: frozenset((k.id, k.opposite_id)))
    pairs += _opposites(_unpaired(candidates, pairs), lambda link: link.fields.get("length_km"))
    pairs += _opposites(_unpaired(candidates, pairs), lambda _: None)
    if lone := sum(link.one_way for link in candidates) - sum(link.one_way for pair in pairs for link in pair):
        draft.note("repaired", f"Read {count_text(lone, 'one-way link')} with no opposite as working both ways.")
    if not pairs:
        return {}
    differing = [first.id for first, second in pairs if _absorb(first, second)]
    merged = {second.id: first.id for first, second in pairs}
    draft.links = [link for link in draft.links if link.id not in merged]
    what = f"{count_text(len(pairs), 'pair')} of opposite links"
    draft.note("repaired", f"The file lists each direction: {what} became one link each.", "opposite_links", "keep")
    if differing:
        draft.note("check", f"The two directions differ for link {list_text(differing)}; the worse figure was taken.")
    return merged


def merge_repeated_demands(draft: Draft) -> None:
    first_of: dict[tuple[object, ...], LinkDraft] = {}
    for demand in draft.demands:
        first = first_of.setdefault((frozenset((demand.source, demand.target)), *demand.fields.items()), demand)
        if first is not demand and demand.attributes:
            first.attributes.setdefault("merged", []).append({"source": demand.source, **demand.attributes})
    if len(first_of) < len(draft.demands):
        draft.note(
            "repaired",
            f"Routes serve both directions, so {len(draft.demands):,} demands became "
            f"{count_text(len(first_of), 'pair')} of nodes.",
        )
        draft.demands = list(first_of.values())


def _lists_both_ways(links: list[LinkDraft]) -> bool:
    """A few opposite links are parallel cables. Nearly all of them, between several pairs of nodes, are a habit."""
    count = Counter((link.source, link.target) for link in links)
    matched = sum(min(number, count[target, source]) for (source, target), number in count.items())
    return len(count) >= 4 and matched >= 0.9 * len(links)


def _unpaired(links: list[LinkDraft], pairs: list[tuple[LinkDraft, LinkDraft]]) -> list[LinkDraft]:
    paired = {id(link) for pair in pairs for link in pair}
    return [link for link in links if id(link) not in paired]


def _opposites(links: list[LinkDraft], shared: Callable[[LinkDraft], object]) -> list[tuple[LinkDraft, LinkDraft]]:
    waiting: dict[tuple[object, ...], deque[LinkDraft]] = defaultdict(deque)
    pairs = []
    for link in links:
        if partners := waiting[link.target, link.source, shared(link)]:
            pairs.append((partners.popleft(), link))
        else:
            waiting[link.source, link.target, shared(link)].append(link)
    return pairs


def _absorb(link: LinkDraft, reverse: LinkDraft) -> bool:
    """Returns whether their figures differ."""
    differ = False
    for name, worse in (("length_km", max), ("availability", min), ("upgrade_cost", max)):
        if name in link.fields and name in reverse.fields:
            differ |= not math.isclose(link.fields[name], reverse.fields[name])
            link.fields[name] = worse(link.fields[name], reverse.fields[name])
    link.fields = reverse.fields | link.fields
    link.course = link.course or reverse.course
    other = {key: value for key, value in reverse.attributes.items() if link.attributes.get(key) != value}
    link.attributes |= {"reverse_id": reverse.id} | ({"reverse": other} if other else {})
    return differ
