"""DVPRO's listing, where it is not that of 1977. The spelling is the original's."""

from cardsim._core.printout.layout import Block
from cardsim.texas._report import common_layouts as common
from cardsim.texas._report.common_layouts import (
    MOST_CLASSES,
    TRAFFIC_MARGIN,
    of_vehicles,
    table_heading,
    traffic_item,
)
from cardsim.texas._report.version_6.pages import page_heading
from cardsim.texas._study import MOST_APPROACHES
from cardsim.texas._traffic.stream import Note

NAMES_PER_LINE = 8

PAGE = page_heading(
    " DRIVER-VEHICLE PROCESSOR FOR TEXAS TRAFFIC SIMULATION PACKAGE (V6.00)   PAGE{page:I3?}",
    "DVPRO",
)

APPROACH = Block(
    [
        traffic_item("APPROACH NUMBER", "{approach:I5}   [LEG{leg:I3}, {role:A60}"),
        traffic_item("APPROACH AZIMUTH", "{azimuth_deg:I5}"),
        traffic_item("NUMBER OF DEGREES FOR STRAIGHT", "{straight_deg:I5}"),
        traffic_item("NUMBER OF LANES", "{lanes:I5}"),
    ],
    "layout",
)
PERIOD_COUNT = Block(
    [traffic_item("NUMBER OF VARYING TRAFFIC PERIODS", "{traffic_periods:I5}")], "layout"
)
VOLUME = Block([traffic_item("EQUIVALENT HOURLY VOLUME (VPH)", "{volume_vph:I5}")], "demands")
LANE = Block(
    [
        TRAFFIC_MARGIN + "ALLOWED TURN CODES ON LANE{lane:I2} ----------  {turns:A4}  {side:A13}",
        TRAFFIC_MARGIN + "ALLOWED LANE USE   ON LANE{lane:I2} ----------  {users:A4}  {side:A13}",
    ],
    "lanes",
    ("lane",),
)
_FREE_U_TURNS = [
    traffic_item("PERCENT USING FREE U-TURN AT DIAMOND", "{percent_free_u_turns:F6.0}")
]
FREE_U_TURNS = Block(_FREE_U_TURNS, "demands")
SEED = Block([traffic_item("SEED FOR RANDOM NUMBERS", "{seed:I8}")], "demands")

_LANE_SHARE = TRAFFIC_MARGIN + "PERCENT OF TRAFFIC ENTERING ON LANE{lane:I2} "
_UNUSED = "  WARNING - THIS LANE WILL HAVE NO GENERATED VEHICLES"


def _lane_shares(cell: str) -> dict[bool, Block]:
    """Without and with the warning."""
    line = _LANE_SHARE + cell + "{side:A13}"
    return {
        warns: Block([line + _UNUSED * warns], "entry_lanes", ("lane",)) for warns in (False, True)
    }


LANE_SHARE = _lane_shares("={percent_entering:I5}   ")
LANE_SHARE_DRAWN = _lane_shares("-{generated_percent:F6.1}  ")

PERIOD_COLUMNS = Block(
    [
        "        **VARYING TRAFFIC PERIOD (VTP) INFORMATION:**",
        "          PERIOD  LENGTH  % LEFT  %RIGHT  % FREE  %ENTERING LANE NO.  HEADWAY  VOLUM"
        "  HEADW   MEAN    85%  % TO OUTBOUND APPR  USER",
        "          NUMBER  (MIN.)  - MOST  - MOST  U-TURN  {serials:6I3?}  DISTRIB  (VPH)"
        "  PARAM  SPEED  SPEED  {exits:6I3?}  VEH%",
    ]
)
PERIOD = Block(
    [
        "       VTP{period:I6}{minutes:I8}{percent_left_in_median_lane:I8}"
        "{percent_right_in_curb_lane:I8}{percent_free_u_turns:I8}  {percent_by_lane:6I3}"
        "  {distribution:A7}{volume_vph:I7}{parameter:F7.2}{mean_speed_mph:F7.1}"
        "{speed_85_mph:F7.1}  {percent_to:6I3}   {own_mix:A3}"
    ],
    "periods",
    across="place",
)
PERIOD_FREE_U_TURNS = Block([_FREE_U_TURNS[0].replace("F6.0", "F6.0?")])
PERIOD_MIX = common.mix("periods", is_own=True)


