"""The cards of the simulation deck (report, Tables 5.1 and 5.2)."""

import math
import re
from typing import Any, ClassVar, cast

from cardsim._core.fields import Field, Int, Real, Series, Text
from cardsim._core.fortran import write_integer
from cardsim.texas._input.base_cards import (
    MOST_LANES_PER_APPROACH,
    ON_OR_OFF,
    Columns,
    Keyword,
    PackedCard,
    TexasCard,
    added,
    approach_number,
    switch,
)
from cardsim.texas._study import (
    MOST_CAMS,
    MOST_INBOUND_LANES,
    MOST_LANES,
    MOST_PHASES,
    UNSIGNALISED,
)

MOST_MESSAGES = 100
NO_PHASE = "NCP"
CLASSIFIER = "CLASSIFY"
_DETECTORS_OF_1977 = 20

CONTROLS = {
    1: "uncontrolled",
    2: "yield signs",
    3: "less-than-all-way stop",
    4: "all-way stop",
    5: "pretimed signal",
    6: "semi-actuated signal",
    7: "full-actuated signal",
}
ALL_CONTROLS = {
    **CONTROLS,
    **{
        first + at: f"{numbering} diamond, figure {figure}"
        for first, numbering in ((8, "Texas"), (12, "Dallas"))
        for at, figure in enumerate((3, 4, 6, 7))
    },
    16: "NEMA signal",
    17: "NEMA volume-density signal",
    18: "hardware controller",
}
LANE_CONTROLS = {
    1: "outbound, or inbound and blocked",
    2: "uncontrolled",
    3: "yield sign",
    4: "stop sign",
    5: "signal",
    6: "signal, left turn on red",
    7: "signal, right turn on red",
}
_COLOURS = {"G": "green", "A": "amber", "R": "red", "P": "protected green"}
_MOVEMENTS = {"L": "left", "S": "straight", "R": "right"}
INDICATIONS = {
    "": "unchanged",
    UNSIGNALISED: "no signal",
    **{f"A{own}": f"all {colour}" for own, colour in _COLOURS.items()},
    **{
        f"{letter}{own}{others}": f"{movement} {_COLOURS[own]}, others {_COLOURS[others]}"
        for letter, movement in _MOVEMENTS.items()
        for own in ("GARP" if letter == "L" else "GAR")
        for others in "GAR"
        if own != others
    },
}
ALL_INDICATIONS = INDICATIONS | {NO_PHASE: "no phase controls it"}
KINDS = {"PULSE": "senses bumpers", "PRESENCE": "senses vehicles"}
ALL_KINDS = KINDS | {CLASSIFIER: "sorts vehicles by length, and controls nothing"}


class _Tenths(Real):
    """Version 6 reads a whole number here, so none is punched with a point."""

    def spell(self, value: object) -> str | None:
        is_number = isinstance(value, int | float) and math.isfinite(value)
        return write_integer(round(10 * cast(float, value)), self.width) if is_number else None


def _seconds(first: int, last: int, meaning: str, usual: tuple[float, float]) -> Real:
    return Real(first, last, meaning, unit="s", decimals=1, at_least=0, at_most=9999, usual=usual)


def _safety_zone(first: int, side: str, default: float) -> Real:
    meaning = f"safety zone {side} a conflicting vehicle"
    return Real(
        first, first + 4, meaning, unit="s", decimals=2, default=default, above=0, at_most=10
    )


def _phase(first: int, meaning: str, echo: str = "") -> Int:
    return Int(first, first + 1, meaning, at_least=1, at_most=MOST_PHASES, echo=echo)


def _further(first: int, last: int, meaning: str, unit: str, **more: Any) -> Real:
    return added(Real(first, last, meaning, unit=unit, **{"at_least": 0, **more}))


