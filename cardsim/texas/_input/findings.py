"""Short ways to make the findings that involve more than one field."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from cardsim._core.cards import Card, finding_on, value_of
from cardsim._core.fields import Field
from cardsim._core.findings import Finding, Severity

_SUM_TOLERANCE = 0.51

Place = Field[Any] | Sequence[Field[Any]] | None


def complaint(
    severity: Severity, card: Card, place: Place, code: str, message: str, cure: str
) -> Finding:
    if isinstance(place, Sequence):
        return finding_on(
            card, severity, code, message, cure, None, (place[0].first, place[-1].last)
        )
    return finding_on(card, severity, code, message, cure, place)


def error(card: Card, place: Place, code: str, message: str, cure: str) -> Finding:
    return complaint(Severity.ERROR, card, place, code, message, cure)


def warning(card: Card, place: Place, code: str, message: str, cure: str) -> Finding:
    return complaint(Severity.WARNING, card, place, code, message, cure)


def repeats(numbered: Iterable[tuple[Card, Field[Any]]], noun: str) -> Iterator[Finding]:
    seen = set()
    for card, field in numbered:
        number = value_of(card, field)
        if number in seen:
            cure = f"give each {noun} its own number, or remove the surplus one"
            yield error(card, field, "repeated", f"{noun} {number} is given twice", cure)
        seen.add(number)


def hundred(
    card: Card,
    place: Place,
    shares: Iterable[float],
    what: str,
    severity: Severity = Severity.ERROR,
) -> Iterator[Finding]:
    total = sum(shares)
    if abs(total - 100) > _SUM_TOLERANCE:
        message = f"{what} add up to {total:.6g} percent"
        yield complaint(
            severity, card, place, "not-100-percent", message, "make them add up to 100"
        )
