"""cardsim's volumes and delays beside version 6's, over replicates 1 to 10 of the same traffic."""

from math import sqrt
from typing import NamedTuple

import cardsim
from cardsim import texas
from cardsim.texas._study import Control, LaneControl
from tests.validation.texas import evidence, faults

REPLICATES = 10
DELAY, VOLUME = "overall_avg_total_delay", "volume_processed"


class Figure(NamedTuple):
    ours: float
    theirs: float
    standard_error: float = 0

    @property
    def miss(self):
        return self.ours / self.theirs - 1 if self.theirs else 0

    def is_within(self, share, amount=0):
        return abs(self.ours - self.theirs) <= max(share * self.theirs, amount)


class Score(NamedTuple):
    name: str
    volume: Figure
    delay: Figure
    approaches: dict[str, Figure]
    stalled: int

    @property
    def is_close(self):
        return self.delay.is_within(0.1, max(1, 2 * self.delay.standard_error))

    @property
    def is_near(self):
        return self.is_close or self.delay.is_within(0.25)

    @property
    def has_volume(self):
        return self.volume.is_within(0.03)

    @property
    def close_approaches(self):
        return [each.is_within(0.2, 2) for each in self.approaches.values()]

    @property
    def passes(self):
        """Every target at once, as one project."""
        return self.is_close and self.has_volume and all(self.close_approaches)


def folders(published):
    """Example 18 is left out, for version 6 stops on it."""
    every = (x for x in evidence.projects() if x.name != "exam_18")
    return sorted(
        (x for x in every if x.name.startswith("exam") == published), key=lambda x: x.name
    )


def folder_of(name):
    return next(each for each in evidence.projects() if each.name == name)


def deck_of(folder):
    return cardsim.read(folder / "gdv.deck", folder / "sim.deck")


def sound_runs(deck, replicates):
    """For each approach, and "all", its row from each run that did not stall."""
    runs = [evidence.tables_of(deck, seed) for seed in range(1, replicates + 1)]
    sound = [each["approaches"] for each in runs if not each.get("stalls")]
    return {str(rows[0]["approach"]): rows for rows in zip(*sound, strict=True)}


def score(folder, change=None):
    deck = deck_of(folder)
    if change:
        change(deck, 0)
    runs = sound_runs(deck, REPLICATES)
    reference = evidence.rows_of(folder.parent / "replicates.csv", example=folder.name)
    known = {(str(row["approach"]).lower(), row["measure"]): row for row in reference}

    def figure(approach, measure, column):
        row = known[approach, measure]
        ours = evidence.mean_of(runs[approach], column)
        return Figure(ours, row["mean"], row.get("sd", 0) / sqrt(row["n"]))

    delays = {n: figure(n, DELAY, "total_delay_s") for n in runs if (n, DELAY) in known}
    volume = figure("all", VOLUME, "volume_vph")
    return Score(folder.name, volume, delays.pop("all"), delays, REPLICATES - len(runs["all"]))


def _signed(control, lanes):
    def change(deck, _trial):
        deck.find(texas.ParameterCard)[0].control = control.value
        card = deck.find(texas.LaneControlCard)[0]
        card.controls = [lanes.get(code, code) for code in card.controls]

    return change


_FREE, _YIELD, _STOP = (
    each.value for each in (LaneControl.UNCONTROLLED, LaneControl.YIELD, LaneControl.STOP)
)
# Each is held against the reference of the true deck, and must fail.
WRONG_DECKS = {
    "stop signs removed": ("exam_03", _signed(Control.UNCONTROLLED, {_STOP: _FREE})),
    "yield signs removed": ("exam_02", _signed(Control.UNCONTROLLED, {_YIELD: _FREE})),
    "yield signs for stop signs": ("exam_03", _signed(Control.YIELD, {_STOP: _YIELD})),
    "the signs on the other road": (
        "exam_03",
        _signed(Control.LESS_THAN_ALL_WAY_STOP, {_STOP: _FREE, _FREE: _STOP}),
    ),
    "an all-way stop for a signal": ("exam_05", faults.FAULTS["control type"]),
    "one lane fewer": ("exam_05", faults.FAULTS["one inbound lane fewer"]),
    "every flow 20% higher": ("exam_13", faults.FAULTS["every flow 20% higher"]),
}

# From version 6 with random headways, as the mean of replicates 1 to 5: the example and its
# volumes; then what approach 1 served, what all served, and the total delay.
LOADED = (
    ("exam_04", (1500, 5, 5, 5), 902, 920, 150.5),
    ("exam_04", (100, 300, 100, 300), 102, 807, 9.5),
    ("exam_04", (900, 900, 900, 900), 525, 2102, 270.6),
    ("exam_03", (1500, 100, 5, 100), 850, 1063, 135.2),
    ("exam_03", (1500, 500, 5, 500), 630, 1616, 105.4),
    ("exam_02", (1500, 500, 5, 500), 1203, 2187, 50.3),
    ("exam_05", (1800, 2600, 1800, 2600), 537, 3186, 194.2),
)


def loaded(name, volumes, *theirs):
    deck = deck_of(folder_of(name))
    for card in faults.by_flow(deck):
        card.volume_vph, card.distribution = volumes[card.number - 1], "NEGEXP"
    runs = sound_runs(deck, 5)
    places = (("1", "volume_vph"), ("all", "volume_vph"), ("all", "total_delay_s"))
    ours = (evidence.mean_of(runs[approach], column) for approach, column in places)
    return [Figure(*pair) for pair in zip(ours, theirs, strict=True)]
