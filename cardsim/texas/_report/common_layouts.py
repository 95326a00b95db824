"""The lines that the two versions print alike."""

from cardsim._core.printout.layout import Block
from cardsim.texas._report.edition import dashed

MARGIN = " " * 12
MOST_CLASSES, CLASSES_PER_LINE = 99, 16


def table_heading(name: str) -> Block:
    return Block([f"        TABLE {{table:I2?}}  -  {name}", "", ""])


def item(label: str, slot: str) -> str:
    return dashed(12, 35, label, f"{{{slot}}}")


def total(label: str, slot: str, blanks: int = 3) -> Block:
    return Block([f"{MARGIN}TOTAL NUMBER OF {label} ={{{slot}}}", *[""] * blanks], "totals")


def option(*lines: str) -> Block:
    return Block([*(MARGIN + line for line in lines), ""], "geometry_options")


def traffic_item(label: str, rest: str, indent: int = 0) -> str:
    return dashed(11 + indent, 39 - indent, label, rest)


# GEOPRO, and the first two tables of DVPRO.
INBOUND_TABLE = table_heading("LISTING OF INBOUND APPROACH NUMBERS")
OUTBOUND_TABLE = table_heading("LISTING OF OUTBOUND APPROACH NUMBERS")
LISTED = Block([" " * 16 + "{approach:I6}"], "layout")
INBOUND_TOTAL = total("INBOUND APPROACHES", "inbound_approaches:I3")
OUTBOUND_TOTAL = total("OUTBOUND APPROACHES", "outbound_approaches:I3")
BOTH_TOTAL = total("INBOUND AND OUTBOUND APPROACHES", "approaches:I3")
LISTS = {
    INBOUND_TABLE: (LISTED, INBOUND_TOTAL),
    OUTBOUND_TABLE: (LISTED, OUTBOUND_TOTAL, BOTH_TOTAL),
}

APPROACH_TABLE = table_heading("LISTING OF APPROACHES")
APPROACH_TOTAL = total("APPROACHES", "approaches:I3")

ARC_TABLE = table_heading("LISTING OF ARCS (FOR PLOTTING ONLY)")
ARC = Block(
    [
        item("ARC NUMBER", "arc:I5"),
        item("CENTER X COORDINATE", "x_ft:I5"),
        item("CENTER Y COORDINATE", "y_ft:I5"),
        item("BEGINNING AZIMUTH", "azimuth_deg:I5"),
        item("SWEEP ANGLE", "sweep_deg:I5"),
        item("RADIUS OF ARC", "radius_ft:I5"),
        item("ROTATION FROM BEGINNING AZIMUTH", "rotation:A17"),
        "",
        "",
    ],
    "arcs",
    ("arc",),
)
ARC_TOTAL = total("ARCS", "arcs:I3")

LINE_TABLE = table_heading("LISTING OF LINES (FOR PLOTTING ONLY)")
LINE = Block(
    [
        item("LINE NUMBER", "line:I5"),
        item("START X COORDINATE", "start_x_ft:I5"),
        item("START Y COORDINATE", "start_y_ft:I5"),
        item("END X COORDINATE", "end_x_ft:I5"),
        item("END Y COORDINATE", "end_y_ft:I5"),
        "",
        "",
    ],
    "lines",
    ("line",),
)
LINE_TOTAL = total("LINES", "lines:I3")

SIGHT_POINT_TABLE = table_heading("LISTING OF SIGHT DISTANCE RESTRICTION COORDINATES")
SIGHT_POINT = Block(
    [
        item("SIGHT DISTANCE RESTRICTION NUMBER", "point:I5"),
        item("X COORDINATE", "x_ft:I5"),
        item("Y COORDINATE", "y_ft:I5"),
        "",
        "",
    ],
    "sight_points",
    ("point",),
)
SIGHT_POINT_TOTAL = total("POINTS", "sight_points:I3")

OPTIONS_TABLE = table_heading("LISTING OF OPTIONS AND ADDITIONAL DATA")
PATH_OPTION = option("{paths:A7} PATHS SELECTED")
NO_PLOT = option("NO PLOT SELECTED")
FRAMES = option("APPROACH PATHS PLOTTED ON {frames:A15}")
SCALES_GIVEN = option(
    "APPROACH SCALE FACTOR FROM INPUT IS{given_approach_scale_ft_per_in:F7.1!} FEET PER INCH",
    "",
    "INTERSECTION SCALE FACTOR FROM INPUT IS{given_intersection_scale_ft_per_in:F7.1!}"
    " FEET PER INCH",
)

