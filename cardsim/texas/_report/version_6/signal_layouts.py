"""SIMPRO's lines about phases, controllers, detectors and messages, and their statistics."""

import re

from cardsim._core.cards import declared_fields
from cardsim._core.printout.layout import Block
from cardsim.texas._input.controller_cards import DiamondOptionsCard, DiamondTimersCard
from cardsim.texas._report import common_layouts as common
from cardsim.texas._report.common_layouts import setting, settings
from cardsim.texas._report.version_6.echo_layouts import parameters, tight
from cardsim.texas._study import Distribution

# A list of up to seven stands on one line. Of a longer one, the first line has five.
ONE_LINE = 7
_FIRST_LINE = 5


def _phase(*lines: tuple[str, str] | str) -> Block:
    shown = [line if isinstance(line, str) else setting(*line) for line in lines]
    return Block(shown, "phases", across="place")


def _switch(label: str, name: str) -> tuple[str, str]:
    return label, f"   {{{name}:A3}}"


def _detector_lists(role: str, name: str) -> tuple[Block, Block]:
    """For a short list, and for a long one."""
    label = f"LIST OF {role}DETECTORS CONNECTED TO PHASE"
    further = " " * 54 + f"{{{name}[{_FIRST_LINE}]:15I4}}"
    return _phase((label, f"{{{name}:{ONE_LINE}I4}}")), _phase((label, f"{{{name}:5I4}}"), further)


PHASE_TOTAL = Block([" A TOTAL OF{phases:I3} SIGNAL PHASES", ""], "parameters")
DILEMMA_ZONE = parameters(
    ("DILEMMA ZONE BEGIN TIME (SECONDS)", "{dilemma_begin_s:F6.1}"),
    ("DILEMMA ZONE END   TIME (SECONDS)", "{dilemma_end_s:F6.1}"),
)
GAP_OUT = parameters(
    _switch("ENABLE SIMULTANEOUS GAP OUT FOR NEMA (YES/NO)", "simultaneous_gap_out")
)
SLEEP = parameters(("HARDWARE-IN-THE-LOOP SIGNAL SLEEP TIME (SECONDS)", "{hardware_sleep_s:I4}"))