def _warning(subject: str, routine: str) -> Block:
    advice = "REVIEW WARNING MESSAGES, CORRECT INPUT AND RERUN AS NEEDED"
    return Block(["", f"***** WARNING - {subject} - {advice} - {routine} *****", "", ""])


NO_VOLUME_WARNING = _warning(
    "ALL VARYING TRAFFIC PERIODS HAVE ZERO VOLUME FOR THIS APPROACH", "READAP"
)
NOTES_WARNING = _warning(
    "POSSIBLE GENERATED VEHICLES IGNORED OR SPECIAL VEHICLE ERROR(S)", "PNOTES"
)


def _eight_to_a_line(table: str, label: str, indent: int, slot: str, further: int) -> Block:
    starts = range(NAMES_PER_LINE, MOST_CLASSES, NAMES_PER_LINE)
    name, _, edit = slot.partition(":")
    more = [f"{' ' * further}{{{name}[{start}]:{NAMES_PER_LINE}{edit}}}" for start in starts]
    first = {
        "name": " {name:8A8/ }",
        "vehicle_class": "{vehicle_class[0]:I5?}{vehicle_class[1]:7I9?}",
    }
    return Block([traffic_item(label, first[name], indent), *more], table, across="class")


VEHICLES = [
    common.LENGTHS,
    of_vehicles("WIDTH OF VEHICLES (FT)", "width_ft"),
    of_vehicles("HEIGTH OF VEHICLES (FT)", "height_ft"),
    *common.PERFORMANCE,
    of_vehicles("MINIMUM INSIDE TURNING RADIUS (FT)", "turning_radius_ft"),
    of_vehicles("NUMBER OF UNITS FOR VEHICLE", "units"),
    _eight_to_a_line("", "VEHICLE CLASS NUMBER", 8, "vehicle_class:I9?", 46),
    _eight_to_a_line("vehicle_classes", "CLASSIFICATION", 4, "name:A8/ ", 51),
]
UNIT_COLUMNS = Block(
    [
        "               VEHICLE  UNIT   UNIT   UNIT  DRAWING FRONT  REAR HITCH  TRANSITION",
        "                CLASS  NUMBER LENGTH WIDTH SEQUENCE POINT POINT POINT LENGTH WIDTH",
        "                NUMBER         (FT)   (FT)           (FT)  (FT)  (FT)  (FT)   (FT)",
        "               ------- ------ ------ ----- -------- ----- ----- ----- ------ -----",
    ]
)
_UNIT = (
    "{unit:I7}{length_ft:I8}{width_ft:I6}{drawing_order:I7}{front_point_ft:I8}{rear_point_ft:I6}"
    "{hitch_ft:I6}{taper_length_ft:I6}{taper_width_ft:I7}"
)
# A vehicle's first unit, and each later one.
UNITS = Block(
    [" " * 15 + "{vehicle_class:I5}" + _UNIT, " " * 20 + _UNIT],
    "vehicle_units",
    ("vehicle_class", "unit"),
)

HEADWAY_COLUMNS = Block(
    [
        "                      VARYING TRAFFIC",
        "            APPROACH  ---------------  DISTRIBUTION    NUMBER     VOLUME    INPUT"
        "    PERCENT     NUMBER OF",
        "             NUMBER    PERIOD   TIME       NAME      GENERATED  GENERATED  VOLUME"
        "  DIFFERENCE   ITERATIONS",
        "",
    ]
)
_GENERATED = "{generated:I11}{generated_vph:I11}{input_vph:I11}{percent_difference:F10.2}"
_NAMED = "              {approach:I3}{period:I10}{minutes:I9}     {distribution:A7}" + _GENERATED
_PERIOD_KEY = ("approach", "period")
HEADWAYS = Block([_NAMED + "{iterations:I11}"], "headways", _PERIOD_KEY)
NO_HEADWAYS = Block([_NAMED], "headways", _PERIOD_KEY)
ALL_HEADWAYS = Block(
    ["              {approach:I3}       ALL{minutes:I9}            " + _GENERATED],
    "headways",
    ("approach",),
    {"period": "all"},
)
HEADWAY_TOTAL = Block(
    ["              TOTAL     {last_period:A3?}{minutes:I9}            " + _GENERATED],
    "headways",
    fixed={"approach": "all", "period": "all"},
)

