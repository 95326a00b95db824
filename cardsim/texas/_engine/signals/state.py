"""The controllers' records."""

from enum import IntEnum

from cardsim._core.simulation.records import Record, Table, field
from cardsim.texas._study import (
    MOST_CAMS,
    MOST_DETECTORS,
    MOST_INBOUND_LANES,
    MOST_PHASES,
    Aspect,
    Control,
    Turn,
)

NONE = -1
# Beyond any time in a run.
NEVER = 1.0e9
# A signal group is one movement of one inbound lane.
_GROUPS = (MOST_INBOUND_LANES, len(Turn))


class Interval(IntEnum):
    GREEN = 0
    AMBER = 1
    ALL_RED = 2


class PhaseTally(Record):
    max_outs: int = field("", "greens that ended at the maximum")
    max_out_time: float = field("s", "their total length")
    gap_outs: int = field("", "greens that ended at a gap")
    gap_out_time: float = field("s", "their total length")


class Phase(Record):
    """A phase of an actuated signal. Its masks have a bit for each detector."""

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
    tally: PhaseTally = field("", "how its greens ended")
    needs_all: bool = field("", "its detectors are connected by AND")
    may_skip: bool = field("", "it is skipped if it has no call")
    on_recall: bool = field("", "it always has a call")
    is_minor_movement: bool = field("", "it ends even if no other phase is called")
    is_main_street: bool = field("", "it is a semi-actuated signal's first, and never gaps out")


class Detector(Record):
    begin: float = field("ft", "along the approach")
    end: float = field("ft", "along the approach")
    senses_presence: bool = field("", "any part of a vehicle trips it, and not only a bumper")


class Signal(Record):
    """The controller. A pretimed one uses only the cams and the time remaining."""

    control: Control = field("", "the kind of controller")
    step_s: float = field("s", "length of a step")
    aspects: Table[Table[Aspect]] = field("", "now shown, by inbound lane and turn", shape=_GROUPS)
    previous: Table[Table[Aspect]] = field("", "as shown in the last step", shape=_GROUPS)
    cam_count: int = field("", "cams in use")
    phase_count: int = field("", "actuated phases in use")
    cam: int = field("", "the cam now shown")
    remaining: float = field("s", "until the interval ends, or the green gaps out")
    phase: int = field("", "the phase that is green or clearing")
    next_phase: int = field("", "the phase that it clears to")
    interval: Interval = field("", "the part of the phase now timed")
    in_phase: float = field("s", "since its green began")
    has_call: bool = field("", "its maximum is being timed, as after a call on red")
    max_out_at: float = field("s", "the length of green at which it then maxes out")
    tripped: int = field("", "mask of the detectors that are tripped and not yet served")
    phases: Table[Phase] = field("", "of an actuated signal", shape=MOST_PHASES)
    detectors: Table[Detector] = field("", "of an actuated signal", shape=MOST_DETECTORS)
    cam_seconds: Table[float] = field("s", "length of each pretimed cam", shape=MOST_CAMS)
    cams: Table[Table[Table[Aspect]]] = field(
        "", "by cam, inbound lane and turn", shape=(MOST_CAMS, MOST_INBOUND_LANES, len(Turn))
    )
