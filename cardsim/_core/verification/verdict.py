"""Judges each archived figure against the deck's, and gives the verdict on the whole printout."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from cardsim._core.findings import Finding, counted
from cardsim._core.printout.figures import shown
from cardsim._core.verification.evidence import Claim

_SLACK = 1e-9


class JudgedFigure(NamedTuple):
    """An archived figure beside the deck's.

    ``distance`` is the difference as a share of what is ``allowed``: over 1, the figure fails.

    A figure that only one side has is None on the other.
    """

    name: str
    archived: str | None
    expected: str | None
    allowed: float
    distance: float
    is_simulated: bool

    @property
    def fails(self) -> bool:
        return self.distance > 1 + _SLACK

    def __str__(self) -> str:
        margin = f" ± {self.allowed:.3g}" if self.allowed else ""
        return (
            f"{self.name}: the printout has {self.archived or 'none'}; "
            f"the deck gives {self.expected or 'none'}{margin}"
        )


# Most exact figures agree, and naming each would be most of the work.
SAME = JudgedFigure("", None, None, 0.0, 0.0, False)


def exact(name: str, archived: Claim | None, own: Claim | None) -> JudgedFigure:
    old, new = (claim.figure if claim else None for claim in (archived, own))
    allowed, distance = 0.0, math.inf
    if archived and old and new:
        if old.text.split() == new.text.split():
            distance = 0.0
        elif old.value is not None and new.value is not None:
            allowed = archived.rule.allowance(old.value)
            distance = _share(old.value - new.value, allowed)
    return JudgedFigure(name, shown(old), shown(new), allowed, distance, False)


def excuse(figure: JudgedFigure, archived: Claim | None, own: Claim | None) -> str:
    """The reason why a figure that fails need not fault the deck, if there is one.

    It has one within its doubt, or if it is as near to the deck's own run as it had to be.
    """
    doubt, old = (archived.rule.doubt, archived.figure.value) if archived else (None, None)
    of_own_run = own.figure.value if own else None
    if doubt is None or old is None or figure.expected is None or "*" in figure.expected:
        return ""
    expected = float(figure.expected)
    further = max(doubt.amount, abs(expected) * doubt.percent / 100)
    is_near_own = of_own_run is not None and abs(old - of_own_run) <= figure.allowed
    return doubt.reason if is_near_own or abs(old - expected) <= figure.allowed + further else ""


def _share(difference: float, allowed: float) -> float:
    return abs(difference) / allowed if allowed else math.inf if difference else 0.0


_MOST_KEPT = 1000


class Outcome(StrEnum):
    """The last two are also the codes of the errors that ``verify`` raises for them."""

    AGREES = "agrees"
    DIFFERS = "differs"
    CANNOT_TELL = "cannot-tell"
    TOO_ILLEGIBLE = "too-illegible"


class Tally(NamedTuple):
    """The judged figures of a scan. Those ``unplaced`` were not found in the deck's printout."""

    agree: int
    misread: int
    differ: int
    illegible: int
    unplaced: int

    @property
    def legible(self) -> int:
        return self.agree + self.misread + self.differ

    def in_words(self, is_sure: bool) -> str:
        unplaced = f", and {self.unplaced:,} could not be placed" if self.unplaced else ""
        return (
            f"of its figures, {self.agree:,} agree, {self.misread:,} are likely misread, "
            f"{self.differ:,} {'differ' if is_sure else 'are in doubt'} "
            f"and {self.illegible:,} are illegible{unplaced}"
        )


@dataclass(frozen=True)
class Verification:
    """The verdict of ``verify``. It is true if the deck gives the printout.

    Attributes
    ----------
    agrees : bool
        The verdict.
    reason, caveat : str
        Why, and what an agreement leaves open.
    worst : list
        The figures that fail, and then the simulated ones that come nearest to failing. Each has
        a ``name``, its ``archived`` and ``expected`` text, the difference that is ``allowed``,
        whether it ``is_simulated``, and a ``distance``, which is over 1 if it fails.
    exact_figures, simulated_figures : int
        How many figures had to be the same, and how many were held against chance.
    replications : int
        How many runs measured the spread of chance.
    findings : tuple of Finding
        The warnings on the deck, and notes on the printout.
    tally : tuple or None
        For a scan or a part of a printout: how many figures ``agree``, are ``misread``,
        ``differ``, are ``illegible``, and are ``unplaced``.
    misread : tuple
        The figures of a scan that are likely misread, in the form of ``worst``.
    is_part, absent_pages : bool, tuple of int
        Whether it is only a part of a printout, and which of the deck's pages it lacks.

    Examples
    --------
    >>> deck = "decks/prifre/invented-2.dat"
    >>> verdict = cardsim.verify(cardsim.run(deck), deck)
    >>> verdict.agrees, verdict.simulated_figures
    (True, 0)
    """

    agrees: bool
    reason: str
    worst: list[JudgedFigure]
    exact_figures: int
    simulated_figures: int
    replications: int
    findings: tuple[Finding, ...]
    caveat: str = ""
    tally: Tally | None = None
    misread: tuple[JudgedFigure, ...] = ()
    is_part: bool = False
    absent_pages: tuple[int, ...] = ()

    def __bool__(self) -> bool:
        return self.agrees

    def __repr__(self) -> str:
        return f"<Verification: {'agrees' if self else 'differs'}; {self.reason}>"


def verdict(
    judged: Sequence[JudgedFigure], replications: int, findings: Sequence[Finding], caveat: str
) -> Verification:
    """With no replications, the simulated figures were held against the deck's own run."""
    exact = [figure for figure in judged if not figure.is_simulated]
    simulated = sorted((f for f in judged if f.is_simulated), key=lambda f: -f.distance)
    wrong = sorted((f for f in exact if f.fails), key=lambda f: None in (f.archived, f.expected))
    reasons = [*_of_exact(exact, wrong), *_of_simulated(simulated, replications)]
    agrees = not any(figure.fails for figure in judged)
    return Verification(
        agrees=agrees,
        reason="; ".join(reasons),
        worst=[*wrong[:_MOST_KEPT], *(f for f in simulated[:_MOST_KEPT] if f.distance)],
        exact_figures=len(exact),
        simulated_figures=len(simulated),
        replications=replications,
        findings=tuple(findings),
        caveat=caveat if agrees else "",
    )


def _of_exact(exact: Sequence[JudgedFigure], wrong: Sequence[JudgedFigure]) -> list[str]:
    if not exact:
        return []
    if not wrong:
        return [f"all {counted(len(exact), 'figure')} that chance does not touch agree"]
    if all(figure.archived is None for figure in wrong):
        return [
            f"the printout lacks {counted(len(wrong), 'figure')} that the deck gives, so it may be "
            f"cut short; the {len(exact) - len(wrong):,} that it has agree"
        ]
    return [f"{len(wrong):,} of {counted(len(exact), 'figure')} that chance does not touch differ"]


def _of_simulated(simulated: Sequence[JudgedFigure], replications: int) -> list[str]:
    if not simulated:
        return []
    figures = counted(len(simulated), "simulated figure")
    if not replications:
        return [f"all {figures} are those of the deck's own seeds"]
    spread = f"the spread of {replications} replications and the model's own error"
    failing = sum(figure.fails for figure in simulated)
    if failing:
        return [f"{failing:,} of {figures} lie outside {spread}"]
    return [f"all {figures} lie within {spread}"]
