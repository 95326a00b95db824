"""Card declarations in words: ``explain`` for a deck, and the card reference for the docs."""

import inspect
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from cardsim._core.cards import (
    Card,
    declared_fields,
    evidence_for,
    fields_read,
    is_blank_field,
    kind_of,
    readable_value,
    rules_of,
    unused_fields,
    value_of,
)
from cardsim._core.fields import Field, Series, Text


class Explanation(NamedTuple):
    columns: str
    name: str
    value: str
    meaning: str


def explain_card(card: Card) -> Iterator[Explanation]:
    """Each field that the program reads from a card, with its value and unit."""
    for field in fields_read(card):
        meaning = field.meaning
        value = readable_value(card, field)
        choices = rules_of(card, field).choices
        if choices and value is not None and value_of(card, field) in choices:
            meaning += f": {choices[value_of(card, field)]}"
        if field in unused_fields(card):
            meaning += " (not used here)"
        yield Explanation(field.columns, field.label, _value_text(card, field), meaning)


def _value_text(card: Card, field: Field[Any]) -> str:
    if readable_value(card, field) is None:
        return f"{field.cut(str(card))!r} (unreadable)"
    value = value_of(card, field)
    if isinstance(field, Text):
        return f'"{value}"' if value else "(blank)"
    remarks = ["blank"] if is_blank_field(card, field) else []
    if value != readable_value(card, field):
        remarks.append("default")
    return f"{value:.12g} {field.unit}".rstrip() + (f" ({', '.join(remarks)})" if remarks else "")


def card_reference(cards: Sequence[type[Card]]) -> str:
    """A Markdown section for each kind of card."""
    sections = []
    for card in cards:
        items = list(declared_fields(card).items())
        if any(getattr(base, "_fields", ()) for base in card.__bases__):
            # Inherited fields were declared first, wherever they stand.
            items.sort(key=lambda pair: _first_field(pair[1]).first)
        rows = "\n".join(_reference_row(name, item) for name, item in items)
        sections.append(
            f"### {kind_of(card)[0].upper()}{kind_of(card)[1:]} (`{card.__name__}`)\n\n"
            f"{inspect.getdoc(card)}\n\nEvidence: {evidence_for(card)}.\n\n"
            "| Columns | Format | Field | Original | Unit | Default | Valid | Meaning |\n"
            f"|---|---|---|---|---|---|---|---|\n{rows}\n"
        )
    return "\n".join(sections)


def _first_field(item: Field[Any] | Series[Any]) -> Field[Any]:
    return item.fields[0] if isinstance(item, Series) else item


def _reference_row(name: str, item: Field[Any] | Series[Any]) -> str:
    field = _first_field(item)
    columns, edit = field.columns, field.format
    if isinstance(item, Series):
        columns = f"{field.columns}, {item.fields[1].columns} ... {item.fields[-1].columns}"
        edit = f"{len(item.fields)} x {edit}"
    valid = field.range
    if field.choices:
        valid = "; ".join(
            f"{'blank' if choice == '' else choice}: {text}"
            for choice, text in field.choices.items()
        )
    if field.usual:
        valid = f"{valid}; usually {field.usual[0]:,} to {field.usual[1]:,}".lstrip("; ")
    default = field.default if isinstance(field.default, str | None) else f"{field.default:g}"
    cells = (columns, edit, f"`{name}`", field.mnemonic, field.unit, default, valid, field.meaning)
    return f"| {' | '.join(cell or '' for cell in cells)} |"
