"""The signal: a pretimed cycle, or an actuated signal's timeline and phases."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from cardsim._core.findings import counted
from cardsim._core.pictures.drawing import key_below, panels, say
from cardsim._core.pictures.illustrator import Plot, Subject
from cardsim._core.result import Row
from cardsim._core.simulation.records import table
from cardsim.texas._engine.loop import advance
from cardsim.texas._engine.network import Network
from cardsim.texas._engine.setup import set_up
from cardsim.texas._engine.signals.setup import phases_timed
from cardsim.texas._engine.state import Trace
from cardsim.texas._pictures.film import ASPECTS
from cardsim.texas._report.result import results_of
from cardsim.texas._results import Results
from cardsim.texas._study import Aspect, Cam, Control, Layout, Turn, aspect_of

_TIMELINE_S = 300
_NO_SIGNAL = "#C8C8C8"
# Red is thin, so that it can be told from amber without its colour.
_THICKNESS = {Aspect.RED: 0.2, Aspect.NONE: 0.2, Aspect.AMBER: 0.5}
_ROOM_FOR_A_NUMBER = 0.012  # of the time shown
_LANES = "Approach/lane from the median, and turns"


class _Interval(NamedTuple):
    """The phase of each ring, or 0 if it is idle; and the aspects by inbound lane and turn."""

    phases: tuple[int, ...]
    aspects: list[list[Aspect]]


def _of_cam(cam: Cam) -> _Interval:
    aspects = [[aspect_of(indication, turn) for turn in Turn] for indication in cam.indications]
    return _Interval((cam.phase,), aspects)


def signal_plots(subject: Subject) -> Iterator[Plot]:
    results = results_of(subject.result)
    study, simulation = results.study, results.study.simulation
    if simulation is None or simulation.control < Control.PRETIMED:
        return
    if simulation.control is Control.PRETIMED:
        edges = np.cumsum([0, *(cam.seconds for cam in simulation.cams)])
        figure = _timing(study.title, study.layout, list(map(_of_cam, simulation.cams)), edges)
        figure.axes[-1].set_xlabel("Seconds of the cycle")
        yield Plot("signal", f"The signal's cycle of {edges[-1]:g} seconds.", figure)
        return
    steps = min(simulation.measured_steps, round(_TIMELINE_S / simulation.step_s))
    spells = [(each, len(list(same))) for each, same in groupby(intervals_shown(results, steps))]
    edges = np.cumsum([simulation.start_up_steps, *(n for _, n in spells)]) * simulation.step_s
    figure = _timing(study.title, study.layout, [each for each, _ in spells], edges)
    figure.axes[-1].set_xlabel("Seconds from the beginning of the start-up")
    caption = (
        f"What the actuated signal showed in the first {edges[-1] - edges[0]:g} measured seconds "
        "of the run that is printed. The clock is the animation's."
    )
    yield Plot("timeline", caption, figure)
    tables = subject.run.tables
    rows = {_phase_name(row): row for row in tables["phases"]}
    caption = "The actuated phases as they ran, in the run that is printed."
    yield Plot("signal", caption, _greens(subject.run.title, rows))
    if simulation.diamond:
        pairs = (row for row in tables["phase_combinations"] if row["greens"])
        rows = {"Phases {ring_1_phase}-{ring_2_phase}".format_map(row): row for row in pairs}
        caption = "The pairs of phases that were green together, in the run that is printed."
        yield Plot("combinations", caption, _greens(subject.run.title, rows))


def _timing(title: str, layout: Layout, intervals: Sequence[_Interval], edges: Any) -> Figure:
    """A lane has one bar, or one for each movement if they are shown different aspects."""
    bars = {}
    for at, (approach, lane) in enumerate(layout.inbound_lanes()):
        alike: dict[tuple[Aspect, ...], list[Turn]] = {}
        for turn in sorted(lane.turns):
            aspects = tuple(Aspect(each.aspects[at][turn]) for each in intervals)
            alike.setdefault(aspects, []).append(turn)
        for shown, turns in alike.items():
            letters = "".join(turn.letter for turn in turns)
            bars[f"{approach.number}/{lane.number} {letters}"] = shown
    rings = list(zip(*(each.phases for each in intervals), strict=True))
    rings_in, height_in = 0.25 * len(rings), max(2.6, 0.24 * len(bars))
    figure, (top, axes) = panels(
        title, 1.45 + rings_in + height_in, 2, sharex=True, height_ratios=(rings_in, height_in)
    )
    _number_phases(top, rings, edges)
    colours = [_NO_SIGNAL, *(colour for _, colour in ASPECTS[1:])]
    for row, shown in enumerate(bars.values()):
        for aspect in sorted(set(shown)):
            spans = [
                (start, end - start) for own, start, end in _spells(shown, edges) if own == aspect
            ]
            thickness = _THICKNESS.get(aspect, 0.7)
            axes.broken_barh(spans, (row - thickness / 2, thickness), facecolor=colours[aspect])
    axes.set_yticks(range(len(bars)), list(bars))
    axes.set(xlim=(edges[0], edges[-1]), ylim=(len(bars) - 0.4, -0.6), ylabel=_LANES)
    axes.grid(axis="x")
    used = sorted({aspect for shown in bars.values() for aspect in shown})
    key_below(figure, [Patch(color=colours[each], label=ASPECTS[each][0]) for each in used])
    return figure


def _spells(values: Sequence[int], edges: Any) -> Iterator[tuple[int, float, float]]:
    """Each run of one value, with its start and end."""
    for value, group in groupby(range(len(values)), values.__getitem__):
        own = list(group)
        yield value, edges[own[0]], edges[own[-1] + 1]


def _number_phases(axes: Axes, rings: Sequence[Sequence[int]], edges: Any) -> None:
    for row, phases in enumerate(rings):
        timed = (spell for spell in _spells(phases, edges) if spell[0])
        for at, (phase, start, end) in enumerate(timed):
            axes.barh(row, end - start, 0.9, start, color=("#EEEEEE", "#D4D4D4")[at % 2])
            if end - start > _ROOM_FOR_A_NUMBER * (edges[-1] - edges[0]):
                axes.text((start + end) / 2, row, str(phase), ha="center", va="center_baseline")
    names = [f"Ring {number}" for number, _ in enumerate(rings, 1)]
    axes.set_yticks(range(len(rings)), names if len(rings) > 1 else ["Phase"])
    axes.set_ylim(len(rings) - 0.5, -0.5)
    axes.tick_params(length=0)


def _phase_name(row: Row) -> str:
    return f"Phase {row['phase']}" + (f", ring {row['ring']}" if "ring" in row else "")


def _endings(row: Row) -> str:
    if row.get("minimum_green_s") == 0:
        return counted(row["greens"], "walk")
    kinds = ["gap", "max", *["time"] * bool(row.get("time_outs"))]
    return ", ".join(counted(row[f"{kind}_outs"], f"{kind}-out") for kind in kinds)


def _greens(title: str, rows: Mapping[str, Row]) -> Figure:
    """A pair of phases, or a phase for pedestrians alone, has no clearance of its own."""
    figure, [axes] = panels(title, 1.6 + 0.45 * len(rows))
    names = [f"{name}\n{_endings(row)}" for name, row in rows.items()]
    ended = [row if row["greens"] else {} for row in rows.values()]
    ended = [{"green_s": r["green_s"]} if r.get("minimum_green_s") == 0 else r for r in ended]
    reached, key = np.zeros(len(rows)), []
    for measure, name, aspect in (
        ("green_s", "Mean green", Aspect.GREEN),
        ("amber_s", "Amber", Aspect.AMBER),
        ("all_red_s", "All-red", Aspect.RED),
    ):
        seconds = [row.get(measure, 0) for row in ended]
        bars = axes.barh(names, seconds, 0.6, reached, color=ASPECTS[aspect][1], label=name)
        key += [bars] * any(seconds)
        reached = reached + seconds
    if not key:
        say(axes, "No green ended in the measured time")
    axes.set(xlabel="Seconds", xlim=(0, 1.05 * reached.max(initial=1)))
    axes.invert_yaxis()
    axes.grid(axis="x")
    key_below(figure, key)
    return figure


def intervals_shown(results: Results, steps: int) -> list[_Interval]:
    """What is shown during each of the first measured steps."""
    study, simulation = results.study, results.study.simulation
    assert simulation
    network = Network(study.layout, results.plan, simulation)
    state, trips = set_up(study, network, results.arrivals, results.replicate)
    no_trace, signal, shown = table(Trace, 0), state[0].signal, []
    advance(state, trips, no_trace, simulation.start_up_steps)
    for _ in range(steps):
        shown.append(_Interval(phases_timed(signal), np.asarray(signal.aspects).tolist()))
        advance(state, trips, no_trace, 1)
    return shown
