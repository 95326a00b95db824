"""Passing, in direction 1, of one vehicle at a time."""

import math

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.records import Table
from cardsim._core.units import FPS_PER_MPH
from cardsim.twosim._engine import tallies
from cardsim.twosim._engine.car_following import safe_speed, speed_behind
from cardsim.twosim._engine.performance import passing_acceleration
from cardsim.twosim._engine.state import FAR, Manoeuvre, Rules, Stretch, Vehicle, Way

# In ft/s². A pass at less would never end, and its time would divide by nearly zero.
_LEAST_ACCELERATION = 0.01


@compiled
def _wants_to_pass(vehicle: Vehicle, leader: Vehicle, next_leader: Vehicle, rules: Rules) -> bool:
    return (
        leader.position - vehicle.position <= rules.following_headway * vehicle.speed
        and vehicle.desired_speed >= leader.desired_speed + rules.passing_advantage
        and leader.desired_speed < next_leader.desired_speed
        and next_leader.position - leader.position > rules.return_headway * leader.speed
    )


@compiled
def consider_passing(
    vehicles: Table[Vehicle],
    index: int,
    zones: Table[Stretch],
    opposing: Table[Vehicle],
    other: Way,
    rules: Rules,
) -> None:
    vehicle, leader = vehicles[index], vehicles[index - 1]
    while zones[vehicle.zone].end <= vehicle.position:
        vehicle.zone += 1
    zone = zones[vehicle.zone]
    if (
        vehicle.position < zone.start
        or vehicle.being_passed
        or leader.manoeuvre != Manoeuvre.IN_LANE
    ):
        return
    if not _wants_to_pass(vehicle, leader, vehicles[index - 2], rules):
        return
    vehicle.pass_acceleration = passing_acceleration(vehicle, leader.speed, rules)
    road, clearance, sight = _design_distances(vehicle, leader, rules)
    seconds = rules.step + _time_to_pass(vehicle, leader, rules)
    if seconds > rules.longest_pass or zone.end - vehicle.position < road:
        return
    coming = _next_oncoming(vehicle, opposing, other.on_road, rules)
    if _oncoming_at(opposing, coming, other, 0.0, rules) - vehicle.position < sight:
        return
    left = _oncoming_at(opposing, coming, other, seconds, rules) - _end_of_pass(
        vehicle, leader, seconds
    )
    if left >= clearance and _is_safe(vehicle, leader, seconds, opposing, coming, other, rules):
        vehicle.manoeuvre, vehicle.pass_began, leader.being_passed = (
            Manoeuvre.PASSING,
            rules.now,
            True,
        )


@compiled
def speed_in_pass(vehicles: Table[Vehicle], index: int, rules: Rules) -> float:
    """The first step of a pass goes on reacting and pulling out."""
    vehicle = vehicles[index]
    if vehicle.manoeuvre == Manoeuvre.GIVING_UP:
        wanted = max(vehicle.speed - rules.step * vehicle.braking, 0.0)
    elif vehicle.pass_began == rules.now:
        wanted = vehicle.speed
    else:
        gaining = vehicle.speed + rules.step * vehicle.pass_acceleration
        wanted = min(gaining, _passing_speed(vehicle, rules))
    return min(wanted, speed_behind(vehicle, vehicles, index - 2, rules))


@compiled
def make_way(vehicle: Vehicle, opposing: Table[Vehicle], other: Way, rules: Rules) -> None:
    """The oncoming driver brakes for one who is giving up a pass."""
    index = _next_oncoming(vehicle, opposing, other.on_road, rules)
    if index < other.on_road:
        coming = opposing[index]
        stops_at = vehicle.position + vehicle.speed**2 / (2.0 * vehicle.braking)
        gap = rules.length - coming.position - stops_at - rules.standing_gap
        coming.next_speed = min(coming.next_speed, safe_speed(coming, gap, 0.0, rules))


