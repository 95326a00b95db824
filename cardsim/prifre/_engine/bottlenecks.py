"""The rate at which each bottleneck stores or releases vehicles (report, section 3.A.7).

This works downstream, because what one bottleneck holds back never reaches the next.
"""

from bisect import bisect_left
from dataclasses import dataclass, field

from cardsim.prifre._engine.breakdown import BreakdownError
from cardsim.prifre._engine.demand import hold_back
from cardsim.prifre._engine.freeway import NEGLIGIBLE_MI, Freeway, Segment
from cardsim.prifre._engine.speeds import Speeds
from cardsim.prifre._quirks import Quirk, keeps
from cardsim.prifre._results import Event, EventKind, Trips

# The original's own allowance, so that a queue that can clear is gone as the slice ends.
_CLEARING_ALLOWANCE = 1.15
_SPLIT_GAP_MI = 0.0002
_SPLIT_SLACK_VPH = 0.05
_MOST_SPLITS = 1000


@dataclass
class Bottlenecks:
    """What a time slice's bottlenecks do to its queues.

    ``clearing`` has the head subsection of each queue that is to be gone by the slice's end.
    """

    clearing: list[int] = field(default_factory=list)
    entry_excess_vph: float = 0.0


@keeps(Quirk.ENTRY_EXCESS_DROPPED)
def set_storage_rates(freeway: Freeway, vehicles: Trips, speeds: Speeds) -> Bottlenecks:
    found = Bottlenecks()
    segments, study = freeway.segments, freeway.study
    index = splits = 0
    while index < len(segments):
        segment = segments[index]
        segment.storage_vph = 0.0
        rate_vph: float | None = segment.excess_vph if segment.excess_vph > 0 else None
        if (
            segment.excess_vph < 0
            and index
            and segments[index - 1].has_queue
            and not segment.is_full
        ):
            release = _release(freeway, speeds, segment)
            if release.blocked_at is not None:
                splits += 1
                index = _split(freeway, release.blocked_at, splits)
                continue
            rate_vph = release.rate_vph
            if release.clears:
                found.clearing.append(index - 1)
        if rate_vph is not None:
            if index:
                segments[index - 1].storage_vph = rate_vph
            else:
                found.entry_excess_vph = rate_vph
            origins = max(bisect_left(study.origins, index), 1)
            hold_back(
                freeway, vehicles, rate_vph, index, origins, bisect_left(study.destinations, index)
            )
        index += 1
    return found


@dataclass(frozen=True)
class _Release:
    """A queue's negative storage rate, unless a subsection inside it cannot carry that much."""

    rate_vph: float
    clears: bool = False
    blocked_at: Segment | None = None


def _release(freeway: Freeway, speeds: Speeds, outlet: Segment) -> _Release:
    """How fast the queue that ends before ``outlet`` can discharge."""
    head = freeway.segments[outlet.index - 1]
    rate_vph = outlet.excess_vph
    if head.demand_vph + head.weaving_vph - rate_vph >= head.lane_capacity_vph:
        rate_vph = head.excess_vph

    stored_veh = 0.0
    for segment in reversed(freeway.segments[: outlet.index]):
        flowing = speeds.flowing_density(segment, segment.demand_vph)
        discharge_vph = segment.demand_vph - rate_vph
        if discharge_vph > segment.capacity_vph + _SPLIT_SLACK_VPH:
            return _Release(rate_vph, blocked_at=segment)
        stored_veh += (speeds.queued_density(segment, discharge_vph) - flowing) * segment.queue_mi
        if segment.queue_mi + NEGLIGIBLE_MI < segment.length_mi:
            break
    else:
        stored_veh += freeway.entry.queue_veh

    # Flow is constant through a slice, so a short queue must not release more than it holds.
    clearing_vph = -stored_veh * freeway.study.slices_per_hour * _CLEARING_ALLOWANCE
    return _Release(max(rate_vph, clearing_vph), clears=clearing_vph > rate_vph)


def _split(freeway: Freeway, blocked_at: Segment, count: int) -> int:
    """Part a queue in two after a subsection that limits it, and say where to resume."""
    if count > _MOST_SPLITS:
        reason = "its queue splits again and again without end"
        raise BreakdownError(
            blocked_at.index, reason, "check the capacities and speed curves near it"
        )
    freeway.events.append(Event(EventKind.QUEUE_SPLIT, blocked_at.number))
    freeway.segments[blocked_at.index + 1].queue_mi -= _SPLIT_GAP_MI
    return blocked_at.index + 1
