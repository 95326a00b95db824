"""Holds TEXAS against the 1977 printouts, version 6 and theory.

Run from the repository's root. It rewrites docs/texas-validation.md:

    python -m benchmarks.texas_validation [--seeds 40] [--intersections 350]
"""

import argparse
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from statistics import fmean, stdev

from scipy import stats

import cardsim
from benchmarks.twopas_validation import markdown
from cardsim import texas
from cardsim._core.run_options import RunOptions
from cardsim.texas._run import run
from tests.validation.texas import evidence, invariants, version_6
from tests.validation.texas.evidence import mean_of, replicate
from tests.validation.texas.intersections import random_deck

PAGE = evidence.ROOT / "docs/texas-validation.md"
TEXT = Path(__file__).with_suffix(".md")
CONFLICTS_PRINTED = {"a1": 44, "a2": 246, "a3": 68}
REPLICATES = 10
FIGURES = ("volume_vph", "total_delay_s", "queue_delay_s", "stopped_delay_s", "travel_time_s")

Rows = Iterable[Sequence[object]]


class Verdicts:
    """Words for each target, which remember the misses."""

    def __init__(self) -> None:
        self.missed = 0

    def __call__(self, is_met: bool) -> str:
        self.missed += not is_met
        return "met" if is_met else "**missed**"


def geometry(verdict: Verdicts) -> Rows:
    for example, total in CONFLICTS_PRINTED.items():
        tables = evidence.tables_of(evidence.sample(example, False))
        printed, conflicts = evidence.printed_paths(example), len(tables["conflicts"])
        same, *equal = evidence.path_agreement(printed, tables["paths"])
        is_met = same and conflicts == total and set(equal) == {len(printed)}
        paths = f"{len(tables['paths'])} of {len(printed)}"
        yield example, paths, *equal, f"{conflicts} of {total}", verdict(is_met)


def _pairs(project: version_6.Project) -> Iterator[tuple[str, list[str], list[str]]]:
    """What version 6 gave, and what cardsim gives from the editor files."""
    deck = cardsim.read(*project.sources)
    made, listings = deck.converted(), run(deck, RunOptions(simulates=False)).listings()
    cards = (made.geometry, made.simulation)[: 1 + project.name.startswith("exam")]
    for path, own, name in zip(project.decks, cards, ("Geometry", "Simulation"), strict=False):
        yield f"{name} deck", path.read_text().splitlines(), list(map(str, own))
    for name in project.listings:
        theirs, ours = project.listing(name), listings[f"{name}.txt"].split("\n")[:-1]
        if name != "simpro":
            yield f"{name.upper()}'s listing", theirs, ours
            continue
        yield "SIMPRO's echo", theirs[: len(ours)], ours
        if version_6.is_simulated(project):
            whole = cardsim.run(deck).listings()["simpro.txt"].split("\n")[:-1]
            rest = (version_6.shape(each[len(ours) :]) for each in (theirs, whole))
            yield "SIMPRO's statistics, but for their digits", next(rest), next(rest)
    if vehicles := project.vehicles():
        yield "Generated vehicles", vehicles, version_6.vehicle_records(project.sources[0])


def listings(verdict: Verdicts) -> Rows:
    found = defaultdict(list)
    for project in (*version_6.CASES, *version_6.OTHERS):
        for part, theirs, ours in _pairs(project):
            found[part].append((theirs == ours, len(theirs)))
    for part, outcomes in found.items():
        equal, lines = map(sum, zip(*outcomes, strict=True))
        yield part, f"{equal} of {len(outcomes)}", f"{lines:,}", verdict(equal == len(outcomes))


def traffic(verdict: Verdicts, seeds: int) -> Iterator[Sequence[object]]:
    for name in evidence.DISTRIBUTIONS:
        values = [evidence.headway_fit(name, seed) for seed in range(1, seeds + 1)]
        combined = stats.combine_pvalues(values).pvalue
        rejected = sum(value < 0.05 for value in values)
        yield name, f"{rejected} of {seeds}", f"{combined:.2f}", verdict(combined > 0.01)


def shares(verdict: Verdicts, seeds: int) -> Rows:
    for example in CONFLICTS_PRINTED:
        deck = evidence.sample(example, False)
        deck.find(texas.TrafficOptionsCard)[0].minutes = 120
        runs = [evidence.tables_of(deck, seed) for seed in range(1, seeds + 1)]
        drawn, kept = (
            mean_of([each["generation"][-1] for each in runs], c)
            for c in ("generated_vph", "total_vph")
        )
        asked = runs[0]["generation"][-1]["input_vph"]
        worst = max(
            abs(fmean(row["generated_percent_to"][at] for row in rows) - percent)
            for rows in zip(*(each["demands"] for each in runs), strict=True)
            for at, percent in enumerate(rows[0]["percent_to"])
        )
        is_met = abs(kept / asked - 1) <= 0.03 and worst <= 2
        yield example, asked, f"{drawn:.0f}", f"{kept:.0f}", f"{worst:.1f}", verdict(is_met)


def printouts(verdict: Verdicts, seeds: int) -> tuple[Rows, list[str], int]:
    """The whole intersections, and the single approaches' figures that lie outside our range."""
    whole, outside, count = [], [], 0
    for example in CONFLICTS_PRINTED:
        runs = replicate(evidence.sample(example), seeds)
        for printed in evidence.rows_of(evidence.GOLDEN / "statistics-1977.csv", example=example):
            for name in (name for name in FIGURES if name in printed):
                ours = [row[name] for row in runs[str(printed["approach"])]]
                is_inside = min(ours) <= printed[name] <= max(ours)
                spread = (
                    f"{fmean(ours):.1f} ± {stdev(ours):.1f}",
                    f"{min(ours):.1f} to {max(ours):.1f}",
                )
                if printed["approach"] == "all":
                    whole.append((example, f"`{name}`", printed[name], *spread, verdict(is_inside)))
                    continue
                count += 1
                if not is_inside:
                    place = f"{example}, approach {printed['approach']}, `{name}`"
                    outside.append(f"- {place}: {printed[name]}, against {spread[1]}")
    return whole, outside, count


