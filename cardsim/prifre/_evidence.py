"""PRIFRE is not random, so every figure must be the same."""

from cardsim._core.printout.figures import Figure, Labels
from cardsim._core.verification.evidence import EXACT, Evidence, Rule

# A blank title leaves no trace in a printout that has lost its blank lines.
_TITLE = Rule(optional=True)


def _rule(_place: Labels, figure: Figure) -> Rule:
    return _TITLE if figure.column == "title" else EXACT


EVIDENCE = Evidence(rules=lambda _archived: _rule)
