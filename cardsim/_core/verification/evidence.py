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
    """How closely one printed figure must agree with the deck's.

    Attributes
    ----------
    is_simulated
        Whether chance touches the figure. If so, the spread of replications is allowed as well.
    amount, percent
        It may be off by this amount or by this percent of itself, whichever is more. For a
        simulated figure, that is the model's validated error.
    optional
        Whether it is passed over when only one of the two printouts has it.
    is_telling
        Whether it is the only sign of an input that the printout does not echo, as a volume
        served is of a demand. Such a figure gets a sharper test: most of the permitted chance of
        a false alarm, with its allowance and its spread added in quadrature. So it must have no
        known bias.
    doubt
        If it fails by no more than this, the verdict is "cannot tell" and not "differs".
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
    """What ``verify`` needs to know of a program. Most members are given the archived printout,
    because the version that printed it may decide what can be asked.

    Attributes
    ----------
    rules
        Gives the rule for each figure.
    replications
        How many are usually run. It is 0 for a program that is not random.
    options
        How to run a deck so that it may give the archived printout.
    printouts
        Each kind of printout that a result has.
    reread
        Reads cardsim's own printout in the way that suits the archived one.
    part
        The part of a printout that a place is in. An archive may lack whole parts.
    look_up
        Finds the simulated figures in a replication. It is sent to other processes.
    caveat
        What an agreement leaves open, from the deck's result and the reach of the telling figures.
    unsound
        What shows that the model broke down in the archived run, if anything does. Its simulated
        figures then cannot fault a deck.
    """

    rules: Callable[[Printout], Rules]
    replications: int = 0
    options: Callable[[Printout], RunOptions] = lambda _archived: RunOptions()
    printouts: Callable[[Any], Sequence[str]] = lambda result: [result.printout()]
    reread: Callable[[Printout, Printout], list[ReadLine]] = lambda _archived, own: own.lines
    part: Callable[[Labels], object] = lambda _place: None
    look_up: Callable[[Printout], LookUp] = lambda _archived: as_labelled
    caveat: Callable[[Printout, Result, Reach], str] = lambda _archived, _result, _reach: ""
    unsound: Callable[[Printout], str] = lambda _archived: ""


class Claim(NamedTuple):
    figure: Figure
    rule: Rule


Claims = dict[FigureKey, Claim]


def claims_of(printout: Printout, archived: Printout, evidence: Evidence) -> Claims:
    """A printout is read, and its rules are chosen, to suit the archived one."""
    rules, figures = evidence.rules(archived), by_key(evidence.reread(archived, printout))
    ruled = ((key, figure, rules(key[0], figure)) for key, figure in figures.items())
    return {key: Claim(figure, rule) for key, figure, rule in ruled if rule is not None}
