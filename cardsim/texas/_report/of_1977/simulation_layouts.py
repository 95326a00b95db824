"""SIMPRO's printout: the words of 1977, at the columns of version 6."""

from cardsim._core.printout.layout import Block
from cardsim.texas._report.common_layouts import (
    DETECTOR,
    LANE_CONTROL_KEY,
    LANE_CONTROLS,
    PHASE_ENDS,
    SLOW_SPEED,
    SYSTEM_LINES,
    setting,
    settings,
)

DELAYS = {"total": "TOTAL DELAY", "queue": "QUEUE DELAY", "stopped": "STOPPED DELAY"}

BANNER = Block(["1     SIMULATION PROCESSOR FOR THE TEXAS TRAFFIC SIMULATION PACKAGE", ""])
PAGE = Block([*BANNER.lines, " {title:A80}", ""])
TITLES = Block(
    [
        *(" ECHO-PRINT OF TITLE FROM GEOMETRY PROCESSOR", " {geometry_title:A80}", ""),
        *(" ECHO-PRINT OF TITLE FROM DRIVER-VEHICLE PROCESSOR", " {geometry_title:A80}", ""),
        *(" ECHO-PRINT OF TITLE FROM SIMULATION PROCESSOR INPUT", " {title:A80}", "", ""),
    ]
)
PARAMETERS = Block(
    settings(
        ("START-UP TIME (MINUTES)", "{start_up_min:F10.2}"),
        ("SIMULATION TIME (MINUTES)", "{measured_min:F10.2}"),
        ("STEP INCREMENT FOR SIMULATION TIME (SECONDS)", "{step_s:F10.2}"),
        None,
        ("SPEED FOR DELAY BELOW XX MPH (MPH)", "{slow_speed_mph:F10.2}"),
        None,
        ("MAXIMUM CLEAR DISTANCE FOR BEING IN A QUEUE (FT)", "{queue_gap_ft:F10.2}"),
        None,
        ("CAR FOLLOWING EQUATION LAMBDA", "{lambda:F13.5}"),
        ("CAR FOLLOWING EQUATION MU", "{mu:F13.5}"),
        ("CAR FOLLOWING EQUATION ALPHA", "{alpha:F13.5}"),
        None,
        ("SUMMARY STATISTICS PRINTED BY TURNING MOVEMENTS", "    {prints_movements:A3}"),
        ("SUMMARY STATISTICS PRINTED BY INBOUND APPROACH", "    {prints_approaches:A3}"),
        None,
        ("PUNCHED OUTPUT OF STATISTICS", "    {punches:A3}"),
        None,
        ("WRITE TAPE FOR POLLUTION DISPERSION MODEL", "    {writes_tape:A3}"),
        None,
        ("LEAD TIME GAP FOR CONFLICT CHECKING (SECONDS)", "{lead_s:F10.2}"),
        ("LAG TIME GAP FOR CONFLICT CHECKING (SECONDS)", "{lag_s:F10.2}"),
        None,
        ("INTERSECTION TRAFFIC CONTROL", "{control:I7}  {control_name:A25}"),
    ),
    "parameters",
)

CAM_TOTAL = Block([" A TOTAL OF{cams:I3} CAM STACK ENTRIES", ""], "parameters")
_CAM, _PUNCHED = " ENTRY{cam:I3} PHASE{phase:I3}", "  {punched:25A3/ }"
TIMED_CAM = Block([_CAM + " TIME ={length_s:I4}" + _PUNCHED], "cams", ("cam",), across="lane")
CAM = Block([_CAM + _PUNCHED], "cams", ("cam",), across="lane")

