"""What the things ahead of a driver allow: leaders, stop lines, turns and conflict points."""

from cardsim._core.simulation.engine import compiled
from cardsim.texas._engine.acceleration import (
    peak_deceleration,
    slowing,
    stopping,
    stopping_distance,
    turning_distance,
)
from cardsim.texas._engine.claims import past_line, rear_past_line
from cardsim.texas._engine.conflicts import give_way
from cardsim.texas._engine.following import following
from cardsim.texas._engine.lane_gaps import merging_room
from cardsim.texas._engine.state import FAR, NONE, Passage, State, Vehicle
from cardsim.texas._engine.trips import is_still_inside
from cardsim.texas._study import Drivers

# An acceleration, a distance in which the driver means to stop, one in which the vehicle must
# stay able to stop, and one that it cannot pass in this step.
Limits = tuple[float, float, float, float]
# A vehicle stops this far short, so that rounding cannot carry its bumper over a line.
_SHORT_FT = 1.0e-6


@compiled
def up_to(distance: float, limits: Limits) -> Limits:
    """Stop at a line."""
    return limits[0], min(limits[1], distance), limits[2], min(limits[3], distance - _SHORT_FT)


@compiled
def behind(s: State, vehicle: Vehicle, leader: Vehicle, gap: float, limits: Limits) -> Limits:
    """Follow a moving leader, and plan to stop behind the place where the leader will."""
    rules = s.rules
    wanted, stop_in, safe, limit = limits
    is_stopping = False
    if leader.stop_in < FAR:
        stop_in = min(stop_in, gap + leader.stop_in - rules.standstill_gap)
        is_stopping = leader.acceleration < 0 and leader.stop_in < stopping_distance(rules, leader)
    if leader.speed == 0:
        stays = _is_too_near_to_move_up(s, vehicle, gap)
        stop_in = 0.0 if stays else min(stop_in, gap - rules.standstill_gap)
    elif not is_stopping:
        steady_gap = gap - vehicle.speed * rules.step_s
        wanted = min(wanted, following(rules, vehicle, steady_gap, leader.speed))
    leaders_stop = min(leader.speed**2 * rules.hard_stop, leader.stop_in)
    clear = gap - rules.least_gap
    return wanted, stop_in, min(safe, clear + leaders_stop), min(limit, clear)


@compiled
def _is_too_near_to_move_up(s: State, vehicle: Vehicle, gap: float) -> bool:
    return vehicle.speed == 0 and gap - s.rules.standstill_gap <= s.rules.move_up_room


@compiled
def over_junction(s: State, vehicle: Vehicle, stage: int, limits: Limits) -> Limits:
    """Up to the stop line or, with the right to enter, along the path and into the next lane."""
    passage = vehicle.passages[stage]
    origin, front = s.links[passage.origin], past_line(vehicle, passage)
    is_before_path = vehicle.link == passage.origin or stage > vehicle.stage
    if is_before_path and (vehicle.link != passage.origin or vehicle.ahead == NONE):
        passage.predecessor, passage.predecessor_trip = origin.last_out, origin.last_out_trip
    if passage.predecessor != NONE and (is_before_path or vehicle.link == passage.path):
        limits = _behind_predecessor(s, vehicle, stage, limits)
    if is_before_path and passage.path != NONE:
        limits = _toward_turn(s, vehicle, passage, limits)
    if not passage.has_claim:
        return up_to((vehicle.pull_out if stage == vehicle.stage else 0.0) - front, limits)
    is_led = (
        vehicle.ahead != NONE and s.vehicles[vehicle.ahead].passages[stage].path == passage.path
    )
    if (is_before_path or vehicle.link == passage.path) and not (is_led and stage == vehicle.stage):
        limits = _along_path(s, vehicle, stage, limits)
    if not passage.gives_way:
        return limits
    wanted, free = give_way(s, vehicle, passage)
    return min(limits[0], wanted), limits[1], limits[2], min(limits[3], free)


