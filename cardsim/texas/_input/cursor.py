"""Takes a deck's lines one by one. Counts on earlier cards say what each line must be."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NoReturn, TypeVar

from cardsim._core.card_checks import check_card
from cardsim._core.cards import (
    Card,
    UnreadCard,
    card_from,
    fields_read,
    finding_on,
    kind_of,
    readable_value,
    rules_of,
    value_of,
)
from cardsim._core.fields import Field
from cardsim._core.findings import Finding, Severity, errors
from cardsim._core.fortran import LAST_DATA_COLUMN
from cardsim._core.source import Source
from cardsim.texas._input.base_cards import TexasCard, TitleCard, is_read, room_of
from cardsim.texas._input.dialect import Dialect
from cardsim.texas._input.dialects import dialect_of
from cardsim.texas._input.geometry_cards import CountCard
from cardsim.texas._input.simulation_cards import DetectorCard

C = TypeVar("C", bound=TexasCard)

_VERSION_AT_END = re.compile(r"(?<=.{60})  (V\d\.\d\d) *$")
# After a detector's fields: zeros, or a remark.
_REMARK = re.compile(r"[ 0]*([^\d ].*)?")
_NUMBERS = re.compile(r"[ \d-]*[1-9][ \d-]*")
_MISPLACED = "look above this line for a missing or surplus card, or for a wrong count"


class _LostPlaceError(Exception):
    """The cards from here on cannot be told apart."""


class Cursor:
    """Every line is one of the ``cards``, so that none is lost. ``at`` is the next one's index."""

    def __init__(self, source: Source, dialect: Dialect | None = None) -> None:
        self.cards: list[Card] = [card_from(UnreadCard, line, source.name) for line in source.lines]
        self.findings: list[Finding] = []
        self.dialect = dialect or dialect_of(source.texts[0])
        self.at = 0
        self._source, self._was_faulty = source, False
        self._end = max(
            (n for n, line in enumerate(source.lines, 1) if line.text.strip()), default=0
        )

    @property
    def remaining(self) -> list[str]:
        """The lines not yet taken, without the blank ones that end the file."""
        return [line.text for line in self._source.lines[self.at : self._end]]

    @contextmanager
    def reading(self) -> Iterator[None]:
        """The reading ends early, with a finding, if the cards cannot be told apart."""
        try:
            yield
        except _LostPlaceError:
            return
        if surplus := next((card for card in self.cards[self.at :] if str(card).strip()), None):
            message = "the deck is complete before this card"
            cure = f"remove it, or {_MISPLACED}"
            self.findings.append(finding_on(surplus, Severity.ERROR, "surplus-card", message, cure))

    def take(
        self, kind: type[C], items: int | None = None, *, needs: tuple[Field[Any], ...] = ()
    ) -> C:
        """The next line. ``needs`` are the fields without which the deck cannot be followed."""
        card = self.peek(kind, items)
        self.accept(card, needs)
        return card

    def take_list(self, kind: type[C], count: int) -> list[C]:
        """The cards of a list that goes on from one to the next."""
        room = room_of(kind)
        return [self.take(kind, min(left, room)) for left in range(count, 0, -room)]

    def take_counted(self, kind: type[C]) -> list[C]:
        count = self.take(CountCard, needs=(CountCard.count,)).count
        return [self.take(kind) for _ in range(count)]

    def take_title(self) -> TitleCard:
        title = self.take(TitleCard)
        mark = _VERSION_AT_END.search(str(title))
        if mark and not self.dialect.mark:
            message = f"{mark[1]} starts in column {mark.start(1) + 1}, where it marks no version"
            self.stop(title, "version-moved", message, "move it to columns 81-85")
        return title

    def peek(self, kind: type[C], items: int | None = None) -> C:
        if self.at >= len(self.cards):
            message = f"the deck ends here, but its {kind_of(kind)} has yet to come"
            self.stop(self.cards[-1], "missing-card", message, f"add the card, or {_MISPLACED}")
        card = card_from(kind, self._source.lines[self.at], self._source.name)
        vars(card).update(_dialect=self.dialect, _items=items, _blanks=self.dialect.blanks)
        return card

    def accept(self, card: TexasCard, needs: tuple[Field[Any], ...] = ()) -> None:
        self.cards[self.at] = card
        self.at += 1
        found = [finding for finding in check_card(card) if not _is_expected(card, finding)]
        faults = errors(found)
        is_lost = any(
            readable_value(card, field) is None
            or not rules_of(card, field).allows(value_of(card, field))
            for field in needs
            if is_read(card, field)
        )
        has_more_numbers = isinstance(card, CountCard) and _NUMBERS.fullmatch(
            str(card)[4:LAST_DATA_COLUMN]
        )
        is_garbled = len(found) > 2 or (len(faults) > 1 and self._was_faulty)
        self._was_faulty = bool(faults)
        if has_more_numbers or (faults and is_garbled):
            self.findings += faults[:2]
            message = f"this should be the {kind_of(card)}, but it does not read as one"
            self.stop(card, "misplaced-card", message, f"check its columns, or {_MISPLACED}")
        self.findings += [*found, *self._past_former_limits(card)]
        if is_lost:
            message = "the cards after this one were not checked, because it says what they are"
            self.stop(card, "not-checked", message, f"mend it, or {_MISPLACED}", Severity.NOTE)

    def _past_former_limits(self, card: TexasCard) -> Iterator[Finding]:
        for field in fields_read(card):
            low, high = self.dialect.former_limits.get(field, (0, 0))
            if high and readable_value(card, field) and not low <= value_of(card, field) <= high:
                span = f"{low:,} to {high:,}" if low else f"up to {high:,}"
                message = f"{self.dialect.name} took {span} {field.unit}"
                cure = "check the value and its columns; cardsim uses it as it is"
                code = f"past-{self.dialect.edition}-limit"
                yield finding_on(card, Severity.WARNING, code, message, cure, field)

    def stop(
        self,
        card: Card,
        code: str,
        message: str,
        cure: str,
        severity: Severity = Severity.ERROR,
        field: Field[Any] | None = None,
    ) -> NoReturn:
        self.give_up(finding_on(card, severity, code, message, cure, field))

    def give_up(self, finding: Finding) -> NoReturn:
        self.findings.append(finding)
        raise _LostPlaceError


def _is_expected(card: Card, finding: Finding) -> bool:
    """A detector card may end in a remark, and gives its extension in tenths with no point."""
    if not isinstance(card, DetectorCard):
        return False
    end = fields_read(card)[-1].last
    is_after = finding.columns is not None and finding.columns[0] > end
    is_remark = is_after and bool(_REMARK.fullmatch(str(card)[end:]))
    return finding.code == "implied-decimal" or (finding.code == "unread-columns" and is_remark)
