"""What a vehicle can do with nobody in its way: on the level, on grades and on curves."""

import math

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.records import Table
from cardsim._core.units import FPS_PER_MPH, GRAVITY_FPS2, KMH_PER_FPS, METRES_PER_FOOT
from cardsim.twosim._engine.state import FAR, Rules, Stretch, Vehicle

_FOOT_POUNDS_PER_HP_S = 550.0
# Gravity as equations 7-4 and 7-9 round it: in (km/h)² per metre, and in mph² per foot.
_GRAVITY_METRIC, _GRAVITY_CUSTOMARY = 127.0, 15.0

# Further than anybody needs to slow down.
_CURVES_HEEDED_FT = 5280.0


@compiled
def _mass_ratio(speed: float, rules: Rules) -> float:
    """Mass over effective mass: below 1, as the wheels and the drive line must be spun up too."""
    return rules.mass_ratio[0] - rules.mass_ratio[1] / max(speed, rules.mass_ratio[2])


@compiled
def grade_pull(vehicle: Vehicle, rules: Rules) -> float:
    """The acceleration that an upgrade takes away, and adds to the brakes."""
    if vehicle.grade == 0.0:
        return 0.0
    return _mass_ratio(vehicle.speed, rules) * GRAVITY_FPS2 * vehicle.grade


@compiled
def truck_acceleration(truck: Vehicle, speed: float, rules: Rules) -> float:
    """Lan and Menendez's balance of power and resistance."""
    speed = max(speed, rules.mass_ratio[2])
    thrust = _FOOT_POUNDS_PER_HP_S * rules.engine_efficiency * truck.power / speed
    net = (thrust - rules.air_drag * speed * speed) / truck.weight
    net -= rules.rolling_resistance + rules.rolling_per_speed * speed + truck.grade
    return _mass_ratio(speed, rules) * GRAVITY_FPS2 * net


@compiled
def free_speed(vehicle: Vehicle, rules: Rules) -> float:
    """The speed after a step towards the desired speed: for a car, Gipps's first limit."""
    speed, desired = vehicle.speed, vehicle.desired_speed
    if vehicle.is_truck:
        able = speed + rules.step * truck_acceleration(vehicle, speed, rules)
        return min(able, max(desired, speed - rules.step * vehicle.slowing))
    share = speed / desired
    most = vehicle.most_acceleration - grade_pull(vehicle, rules)
    change = rules.acceleration_scale * most * rules.step * (1.0 - share)
    change *= math.sqrt(rules.starting_share + share)
    if share > 1.0:
        return max(speed + change, speed - rules.step * vehicle.braking, desired)
    return min(speed + change, desired)


@compiled
def passing_acceleration(vehicle: Vehicle, passed_speed: float, rules: Rules) -> float:
    """The mean acceleration in a pass. A car's is by Lieberman's formula."""
    speed = passed_speed + vehicle.speed_difference / 2.0
    if vehicle.is_truck:
        return truck_acceleration(vehicle, speed, rules)
    level = vehicle.most_acceleration * (1.0 - speed / rules.top_speed)
    return level - grade_pull(vehicle, rules)


@compiled
def approach_speed(vehicle: Vehicle, distance: float, target: float, rules: Rules) -> float:
    """The highest next speed from which it can slow gently to ``target`` within ``distance``."""
    half = vehicle.slowing * rules.step / 2.0
    room = half * half + target * target + 2.0 * (vehicle.slowing * distance - half * vehicle.speed)
    return max(math.sqrt(max(room, 0.0)) - half, target)


@compiled
def locate(vehicle: Vehicle, slopes: Table[Stretch], curves: Table[Stretch], rules: Rules) -> None:
    """Find the grade that the vehicle is on, and its next curve."""
    while slopes[vehicle.slope].end <= vehicle.position:
        vehicle.slope += 1
    slope = slopes[vehicle.slope]
    vehicle.grade = slope.grade if slope.start <= vehicle.position else 0.0
    while _release(curves[vehicle.curve], rules) <= vehicle.position:
        vehicle.curve += 1
        vehicle.slowing_for_curve = False


@compiled
def _release(curve: Stretch, rules: Rules) -> float:
    """The point in a curve from which a driver may gain speed again."""
    return curve.start + rules.curve_held * (curve.end - curve.start)


@compiled
def _root(linear: float, constant: float, radius_m: float) -> float:
    """The speed in km/h at which v²/127R + ``linear`` v = ``constant``."""
    scale = _GRAVITY_METRIC * radius_m
    return scale / 2.0 * (math.sqrt(linear**2 + 4.0 * constant / scale) - linear)


@compiled
def curve_speed(vehicle: Vehicle, curve: Stretch, rules: Rules) -> float:
    """For a truck the design speed; for a car Bonneson's, which rises with the approach speed.

    A car that comes up slowly may gain speed, as far as the speed that needs no slowing.
    """
    if vehicle.is_truck:
        grip = curve.superelevation + rules.truck_friction
        return math.sqrt(_GRAVITY_CUSTOMARY * curve.radius * grip) * FPS_PER_MPH
    radius, grip = curve.radius * METRES_PER_FOOT, curve.superelevation + rules.friction_at_rest
    approach = max(vehicle.speed * KMH_PER_FPS, _root(rules.friction_per_speed, grip, radius))
    grip += (rules.friction_per_slowing - rules.friction_per_speed) * approach
    return _root(rules.friction_per_slowing, grip, radius) / KMH_PER_FPS


@compiled
def speed_for_curves(vehicle: Vehicle, curves: Table[Stretch], rules: Rules) -> float:
    """A driver settles on a speed for the next curve on beginning to slow for it."""
    limit = FAR
    for index in range(vehicle.curve, len(curves)):
        distance = curves[index].start - vehicle.position
        if distance > _CURVES_HEEDED_FT:
            break
        is_next = index == vehicle.curve
        is_settled = is_next and vehicle.slowing_for_curve
        target = vehicle.curve_speed if is_settled else curve_speed(vehicle, curves[index], rules)
        allowed = approach_speed(vehicle, max(distance, 0.0), target, rules)
        if is_next and (allowed < vehicle.speed or distance <= 0.0):
            vehicle.curve_speed, vehicle.slowing_for_curve = target, True
        limit = min(limit, allowed)
    return limit
