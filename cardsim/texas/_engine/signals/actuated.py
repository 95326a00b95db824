"""The semi-actuated and full-actuated controller (report, section 5.3.14)."""

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.records import Record, Table, field
from cardsim.texas._engine.signals.timing import (
    ENDINGS,
    GAP_OUT,
    INSTANT,
    MAX_OUT,
    NONE,
    Interval,
    Tally,
    count,
)
from cardsim.texas._study import MOST_PHASES


class Phase(Record):
    """Its masks have a bit for each detector."""

    number: int = field("", "the deck's")
    initial: float = field("s", "the initial interval")
    extension: float = field("s", "the vehicle interval")
    maximum: float = field("s", "longest green after a call on red")
    amber: float = field("s", "the amber clearance")
    all_red: float = field("s", "the all-red clearance")
    green_cam: int = field("", "its green's cam; an amber for each next phase and all-red follow")
    next_count: int = field("", "how many phases it can clear to")
    next: Table[int] = field("", "those phases, in order of preference", shape=MOST_PHASES)
    single_lefts: Table[int] = field("", "for dual lefts, the phase of each left alone", shape=2)
    plain: int = field("", "mask of the detectors that call it when tripped")
    negated: int = field("", "mask of the detectors that call it when not tripped")
    ends: Table[Tally] = field("", "its greens, by how they ended", shape=ENDINGS)
    needs_all: bool = field("", "its detectors are connected by AND")
    may_skip: bool = field("", "it is skipped if it has no call")
    on_recall: bool = field("", "it always has a call")
    is_minor_movement: bool = field("", "it ends even if no other phase is called")
    never_gaps_out: bool = field("", "it is a main street, or its recall also extends it")


class Actuated(Record):
    cam: int = field("", "the cam now shown")
    remaining: float = field("s", "until the interval ends, or the green gaps out")
    slack: float = field("s", "with less than this remaining, a timer has run out")
    phase: int = field("", "the phase that is green or clearing")
    next_phase: int = field("", "the phase that it clears to")
    interval: Interval = field("", "the part of the phase now timed")
    in_phase: float = field("s", "since its green began")
    has_call: bool = field("", "its maximum is being timed, as after a call on red")
    max_out_at: float = field("s", "the length of green at which it then maxes out")
    tripped: int = field("", "mask of the detectors that are tripped and not yet served")
    phase_count: int = field("", "phases in use")
    phases: Table[Phase] = field("", "in the deck's order", shape=MOST_PHASES)


@compiled
def step_actuated(signal: Actuated, step_s: float, touched: int, is_measuring: bool) -> None:
    signal.remaining -= step_s
    signal.in_phase += step_s
    signal.tripped |= touched
    if signal.interval == Interval.GREEN:
        _green(signal, is_measuring)
    elif signal.remaining < signal.slack:
        _clear(signal)


@compiled
def _green(signal: Actuated, is_measuring: bool) -> None:
    phase = signal.phases[signal.phase]
    if _is_sensed(signal, phase, 0) and signal.in_phase > phase.initial - INSTANT:
        signal.remaining = phase.extension
    if not signal.has_call and (phase.is_minor_movement or _has_call_on_red(signal)):
        signal.has_call = True
        signal.max_out_at = max(signal.in_phase + phase.maximum, phase.initial + phase.extension)
    gaps_out = signal.remaining < signal.slack and not phase.never_gaps_out
    if signal.has_call and (gaps_out or signal.in_phase > signal.max_out_at - INSTANT):
        _end_green(signal, gaps_out, is_measuring)
    signal.tripped &= ~phase.plain


@compiled
def _is_sensed(signal: Actuated, phase: Phase, negated: int) -> bool:
    on, off = signal.tripped & phase.plain, ~signal.tripped & negated
    if phase.needs_all:
        return (on | off) != 0 and on == phase.plain and off == negated
    return (on | off) != 0


@compiled
def _is_called(signal: Actuated, phase: Phase) -> bool:
    return phase.on_recall or _is_sensed(signal, phase, phase.negated)


@compiled
def _is_single_left(phase: Phase, other: int) -> bool:
    return phase.single_lefts[0] == other or phase.single_lefts[1] == other


@compiled
def _has_call_on_red(signal: Actuated) -> bool:
    for other in range(signal.phase_count):
        is_rival = other != signal.phase and not _is_single_left(signal.phases[signal.phase], other)
        if is_rival and _is_called(signal, signal.phases[other]):
            return True
    return False


@compiled
def _end_green(signal: Actuated, gaps_out: bool, is_measuring: bool) -> None:
    phase = signal.phases[signal.phase]
    count(phase.ends[GAP_OUT if gaps_out else MAX_OUT], signal.in_phase, is_measuring)
    owed = _single_left_owed(signal, gaps_out)
    # A minor movement with no call to serve goes back to its parent, the last on its list.
    choice = phase.next_count - 1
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
def _single_left_owed(signal: Actuated, gaps_out: bool) -> int:
    """After dual lefts, the single left that has yet to have its least green or its longest."""
    owed, longest = NONE, signal.in_phase + INSTANT
    for side in range(2):
        index = signal.phases[signal.phase].single_lefts[side]
        if index != NONE:
            single = signal.phases[index]
            time = single.initial + single.extension if gaps_out else single.maximum
            if time > longest:
                owed, longest = index, time
    return owed


@compiled
def _clear(signal: Actuated) -> None:
    old = signal.phases[signal.phase]
    if signal.interval == Interval.AMBER and old.all_red >= signal.slack:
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
