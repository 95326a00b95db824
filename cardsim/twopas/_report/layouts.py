"""The main printout's pages, from the input summary to page 9.

The order of the pages and what they hold are the 1986 guide's. The words of page 2 are
attested. So are the headings that scripts look for, with the lines and columns that they cut
after them, which ``tests/twopas/test_anchors.py`` holds in place. All else is inferred.
"""

from cardsim._core.printout.layout import Block
from cardsim.twopas._behaviour import LONE_DEVIATES, OVERTAKING_PLATOON_CLASSES
from cardsim.twopas._report.columns import Column, Table

_TOP = "1RUN NO.{run:I4} {title:A76}{test_min:F10.2} MIN.              "
FIRST_PAGE = Block([_TOP + "INPUT CARDS"])
NUMBERED_PAGE = Block([_TOP + "PAGE{page:I3}"])
NAMED_PAGE = Block([_TOP + "{page:A14}"])
EXTRA_SUMMARY = Block(["1EXTRA SUMMARY OF JOB{job:I4} AFTER{test_min:F10.2} MIN. OF ITS TEST"])
EXTRA = "extra_"  # before the names of its tables
RULE = Block([" " + "-" * 123])

DIRECTION = "          DIRECTION {direction:A4}"
_DIRECTIONS = {1: "DIRECTION ONE", 2: "DIRECTION TWO"}
_AND_BOTH = _DIRECTIONS | {"both": "BOTH DIRECTIONS"}
CATEGORY = Column("vehicles", "A9", "VEH|CAT.")
_DIRECTION_ROW = Column("direction", "A9", "DIRN")
_SHARES = (
    Column("count", "I9", "NO."),
    Column("percent", "F9.1", "%"),
    Column("cumulative_percent", "F9.1", "CUM %"),
)

SETTINGS = Block(
    [
        "0SUMMARY OF INPUT   WARM TIME{warm_up_min:F10.3} MIN   TEST TIME{test_min:F10.3} MIN   "
        "TOTAL TIME{total_min:F10.3} MIN   LENGTH{length_ft:F11.1} FT",
        " RANDOM NUMBERS {seed_1:I11}{seed_2:I11}{seed_3:I11}{seed_4:I11}{seed_5:I11}",
    ],
    "settings",
)
ENTERING = Table(
    "inputs",
    ["0ENTERING TRAFFIC"],
    [_DIRECTION_ROW],
    [
        Column("flow_vph", "F12.2", "VEH/HR"),
        Column("percent_following", "F12.2", "% FOLL."),
        Column("upstream", "I12", "UPSTREAM"),
    ],
)
TRAFFIC = Table(
    "traffic",
    ["0FLOWS (VEH/HR), DESIRED SPEEDS AND ENTRY SPEEDS (FT/SEC)"],
    [Column("vehicles", "A9", "VEH|TYPE")],
    [
        Column("flow_vph", "F10.2", "FLOW"),
        Column("percent", "F10.2", "%"),
        Column("desired_fps", "F10.2", "DESIRED|SPEED"),
        Column("desired_deviation_fps", "F10.2", "STD.|DEV."),
        Column("entry_limit_fps", "F10.2", "MAX.|ENTRY"),
    ],
    "direction",
    _DIRECTIONS,
    gap=5,
)
VEHICLE_TYPES = Table(
    "vehicle_types",
    ["0VEHICLE CHARACTERISTICS"],
    [Column("type", "I9", "VEH|TYPE")],
    [
        Column("length_ft", "F11.2", "LENGTH|FT"),
        Column("weight_lb_per_hp", "F11.2", "LB/|HP"),
        Column("weight_lb_per_ft2", "F11.2", "LB/|SQ FT"),
        Column("power_factor", "F11.3", "POWER|FACTOR"),
        Column("drag_factor", "F11.3", "DRAG|FACTOR"),
        Column("acceleration_fps2", "F11.3", "MAX.|ACCEL."),
        Column("top_speed_fps", "F11.2", "MAX.|SPEED"),
        Column("level_speed_fps", "F14.2", "SUSTAINED ON|0% GRADE"),
    ],
)


