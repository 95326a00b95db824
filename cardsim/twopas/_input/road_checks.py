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
from cardsim.twopas._input.studies import curve_length_ft, station_places, zones_of
from cardsim.twopas._study import Marking, Zone

ERROR, WARNING = Severity.ERROR, Severity.WARNING

# Positions were often converted from metres or miles, and rounded.
_ROUNDING_FT = 1.0
_CURVE_ROUNDING_FT = 5.0
_SHORTEST_ADDED_LANE_FT = 200
_ZONES_NAMED = 4
_USUAL_RADIUS_FT, _LEAST_RADIUS_FT = 50, 10
_UPSTREAM = "a zone's start is its upstream end, which in direction 2 is the larger position"
_COORDINATES = "positions are all in direction 1's coordinates, so direction 2's fall"


def check_road(job: Job, doubt: Severity) -> Iterator[Finding]:
    yield from _grades(job, doubt)
    yield from _curves(job, doubt)
    for direction in (1, 2):
        for kind in (SightCard, CrawlCard, ReducedSpeedCard):
            yield from _stretches(job, in_sequence(job, kind, direction), direction, doubt)
        yield from _zones(job, direction, doubt)
        yield from _stations(job, direction, doubt)
        yield from _intervals(in_sequence(job, StationCard, direction))


def _beyond(
    job: Job, card: Any, name: str, slack: float = _ROUNDING_FT, severity: Severity = ERROR
) -> Iterator[Finding]:
    position, length = getattr(card, name), job.road.length_ft
    if position > length + slack:
        message = f"{position:,.10g} ft is beyond the end of the road, at {length:,.10g} ft"
        cure = "correct it, or the length on card 2"
        yield finding_on(card, severity, "off-road", message, cure, getattr(type(card), name))


def _grades(job: Job, doubt: Severity) -> Iterator[Finding]:
    grades, reached = in_sequence(job, GradeCard), 0.0
    cure = "GD cards must cover the road, each starting where the one before ends"
    for card in grades:
        if abs(card.start_ft - reached) > _ROUNDING_FT:
            message = f"this grade starts at {card.start_ft:,.10g} ft, not {reached:,.10g} ft"
            yield finding_on(card, doubt, "grade-gap", message, cure, GradeCard.start_ft)
        elif card.end_ft < card.start_ft:
            message = "this grade ends before it starts"
            yield finding_on(card, ERROR, "backwards", message, cure, GradeCard.end_ft)
        reached = card.end_ft
    if grades and reached < job.road.length_ft - _ROUNDING_FT:
        message = f"the grades end {job.road.length_ft - reached:,.10g} ft before the road does"
        yield finding_on(grades[-1], doubt, "grade-gap", message, cure, GradeCard.end_ft)


def _curves(job: Job, doubt: Severity) -> Iterator[Finding]:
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
            yield finding_on(card, doubt, "no-length", message, cure, CurveCard.angle_degrees)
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


def _stretches(
    job: Job, cards: Sequence[Any], direction: int, doubt: Severity
) -> Iterator[Finding]:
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
            yield finding_on(card, doubt, "desired-speed", message, "both are in ft/s", field)
    for before, card in pairwise(cards):
        if sign * (before.end_ft - card.start_ft) > _ROUNDING_FT:
            message = f"this stretch starts before number {before.sequence} has ended"
            cure = "number the stretches in the order of travel, and do not let them overlap"
            yield finding_on(card, doubt, "overlap", message, cure, type(card).start_ft)


def _zones(job: Job, direction: int, doubt: Severity) -> Iterator[Finding]:
    cards, start = in_sequence(job, ZoneCard, direction), ZoneCard.start_ft
    if not cards:
        for other in job.find(ZoneCard)[:1]:
            message = f"direction {direction} has no PS card, but they must cover both directions"
            yield finding_on(other, doubt, "missing-card", message, "add one at its entry")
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
    zones = zones_of(job, direction)
    for card, zone in zip(cards, zones, strict=True):
        length = abs(zone.end_ft - zone.start_ft)
        if not length and direction == 2 and card is cards[-1]:
            yield _by_low_ends(card, zones)
        elif not length:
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


def _by_low_ends(last: ZoneCard, zones: Sequence[Zone]) -> Finding:
    """Some scripts give each zone of direction 2 by its low end, so that the last starts at 0."""
    lanes = [zone for zone in zones if zone.marking.adds_lane]
    moved = lanes or [zone for zone in zones if zone.marking.allows_passing]
    places = [f"{zone.start_ft:,.0f} to {zone.end_ft:,.0f}" for zone in moved[:_ZONES_NAMED]]
    message = (
        "this zone has no length: direction 2's zones seem to be given by their low ends, but a "
        "zone runs down from its position"
    )
    if moved:
        more = ", and so on" if moved[_ZONES_NAMED:] else ""
        kind = "added lanes" if lanes else "passing zones"
        message += f", so the {kind} lie from {', '.join(places)} ft{more}"
    cure = "give each card the high end of its zone, which is the low end of the zone before it"
    return finding_on(last, WARNING, "no-length", message, cure, ZoneCard.start_ft)


def _stations(job: Job, direction: int, doubt: Severity) -> Iterator[Finding]:
    cards, sign = in_sequence(job, StationCard, direction), 1 if direction == 1 else -1
    places, length = station_places(job, direction), job.road.length_ft
    for card in cards:
        yield from _beyond(job, card, "position_ft", 0, doubt)
    is_measurable = sign * (cards[-1].position_ft - cards[0].position_ft) >= _ROUNDING_FT
    for before, card, place in zip(cards, cards[1:], places[1:], strict=False):
        if place != min(card.position_ft, length):
            message = f"this station is not downstream of station {before.sequence}"
            severity = ERROR
            if is_measurable and 0 <= place <= length:
                severity, message = WARNING, f"{message}, so it is taken at {place:,.0f} ft"
            yield finding_on(
                card, severity, "backwards", message, _COORDINATES, StationCard.position_ft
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