MAIN_STREET_HEADING = Block([" SEMI-ACTUATED SIGNAL MAIN STREET INFORMATION"])
MAIN_STREET = _phase(
    ("MAIN STREET PHASE NUMBER", "{phase:I4}"),
    ("MAIN STREET MINIMUM GREEN INTERVAL (SECONDS)", "{initial_s:F6.1}"),
    ("MAIN STREET YELLOW CHANGE INTERVAL (SECONDS)", "{amber_s:F6.1}"),
    ("MAIN STREET RED CLEARANCE INTERVAL (SECONDS)", "{all_red_s:F6.1}"),
    ("MAIN STREET NUMBER OF PHASES CLEARED TO", "{next_phase_count:I4}"),
    ("MAIN STREET LIST OF PHASES CLEARED TO", "{next_phases:7I4}"),
)
PHASE = _phase(("SIGNAL PHASE NUMBER", "{phase:I4}"))
TIMING = _phase(
    ("INITIAL INTERVAL (SECONDS)", "{initial_s:F6.1}"),
    ("VEHICLE INTERVAL (SECONDS)", "{extension_s:F6.1}"),
    ("YELLOW CHANGE INTERVAL (SECONDS)", "{amber_s:F6.1}"),
    ("RED CLEARANCE INTERVAL (SECONDS)", "{all_red_s:F6.1}"),
    ("MAXIMUM EXTENSION AFTER DEMAND ON RED (SECONDS)", "{maximum_s:F6.1}"),
)
SWITCHES = _phase(
    _switch("SKIP PHASE SWITCH POSITION (ON/OFF)", "skip"),
    _switch("RECALL SWITCH POSITION (ON/OFF)", "recall"),
    _switch("MINOR MOVEMENT CONTROLLER OPTION (YES/NO)", "is_minor_movement"),
    tight(*_switch("DUAL LEFTS TO BE FOLLOWED BY 2 SINGLE LEFTS (YES/NO)", "is_dual_left")),
    ("NUMBER OF PHASES CLEARED TO", "{next_phase_count:I4}"),
    ("LIST OF PHASES CLEARED TO", "{next_phases:7I4}"),
)
CONNECTION = _phase(_switch("DETECTOR CONNECTION TYPE (AND/OR)", "connection"))
DETECTOR_COUNT = _phase(("NUMBER OF DETECTORS CONNECTED TO PHASE", "{detector_count:I4}"))
DETECTORS = _detector_lists("", "detectors")
DETECTORS_BY_ROLE = {
    name: _detector_lists(role, name)
    for name, role in (
        ("detectors", "CALL & EXTEND "),
        ("call_only_detectors", "CALL ONLY     "),
        ("extend_only_detectors", "EXTEND ONLY   "),
    )
}
RED_REST = Block(["", " PHASE TIMING SET FOR ALL-RED REST"])
RESETS = {
    name: Block(
        [
            "",
            f" {label} FOR PHASE{{phase:I3}} RESET ={{{name}:F6.1}} SECONDS SO THAT DUAL LEFT PHASE"
            f" WOULD HAVE {aim}",
        ],
        "phase_resets",
        ("phase",),
    )
    for name, label, aim in (
        ("initial_s", "INITIAL INTERVAL", "A MINIMUM GREEN INTERVAL ={least_green_s:F6.1} SECONDS"),
        ("amber_s", "YELLOW CHANGE INTERVAL", "THE MAXIMUM VALUE"),
        ("all_red_s", "RED CLEARANCE INTERVAL", "THE MAXIMUM VALUE"),
        ("maximum_s", "MAXIMUM EXTENSION AFTER DEMAND ON RED", "THE MINIMUM VALUE"),
    )
}

