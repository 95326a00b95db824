"""The keys of a run's ``road`` table."""

from dataclasses import replace
from typing import Any

from cardsim._core.study.schema import Items, Key, Spec, Table
from cardsim.twopas._road import speeds
from cardsim.twopas._road.sight import View
from cardsim.twopas._study import MOST_INTERVALS, Favoured, Marking

LONGEST_ROAD_FT = 528_000
BOTH = 0

_MOST_STRETCHES = 1000


def _feet(meaning: str, least: float, most: float, default: Any = None, **more: Any) -> Key:
    meaning += "" if default is None else f"; by default {default:g} ft"
    return Key(float, meaning, default=default, at_least=least, at_most=most, **more)


def _stretches(meaning: str, most: int = _MOST_STRETCHES, **keys: Spec) -> Items:
    ends = {
        f"{end}_ft": _feet(f"{end}, in direction 1's coordinates", 0, 10**7, required=True)
        for end in ("start", "end")
    }
    return Items(Table({**ends, **keys}), meaning, most=most)


_VIEW = View()
_EITHER = Key(
    int, "direction, 1 or 2; by default both",
    default=BOTH, words={"both": BOTH}, at_least=1, at_most=2,
)  # fmt: skip
_GRADE = {
    "start_ft": _feet("place where the grade changes", 0, 10**7, required=True),
    "percent": Key(
        float,
        "grade, rising in direction 1",
        required=True,
        at_least=-30,
        at_most=30,
        least_percent=0.15,
    ),
    "vertical_curve_ft": _feet("length of the curve centred there; by default K A", 0, 10**5),
}
_DROPS = Key(
    str,
    "lane that ends where an added lane does; by default the right",
    words={"right": Marking.RIGHT_LANE_DROPS, "left": Marking.LEFT_LANE_DROPS},
)
_FAVOURED = Key(
    str,
    "lane that is favoured where one is added; by default neither",
    words={lane.name.lower(): lane for lane in Favoured},
)
_REDUCTION = Key(float, "fall in the mean speed", at_least=0, at_most=40)

SETTINGS: dict[str, Spec] = {
    "curve_per_percent_ft": _feet("K: vertical curve for each 1% change of grade", 0, 5000, 50),
    "clearance_left_ft": _feet(
        "distance from the centre line to what blocks the view, left of direction 1",
        1, 5000, _VIEW.clearance_left_ft,
    ),
    "clearance_right_ft": _feet(
        "same distance, right of direction 1", 1, 5000, _VIEW.clearance_right_ft
    ),
    "eye_height_ft": _feet("height of the driver's eye", 0.5, 20, _VIEW.eye_height_ft),
    "object_height_ft": _feet("height of the oncoming vehicle", 0.1, 20, _VIEW.object_height_ft),
    "passing_sight_ft": _feet("sight distance that a passing zone needs", 0, 10_000, 1000),
    "shortest_passing_zone_ft": _feet("length of the shortest passing zone", 0, 10_000, 400),
    "opening_taper_ft": _feet("length of no passing before an added lane", 0, 5000, 300),
    "closing_taper_ft": _feet("length of no passing after an added lane", 0, 5000, 600),
    "passing_opposite_added_lane": Key(
        bool, "choice: true if sight alone decides opposite an added lane", default=False
    ),
    "drops": replace(_DROPS, default=Marking.RIGHT_LANE_DROPS),
    "favoured_lane": replace(_FAVOURED, default=Favoured.NEITHER),
    "width_reductions_mph": Items(
        Items(_REDUCTION, "those for shoulders of 0.5, 2, 4 and 6 ft", 4, len(speeds.SHOULDERS_FT)),
        "a row of speed reductions for each of 9, 10, 11 and 12 ft lanes",
        most=len(speeds.LANES_FT),
    ),
    "station_spacing_ft": _feet("distance between stations; by default tenths of a mile", 10, 1e7),
    "lead_in_ft": _feet("length at each end that is not measured; by default 200 ft", 0, 10**7),
}  # fmt: skip

STRETCHES: dict[str, Spec] = {
    "grades": Items(Table(_GRADE), "each lasts until the next; the first starts at 0", most=500),
    "curves": _stretches(
        "circular curves",
        radius_ft=_feet("radius", 10, 10**6, required=True),
        turns=Key(str, "hand in direction 1", True, words={"left": "left", "right": "right"}),
        superelevation=Key(float, "superelevation, a fraction; by default 0.04", default=0.04),
    ),
    "widths": _stretches(
        "narrow lanes and shoulders",
        lane_ft=_feet("width of a lane", 6, 30, 12),
        shoulder_ft=_feet("width of a shoulder", 0, 30, 6),
    ),
    "speed_zones": _stretches(
        "villages and other zones in which all slow",
        direction=_EITHER,
        mean_fps=Key(float, "mean speed", required=True, at_least=5, at_most=200),
    ),
    "added_lanes": _stretches(
        "passing and climbing lanes, without their tapers",
        direction=Key(int, "direction, 1 or 2", required=True, at_least=1, at_most=2),
        drops=_DROPS,
        favoured_lane=_FAVOURED,
    ),
    "measured_sight": _stretches(
        "sight distances that replace the computed ones",
        direction=_EITHER,
        sight_ft=_feet("sight distance", 3, 10_000, required=True),
    ),
    "no_passing": _stretches("barrier lines, whatever the sight distance", direction=_EITHER),
    "passing": _stretches("passing zones, whatever the sight distance", direction=_EITHER),
    "intervals": _stretches(
        "stretches with results of their own", 2 * (MOST_INTERVALS - 1), direction=_EITHER
    ),
}

ROAD = Table(SETTINGS | STRETCHES, "the road, from which sight distances and zones are computed")
