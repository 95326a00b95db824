"""Putting vehicles on the road: at the entry as they arrive, and all along it at the start."""

from cardsim._core.simulation.engine import compiled
from cardsim.twopas._engine import tallies
from cardsim.twopas._engine.added_lanes import choose_lane
from cardsim.twopas._engine.arrivals import desired_speed
from cardsim.twopas._engine.car_following import ahead_in, rear, speed_for_gap, steady_gap, time_gap
from cardsim.twopas._engine.draws import draw_deviate, draw_driver
from cardsim.twopas._engine.performance import free_speed, grade_at, local_speed
from cardsim.twopas._engine.state import (
    FAR,
    LONE_SPEED_CELL_FT,
    NOBODY_AHEAD,
    SPARE,
    DriverState,
    Lane,
    Rules,
    Stage,
    State,
    Stream,
    Vehicle,
    is_pulled_out,
)
from cardsim.twopas._study import TYPES

_PRIMING_STEP_FT = 10.0  # the resolution of the places at which vehicles are primed


@compiled
def _make_vehicle(
    s: State, direction: int, index: int, vehicle_type: int, driver: int, deviate: float
) -> Vehicle:
    """A free vehicle at the entry, at its desired speed, whatever curve or zone lies there."""
    rules, way, kind = s.rules[0], s.ways[direction], s.kinds[vehicle_type]
    vehicle = s.vehicles[direction, index]
    vehicle.number = way.entered + 1
    vehicle.type, vehicle.category, vehicle.length = vehicle_type, kind.category, kind.length
    vehicle.driver, vehicle.gap_factor = driver, rules.driver_gap_factors[driver]
    vehicle.deviate, vehicle.bias = deviate, way.bias[kind.category]
    vehicle.deviation = way.deviation[kind.category]
    vehicle.desired_speed = desired_speed(way, kind.category, deviate, rules)
    vehicle.position = vehicle.speed = vehicle.acceleration = 0.0
    vehicle.segment, vehicle.stage, vehicle.settling = 0, Stage.NONE, 0
    vehicle.lane, vehicle.state, vehicle.speed_cap, vehicle.stop_at = (
        Lane.THROUGH,
        DriverState.FREE,
        FAR,
        FAR,
    )
    vehicle.newly_impeded = vehicle.being_passed = vehicle.straddling = vehicle.merging = False
    vehicle.closing_up = vehicle.wants_left = False
    tallies.start_trip(vehicle)
    first = s.segments[direction, 0]
    vehicle.local_speed = local_speed(vehicle, first, s.restrictions[direction], rules)
    vehicle.speed = min(vehicle.desired_speed, way.entry_speeds[vehicle_type])
    return vehicle


@compiled
def _fit_behind(vehicle: Vehicle, leader: Vehicle, rules: Rules) -> None:
    """If it would be too close, slow it to the leader's speed, and then set it back."""
    seconds = time_gap(vehicle.gap_factor, min(vehicle.speed, leader.speed), rules)
    room = rear(leader) - vehicle.position - rules.standing_gap
    per_closing_squared = max(rules.closing_factor * seconds, rules.least_entry_closing)
    speed = speed_for_gap(room, seconds, per_closing_squared, leader.speed)
    if speed < vehicle.speed:
        if leader.speed < vehicle.speed:
            vehicle.state, vehicle.speed = DriverState.FOLLOWING, leader.speed
        furthest = rear(leader) - steady_gap(vehicle, vehicle.speed, rules)
        vehicle.position = min(vehicle.position, furthest)


@compiled
def admit(s: State, direction: int) -> None:
    """Let in the vehicles that are due. One that has no room waits, and so do all behind it."""
    rules, way, vehicles = s.rules[0], s.ways[direction], s.vehicles[direction]
    while way.entered < way.demand and way.on_road < len(vehicles) + SPARE:
        arrival, index = s.arrivals[direction, way.entered], way.on_road
        late = rules.now - arrival.time
        if late < 0.0 or _passer_nears_entry(s, direction):
            return
        vehicle = _make_vehicle(
            s, direction, index, int(arrival.type), int(arrival.driver), arrival.deviate
        )
        last = vehicles[index - 1 if index else NOBODY_AHEAD]
        vehicle.position = min(vehicle.speed * min(late, 1.0), last.position)
        _fit_behind(vehicle, vehicles[ahead_in(vehicles, index, Lane.THROUGH)], rules)
        if vehicle.position < 0.0:
            return
        way.on_road += 1
        way.entered += 1

        while vehicle.position >= s.segments[direction, vehicle.segment].end:
            vehicle.segment += 1
        segment = s.segments[direction, vehicle.segment]
        if segment.has_added_lane:
            choose_lane(s, direction, index)
            vehicle.straddling = vehicle.lane == Lane.ADDED and rear(vehicle) < segment.zone_start
        tallies.count_entry(s, direction, vehicle, late)


