"""Between a study's keys and a card's fields, in both directions."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace
from itertools import groupby
from typing import Any, Generic, TypeVar

from cardsim._core.cards import (
    Card,
    blanks_of,
    declared_fields,
    fields_read,
    kind_of,
    punch_fields,
    punched_value,
    readable_value,
)
from cardsim._core.fields import Field, Int, Real, Series, Text
from cardsim._core.findings import DeckError, Finding, Severity, counted
from cardsim._core.study.document import Document, Node
from cardsim._core.study.schema import Items, Key, Spec, Table

C = TypeVar("C", bound=Card)

_HARMLESS_ROUNDING = 0.01


def key_of(field: Field[Any], words: Mapping[str, Any] | None = None, **more: Any) -> Key:
    """The card's own checks judge the value, so the key only describes what is valid."""
    kind = str if isinstance(field, Text) else int if isinstance(field, Int) else float
    meaning = field.meaning
    if field.choices and not words:
        alike = groupby(field.choices, field.choices.__getitem__)
        choices = (f"{', '.join(map(repr, codes))} {text}" for text, codes in alike)
        meaning += f": {'; '.join(choices)}"
    elif field.unit and not field.unit.startswith(("ft", "mph", "lb")):
        meaning += f", {field.unit}"
    default = more.get("default") or field.default
    unit = f" {field.unit}" if field.unit.startswith("ft") else ""
    if default is not None and not words:
        meaning += f"; by default {default if isinstance(default, str) else f'{default:g}'}{unit}"
    return Key(kind, meaning, words=words or {}, **more)


def values_of(card: Card, fields: Iterable[Field[Any]], blank: Any = 0) -> list[Any]:
    """Some fields as punched, up to the last that is."""
    values = [punched_value(card, field) for field in fields if field in fields_read(card)]
    while values and values[-1] is None:
        values.pop()
    return [blank if value is None else value for value in values]


class Section(Generic[C]):
    """The keys that stand for a kind of card: all its fields but those in ``omit``.

    ``names`` gives a field another key, and ``words`` names its codes. A field that is blank has
    no key, unless it is required or has one of the ``defaults``. In a list it is a zero or, if
    blanks print differently, an empty text.
    """

    def __init__(
        self,
        kind: type[C],
        omit: Collection[str] = (),
        names: Mapping[str, str] | None = None,
        words: Mapping[str, Mapping[str, Any]] | None = None,
        required: Collection[str] = (),
        defaults: Mapping[str, Any] | None = None,
        keeps_blanks: bool = False,
    ) -> None:
        self.kind, self._keeps_blanks, self._defaults = kind, keeps_blanks, defaults or {}
        self._names = {n: (names or {}).get(n, n) for n in declared_fields(kind) if n not in omit}
        self.keys: dict[str, Spec] = {}
        for name, key in self._names.items():
            item, own = declared_fields(kind)[name], (words or {}).get(name)
            if isinstance(item, Series):
                each = key_of(item.fields[0], own, may_be_blank=keeps_blanks)
                self.keys[key] = Items(each, each.meaning, int(name in required), len(item.fields))
            else:
                self.keys[key] = key_of(
                    item, own, required=name in required, default=self._defaults.get(name)
                )

    def table(self, meaning: str, required: bool = False) -> Table:
        return Table(self.keys, meaning, required)

    def items(self, meaning: str, least: int = 0, most: int | None = None) -> Items:
        return Items(Table(self.keys), meaning, least, most)

    def values(self, card: C) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for name, key in self._names.items():
            item = declared_fields(card)[name]
            if isinstance(item, Series):
                blank = None if self._keeps_blanks else item.fields[0].parse(" ", blanks_of(card))
                found[key] = values_of(card, item.fields, blank)
            elif name in self._defaults or self.keys[key].required:
                found[key] = readable_value(card, item)
            else:
                found[key] = punched_value(card, item)
        return found

    def given(self, node: Node) -> dict[str, Node]:
        return {name: node[key] for name, key in self._names.items()}

    def card(self, punch: "Punch", node: Node, **derived: Any) -> C:
        return punch.card(self.kind, node, **{**self.given(node), **derived})


class Punch:
    """Makes cards from a study's values, and remembers which value went where."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.origins: dict[Card, tuple[Node, dict[Field[Any], Node]]] = {}
        self._converted: list[tuple[float, Node]] = []

    def card(self, kind: type[C], origin: Node, /, **values: Any) -> C:
        """Each value is a node, a plain value that follows from the study, or a list of either."""
        card = kind()
        self.origins[card] = origin, {}
        for name, value in values.items():
            item = declared_fields(kind)[name]
            if isinstance(item, Series):
                for field, each in zip(item.fields, value, strict=False):
                    self.put(card, field, each, origin)
            else:
                self.put(card, item, value, origin)
        return card

    def move(self, card: Card, placed: Callable[[Field[Any]], Field[Any]]) -> None:
        """For a card whose fields do not stand in the columns declared."""
        origin, fields = self.origins[card]
        self.origins[card] = origin, {placed(field): node for field, node in fields.items()}

    def finish(self) -> None:
        """Rounding is to be expected of other units, so it is told once."""
        if self._converted:
            error, node = max(self._converted, key=lambda pair: pair[0])
            message = (
                f"{counted(len(self._converted), 'value')} in other units had to be rounded to fit "
                f"the cards; this one most, by {100 * error:.2g}%"
            )
            self.document.report(Severity.NOTE, "rounded", message, "", node)

    def relocated(self, finding: Finding, card: Card) -> Finding:
        """A finding about a card, as one about the value that it was made from."""
        origin, fields = self.origins.get(card, (Node(None, ()), {}))
        first, last = finding.columns or (0, 0)
        within = [
            node for field, node in fields.items() if field.first <= last and first <= field.last
        ]
        if within:
            origin = within[0] if len(within) == 1 else _common(within)
        cure = finding.cure.replace("punch", "give").replace(" and its columns", "")
        found = self.document.finding(
            finding.severity, finding.code, finding.message, cure, origin.path
        )
        return replace(found, message=found.message.replace("it is blank", "it is missing"))

    def put(self, card: Card, field: Field[Any], given: Any, origin: Node) -> None:
        node = given if isinstance(given, Node) else Node(given, origin.path)
        self.origins[card][1][field] = node
        value = node.value
        if value is None:
            return
        try:
            punch_fields(card, {field: round(value) if isinstance(field, Int) else value})
        except DeckError:
            room = "characters, on one line" if isinstance(field, Text) else "columns"
            message = f"the {kind_of(card)} cannot hold this in its {field.width} {room}"
            cure = f"give {field.range}" if field.choices else "give less"
            self.document.report(Severity.ERROR, "does-not-fit", message, cure, node)
            return
        held = readable_value(card, field)
        if isinstance(field, Int | Real) and held != value:
            error = abs(held - value) / abs(value)
            if node.is_converted and error < _HARMLESS_ROUNDING:
                self._converted.append((error, node))
            elif error > 1e-12:
                message = f"the {kind_of(card)} cannot hold {value:.10g}, and {held:.10g} is used"
                cure = f"to be exact, give what fits {field.width} columns"
                self.document.report(Severity.WARNING, "rounded", message, cure, node)


def _common(nodes: list[Node]) -> Node:
    path = nodes[0].path
    while any(node.path[: len(path)] != path for node in nodes):
        path = path[:-1]
    return Node(None, path)
