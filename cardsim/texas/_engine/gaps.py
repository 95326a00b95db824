"""Judging a gap, and what may be out of sight (report, sections 5.3.15 and 5.3.16)."""

from enum import IntEnum

from cardsim._core.simulation.engine import compiled
from cardsim.texas._engine.acceleration import uniform_deceleration
from cardsim.texas._engine.claims import arrival, claimant, claimed, past_line, rear_past_line
from cardsim.texas._engine.state import FAR, MOST_SECTIONS, Crossing, Passage, State, Vehicle
from cardsim.texas._study import SIGHT_SECTION_FT, Drivers

# Ranks closer than this leave no place between them.
_FINEST_RANK = 1.0e-7


class _Order(IntEnum):
    """How a driver can pass another at a conflict point."""

    NEITHER = 0
    AHEAD = 1
    BEHIND = 2


@compiled
def ranks_open(s: State, vehicle: Vehicle, stage: int, needs_gap: bool) -> tuple[float, float]:
    """The ranks between which a driver may enter; the same twice if there is no gap.

    A driver with priority needs none, and goes after all who already have the right to enter.
    """
    mine, first = vehicle.passages[stage], vehicle.passages[0]
    after, before = first.rank if first.has_claim else -FAR, FAR
    for at in range(s.claim_count):
        other, theirs = claimant(s, at), claimed(s, at)
        pair = s.pairs[mine.path, theirs.path]
        if theirs.origin == mine.origin:
            after = max(after, theirs.rank)
        for index in range(pair.start, pair.stop):
            crossing = s.crossings[index]
            if rear_past_line(other, theirs) >= crossing.theirs:
                continue
            order = _Order.BEHIND
            if needs_gap:
                order = _safe_order(s, vehicle, mine, other, theirs, crossing)
            if order == _Order.NEITHER:
                return 0.0, 0.0
            if order == _Order.BEHIND:
                after = max(after, theirs.rank)
            else:
                before = min(before, theirs.rank)
    return (after, before) if before - after > _FINEST_RANK else (0.0, 0.0)


@compiled
def _safe_order(
    s: State, vehicle: Vehicle, mine: Passage, other: Vehicle, theirs: Passage, crossing: Crossing
) -> _Order:
    """The safety zones of Figure 5.17. Version 6 adds the distance that clears the other's path."""
    rules = s.rules
    my_time, my_speed = arrival(s, vehicle, mine, crossing.mine)
    their_time, their_speed = arrival(s, other, theirs, crossing.theirs)
    allowance = _allowance(s, vehicle, their_time)
    closing = (their_speed - my_speed) * max(crossing.cosine, 0.0)
    matching = closing / uniform_deceleration(rules, other)
    my_clearing = their_clearing = following = 0.0
    if rules.drivers == Drivers.VERSION_6:
        my_clearing = vehicle.width * crossing.per_tangent + rules.others_width * crossing.per_sine
        their_clearing = rules.others_width * crossing.per_tangent
        their_clearing += vehicle.width * crossing.per_sine
        following = rules.following_time if crossing.is_merge else 0.0
    if my_time < their_time:
        passing = (vehicle.length + my_clearing) / max(my_speed, rules.stopped_speed)
        margin = max(rules.lead_s + allowance, following / other.driver_factor)
        zone = max(passing + margin, matching + vehicle.reaction)
        room = crossing.theirs - rules.conflict_clearance - past_line(other, theirs)
        can_wait = room >= other.speed**2 * rules.hard_stop
        return _Order.AHEAD if can_wait and my_time + zone <= their_time else _Order.NEITHER
    passing = (other.length + their_clearing) / max(their_speed, rules.stopped_speed)
    passing += my_clearing / max(my_speed, rules.stopped_speed)
    margin = max(rules.lag_s + allowance, following / vehicle.driver_factor)
    zone = max(passing + margin, vehicle.reaction - matching)
    return _Order.BEHIND if my_time >= their_time + zone else _Order.NEITHER


@compiled
def _allowance(s: State, vehicle: Vehicle, their_time: float) -> float:
    """What a driver's reaction and error of judgement (equation 5.50) add to a safety zone."""
    rules = s.rules
    beyond = max(0.0, their_time - rules.judged_exactly)
    error = vehicle.reaction * beyond / rules.time_per_error
    return vehicle.reaction - rules.mean_reaction + error / 2


@compiled
def can_see_enough(s: State, vehicle: Vehicle, passage: Passage) -> bool:
    """Whether the driver would pass ahead of a vehicle that is only just out of sight."""
    link = s.links[passage.origin]
    position = max(link.stop_line + past_line(vehicle, passage), 0.0)
    section = min(int(position / SIGHT_SECTION_FT), MOST_SECTIONS - 1)
    for path in range(s.first_path, s.first_inbound):
        pair = s.pairs[passage.path, path]
        if pair.stop == pair.start:
            continue
        hidden = s.views[link.approach, s.links[path].approach].hidden[section]
        for index in range(pair.start, pair.stop if hidden > 0 else pair.start):
            crossing = s.crossings[index]
            lane = s.links[s.links[path].origin]
            theirs = (lane.end - hidden + crossing.theirs) / lane.speed_limit
            cleared = arrival(s, vehicle, passage, crossing.mine + vehicle.length)[0]
            if cleared + s.rules.lead_s + _allowance(s, vehicle, theirs) > theirs:
                return False
    return True
