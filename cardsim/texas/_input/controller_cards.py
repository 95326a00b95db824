"""The cards of version 6's diamond and NEMA controllers, and of its messages to vehicles."""

from collections.abc import Collection
from typing import Any, ClassVar

from cardsim._core.fields import Field, Int, Real, Series, Text
from cardsim.texas._input.base_cards import (
    MOST_APPROACH_NUMBER,
    MOST_LANES_PER_APPROACH,
    ON_OR_OFF,
    UNTRIED_CARD,
    VERSION_6_CARD,
    PackedCard,
    TexasCard,
    switch,
)
from cardsim.texas._input.geometry_cards import DISTRIBUTIONS
from cardsim.texas._input.simulation_cards import ALL_INDICATIONS, PhaseTiming
from cardsim.texas._ring_plans import MOST_GROUPS, MOST_RINGS
from cardsim.texas._study import (
    MOST_CAMS,
    MOST_DETECTORS,
    MOST_INBOUND_LANES,
    MOST_NEMA_PHASES,
)

MOST_DETECTORS_PER_PHASE = 10
MOST_LENGTH_CLASSES = 13
LENGTH_CLASSES_PER_CARD = 5
DIAMOND_OVERLAPS = 2

MESSAGE_KINDS = {1: "roadside sign", 2: "display in the vehicle", 3: "acts on the vehicle"}
MESSAGES = {
    1: "change speed",
    2: "change speed at once",
    3: "stop at the line",
    4: "stop at a place",
    5: "stop now",
    6: "stop as in a crash",
    7: "change lanes to the left",
    8: "change lanes to the right",
    9: "go",
    10: "run the red",
    11: "be distracted",
}
_LETTERS = {chr(ord("A") + at): "overlap" for at in range(MOST_NEMA_PHASES)}


def _seconds(first: int, last: int, meaning: str, decimals: int = 1) -> Real:
    return Real(first, last, meaning, unit="s", decimals=decimals, at_least=0, at_most=10_000)


def _option(number: int, meaning: str) -> Text:
    meaning = f"option {number}: {meaning}"
    return Text(3 * number - 2, 3 * number, meaning, choices=ON_OR_OFF, default="OFF")


def _phases(first: int, meaning: str) -> Series[int]:
    field = Int(first, first + 1, meaning, at_least=0, at_most=MOST_NEMA_PHASES)
    return Series(field, MOST_NEMA_PHASES)


def _detector_count(first: int, role: str) -> Int:
    meaning = f"number of detectors that {role}"
    return Int(first, first + 1, meaning, at_least=0, at_most=MOST_DETECTORS_PER_PHASE)


def _detectors(first: int, role: str) -> Series[int]:
    meaning = f"number of a detector among those that {role}; it follows its count at once"
    field = Int(first, first + 1, meaning, at_least=1, at_most=MOST_DETECTORS)
    return Series(field, MOST_DETECTORS_PER_PHASE)


class OverlapCamCard(TexasCard, kind="overlap cam card", evidence=VERSION_6_CARD):
    """Each overlap has a green and then a yellow, after the cams of the phases."""

    overlap = Text(2, 2, "letter of the overlap", choices=_LETTERS)
    indications = Series(
        Text(6, 8, "indication for an inbound lane", choices=ALL_INDICATIONS, echo="punched"),
        MOST_INBOUND_LANES,
    )


class DiamondPhaseCard(PhaseTiming, kind="diamond phase card", evidence=VERSION_6_CARD):
    """A phase of a diamond controller. Its figure settles the detectors and the next phases."""