NEMA_TIMING = _phase(
    ("MIN GREEN (SECONDS)", "{minimum_green_s:F6.1}"),
    ("PASSAGE TIME (SECONDS)", "{passage_s:F6.1}"),
    ("MAXIMUM 1 (SECONDS)", "{maximum_1_s:F6.1}"),
    ("MAXIMUM 2 (SECONDS)", "{maximum_2_s:F6.1}"),
    tight("TIME TO SWITCH FROM MAXIMUM 1 TO MAXIMUM 2 (MINUTES)", "{maximum_2_from_min:F6.1}"),
    ("YELLOW CHANGE (SECONDS)", "{amber_s:F6.1}"),
    ("RED CLEARANCE (SECONDS)", "{all_red_s:F6.1}"),
    ("RED REVERT (SECONDS)", "{red_revert_s:F6.1}"),
)
WALK = _phase(
    ("WALK (SECONDS)", "{walk_s:F6.1}"),
    ("PEDESTRIAN CLEARANCE (FLASHING DON'T WALK) (SECS)", "{pedestrian_clearance_s:F6.1}"),
)
NEMA_CALLS = _phase(
    ("DUAL ENTRY PHASE NUMBER (0=SINGLE ENTRY PERMITTED)", "{dual_entry_phase:I4}"),
    _switch("PROVISION FOR STORING DEMAND (YES/NO)", "keeps_calls"),
    _switch("ENABLE MAXIMUM RECALL (YES/NO)", "maximum_recall"),
    _switch("ENABLE MINIMUM RECALL (YES/NO)", "minimum_recall"),
)
WALK_CALLS = _phase(
    _switch("ENABLE PEDESTRIAN RECALL (YES/NO)", "pedestrian_recall"),
    _switch("ENABLE PEDESTRIAN RECYCLE (YES/NO)", "pedestrian_recycle"),
)
CHANGED = "CHANGED BY SIMPRO"
NEMA_SERVICE = _phase(
    ("PLACE CALL ON MAXIMUM TIME OUT (YES/NO)", "   YES {call_remark:A17}"),
    _switch("ENABLE CONDITIONAL SERVICE (YES/NO)", "conditional_service"),
)
HAS_VOLUME_DENSITY = _phase(_switch("ENABLE VOLUME DENSITY OPERATION (YES/NO)", "volume_density"))
VOLUME_DENSITY = _phase(
    tight("VOLUME DENSITY ADDED INITIAL PER ACTUATION (SECONDS)", "{added_initial_s:F6.1}"),
    ("VOLUME DENSITY MAXIMUM INITIAL (SECONDS)", "{longest_initial_s:F6.1}"),
    ("VOLUME DENSITY TIME TO REDUCE (SECONDS)", "{time_to_reduce_s:F6.1}"),
    ("VOLUME DENSITY TIME BEFORE REDUCTION (SECONDS)", "{time_before_reduction_s:F6.1}"),
    ("VOLUME DENSITY MINIMUM GAP (SECONDS)", "{least_gap_s:F6.1}"),
)
PEDESTRIANS = _phase(
    ("PEDESTRIAN MOVEMENT HEADWAY FREQUENCY DISTRIBUTION", " {pedestrian_distribution:A7}"),
    ("PEDESTRIAN MOVEMENT VOLUME (PEDESTRIANS PER HOUR)", "{pedestrians_per_h:I4}"),
)
_PARAMETER = "PEDESTRIAN MOVEMENT PARAMETER - "
NO_PARAMETER = _phase(f" {_PARAMETER}NO PARAMETER ------")
_DEVIATION = _phase((_PARAMETER + "STANDARD DEVIATION", "{pedestrian_parameter:F7.2}"))
PEDESTRIAN_PARAMETERS = {
    Distribution.ERLANG: _phase((_PARAMETER + "INT OF MEAN**2/VAR", "{pedestrian_parameter:I4}")),
    Distribution.GAMMA: _phase((_PARAMETER + "MEAN**2/VARIANCE", "{pedestrian_parameter:F7.2}")),
    Distribution.LOGNORMAL: _DEVIATION,
    Distribution.UNIFORM: _DEVIATION,
    Distribution.SHIFTED_NEGATIVE_EXPONENTIAL: _phase(
        (_PARAMETER + "MIN HEADWAY (SECS)", "{pedestrian_parameter:F7.2}")
    ),
}

_TIMERS = (
    "PHASES 3-5 CLEARANCE GREEN ------4-6-7-",
    "PHASES 1-7 ADVANCE GREEN ------3-4-6-7-",
    "PHASES 2-6 ADVANCE GREEN ------3-4-6-7-",
    "PHASE   2  TRANSFER GAP ---------4-6-7-",
    "PHASE   7  TRANSFER GAP ---------4-6-7-",
    "PHASES 1-6 ADVANCE GREEN MIN ------6---",
    "PHASES 1-6 ADVANCE GREEN MAX ------6---",
    "PHASES 2-7 ADVANCE GREEN ----------6---",
    "PHASES 1-6 ADVANCE GREEN MIN --------7-",
    "PHASES 1-6 ADVANCE GREEN MAX --------7-",
    "PHASES 2-7 ADVANCE GREEN ------------7-",
    "PHASES 3-5 CLEARANCE GREEN ----3-------",
)
_OPTIONS = (
    "ENABLE D3  DURING PHASES 3-7 ----------",
    "ENABLE D13 DURING PHASES 3-7 ----------",
    "ENABLE D5  DURING PHASES 2-5 ----------",
    "ENABLE D56 DURING PHASES 2-5 ----------",
    "TERMINATE LOGIC FOR PHASES 2-7 --------",
    "TERMINATE LOGIC FOR PHASES 2-7 --------",
    "FIGURE 6 OPTION A (1-6 TIMING) --------",
    "FIGURE 6 OPTION B (2-7 TIMING) --------",
    "FIGURE 6 OPTION C (PHASE 6 SKIPPING) --",
    "FIGURE 7 OPTION A (1-6 TIMING) --------",
    "FIGURE 7 OPTION B (2-7 TIMING) --------",
    "FIGURE 7 OPTION C (PHASE 1 SKIPPING) --",
)
# Where a label names a phase, or a detector after the phases that it serves.
_PHASE_NUMBERS = re.compile(
    r"(?<=PHASES )\d-\d|(?<=PHASE )  \d|(?<=PHASE )\d|(?<=\()\d-\d|(?<= D)\d+"
)
_IN_DALLAS = str.maketrans("1237", "2418")