SIGHT_TABLE = table_heading("LISTING OF SIGHT DISTANCE RESTRICTION ENTRIES")
PATH_TABLE = table_heading("LISTING OF PATHS")
CONFLICTS_MET = Block([MARGIN + "   CONFLICT ENTRY NUMBERS ORDERED BY DISTANCE DOWN THIS PATH ARE"])
PATH_TOTAL = total("PATHS CALCULATED", "paths:I4", blanks=2)

CONFLICT_TABLE = Block([table_heading("LISTING OF CONFLICTS").lines[0], ""])
CONFLICT_COLUMNS = Block(
    [MARGIN + "CONFLICT  PATH1 PATH2  APPR1 APPR2  DIST1 DIST2  ANGLE  INDEX1 INDEX2"]
)
CONFLICT = Block(
    [
        MARGIN + "{conflict:I5}{path_1:I8}{path_2:I6}{approach_1:I7}{approach_2:I6}"
        "{distance_1_ft:I7}{distance_2_ft:I6}{angle_deg:I8}{index_1:I7}{index_2:I7}"
    ],
    "conflicts",
    ("conflict",),
)
CONFLICT_TOTAL = total("CONFLICTS", "conflicts:I5")

APPROACH = Block(
    [
        item("APPROACH NUMBER", "approach:I5"),
        item("APPROACH AZIMUTH", "azimuth_deg:I5"),
        item("BEGINNING CENTERLINE X COORDINATE", "x_ft:I5"),
        item("BEGINNING CENTERLINE Y COORDINATE", "y_ft:I5"),
        item("SPEED LIMIT (MPH)", "speed_limit_mph:I5"),
        item("NUMBER OF DEGREES FOR STRAIGHT", "straight_deg:I5"),
        item("NUMBER OF DEGREES FOR U-TURN", "u_turn_deg:I5"),
        item("NUMBER OF LANES", "lanes:I5"),
    ],
    "layout",
    ("approach",),
)
LANE_START = (
    MARGIN + "{lane:I3}{serial:I4}{inbound_serial:I4}{width_ft:I5}  {first_begin_ft:I5}"
    "{first_end_ft:I5}{second_begin_ft:I5}{second_end_ft:I5}   ({turns:A4})"
)

LARGEST_RADIUS = option(
    "A STRAIGHT LINE WILL BE USED FOR A PATH WITH A RADIUS GT{largest_radius_ft:F8.2} FT"
)
CONFLICT_DISTANCE = option(
    "PROGRAM CHECKS TO SEE IF THE CENTER TO CENTER DISTANCE",
    "    BETWEEN VEHICLES BECOMES LESS THAN OR EQUAL TO{conflict_distance_ft:I3} FEET",
)
SCALES_USED = option(
    "APPROACH SCALE FACTOR TO BE USED IS{approach_scale_ft_per_in:F7.1} FEET PER INCH",
    "",
    "INTERSECTION SCALE FACTOR TO BE USED IS{intersection_scale_ft_per_in:F7.1} FEET PER INCH",
)

SIGHT_ROW = (
    "APPROACH{approach:I3} FROM{begin_ft:I5} TO{end_ft:I5} CAN SEE APPROACH"
    "{other_approach:I3} FROM{seen_from_ft:I5} TO{seen_to_ft:I5}"
)
SIGHT_KEY = ("approach", "begin_ft", "other_approach")
PATH_LENGTH = (
    MARGIN + "   LENGTH OF PATH ={length_ft:I4} FEET AND SPEED OF PATH ={speed_fps:I3}"
    " FEET PER SECOND"
)
PATH_TURN = MARGIN + "   NUMBER OF CONFLICTS ={conflicts:I3} AND TURN CODE FOR PATH IS {turn:A8}"
CONFLICTS_PER_LINE = 10
CONFLICT_NUMBERS = Block([" " * 18 + "{conflict_numbers:10I5}"], "paths", across="place")

