"""Fills a controller's records from the study, and reads its counts at the end."""

import numpy as np
from numpy.typing import NDArray

from cardsim._core.simulation.records import Table, column, fill, table
from cardsim.texas._engine.signals.state import NONE, Phase, PhaseTally, Signal
from cardsim.texas._results import PhaseEnds
from cardsim.texas._study import Control, Layout, Simulation, Study, Turn, aspect_of


def set_up_signal(signal: Signal, study: Study, replicate: int | None) -> None:
    layout, simulation = study.layout, study.simulation
    assert simulation
    signal.control, signal.step_s = simulation.control, simulation.step_s
    signal.cam_count, signal.phase_count = len(simulation.cams), len(simulation.phases)
    if simulation.phases:
        first = simulation.phases[0]
        signal.cam = simulation.green_cam(first.number)
        signal.remaining = first.initial_s + first.extension_s
    elif simulation.cams:
        signal.remaining = simulation.cams[0].seconds
    for row, detector in zip(signal.detectors, simulation.detectors, strict=False):
        row.begin, row.end = detector.begin_ft, detector.end_ft
        row.senses_presence = detector.senses_presence
    fill(signal.phases, _phases(simulation))
    fill(signal.cam_seconds, [cam.seconds for cam in simulation.cams])
    fill(signal.cams, _aspects(layout, simulation))
    signal.aspects[:] = signal.previous[:] = signal.cams[signal.cam : signal.cam + 1][0]


def _aspects(layout: Layout, simulation: Simulation) -> NDArray[np.int64]:
    """By cam, inbound lane and turn. With no signal there is one cam, and it shows nothing."""
    indications = {each for cam in simulation.cams for each in cam.indications}
    by_turn = {each: [int(aspect_of(each, turn)) for turn in Turn] for each in indications}
    shown = [[by_turn[each] for each in cam.indications] for cam in simulation.cams]
    return np.array(shown or np.zeros((1, len(layout.inbound_lanes()), len(Turn))), np.int64)


def _phases(simulation: Simulation) -> Table[Phase]:
    phases = table(Phase, len(simulation.phases))
    index = {phase.number: at for at, phase in enumerate(simulation.phases)}
    bit = {detector.number: 1 << at for at, detector in enumerate(simulation.detectors)}
    for row, phase in zip(phases, simulation.phases, strict=True):
        row.initial, row.extension = phase.initial_s, phase.extension_s
        row.maximum, row.amber, row.all_red = phase.maximum_s, phase.amber_s, phase.all_red_s
        row.may_skip, row.on_recall = phase.may_skip, phase.on_recall
        row.is_minor_movement, row.needs_all = phase.minor_movement, phase.needs_all_detectors
        row.plain = sum({bit[number] for number in phase.detectors if number > 0})
        row.negated = sum({bit[-number] for number in phase.detectors if number < 0})
        row.green_cam, row.next_count = simulation.green_cam(phase.number), len(phase.next_phases)
        row.next[: row.next_count] = [index[number] for number in phase.next_phases]
        singles = [index[phase.number + n] for n in (1, 2)] if phase.dual_left else [NONE] * 2
        row.single_lefts[:] = singles
    column(phases, Phase.is_main_street)[:1] = simulation.control is Control.SEMI_ACTUATED
    return phases


def phase_ends(signal: Signal) -> list[PhaseEnds]:
    return [_phase_ends(phase.tally) for phase in signal.phases[: signal.phase_count]]


def _phase_ends(tally: PhaseTally) -> PhaseEnds:
    max_outs, gap_outs = int(tally.max_outs), int(tally.gap_outs)
    return PhaseEnds(max_outs, float(tally.max_out_time), gap_outs, float(tally.gap_out_time))
