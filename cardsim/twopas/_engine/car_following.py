"""Car following: finding a vehicle's neighbours, and the speeds and gaps that they allow it.

A leader has already moved when its follower picks a speed.
"""

import math

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.records import Table
from cardsim.twopas._engine.state import (
    FASTEST_TIME_GAP_FPS,
    NOBODY_AHEAD,
    NOBODY_BEHIND,
    Lane,
    Rules,
    Vehicle,
    is_pulled_out,
)

NEARBY_FT = 1500.0  # the search for a neighbour ends here
NEVER_CLOSER = 1.0  # ft, so that rounding cannot make two vehicles overlap


@compiled
def _occupies(vehicle: Vehicle, lane: Lane) -> bool:
    """A vehicle is in two lanes as it returns from a pass, or drives into an added lane."""
    if lane == Lane.OPPOSING:
        return is_pulled_out(vehicle)
    return vehicle.lane == lane or (lane == Lane.THROUGH and vehicle.straddling)


@compiled
def ahead_in(vehicles: Table[Vehicle], index: int, lane: Lane) -> int:
    """The index of the nearest vehicle ahead in a lane."""
    if index >= 0:
        for other in range(index - 1, -1, -1):
            if _occupies(vehicles[other], lane):
                return other
            if vehicles[other].position - vehicles[index].position > NEARBY_FT:
                break
    return NOBODY_AHEAD


@compiled
def behind_in(vehicles: Table[Vehicle], on_road: int, index: int, lane: Lane) -> int:
    for other in range(index + 1, on_road):
        if _occupies(vehicles[other], lane):
            return other
        if vehicles[index].position - vehicles[other].position > NEARBY_FT:
            break
    return NOBODY_BEHIND


@compiled
def rear(vehicle: Vehicle) -> float:
    return vehicle.position - vehicle.length


@compiled
def time_gap(gap_factor: float, speed: float, rules: Rules) -> float:
    """The seconds that a driver keeps behind a leader in steady following."""
    if speed <= rules.creeping_speed:
        return rules.creeping_gap
    return gap_factor * rules.time_gaps[int(min(speed, FASTEST_TIME_GAP_FPS))]


@compiled
def steady_gap(vehicle: Vehicle, speed: float, rules: Rules) -> float:
    return rules.standing_gap + speed * time_gap(vehicle.gap_factor, speed, rules)


@compiled
def speed_for_gap(
    room: float, per_speed: float, per_closing_squared: float, leader_speed: float
) -> float:
    """The speed v at which the gap that a driver needs equals ``room``.

    That gap is ``per_speed * v + per_closing_squared * max(v - leader_speed, 0) ** 2``.
    """
    spare = room - per_speed * leader_speed
    if spare <= 0.0:
        return room / per_speed
    root = math.sqrt(per_speed * per_speed + 4.0 * per_closing_squared * spare)
    return leader_speed + 2.0 * spare / (per_speed + root)


@compiled
def _comfortable_speed(
    vehicle: Vehicle, leader_rear: float, leader_speed: float, rules: Rules
) -> float:
    """The speed that gives the Pitt model's gap a second from now.

    Not in the reports: the original's seven cases of approach are lost. Here the gap is solved
    for the new speed, which needs no damping, and a driver who is too close only drops back.
    """
    seconds = time_gap(vehicle.gap_factor, min(vehicle.speed, leader_speed), rules)
    room = leader_rear - vehicle.position - vehicle.speed / 2.0 - rules.standing_gap
    speed = speed_for_gap(room, seconds + 0.5, rules.closing_factor * seconds, leader_speed)
    closing = max(vehicle.speed - leader_speed, 0.0)
    if speed > leader_speed:
        # Drivers who keep short gaps would otherwise close in until they had to brake hard.
        spare = room + vehicle.speed / 2.0 - (seconds + 1.0) * leader_speed
        gentle = leader_speed + stopping_speed(closing, spare, rules.overtaking_braking, 0.0)
        speed = min(speed, max(gentle, vehicle.speed - rules.overtaking_braking))
    # Each driver in a tight platoon adds to the slowing, so slow traffic bears short gaps longer.
    share = min(max(leader_speed / vehicle.local_speed, rules.least_dropping_back), 1.0) ** 2
    # A gap that is merely short, as after a change of lane, is no cause for hard braking.
    gap = max(room + vehicle.speed / 2.0 - leader_speed, NEVER_CLOSER)
    braking = rules.overtaking_braking + closing * closing / (2.0 * gap)
    return max(speed, leader_speed - share * rules.dropping_back, vehicle.speed - braking, 0.0)


