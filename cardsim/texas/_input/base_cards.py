"""What the cards of both TEXAS decks have in common."""

from collections.abc import Collection, Mapping
from typing import Any, ClassVar, TypeVar

from cardsim._core.cards import Card, blanks_of, declared_fields, value_of
from cardsim._core.fields import Field, Int, Series, Text
from cardsim._core.fortran import Blanks
from cardsim.texas._input.dialect import Dialect

F = TypeVar("F", bound=Field[Any])
T = TypeVar("T")

MOST_LANES_PER_APPROACH = 6
MOST_APPROACH_NUMBER = 16
YES_OR_NO = {"YES": "yes", "NO": "no", "": "no"}
ON_OR_OFF = {"ON": "on", "OFF": "off", "": "off"}
VERSION_6_CARD = "version 6's format, and decks that it ran"
UNTRIED_CARD = "version 6's format; no deck at hand has this card"
ADDED_IN_VERSION_6 = "version 6: "


class TexasCard(
    Card, blanks=Blanks.ZERO, evidence="version 6's format; that 1977's was the same is inferred"
):
    """A card that was read has its deck's ``_dialect``, and a new one has none.

    ``_counted`` maps a series to the field that says how many of its items are read. Of any other
    series, ``_items`` are read.
    """

    _counted: ClassVar[dict[str, str]] = {}
    _dialect: Dialect | None = None
    _items: int | None = None

    def _rules(self, field: Field[T]) -> Field[T]:
        return self._dialect.fields.get(field, field) if self._dialect else field

    def _fields_read(self) -> tuple[Field[Any], ...]:
        return tuple(field for field in self._fields if self._reads(field))

    def _reads(self, field: Field[Any]) -> bool:
        if self._dialect and field in self._dialect.unread:
            return False
        if field.name[-1] != "]":
            return True
        series, _, index = field.name[:-1].partition("[")
        count = self._count_of(series)
        return count is None or int(index) < count

    def _placed(self, field: Field[T]) -> Field[T]:
        """The field in the columns that it has on this very card."""
        return field

    def _count_of(self, series: str) -> int | None:
        counter = self._counted.get(series)
        return self._readable(getattr(type(self), counter)) if counter else self._items

    def _named(self, *names: str) -> Collection[Field[Any]]:
        return [field for field in self._fields if field.name.partition("[")[0] in names]


def settings_of(card: TexasCard) -> dict[str, Any]:
    """Each field's value by its name. One that is not read has its default, a series has the
    items that are read, and a YES or NO is a truth."""
    found: dict[str, Any] = {}
    for name, item in declared_fields(card).items():
        if isinstance(item, Series):
            found[name] = [setting_of(card, each) for each in item.fields if card._reads(each)]
        elif not item.is_alias:
            found[name] = setting_of(card, item)
    return found


def setting_of(card: TexasCard, field: Field[Any]) -> Any:
    unread = field.default or field.parse(" ", blanks_of(card))
    value = value_of(card, field) if card._reads(field) else unread
    return value == "YES" if is_switch(field) else value


def is_read(card: TexasCard, field: Field[Any]) -> bool:
    return card._reads(field)


def placed(card: TexasCard, field: Field[T]) -> Field[T]:
    return card._placed(field)


def counters_of(kind: type[TexasCard]) -> dict[str, str]:
    """For each series, the name of the field that counts its items."""
    return kind._counted


class PackedCard(TexasCard):
    """A card with lists after which the next field follows at once.

    Its fields are declared where they stand when every list is full.
    """

    def _placed(self, field: Field[T]) -> Field[T]:
        if field not in self._fields:
            return field
        unfilled = 0
        for name in self._counted:
            items = getattr(type(self), name).fields
            if items[-1].last < field.first:
                count = min(max(self._count_of(name) or 0, 0), len(items))
                unfilled += (len(items) - count) * items[0].width
        return field.changed(first=field.first - unfilled, last=field.last - unfilled)

    def _fields_read(self) -> tuple[Field[Any], ...]:
        return tuple(map(self._placed, super()._fields_read()))

    def _rules(self, field: Field[T]) -> Field[T]:
        declared = next((each for each in self._fields if each.name == field.name), field)
        return super()._rules(declared).changed(first=field.first, last=field.last)

    def _is_blank(self, field: Field[Any]) -> bool:
        return super()._is_blank(self._placed(field))

    def _readable(self, field: Field[T]) -> T | None:
        return super()._readable(self._placed(field))

    def _punch(self, values: Mapping[Field[Any], object]) -> None:
        """The items past a list's count are not blanked, for the next fields stand there."""
        given = {f: value for f, value in values.items() if value is not None or self._reads(f)}
        super()._punch({self._placed(field): value for field, value in given.items()})


class Keyword(Text):
    """A word whose choices are not all known. It may have been retyped in lower case."""

    def parse(self, text: str, blanks: Blanks) -> str:
        return super().parse(text, blanks).upper()


class Columns(Keyword):
    """The text of several fields. Scripts and studies may set them all at once."""

    is_alias = True


def added(field: F) -> F:
    """Marks a field that version 6 added to a card of 1977."""
    field.meaning = ADDED_IN_VERSION_6 + field.meaning
    return field


def is_added(field: Field[Any]) -> bool:
    return field.meaning.startswith(ADDED_IN_VERSION_6)


def is_switch(field: Field[Any]) -> bool:
    return (field.choices or {}).keys() == YES_OR_NO.keys()


def room_of(kind: type[TexasCard]) -> int:
    """How many items of a list one card holds."""
    return next(
        len(item.fields) for item in declared_fields(kind).values() if isinstance(item, Series)
    )


def approach_number(first: int, last: int, meaning: str, **more: Any) -> Int:
    return Int(first, last, meaning, at_least=1, at_most=MOST_APPROACH_NUMBER, **more)


def switch(first: int, meaning: str, is_on: bool = False, echo: str = "") -> Text:
    """``is_on`` if a blank means yes."""
    choices, default = (YES_OR_NO | {"": "yes"}, "YES") if is_on else (YES_OR_NO, None)
    return Text(
        first, first + 2, f"switch for {meaning}", choices=choices, default=default, echo=echo
    )


class TitleCard(TexasCard, kind="title card"):
    """Opens each of the two decks."""

    title = Text(1, 80, "title, printed as it stands")
    version = Text(81, 85, "V6.00 in a version 6 deck; blank in a 1977 deck")


class TextCard(TexasCard, kind="card"):
    """A card that a study gives as text."""

    text = Text(1, 200, "kept as it stands")
