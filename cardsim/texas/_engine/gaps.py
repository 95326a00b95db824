"""Judging a gap, and what may be out of sight (report, sections 5.3.15 and 5.3.16)."""

import math
from enum import IntEnum

from cardsim._core.simulation.engine import compiled
from cardsim.texas._engine.acceleration import NEGLIGIBLE_FPS, uniform_deceleration
from cardsim.texas._engine.claims import arrival, claimant, claimed, past_line, rear_past_line
from cardsim.texas._engine.state import FAR, MOST_SECTIONS, Crossing, Passage, Rules, State, Vehicle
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
            if rear_past_line(other, theirs) >= crossing.theirs + s.rules.cleared_distance:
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
    """The safety zones of Figure 5.17."""
    rules = s.rules
    my_time, my_speed = arrival(s, vehicle, mine, crossing.mine)
    their_time, their_speed = arrival(s, other, theirs, crossing.theirs)
    room = crossing.theirs - past_line(other, theirs)
    if room < 0:
        their_speed = max(other.speed, NEGLIGIBLE_FPS)
        their_time = room / their_speed
    my_speed, their_speed = max(my_speed, NEGLIGIBLE_FPS), max(their_speed, NEGLIGIBLE_FPS)
    allowance = _allowance(s, vehicle, their_time)
    if my_time < their_time:
        zone = _zone(rules, vehicle, other, my_speed, their_speed, crossing, True, allowance)
        can_wait = room - rules.conflict_clearance >= other.speed**2 * rules.hard_stop
        return _Order.AHEAD if can_wait and my_time + zone <= their_time else _Order.NEITHER
    zone = _zone(rules, vehicle, other, their_speed, my_speed, crossing, False, allowance)
    return _Order.BEHIND if my_time >= their_time + zone else _Order.NEITHER


@compiled
def _zone(
    rules: Rules,
    vehicle: Vehicle,
    other: Vehicle,
    first_speed: float,
    second_speed: float,
    crossing: Crossing,
    goes_first: bool,
    allowance: float,
) -> float:
    """The least time between the two arrivals at a conflict point."""
    length = vehicle.length if goes_first else other.length
    margin = max((rules.lead_s if goes_first else rules.lag_s) + allowance, 0.0)
    closing, cosine = max(second_speed - first_speed, 0.0), max(crossing.cosine, 0.0)
    if rules.drivers == Drivers.OF_1977:
        matching = closing * cosine / uniform_deceleration(rules, other)
        return max(length / first_speed + margin, matching + vehicle.reaction)
    mine = vehicle.width * crossing.per_tangent + rules.others_width * crossing.per_sine
    theirs = rules.others_width * crossing.per_tangent + vehicle.width * crossing.per_sine
    if crossing.is_merge:
        mine, theirs = 0.0, (vehicle.width + rules.others_width) / 2
    factor = other.driver_factor if goes_first else vehicle.driver_factor
    length += mine if goes_first else theirs
    zone = length / first_speed + margin + rules.extra_margin
    if not goes_first:
        zone += mine / second_speed + rules.lag_per_braking * max(-other.acceleration, 0.0)
    if closing > 0:
        matching = math.sqrt(2 * closing / (rules.matching_jerk * factor))
        zone = max(zone, cosine**4 * (vehicle.reaction + matching))
    if crossing.is_merge:
        spacing = max(rules.least_following, rules.following_time * first_speed) / factor
        spacing += 2 / 3 * closing * math.sqrt(2 * closing / (rules.jerk * factor))
        zone = max(zone, (length + spacing) / first_speed)
    return zone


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