def _features(n: int) -> list[Column]:
    return [
        Column(f"zone_{n}", "I7", f"JPAS{n}"),
        Column(f"sight_{n}_ft", "F10.0", f"SGT{n}"),
        Column(f"curve_{n}_fps", "F9.1", f"CUR{n}", absent=202),
        Column(f"crawl_{n}_fps", "F9.1", f"CWL{n}", absent=201),
        Column(f"reduced_{n}_fps", "F9.1", f"CRS{n}", absent=203),
    ]


ALIGNMENT = Table(
    "alignment",
    ["0HIGHWAY CHARACTERISTICS FROM EACH X1 ON   (201-203 = NO LIMIT; - = CURVE TO THE RIGHT)"],
    [Column("position_ft", "F12.1", "X1")],
    [*_features(2)[::-1], Column("grade_percent", "F9.2", "GRD1"), *_features(1)],
)
GRADE_RATES = Table(
    "alignment",
    ["0RATE OF CHANGE OF GRADE FROM EACH X1 ON (%/FT)"],
    [Column("position_ft", "F12.1", "X1")],
    [Column("grade_rate_percent_per_ft", "F12.6", "GRT1")],
)
APPROACHES = Table(
    "approaches",
    ["0APPROACHES TO CURVES, CRAWL ZONES AND REDUCED SPEED ZONES, AT THE MEAN DESIRED SPEED"],
    [Column("direction", "I9", "DIRN"), Column("kind", "A9"), Column("position_ft", "F12.1", "X1")],
    [Column("approach_ft", "F12.1", "SLOWING|FROM X1"), Column("speed_fps", "F10.1", "TO|FT/SEC")],
)
LONE_VEHICLES = Table(
    "lone_vehicles",
    ["0REFERENCE SPEEDS (FT/SEC) AND TIMES (SEC/MILE) WITH ZERO TRAFFIC", DIRECTION],
    [Column("type", "I4", "TYPE")],
    [
        Column("desired_fps", "F6.1", "DES."),
        Column("speed_fps", "F6.1", "SPEED"),
        Column("travel_s_per_mi", "F6.1", "TIME"),
    ],
    "sample",
    {n: f"{deviate:+.2f} S.D." for n, deviate in enumerate(LONE_DEVIATES, 1)},
)
SNAPSHOT = Table(
    "snapshots",
    ["0SNAPSHOT AT{time_s:I8} SEC   (LANE 0 = OPPOSING, 1 = THROUGH, 2 = ADDED)"],
    [Column("place", "I5", "NO.")],
    [
        Column("vehicle", "I7", "VEH"),
        Column("type", "I5", "TYPE"),
        Column("driver", "I4", "DRV"),
        Column("lane", "I3", "LN"),
        Column("state", "I3", "ST"),
        Column("stage", "I4", "STG"),
        Column("position_ft", "F11.1", "X1"),
        Column("speed_fps", "F7.1", "SPEED"),
        Column("acceleration_fps2", "F7.1", "ACCEL"),
        Column("desired_speed_fps", "F7.1", "DES."),
    ],
    "direction",
    {2: "DIRECTION TWO", 1: "DIRECTION ONE"},
    gap=3,
)
# The original's five lines for debugging. They were of its last places in storage.
SEQUENCE_SLOTS = range(976, 1001)
SEQUENCES = Table(
    "sequences",
    ["0SEQUENCES AT{time_s:I8} SEC"],
    [Column("line", "A6")],
    [Column("value", "I5")],
    "slot",
    dict.fromkeys(SEQUENCE_SLOTS, ""),
    headings=["    VEH" + "".join(f"{slot:5}" for slot in SEQUENCE_SLOTS)],
)
VEHICLE_COUNTS = Table(
    "vehicle_counts",
    ["0FLOW RATES AT FINISH LINES (VEH/HR), AND VEHICLES IN THE WHOLE RUN"],
    [_DIRECTION_ROW],
    [
        Column("finish_flow_vph", "F12.1", "FLOW|RATE"),
        Column("primed", "I10", "PRIMED"),
        Column("demand", "I10", "DUE TO|ENTER"),
        Column("entered", "I10", "ENTERED"),
        Column("waiting", "I10", "STILL|WAITING"),
        Column("left", "I10", "LEFT"),
        Column("on_road", "I10", "STILL|ON ROAD"),
        Column("entry_wait_s", "F12.1", "AVE. WAIT|SEC"),
        Column("longest_entry_wait_s", "F12.1", "MAX. WAIT|SEC"),
    ],
)
SPEED_SPREAD = (
    Column("speed_fps", "F10.2", "AVERAGE"),
    Column("speed_deviation_fps", "F10.2", "STD.|DEVIATION"),
    Column("fastest_fps", "F10.2", "MAX."),
    Column("slowest_fps", "F10.2", "MIN."),
)
OPERATING_SPEEDS = Table(
    "operating_speeds",
    ["0OPERATING SPEEDS (FT/SEC)"],
    [_DIRECTION_ROW],
    [Column("count", "I10", "SAMPLE|SIZE"), *SPEED_SPREAD],
)
SPACE = Table(
    "space",
    ["", " DATA FROM SPACE MEASUREMENTS"],
    [Column("vehicles", "A7", "VEH|TYPE|CAT.")],
    [
        Column("veh_mi", "F12.1", "VEHICLE|MILES"),
        Column("speed_fps", "F10.1", "AVERAGE|SPEED|FT/SEC"),
        Column("flow_vph", "F10.1", "MEASURED|FLOW|VEH/HR"),
        Column("specified_flow_vph", "F11.1", "SPECIFIED|FLOW|VEH/HR"),
    ],
    "direction",
    _DIRECTIONS,
    between=17,
    depth=6,
)
SPEEDS_TITLE = Block(["0OVERALL AND DESIRED SPEEDS (FT/SEC)"])
OVERALL_SPEEDS = Table(
    "overall_speeds",
    [DIRECTION],
    [Column("vehicles", "A14")],
    [
        Column("specified_count", "F13.2"),
        *(
            Column(name, "F10.2")
            for name in (
                "count", "specified_desired_fps", "desired_fps", "desired_difference_fps",
                "ideal_speed_fps", "zero_traffic_speed_fps",
            )
        ),
        *SPEED_SPREAD,
    ],
    headings=[
        "0           VEH        SAMPLE SIZE               AVE. DESIRED         REFERENCE AVERAGES"
        "            MEASURED OVERALL",
        "           TYPE                                                          IDEAL      ZERO"
        "                STD.",
        "           CAT.    SPECIFIED     MEAS.     SPEC.     MEAS.     DIFF.     GEOM.   TRAFFIC"
        "   AVERAGE DEVIATION      MAX.      MIN.",
    ],
)  # fmt: skip
DELAYS = (
    Column("ideal_s_per_mi", "F10.2", "IDEAL|GEOM."),
    Column("zero_traffic_s_per_mi", "F10.2", "ZERO|TRAFFIC"),
    Column("travel_s_per_mi", "F10.2", "MEASURED|AVERAGE"),
    Column("geometric_delay_s_per_mi", "F10.2", "GEOM.|DELAY"),
    Column("traffic_delay_s_per_mi", "F10.2", "TRAFFIC|DELAY"),
    Column("total_delay_s_per_mi", "F10.2", "TOTAL|DELAY"),
)
TIMES_TITLE = Block(["0TRAVEL TIMES AND DELAYS (SEC/MILE)", "", "", ""])
TRAVEL_TIMES = Table(
    "travel_times",
    [DIRECTION],
    [Column("vehicles", "A14", "VEH|TYPE|CAT.")],
    [
        Column("specified_count", "F13.1", "SPECIFIED|SAMPLE"),
        Column("count", "I10", "MEASURED|SAMPLE"),
        *DELAYS[:3],
        Column("travel_deviation_s_per_mi", "F10.2", "STD.|DEV."),
        *DELAYS[3:],
    ],
)
SPEED_CLASSES = Table(
    "speed_classes",
    ["0DISTRIBUTION OF OVERALL SPEEDS, DIRECTION {direction:A4}"],
    [Column("from_fps", "I11", "FT/SEC|FROM")],
    _SHARES,
    "vehicles",
    {"trucks": "TRUCKS", "rvs": "REC.V.", "cars": "PASS.", "all": "ALL"},
    gap=2,
)
MARGINS = Table(
    "margins",
    ["0TIME MARGINS, DIRECTION {direction:A4}   (THE FIRST CLASS HOLDS ALL BELOW IT)"],
    [Column("from_s", "I11", "SEC|FROM")],
    _SHARES,
    "ending",
    {"passes": "PASSES", "aborts": "ABORTS", "all": "COMBINED"},
    gap=3,
)
PASSING = Table(
    "passing",
    ["0PASSES AND ABORTS IN THE OPPOSING LANE, DIRECTION {direction:A4}"],
    [CATEGORY],
    [
        Column("begun", "I9", "PASSES|BEGUN"),
        Column("begun_per_veh_mi", "F10.4", "PER|VEH-MI"),
        Column("begun_per_lane_mi_h", "F12.3", "PER|LANE-MI-HR"),
        Column("aborted", "I9", "ABORTS"),
        Column("aborted_per_veh_mi", "F10.4", "PER|VEH-MI"),
        Column("aborted_per_lane_mi_h", "F12.3", "PER|LANE-MI-HR"),
        Column("extended", "I10", "EXTENDED"),
        Column("completed", "I11", "COMPLETED"),
        Column("leapfrogs", "I9", "LEAP|FROGS"),
        Column("duration_s", "F9.1", "AVE.|SEC"),
        Column("passed", "I10", "VEHICLES|PASSED"),
    ],
)
LEADERS = Table(
    "platooning",
    ["0PLATOON LEADERS AT START AND FINISH LINES"],
    [Column("vehicles", "A9", "CAT.")],
    [Column("start_leaders", "I10", "START"), Column("finish_leaders", "I10", "FINISH")],
    "direction",
    _AND_BOTH,
)
UNIMPEDED = Table(
    "platooning",
    ["0PERCENT  OF  TIME  UNIMPEDED"],
    [Column("vehicles", "A9")],
    [Column("percent_time_unimpeded", "F10.1")],
    "direction",
    _AND_BOTH,
    headings=[
        "       VEH      DIRN      DIRN      BOTH",
        "      CAT.       ONE       TWO     DIRNS",
    ],
)
_HEADWAY = [Column("from_s", "I16", "SEC FROM")]
START_HEADWAYS = Table(
    "headways", ["0HEADWAYS  AT  START  LINES"], _HEADWAY, _SHARES, "direction", _AND_BOTH,
    gap=3, of={"line": "start"},
)  # fmt: skip
FINISH_HEADWAYS = Table(
    "headways", ["0HEADWAYS  AT  FINISH LINES"], _HEADWAY, _SHARES, "direction", _AND_BOTH,
    gap=3, of={"line": "finish"}, headings=[],
)  # fmt: skip
PLATOON_SIZES = Table(
    "platoon_sizes", ["0PLATOON SIZES AT FINISH LINES"], [Column("size", "I16", "VEHICLES")],
    _SHARES, "direction", _AND_BOTH, gap=3, of={"line": "finish"},
)  # fmt: skip

