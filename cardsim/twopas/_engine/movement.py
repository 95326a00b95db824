"""One second's travel for every vehicle of a direction, from the foremost back."""

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.records import Table
from cardsim.twopas._engine import tallies
from cardsim.twopas._engine.added_lanes import choose_lane
from cardsim.twopas._engine.car_following import (
    NEVER_CLOSER,
    rear,
    safe_speed,
    speed_behind,
    stopping_speed,
)
from cardsim.twopas._engine.performance import (
    free_speed,
    full_power,
    grade_at,
    local_speed,
    passing_step,
)
from cardsim.twopas._engine.state import (
    FAR,
    FLAT_OUT,
    NOBODY_AHEAD,
    SPARE,
    DriverState,
    Kind,
    Lane,
    Rules,
    Segment,
    State,
    Vehicle,
    Way,
    is_pulled_out,
    is_returning,
)

_HELD_BACK_FPS = 0.01  # a smaller loss of speed does not make a vehicle impeded


@compiled
def move(s: State, direction: int) -> None:
    rules, way, vehicles = s.rules[0], s.ways[direction], s.vehicles[direction]
    segments, restrictions = s.segments[direction], s.restrictions[direction]
    # The latest vehicle to have moved in each lane, which is the next one's leader.
    through = added = opposing = straddler = NOBODY_AHEAD
    for index in range(way.on_road):
        vehicle = vehicles[index]
        kind, segment = s.kinds[vehicle.type], segments[vehicle.segment]
        lane, came_from, speed = vehicle.lane, vehicle.position, vehicle.speed
        in_lane = through if lane == Lane.THROUGH else added if lane == Lane.ADDED else opposing
        leader = vehicles[in_lane]
        shared = opposing if is_pulled_out(vehicle) else straddler
        other_leader = vehicles[shared if lane == Lane.THROUGH else NOBODY_AHEAD]

        vehicle.local_speed = local_speed(vehicle, segment, restrictions, rules)
        _drive(vehicle, leader, other_leader, kind, segment, rules)

        while vehicle.position >= segment.end:
            vehicle.segment += 1
            segment = segments[vehicle.segment]
        if segment.has_added_lane:
            if came_from < segment.zone_start and not is_pulled_out(vehicle):
                choose_lane(s, direction, index)
                leader = vehicles[added if vehicle.lane == Lane.ADDED else through]
            vehicle.straddling = vehicle.lane == Lane.ADDED and rear(vehicle) < segment.zone_start
        ahead = vehicles[through] if lane == Lane.OPPOSING else leader
        spacing, closing = ahead.position - vehicle.position, speed - leader.speed
        tallies.count_move(s, direction, index, came_from, spacing, closing)

        through = index if vehicle.lane == Lane.THROUGH else through
        added = index if vehicle.lane == Lane.ADDED else added
        opposing = index if is_pulled_out(vehicle) else opposing
        straddler = index if vehicle.straddling else straddler


@compiled
def _drive(
    vehicle: Vehicle,
    leader: Vehicle,
    other_leader: Vehicle,
    kind: Kind,
    segment: Segment,
    rules: Rules,
) -> None:
    """Take the lowest of the speeds that the road, the vehicle and the traffic allow."""
    grade = grade_at(segment, vehicle.position)
    wanted = _wanted_speed(vehicle, kind, grade, rules)
    if vehicle.closing_up:
        speed = safe_speed(vehicle, wanted, rear(leader), leader.speed, rules)
        speed = max(speed, vehicle.speed - rules.emergency_braking)
    else:
        speed = speed_behind(vehicle, wanted, rear(leader), leader.speed, rules)
    bound = rear(leader) - NEVER_CLOSER
    if other_leader.position < FAR:
        speed = speed_behind(vehicle, speed, rear(other_leader), other_leader.speed, rules)
        bound = min(bound, rear(other_leader) - NEVER_CLOSER)
    speed = min(speed, vehicle.speed_cap)
    if vehicle.stop_at < FAR:
        bound = min(bound, vehicle.stop_at)
        room = vehicle.stop_at - vehicle.position
        speed = min(speed, stopping_speed(vehicle.speed, room, rules.last_resort_braking, 0.0))
    if vehicle.lane == Lane.ADDED:
        bound = min(bound, segment.zone_end - NEVER_CLOSER)
        room = segment.zone_end - rules.lane_end_clearance - vehicle.position
        speed = min(speed, stopping_speed(vehicle.speed, room, rules.lane_end_braking, 0.0))

    was_free = vehicle.state == DriverState.FREE
    if not is_pulled_out(vehicle):
        is_left_behind = speed > vehicle.speed and leader.speed > speed + rules.leaving_behind
        held_back = (speed < wanted - _HELD_BACK_FPS and not is_left_behind) or vehicle.closing_up
        vehicle.state = DriverState.FREE
        if held_back:
            vehicle.state = _impeded_state(vehicle, leader, kind, grade, rules)
    vehicle.newly_impeded = was_free and vehicle.state != DriverState.FREE
    _advance(vehicle, speed, bound)


