"""Version 6's Texas diamond controller: a ring for each intersection, stepped through pairs.

Phases 0 to 2 are the left ring's cross street, frontage road and internal left turn; 3 to 5 are the
right ring's left turn, cross street and frontage road. What differs between the figures is in the
tables, which `diamond_figures.py` fills.
"""

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.records import Record, Table, field
from cardsim.texas._engine.signals.rings import (
    Rings,
    end_green,
    extend,
    review_green,
    start_green,
)
from cardsim.texas._engine.signals.timing import (
    ENDINGS,
    INSTANT,
    NEVER,
    NONE,
    TIME_OUT,
    UNDUE,
    Interval,
    Tally,
    count,
)

PER_RING = 3
PHASES, PAIRS = 2 * PER_RING, PER_RING * PER_RING
MOST_SUCCESSORS = 3
# By ring.
_CROSS_STREET, _FRONTAGE, _LEFT_TURN = (0, 4), (1, 5), (2, 3)
_RING_MASKS = (0b000111, 0b111000)
_CROSS_STREETS, _FRONTAGES, _LEFT_TURNS = 0b010001, 0b100010, 0b001100


class Pair(Record):
    """A phase of each ring, shown together."""

    phases: Table[int] = field("", "by ring", shape=2)
    mask: int = field("", "of the two")
    detectors: Table[int] = field("", "by phase, the mask of those that act on it", shape=PHASES)
    prompts: int = field("", "mask of the phases whose calls call others too")
    prompted: int = field("", "mask of those others")
    entry_calls: int = field("", "mask of the phases that it calls as it starts")
    usual_next: int = field("", "mask of the phases that it calls when no successor fits")
    successor_count: int = field("", "in figures 4, 6 and 7")
    successors: Table[int] = field("", "in order of preference", shape=MOST_SUCCESSORS)
    by_way_of: Table[int] = field("", "the pair before each, or NONE", shape=MOST_SUCCESSORS)
    orders: Table[Table[int]] = field("", "in figure 3, each ring's next phases", shape=(2, 2))
    least: float = field("s", "for which it is held")
    longest: float = field("s", "after which it times out, or NEVER")
    untimed_exit: int = field("", "a pair to which it does not time out, or NONE")
    ends: Table[Tally] = field("", "its greens, by how they ended", shape=ENDINGS)
    is_timed_from_amber: bool = field("", "its timers start with the amber that leads to it")
    awaits_both: bool = field("", "it is held until both phases are ready")
    awaits_minimums: bool = field("", "it is held until both have had their least greens")
    may_rest: bool = field("", "it may stay when nothing is called")


class Transfer(Record):
    """Hands a phase to a frontage road's upstream detector, so that it gaps out sooner."""

    pair: int = field("", "in which its timer starts, or NONE")
    kept_in: int = field("", "mask of the pairs that do not undo it")
    needs: int = field("", "mask of the calls without which it does not start")
    cancelled_by: int = field("", "mask of the calls that undo it")
    restarted_by: int = field("", "mask of the detectors that restart its timer")
    phase: int = field("", "the phase that it hands over")
    detectors: int = field("", "mask of that phase's detectors from then on")
    seconds: float = field("s", "its timer")
    due: float = field("s", "when it takes effect, or NEVER")
    starts_on_entry: bool = field("", "it starts with its pair or not at all")


class Diamond(Record):
    is_figure_3: bool = field("", "the rings choose their phases separately")
    pair: int = field("", "the pair that was last green")
    before: int = field("", "the one before it")
    goal: int = field("", "the pair to which this one only leads, or NONE")
    leader: int = field("", "in figure 3, the ring that left 2-7 first, until 1-6; or NONE")
    timed_from: float = field("s", "when the pair's timers started, or NEVER")
    pairs: Table[Pair] = field("", "1-5, 1-6, 1-7, 2-5 and so on", shape=PAIRS)
    transfers: Table[Transfer] = field("", "of the two frontage roads", shape=2)


@compiled
def _pair_of(left: int, right: int) -> int:
    return PER_RING * left + right - PER_RING


@compiled
def step_diamond(diamond: Diamond, rings: Rings, now: float, touched: int) -> None:
    actuated = _take_calls(diamond, rings, now, touched)
    left, right = rings.rings[0], rings.rings[1]
    is_green = left.interval == Interval.GREEN and right.interval == Interval.GREEN
    is_held = _is_held(diamond, rings, now) if is_green else diamond.timed_from != NEVER
    for index in range(2):
        ring = rings.rings[index]
        # A phase that is ready during a hold is not extended again.
        is_kept = is_held or (ring.phase == _FRONTAGE[index] and _is_halfway(diamond))
        if ring.interval == Interval.GREEN and not (is_kept and ring.ending != UNDUE):
            if actuated >> ring.phase & 1:
                extend(rings, ring, rings.phases[ring.phase].passage)
            review_green(rings, ring, rings.calls & _RING_MASKS[index] != 0)
    if is_green and not _is_held(diamond, rings, now):
        if diamond.is_figure_3:
            _choose_phases(diamond, rings, now)
        else:
            _choose_pair(diamond, rings, now)
        _end_greens(diamond, rings, now)
    elif not is_green:
        start_pair(diamond, rings, now)


