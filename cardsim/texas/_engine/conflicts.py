"""Passing through the conflict points (report, sections 5.3.15 and 5.3.16).

A driver who gains the right to enter takes a rank among the others who have it. Ranks are one
total order that agrees with the order in each lane, so waiting for lower ranks never deadlocks.
"""

import math
from enum import IntEnum

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.records import Table
from cardsim.texas._engine.acceleration import travel, uniform_deceleration
from cardsim.texas._engine.state import (
    FAR,
    MOST_SECTIONS,
    NONE,
    Crossing,
    Kind,
    Rules,
    State,
    Vehicle,
)
from cardsim.texas._study import SIGHT_SECTION_FT

# A new rank keeps this far from its neighbours. Ranks closer than the finest leave no place.
_RANK_STEP, _FINEST_RANK = 1.0e-3, 1.0e-7


class _Order(IntEnum):
    """How a driver can pass another at a conflict point."""

    NEITHER = 0
    AHEAD = 1
    BEHIND = 2


@compiled
def arrival(s: State, vehicle: Vehicle, at: float) -> tuple[float, float]:
    """When the front would be so far along the vehicle's path, and how fast."""
    link, past_line = s.links[vehicle.link], vehicle.position + vehicle.shift
    speed = vehicle.desired
    if link.kind == Kind.INBOUND:
        speed *= s.links[vehicle.path].speed_limit / link.speed_limit
    time, speed = travel(s.rules, vehicle, -past_line, at, speed)
    return time + max(0.0, vehicle.moves_at - s.now), speed


@compiled
def _rear(vehicle: Vehicle) -> float:
    return vehicle.position + vehicle.shift - vehicle.length


@compiled
def review_claims(s: State) -> None:
    """At the start of a step, end the claims of those who are wholly out of the intersection."""
    for at in range(s.claim_count - 1, -1, -1):
        me = s.claims[at]
        vehicle = s.vehicles[me]
        vehicle.rear_was, link = _rear(vehicle), s.links[vehicle.link]
        if link.kind == Kind.OUTBOUND and vehicle.position - vehicle.length >= link.begin:
            release(s, vehicle, me)


@compiled
def ranks_open(s: State, vehicle: Vehicle, needs_gap: bool) -> tuple[float, float]:
    """The ranks between which a driver may enter; the same twice if there is no gap.

    A driver with priority needs none, and goes after all who already have the right to enter.
    """
    after, before = -FAR, FAR
    for at in range(s.claim_count):
        other = s.vehicles[s.claims[at]]
        pair = s.pairs[vehicle.path, other.path]
        if s.links[other.path].origin == vehicle.link:
            after = max(after, other.rank)
        for index in range(pair.start, pair.stop):
            crossing = s.crossings[index]
            if _rear(other) >= crossing.theirs:
                continue
            order = _safe_order(s, vehicle, other, crossing) if needs_gap else _Order.BEHIND
            if order == _Order.NEITHER:
                return 0.0, 0.0
            if order == _Order.BEHIND:
                after = max(after, other.rank)
            else:
                before = min(before, other.rank)
    return (after, before) if before - after > _FINEST_RANK else (0.0, 0.0)


@compiled
def claim(s: State, me: int, after: float, before: float) -> None:
    """Take the right to enter, ranked as near as may be to the time of entering."""
    vehicle = s.vehicles[me]
    margin = min(_RANK_STEP, (before - after) / 2)
    natural = s.now + arrival(s, vehicle, 0.0)[0]
    vehicle.rank = min(max(natural, after + margin), before - margin)
    for at in range(s.claim_count):
        other = s.vehicles[s.claims[at]]
        pair = s.pairs[vehicle.path, other.path]
        if pair.stop > pair.start:
            vehicle.gives_way = other.gives_way = True
    vehicle.has_claim, vehicle.rear_was = True, _rear(vehicle)
    s.claims[s.claim_count] = me
    s.claim_count += 1


@compiled
def _safe_order(s: State, vehicle: Vehicle, other: Vehicle, crossing: Crossing) -> _Order:
    """The safety zones of Figure 5.17."""
    rules = s.rules
    mine, my_speed = arrival(s, vehicle, crossing.mine)
    theirs, their_speed = arrival(s, other, crossing.theirs)
    allowance = _allowance(s, vehicle, theirs)
    matching = (
        (their_speed - my_speed) * max(crossing.cosine, 0.0) / uniform_deceleration(rules, other)
    )
    if mine < theirs:
        passing = arrival(s, vehicle, crossing.mine + vehicle.length)[0] - mine
        zone = max(passing + max(rules.lead_s + allowance, 0.0), matching + vehicle.reaction)
        room = crossing.theirs - rules.conflict_clearance - other.position - other.shift
        can_wait = room >= other.speed**2 * rules.hard_stop
        return _Order.AHEAD if can_wait and mine + zone <= theirs else _Order.NEITHER
    passing = arrival(s, other, crossing.theirs + other.length)[0] - theirs
    zone = max(passing + max(rules.lag_s + allowance, 0.0), vehicle.reaction - matching)
    return _Order.BEHIND if mine >= theirs + zone else _Order.NEITHER


