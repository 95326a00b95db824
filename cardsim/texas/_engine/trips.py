"""A vehicle's entry, its place on each link and its exit (report, sections 5.3.7 and 5.3.18)."""

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.records import Table
from cardsim.texas._engine import tallies
from cardsim.texas._engine.acceleration import entry_speed, set_desired_speed
from cardsim.texas._engine.claims import rear_past_line, release
from cardsim.texas._engine.state import FAR, NONE, Fate, Kind, Link, Passage, State, Trip, Vehicle


@compiled
def log_in(s: State, trips: Table[Trip], index: int) -> None:
    """Enter at the fastest safe speed. A vehicle that finds its lane full is eliminated."""
    trip = trips[index]
    link = s.links[trip.link]
    room, leader_speed = link.end - link.begin, 0.0
    if link.last != NONE:
        leader = s.vehicles[link.last]
        room = leader.position - leader.length - link.begin - s.rules.least_gap
        leader_speed = leader.speed
    elif is_still_inside(s, link.last_out, link.last_out_trip):
        leader = s.vehicles[link.last_out]
        room += min(0.0, rear_past_line(leader, leader.passages[0]) - s.rules.least_gap)
    if room <= 0 or s.free_count == 0:
        trip.fate = Fate.ELIMINATED
        tallies.count_elimination(s, trip, leader_speed)
        return
    s.free_count -= 1
    vehicle = s.vehicles[s.free[s.free_count]]
    vehicle.row, vehicle.trip = s.free[s.free_count], index
    _start(s, vehicle, trip)
    vehicle.speed = entry_speed(s.rules, vehicle, room, leader_speed)
    moved = min(vehicle.speed * (s.now - trip.entry), room / 2)
    vehicle.position = link.begin + moved
    join_link(s, vehicle, trip.link, NONE)
    choose_path(s, vehicle)
    trip.fate = Fate.INSIDE
    tallies.count_entry(s, trip, vehicle, moved)


@compiled
def is_still_inside(s: State, row: int, trip: int) -> bool:
    return row != NONE and s.vehicles[row].trip == trip


@compiled
def _start(s: State, vehicle: Vehicle, trip: Trip) -> None:
    vehicle.length, vehicle.width, vehicle.reaction = trip.length, trip.width, trip.reaction
    vehicle.driver_factor, vehicle.vehicle_factor = trip.driver_factor, trip.vehicle_factor
    vehicle.most_acceleration = trip.most_acceleration
    vehicle.most_deceleration = trip.most_deceleration
    vehicle.top_speed, vehicle.speed = trip.top_speed, trip.desired
    vehicle.destination, vehicle.routing = trip.destination, trip.routing
    vehicle.has_orders, vehicle.orders = trip.has_orders, trip.orders
    vehicle.urge = trip.desired / s.links[trip.link].speed_limit
    set_desired_speed(s.rules, vehicle, trip.desired)
    vehicle.acceleration = vehicle.moves_at = vehicle.lane_change_end = vehicle.idle = 0.0
    vehicle.stop_in = vehicle.halted_at = vehicle.stop_by = FAR
    vehicle.stage, vehicle.guide, vehicle.waiting_since = 0, NONE, s.now
    vehicle.passages[0].turn = trip.turn


@compiled
def log_out(s: State, trips: Table[Trip], vehicle: Vehicle) -> None:
    trip, link = trips[vehicle.trip], s.links[vehicle.link]
    tallies.count_exit(s, trip, link, vehicle)
    trip.fate, trip.destination = Fate.LEFT, link.destination
    release(s, vehicle, 0)
    leave_link(s, link, vehicle)
    vehicle.trip = NONE
    s.free[s.free_count] = vehicle.row
    s.free_count += 1


@compiled
def choose_path(s: State, vehicle: Vehicle) -> None:
    """The path from this lane to the driver's destination, if it has one."""
    link = s.links[vehicle.link]
    if link.kind == Kind.INBOUND:
        take_path(s, vehicle, link.routes[vehicle.routing, vehicle.destination].path)


@compiled
def take_path(s: State, vehicle: Vehicle, path: int) -> None:
    """Plan the passage from this lane and, if it leads onto an internal road, the next."""
    link, second = s.links[vehicle.link], vehicle.passages[1]
    vehicle.pull_out = 0.0
    _plan(s, vehicle.passages[link.stage], vehicle.link, path, -link.stop_line)
    if link.stage:
        return
    second.origin = second.path = NONE
    if path != NONE and s.links[s.links[path].exit].stage:
        onward = s.links[s.links[path].exit]
        between = s.links[path].end + onward.stop_line - onward.begin
        route = onward.routes[vehicle.routing, vehicle.destination]
        if not onward.is_dead_end:
            _plan(s, second, s.links[path].exit, route.path, -link.stop_line - between)


@compiled
def _plan(s: State, passage: Passage, origin: int, path: int, shift: float) -> None:
    passage.origin, passage.path, passage.shift, passage.predecessor = origin, path, shift, NONE
    passage.is_delayed = passage.lacks_room = passage.has_turn_speed = False
    if path != NONE:
        passage.turn = s.links[path].turn


@compiled
def join_link(s: State, vehicle: Vehicle, index: int, behind: int) -> None:
    """Put a vehicle on a link, just ahead of ``behind``, or last."""
    link = s.links[index]
    ahead = link.last if behind == NONE else s.vehicles[behind].ahead
    vehicle.link, vehicle.ahead, vehicle.behind = index, ahead, behind
    if ahead == NONE:
        link.first = vehicle.row
    else:
        s.vehicles[ahead].behind = vehicle.row
    if behind == NONE:
        link.last = vehicle.row
    else:
        s.vehicles[behind].ahead = vehicle.row


@compiled
def leave_link(s: State, link: Link, vehicle: Vehicle) -> None:
    if vehicle.ahead == NONE:
        link.first = vehicle.behind
    else:
        s.vehicles[vehicle.ahead].behind = vehicle.behind
    if vehicle.behind == NONE:
        link.last = vehicle.ahead
    else:
        s.vehicles[vehicle.behind].ahead = vehicle.ahead
