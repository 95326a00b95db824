"""The orders that version 6 lets a deck give to a special vehicle."""

from cardsim._core.simulation.engine import compiled
from cardsim.texas._engine.state import FAR, Link, State, Vehicle


@compiled
def is_forced_on(s: State, vehicle: Vehicle) -> bool:
    return vehicle.has_orders and vehicle.orders.go_from <= s.now < vehicle.orders.go_until


@compiled
def ignores_signal(s: State, vehicle: Vehicle) -> bool:
    if not vehicle.has_orders:
        return False
    orders = vehicle.orders
    return is_forced_on(s, vehicle) or orders.run_red_from <= s.now < orders.run_red_until


@compiled
def ordered_stop(s: State, link: Link, vehicle: Vehicle) -> float:
    """How far ahead on this link the vehicle is to stop, or FAR."""
    orders = vehicle.orders
    if not vehicle.has_orders or s.now < orders.stop_from or link.place != orders.stop_place:
        return FAR
    return max(min(orders.stop_position, link.end) - vehicle.position, 0.0)


@compiled
def serve_stop(s: State, vehicle: Vehicle, distance: float) -> None:
    """The dwell runs while the vehicle stands at its place."""
    if vehicle.speed == 0 and distance <= s.rules.at_line:
        vehicle.orders.stop_for -= s.rules.step_s
        if vehicle.orders.stop_for <= 0:
            vehicle.orders.stop_from = FAR
