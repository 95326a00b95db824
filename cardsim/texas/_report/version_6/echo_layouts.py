"""SIMPRO's echo of the simulation deck, down to its cams."""

from cardsim._core.printout.layout import Block
from cardsim.texas._report import common_layouts as common
from cardsim.texas._report.common_layouts import setting, settings
from cardsim.texas._report.version_6.pages import page_heading
from cardsim.texas._study import Control

PAGE = page_heading(
    "      SIMULATION PROCESSOR FOR THE TEXAS TRAFFIC SIMULATION PACKAGE (V6.01)", "SIMPRO", 9, "C"
)

_FIGURES = (3, 4, 6, 7)
# As the first page names each control, and as the statistics of a signal do.
CONTROL_NAMES = {
    Control.UNCONTROLLED: ("UNCONTROLLED", ""),
    Control.YIELD: ("YIELD SIGN", ""),
    Control.LESS_THAN_ALL_WAY_STOP: ("LESS-THAN-ALL-WAY STOP SIGN", ""),
    Control.ALL_WAY_STOP: ("ALL-WAY STOP SIGN", ""),
    Control.PRETIMED: ("PRE-TIMED SIGNAL", "PRETIMED"),
    Control.SEMI_ACTUATED: ("SEMI-ACTUATED SIGNAL", "SEMI-ACTUATED"),
    Control.FULL_ACTUATED: ("FULL-ACTUATED SIGNAL", "FULL-ACTUATED"),
    **{
        Control(first + at): (f"{city} DIAMOND FIG {n} SIGNAL", f"{city} DIAMOND FIGURE {n}")
        for first, city in (
            (Control.TEXAS_DIAMOND_3, "TEXAS"),
            (Control.DALLAS_DIAMOND_3, "DALLAS"),
        )
        for at, n in enumerate(_FIGURES)
    },
    Control.NEMA: ("NEMA SIGNAL", "NEMA"),
    Control.NEMA_VOLUME_DENSITY: ("NEMA VOLUME DENSITY SIGNAL", "NEMA VOLUME DENSITY"),
    Control.HARDWARE: ("HARDWARE-IN-THE-LOOP SIGNAL", "HARDWARE IN THE LOOP"),
}


def tight(label: str, rest: str) -> str:
    """For a label that is followed by its equals sign at once."""
    return f" {label:-<52}={rest}"


def parameters(*lines: tuple[str, str] | None) -> Block:
    return Block(settings(*lines), "parameters")


