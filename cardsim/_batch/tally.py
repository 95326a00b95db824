"""Adds up a batch's stored runs, always in the same order, whoever made them and when."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from cardsim import _programs
from cardsim._batch.measures import Measure, figures_of
from cardsim._batch.runs import Runs
from cardsim._core import service
from cardsim._core.result import Row
from cardsim._core.samples import Sample

Place = tuple[int, int]  # a case and a job of it, counted from 0
Keys = tuple[tuple[str, Any], ...]
Figures = dict[Measure, float]


@dataclass
class Alternative:
    title: str
    values: dict[Measure, Sample] = field(default_factory=lambda: defaultdict(Sample))
    differences: dict[Measure, Sample] = field(default_factory=lambda: defaultdict(Sample))
    warnings: dict[str, tuple[str, int]] = field(default_factory=dict)  # first message, and runs
    levels: service.MeanLevels = field(default_factory=service.MeanLevels)
    # The values of the measure that ranks, by replication.
    ranked: dict[Keys, dict[int, float]] = field(default_factory=lambda: defaultdict(dict))

    @cached_property
    def graded(self) -> list[Row]:
        """The levels of service of its means. Ask only when every run is in."""
        return self.levels.rows()

    def level_at(self, keys: Row) -> str | None:
        """On the first scale that the place has; the worst, if the keys cover several places."""
        rows = [row for row in self.graded if keys and keys.items() <= row.items()]
        own = [row["los"] for row in rows if row["los"] and row["scale"] == rows[0]["scale"]]
        return max(own, default=None)

    def add(self, job: dict[str, Any], figures: Figures, baseline: Figures) -> None:
        self.levels.add(job[service.TABLE])
        for measure, value in figures.items():
            self.values[measure].add(value)
            if measure in baseline:
                self.differences[measure].add(value - baseline[measure])
        for code, message in dict(job["warnings"][::-1]).items():
            first, runs = self.warnings.get(code, (message, 0))
            self.warnings[code] = first, runs + 1


def names_that_vary(rows: Iterable[Keys]) -> set[str]:
    counts = Counter(name for name, _ in {pair for keys in rows for pair in keys})
    return {name for name, count in counts.items() if count > 1}


class Tally:
    """Each alternative's samples, and its differences from the baseline where both have a run."""

    def __init__(self, runs: Runs, baseline: Place, ranked_by: str | None = None) -> None:
        self.baseline, self._runs, self._count = baseline, runs, 0
        programs = [_programs.program(c.parcel.program) for c in runs.cases if c.parcel]
        self.ranked_by = ranked_by or programs[0].ranked_by
        self.design_keys = {key for each in programs for key in each.design_keys}
        self.alternatives: dict[Place, Alternative] = {}
        self.failures: dict[tuple[int, str], list[int | None]] = defaultdict(list)
        # Why each run that is left out of the means is unsound, by its seed.
        self.unsound: dict[Place, dict[int | None, str]] = defaultdict(dict)
        self.relies_on: dict[str, None] = {}

    @cached_property
    def varied_keys(self) -> set[str]:
        """The keys of the ranked rows that differ. Ask only when every run is in."""
        return names_that_vary(keys for own in self.alternatives.values() for keys in own.ranked)

    def is_random(self, place: Place) -> bool:
        return self._runs.is_random(place[0])

    def update(self) -> None:
        for replication in range(self._count + 1, self._runs.count + 1):
            done = self._runs.get(self.baseline[0], replication)
            jobs = done.value["jobs"][self.baseline[1] :] if done and done.value else []
            baseline = figures_of(jobs[0]["tables"]) if jobs and not jobs[0]["unsound"] else {}
            for place, job in self._jobs(replication):
                if job["unsound"]:
                    self.unsound[place][self._runs.seed(place[0], replication)] = job["unsound"]
                    continue
                alternative = self.alternatives.setdefault(place, Alternative(job["title"]))
                compared = {} if place == self.baseline else baseline
                alternative.add(job, figures := figures_of(job["tables"]), compared)
                found = [measure for measure in figures if measure.name == self.ranked_by]
                for measure in (each for each in found if each.table == found[0].table):
                    alternative.ranked[measure.keys][replication] = figures[measure]
                self.relies_on |= dict.fromkeys(job["relies_on"])
        self._count = self._runs.count
        self.alternatives = dict(sorted(self.alternatives.items()))

    def _jobs(self, replication: int) -> Iterator[tuple[Place, dict[str, Any]]]:
        for case in range(len(self._runs.cases)):
            done = self._runs.get(case, replication)
            if done and done.failure is not None:
                self.failures[case, done.failure].append(self._runs.seed(case, replication))
            elif done:
                yield from (((case, n), job) for n, job in enumerate(done.value["jobs"]))
