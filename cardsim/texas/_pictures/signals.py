"""The signal: a pretimed cycle, or an actuated signal's timeline and phases."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from cardsim._core.findings import counted
from cardsim._core.pictures.drawing import key_below, panels, say
from cardsim._core.pictures.illustrator import Plot, Subject
from cardsim._core.simulation.records import table
from cardsim.texas._engine.loop import advance
from cardsim.texas._engine.network import Network
from cardsim.texas._engine.setup import set_up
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


def signal_plots(subject: Subject) -> Iterator[Plot]:
    results = results_of(subject.result)
    study, simulation = results.study, results.study.simulation
    if simulation is None or simulation.control < Control.PRETIMED:
        return
    if simulation.control is Control.PRETIMED:
        edges = np.cumsum([0, *(cam.seconds for cam in simulation.cams)])
        figure = _timing(study.title, study.layout, simulation.cams, edges)
        figure.axes[-1].set_xlabel("Seconds of the cycle")
        yield Plot("signal", f"The signal's cycle of {edges[-1]:g} seconds.", figure)
        return
    steps = min(simulation.measured_steps, round(_TIMELINE_S / simulation.step_s))
    spells = [(cam, len(list(same))) for cam, same in groupby(cams_shown(results, steps))]
    edges = np.cumsum([simulation.start_up_steps, *(n for _, n in spells)]) * simulation.step_s
    cams = [simulation.cams[cam] for cam, _ in spells]
    figure = _timing(study.title, study.layout, cams, edges)
    figure.axes[-1].set_xlabel("Seconds from the beginning of the start-up")
    caption = (
        f"What the actuated signal showed in the first {edges[-1] - edges[0]:g} measured seconds "
        "of the run that is printed. The clock is the animation's."
    )
    yield Plot("timeline", caption, figure)
    yield _phases(subject)


def _timing(title: str, layout: Layout, cams: Sequence[Cam], edges: Any) -> Figure:
    """A lane has one bar, or one for each movement if they are shown different aspects."""
    bars = {}
    for at, (approach, lane) in enumerate(layout.inbound_lanes()):
        alike: dict[tuple[Aspect, ...], list[Turn]] = {}
        for turn in sorted(lane.turns):
            aspects = tuple(aspect_of(cam.indications[at], turn) for cam in cams)
            alike.setdefault(aspects, []).append(turn)
        for shown, turns in alike.items():
            letters = "".join(turn.letter for turn in turns)
            bars[f"{approach.number}/{lane.number} {letters}"] = shown
    height_in = max(2.6, 0.24 * len(bars))
    figure, (top, axes) = panels(
        title, 1.7 + height_in, 2, sharex=True, height_ratios=(0.25, height_in)
    )
    _number_phases(top, [cam.phase for cam in cams], edges)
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


def _number_phases(axes: Axes, phases: Sequence[int], edges: Any) -> None:
    for at, (phase, start, end) in enumerate(_spells(phases, edges)):
        axes.axvspan(start, end, color=("#EEEEEE", "#D4D4D4")[at % 2], linewidth=0)
        if end - start > _ROOM_FOR_A_NUMBER * (edges[-1] - edges[0]):
            axes.text((start + end) / 2, 0, str(phase), ha="center", va="center_baseline")
    axes.set_yticks([0], ["Phase"])
    axes.set_ylim(-1, 1)
    axes.tick_params(length=0)


def _phases(subject: Subject) -> Plot:
    rows = subject.run.tables["phases"]
    figure, [axes] = panels(subject.run.title, 1.6 + 0.45 * len(rows))
    names = [
        f"Phase {row['phase']}\n{counted(row['gap_outs'], 'gap-out')}, "
        f"{counted(row['max_outs'], 'max-out')}"
        for row in rows
    ]
    reached, key = np.zeros(len(rows)), []
    for measure, name, aspect in (
        ("green_s", "Mean green", Aspect.GREEN),
        ("amber_s", "Amber", Aspect.AMBER),
        ("all_red_s", "All-red", Aspect.RED),
    ):
        seconds = [row[measure] if row["greens"] else 0 for row in rows]
        bars = axes.barh(names, seconds, 0.6, reached, color=ASPECTS[aspect][1], label=name)
        key += [bars] * any(seconds)
        reached = reached + seconds
    if not key:
        say(axes, "No green ended in the measured time")
    axes.set(xlabel="Seconds", xlim=(0, 1.05 * max(1, reached.max())))
    axes.invert_yaxis()
    axes.grid(axis="x")
    key_below(figure, key)
    return Plot("signal", "The actuated phases as they ran, in the run that is printed.", figure)


def cams_shown(results: Results, steps: int) -> list[int]:
    """The index of the cam that is shown during each of the first measured steps."""
    study, simulation = results.study, results.study.simulation
    assert simulation
    network = Network(study.layout, results.plan, simulation)
    state, trips = set_up(study, network, results.arrivals, results.replicate)
    no_trace = table(Trace, 0)
    advance(state, trips, no_trace, simulation.start_up_steps)
    cams = []
    for _ in range(steps):
        cams.append(int(state[0].signal.actuated.cam))
        advance(state, trips, no_trace, 1)
    return cams
