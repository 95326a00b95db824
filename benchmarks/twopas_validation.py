"""Holds TWOPAS against the real program's results, field figures and theory.

Run from the repository's root. It rewrites docs/programs/twopas/validation.md:

    python -m benchmarks.twopas_validation [--seeds 20] [--roads 300]
"""

import argparse
import math
from collections.abc import Iterable, Sequence
from itertools import groupby
from pathlib import Path
from statistics import fmean, median
from typing import Any

import cardsim
from tests.validation.twopas import own_traffic, passing, targets
from tests.validation.twopas.roads import DECKS, MILE, NO_PASSING, PASSING, ROOT, road
from tests.validation.twopas.targets import Check, mean_of, replicate

_OTHER_SEEDS, _HCM_SEEDS = 100, 10


def markdown(headings: str, rows: Iterable[Sequence[Any]]) -> str:
    def cell(value: Any) -> str:
        return f"{value:.1f}" if isinstance(value, float) else str(value)

    lines = [f"| {headings} |", "|---" * (headings.count("|") + 1) + "|"]
    return "\n".join(lines + [f"| {' | '.join(map(cell, row))} |" for row in rows])


def judged(checks: Iterable[Check]) -> str:
    rows = ((*check, "yes" if check.is_met else "**no**") for check in checks)
    return markdown("Figure | Real program | cardsim | Tolerance | Met", rows)


def _own_traffic() -> dict[str, Any]:
    stations = cardsim.run(cardsim.read(DECKS / "july98.inp")).runs[0].tables["stations"]
    rows = (
        (each.what, float(each.own), float(median(each.others)), each.better_others)
        for each in own_traffic.trials(_OTHER_SEEDS)
    )
    return {
        "others": _OTHER_SEEDS,
        "trials": markdown("Error | Printed seeds | Median of others | Others as good", rows),
        "first_flows": " and ".join(f"{x['flow_vph']:.0f}" for x in stations if x["station"] == 1),
    }


def _sample_run(seeds: int) -> dict[str, Any]:
    deck = cardsim.read(DECKS / "july98.inp")
    runs = replicate(deck, seeds)
    return {
        "july": judged(targets.july_checks(runs)),
        "july_others": markdown("Figure | Real program | cardsim", targets.july_others(runs)),
        "hard": targets.hard_overtaking_share(runs),
        "stopping": sum(targets.stops(deck, seed) > 0 for seed in range(1, seeds + 1)),
    }


def _thesis(seeds: int) -> dict[str, Any]:
    def errors(checks: Sequence[Check], measure: str) -> list[float]:
        return [check.measured - check.expected for check in checks if measure in check.what]

    def score(checks: Sequence[Check]) -> list[Any]:
        met = [sum(check.is_met for check in each) for each in (checks, targets.tightened(checks))]
        squares = (fmean(x**2 for x in errors(checks, name)) for name in ("speed", "following"))
        return [*met, *map(math.sqrt, squares)]

    checks = targets.target_checks(seeds)
    headings = "Of 62 | Within 2 mph, 8 points | Within 1.5 mph, 5 points | RMS mph | RMS points"
    rows = [("cardsim", *score(checks)), ("no simulation", *score(targets.baseline_checks()))]
    return {
        "scores": markdown(headings, rows),
        "thesis_met": sum(check.is_met for check in checks),
        "following_bias": fmean(errors(checks, "following")),
        "misses": judged(check for check in checks if not check.is_met),
    }


def _passing(seeds: int) -> dict[str, Any]:
    pairs = zip(passing.report_checks(seeds), passing.report_checks(seeds, NO_PASSING), strict=True)
    rows = (
        (
            c.what,
            *(f"{x:.2f}" for x in c[1:]),
            "yes" if c.is_met else "**no**",
            f"{barred.measured:.2f}",
        )
        for c, barred in pairs
    )
    runs = replicate(
        road(3.5 * MILE, (400, 169), following=(33, 33), zones=PASSING, trucks=0.1), seeds
    )
    rates = (mean_of(runs, "directions", way, "one_lane_passes_per_veh_mi") for way in range(2))
    return {
        "report": markdown("Figure | Real program | cardsim | Tolerance | Met | No passing", rows),
        "rates": " and ".join(f"{rate:.2f}" for rate in rates),
        "passing": markdown(
            "Passers | Passes an hour | Seconds | Aborts, % | Called off, %",
            targets.passing_rows(seeds),
        ),
        "wardrop": [targets.wardrop_share(flow, seeds) for flow in (50, 400)],
    }


def _hcm() -> dict[str, Any]:
    cases = sorted(passing.hcm_cases(_HCM_SEEDS))
    rows = []
    for (heavier, flow), group in groupby(cases, lambda case: case[:2]):
        columns = zip(*(case[3:] for case in group), strict=True)
        cells = (" / ".join(f"{x:+.1f}" for x in column) for column in columns)
        rows.append((f"{heavier}/{100 - heavier}", f"{flow:,}", *cells))
    return {
        "hcm": markdown("Split | Two-way veh/h | Following | Speed", rows),
        "hcm_seeds": _HCM_SEEDS,
        "hcm_met": sum(abs(case.points) <= 8 for case in cases),
        "hcm_count": len(cases),
    }


def page(seeds: int, roads: int) -> str:
    figures = _own_traffic() | _sample_run(seeds) | _thesis(seeds) | _passing(seeds) | _hcm()
    return (
        Path(__file__)
        .with_suffix(".md")
        .read_text()
        .format(
            **figures,
            seeds=seeds,
            roads=roads,
            capacity=targets.capacity_vph(seeds),
            tally=targets.invariant_tally(roads),
        )
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--roads", type=int, default=300)
    options = parser.parse_args()
    text = page(options.seeds, options.roads)
    (ROOT / "docs/programs/twopas/validation.md").write_text(text)
    print(text)


if __name__ == "__main__":
    main()
