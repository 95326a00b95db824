"""The pretimed and actuated controllers (report, sections 5.3.13 and 5.3.14).

A controller's whole effect is ``signal.cam``, the row of ``aspects`` now shown. Another kind of
controller needs only its own function here.
"""

from cardsim._core.simulation.engine import compiled
from cardsim.texas._engine import tallies
from cardsim.texas._engine.state import FAR, NONE, Interval, Link, Phase, State, Vehicle
from cardsim.texas._study import Aspect, Control, Turn

# Times that differ by less are the same, but for rounding.
_INSTANT = 1.0e-6


@compiled
def step_signal(s: State) -> None:
    signal, rules = s.signal, s.rules
    signal.previous_cam = signal.cam
    signal.remaining -= rules.step_s
    signal.in_phase += rules.step_s
    if rules.control == Control.PRETIMED:
        # What an interval overran comes off the next, so the cycle keeps its length.
        while signal.remaining < _INSTANT:
            signal.cam = (signal.cam + 1) % signal.cam_count
            signal.remaining += s.cam_seconds[signal.cam]
    elif signal.interval == Interval.GREEN:
        _green(s)
    elif signal.remaining < _INSTANT:
        _clear(s)


@compiled
def amber_remaining(s: State, lane: int, turn: Turn) -> float:
    signal = s.signal
    remaining, cam = signal.remaining, signal.cam
    for _ in range(signal.cam_count if s.rules.control == Control.PRETIMED else 0):
        cam = (cam + 1) % signal.cam_count
        if s.aspects[cam, lane, turn] != Aspect.AMBER:
            return remaining
        remaining += s.cam_seconds[cam]
    is_timed = s.rules.control != Control.PRETIMED and signal.interval != Interval.GREEN
    return remaining if is_timed else FAR


@compiled
def sense(s: State, link: Link, vehicle: Vehicle, moved: float) -> None:
    """Trip the detectors that a vehicle touched in this step. They stay tripped until served."""
    front, rear = vehicle.position, vehicle.position - vehicle.length
    for at in range(link.detector_count):
        loop = s.detectors[link.detectors[at]]
        if front >= loop.begin and rear - moved <= loop.end:
            has_bumper = front - moved <= loop.end or rear >= loop.begin
            if has_bumper or loop.senses_presence:
                s.signal.tripped |= 1 << link.detectors[at]


@compiled
def _green(s: State) -> None:
    signal = s.signal
    phase = s.phases[signal.phase]
    if _is_sensed(s, phase, 0) and signal.in_phase > phase.initial - _INSTANT:
        signal.remaining = phase.extension
    if not signal.has_call and (phase.is_minor_movement or _has_call_on_red(s)):
        signal.has_call = True
        signal.max_out_at = max(signal.in_phase + phase.maximum, phase.initial + phase.extension)
    gaps_out = signal.remaining < _INSTANT and not phase.is_main_street
    if signal.has_call and (gaps_out or signal.in_phase > signal.max_out_at + _INSTANT):
        _end_green(s, gaps_out)
    signal.tripped &= ~phase.plain


@compiled
def _is_sensed(s: State, phase: Phase, negated: int) -> bool:
    on, off = s.signal.tripped & phase.plain, ~s.signal.tripped & negated
    if phase.needs_all:
        return (on | off) != 0 and on == phase.plain and off == negated
    return (on | off) != 0


@compiled
def _is_called(s: State, phase: Phase) -> bool:
    return phase.on_recall or _is_sensed(s, phase, phase.negated)


@compiled
def _is_single_left(phase: Phase, other: int) -> bool:
    return phase.single_lefts[0] == other or phase.single_lefts[1] == other


@compiled
def _has_call_on_red(s: State) -> bool:
    signal = s.signal
    for other in range(signal.phase_count):
        is_rival = other != signal.phase and not _is_single_left(s.phases[signal.phase], other)
        if is_rival and _is_called(s, s.phases[other]):
            return True
    return False


@compiled
def _end_green(s: State, gaps_out: bool) -> None:
    signal = s.signal
    phase = s.phases[signal.phase]
    tallies.count_green(s, phase, gaps_out)
    owed = _single_left_owed(s, gaps_out)
    # A minor movement with no call to serve goes back to the first phase on its list.
    choice = 0
    for at in range(phase.next_count - 1, -1, -1):
        other = s.phases[phase.next[at]]
        is_wanted = _is_called(s, other) or not other.may_skip
        if _is_single_left(phase, phase.next[at]) and not gaps_out:
            is_wanted = False
        if phase.next[at] == owed or (owed == NONE and is_wanted):
            choice = at
    signal.next_phase = phase.next[choice]
    signal.cam = phase.green_cam + 1 + choice
    signal.interval, signal.remaining = Interval.AMBER, phase.amber


@compiled
def _single_left_owed(s: State, gaps_out: bool) -> int:
    """After dual lefts, the single left that has yet to have its least green or its longest."""
    owed, longest = NONE, s.signal.in_phase + _INSTANT
    for side in range(2):
        index = s.phases[s.signal.phase].single_lefts[side]
        if index != NONE:
            single = s.phases[index]
            time = single.initial + single.extension if gaps_out else single.maximum
            if time > longest:
                owed, longest = index, time
    return owed


@compiled
def _clear(s: State) -> None:
    signal = s.signal
    old = s.phases[signal.phase]
    if signal.interval == Interval.AMBER and old.all_red > 0:
        signal.interval, signal.remaining = Interval.ALL_RED, old.all_red
        signal.cam = old.green_cam + 1 + old.next_count
        return
    new = s.phases[signal.next_phase]
    if _is_single_left(old, signal.next_phase):
        # The left turn has been green all along, so its clocks run on.
        signal.max_out_at += new.maximum - old.maximum
    else:
        signal.in_phase, signal.has_call = 0.0, False
    signal.phase, signal.cam, signal.interval = signal.next_phase, new.green_cam, Interval.GREEN
    signal.remaining = new.initial + new.extension - signal.in_phase
