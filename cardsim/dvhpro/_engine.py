"""From a counter's readings to what happened in each second (report, section 7.5.3)."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from cardsim.dvhpro._study import Counter

_WHEEL = 10


class Waiting(NamedTuple):
    """The vehicles that a delay counter shows as waiting.

    ``vehicles`` has an item for each second, and the first is for the instant of the start.
    """

    vehicles: list[float]
    corrected: int


class Step(NamedTuple):
    """The counter moved on by ``vehicles`` between two readings."""

    from_s: int
    to_s: int
    vehicles: int
    is_backward: bool


def waiting(counter: Counter, duration_s: int) -> Waiting:
    """A gap is filled along a straight line; one at either end, with the nearest reading."""
    times, raw = list(counter.readings), list(counter.readings.values())
    values = _without_slips(raw) if counter.is_mechanical else raw
    filled = [float(values[0])] * (times[0] + 1)
    for (start, before), (end, after) in pairwise(zip(times, values, strict=True)):
        span = end - start
        filled += [before + (after - before) * n / span for n in range(1, span + 1)]
    filled += [filled[-1]] * (duration_s - times[-1])
    return Waiting(filled, sum(old != new for old, new in zip(raw, values, strict=True)))


def _without_slips(readings: list[int]) -> list[int]:
    """The two wheels were turned one after the other, so 8, 9, 0, 11 stands for 8, 9, 10, 11."""
    values = list(readings)
    for at in range(1, len(values) - 1):
        low, high = sorted((values[at - 1], values[at + 1]))
        for meant in (values[at] + _WHEEL, values[at] - _WHEEL):
            if low <= meant <= high and high - low < _WHEEL / 2:
                values[at] = meant
    return values


def steps(counter: Counter) -> Iterator[Step]:
    """A counter of one digit comes round after 9, and one of two after 99."""
    turn = _WHEEL if max(counter.readings.values()) < _WHEEL else _WHEEL**2
    for (start, before), (end, after) in pairwise(counter.readings.items()):
        forward = (after - before) % turn
        # The report adds the size of a change, whichever way it goes. In a gap it went forward.
        is_backward = end - start == 1 and forward > turn / 2
        yield Step(start, end, turn - forward if is_backward else forward, is_backward)


def passing(moves: list[Step], duration_s: int) -> list[float]:
    """The vehicles of each second. Those of a gap are spread over it."""
    vehicles = [0.0] * (duration_s + 1)
    for step in moves:
        span = step.to_s - step.from_s
        vehicles[step.from_s + 1 : step.to_s + 1] = [step.vehicles / span] * span
    return vehicles


def headways(moves: list[Step]) -> Iterator[tuple[int, int]]:
    """The time of each change, and the seconds since the last. A change in a gap has no time."""
    last = None
    for step in moves:
        if not step.vehicles:
            continue
        is_timed = step.to_s - step.from_s == 1
        if is_timed and last is not None:
            yield step.to_s, step.to_s - last
        last = step.to_s if is_timed else None
