"""The pretimed and actuated controllers (report, sections 5.3.13 and 5.3.14)."""

from cardsim._core.simulation.engine import compiled
from cardsim.texas._engine.signals.state import NEVER, NONE, Interval, Phase, Signal
from cardsim.texas._study import MOST_INBOUND_LANES, Aspect, Control, Turn

# Times that differ by less are the same, but for rounding.
_INSTANT = 1.0e-6
_TURNS = len(Turn)


@compiled
def step_signal(signal: Signal, is_measuring: bool) -> None:
    signal.remaining -= signal.step_s
    signal.in_phase += signal.step_s
    if signal.control == Control.PRETIMED:
        # What an interval overran comes off the next, so the cycle keeps its length.
        while signal.remaining < _INSTANT:
            signal.cam = (signal.cam + 1) % signal.cam_count
            signal.remaining += signal.cam_seconds[signal.cam]
    elif signal.interval == Interval.GREEN:
        _green(signal, is_measuring)
    elif signal.remaining < _INSTANT:
        _clear(signal)
    for lane in range(MOST_INBOUND_LANES):
        for turn in range(_TURNS):
            signal.previous[lane, turn] = signal.aspects[lane, turn]
            signal.aspects[lane, turn] = signal.cams[signal.cam, lane, turn]


@compiled
def amber_remaining(signal: Signal, lane: int, turn: Turn) -> float:
    remaining, cam = signal.remaining, signal.cam
    for _ in range(signal.cam_count if signal.control == Control.PRETIMED else 0):
        cam = (cam + 1) % signal.cam_count
        if signal.cams[cam, lane, turn] != Aspect.AMBER:
            return remaining
        remaining += signal.cam_seconds[cam]
    is_timed = signal.control != Control.PRETIMED and signal.interval != Interval.GREEN
    return remaining if is_timed else NEVER


@compiled
def sense(signal: Signal, detector: int, front: float, rear: float, moved: float) -> None:
    """Trip a detector if a vehicle touched it in this step. It stays tripped until served."""
    loop = signal.detectors[detector]
    if front >= loop.begin and rear - moved <= loop.end:
        has_bumper = front - moved <= loop.end or rear >= loop.begin
        if has_bumper or loop.senses_presence:
            signal.tripped |= 1 << detector


@compiled
def _green(signal: Signal, is_measuring: bool) -> None:
    phase = signal.phases[signal.phase]
    if _is_sensed(signal, phase, 0) and signal.in_phase > phase.initial - _INSTANT:
        signal.remaining = phase.extension
    if not signal.has_call and (phase.is_minor_movement or _has_call_on_red(signal)):
        signal.has_call = True
        signal.max_out_at = max(signal.in_phase + phase.maximum, phase.initial + phase.extension)
    gaps_out = signal.remaining < _INSTANT and not phase.is_main_street
    if signal.has_call and (gaps_out or signal.in_phase > signal.max_out_at + _INSTANT):
        _end_green(signal, gaps_out, is_measuring)
    signal.tripped &= ~phase.plain


@compiled
def _is_sensed(signal: Signal, phase: Phase, negated: int) -> bool:
    on, off = signal.tripped & phase.plain, ~signal.tripped & negated
    if phase.needs_all:
        return (on | off) != 0 and on == phase.plain and off == negated
    return (on | off) != 0


@compiled
def _is_called(signal: Signal, phase: Phase) -> bool:
    return phase.on_recall or _is_sensed(signal, phase, phase.negated)


@compiled
def _is_single_left(phase: Phase, other: int) -> bool:
    return phase.single_lefts[0] == other or phase.single_lefts[1] == other


@compiled
def _has_call_on_red(signal: Signal) -> bool:
    for other in range(signal.phase_count):
        is_rival = other != signal.phase and not _is_single_left(signal.phases[signal.phase], other)
        if is_rival and _is_called(signal, signal.phases[other]):
            return True
    return False


@compiled
def _end_green(signal: Signal, gaps_out: bool, is_measuring: bool) -> None:
    phase = signal.phases[signal.phase]
    if is_measuring and gaps_out:
        phase.tally.gap_outs += 1
        phase.tally.gap_out_time += signal.in_phase
    elif is_measuring:
        phase.tally.max_outs += 1
        phase.tally.max_out_time += signal.in_phase
    owed = _single_left_owed(signal, gaps_out)
    # A minor movement with no call to serve goes back to the first phase on its list.
    choice = 0
    for at in range(phase.next_count - 1, -1, -1):
        other = signal.phases[phase.next[at]]
        is_wanted = _is_called(signal, other) or not other.may_skip
        if _is_single_left(phase, phase.next[at]) and not gaps_out:
            is_wanted = False
        if phase.next[at] == owed or (owed == NONE and is_wanted):
            choice = at
    signal.next_phase = phase.next[choice]
    signal.cam = phase.green_cam + 1 + choice
    signal.interval, signal.remaining = Interval.AMBER, phase.amber


@compiled
def _single_left_owed(signal: Signal, gaps_out: bool) -> int:
    """After dual lefts, the single left that has yet to have its least green or its longest."""
    owed, longest = NONE, signal.in_phase + _INSTANT
    for side in range(2):
        index = signal.phases[signal.phase].single_lefts[side]
        if index != NONE:
            single = signal.phases[index]
            time = single.initial + single.extension if gaps_out else single.maximum
            if time > longest:
                owed, longest = index, time
    return owed


@compiled
def _clear(signal: Signal) -> None:
    old = signal.phases[signal.phase]
    if signal.interval == Interval.AMBER and old.all_red > 0:
        signal.interval, signal.remaining = Interval.ALL_RED, old.all_red
        signal.cam = old.green_cam + 1 + old.next_count
        return
    new = signal.phases[signal.next_phase]
    if _is_single_left(old, signal.next_phase):
        # The left turn has been green all along, so its clocks run on.
        signal.max_out_at += new.maximum - old.maximum
    else:
        signal.in_phase, signal.has_call = 0.0, False
    signal.phase, signal.cam, signal.interval = signal.next_phase, new.green_cam, Interval.GREEN
    signal.remaining = new.initial + new.extension - signal.in_phase
