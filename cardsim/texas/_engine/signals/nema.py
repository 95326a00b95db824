"""Version 6's NEMA controller: rings that cross their barriers together."""

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.records import Record, Table, field
from cardsim.texas._engine.signals.pedestrians import Button, Generator, headway
from cardsim.texas._engine.signals.rings import (
    Ring,
    Rings,
    end_green,
    extend,
    review_green,
    start_green,
)
from cardsim.texas._engine.signals.timing import (
    GAP_OUT,
    INSTANT,
    NEVER,
    NONE,
    TIME_OUT,
    UNDUE,
    Interval,
    Tally,
    count,
)
from cardsim.texas._ring_plans import MOST_GROUPS, MOST_RINGS
from cardsim.texas._study import MOST_NEMA_PHASES

# Volume-density times are counted at their least, between, and at their most.
_PLACES = 3


class NemaPhase(Record):
    """Phases are in order of service within each ring and group."""

    calling: int = field("", "mask of the detectors that call it")
    extending: int = field("", "mask of the detectors that extend it")
    partner: int = field("", "its dual-entry phase, or NONE")
    red_revert: float = field("s", "least time from the end of its clearance to its next green")
    maximum_2: float = field("s", "its second maximum")
    maximum_2_from: float = field("s", "when that takes over, or NEVER")
    walk: float = field("s", "the walk interval")
    crossing: float = field("s", "the walk and its clearance")
    added_initial: float = field("s", "for each actuation outside its green")
    longest_initial: float = field("s", "the most that those add up to")
    before_reduction: float = field("s", "from a conflicting call until the gap shrinks")
    reduction: float = field("", "seconds by which it shrinks each second")
    least_gap: float = field("s", "at which it stops shrinking")
    arrivals: int = field("", "actuations since its green ended")
    presses: int = field("", "of its button, in the measured time")
    walks: int = field("", "begun in the measured time")
    initials: Table[Tally] = field("", "its first green times", shape=_PLACES)
    gaps: Table[Tally] = field("", "the gaps at which it gapped out", shape=_PLACES)
    button: Button = field("", "its pedestrians")
    keeps_calls: bool = field("", "a call outlasts its actuation")
    on_recall: bool = field("", "it always has a call")
    on_maximum_recall: bool = field("", "it is always actuated too")
    on_walk_recall: bool = field("", "each of its greens has a walk")
    recycles: bool = field("", "a walk may start while it rests in green")
    may_go_back: bool = field("", "it allows conditional service")


class NemaRing(Record):
    """What NEMA adds to a ring."""

    members: Table[int] = field("", "by group, the mask of its phases", shape=MOST_GROUPS)
    amber_at: float = field("s", "when the green is to end, or NEVER if that is not settled")
    walk_until: float = field("s", "when the walk ends")
    held_until: float = field("s", "when the pedestrians' clearance ends")
    reduce_from: float = field("s", "the length of green from which the gap shrinks")
    gap: float = field("s", "what the gap timer was last reset to")
    is_served: bool = field("", "it has been through this group, and owes the next a turn")


class Nema(Record):
    group: int = field("", "the group now served or, while crossing a barrier, the next")
    is_crossing: bool = field("", "the rings are clearing to that group")
    walk_calls: int = field("", "mask of the phases that owe a walk")
    extends_at_barrier: bool = field("", "simultaneous gap-out is on")
    group_count: int = field("", "groups in use")
    members: Table[int] = field("", "by group, the mask of its phases", shape=MOST_GROUPS)
    rings: Table[NemaRing] = field("", "in order", shape=MOST_RINGS)
    phases: Table[NemaPhase] = field("", "as in the rings' own table", shape=MOST_NEMA_PHASES)
    by_number: Table[int] = field("", "the phases in the deck's order", shape=MOST_NEMA_PHASES)
    generator: Generator = field("", "of all the pedestrians")


@compiled
def step_nema(nema: Nema, rings: Rings, now: float, actuated: int, entered: int) -> None:
    called = _take_calls(nema, rings, now, actuated, entered)
    if not nema.is_crossing:
        _serve_group(nema, rings, now, actuated, called)
    is_clear = True
    for index in range(rings.ring_count):
        ring, own = rings.rings[index], nema.rings[index]
        if ring.interval == Interval.GREEN and now > own.amber_at - INSTANT:
            _end(nema, rings, ring, own)
        is_clear = is_clear and ring.phase == NONE
    if is_clear or not nema.is_crossing:
        start_rings(nema, rings, now, called)