_SIZES = [*map(str, OVERTAKING_PLATOON_CLASSES), "all"]


def _overtaking(name: str, key: str, unit: str) -> Table:
    sizes = "".join(size.upper().rjust(8) for size in _SIZES)
    return Table(
        name,
        ["0         DIRECTION {direction:A4}"],
        [Column(key, "A19")],
        [Column("count", "I8")],
        "size",
        dict.fromkeys(_SIZES, ""),
        headings=[
            f"{unit:>20}{'VEHICLES IN THE OVERTAKING PLATOON':^88}".rstrip(),
            f"{'UP TO':>20}{sizes}",
        ],
    )


BY_SPEED_TITLE = Block(["0OVERTAKING EVENTS   CLASSIFIED ON SPEED DIFFERENCE", ""])
BY_SPEED = _overtaking("overtaking_by_speed", "up_to_fps", "FT/SEC")
BY_BRAKING_TITLE = Block(["0OVERTAKING EVENTS   CLASSIFIED ON INITIAL DECELERATION", ""])
BY_BRAKING = _overtaking("overtaking_by_braking", "up_to_fps2", "FT/SEC/SEC")
OVERTAKING_RATES = Table(
    "overtaking_rates",
    ["0OVERTAKING EVENT RATES AND ACCELERATION NOISE (FT/SEC/SEC)"],
    [_DIRECTION_ROW],
    [
        Column("events_per_veh_mi", "F12.4", "PER|VEH-MI"),
        Column("events_per_lane_mi_h", "F12.2", "PER|LANE-MI-HR"),
        Column("acceleration_fps2", "F12.4", "AVERAGE|ACCEL."),
        Column("acceleration_noise_fps2", "F12.4", "NOISE"),
    ],
)
