"""How a driver follows a moving leader (report, section 5.3.6)."""

import math

from cardsim._core.simulation.engine import compiled
from cardsim.texas._engine.acceleration import NEGLIGIBLE_FPS, freely, peak_deceleration
from cardsim.texas._engine.state import FAR, Rules, Vehicle
from cardsim.texas._study import Drivers


@compiled
def following(rules: Rules, vehicle: Vehicle, gap: float, leader_speed: float) -> float:
    """The states of Figure 5.10. ``gap`` is what this step would leave at a steady speed."""
    speed = vehicle.speed
    closing = max(speed + min(vehicle.acceleration, 0.0) * rules.step_s / 2 - leader_speed, 0.0)
    average = rules.following_time * leader_speed + rules.closing_weight * closing**2
    spacing = max(average, rules.least_following) / vehicle.driver_factor
    room = gap - rules.standstill_gap
    if rules.drivers == Drivers.OF_1977:
        wanted = _keeping_distance(rules, vehicle, room, spacing, leader_speed)
    else:
        wanted = _keeping_pace(rules, vehicle, room, spacing, leader_speed)
    if closing > NEGLIGIBLE_FPS and room < spacing:
        # Equation 5.23. It is stiff at short gaps, where it may do no more than match speeds.
        power = rules.speed_exponent * math.log(speed)
        power -= rules.spacing_exponent * math.log(max(gap, 1))
        rate = min(rules.sensitivity * math.exp(power), 1 / rules.step_s)
        easing = math.sqrt(2 * rules.jerk * closing)
        wanted = min(wanted, -min(rate * closing, easing, peak_deceleration(rules, vehicle)))
    return wanted


@compiled
def _keeping_distance(
    rules: Rules, vehicle: Vehicle, room: float, spacing: float, leader_speed: float
) -> float:
    """The driver of 1977 drops back when too near."""
    speed = vehicle.speed
    if room >= rules.free_share * spacing:
        target = FAR
    elif room > rules.far_share * spacing:
        share = (room - spacing) / ((rules.free_share - 1) * spacing)
        target = max(speed, leader_speed + (vehicle.desired - leader_speed) * share)
    else:
        target = max(speed, leader_speed)
    target = min(target, room * vehicle.driver_factor / (rules.near_share * rules.following_time))
    change = target - speed - vehicle.acceleration * rules.step_s / 2
    return max(-rules.gentle_braking, change / max(vehicle.reaction, rules.step_s))


@compiled
def _keeping_pace(
    rules: Rules, vehicle: Vehicle, room: float, spacing: float, leader_speed: float
) -> float:
    """Version 6's accelerates toward a lowered speed, and so lags behind a leader who starts."""
    target = leader_speed
    if room > max(rules.far_share * spacing, rules.nearest_following):
        share = (room - rules.least_following) / (
            rules.free_share * spacing - rules.least_following
        )
        if share >= 1:
            return FAR
        target += (vehicle.desired - leader_speed) * share
    if room < rules.creeping_room or target <= vehicle.speed:
        return 0.0
    wanted = freely(rules, vehicle, min(target, vehicle.desired))
    return min(wanted, (target - vehicle.speed) / (rules.build_up * vehicle.reaction))
