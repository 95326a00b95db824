"""What the keys of all TEXAS cards have in common."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, TypeVar

from cardsim._core.cards import (
    declared_fields,
    is_blank_field,
    punched_value,
    readable_value,
    rules_of,
    value_of,
)
from cardsim._core.fields import Field, Series
from cardsim._core.findings import Severity
from cardsim._core.study.document import Node
from cardsim._core.study.schema import Key
from cardsim._core.study.sections import Punch, Section
from cardsim.texas._input.base_cards import TexasCard, is_added, is_read, placed, room_of

C = TypeVar("C", bound=TexasCard)
Values = dict[str, Any]

_SWITCHES = (("YES", "NO"), ("ON", "OFF"))


class Part(Section[C]):
    """A card's switches are true or false, and the columns that it does not read have no key."""

    def __init__(
        self,
        kind: type[C],
        omit: Collection[str] = (),
        meanings: Mapping[str, str] | None = None,
        **options: Any,
    ) -> None:
        super().__init__(kind, omit, **options)
        self._switches: dict[str, tuple[str, str]] = {}
        for name, key in self._names.items():
            field = declared_fields(kind)[name]
            for pair in _SWITCHES if isinstance(field, Field) else ():
                if isinstance(field, Field) and pair[0] in (field.choices or ()):
                    self._switches[key] = pair
                    self.keys[key] = Key(bool, (meanings or {}).get(name, field.meaning))

    def values(self, card: C) -> Values:
        found: Values = {}
        for name, key in self._names.items():
            item = declared_fields(card)[name]
            if isinstance(item, Series):
                found[key] = listed(card, item)
            elif is_read(card, item) and not item.is_alias:
                found[key] = self._value(card, item, key)
        return found

    def given(self, node: Node) -> dict[str, Node]:
        """A switch of 1977 that is left out is off. Any other is blank."""
        given = super().given(node)
        for name, key in self._names.items():
            field = declared_fields(self.kind)[name]
            if key in self._switches and isinstance(field, Field):
                is_blank = not node[key] and (is_added(field) or field.default is not None)
                word = None if is_blank else self._switches[key][not node[key].value]
                given[name] = Node(word, node[key].path)
        return given

    def card(self, punch: Punch, node: Node, **derived: Any) -> C:
        """From left to right, since a count may say where the fields after it stand."""
        values = sorted((self.given(node) | derived).items(), key=lambda pair: self._order(pair[0]))
        card = punch.card(self.kind, node, **dict(values))
        punch.move(card, partial(placed, card))
        return card

    def _order(self, name: str) -> tuple[bool, int]:
        item = declared_fields(self.kind)[name]
        field = item.fields[0] if isinstance(item, Series) else item
        return not field.is_alias, field.first

    def _value(self, card: C, field: Field[Any], key: str) -> Any:
        if key in self._switches:
            word = punched_value(card, field) or rules_of(card, field).default
            return None if word is None else word == self._switches[key][0]
        return value_of(card, field) if self.keys[key].required else punched_value(card, field)


def listed(card: TexasCard, series: Series[Any]) -> list[Any]:
    """The items that are read, up to the last that is punched."""
    fields = [field for field in series.fields if is_read(card, field)]
    while fields and is_blank_field(card, fields[-1]):
        fields.pop()
    return [readable_value(card, field) for field in fields]


def list_cards(punch: Punch, kind: type[C], node: Node, **lists: Sequence[Any]) -> Iterator[C]:
    """The cards of lists that go on from one to the next."""
    room = room_of(kind)
    for at in range(0, max(map(len, lists.values())), room):
        yield punch.card(kind, node, **{name: own[at : at + room] for name, own in lists.items()})


def counted(items: Node) -> Node:
    return Node(len(items), items.path)


def only(kind: type[TexasCard], *names: str) -> set[str]:
    """What to omit, to be left with these fields."""
    return set(declared_fields(kind)) - set(names)


def yes_or_no(is_yes: object) -> str:
    return "YES" if is_yes else "NO"


def refuse(punch: Punch, node: Node, code: str, message: str, cure: str) -> None:
    punch.document.report(Severity.ERROR, code, message, cure, node)