SPECIAL_TABLE = table_heading(
    "LISTING OF GENERATED VEHICLES IGNORED AND SPECIAL VEHICLES PROCESSED"
)
SPECIAL_COLUMNS = Block(
    [
        "                                   APPROACH  INB  LOG        ---------FORCED STOP--------"
        "  ---FORCED GO---  ---FORCED RUN-- EMERGENCY",
        " VEHICLE         VEH  DRIVER SPEED -------- LANE  OUT  FREE  TIME  +APP/ POSITION   DWELL"
        "  TIME     ACTIVE  ---RED SIGNAL-- VEH",
        " NUMBER   QTIME CLASS  CLASS (FPS) OUT  INB  NUM PRINT  UT   (SEC) -PATH     (FT)   (SEC)"
        "  (SEC)     (SEC)  TIME     ACTIVE     NOTES",
        " ------ ------- ----- ------ ----- ---   -- ---- ----- ----  ------- ---  ------- -------"
        "  ------- -------  ------- ------- --- -----",
    ]
)
SPECIAL = Block(
    [
        "{vehicle:I7}{entry_s:F8.2}{vehicle_class:I5}{driver_class:I6}{desired_speed_fps:I7}"
        "{to_approach:I5}{approach:I5}{lane:I4}{log:I5}     {route:A1}{stop_at_s:F10.2}"
        "{stop_approach:I4}{stop_position_ft:F9.2}{stop_for_s:F8.2}{go_at_s:F9.2}{go_for_s:F8.2}"
        "{run_red_at_s:F9.2}{run_red_for_s:F8.2} {emergency:A3} {notes:A20}"
    ],
    "vehicle_notes",
)
IGNORED = Block(
    [
        "{vehicle:I7}{entry_s:F8.2}    X     X      X    X{approach:I5}{lane:I4}    X     X"
        + " " * 70
        + "{notes:A20}"
    ],
    "vehicle_notes",
)
NOTE_COLUMNS = Block(["            NOTE  EXPLANATION OF THE NOTE(S)", ""])
_TOO_CLOSE = "HEADWAY LESS THAN{least_headway_s:F4.1?} SECONDS FROM PREVIOUS VEHICLE "
_DROPPED = " - GENERATED VEHICLE IGNORED"
NOTES = {
    note: Block([f"{note.value:15}  {first}", *(" " * 17 + line for line in more)])
    for note, (first, *more) in {
        Note.TOO_CLOSE: [_TOO_CLOSE + "FOR THIS APPROACH AND ITS LANE(S)" + _DROPPED],
        Note.AS_READ: ["SPECIAL VEHICLE AS READ IN"],
        Note.UNLIKELY_EXIT: [
            "QUESTIONABLE OUTBOUND APPROACH (TURN PERCENT) - SPECIAL VEHICLE WARNING"
        ],
        Note.PUT_BACK: [
            _TOO_CLOSE + "ON SAME APPROACH AND LANE",
            "- SPECIAL VEHICLE WARNING - HEADWAY INCREASED TO{least_headway_s:F4.1?} SECONDS",
        ],
        Note.INSERTED: ["SPECIAL VEHICLE AS INSERTED"],
        Note.NO_TURN: ["TURN MOVMENT NOT AVAILABLE ON INBOUND APPROACH" + _DROPPED],
        Note.NO_LANE: ["LANE DOES NOT EXIST AT THE BEGINNING OF THE APPROACH" + _DROPPED],
        Note.LANE_BARRED: ["INBOUND LANE DOES NOT ALLOW VEHICLE TYPE" + _DROPPED],
        Note.EXIT_BARRED: ["OUTBOUND APPROACH DOES NOT ALLOW VEHICLE TYPE" + _DROPPED],
    }.items()
}
_RULE = " " + "-" * 131
NOTE_KEY = Block(
    [
        "",
        _RULE,
        "                 NOTES 1, 9, 25, AND 33-36 INDICATE WARNING(S) ABOUT VEHICLE STREAM",
        "                 NOTES 2 AND 26 GIVE INFORMATION ABOUT SPECIAL VEHICLES",
        '               **NOTES 3-8, 10-24, 27-32, AND 37 INDICATE "FATAL" SPECIAL VEHICLE ERROR(S)'
        " - CORRECT INPUT AND RERUN",
        _RULE,
        "",
        "",
    ]
)

