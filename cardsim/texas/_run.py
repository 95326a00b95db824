"""Runs TEXAS decks through the three processors."""

from collections.abc import Iterator
from functools import partial

from cardsim._core.deck import name_of
from cardsim._core.findings import (
    DeckError,
    Finding,
    Severity,
    counted,
    stop_at_errors,
    unusable,
)
from cardsim._core.run_options import RunOptions
from cardsim.texas._geometry.plan import draw_up
from cardsim.texas._input.deck import Deck, file_names, sound_study
from cardsim.texas._input.unsupported import UNSUPPORTED
from cardsim.texas._report.editions import OF_1977
from cardsim.texas._report.result import Result
from cardsim.texas._report.stalls import stalls_in_words
from cardsim.texas._results import Outcome, Results
from cardsim.texas._study import Control, Generator, Study
from cardsim.texas._traffic.stream import Stream

_TOLERATED_LOSS = 0.03


def run(deck: Deck, options: RunOptions) -> Result:
    study, findings = sound_study(deck, simulates=options.simulates is not False)
    if (options.trajectories or options.simulates) and not study.simulation:
        subject = "trajectories come" if options.trajectories else "SIMPRO's listing comes"
        cure = "give the simulation deck too"
        raise unusable("no-such-output", f"{subject} from a simulation", cure, name_of(deck))
    layout = options.layout or study.edition
    if layout == OF_1977.name and options.simulates is not False:
        _refuse_what_1977_lacks(study, name_of(deck))
    plan, stream = draw_up(study.layout), traffic_of(study, options)
    cautions = [(*each, file_names(deck)[0]) for each in _lost_traffic(stream)]
    outcome = None
    if study.simulation and options.simulates is not False:
        from cardsim.texas._engine.simulation import simulate

        record = partial(options.trajectories.add, 1) if options.trajectories else None
        outcome = simulate(study, plan, stream.arrivals, options.seed, options.progress, record)
        cautions += [(*each, file_names(deck)[1]) for each in _cautions(outcome)]
    if layout == OF_1977.name and any(each.periods for each in study.layout.inbound):
        message = (
            "1977's layout has no place for traffic periods, so it does not show the volumes used"
        )
        findings.append(
            Finding(Severity.WARNING, "not-printed", message, "leave out --layout", name_of(deck))
        )
    findings += [Finding(options.doubt, *caution) for caution in cautions]
    stop_at_errors(findings)
    results = Results(study, plan, stream, outcome, options.seed)
    return Result(results, findings, layout)


def _refuse_what_1977_lacks(study: Study, file: str) -> None:
    simulation = study.simulation
    if simulation and (study.layout.is_diamond or simulation.control > Control.FULL_ACTUATED):
        name = "diamond interchange" if study.layout.is_diamond else "NEMA controller"
        message = f"1977's layout has no place for the simulation of a {name}"
        raise DeckError([Finding(Severity.ERROR, UNSUPPORTED, message, "leave out --layout", file)])


def traffic_of(study: Study, options: RunOptions) -> Stream:
    """Only the generator that is needed is loaded."""
    layout, replicate = study.layout, options.seed
    own_will_do = not (layout.is_diamond or any(each.periods for each in layout.inbound))
    asks_for_own = options.replicates_by_own_numbers and replicate is not None and own_will_do
    if study.traffic.generator is Generator.VERSION_6 and not asks_for_own:
        from cardsim.texas._traffic.version_6.vehicles import generate
    else:
        from cardsim.texas._traffic.own_stream import generate
    return generate(layout, study.traffic, replicate)


def _lost_traffic(stream: Stream) -> Iterator[tuple[str, str, str]]:
    lost, kept = len(stream.ignored), len(stream.arrivals)
    if lost > _TOLERATED_LOSS * kept:
        yield (
            "traffic-ignored",
            f"{lost:,} of {lost + kept:,} generated vehicles came sooner than the least headway "
            "in every lane, or found no lane for them, and were left out as in the original",
            "choose a distribution with fewer short headways, such as SNEGEXP",
        )


def _cautions(outcome: Outcome) -> Iterator[tuple[str, str, str]]:
    """Reasons to doubt the figures."""
    journeys = outcome.journeys
    if outcome.stalls:
        yield (
            "stalled",
            f"{stalls_in_words(outcome.stalls)}, so the volumes and delays are not to be used",
            "try another --seed; `cardsim report` shows how it began. If most seeds stall, give "
            "the traffic more room there, such as a longer lane",
        )
    eliminated = int((journeys["is_eliminated"] & journeys["is_measured"]).sum())
    # A few come just behind a long truck. The printout counts those, and they bias nothing.
    if outcome.lost_to_queues or eliminated > _TOLERATED_LOSS * journeys["is_measured"].sum():
        yield (
            "lane-full",
            f"{counted(eliminated, 'vehicle')} found the entry lane full and never entered, "
            "so the volumes and delays leave them out",
            "a queue reached back that far: add capacity, or lengthen the inbound lanes"
            if outcome.lost_to_queues
            else "they came too close behind other vehicles: lengthen the least headway",
        )
    if not (journeys["has_left"] & journeys["is_measured"]).any():
        yield (
            "no-vehicles",
            "no vehicle finished its trip in the measured time, so the statistics are zero",
            "lengthen the run, or check the volumes and the signal",
        )
