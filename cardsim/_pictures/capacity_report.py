"""The report of a capacity search."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

from cardsim._core.pictures.drawing import BLUE, GREY, RED, curve, key_below, panels
from cardsim._core.pictures.illustrator import CONFIDENCE_PERCENT, Estimate, Plot
from cardsim._core.result import Row
from cardsim._core.samples import Sample
from cardsim._pictures.contents import Contents, Section, not_original
from cardsim._pictures.documents import NUMBER, NUMBER_OR_NULL, Document

_MEASURES = {
    "flow_vph": "Flow, veh/h",
    "speed_mph": "Speed, mph",
    "percent_time_following": "Time following, %",
}
_FIGURES = ("direction", "capacity_vph", "replications", "test_min", "opposing_flow_vph")


def contents_of(document: Document) -> Contents:
    top = document.top
    kinds = {"program": str, "title": str, "reached": bool, "confidence_interval_vph": list}
    document.require(top, kinds | dict.fromkeys(_FIGURES, NUMBER))
    ends = top["confidence_interval_vph"]
    if len(ends) != 2 or not all(isinstance(end, NUMBER) for end in ends):
        raise document.fault("confidence_interval_vph is not two numbers")
    measured = {"demand_vph": NUMBER} | dict.fromkeys(_MEASURES, NUMBER_OR_NULL)
    tables = {name: document.rows(name, measured) for name in ("speed_flow", "trials")}
    capacity = Estimate(top["capacity_vph"], *ends)
    name = "Capacity" if top["reached"] else "Capacity not reached; at least"
    words = (
        f"The capacity of direction {top['direction']} of a two-lane road, against "
        f"{top['opposing_flow_vph']:,.0f} veh/h. Demand was raised in steps, with "
        f"{top['replications']} counts of {top['test_min']:g} minutes at each."
    )
    section = Section(
        top["title"],
        words,
        [{"Direction": top["direction"], f"{name}, veh/h": capacity}],
        f"The intervals are at {CONFIDENCE_PERCENT}% confidence, and show chance alone.",
        [
            *(row["message"] for row in document.rows("findings", {"message": str})),
            *not_original(row["part"] for row in document.rows("relies_on", {"part": str})),
        ],
        partial(_plots, top["title"], tables["trials"], name, capacity),
        tables,
    )
    return Contents(f"{top['program'].upper()} capacity", [section])


def _by_demand(trials: Sequence[Row], measure: str) -> dict[float, Estimate]:
    samples: dict[float, Sample] = defaultdict(Sample)
    for trial in trials:
        if trial[measure] is not None:
            samples[trial["demand_vph"]].add(trial[measure])
    found = {}
    for demand, sample in sorted(samples.items()):
        low, high = (math.nan if e is None else e for e in sample.interval(CONFIDENCE_PERCENT))
        found[demand] = Estimate(sample.mean, low, high)
    return found


def _plots(title: str, trials: Sequence[Row], name: str, capacity: Estimate) -> Iterator[Plot]:
    figure, frames = panels(title, 7, 2, 2)
    for axes, (measure, heading) in zip(frames, _MEASURES.items(), strict=False):
        means = _by_demand(trials, measure)
        curve(axes, list(means), list(means.values()), BLUE, "Mean, in its confidence band")
        axes.set(xlabel="Demand, veh/h", ylabel=heading)
    flows, speed_flow = frames[0], frames[-1]
    flows.axhspan(capacity.low, capacity.high, color=RED, alpha=0.2, linewidth=0)
    flows.axhline(capacity.mean, color=RED, label=f"{name} {capacity.mean:,.0f} veh/h")
    runs = [row for row in trials if None not in (row["flow_vph"], row["speed_mph"])]
    points = ([row[measure] for row in runs] for measure in ("flow_vph", "speed_mph"))
    dots = speed_flow.plot(*points, ".", color=GREY, label="One run")
    speed_flow.axvline(capacity.mean, color=RED)
    speed_flow.set(xlabel=_MEASURES["flow_vph"], ylabel=_MEASURES["speed_mph"])
    speed_flow.grid(True)
    key_below(figure, [*flows.get_lines(), *dots])
    yield Plot("capacity", "Traffic as demand rises, and the speed-flow relation.", figure)
