"""An occupancy shift deck: its two cards (report, Appendix H), and its checks."""

import re
from collections.abc import Iterator, Sequence

from cardsim._core.card_checks import check_card
from cardsim._core.cards import Card, UnreadCard, all_fields, card_from, finding_on, readable_value
from cardsim._core.deck import set_origin
from cardsim._core.fields import Int, Real, Series
from cardsim._core.findings import Finding, Severity, counted, errors, in_deck_order
from cardsim._core.program_deck import Checked, ProgramDeck
from cardsim._core.source import Line, Source
from cardsim.occshift._study import MOST_PERSONS, Study

_EVIDENCE = "the format in the report's listing"


class ShiftCard(Card, kind="shift card", evidence=_EVIDENCE):
    """The first card. Shifts of one step, two steps and so on are each computed."""

    cut_off = Int(
        1,
        5,
        "least occupancy of a priority car (shifts into buses are not modelled)",
        mnemonic="IP",
        unit="persons",
        at_least=2,
        at_most=MOST_PERSONS,
    )
    shifts = Int(6, 10, "number of shifts", mnemonic="NS", at_least=1, at_most=1000)
    step_percent = Real(
        11,
        20,
        "share of the persons in other cars who move to priority cars at each step",
        mnemonic="SH",
        unit="%",
        decimals=5,
        at_least=0,
        at_most=100,
    )


class OccupancyCard(Card, kind="occupancy card", evidence=_EVIDENCE):
    """The second card: the distribution before any shift."""

    percent_of_cars = Series(
        Real(
            1,
            5,
            "share of cars with 1, 2, 3, 4 and 5 persons",
            mnemonic="OCC",
            unit="%",
            decimals=2,
            at_least=0,
            at_most=100,
        ),
        MOST_PERSONS,
    )


# Five shares, each rounded to a tenth, can miss 100 by a quarter.
_ROUNDING_PERCENT = 0.25
_FIELDS = OccupancyCard.percent_of_cars.fields


def conflicts(study: Study, shift: ShiftCard, occupancy: OccupancyCard) -> Iterator[Finding]:
    if (last := study.shifts * study.step_percent) > 100 + 1e-9:
        message = f"the last shift would move {last:g}% of the persons, which is more than all"
        cure = "punch fewer shifts, or a smaller step"
        yield finding_on(shift, Severity.ERROR, "over-shift", message, cure, ShiftCard.shifts)
    if not study.has_priority_cars:
        message = f"no car has {study.cut_off} or more persons, so there is none to shift into"
        cure = "punch a share for a priority occupancy, or a lower cut-off"
        columns = (_FIELDS[study.cut_off - 1].first, _FIELDS[-1].last)
        yield finding_on(
            occupancy, Severity.ERROR, "no-priority-cars", message, cure, None, columns
        )
    elif abs((total := sum(study.percent_of_cars)) - 100) > _ROUNDING_PERCENT:
        message = f"the shares add up to {total:g}%; those after a shift are scaled to 100%"
        cure = "check the shares and their columns"
        yield finding_on(occupancy, Severity.WARNING, "percent-sum", message, cure)


# After its fields, a card may have a remark in brackets, as in the report, or a sequence number.
_REST = r"( *| +\(.*| {47,}.{1,8})"
_SHIFT_CARD = re.compile(rf" {{4}}\d [ \d]{{3}}\d(?=[ .]*\d)[ \d.]{{1,10}}{_REST}")
_OCCUPANCY_CARD = re.compile(rf"[ \d.]{{5,25}}{_REST}")
_SHARE = re.compile(r" *\d*\.?\d* *")


def is_deck(texts: Sequence[str]) -> bool:
    """No card has a keyword, so there must be just these two, with every number in its field."""
    return (
        len(texts) > 1
        and bool(_SHIFT_CARD.fullmatch(texts[0]) and _OCCUPANCY_CARD.fullmatch(texts[1]))
        and all(_SHARE.fullmatch(field.cut(texts[1])) for field in all_fields(OccupancyCard))
        and _is_distribution(card_from(OccupancyCard, Line(2, texts[1], "")))
        and not any(text.strip() for text in texts[2:])
    )


def _is_distribution(card: OccupancyCard) -> bool:
    return 90 <= sum(readable_value(card, field) or 0 for field in all_fields(card)) <= 110


class Deck(ProgramDeck[Study]):
    """A deck of the occupancy shift program, which holds one job.

    Parameters
    ----------
    shift : ShiftCard
    occupancy : OccupancyCard or None
        None if the file ends before that card.
    """

    program = "occshift"

    def __init__(self, shift: ShiftCard, occupancy: OccupancyCard | None) -> None:
        super().__init__()
        self.shift, self.occupancy = shift, occupancy
        self._unread: list[Card] = []

    def cards(self) -> Iterator[Card]:
        yield self.shift
        if self.occupancy is not None:
            yield self.occupancy
        yield from self._unread

    def _checked(self) -> Checked[Study | None]:
        read = read_deck(self._as_source())
        findings = [finding for card in read.cards() for finding in check_card(card)]
        study = None
        if read.occupancy is None:
            message, cure = "the file ends here, before the occupancy card", "add that card"
            findings.append(finding_on(read.shift, Severity.ERROR, "missing-card", message, cure))
        elif not errors(findings):
            study = _study(read.shift, read.occupancy)
            findings += conflicts(study, read.shift, read.occupancy)
        if unread := [card for card in read._unread if str(card).strip()]:
            message = f"the program reads two cards, and leaves {counted(len(unread), 'card')}"
            cure = "put each job in a file of its own"
            findings.append(finding_on(unread[0], Severity.WARNING, "surplus-card", message, cure))
        return Checked(study, in_deck_order(findings))


def _study(shift: ShiftCard, occupancy: OccupancyCard) -> Study:
    return Study(tuple(occupancy.percent_of_cars), shift.cut_off, shift.shifts, shift.step_percent)


def read_deck(source: Source) -> Deck:
    name, (first, *others) = source.name, source.lines
    occupancy = card_from(OccupancyCard, others[0], name) if others else None
    new = Deck(card_from(ShiftCard, first, name), occupancy)
    new._unread = [card_from(UnreadCard, line, name) for line in others[1:]]
    set_origin(new, source)
    return new
