"""A capacity, with its confidence interval and the speed-flow curve that led to it."""

import json
import math
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, fields
from statistics import fmean, stdev
from typing import TYPE_CHECKING

from cardsim._capacity.search import Level, plateau
from cardsim._core import frames
from cardsim._core.findings import Finding
from cardsim._core.result import Reliance, Row
from cardsim._core.samples import student
from cardsim._version import __version__

if TYPE_CHECKING:
    from pandas import DataFrame

JSON_FORMAT = 1
CONFIDENCE = 0.95


@dataclass(frozen=True)
class Capacity:
    """What ``capacity`` gives: the most traffic that one direction of a two-lane road carries.

    Attributes
    ----------
    program, title : str
        Of the deck.
    direction : int
        1 or 2.
    capacity_vph : float
        The mean flow at the demands where the flow has stopped rising.
    confidence_interval_vph, confidence : (float, float), float
        Its interval, and that interval's confidence as a fraction.
    reached : bool
        If false, the flow was still rising, and the capacity is only a lower bound.
    replications, first_replication : int
        How many runs were made at each demand, and the seed of the first.
    position_ft, test_min, opposing_flow_vph : float
        Where and for how long the traffic was counted, and what came the other way.
    speed_flow, trials : list of dict
        A row for each demand, and a row for each run.
    relies_on : tuple
        The parts of the model that were used, and that are not the original's.
    findings : tuple of Finding
        Warnings and notes.
    """

    program: str
    title: str
    direction: int
    capacity_vph: float
    confidence_interval_vph: tuple[float, float]
    confidence: float
    reached: bool
    replications: int
    first_replication: int
    position_ft: float
    test_min: float
    opposing_flow_vph: float
    speed_flow: list[Row]
    trials: list[Row]
    relies_on: tuple[Reliance, ...]
    findings: tuple[Finding, ...]

    def to_json(self) -> str:
        """The text that ``cardsim capacity --json`` writes."""
        document = {item.name: getattr(self, item.name) for item in fields(self)}
        document["relies_on"] = [asdict(reliance) for reliance in self.relies_on]
        document["findings"] = [
            {name: getattr(finding, name) for name in ("severity", "code", "message", "cure")}
            for finding in self.findings
        ]
        heading = {"format": JSON_FORMAT, "version": __version__}
        return json.dumps(heading | document, allow_nan=False) + "\n"

    def to_dataframe(self, table: str = "speed_flow") -> "DataFrame":
        """The "speed_flow" or the "trials", for pandas."""
        tables = {"speed_flow": self.speed_flow, "trials": self.trials}
        return frames.dataframe(frames.chosen(tables, table))

    def __repr__(self) -> str:
        figure = f"{'' if self.reached else 'at least '}{self.capacity_vph:,.0f} veh/h"
        return f"<Capacity of direction {self.direction}: {figure}>"

    def _repr_html_(self) -> str:
        return frames.html_table(repr(self), self.speed_flow)

    def summary(self) -> str:
        """The curve and the capacity, for a person to read."""
        low, high = self.confidence_interval_vph
        lines = [
            self.title or f"{self.program.upper()} road",
            f"{self.program.upper()}, direction {self.direction}, against "
            f"{self.opposing_flow_vph:,.0f} veh/h: means of {self.replications} counts of "
            f"{self.test_min:g} min at {self.position_ft:,.0f} ft",
            "",
            "demand    flow  lowest  highest   speed  following",
            " veh/h   veh/h   veh/h    veh/h     mph          %",
            *map(_line, self.speed_flow),
            "",
            f"capacity: {'' if self.reached else 'not reached; at least '}"
            f"{self.capacity_vph:,.0f} veh/h "
            f"({self.confidence:.0%} confidence interval {low:,.0f} to {high:,.0f})",
        ]
        return "\n".join(lines)


def _line(row: Row) -> str:
    speed, following = (
        "-" if row[name] is None else f"{row[name]:.1f}"
        for name in ("speed_mph", "percent_time_following")
    )
    return (
        f"{row['demand_vph']:6,}{row['flow_vph']:8,.0f}{row['lowest_flow_vph']:8,.0f}"
        f"{row['highest_flow_vph']:9,.0f}{speed:>8}{following:>11}"
        f"{'  averaged' if row['averaged'] else ''}"
    )


def averaged_levels(levels: Sequence[Level]) -> list[Level]:
    return plateau(levels) or [levels[-1]]


def mean_and_interval(levels: Sequence[Level]) -> tuple[float, tuple[float, float]]:
    """A replication has the same drivers at every demand, so its mean is one observation."""
    by_replication = zip(*(level.counts for level in averaged_levels(levels)), strict=True)
    flows = [fmean(count.flow_vph for count in counts) for counts in by_replication]
    factor = student(len(flows) - 1, 1 - CONFIDENCE)
    mean, half = fmean(flows), factor * stdev(flows) / math.sqrt(len(flows))
    return mean, (mean - half, mean + half)


def _mean(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None


def speed_flow(levels: Sequence[Level]) -> list[Row]:
    first_averaged = averaged_levels(levels)[0].demand_vph
    return [
        {
            "demand_vph": level.demand_vph,
            "flow_vph": level.flow_vph,
            "lowest_flow_vph": min(count.flow_vph for count in level.counts),
            "highest_flow_vph": max(count.flow_vph for count in level.counts),
            "speed_mph": _mean(count.speed_mph for count in level.counts),
            "percent_time_following": _mean(count.percent_time_following for count in level.counts),
            "saturated": level.is_saturated,
            "averaged": level.demand_vph >= first_averaged,
        }
        for level in levels
    ]


def trial_rows(levels: Sequence[Level], replications: range) -> list[Row]:
    return [
        {"demand_vph": level.demand_vph, "replication": number, **count._asdict()}
        for level in levels
        for number, count in zip(replications, level.counts, strict=True)
    ]