@compiled
def stopping_speed(speed: float, distance: float, braking: float, delay: float) -> float:
    """The most speed a second from now that still allows a stop within ``distance``."""
    room = distance - speed / 2.0
    return speed_for_gap(room, delay + 0.5, 0.5 / braking, 0.0) if room > 0.0 else 0.0


@compiled
def safe_speed(
    vehicle: Vehicle, wanted: float, leader_rear: float, leader_speed: float, rules: Rules
) -> float:
    """``wanted``, or less if that leaves no room to stop behind a leader who brakes hard."""
    braking, delay = rules.emergency_braking, rules.response_delay
    to_stop = leader_rear - rules.least_gap - vehicle.position + leader_speed**2 / (2.0 * braking)
    needed = (vehicle.speed + wanted) / 2.0 + wanted * (delay + wanted / (2.0 * braking))
    return stopping_speed(vehicle.speed, to_stop, braking, delay) if needed > to_stop else wanted


@compiled
def speed_behind(
    vehicle: Vehicle, wanted: float, leader_rear: float, leader_speed: float, rules: Rules
) -> float:
    """``wanted``, or less if comfort or safety requires it."""
    speed = min(wanted, _comfortable_speed(vehicle, leader_rear, leader_speed, rules))
    speed = safe_speed(vehicle, speed, leader_rear, leader_speed, rules)
    if speed >= wanted:
        return wanted
    speed = min(speed, vehicle.speed + max(vehicle.acceleration, 0.0) + rules.jerk)
    return min(wanted, max(speed, vehicle.speed - rules.emergency_braking))


@compiled
def fits_behind(
    follower: Vehicle, leader: Vehicle, seconds: float, braking: float, rules: Rules
) -> bool:
    """Whether a gap leaves the follower so many seconds, and no harder braking than this."""
    speed, closing = follower.speed, follower.speed - leader.speed
    needed = min(NEVER_CLOSER + speed, rules.least_gap)
    # A shorter gap will do behind a leader who is drawing away.
    share = min(max(1.0 + closing / rules.drawing_away, rules.least_gap_share), 1.0)
    needed += seconds * speed * share
    if closing > 0.0:
        needed += closing + closing * closing / (2.0 * braking)
        slowed = max(speed - braking, 0.0)
        to_stop = (slowed**2 - leader.speed**2) / (2.0 * rules.emergency_braking)
        needed = max(needed, rules.least_gap + closing + rules.response_delay * slowed + to_stop)
    return rear(leader) - follower.position >= needed


@compiled
def give_way(follower: Vehicle, vehicle: Vehicle, braking: float, rules: Rules) -> None:
    """Have a follower keep behind a vehicle in another lane, if it is still behind it."""
    if rear(vehicle) - follower.position >= NEVER_CLOSER:
        ahead = rear(vehicle) + vehicle.speed
        speed = speed_behind(follower, follower.speed_cap, ahead, vehicle.speed, rules)
        follower.speed_cap = min(follower.speed_cap, max(speed, follower.speed - braking))


@compiled
def ease_off_beside(follower: Vehicle, vehicle: Vehicle, rules: Rules) -> None:
    """Slow a follower who is alongside the vehicle at much the same speed, to let it in."""
    eased = max(follower.speed - rules.giving_way, 0.0)
    is_beside = follower.position > rear(vehicle) - rules.passing_clearance
    is_stuck = abs(vehicle.speed - follower.speed) < rules.giving_way
    if is_beside and is_stuck and vehicle.speed > rules.rolling_speed:
        follower.speed_cap = min(follower.speed_cap, eased)


@compiled
def fall_behind(vehicle: Vehicle, leader: Vehicle, braking: float, rules: Rules) -> None:
    """Slow so as to come in behind a vehicle in another lane."""
    room = rear(leader) - rules.passing_clearance - vehicle.position
    if room > 0.0:
        # What is gained in this very second is not left for braking.
        closing = stopping_speed(vehicle.speed - leader.speed, room, rules.giving_way, 0.0)
    else:
        closing = -rules.abort_speed_deficit
    speed = max(leader.speed + closing, vehicle.speed - braking, 0.0)
    vehicle.speed_cap = min(vehicle.speed_cap, speed)
