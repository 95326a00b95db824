"""Adds up a batch's stored runs, always in the same order, whoever made them and when."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from cardsim._batch.measures import Measure, figures_of
from cardsim._batch.runs import Runs
from cardsim._core.samples import Sample

Place = tuple[int, int]  # a case and a job of it, counted from 0
Figures = dict[Measure, float]


@dataclass
class Alternative:
    title: str
    values: dict[Measure, Sample] = field(default_factory=lambda: defaultdict(Sample))
    differences: dict[Measure, Sample] = field(default_factory=lambda: defaultdict(Sample))
    warnings: dict[str, tuple[str, int]] = field(default_factory=dict)  # first message, and runs

    def add(self, job: dict[str, Any], figures: Figures, baseline: Figures) -> None:
        for measure, value in figures.items():
            self.values[measure].add(value)
            if measure in baseline:
                self.differences[measure].add(value - baseline[measure])
        for code, message in dict(job["warnings"][::-1]).items():
            first, runs = self.warnings.get(code, (message, 0))
            self.warnings[code] = first, runs + 1


class Tally:
    """Each alternative's samples, and its differences from the baseline where both have a run."""

    def __init__(self, runs: Runs, baseline: Place) -> None:
        self.baseline, self._runs, self._count = baseline, runs, 0
        self.alternatives: dict[Place, Alternative] = {}
        self.failures: dict[tuple[int, str], list[int | None]] = defaultdict(list)
        # Why each run that is left out of the means is unsound, by its seed.
        self.unsound: dict[Place, dict[int | None, str]] = defaultdict(dict)
        self.relies_on: dict[str, None] = {}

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
                alternative.add(job, figures_of(job["tables"]), compared)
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
