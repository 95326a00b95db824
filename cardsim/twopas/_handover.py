"""A TWOPAS road for SUMO, and for a GIS."""

from collections.abc import Iterator
from statistics import fmean

from cardsim._core.handover import two_lane, two_lane_sumo
from cardsim._core.handover.map_plan import MapPlan
from cardsim._core.handover.scenario import Scenario
from cardsim._core.handover.two_lane import Road, Slope, Span, VehicleKind, Way
from cardsim._core.program_deck import job_of, sound_content
from cardsim.twopas._engine.alignment import curve_speeds
from cardsim.twopas._input.deck import Deck
from cardsim.twopas._input.studies import study_of
from cardsim.twopas._report.result import Result, reports_of
from cardsim.twopas._study import CATEGORY_OF_TYPE, Direction, Favoured, Marking, Study, Truck


def scenario_of(deck: Deck, job: int) -> Scenario:
    runs = sound_content(deck).content
    own = job_of(runs.jobs, job)
    study = study_of(own, runs.behaviour_of(own), None)
    scenario = two_lane_sumo.scenario_of(_road(own.comments[0].text, study))
    if runs.jobs[1:]:
        scenario.notes.insert(0, f"This is run {job + 1} of {len(runs.jobs)}. --job names another.")
    return scenario


def plan_of(result: Result, job: int) -> MapPlan:
    report = reports_of(result)[job]
    return two_lane.map_plan(_road(report.heading.title, report.study), report.tables)


def _road(title: str, study: Study) -> Road:
    return Road(
        title=title,
        start_ft=0,
        end_ft=study.length_ft,
        speed_fps=study.mean_desired_speed_fps,
        curves=[Span(*c[:2], (-1 if c.turns_right else 1) / c.radius_ft) for c in study.curves],
        slopes=[Slope(*ramp) for ramp in study.grades_percent],
        ways=[_way(study, each) for each in study.directions],
        warm_up_s=study.warm_up_s,
        test_s=study.test_s,
        seed=sum(study.seeds),
        notes=list(_notes(study)),
    )


def _way(study: Study, given: Direction) -> Way:
    curves = [Span(*c[:2], fmean(curve_speeds(c, study.behaviour))) for c in study.curves]
    return Way(
        flow_vph=given.flow_vph,
        fleet=list(_fleet(study, given)),
        stations_ft=[station.position_ft for station in given.stations],
        passing=[Span(*zone[:2]) for zone in given.zones if zone.marking.allows_passing],
        added_lanes=[
            Span(*zone[:2], zone.marking is Marking.RIGHT_LANE_DROPS)
            for zone in given.zones
            if zone.marking.adds_lane
        ],
        slow_zones=[*curves, *(Span(*zone[:3]) for zone in given.reduced_speed_zones)],
    )


def _fleet(study: Study, given: Direction) -> Iterator[VehicleKind]:
    kinds = zip(study.vehicle_types, CATEGORY_OF_TYPE, given.shares, strict=True)
    for number, (kind, category, share) in enumerate(kinds, 1):
        if share:
            yield VehicleKind(
                f"type{number}",
                share,
                isinstance(kind, Truck),
                kind.length_ft,
                study.mean_desired_speed_fps + given.bias_fps[category],
                given.deviation_fps[category],
                *(() if isinstance(kind, Truck) else (kind.acceleration_fps2, kind.top_speed_fps)),
            )


def _notes(study: Study) -> Iterator[str]:
    yield (
        f"The first {study.warm_up_s:,} s are the warm-up, which SUMO's outputs include. Stations "
        "count by the minute; intervals, snapshots and extra summaries are left out."
    )
    yield "Sight distances are left out: SUMO's drivers may pass wherever the marking allows it."
    yield "The drivers' gap factors, their restraint and the entry speeds are left out."
    if any(way.crawl_zones for way in study.directions):
        yield "The crawl zones, which slow only some types of vehicle, are left out."
    if any(way.reduced_speed_zones for way in study.directions):
        yield "A zone of reduced speed keeps its mean, but not its own spread of speeds."
    if any(z.favoured is not Favoured.NEITHER for way in study.directions for z in way.zones):
        yield "Which of two lanes is favoured is left out: SUMO's drivers keep right."
