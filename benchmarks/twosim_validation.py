"""Holds TWOSIM against its thesis's results, and checks its invariants on random roads.

Run from the repository's root. It rewrites docs/programs/twosim/validation.md:

    python -m benchmarks.twosim_validation [--seeds 30] [--roads 300]
"""

import argparse
from collections import Counter
from collections.abc import Iterable, Sequence
from statistics import fmean

from cardsim._capacity.api import REPLICATIONS
from tests.validation.twosim import invariants
from tests.validation.twosim.roads import ROOT, random_road
from tests.validation.twosim.targets import DRIVEWAY_VPH, EXIT_PERCENT, TARGETS, Check, check

FIRST_SEED = 101
MEASURES = {
    "speed_mph": "speed, mph",
    "percent_time_following": "following, %",
    "capacity_vph": "capacity, veh/h",
    "passes_per_hour": "passes an hour",
    "mean_passing_time_s": "passing time, s",
}
REMARKS = {
    "5-12": "These drivers could carry more than the arrivals can bring, so cardsim gives only a lower bound. The figure of the thesis is probably its highest demand.",
    "6-6": "cardsim's drivers pass less than the thesis's in most rows, those that are met too. The cause is not known: the code for passing was not published.",
    "7-3": "The thesis has this road faster with a driveway than without one (Table 5-8).",
    "7-11": "The thesis found no effect of the curb. Here a wider curb, being faster, blocks the lane for less time.",
    "7-14": "By the thesis's own Eq. 7-4, superelevation changes a car's curve speed by only a few percent, which cannot cost a quarter of the capacity.",
    "7-15": "A truck takes this curve at 18 mph (Eq. 7-9). Its braking, which sets its headway, is assumed.",
    "7-17": "The thesis does not say where the grade lay, nor how its trucks braked.",
    "7-18": "The grade is centred on the count, so a longer one adds little. The thesis's place for it is not known.",
}


def shown(checks: Iterable[Check]) -> str:
    lines = ["| Table | Case | Figure | Thesis | cardsim | Tolerance | Met |", "|---" * 7 + "|"]
    for each in checks:
        target = each.target
        flow = f"; {target['flow_vph']} veh/h" if target["flow_vph"] else ""
        against = f"; against {target['opposing_vph']}" if target["table"] == "6-7" else ""
        digits = 0 if each.measured > 100 else 1
        cells = (
            target["table"],
            target["case"] + flow + against,
            MEASURES[target["measure"]],
            target["value"],
            f"{'over ' * each.is_lower_bound}{each.measured:.{digits}f}",
            target["tolerance"],
            "yes" if each.is_met else "**no**",
        )
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


def by_measure(checks: Sequence[Check]) -> str:
    lines = ["| Figure | Targets | Met | Mean error | Mean size of error |", "|---" * 5 + "|"]
    for measure, name in MEASURES.items():
        own = [each for each in checks if each.target["measure"] == measure]
        bias, size = fmean(c.error for c in own), fmean(abs(c.error) for c in own)
        met = sum(each.is_met for each in own)
        lines.append(f"| {name} | {len(own)} | {met} | {bias:+.1f} | {size:.1f} |")
    return "\n".join(lines)


def invariant_tally(roads: int) -> Counter[str]:
    total: Counter[str] = Counter()
    for seed in range(roads):
        faults, counts = invariants.tally(random_road(seed).deck.study)
        total += counts + Counter(broken=bool(faults))
    return total


def page(seeds: int, roads: int) -> str:
    checks = [
        check(target, range(FIRST_SEED, FIRST_SEED + count))
        for target in TARGETS
        for count in [REPLICATIONS if target["measure"] == "capacity_vph" else seeds]
    ]
    misses, tally = [each for each in checks if not each.is_met], invariant_tally(roads)
    tables = dict.fromkeys(each.target["table"] for each in misses)
    remarks = "\n".join(f"- **{n}.** {REMARKS.get(n, 'No cause is known.')}" for n in tables)
    met = len(checks) - len(misses)
    return f"""<!-- Written by `python -m benchmarks.twosim_validation`. Edit that, not this page. -->
# TWOSIM: validation

This page holds cardsim against the results that the thesis prints, which are in `golden/twosim/targets.csv`. With
[one set of constants](constants.md), **{met} of {len(checks)} are within tolerance**.
That shows that cardsim is like the thesis's program, and not that either is like a real road.

A capacity is what [`cardsim capacity`](../../guides/capacity.md) gives with {REPLICATIONS} replications. Any other figure
is a mean of {seeds}. They start at seed {FIRST_SEED}.
`python -m benchmarks.twosim_validation` measures them all again.

{by_measure(checks)}

## Base capacity

The thesis gives 2,100, 2,109 and 2,141 for the same road at 60 mph.

{shown(each for each in checks if each.target["table"] == "5-10")}

## Every miss

{shown(misses)}

{remarks}

## What was chosen

No constant of the engine was fitted. These choices were made with the targets in view, so the
rows that they touch are no independent proof:

- The safety delay is 0.78 to 1.28, as in the thesis's code. Its text has 0.78 to 1.14, which
  gives higher capacities.
- The thesis gives no driveway traffic. In every case {EXIT_PERCENT}% turn in and {DRIVEWAY_VPH} veh/h turn out, to suit Table 7-11.
- A pass begins with one step of reaction, which is this project's reading of the thesis's
  status 1. It brings the passing time within tolerance.
- A pass is counted when it begins, not when it ends.

Where a case is silent, the segment is 2 miles long and 200 veh/h oppose it. A driveway is at
1 mile. A curve starts at mid-segment and turns through 30°, with 10% superelevation. A grade is
a mile long and centred on mid-segment. The passing time is over all the cases of Table 6-6.

## Invariants

An invariant is a rule that no run may break. On {roads} random roads, over the whole range of speeds, flows and features, **{tally["broken"]} broke an invariant**.
They are judged from the trajectories: no overlap in a lane, no head-on meeting, no pass begun
where it is forbidden, no vehicle that reverses, leaps or is lost. That is {tally["steps"]:,}
vehicle-steps, {tally["turns"]:,} turns, {tally["passes"]:,} passes and {tally["given_up"]:,} passes given up. In {tally["hard_braking"]:,} steps a
vehicle braked harder than 1 g, and in {tally["last_resorts"]:,} it had to be stopped short of its leader.
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=30)
    parser.add_argument("--roads", type=int, default=300)
    options = parser.parse_args()
    text = page(options.seeds, options.roads)
    (ROOT / "docs/programs/twosim/validation.md").write_text(text)
    print(text)


if __name__ == "__main__":
    main()
