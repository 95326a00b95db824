"""The end of an added lane: when it matters, and the merge."""

from cardsim._core.simulation.engine import compiled
from cardsim.twopas._engine.car_following import (
    behind_in,
    fits_behind,
    give_way,
    rear,
)
from cardsim.twopas._engine.draws import uniform
from cardsim.twopas._engine.lane_gaps import has_easy_gap, has_gap, pursue_gap, share_blocked
from cardsim.twopas._engine.state import (
    NOBODY_BEHIND,
    Lane,
    Rules,
    Segment,
    State,
    Stream,
    Vehicle,
)


@compiled
def minds_drop(vehicle: Vehicle, segment: Segment, earliness: float, rules: Rules) -> bool:
    """Whether the lane drop is near enough to matter. ``earliness`` stretches that distance."""
    distance = (segment.zone_end - vehicle.position) / earliness
    sees_sign = distance < rules.drop_sign_distance + rules.sign_legible
    seconds = rules.drop_time_after_sign if sees_sign else rules.drop_time
    return distance < max(rules.drop_distance, seconds * vehicle.speed)


@compiled
def keeps_out(vehicle: Vehicle, segment: Segment, earliness: float, rules: Rules) -> bool:
    """Whether it avoids the added lane: that soon ends, or its rear is beside the last one."""
    is_beside_last = rear(vehicle) < segment.last_lane_end
    return is_beside_last or minds_drop(vehicle, segment, earliness, rules)


@compiled
def merges(s: State, direction: int, index: int, leader: Vehicle, follower: Vehicle) -> bool:
    """Leave the ending lane now or, failing that, make for a gap."""
    rules, vehicle = s.rules[0], s.vehicles[direction, index]
    distance = max(s.segments[direction, vehicle.segment].zone_end - vehicle.position, 1.0)
    speed = max(vehicle.speed, rules.rolling_speed)
    # The time left before the driver would have to brake for the end of the lane.
    seconds_left = distance / speed - speed / (2.0 * rules.lane_end_braking) - rules.last_moment
    if seconds_left <= 0.0:
        seconds, braking = rules.forced_merge_gap, rules.critical_braking
        if has_gap(vehicle, leader, follower, seconds, braking, rules):
            return True
    else:
        vehicle.merging = vehicle.merging or uniform(s.streams, Stream.DECISIONS) < _drop_urge(
            vehicle, leader, follower, distance, rules
        )
        if has_easy_gap(vehicle, leader, follower, rules):
            return vehicle.merging
    if seconds_left < rules.merge_lead:
        vehicle.merging = True
        _claim_gap(s, direction, index, leader, max(seconds_left, 0.0))
    elif vehicle.merging:
        pursue_gap(s, direction, index, min(seconds_left, rules.pursuit_time))
    return False


@compiled
def _drop_urge(
    vehicle: Vehicle, leader: Vehicle, follower: Vehicle, distance: float, rules: Rules
) -> float:
    """The chance that a driver sets about leaving the ending lane in this second."""
    urge = max(rules.drop_urge_distance, rules.drop_urge_time * vehicle.speed) / distance
    seconds = distance / max(vehicle.speed, rules.rolling_speed)
    conflicts = rules.conflict_urge * share_blocked(vehicle, leader, follower, seconds, rules)
    if _keeps_pace(vehicle, leader, rules) or _keeps_pace(vehicle, follower, rules):
        conflicts += rules.tracking_urge
    # With nobody in the way, there is no hurry.
    return urge + conflicts if conflicts else urge * rules.early_merge_factor


@compiled
def _keeps_pace(vehicle: Vehicle, other: Vehicle, rules: Rules) -> bool:
    is_near = abs(other.position - vehicle.position) < rules.blocking_time * vehicle.speed
    return is_near and abs(other.speed - vehicle.speed) < rules.full_delay


@compiled
def _claim_gap(s: State, direction: int, index: int, leader: Vehicle, seconds_left: float) -> None:
    """Of the drivers behind, the first who will not get by in time, and can hold back, does so.

    If every one of them were let by, a long platoon would stop the vehicle at the end of its lane.
    """
    rules, vehicles, on_road = s.rules[0], s.vehicles[direction], s.ways[direction].on_road
    vehicle, place = vehicles[index], behind_in(vehicles, on_road, index, Lane.THROUGH)
    if _settle_order(vehicle, leader, seconds_left, rules):
        _open_gap(vehicle, leader, rules.giving_way, rules)
    braking = rules.giving_way if seconds_left else -rules.merge_braking
    while place != NOBODY_BEHIND:
        other = vehicles[place]
        # Beside a vehicle that has all but stopped, waiting would block the lane for good.
        is_behind = other.position < rear(vehicle) - rules.least_gap
        can_wait = is_behind or vehicle.speed > rules.queue_speed
        if can_wait and _settle_order(other, vehicle, seconds_left, rules):
            _open_gap(other, vehicle, braking, rules)
            return
        place = behind_in(vehicles, on_road, place, Lane.THROUGH)


@compiled
def _settle_order(behind: Vehicle, ahead: Vehicle, seconds_left: float, rules: Rules) -> bool:
    """Whether the one behind is to go second into the lane that the two will share.

    It goes first if it will get by in time, or is nearer to that than to holding back. Then the
    other eases off.
    """
    advantage = behind.speed - ahead.speed
    to_gain = ahead.position + rules.passing_clearance - rear(behind)
    shortfall = to_gain - advantage * seconds_left
    if shortfall < 0.0:
        return False
    carried = advantage + advantage**2 / (2.0 * rules.giving_way)
    overshoot = behind.position + carried + rules.passing_clearance - rear(ahead)
    if advantage <= rules.speed_tolerance or overshoot < shortfall:
        return True
    eased = max(ahead.speed - rules.overtaking_braking, behind.speed - to_gain / (seconds_left + 1))
    ahead.speed_cap = min(ahead.speed_cap, max(min(eased, ahead.speed), 0.0))
    return False


@compiled
def _open_gap(behind: Vehicle, ahead: Vehicle, braking: float, rules: Rules) -> None:
    """Brake until the gap will do for a forced merge, and then keep it."""
    if fits_behind(behind, ahead, rules.forced_merge_gap, rules.lane_change_braking, rules):
        give_way(behind, ahead, braking, rules)
    else:
        slower = ahead.speed + min(ahead.acceleration, 0.0) - rules.abort_speed_deficit
        behind.speed_cap = min(behind.speed_cap, max(behind.speed - braking, slower, 0.0))
