"""Passing and climbing lanes: the choice of lane, changes of lane, and the merge at the drop.

The reports give the motives, their thresholds and a few of their weights, but not the tables
and formulas that join them.
"""

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.streams import Streams, uniform
from cardsim.twopas._engine import tallies
from cardsim.twopas._engine.car_following import (
    ahead_in,
    behind_in,
    fall_behind,
    fits_behind,
    give_way,
    rear,
    steady_gap,
)
from cardsim.twopas._engine.performance import grade_at, sustained_speed
from cardsim.twopas._engine.state import (
    CRAWL_FPS,
    FAR,
    DriverState,
    Lane,
    Rules,
    Segment,
    State,
    Stream,
    Vehicle,
    is_eager,
    side_of,
)
from cardsim.twopas._results import Motive, Side
from cardsim.twopas._study import Category


@compiled
def _minds_drop(vehicle: Vehicle, segment: Segment, earliness: float, rules: Rules) -> bool:
    """Whether the lane drop is near enough to matter. ``earliness`` stretches that distance."""
    distance = (segment.zone_end - vehicle.position) / earliness
    sees_sign = distance < rules.drop_sign_distance + rules.sign_legible
    seconds = rules.drop_time_after_sign if sees_sign else rules.drop_time
    return distance < max(rules.drop_distance, seconds * vehicle.speed)


@compiled
def _keeps_out(vehicle: Vehicle, segment: Segment, earliness: float, rules: Rules) -> bool:
    """Whether it avoids the added lane: that soon ends, or its rear is beside the last one."""
    is_beside_last = rear(vehicle) < segment.last_lane_end
    return is_beside_last or _minds_drop(vehicle, segment, earliness, rules)


@compiled
def choose_lane(s: State, direction: int, index: int) -> None:
    """Choose a lane where one opens. The vehicles ahead have already chosen."""
    rules, vehicles = s.rules[0], s.vehicles[direction]
    vehicle = vehicles[index]
    segment = s.segments[direction, vehicle.segment]
    if s.kinds[vehicle.type].is_large and vehicle.state != DriverState.WANTING_TO_PASS:
        odds = rules.large_keeps_right
    elif is_eager(vehicle):
        odds = rules.follower_keeps_right
    else:
        odds = rules.leader_keeps_right
    odds *= segment.favouring
    goes_right = uniform(s.streams, Stream.DECISIONS) < odds / (1.0 + odds)
    if goes_right == segment.added_is_left or _keeps_out(vehicle, segment, 1.0, rules):
        return
    leader = vehicles[ahead_in(vehicles, index, Lane.ADDED)]
    if fits_behind(vehicle, leader, rules.lane_change_gap / 2.0, rules.lane_change_braking, rules):
        vehicle.lane, vehicle.settling = Lane.ADDED, int(rules.settling_time)


@compiled
def review_lane(s: State, direction: int, index: int) -> None:
    rules, way, vehicles = s.rules[0], s.ways[direction], s.vehicles[direction]
    vehicle = vehicles[index]
    segment = s.segments[direction, vehicle.segment]
    vehicle.settling = max(vehicle.settling - 1, 0)
    in_added = vehicle.lane == Lane.ADDED
    if vehicle.straddling or (
        not in_added and _keeps_out(vehicle, segment, rules.drop_shunning, rules)
    ):
        return
    other_lane = Lane.THROUGH if in_added else Lane.ADDED
    leader = vehicles[ahead_in(vehicles, index, other_lane)]
    follower = vehicles[behind_in(vehicles, way.on_road, index, other_lane)]
    if in_added and (vehicle.merging or _minds_drop(vehicle, segment, 1.0, rules)):
        vehicle.merging = True
        motive = Motive.DROP
        changes = _merges(vehicle, leader, follower, segment, s.streams, rules)
    else:
        is_left = side_of(vehicle, segment.added_is_left) == Side.LEFT
        motive = Motive.RIGHT if is_left else Motive.DELAY
        changes = (
            vehicle.settling == 0
            and fits_behind(
                vehicle, leader, rules.lane_change_gap, rules.lane_change_braking, rules
            )
            and fits_behind(
                follower, vehicle, rules.lane_change_gap, rules.lane_change_braking, rules
            )
            and uniform(s.streams, Stream.DECISIONS) < _urge(s, direction, index, leader, is_left)
        )
    if changes:
        tallies.count_lane_change(s, direction, vehicle, motive)
        vehicle.lane, vehicle.settling = other_lane, int(rules.settling_time)
        vehicle.merging = False


