"""Punches a deck from records as version 6's converters did, and remembers what came from where."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from cardsim._core.cards import (
    Card,
    declared_fields,
    finding_on,
    kind_of,
    line_of,
    readable_value,
    set_text,
)
from cardsim._core.fields import Field, Int, Series, Text
from cardsim._core.findings import Finding, Severity
from cardsim._core.printout.machines import Fortran77
from cardsim._core.source import Encoding, Line, Source
from cardsim.texas._arithmetic import single
from cardsim.texas._input.base_cards import TexasCard, placed


class Taken:
    """A record's field. Its text is moved as it stands, unless ``value`` is written for it."""

    def __init__(self, record: Card, field: Field[Any], value: Any = None) -> None:
        self.record, self.field, self.value = record, field, value


def taken(record: Card, name: str, value: Any = None) -> Taken:
    return Taken(record, getattr(type(record), name), value)


def rewritten(record: Card, *names: str) -> dict[str, Taken]:
    """Fields that are read, and written again in the format of the card."""
    fields = {name: getattr(type(record), name) for name in names}
    return {
        name: Taken(record, field, readable_value(record, field)) for name, field in fields.items()
    }


class _Punched(NamedTuple):
    text: str
    origin: Card
    # By the first column of a field. None stands for a record that was copied whole.
    sources: dict[int, Taken] | None
    # From some column on, the card may stand for a second record.
    second: tuple[int, Card] | None = None


class Punching:
    def __init__(self) -> None:
        self.findings: list[Finding] = []
        self._cards: list[_Punched] = []

    def card(self, kind: type[TexasCard], origin: Card, length: int = 0, /, **values: Any) -> None:
        """A field that is given no value takes the text of the origin's field of the same name.

        The card is trimmed or, if it has a ``length``, cut or padded to that.
        """
        card, sources = kind(), {}
        for declared, value in _given(kind, origin, values):
            field, text = placed(card, declared), str(card)
            before, after = text[: field.first - 1].ljust(field.first - 1), text[field.last :]
            set_text(card, before + self._spelt(field, value, origin) + after)
            if isinstance(value, Taken):
                sources[field.first] = value
        text = str(card).ljust(length)[:length] if length else str(card).rstrip(" ")
        self._cards.append(_Punched(text, origin, sources))

    def shares_card(self, record: Card, from_column: int) -> None:
        self._cards[-1] = self._cards[-1]._replace(second=(from_column, record))

    def copy(self, record: Card, text: str | None = None) -> None:
        """A record that has the columns of its card, trimmed or as ``text``."""
        self._cards.append(
            _Punched(str(record).rstrip(" ") if text is None else text, record, None)
        )

    def complain(self, record: Card, name: str, message: str, cure: str) -> None:
        field = getattr(type(record), name)
        self.findings.append(
            finding_on(record, Severity.ERROR, "out-of-range", message, cure, field)
        )

    def source(self, name: str) -> Source:
        lines = [Line(number, card.text, "\n") for number, card in enumerate(self._cards, 1)]
        return Source(name, lines, Encoding())

    def relocated(self, finding: Finding) -> Finding:
        """A finding about a card of the deck, as one about the record that it was made from."""
        if finding.line is None:
            return finding
        _, record, sources, second = self._cards[finding.line - 1]
        if sources is None:
            return replace(finding, line=line_of(record), card_text=str(record))
        first, last = finding.columns or (0, 0)
        within = [each for column, each in sources.items() if first <= column <= last]
        said = finding.severity, finding.code, finding.message, finding.cure
        if len(within) == 1:
            return finding_on(within[0].record, *said, within[0].field)
        record = second[1] if second and first >= second[0] else record
        record = within[0].record if within else record
        return replace(
            finding_on(record, *said), field=f"{kind_of(record)}, as the {finding.field}"
        )

    def _spelt(self, field: Field[Any], given: Any, origin: Card) -> str:
        value = given.value if isinstance(given, Taken) else given
        if isinstance(given, Taken) and value is None:
            value = given.field.cut(str(given.record))
        if isinstance(value, str):
            is_word = isinstance(field, Text)
            return value.ljust(field.width)[: field.width] if is_word else value.rjust(field.width)
        if isinstance(field, Int) or isinstance(value, int):
            text = Fortran77().integer(value, field.width)
        else:
            text = Fortran77().real(
                single(max(min(value, 1e30), -1e30)), field.width, field.decimals
            )
        if "*" in text:
            message = f"it gives {value:g} for the {field.meaning}, which no deck can hold"
            cure = "check the lengths, the radii and the azimuths"
            self.findings.append(finding_on(origin, Severity.ERROR, "does-not-fit", message, cure))
        return text


def _given(
    kind: type[Card], origin: Card, values: dict[str, Any]
) -> Iterator[tuple[Field[Any], Any]]:
    for name, item in declared_fields(kind).items():
        if isinstance(item, Series):
            pairs = zip(item.fields, values.get(name, ()), strict=False)
            yield from ((field, value) for field, value in pairs if value is not None)
        elif values.get(name) is not None:
            yield item, values[name]
        elif name not in values and name in declared_fields(origin) and not item.is_alias:
            yield item, taken(origin, name)
