"""How one driver accelerates, brakes and follows (report, sections 5.3.4 to 5.3.9).

Each rule gives the acceleration that the driver wants at the end of the step. The least is
taken, and acceleration changes linearly within the step.
"""

import math

from cardsim._core.simulation.engine import compiled
from cardsim.texas._engine.state import FAR, Rules, Vehicle
from cardsim.texas._study import Drivers

# A linear stop from speed v, with a final deceleration of d, takes this many v * v / d.
_LINEAR_STOP = 4 / 3
# A smaller speed, or difference of speeds, is taken as none.
NEGLIGIBLE_FPS = 0.1
# Generous allowances, so that no stop that needs braking is overlooked.
_SPARE_FPS, _SPARE_S, _SPARE_FT = 15.0, 1.5, 30.0


@compiled
def set_desired_speed(rules: Rules, vehicle: Vehicle, speed: float) -> None:
    """Equation 5.4."""
    vehicle.desired = speed
    vehicle.eagerness = _eagerness(rules, vehicle, speed)


@compiled
def _eagerness(rules: Rules, vehicle: Vehicle, speed: float) -> float:
    uniform = rules.base_acceleration + rules.acceleration_per_speed * speed
    return rules.peak_per_uniform_acceleration * uniform * vehicle.driver_factor


@compiled
def uniform_deceleration(rules: Rules, vehicle: Vehicle) -> float:
    """The driver's choice, whatever the vehicle can do."""
    average = rules.base_deceleration + vehicle.speed / rules.speed_per_deceleration
    return average * vehicle.driver_factor


@compiled
def peak_deceleration(rules: Rules, vehicle: Vehicle) -> float:
    """Equation 5.17."""
    uniform = min(uniform_deceleration(rules, vehicle), vehicle.most_deceleration)
    return rules.peak_per_uniform_deceleration * uniform


@compiled
def stopping_distance(rules: Rules, vehicle: Vehicle) -> float:
    return _LINEAR_STOP * vehicle.speed**2 / peak_deceleration(rules, vehicle)


@compiled
def amber_stopping_distance(rules: Rules, vehicle: Vehicle) -> float:
    """With the harder braking that a driver accepts at an amber, and no reaction time."""
    average = rules.amber_deceleration + vehicle.speed / rules.speed_per_deceleration
    uniform = min(average * vehicle.driver_factor, vehicle.most_deceleration)
    return _LINEAR_STOP * vehicle.speed**2 / (rules.peak_per_uniform_deceleration * uniform)


@compiled
def critical_distance(rules: Rules, vehicle: Vehicle) -> float:
    """Equation 5.21: the driver decides to brake at this distance from a stop."""
    speed = vehicle.speed + max(vehicle.acceleration, 0.0) * rules.step_s / 2
    time = max(vehicle.reaction, rules.step_s) + rules.braking_margin
    return speed * time + _LINEAR_STOP * speed**2 / peak_deceleration(rules, vehicle)


@compiled
def farthest_stop_that_matters(rules: Rules, vehicle: Vehicle) -> float:
    """A cheap bound on the critical distance, at the end of any step."""
    time = 2 * vehicle.reaction + rules.braking_margin + _SPARE_S
    return (vehicle.speed + _SPARE_FPS) * time + 2 * stopping_distance(rules, vehicle) + _SPARE_FT


@compiled
def entry_speed(rules: Rules, vehicle: Vehicle, room: float, leader_speed: float) -> float:
    """Equations 5.31 and 5.38: the fastest from which the driver can slow to the leader's speed."""
    spare = max(0.0, room - rules.standstill_gap - rules.following_time * leader_speed)
    excess = math.sqrt(1 / _LINEAR_STOP * spare * peak_deceleration(rules, vehicle))
    return min(vehicle.desired, leader_speed + excess)


