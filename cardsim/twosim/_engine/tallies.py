"""The statistics. Nothing here affects the traffic."""

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.records import Table
from cardsim.twosim._engine.state import Driveway, Rules, Station, Vehicle, Way

# Keeps a standing vehicle from dividing by zero.
_LEAST_MOVE_FT = 1.0e-9


@compiled
def count_move(
    vehicle: Vehicle, start: float, stations: Table[Station], way: Way, exit_at: float, rules: Rules
) -> None:
    """Record the step that the vehicle has just taken, as far as it lay in the segment."""
    end, tally = vehicle.position, vehicle.tally
    last = min(rules.length, exit_at) if vehicle.exits else rules.length
    if end < 0.0 or start > last:
        return
    counts = rules.measuring and not vehicle.is_pace_car
    if counts:
        inside = min(end, last) - max(start, 0.0)
        way.tally.distance += inside
        way.tally.time += rules.step * (inside / (end - start) if end > start else 1.0)
    while tally.station < len(stations) and stations[tally.station].position <= min(end, last):
        station = stations[tally.station]
        time = rules.now - rules.step * (end - station.position) / max(end - start, _LEAST_MOVE_FT)
        if counts:
            station.count += 1
            station.trucks += vehicle.is_truck
            station.speed_sum += vehicle.speed
            station.followers += time - station.last_crossed <= rules.following_headway
        station.last_crossed = max(station.last_crossed, time)
        tally.station += 1


@compiled
def count_last_resort(way: Way, wanted: float, limit: float, rules: Rules) -> None:
    """A vehicle was held at ``limit``. That counts if it would have touched its leader."""
    way.tally.last_resorts += wanted > limit + rules.standing_gap


@compiled
def count_pass_begun(way: Way, vehicle: Vehicle, rules: Rules) -> None:
    vehicle.tally.pass_counts = rules.measuring
    way.tally.begun += rules.measuring


@compiled
def count_pass_given_up(way: Way, vehicle: Vehicle) -> None:
    way.tally.given_up += vehicle.tally.pass_counts


@compiled
def count_pass_completed(way: Way, vehicle: Vehicle, clearance: float, rules: Rules) -> None:
    if vehicle.tally.pass_counts:
        tally, seconds = way.tally, rules.now - vehicle.pass_began
        tally.completed += 1
        tally.passing_time += seconds
        tally.passing_time_squared += seconds * seconds
        tally.least_clearance = min(tally.least_clearance, clearance)


@compiled
def count_exit(driveway: Driveway, rules: Rules) -> None:
    driveway.tally.all_exits += 1
    driveway.tally.exits += rules.measuring


@compiled
def count_entry(
    driveway: Driveway, vehicle: Vehicle, stations: Table[Station], rules: Rules
) -> None:
    """A vehicle from the driveway is not counted at the stations before it."""
    tally = vehicle.tally
    while tally.station < len(stations) and stations[tally.station].position <= vehicle.position:
        tally.station += 1
    if rules.measuring:
        driveway.tally.entries += 1
        driveway.tally.wait += rules.now - vehicle.due
