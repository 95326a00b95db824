"""Passing in the opposing lane, against the 1998 report's results and the HCM 2000."""

from collections.abc import Iterator
from statistics import fmean
from typing import NamedTuple

import cardsim
from tests.validation.twopas.roads import NO_PASSING, PASSING, light_road, mixed_road, road
from tests.validation.twopas.targets import Check, mean_of, replicate, row_of, rows_of

_KM = 3280.84
# Speed and percent of time impeded, in each direction.
_LIGHT_RVS, _LIGHT_CARS = ((56.4, 9.0), (56.1, 5.3)), ((59.9, 1.5), (59.8, 3.9))


def report_checks(seeds: int, zones: int = PASSING) -> Iterator[Check]:
    """Section 5.6 has so few vehicles that it is run with the likely seeds, and not replicated."""
    mixed = replicate(mixed_road(zones), seeds)

    def overall(vehicles: str, column: str = "speed_fps") -> float:
        rows = (row_of(run, "overall_speeds", direction=1, vehicles=vehicles) for run in mixed)
        return fmean(row[column] for row in rows)

    for vehicles, printed in (("trucks", 74.49), ("rvs", 72.77), ("cars", 75.69)):
        yield Check(f"Table 5.23:4: {vehicles}, ft/s", printed, overall(vehicles), 1)
    yield Check("Table 5.23:4: cars less trucks", 1.2, overall("cars") - overall("trucks"), 0.75)
    yield Check(
        "Table 5.23:4: deviation of cars", 3.22, overall("cars", "speed_deviation_fps"), 0.6
    )
    for name, rvs, printed in (("RVs", 1, _LIGHT_RVS), ("cars", 0, _LIGHT_CARS)):
        rows = cardsim.run(light_road(rvs, zones)).runs[0].tables["directions"]
        for row, (mph, impeded) in zip(rows, printed, strict=True):
            what = f"Section 5.6: {name}, direction {row['direction']}"
            yield Check(f"{what}, mph", mph, row["speed_mph"], 0.3)
            yield Check(f"{what}, % impeded", impeded, 100 - row["percent_time_unimpeded"], 3)


class HcmCase(NamedTuple):
    """cardsim's figures for both directions together, less the HCM's."""

    heavier_percent: int
    two_way_vph: int
    no_passing_percent: int
    points: float
    mph: float


def hcm_cases(seeds: int) -> Iterator[HcmCase]:
    """Cars on 10 level km. Where half of it allows passing, the zones are 1 km long."""
    alternating = [(km * _KM, NO_PASSING if km % 2 else PASSING) for km in range(10)]
    backwards = [(start + _KM, marking) for start, marking in reversed(alternating)]
    zones = {0: PASSING, 50: (alternating, backwards), 100: NO_PASSING}
    for row in rows_of("hcm-2000.csv"):
        heavier, flow, barred = map(int, list(row.values())[:3])
        flows = (flow * heavier / 100, flow * (100 - heavier) / 100)
        runs = replicate(road(10 * _KM, flows, minutes=(15, 60), zones=zones[barred]), seeds)
        points, mph = (
            fmean([mean_of(runs, "directions", way, column) for way in range(2)], flows)
            - float(row[column])
            for column in ("percent_time_following", "speed_mph")
        )
        yield HcmCase(heavier, flow, barred, points, mph)
