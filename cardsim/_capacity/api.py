"""From a deck or a study to its capacity."""

import operator
from collections.abc import Iterator, Sequence
from dataclasses import replace

from cardsim import _api, _programs
from cardsim._capacity import estimate, search
from cardsim._capacity.estimate import Capacity
from cardsim._core.capacity import Road
from cardsim._core.deck import Deck, as_cards, name_of
from cardsim._core.findings import DeckError, Finding, InputError, Severity, errors, unusable
from cardsim._core.program import Program
from cardsim._core.run_options import Progress

REPLICATIONS = 10
_FEWEST_REPLICATIONS, _MOST_REPLICATIONS = 3, 1000
_MOST_VEHICLE_STEPS = 20_000_000_000
_UNSETTLED_SHARE = 0.1


def capacity(
    deck: _api.Readable,
    *,
    direction: int = 1,
    run: int | None = None,
    replications: int = REPLICATIONS,
    seed: int = 1,
    workers: int | None = None,
) -> Capacity:
    """Raise one direction's demand until a two-lane road carries no more.

    Parameters
    ----------
    deck
        A TWOPAS or TWOSIM deck, its path, or a result.
    direction
        1 or 2.
    run
        Which run, of a deck that has several.
    replications, seed
        Each demand is run so many times, from replication ``seed`` on.
    workers
        Processes; by default one for each core. The result does not depend on it.

    Returns
    -------
    Capacity
        The capacity with its interval, and the speed-flow curve.

    Examples
    --------
    >>> cardsim.capacity("decks/twosim/base.toml", replications=3, workers=1).reached
    True
    """
    return find(_api.as_deck(deck), direction, run, replications, seed, workers, Progress())


def find(
    deck: Deck,
    direction: int,
    run: int | None,
    replications: int,
    seed: int,
    workers: int | None,
    progress: Progress,
) -> Capacity:
    _within("direction", direction, 1, 2)
    _within("number of replications", replications, _FEWEST_REPLICATIONS, _MOST_REPLICATIONS)
    _within("seed", seed, 0, 999_999_999)
    _within("number of workers", 1 if workers is None else workers, 1, 1000)
    road, findings = _road(deck, direction, run)
    ladder, numbers = search.demands(road), range(seed, seed + replications)
    _refuse_endless(road, ladder, replications, name_of(deck))
    levels = search.raise_demand(road, ladder, numbers, workers, progress)
    mean, interval = estimate.mean_and_interval(levels)
    settled = search.settled_level(road, levels[-1].demand_vph, numbers, workers, progress)
    if settled and abs(settled.flow_vph - mean) > _UNSETTLED_SHARE * mean:
        findings.append(_unsettled(settled, name_of(deck)))
    return Capacity(
        program=deck.program,
        title=road.title,
        direction=direction,
        capacity_vph=mean,
        confidence_interval_vph=interval,
        confidence=estimate.CONFIDENCE,
        reached=search.is_reached(levels, road),
        replications=replications,
        first_replication=seed,
        position_ft=road.position_ft,
        test_min=road.test_min,
        opposing_flow_vph=road.opposing_flow_vph,
        speed_flow=estimate.speed_flow(levels),
        trials=estimate.trial_rows(levels, numbers),
        relies_on=road.relies_on,
        findings=(*findings, *_cautions(levels, road, name_of(deck))),
    )


def _within(name: str, value: int, least: int, most: int) -> None:
    if not least <= operator.index(value) <= most:
        cure = f"give a whole number from {least} to {most:,}"
        raise unusable("out-of-range", f"the {name} is {value}", cure)


def _road(deck: Deck, direction: int, run: int | None) -> tuple[Road, list[Finding]]:
    program = _programs.program(deck.program)
    if not program.offers(Program.capacity_road):
        message = f"{program.title} does not model two-lane roads"
        cure = f"give a {_programs.offering(Program.capacity_road)} file"
        raise unusable("no-capacity", message, cure, name_of(deck))
    # The search sees to the warm-up itself.
    findings = [finding for finding in deck.check() if finding.code != "empty-road"]
    if errors(findings):
        raise DeckError(findings)
    try:
        return program.capacity_road(as_cards(deck), direction, run), findings
    except InputError as error:
        raise InputError(replace(each, file=name_of(deck)) for each in error.findings) from None


def _refuse_endless(road: Road, ladder: range, replications: int, file: str) -> None:
    work = road.vehicle_steps_per_vph * sum(n + road.opposing_flow_vph for n in ladder)
    if work * replications > _MOST_VEHICLE_STEPS:
        message = (
            f"the search may take {work * replications:,.0f} vehicle-steps; "
            f"the limit is {_MOST_VEHICLE_STEPS:,}"
        )
        cure = "shorten the test time or the road, or ask for fewer replications"
        raise unusable("too-large", message, cure, file)


def _unsettled(settled: search.Level, file: str) -> Finding:
    minutes = settled.counts[0].warm_up_min
    message = (
        f"the road had not settled, so this is not a capacity that lasts: after a warm-up of "
        f"{minutes:g} min it carries about {settled.flow_vph:,.0f} veh/h"
    )
    cure = f"lengthen the warm-up to {minutes:g} min, and the test time to 15 or more"
    return Finding(Severity.WARNING, "not-settled", message, cure, file)


def _cautions(levels: Sequence[search.Level], road: Road, file: str) -> Iterator[Finding]:
    if not search.is_reached(levels, road):
        message = (
            f"the flow was still rising at {levels[-1].demand_vph:,} veh/h, the highest demand"
        )
        cure = "take the figure as a lower bound"
        yield Finding(Severity.WARNING, "not-reached", message, cure, file)
    if (warm_up := levels[-1].counts[0].warm_up_min) > road.warm_up_min:
        message = f"the warm-up was lengthened, up to {warm_up:g} min, for the road to fill"
        yield Finding(Severity.NOTE, "warm-up", message, "", file)
    message = "the interval covers chance alone, not the error of the model"
    yield Finding(Severity.NOTE, "not-original", message, road.caveat, file)
