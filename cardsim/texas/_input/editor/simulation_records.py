"""The records of NAME_simdata. It also holds some of the deck's cards as they are."""

from typing import Any, ClassVar

from cardsim._core.cards import all_fields
from cardsim._core.fields import Field, Int, Real, Series, Text
from cardsim.texas._input.base_cards import (
    MOST_LANES_PER_APPROACH,
    UNTRIED_CARD,
    Keyword,
    switch,
)
from cardsim.texas._input.controller_cards import MessageCard, NemaPhaseCard
from cardsim.texas._input.editor.records import PLACES, IndexRecord, Record, like, pointer
from cardsim.texas._input.simulation_cards import DetectorCard, ParameterCard, PhaseCard
from cardsim.texas._study import MOST_INBOUND_LANES, MOST_NEMA_PHASES, Control, LaneControl

CONTROLS = {
    "UNCONTRL": Control.UNCONTROLLED,
    "YIELD": Control.YIELD,
    "STOP": Control.LESS_THAN_ALL_WAY_STOP,
    "ALL-STOP": Control.ALL_WAY_STOP,
    "PRETIMED": Control.PRETIMED,
    "SEMI-ACT": Control.SEMI_ACTUATED,
    "FULL-ACT": Control.FULL_ACTUATED,
    "TEX-DIA": Control.TEXAS_DIAMOND_3,
    "NEMA": Control.NEMA,
    "HARDWARE": Control.HARDWARE,
}
# By the two letters or, failing that, by the first.
LANE_CONTROLS = {
    "SI": LaneControl.SIGNAL,
    "ST": LaneControl.STOP,
    "B": LaneControl.NONE,
    "U": LaneControl.UNCONTROLLED,
    "Y": LaneControl.YIELD,
    "L": LaneControl.LEFT_ON_RED,
    "R": LaneControl.RIGHT_ON_RED,
}
ROLES = {"C&E": "calls and extends", "": "calls and extends", "CAL": "calls", "EXT": "extends"}
_DETECTOR_KINDS = {
    "PU": "pulse",
    "PR": "presence",
    "CL": "sorts vehicles by length",
    "IN": "inactive",
    "": "pulse",
}
_LEGS_OF_A_DIAMOND = 8
_LEG_STEP = 10


def _moved(card: type[Any], first: int, last: int, by: int) -> dict[str, Field[Any]]:
    """The fields that a card has in some columns, so many columns further left."""
    return {f.name: like(f, f.first - by) for f in all_fields(card) if first <= f.first <= last}


class SimulationIndexRecord(IndexRecord, kind="simulation index record"):
    """Opens the file. The two parameter records and the lane controls follow the title."""

    timing_at = pointer(2, "first timing record")
    setting = pointer(
        3, "pretimed: the cycle, if times are percents; diamond: figure; NEMA: overlaps"
    )
    phases = pointer(4, "number of phases; a diamond controller counts its overlaps").changed(
        at_least=0, at_most=MOST_NEMA_PHASES
    )
    greens_at = pointer(5, "first green record")
    sequence_at = pointer(
        6, "first record of next phases or of timers; NEMA: that before the names"
    )
    detectors_at = pointer(7, "first detector record")
    detectors = pointer(8, "number of detectors")
    connections_at = pointer(9, "first connection record")
    end_at = pointer(10, "last record before the name of the geometry file; minus it for a diamond")


class RunRecord(Record, kind="run record"):
    """The first parameter record."""

    start_up_min = like(ParameterCard.start_up_min, 1)
    measured_min = like(ParameterCard.measured_min, 5, 9)
    step_s = like(ParameterCard.step_s, 10, 13)
    control = Keyword(14, 21, f"control: {', '.join(CONTROLS)}")
    print_movements = like(ParameterCard.print_movements, 22)
    print_approaches = like(ParameterCard.print_approaches, 25)
    punch = like(ParameterCard.punch, 28)
    tape = like(ParameterCard.tape, 31)
    tape_end_min = like(ParameterCard.tape_end_min, 34)
    wide = switch(38, "a wide printout")
    pull_out = switch(41, "left turners waiting inside the intersection")
    simultaneous_gap_out = like(ParameterCard.simultaneous_gap_out, 44)
    messages = like(ParameterCard.messages, 47)
    dilemma_begin_s = like(ParameterCard.dilemma_begin_s, 51)
    dilemma_end_s = like(ParameterCard.dilemma_end_s, 54)
    hardware_sleep_s = like(ParameterCard.hardware_sleep_s, 57)


