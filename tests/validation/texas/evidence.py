"""The figures against which TEXAS is held, and the experiments that give theory's."""

import csv
from itertools import pairwise
from statistics import fmean

from scipy import stats

import cardsim
from cardsim import texas
from cardsim._core.run_options import RunOptions
from cardsim.texas._run import run
from tests.validation import ROOT
from tests.validation.texas import intersections

DECKS, GOLDEN = ROOT / "decks/texas", ROOT / "golden/texas"
VERSION_6 = ROOT.parent / "shared/texas/v6"
NO_VERSION_6 = "version 6's examples are under the GPL, and are not in ../shared/texas/v6"
PATH_KEY = ("from_approach", "from_lane", "to_approach", "to_lane", "turn")

# At 600 veh/h, whose mean headway is 6 s: each distribution's parameter, and what that states.
DISTRIBUTIONS = {
    "ERLANG": (3, stats.erlang(3, scale=2)),
    "GAMMA": (2.5, stats.gamma(2.5, scale=2.4)),
    "LOGNRML": (4.5, stats.lognorm(0.668047, scale=4.8)),
    "NEGEXP": (0, stats.expon(scale=6)),
    "SNEGEXP": (2, stats.expon(2, 4)),
    "UNIFORM": (2, stats.uniform(6 - 12**0.5, 48**0.5)),
}


def sample(name, with_simulation=True):
    return cardsim.read(*(DECKS / f"{name}.{end}" for end in ("gdv", "sim")[: 1 + with_simulation]))


def version_6(example, with_simulation=True):
    folder = VERSION_6 / f"exam_{example}"
    return cardsim.read(
        *(folder / name for name in ("gdv.deck", "sim.deck")[: 1 + with_simulation])
    )


def projects():
    """The folders of version 6's 20 published projects and 32 invented cases, if they are here."""
    return sorted(path.parent for path in VERSION_6.glob("**/gdv.deck"))


def echo_of(deck):
    """The three printouts, without a simulation."""
    return run(deck, RunOptions(simulates=False)).printout()


def tables_of(deck, seed=None):
    return cardsim.run(deck, seed).runs[0].tables


def replicate(deck, seeds):
    """For each approach, and "all", its row from each run."""
    runs = [tables_of(deck, seed)["approaches"] for seed in range(1, seeds + 1)]
    return {str(rows[0]["approach"]): rows for rows in zip(*runs, strict=True)}


def mean_of(rows, column):
    return fmean(row[column] for row in rows)


def rows_of(path, **wanted):
    """The rows of a CSV file that match, with numbers as numbers and blanks left out."""
    with path.open(newline="") as file:
        rows = [row for row in csv.DictReader(file) if wanted.items() <= row.items()]
    return [{name: _value(text) for name, text in row.items() if text} for row in rows]


def _value(text):
    return int(text) if text.isdigit() else float(text) if text[0].isdigit() else text


def printed_paths(example):
    return rows_of(GOLDEN / "paths-1977.csv", example=example)


def path_agreement(printed, ours):
    """Whether they are the same paths; then how many agree in length, speed and conflicts."""
    same = [[row[name] for name in PATH_KEY] for row in printed] == [
        [row[name] for name in PATH_KEY] for row in ours
    ]
    return same, *(
        sum(one[name] == other[name] for one, other in zip(printed, ours, strict=False))
        for name in ("length_ft", "speed_fps", "conflicts")
    )


def headway_fit(distribution, seed, minutes=300):
    """The Kolmogorov-Smirnov p-value of the headways of the vehicles that enter."""
    parameter, stated = DISTRIBUTIONS[distribution]
    legs = intersections.crossroads(
        (600, 0, 0, 0), lanes=4, distribution=distribution, parameter=parameter
    )
    times = [
        row["entry_s"]
        for row in tables_of(texas.Deck(intersections.geometry(legs, minutes)), seed)["vehicles"]
    ]
    return stats.kstest([b - a for a, b in pairwise(times)], stated.cdf).pvalue


def signalised(volume_vph, green_s, cycle_s, step_s, minutes=30):
    """Two lanes of straight traffic from the north, at a signal with 3 s of amber."""
    legs = intersections.crossroads((volume_vph, 0, 0, 0), lanes=2, length_ft=1000)
    signal = intersections.pretimed(legs, [[0, 2], [1, 3]], [green_s, cycle_s - green_s - 6])
    return texas.Deck(
        intersections.geometry(legs, minutes + 5),
        intersections.simulation(legs, 5, [5] * 4, minutes, 5, step_s, signal),
    )


def saturation(step_s, seeds):
    """Veh/h of green in a lane, and the time lost in a phase, from standing queues."""
    short, long = (
        mean_of(replicate(signalised(4000, green, 150, step_s), seeds)["all"], "vehicles") / 12 / 2
        for green in (15, 45)
    )
    headway = (45 - 15) / (long - short)
    return 3600 / headway, 15 + 3 - short * headway


def webster_delay(lane_vph, green_s, cycle_s, saturation_vph, lost_s):
    """Webster (1958), with the degree of saturation."""
    share, flow = (green_s + 3 - lost_s) / cycle_s, lane_vph / 3600
    x = lane_vph / (share * saturation_vph)
    uniform = cycle_s * (1 - share) ** 2 / (2 * (1 - share * x))
    correction = 0.65 * (cycle_s / flow**2) ** (1 / 3) * x ** (2 + 5 * share)
    return uniform + x**2 / (2 * flow * (1 - x)) - correction, x
