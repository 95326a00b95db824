"""The tables of the input summary and of pages 1 to 9: from the start line to the finish line."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from cardsim._core.result import Row
from cardsim._core.units import FEET_PER_MILE
from cardsim.twopas import _behaviour
from cardsim.twopas._report.arithmetic import (
    ALL,
    BY_CATEGORY,
    DIRECTIONS,
    TYPES_BY_CATEGORY,
    VEHICLE_GROUPS,
    deviation,
    histogram,
    mean,
    percent,
    ratio,
    speeds,
    total,
)
from cardsim.twopas._report.layouts import SEQUENCE_SLOTS
from cardsim.twopas._report.references import References
from cardsim.twopas._results import (
    OPERATING_SAMPLE,
    WHOLE_TRIP,
    Outcome,
    Spot,
    StationTally,
    Stretch,
    Tallies,
    Tally,
    Trip,
    WayTally,
)
from cardsim.twopas._study import CATEGORY_OF_TYPE, LightVehicle, Study, Truck

_LINES = {"start": 0, "finish": -1}
# Columns that have the names of the fields that they sum.
_VEHICLE_COUNTS = (
    WayTally.primed,
    WayTally.demand,
    WayTally.entered,
    WayTally.left,
    WayTally.on_road,
)
_PASS_COUNTS = (
    WayTally.begun,
    WayTally.extended,
    WayTally.aborted,
    WayTally.completed,
    WayTally.leapfrogs,
    WayTally.passed,
    WayTally.called_off,
)


class SectionTables:
    def __init__(self, study: Study, outcome: Outcome) -> None:
        self._study, self._outcome, self._hours = study, outcome, study.test_s / 3600
        self._miles = [given.distance_ft() / FEET_PER_MILE for given in study.directions]
        self._references = [
            References(study, outcome, way, 0, len(given.stations) - 1)
            for way, given in enumerate(study.directions)
        ]

    def tables(self) -> dict[str, Iterable[Row]]:
        return {
            "traffic": self._traffic(),
            "vehicle_types": self._vehicle_types(),
            "alignment": self._outcome.alignment,
            "approaches": self._outcome.approaches,
            "lone_vehicles": (row for each in self._references for row in each.lone_rows()),
            "snapshots": self._snapshots(),
            "sequences": self._sequences(),
            **self.summary(),
        }

    def summary(self) -> dict[str, Iterable[Row]]:
        """The tables of pages 1 to 9."""
        return {
            "vehicle_counts": self._vehicle_counts(),
            "operating_speeds": self._operating_speeds(),
            "space": self._space(),
            "overall_speeds": self._overall_speeds(),
            "travel_times": self._travel_times(),
            "speed_classes": self._speed_classes(),
            "margins": self._margins(),
            "passing": self._passing(),
            "platooning": self._platooning(),
            "headways": self._at_lines(StationTally.headways, _behaviour.HEADWAY_CLASSES, "from_s"),
            "platoon_sizes": self._at_lines(
                StationTally.platoons, _behaviour.PLATOON_CLASSES, "size"
            ),
            "overtaking_by_speed": self._overtaking(
                WayTally.by_closing, _behaviour.SPEED_DIFFERENCE_CLASSES, "up_to_fps"
            ),
            "overtaking_by_braking": self._overtaking(
                WayTally.by_braking, _behaviour.DECELERATION_CLASSES, "up_to_fps2"
            ),
            "overtaking_rates": self._overtaking_rates(),
        }

    def _groups(self) -> Iterator[tuple[int, slice, Row, float]]:
        """Each direction and group of vehicles, with its specified flow."""
        for way, given in enumerate(self._study.directions):
            for name, types in VEHICLE_GROUPS.items():
                flow = given.flow_vph * sum(given.shares[types])
                yield way, types, {"direction": way + 1, "vehicles": name}, flow

    def _at_line(self, tallies: Tallies[Tally], ways: slice, line: str) -> Tallies[Tally]:
        """The tallies of one or both directions' first or last stations."""
        own = range(2)[ways]
        places = [range(len(self._study.directions[way].stations))[_LINES[line]] for way in own]
        return tallies[list(own), places]

    def _vehicle_miles(self, ways: slice, types: slice = slice(None)) -> float:
        return float(
            total(self._outcome.stretches[ways, :, types], Stretch.distance) / FEET_PER_MILE
        )

    def _traffic(self) -> Iterator[Row]:
        for way, types, keys, flow in self._groups():
            given, of_mix = self._study.directions[way], self._references[way].of_mix
            deviations = [given.deviation_fps[category] for category in CATEGORY_OF_TYPE]
            yield keys | {
                "flow_vph": flow,
                "percent": 100 * sum(given.shares[types]),
                "desired_fps": of_mix(self._references[way].desired, types),
                "desired_deviation_fps": of_mix(deviations, types),
                "entry_limit_fps": max(given.entry_speed_fps[types]),
            }

    def _vehicle_types(self) -> Iterator[Row]:
        absent = dict.fromkeys((*Truck._fields, *LightVehicle._fields))
        for index, kind in enumerate(self._study.vehicle_types):
            level_speed = self._outcome.level_speeds_fps[index]
            yield {"type": index + 1, **absent, **kind._asdict(), "level_speed_fps": level_speed}

    def _snapshots(self) -> Iterator[Row]:
        for traffic in self._outcome.snapshots:
            names = traffic.dtype.names or ()
            for direction in (1, 2):
                own = traffic[traffic["direction"] == direction].tolist()
                for place, values in enumerate(own[:: 1 if direction == 1 else -1], 1):
                    yield {"place": place, **dict(zip(names, values, strict=True))}

    def _sequences(self) -> Iterator[Row]:
        """The foremost vehicles of each snapshot, each with its neighbours in its lane."""
        for traffic in self._outcome.snapshots:
            chains: dict[tuple[int, int], list[int]] = {}
            shown = list(zip(SEQUENCE_SLOTS[::-1], traffic, strict=False))
            for slot, vehicle in shown:
                chains.setdefault((vehicle["direction"], vehicle["lane"]), [0]).append(slot)
            figures: dict[str, dict[int, int]] = {"LEAD": {}, "FOLL": {}, "STATE": {}}
            for chain in chains.values():
                figures["LEAD"] |= zip(chain[1:], chain, strict=False)
                figures["FOLL"] |= pairwise(chain[1:])
            figures["STATE"] = {slot: int(vehicle["state"]) for slot, vehicle in shown}
            for line, values in figures.items() if shown else ():
                for slot in SEQUENCE_SLOTS:
                    keys = {"time_s": int(traffic["time_s"][0]), "line": line, "slot": slot}
                    yield keys | {"value": values.get(slot, 0)}

    def _vehicle_counts(self) -> Iterator[Row]:
        for direction, ways in DIRECTIONS.items():
            own = self._outcome.ways[ways]
            finishers = total(self._at_line(self._outcome.spots, ways, "finish"), Spot.count)
            yield {
                "direction": direction,
                "finish_flow_vph": finishers / self._hours,
                **{str(field): total(own, field) for field in _VEHICLE_COUNTS},
                "waiting": total(own, WayTally.demand) - total(own, WayTally.entered),
                "entry_wait_s": ratio(
                    total(own, WayTally.entry_wait), total(own, WayTally.entered)
                ),
                "longest_entry_wait_s": float(own.column(WayTally.longest_entry_wait).max()),
                "last_resort_brakings": total(own, WayTally.last_resorts),
            }

    def _operating_speeds(self) -> Iterator[Row]:
        for direction, ways in DIRECTIONS.items():
            sample = self._outcome.trips[ways, OPERATING_SAMPLE]
            yield {"direction": direction, "count": total(sample, Trip.count), **speeds(sample)}

    def _space(self) -> Iterator[Row]:
        for way, types, keys, flow in self._groups():
            miles = self._vehicle_miles(DIRECTIONS[way + 1], types)
            yield keys | {
                "veh_mi": miles,
                "speed_fps": mean(self._outcome.stretches[way, :, types], Stretch.speed),
                "flow_vph": miles / self._miles[way] / self._hours,
                "specified_flow_vph": flow,
            }

    def _overall_speeds(self) -> Iterator[Row]:
        for way, types, keys, flow in self._groups():
            trips, references = self._outcome.trips[way, WHOLE_TRIP, types], self._references[way]
            specified = references.of_mix(references.desired, types)
            measured = mean(trips, Trip.desired_speed)
            yield keys | {
                "specified_count": flow * self._hours,
                "count": total(trips, Trip.count),
                "specified_desired_fps": specified,
                "desired_fps": measured,
                "desired_difference_fps": measured - specified,
                **references.speeds(types),
                **speeds(trips),
            }

    def _travel_times(self) -> Iterator[Row]:
        for way, types, keys, flow in self._groups():
            trips, miles = self._outcome.trips[way, WHOLE_TRIP, types], self._miles[way]
            yield keys | {
                "specified_count": flow * self._hours,
                "count": total(trips, Trip.count),
                **self._references[way].delays(types, mean(trips, Trip.time) / miles),
                "travel_deviation_s_per_mi": deviation(trips, Trip.time, Trip.time_squared) / miles,
            }

    def _speed_classes(self) -> Iterator[Row]:
        for direction, ways in DIRECTIONS.items():
            for name, types in TYPES_BY_CATEGORY.items():
                counts = (
                    self._outcome.trips[ways, WHOLE_TRIP, types].column(Trip.classes).sum((0, 1))
                )
                bounds = _behaviour.OVERALL_SPEED_CLASSES
                yield from histogram(
                    counts.tolist(), bounds, "from_fps", direction=direction, vehicles=name
                )

    def _margins(self) -> Iterator[Row]:
        for direction, ways in DIRECTIONS.items():
            passes = self._outcome.ways[ways].column(WayTally.pass_margins).sum(0)
            aborts = self._outcome.ways[ways].column(WayTally.abort_margins).sum(0)
            for name, counts in (("passes", passes), ("aborts", aborts), (ALL, passes + aborts)):
                bounds = _behaviour.MARGIN_CLASSES
                yield from histogram(
                    counts.tolist(), bounds, "from_s", direction=direction, ending=name
                )

    def _passing(self) -> Iterator[Row]:
        for direction, ways in DIRECTIONS.items():
            own, lane_mile_hours = self._outcome.ways[ways], sum(self._miles[ways]) * self._hours
            for name, categories in BY_CATEGORY.items():
                row: Row = {
                    str(field): int(own.column(field)[:, categories].sum())
                    for field in _PASS_COUNTS
                }
                miles = self._vehicle_miles(ways, TYPES_BY_CATEGORY[name])
                for each in ("begun", "aborted"):
                    row[f"{each}_per_veh_mi"] = ratio(row[each], miles)
                    row[f"{each}_per_lane_mi_h"] = row[each] / lane_mile_hours
                seconds = float(own.column(WayTally.passing_time)[:, categories].sum())
                duration = ratio(seconds, row["completed"])
                yield {"direction": direction, "vehicles": name, **row, "duration_s": duration}

    def _platooning(self) -> Iterator[Row]:
        stations = self._outcome.stations
        for direction, ways in DIRECTIONS.items():
            for name, categories in BY_CATEGORY.items():
                lines = (self._at_line(stations, ways, line) for line in _LINES)
                start, finish = (
                    int(line.column(StationTally.impeders)[:, categories].sum()) for line in lines
                )
                stretches = self._outcome.stretches[ways, :, TYPES_BY_CATEGORY[name]]
                yield {
                    "direction": direction,
                    "vehicles": name,
                    "start_leaders": start,
                    "finish_leaders": finish,
                    "percent_time_unimpeded": percent(stretches, Stretch.free),
                }

    def _at_lines(self, field: object, bounds: range, column: str) -> Iterator[Row]:
        for line in _LINES:
            for direction, ways in DIRECTIONS.items():
                counts = self._at_line(self._outcome.stations, ways, line).column(field).sum(0)
                yield from histogram(
                    counts.tolist(), bounds, column, line=line, direction=direction
                )

    def _overtaking(self, field: object, bounds: range, column: str) -> Iterator[Row]:
        limits = [*map(str, bounds[1:]), "more", ALL]
        sizes = [*map(str, _behaviour.OVERTAKING_PLATOON_CLASSES), ALL]
        for direction, ways in DIRECTIONS.items():
            counts = self._outcome.ways[ways].column(field).sum(0)
            for limit, by_size in zip(
                limits, [*counts.tolist(), counts.sum(0).tolist()], strict=True
            ):
                for size, count in zip(sizes, [*by_size, sum(by_size)], strict=True):
                    yield {"direction": direction, column: limit, "size": size, "count": count}

    def _overtaking_rates(self) -> Iterator[Row]:
        for direction, ways in DIRECTIONS.items():
            events = total(self._outcome.ways[ways], WayTally.by_closing)
            noise = deviation(
                self._outcome.stretches[ways], Stretch.acceleration, Stretch.acceleration_squared
            )
            yield {
                "direction": direction,
                "events_per_veh_mi": ratio(events, self._vehicle_miles(ways)),
                "events_per_lane_mi_h": events / sum(self._miles[ways]) / self._hours,
                "acceleration_fps2": mean(self._outcome.stretches[ways], Stretch.acceleration),
                "acceleration_noise_fps2": noise,
            }
