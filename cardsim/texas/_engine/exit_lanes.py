"""Version 6's drivers hold back while their exit lane could not store all who are bound for it.

They count those who are moving too, so a few trucks on a short exit lane slow a whole queue.
"""

from cardsim._core.simulation.engine import compiled
from cardsim.texas._engine.state import NONE, Link, Rules, State, Vehicle


@compiled
def with_another(rules: Rules, vehicle: Vehicle, taken: float, moving: bool) -> tuple[float, bool]:
    """The room that is taken, and whether all are moving, with one more vehicle."""
    moving = moving and vehicle.speed > rules.moving_share * vehicle.desired
    return taken + vehicle.length + rules.room_per_vehicle, moving


@compiled
def fits(rules: Rules, lane: Link, vehicle: Vehicle, taken: float, are_moving: bool) -> bool:
    room = lane.end - lane.begin + rules.overhang
    if are_moving and taken > 0:
        room += rules.moving_overhang * vehicle.driver_factor
    return taken + vehicle.length <= room


@compiled
def mind_exit_lanes(s: State) -> None:
    for index in range(s.first_path):
        lane = s.links[index]
        lane.taken, lane.are_moving = 0.0, True
        _count(s, lane, lane)
    for index in range(s.first_path, s.first_inbound):
        path = s.links[index]
        path.taken, path.are_moving = 0.0, True
        if path.first != NONE:
            _count(s, path, s.links[path.exit])
    for index in range(s.first_inbound, s.link_count):
        if s.links[index].first != NONE:
            _hold_back(s, s.links[index])


@compiled
def _count(s: State, link: Link, lane: Link) -> None:
    """Not one who stands in the junction, who may be waiting for the very driver who asks."""
    me = link.first
    while me != NONE:
        vehicle = s.vehicles[me]
        if vehicle.speed > 0:
            lane.taken, lane.are_moving = with_another(
                s.rules, vehicle, lane.taken, lane.are_moving
            )
        me = vehicle.behind


@compiled
def _hold_back(s: State, link: Link) -> None:
    """A path's ``taken`` is for those ahead in the lane who will take it."""
    rules, me = s.rules, link.first
    while me != NONE and s.vehicles[me].passages[link.stage].has_claim:
        vehicle = s.vehicles[me]
        path = s.links[vehicle.passages[link.stage].path]
        lane = s.links[path.exit]
        taken, are_moving = lane.taken + path.taken, lane.are_moving and path.are_moving
        is_minded = taken > 0 and not (lane.stage or lane.is_dead_end)
        can_stop = link.end - vehicle.position >= vehicle.speed**2 * rules.hard_stop
        if is_minded and can_stop and not fits(rules, lane, vehicle, taken, are_moving):
            vehicle.stop_by = link.end
        path.taken, path.are_moving = with_another(rules, vehicle, path.taken, path.are_moving)
        me = vehicle.behind
