"""What a program says about its printout: which figures count, and how closely each must agree."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

from cardsim._core.printout.figures import Figure, FigureKey, Labels, Printout, ReadLine, by_key
from cardsim._core.result import Result, Row
from cardsim._core.run_options import RunOptions

# None stands for a figure that the result lacks.
LookUp = Callable[[Result, Sequence[FigureKey]], list[float | None]]


def row_finder(result: Result) -> Callable[[str, Labels, int], Row]:
    """From a table, a row's labels and the number of a run. A row that is not there is empty."""

    @cache
    def rows(run: int, table: str, names: tuple[str, ...]) -> dict[tuple[str, ...], Row]:
        listed = result.runs[run - 1].tables.get(table, []) if run <= len(result.runs) else []
        return {tuple(str(row.get(name)) for name in names): row for row in listed}

    def find(table: str, labels: Labels, run: int) -> Row:
        own = dict(labels)
        return rows(run, table, tuple(own)).get(tuple(own.values()), {})

    return find


def as_labelled(result: Result, keys: Sequence[FigureKey]) -> list[float | None]:
    """For a result of one run, whose printout labels each row as its table does."""
    find = row_finder(result)
    return [find(table, labels, 1).get(column) for _, table, labels, column, _ in keys]


class Doubt(NamedTuple):
    """How much further a figure may be off for a ``reason`` that is not the deck's fault."""

    reason: str
    amount: float = 0.0
    percent: float = 0.0


class Rule(NamedTuple):
    """A figure may be off by ``amount`` or by ``percent`` of itself, whichever is more.

    For a simulated figure that is the model's validated error, and chance is allowed for on top.
    One that is ``optional`` is passed over if only one of the two printouts has it.

    One that ``is_telling`` is the only sign of an input that the printout does not echo, so most
    of the chance of a false alarm is spent on it. It must be a figure with no known bias, for its
    allowance is added to chance as one deviation is to another.

    One that fails, but not beyond its ``doubt``, leaves the verdict open.
    """

    is_simulated: bool = False
    amount: float = 0.0
    percent: float = 0.0
    optional: bool = False
    is_telling: bool = False
    doubt: Doubt | None = None

    def allowance(self, value: float) -> float:
        return max(self.amount, abs(value) * self.percent / 100)


EXACT = Rule()

# From a figure and its line's place. None: the figure is not judged.
Rules = Callable[[Labels, Figure], Rule | None]
# Each telling figure's mean, and the shift of it that would be caught nine times in ten.
Reach = Mapping[FigureKey, tuple[float, float]]


@dataclass(frozen=True)
class Evidence:
    """``rules`` is given the archived printout, for its version may decide what can be asked.

    ``options`` says how to run a deck so that it may give the archived printout.
    ``printouts`` gives each kind of printout of a result. ``reread`` may read a printout's lines
    in another way, to suit the archived one. ``part`` says which part of a printout a place is in:
    an archive may hold only some parts, but a part that it has must be whole. ``replications``
    of 0 means that the program is not random. ``look_up`` gives the way to find an archived
    printout's simulated figures in a replication; it is sent to other processes. ``caveat`` says
    what an agreement leaves open, from the deck's result and the reach of the telling figures.
    """

    rules: Callable[[Printout], Rules]
    replications: int = 0
    options: Callable[[Printout], RunOptions] = lambda _archived: RunOptions()
    printouts: Callable[[Any], Sequence[str]] = lambda result: [result.printout()]
    reread: Callable[[Printout, Printout], list[ReadLine]] = lambda _archived, own: own.lines
    part: Callable[[Labels], object] = lambda _place: None
    look_up: Callable[[Printout], LookUp] = lambda _archived: as_labelled
    caveat: Callable[[Result, Reach], str] = lambda _result, _reach: ""


class Claim(NamedTuple):
    figure: Figure
    rule: Rule


Claims = dict[FigureKey, Claim]


def claims_of(printout: Printout, archived: Printout, evidence: Evidence) -> Claims:
    """A printout is read, and its rules are chosen, to suit the archived one."""
    rules, figures = evidence.rules(archived), by_key(evidence.reread(archived, printout))
    ruled = ((key, figure, rules(key[0], figure)) for key, figure in figures.items())
    return {key: Claim(figure, rule) for key, figure, rule in ruled if rule is not None}
