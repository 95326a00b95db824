"""The tables of the stations, of the intervals between them, and of each direction as a whole."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cardsim._core.result import Row
from cardsim._core.units import FEET_PER_MILE, FPS_PER_MPH
from cardsim.twopas import _behaviour
from cardsim.twopas._report.arithmetic import (
    ALL,
    BOTH,
    BY_CATEGORY,
    TYPES_BY_CATEGORY,
    deviation,
    histogram,
    mean,
    percent,
    ratio,
    speeds,
    total,
)
from cardsim.twopas._report.references import References
from cardsim.twopas._results import (
    WHOLE_TRIP,
    Motive,
    Outcome,
    Side,
    Spot,
    StationTally,
    Stretch,
    Tallies,
    Trip,
)
from cardsim.twopas._study import CATEGORIES, Interval, Study

_LANES = {
    "left": slice(Side.LEFT, Side.LEFT + 1),
    "right": slice(Side.RIGHT, Side.RIGHT + 1),
    BOTH: slice(None),
}
_TWO_LANES = slice(Side.LEFT, Side.RIGHT + 1)


class _Span(NamedTuple):
    """An interval with its tallies."""

    keys: Row
    interval: Interval
    miles: float
    stations: Tallies[StationTally]
    stretches: Tallies[Stretch]
    trips: Tallies[Trip]
    references: References

    @property
    def has_two_lanes(self) -> bool:
        return bool(self.stretches[..., _TWO_LANES].column(Stretch.count).any())


class StationTables:
    def __init__(self, study: Study, outcome: Outcome) -> None:
        self._study, self._outcome, self._hours = study, outcome, study.test_s / 3600
        self._intervals = [
            self._span(way, interval)
            for way, given in enumerate(study.directions)
            for interval in given.intervals
        ]

    def tables(self) -> dict[str, Iterable[Row]]:
        return {
            "directions": self._directions(),
            "stations": self._stations(),
            "intervals": (span.keys | self._headline(span) for span in self._intervals),
            "spots": self._spots(),
            "interval_travel": self._travel(),
            "interval_lanes": self._lanes(),
            "merge_distances": self._merges(
                StationTally.merge_distances, _behaviour.DROP_DISTANCE_CLASSES, "ft"
            ),
            "merge_times": self._merges(
                StationTally.merge_times, _behaviour.DROP_TIME_CLASSES, "s"
            ),
        }

    def _span(self, way: int, interval: Interval) -> _Span:
        first, last = interval.first, interval.last
        return _Span(
            {"direction": way + 1, "interval": interval.number},
            interval,
            self._study.directions[way].distance_ft(first, last) / FEET_PER_MILE,
            self._outcome.stations[way, first + 1 : last + 1],
            self._outcome.stretches[way, first + 1 : last + 1],
            self._outcome.trips[way, interval.number],
            References(self._study, self._outcome, way, first, last),
        )

    def _directions(self) -> Iterator[Row]:
        for way, given in enumerate(self._study.directions):
            whole = self._span(way, Interval(WHOLE_TRIP, 0, 0, len(given.stations) - 1))
            yield {"direction": way + 1, **self._headline(whole)}

    def _headline(self, span: _Span) -> Row:
        trips, stretches = span.trips, span.stretches
        return {
            "from_station": span.interval.first + 1,
            "to_station": span.interval.last + 1,
            "distance_ft": span.miles * FEET_PER_MILE,
            "flow_vph": total(trips, Trip.count) / self._hours,
            "speed_mph": mean(stretches, Stretch.speed) / FPS_PER_MPH,
            "percent_time_following": percent(stretches, Stretch.following),
            "percent_time_unimpeded": percent(stretches, Stretch.free),
            "passes": total(stretches, Stretch.passes),
            **_passes(stretches),
            "veh_mi": total(stretches, Stretch.distance) / FEET_PER_MILE,
            "veh_s": total(trips, Trip.time),
            "trip_time_s": mean(trips, Trip.time),
            **span.references.delays(TYPES_BY_CATEGORY[ALL], mean(trips, Trip.time) / span.miles),
            "travel_deviation_s_per_mi": deviation(trips, Trip.time, Trip.time_squared)
            / span.miles,
        }

    def _places(self) -> Iterator[tuple[int, int, Row]]:
        for way, given in enumerate(self._study.directions):
            for index in range(len(given.stations)):
                yield way, index, {"direction": way + 1, "station": index + 1}

    def _stations(self) -> Iterator[Row]:
        for way, index, keys in self._places():
            station, spots = (
                self._study.directions[way].stations[index],
                self._outcome.spots[way, index],
            )
            stretch = self._outcome.stretches[way, index]
            by_category = ((name, spots[category]) for category, name in enumerate(CATEGORIES))
            yield keys | {
                "position_ft": station.position_ft,
                "label": station.label,
                "lanes": 1 + int(self._outcome.has_two_lanes[way, index]),
                "flow_vph": total(spots, Spot.count) / self._hours,
                "speed_mph": mean(spots, Spot.speed) / FPS_PER_MPH,
                **{f"{n}_speed_mph": mean(own, Spot.speed) / FPS_PER_MPH for n, own in by_category},
                "percent_following": percent(spots, Spot.followers),
                "percent_impeded": 100 - percent(spots, Spot.free),
                **_conditions(spots),
                "passes": total(stretch, Stretch.passes),
                "passes_per_veh_mi": _per_mile(total(stretch, Stretch.passes), stretch),
            }

    def _spots(self) -> Iterator[Row]:
        for way, index, keys in self._places():
            has_two = self._outcome.has_two_lanes[way, index]
            for lane in _LANES if has_two else [BOTH]:
                for name, categories in BY_CATEGORY.items():
                    spots = self._outcome.spots[way, index, categories, _LANES[lane]]
                    yield keys | {
                        "lane": lane,
                        "vehicles": name,
                        "count": total(spots, Spot.count),
                        "flow_vph": total(spots, Spot.count) / self._hours,
                        **speeds(spots),
                        "delay_s_per_mi": mean(spots, Spot.delay),
                        "leaders": total(spots, Spot.leaders),
                        **_conditions(spots),
                    }

    def _travel(self) -> Iterator[Row]:
        for span in self._intervals:
            for name, types in TYPES_BY_CATEGORY.items():
                trips, stretches = span.trips[types], span.stretches[:, types]
                changes = stretches.column(Stretch.lane_changes).sum((0, 1, 2)).tolist()
                row = span.keys | {
                    "vehicles": name,
                    "count": total(trips, Trip.count),
                    "veh_s": total(trips, Trip.time),
                    **span.references.delays(types, mean(trips, Trip.time) / span.miles),
                    **_passes(stretches),
                }
                for motive in Motive:
                    why, count = motive.name.lower(), changes[motive]
                    row[f"{why}_changes"] = count
                    row[f"{why}_changes_per_veh_mi"] = _per_mile(count, stretches[..., _TWO_LANES])
                yield row

    def _lanes(self) -> Iterator[Row]:
        for span in self._intervals:
            for lane in _LANES if span.has_two_lanes else [BOTH]:
                for name, types in TYPES_BY_CATEGORY.items():
                    stretches = span.stretches[:, types, _LANES[lane]]
                    yield span.keys | {
                        "lane": lane,
                        "vehicles": name,
                        "veh_s": total(stretches, Stretch.count),
                        "veh_mi": total(stretches, Stretch.distance) / FEET_PER_MILE,
                        **speeds(stretches),
                        "percent_time_unimpeded": percent(stretches, Stretch.free),
                        "percent_time_following": percent(stretches, Stretch.following),
                        "percent_time_near_desired": percent(stretches, Stretch.near_desired),
                    }

    def _merges(self, field: object, bounds: range, unit: str) -> Iterator[Row]:
        for span in self._intervals:
            if span.has_two_lanes:
                counts = span.stations.column(field).sum(0).tolist()
                yield from histogram(counts, bounds, f"from_{unit}", **span.keys)


def _per_mile(count: int, stretches: Tallies[Stretch]) -> float:
    return ratio(count, total(stretches, Stretch.distance) / FEET_PER_MILE)


def _passes(stretches: Tallies[Stretch]) -> Row:
    row = {}
    for name, lanes in (
        ("one_lane", stretches[..., Side.SINGLE]),
        ("two_lane", stretches[..., _TWO_LANES]),
    ):
        row[f"{name}_passes"] = total(lanes, Stretch.passes)
        row[f"{name}_passes_per_veh_mi"] = _per_mile(total(lanes, Stretch.passes), lanes)
    return row


def _conditions(spots: Tallies[Spot]) -> Row:
    return {
        "percent_unimpeded": percent(spots, Spot.free),
        "percent_near_desired": percent(spots, Spot.near_desired),
        "followers": total(spots, Spot.followers),
        "platoon_size": 1 + ratio(total(spots, Spot.followers), total(spots, Spot.leaders)),
    }
