"""Holds TWOPAS against the real program's results, field figures and theory."""

import csv
import math
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby
from statistics import fmean, median
from typing import Any, NamedTuple

import cardsim
from tests.validation.twopas import invariants
from tests.validation.twopas.roads import GOLDEN, MILE, PASSING, mixed_road, random_road, road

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


def row_of(tables: Tables, table: str, **keys: Any) -> dict[str, Any]:
    return next(row for row in tables[table] if keys.items() <= row.items())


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

    unimpeded = mean_of(runs, "stations", 0, "percent_unimpeded")
    return [
        whole("speed, mph", 1, "speed_mph", 45.1, 1),
        whole("speed, mph", 2, "speed_mph", 52.7, 1),
        whole("percent time following", 1, "percent_time_following", 43.6, 3),
        whole("percent time following", 2, "percent_time_following", 31.7, 3),
        whole("passes", 1, "passes", 434, 0.15 * 434),
        Check("percent unimpeded at the first station", 86, unimpeded, 5),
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


def hard_overtaking_share(runs: Sequence[Tables]) -> float:
    """Of the overtaking events, those that begin with braking over 10 ft/s²."""
    events: Counter[str] = Counter()
    for row in (row for run in runs for row in run["overtaking_by_braking"]):
        if row["direction"] == "both" and row["size"] == "all":
            events[row["up_to_fps2"]] += row["count"]
    return (events["12"] + events["14"] + events["more"]) / events["all"]


def stops(deck: cardsim.Deck, seed: int) -> int:
    """The vehicles that come to a standstill."""
    rows = invariants.run_with_trajectories(deck, seed)[1]
    return len({(row.direction, row.vehicle) for row in rows[rows.speed_fps < 1]})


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
        checks += [_target(row, mean_of(runs, "directions", 0, row["measure"])) for row in rows]
    return checks


def _target(row: dict[str, str], measured: float) -> Check:
    what = f"Table {row['table']}, {row['flow_vph']} veh/h, {row['measure']}"
    return Check(what, float(row["value"]), measured, float(row["tolerance"]))


def baseline_checks() -> list[Check]:
    """No simulation: the results' own median speed, and the HCM 2000's formula for following."""
    rows = rows_of("targets.csv")
    speed = median(float(row["value"]) for row in rows if row["measure"] == "speed_mph")

    def following(row: dict[str, str]) -> float:
        two_way = int(row["flow_vph"]) + int(row["opposing_vph"])
        return 100 * (1 - math.exp(-0.000879 * two_way))

    return [
        _target(row, speed if row["measure"] == "speed_mph" else following(row)) for row in rows
    ]


def tightened(checks: Iterable[Check]) -> list[Check]:
    """At 1.5 mph and 5 points."""
    return [check._replace(tolerance=1.5 if "speed" in check.what else 5) for check in checks]


def passing_rows(seeds: int) -> Iterable[Sequence[Any]]:
    """The time in the opposing lane, and the shares of passes aborted and called off."""
    for flow, trucks in ((100, 0), (400, 0), (1000, 0), (300, 0.3)):
        deck = road(10 * MILE, (flow, flow), minutes=(20, 60), zones=PASSING, trucks=trucks)
        yield f"cars, {flow} veh/h, {trucks:.0%} trucks", *_passes(replicate(deck, seeds), "cars")
    yield "trucks, on the road of Table 5.23:4", *_passes(replicate(mixed_road(), seeds), "trucks")


def _passes(runs: Sequence[Tables], vehicles: str) -> tuple[float, ...]:
    rows = [row_of(run, "passing", direction="both", vehicles=vehicles) for run in runs]
    begun, aborted, called_off = (
        fmean(row[name] for row in rows) for name in ("begun", "aborted", "called_off")
    )
    seconds = fmean(row["duration_s"] for row in rows if row["duration_s"])
    return begun, seconds, 100 * aborted / begun, 100 * called_off / (begun + called_off)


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
