"""Holds TWOPAS against the real program's results, field figures and theory."""

import csv
import math
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby
from statistics import fmean
from typing import Any, NamedTuple

import cardsim
from tests.validation.twopas import invariants
from tests.validation.twopas.roads import GOLDEN, MILE, NO_PASSING, PASSING, random_road, road

Tables = dict[str, list[dict[str, Any]]]


class Check(NamedTuple):
    what: str
    expected: float
    measured: float
    tolerance: float

    @property
    def is_met(self) -> bool:
        return abs(self.measured - self.expected) <= self.tolerance


def replicate(deck: cardsim.Deck, seeds: int) -> list[Tables]:
    return [cardsim.run(deck, seed).runs[0].tables for seed in range(1, seeds + 1)]


def mean_of(runs: Sequence[Tables], table: str, row: int, column: str) -> float:
    return fmean(value for run in runs if (value := run[table][row][column]) is not None)


def rows_of(name: str) -> list[dict[str, str]]:
    with (GOLDEN / name).open(newline="") as file:
        return list(csv.DictReader(file))


def station_error(runs: Sequence[Tables], printed: str, column: str) -> float:
    """The root mean square, over the stations whose figure is legible."""
    errors = [
        mean_of(runs, "stations", index, column) - float(row[printed])
        for index, row in enumerate(rows_of("july98-stations.csv"))
        if row[printed] and "?" not in row[printed]
    ]
    return math.sqrt(fmean(error**2 for error in errors))


def july_checks(runs: Sequence[Tables]) -> list[Check]:
    def whole(what: str, direction: int, column: str, expected: float, tolerance: float) -> Check:
        measured = mean_of(runs, "directions", direction - 1, column)
        return Check(f"{what}, direction {direction}", expected, measured, tolerance)

    return [
        whole("speed, mph", 1, "speed_mph", 45.1, 2),
        whole("speed, mph", 2, "speed_mph", 52.7, 2),
        whole("percent time following", 1, "percent_time_following", 43.6, 5),
        whole("percent time following", 2, "percent_time_following", 31.7, 5),
        whole("passes", 1, "passes", 434, 0.25 * 434),
        Check("station speeds, RMS error in mph", 0, station_error(runs, "SPALL", "speed_mph"), 2),
    ]


def july_others(runs: Sequence[Tables]) -> Iterable[tuple[str, float, float]]:
    for what, column, printed in (
        ("percent time unimpeded", "percent_time_unimpeded", (56.6, 73.5)),
        ("traffic delay, s/mi", "traffic_delay_s_per_mi", (12.0, 3.3)),
        ("geometric delay, s/mi", "geometric_delay_s_per_mi", (9.5, 6.7)),
    ):
        for way, figure in enumerate(printed):
            yield f"{what}, direction {way + 1}", figure, mean_of(runs, "directions", way, column)
    yield "passes, direction 2", 43, mean_of(runs, "directions", 1, "passes")
    for what, printed_as, column in (
        ("truck speeds", "SPTRK", "trucks_speed_mph"),
        ("percent following", "PFOLL", "percent_following"),
    ):
        yield f"{what} at stations, RMS error", 0, station_error(runs, printed_as, column)


def target_deck(row: dict[str, str]) -> cardsim.Deck:
    case = row["case"]
    percent = 7 if "7% upgrade" in case else 4 if "4% upgrade" in case else 0
    return road(
        int(case[0]) * MILE,
        (int(row["flow_vph"]), int(row["opposing_vph"])),
        minutes=(5, 5),
        trucks=0.1 if "trucks" in case else 0,
        grades=[(0, 0), (MILE, percent), (2 * MILE, 0)] if percent else (),
        curves=[(2 * MILE, 1000, 0.1, 30)] if "curve" in case else (),
    )


def target_checks(seeds: int, every: int = 1) -> list[Check]:
    checks = []
    cases = groupby(rows_of("targets.csv"), lambda row: (row["case"], row["flow_vph"]))
    for rows in [list(rows) for _, rows in cases][::every]:
        runs = replicate(target_deck(rows[0]), seeds)
        for row in rows:
            what = f"Table {row['table']}, {row['flow_vph']} veh/h, {row['measure']}"
            measured = mean_of(runs, "directions", 0, row["measure"])
            checks.append(Check(what, float(row["value"]), measured, float(row["tolerance"])))
    return checks


def passing_rows(seeds: int) -> Iterable[Sequence[Any]]:
    """Exhibit 20-12 of the HCM 2000 adds so many points for a road with no passing."""
    for flow, no_passing in ((100, 21.8), (200, 24.8), (400, 15.4), (700, 7.9), (1000, 4.4)):
        base = 100 * (1 - math.exp(-0.000879 * 2 * flow))
        free, barred = (
            replicate(road(10 * MILE, (flow, flow), minutes=(20, 60), zones=zones), seeds)
            for zones in (PASSING, NO_PASSING)
        )
        begun, aborted, called_off = (
            mean_of(free, "passing", -1, name) for name in ("begun", "aborted", "called_off")
        )
        yield (
            flow,
            base,
            mean_of(free, "directions", 0, "percent_time_following"),
            base + no_passing,
            mean_of(barred, "directions", 0, "percent_time_following"),
            mean_of(free, "passing", -1, "duration_s"),
            100 * aborted / begun,
            100 * called_off / (begun + called_off),
        )


def wardrop_share(flow: int, seeds: int, deviation_mph: float = 8) -> float:
    """Vehicles passed, over the catch-ups that there would be if nobody were ever held up."""
    deck = road(
        10 * MILE, (flow, 0), following=(0, 0), minutes=(20, 120), zones=PASSING, sight=5000,
        deviation_mph=deviation_mph,
    )  # fmt: skip
    catch_ups = deviation_mph * flow**2 / (math.sqrt(math.pi) * 60**2) * 10 * 2
    return mean_of(replicate(deck, seeds), "passing", 3, "passed") / catch_ups


def capacity_vph(seeds: int) -> float:
    return mean_of(replicate(road(flows=(3000, 0)), seeds), "directions", 0, "flow_vph")


def invariant_tally(roads: int) -> Counter[str]:
    tally: Counter[str] = Counter()
    for seed in range(roads):
        deck = random_road(seed)
        result, rows = invariants.run_with_trajectories(deck)
        tally.update(
            {"broken": bool(invariants.breaches(deck, result, rows)), "seconds": len(rows)}
        )
        tables = result.runs[0].tables
        tally["passes"] += tables["passing"][-1]["begun"]
        tally["last resorts"] += tables["vehicle_counts"][-1]["last_resort_brakings"]
    return tally