@compiled
def _wanted_speed(vehicle: Vehicle, kind: Kind, grade: float, rules: Rules) -> float:
    if vehicle.closing_up or (vehicle.state == DriverState.PASSING and not is_returning(vehicle)):
        top_speed = vehicle.passing_speed
        if top_speed < FLAT_OUT:
            top_speed = min(top_speed, rules.passing_speed_factor * vehicle.local_speed)
        speed = passing_step(kind, vehicle.speed, top_speed, grade, rules)
        return max(speed, rules.slowest_climb)
    speed = free_speed(vehicle, kind, grade, rules)
    # A driver who is being passed does not speed up.
    return min(speed, max(vehicle.speed, rules.rolling_speed)) if vehicle.being_passed else speed


@compiled
def _impeded_state(
    vehicle: Vehicle, leader: Vehicle, kind: Kind, grade: float, rules: Rules
) -> DriverState:
    if vehicle.speed > leader.speed + rules.overtaking_advantage:
        return DriverState.OVERTAKING
    wants = vehicle.local_speed > leader.speed + rules.passing_interest
    if wants and full_power(kind, vehicle.speed, grade, rules) > rules.least_passing_acceleration:
        return DriverState.WANTING_TO_PASS
    return DriverState.FOLLOWING


@compiled
def _advance(vehicle: Vehicle, speed: float, bound: float) -> None:
    """Move at the new speed, but never past ``bound``, however hard that means braking."""
    distance = (vehicle.speed + speed) / 2.0
    if vehicle.position + distance > bound:
        distance = max(bound - vehicle.position, 0.0)
        speed = max(2.0 * distance - vehicle.speed, 0.0)
    vehicle.position += distance
    vehicle.acceleration, vehicle.speed = speed - vehicle.speed, speed
    vehicle.speed_cap, vehicle.stop_at, vehicle.being_passed = FAR, FAR, False


@compiled
def reorder(s: State, direction: int) -> None:
    """Put the vehicles back in order of position. Each exchange is one getting by another."""
    vehicles = s.vehicles[direction]
    for index in range(1, s.ways[direction].on_road):
        while index > 0 and vehicles[index].position > vehicles[index - 1].position:
            vehicle = vehicles[index]
            if vehicle.lane == Lane.OPPOSING:
                vehicle.to_pass = max(vehicle.to_pass - 1, 0)
            tallies.count_getting_by(s, direction, vehicle, vehicles[index - 1])
            _exchange(vehicles, index)
            index -= 1


@compiled
def _exchange(vehicles: Table[Vehicle], index: int) -> None:
    vehicles[SPARE] = vehicles[index]
    vehicles[index] = vehicles[index - 1]
    vehicles[index - 1] = vehicles[SPARE]


@compiled
def remove_departed(way: Way, vehicles: Table[Vehicle], rules: Rules) -> None:
    """Vehicles run on a little past the end, so that their followers are not released early."""
    gone = 0
    while gone < way.on_road and vehicles[gone].position > rules.length + rules.run_out:
        gone += 1
    if gone:
        way.on_road -= gone
        tallies.count_departures(way, gone)
        for index in range(way.on_road):
            vehicles[index] = vehicles[index + gone]
