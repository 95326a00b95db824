"""Judging one archived figure against the deck's."""

import math
from typing import NamedTuple

from cardsim._core.printout.naming import shown
from cardsim._core.verifying.claims import Claim

_SLACK = 1e-9


class JudgedFigure(NamedTuple):
    """``distance`` is the difference as a share of what is ``allowed``: over 1, the figure fails.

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
