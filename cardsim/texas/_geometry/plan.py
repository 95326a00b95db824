"""Everything that the geometry processor works out."""

from dataclasses import dataclass

from cardsim.texas._geometry.conflicts import Conflict, find_conflicts
from cardsim.texas._geometry.extents import plot_scales
from cardsim.texas._geometry.paths import Path, find_paths
from cardsim.texas._geometry.sight import SightLimit, find_sight_limits
from cardsim.texas._study import Layout


@dataclass(frozen=True)
class Plan:
    paths: list[Path]
    conflicts: list[Conflict]
    sight_limits: list[SightLimit]
    approach_scale_ft_per_in: float
    intersection_scale_ft_per_in: float


def draw_up(layout: Layout) -> Plan:
    paths = find_paths(layout)
    conflicts = find_conflicts(paths, layout)
    return Plan(paths, conflicts, find_sight_limits(layout), *plot_scales(layout))