DRAWN = {
    "arcs": (ARC_TABLE, ARC, ARC_TOTAL),
    "lines": (LINE_TABLE, LINE, LINE_TOTAL),
    "sight_points": (SIGHT_POINT_TABLE, SIGHT_POINT, SIGHT_POINT_TOTAL),
}
CONFLICTS = (CONFLICT_COLUMNS, CONFLICT, CONFLICT_TOTAL)

# DVPRO.
TRAFFIC_MARGIN = " " * 11


def _traffic_option(label: str, slot: str) -> str:
    return dashed(12, 39, label, f"{{{slot}}}")


TRAFFIC_OPTIONS_TABLE = table_heading("DRIVER-VEHICLE PROCESSOR OPTIONS")
TRAFFIC_OPTIONS = Block(
    [
        _traffic_option("TIME FOR GENERATING VEHICLES (MIN)", "generated_min:I5"),
        _traffic_option("MINIMUM HEADWAY FOR VEHICLES (SEC)", "least_headway_s:F7.1"),
        _traffic_option("NUMBER OF VEHICLE CLASSES", "vehicle_classes:I5"),
        _traffic_option("NUMBER OF DRIVER CLASSES", "driver_classes:I5"),
        _traffic_option(
            "PERCENT OF LEFT  TURNS IN MEDIAN LANE", "percent_left_in_median_lane:F6.0"
        ),
        _traffic_option("PERCENT OF RIGHT TURNS IN CURB   LANE", "percent_right_in_curb_lane:F6.0"),
    ],
    "traffic_options",
)
STRAIGHT = Block([traffic_item("NUMBER OF DEGREES FOR STRAIGHT", "{straight_deg:I5}")], "layout")
_DISTRIBUTION = traffic_item("HEADWAY DISTRIBUTION NAME", " {distribution:A7}")
DISTRIBUTION = Block([_DISTRIBUTION], "demands")
DISTRIBUTION_AND_PARAMETER = Block([_DISTRIBUTION + "  PARAMETER ={parameter:F8.2}"], "demands")
OWN_MIX = Block([traffic_item("USER SUPPLIED PERCENT OF VEHICLES", "   {own_mix:A3}")], "demands")
CLASS_TABLE = table_heading("DRIVER AND VEHICLE CLASS CHARACTERISTICS")
OWN_CLASSES = Block(
    [
        traffic_item("USER SUPPLIED DRIVER CLASS SPLIT", "   {own_driver_mix:A3}"),
        traffic_item("USER SUPPLIED VEHICLE CHARACTERISTICS", "   {own_vehicles:A3}"),
        traffic_item("USER SUPPLIED DRIVER  CHARACTERISTICS", "   {own_drivers:A3}"),
    ],
    "traffic_options",
)
SUPPLIER = {
    (name, is_own): Block([f"{TRAFFIC_MARGIN}{name}  ({who} SUPPLIED VALUES)"])
    for name in ("DRIVER CLASS SPLIT", "VEHICLE CHARACTERISTICS", "DRIVER CHARACTERISTICS")
    for is_own, who in ((False, "PROGRAM"), (True, "USER"))
}
HEADWAY_TABLE = table_heading("GENERATION OF APPROACH HEADWAYS")
VOLUME_TABLE = table_heading("FINAL APPROACH VOLUMES")
STATISTICS_TABLE = table_heading("STATISTICS OF GENERATION")
APPROACH_STATISTICS = Block([TRAFFIC_MARGIN + "APPROACH STATISTICS", TRAFFIC_MARGIN + "-" * 19, ""])
STATISTICS_OF = Block([traffic_item("APPROACH NUMBER", "{approach:I5}")], "demands")
SPEEDS = Block(
    [
        traffic_item("APPROACH MEAN SPEED (MPH)", "{mean_speed_mph:F7.1}"),
        traffic_item("APPROACH 85 PERCENTILE SPEED (MPH)", "{speed_85_mph:F7.1}"),
    ],
    "demands",
)
OUTBOUND_NUMBERS = Block(
    [traffic_item("OUTBOUND APPROACH NUMBER", "{to_approaches:8I5}", 4)], "demands", across="place"
)
_GOING = "PERCENT GOING TO OUTBOUND APPROACHES"
DESTINATIONS = Block([traffic_item(_GOING, " {percent_to:8F5.0}")], "demands", across="place")
DESTINATIONS_DRAWN = Block(
    [traffic_item(_GOING, " {generated_percent_to:8F5.1}")], "demands", across="place"
)
DRIVER_COLUMNS = Block([traffic_item("DRIVER CLASS NUMBER", "{driver_class:9I5?}", 8)])
DRIVER_LOGS = Block(
    [traffic_item("DRIVER  LOGOUT SUMMARY REQUESTED", "   {logged:9A3/  }")],
    "driver_classes",
    across="class",
)
DRIVER_MIX = Block(
    [" " * 15 + "VEHICLE CLASS NUMBER{vehicle_class:I3} -----------  {percent_by_driver:9F5.1}"],
    "vehicle_classes",
    ("vehicle_class",),
    across="driver class",
)
DRIVERS = [
    Block([traffic_item(label, slot, 4)], "driver_classes", across="class")
    for label, slot in (
        ("DRIVER OPERATIONAL FACTOR", "{factor:9I5}"),
        ("DRIVER REACTION TIME (SEC)", "{reaction_s:9F5.1}"),
    )
]
DRIVER_STATISTICS = Block(
    [
        TRAFFIC_MARGIN + "DRIVER CLASS SPLIT STATISTICS",
        TRAFFIC_MARGIN + "-" * 29,
        "",
        dashed(11, 40, "DRIVER CLASS NUMBER", "{driver_class:9I6?}"),
    ]
)
DRIVER_MIX_DRAWN = Block(
    [
        TRAFFIC_MARGIN + "VEHICLE CLASS NUMBER{vehicle_class:I3} ({generated:I5} VEH) -----"
        "{generated_percent_by_driver:9F6.1}"
    ],
    "vehicle_classes",
    ("vehicle_class",),
    across="driver class",
)
JAM_DENSITY = Block(
    [MARGIN + "THE INTERSECTION HAS A JAM DENSITY OF{jam_density_vpm:I4} VEHICLES PER MILE"],
    "traffic_options",
)
TRAFFIC_APPROACH_TOTAL = Block(
    [TRAFFIC_MARGIN + "TOTAL NUMBER OF APPROACHES ={approaches:I3}"], "totals"
)
VOLUME_HEADS = (
    " " * 25 + "SPECIAL  VEHICLES       GENERATED  VEHICLES        TOTAL  VEHICLES",
    " " * 20 + "   ----------------------" * 3,
    "            APPROACH" + "   NUMBER FOR  VOLUME FOR" * 3,
    "             NUMBER " + "   SIMULATION  SIMULATION" * 3,
)
VOLUME_CELLS = "{special:I12}{special_vph:I11}{kept:I14}{kept_vph:I11}{total:I14}{total_vph:I11}"


