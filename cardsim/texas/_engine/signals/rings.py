"""What the NEMA and diamond controllers share: rings that each time one phase, and overlaps.

Masks have a bit for each phase. Every time that is counted down is a whole number of steps.
"""

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.records import Record, Table, field
from cardsim.texas._engine.signals.timing import (
    ENDINGS,
    GAP_OUT,
    INSTANT,
    MAX_OUT,
    NEVER,
    NONE,
    UNDUE,
    Interval,
    Tally,
    count,
)
from cardsim.texas._ring_plans import MOST_RINGS
from cardsim.texas._study import MOST_NEMA_PHASES


class RingPhase(Record):
    number: int = field("", "the deck's")
    minimum: float = field("s", "least green")
    initial: float = field("s", "the green after which an actuation resets the gap timer")
    passage: float = field("s", "what it resets the timer to")
    maximum: float = field("s", "longest green after a conflicting call")
    amber: float = field("s", "the yellow change")
    all_red: float = field("s", "the red clearance")
    cams: Table[int] = field("", "by interval, its cam or NONE", shape=len(Interval))
    ends: Table[Tally] = field("", "its greens, by how they ended", shape=ENDINGS)


class Ring(Record):
    phase: int = field("", "the phase that is green or clearing; in an idle ring, NONE")
    next: int = field("", "the phase that it has chosen to go to, or NONE")
    last: int = field("", "the phase before this one, or NONE")
    interval: Interval = field("", "the part of the phase now timed")
    in_phase: float = field("s", "since its green began")
    remaining: float = field("s", "on the gap timer, or of the clearance interval")
    max_out_at: float = field("s", "the length of green at which it maxes out, or NEVER")
    ending: int = field("", "why the green is ready to end, or UNDUE")


class RingOverlap(Record):
    phases: int = field("", "mask of its phases")
    green_cam: int = field("", "its amber's cam is the next")
    is_green: bool = field("", "as it is now shown")


class Rings(Record):
    step_s: float = field("s", "length of a step")
    is_measuring: bool = field("", "the start-up is over")
    has_changed: bool = field("", "some interval began in this step")
    calls: int = field("", "mask of the calls that are remembered")
    greens: int = field("", "mask of the phases that are green")
    ring_count: int = field("", "rings in use")
    phase_count: int = field("", "phases in use")
    overlap_count: int = field("", "overlaps in use")
    rings: Table[Ring] = field("", "in order", shape=MOST_RINGS)
    phases: Table[RingPhase] = field("", "in the plan's order", shape=MOST_NEMA_PHASES)
    overlaps: Table[RingOverlap] = field("", "in the plan's order", shape=MOST_NEMA_PHASES)


@compiled
def tick(rings: Rings, is_measuring: bool) -> None:
    """Move the timers, and the clearances. A ring that has cleared is idle until it is started."""
    rings.is_measuring, rings.has_changed = is_measuring, False
    for index in range(rings.ring_count):
        ring = rings.rings[index]
        ring.in_phase += rings.step_s
        ring.remaining -= rings.step_s
        if ring.remaining < rings.step_s / 2 - INSTANT:
            ring.remaining = 0.0
            if ring.interval == Interval.AMBER and rings.phases[ring.phase].all_red > 0:
                ring.interval, ring.remaining = Interval.ALL_RED, rings.phases[ring.phase].all_red
                rings.has_changed = True
            elif ring.interval != Interval.GREEN and ring.phase != NONE:
                _go_idle(rings, ring)


@compiled
def _go_idle(rings: Rings, ring: Ring) -> None:
    ring.last, ring.phase, ring.interval = ring.phase, NONE, Interval.IDLE
    rings.has_changed = True


@compiled
def start_green(rings: Rings, ring: Ring) -> None:
    ring.phase, ring.next, ring.interval = ring.next, NONE, Interval.GREEN
    ring.in_phase, ring.remaining = 0.0, rings.phases[ring.phase].minimum
    ring.max_out_at, ring.ending = NEVER, UNDUE
    rings.greens |= 1 << ring.phase
    rings.calls &= ~rings.greens
    rings.has_changed = True


@compiled
def extend(rings: Rings, ring: Ring, gap: float) -> bool:
    """Answer an actuation, and say whether it came late enough to reset the gap timer."""
    phase = rings.phases[ring.phase]
    is_reset = ring.in_phase > phase.initial + INSTANT
    if is_reset:
        ring.remaining = max(gap, phase.minimum - ring.in_phase)
    return is_reset


@compiled
def review_green(rings: Rings, ring: Ring, has_conflicting_call: bool) -> None:
    """Time the maximum, and find whether the green is ready to end."""
    phase = rings.phases[ring.phase]
    ring.ending = UNDUE
    if not has_conflicting_call:
        ring.max_out_at = NEVER
        return
    if ring.max_out_at == NEVER:
        ring.max_out_at = max(ring.in_phase + phase.maximum, phase.minimum)
    if ring.remaining == 0:
        ring.ending = GAP_OUT
    elif ring.in_phase > ring.max_out_at - INSTANT:
        ring.ending = MAX_OUT


@compiled
def end_green(rings: Rings, ring: Ring) -> None:
    phase, bit = rings.phases[ring.phase], 1 << ring.phase
    count(phase.ends[ring.ending], ring.in_phase, rings.is_measuring)
    # Time left on the gap timer stands for a vehicle that may not have got through.
    if ring.remaining > 0:
        rings.calls |= bit
    rings.greens &= ~bit
    ring.interval, ring.remaining, ring.ending = Interval.AMBER, phase.amber, UNDUE
    rings.has_changed = True
    if phase.amber == 0:
        _go_idle(rings, ring)