@compiled
def _take_calls(diamond: Diamond, rings: Rings, now: float, touched: int) -> int:
    """The mask of the phases that are actuated."""
    pair, actuated = diamond.pairs[diamond.pair], 0
    for phase in range(PHASES):
        if touched & pair.detectors[phase]:
            actuated |= 1 << phase
    for index in range(2):
        transfer = diamond.transfers[index]
        if rings.calls & transfer.cancelled_by:
            transfer.due = NEVER
        elif transfer.due == NEVER:
            if not transfer.starts_on_entry:
                _start_transfer(transfer, diamond.pair, rings.calls, now - rings.step_s)
        elif now > transfer.due + INSTANT:
            actuated &= ~(1 << transfer.phase)
            actuated |= 1 << transfer.phase if touched & transfer.detectors else 0
        elif touched & transfer.restarted_by:
            transfer.due = now + transfer.seconds
    rings.calls |= actuated & ~rings.greens
    if rings.calls & pair.prompts and rings.greens == pair.mask:
        rings.calls |= pair.prompted & ~rings.greens
    return actuated


@compiled
def _start_transfer(transfer: Transfer, pair: int, calls: int, now: float) -> None:
    if pair == transfer.pair and calls & transfer.needs == transfer.needs:
        transfer.due = now + transfer.seconds


@compiled
def _is_held(diamond: Diamond, rings: Rings, now: float) -> bool:
    pair = diamond.pairs[diamond.pair]
    is_held = diamond.timed_from != NEVER and now < diamond.timed_from + pair.least - INSTANT
    for index in range(2):
        ring = rings.rings[index]
        # Version 6 waits for a call in each ring, and so may leave the other ring's unserved.
        is_spent = ring.remaining == 0 and rings.calls & _RING_MASKS[index] == 0
        is_held = is_held or (pair.awaits_both and ring.ending == UNDUE and not is_spent)
        is_held = is_held or (pair.awaits_minimums and not _has_had_minimum(rings, index))
    return is_held


@compiled
def _is_halfway(diamond: Diamond) -> bool:
    """In figure 3, one ring has gone from 3-5 to its frontage road, and waits for the other."""
    mask, before = diamond.pairs[diamond.pair].mask, diamond.pairs[diamond.before].mask
    is_mixed = mask & _FRONTAGES != 0 and mask & _LEFT_TURNS != 0
    return diamond.is_figure_3 and is_mixed and before == _LEFT_TURNS


@compiled
def _has_had_minimum(rings: Rings, index: int) -> bool:
    ring = rings.rings[index]
    return ring.in_phase > rings.phases[ring.phase].minimum - INSTANT


@compiled
def _is_timed_out(diamond: Diamond, now: float) -> bool:
    return now > diamond.timed_from + diamond.pairs[diamond.pair].longest - INSTANT


@compiled
def _choose_pair(diamond: Diamond, rings: Rings, now: float) -> None:
    """Figures 4, 6 and 7."""
    pair, left, right = diamond.pairs[diamond.pair], rings.rings[0], rings.rings[1]
    chosen = pair.successors[0] if diamond.goal == NONE else diamond.goal
    index = 0 if diamond.pairs[chosen].phases[0] != left.phase else 1
    if _is_timed_out(diamond, now) and chosen != pair.untimed_exit:
        if not _has_had_minimum(rings, index):
            return
        rings.rings[index].ending, diamond.goal = TIME_OUT, NONE
    elif diamond.goal != NONE:
        if rings.rings[index].ending == UNDUE:
            return
        diamond.goal = NONE
    else:
        at = _successor(diamond, rings)
        if at == NONE:
            return
        chosen = pair.successors[at]
        if pair.by_way_of[at] != NONE:
            chosen, diamond.goal = pair.by_way_of[at], chosen
    phases = diamond.pairs[chosen].phases
    left.next = NONE if phases[0] == left.phase else phases[0]
    right.next = NONE if phases[1] == right.phase else phases[1]


