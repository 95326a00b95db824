"""Checks of the user's speed-flow curves."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from cardsim._core.cards import finding_on
from cardsim._core.findings import Finding, Severity
from cardsim.prifre._input.cards import CurveCard
from cardsim.prifre._input.curves import MOST_POINTS, Curves, gather_curves, named_curves
from cardsim.prifre._input.jobs import Job
from cardsim.prifre._study import CurvePoint

ERROR, WARNING = Severity.ERROR, Severity.WARNING


def check_curves(jobs: Sequence[Job]) -> Iterator[Iterator[Finding]]:
    """The checks of each job in turn."""
    inheritable = 0
    for job in jobs:
        named = named_curves(job.subsections)
        if named:
            yield _job_curves(job, named, inheritable)
        inheritable = max(inheritable, len(named))


def _job_curves(job: Job, named: Sequence[int], inheritable: int) -> Iterator[Finding]:
    curves = gather_curves(job.curves, named)
    yield from _lost_cards(curves)
    for position, number in enumerate(named):
        if number in curves.points:
            yield from _points(curves.first_cards[number], curves.points[number])
            continue
        card = next(card for card in job.subsections if number in named_curves([card]))
        inherited = position < inheritable
        outcome = "; an earlier job's curve is used in its place" if inherited else ""
        yield finding_on(
            card,
            WARNING if inherited else ERROR,
            "missing-curve",
            f"user curve {number} is named here, but its speed-flow cards are missing{outcome}",
            "add them after the ramp limits card, or name a design speed: 50, 60, 65 or 70",
            columns=(type(card).normal_curve.first, type(card).reserved_curve.last),
        )


def _lost_cards(curves: Curves) -> Iterator[Finding]:
    faults = (
        (
            WARNING,
            curves.unnamed,
            "no subsection names this curve, so the card is passed over",
            "remove it, or name the curve on a capacity card",
        ),
        (
            WARNING,
            curves.swallowed,
            "this card is lost, because the curve before it fills its last card",
            "end that curve with a further card that holds only its number",
        ),
        (
            WARNING,
            curves.replacing,
            "this card starts the curve again, so its earlier points are lost",
            "put five points on every card of a curve but the last",
        ),
        (
            ERROR,
            curves.unreached[:1],
            "the original stopped reading curves before this card",
            "remove the cards of curves that are repeated or not named",
        ),
    )
    for severity, cards, message, cure in faults:
        for card in cards:
            yield finding_on(card, severity, "curve-card-lost", message, cure, CurveCard.curve)


def _points(card: CurveCard, points: Sequence[CurvePoint]) -> Iterator[Finding]:
    def fault(severity: Severity, message: str, cure: str) -> Finding:
        return finding_on(card, severity, "curve-points", f"curve {card.curve} {message}", cure)

    if not 2 <= len(points) <= MOST_POINTS:
        cure = "give from 2 to 20 points; a pair of zeros ends the curve"
        yield fault(
            ERROR, f"has {len(points)} of the 2 to {MOST_POINTS} points that it needs", cure
        )
        return
    ratios = [point.v_c for point in points]
    for needed in (0, 1, -1):
        if needed not in ratios:
            cure = "give speeds for v/c of 0, 1 and -1 at least"
            yield fault(WARNING, f"has no point at a v/c of {needed}", cure)
    flowing, queueing = [r for r in ratios if r >= 0], [r for r in ratios if r < 0]
    rising = all(a < b for branch in (flowing, queueing) for a, b in pairwise(branch))
    if not rising or ratios != flowing + queueing:
        cure = "give v/c rising from 0 to 1, then rising from -1 towards 0"
        yield fault(WARNING, "has its points out of order", cure)
