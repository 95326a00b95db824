"""GEOPRO's printout of 1977, where it is not version 6's."""

from cardsim._core.printout.layout import Block
from cardsim.texas._report import common_layouts as common
from cardsim.texas._report.common_layouts import MARGIN, option

PAGE = Block(
    [
        "1GEOMETRY PROCESSOR FOR THE TEXAS TRAFFIC SIMULATION PACKAGE              PAGE{page:I3?}",
        "",
        " {title:A80}",
        "",
    ]
)

LANE_COLUMNS = Block(["", MARGIN + "LANE IL IBLN WIDTH ---LANE GEOMETRY--- LEGAL TURNS"])
LANE = Block([common.LANE_START + "    {side:A13}"], "lanes", ("serial",))
PEN = option("PLOT SELECTED USING {pen:A14}")
PAPER = option("PLOT PAPER WIDTH ={paper_width_in:I3} INCHES")
PLOTTED = (
    *(PEN, common.FRAMES, common.SCALES_GIVEN, common.LARGEST_RADIUS, common.CONFLICT_DISTANCE),
    *(PAPER, common.SCALES_USED),
)
SIGHT = Block([MARGIN + common.SIGHT_ROW], "sight_distances", common.SIGHT_KEY)
PATH = Block(
    [
        MARGIN + "PATH{path:I4} GOES FROM LANE{from_lane:I2} OF APPROACH{from_approach:I3}"
        " TO LANE{to_lane:I2} OF APPROACH{to_approach:I3}",
        common.PATH_LENGTH,
        common.PATH_TURN,
    ],
    "paths",
)

SECTIONS = {
    **common.LISTS,
    common.APPROACH_TABLE: (common.APPROACH, LANE_COLUMNS, LANE, common.APPROACH_TOTAL),
    **{heading: blocks for heading, *blocks in common.DRAWN.values()},
    common.OPTIONS_TABLE: (common.PATH_OPTION, common.NO_PLOT, *PLOTTED),
    common.SIGHT_TABLE: (SIGHT,),
    common.PATH_TABLE: (PATH, common.CONFLICTS_MET, common.CONFLICT_NUMBERS, common.PATH_TOTAL),
    common.CONFLICT_TABLE: common.CONFLICTS,
}
