"""Passing and climbing lanes: the choice of lane where one opens, and changes of lane.

The reports give the motives, their thresholds and a few of their weights, but not the tables
and formulas that join them.
"""

from cardsim._core.simulation.engine import compiled
from cardsim.twopas._engine import tallies
from cardsim.twopas._engine.car_following import (
    ahead_in,
    behind_in,
    fits_behind,
    rear,
    steady_gap,
)
from cardsim.twopas._engine.draws import uniform
from cardsim.twopas._engine.lane_drop import keeps_out, merges, minds_drop
from cardsim.twopas._engine.lane_gaps import has_easy_gap, lane_beside, pursue_gap, share_blocked
from cardsim.twopas._engine.performance import grade_at, sustained_speed
from cardsim.twopas._engine.state import (
    CRAWL_FPS,
    FAR,
    DriverState,
    Lane,
    Rules,
    State,
    Stream,
    Vehicle,
    side_of,
)
from cardsim.twopas._results import Motive, Side
from cardsim.twopas._study import Category


@compiled
def choose_lane(s: State, direction: int, index: int) -> None:
    """Choose a lane where one opens. The vehicles ahead have already chosen."""
    rules, vehicles = s.rules[0], s.vehicles[direction]
    vehicle = vehicles[index]
    segment = s.segments[direction, vehicle.segment]
    vehicle.wants_left = False
    if s.kinds[vehicle.type].is_large and vehicle.state != DriverState.WANTING_TO_PASS:
        odds = rules.large_keeps_right
    else:
        right = Lane.THROUGH if segment.added_is_left else Lane.ADDED
        ahead = vehicles[ahead_in(vehicles, index, right)]
        aim = _aim(s, direction, vehicle)
        seconds = _seconds_to_delay(vehicle, aim, ahead, rules)
        nearness = (rules.latest_delay - seconds) / (rules.latest_delay - rules.soonest_delay)
        severity = (aim - ahead.speed) / rules.full_delay
        weight = min(max(nearness, 0.0), 1.0) * min(max(severity, 0.0), 1.0)
        fall = rules.delayed_keeps_right / rules.clear_keeps_right
        odds = rules.clear_keeps_right * fall**weight
    odds *= segment.favouring
    goes_right = uniform(s.streams, Stream.DECISIONS) < odds / (1.0 + odds)
    if goes_right == segment.added_is_left or keeps_out(vehicle, segment, 1.0, rules):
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
        not in_added and keeps_out(vehicle, segment, rules.drop_shunning, rules)
    ):
        return
    other_lane = lane_beside(vehicle)
    leader = vehicles[ahead_in(vehicles, index, other_lane)]
    follower = vehicles[behind_in(vehicles, way.on_road, index, other_lane)]
    if in_added and (vehicle.merging or minds_drop(vehicle, segment, 1.0, rules)):
        motive = Motive.DROP
        changes = merges(s, direction, index, leader, follower)
    elif vehicle.settling:
        return
    elif side_of(vehicle, segment.added_is_left) == Side.LEFT:
        motive = Motive.RIGHT
        changes = has_easy_gap(vehicle, leader, follower, rules) and (
            uniform(s.streams, Stream.DECISIONS) < _right_urge(s, direction, index, leader)
        )
    else:
        motive = Motive.DELAY
        changes = _moves_left(s, direction, index, leader, follower)
    if changes:
        tallies.count_lane_change(s, direction, vehicle, motive)
        vehicle.lane, vehicle.settling = other_lane, int(rules.settling_time)
        vehicle.merging = vehicle.wants_left = False


@compiled
def _aim(s: State, direction: int, vehicle: Vehicle) -> float:
    """The speed that the driver would soon have, with nobody in the way."""
    rules = s.rules[0]
    grade = grade_at(s.segments[direction, vehicle.segment], vehicle.position)
    gain = sustained_speed(s.kinds[vehicle.type], vehicle.speed, grade, rules) - vehicle.speed
    return min(vehicle.local_speed, vehicle.speed + rules.speed_outlook * gain)


@compiled
def _right_urge(s: State, direction: int, index: int, right_leader: Vehicle) -> float:
    """The chance that a driver wants the right lane in this second."""
    rules, way, vehicles = s.rules[0], s.ways[direction], s.vehicles[direction]
    vehicle = vehicles[index]
    clear_there = _seconds_to_delay(vehicle, _aim(s, direction, vehicle), right_leader, rules)
    if clear_there <= rules.right_lane_outlook:
        return 0.0
    urge = rules.right_urge[vehicle.category]
    urge += rules.clear_right_urge * (1.0 - rules.right_lane_outlook / clear_there)
    if vehicles[behind_in(vehicles, way.on_road, index, vehicle.lane)].state != DriverState.FREE:
        urge += rules.courtesy_urge
    if vehicle.state == DriverState.FREE:
        deviation = max(way.deviation[Category.CARS], CRAWL_FPS)
        urge += rules.slow_urge * max((rules.mean_speed - vehicle.speed) / deviation, 0.0)
    return urge


@compiled
def _moves_left(s: State, direction: int, index: int, leader: Vehicle, follower: Vehicle) -> bool:
    """A driver who has come to want the left lane pursues a gap, while it is the better lane."""
    rules, vehicles = s.rules[0], s.vehicles[direction]
    vehicle = vehicles[index]
    impeder, aim = vehicles[ahead_in(vehicles, index, vehicle.lane)], _aim(s, direction, vehicle)
    clear_here = _seconds_to_delay(vehicle, aim, impeder, rules)
    is_no_faster = leader.speed <= impeder.speed + rules.speed_tolerance
    gain = _seconds_to_delay(vehicle, aim, leader, rules) - clear_here
    if clear_here >= FAR or (is_no_faster and gain <= rules.left_lane_gain):
        vehicle.wants_left = False
        return False
    if not vehicle.wants_left:
        severity = min((aim - impeder.speed) / rules.full_delay, 1.0)
        urge = severity * rules.delay_urge / max(clear_here, rules.delay_urge)
        outlook = clear_here + rules.boxing_outlook
        urge += rules.boxing_urge * share_blocked(vehicle, leader, follower, outlook, rules)
        vehicle.wants_left = uniform(s.streams, Stream.DECISIONS) < urge
    if vehicle.wants_left and not has_easy_gap(vehicle, leader, follower, rules):
        pursue_gap(s, direction, index, rules.pursuit_time)
        return False
    return vehicle.wants_left


@compiled
def _seconds_to_delay(vehicle: Vehicle, aim: float, leader: Vehicle, rules: Rules) -> float:
    if aim <= leader.speed:
        return FAR
    spare = rear(leader) - vehicle.position - steady_gap(vehicle, aim, rules)
    return max(spare, 0.0) / (aim - leader.speed)
