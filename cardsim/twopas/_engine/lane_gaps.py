"""Gaps in the other of two lanes: whether one will do, and how a driver reaches one."""

from cardsim._core.simulation.engine import compiled
from cardsim.twopas._engine.car_following import (
    ahead_in,
    behind_in,
    fits_behind,
    rear,
)
from cardsim.twopas._engine.state import (
    NEAR_ZERO,
    Lane,
    Rules,
    State,
    Vehicle,
)


@compiled
def lane_beside(vehicle: Vehicle) -> Lane:
    return Lane.THROUGH if vehicle.lane == Lane.ADDED else Lane.ADDED


@compiled
def has_gap(
    vehicle: Vehicle,
    leader: Vehicle,
    follower: Vehicle,
    seconds: float,
    braking: float,
    rules: Rules,
) -> bool:
    return fits_behind(vehicle, leader, seconds, braking, rules) and fits_behind(
        follower, vehicle, seconds, braking, rules
    )


@compiled
def has_easy_gap(vehicle: Vehicle, leader: Vehicle, follower: Vehicle, rules: Rules) -> bool:
    seconds, braking = rules.lane_change_gap, rules.lane_change_braking
    return has_gap(vehicle, leader, follower, seconds, braking, rules)


@compiled
def share_blocked(
    vehicle: Vehicle, leader: Vehicle, follower: Vehicle, seconds: float, rules: Rules
) -> float:
    """Of the next so many seconds, the share in which a neighbour will be about abreast."""
    blocked = _time_abreast(vehicle, leader, seconds, rules)
    return min((blocked + _time_abreast(vehicle, follower, seconds, rules)) / seconds, 1.0)


@compiled
def _time_abreast(vehicle: Vehicle, other: Vehicle, seconds: float, rules: Rules) -> float:
    closing = vehicle.speed - other.speed
    if abs(closing) < NEAR_ZERO:
        return 0.0
    meeting = (other.position - vehicle.position) / closing
    ends = min(meeting + rules.blocking_time, seconds)
    return max(ends - max(meeting - rules.blocking_time, 0.0), 0.0)


@compiled
def pursue_gap(s: State, direction: int, index: int, seconds: float) -> None:
    """Ease off to reach a gap further back in the other lane, unless the way will soon clear."""
    rules, vehicles, on_road = s.rules[0], s.vehicles[direction], s.ways[direction].on_road
    vehicle, gap = vehicles[index], rules.lane_change_gap
    lane = lane_beside(vehicle)
    place = ahead_in(vehicles, index, lane)
    behind = behind_in(vehicles, on_road, index, lane)
    if fits_behind(vehicle, vehicles[place], gap, rules.lane_change_braking, rules):
        place, behind = behind, behind_in(vehicles, on_road, behind, lane)
    other = vehicles[place]
    wanted = rules.least_gap + gap * other.speed
    if (vehicle.speed - other.speed) * seconds > other.position + wanted - rear(vehicle):
        return
    for _ in range(int(rules.gaps_examined) - 1):
        if rear(other) - vehicles[behind].position >= vehicle.length + 2.0 * wanted:
            break
        other, behind = vehicles[behind], behind_in(vehicles, on_road, behind, lane)
    share = rules.merging_deficit if vehicle.merging else rules.pursuit_deficit
    to_lose = max(vehicle.position + wanted - rear(other), 0.0)
    deficit = min(to_lose / seconds + rules.speed_tolerance, share * other.speed)
    eased = max(other.speed - deficit, vehicle.speed - rules.overtaking_braking)
    vehicle.speed_cap = min(vehicle.speed_cap, max(eased, min(vehicle.speed, rules.rolling_speed)))
