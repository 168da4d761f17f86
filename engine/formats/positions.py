"""Deciding what a file's coordinates are, and giving every node a position."""

from collections.abc import Callable

import numpy as np

from ..arrays import Bools, Floats
from ..errors import InputError
from ..quantities import count_text, list_text
from .crs import to_degrees
from .draft import Draft
from .layout import draw_graph, estimate_positions, fit_drawing
from .options import Question
from .suspicion import review_positions

_PROJECTED_FROM = 20_000
_ROUNDING_DEG = 1e-6


def settle_coordinates(draft: Draft) -> None:
    """Afterwards every ``position`` and ``course`` is in degrees and in range, or the draft is a schematic."""
    choice = draft.options.coordinates
    unlabelled = not any(node.position for node in draft.nodes) and any(node.xy for node in draft.nodes)
    for node in draft.nodes:
        if unlabelled:
            node.position = node.xy
        elif node.xy:
            node.attributes |= {"x": node.xy[0], "y": node.xy[1]}
    points = _points(draft)
    if draft.options.crs and len(points) and (unlabelled or not _in_range(points).all()):
        transform(draft, lambda each: to_degrees(each, draft.options.crs or ""))
        unlabelled, draft.schematic = False, False
    if choice != "auto":
        draft.schematic = choice == "schematic" or not len(points)
    elif not draft.schematic:
        draft.schematic = bool(_is_drawing(draft, points, unlabelled))
    if draft.schematic:
        _fit_schematic(draft, points)
        return
    if choice == "swapped" or (choice == "auto" and _must_be_swapped(points) and not draft.options.crs):
        transform(draft, lambda each: each[:, ::-1])
        why = "" if choice == "swapped" else ", because the latitudes were beyond 90°"
        draft.note("repaired", f"Longitudes and latitudes were swapped{why}. Check the map.")
    elif choice == "west":
        transform(draft, lambda each: each * (-1, 1))
    _check_range(draft)
    if (abs(_points(draft)) > (180, 90)).any():
        transform(draft, _wrapped)
    if choice == "auto" and review_positions(draft, may_mirror=unlabelled and not draft.is_own) == "west":
        transform(draft, lambda each: each * (-1, 1))


def place_the_rest(draft: Draft) -> None:
    """The links' ends must be ids by now."""
    known = np.array([node.position is not None for node in draft.nodes])
    if known.all():
        return
    index = {node.id: position for position, node in enumerate(draft.nodes)}
    ends = np.array([(index[link.source], index[link.target]) for link in draft.links], np.int64).reshape(-1, 2)
    if known.sum() > (1 if draft.schematic else 0):
        points = np.array([node.position or (0.0, 0.0) for node in draft.nodes])
        points = estimate_positions(points, known, ends)
    else:
        points = fit_drawing(draw_graph(len(known), ends))
    missing = [node for node in draft.nodes if node.position is None]
    for node, (x, y) in zip(draft.nodes, points.tolist(), strict=True):
        node.position = x, y
    if not draft.schematic:
        for node in missing:
            node.fields["estimated"] = True
        draft.note(
            "repaired",
            f"Placed {count_text(len(missing), 'node')} without coordinates from the neighbours, marked as "
            f"estimated: {list_text([node.label for node in missing])}.",
        )


def transform(draft: Draft, change: Callable[[Floats], Floats]) -> None:
    points = iter(change(_points(draft)).tolist())
    for node in draft.nodes:
        if node.position:
            node.position = tuple(next(points))
    for link in draft.links:
        link.course = [tuple(next(points)) for _ in link.course]


def _points(draft: Draft) -> Floats:
    positions = [node.position for node in draft.nodes if node.position]
    return np.array(positions + [point for link in draft.links for point in link.course], np.float64).reshape(-1, 2)


def _in_range(points: Floats) -> Bools:
    """Pacific maps run on past 180°."""
    return np.asarray((abs(points) <= (360, 90 + _ROUNDING_DEG)).all(axis=1))


def _must_be_swapped(points: Floats) -> bool:
    """One latitude out of range is more likely a slip of the finger."""
    wrong = ~_in_range(points)
    return bool(wrong.sum() >= max(2, len(points) / 4) and (abs(points) <= (90, 180)).all())


def _wrapped(points: Floats) -> Floats:
    lon, lat = points.T
    return np.column_stack([np.where(abs(lon) > 180, lon - np.sign(lon) * 360, lon), lat.clip(-90, 90)])


def _is_drawing(draft: Draft, points: Floats, unlabelled: bool) -> bool:
    if draft.is_own:
        return bool(draft.nodes) and not len(points)
    if not len(points) or (len(points) == 1 and len(draft.nodes) > 3):
        return True
    if len(points) > 1 and not points.any():
        return True
    outside = int((~_in_range(points)).sum())
    if not unlabelled:
        return (
            outside > max(1, len(points) / 2) and abs(points).max() <= _PROJECTED_FROM and not _must_be_swapped(points)
        )
    is_whole = bool((points == points.round()).all() and points.min() >= 0)
    if is_whole and (len(points) >= 10 or outside or points[:, 0].max() > 180):
        return True
    if outside:
        return not (outside == 1 and len(points) >= 8) and not (points.min() < 0 and _must_be_swapped(points))
    # Layout programs fill a square of side 1 or 2 at the origin, which on Earth is open sea.
    return bool(abs(points).max() <= 1.001 and not is_whole)


def _fit_schematic(draft: Draft, points: Floats) -> None:
    if draft.is_own and (abs(points) <= (180, 90)).all():
        return
    consequence = "so the network is a schematic: it has no separations or hazards, and only stated lengths."
    if len(points) < 2 or not np.ptp(points, axis=0).any():
        for node in draft.nodes:
            if node.position and any(node.position):
                node.attributes |= {"x": node.position[0], "y": node.position[1]}
            node.position = None
        for link in draft.links:
            link.course = []
        draft.note(
            "check", f"The nodes have no coordinates, {consequence}", "other_files" if draft.lacks_node_list else ""
        )
        return
    for node in draft.nodes:
        if node.position:
            node.attributes |= {"x": node.position[0], "y": node.position[1]}
    transform(draft, fit_drawing)
    if abs(points).max() > _PROJECTED_FROM:
        draft.note("check", f"The coordinates look like metres in a system that is not named, {consequence}", "crs")
    else:
        option = ("coordinates", "degrees") if _in_range(points).all() else ("", "")
        draft.note("check", f"The coordinates are those of a drawing, {consequence}", *option)


def _check_range(draft: Draft) -> None:
    points = _points(draft)
    inside = _in_range(points)
    # Among ordinary longitudes, a single one beyond 180° is a slip and not a Pacific map.
    beyond = abs(points[:, 0]) > 180 + _ROUNDING_DEG
    if beyond.sum() == 1 and len(points) > 1 and abs(points[~beyond, 0]).max() < 90:
        inside = inside & ~beyond
    if inside.all():
        return
    first = int(inside.argmin())
    places = [node.where for node in draft.nodes if node.position] + [k.where for k in draft.links for _ in k.course]
    lon, lat = points[first]
    cause = f"{places[first]}: Longitude {lon:.10g} and latitude {lat:.10g} are not on the Earth"
    if not inside.any() and abs(points).max() > _PROJECTED_FROM:
        raise Question(f"{cause}. They look like metres, in a coordinate system that the file does not name.", "crs")
    if abs(lon) <= 90 and abs(lat) <= 180:
        raise InputError(f"{cause}. They may be swapped: a latitude lies between -90 and 90. Correct them.")
    raise InputError(f"{cause}: they lie within ±180 and ±90. Correct them.")
