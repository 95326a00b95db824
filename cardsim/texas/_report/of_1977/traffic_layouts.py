"""DVPRO's printout of 1977, where it is not version 6's."""

from cardsim._core.printout.layout import Block
from cardsim.texas._report import common_layouts as common
from cardsim.texas._report.common_layouts import TRAFFIC_MARGIN, table_heading, traffic_item

PAGE = Block(
    [
        "1DRIVER-VEHICLE PROCESSOR FOR THE TEXAS TRAFFIC SIMULATION PACKAGE       PAGE{page:I3?}",
        "",
        " {title:A80}",
        "",
    ]
)

APPROACH = Block(
    [
        traffic_item("APPROACH NUMBER", "{approach:I5}"),
        traffic_item("APPROACH AZIMUTH", "{azimuth_deg:I5}"),
        traffic_item("NUMBER OF LANES", "{lanes:I5}"),
    ],
    "layout",
)
VOLUME = Block([traffic_item("EQUIVALENTLY HOURLY VOLUME (VPH)", "{volume_vph:I5}")], "demands")
_LANE_SHARE = TRAFFIC_MARGIN + "PERCENT OF TRAFFIC ENTERING ON LANE{lane:I2} -"
LANE_SHARE = Block([_LANE_SHARE + "{percent_entering:F6.0}  {side:A13}"], "entry_lanes", ("lane",))
LANE_SHARE_DRAWN = Block(
    [_LANE_SHARE + "{generated_percent:F6.1}  {side:A13}"], "entry_lanes", ("lane",)
)
VEHICLES = [
    common.LENGTHS,
    *common.PERFORMANCE,
    common.of_vehicles("MINIMUM TURNING RADIUS (FT)", "turning_radius_ft"),
]

HEADWAY_COLUMNS = Block(
    [
        "            APPROACH  DISTRIBUTION    NUMBER     VOLUME    INPUT    PERCENT",
        "             NUMBER       NAME      GENERATED  GENERATED  VOLUME  DIFFERENCE",
        "",
    ]
)
_GENERATED = "{generated:I11}{generated_vph:I11}{input_vph:I11}{percent_difference:F10.2}"
HEADWAYS = Block(
    ["            {approach:I5}       {distribution:A7}" + _GENERATED], "generation", ("approach",)
)
HEADWAY_TOTAL = Block(
    ["", "              TOTAL            " + _GENERATED, "", "", ""],
    "generation",
    fixed={"approach": "all"},
)

SPECIAL_TABLE = table_heading("EXPLANATION OF SPECIAL CASES")
SPECIAL_COLUMNS = Block(
    [
        "              QTIME  VEHICLE   DRIVER VELOCITY OUTBOUND  INBOUND     LANE   LOGOUT  NOTE",
        "                       CLASS    CLASS    (FPS) APPROACH APPROACH      NO.    PRINT",
        "",
    ]
)
SPECIAL = Block(
    [
        "         {entry_s:F10.2}{vehicle_class:I9}{driver_class:I9}{desired_speed_fps:I9}"
        "{to_approach:I9}{approach:I9}{lane:I9}      {is_logged:A3}{note:I6}"
    ],
    "special_cases",
)
NOTES = Block(["", "            NOTE  EXPLANATION OF THE NOTE(S)", ""])
NOTE = {
    1: Block(
        [
            "               1  HEADWAY LESS THAN{least_headway_s:F4.1} SECONDS FROM PREVIOUS"
            " VEHICLE FOR THIS APPROACH AND ITS LANE(S)",
            "                  GENERATED VEHICLE IGNORED",
        ],
        "traffic_options",
    ),
    2: Block(["               2  SPECIAL VEHICLE AS READ IN"]),
}

VOLUME_COLUMNS = Block(
    [
        *common.VOLUME_HEADS[:2],
        common.VOLUME_HEADS[2] + "    INPUT",
        common.VOLUME_HEADS[3] + "   VOLUME",
        "",
    ]
)
_VOLUMES = common.VOLUME_CELLS + "{input_vph:I11}"
VOLUMES = Block(["            {approach:I5}  " + _VOLUMES], "generation", ("approach",))
VOLUME_TOTAL = Block(
    ["", "              TOTAL" + _VOLUMES, "", ""], "generation", fixed={"approach": "all"}
)

SECTIONS = {
    **common.LISTS,
    common.TRAFFIC_OPTIONS_TABLE: (common.TRAFFIC_OPTIONS,),
    common.APPROACH_TABLE: (
        *(APPROACH, common.STRAIGHT, common.DISTRIBUTION_AND_PARAMETER, common.DISTRIBUTION),
        *(VOLUME, common.SPEEDS, common.OUTBOUND_NUMBERS, common.DESTINATIONS, common.OWN_MIX),
        *(common.CLASS_NUMBERS, *common.MIXES.values(), LANE_SHARE, common.TRAFFIC_APPROACH_TOTAL),
    ),
    common.CLASS_TABLE: (*common.CLASS_OPENING, *VEHICLES, *common.DRIVERS),
    common.HEADWAY_TABLE: (HEADWAY_COLUMNS, HEADWAYS, HEADWAY_TOTAL),
    SPECIAL_TABLE: (SPECIAL_COLUMNS, SPECIAL, NOTES, *NOTE.values()),
    common.VOLUME_TABLE: (VOLUME_COLUMNS, VOLUMES, VOLUME_TOTAL, common.JAM_DENSITY),
    common.STATISTICS_TABLE: (*common.STATISTICS, LANE_SHARE_DRAWN),
}
