"""The engine's tables. Distances are feet, times seconds, and an index of -1 is none.

A link is a usable stretch of a lane, or a path. A vehicle belongs to the link that its front
bumper is on, and each link chains its vehicles from first to last.
"""

from enum import IntEnum
from typing import Any

from cardsim._core.simulation.compiling import Record, fields_of, table
from cardsim.texas._study import (
    LONGEST_LANE_FT,
    MOST_APPROACHES,
    MOST_CAMS,
    MOST_DETECTORS,
    MOST_INBOUND_LANES,
    MOST_LANES,
    MOST_PATHS,
    MOST_PHASES,
    SIGHT_SECTION_FT,
    Turn,
)

NONE = -1
FAR = 1.0e9
MOST_INSIDE = 8192
MOST_SECTIONS = LONGEST_LANE_FT // SIGHT_SECTION_FT
_MOST_LINKS = 2 * MOST_LANES + MOST_PATHS


class Kind(IntEnum):
    OUTBOUND = 0
    PATH = 1
    INBOUND = 2


class Fate(IntEnum):
    TO_COME = 0
    INSIDE = 1
    LEFT = 2
    ELIMINATED = 3


class Interval(IntEnum):
    GREEN = 0
    AMBER = 1
    ALL_RED = 2


def _fields(reals: str = "", integers: str = "", flags: str = "") -> list[Any]:
    return [*fields_of("f8", reals), *fields_of("i8", integers), *fields_of("?", flags)]


# ``position + shift`` is the distance past the stop line. ``stop_in`` is how far the driver
# means to go before stopping. A vehicle that ``has_claim`` has the right to enter, and where
# two such vehicles conflict, the one of lower ``rank`` goes first; ``rear_was`` is how far
# past the line its rear began the step. ``predecessor`` left the same lane just before this one.
# One who must change lanes has to do so before ``change_by``, and keeps behind ``guide`` in the
# next lane.
VEHICLE = _fields(
    reals="position shift speed acceleration desired eagerness length stop_in "
    "driver_factor vehicle_factor reaction most_acceleration most_deceleration top_speed "
    "moves_at stopped_at blocked_at rank rear_was "
    "lane_change_end lane_change_time lane_change_width waiting_since change_by "
    "distance desired_sum queue_time stopped_time slow_time peak_acceleration peak_deceleration",
    integers="trip link ahead behind path destination turn predecessor predecessor_trip guide",
    flags="has_claim gives_way turns_on_red is_at_line is_delayed is_queued was_diverted "
    "has_met_amber",
)

# For each destination, ``path_to`` is the path from this link, and ``side_to`` the side on which
# such a path lies. ``beside`` holds the links to the left and to the right, two of each.
# Where a lane is blocked in the middle, its second link has ``blocked_from``.
# ``amber_decisions`` count those who went and who stopped: before, in and beyond the dilemma zone.
LINK = [
    *_fields(
        reals="begin end stop_line blocked_from speed_limit offset queue_sum",
        integers="kind first last approach lane control signal_lane turn destination origin exit "
        "fallback exit_side last_out last_out_trip longest_queue detector_count",
        flags="is_dead_end changes_lanes",
    ),
    ("path_to", "i8", MOST_APPROACHES),
    ("side_to", "i8", MOST_APPROACHES),
    ("beside", "i8", (2, 2)),
    ("detectors", "i8", MOST_DETECTORS),
    ("amber_decisions", "i8", (3, 2)),
]

# For two paths, the run of ``crossings`` that they share, as the first path sees them.
PAIR = [("start", "i4"), ("stop", "i4")]
CROSSING = _fields(reals="mine theirs cosine")

# For two inbound approaches. ``hidden`` is where the other's vehicles come into view.
VIEW = [
    ("hidden", "f4", MOST_SECTIONS),
    ("is_to_the_left", "?"),
]

TRIP = _fields(
    reals="entry desired length driver_factor vehicle_factor reaction most_acceleration "
    "most_deceleration top_speed entry_speed exit distance mean_desired queue_time stopped_time "
    "slow_time peak_acceleration peak_deceleration",
    integers="link destination turn fate exit_step",
    flags="was_diverted",
)

PHASE = [
    *_fields(
        reals="initial extension amber all_red maximum max_out_time gap_out_time",
        integers="green_cam next_count max_outs gap_outs plain negated",
        flags="may_skip on_recall is_minor_movement needs_all is_main_street",
    ),
    ("next", "i8", MOST_PHASES),
    ("single_lefts", "i8", 2),
]

DETECTOR = _fields(reals="begin end", flags="senses_presence")

# ``tripped`` has a bit for each detector, and ``plain`` and ``negated`` of a phase are its masks.
RUN = _fields(
    reals="step_s now slow_speed queue_gap spacing_exponent speed_exponent sensitivity "
    "lead lag mean_reaction hesitation remaining in_phase max_out_at vehicle_sum "
    "dilemma_begin dilemma_end",
    integers="step start_up_steps control next_trip free_count claim_count waiting_count "
    "link_count first_path cam_count phase_count "
    "first_inbound cam previous_cam phase next_phase interval tripped inside most_inside "
    "most_ever_inside updates emergency_stops lane_changes traced",
    flags="has_call",
)

TRACE = _fields(
    reals="position speed acceleration past_line sideways",
    integers="step trip link path aspect",
)


def _rows(name: str, fields: list[Any], *shape: int) -> tuple[Any, ...]:
    return name, table(0, fields).dtype, shape


# One record holds it all, so that a call passes one pointer: a tuple of tables made the engine
# several times slower. Links are in the order outbound, paths, inbound, the order of moving.
STATE = [
    _rows("run", RUN),
    _rows("vehicles", VEHICLE, MOST_INSIDE),
    _rows("links", LINK, _MOST_LINKS),
    _rows("pairs", PAIR, _MOST_LINKS, _MOST_LINKS),
    _rows("crossings", CROSSING, 2 * _MOST_LINKS**2),
    _rows("views", VIEW, MOST_APPROACHES, MOST_APPROACHES),
    _rows("phases", PHASE, MOST_PHASES),
    _rows("detectors", DETECTOR, MOST_DETECTORS),
    ("cam_seconds", "f8", MOST_CAMS),
    ("aspects", "i8", (MOST_CAMS, MOST_INBOUND_LANES, len(Turn))),
    *((name, "i8", MOST_INSIDE) for name in ("free", "claims", "waiting")),
]
State = Record
