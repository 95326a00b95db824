"""Right turns into and out of the driveway."""

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.records import Table
from cardsim.twosim._engine import tallies
from cardsim.twosim._engine.car_following import room_ends
from cardsim.twosim._engine.state import Driveway, Manoeuvre, Rules, Station, Vehicle, Way


@compiled
def _is_in_a_pass(vehicle: Vehicle) -> bool:
    return vehicle.manoeuvre != Manoeuvre.IN_LANE or vehicle.being_passed


@compiled
def let_out(vehicles: Table[Vehicle], way: Way, driveway: Driveway, rules: Rules) -> None:
    """A turning vehicle holds up the lane until its tail has left it."""
    kept = 0
    for index in range(way.on_road):
        vehicle = vehicles[index]
        if vehicle.exits and vehicle.position - vehicle.extent >= driveway.position:
            if not _is_in_a_pass(vehicle):
                tallies.count_exit(driveway, rules)
                continue
            vehicle.exits = False
        if kept < index:
            vehicles[kept] = vehicles[index]
        kept += 1
    way.on_road = kept


@compiled
def _accepts(waiting: Vehicle, coming: Vehicle, driveway: Driveway) -> bool:
    distance = driveway.position - coming.position
    could_stop = distance - waiting.extent >= coming.speed**2 / (2.0 * coming.braking)
    has_time = distance >= waiting.critical_gap * coming.speed
    return could_stop and has_time and not _is_in_a_pass(coming)


@compiled
def let_in(
    vehicles: Table[Vehicle],
    queue: Table[Vehicle],
    stations: Table[Station],
    way: Way,
    driveway: Driveway,
    rules: Rules,
) -> None:
    """The first in the queue starts from rest, if the gap is as long as its driver needs."""
    if driveway.joined == driveway.demand or queue[driveway.joined].due > rules.now:
        return
    place = 0
    while place < way.on_road and vehicles[place].position > driveway.position:
        place += 1
    if room_ends(vehicles, place - 1) < driveway.position:
        return
    if place < way.on_road and not _accepts(queue[driveway.joined], vehicles[place], driveway):
        return
    for index in range(way.on_road, place, -1):
        vehicles[index] = vehicles[index - 1]
    vehicles[place] = queue[driveway.joined]
    vehicle = vehicles[place]
    vehicle.position = driveway.position
    way.on_road += 1
    driveway.joined += 1
    tallies.count_entry(driveway, vehicle, stations, rules)
