"""Gipps's car following, with the safety delay as a trait of each driver."""

import math

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.records import Table
from cardsim.twosim._engine.performance import grade_pull
from cardsim.twosim._engine.state import FAR, Manoeuvre, Rules, Vehicle


@compiled
def safe_speed(vehicle: Vehicle, gap: float, leader_speed: float, rules: Rules) -> float:
    """The highest next speed from which it could stop if its leader braked hard."""
    braking = vehicle.braking + grade_pull(vehicle, rules)
    lag = braking * rules.step * (0.5 + vehicle.safety_delay)
    room = 2.0 * gap - vehicle.speed * rules.step + leader_speed**2 / vehicle.expected_braking
    return math.sqrt(lag * lag + braking * max(room, 0.0)) - lag


@compiled
def steady_gap(vehicle: Vehicle, leader_speed: float, rules: Rules) -> float:
    """The gap at which its present speed is just safe, on the level."""
    reacting = vehicle.speed * rules.step * (1.0 + vehicle.safety_delay)
    stopping = vehicle.speed**2 / vehicle.braking - leader_speed**2 / vehicle.expected_braking
    return max(reacting + stopping / 2.0, 0.0)


@compiled
def room_ends(vehicles: Table[Vehicle], leader: int) -> float:
    """How far a follower may go. A passer's place is kept for it until it has finished."""
    if leader < 0:
        return FAR
    ahead = vehicles[leader]
    tail = ahead.position - ahead.extent
    if ahead.manoeuvre != Manoeuvre.IN_LANE:
        passed = vehicles[leader - 1]
        tail = min(tail, passed.position - passed.extent - ahead.extent)
    return tail


@compiled
def speed_behind(vehicle: Vehicle, vehicles: Table[Vehicle], leader: int, rules: Rules) -> float:
    if leader < 0:
        return FAR
    speed = vehicles[leader].speed
    if vehicles[leader].manoeuvre != Manoeuvre.IN_LANE:
        speed = min(speed, vehicles[leader - 1].speed)
    return safe_speed(vehicle, room_ends(vehicles, leader) - vehicle.position, speed, rules)
