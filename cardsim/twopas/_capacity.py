"""A TWOPAS run as the capacity search sees it."""

from dataclasses import replace

from cardsim._core import deck
from cardsim._core.capacity import Count, Road, only_run, settling_min
from cardsim._core.findings import unusable
from cardsim._core.program_deck import sound_content
from cardsim._core.run_options import Progress
from cardsim._core.units import FPS_PER_MPH
from cardsim.twopas._behaviour import Behaviour
from cardsim.twopas._engine.simulation import simulate
from cardsim.twopas._input.deck import Deck
from cardsim.twopas._input.jobs import Job
from cardsim.twopas._input.studies import study_of
from cardsim.twopas._results import Spot, Stretch
from cardsim.twopas._run import reliances
from cardsim.twopas._study import Station

_MOST_DEMAND_VPH = 3000


def road_of(given: deck.Deck, direction: int, run: int | None) -> Road:
    assert isinstance(given, Deck)
    runs = sound_content(given).content
    job, way = only_run(runs.jobs, run), direction - 1
    behaviour = runs.behaviour_of(job)
    study = study_of(job, behaviour)
    own = study.directions[way]
    if not any(own.shares):
        message = f"direction {direction} has no mix of vehicles, so it can be given no demand"
        raise unusable("no-traffic", message, "give its vehicle types their shares")
    seconds = study.warm_up_s + study.test_s
    settling_s = 60 * settling_min(study.length_ft)
    return Road(
        title=job.comments[0].text.strip(),
        study=(job, behaviour, way, study.warm_up_s),
        count=count,
        position_ft=(own.stations[0].position_ft + own.stations[-1].position_ft) / 2,
        warm_up_min=study.warm_up_s / 60,
        test_min=study.test_s / 60,
        opposing_flow_vph=study.directions[1 - way].flow_vph,
        most_demand_vph=_MOST_DEMAND_VPH,
        through_share=1.0,
        vehicle_steps_per_vph=seconds / 3600 * study.length_ft / study.mean_desired_speed_fps,
        relies_on=tuple(reliances(study, job)),
        caveat="cardsim's TWOPAS has a fitted time gap, which sets its capacity",
        settled_study=(job, behaviour, way, settling_s) if settling_s > study.warm_up_s else None,
    )


def count(
    subject: tuple[Job, Behaviour, int, int],
    demand_vph: float,
    replication: int,
    progress: Progress,
) -> Count:
    """The direction keeps its start and finish lines, with one station midway between them."""
    job, behaviour, way, warm_up_s = subject
    study = replace(study_of(job, behaviour, replication), warm_up_s=warm_up_s)
    own, other = study.directions[way], study.directions[1 - way]
    first, last = own.stations[0], own.stations[-1]
    middle = Station((first.position_ft + last.position_ft) / 2, "")
    own = replace(own, flow_vph=demand_vph, stations=(first, middle, last), intervals=())
    study = replace(study, directions=(other, own) if way else (own, other), snapshot_every_s=0)
    outcome = simulate(study, progress)
    flow = 3600 * int(outcome.spots[way, 1].column(Spot.count).sum()) / study.test_s
    travel, speed, following = outcome.stretches[way], None, None
    if seconds := int(travel.column(Stretch.count).sum()):
        speed = float(travel.column(Stretch.distance).sum()) / seconds / FPS_PER_MPH
        following = 100 * int(travel.column(Stretch.following).sum()) / seconds
    return Count(flow, speed, following, study.warm_up_s / 60)
