"""The road as one direction meets it, cut into segments at every change of its features."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple, Protocol, TypeVar

from cardsim._core.result import Row
from cardsim._core.simulation.records import Table
from cardsim._core.units import FPS_PER_MPH, GRAVITY_FPS2
from cardsim.twopas._behaviour import WIDEST_DEVIATE, Behaviour
from cardsim.twopas._engine.state import FAR, Family, Restriction, Segment
from cardsim.twopas._study import (
    TYPES,
    Category,
    Curve,
    Favoured,
    Marking,
    Ramp,
    SpeedZone,
    Study,
    Zone,
)

# Changes of feature are told apart to a thousandth of a foot.
_DECIMALS, _JUST_FT = 3, 0.001


class _Span(Protocol):
    @property
    def start_ft(self) -> float: ...
    @property
    def end_ft(self) -> float: ...


_AnySpan = TypeVar("_AnySpan", bound=_Span)


class _Limit(NamedTuple):
    """A ``Restriction`` with its end, which the engine does not need."""

    start_ft: float
    end_ft: float
    lowest: float = 0.0
    highest: float = 0.0
    per_bias: float = 0.0
    types: int = TYPES
    is_curve: bool = False

    @property
    def mean(self) -> float:
        return (self.lowest + self.highest) / 2


def curve_speeds(curve: Curve, behaviour: Behaviour) -> tuple[float, float]:
    """The least and the greatest speed, in ft/s, before they are cut to those on a tangent.

    Not in the reports, which say only that both rest on lateral acceleration: here the
    acceleration that drivers accept falls in a straight line with their speed.
    """
    reach = GRAVITY_FPS2 * curve.radius_ft
    half_slope = reach * behaviour.side_friction_per_mph / FPS_PER_MPH / 2
    slowest, fastest = (
        half_slope + math.sqrt(half_slope**2 + reach * accepted)
        for accepted in (
            behaviour.least_lateral_acceleration,
            behaviour.greatest_side_friction + curve.superelevation,
        )
    )
    return slowest, fastest


class Alignment:
    """Positions here run from the direction's own entry."""

    def __init__(self, study: Study, direction: int) -> None:
        self._study, self._direction = study, direction
        way = study.directions[direction]
        sign, order = (-1, -1) if direction else (1, 1)
        self.grades = [
            Ramp(*self._span(ramp), *(sign * percent / 100 for percent in ramp[2:][::order]))
            for ramp in study.grades_percent[::order]
        ]
        self.sights = [Ramp(*self._span(ramp), *ramp[2:]) for ramp in way.sight_ft]
        self.curves = [
            Curve(*self._span(c), c.radius_ft, c.superelevation, c.turns_right != bool(direction))
            for c in study.curves[::order]
        ]
        self.zones = self._joined([Zone(*self._span(zone), *zone[2:]) for zone in way.zones])
        self._lane_ends = [-FAR, *(zone.end_ft for zone in self.zones if zone.marking.adds_lane)]
        self._families = self._limits()
        # Each family ends with one that is never reached.
        self.limits = [each for family in self._families for each in (*family, _Limit(FAR, FAR))]
        # The 1986 guide's distance, in which a curve to the right deters passes.
        lead = 2 * study.right_curve_reach_s * study.mean_desired_speed_fps
        self._right_curves = [
            curve._replace(start_ft=curve.start_ft - lead)
            for curve in self.curves
            if curve.turns_right
        ]
        self.cuts = self._cuts()

    def fill(self, segments: Table[Segment], restrictions: Table[Restriction]) -> None:
        """The last segment runs on for ever from the end of the road."""
        for segment, (start, end) in zip(segments, pairwise([*self.cuts, FAR]), strict=False):
            self._fill_segment(segment, start, end)
        for row, limit in zip(restrictions, self.limits, strict=False):
            row.start, row.lowest, row.highest = limit.start_ft, limit.lowest, limit.highest
            row.per_bias, row.types, row.is_curve = limit.per_bias, limit.types, limit.is_curve

    def features(self, position: float) -> dict[str, float | None]:
        """This direction's columns of the alignment table. A right curve's speed is negative."""
        study, number = self._study, self._direction + 1
        curve = _covering(self.curves, position)
        speeds = _covering(self._families[Family.CURVE], position)
        crawl = _covering(self._families[Family.CRAWL], position)
        zone = _covering(self._families[Family.REDUCED_SPEED], position)
        sight = _ramp_at(self.sights, position, study.nominal_sight_ft)[0]
        hand = -1 if curve and curve.turns_right else 1
        return {
            f"zone_{number}": int(self.zone_at(position).marking),
            f"sight_{number}_ft": max(sight, study.least_sight_ft),
            f"curve_{number}_fps": hand * self._mean_of_cars(speeds) if speeds else None,
            f"crawl_{number}_fps": crawl.mean if crawl else None,
            f"reduced_{number}_fps": zone.mean if zone else None,
        }

    def approaches(self) -> Iterator[Row]:
        """Where a car or crawling truck at the mean desired speed starts to slow, and for what."""
        study, way = self._study, self._direction
        for family, limits in zip(Family, self._families, strict=True):
            for limit in limits:
                speed = self._mean_of_cars(limit) if limit.is_curve else limit.mean
                lost = max(study.mean_desired_speed_fps**2 - speed**2, 0.0)
                length = min(lost / (2 * study.behaviour.approach_braking), limit.start_ft)
                yield {
                    "direction": way + 1,
                    "kind": family.name.partition("_")[0],
                    "position_ft": study.along(way, limit.start_ft),
                    "approach_ft": study.along(way, limit.start_ft - length),
                    "speed_fps": speed,
                }

    def zone_at(self, position: float) -> Zone:
        return self.zones[min(_first_unended(self.zones, position), len(self.zones) - 1)]

    def _cuts(self) -> list[float]:
        length = self._study.length_ft
        spans: list[_Span] = [*self.grades, *self.sights, *self.zones, *self._right_curves]
        ends = (x for span in (*spans, *self.limits) for x in (span.start_ft, span.end_ft))
        return sorted({0.0, length, *(x for x in ends if 0 < x < length)})

    def _span(self, span: _Span) -> tuple[float, float]:
        one, other = (self._study.along(self._direction, x) for x in (span.start_ft, span.end_ft))
        return min(one, other), max(one, other)

    def _joined(self, zones: Sequence[Zone]) -> list[Zone]:
        """Neighbouring zones of a kind are one: a lane ends only where the next zone has none."""
        joined = []
        real = (zone for zone in zones if zone.end_ft > zone.start_ft)
        for _, group in groupby(real, lambda z: (z.marking.adds_lane, z.marking.allows_passing)):
            run = list(group)
            first, last = run[0], run[-1]
            joined.append(Zone(first.start_ft, last.end_ft, last.marking, first.favoured))
        if joined[-1].marking.adds_lane:
            joined[-1] = joined[-1]._replace(end_ft=FAR)
        return joined

    def _mean_of_cars(self, curve: _Limit) -> float:
        study, way = self._study, self._study.directions[self._direction]
        usual = study.mean_desired_speed_fps + way.bias_fps[Category.CARS]
        reach = WIDEST_DEVIATE * way.deviation_fps[Category.CARS]
        return (min(curve.lowest, usual - reach) + min(curve.highest, usual + reach)) / 2

    def _zone_limit(self, zone: SpeedZone) -> _Limit:
        reach = WIDEST_DEVIATE * zone.deviation_fps
        return _Limit(*self._span(zone), zone.mean_fps - reach, zone.mean_fps + reach)

    def _limits(self) -> tuple[list[_Limit], ...]:
        """By ``Family``."""
        study, mean = self._study, self._study.mean_desired_speed_fps
        way, crawling = study.directions[self._direction], study.last_crawling_type
        return (
            [
                _Limit(*curve[:2], *curve_speeds(curve, study.behaviour), is_curve=True)
                for curve in self.curves
            ],
            [self._zone_limit(zone)._replace(types=crawling) for zone in way.crawl_zones],
            [
                self._zone_limit(zone)._replace(per_bias=zone.mean_fps / mean)
                for zone in way.reduced_speed_zones
            ],
        )

    def _fill_segment(self, segment: Segment, start: float, end: float) -> None:
        study, zone = self._study, self.zone_at(start)
        is_beyond = start >= study.length_ft
        segment.start, segment.end = start, end
        segment.grade, segment.grade_rate = _ramp_at(self.grades, start, 0.0)
        segment.sight, segment.sight_rate = _ramp_at(self.sights, start, study.nominal_sight_ft)
        if is_beyond:
            segment.grade_rate = segment.sight_rate = 0.0

        passing_ends = is_beyond and not zone.marking.adds_lane
        segment.zone_start = start if passing_ends else zone.start_ft
        segment.zone_end = zone.end_ft
        segment.last_lane_end = self._lane_ends[bisect_right(self._lane_ends, start) - 1]
        segment.favouring = study.behaviour.favouring ** (zone.favoured - Favoured.NEITHER)
        segment.allows_passing = zone.marking.allows_passing and not is_beyond
        segment.has_added_lane = zone.marking.adds_lane
        segment.added_is_left = zone.marking is Marking.LEFT_LANE_DROPS
        segment.before_right_curve = _covering(self._right_curves, start) is not None

        firsts, offset = [], 0
        for family in self._families:
            firsts.append(offset + _first_unended(family, start))
            offset += len(family) + 1
        segment.restriction[:] = firsts
        segment.restricted_from = min(self.limits[first].start_ft for first in firsts)