class ParameterCard(TexasCard, kind="parameter card"):
    """Sets the times, the constants and the kind of control."""

    start_up_min = Real(
        1, 4, "time before statistics start", unit="min", decimals=1, at_least=0, at_most=999
    )
    measured_min = Real(
        5, 10, "time over which statistics are taken", unit="min", decimals=1, above=0, at_most=9999
    )
    step_s = Real(
        11,
        15,
        "time step",
        unit="s",
        decimals=2,
        default=1,
        at_least=0.1,
        at_most=1.5,
        usual=(0.5, 1),
    )
    slow_speed_mph = Real(16, 18, "speed for the delay below it", unit="mph", default=10, above=0)
    queue_gap_ft = Real(19, 21, "largest gap within a queue", unit="ft", default=30, at_least=5)
    spacing_exponent = Real(
        22,
        27,
        "lambda of car following",
        decimals=3,
        default=2.8,
        above=0,
        at_most=9,
        usual=(2.3, 4),
        echo="lambda",
    )
    speed_exponent = Real(
        28,
        33,
        "mu of car following",
        decimals=3,
        default=0.8,
        above=0,
        at_most=9,
        usual=(0.6, 1),
        echo="mu",
    )
    sensitivity = Real(
        34, 38, "alpha of car following", default=4000, above=0, at_most=99_999, echo="alpha"
    )
    control = Int(39, 40, "intersection control", choices=CONTROLS)
    print_width = added(
        Text(41, 41, "width of the printout", default="W", choices={"W": "wide", "N": "narrow"})
    )
    print_movements = switch(42, "statistics by movement", echo="prints_movements")
    pull_out = added(
        Text(
            45,
            45,
            "whether left turners wait inside the intersection",
            default="N",
            choices={"Y": "yes", "N": "no"},
        )
    )
    print_approaches = switch(46, "statistics by approach", echo="prints_approaches")
    punch = switch(50, "punched statistics, or version 6's statistics file", echo="punches")
    tape = Keyword(54, 56, "switch for a pollution or animation tape")
    lead_s = _safety_zone(57, "before", 1.5)
    lag_s = _safety_zone(62, "after", 2.5)
    tape_end_min = _further(67, 70, "time at which that tape ends", "min", at_least=None)
    interim_statistics_s = _further(71, 73, "time between interim statistics", "s")
    trace_from_s = _further(74, 79, "time at which a trace starts", "s")
    range_checks = added(Keyword(80, 80, "X turns the original's range checks off"))
    hesitation_s = _further(81, 84, "least delay of a driver who stops at a sign", "s", at_most=10)
    stopping_margin_s = _further(85, 88, "margin in stopping distances", "s", default=1)
    messages = added(Int(89, 92, "number of message cards", at_least=0, at_most=MOST_MESSAGES))
    stop_at_collisions = added(switch(93, "stopping the vehicles of a major collision"))
    collision_speed_percent = _further(96, 98, "share of desired speed past one", "%", default=25)
    evasion_mean_s = _further(99, 102, "mean wait before evading one", "s", default=300)
    evasion_deviation_s = _further(103, 106, "deviation of that wait", "s", default=120)
    ssam_file = added(switch(107, "a trajectory file for the SSAM program"))
    simultaneous_gap_out = added(switch(110, "NEMA's simultaneous gap-out"))
    dilemma_begin_s = _further(
        113,
        115,
        "time from the line at which the dilemma zone begins",
        "s",
        decimals=1,
        default=5.5,
    )
    dilemma_end_s = _further(116, 118, "time at which it ends", "s", decimals=1, default=2.5)
    hardware_sleep_s = _further(119, 121, "sleep of a hardware controller", "s", default=120)
    animation_settings = added(Columns(67, 80, "the fields of these columns, as text"))
    further_settings = added(Columns(85, 200, "the fields of these columns, as text"))


class LaneControlCard(TexasCard, kind="lane control card"):
    """One digit for each lane, inbound and outbound, in the order of the lane cards."""

    controls = Series(
        Int(1, 1, "control of a lane", choices=LANE_CONTROLS, echo="lane_controls"), MOST_LANES
    )


class CamCountCard(TexasCard, kind="cam count card"):
    """Opens the cards of a signal."""

    count = Int(1, 4, "number of cam cards", at_least=1, at_most=MOST_CAMS)


class CamCard(TexasCard, kind="cam card"):
    """One interval of the signal.

    An actuated phase has a green, then an amber for each phase that it may clear to, then an
    all-red if it has that interval.
    """

    phase = _phase(1, "phase")
    seconds = Real(
        3, 5, "length of a pretimed interval", unit="s", at_least=0, at_most=999, echo="length_s"
    )
    indications = Series(
        Text(6, 8, "indication for an inbound lane", choices=INDICATIONS, echo="punched"),
        MOST_INBOUND_LANES,
    )


