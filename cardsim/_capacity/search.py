"""The thesis's method: raise the demand until no run carries it, and average those runs."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

from cardsim._core.capacity import Count, Road
from cardsim._core.findings import Finding, Severity, SimulationError
from cardsim._core.run_options import Progress
from cardsim._core.tasks import on_cores

STEP_VPH = 100
FIRST_DEMAND_VPH = 200
LEVELS_AVERAGED = 3


class Level(NamedTuple):
    """The replications at one demand. It is saturated if every one fell short of the demand."""

    demand_vph: int
    counts: list[Count]
    is_saturated: bool

    @property
    def flow_vph(self) -> float:
        return fmean(count.flow_vph for count in self.counts)


def demands(road: Road) -> range:
    return range(FIRST_DEMAND_VPH, road.most_demand_vph + 1, STEP_VPH)


def raise_demand(
    road: Road, ladder: range, replications: range, workers: int | None, progress: Progress
) -> list[Level]:
    levels: list[Level] = []
    for demand in ladder:
        counts = _counts(road, demand, replications, workers if levels else 1, progress)
        bound_for_count = demand * road.through_share
        levels.append(Level(demand, counts, all(c.flow_vph < bound_for_count for c in counts)))
        progress.stepped(len(levels), len(ladder))
        if len(plateau(levels)) == LEVELS_AVERAGED and is_reached(levels, road):
            break
    return levels


def settled_level(
    road: Road, demand: int, replications: range, workers: int | None, progress: Progress
) -> Level | None:
    """A few runs with a warm-up that is long enough for any queue. None if it already was."""
    if road.settled_study is None:
        return None
    settled = replace(road, study=road.settled_study)
    return Level(demand, _counts(settled, demand, replications[:3], workers, progress), True)


def plateau(levels: Sequence[Level]) -> list[Level]:
    """The saturated levels at the top, which the capacity is the mean of."""
    top: list[Level] = []
    for level in reversed(levels[-LEVELS_AVERAGED:]):
        if not level.is_saturated:
            break
        top.insert(0, level)
    return top


def is_reached(levels: Sequence[Level], road: Road) -> bool:
    """Runs may fall short of the demand by chance, but then the flow goes on rising with it."""
    top = plateau(levels)
    if len(top) < 2:
        return False
    offered = (top[-1].demand_vph - top[0].demand_vph) * road.through_share
    return top[-1].flow_vph - top[0].flow_vph < offered / 4


class _OnlyCompiling(Progress):
    def __init__(self, progress: Progress) -> None:
        self._progress = progress

    def compiling(self) -> None:
        self._progress.compiling()


def _counts(
    road: Road, demand: int, replications: range, workers: int | None, progress: Progress
) -> list[Count]:
    """The first level is run in this process, so that the engine is compiled only once."""
    quiet = _OnlyCompiling(progress) if workers == 1 else Progress()
    tasks = {str(number): (road.study, demand, number, quiet) for number in replications}
    finished = {done.key: done for done in on_cores(workers)(road.count, tasks)}
    for key in tasks:
        if failure := finished[key].failure:
            message = f"replication {key} at {demand:,} veh/h failed: {failure}"
            raise SimulationError([Finding(Severity.ERROR, "run-failed", message)])
    return [finished[key].value for key in tasks]
