"""From the checked cards of a run to its study."""

import hashlib
import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from typing import TypeVar

from cardsim._core.cards import unused_fields
from cardsim.twopas._behaviour import Behaviour
from cardsim.twopas._input import optional_cards as optional
from cardsim.twopas._input.cards import DRIVER_GAP_FACTORS, SpeedCard1986
from cardsim.twopas._input.jobs import Job, in_sequence
from cardsim.twopas._study import (
    CATEGORY_OF_TYPE,
    Curve,
    Direction,
    Favoured,
    Interval,
    LightVehicle,
    Marking,
    Ramp,
    SpeedZone,
    Station,
    Study,
    Truck,
    Upstream,
    Zone,
)

Stretch = TypeVar("Stretch", bound=optional.SightCard | optional.SpeedZoneCard)

# The original's built-in vehicles and seeds are not known. These are the vehicles that the 1998
# report gives as the new and the earlier ones, and the seeds of its sample run.
DEFAULT_VEHICLES: tuple[Truck | LightVehicle, ...] = (
    Truck(228, 682, 65),
    Truck(176, 462, 65),
    Truck(140, 340, 65),
    Truck(76, 174, 30),
    LightVehicle(9.0, 110.0, 36),
    LightVehicle(11.0, 115.0, 28),
    LightVehicle(12.5, 120.0, 21),
    LightVehicle(14.0, 125.0, 32),
    LightVehicle(11.17, 112.8, 13),
    LightVehicle(11.99, 117.8, 14),
    LightVehicle(12.77, 121.1, 16),
    LightVehicle(13.22, 127.0, 17),
    LightVehicle(14.1, 142.7, 18),
)
EARLIER_VEHICLES: tuple[Truck | LightVehicle, ...] = (
    Truck(266, 620, 65),
    Truck(196, 420, 65),
    Truck(128, 284, 65),
    Truck(72, 158, 30),
    LightVehicle(8.22, 78.7, 36),
    LightVehicle(8.64, 89.7, 28),
    LightVehicle(8.75, 96.0, 21),
    LightVehicle(8.76, 97.5, 32),
    LightVehicle(9.277, 109.14, 13),
    LightVehicle(9.766, 114.89, 14),
    LightVehicle(10.089, 118.69, 16),
    LightVehicle(10.429, 122.69, 17),
    LightVehicle(11.281, 131.78, 18),
)
STATION_SPACING_FT = 1.0  # the least
DEFAULT_SEEDS = (18827963, 95922895, 22870807, 82720374, 93824144)


def study_of(job: Job, behaviour: Behaviour, replication: int | None = None) -> Study:
    crawling = [_last_crawling(c) for c in job.find(optional.LightVehicleCard) if c.crawls]
    factors = zip(job.following.driver_factors, DRIVER_GAP_FACTORS, strict=True)
    return Study(
        warm_up_s=round(60 * job.times.warm_up_min),
        test_s=round(60 * job.times.test_min),
        snapshot_every_s=job.times.snapshot_every_s,
        snapshots_in_series=job.times.snapshots,
        summaries_at_s=_summary_times(job),
        length_ft=job.road.length_ft,
        grades_percent=tuple(_grades(job)),
        curves=tuple(_curves(job)),
        least_sight_ft=job.road.least_sight_ft,
        nominal_sight_ft=job.road.nominal_sight_ft,
        directions=(_direction(job, 1), _direction(job, 2)),
        vehicle_types=_vehicles(job),
        last_crawling_type=max([behaviour.last_crawling_type, *crawling]),
        mean_desired_speed_fps=job.speeds.mean_fps,
        operating_band=(job.speeds.operating_from, job.speeds.operating_to),
        acceleration_restraint=job.speeds.acceleration_restraint,
        speed_restraint=job.speeds.speed_restraint,
        gap_sensitivity=job.following.sensitivity,
        driver_gap_factors=tuple(given or built_in for given, built_in in factors),
        reconsider_chance=job.road.reconsider_chance,
        right_curve_reach_s=job.times.right_curve_reach_s,
        seeds=_seeds(job, replication),
        behaviour=behaviour,
    )


def speed_spreads(job: Job, way: int) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """The biases and the deviations of the three categories. Direction 1 is 0."""
    if isinstance(job.speeds, SpeedCard1986):
        return tuple(job.speeds.bias_fps), (job.speeds.deviation_fps,) * 3
    assert job.biases and job.deviations
    own = slice(3 * way, 3 * way + 3)
    return tuple(job.biases.bias_fps[own]), tuple(job.deviations.deviation_fps[own])


def curve_length_ft(card: optional.CurveCard) -> float:
    return abs(card.radius_ft * math.radians(card.angle_degrees))


def zones_of(job: Job, direction: int) -> list[Zone]:
    length = job.road.length_ft
    entry, exit_ = (0.0, length)[:: 1 if direction == 1 else -1]
    cards = in_sequence(job, optional.ZoneCard, direction)
    if not cards:
        return [Zone(entry, exit_, Marking.PASSING)]
    ends = pairwise([entry, *(min(card.start_ft, length) for card in cards[1:]), exit_])
    return [
        Zone(*span, Marking(int(card.marking)), _favoured(card))
        for card, span in zip(cards, ends, strict=True)
    ]


def station_places(job: Job, direction: int) -> list[float]:
    """Vehicles meet the stations in the order of their numbers, wherever the cards put them."""
    sign = 1 if direction == 1 else -1
    cards = in_sequence(job, optional.StationCard, direction)
    given = (sign * min(card.position_ft, job.road.length_ft) for card in cards)
    reached = accumulate(given, lambda before, own: max(own, before + STATION_SPACING_FT))
    return [sign * place for place in reached]