def by_class(table: str, label: str, cells: str, indent: int = 4, further: int = 50) -> Block:
    """A list with an item for each vehicle class, 16 to a line.

    Its later lines start ``further`` columns in.
    """
    opening, _, cell = cells.partition("{")
    name, _, edit = cell.partition(":")
    starts = range(0, MOST_CLASSES, CLASSES_PER_LINE)
    lists = [f"{{{name}[{start}]:{CLASSES_PER_LINE}{edit}" for start in starts]
    lines = [
        traffic_item(label, opening + lists[0], indent),
        *(" " * further + x for x in lists[1:]),
    ]
    return Block(lines, table, across="class")


CLASS_NUMBERS = by_class("", "VEHICLE CLASS NUMBER", "{vehicle_class:I5?}")
VEHICLE_COLUMNS = by_class("", "VEHICLE CLASS NUMBER", "{vehicle_class:I5?}", 8)
VEHICLE_LOGS = by_class(
    "vehicle_classes", "VEHICLE LOGOUT SUMMARY REQUESTED", "   {logged:A3/  }", 0, 53
)


def mix(table: str, is_own: bool) -> Block:
    label = f"{'USER' if is_own else 'PROGRAM'} SUPPLIED PERCENT OF VEHICLES"
    return by_class(table, label, "  {percent_by_class:F5.1}", 0, 52)


def of_vehicles(label: str, name: str) -> Block:
    return by_class("vehicle_classes", label, f"{{{name}:I5}}")


