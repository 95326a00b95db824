"""How the greens of version 6's published projects ended, in its listings and in cardsim.

Run it to print the comparison: python -m tests.validation.texas.greens
"""

from statistics import fmean, stdev
from typing import NamedTuple

import cardsim
from cardsim._api import read_printout
from cardsim._archive.tables import of_printout
from tests.validation.texas import evidence

# The published projects that have an actuated signal of any kind.
ACTUATED = ("06", "07", "14", "15", "16", "17", "19", "20")
ENDINGS = ("max_outs", "gap_outs", "time_outs")


class Comparison(NamedTuple):
    """One figure of one phase. Version 6's is from a single run, and cardsim's from several."""

    phase: int
    measure: str
    theirs: float
    ours: float
    spread: float


def folder_of(example):
    return next(each for each in evidence.projects() if each.name == f"exam_{example}")


def listed(path):
    """By phase, the measures that a listing of SIMPRO gives."""
    rows = of_printout(read_printout(path, "texas"))["runs"][0]["tables"]["phases"]
    return {row["phase"]: _measures(row) for row in rows if {"greens", "gap_outs"} & row.keys()}


def _measures(row):
    """A main street's listing has only its greens."""
    if "gap_outs" not in row:
        return {"greens": row["greens"], "green_s": row["green_s"]}
    counts = {name: row[name] for name in ENDINGS if name in row}
    greens = sum(counts.values())
    total_s = sum(count * row[f"{name[:-1]}_s"] for name, count in counts.items())
    return {"greens": greens, "green_s": total_s / max(greens, 1), **counts}


def compare(deck, listing, replicates=10):
    seeds = range(1, replicates + 1)
    runs = [{row["phase"]: row for row in evidence.tables_of(deck, n)["phases"]} for n in seeds]
    return [
        Comparison(phase, measure, theirs, fmean(ours), stdev(ours))
        for phase, measures in listed(listing).items()
        for measure, theirs in measures.items()
        for ours in [[run[phase][measure] for run in runs]]
    ]


def of_project(example, change=lambda deck: None):
    folder = folder_of(example)
    deck = cardsim.read(folder / "gdv.deck", folder / "sim.deck")
    change(deck)
    return compare(deck, folder / "simpro.txt")


def misses(comparisons):
    """A mean green may be off by 15%, and a count by 15% of the phase's greens; either by three
    standard deviations of a run, which is all that version 6's figure is."""
    greens = {each.phase: each.theirs for each in comparisons if each.measure == "greens"}

    def allowed(each):
        whole = each.theirs if each.measure == "green_s" else greens[each.phase]
        return max(0.15 * whole, 3 * each.spread)

    return [each for each in comparisons if abs(each.ours - each.theirs) > allowed(each)]


if __name__ == "__main__":
    for example in ACTUATED:
        found = of_project(example)
        print(f"example {example}: version 6 / cardsim; * is a miss")
        for phase in dict.fromkeys(each.phase for each in found):
            cells = (
                f"{x.measure} {x.theirs:4.1f} /{x.ours:5.1f}{'*' if x in misses(found) else ' '}"
                for x in found
                if x.phase == phase
            )
            print(f"  phase {phase}:", *cells)