@compiled
def _toward_turn(s: State, vehicle: Vehicle, passage: Passage, limits: Limits) -> Limits:
    """Section 5.3.8."""
    rules, distance = s.rules, -past_line(vehicle, passage)
    turn_speed = vehicle.urge * s.links[passage.path].speed_limit
    # Version 6's driver who still means to stop at the line does not slow for the turn as well.
    means_to_stop = rules.drivers == Drivers.VERSION_6 and not passage.has_claim
    if turn_speed >= vehicle.desired or (means_to_stop and vehicle.speed > turn_speed):
        return limits
    if not passage.has_turn_speed:
        ahead = distance - vehicle.speed * rules.step_s
        if ahead > max(rules.turn_speed_distance, turning_distance(rules, vehicle, turn_speed)):
            return limits
        passage.has_turn_speed = True
    wanted = slowing(rules, vehicle, distance, turn_speed)
    return min(limits[0], wanted), limits[1], limits[2], limits[3]


@compiled
def _behind_predecessor(s: State, vehicle: Vehicle, stage: int, limits: Limits) -> Limits:
    """The one who left the lane last is in the way until its rear is over the line.

    Version 6's driver follows it further, until their paths have parted.
    """
    passage = vehicle.passages[stage]
    if not is_still_inside(s, passage.predecessor, passage.predecessor_trip):
        return limits
    other = s.vehicles[passage.predecessor]
    rear = rear_past_line(other, other.passages[stage])
    theirs, clear = other.passages[stage].path, 0.0
    if theirs == passage.path:
        clear = FAR if vehicle.pull_out > 0 and not passage.has_claim else 0.0
    elif s.rules.drivers == Drivers.VERSION_6 and passage.has_claim:
        clear = min(s.links[theirs].parting, s.links[passage.path].parting)
    if rear > clear:
        return limits
    if stage > vehicle.stage and other.passages[0].path != vehicle.passages[0].path:
        origin = s.links[passage.origin]
        rear = max(rear, origin.begin - origin.end - s.rules.conflict_clearance + s.rules.least_gap)
    gap = rear - past_line(vehicle, passage)
    wanted, stop_in, safe, limit = behind(s, vehicle, other, gap, limits)
    if not passage.has_claim and _is_too_near_to_move_up(s, vehicle, gap):
        stop_in = 0.0
    # A driver of 1977 keeps clear of one who is leaving by another path, but does not follow.
    is_parting = theirs != passage.path and other.speed >= s.rules.stopped_speed
    is_ignored = is_parting and s.rules.drivers == Drivers.OF_1977
    return limits[0] if is_ignored else wanted, stop_in, safe, limit


@compiled
def _along_path(s: State, vehicle: Vehicle, stage: int, limits: Limits) -> Limits:
    rules, passage = s.rules, vehicle.passages[stage]
    path, front = s.links[passage.path], past_line(vehicle, passage)
    onward = s.links[path.exit]
    if path.overhanging != NONE:
        other = s.vehicles[path.overhanging]
        theirs = other.passages[stage]
        if theirs.has_claim and theirs.path == passage.path and past_line(other, theirs) > path.end:
            limits = behind(s, vehicle, other, rear_past_line(other, theirs) - front, limits)
    last, start = path.last, 0.0
    if vehicle.link == passage.path or last == NONE:
        last, start = onward.last, path.end - onward.begin
    if last != NONE:
        leader = s.vehicles[last]
        rear = start + leader.position - leader.length
        # One who merged from another path is in the way only from the merge on.
        if leader.passages[stage].path != passage.path:
            rear = max(rear, path.end - rules.conflict_clearance + rules.least_gap)
        return behind(s, vehicle, leader, rear - front, limits)
    return up_to(start + onward.end - front, limits) if onward.is_dead_end else limits


@compiled
def beside_guide(s: State, vehicle: Vehicle, guide: Vehicle, limits: Limits) -> Limits:
    """Keep behind a vehicle in the next lane, but never by braking hard for it."""
    rules = s.rules
    gap = guide.position - guide.length - vehicle.position - merging_room(rules, vehicle)
    if guide.speed >= rules.stopped_speed:
        steady_gap = gap + rules.standstill_gap - vehicle.speed * rules.step_s
        wanted = following(rules, vehicle, steady_gap, guide.speed)
    else:
        wanted = stopping(rules, vehicle, gap)
    wanted = max(wanted, -peak_deceleration(rules, vehicle) / 2)
    return min(limits[0], wanted), limits[1], limits[2], limits[3]