class PhaseCountCard(TexasCard, kind="phase count card"):
    """Opens the cards of an actuated controller."""

    count = Int(1, 4, "number of phases", at_least=2, at_most=MOST_PHASES)


class PhaseTiming(TexasCard):
    """Columns 1-28 of a phase card and of a diamond phase card."""

    number = _phase(1, "number of the phase", "phase")
    initial_s = _seconds(3, 7, "initial interval; for the main street, least green", (1, 99))
    extension_s = _seconds(8, 12, "vehicle interval", (0.5, 15))
    amber_s = _seconds(13, 17, "amber", (2, 7))
    all_red_s = _seconds(18, 22, "all-red", (0, 7))
    maximum_s = _seconds(23, 28, "longest extension after a call on red", (1, 180))


class PhaseCard(PhaseTiming, kind="phase card"):
    """An actuated phase. The first phase of a semi-actuated signal is the main street's."""

    _counted: ClassVar = {"next_phases": "next_phase_count"}

    skip = Text(30, 32, "switch that lets the phase be skipped", choices=ON_OR_OFF)
    recall = Text(34, 36, "switch that always calls the phase", choices=ON_OR_OFF)
    minor_movement = switch(
        38, "a minor movement, which never rests in green", echo="is_minor_movement"
    )
    dual_left = switch(
        42, "dual lefts, with the next two phases as the single lefts", echo="is_dual_left"
    )
    connection = Text(
        46,
        48,
        "way in which its detectors combine",
        choices={"AND": "all", "OR": "any", "": "as OR"},
    )
    detector_count = Int(49, 52, "number of its detectors", at_least=0, at_most=_DETECTORS_OF_1977)
    next_phase_count = Int(
        53, 56, "number of phases it may clear to", at_least=1, at_most=MOST_PHASES - 1
    )
    next_phases = Series(
        _phase(57, "number of a phase it may clear to, by priority"), MOST_PHASES - 1
    )


class PhaseDetectorsCard(TexasCard, kind="phase detectors card"):
    """Follows a phase that has detectors."""

    detectors = Series(
        Int(
            1,
            4,
            "number of a detector; negative for NOT",
            at_least=-_DETECTORS_OF_1977,
            at_most=_DETECTORS_OF_1977,
        ),
        _DETECTORS_OF_1977,
    )


class DetectorCountCard(TexasCard, kind="detector count card"):
    """Follows the phases."""

    count = Int(1, 4, "number of detector cards", at_least=0, at_most=_DETECTORS_OF_1977)


class DetectorCard(PackedCard, kind="detector card"):
    """A loop across one or more lanes. A remark may end the card.

    Version 6's three fields follow the last lane at once. Where a frontage road has a free U-turn
    bay, the lanes are counted without it.
    """

    _counted: ClassVar = {"lanes": "lane_count"}

    number = Int(
        1, 2, "number of the detector", at_least=1, at_most=_DETECTORS_OF_1977, echo="detector"
    )
    kind = Text(4, 11, "kind of detector", choices=KINDS)
    begin_ft = Int(13, 16, "start, along the approach", unit="ft", at_least=0)
    end_ft = Int(17, 20, "end, along the approach", unit="ft", at_least=0)
    approach = approach_number(21, 24, "inbound approach")
    lane_count = Int(25, 28, "number of lanes", at_least=1, at_most=MOST_LANES_PER_APPROACH)
    lanes = Series(
        Int(29, 32, "number of a lane", at_least=1, at_most=MOST_LANES_PER_APPROACH),
        MOST_LANES_PER_APPROACH,
    )
    length_classes = added(Int(53, 56, "number of length classes", at_least=0, at_most=13))
    delay_s = added(Int(57, 60, "delay of a call, for NEMA", unit="s", at_least=0))
    extension_s = added(
        _Tenths(61, 64, "extension of a call, for NEMA", unit="s", decimals=1, at_least=0)
    )

    def _reads(self, field: Field[Any]) -> bool:
        if field.first < DetectorCard.length_classes.first or not super()._reads(field):
            return super()._reads(field)
        first, last = self._placed(DetectorCard.length_classes).first, self._placed(field).last
        return re.fullmatch(r"[ \d.-]*", self._text[first - 1 : last]) is not None
