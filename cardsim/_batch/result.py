"""The result of a batch."""

import itertools
import json
import math
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from cardsim import _programs
from cardsim._batch import measures, ranking
from cardsim._batch.runs import Runs
from cardsim._batch.tally import Keys, Place, Tally, names_that_vary
from cardsim._core import frames, service
from cardsim._core.findings import Finding, Severity, counted, errors, unusable
from cardsim._core.program import Program
from cardsim._core.result import Row, left_out
from cardsim._core.samples import Sample
from cardsim._core.study.plain import plain_value
from cardsim._version import __version__

if TYPE_CHECKING:
    from pandas import DataFrame

BATCH_FORMAT = 1

HEADLINE_MEASURES = (
    *("flow_vph", "speed_mph", "percent_time_following"),
    *("volume_vph", "total_delay_s", "stopped_delay_s", "total_time_veh_h", "total_time_pass_h"),
)
_MOST_SHOWN = 4


class BatchResult:
    """What ``batch`` gives: means, confidence intervals and differences. Each row is a dict.

    Attributes
    ----------
    table : list of dict
        A row for each figure of each alternative.
    ranking : list of dict
        The alternatives from best to worst, among those that meet the same traffic.
    levels_of_service : list of dict
        The levels of service of the means.
    failures : list of dict
        The decks that have errors, and the runs that failed or are unsound.
    findings : tuple of Finding
        Warnings and notes on the whole batch.
    seeds : int
        How many replications were run.
    precision_reached : bool
        False if a precision was asked for, and the limit on seeds came first.

    Examples
    --------
    >>> grid = {"capacity_vph": [5700, 6600]}
    >>> result = cardsim.batch("decks/prifre/bottleneck.toml", vary=grid, workers=1)
    >>> [row["verdict"] for row in result.ranking]
    ['better', 'baseline']
    """

    table: list[Row]
    ranking: list[Row]
    levels_of_service: list[Row]
    failures: list[Row]
    findings: tuple[Finding, ...]
    seeds: int
    precision_reached: bool

    def __init__(
        self, runs: Runs, tally: Tally, confidence: float, unmet: Finding | None = None
    ) -> None:
        self._runs, self._tally, self._confidence = runs, tally, confidence
        self.seeds = runs.count
        self.precision_reached = unmet is None
        self.table = list(self._table())
        self.ranking = list(ranking.ranking(tally, runs.cases, confidence))
        self.levels_of_service = [
            self._naming(place) | row
            for place, own in tally.alternatives.items()
            for row in own.graded
        ]
        self.failures = list(self._failures())
        self.findings = (*self._findings(), *([unmet] if unmet else []))

    def runs(self) -> Iterator[Row]:
        """Each sound run's rows of the chosen tables. They are read from the store, one by one."""
        for place, seed, job in self._jobs():
            for table, keys, figures in measures.items(job["tables"]):
                yield self._naming(place) | {"seed": seed, "table": table, **dict(keys), **figures}

    def multirun(self, units: str = "metric") -> Iterator[Row]:
        """TWOPAS's 88-column spreadsheet, in "metric" or "us" units: a row for each run."""
        if units not in ("metric", "us"):
            raise unusable("unknown-units", f"there are no units {units!r}", "name us or metric")
        numbers = itertools.count(1)
        for place, _, job in self._jobs():
            case = self._runs.cases[place[0]]
            assert case.parcel
            program = _programs.program(case.parcel.program)
            if program.offers(Program.spreadsheet_row):
                yield program.spreadsheet_row(job, units, next(numbers), case.label)

    def to_json(self) -> str:
        """The text that ``cardsim batch --json`` writes."""
        document = {
            "format": BATCH_FORMAT,
            "version": __version__,
            "confidence_percent": self._confidence,
            "seeds": self.seeds,
            "precision_reached": self.precision_reached,
            "relies_on": list(self._tally.relies_on),
            "table": self.table,
            "ranking": self.ranking,
            service.TABLE: self.levels_of_service,
            "failures": self.failures,
        }
        return json.dumps(document, allow_nan=False) + "\n"

    def summary(self) -> str:
        """The headline figures and the ranking, for a person to read."""
        return "\n".join([*self._means_in_words(), *ranking.in_words(self.ranking)])

    def to_dataframe(self, table: str = "table") -> "DataFrame":
        """The "table", "ranking", "levels_of_service", "failures" or "runs", for pandas."""
        tables: dict[str, Iterable[Row]] = {
            "table": self.table,
            "ranking": self.ranking,
            service.TABLE: self.levels_of_service,
            "failures": self.failures,
            "runs": self.runs(),
        }
        return frames.dataframe(list(frames.chosen(tables, table)))

    def __repr__(self) -> str:
        size = counted(len(self._tally.alternatives), "alternative")
        return f"<BatchResult: {size}, {counted(self.seeds, 'seed')}, {len(self.table):,} rows>"

    def _repr_html_(self) -> str:
        return frames.html_table(repr(self), self.ranking or self.table)

    def _means_in_words(self) -> Iterator[str]:
        alternatives = self._tally.alternatives.values()
        varied = names_that_vary(measure.keys for own in alternatives for measure in own.values)

        def about(keys: Keys) -> list[str]:
            return [f"{name} {value}" for name, value in keys if name in varied]

        for place, own in self._tally.alternatives.items():
            is_baseline = place == self._tally.baseline and len(self._tally.alternatives) > 1
            role = " (baseline)" if is_baseline else ""
            yield f"{place[0] + 1}. {self._label(place)}{role}"
            if unsound := self._tally.unsound.get(place):
                yield f"  {counted(len(unsound), 'unsound run')} left out"
            names = dict.fromkeys(measure.name for measure in own.values)
            shown = [name for name in names if name in HEADLINE_MEASURES] or list(names)
            for measure, sample in own.values.items():
                if measure.name in shown[:_MOST_SHOWN]:
                    figure = ", ".join([*about(measure.keys), measure.name])
                    line = f"  {figure:<36} {self._spread(sample, ''):>18}"
                    if measure in own.differences:
                        line += f"   difference {self._spread(own.differences[measure], '+')}"
                    yield line
            places = dict.fromkeys(measure.keys for measure in own.values)
            levels = ((keys, own.level_at(dict(keys))) for keys in places)
            if told := [f"{', '.join(about(k))}: {x}".lstrip(": ") for k, x in levels if x]:
                yield f"  level of service: {'; '.join(told)}"

    def _spread(self, sample: Sample, sign: str) -> str:
        half = sample.half_width(self._confidence)
        return f"{sample.mean:{sign},.2f}" + ("" if half is None else f" +- {half:,.2f}")

    def _label(self, place: Place) -> str:
        has_jobs = (place[0], 1) in self._tally.alternatives
        return self._runs.cases[place[0]].label + (f", job {place[1] + 1}" if has_jobs else "")

    def _changes(self, case: int) -> Row:
        """The varied fields as columns. ``set_`` tells a field from a measure of the same name."""
        return {
            f"set_{name}": value if _is_plain(value) else plain_value(value)
            for name, value in self._runs.cases[case].changes.items()
        }

    def _naming(self, place: Place) -> Row:
        case, title = self._runs.cases[place[0]], self._tally.alternatives[place].title
        naming = {"alternative": place[0] + 1, "deck": case.deck, "job": place[1] + 1}
        return naming | {"title": title, **self._changes(place[0])}

    def _has_same_seeds(self, place: Place) -> bool | None:
        """Whether a job's own seeds are the baseline's. None if either has none."""
        one, other = (
            self._runs.cases[case].seeds[job : job + 1]
            for case, job in (place, self._tally.baseline)
        )
        return one == other if one and other else None

    def _is_as_baseline(self, place: Place) -> bool:
        """Whether it is the baseline's deck with a change that made no difference."""
        case, baseline = (self._runs.cases[each[0]] for each in (place, self._tally.baseline))
        differences = self._tally.alternatives[place].differences.values()
        is_varied = case.deck == baseline.deck and case.changes != baseline.changes
        return (
            is_varied and bool(differences) and not any(x.mean or x.deviation for x in differences)
        )

    def _table(self) -> Iterator[Row]:
        alternatives = self._tally.alternatives
        failed: Counter[int] = Counter()
        for (case, _), seeds in self._tally.failures.items():
            failed[case] += len(seeds)
        keys = {n: None for own in alternatives.values() for m in own.values for n, _ in m.keys}
        for place, own in alternatives.items():
            naming, warnings = self._naming(place), " ".join(own.warnings)
            levels = {keys: own.level_at(dict(keys)) for keys in {m.keys for m in own.values}}
            for measure, sample in own.values.items():
                low, high = sample.interval(self._confidence)
                pairs = own.differences.get(measure)
                ends = pairs.interval(self._confidence) if pairs else (None, None)
                yield {
                    **naming,
                    "table": measure.table,
                    **keys | dict(measure.keys),
                    "measure": measure.name,
                    "runs": sample.count,
                    "failed": failed[place[0]] + len(self._tally.unsound.get(place, ())),
                    "mean": sample.mean,
                    "deviation": sample.deviation,
                    "low": low,
                    "high": high,
                    "baseline": self._tally.baseline[0] + 1 if pairs else None,
                    "pairs": pairs.count if pairs else None,
                    "difference": pairs.mean if pairs else None,
                    "difference_low": ends[0],
                    "difference_high": ends[1],
                    "same_seeds": self._has_same_seeds(place) if pairs else None,
                    "warnings": warnings,
                    "los": levels[measure.keys],
                }

    def _jobs(self) -> Iterator[tuple[Place, int | None, dict[str, Any]]]:
        for case, job in self._tally.alternatives:
            for replication in range(1, self._runs.count + 1):
                done = self._runs.get(case, replication)
                if done and done.failure is None and not done.value["jobs"][job]["unsound"]:
                    yield (case, job), self._runs.seed(case, replication), done.value["jobs"][job]

    def _failures(self) -> Iterator[Row]:
        for number, case in enumerate(self._runs.cases):
            naming = {"alternative": number + 1, "deck": case.deck, **self._changes(number)}
            if case.parcel is None:
                yield naming | {"seeds": [], "reason": "\n".join(map(str, errors(case.findings)))}
            for (own, reason), seeds in self._tally.failures.items():
                if own == number:
                    yield naming | {"seeds": seeds, "reason": reason}
            for place, reasons in self._tally.unsound.items():
                for seed, reason in reasons.items() if place[0] == number else ():
                    yield naming | {"seeds": [seed], "reason": reason}

    def _findings(self) -> Iterator[Finding]:
        cases = self._runs.cases
        for (case, reason), seeds in self._tally.failures.items():
            first = "" if seeds[0] is None else f", the first with --seed {seeds[0]}"
            message = f"{counted(len(seeds), 'run')} failed{first}: {reason}"
            cure = "failed runs are left out of the means, which may bias them"
            yield Finding(Severity.ERROR, "failed-runs", message, cure, cases[case].label)
        for place, reasons in self._tally.unsound.items():
            runs = self._runs.count if self._runs.is_random(place[0]) else 1
            yield left_out(reasons, runs, self._label(place))
        for place, own in self._tally.alternatives.items():
            told = {finding.code for finding in cases[place[0]].findings}
            for code, (message, runs) in own.warnings.items():
                if code not in told:
                    message = f"in {counted(runs, 'run')}; in the first, {message}"
                    yield Finding(Severity.WARNING, code, message, file=self._label(place))
            if self._is_as_baseline(place):
                message = "every figure is the same as the baseline's"
                cure = "check that what you varied plays a part in this study"
                yield Finding(Severity.WARNING, "no-effect", message, cure, self._label(place))
            if own.differences and self._has_same_seeds(place) is False:
                message = "its own seeds are not the baseline's, so it meets other traffic"
                cure = "the differences hold, but their intervals are wider than they need be"
                yield Finding(Severity.WARNING, "other-seeds", message, cure, self._label(place))
        if self._tally.alternatives and self._tally.baseline not in self._tally.alternatives:
            message = "the baseline has no results, so there are no differences"
            cure = "mend it, or name another with --baseline"
            yield Finding(Severity.WARNING, "no-baseline", message, cure)
        if len({case.parcel.program for case in cases if case.parcel}) > 1:
            message = "these are run by different models, so they are not ranked against each other"
            cure = "a difference between them shows the models as much as the designs"
            yield Finding(Severity.WARNING, "other-models", message, cure)
        if parts := "; ".join(self._tally.relies_on):
            message = f"these parts of the model are not the original's: {parts}"
            cure = "the intervals show chance alone, and not the model's error"
            yield Finding(Severity.NOTE, "not-original", message, cure)


def _is_plain(value: Any) -> bool:
    return isinstance(value, int | str) or (isinstance(value, float) and math.isfinite(value))


def runs_of(result: BatchResult) -> Runs:
    return result._runs


def means_in_words(result: BatchResult) -> list[str]:
    return list(result._means_in_words())
