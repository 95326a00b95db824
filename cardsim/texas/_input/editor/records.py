"""What the two editor files have in common. Each is a run of 80-column records."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from cardsim._core.cards import CARD_WIDTH, all_fields, value_of
from cardsim._core.fields import Field, Int, Text
from cardsim._core.findings import Finding, Severity
from cardsim._core.fortran import Blanks
from cardsim._core.source import Source
from cardsim.texas._input.base_cards import ADDED_IN_VERSION_6, TexasCard
from cardsim.texas._input.cursor import Cursor
from cardsim.texas._input.dialects import VERSION_6

F = TypeVar("F", bound=Field[Any])
R = TypeVar("R", bound="IndexRecord")

PLACES = {
    "I": "a leg's inbound lanes",
    "O": "a leg's outbound lanes",
    "P": "a path",
    "R": "a diamond's internal road to the right",
    "L": "a diamond's internal road to the left",
}
_AFTER_VERSION = 3


class Record(TexasCard, blanks=Blanks.IGNORED, evidence="version 6's published projects"):
    """A record of an editor file."""


def like(field: F, first: int, last: int | None = None) -> F:
    """The field of a deck's card, in the columns that it has in a record."""
    own = VERSION_6.fields.get(field, field)
    meaning = own.meaning.removeprefix(ADDED_IN_VERSION_6)
    last = last or first + field.width - 1
    return field.changed(**vars(own) | {"first": first, "last": last, "meaning": meaning})


def pointer(place: int, meaning: str) -> Int:
    return Int(11 + 5 * place, 15 + 5 * place, meaning)


class IndexRecord(Record):
    """The start of a file's first record, whose numbers say where its parts are."""

    mark = Text(1, 15, "kind of file")
    title_at = pointer(1, "record of the title")
    last_at = pointer(11, "last record")


class VersionRecord(Record, kind="version record"):
    """The second record, if the title is the third."""

    version = Text(1, 5, "version of the editor")


class TitleRecord(Record, kind="title record"):
    """The title of the deck."""

    title = Text(1, 80, "title, printed as it stands")


class RecordCursor(Cursor):
    def __init__(self, source: Source) -> None:
        super().__init__(source, VERSION_6)

    @contextmanager
    def reading(self) -> Iterator[None]:
        """An editor leaves the records of a longer file behind the last one."""
        with super().reading():
            yield
            self.at = len(self.cards)

    def open(self, kind: type[R]) -> tuple[R, VersionRecord | None, TitleRecord]:
        if (length := len(str(self.cards[0]))) > 2 * CARD_WIDTH:
            message = f"the file's {length:,} characters are no whole number of 80-byte records"
            cure = f"add the {-length % CARD_WIDTH} blanks that its end may have lost"
            finding = Finding(Severity.ERROR, "broken-records", message, cure, self._source.name)
            self.give_up(finding)
        self.index = index = self.take(kind, needs=all_fields(kind)[1:])
        if index.last_at > len(self.cards):
            message = f"it counts {index.last_at} records, but the file has {len(self.cards)}"
            self._refuse(kind.last_at, message)
        version = self.take(VersionRecord) if index.title_at >= _AFTER_VERSION else None
        self.go_to(kind.title_at)
        return index, version, self.take(TitleRecord)

    def go_to(self, field: Field[int], further: int = 0) -> None:
        """To the record that a number of the index names, or to one so many after it."""
        number = abs(value_of(self.index, field)) + further
        if not 1 < number <= self.index.last_at + 1 or not value_of(self.index, field):
            self._refuse(field, f"there is no record {number} in the file")
        self.at = number - 1

    def _refuse(self, field: Field[int], message: str) -> None:
        cure = "the file is damaged or cut short: use another copy, or the deck that was made of it"
        self.stop(self.index, "missing-card", message, cure, field=field)
