"""Labels that do not collide. Everything is in pixels or points, with y running down."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats
from .paths import Bounds, Paths

_BAND = 24.0
_COMPARISONS_AT_ONCE = 500_000
_INK_CELL = 3.0
# Which way a label lies from its point, best first: right, left, above, below, then the corners.
_SIDES = ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (1, 1), (-1, -1), (-1, 1))


class Label(NamedTuple):
    """A text of this size that belongs to the point (x, y), and keeps ``gap`` away from it."""

    x: float
    y: float
    width: float
    height: float
    gap: float = 5.0
    insist: bool = False
    """Try farther out, and cover a dot if need be, before giving up."""


def place_labels(
    labels: Iterable[Label],
    frame: Bounds,
    obstacles: Iterable[Bounds] = (),
    *,
    dots: Iterable[Bounds] = (),
    lines: Iterable[tuple[Paths, float]] = (),
    padding: float = 1.0,
) -> list[tuple[float, float] | None]:
    """The top left corner of each label, or None where it has no room. Give the most important first.

    No label leaves ``frame``, covers an obstacle (a legend) or comes within ``padding`` of another. Only one that
    insists may cover a dot (a node). Of its free places each takes the one that hides least of the weighted ``lines``.
    """
    wanted = np.array(list(labels), np.float64).reshape(-1, 6)
    boxes, insists = _places(wanted), wanted[:, 5:] > 0
    allowed = np.asarray(((boxes[..., :2] >= frame[:2]) & (boxes[..., 2:] <= frame[2:])).all(axis=-1))
    allowed[:, len(_SIDES) :] &= insists
    label, rank = np.nonzero(allowed)
    boxes = boxes[allowed]
    on_dot = _meeting(boxes, dots)
    cost = rank + 100 * on_dot + _ink_under(boxes, frame, lines)
    order = np.lexsort((cost, label))
    order = order[(~_meeting(boxes, obstacles) & (insists[label, 0] | ~on_dot))[order]]

    corners: list[tuple[float, float] | None] = [None] * len(wanted)
    taken: defaultdict[int, list[Bounds]] = defaultdict(list)  # by each band of the page that a label touches
    for index, (left, top, right, bottom) in zip(label[order].tolist(), boxes[order].tolist(), strict=True):
        if corners[index] is not None:
            continue
        bands = range(int((top - padding) // _BAND), int((bottom + padding) // _BAND) + 1)
        if not any(left < o[2] and o[0] < right and top < o[3] and o[1] < bottom for at in bands for o in taken[at]):
            corners[index] = left, top
            for band in bands:
                taken[band].append((left - padding, top - padding, right + padding, bottom + padding))
    return corners


def _places(labels: Floats) -> Floats:
    """(labels, places, 4) boxes: each side close by, then each side farther out."""
    point, size, gap = labels[:, None, :2], labels[:, None, 2:4], labels[:, None, 4:5]
    sides = np.vstack([_SIDES, _SIDES])
    farther = np.repeat([0.0, 0.6], len(_SIDES))[:, None] * size[..., 1:]
    reach = (gap + farther) * np.where(sides.all(axis=1), 0.75, 1)[:, None]
    corner = point + sides * reach + (sides - 1) * size / 2
    return np.concatenate([corner, corner + size], axis=-1)


def _meeting(boxes: Floats, others: Iterable[Bounds]) -> Bools:
    meets, rest = np.zeros(len(boxes), np.bool_), np.array(list(others), np.float64).reshape(-1, 4).T
    step = max(1, _COMPARISONS_AT_ONCE // max(1, rest.shape[1]))
    for first in range(0, len(boxes), step):
        left, top, right, bottom = boxes[first : first + step].T[..., None]
        overlap = (left < rest[2]) & (rest[0] < right) & (top < rest[3]) & (rest[1] < bottom)
        meets[first : first + step] = overlap.any(axis=1)
    return meets


def _ink_under(boxes: Floats, frame: Bounds, lines: Iterable[tuple[Paths, float]]) -> Floats:
    """How much line lies under each box, from a summed-area table."""
    size = (np.maximum(0, np.subtract(frame[2:], frame[:2])) // _INK_CELL).astype(int) + 2
    points, weights = _points_along([(paths, weight) for paths, weight in lines if len(paths)], frame)
    across, down = (((points - frame[:2]) / _INK_CELL) + 1).astype(int).T
    inside = (across > 0) & (across < size[0]) & (down > 0) & (down < size[1])
    ink = np.bincount((across * size[1] + down)[inside], weights[inside], size.prod()).reshape(size)
    total = np.cumsum(np.cumsum(ink, axis=1, out=ink), axis=0, out=ink)
    left, top, right, bottom = ((boxes - np.tile(frame[:2], 2)) / _INK_CELL + (0, 0, 1, 1)).astype(int).T
    return np.asarray(total[right, bottom] - total[left, bottom] - total[right, top] + total[left, top])


def _points_along(lines: Sequence[tuple[Paths, float]], frame: Bounds) -> tuple[Floats, Floats]:
    """Points a cell apart on the segments that may cross the frame, and each point's weight."""
    if not lines:
        return np.zeros((0, 2)), np.zeros(0)
    xy = np.concatenate([paths.xy for paths, _ in lines])
    sizes = [len(paths.xy) for paths, _ in lines]
    last = np.concatenate(
        [paths.start[1:] + (first - 1) for (paths, _), first in zip(lines, accumulate([0, *sizes]), strict=False)]
    )
    tails, heads = xy[:-1], xy[1:]
    drawn = np.append(
        ((np.maximum(tails, heads) >= frame[:2]) & (np.minimum(tails, heads) <= frame[2:])).all(axis=1), False
    )
    drawn[last] = False
    kept = np.flatnonzero(drawn)
    steps = xy[kept + 1] - xy[kept]
    counts = np.clip(np.hypot(*steps.T) / _INK_CELL, 1, 1000).astype(int)
    fraction = (np.arange(counts.sum()) - (counts.cumsum() - counts).repeat(counts)) / counts.repeat(counts)
    weights = np.repeat([weight for _, weight in lines], sizes)[kept]
    return xy[kept].repeat(counts, axis=0) + steps.repeat(counts, axis=0) * fraction[:, None], weights.repeat(counts)
