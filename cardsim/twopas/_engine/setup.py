"""Fills the engine's tables from a study."""

import math
from collections.abc import Sequence

import numpy as np

from cardsim._core.simulation.records import Table, as_table, column, copy_settings, table
from cardsim._core.units import FEET_PER_MILE, FPS_PER_MPH
from cardsim.twopas._behaviour import LONE_DEVIATES, NORMAL_TABLE
from cardsim.twopas._engine.alignment import Alignment
from cardsim.twopas._engine.state import (
    CRAWL_FPS,
    FAR,
    FASTEST_TIME_GAP_FPS,
    LONE_SPEED_CELL_FT,
    LONGEST_ENTERING_PLATOON,
    NEAR_ZERO,
    NOBODY_AHEAD,
    NOBODY_BEHIND,
    SPARE,
    Arrival,
    DriverState,
    Kind,
    Restriction,
    Rules,
    Segment,
    State,
    Station,
    Vehicle,
    Way,
)
from cardsim.twopas._results import OPERATING_SAMPLE, WHOLE_TRIP, Side, Spot, Stretch, Trip
from cardsim.twopas._study import CATEGORY_OF_TYPE, TYPES, Category, Marking, Study, Truck, Upstream

_HOUR_S = 3600
_EXTRA_ROWS = 10  # of vehicles, beyond those that two jammed lanes hold
_UNCATCHABLE_FPS = 1000.0  # the speed of the stand-in for no leader


def build(study: Study, alignments: Sequence[Alignment]) -> State:
    duration = study.warm_up_s + study.test_s
    demands = [round(way.flow_vph * duration / _HOUR_S) for way in study.directions]
    stations = max(len(way.stations) for way in study.directions)
    s = State(
        rules=_rules(study),
        kinds=table(Kind, TYPES),
        streams=as_table(np.array(study.seeds, np.int64)),
        ways=table(Way, 2),
        vehicles=table(Vehicle, 2, _most_on_road(study) - SPARE),
        arrivals=table(Arrival, 2, max(*demands, 1)),
        segments=table(Segment, 2, max(len(each.cuts) for each in alignments)),
        restrictions=table(Restriction, 2, max(len(each.limits) for each in alignments)),
        stations=table(Station, 2, stations + 1),
        spots=table(Spot, 2, stations, len(Category), 2),
        stretches=table(Stretch, 2, stations, TYPES, len(Side)),
        trips=table(Trip, 2, OPERATING_SAMPLE + 1, TYPES),
        lone_times=as_table(np.zeros((2, TYPES, len(LONE_DEVIATES), stations))),
        lone_speeds=as_table(np.ones((2, TYPES, int(study.length_ft / LONE_SPEED_CELL_FT) + 1))),
    )
    for index, kind in enumerate(s.kinds):
        _set_kind(kind, study, index)
    for direction, alignment in enumerate(alignments):
        alignment.fill(s.segments[direction], s.restrictions[direction])
        _set_way(s.ways[direction], study, direction, demands[direction])
        _set_stations(s.stations[direction], study, direction, alignment)
        ahead, behind = s.vehicles[direction, NOBODY_AHEAD], s.vehicles[direction, NOBODY_BEHIND]
        ahead.position, ahead.speed = 2 * FAR, _UNCATCHABLE_FPS
        behind.position, behind.local_speed = -2 * FAR, CRAWL_FPS
        ahead.state = behind.state = DriverState.FREE
    return s


def _time_gaps(study: Study) -> list[float]:
    """The mean driver's time gap at each ft/s: the headway of a speed-density curve, bounded."""
    curve = study.behaviour
    power = curve.density_exponent - 1
    free, jam = curve.free_density**power, curve.jam_density**power

    def headway(speed: float) -> float:
        share = (speed / FPS_PER_MPH / curve.free_speed_mph) ** (1 - curve.speed_exponent)
        density = max(jam - (jam - free) * share, NEAR_ZERO) ** (1 / power)
        return float(FEET_PER_MILE / density / speed)

    longest = headway(curve.longest_gap_speed)
    speeds = range(FASTEST_TIME_GAP_FPS + 1)
    scale = study.gap_sensitivity * curve.gap_scale
    return [scale * min(headway(max(speed, 1)), longest) for speed in speeds]


