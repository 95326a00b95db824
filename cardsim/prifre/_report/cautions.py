"""Figures that the original printed without complaint, but that cannot be true."""

from collections.abc import Iterator
from typing import NamedTuple

from cardsim._core.units import FEET_PER_MILE
from cardsim.prifre._results import EventKind, JobResult, Scheme, SliceResult

# Whole cars in 20 cells can pass a limit by this much.
_ROUNDING_VPH = 10.0
_RESIDUE = 1.0e-6
_FASTEST_MPH = 100.0
# Shorter queues at the end of a study hardly change its totals.
_QUEUE_LEFT_FT, _QUEUE_LEFT_VEHICLES = 500.0, 25.0

_EVENT_CAUTIONS = {
    EventKind.OVER_CAPACITY: (
        "over-capacity",
        "v/c is beyond 1, so the speed is taken at capacity",
        "check the capacities here; priority lanes are limited only where they start",
    ),
    EventKind.CURVE_INCOMPLETE: (
        "curve-incomplete",
        "the user curve has no speed at capacity, so the 70 mph curve is used",
        "add points at v/c of 1 and -1",
    ),
}


class Caution(NamedTuple):
    """A reason to doubt a printed figure. ``subsection`` is an index."""

    code: str
    message: str
    cure: str
    subsection: int


class FirstSeen(NamedTuple):
    caution: Caution
    scheme: Scheme
    slice_number: int
    times: int


def cautions(result: JobResult) -> list[FirstSeen]:
    """Each kind of caution at the place where it first applies."""
    seen: dict[str, FirstSeen] = {}
    for scheme in result.schemes:
        for each in scheme.slices:
            for caution in _of_slice(each):
                first = seen.get(caution.code) or FirstSeen(caution, scheme.scheme, each.number, 0)
                seen[caution.code] = first._replace(times=first.times + 1)
    return list(seen.values())


def queue_left(result: JobResult) -> FirstSeen | None:
    """The scheme that ends with the longest queue, if any ends with one."""
    ends = [(each.scheme, each.slices[-1]) for each in result.schemes if each.slices]
    queued = [
        (scheme, last)
        for scheme, last in ends
        if _queue_ft(last) > _QUEUE_LEFT_FT or _waiting(last) > _QUEUE_LEFT_VEHICLES
    ]
    if not queued:
        return None
    scheme, last = max(queued, key=lambda end: (_queue_ft(end[1]), _waiting(end[1])))
    message = (
        f"the study ends with {_queue_ft(last) / FEET_PER_MILE:,.1f} miles of queue and "
        f"{_waiting(last):,.0f} vehicles waiting to enter, so its totals leave out the rest of "
        "their trips"
    )
    head = max((n for n, each in enumerate(last.subsections) if each.general.queued), default=0)
    caution = Caution("queue-left", message, "add slices until the queue has cleared", head)
    return FirstSeen(caution, scheme, last.number, 1)


def _queue_ft(result: SliceResult) -> float:
    return sum(each.general.queue_ft for each in result.subsections)


def _waiting(result: SliceResult) -> float:
    return sum(ramp.total_queue_veh for ramp in result.ramp_delays)


def _of_slice(result: SliceResult) -> Iterator[Caution]:
    if result.entry_excess_vph > _ROUNDING_VPH:
        message = f"{result.entry_excess_vph:,.0f} veh/h over its capacity vanish without delay"
        cure = "keep the limit of on-ramp 1 within the first subsection's capacity"
        yield Caution("demand-lost", message, cure, 0)
    events = list(result.events)
    for index, (general, reserved, reserved_events) in enumerate(result.subsections):
        events += reserved_events
        if general.volume_vph <= 0:
            message = (
                f"the volume is {general.volume_vph:,.0f} veh/h: the queue stores more than arrives"
            )
            cure = "lower the limits of the on-ramps downstream, so that the queue waits there"
            yield Caution("negative-volume", message, cure, index)
        elif not 0 < general.speed_mph < _FASTEST_MPH or general.time_min <= 0:
            message = f"it takes {general.time_min:,.2f} min, at {general.speed_mph:,.0f} mph"
            yield Caution(
                "impossible-speed", message, "check the speed curve's queueing branch", index
            )
        if general.queue_ft < -_RESIDUE:
            message = f"the queue is {general.queue_ft:,.0f} ft long"
            yield Caution(
                "negative-queue", message, "check the speed curve's queueing branch", index
            )
        if reserved and reserved.reserved_volume_vph < -_RESIDUE:
            message = f"the priority lanes carry {reserved.reserved_volume_vph:,.0f} veh/h"
            cure = "start the study after the last off-ramp that precedes the priority lanes"
            yield Caution("negative-priority-volume", message, cure, index)
    for event in events:
        if event.event in _EVENT_CAUTIONS:
            yield Caution(*_EVENT_CAUTIONS[event.event], event.subsection - 1)
