"""The time step. Every driver chooses a speed from the same picture, and then all move."""

from cardsim._core.simulation.engine import compiled, entry
from cardsim._core.simulation.records import Table
from cardsim.twosim._engine import tallies
from cardsim.twosim._engine.arrivals import admit
from cardsim.twosim._engine.car_following import room_ends, speed_behind
from cardsim.twosim._engine.driveway import let_in, let_out
from cardsim.twosim._engine.passing import consider_passing, make_way, review_pass, speed_in_pass
from cardsim.twosim._engine.performance import approach_speed, free_speed, locate, speed_for_curves
from cardsim.twosim._engine.state import (
    FAR,
    Manoeuvre,
    Rules,
    Source,
    State,
    Station,
    Stretch,
    Vehicle,
    Way,
)


@entry
def advance(s: State, steps: int) -> int:
    rules, driveway = s.rules[0], s.driveway[0]
    for _ in range(steps):
        rules.measuring = rules.steps_taken >= rules.warm_up_steps
        for way in range(2):
            vehicles, on_road = s.vehicles[way], s.ways[way].on_road
            _choose_speeds(
                vehicles, on_road, s.slopes[way], s.curves[way], driveway.position, rules
            )
        _heed_failed_passes(s)
        rules.steps_taken += 1
        rules.now = rules.steps_taken * rules.step
        for way in range(2):
            _move(s.vehicles[way], s.stations[way], s.ways[way], driveway.position, rules)
            admit(s.vehicles[way], s.arrivals[way], s.ways[way], rules)
        if driveway.position < FAR:
            vehicles, queue = s.vehicles[Source.PRIMARY], s.arrivals[Source.DRIVEWAY]
            primary = s.ways[Source.PRIMARY]
            let_out(vehicles, primary, driveway, rules)
            let_in(vehicles, queue, s.stations[Source.PRIMARY], primary, driveway, rules)
        if len(s.zones) > 1 and (rules.measuring or rules.pass_in_warm_up):
            _pass(s)
    return steps


@compiled
def _heed_failed_passes(s: State) -> None:
    vehicles = s.vehicles[Source.PRIMARY]
    for index in range(s.ways[Source.PRIMARY].on_road if len(s.zones) > 1 else 0):
        if vehicles[index].manoeuvre == Manoeuvre.GIVING_UP:
            make_way(
                vehicles[index], s.vehicles[Source.OPPOSING], s.ways[Source.OPPOSING], s.rules[0]
            )


@compiled
def _pass(s: State) -> None:
    vehicles, opposing = s.vehicles[Source.PRIMARY], s.vehicles[Source.OPPOSING]
    way, other, rules = s.ways[Source.PRIMARY], s.ways[Source.OPPOSING], s.rules[0]
    for index in range(1, way.on_road):
        if vehicles[index].manoeuvre != Manoeuvre.IN_LANE:
            review_pass(vehicles, index, way, opposing, other, rules)
        elif index > 1:
            consider_passing(vehicles, index, s.zones, opposing, other, rules)
            if vehicles[index].manoeuvre != Manoeuvre.IN_LANE:
                tallies.count_pass_begun(way, vehicles[index], rules)


@compiled
def _choose_speeds(
    vehicles: Table[Vehicle],
    on_road: int,
    slopes: Table[Stretch],
    curves: Table[Stretch],
    exit_at: float,
    rules: Rules,
) -> None:
    for index in range(on_road):
        vehicle = vehicles[index]
        locate(vehicle, slopes, curves, rules)
        if vehicle.manoeuvre == Manoeuvre.IN_LANE:
            speed = min(
                free_speed(vehicle, rules), speed_behind(vehicle, vehicles, index - 1, rules)
            )
        else:
            speed = speed_in_pass(vehicles, index, rules)
        if vehicle.being_passed and vehicles[index + 1].manoeuvre == Manoeuvre.PASSING:
            speed = min(speed, vehicle.speed)
        if vehicle.exits:
            distance = max(exit_at - vehicle.position, 0.0)
            speed = min(speed, approach_speed(vehicle, distance, vehicle.turn_speed, rules))
        vehicle.next_speed = max(min(speed, speed_for_curves(vehicle, curves, rules)), 0.0)


@compiled
def _move(
    vehicles: Table[Vehicle], stations: Table[Station], way: Way, exit_at: float, rules: Rules
) -> None:
    for index in range(way.on_road):
        vehicle = vehicles[index]
        start, speed = vehicle.position, vehicle.next_speed
        position = start + rules.step * (vehicle.speed + speed) / 2.0
        leader = index - 1 if vehicle.manoeuvre == Manoeuvre.IN_LANE else index - 2
        limit = room_ends(vehicles, leader)
        # Gipps's rule is safe only if no leader brakes harder than its follower expects.
        if position > limit:
            tallies.count_last_resort(way, position, limit, rules)
            position = max(limit, start)
            speed = min(speed, (position - start) / rules.step)
        vehicle.acceleration = (speed - vehicle.speed) / rules.step
        vehicle.position, vehicle.speed = position, speed
        tallies.count_move(vehicle, start, stations, way, exit_at, rules)
