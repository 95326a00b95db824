"""What the rest of the engine calls: it passes a step on to the deck's controller."""

from cardsim._core.simulation.engine import compiled
from cardsim.texas._engine.signals.actuated import step_actuated
from cardsim.texas._engine.signals.detectors import actuations, touch
from cardsim.texas._engine.signals.diamond import step_diamond
from cardsim.texas._engine.signals.heads import light_rings, prevailing
from cardsim.texas._engine.signals.nema import step_nema
from cardsim.texas._engine.signals.pretimed import step_pretimed
from cardsim.texas._engine.signals.rings import tick
from cardsim.texas._engine.signals.state import Signal
from cardsim.texas._engine.signals.timing import NEVER, Interval
from cardsim.texas._study import Aspect, Control, Turn

_TURNS = len(Turn)


@compiled
def sense(signal: Signal, detector: int, front: float, rear: float, moved: float) -> None:
    """Tell a detector of a vehicle in one of its lanes, after that one's move."""
    touch(signal.detectors, detector, front, rear, moved)


@compiled
def step_signal(signal: Signal, is_measuring: bool) -> None:
    heads, detectors, had_changed = signal.heads, signal.detectors, signal.has_changed
    signal.steps += 1
    if signal.control > Control.FULL_ACTUATED:
        rings, now = signal.rings, signal.steps * signal.step_s
        tick(rings, is_measuring)
        if signal.control >= Control.NEMA:
            actuated = actuations(detectors, now, signal.step_s)
            step_nema(signal.nema, rings, now, actuated, detectors.entered)
        else:
            step_diamond(signal.diamond, rings, now, detectors.touched)
        signal.has_changed = rings.has_changed
        if signal.has_changed:
            light_rings(heads, rings)
    else:
        if signal.control == Control.PRETIMED:
            step_pretimed(signal.pretimed, signal.step_s)
            cam = signal.pretimed.cam
        else:
            step_actuated(signal.actuated, signal.step_s, detectors.touched, is_measuring)
            cam = signal.actuated.cam
        signal.has_changed, heads.lit[0] = cam != heads.lit[0], cam
    detectors.touched = detectors.entered = 0
    if signal.has_changed or had_changed:
        show(signal)


@compiled
def show(signal: Signal) -> None:
    heads = signal.heads
    for lane in range(heads.lane_count):
        for turn in range(_TURNS):
            signal.previous[lane, turn] = signal.aspects[lane, turn]
            cam = heads.lit[prevailing(heads, lane, turn)]
            signal.aspects[lane, turn] = heads.cams[cam, lane, turn]


@compiled
def amber_remaining(signal: Signal, lane: int, turn: Turn) -> float:
    """Of a movement that is shown amber. It is NEVER if no timer ends that."""
    heads, pretimed = signal.heads, signal.pretimed
    if signal.control > Control.FULL_ACTUATED:
        longest = 0.0
        for at in range(1, heads.lit_count):
            ring = signal.rings.rings[heads.timers[at]]
            if heads.cams[heads.lit[at], lane, turn] == Aspect.AMBER:
                longest = max(longest, NEVER if ring.interval == Interval.GREEN else ring.remaining)
        return longest
    if signal.control != Control.PRETIMED:
        return NEVER if signal.actuated.interval == Interval.GREEN else signal.actuated.remaining
    remaining, cam = pretimed.remaining, pretimed.cam
    for _ in range(pretimed.cam_count):
        cam = (cam + 1) % pretimed.cam_count
        if heads.cams[cam, lane, turn] != Aspect.AMBER:
            return remaining
        remaining += pretimed.seconds[cam]
    return NEVER
