"""A vehicle's entry, its place on each link and its exit (report, sections 5.3.7 and 5.3.18)."""

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.records import Table
from cardsim.texas._engine import tallies
from cardsim.texas._engine.acceleration import entry_speed, set_desired_speed
from cardsim.texas._engine.conflicts import release
from cardsim.texas._engine.state import FAR, NONE, Fate, Kind, Link, Rules, State, Trip, Vehicle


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
    elif link.last_out != NONE and s.vehicles[link.last_out].trip == link.last_out_trip:
        leader = s.vehicles[link.last_out]
        room += min(0.0, leader.position + leader.shift - leader.length - s.rules.least_gap)
    if room <= 0 or s.free_count == 0:
        trip.fate = Fate.ELIMINATED
        tallies.count_elimination(s, trip)
        return
    s.free_count -= 1
    me = s.free[s.free_count]
    vehicle = s.vehicles[me]
    _start(s.rules, vehicle, trip)
    vehicle.trip, vehicle.waiting_since = index, s.now
    vehicle.speed = entry_speed(s.rules, vehicle, room, leader_speed)
    moved = min(vehicle.speed * (s.now - trip.entry), room / 2)
    vehicle.position = link.begin + moved
    join_link(s, me, trip.link, NONE)
    choose_path(s, vehicle)
    trip.fate = Fate.INSIDE
    tallies.count_entry(s, trip, vehicle, moved)


@compiled
def _start(rules: Rules, vehicle: Vehicle, trip: Trip) -> None:
    vehicle.length, vehicle.reaction = trip.length, trip.reaction
    vehicle.driver_factor, vehicle.vehicle_factor = trip.driver_factor, trip.vehicle_factor
    vehicle.most_acceleration = trip.most_acceleration
    vehicle.most_deceleration = trip.most_deceleration
    vehicle.top_speed, vehicle.speed = trip.top_speed, trip.desired
    vehicle.destination, vehicle.turn = trip.destination, trip.turn
    set_desired_speed(rules, vehicle, trip.desired)
    vehicle.acceleration = vehicle.moves_at = vehicle.lane_change_end = 0.0
    vehicle.stop_in, vehicle.blocked_at = FAR, -FAR
    vehicle.predecessor = vehicle.guide = NONE
    vehicle.is_delayed = False


@compiled
def log_out(s: State, trips: Table[Trip], me: int) -> None:
    vehicle = s.vehicles[me]
    trip, link = trips[vehicle.trip], s.links[vehicle.link]
    tallies.count_exit(s, trip, link, vehicle)
    trip.fate, trip.turn, trip.destination = Fate.LEFT, vehicle.turn, vehicle.destination
    release(s, vehicle, me)
    leave_link(s, link, vehicle)
    vehicle.trip = NONE
    s.free[s.free_count] = me
    s.free_count += 1


@compiled
def choose_path(s: State, vehicle: Vehicle) -> None:
    """The path from this lane to the driver's destination, if it has one."""
    link = s.links[vehicle.link]
    if link.kind == Kind.INBOUND:
        vehicle.shift = -link.stop_line
        vehicle.path = link.path_to[vehicle.destination]
        if vehicle.path != NONE:
            vehicle.turn = s.links[vehicle.path].turn


@compiled
def join_link(s: State, me: int, index: int, behind: int) -> None:
    """Put a vehicle on a link, just ahead of ``behind``, or last."""
    link, vehicle = s.links[index], s.vehicles[me]
    ahead = link.last if behind == NONE else s.vehicles[behind].ahead
    vehicle.link, vehicle.ahead, vehicle.behind = index, ahead, behind
    if ahead == NONE:
        link.first = me
    else:
        s.vehicles[ahead].behind = me
    if behind == NONE:
        link.last = me
    else:
        s.vehicles[behind].ahead = me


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
