"""Checks that span several fields or cards of a job."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

from cardsim._core.cards import Card, finding_on, is_blank_field, line_of, value_of
from cardsim._core.fields import Field, Series
from cardsim._core.findings import DeckError, Finding, Severity, counted
from cardsim.prifre._input.cards import (
    MOST_RAMPS,
    SCHEMES,
    BusTripCard,
    CapacityCard,
    CarTripCard,
    OccupancyCard,
    ParameterCard,
    RampLimitCard,
)
from cardsim.prifre._input.curve_checks import check_curves
from cardsim.prifre._input.jobs import Job
from cardsim.prifre._study import BUSES_ONLY, SpecialRamp

ERROR, WARNING = Severity.ERROR, Severity.WARNING

# Bounds a run's time and memory. The Marin study has about 5,000.
MOST_CELLS = 1_000_000
_USUAL_LANE_CAPACITY_VPH = (700, 3000)
_PERCENT_SLACK = 1.0


def check_size(jobs: Sequence[Job]) -> list[Finding]:
    """Refuse a deck that asks for too much, before any time is spent on it."""
    cells = 0
    for job in jobs:
        with suppress(DeckError):
            card = job.parameters
            schemes = (
                len(SCHEMES.get(card.scheme, ())) * card.occupancy_sets * (card.growth_periods + 1)
            )
            origins, destinations = _ramps(job)
            # A slice has a fixed cost too, about that of ten cells.
            per_slice = 10 + len(job.subsections) + len(origins) * len(destinations)
            cells += max(schemes, 0) * max(len(job.slices), 1) * per_slice
        if cells > MOST_CELLS:
            message = (
                f"the deck asks for {cells:,} cells of results by the end of this job, and the "
                f"limit is {MOST_CELLS:,}"
            )
            cure = "run fewer growth periods, occupancy sets or jobs at a time"
            return [finding_on(job.parameters, ERROR, "too-large", message, cure)]
    return []


def check_jobs(jobs: Sequence[Job]) -> list[Finding]:
    checks = [check for job in jobs for check in _checks_of(job)]
    findings = []
    for check in (*checks, *check_curves(jobs)):
        # A field that is not a number has its own finding, and ends only the checks that need it.
        with suppress(DeckError):
            for finding in check:
                findings.append(finding)
    return findings


def _checks_of(job: Job) -> Iterator[Iterator[Finding]]:
    origins, destinations = _ramps(job)
    yield _parameters(job)
    yield _ends(job.subsections)
    yield _numbering(job.subsections)
    yield _ramp_counts(job, origins, destinations)
    yield _priority_stretch(job)
    for at, card in enumerate(job.subsections):
        yield _subsection(card, is_first=at == 0)
        yield _unreserved_lanes(card, job.parameters)
    limits, kind = job.ramp_limits, RampLimitCard
    yield _general_limit(limits, len(origins))
    yield _limits(limits, kind.on_ramps, kind.on_ramp_limits_vph, len(origins), "on-ramp")
    yield _limits(limits, kind.off_ramps, kind.off_ramp_limits_vph, len(destinations), "off-ramp")
    for time_slice in job.slices:
        for occupancy in time_slice.occupancies:
            yield _percentages(occupancy)
            revised = (OccupancyCard.on_ramps, OccupancyCard.on_ramp_limits_vph)
            yield _limits(occupancy, *revised, len(origins), "on-ramp")
        for buses, cars, origin in zip(time_slice.buses, time_slice.cars, origins, strict=True):
            yield _backward_trips(buses, origin, destinations)
            yield _backward_trips(cars, origin, destinations)


def _ramps(job: Job) -> tuple[list[int], list[int]]:
    """The subsection index of each origin, and of each destination."""
    cards = list(enumerate(job.subsections))
    return [at for at, card in cards if card.origin], [at for at, card in cards if card.destination]


def _priority_lanes(parameters: ParameterCard) -> int:
    return max(SCHEMES.get(parameters.scheme, (0,)))


def _parameters(job: Job) -> Iterator[Finding]:
    card = job.parameters
    if not card.growth_periods and card.growth_factor not in (0, 1):
        message = "there are no growth periods, so this factor has no effect"
        cure = "punch growth_periods too: each is a further run, with the factor applied once more"
        yield finding_on(card, WARNING, "not-used", message, cure, ParameterCard.growth_factor)
    if _priority_lanes(card):
        if job.subsections and not any(part.priority for part in job.subsections):
            message = "priority lanes are asked for, but no subsection may have them"
            cure = "mark some: P in column 4 of a capacity card, or priority = true in a study"
            yield finding_on(
                card, WARNING, "no-priority-lanes", message, cure, ParameterCard.scheme
            )
        if card.cut_off % 1:
            message = f"{card.cut_off:g} is taken as {int(card.cut_off)}"
            cure = f"punch a whole number from 2 to {BUSES_ONLY}"
            yield finding_on(card, WARNING, "unusual-value", message, cure, ParameterCard.cut_off)


def _ends(subsections: Sequence[CapacityCard]) -> Iterator[Finding]:
    if subsections and not subsections[0].origin:
        message = "the first subsection has no origin, so no traffic enters the freeway"
        cure = "punch the letter O here: the mainline entry is origin 1"
        yield finding_on(subsections[0], ERROR, "no-entry", message, cure, CapacityCard.origin)
    if subsections and not subsections[-1].destination:
        message = "the last subsection has no destination, so no traffic reaches it"
        cure = "punch D here: the mainline exit is the last destination"
        yield finding_on(subsections[-1], ERROR, "no-exit", message, cure, CapacityCard.destination)


def _numbering(subsections: Sequence[CapacityCard]) -> Iterator[Finding]:
    for before, card in pairwise(subsections):
        if card.number and before.number and card.number != before.number + 1:
            message = f"subsection {card.number} follows {before.number}; the cards' order decides"
            cure = "check that no capacity card is missing, repeated or out of order"
            yield finding_on(card, WARNING, "out-of-sequence", message, cure, CapacityCard.number)


def _ramp_counts(
    job: Job, origins: Sequence[int], destinations: Sequence[int]
) -> Iterator[Finding]:
    for ramps, mark in ((origins, CapacityCard.origin), (destinations, CapacityCard.destination)):
        if len(ramps) > MOST_RAMPS:
            message = f"this is {mark.name} {MOST_RAMPS + 1}, and the limit is {MOST_RAMPS}"
            card = job.subsections[ramps[MOST_RAMPS]]
            yield finding_on(
                card, ERROR, "too-many-ramps", message, "split the freeway, or join ramps", mark
            )
    if len(origins) == MOST_RAMPS:
        yield finding_on(
            job.subsections[origins[-1]],
            WARNING,
            "twenty-origins",
            f"with {MOST_RAMPS} origins the original lost its off-ramps; cardsim does not",
            "expect an archived printout of this deck to differ",
            CapacityCard.origin,
        )


def _priority_stretch(job: Job) -> Iterator[Finding]:
    if not job.subsections or not _priority_lanes(job.parameters):
        return
    first, last = job.subsections[0], job.subsections[-1]
    if first.priority == "P":
        message = "priority lanes cannot start in the first subsection: no vehicle could enter them"
        cure = "remove its priority mark, or add a short subsection before this one"
        yield finding_on(first, ERROR, "priority-at-end", message, cure, CapacityCard.priority)
    elif last.priority == "P":
        message = (
            "priority lanes that reach the last subsection stay empty: every trip ends beside them"
        )
        cure = "remove its priority mark, or add a short subsection after this one"
        yield finding_on(last, WARNING, "priority-at-end", message, cure, CapacityCard.priority)


def _subsection(card: CapacityCard, is_first: bool) -> Iterator[Finding]:
    special = CapacityCard.special_ramp
    if card.priority == "P" and card.special_ramp == SpecialRamp.LEFT_HAND:
        message = "a left-hand ramp would cross the priority lanes, and the original stopped at one"
        cure = "remove the priority mark or the left-hand mark"
        yield finding_on(card, ERROR, "left-ramp-in-priority", message, cure, special)
    needs = {
        SpecialRamp.LEFT_HAND: card.origin or card.destination,
        SpecialRamp.TWO_LANE: card.origin,
    }
    if card.special_ramp in needs and not needs[SpecialRamp(card.special_ramp)]:
        message = "the subsection has no ramp that this mark can describe"
        yield finding_on(card, WARNING, "no-such-ramp", message, "move or remove the mark", special)
    if card.origin and not is_first and not card.truck_factor:
        message = "it is zero, and the run will stop if a weaving section starts at this on-ramp"
        cure = "punch the truck factor: 1.00 if there are no trucks"
        yield finding_on(card, WARNING, "unusual-value", message, cure, CapacityCard.truck_factor)
    low, high = _USUAL_LANE_CAPACITY_VPH
    if (
        card.lanes > 0
        and card.capacity_vph > 0
        and not low <= card.capacity_vph / card.lanes <= high
    ):
        per_lane = card.capacity_vph / card.lanes
        message = f"this is {per_lane:,.0f} veh/h a lane, outside the usual {low:,} to {high:,}"
        cure = "check the lanes, and give the capacity of all of them together"
        yield finding_on(card, WARNING, "unusual-value", message, cure, CapacityCard.capacity_vph)


def _unreserved_lanes(card: CapacityCard, parameters: ParameterCard) -> Iterator[Finding]:
    reserved = _priority_lanes(parameters)
    if card.priority == "P" and reserved and 0 < card.lanes < reserved + 2:
        left = max(card.lanes - reserved, 0)
        yield finding_on(
            card,
            WARNING if left else ERROR,
            "too-few-lanes",
            f"reserving {counted(reserved, 'lane')} leaves {left or 'none'} for other traffic; "
            "the manual asks for two",
            "check the lanes, or run a scheme with fewer priority lanes",
            CapacityCard.lanes,
        )


def _general_limit(card: RampLimitCard, origins: int) -> Iterator[Finding]:
    if line_of(card) is not None and not card.limit_vph and origins > 1:
        message = "it is zero, which closes every on-ramp that has no limit of its own"
        yield finding_on(
            card,
            WARNING,
            "unusual-value",
            message,
            "punch a limit, such as 1500.",
            RampLimitCard.limit_vph,
        )


def _limits(
    card: Card, ramps: Series[int], limits: Series[float], count: int, kind: str
) -> Iterator[Finding]:
    for ramp_field, limit_field in zip(ramps.fields, limits.fields, strict=True):
        ramp = value_of(card, ramp_field)
        if count < ramp <= MOST_RAMPS:
            message = (
                f"there is no {kind} {ramp}, so its limit has no effect: the freeway has {count}"
            )
            cure = f"number the {kind}s apart from other ramps and from the subsections"
            yield finding_on(card, WARNING, "no-such-ramp", message, cure, ramp_field)
        elif not ramp and value_of(card, limit_field):
            message = "this limit has no ramp number before it, and has no effect"
            cure = f"punch the {kind}'s number in columns {ramp_field.columns}"
            yield finding_on(card, WARNING, "no-such-ramp", message, cure, limit_field)
        elif ramp > 0 and is_blank_field(card, limit_field):
            message = f"it is blank, which gives {kind} {ramp} a limit of zero"
            cure = "punch the limit, or 0. if the ramp is closed"
            yield finding_on(card, WARNING, "unusual-value", message, cure, limit_field)


def _percentages(card: OccupancyCard) -> Iterator[Finding]:
    total = sum(card.percent_of_cars)
    if abs(total - 100) > _PERCENT_SLACK:
        yield finding_on(
            card,
            WARNING if total > 0 else ERROR,
            "percentages",
            f"the shares of cars add up to {total:.6g}%, not 100%",
            "check each share and its decimal point",
            columns=_span(OccupancyCard.percent_of_cars.fields),
        )


def _backward_trips(
    card: BusTripCard | CarTripCard, origin: int, destinations: Sequence[int]
) -> Iterator[Finding]:
    for field, destination in zip(type(card).trips.fields, destinations, strict=False):
        if destination < origin and value_of(card, field):
            yield finding_on(
                card,
                WARNING,
                "backward-trip",
                f"these trips enter in subsection {origin + 1} but leave in {destination + 1}",
                "every row starts with destination 1: leave the passed destinations blank",
                field,
            )


def _span(fields: Iterable[Field[Any]]) -> tuple[int, int]:
    first, *_, last = fields
    return first.first, last.last
