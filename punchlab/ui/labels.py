"""Place labels next to their points so that they cover neither each other nor the lines."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

LETTER, LINE, GAP = 6.2, 14, 8  # px
_SHIFTS = np.repeat([0, 9, -9, 16, -16, 24, -24, 32, -32], 2)  # the places to try: each to the right and to the left
_RIGHT = np.tile([True, False], len(_SHIFTS) // 2)


def place(
    labels: Sequence[tuple[float, float, str]], lines: Sequence[Any], width: float, height: float
) -> list[tuple[bool, float]]:
    """For each (x, y, text) in pixels: whether it goes to the right of its point, and its y."""
    if not labels:
        return []
    # A row for each label, and a column for each place to try.
    x, y, length = np.array([(x, y, LETTER * len(text)) for x, y, text in labels]).T[..., np.newaxis]
    start, middle = np.where(_RIGHT, x + GAP, x - GAP - length), y + _SHIFTS

    def covered(xs: Any, ys: Any, margin: float, half_height: float) -> Any:
        """How many of these points each place hides. Places share their sides and heights, so each is tried once."""
        half = length[..., np.newaxis] / 2
        beside = abs(xs - start[:, :2, np.newaxis] - half) < half + margin
        level = abs(ys - middle[:, ::2, np.newaxis]) < half_height
        return (level.astype(np.float32) @ beside.astype(np.float32).mT).reshape(start.shape)

    ink = np.concatenate([np.empty((2, 0)), *map(_sampled, lines)], axis=1)
    cost = abs(_SHIFTS) / 2 + ~_RIGHT + 1.5 * np.minimum(covered(ink[0], ink[1], 0, LINE / 2), 12)
    cost += 40 * covered(x[:, 0], y[:, 0], 3, 10)
    end = start + length
    cost += 200 * ((start < 0) | (end > width) | (middle < LINE / 2) | (middle > height))
    placed = []
    for row in range(len(labels)):
        at = row, cost[row].argmin()
        cost += 100 * ((start < end[at] + 4) & (end > start[at] - 4) & (abs(middle - middle[at]) < LINE))
        placed.append((bool(_RIGHT[at[1]]), float(middle[at])))
    return placed


def _sampled(line: Any) -> Any:
    """The x and the y of points along a line, a few pixels apart."""
    x, y = points = line[np.isfinite(line).all(axis=1)].T.clip(-50, 2000)
    if len(x) < 2:
        return points
    along = np.zeros(len(x))
    along[1:] = np.hypot(x[1:] - x[:-1], y[1:] - y[:-1]).cumsum()
    at = np.arange(0, along[-1], 5)
    return np.interp(at, along, x), np.interp(at, along, y)