def later_version(verdict: Verdicts, folders: Iterable[Path]) -> Rows:
    for folder in folders:
        runs = replicate(cardsim.read(folder / "gdv.deck", folder / "sim.deck"), REPLICATES)
        volume, delays = evidence.version_6_mean(folder, "all", "volume_processed"), {}
        for approach, rows in runs.items():
            theirs = evidence.version_6_mean(folder, approach, "overall_avg_total_delay")
            delays[approach] = mean_of(rows, "total_delay_s"), theirs
        ours, (delay, theirs) = mean_of(runs["all"], "volume_vph"), delays.pop("all")
        is_met = abs(ours / volume - 1) <= 0.03 and abs(delay - theirs) <= max(2, 0.2 * theirs)
        by_approach = ", ".join(f"{one:.1f} ({other:.1f})" for one, other in delays.values())
        yield (
            f"`{folder.name}`",
            f"{ours:.0f} ({volume:.0f})",
            f"{delay:.1f} ({theirs:.1f})",
            verdict(is_met),
            by_approach,
        )


def theory(verdict: Verdicts, seeds: int) -> tuple[Rows, Rows]:
    flows = {step: evidence.saturation(step, seeds) for step in (0.5, 1.0)}
    discharge = [
        (step, f"{flow:.0f}", f"{lost:.1f}", verdict(1600 <= flow <= 2000))
        for step, (flow, lost) in flows.items()
    ]
    delays = []
    for volume, green, cycle in (
        (400, 27, 60),
        (700, 27, 60),
        (1000, 27, 60),
        (600, 30, 90),
        (1200, 54, 90),
    ):
        rows = replicate(evidence.signalised(volume, green, cycle, 1.0), seeds)["all"]
        webster, x = evidence.webster_delay(
            mean_of(rows, "volume_vph") / 2, green, cycle, *flows[1.0]
        )
        ours = mean_of(rows, "total_delay_s")
        is_met = abs(ours / webster - 1) <= 0.2
        delays.append(
            (volume, green, cycle, f"{x:.2f}", f"{webster:.1f}", f"{ours:.1f}", verdict(is_met))
        )
    return discharge, delays


def random_intersections(verdict: Verdicts, count: int) -> str:
    broken, totals = Counter(), Counter()
    for seed in range(count):
        tables, rows = invariants.traced(random_deck(seed))
        broken.update(invariants.violations(tables, rows))
        system = tables["system"][0]
        totals.update(
            trips=system["measured_vehicles"],
            stops=system["emergency_stops"],
            full=bool(tables["eliminated_vehicles"]),
        )
    return (
        f"{count} intersections and {totals['trips']:,} trips gave "
        f"{dict(broken) or 'no violation'}: {verdict(not broken)}.\n"
        f"In {totals['full']} of them some vehicle found its entry lane full.\n"
        f"Keeping vehicles apart took more than 32 ft/s² of braking {totals['stops']} times."
    )


def page(seeds: int, intersections: int, verdict: Verdicts) -> str:
    whole, outside, count = printouts(verdict, seeds)
    discharge, webster = theory(verdict, seeds)
    fitted = [evidence.VERSION_6 / f"exam_{example}" for example in evidence.WITHIN_SCOPE]
    others = (folder for folder in evidence.simulated_projects() if folder not in fitted)
    blind = list(later_version(verdict, others))
    of_delays = "Example | Volume, veh/h | Total delay, s | Target | Total delay by approach, s"
    parts = {
        "seeds": seeds,
        "geometry": markdown(
            "Example | Same paths | Same length | Same speed "
            "| Same number of conflicts | Conflicts, ours of printed | Target",
            geometry(verdict),
        ),
        "headways": markdown(
            "Distribution | Seeds rejected at 5% | Combined p | Target", traffic(verdict, seeds)
        ),
        "shares": markdown(
            "Example | Deck, veh/h | Generated | Entering | Worst share, points off | Target",
            shares(verdict, seeds),
        ),
        "printouts": markdown(
            "Example | Figure | Printed | Our mean ± sd | Our range | Target", whole
        ),
        "inside": f"{count - len(outside)} of {count}",
        "outside": "\n".join(outside),
        "listings": markdown("Part | Projects that are equal | Lines | Target", listings(verdict)),
        "fitted": markdown(of_delays, later_version(verdict, fitted)),
        "blind": markdown(of_delays, blind),
        "blind_met": f"{sum(row[3] == 'met' for row in blind)} of {len(blind)}",
        "discharge": markdown(
            "Step, s | Saturation flow, veh/h | Lost time, s | Target", discharge
        ),
        "webster": markdown(
            "Veh/h | Green, s | Cycle, s | Saturation | Webster, s | Ours, s | Target", webster
        ),
        "invariants": random_intersections(verdict, intersections),
    }
    return TEXT.read_text().format(**parts)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=40)
    parser.add_argument("--intersections", type=int, default=350)
    options, verdict = parser.parse_args(), Verdicts()
    if not evidence.VERSION_6.is_dir():
        raise SystemExit(evidence.NO_VERSION_6)
    PAGE.write_text(page(options.seeds, options.intersections, verdict))
    print(f"wrote {PAGE.name}; targets missed: {verdict.missed}")
    return bool(verdict.missed)


if __name__ == "__main__":
    sys.exit(main())