class DiamondTimersCard(TexasCard, kind="diamond timers card", evidence=VERSION_6_CARD):
    """The twelve timers. They are named by the Texas phase numbers, and 3-5 means both at once."""

    clearance_3_5_s = _seconds(1, 4, "timer 1: holds 3-5, in figures 4, 6 and 7")
    advance_1_7_s = _seconds(5, 8, "timer 2: holds 1-7")
    advance_2_6_s = _seconds(9, 12, "timer 3: holds 2-6")
    transfer_2_s = _seconds(13, 15, "timer 4: hands phase 2 to its upstream detector")
    transfer_7_s = _seconds(16, 18, "timer 5: hands phase 7 to its upstream detector")
    figure_6_least_1_6_s = _seconds(19, 22, "timer 6: least 1-6, in figure 6")
    figure_6_longest_1_6_s = _seconds(23, 26, "timer 7: longest 1-6, in figure 6")
    figure_6_advance_2_7_s = _seconds(27, 30, "timer 8: holds 2-7, in figure 6")
    figure_7_least_1_6_s = _seconds(31, 34, "timer 9: least 1-6, in figure 7")
    figure_7_longest_1_6_s = _seconds(35, 38, "timer 10: longest 1-6, in figure 7")
    figure_7_advance_2_7_s = _seconds(39, 42, "timer 11: holds 2-7, in figure 7")
    figure_3_clearance_3_5_s = _seconds(43, 46, "timer 12: holds 3-5, in figure 3")


class DiamondOptionsCard(TexasCard, kind="diamond options card", evidence=VERSION_6_CARD):
    """The twelve options."""

    d3_extends_3_7 = _option(1, "detector D3 extends phase 3 in 3-7")
    d13_extends_3_7 = _option(2, "detector D13 extends phase 3 in 3-7")
    d5_extends_2_5 = _option(3, "detector D5 extends phase 5 in 2-5")
    d56_extends_2_5 = _option(4, "detector D56 extends phase 5 in 2-5")
    figure_3_reverses_2 = _option(5, "from 2-7, phase 2 tries its next phases in reverse")
    figure_3_reverses_7 = _option(6, "from 2-7, phase 7 tries its next phases in reverse")
    figure_6_a = _option(7, "figure 6's A, the timing of 1-6")
    figure_6_b = _option(8, "figure 6's B, the timing of 2-7")
    figure_6_c = _option(9, "figure 6's C, the skipping of phase 6")
    figure_7_a = _option(10, "figure 7's A, the timing of 1-6")
    figure_7_b = _option(11, "figure 7's B, the timing of 2-7")
    figure_7_c = _option(12, "figure 7's C, the skipping of phase 1")


class NemaCountCard(TexasCard, kind="NEMA count card", evidence=VERSION_6_CARD):
    """Stands in place of the cam count card. A hardware controller has no rings or groups."""

    cams = Int(1, 4, "number of cam cards, with those of overlaps", at_least=1, at_most=MOST_CAMS)
    phases = Int(5, 8, "number of phases", at_least=2, at_most=MOST_NEMA_PHASES)
    overlaps = Int(9, 12, "number of overlaps", at_least=0, at_most=MOST_NEMA_PHASES)
    rings = Int(13, 16, "number of rings", at_least=0, at_most=MOST_RINGS)
    groups = Int(17, 20, "number of groups between barriers", at_least=0, at_most=MOST_GROUPS)


class NemaPhaseCard(PackedCard, kind="NEMA phase card", evidence=VERSION_6_CARD):
    """A phase of a NEMA controller. A hardware controller's has only columns 1-2 and 79 on."""

    _counted: ClassVar = {
        "detectors": "call_and_extend_count",
        "call_only_detectors": "call_only_count",
        "extend_only_detectors": "extend_only_count",
    }

    number = Int(1, 2, "number of the phase", at_least=1, at_most=MOST_NEMA_PHASES, echo="phase")
    minimum_green_s = _seconds(3, 5, "least green; 0 in a phase for pedestrians alone", 0)
    passage_s = _seconds(6, 9, "passage time")
    maximum_1_s = _seconds(10, 12, "first maximum", 0)
    maximum_2_s = _seconds(13, 15, "second maximum", 0)
    maximum_2_from_min = Real(
        16, 18, "time of the change to it; 0 is never", unit="min", at_least=0
    )
    amber_s = _seconds(19, 22, "yellow change")
    all_red_s = _seconds(23, 26, "red clearance")
    red_revert_s = _seconds(27, 29, "red revert")
    walk_s = _seconds(30, 32, "walk", 0)
    pedestrian_clearance_s = _seconds(33, 35, "flashing don't walk", 0)
    dual_entry_phase = Int(
        36, 37, "phase that starts with it, or 0", at_least=0, at_most=MOST_NEMA_PHASES
    )
    keeps_calls = switch(38, "remembering a call after its vehicle has gone", is_on=True)
    maximum_recall = switch(41, "maximum recall")
    minimum_recall = switch(44, "minimum recall")
    pedestrian_recall = switch(47, "pedestrian recall")
    pedestrian_recycle = switch(50, "starting a walk in a resting green")
    calls_after_max_out = switch(53, "a new call after a max-out, which is always made", is_on=True)
    conditional_service = switch(56, "conditional service")
    volume_density = switch(59, "volume-density operation")
    added_initial_s = _seconds(62, 65, "initial green added for each actuation")
    longest_initial_s = _seconds(66, 68, "longest initial green", 0)
    time_to_reduce_s = _seconds(69, 71, "time over which the gap is reduced", 0)
    time_before_reduction_s = _seconds(72, 74, "time before the gap is reduced", 0)
    least_gap_s = _seconds(75, 78, "least gap")
    pedestrian_distribution = Text(
        79, 85, "pedestrians' headway distribution", choices=DISTRIBUTIONS
    )
    pedestrians_per_h = Int(86, 90, "pedestrians an hour", at_least=0)
    pedestrian_parameter = Real(91, 96, "parameter of that distribution", decimals=2, at_least=0)
    call_and_extend_count = _detector_count(97, "call and extend")
    detectors = _detectors(99, "call and extend")
    call_only_count = _detector_count(119, "only call")
    call_only_detectors = _detectors(121, "only call")
    extend_only_count = _detector_count(141, "only extend")
    extend_only_detectors = _detectors(143, "only extend")


