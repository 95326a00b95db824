"""GEOPRO's figures as tables."""

from collections.abc import Iterator

from cardsim._core.result import Row
from cardsim.texas._geometry.conflicts import conflicts_along
from cardsim.texas._geometry.plan import Plan
from cardsim.texas._report.edition import Tables
from cardsim.texas._study import SIGHT_SECTION_FT, Layout, Study, User

_ECHOED = ("layout", "lanes", "arcs", "lines", "sight_points", "images")


def echoed(study: Study, *names: str) -> Tables:
    return {name: [dict(row) for row in study.echo[name]] for name in names}


def geometry_tables(study: Study, plan: Plan) -> Tables:
    layout, along = study.layout, conflicts_along(plan.paths, plan.conflicts)
    scales = {
        "approach_scale_ft_per_in": plan.approach_scale_ft_per_in,
        "intersection_scale_ft_per_in": plan.intersection_scale_ft_per_in,
    }
    return {
        **echoed(study, *_ECHOED),
        "geometry_options": [{**study.echo["geometry_options"][0], **scales}],
        "sight_distances": list(_sight_distances(layout, plan)),
        "paths": list(_paths(plan, along)),
        "conflicts": list(_conflicts(plan, along)),
        "totals": [
            {
                "inbound_approaches": len(layout.inbound),
                "outbound_approaches": len(layout.outbound),
                "approaches": len(layout.approaches),
                "arcs": len(layout.arcs),
                "lines": len(layout.lines),
                "sight_points": len(layout.sight_points),
                "paths": len(plan.paths),
                "conflicts": len(plan.conflicts),
            }
        ],
    }


def _sight_distances(layout: Layout, plan: Plan) -> Iterator[Row]:
    for limit in plan.sight_limits:
        length = layout.approaches[limit.approach].length_ft
        for section, hidden in enumerate(limit.hidden_ft):
            yield {
                "approach": limit.approach,
                "begin_ft": section * SIGHT_SECTION_FT,
                "end_ft": min((section + 1) * SIGHT_SECTION_FT, length),
                "other_approach": limit.other_approach,
                "seen_from_ft": hidden,
                "seen_to_ft": layout.approaches[limit.other_approach].length_ft,
            }


def _paths(plan: Plan, along: dict[int, list[int]]) -> Iterator[Row]:
    for path in plan.paths:
        yield {
            "path": path.number,
            "from_approach": path.from_approach,
            "from_lane": path.from_lane,
            "to_approach": path.to_approach,
            "to_lane": path.to_lane,
            "turn": path.turn.label,
            "length_ft": path.length_ft,
            "speed_fps": path.speed_fps,
            "conflicts": len(along[path.number]),
            "conflict_numbers": along[path.number],
            "is_primary": path.is_primary,
            "changes_lanes": path.changes_lanes,
            "users": "".join(user if user in path.users else " " for user in User),
        }


def _conflicts(plan: Plan, along: dict[int, list[int]]) -> Iterator[Row]:
    for conflict in plan.conflicts:
        row = {"conflict": conflict.number, "angle_deg": conflict.angle_deg}
        for side, path, distance in zip("12", conflict.paths, conflict.distances_ft, strict=True):
            row[f"path_{side}"], row[f"approach_{side}"] = path.number, path.from_approach
            row[f"distance_{side}_ft"] = distance
            row[f"index_{side}"] = along[path.number].index(conflict.number) + 1
        yield row