def _platoon_sizes(percent_following: float) -> list[float]:
    """The chance of each size: Borel's distribution, cut at the longest size and scaled to 1."""
    rate = percent_following / 100
    chances = [
        math.exp(-rate * size) * (rate * size) ** (size - 1) / math.factorial(size)
        for size in range(1, LONGEST_ENTERING_PLATOON + 1)
    ]
    return [chance / sum(chances) for chance in chances]


def _most_on_road(study: Study) -> int:
    shortest = min(kind.length_ft for kind in study.vehicle_types)
    return int(2 * (study.length_ft + study.behaviour.run_out) / (shortest + 1)) + _EXTRA_ROWS


def _rules(study: Study) -> Table[Rules]:
    rows = table(Rules, 1)
    rules = rows[0]
    copy_settings(rules, study.behaviour)
    rules.length, rules.least_sight = study.length_ft, study.least_sight_ft
    rules.mean_speed = study.mean_desired_speed_fps
    rules.reconsider_chance = study.reconsider_chance
    rules.acceleration_restraint = study.acceleration_restraint
    rules.speed_restraint = study.speed_restraint
    rules.time_gaps[:], rules.normal_table[:] = _time_gaps(study), NORMAL_TABLE
    rules.driver_gap_factors[:] = study.driver_gap_factors
    rules.lone_deviates[:] = LONE_DEVIATES
    rules.warm_up = study.warm_up_s
    return rows


def _set_kind(kind: Kind, study: Study, index: int) -> None:
    given, behaviour = study.vehicle_types[index], study.behaviour
    kind.length, kind.category = given.length_ft, CATEGORY_OF_TYPE[index]
    kind.is_large = index < behaviour.last_large_type
    if isinstance(given, Truck):
        kind.is_truck = True
        horsepower_per_lb = given.power_factor / given.weight_lb_per_hp
        kind.power = behaviour.truck_power * horsepower_per_lb * behaviour.truck_power_scale
        kind.drivetrain_drag = behaviour.truck_drivetrain_drag * horsepower_per_lb
        kind.air_drag = behaviour.truck_air_drag * given.drag_factor / given.weight_lb_per_ft2
        kind.rotating_mass = behaviour.truck_rotating_mass / given.weight_lb_per_hp
    else:
        kind.acceleration, kind.top_speed = given.acceleration_fps2, given.top_speed_fps


def _set_way(way: Way, study: Study, direction: int, demand: int) -> None:
    given, behaviour = study.directions[direction], study.behaviour
    way.flow, way.demand, way.stations = given.flow_vph / _HOUR_S, demand, len(given.stations)
    way.shares[:], way.entry_speeds[:] = given.shares, given.entry_speed_fps
    way.bias[:], way.deviation[:] = given.bias_fps, given.deviation_fps
    way.platoon_sizes[:] = _platoon_sizes(given.percent_following)
    way.platoon_return_factor = math.exp(behaviour.platoon_return_factor * given.flow_vph)
    climbs, winds = (given.upstream is u for u in (Upstream.STEEP_UPGRADE, Upstream.SHARP_CURVES))
    way.upstream_grade = behaviour.upstream_grade / 100 if climbs else 0.0
    way.upstream_speed_share = behaviour.upstream_curve_share if winds else 1.0
    way.operating_low, way.operating_high = (
        study.mean_desired_speed_fps + deviates * given.deviation_fps[Category.CARS]
        for deviates in study.operating_band
    )


def _set_stations(
    stations: Table[Station], study: Study, direction: int, alignment: Alignment
) -> None:
    """The rows after the last station are never reached."""
    given = study.directions[direction]
    column(stations, Station.position)[:] = FAR
    column(stations, Station.closes)[:] = -1
    column(stations, Station.last_crossed)[:] = -FAR
    for station, place in zip(stations, given.stations, strict=False):
        station.position = study.along(direction, place.position_ft)
        marking = alignment.zone_at(station.position).marking
        station.has_two_lanes = marking.adds_lane
        station.added_is_left = marking is Marking.LEFT_LANE_DROPS
    for number, layer, first, last in (
        (WHOLE_TRIP, 0, 0, len(given.stations) - 1),
        *given.intervals,
    ):
        stations[first].opens[layer] = 1
        stations[last].closes[layer] = number