def _diamond(numbering: dict[int, int]) -> Block:
    def lines(labels: tuple[str, ...], names: list[str], edit: str) -> list[str]:
        worded = (
            _PHASE_NUMBERS.sub(lambda found: found[0].translate(numbering), x) for x in labels
        )
        return [
            f"{number:3}   {label.replace('D21', 'D12')} = {{{name}:{edit}}}"
            for number, (label, name) in enumerate(zip(worded, names, strict=True), 1)
        ]

    timers = lines(_TIMERS, list(declared_fields(DiamondTimersCard)), "F4.1")
    options = lines(_OPTIONS, list(declared_fields(DiamondOptionsCard)), "A3")
    headings = " TEXAS DIAMOND CONTROLLER TIMERS:    FIGURES", " TEXAS DIAMOND CONTROLLER OPTIONS:"
    return Block(["", headings[0], *timers, "", headings[1], *options], "diamond_controller")


TEXAS_DIAMOND, DALLAS_DIAMOND = _diamond({}), _diamond(_IN_DALLAS)

RING_TOTALS = {
    (is_one_ring, is_one_group): Block(
        [
            "",
            f" THERE {'IS{rings:I2} RING' if is_one_ring else 'ARE{rings:I2} RINGS'}"
            f" WITH{{groups:I2}} PHASE GROUP{'' if is_one_group else 'S'} PER RING",
            "",
        ],
        "parameters",
    )
    for is_one_ring in (False, True)
    for is_one_group in (False, True)
}
RING = Block([" RING{ring:I2}  |{groups:A200}"], "rings", ("ring",))
RING_FRAME = Block(["         {edge:A1?}{rest:A200?}"])
OVERLAP_TOTAL = Block(["", "", "", " A TOTAL OF{overlaps:I3} OVERLAPS", ""], "parameters")
OVERLAP = Block(
    [
        setting("OVERLAP IDENTIFIER", "  {overlap:A1}", 38),
        setting("NUMBER OF PHASES IN DEFINITION LIST", "{phase_count:I3}", 38),
        setting("LIST OF PHASES IN DEFINITION LIST", "{phases:10I3}", 38),
        "{phases[10]:10I3}",
    ],
    "overlaps",
    across="place",
)

DETECTOR_TOTAL = Block([" A TOTAL OF{detectors:I3} DETECTORS"], "parameters")
DETECTOR_TIMES = Block(
    [
        setting("DETECTOR DELAY (SECONDS)", "{delay_s:I5}", 28),
        setting("DETECTOR EXTEND (SECONDS)", "{extension_s:F7.1}", 28),
    ],
    "detectors",
)
LENGTH_CLASS_TOTAL = Block(
    [setting("NUMBER OF VEHICLE CLASSES", "{length_classes:I5}", 28)], "detectors"
)
LENGTH_CLASS = Block(
    [
        " DETECTOR CLASS NAME{length_class:I3} ----- = ({name:A8})"
        " LENGTH GT{over_ft:I4} AND LE{up_to_ft:I4}"
    ],
    "length_classes",
    ("length_class",),
)