@compiled
def _take_calls(nema: Nema, rings: Rings, now: float, actuated: int, entered: int) -> int:
    """The mask of the phases that are called and not green."""
    called = 0
    for at in range(rings.phase_count):
        index = nema.by_number[at]
        phase, bit = nema.phases[index], 1 << index
        if now > phase.maximum_2_from - INSTANT:
            rings.phases[index].maximum = phase.maximum_2
        while phase.button.due <= now:
            phase.button.due += headway(phase.button, nema.generator)
            phase.presses += rings.is_measuring
            nema.walk_calls |= bit
        if not rings.greens & bit:
            if phase.on_walk_recall:
                nema.walk_calls |= bit
            if phase.on_recall or actuated & phase.calling:
                called |= bit
                rings.calls |= bit if phase.keeps_calls else 0
            arriving = entered & (phase.calling | phase.extending)
            while arriving:
                phase.arrivals += 1
                arriving &= arriving - 1
    return (called | rings.calls | nema.walk_calls) & ~rings.greens


@compiled
def _serve_group(nema: Nema, rings: Rings, now: float, actuated: int, called: int) -> None:
    beyond = called & ~nema.members[nema.group]
    stays_ready = beyond != 0 and not nema.extends_at_barrier
    for index in range(rings.ring_count):
        members, phase = nema.rings[index].members[nema.group], rings.rings[index].phase
        stays_ready = stays_ready and (members == 0 or (phase != NONE and members >> phase == 1))
    may_cross = beyond != 0
    for index in range(rings.ring_count):
        ring, own = rings.rings[index], nema.rings[index]
        within = called & own.members[nema.group]
        if ring.phase == NONE:
            may_cross = may_cross and ring.next == NONE and within == 0
        elif ring.next == NONE:
            _time_green(nema, rings, index, now, actuated, within | beyond != 0, stays_ready)
            is_ready = ring.ending != UNDUE and now > own.held_until - INSTANT
            if is_ready:
                ring.next = _next_in_group(nema, rings, index, within, beyond != 0)
            if ring.next != NONE:
                own.amber_at = now + _red_revert(nema, rings, ring)
            may_cross = may_cross and is_ready
        may_cross = may_cross and ring.next == NONE
    if may_cross:
        _cross(nema, rings, now, called)


@compiled
def _time_green(
    nema: Nema,
    rings: Rings,
    index: int,
    now: float,
    actuated: int,
    has_conflicting_call: bool,
    stays_ready: bool,
) -> None:
    ring, own = rings.rings[index], nema.rings[index]
    phase, timing = nema.phases[ring.phase], rings.phases[ring.phase]
    is_held = now < own.held_until - INSTANT
    if now < own.walk_until + INSTANT:
        nema.walk_calls &= ~(1 << ring.phase)
    elif phase.recycles and not (is_held or has_conflicting_call):
        _start_walk(nema, rings, index, now)
    if phase.on_maximum_recall:
        ring.max_out_at = max(timing.maximum, timing.minimum)
        own.reduce_from = phase.before_reduction
    elif ring.max_out_at == NEVER:
        own.reduce_from = ring.in_phase + phase.before_reduction
    is_settled = ring.ending != UNDUE and (stays_ready or is_held)
    if (phase.on_maximum_recall or actuated & phase.extending) and not is_settled:
        shrunk = timing.passage - max(ring.in_phase - own.reduce_from, 0.0) * phase.reduction
        gap = max(shrunk, phase.least_gap)
        if extend(rings, ring, gap):
            own.gap = gap
    review_green(rings, ring, has_conflicting_call)
    if timing.minimum == 0 and has_conflicting_call:
        ring.ending = TIME_OUT


@compiled
def _first(mask: int) -> int:
    for index in range(MOST_NEMA_PHASES):
        if mask >> index & 1:
            return index
    return NONE