def describe(study: Study, alignments: Sequence[Alignment]) -> list[Row]:
    """The road as it is simulated: what holds just beyond each change, along direction 1."""
    cuts = {
        round(study.along(way, x), _DECIMALS)
        for way, each in enumerate(alignments)
        for x in each.cuts
    }
    rows: list[Row] = []
    for position in sorted(cuts)[:-1]:
        beyond = position + _JUST_FT
        grade, rate = _ramp_at(alignments[0].grades, beyond, 0.0)
        rows.append(
            {
                "position_ft": position,
                "grade_percent": 100 * grade,
                "grade_rate_percent_per_ft": 100 * rate,
                **alignments[0].features(beyond),
                **alignments[1].features(study.along(1, beyond)),
            }
        )
    return rows


def _covering(spans: Sequence[_AnySpan], position: float) -> _AnySpan | None:
    """The span that holds a position, or None."""
    index = _first_unended(spans, position)
    return spans[index] if index < len(spans) and spans[index].start_ft <= position else None


def _first_unended(spans: Sequence[_Span], position: float) -> int:
    return bisect_right(spans, position, key=lambda span: span.end_ft)


def _ramp_at(ramps: Sequence[Ramp], position: float, elsewhere: float) -> tuple[float, float]:
    """The value, and its change for each foot."""
    ramp = _covering(ramps, position)
    if ramp is None:
        return elsewhere, 0.0
    rate = (ramp.at_end - ramp.at_start) / (ramp.end_ft - ramp.start_ft)
    return ramp.at_start + rate * (position - ramp.start_ft), rate
