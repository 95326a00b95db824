"""A TWOSIM road for SUMO, and for a GIS."""

import math
from collections.abc import Iterator
from statistics import fmean

from cardsim._core.handover import two_lane, two_lane_sumo
from cardsim._core.handover.map_plan import MapPlan
from cardsim._core.handover.scenario import Scenario
from cardsim._core.handover.two_lane import Road, SideRoad, Slope, Span, VehicleKind, Way
from cardsim._core.program_deck import job_of
from cardsim._core.units import FPS_PER_MPH, KMH_PER_FPS, METRES_PER_FOOT
from cardsim.twosim._input import Deck
from cardsim.twosim._report.result import Result, study_of
from cardsim.twosim._study import Curve, Study


def scenario_of(deck: Deck, job: int) -> Scenario:
    return two_lane_sumo.scenario_of(_road(job_of([deck.study], job)))


def plan_of(result: Result, job: int) -> MapPlan:
    return two_lane.map_plan(_road(study_of(result)), result.runs[job].tables)


def _road(study: Study) -> Road:
    stations = [study.length_ft * n / (study.stations - 1) for n in range(study.stations)]
    slow_zones = [Span(*curve[:2], _curve_speed_fps(study, curve)) for curve in study.curves]
    passing, driveway = [Span(*zone) for zone in study.passing_zones], study.driveway
    if study.pass_in_warm_up:
        passing.append(Span(-study.warm_up_zone_ft, 0))
    return Road(
        title=study.title,
        start_ft=-study.warm_up_zone_ft,
        end_ft=study.length_ft + study.warm_up_zone_ft,
        speed_fps=study.desired_speed_mph * FPS_PER_MPH,
        curves=[Span(*c[:2], (-1) ** n / c.radius_ft) for n, c in enumerate(sorted(study.curves))],
        slopes=[Slope(*grade, grade.percent) for grade in study.grades],
        ways=[
            Way(
                flow_vph=flow_vph,
                fleet=list(_fleet(study)),
                stations_ft=stations[:: -1 if way else 1],
                passing=() if way else passing,
                slow_zones=slow_zones,
            )
            for way, flow_vph in enumerate(study.flows_vph)
        ],
        warm_up_s=60 * study.warm_up_min,
        test_s=60 * study.test_min,
        seed=study.seed,
        notes=list(_notes(study)),
        side_road=driveway
        and SideRoad(driveway.position_ft, driveway.exit_percent / 100, driveway.flow_vph),
    )


def _curve_speed_fps(study: Study, curve: Curve) -> float:
    """The speed at which a car's driver needs no slowing (thesis, equation 7-5)."""
    scale = 127 * curve.radius_ft * METRES_PER_FOOT
    half = scale * study.behaviour.friction_per_speed / 2
    grip = curve.superelevation_percent / 100 + study.behaviour.friction_at_rest
    return (math.sqrt(half**2 + scale * grip) - half) / KMH_PER_FPS


def _fleet(study: Study) -> Iterator[VehicleKind]:
    rules, trucks = study.behaviour, study.truck_percent
    speeds = study.desired_speed_mph * FPS_PER_MPH, study.speed_deviation_mph * FPS_PER_MPH
    car_ft = rules.car_size_spread[0] - rules.standing_gap
    if trucks < 100:
        yield VehicleKind("car", 100 - trucks, False, car_ft, *speeds)
    if trucks:
        yield VehicleKind("truck", trucks, True, fmean(rules.truck_lengths), *speeds)


def _notes(study: Study) -> Iterator[str]:
    yield (
        f"The first {60 * study.warm_up_min:,.0f} s are the warm-up, and the road has its warm-up "
        "zone at each end. SUMO's outputs include both."
    )
    yield "There is one kind of car and one of truck. The safety delays are left out."
    if study.pace_car:
        yield "The pace car is left out."
    if study.curves:
        yield "A study does not say which way a curve turns, so they go left and right in turn."
    if study.driveway:
        yield "The driveway has a stop sign. Its curb radius is left out."
