"""The outcome of running a deck, in the same form for every program."""

import json
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

from cardsim._core import frames
from cardsim._core.findings import Finding, Severity, counted
from cardsim._core.own_program import own_program
from cardsim._core.printout.pages import render_paged
from cardsim._version import __version__

if TYPE_CHECKING:
    from pandas import DataFrame

JSON_FORMAT = 1

Row = dict[str, Any]


@dataclass(frozen=True)
class Reliance:
    """A part of the model that a run used, and that does not come from the original program."""

    part: str
    status: str
    basis: str


@dataclass(frozen=True)
class Run:
    """One job of a deck. Its tables hold every printed figure, unrounded.

    If the model broke down in it, ``unsound`` says how, and its figures must not be averaged.
    """

    title: str
    tables: dict[str, list[Row]]
    relies_on: tuple[Reliance, ...]
    warnings: tuple[Finding, ...]
    unsound: str | None = None

    def __repr__(self) -> str:
        return f"<Run {self.title.strip()!r}: {counted(len(self.tables), 'table')}>"


class Result(ABC):
    """What ``run`` gives: the printout, the tables and the warnings.

    Attributes
    ----------
    program : str
        The name of the program that ran, in lower case.
    version : str
        The version of cardsim.
    findings : tuple of Finding
        The warnings and notes on the deck and on the run.
    runs : list
        One for each job of the deck. Each has a ``title``; its ``tables`` of unrounded figures,
        as lists of dicts; its ``warnings``; the parts that it ``relies_on`` and that are not the
        original's; and, if the model broke down in it, the reason why it is ``unsound``.

    Examples
    --------
    >>> result = cardsim.run("decks/prifre/invented-2.dat")
    >>> result.runs[0].tables["subsections"][0]["subsection"]
    1
    >>> "TOTAL TRAVEL TIME" in result.printout()
    True
    """

    program: ClassVar[str]
    # Of cardsim, which made it.
    version: ClassVar[str] = __version__
    findings: tuple[Finding, ...]

    def __init__(self, findings: Sequence[Finding]) -> None:
        self.findings = tuple(findings)
        self._relocate: Callable[[Iterable[Finding]], list[Finding]] = list
        self._deck: Any = None

    def printout(self, *, paged: bool = False) -> str:
        """The printout, as the original program wrote it.

        Parameters
        ----------
        paged
            Column 1 of each line tells the printer to skip a line or start a page. By default it
            is left there. With ``paged``, it is obeyed.
        """
        lines = self._printout_lines()
        return render_paged(lines) if paged else "".join(f"{line}\n" for line in lines)

    @cached_property
    def runs(self) -> list[Run]:
        """One entry for each job in the deck."""
        return [replace(run, warnings=tuple(self._relocate(run.warnings))) for run in self._runs()]

    def to_json(self) -> str:
        """The text that ``cardsim run --json`` writes."""
        runs = [
            {
                "title": run.title,
                "relies_on": [asdict(reliance) for reliance in run.relies_on],
                "warnings": [_warning(finding) for finding in run.warnings],
                "unsound": run.unsound,
                "tables": run.tables,
            }
            for run in self.runs
        ]
        document = {
            "format": JSON_FORMAT,
            "version": self.version,
            "program": self.program,
            "runs": runs,
        }
        return json.dumps(document, allow_nan=False) + "\n"

    def to_dataframe(self, table: str | None = None) -> "DataFrame":
        """One table of every job, for pandas.

        Parameters
        ----------
        table
            A table of the JSON results. By default, the program's main one.

        Returns
        -------
        pandas.DataFrame
            Its first column, ``job``, counts the deck's jobs from 1.
        """
        tables = joined_tables([run.tables for run in self.runs])
        name = main_table(own_program(self.program).main_tables, tables)
        return frames.dataframe(frames.chosen(tables, name if table is None else table))

    def __repr__(self) -> str:
        titles = [run.title.strip() for run in self.runs]
        about = repr(titles[0]) if len(titles) == 1 else counted(len(titles), "job")
        return f"<{self.program.upper()} result: {about}>"

    def _repr_html_(self) -> str:
        program, tables = own_program(self.program), joined_tables([x.tables for x in self.runs])
        name = main_table([*program.batch_tables, *program.main_tables], tables)
        return frames.html_table(f"{repr(self).strip('<>')}, table {name}", tables.get(name, []))

    @abstractmethod
    def summary(self) -> str:
        """The headline figures, in a few lines for a person to read."""

    @abstractmethod
    def _printout_lines(self) -> list[str]: ...

    @abstractmethod
    def _runs(self) -> list[Run]: ...


class OneRun(Result):
    """The result of a program whose input holds a single job."""

    def __init__(self, run: Run, findings: Sequence[Finding]) -> None:
        super().__init__(findings)
        self._run, self._tables = run, run.tables

    def _runs(self) -> list[Run]:
        return [self._run]


def joined_tables(jobs: Iterable[Mapping[str, Iterable[Row]]]) -> dict[str, list[Row]]:
    """The rows of every job together, each with its job's place in the deck."""
    tables: dict[str, list[Row]] = {}
    for number, own in enumerate(jobs, 1):
        for name, rows in own.items():
            tables.setdefault(name, []).extend({"job": number, **row} for row in rows)
    return tables


def main_table(preferred: Iterable[str], tables: Mapping[str, Any]) -> str:
    return next((name for name in preferred if name in tables), next(iter(tables), ""))


def deck_behind(result: Result) -> Any:
    """The deck that was run, as it now stands."""
    return result._deck


def set_deck(result: Result, deck: object) -> None:
    result._deck = deck


def relocate_warnings(result: Result, move: Callable[[Iterable[Finding]], list[Finding]]) -> None:
    """Have the warnings of its runs point elsewhere, such as into a study file."""
    result._relocate = move


def left_out(reasons: Mapping[int | None, str], runs: int, file: str = "") -> Finding:
    """The warning that unsound runs were not averaged. ``reasons`` has each one's, by its seed."""
    seed, reason = next(iter(reasons.items()))
    first = "" if seed is None else f"with --seed {seed}, "
    message = (
        f"{len(reasons):,} of {counted(runs, 'run')} {'is' if len(reasons) == 1 else 'are'} "
        f"unsound, and left out of the means: {first}{reason}"
    )
    cure = "look at that run by itself; the rest may be the luckier ones"
    return Finding(Severity.WARNING, "unsound-runs", message, cure, file)


def _warning(finding: Finding) -> Row:
    """Without the file's name, so that a deck gives the same JSON wherever it is kept."""
    names = ("code", "message", "cure", "line", "columns", "field")
    return {name: getattr(finding, name) for name in names}