@compiled
def _next_in_group(nema: Nema, rings: Rings, index: int, within: int, is_call_beyond: bool) -> int:
    phase, own = rings.rings[index].phase, nema.rings[index]
    earlier = within & ((1 << phase) - 1)
    if within != earlier and not (own.is_served and is_call_beyond):
        chosen = _first(within & ~earlier)
        own.is_served = own.is_served or own.members[nema.group] >> chosen == 1
        return chosen
    if not is_call_beyond:
        return _first(earlier)
    for at in range(rings.ring_count if earlier and nema.phases[phase].may_go_back else 0):
        other = rings.rings[at]
        has_time = rings.phases[phase].minimum < other.max_out_at - other.in_phase - INSTANT
        if at != index and other.interval == Interval.GREEN and has_time:
            own.is_served = True
            return _first(earlier)
    return NONE


@compiled
def _red_revert(nema: Nema, rings: Rings, ring: Ring) -> float:
    """How much longer a green must last, if its ring is going back to the phase just left."""
    if ring.next == NONE or ring.next != ring.last:
        return 0.0
    timing = rings.phases[ring.phase]
    return max(nema.phases[ring.next].red_revert - timing.amber - timing.all_red - ring.in_phase, 0)


@compiled
def _cross(nema: Nema, rings: Rings, now: float, called: int) -> None:
    """Stagger the ambers, so that all the clearances end together."""
    nema.is_crossing, nema.group = True, (nema.group + 1) % nema.group_count
    while not called & nema.members[nema.group]:
        nema.group = (nema.group + 1) % nema.group_count
    longest = 0.0
    for index in range(rings.ring_count):
        ring, own = rings.rings[index], nema.rings[index]
        ring.next, own.is_served = _first(called & own.members[nema.group]), False
        if ring.phase != NONE:
            clearance = rings.phases[ring.phase].amber + rings.phases[ring.phase].all_red
            longest = max(longest, clearance + _red_revert(nema, rings, ring))
            # Version 6 takes a step to act on its decision: a maximum of 30 s prints as 31.0.
            own.amber_at = now + rings.step_s - clearance
    for index in range(rings.ring_count):
        nema.rings[index].amber_at += longest


@compiled
def _end(nema: Nema, rings: Rings, ring: Ring, own: NemaRing) -> None:
    if ring.ending == GAP_OUT:
        phase = nema.phases[ring.phase]
        place = _place(own.gap, phase.least_gap, rings.phases[ring.phase].passage)
        count(phase.gaps[place], own.gap, rings.is_measuring)
    end_green(rings, ring)


@compiled
def _place(seconds: float, least: float, most: float) -> int:
    return 0 if seconds < least + INSTANT else 2 if seconds > most - INSTANT else 1


@compiled
def start_rings(nema: Nema, rings: Rings, now: float, called: int) -> None:
    """Give each idle ring its chosen phase, its first called one, or a dual-entry one."""
    for sweep in range(1 + nema.is_crossing):
        partners = 0
        for index in range(rings.ring_count * sweep):
            phase = rings.rings[index].phase
            if phase != NONE and nema.phases[phase].partner != NONE:
                partners |= 1 << nema.phases[phase].partner
        for index in range(rings.ring_count):
            ring, own = rings.rings[index], nema.rings[index]
            if ring.phase == NONE:
                if ring.next == NONE:
                    ring.next = _first((called | partners) & own.members[nema.group])
                if ring.next != NONE:
                    _start(nema, rings, index, now)
                elif nema.is_crossing and sweep:
                    ring.last = NONE
    nema.is_crossing = False


@compiled
def _start(nema: Nema, rings: Rings, index: int, now: float) -> None:
    ring, own = rings.rings[index], nema.rings[index]
    start_green(rings, ring)
    phase, timing = nema.phases[ring.phase], rings.phases[ring.phase]
    added = min(phase.arrivals * phase.added_initial, phase.longest_initial)
    ring.remaining, phase.arrivals = max(added, timing.minimum), 0
    place = _place(ring.remaining, timing.minimum, phase.longest_initial)
    count(phase.initials[place], ring.remaining, rings.is_measuring)
    own.amber_at, own.gap = NEVER, timing.passage
    if timing.minimum == 0:
        nema.walk_calls |= 1 << ring.phase
    _start_walk(nema, rings, index, now)


@compiled
def _start_walk(nema: Nema, rings: Rings, index: int, now: float) -> None:
    """If the ring's phase owes one."""
    own, at = nema.rings[index], rings.rings[index].phase
    if nema.walk_calls >> at & 1:
        phase = nema.phases[at]
        nema.walk_calls &= ~(1 << at)
        own.walk_until, own.held_until = now + phase.walk, now + phase.crossing
        phase.walks += rings.is_measuring
