"""The checks of a run's road. Its cards are known to be counted and numbered rightly."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby, pairwise
from typing import Any

from cardsim._core.cards import finding_on, value_of
from cardsim._core.findings import Finding, Severity
from cardsim.twopas._input.jobs import Job, in_sequence
from cardsim.twopas._input.optional_cards import (
    CrawlCard,
    CurveCard,
    GradeCard,
    ReducedSpeedCard,
    SightCard,
    SpeedZoneCard,
    StationCard,
    ZoneCard,
)
from cardsim.twopas._input.studies import curve_length_ft, zones_of
from cardsim.twopas._study import Marking

ERROR, WARNING = Severity.ERROR, Severity.WARNING

# Positions were often converted from metres or miles, and rounded.
_ROUNDING_FT = 1.0
_CURVE_ROUNDING_FT = 5.0
_SHORTEST_ADDED_LANE_FT = 200
_USUAL_RADIUS_FT, _LEAST_RADIUS_FT = 50, 10
_UPSTREAM = "a zone's start is its upstream end, which in direction 2 is the larger position"
_COORDINATES = "positions are all in direction 1's coordinates, so direction 2's fall"


def check_road(job: Job) -> Iterator[Finding]:
    yield from _grades(job)
    yield from _curves(job)
    for direction in (1, 2):
        for kind in (SightCard, CrawlCard, ReducedSpeedCard):
            yield from _stretches(job, in_sequence(job, kind, direction), direction)
        yield from _zones(job, direction)
        yield from _stations(job, direction)
        yield from _intervals(in_sequence(job, StationCard, direction))


def _beyond(job: Job, card: Any, name: str, slack: float = _ROUNDING_FT) -> Iterator[Finding]:
    position, length = getattr(card, name), job.road.length_ft
    if position > length + slack:
        message = f"{position:,.10g} ft is beyond the end of the road, at {length:,.10g} ft"
        cure = "correct it, or the length on card 2"
        yield finding_on(card, ERROR, "off-road", message, cure, getattr(type(card), name))


def _grades(job: Job) -> Iterator[Finding]:
    grades, reached = in_sequence(job, GradeCard), 0.0
    cure = "GD cards must cover the road, each starting where the one before ends"
    for card in grades:
        if abs(card.start_ft - reached) > _ROUNDING_FT:
            message = f"this grade starts at {card.start_ft:,.10g} ft, not {reached:,.10g} ft"
            yield finding_on(card, ERROR, "grade-gap", message, cure, GradeCard.start_ft)
        elif card.end_ft < card.start_ft:
            message = "this grade ends before it starts"
            yield finding_on(card, ERROR, "backwards", message, cure, GradeCard.end_ft)
        reached = card.end_ft
    if grades and reached < job.road.length_ft - _ROUNDING_FT:
        message = f"the grades end {job.road.length_ft - reached:,.10g} ft before the road does"
        yield finding_on(grades[-1], ERROR, "grade-gap", message, cure, GradeCard.end_ft)


def _curves(job: Job) -> Iterator[Finding]:
    curves = in_sequence(job, CurveCard)
    for card in curves:
        yield from _beyond(job, card, "start_ft")
        radius = abs(card.radius_ft)
        if radius < _USUAL_RADIUS_FT:
            severity = ERROR if radius < _LEAST_RADIUS_FT else WARNING
            message = f"a radius of {radius:g} ft is below the usual {_USUAL_RADIUS_FT} ft"
            cure = "punch the radius in feet; a tangent needs no card"
            yield finding_on(card, severity, "radius", message, cure, CurveCard.radius_ft)
        if not card.angle_degrees:
            message = "with no change of heading, the curve has no length"
            cure = "punch the angle, or remove the card"
            yield finding_on(card, ERROR, "no-length", message, cure, CurveCard.angle_degrees)
    for before, card in pairwise(curves):
        overlap = before.start_ft + curve_length_ft(before) - card.start_ft
        if card.start_ft <= before.start_ft:
            message = f"this curve does not start after curve {before.sequence}"
            cure = "number the curves along direction 1"
            yield finding_on(card, ERROR, "backwards", message, cure, CurveCard.start_ft)
        elif overlap > _CURVE_ROUNDING_FT:
            message = f"curve {before.sequence} runs {overlap:,.0f} ft past here, and is cut short"
            cure = "check its radius and angle"
            yield finding_on(card, WARNING, "overlap", message, cure, CurveCard.start_ft)


def _stretches(job: Job, cards: Sequence[Any], direction: int) -> Iterator[Finding]:
    sign = 1 if direction == 1 else -1
    for card in cards:
        # What runs off the road's end does no harm, unless all of it does.
        yield from _beyond(job, card, "start_ft" if direction == 1 else "end_ft")
        if sign * (card.end_ft - card.start_ft) < 0:
            message = f"in direction {direction}, this stretch ends before it starts"
            yield finding_on(card, ERROR, "backwards", message, _COORDINATES, type(card).end_ft)
        if isinstance(card, SpeedZoneCard) and card.mean_fps < 3 * card.deviation_fps:
            message = "the mean is less than three deviations, so some drivers would stop"
            field = SpeedZoneCard.deviation_fps
            yield finding_on(card, ERROR, "desired-speed", message, "both are in ft/s", field)
    for before, card in pairwise(cards):
        if sign * (before.end_ft - card.start_ft) > _ROUNDING_FT:
            message = f"this stretch starts before number {before.sequence} has ended"
            cure = "number the stretches in the order of travel, and do not let them overlap"
            yield finding_on(card, ERROR, "overlap", message, cure, type(card).start_ft)


def _zones(job: Job, direction: int) -> Iterator[Finding]:
    cards, start = in_sequence(job, ZoneCard, direction), ZoneCard.start_ft
    if not cards:
        for other in job.find(ZoneCard)[:1]:
            message = f"direction {direction} has no PS card, but they must cover both directions"
            yield finding_on(other, ERROR, "missing-card", message, "add one at its entry")
        return
    sign, entry = (1, 0.0) if direction == 1 else (-1, job.road.length_ft)
    faults = [finding for card in cards[1:] for finding in _beyond(job, card, "start_ft")]
    for before, card in pairwise(cards[1:]):
        if sign * (card.start_ft - before.start_ft) < 0:
            message = f"this zone starts upstream of zone {before.sequence}"
            faults.append(finding_on(card, ERROR, "backwards", message, _COORDINATES, start))
    yield from faults
    if faults:
        return
    if abs(cards[0].start_ft - entry) > _ROUNDING_FT and (cards[1:] or cards[0].start_ft):
        message = f"the first zone is taken to start at the entry, {entry:,.10g} ft"
        yield finding_on(cards[0], WARNING, "first-zone", message, _UPSTREAM, start)
    for before, card in pairwise(cards):
        if min(before.marking, card.marking) >= Marking.RIGHT_LANE_DROPS:
            message = (
                f"this added lane continues that of zone {before.sequence}, which is not dropped"
            )
            cure = "for two separate lanes, put another zone between them"
            yield finding_on(card, WARNING, "joined-lanes", message, cure, ZoneCard.marking)
    yield from _zone_lengths(job, cards, direction)


def _zone_lengths(job: Job, cards: Sequence[ZoneCard], direction: int) -> Iterator[Finding]:
    start = ZoneCard.start_ft
    for card, zone in zip(cards, zones_of(job, direction), strict=True):
        length = abs(zone.end_ft - zone.start_ft)
        if not length:
            yield finding_on(
                card, WARNING, "no-length", "this zone has no length", _UPSTREAM, start
            )
        elif zone.marking.adds_lane and length < _SHORTEST_ADDED_LANE_FT:
            message = f"this added lane is {length:.0f} ft long, under the usual 200 ft"
            yield finding_on(card, WARNING, "short-lane", message, "check its two ends", start)
        elif zone.marking.adds_lane and card in (cards[0], cards[-1]):
            message = "the 1998 interface allowed no added lane at either end of the road"
            cure = "lengthen the road; where it ends, the lane goes on and is not dropped"
            yield finding_on(card, WARNING, "lane-at-end", message, cure, ZoneCard.marking)


def _stations(job: Job, direction: int) -> Iterator[Finding]:
    cards, sign = in_sequence(job, StationCard, direction), 1 if direction == 1 else -1
    for card in cards:
        yield from _beyond(job, card, "position_ft", slack=0)
    for before, card in pairwise(cards):
        if sign * (card.position_ft - before.position_ft) < _ROUNDING_FT:
            message = f"this station is not downstream of station {before.sequence}"
            yield finding_on(
                card, ERROR, "backwards", message, _COORDINATES, StationCard.position_ft
            )


def _intervals(cards: Sequence[StationCard]) -> Iterator[Finding]:
    seen = {0}
    for field in StationCard.intervals.fields:
        for number, (first, *_) in groupby(cards[:-1], partial(value_of, field=field)):
            if number and number in seen:
                message = f"interval {number} is already used for another stretch"
                cure = "an interval is one unbroken stretch, in one of the two fields"
                yield finding_on(first, ERROR, "interval", message, cure, field)
            seen.add(number)