MIXES = {is_own: mix("demands", is_own) for is_own in (False, True)}
MIX_DRAWN = by_class(
    "demands", "GENERATION PERCENT OF VEHICLES", " {generated_percent_by_class:F5.1}", 0, 52
)
LENGTHS = of_vehicles("LENGTH OF VEHICLES (FT)", "length_ft")
PERFORMANCE = [
    of_vehicles("VEHICLE OPERATIONAL FACTOR", "factor"),
    of_vehicles("MAXIMUM DECELERATION (FT/SEC/SEC)", "deceleration_fps2"),
    of_vehicles("MAXIMUM ACCELERATION (FT/SEC/SEC)", "acceleration_fps2"),
    of_vehicles("MAXIMUM VELOCITY (FT/SEC)", "top_speed_fps"),
]
CLASS_OPENING = (
    *(OWN_CLASSES, VEHICLE_COLUMNS, VEHICLE_LOGS, DRIVER_COLUMNS, DRIVER_LOGS),
    *(*SUPPLIER.values(), DRIVER_MIX),
)
STATISTICS = (
    *(APPROACH_STATISTICS, STATISTICS_OF, OUTBOUND_NUMBERS, DESTINATIONS_DRAWN, CLASS_NUMBERS),
    *(MIX_DRAWN, DRIVER_STATISTICS, DRIVER_MIX_DRAWN),
)

# SIMPRO.
LANE_CONTROLS = Block(
    [" LANE CONTROL FOR THE{lanes:I3} LANES ={lane_controls:50I2}"], "parameters", across="lane"
)
LANE_CONTROL_KEY = Block(
    [
        "",
        "      WHERE  1 = OUTBOUND (OR BLOCKED INBOUND) LANE",
        "             2 = UNCONTROLLED",
        "             3 = YIELD SIGN",
        "             4 = STOP SIGN",
        "             5 = SIGNAL",
        "             6 = SIGNAL WITH LEFT  TURN ON RED",
        "             7 = SIGNAL WITH RIGHT TURN ON RED",
        "",
        "",
    ]
)
_PROCESSED = " SECONDS      NUMBER OF VEHICLES PROCESSED ="
SYSTEM_LINES = (
    "      START-UP TIME   ={start_up_s:F9.3}" + _PROCESSED + "{start_up_vehicles:I5}",
    "",
    "      SIMULATION TIME ={measured_s:F9.3}" + _PROCESSED + "{measured_vehicles:I5}",
    "",
    "      NUMBER OF VEHICLES IN THE SYSTEM AT SUMMARY ={vehicles_at_end:I5}",
    "      AVERAGE NUMBER OF VEHICLES IN THE SYSTEM -- ={mean_vehicles:F7.1}",
)

SLOW_SPEED = "{slow_speed_mph:F4.1?}"


def setting(label: str, rest: str, width: int = 51) -> str:
    """A label may hold the slow speed, whose slot is longer than what it prints."""
    hidden = (len(SLOW_SPEED) - 4) * label.count(SLOW_SPEED)
    filled = dashed(1, width + hidden, label, "")
    return f"{filled.ljust(width + hidden + 1)} ={rest}"


def settings(*lines: tuple[str, str] | None) -> list[str]:
    return [setting(*line) if line else "" for line in lines]


DETECTOR = Block(
    [
        setting(label, slot, 28)
        for label, slot in (
            ("DETECTOR NUMBER", "{detector:I5}"),
            ("DETECTOR TYPE", " {kind:A8}"),
            ("STARTING POSITION (FEET)", "{begin_ft:I5}"),
            ("STOPPING POSITION (FEET)", "{end_ft:I5}"),
            ("APPROACH NUMBER", "{approach:I5}"),
            ("NUMBER OF LANES", "{lane_count:I5}"),
            ("LIST OF LANE NUMBERS", "{lanes:6I5}"),
        )
    ],
    "detectors",
    across="place",
)
PHASE_ENDS = Block(
    settings(
        ("NUMBER OF MAX-OUTS", "{max_outs:I4}"),
        ("AVERAGE TIME INTO PHASE FOR MAX-OUT (SECONDS)", "{max_out_s:F6.1}"),
        ("NUMBER OF GAP-OUTS", "{gap_outs:I4}"),
        ("AVERAGE TIME INTO PHASE FOR GAP-OUT (SECONDS)", "{gap_out_s:F6.1}"),
    ),
    "phases",
)
OF_SIGNAL = (("statistics of the", "signal"),)