def _message(*lines: tuple[str, str]) -> Block:
    return Block(
        [setting(f"MESSAGE {label}".strip(), f" {rest}", 36) for label, rest in lines], "messages"
    )


MESSAGE_TOTAL = Block([" A TOTAL OF{messages:I4} VEHICLE MESSAGE SYSTEM MESSAGES"], "parameters")
MESSAGE_KINDS = {1: "DRIVER DMS", 2: "DRIVER IVDMS", 3: "VEHICLE IVDMS"}
MESSAGE_ORDERS = {
    1: "ACCEL/DECEL TO SPEED XX USING NORMAL ACCEL/DECEL",
    2: "ACCEL/DECEL TO SPEED XX USING MAX VEHICLE ACCEL/DECEL",
    3: "STOP AT THE INTERSECTION STOP LINE",
    4: "STOP AT LOCATION XX",
    5: "STOP IMMEDIATELY USING MAX VEHICLE DECEL",
    6: "STOP IMMEDIATELY USING COLLISION DECEL",
    7: "CHANGE LANES TO THE LEFT",
    8: "CHANGE LANES TO THE RIGHT",
    9: "FORCED GO",
    10: "FORCED RUN THE RED SIGNAL",
    11: "DISTRACTED DRIVER",
}
MESSAGE = _message(
    ("NUMBER", "{message:I6}"),
    ("TYPE", "{kind:I6}    {kind_name:A20?}"),
    ("", "{order:I6}    {order_name:A60?}"),
)
_SPEED = _message(("PARAMETER - SPEED", "{parameter:F9.2} MPH"))
MESSAGE_PARAMETERS = {
    1: _SPEED,
    2: _SPEED,
    4: _message(("PARAMETER - POSITION", "{parameter:F9.2} FEET")),
    6: _message(("PARAMETER - COLLISION DECEL", "{parameter:F9.2} FT/SEC/SEC")),
}
MESSAGE_TIMES = _message(
    ("START TIME", "{start_s:F9.2} SECONDS"), ("ACTIVE TIME", "{lasts_s:F9.2} SECONDS")
)
ON_APPROACH = _message(
    ("APPROACH", "{approach:I6}"), ("LANE BEGIN", "{first_lane:I6}"), ("LANE END", "{last_lane:I6}")
)
ON_PATH = _message(("INTERSECTION PATH", "{path:I6}"))
MESSAGE_PLACE = _message(
    ("POSITION BEGIN", "{begin_ft:F9.2} FEET"), ("POSITION END", "{end_ft:F9.2} FEET")
)
ONE_VEHICLE = _message(("VEHICLE NUMBER", "{vehicle:I6}"))
ALL_VEHICLES = _message(("VEHICLE NUMBER", "ALL VEHICLES"))
REACTION = _message(
    ("REACTION TIME DISTRIBUTION", "{reaction_distribution:A7}"),
    ("REACTION TIME MEAN", "{mean_reaction_s:F9.2} SECONDS"),
)
REACTION_PARAMETER = _message(("REACTION TIME PARAMETER", "{reaction_parameter:F9.2}"))