@compiled
def _allowance(s: State, vehicle: Vehicle, their_time: float) -> float:
    """What a driver's reaction and error of judgement (equation 5.50) add to a safety zone."""
    rules = s.rules
    beyond = max(0.0, their_time - rules.judged_exactly)
    error = vehicle.reaction * beyond / rules.time_per_error
    return vehicle.reaction - rules.mean_reaction + error / 2


@compiled
def can_see_enough(s: State, vehicle: Vehicle) -> bool:
    """Whether the driver would pass ahead of a vehicle that is only just out of sight."""
    approach = s.links[vehicle.link].approach
    section = min(int(vehicle.position / SIGHT_SECTION_FT), MOST_SECTIONS - 1)
    for path in range(s.first_inbound):
        pair = s.pairs[vehicle.path, path]
        if pair.stop == pair.start:
            continue
        view = s.views[approach, s.links[path].approach]
        hidden = view.hidden[section]
        for index in range(pair.start, pair.stop if hidden > 0 else pair.start):
            crossing = s.crossings[index]
            lane = s.links[s.links[path].origin]
            theirs = (lane.end - hidden + crossing.theirs) / lane.speed_limit
            cleared = arrival(s, vehicle, crossing.mine + vehicle.length)[0]
            if cleared + s.rules.lead_s + _allowance(s, vehicle, theirs) > theirs:
                return False
    return True


@compiled
def give_way(s: State, vehicle: Vehicle) -> tuple[float, float, int]:
    """Wait for the claims of lower rank.

    Gives the acceleration allowed, the distance that is free, and the nearest who merges ahead.
    """
    rules = s.rules
    past_line = vehicle.position + vehicle.shift
    wanted, free, merging, nearest = FAR, FAR, NONE, FAR
    vehicle.gives_way = False
    for at in range(s.claim_count):
        other = s.vehicles[s.claims[at]]
        pair = s.pairs[vehicle.path, other.path]
        for index in range(pair.start, pair.stop if other.rank < vehicle.rank else pair.start):
            crossing = s.crossings[index]
            if other.rear_was >= crossing.theirs or _rear(vehicle) >= crossing.mine:
                continue
            if _rear(other) >= crossing.theirs:
                # The other has cleared the point in this very step, but only part way through.
                share = (crossing.theirs - other.rear_was) / (_rear(other) - other.rear_was)
                free = min(free, (crossing.mine - past_line) / share)
                continue
            vehicle.gives_way = True
            distance = max(crossing.mine - rules.conflict_clearance - past_line, 0.0)
            time = arrival(s, other, crossing.theirs + other.length)[0]
            wanted = min(wanted, _arriving_after(rules, vehicle, distance, time, rules.step_s))
            free = min(free, distance)
            gap = merging_gap(s, vehicle, other)
            if 0 < gap < nearest:
                merging, nearest = s.claims[at], gap
    return wanted, free, merging


@compiled
def merging_gap(s: State, vehicle: Vehicle, other: Vehicle) -> float:
    """The gap as if two paths into one lane were already one; FAR if they do not merge."""
    mine, theirs = s.links[vehicle.path], s.links[other.path]
    if mine.exit != theirs.exit:
        return FAR
    their_rear = other.position + other.shift - other.length - theirs.end
    return their_rear - (vehicle.position + vehicle.shift - mine.end)


@compiled
def _arriving_after(
    rules: Rules, vehicle: Vehicle, distance: float, time: float, step: float
) -> float:
    """The acceleration that reaches a point no sooner than a step after it is cleared."""
    speed = vehicle.speed
    time += step + rules.conflict_margin
    if speed * time > 2 * distance:
        return -(speed**2) / (2 * max(distance, 0.5))
    return 2 * (distance - speed * time) / math.pow(time, 2)


@compiled
def release(s: State, vehicle: Vehicle, me: int) -> None:
    """Give up the right to enter."""
    if vehicle.has_claim:
        vehicle.has_claim = vehicle.gives_way = vehicle.turns_on_red = False
        s.claim_count = remove(s.claims, s.claim_count, me)


@compiled
def remove(items: Table[int], count: int, item: int) -> int:
    """Take an item out of the first ``count``, keeping their order. Gives the new count."""
    kept = 0
    for at in range(count):
        if items[at] != item:
            items[kept] = items[at]
            kept += 1
    return kept
