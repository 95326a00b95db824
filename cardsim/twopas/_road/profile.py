"""The vertical alignment: its curves, and how far a driver sees along it."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from cardsim.twopas._study import Ramp


class Grade(NamedTuple):
    """A grade of the road's profile.

    It lasts until the next. Its vertical curve is centred on its start.
    """

    start_ft: float
    percent: float
    curve_ft: float | None = None


def wanted_curves_ft(grades: Sequence[Grade], ft_per_percent: float) -> list[float]:
    """The length given, or else L = K A."""
    return [0.0] + [
        ft_per_percent * abs(g.percent - before.percent) if g.curve_ft is None else g.curve_ft
        for before, g in pairwise(grades)
    ]


def fitted_curves_ft(
    grades: Sequence[Grade], wanted: Sequence[float], length_ft: float
) -> list[float]:
    """Two curves that would overlap share the room. One whose length was given is served first."""
    starts = [*(grade.start_ft for grade in grades), length_ft]
    is_given = [*(grade.curve_ft is not None for grade in grades), False]
    asked = [*wanted, 0.0]
    fitted = list(asked)
    for pair in pairwise(range(len(starts))):
        room = 2 * (starts[pair[1]] - starts[pair[0]])
        for turn in (True, False):
            served = [n for n in pair if is_given[n] == turn]
            total = sum(asked[n] for n in served)
            for n in served if total > room else ():
                fitted[n] = min(fitted[n], asked[n] * room / total)
            room = max(room - total, 0)
    return fitted[:-1]


def ramps(grades: Sequence[Grade], curves_ft: Sequence[float], length_ft: float) -> Iterator[Ramp]:
    corners = [(0.0, grades[0].percent)]
    for (before, grade), curve in zip(pairwise(grades), curves_ft[1:], strict=True):
        corners.append((round(grade.start_ft - curve / 2, 2), before.percent))
        corners.append((round(grade.start_ft + curve / 2, 2), grade.percent))
    corners.append((round(length_ft, 2), grades[-1].percent))
    for (start, at_start), (end, at_end) in pairwise(corners):
        if end > start:
            yield Ramp(start, end, at_start, at_end)


class _Piece(NamedTuple):
    """A parabola, or a straight grade."""

    start: float
    end: float
    height: float
    slope: float
    bend: float

    def height_at(self, position: float) -> float:
        along = position - self.start
        return self.height + along * (self.slope + self.bend * along / 2)

    def slope_at(self, position: float) -> float:
        return self.slope + self.bend * (position - self.start)

    def fall(self, after: float, margin: float, slope: float) -> float:
        """Where the road has dropped by ``margin`` from a line of that slope."""
        if margin <= 0:
            return after
        rise = self.slope_at(after) - slope
        square = rise * rise - 2 * self.bend * margin
        if square < 0 or math.sqrt(square) <= rise:
            return math.inf
        return after + 2 * margin / (math.sqrt(square) - rise)


class Profile:
    """The road's heights. Its last grade goes on past its end."""

    def __init__(self, grades: Iterable[Ramp], eye_ft: float, object_ft: float) -> None:
        self._eye, self._object = eye_ft, object_ft
        self._pieces: list[_Piece] = []
        reached = height = last = 0.0
        for _, end, at_start, at_end in grades:
            if end > reached:
                bend = (at_end - at_start) / 100 / (end - reached)
                self._pieces.append(_Piece(reached, end, height, at_start / 100, bend))
                reached, height, last = end, self._pieces[-1].height_at(end), at_end / 100
        self._pieces.append(_Piece(reached, math.inf, height, last, 0.0))
        self._starts = [piece.start for piece in self._pieces]

    def sight_ft(self, eye: float, limit_ft: float) -> float:
        """To where an object first sinks below the horizon, the steepest line to the road."""
        first = bisect_right(self._starts, eye) - 1
        level = self._pieces[first].height_at(eye) + self._eye
        horizon = -math.inf
        for index in range(first, len(self._pieces)):
            piece = self._pieces[index]
            if piece.start >= eye + limit_ft:
                break
            # The horizon can be set only where a piece starts, or where a crest is grazed.
            cuts = [max(piece.start, eye), piece.end]
            above = level - piece.height_at(eye)
            if piece.bend < 0 < above:
                grazed = eye + math.sqrt(-2 * above / piece.bend)
                cuts[1:1] = [grazed] if cuts[0] < grazed < cuts[1] else []
            for start, end in pairwise(cuts):
                if start > eye:
                    road = piece.height_at(start) - level
                    horizon = max(horizon, road / (start - eye))
                    lost = piece.fall(start, road + self._object - horizon * (start - eye), horizon)
                    if lost <= end:
                        return min(lost - eye, limit_ft)
        return limit_ft