class DriverRecord(Record, kind="driver record"):
    """The second parameter record."""

    slow_speed_mph = like(ParameterCard.slow_speed_mph, 1, 2)
    queue_gap_ft = like(ParameterCard.queue_gap_ft, 3)
    spacing_exponent = like(ParameterCard.spacing_exponent, 6, 10)
    speed_exponent = like(ParameterCard.speed_exponent, 11, 15)
    sensitivity = like(ParameterCard.sensitivity, 16)
    lead_s = like(ParameterCard.lead_s, 21, 24)
    lag_s = like(ParameterCard.lag_s, 25, 28)
    hesitation_s = like(ParameterCard.hesitation_s, 29)
    vars().update(_moved(ParameterCard, 93, 109, 60))


class LaneControlRecord(Record, kind="lane control record"):
    """The inbound lanes, leg by leg. A diamond's internal lanes to the right come first, and those
    to the left last."""

    controls = Series(
        Keyword(1, 2, "B blocked, UN uncontrolled, YI, ST, SI signal, LT or RT with a turn on red"),
        MOST_INBOUND_LANES,
    )


class PretimedRecord(Record, kind="pretimed timing record"):
    """One for each phase. They are percents, with no decimals, if the index gives a cycle."""

    green_s = Real(1, 4, "green", unit="s", decimals=1, at_least=0)
    amber_s = Real(5, 7, "yellow", unit="s", decimals=1, at_least=0)
    all_red_s = Real(8, 10, "red clearance", unit="s", decimals=1, at_least=0)


class PercentRecord(Record, kind="percent timing record", evidence=UNTRIED_CARD):
    """Stands in place of a pretimed timing record."""

    green = Int(1, 4, "green's share of the cycle", unit="%", at_least=0)
    amber = Int(5, 7, "yellow's share", unit="%", at_least=0)
    all_red = Int(8, 10, "red clearance's share", unit="%", at_least=0)


class ActuatedRecord(Record, kind="actuated timing record"):
    """One for each phase of an actuated signal or a diamond controller."""

    initial_s = like(PhaseCard.initial_s, 1, 4)
    extension_s = like(PhaseCard.extension_s, 5, 8)
    amber_s = like(PhaseCard.amber_s, 9, 11)
    all_red_s = like(PhaseCard.all_red_s, 12, 14)
    maximum_s = like(PhaseCard.maximum_s, 15, 18)
    skip = like(PhaseCard.skip, 19)
    recall = like(PhaseCard.recall, 22)
    minor_movement = like(PhaseCard.minor_movement, 25)
    dual_left = like(PhaseCard.dual_left, 28)


class NemaRecord(Record, kind="NEMA timing record"):
    """One for each phase."""

    vars().update(_moved(NemaPhaseCard, 3, 78, 2))
    pedestrians = switch(77, "a pedestrian record after this one")


class PedestrianRecord(Record, kind="pedestrian record"):
    """The presses of a phase's button."""

    vars().update(_moved(NemaPhaseCard, 79, 96, 78))


class GreenRecord(Record, kind="green record"):
    """One for each phase, and then for each overlap. The lanes are as in the lane controls."""

    greens = Series(
        Keyword(1, 2, "C circular, L, S or R arrow, two of them, UN no signal; blank is red"),
        MOST_INBOUND_LANES,
    )


class NextPhaseRecord(Record, kind="next phase record"):
    """One for each phase of a pretimed or actuated signal."""

    phases = Series(Keyword(1, 2, "a phase that it may clear to, as a digit or a letter"), 7)


class PassedRecord(Record, kind="passed record"):
    """One that only the editor uses. A diamond controller has timers cards and options cards for
    figures 3, 4, 6 and 7, and only its own figure's make the deck."""

    text = Text(1, 80, "kept as it stands")


class NameRecord(Record, kind="name record"):
    """NEMA: one names the phases and, if there are any, one the overlaps."""

    prefix = Text(1, 2, "the editor's own mark")
    names = Series(Keyword(3, 5, "name"), 20)


class RingRecord(Record, kind="ring record"):
    """NEMA: follows the names. After one more record come the phases of each overlap."""

    rings = Int(1, 2, "number of rings", at_least=1, at_most=4)
    groups = Int(3, 4, "number of groups", at_least=1, at_most=4)
    lists = Series(Int(5, 6, "for each group of each ring, a count and its phases", at_least=0), 38)


class OverlapRecord(Record, kind="overlap record", evidence=UNTRIED_CARD):
    """NEMA: one for each overlap."""

    phases = Series(Int(1, 2, "number of one of its phases", at_least=0), MOST_NEMA_PHASES)


