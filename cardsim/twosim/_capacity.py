"""A TWOSIM study as the capacity search sees it."""

import math
from dataclasses import replace

from cardsim._core import deck
from cardsim._core.capacity import Count, Road, only_run, settling_min
from cardsim._core.findings import unusable
from cardsim._core.run_options import Progress
from cardsim.twosim._engine.simulation import simulate
from cardsim.twosim._input import Deck
from cardsim.twosim._report.result import direction_row
from cardsim.twosim._run import reliances
from cardsim.twosim._study import MOST_VPH, Study


def road_of(given: deck.Deck, direction: int, run: int | None) -> Road:
    assert isinstance(given, Deck)
    study = only_run([given.study], run)
    if direction != 1:
        message = "TWOSIM studies direction 1: direction 2 only opposes it"
        raise unusable("no-such-direction", message, "describe the road from its other end")
    driveway, through = study.driveway, 1.0
    if driveway and driveway.position_ft < study.length_ft / 2:
        through -= driveway.exit_percent / 100
    longest = _at_demand(study, MOST_VPH)
    settled = replace(study, warm_up_min=settling_min(study.length_ft))
    return Road(
        title=study.title,
        study=study,
        count=count,
        position_ft=study.length_ft / 2,
        warm_up_min=study.warm_up_min,
        test_min=study.test_min,
        opposing_flow_vph=study.opposing_flow_vph,
        most_demand_vph=MOST_VPH,
        through_share=through,
        # Vehicles are followed to the end of the run, wherever they are.
        vehicle_steps_per_vph=longest.steps * (longest.warm_up_min + study.test_min) / 120,
        relies_on=tuple(reliances(study)),
        caveat="TWOSIM's capacities are a simulation's, which its thesis did not test in the field",
        settled_study=settled if settled.warm_up_min > study.warm_up_min else None,
    )


def _at_demand(study: Study, demand_vph: float) -> Study:
    """Counting must not begin before the traffic, which slows with demand, has arrived."""
    study = replace(study, flow_vph=demand_vph)
    filling_min = math.ceil(study.minutes_to_reach(study.length_ft / 2))
    return replace(study, warm_up_min=max(study.warm_up_min, filling_min))


def count(study: Study, demand_vph: float, replication: int, progress: Progress) -> Count:
    study = _at_demand(study, demand_vph)
    row = direction_row(study, simulate(study, replication, progress), 0)
    return Count(
        row["flow_vph"], row["speed_mph"], row["percent_time_following"], study.warm_up_min
    )