@compiled
def _successor(diamond: Diamond, rings: Rings) -> int:
    """Its place in the list. If none fits when one should, the first is called."""
    pair, ready, spent = diamond.pairs[diamond.pair], 0, 0
    for index in range(2):
        ring = rings.rings[index]
        ready |= _RING_MASKS[index] if ring.ending != UNDUE else 0
        spent |= _RING_MASKS[index] if ring.ending != UNDUE or ring.remaining == 0 else 0
    is_spent = spent == _RING_MASKS[0] | _RING_MASKS[1]
    # First those that need only ready rings to change, and then those that take the other along.
    for sweep in range(1 + (is_spent and ready != spent)):
        for at in range(pair.successor_count):
            new = diamond.pairs[pair.successors[at]].mask & ~pair.mask
            if new & ready & rings.calls and (sweep or new & ready & rings.calls == new):
                return at
    if is_spent and (ready or not pair.may_rest):
        rings.calls |= pair.usual_next & ~rings.greens
    return NONE


@compiled
def _choose_phases(diamond: Diamond, rings: Rings, now: float) -> None:
    """Figure 3."""
    pair, leader, first = diamond.pairs[diamond.pair], diamond.leader, 0
    if _is_timed_out(diamond, now):
        # One ring is at its cross street, and the other is still at its frontage road.
        ahead = 0 if pair.phases[0] == _CROSS_STREET[0] else 1
        turn, behind = 1 << _LEFT_TURN[ahead], 1 << _CROSS_STREET[1 - ahead]
        first = ahead if rings.calls & (turn | behind) == turn else 1 - ahead
        if not _has_had_minimum(rings, first):
            return
        rings.rings[first].ending = TIME_OUT
        rings.calls |= 0 if first == ahead else behind
    allowed = rings.calls & ~_barred(diamond, rings.calls)
    usual_next = _FRONTAGES if _is_halfway(diamond) else pair.usual_next
    usual_next = usual_next if leader == NONE else _CROSS_STREETS
    for index in (first, 1 - first):
        ring = rings.rings[index]
        if ring.ending != UNDUE:
            for phase in pair.orders[index]:
                if ring.next == NONE and allowed >> phase & 1:
                    ring.next = phase
            if ring.next == NONE:
                rings.calls |= usual_next & ~rings.greens
            elif leader != NONE:
                return


@compiled
def _barred(diamond: Diamond, calls: int) -> int:
    """The mask of the phases that figure 3 may not start, so that it keeps to its cycle."""
    pair, leader = diamond.pairs[diamond.pair], diamond.leader
    if leader != NONE:
        is_turning = pair.phases[leader] == _LEFT_TURN[leader]
        waits = 1 << _CROSS_STREET[1 - leader] if is_turning else 0
        return waits | 1 << _FRONTAGE[leader] | 1 << _LEFT_TURN[1 - leader]
    if _is_halfway(diamond):
        return _CROSS_STREETS | _LEFT_TURNS
    if pair.mask & _CROSS_STREETS and pair.mask & _LEFT_TURNS:
        return _FRONTAGES | (_CROSS_STREETS if calls & _LEFT_TURNS else 0)
    return 0


@compiled
def _end_greens(diamond: Diamond, rings: Rings, now: float) -> None:
    left, right = rings.rings[0], rings.rings[1]
    if left.next == NONE and right.next == NONE:
        return
    together = min(left.in_phase, right.in_phase)
    coming = _pair_of(
        left.phase if left.next == NONE else left.next,
        right.phase if right.next == NONE else right.next,
    )
    is_single = left.next == NONE or right.next == NONE
    diamond.timed_from = now if is_single and diamond.pairs[coming].is_timed_from_amber else NEVER
    for index in range(2):
        ring = rings.rings[index]
        if ring.next != NONE:
            count(diamond.pairs[diamond.pair].ends[ring.ending], together, rings.is_measuring)
            end_green(rings, ring)


@compiled
def start_pair(diamond: Diamond, rings: Rings, now: float) -> None:
    """Start the rings that have cleared, and the pair once both are green."""
    left, right = rings.rings[0], rings.rings[1]
    for index in range(2):
        if rings.rings[index].phase == NONE:
            start_green(rings, rings.rings[index])
    if left.interval != Interval.GREEN or right.interval != Interval.GREEN:
        return
    diamond.before, diamond.pair = diamond.pair, _pair_of(left.phase, right.phase)
    pair = diamond.pairs[diamond.pair]
    if not pair.is_timed_from_amber:
        diamond.timed_from = now
    goal = 0 if diamond.goal == NONE else diamond.pairs[diamond.goal].mask
    rings.calls |= (pair.entry_calls | goal) & ~rings.greens
    if pair.mask == _CROSS_STREETS:
        diamond.leader = NONE
    elif diamond.pairs[diamond.before].mask == _FRONTAGES and pair.mask & _FRONTAGES:
        diamond.leader = 1 if left.phase == _FRONTAGE[0] else 0
    for index in range(2):
        transfer = diamond.transfers[index]
        if not transfer.kept_in >> diamond.pair & 1:
            transfer.due = NEVER
        elif transfer.starts_on_entry:
            _start_transfer(transfer, diamond.pair, rings.calls, now)