@compiled
def freely(rules: Rules, vehicle: Vehicle, desired: float) -> float:
    """Equations 5.6 and 5.13, with a limit on jerk."""
    speed, step = vehicle.speed, rules.step_s
    if speed >= desired:
        return max(-rules.gentle_braking, (desired - speed) / (2 * max(step, 1.0)))
    current = max(vehicle.acceleration, 0.0)
    possible = vehicle.most_acceleration * (1 - speed / (vehicle.top_speed + 1))
    eagerness = vehicle.eagerness
    if desired != vehicle.desired:
        eagerness = _eagerness(rules, vehicle, desired)
    wanted = min(eagerness, possible) * (1 - speed / (rules.overshoot * desired))
    arriving = max(0.0, (desired - speed) / step - current / 2)
    jerk = rules.starting_jerk * rules.jerk * vehicle.driver_factor
    if rules.build_up > 0:
        jerk = min(jerk, wanted / (rules.build_up * vehicle.reaction))
        shedding = rules.jerk * vehicle.driver_factor / 2
        arriving = min(arriving, math.sqrt(2 * shedding * (desired - speed)))
    return min(wanted, arriving, current + jerk * step)


@compiled
def stopping(rules: Rules, vehicle: Vehicle, distance: float) -> float:
    """Equations 5.18 and 5.22: the one constant jerk that ends in a stop at that distance."""
    speed, acceleration, step = vehicle.speed, vehicle.acceleration, rules.step_s
    if distance < rules.at_line and speed == 0:
        return 0.0
    beyond = distance - critical_distance(rules, vehicle)
    if rules.drivers == Drivers.OF_1977:
        if beyond > 0:
            return _moving_up(rules, vehicle, distance, step)
    elif beyond > speed * max(vehicle.reaction, rules.easing_time) or speed < rules.least_coasting:
        fastest = math.sqrt(max(distance, 0.0) * peak_deceleration(rules, vehicle) / _LINEAR_STOP)
        return freely(rules, vehicle, fastest) if fastest < vehicle.desired else FAR
    elif acceleration >= 0 and distance > _braking_distance(rules, vehicle) + speed * step / 2:
        # The driver has decided early, and coasts until the brakes are needed.
        return 0.0
    if distance <= 0:
        return -2 * speed / step
    root = 4 * speed**2 + 6 * acceleration * distance
    if root <= 0:
        return -(speed**2) / (2 * distance)
    time = 6 * distance / (2 * speed + math.sqrt(root))
    return acceleration - 2 * (speed + acceleration * time) / time**2 * step


@compiled
def _braking_distance(rules: Rules, vehicle: Vehicle) -> float:
    """The shortest linear stop that the driver's jerk and the vehicle's brakes allow."""
    speed, jerk = vehicle.speed, rules.jerk * vehicle.driver_factor
    peak = min(
        math.sqrt(2 * jerk * speed), rules.peak_per_uniform_deceleration * vehicle.most_deceleration
    )
    return _LINEAR_STOP * speed**2 / peak


@compiled
def _moving_up(rules: Rules, vehicle: Vehicle, distance: float, step: float) -> float:
    """The most acceleration after which the stop can still be a linear one."""
    speed, per_speed_squared = vehicle.speed, _LINEAR_STOP / peak_deceleration(rules, vehicle)
    spare = distance - speed * step / 2
    fastest = 2 * spare / (step + math.sqrt(step**2 + 4 * per_speed_squared * spare))
    return max(0.0, 2 * (fastest - speed) / step - max(vehicle.acceleration, 0.0))


@compiled
def turning_distance(rules: Rules, vehicle: Vehicle, turn_speed: float) -> float:
    """Equations 5.42 and 5.43: the driver starts to slow at this distance from a turn."""
    excess = max(vehicle.speed - turn_speed, 0.0)
    time = math.sqrt(2 * excess / (rules.turning_jerk * vehicle.driver_factor))
    return (vehicle.speed - excess / 3) * time


@compiled
def slowing(rules: Rules, vehicle: Vehicle, distance: float, turn_speed: float) -> float:
    """The acceleration that is down to the speed of a turn within that distance."""
    speed, step = vehicle.speed, rules.step_s
    if speed <= turn_speed:
        return freely(rules, vehicle, turn_speed)
    uniform = (speed**2 - turn_speed**2) / (2 * max(distance, 1.0))
    # Equation 5.49: no harder than can be let off by the time the speed is right.
    easing = math.sqrt(rules.jerk * vehicle.driver_factor * (speed - turn_speed))
    return -min(uniform, easing, (speed - turn_speed) / step, peak_deceleration(rules, vehicle))