@compiled
def _passer_nears_entry(s: State, direction: int) -> bool:
    rules = s.rules[0]
    for index in range(s.ways[1 - direction].on_road):
        other = s.vehicles[1 - direction, index]
        if other.position < rules.length - rules.entry_clearance:
            break
        if is_pulled_out(other):
            return True
    return False


@compiled
def prime(s: State, direction: int) -> None:
    """Fill the road, each type at the density that its flow and its lone speed give."""
    rules, way, vehicles = s.rules[0], s.ways[direction], s.vehicles[direction]
    for vehicle_type in range(TYPES):
        way.owed[vehicle_type] = 0.5
    position, room_from = rules.length, FAR
    while position > 0.0 and way.on_road < len(vehicles) + SPARE:
        cell, due = int(position / LONE_SPEED_CELL_FT), 0
        for vehicle_type in range(TYPES):
            seconds = _PRIMING_STEP_FT / s.lone_speeds[direction, vehicle_type, cell]
            way.owed[vehicle_type] += way.flow * way.shares[vehicle_type] * seconds
            due = vehicle_type if way.owed[vehicle_type] > way.owed[due] else due
        if way.owed[due] >= 1.0 and position < room_from:
            way.owed[due] -= 1.0
            room_from = _place(s, direction, due, position, s.lone_speeds[direction, due, cell])
        position -= _PRIMING_STEP_FT


@compiled
def _place(s: State, direction: int, vehicle_type: int, position: float, speed: float) -> float:
    """Add a vehicle at the back, if it fits on the road. Returns the position of its rear."""
    rules, way, vehicles = s.rules[0], s.ways[direction], s.vehicles[direction]
    index = way.on_road
    driver = draw_driver(s.streams, Stream.DECISIONS, rules)
    deviate = draw_deviate(s.streams, Stream.DECISIONS, rules)
    vehicle = _make_vehicle(s, direction, index, vehicle_type, driver, deviate)
    vehicle.position, vehicle.speed = position, min(speed, vehicle.desired_speed)
    _fit_behind(vehicle, vehicles[index - 1 if index else NOBODY_AHEAD], rules)
    if vehicle.position >= 0.0:
        while vehicle.position >= s.segments[direction, vehicle.segment].end:
            vehicle.segment += 1
        tallies.skip_stations(vehicle, s.stations[direction])
        way.on_road += 1
        way.primed += 1
        vehicle.number = -way.primed
    return rear(vehicle)


@compiled
def drive_alone(s: State, direction: int, vehicle_type: int, sample: int) -> None:
    """Drive one vehicle along the empty road, as the reference for delays and for priming.

    Note when it reaches each station and, at the mean desired speed, how fast it goes.
    """
    rules, kind, stations = s.rules[0], s.kinds[vehicle_type], s.stations[direction]
    segments, restrictions = s.segments[direction], s.restrictions[direction]
    times, speeds = s.lone_times[direction, vehicle_type], s.lone_speeds[direction, vehicle_type]
    deviate = rules.lone_deviates[sample]
    vehicle = _make_vehicle(s, direction, SPARE, vehicle_type, 0, deviate)
    vehicle.speed = min(vehicle.speed, kind.level_speed)
    second = station = cell = 0
    while vehicle.position <= rules.length:
        while vehicle.position >= segments[vehicle.segment].end:
            vehicle.segment += 1
        segment = segments[vehicle.segment]
        vehicle.local_speed = local_speed(vehicle, segment, restrictions, rules)
        speed = free_speed(vehicle, kind, grade_at(segment, vehicle.position), rules)
        distance = (vehicle.speed + speed) / 2.0
        vehicle.position, vehicle.speed, second = vehicle.position + distance, speed, second + 1
        while stations[station].position <= vehicle.position:
            beyond = vehicle.position - stations[station].position
            times[sample, station] = second - beyond / distance
            station += 1
        while cell < len(speeds) and cell * LONE_SPEED_CELL_FT <= vehicle.position:
            speeds[cell] = speed if deviate == 0.0 else speeds[cell]
            cell += 1
