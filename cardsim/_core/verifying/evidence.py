"""What a program says about its printout: which figures count, and how closely each must agree."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from cardsim._core.printout.figures import Figure, Labels, Printout, ReadLine
from cardsim._core.printout.naming import FigureKey
from cardsim._core.program import RunOptions
from cardsim._core.result import Result
from cardsim._core.verifying.looking_up import LookUp, as_labelled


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
