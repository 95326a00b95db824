"""Fills a controller's records from the study, and reads its counts at the end."""

from collections.abc import Iterable
from typing import Any

from cardsim._core.simulation.records import Table, fill
from cardsim.texas._engine.signals.actuated import Actuated
from cardsim.texas._engine.signals.control import show
from cardsim.texas._engine.signals.detectors import Detectors
from cardsim.texas._engine.signals.heads import ALL_RED_CAM, Heads, light_rings
from cardsim.texas._engine.signals.ring_setup import set_up_diamond, set_up_nema
from cardsim.texas._engine.signals.state import Signal
from cardsim.texas._engine.signals.timing import (
    GAP_OUT,
    INSTANT,
    MAX_OUT,
    NEVER,
    NONE,
    TIME_OUT,
    Tally,
    in_steps,
)
from cardsim.texas._results import PhaseEnds, Timed
from cardsim.texas._study import (
    UNSIGNALISED,
    Control,
    Simulation,
    Study,
    Turn,
    aspect_of,
    precedence,
)
from cardsim.texas._traffic.version_6.draws import replicate_seed


def set_up_signal(signal: Signal, study: Study, replicate: int | None) -> None:
    simulation = study.simulation
    assert simulation
    signal.control, signal.step_s = simulation.control, simulation.step_s
    if not simulation.cams:
        return
    _set_up_heads(signal.heads, simulation)
    _set_up_detectors(signal.detectors, simulation)
    if simulation.nema:
        seed = replicate_seed(study.layout.inbound[0].seed, replicate)
        set_up_nema(signal, simulation, simulation.nema, seed)
    elif simulation.diamond:
        set_up_diamond(signal, simulation, simulation.diamond)
    elif simulation.phases:
        _set_up_actuated(signal.actuated, simulation)
    else:
        pretimed, seconds = signal.pretimed, [cam.seconds for cam in simulation.cams]
        pretimed.cam_count, pretimed.remaining = len(seconds), seconds[0]
        fill(pretimed.seconds, seconds)
    signal.heads.lit_count = 1
    signal.heads.lit[0] = ALL_RED_CAM if signal.rings.ring_count else signal.actuated.cam
    light_rings(signal.heads, signal.rings)
    show(signal)
    signal.previous[:] = signal.aspects


def _set_up_heads(heads: Heads, simulation: Simulation) -> None:
    cams = [cam.indications for cam in simulation.cams]
    cams += [shown for each in simulation.overlaps for shown in (each.green, each.amber)]
    all_red = tuple(code if code == UNSIGNALISED else "AR" for code in cams[0])
    heads.lane_count, codes = len(all_red), {code for cam in (*cams, all_red) for code in cam}
    aspects = {code: [int(aspect_of(code, turn)) for turn in Turn] for code in codes}
    ranks = {code: [precedence(code, turn) for turn in Turn] for code in codes}
    for whole, by_code in ((heads.cams, aspects), (heads.ranks, ranks)):
        rows: Table[Any] = whole
        fill(rows, [[by_code[code] for code in cam] for cam in cams])
        fill(rows[ALL_RED_CAM], [by_code[code] for code in all_red])


def _set_up_detectors(detectors: Detectors, simulation: Simulation) -> None:
    for at, detector in enumerate(simulation.detectors):
        loop = detectors.loops[at]
        loop.begin, loop.end = detector.begin_ft, detector.end_ft
        loop.senses_presence, loop.on_until = detector.senses_presence, -NEVER
        loop.delay = in_steps(detector.delay_s, simulation.step_s)
        loop.extension = in_steps(detector.extension_s, simulation.step_s)
        if loop.delay or loop.extension:
            detectors.timed_count = at + 1


def _set_up_actuated(actuated: Actuated, simulation: Simulation) -> None:
    index = {phase.number: at for at, phase in enumerate(simulation.phases)}
    bit = {detector.number: 1 << at for at, detector in enumerate(simulation.detectors)}
    is_revised = simulation.has_revised_controller
    for row, phase in zip(actuated.phases, simulation.phases, strict=False):
        row.number, row.initial = phase.number, phase.initial_s
        row.extension = max(phase.extension_s, simulation.step_s)
        row.maximum, row.amber, row.all_red = phase.maximum_s, phase.amber_s, phase.all_red_s
        row.may_skip, row.on_recall = phase.may_skip, phase.on_recall
        row.never_gaps_out = phase.on_recall and is_revised
        row.is_minor_movement, row.needs_all = phase.minor_movement, phase.needs_all_detectors
        row.plain = sum({bit[number] for number in phase.detectors if number > 0})
        row.negated = sum({bit[-number] for number in phase.detectors if number < 0})
        row.green_cam, row.next_count = simulation.green_cam(phase.number), len(phase.next_phases)
        row.next[: row.next_count] = [index[number] for number in phase.next_phases]
        singles = [index[phase.number + n] for n in (1, 2)] if phase.dual_left else [NONE] * 2
        row.single_lefts[:] = singles
    first = actuated.phases[0]
    first.never_gaps_out |= simulation.control is Control.SEMI_ACTUATED
    actuated.phase_count, actuated.cam = len(simulation.phases), first.green_cam
    actuated.remaining = first.initial + first.extension
    actuated.slack = simulation.step_s / 2 - INSTANT if is_revised else INSTANT


def phase_ends(signal: Signal) -> list[PhaseEnds]:
    """Those of each phase and then, on a diamond, of each pair."""
    actuated, phases = signal.actuated, signal.rings.phases[: signal.rings.phase_count]
    found = [_ends(each.ends, each.number) for each in actuated.phases[: actuated.phase_count]]
    found += [_ends(each.ends, each.number) for each in phases]
    if Control(signal.control).is_diamond:
        pairs = signal.diamond.pairs
        return found + [_ends(p.ends, *(phases[at].number for at in p.phases)) for p in pairs]
    if not Control(signal.control).has_nema_cards:
        return found
    return [
        ends._replace(
            pedestrians=int(own.presses),
            walks=int(own.walks),
            initials=_timed(own.initials),
            gaps=_timed(own.gaps),
        )
        for ends, own in zip(found, signal.nema.phases, strict=False)
    ]


def _ends(tallies: Table[Tally], *numbers: int) -> PhaseEnds:
    timed = _timed(tallies)
    return PhaseEnds(tuple(map(int, numbers)), timed[MAX_OUT], timed[GAP_OUT], timed[TIME_OUT])


def _timed(tallies: Iterable[Tally]) -> tuple[Timed, ...]:
    return tuple(Timed(int(each.times), float(each.total)) for each in tallies)


def phases_timed(signal: Signal) -> tuple[int, ...]:
    """The number of the phase that each ring of an actuated signal is timing, or 0 for none."""
    rings, actuated = signal.rings, signal.actuated
    if not rings.ring_count:
        return (int(actuated.phases[actuated.phase].number),)
    timed = (ring.phase for ring in rings.rings[: rings.ring_count])
    return tuple(0 if at == NONE else int(rings.phases[at].number) for at in timed)
