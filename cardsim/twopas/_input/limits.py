"""How many cards of each kind there are and may be, and how much work a deck may ask for."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from cardsim._core.cards import Card, finding_on, kind_of, value_of
from cardsim._core.findings import Finding, Severity, counted
from cardsim.twopas._input.cards import MOST_STATIONS, RoadCard, TimeCard
from cardsim.twopas._input.jobs import Job, in_sequence
from cardsim.twopas._input.optional_cards import (
    CrawlCard,
    CurveCard,
    DirectedCard,
    GradeCard,
    ReducedSpeedCard,
    SightCard,
    StationCard,
    ZoneCard,
)

MOST_VEHICLE_SECONDS = 2_000_000_000
MOST_SNAPSHOT_LINES = 200_000
MOST_RUNS = 200


class Limit(NamedTuple):
    """Cards in one direction. Those of 1986 for ST, PS and CW, and of 1998 for CW, are in both."""

    of_1986: int
    of_1998: int
    ours: int


CARD_LIMITS: dict[Any, Limit] = {
    GradeCard: Limit(30, 600, 999),
    CurveCard: Limit(9, 200, 5000),
    SightCard: Limit(60, 600, 5000),
    ZoneCard: Limit(60, 300, 5000),
    CrawlCard: Limit(12, 12, 5000),
    ReducedSpeedCard: Limit(100, 100, 5000),
    StationCard: Limit(20, 100, MOST_STATIONS),
}
VEHICLES_GENERATED = {1986: 5000, 1998: 15_000}


def check_counts(job: Job) -> Iterator[Finding]:
    for kind, limit in CARD_LIMITS.items():
        directions = [None] if kind in (GradeCard, CurveCard) else [1, 2]
        groups = [in_sequence(job, kind, direction) for direction in directions]
        for way, group in enumerate(groups):
            where = f" in direction {way + 1}" if groups[1:] else ""
            yield from _agreement(job, kind, way, len(group), where)
            yield from _sequence(group, where)
            if len(group) > limit.ours:
                message = f"there are more than {limit.ours:,} of these cards{where}"
                cure = "join neighbouring stretches, or split the road"
                yield finding_on(group[limit.ours], Severity.ERROR, "too-large", message, cure)
        yield from _old_limit(job, kind, groups, limit)
    minutes = job.times.warm_up_min + job.times.test_min
    vehicles, most = sum(job.flows.flow_vph) * minutes / 60, VEHICLES_GENERATED[job.dialect]
    if vehicles > most:
        yield _past_original(job, job.flows, f"{vehicles:,.0f} vehicles will enter", most)


def _agreement(job: Job, kind: Any, way: int, found: int, where: str) -> Iterator[Finding]:
    stating: Sequence[Card] = job.find(kind)
    field: Any
    if kind is StationCard:
        stating, field = [job.road], (RoadCard.stations_1, RoadCard.stations_2)[way]
    else:
        field = DirectedCard.counts.fields[way] if issubclass(kind, DirectedCard) else kind.count
    for card in [card for card in stating if value_of(card, field) != found][:1]:
        has = counted(found, kind_of(kind))
        message = f"the count is {value_of(card, field):g}, but the run has {has}{where}"
        cure = "correct the count, or look for a card that is missing or given twice"
        yield finding_on(card, Severity.ERROR, "count", message, cure, field)


def _sequence(group: Sequence[Any], where: str) -> Iterator[Finding]:
    for expected, card in enumerate(group, 1):
        if card.sequence != expected:
            fault = "is used twice" if card.sequence < expected else f"follows {expected - 1}"
            message = f"number {card.sequence} {fault}{where}"
            cure = "number these cards 1, 2, 3 and so on, in the order of travel"
            yield finding_on(card, Severity.ERROR, "sequence", message, cure, type(card).sequence)
            return


def _old_limit(job: Job, kind: Any, groups: list[list[Card]], limit: Limit) -> Iterator[Finding]:
    most = limit.of_1986 if job.dialect == 1986 else limit.of_1998
    if kind is CrawlCard or (job.dialect == 1986 and kind in (SightCard, ZoneCard)):
        groups = [[card for group in groups for card in group]]
    for group in groups:
        if most < len(group) <= limit.ours:
            yield _past_original(job, group[most], f"there are {len(group):,} of these cards", most)


def _past_original(job: Job, card: Card, amount: str, most: int) -> Finding:
    message = f"{amount}, and the {job.dialect} program had room for {most:,}"
    cure = "cardsim runs them all; but a printout from that program is not of this deck"
    return finding_on(card, Severity.WARNING, "old-limit", message, cure)


def check_work(jobs: Sequence[Job]) -> Iterator[Finding]:
    """Refuse a deck that would take hours, or print without end."""
    vehicle_seconds = snapshot_lines = 0.0
    for number, job in enumerate(jobs, 1):
        times = job.times
        seconds = 60 * (times.warm_up_min + times.test_min)
        on_road = sum(job.flows.flow_vph) / 3600 * job.road.length_ft / job.speeds.mean_fps
        vehicle_seconds += seconds * (on_road + 1)
        if times.snapshot_every_s:
            share = min(times.snapshots / times.snapshot_every_s, 1)
            snapshot_lines += seconds * share * (on_road + 5) * (times.snapshot_every_s <= seconds)
        for amount, most, what, field, cure in (
            (number, MOST_RUNS, "runs", None, "split the deck"),
            (vehicle_seconds, MOST_VEHICLE_SECONDS, "vehicle-seconds", TimeCard.test_min,
             "shorten the time or the road, or split the deck"),
            (snapshot_lines, MOST_SNAPSHOT_LINES, "lines of snapshots", TimeCard.snapshot_every_s,
             "take fewer; --trajectories writes every second to a file"),
        ):  # fmt: skip
            if amount > most:
                message = f"by here the deck asks for {amount:,.0f} {what}; the limit is {most:,}"
                yield finding_on(times, Severity.ERROR, "too-large", message, cure, field)
                return
