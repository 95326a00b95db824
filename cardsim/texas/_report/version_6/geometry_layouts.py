"""GEOPRO's listing, where it is not that of 1977."""

from cardsim._core.printout.layout import Block
from cardsim.texas._report import common_layouts as common
from cardsim.texas._report.common_layouts import MARGIN, item, option
from cardsim.texas._report.edition import dashed
from cardsim.texas._report.version_6.pages import page_heading

PAGE = page_heading(
    " GEOMETRY PROCESSOR FOR THE TEXAS TRAFFIC SIMULATION PACKAGE (V6.00)      PAGE{page:I3?}",
    "GEOPRO",
)

PERIODS = Block([item("NUMBER OF VARYING TRAFFIC PERIODS", "traffic_periods:I5")], "layout")
LANE_COLUMNS = Block(
    ["", MARGIN + "LANE IL IBLN WIDTH ---LANE GEOMETRY--- LEGAL TURNS ALLOWED TYPES"]
)
LANE = Block([common.LANE_START + "       ({users:A4})    {side:A13}"], "lanes", ("serial",))

PLOT = option("NON-DEVICE-SPECIFIC PLOT FILE SELECTED")
PLOT_SIZE = option("PLOT SIZE = {paper_width_in:F5.2} INCHES")
NO_IMAGE = option("IMAGE FILE OPTION = NO")
IMAGE = Block(
    [
        *(
            dashed(12, 27, f"IMAGE FILE {label}", f" = {slot}")
            for label, slot in (
                ("OPTION", "YES"),
                ("NAME", "{file:A80}"),
                ("TYPE", "{file_type:A3}"),
                ("ATTACHMENT", "{attachment:A8}"),
                ("X TRANSLATION", " {x_shift:A7}"),
                ("Y TRANSLATION", " {y_shift:A7}"),
                ("ROTATION (-=CCW)", "  {rotation:A16}"),
                ("SCALE", "{scale:A18}"),
            )
        ),
        "",
    ],
    "images",
)
PLOT_FILE = Block(['Geometry plot file is "{file:A7?}"'])

SIGHT_ENTRY = Block(
    [
        MARGIN + "SIGHT DISTANCE RESTRICTION ENTRY{entry:I3?} IS NUMBER{place:I2?} FOR APPROACH"
        "{approach:I3?}",
        MARGIN + "   AND INVOLVES APPROACH{other_approach:I3?}",
        "",
    ]
)
SIGHT = Block([MARGIN + "   " + common.SIGHT_ROW], "sight_distances", common.SIGHT_KEY)

PATH = Block(
    [
        MARGIN + "PATH{path:I4} GOES FROM APPROACH{from_approach:I3} LANE{from_lane:I2}"
        " TO APPROACH{to_approach:I3} LANE{to_lane:I2}",
        common.PATH_LENGTH,
        MARGIN + "   VEHICLE TYPES ALLOWED TO USE THIS PATH = ({users:A4})",
        common.PATH_TURN,
    ],
    "paths",
)

SECTIONS = {
    **common.LISTS,
    common.APPROACH_TABLE: (common.APPROACH, PERIODS, LANE_COLUMNS, LANE, common.APPROACH_TOTAL),
    **{heading: blocks for heading, *blocks in common.DRAWN.values()},
    common.OPTIONS_TABLE: (
        *(common.PATH_OPTION, common.NO_PLOT, PLOT, common.FRAMES, common.SCALES_GIVEN),
        *(common.LARGEST_RADIUS, common.CONFLICT_DISTANCE, PLOT_SIZE, NO_IMAGE, IMAGE),
        *(common.SCALES_USED, PLOT_FILE),
    ),
    common.SIGHT_TABLE: (SIGHT_ENTRY, SIGHT, PLOT_FILE),
    common.PATH_TABLE: (PATH, common.CONFLICTS_MET, common.CONFLICT_NUMBERS, common.PATH_TOTAL),
    common.CONFLICT_TABLE: common.CONFLICTS,
}
