"""Fills the records of a NEMA or a diamond controller, and starts its first phases."""

import math
from collections.abc import Iterable, Sequence
from itertools import count

from cardsim.texas import _ring_plans as plans
from cardsim.texas._engine.signals.diamond import start_pair
from cardsim.texas._engine.signals.diamond_figures import set_up_figure
from cardsim.texas._engine.signals.nema import NemaPhase, start_rings
from cardsim.texas._engine.signals.pedestrians import Button, headway
from cardsim.texas._engine.signals.rings import RingPhase, Rings
from cardsim.texas._engine.signals.state import Signal
from cardsim.texas._engine.signals.timing import NEVER, NONE, Interval, in_steps
from cardsim.texas._study import Distribution, Simulation
from cardsim.texas._traffic.version_6.draws import CELLS, MODULUS, Draws


def set_up_diamond(signal: Signal, simulation: Simulation, plan: plans.DiamondPlan) -> None:
    rings, diamond, step_s = signal.rings, signal.diamond, simulation.step_s
    _set_up_rings(rings, simulation, 2, [phase.number for phase in plan.phases])
    for row, phase in zip(rings.phases, plan.phases, strict=False):
        row.passage, row.maximum = max(phase.extension_s, step_s), phase.maximum_s
        row.initial, row.minimum = phase.initial_s, in_steps(phase.initial_s + row.passage, step_s)
        _set_clearance(row, phase, step_s)
    set_up_figure(diamond, plan, step_s)
    rings.rings[0].next, rings.rings[1].next = diamond.pairs[diamond.pair].phases
    start_pair(diamond, rings, 0.0)


def set_up_nema(signal: Signal, simulation: Simulation, plan: plans.NemaPlan, seed: int) -> None:
    rings, nema = signal.rings, signal.nema
    numbers = [number for ring in simulation.rings for number in ring]
    _set_up_rings(rings, simulation, len(plan.rings), numbers)
    nema.group_count, nema.extends_at_barrier = len(plan.rings[0]), plan.simultaneous_gap_out
    for own, groups in zip(nema.rings, plan.rings, strict=False):
        own.walk_until = -NEVER
        for group, members in enumerate(groups):
            own.members[group] = _mask(members, numbers)
            nema.members[group] |= own.members[group]
    nema.generator.cells[:] = [round(draw * MODULUS) for draw in Draws(seed).several(CELLS)]
    for at, phase in enumerate(plan.phases):
        index = nema.by_number[at] = numbers.index(phase.number)
        row = nema.phases[index]
        _set_nema_timing(rings.phases[index], row, phase, simulation.step_s)
        _set_nema_calls(row, phase, [detector.number for detector in simulation.detectors])
        row.partner = numbers.index(phase.dual_entry_phase) if phase.dual_entry_phase else NONE
        row.button.due = NEVER
        if phase.pedestrians_per_h and phase.has_walk:
            _set_button(row.button, phase)
            row.button.due = headway(row.button, nema.generator)
        nema.walk_calls |= int(row.on_walk_recall) << index
    # A phase for pedestrians alone does not start until it is called.
    idle = {p.number for p in plan.phases if p.is_for_pedestrians and not p.pedestrian_recall}
    for group in range(nema.group_count):
        if first := {n for ring in plan.rings for n in ring[group][:1]} - idle:
            nema.group = group
            start_rings(nema, rings, 0.0, _mask(first, numbers))
            break


def _mask(chosen: Iterable[int], numbers: Sequence[int]) -> int:
    return sum({1 << numbers.index(number) for number in chosen})


def _set_up_rings(rings: Rings, simulation: Simulation, many: int, numbers: Sequence[int]) -> None:
    rings.step_s, rings.ring_count = simulation.step_s, many
    rings.phase_count, rings.overlap_count = len(numbers), len(simulation.overlaps)
    for ring in rings.rings:
        ring.phase = ring.next = ring.last = NONE
        ring.interval = Interval.IDLE
    for row, number in zip(rings.phases, numbers, strict=False):
        own = [at for at, cam in enumerate(simulation.cams) if cam.phase == number]
        row.number, row.cams[:] = number, own + [NONE] * (len(Interval) - len(own))
    cams = count(len(simulation.cams), 2)
    for kept, overlap, cam in zip(rings.overlaps, simulation.overlaps, cams, strict=False):
        kept.phases, kept.green_cam = _mask(overlap.phases, numbers), cam


def _set_clearance(
    row: RingPhase, phase: plans.DiamondPhase | plans.NemaPhase, step_s: float
) -> None:
    row.amber = max(in_steps(phase.amber_s, step_s), step_s)
    row.all_red = in_steps(phase.all_red_s, step_s)


def _set_nema_timing(
    timing: RingPhase, row: NemaPhase, phase: plans.NemaPhase, step_s: float
) -> None:
    row.walk = in_steps(phase.walk_s, step_s)
    row.crossing = in_steps(phase.walk_s + phase.pedestrian_clearance_s, step_s)
    row.maximum_2, row.maximum_2_from = phase.maximum_2_s, 60 * phase.maximum_2_from_min or NEVER
    if phase.is_for_pedestrians:
        timing.initial = NEVER
        return
    timing.minimum = max(in_steps(phase.minimum_green_s, step_s), step_s)
    timing.passage, timing.maximum = max(phase.passage_s, step_s), phase.maximum_1_s
    timing.initial = phase.minimum_green_s - timing.passage
    _set_clearance(timing, phase, step_s)
    row.red_revert, row.least_gap = phase.red_revert_s, timing.passage
    if phase.volume_density:
        row.added_initial, row.longest_initial = phase.added_initial_s, phase.longest_initial_s
        row.before_reduction = phase.time_before_reduction_s
        row.least_gap = min(phase.least_gap_s, timing.passage)
        row.reduction = (timing.passage - row.least_gap) / max(phase.time_to_reduce_s, step_s)


def _set_nema_calls(row: NemaPhase, phase: plans.NemaPhase, detectors: Sequence[int]) -> None:
    row.calling = _mask(phase.detectors + phase.call_only_detectors, detectors)
    row.extending = _mask(phase.detectors + phase.extend_only_detectors, detectors)
    row.keeps_calls, row.may_go_back = phase.keeps_calls, phase.conditional_service
    row.on_recall = phase.minimum_recall or phase.maximum_recall
    row.on_maximum_recall, row.recycles = phase.maximum_recall, phase.pedestrian_recycle
    row.on_walk_recall = phase.pedestrian_recall and phase.has_walk


def _set_button(button: Button, phase: plans.NemaPhase) -> None:
    mean, parameter = 3600 / phase.pedestrians_per_h, phase.pedestrian_parameter
    match Distribution(phase.pedestrian_distribution):
        case Distribution.CONSTANT:
            button.shift = mean
        case Distribution.NEGATIVE_EXPONENTIAL:
            button.scale, button.stages = mean, 1
        case Distribution.SHIFTED_NEGATIVE_EXPONENTIAL:
            button.shift, button.scale, button.stages = parameter, mean - parameter, 1
        case Distribution.UNIFORM:
            half = math.sqrt(3) * parameter
            button.shift, button.scale = mean - half, 2 * half
        case Distribution.ERLANG | Distribution.GAMMA as named:
            button.scale, button.stages = mean / parameter, parameter
            button.draws_stages = named is Distribution.GAMMA
        case Distribution.LOGNORMAL:
            variance = math.log((parameter / mean) ** 2 + 1)
            button.scale, button.log_deviation = mean / math.exp(variance / 2), math.sqrt(variance)
