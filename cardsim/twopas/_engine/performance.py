"""What a vehicle can do, and the speed that its driver picks when nobody is in the way."""

import math

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.records import Table
from cardsim._core.units import GRAVITY_FPS2
from cardsim.twopas._behaviour import WIDEST_DEVIATE
from cardsim.twopas._engine.state import Kind, Restriction, Rules, Segment, Vehicle

# The bracket and the steps of a bisection, which leave an error under 1e-9 ft/s.
_BEYOND_ANY_SPEED_FPS, _HALVINGS = 1000.0, 40


@compiled
def full_power(kind: Kind, speed: float, grade: float, rules: Rules) -> float:
    """The acceleration at full power."""
    if kind.is_truck:
        return _truck_acceleration(kind, speed, grade, rules)
    return kind.acceleration * (1.0 - speed / kind.top_speed) - GRAVITY_FPS2 * grade


@compiled
def _truck_acceleration(kind: Kind, speed: float, grade: float, rules: Rules) -> float:
    """The mean over pulling in gear and coasting between gears, from NCHRP Report 185."""
    geared = max(speed, rules.slowest_in_gear)
    resistance = (
        kind.air_drag * geared * geared + kind.drivetrain_drag / geared + GRAVITY_FPS2 * grade
    )
    coasting = rules.coasting + rules.coasting_per_speed * geared - resistance
    pulling = (coasting + kind.power / geared) / (1.0 + kind.rotating_mass / (geared * geared))
    in_gear = rules.gear_range * speed if speed >= rules.slowest_in_gear else rules.slowest_in_gear
    shifting = math.copysign(rules.shift_time, pulling) * (pulling - coasting)
    # When slowing in a low gear, the formula's divisor can reach zero.
    return in_gear * pulling / max(in_gear + shifting, 0.5 * in_gear)


@compiled
def sustained_speed(kind: Kind, speed: float, grade: float, rules: Rules) -> float:
    """The most speed a second from now. Cars and RVs use full power only to regain speed."""
    reached = speed + full_power(kind, speed, grade, rules)
    if not kind.is_truck:
        pull = rules.acceleration_restraint * kind.acceleration
        top_speed = rules.speed_restraint * kind.top_speed
        steady = top_speed * (1.0 - GRAVITY_FPS2 * grade / pull)
        reached = min(reached, max(steady, speed + pull * (steady - speed) / top_speed))
    return max(reached, rules.slowest_climb)


@compiled
def steady_speed(kind: Kind, grade: float, rules: Rules) -> float:
    """The speed that can be held on an endless grade."""
    low, high = 0.0, _BEYOND_ANY_SPEED_FPS
    for _ in range(_HALVINGS):
        middle = (low + high) / 2.0
        if sustained_speed(kind, middle, grade, rules) >= middle:
            low = middle
        else:
            high = middle
    return low


@compiled
def grade_at(segment: Segment, position: float) -> float:
    return segment.grade + segment.grade_rate * (position - segment.start)


@compiled
def sight_at(segment: Segment, position: float, rules: Rules) -> float:
    sight = segment.sight + segment.sight_rate * (position - segment.start)
    return max(sight, rules.least_sight)


@compiled
def local_speed(
    vehicle: Vehicle, segment: Segment, restrictions: Table[Restriction], rules: Rules
) -> float:
    """The desired speed, lowered in and on the approach to curves, crawls and speed zones."""
    speed = vehicle.desired_speed
    soon = vehicle.position + vehicle.speed
    reach = soon + speed * speed / (2.0 * rules.approach_braking)
    if reach < segment.restricted_from:
        return speed
    for family in range(len(segment.restriction)):
        index = segment.restriction[family]
        while restrictions[index].start < reach:
            zone = restrictions[index]
            index += 1
            if vehicle.type < zone.types:
                within = _speed_within(vehicle, zone, rules)
                to_go = max(zone.start - soon, 0.0)
                speed = min(speed, math.sqrt(within**2 + 2.0 * rules.approach_braking * to_go))
    return speed


@compiled
def _speed_within(vehicle: Vehicle, zone: Restriction, rules: Rules) -> float:
    """A driver has the same rank among the speeds in a restriction as among those on a tangent."""
    lowest, highest = zone.lowest, zone.highest
    if zone.is_curve:
        usual = vehicle.desired_speed - vehicle.deviate * vehicle.deviation
        lowest = min(lowest, usual - WIDEST_DEVIATE * vehicle.deviation)
        highest = min(highest, usual + WIDEST_DEVIATE * vehicle.deviation)
    mean = (lowest + highest) / 2.0
    speed = mean + (highest - mean) * vehicle.deviate / WIDEST_DEVIATE
    speed += zone.per_bias * vehicle.bias
    return max(speed, rules.slowest_zone_share * mean, rules.slowest_climb)


@compiled
def free_speed(vehicle: Vehicle, kind: Kind, grade: float, rules: Rules) -> float:
    """The speed a second from now, if nobody is in the way."""
    deficit = vehicle.local_speed - vehicle.speed
    if deficit >= 0.0:
        eagerness = rules.acceleration_per_deficit * (vehicle.desired_speed - vehicle.speed)
        change = min(deficit, rules.least_acceleration + eagerness)
    elif vehicle.local_speed < vehicle.desired_speed:
        change = max(deficit, -rules.approach_braking - rules.approach_reserve)
    else:
        change = max(deficit, -rules.least_acceleration)
    return min(vehicle.speed + change, sustained_speed(kind, vehicle.speed, grade, rules))


@compiled
def passing_step(kind: Kind, speed: float, top_speed: float, grade: float, rules: Rules) -> float:
    """The speed a second from now, of a driver who is making for ``top_speed`` in a pass."""
    gain = min(full_power(kind, speed, grade, rules), rules.passing_acceleration)
    wanted = max(min(top_speed, rules.greatest_speed), speed - rules.approach_braking)
    return max(min(speed + gain, wanted), 0.0)
