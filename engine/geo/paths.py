"""Many lines or rings on a flat map, packed into one array."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from ..arrays import Bools, Floats, Ints, row_starts

Bounds = tuple[float, float, float, float]
"""Least x, least y, greatest x, greatest y."""


@dataclass(frozen=True, eq=False)
class Paths:
    """Path i is ``xy[start[i]:start[i + 1]]``; iterating gives each as an (n, 2) array.

    ``row[i]`` is the input that path i came from: a line that the projection cuts gives several paths, or none.
    Rings are closed, and holes run against their shells, so either fill rule draws them.
    """

    xy: Floats
    start: Ints
    row: Ints

    def __len__(self) -> int:
        return len(self.row)

    def __iter__(self) -> Iterator[Floats]:
        return (self.xy[first:last] for first, last in pairwise(self.start.tolist()))

    @cached_property
    def path_of_point(self) -> Ints:
        return np.repeat(np.arange(len(self)), np.diff(self.start))

    @cached_property
    def joined(self) -> Bools:
        """For each point but the last, whether a segment leads from it to the next."""
        return np.asarray(np.diff(self.path_of_point) == 0)

    def moved(self, xy: Floats) -> "Paths":
        return Paths(xy, self.start, self.row)

    def of_rows(self, rows: Ints) -> "Paths":
        if not (len(rows) and len(self)):
            return NO_PATHS
        wanted = np.zeros(max(rows.max(), self.row.max()) + 1, np.bool_)
        wanted[rows] = True
        return self.where(wanted[self.row])

    def where(self, keep_path: Bools) -> "Paths":
        sizes = np.diff(self.start)
        return Paths(self.xy[np.repeat(keep_path, sizes)], row_starts(sizes[keep_path]), self.row[keep_path])

    def with_segments(self, keep_segment: Bools) -> "Paths":
        """Only the segments that are kept, with paths split at each gap. Segment i leaves point i."""
        if not len(self.xy):
            return self
        keep = keep_segment & self.joined
        leaves, arrives = np.append(keep, False), np.append(False, keep)
        points = np.flatnonzero(leaves | arrives)
        first = np.flatnonzero(~arrives[points])
        return Paths(self.xy[points], np.append(first, len(points)), self.row[self.path_of_point[points[first]]])

    def within(self, bounds: Bounds) -> "Paths":
        """Lines without the segments that lie wholly to one side of the bounds."""
        x, y = self.xy.T
        sides = (x < bounds[0]) + 2 * (y < bounds[1]) + 4 * (x > bounds[2]) + 8 * (y > bounds[3])
        return self.with_segments(sides[:-1] & sides[1:] == 0) if sides.any() else self


NO_PATHS = Paths(np.zeros((0, 2)), np.zeros(1, np.int64), np.zeros(0, np.int64))


def bounds_of(xy: Floats) -> Bounds | None:
    """None where there is no finite point."""
    xy = xy[np.isfinite(xy).all(axis=1)]
    if not len(xy):
        return None
    return float(xy[:, 0].min()), float(xy[:, 1].min()), float(xy[:, 0].max()), float(xy[:, 1].max())