# cardsim has no files between the processors, and prints their usual names.
FILES = {
    name: Block(
        [f" {processor} PROCESSOR FILE NAME AND TITLE:", " {file:A200?}", " {title:A80}", ""]
    )
    for name, processor in (
        ("fort8", "GEOMETRY"),
        ("fort9", "DRIVER-VEHICLE"),
        ("sim", "SIMULATION"),
    )
}
RUN = parameters(
    None,
    ("START-UP TIME (MINUTES)", "{start_up_min:F9.1}"),
    ("SIMULATION TIME (MINUTES)", "{measured_min:F9.1}"),
    ("TIME INCREMENT FOR SIMULATION (SECONDS)", "{step_s:F10.2}"),
    None,
    ("SPECIAL STATISTIC SPEED (MPH)", "{slow_speed_mph:F10.2}"),
    None,
    ("MAXIMUM CLEAR DISTANCE TO BE IN QUEUE (FT)", "{queue_gap_ft:F10.2}"),
    None,
    ("CAR FOLLOWING EQUATION - LAMBDA", "{lambda:F11.3}"),
    ("CAR FOLLOWING EQUATION - MU", "{mu:F11.3}"),
    ("CAR FOLLOWING EQUATION - ALPHA", "{alpha:F11.3}"),
    None,
    ("SUMMARY STATISTICS PRINT WIDTH (W=132 N=80)", "      {print_width:A1}"),
    ("SUMMARY STATISTICS PRINTED BY TURNING MOVEMENTS", "    {prints_movements:A3}"),
    ("SUMMARY STATISTICS PRINTED BY INBOUND APPROACH", "    {prints_approaches:A3}"),
    None,
    ("SUMMARY STATISTICS SPREADSHEET FILE", "    {punches:A3}"),
    None,
    ("ANIMATION/POLLUTION DISPERSION MODEL FILE", "    {tape:A3}"),
    None,
    ("SURROGATE SAFETY ASSESSMENT METHODOLOGY FILE", "    {ssam_file:A3}"),
)
TAPE_TIMES = parameters(
    ("ANIMATION/POLLUTION DISPERSION MODEL BEG TIME (MIN)", "      0"),
    ("ANIMATION/POLLUTION DISPERSION MODEL END TIME (MIN)", "{tape_end_min:I7}"),
)
CONTROL = parameters(
    None,
    ("ALLOW LEFT TURNERS TO PULL OUT INTO INTERSECTION", "      {pull_out:A1}"),
    None,
    ("LEAD TIME GAP FOR CONFLICT CHECKING (SECONDS)", "{lead_s:F10.2}"),
    ("LAG TIME GAP FOR CONFLICT CHECKING (SECONDS)", "{lag_s:F10.2}"),
    None,
    ("INTERSECTION TRAFFIC CONTROL TYPE", "{control:I7}  {control_name:A32}"),
    ("NUMBER OF VEHICLE MESSAGE SYSTEM MESSAGES", "{messages:I7}"),
    ("STOP VEHICLES INVOLVED IN A MAJOR COLLISION", "    {stop_at_collisions:A3}"),
)
COLLISIONS = Block(
    [
        setting(
            "PERCENT OF DESIRED SPEED FOR PASSING A MAJOR COLL", "{collision_speed_percent:I7}"
        ),
        tight("TAKE EVASIVE ACTION BLOCKED BY COLLISION MEAN (SECS)", "{evasion_mean_s:I7}"),
        tight("TAKE EVASIVE ACTION BLOCKED BY COLLISION S.D. (SECS)", "{evasion_deviation_s:I7}"),
    ],
    "parameters",
)
# Each is printed if its setting is made.
IF_SET = {
    "stop_at_collisions": COLLISIONS,
    "interim_statistics_s": parameters(
        None, ("TIME INTERVAL FOR INTERMEDIATE STATISTICS (SECONDS)", "{interim_statistics_s:I7}")
    ),
    "trace_from_s": parameters(
        None, ("TIME INTO SIMULATION FOR DEBUG PRINTING (SECONDS)", "{trace_from_s:F10.2}")
    ),
    "range_checks": Block(["", " ** SIMULATION INPUT PARAMETER CHECKING DISABLED **"]),
}
LIMITS = Block(
    [
        "",
        "",
        "     MAXIMUM NUMBER OF VEHICLES IN SYSTEM IS{most_vehicles:I4?}",
        "     HESITATION ADDED TO PIJR FOR FIRST VEHICLE IS{hesitation_s:F4.1} SECONDS",
    ],
    "parameters",
)

CAM_TOTAL = Block([" A TOTAL OF{cams:I3} CAM STACK ENTRIES", ""], "parameters")
OVERLAP_CAM_TOTAL = Block(
    [" THE{overlap_cams:I3} ENTRIES DESIGNATED BY LETTERS ARE FOR OVERLAPS", ""], "parameters"
)
_TIMED = " ENTRY{cam:I3} PHASE{phase:I3} TIME ={length_s:F6.2}"
TIMED_CAM, CAM, OVERLAP_CAM = (
    Block([opening + "  {punched:25A3/ }"], "cams", ("cam",), across="lane")
    for opening in (_TIMED, " ENTRY{cam:I3} PHASE{phase:I3}", " ENTRY{cam:I3} OVRLAP {overlap:A1}")
)
NEXT_PHASES = Block(
    [
        " TIME FOR NEXT PHASE(S) BY MOVEMENT WITH THE SAME SIGNAL INDICATION"
        " (GREEN AND PROTECTED GREEN ARE CONSIDERED THE SAME)",
        "",
    ]
)
CAM_MOVEMENTS = Block(
    [
        _TIMED + "  {shown:25A3/ }",
        "                   U-TURN -----{u_turn_s:25I4}",
        "                   LEFT -------{left_s:25I4}",
        "                   STRAIGHT----{straight_s:25I4}",
        "                   RIGHT ------{right_s:25I4}",
    ],
    "cam_movements",
    ("cam",),
    across="lane",
)

OPENING = (
    *(*FILES.values(), RUN, TAPE_TIMES, CONTROL, *IF_SET.values(), LIMITS),
    *(common.LANE_CONTROLS, common.LANE_CONTROL_KEY, CAM_TOTAL, OVERLAP_CAM_TOTAL),
    *(TIMED_CAM, CAM, OVERLAP_CAM),
)