PHASE_TOTAL = Block([" A TOTAL OF{phases:I3} SIGNAL PHASES", "", ""], "parameters")
MAIN_STREET_HEADING = Block([" SEMI-ACTUATED SIGNAL MAIN STREET INFORMATION", ""])
MAIN_STREET = Block(
    settings(
        ("MAIN STREET PHASE NUMBER", "{phase:I4}"),
        ("MAIN STREET MINIMUM ASSURED GREEN (SECONDS)", "{initial_s:F6.1}"),
        ("MAIN STREET AMBER CLEARANCE INTERVAL (SECONDS)", "{amber_s:F6.1}"),
        ("MAIN STREET ALL-RED CLEARANCE INTERVAL (SECONDS)", "{all_red_s:F6.1}"),
        ("MAIN STREET NUMBER OF PHASES CLEARED TO", "{next_phase_count:I4}"),
        ("MAIN STREET LIST OF PHASES CLEARED TO", "{next_phases:7I4}"),
    ),
    "phases",
    across="place",
)
PHASE = Block(
    settings(
        ("SIGNAL PHASE NUMBER", "{phase:I4}"),
        ("INITIAL INTERVAL (SECONDS)", "{initial_s:F6.1}"),
        ("VEHICLE INTERVAL (SECONDS)", "{extension_s:F6.1}"),
        ("AMBER CLEARANCE INTERVAL (SECONDS)", "{amber_s:F6.1}"),
        ("ALL-RED CLEARANCE INTERVAL (SECONDS)", "{all_red_s:F6.1}"),
        ("MAXIMUM EXTENSION AFTER DEMAND ON RED (SECONDS)", "{maximum_s:F6.1}"),
        ("SKIP-PHASE SWITCH (ON/OFF)", "   {skip:A3}"),
        ("AUTO-RECALL SWITCH (ON/OFF)", "   {recall:A3}"),
        ("PARENT/MINOR MOVEMENT PHASE OPTION (YES/NO)", "   {is_minor_movement:A3}"),
        ("DUAL LEFT OPTION (YES/NO)", "   {is_dual_left:A3}"),
        ("DETECTOR CONNECTION TYPE (AND/OR)", "   {connection:A3}"),
        ("NUMBER OF DETECTORS CONNECTED TO PHASE", "{detector_count:I4}"),
        ("NUMBER OF PHASES CLEARED TO", "{next_phase_count:I4}"),
        ("LIST OF PHASES CLEARED TO", "{next_phases:7I4}"),
    ),
    "phases",
    across="place",
)
PHASE_DETECTORS = Block(
    [setting("LIST OF DETECTORS CONNECTED TO PHASE", "{detectors:20I4}")], "phases", across="place"
)
DETECTOR_TOTAL = Block([" A TOTAL OF{detectors:I3} DETECTORS", "", ""], "parameters")

_EVENT = " VEHICLE{vehicle:I7} QTIME ={entry_s:F10.2} APPROACH{approach:I3} LANE{lane:I2}"
ELIMINATED = Block([_EVENT + " ELIMINATED (LANE FULL)"], "eliminated_vehicles", ("vehicle",))
DIVERTED = Block(
    [_EVENT + " FORCED TO USE APPROACH{to_approach:I3} INSTEAD OF APPROACH{wanted_approach:I3}"],
    "diverted_vehicles",
    ("vehicle",),
)
LOG_COLUMNS = Block(
    [
        " VEHICLE  VEH  DRV   IN  OUT     QTIME    LOGOUT  TRAVEL   TOTAL   QUEUE STOPPED   BELOW",
        "  NUMBER  CLS  CLS  APP  APP     (SEC)     (SEC)    TIME   DELAY   DELAY   DELAY  XX MPH",
        "",
    ]
)
LOG = Block(
    [
        " {vehicle:I7}{vehicle_class:I5}{driver_class:I5}{approach:I5}{to_approach:I5}"
        "{entry_s:F10.2}{exit_s:F10.2}{travel_time_s:F8.1}{total_delay_s:F8.1}"
        "{queue_delay_s:F8.1}{stopped_delay_s:F8.1}{slow_delay_s:F8.1}"
    ],
    "logged_trips",
    ("vehicle",),
)

_SUMMARY = " SUMMARY STATISTICS FOR "
OF_MOVEMENT = Block([_SUMMARY + "INBOUND APPROACH{approach:I3} FOR TURN CODE = {turn:A15}", ""])
OF_APPROACH = Block([_SUMMARY + "INBOUND APPROACH{approach:I3}", ""])
OF_ALL = Block([_SUMMARY + "ALL APPROACHES", ""])


def _statistics(table: str) -> Block:
    names = {**DELAYS, "slow": f"DELAY BELOW {SLOW_SPEED} MPH"}
    lines: list[tuple[str, str] | None] = []
    for key, name in names.items():
        lines += [
            (f"{name} (VEHICLE-SECONDS)", f"{{{key}_delay_veh_s:F9.1}}"),
            (f"NUMBER OF VEHICLES INCURRING {name}", f"{{{key}_delayed_vehicles:I7}}"),
            (f"PERCENT OF VEHICLES INCURRING {name}", f"{{{key}_delayed_percent:F9.1}}"),
            (f"AVERAGE {name} (SECONDS)", f"{{{key}_delay_if_delayed_s:F9.1}}"),
            (
                f"AVERAGE {name}/AVERAGE TRAVEL TIME",
                f"{{{key}_delay_percent_of_time:F9.1}} PERCENT",
            ),
            None,
        ]
    lines += [
        ("VEHICLE-MILES OF TRAVEL", "{travel_veh_mi:F11.3}"),
        ("AVERAGE VEHICLE-MILES OF TRAVEL", "{distance_mi:F11.3}"),
        ("TRAVEL TIME (VEHICLE-SECONDS)", "{travel_time_veh_s:F9.1}"),
        ("AVERAGE TRAVEL TIME (SECONDS)", "{travel_time_s:F9.1}"),
        ("NUMBER OF VEHICLES PROCESSED", "{vehicles:I7}"),
        ("VOLUME PROCESSED (VEHICLES/HOUR)", "{volume_vph:F9.1}"),
        ("TIME MEAN SPEED (MPH) = MEAN OF ALL VEHICLE SPEEDS", "{time_mean_speed_mph:F9.1}"),
        ("SPACE MEAN SPEED (MPH) = TOT DIST / TOT TRAVEL TIME", "{space_mean_speed_mph:F9.1}"),
        ("AVERAGE DESIRED SPEED (MPH)", "{desired_speed_mph:F9.1}"),
        ("AVERAGE MAXIMUM ACCELERATION (FT/SEC/SEC)", "{acceleration_fps2:F9.1}"),
        ("AVERAGE MAXIMUM DECELERATION (FT/SEC/SEC)", "{deceleration_fps2:F9.1}"),
        None,
    ]
    lines += [(f"OVERALL AVERAGE {n} (SECONDS)", f"{{{k}_delay_s:F9.1}}") for k, n in names.items()]
    return Block(settings(*lines, None), table)


