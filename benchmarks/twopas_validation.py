"""Holds TWOPAS against the real program's results, field figures and theory.

Run from the repository's root. It rewrites docs/twopas-validation.md:

    python -m benchmarks.twopas_validation [--seeds 20] [--roads 300]
"""

import argparse
from collections.abc import Iterable, Sequence
from statistics import fmean
from typing import Any

import cardsim
from tests.validation.twopas.roads import (
    DECKS,
    ROOT,
)
from tests.validation.twopas.targets import (
    Check,
    capacity_vph,
    invariant_tally,
    july_checks,
    july_others,
    passing_rows,
    replicate,
    target_checks,
    wardrop_share,
)


def markdown(headings: str, rows: Iterable[Sequence[Any]]) -> str:
    def cell(value: Any) -> str:
        return f"{value:.1f}" if isinstance(value, float) else str(value)

    lines = [f"| {headings} |", "|---" * (headings.count("|") + 1) + "|"]
    return "\n".join(lines + [f"| {' | '.join(map(cell, row))} |" for row in rows])


def judged(checks: Iterable[Check]) -> str:
    rows = ((*check, "yes" if check.is_met else "**no**") for check in checks)
    return markdown("Figure | Real program | cardsim | Tolerance | Met", rows)


def page(seeds: int, roads: int) -> str:
    july = replicate(cardsim.read(DECKS / "july98.inp"), seeds)
    targets, tally = target_checks(seeds), invariant_tally(roads)
    misses = [check for check in targets if not check.is_met]
    errors = [[c.measured - c.expected for c in targets if c.tolerance == t] for t in (2, 8)]
    passing = markdown(
        "Veh/h each way | HCM, passing | cardsim | HCM, no passing | cardsim | Pass, s | Aborts, % | Called off, %",
        passing_rows(seeds),
    )
    return f"""<!-- Written by `python -m benchmarks.twopas_validation`. Edit that, not this page. -->
# TWOPAS: validation

Every cardsim figure is a mean over seeds 1 to {seeds}, with [one set of constants](twopas-constants.md).
`python -m benchmarks.twopas_validation` measures them all again.

## The 1998 sample run

The real program's figures are those of one run. **The alignment of `july98.inp` was fitted to
that run's speeds**, so matching them is no independent proof. cardsim's curve speeds, truck
power, following gaps and lane changes were fitted to this run too.

{judged(july_checks(july))}

These had no target:

{markdown("Figure | Real program | cardsim", july_others(july))}

## Published results of the real program

The TWOSIM thesis gives 62 results of the TWOPAS in IHSDM 2003, all without passing
(`golden/twopas/targets.csv`). **{len(targets) - len(misses)} ({1 - len(misses) / len(targets):.0%}) are within tolerance**: 2 mph, or 8 points.
On average, speed is off by {fmean(errors[0]):+.1f} mph and following by {fmean(errors[1]):+.1f} points.

The thesis does not say how following was defined, or how the traffic entered. For every row,
following here is a headway under 4 s, and 100 (1 - exp(-0.00176 flow)) percent enter as followers.

{judged(misses) if misses else "There is no miss."}

## Passing in the opposing lane

No result of the real program covers it, so this is the least proven part. The HCM 2000's percent
time spent following was fitted to TWOPAS runs, and cardsim's pass acceptance was fitted to its
column for passing. The figures for no passing are recalled, and were not checked against the book. The road is 10 level miles, with cars alone and 2,000 ft of sight distance.
In the field, a pass takes 10 to 11 s in the opposing lane, and the gap at which cardsim's
passer pulls out was chosen with that in view. Aborts are a share of the passes begun, and those
[called off](twopas.md#where-cardsim-differs-on-purpose) a share of all that were decided on.

{passing}

With no oncoming traffic and a deviation of 8 mph, the vehicles passed are {wardrop_share(50, seeds):.0%} of
Wardrop's catch-up rate at 50 veh/h, and {wardrop_share(400, seeds):.0%} at 400 veh/h.

## Capacity and invariants

A level lane of cars carries {capacity_vph(seeds):,.0f} veh/h. The real program stalled above 1,700.

On {roads} random roads, with flows up to 3,000 veh/h each way, **{tally["broken"]} broke an invariant**.
That is {tally["seconds"]:,} vehicle-seconds and {tally["passes"]:,} passes, judged from the trajectories:
no overlap in a lane, no head-on meeting, no pass begun where it is forbidden or left unfinished, no
vehicle in a lane that does not exist, and none lost. In {tally["last resorts"]:,} of those seconds a
vehicle braked harder than 18 ft/s² to keep them.
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--roads", type=int, default=300)
    options = parser.parse_args()
    text = page(options.seeds, options.roads)
    (ROOT / "docs/twopas-validation.md").write_text(text)
    print(text)


if __name__ == "__main__":
    main()
