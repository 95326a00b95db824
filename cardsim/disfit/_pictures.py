"""DISFIT's part of a report: the headways against each fitted distribution."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from cardsim._core.findings import counted
from cardsim._core.pictures.drawing import COLOURS, GREY, RED, key_below, panels
from cardsim._core.pictures.illustrator import Fixed, Illustrator, Plot, Subject
from cardsim._core.result import Row
from cardsim.disfit._engine import Reals
from cardsim.disfit._study import LAST_CLASS_S

_CONSTANT = "CONSTAN"
_NAMES = {
    "ERLANG": "Erlang",
    "GAMMA": "Gamma",
    "LOGNRML": "Lognormal",
    "NEGEXP": "Negative exponential",
    "SNEGEXP": "Shifted negative exponential",
    "UNIFORM": "Uniform",
    _CONSTANT: "Constant",
}
_COLOURS = dict(zip(_NAMES, (*COLOURS, GREY), strict=True))
_OBSERVED = "#C4C4C4"

_NOTE = (
    "The volume and the parameter go on the approach card. The confidence is the chance of so "
    "large a chi-square if the distribution is true; under 0.05, the test rejects it."
)


def _words(subject: Subject) -> str:
    tables = subject.run.tables
    [sample] = tables["sample"]
    sentences = [
        f"{counted(sample['headways'], 'headway')}, from {sample['least_s']:.2f} to "
        f"{sample['greatest_s']:.2f} s, have a mean of {sample['mean_s']:.2f} s and a standard "
        f"deviation of {sample['deviation_s']:.2f} s."
    ]
    sentences += [
        f"The best fit for the approach card is {row['distribution']}, at {row['volume_vph']:,} "
        "veh/h."
        for row in tables["approach_cards"][:1]
    ]
    reasons: dict[str, list[str]] = {}
    for row in tables["remarks"]:
        reasons.setdefault(row["remark"].lower(), []).append(row["distribution"])
    sentences += [f"Not offered, for {why}: {', '.join(names)}." for why, names in reasons.items()]
    return " ".join(sentences)


def _ranked(subject: Subject) -> list[Row]:
    """Each fit with its card, best first. Those that no card can take come last."""
    cards = {row["distribution"]: row for row in subject.run.tables["approach_cards"]}
    fits = [row | cards.get(row["distribution"], {}) for row in subject.run.tables["fits"]]
    return sorted(fits, key=lambda row: row.get("rank", math.inf))


def _headlines(subject: Subject) -> list[Row]:
    return [
        {
            "Rank": row.get("rank"),
            "Distribution": row["distribution"],
            "Volume, veh/h": row.get("volume_vph"),
            "Parameter": Fixed(row.get("parameter"), 2),
            "Chi-square": row["chi_square"],
            "Degrees of freedom": row["degrees_of_freedom"] or None,
            "Confidence": Fixed(row["confidence"], 3),
            "Greatest difference": Fixed(row["greatest_difference"], 3),
        }
        for row in _ranked(subject)
    ]


def _plots(subject: Subject) -> Iterator[Plot]:
    fits = _ranked(subject)
    observed = np.zeros(LAST_CLASS_S + 1)
    expected: dict[str, Reals] = {}
    for row in subject.run.tables["histogram"]:
        own = expected.setdefault(row["distribution"], np.zeros(LAST_CLASS_S + 1))
        observed[row["from_s"]], own[row["from_s"]] = row["observed"], row["expected"]
    classes = min(np.flatnonzero(observed)[-1] + 3, LAST_CLASS_S + 1)
    shown = {fit["distribution"]: expected[fit["distribution"]][:classes] for fit in fits}
    yield _histograms(subject.run.title, fits, observed[:classes], shown)
    yield _cumulative(subject.run.title, observed[:classes], shown)


def _histograms(title: str, fits: list[Row], observed: Reals, expected: dict[str, Reals]) -> Plot:
    # The constant's one tall bar would flatten all the others.
    drawn = [
        fit for fit in fits if fit["distribution"] != _CONSTANT or fit.get("rank") == 1
    ] or fits
    across = 2 if len(drawn) == 4 else min(len(drawn), 3)
    rows = math.ceil(len(drawn) / across)
    figure, frames = panels(title, 1.3 + 2.4 * rows, rows, across, sharey=True)
    for spare in frames[len(drawn) :]:
        spare.remove()
    edges = np.arange(len(observed) + 1)
    for axes, fit in zip(frames, drawn, strict=False):
        axes.bar(edges[:-1], observed, 0.9, align="edge", color=_OBSERVED)
        due = expected[fit["distribution"]]
        line = axes.plot(edges[:-1] + 0.5, due, ".-", color=RED, markersize=4, label="Expected")
        test = "no chi-square test"
        if fit["confidence"] is not None:
            test = f"chi-square {fit['chi_square']:,.1f}, confidence {fit['confidence']:.3f}"
        axes.set_title(f"{_NAMES[fit['distribution']]}\n{test}", fontsize=9)
        axes.set(xlabel="Headway, s", xlim=(0, edges[-1]))
        axes.xaxis.set_major_locator(MaxNLocator(7, integer=True, steps=(1, 2, 5, 10)))
    for axes in frames[::across]:
        axes.set_ylabel("Headways")
    key_below(figure, [Patch(color=_OBSERVED, label="Observed"), *line])
    caption = "The headways in classes of one second, against each distribution, best first."
    if len(drawn) < len(fits):
        caption += " The constant distribution is left out."
    if len(observed) > LAST_CLASS_S:
        caption += f" The last class has all of {LAST_CLASS_S} s or more."
    return Plot("histogram", caption, figure)


def _cumulative(title: str, observed: Reals, expected: dict[str, Reals]) -> Plot:
    def percent_below(counts: Reals) -> Reals:
        """At each whole second; the open class has no end."""
        return np.append(0, 100 * counts[:LAST_CLASS_S].cumsum() / observed.sum())

    figure, (shares, misses) = panels(title, 6.5, 2, sharex=True, height_ratios=(2, 1))
    seen = percent_below(observed)
    key = shares.plot(seen, "o", color="black", markersize=4, label="Observed", zorder=3)
    for at, (name, counts) in enumerate(expected.items()):
        if name != _CONSTANT or at == 0:
            look: Any = {"color": _COLOURS[name], "ls": "--" if at else "-", "lw": 1.2 if at else 2}
            key += shares.plot(percent_below(counts), label=_NAMES[name], **look)
            misses.plot(percent_below(counts) - seen, **look)
    shares.set(ylabel="Headways that are shorter, %", ylim=(0, 102), xlim=(0, len(seen) - 1))
    misses.axhline(0, color="black", linewidth=0.8)
    misses.set(xlabel="Headway, s", ylabel="Fitted less observed,\npercentage points")
    misses.xaxis.set_major_locator(MaxNLocator(integer=True, steps=(1, 2, 5, 10)))
    shares.grid(True)
    misses.grid(True)
    key_below(figure, key, 4)
    caption = (
        "The cumulative curves at each whole second; the best fit's is solid. A curve's farthest "
        "point from 0 in the lower plot is Kolmogorov-Smirnov's greatest difference."
    )
    return Plot("cumulative", caption, figure)


ILLUSTRATOR = Illustrator(_words, _headlines, _plots, note=_NOTE)