class DetectorRecord(Record, kind="detector record"):
    """A loop. If it sorts vehicles, its length class cards follow."""

    leg = Keyword(1, 1, "leg")
    first_lane = Int(2, 2, "first lane")
    lane_count = like(DetectorCard.lane_count, 3, 3)
    offset_ft = Int(4, 8, "its end, from the stop line; negative is upstream", unit="ft")
    length_ft = Int(9, 11, "length", unit="ft")
    kind = Text(12, 13, "kind of detector", choices=_DETECTOR_KINDS)
    delay_s = like(DetectorCard.delay_s, 14, 16)
    extension_s = Real(17, 20, "extension of a call, for NEMA", unit="s", decimals=1, at_least=0)
    length_classes = like(DetectorCard.length_classes, 21, 22)


class DiamondDetectorRecord(DetectorRecord, kind="diamond detector record"):
    """A diamond's has a wider first field."""

    leg = Keyword(1, 2, "leg, or IR and IL for the internal road at the right and the left")
    vars().update(_moved(DetectorRecord, 2, 22, -1))


class ConnectionRecord(Record, kind="connection record"):
    """The detectors of a phase of an actuated signal."""

    connection = like(PhaseCard.connection, 1)
    detectors = Series(Int(4, 6, "number of a detector; negative for NOT"), 10)


class NemaConnectionRecord(Record, kind="NEMA connection record"):
    """The detectors of a NEMA phase. Each field is a list."""

    detectors = Series(Int(1, 2, "number of a detector", at_least=0), 13, 5)
    roles = Series(Text(3, 5, "what it does", choices=ROLES), 13, 5)


class MessageRecord(Record, kind="message record", evidence=UNTRIED_CARD):
    """These follow the signal's records."""

    vars().update(_moved(MessageCard, 1, 29, 0) | _moved(MessageCard, 34, 76, 0))
    place = Text(30, 30, "kind of place", choices=PLACES)
    place_number = Int(31, 33, "number of its leg or path")


class GeometryNameRecord(Record, kind="geometry name record"):
    """What follows is the editor's digest of that file. The deck is made from the digest alone."""

    file = Text(1, 80, "name of the geometry file")


def _legs(first: int, count: int) -> dict[str, Series[int]]:
    fields = {
        "lanes": Int(first, first + 1, "all the lanes of a leg", at_least=0, at_most=12),
        "inbound_lanes": Int(
            first + 2, first + 2, "its inbound lanes", at_most=MOST_LANES_PER_APPROACH
        ),
        "azimuth_deg": Int(first + 3, first + 5, "its azimuth", unit="deg"),
        "length_ft": Int(first + 6, first + 9, "its inbound length", unit="ft"),
    }
    return {name: Series(field, count, _LEG_STEP) for name, field in fields.items()}


class DigestRecord(Record, kind="digest record"):
    """The legs of a plain intersection. Two records for each leg follow it."""

    _counted: ClassVar = dict.fromkeys(
        ("lanes", "inbound_lanes", "azimuth_deg", "length_ft"), "legs"
    )

    legs = Int(1, 1, "number of legs", at_least=1, at_most=6)
    all_inbound_lanes = Int(2, 3, "number of inbound lanes")
    vars().update(_legs(4, 6))


class DiamondDigestRecord(Record, kind="diamond digest record"):
    """A diamond's legs are on the next record."""

    legs = Int(1, 1, "number of legs", choices={6: "a diamond's"})
    all_inbound_lanes = Int(2, 3, "number of inbound lanes")
    u_turn_widths_ft = Series(Int(4, 8, "width of a free U-turn lane", unit="ft"), 2)


class DiamondLegsRecord(Record, kind="diamond legs record"):
    """The internal road at the right, legs 1 to 6, and the internal road at the left."""

    vars().update(_legs(1, _LEGS_OF_A_DIAMOND))


class DigestTurnsRecord(Record, kind="digest turns record"):
    """A leg's inbound lanes. Each field is a list."""

    turns = Series(Keyword(1, 4, "legal turns"), MOST_LANES_PER_APPROACH, 12)
    near_usable_ft = Series(
        Int(5, 8, "usable length, near", unit="ft"), MOST_LANES_PER_APPROACH, 12
    )
    far_usable_ft = Series(Int(9, 12, "usable length, far", unit="ft"), MOST_LANES_PER_APPROACH, 12)


class DigestOffsetsRecord(Record, kind="digest offsets record"):
    """Follows each digest turns record."""

    offsets_ft = Series(Int(1, 4, "offset of a lane's end", unit="ft"), MOST_LANES_PER_APPROACH)