# The statistics of a signal.
OF_SIGNAL = Block([" SUMMARY STATISTICS FOR {controller:A40?}", ""])
MAIN_STREET_GREENS = _phase(
    " NUMBER OF MAIN STREET GREEN PHASES----------------- ={greens:I4}",
    ("AVERAGE LENGTH OF MAIN STREET GREEN (SECONDS)", "{green_s:F6.1}"),
)
GREEN_SHARE = _phase(("PERCENT OF GREEN TIME FOR PHASE", "{green_percent:F6.1}"))
TIME_OUTS = _phase(
    ("NUMBER OF TIME-OUTS", "{time_outs:I4}"),
    ("AVERAGE TIME INTO PHASE FOR TIME-OUT (SECONDS)", "{time_out_s:F6.1}"),
)
RING_SHARE = _phase(
    " PERCENT OF GREEN TIME FOR PHASE IN RING{ring:I2} --------- ={green_percent:F6.1}"
)
VOLUME_DENSITY_TIMES = _phase(
    *(
        (
            f"VOLUME DENSITY {timer.upper():8}{words}",
            f"{{{timer}s_{place}:I4}}{{{timer}s_{place}_percent:F7.1}}{{{timer}_{place}_s:F7.3}}",
        )
        for timer in ("initial", "gap")
        for place, words in (
            ("at_least", "AT MINIMUM VALUE (NUM % MIN)"),
            ("between", "BETWEEN MIN&MAX  (NUM % AVG)"),
            ("at_most", "AT MAXIMUM VALUE (NUM % MAX)"),
        )
    ),
)
PEDESTRIAN_PHASE = _phase(
    ("EXCLUSIVE PEDESTRIAN PHASE NUMBER", "{phase:I4}"),
    ("WALK (SECONDS)", "{walk_s:F6.1}"),
    ("PEDESTRIAN CLEARANCE (SECONDS)", "{pedestrian_clearance_s:F6.1}"),
)
PEDESTRIAN_INTERVALS = _phase(
    " NUMBER OF PEDESTRIAN INTERVALS--------------------- ={greens:I4}",
    " PERCENT OF GREEN+PED. TIME FOR PHASE IN RING{ring:I2} ---- ={green_percent:F6.1}",
)
COMBINATION = Block(
    [
        *settings(
            ("SIGNAL PHASE COMBINATION NUMBER", "{combination:I4}"),
            ("SIGNAL PHASE NUMBER IN RING 1", "{ring_1_phase:I4}"),
            ("SIGNAL PHASE NUMBER IN RING 2", "{ring_2_phase:I4}"),
        ),
        *common.PHASE_ENDS.lines,
        *TIME_OUTS.lines,
        setting("PERCENT OF GREEN TIME FOR PHASE COMBINATION", "{green_percent:F6.1}"),
    ],
    "phase_combinations",
)

_OF_PHASES = (
    *(PHASE_TOTAL, DILEMMA_ZONE, GAP_OUT, SLEEP, MAIN_STREET_HEADING, MAIN_STREET, PHASE, TIMING),
    *(SWITCHES, CONNECTION, NEMA_TIMING, WALK, NEMA_CALLS, WALK_CALLS, NEMA_SERVICE),
    *(
        HAS_VOLUME_DENSITY,
        VOLUME_DENSITY,
        PEDESTRIANS,
        NO_PARAMETER,
        *PEDESTRIAN_PARAMETERS.values(),
    ),
    DETECTOR_COUNT,
    *(block for pair in (DETECTORS, *DETECTORS_BY_ROLE.values()) for block in pair[::-1]),
)
ECHO = (
    *(*_OF_PHASES, RED_REST, *RESETS.values(), TEXAS_DIAMOND, DALLAS_DIAMOND),
    *(*RING_TOTALS.values(), RING, OVERLAP_TOTAL, OVERLAP),
    *(DETECTOR_TOTAL, common.DETECTOR, DETECTOR_TIMES, LENGTH_CLASS_TOTAL, LENGTH_CLASS),
    *(MESSAGE_TOTAL, MESSAGE, *MESSAGE_PARAMETERS.values(), MESSAGE_TIMES, ON_APPROACH, ON_PATH),
    *(MESSAGE_PLACE, ONE_VEHICLE, ALL_VEHICLES, REACTION, REACTION_PARAMETER),
)
STATISTICS = (
    *(*_OF_PHASES, MAIN_STREET_GREENS, common.PHASE_ENDS, GREEN_SHARE, TIME_OUTS, RING_SHARE),
    *(VOLUME_DENSITY_TIMES, PEDESTRIAN_PHASE, PEDESTRIAN_INTERVALS, COMBINATION),
)