@compiled
def _urge(s: State, direction: int, index: int, other_leader: Vehicle, is_left: bool) -> float:
    """The chance that a driver wants the other lane in this second."""
    rules, way, vehicles = s.rules[0], s.ways[direction], s.vehicles[direction]
    vehicle = vehicles[index]
    grade = grade_at(s.segments[direction, vehicle.segment], vehicle.position)
    gain = sustained_speed(s.kinds[vehicle.type], vehicle.speed, grade, rules) - vehicle.speed
    aim = min(vehicle.local_speed, vehicle.speed + rules.speed_outlook * gain)
    clear_there = _seconds_to_delay(vehicle, aim, other_leader, rules)
    if is_left:
        if clear_there <= rules.right_lane_outlook:
            return 0.0
        follower = vehicles[behind_in(vehicles, way.on_road, index, vehicle.lane)]
        urge = rules.right_urge[vehicle.category]
        urge += rules.clear_right_urge * (1.0 - rules.right_lane_outlook / clear_there)
        if follower.state != DriverState.FREE:
            urge += rules.courtesy_urge
        if vehicle.state == DriverState.FREE:
            slowness = (rules.mean_speed - vehicle.speed) / max(
                way.deviation[Category.CARS], CRAWL_FPS
            )
            urge += rules.slow_urge * max(slowness, 0.0)
        return urge
    leader = vehicles[ahead_in(vehicles, index, vehicle.lane)]
    clear_here = _seconds_to_delay(vehicle, aim, leader, rules)
    is_no_faster = other_leader.speed <= leader.speed + rules.speed_tolerance
    if clear_there <= clear_here + rules.left_lane_gain and is_no_faster:
        return 0.0
    severity = min((aim - leader.speed) / rules.full_delay, 1.0)
    return severity * rules.delay_urge / max(clear_here, rules.delay_urge)


@compiled
def _seconds_to_delay(vehicle: Vehicle, aim: float, leader: Vehicle, rules: Rules) -> float:
    if aim <= leader.speed:
        return FAR
    spare = rear(leader) - vehicle.position - steady_gap(vehicle, aim, rules)
    return max(spare, 0.0) / (aim - leader.speed)


@compiled
def _merges(
    vehicle: Vehicle,
    leader: Vehicle,
    follower: Vehicle,
    segment: Segment,
    streams: Streams,
    rules: Rules,
) -> bool:
    """Leave the ending lane now or, failing that, make for a gap."""
    distance = max(segment.zone_end - vehicle.position, 1.0)
    speed = max(vehicle.speed, rules.rolling_speed)
    # The time left before the driver would have to brake for the end of the lane.
    seconds_left = distance / speed - speed / (2.0 * rules.lane_end_braking) - rules.last_moment
    is_forced = seconds_left <= 0.0
    seconds = rules.forced_merge_gap if is_forced else rules.lane_change_gap
    braking = rules.critical_braking if is_forced else rules.lane_change_braking
    if fits_behind(vehicle, leader, seconds, braking, rules) and fits_behind(
        follower, vehicle, seconds, braking, rules
    ):
        # With nobody in the way, there is no hurry.
        urge = max(rules.drop_urge_distance, rules.drop_urge_time * vehicle.speed) / distance
        return is_forced or uniform(streams, Stream.DECISIONS) < urge * rules.early_merge_factor
    if seconds_left < rules.merge_lead:
        _settle_order(vehicle, leader, seconds_left, rules)
        if is_forced and fits_behind(follower, vehicle, 0.0, rules.critical_braking, rules):
            give_way(follower, vehicle, -rules.merge_braking, rules)
        elif not is_forced:
            _settle_order(follower, vehicle, seconds_left, rules)
    return False


@compiled
def _settle_order(behind: Vehicle, ahead: Vehicle, seconds_left: float, rules: Rules) -> None:
    """Settle which of two vehicles goes first into the lane that they will share.

    The one behind goes on if it will get by in time. If it is too fast to hold back, the other
    eases off. Otherwise it falls in behind.
    """
    advantage = behind.speed - ahead.speed
    if advantage * max(seconds_left, 0.0) > ahead.position + rules.least_gap - rear(behind):
        return
    room = rear(ahead) - behind.position
    overshoots = advantage**2 / (2.0 * rules.giving_way) > room + ahead.length / 2.0
    if advantage > rules.speed_tolerance and overshoots:
        eased = max(ahead.speed - rules.approach_braking, behind.speed - rules.abort_speed_deficit)
        ahead.speed_cap = min(ahead.speed_cap, max(min(eased, ahead.speed), 0.0))
    else:
        fall_behind(behind, ahead, rules.giving_way, rules)