class SequenceCard(TexasCard, kind="sequence card", evidence=VERSION_6_CARD):
    """One for each group of the first ring, then for each group of the next, and so on."""

    phases = _phases(1, "number of a phase, in order of service")


class OverlapCard(TexasCard, kind="overlap card", evidence=VERSION_6_CARD):
    """An overlap is green while any of its phases is."""

    overlap = Text(2, 2, "letter of the overlap", choices=_LETTERS)
    phases = _phases(3, "number of one of its phases")


class LengthClassCard(TexasCard, kind="length class card", evidence=UNTRIED_CARD):
    """Follows a detector that classifies, five classes to a card. Each field is a list of five."""

    name = Series(Text(1, 8, "name of a class"), LENGTH_CLASSES_PER_CARD, 16)
    over_ft = Series(
        Int(9, 12, "length that it exceeds", unit="ft", at_least=0), LENGTH_CLASSES_PER_CARD, 16
    )
    up_to_ft = Series(
        Int(13, 16, "greatest length", unit="ft", at_least=0), LENGTH_CLASSES_PER_CARD, 16
    )


class MessageCard(TexasCard, kind="message card", evidence=UNTRIED_CARD):
    """An order to the vehicles in some place. These cards end the deck, in order of time."""

    kind = Int(1, 4, "way in which it is given", choices=MESSAGE_KINDS)
    order = Int(5, 8, "order", choices=MESSAGES)
    parameter = Real(9, 15, "its speed in mph, place in ft, or deceleration in ft/s2", decimals=2)
    start_s = _seconds(16, 22, "time at which it starts", 2)
    lasts_s = _seconds(23, 29, "time for which it lasts", 2)
    approach = Int(30, 33, "approach, or minus a path", at_most=MOST_APPROACH_NUMBER)
    first_lane = Int(34, 35, "first lane", at_least=0, at_most=MOST_LANES_PER_APPROACH)
    last_lane = Int(36, 37, "last lane", at_least=0, at_most=MOST_LANES_PER_APPROACH)
    begin_ft = Real(38, 44, "start of the place", unit="ft", decimals=2, at_least=0)
    end_ft = Real(45, 51, "end of the place", unit="ft", decimals=2, at_least=0)
    vehicle = Int(52, 57, "number of the vehicle; 0 is all", at_least=0)
    reaction_distribution = Text(58, 64, "distribution of reaction times", choices=DISTRIBUTIONS)
    mean_reaction_s = _seconds(65, 70, "mean reaction time", 2)
    reaction_parameter = Real(71, 76, "parameter of that distribution", decimals=2, at_least=0)

    def _unused(self) -> Collection[Field[Any]]:
        is_on_a_path = (self._readable(MessageCard.approach) or 0) < 0
        return self._named("first_lane", "last_lane") if is_on_a_path else ()