def _summary_times(job: Job) -> tuple[int, ...]:
    cards = job.find(optional.SummaryCard)
    seconds = {round(60 * minutes) for card in cards for minutes in card.extra_summaries_min}
    return tuple(sorted(time for time in seconds if 0 < time <= round(60 * job.times.test_min)))


def _last_crawling(card: optional.LightVehicleCard) -> int:
    """KCWLF is a type's number in TWPSUSER.TDF, where it is 4 or more. Less is taken as a flag."""
    return card.crawls if card.crawls >= CATEGORY_OF_TYPE.count(0) else card.vehicle_type


def _favoured(card: optional.ZoneCard) -> Favoured:
    return Favoured.NEITHER if unused_fields(card) else Favoured(int(card.favoured_lane))


def _seeds(job: Job, replication: int | None) -> tuple[int, ...]:
    """A replication has five seeds of its own, which an RN card could hold."""
    given = next((card.seeds for card in job.find(optional.SeedCard)[::-1]), DEFAULT_SEEDS)
    seeds = tuple(int(seed) or usual for seed, usual in zip(given, DEFAULT_SEEDS, strict=True))
    if replication is None:
        return seeds
    digests = (hashlib.sha256(f"{seed} {replication}".encode()).digest() for seed in seeds)
    return tuple(10**7 + int.from_bytes(digest[:8], "big") % (9 * 10**7) for digest in digests)


def _grades(job: Job) -> Iterator[Ramp]:
    reached = 0.0
    for card in in_sequence(job, optional.GradeCard):
        # The last grade also holds for the run-out beyond the road's end.
        is_last = card.sequence == card.count
        end = max(card.end_ft, job.road.length_ft) if is_last else card.end_ft
        if end > reached:
            yield Ramp(reached, end, card.start_percent, card.end_percent)
            reached = end


def _curves(job: Job) -> Iterator[Curve]:
    cards = in_sequence(job, optional.CurveCard)
    for card, next_start in zip(cards, [*(c.start_ft for c in cards[1:]), math.inf], strict=False):
        end = min(card.start_ft + curve_length_ft(card), next_start)
        turns_right = min(card.radius_ft, card.angle_degrees) < 0
        if end > card.start_ft:
            yield Curve(card.start_ft, end, abs(card.radius_ft), card.superelevation, turns_right)


def _vehicles(job: Job) -> tuple[Truck | LightVehicle, ...]:
    given: dict[int, Truck | LightVehicle] = {}
    for cards, kind in ((optional.TruckCard, Truck), (optional.LightVehicleCard, LightVehicle)):
        for card in job.find(cards):
            given[card.vehicle_type] = kind(*(getattr(card, name) for name in kind._fields))
    built_in = EARLIER_VEHICLES if job.dialect == 1986 else DEFAULT_VEHICLES
    return tuple(given.get(number, usual) for number, usual in enumerate(built_in, 1))


def _direction(job: Job, direction: int) -> Direction:
    way = direction - 1
    shares = next(card.shares for card in job.mixes if card.direction == direction)
    entry = next(card.most_fps for card in job.entry_speeds if card.direction == direction)
    bias, deviation = speed_spreads(job, way)
    stations = in_sequence(job, optional.StationCard, direction)
    sights = in_sequence(job, optional.SightCard, direction)
    return Direction(
        flow_vph=job.flows.flow_vph[way],
        percent_following=max(job.flows.percent_following[way], 0.0),
        upstream=Upstream(job.flows.upstream[way]),
        shares=tuple(share / (sum(shares) or 1) for share in shares),
        bias_fps=bias,
        deviation_fps=deviation,
        entry_speed_fps=tuple(entry),
        zones=tuple(zones_of(job, direction)),
        sight_ft=tuple(
            Ramp(start, card.end_ft, card.start_sight_ft, card.end_sight_ft)
            for start, card in _apart(sights, direction)
        ),
        crawl_zones=_speed_zones(job, optional.CrawlCard, direction),
        reduced_speed_zones=_speed_zones(job, optional.ReducedSpeedCard, direction),
        stations=tuple(
            Station(place, card.label)
            for card, place in zip(stations, station_places(job, direction), strict=True)
        ),
        intervals=tuple(sorted(_intervals(stations))),
    )


def _speed_zones(
    job: Job, kind: type[optional.SpeedZoneCard], direction: int
) -> tuple[SpeedZone, ...]:
    return tuple(
        SpeedZone(start, card.end_ft, card.mean_fps, card.deviation_fps)
        for start, card in _apart(in_sequence(job, kind, direction), direction)
    )


def _apart(cards: Sequence[Stretch], direction: int) -> Iterator[tuple[float, Stretch]]:
    """Those that have any length, each with a start at which the one before has ended."""
    sign, reached = (1 if direction == 1 else -1), -math.inf
    for card in cards:
        start = max(sign * card.start_ft, reached)
        if sign * card.end_ft > start:
            yield sign * start, card
            reached = sign * card.end_ft


def _intervals(stations: list[optional.StationCard]) -> Iterator[Interval]:
    for layer in (1, 2):
        numbers = [card.intervals[layer - 1] for card in stations[:-1]]
        for number, run in groupby(range(len(numbers)), numbers.__getitem__):
            places = list(run)
            if number:
                yield Interval(number, layer, places[0], places[-1] + 1)