VOLUME_COLUMNS = Block([*common.VOLUME_HEADS, ""])
VOLUMES = Block(["            {approach:I5}  " + common.VOLUME_CELLS], "generation", ("approach",))
_OF_ALL = {"approach": "all"}
VOLUME_TOTAL = Block(
    ["", "              TOTAL" + common.VOLUME_CELLS, ""], "generation", fixed=_OF_ALL
)
SPECIAL_COUNTS = Block(
    [
        " *****{special_read:I6} SPECIAL VEHICLES WERE READ IN",
        " *****{special_uncounted:I6} SPECIAL VEHICLES WERE ELIMINATED",
        "",
    ],
    "generation",
    fixed=_OF_ALL,
)
IGNORED_COUNT = Block(
    [" *****{ignored:I6} GENERATED VEHICLES WERE ELIMINATED", "", ""], "generation", fixed=_OF_ALL
)
# Its one figure stands under the exit to which the free lane leads.
FREE_U_TURNS_DRAWN = [
    Block(
        [
            traffic_item("PERCENT MAKING FREE U-TURN", " " * (1 + 5 * place))
            + "{generated_percent_free_u_turns:F5.1}"
        ],
        "demands",
    )
    for place in range(MOST_APPROACHES)
]

SECTIONS = {
    **common.LISTS,
    common.TRAFFIC_OPTIONS_TABLE: (common.TRAFFIC_OPTIONS,),
    common.APPROACH_TABLE: (
        *(APPROACH, PERIOD_COUNT, common.DISTRIBUTION_AND_PARAMETER, common.DISTRIBUTION, VOLUME),
        *(common.SPEEDS, common.OUTBOUND_NUMBERS, common.DESTINATIONS, common.OWN_MIX),
        *(common.CLASS_NUMBERS, *common.MIXES.values(), LANE, FREE_U_TURNS, SEED),
        *(*LANE_SHARE.values(), PERIOD_COLUMNS, PERIOD, PERIOD_FREE_U_TURNS),
        *(Block(common.CLASS_NUMBERS.lines), PERIOD_MIX, NO_VOLUME_WARNING),
        common.TRAFFIC_APPROACH_TOTAL,
    ),
    common.CLASS_TABLE: (*common.CLASS_OPENING, *VEHICLES, UNIT_COLUMNS, UNITS, *common.DRIVERS),
    common.HEADWAY_TABLE: (HEADWAY_COLUMNS, HEADWAYS, NO_HEADWAYS, ALL_HEADWAYS, HEADWAY_TOTAL),
    SPECIAL_TABLE: (
        *(SPECIAL_COLUMNS, SPECIAL, IGNORED, NOTE_COLUMNS, *NOTES.values()),
        *(NOTE_KEY, NOTES_WARNING),
    ),
    common.VOLUME_TABLE: (
        *(VOLUME_COLUMNS, VOLUMES, VOLUME_TOTAL, SPECIAL_COUNTS, IGNORED_COUNT),
        common.JAM_DENSITY,
    ),
    common.STATISTICS_TABLE: (*common.STATISTICS, *FREE_U_TURNS_DRAWN, *LANE_SHARE_DRAWN.values()),
}