@compiled
def review_pass(
    vehicles: Table[Vehicle],
    index: int,
    way: Way,
    opposing: Table[Vehicle],
    other: Way,
    rules: Rules,
) -> None:
    """End a pass that is done. One that has turned unsafe is cut short or given up."""
    vehicle, passed = vehicles[index], vehicles[index - 1]
    lead = vehicle.position - passed.position
    coming = _next_oncoming(vehicle, opposing, other.on_road, rules)
    if vehicle.manoeuvre == Manoeuvre.PASSING and lead < vehicle.return_lead:
        seconds = _time_to_pass(vehicle, passed, rules)
        is_late = rules.now - vehicle.pass_began > rules.longest_pass
        if not is_late and _is_safe(vehicle, passed, seconds, opposing, coming, other, rules):
            return
        vehicle.manoeuvre = Manoeuvre.GIVING_UP
    if lead >= vehicle.extent:
        clearance = _oncoming_at(opposing, coming, other, 0.0, rules) - vehicle.position
        tallies.count_pass_completed(
            way, vehicle, clearance if coming < other.on_road else FAR, rules
        )
        vehicle.manoeuvre, passed.being_passed = Manoeuvre.IN_LANE, False
        vehicles[-1] = vehicles[index]
        vehicles[index] = vehicles[index - 1]
        vehicles[index - 1] = vehicles[-1]
    elif lead <= -passed.extent:
        vehicle.manoeuvre, passed.being_passed = Manoeuvre.IN_LANE, False
        tallies.count_pass_given_up(way, vehicle)


@compiled
def _passing_speed(passer: Vehicle, rules: Rules) -> float:
    return passer.desired_speed + rules.passing_excess


@compiled
def _time_to_pass(passer: Vehicle, passed: Vehicle, rules: Rules) -> float:
    """The time left, if the passer accelerates evenly and the other holds its speed."""
    to_gain = max(passed.position + passer.return_lead - passer.position, 0.0)
    closing, most = passer.speed - passed.speed, _passing_speed(passer, rules) - passed.speed
    rate = passer.pass_acceleration
    if most <= 0.0 or rate < _LEAST_ACCELERATION:
        return FAR
    closing = min(closing, most)
    gained = (most * most - closing * closing) / (2.0 * rate)
    if gained >= to_gain:
        return (math.sqrt(closing * closing + 2.0 * rate * to_gain) - closing) / rate
    return (most - closing) / rate + (to_gain - gained) / most


@compiled
def _end_of_pass(passer: Vehicle, passed: Vehicle, seconds: float) -> float:
    return passed.position + passed.speed * seconds + passer.return_lead


@compiled
def _design_distances(passer: Vehicle, passed: Vehicle, rules: Rules) -> tuple[float, float, float]:
    """The Green Book's road for a pass (d1 + d2), clearance (d3) and whole sight distance."""
    speed, band = passed.speed + passer.speed_difference, 0
    while band < len(rules.design_speeds) and speed >= rules.design_speeds[band] * FPS_PER_MPH:
        band += 1
    start, clearance = rules.design_start_times[band], rules.design_clearances[band]
    before = start * (passed.speed + rules.design_accelerations[band] * FPS_PER_MPH * start / 2.0)
    alongside = speed * rules.design_passing_times[band]
    road = before + alongside
    return road, clearance, road + clearance + rules.oncoming_share * alongside


@compiled
def _next_oncoming(vehicle: Vehicle, opposing: Table[Vehicle], on_road: int, rules: Rules) -> int:
    """The index of the first oncoming vehicle that is not wholly past, or else ``on_road``."""
    tail = rules.length - vehicle.position + vehicle.extent
    low, high = 0, on_road
    while low < high:
        middle = (low + high) // 2
        if opposing[middle].position - opposing[middle].extent >= tail:
            low = middle + 1
        else:
            high = middle
    return low


@compiled
def _oncoming_at(
    opposing: Table[Vehicle], index: int, way: Way, seconds: float, rules: Rules
) -> float:
    """The nearest that an oncoming vehicle can be after so long, in direction 1's positions."""
    if index < way.on_road:
        coming = opposing[index]
        fastest = max(coming.speed, coming.desired_speed)
        return rules.length - coming.position - fastest * seconds
    if way.arrived < way.demand:
        return rules.length - rules.entry - rules.top_speed * seconds
    return FAR


@compiled
def _is_safe(
    passer: Vehicle,
    passed: Vehicle,
    seconds: float,
    opposing: Table[Vehicle],
    index: int,
    way: Way,
    rules: Rules,
) -> bool:
    """Whether the passer is back in time, although a pass ends only at the end of a step."""
    furthest = _end_of_pass(passer, passed, seconds) + rules.step * _passing_speed(passer, rules)
    return _oncoming_at(opposing, index, way, seconds + rules.step, rules) > furthest