@compiled
def travel(
    rules: Rules, vehicle: Vehicle, to_line: float, beyond: float, path_speed: float
) -> tuple[float, float]:
    """When an unhindered driver would be ``beyond`` the stop line, and how fast."""
    speed, time = vehicle.speed, 0.0
    if speed > path_speed and to_line > 0 and vehicle.acceleration > -rules.gentle_braking:
        braking = min(to_line, turning_distance(rules, vehicle, path_speed))
        time = (to_line - braking) / speed + 2 * braking / (speed + path_speed)
        return time + beyond / path_speed, path_speed
    distance = max(to_line + beyond, 0.0)
    if vehicle.acceleration < 0 < speed:
        # The brakes must first be let off.
        braking = -vehicle.acceleration
        time = min(braking / (rules.jerk * vehicle.driver_factor), 2 * speed / braking)
        slowest = min(speed - braking * time / 2, max(path_speed, 0.0))
        mean = (speed + 2 * slowest) / 3
        if mean * time >= distance:
            return distance / mean, slowest
        speed, distance = slowest, distance - mean * time
    if speed >= path_speed:
        return time + distance / speed, speed
    rate = rules.mean_acceleration_share * min(
        _eagerness(rules, vehicle, path_speed), vehicle.most_acceleration
    )
    # The acceleration has yet to build up.
    building = max(rate / rules.jerk, rules.build_up * vehicle.reaction)
    lacking = max(0.0, 1 - max(vehicle.acceleration, 0.0) / rate)
    time += building / 2 * lacking * (1 - speed / path_speed)
    run_up = (path_speed**2 - speed**2) / (2 * rate)
    if distance > run_up:
        return time + (path_speed - speed) / rate + (distance - run_up) / path_speed, path_speed
    final = math.sqrt(speed**2 + 2 * rate * distance)
    return time + (final - speed) / rate, final


@compiled
def advance(rules: Rules, vehicle: Vehicle, wanted: float, safe: float, limit: float) -> float:
    """Take a step, and give its distance.

    The vehicle stays able to stop within ``safe`` by braking hard, and never passes ``limit``.
    """
    step, speed = rules.step_s, vehicle.speed
    start = vehicle.acceleration
    if start < 0:
        wanted = min(wanted, start + rules.jerk * vehicle.driver_factor * step)
    new_speed = speed + (start + wanted) / 2 * step
    distance = max(0.0, (speed + (start / 3 + wanted / 6) * step) * step)
    if new_speed <= 0:
        distance = _distance_to_rest(speed, start, (wanted - start) / step)
        new_speed = wanted = 0.0
    if distance + new_speed**2 * rules.hard_stop > safe:
        new_speed, distance = _safe_step(rules, speed, new_speed, max(safe, 0.0), step)
        wanted = min(wanted, (new_speed - speed) / step)
    if distance > limit:
        distance = max(limit, 0.0)
        new_speed = min(new_speed, max(0.0, 2 * distance / step - speed))
        wanted = min(wanted, (new_speed - speed) / step)
    if new_speed < NEGLIGIBLE_FPS and wanted <= 0:
        new_speed = wanted = 0.0
    vehicle.speed, vehicle.acceleration = new_speed, wanted
    vehicle.position += distance
    return distance


@compiled
def _distance_to_rest(speed: float, acceleration: float, jerk: float) -> float:
    divisor = math.sqrt(max(acceleration**2 - 2 * jerk * speed, 0.0)) - acceleration
    time = 2 * speed / divisor if divisor > 0 else 0.0
    return (speed + (acceleration / 2 + jerk * time / 6) * time) * time


@compiled
def _safe_step(
    rules: Rules, speed: float, wanted: float, safe: float, step: float
) -> tuple[float, float]:
    if safe <= speed * step / 2:
        return 0.0, safe
    half = rules.hard_braking * step / 2
    fastest = math.sqrt(half**2 + 2 * rules.hard_braking * (safe - speed * step / 2)) - half
    new_speed = min(fastest, wanted)
    return new_speed, (speed + new_speed) / 2 * step