MOVEMENT_STATISTICS, STATISTICS = _statistics("movements"), _statistics("approaches")
MOVEMENT_SHARE = Block(
    [setting("PERCENT OF APPROACH VEHICLES MAKING MOVEMENT", "{percent_of_approach:F9.1}")],
    "movements",
)
TURNS = Block(
    settings(
        ("PERCENT OF VEHICLES MAKING A U-TURN OR A LEFT TURN", "{percent_left:F9.1}"),
        ("PERCENT OF VEHICLES GOING STRAIGHT", "{percent_straight:F9.1}"),
        ("PERCENT OF VEHICLES MAKING A RIGHT TURN", "{percent_right:F9.1}"),
        None,
    ),
    "approaches",
)
QUEUE = Block(
    [
        " AVERAGE QUEUE LENGTH FOR LANE{lane:I2} ------------------- ="
        "{mean_queue_veh:F9.1}  MAX ={longest_queue_veh:I4}"
    ],
    "queues",
    ("lane",),
)
LOST = Block(
    [setting("NUMBER OF VEHICLES ELIMINATED (LANE FULL)", "{eliminated:I7}")], "approaches"
)
ENTRY_SPEED = Block(
    [setting("AVERAGE OF LOGIN SPEED/DESIRED SPEED (PERCENT)", "{entry_speed_percent:F9.1}")],
    "approaches",
)

OF_SIGNAL = Block([_SUMMARY + "{controller:A4}-ACTUATED SIGNAL", ""])
MAIN_STREET_GREENS = Block(
    settings(
        ("NUMBER OF MAIN STREET GREEN PHASES", "{greens:I4}"),
        ("AVERAGE LENGTH OF MAIN STREET GREEN (SECONDS)", "{green_s:F6.1}"),
    ),
    "phases",
)


SYSTEM = Block([*SYSTEM_LINES[:-1], SYSTEM_LINES[-1] + "  MAX ={most_vehicles:I4}"], "system")


def _cost(stage: str) -> str:
    return f"      {stage:10} TM TIME ={{tm_s:F9.3?}} SECONDS      COST = ${{cost:F6.2?}}"


# TM time is the computer's. The lines of the report's examples, in inferred columns.
_SPEED = "                 REAL/TM ={rate:F9.3?}"
COMPUTER_TIME = Block(
    [
        *("", "", _cost("INITIAL"), "", _cost("START-UP"), _SPEED, ""),
        *(_cost("SIMULATION"), _SPEED, "", _cost("SUMMARY"), "", _cost("TOTAL"), ""),
        "      VEHICLE-SECONDS OF SIMULATION PER TM TIME ={rate:F9.3?}",
        "      VEHICLE UPDATES PER TM TIME ={rate:F9.3?}",
    ]
)

_PHASES = (PHASE_TOTAL, MAIN_STREET_HEADING, MAIN_STREET, PHASE, PHASE_DETECTORS)
_OF_TRAFFIC = (STATISTICS, TURNS, QUEUE, LOST, ENTRY_SPEED, SYSTEM, COMPUTER_TIME)
SECTIONS = {
    TITLES: (
        *(TITLES, PARAMETERS, LANE_CONTROLS, LANE_CONTROL_KEY, CAM_TOTAL, TIMED_CAM, CAM, *_PHASES),
        *(DETECTOR_TOTAL, DETECTOR, ELIMINATED, DIVERTED, LOG_COLUMNS, LOG),
    ),
    OF_MOVEMENT: (MOVEMENT_STATISTICS, MOVEMENT_SHARE),
    OF_APPROACH: _OF_TRAFFIC,
    OF_ALL: _OF_TRAFFIC,
    OF_SIGNAL: (*_PHASES, MAIN_STREET_GREENS, PHASE_ENDS, SYSTEM, COMPUTER_TIME),
}
