"""DISFIT's input: a deck, or a bare column of headways.

The report (section 7.6.2) gives the contents of the two cards, but no columns.
"""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from cardsim._core.card_checks import check_card
from cardsim._core.cards import Card, UnreadCard, card_from, finding_on
from cardsim._core.deck import set_origin
from cardsim._core.fields import Real, Text
from cardsim._core.findings import Finding, Severity, counted, errors, in_deck_order
from cardsim._core.fortran import LAST_DATA_COLUMN, Blanks
from cardsim._core.program_deck import Checked, ProgramDeck
from cardsim._core.sheets import (
    HEADING_WITHIN,
    Cell,
    Heading,
    Sheet,
    cells_of,
    find_heading,
    title_of,
)
from cardsim._core.source import Line, Source
from cardsim.disfit._study import Study

LONGEST_HEADWAY_S = 3600


class TitleCard(Card, kind="title card", evidence="report, section 7.6.2"):
    """The first card."""

    title = Text(1, 60, "title of the run")


class HeadwayCard(
    Card,
    kind="headway card",
    evidence="report, section 7.6.2; the columns are inferred",
    blanks=Blanks.IGNORED,
):
    """One card for each headway, to the end of the deck."""

    headway_s = Real(1, 10, "headway", unit="s", at_least=0, at_most=LONGEST_HEADWAY_S)


_WIDTH = HeadwayCard.headway_s.last
_NUMBER = re.compile(r" *([0-9]+\.?[0-9]*|\.[0-9]+)")
_HEADWAY = re.compile(r"(time )?headways?( in)?( (s|secs?|seconds?))?")
_LEAST_TO_TELL = 5


def names_headways(cell: Cell) -> bool:
    return _HEADWAY.fullmatch(cell.words) is not None


def _data(texts: Sequence[str]) -> list[str]:
    return [cut for text in texts[1:] if (cut := text[:LAST_DATA_COLUMN].rstrip())]


def is_punched(texts: Sequence[str]) -> bool:
    """A title and then cards, most of which have something right-justified in the field."""
    data = _data(texts)
    fitting = sum(text.startswith(" ") and len(text) <= _WIDTH for text in data)
    return 2 * fitting > len(data) and not _NUMBER.fullmatch(texts[0].rstrip())


def _heads_counters(cells: list[Cell]) -> bool:
    return len(cells) > 1 and any(cell.words.split()[1:2] == ["counter"] for cell in cells)


def is_deck(texts: Sequence[str]) -> bool:
    if find_heading(texts, _heads_counters):
        return False  # DVHPRO's readings, whatever else they are headed
    if heading := find_heading(texts, lambda cells: any(map(names_headways, cells))) or (
        find_heading(texts, lambda cells: len(cells) > 1 and any(map(_mentions_headways, cells)))
    ):
        column = next(n for n, cell in enumerate(heading.cells) if _mentions_headways(cell))
        below = texts[heading.at + 1 :][:100]
        rows = [cells_of(Line(0, text, ""), heading.separator) for text in below]
        cells = [row[column] for row in rows if row[column:] and row[column].text]
        if 2 * sum(cell.is_number for cell in cells) > len(cells):
            return True
    data = _data(texts)
    numbers = [text for text in data if _NUMBER.fullmatch(text)]
    if len(numbers) < max(_LEAST_TO_TELL, 0.9 * len(data)) or _NUMBER.fullmatch(texts[0].rstrip()):
        return False
    is_in_columns = all(len(text) == _WIDTH and text[0] == " " and "." in text for text in numbers)
    return is_in_columns or "headway" in texts[0].lower()


_OTHER_UNIT = re.compile(
    r".*\b(ms|msec|milliseconds?|mins?|minutes?|h|hours?|m|ft|feet|met(er|re)s?|frames?)"
)
_FREQUENCY = re.compile(
    r"(freq|frequency|frequencies|counts?|n|observed|observations)( \w+)?|(no|number) of \w+"
)
_LONGEST_COLUMN_NAME = 3  # words; more make a title


def read_column(sheet: Sheet, source: Source) -> Study:
    heading = (
        sheet.heading(lambda cells: any(map(names_headways, cells)) and _heads(cells, source))
        or _only_column(source)
        or sheet.heading(lambda cells: len(cells) > 1 and any(map(_mentions_headways, cells)))
    )
    if heading is None:
        message = "no column is headed as headways, and there is more than one list of numbers"
        message = message if source.lines[1:] else "there are no headways"
        cure = "head the column headway_s, or give one headway on each line"
        sheet.fault(sheet.first_line(), "no-column", message, cure)
        return Study("", ())
    named = [cell for cell in heading.cells if _mentions_headways(cell)] or heading.cells
    chosen, *others = [cell for cell in named if names_headways(cell)] or named
    for other in others:
        message = f"{chosen.text!r} and {other.text!r} may both be the headways"
        sheet.fault(other, "two-columns", message, "head only one column headway_s")
    is_name = len(chosen.words.split()) <= _LONGEST_COLUMN_NAME
    if is_name and _OTHER_UNIT.fullmatch(chosen.words):
        message = f"{chosen.text!r} is not in seconds"
        sheet.fault(chosen, "wrong-unit", message, "give seconds, under the heading headway_s")
    column = heading.cells.index(chosen)
    rows = list(sheet.rows(heading))
    _refuse_frequencies(sheet, heading, rows)
    cells = [row[column] for row in rows]
    values = sheet.numbers(cells, "headway_s", "headway", "s")
    if footing := _footing(rows, column, values):
        message = "this row sums up those above it, and is passed over"
        sheet.fault(cells[-footing], "summing-row", message, "remove it", Severity.WARNING)
        cells, values = cells[:-footing], values[:-footing]
    _check(sheet, cells, values)
    title = title_of(next(sheet.above(heading), [chosen]))
    return Study(title, tuple(value for value in values if value is not None))


def _refuse_frequencies(sheet: Sheet, heading: Heading, rows: Sequence[list[Cell]]) -> None:
    for at, cell in enumerate(heading.cells):
        counts = [row[at].text for row in rows if row[at:] and row[at].text.isdecimal()]
        is_running = all(int(b[:18]) == int(a[:18]) + 1 for a, b in pairwise(counts))
        if _FREQUENCY.fullmatch(cell.words) and set(counts) != {"1"} and not is_running:
            message = f"{cell.text!r} makes this a table of frequencies, which DISFIT does not read"
            sheet.fault(cell, "frequencies", message, "give each headway on a row of its own")


def _footing(rows: Sequence[list[Cell]], column: int, values: Sequence[float | None]) -> int:
    """How many of the last rows hold a sum or a mean of the others, without saying so."""
    for count in (2, 1):
        above = [value for value in values[:-count] if value is not None]
        if len(above) < _LEAST_TO_TELL:
            continue
        # A mean may well be a headway too, unless its row lacks what the others have.
        is_apart = any(
            rows[-count - 1][at].text and rows[0][at].text and not rows[-count][at].text
            for at in range(column)
        )
        summaries = [sum(above), *[sum(above) / len(above)] * is_apart]
        last = [value for value in values[-count:] if value is not None]
        if len(last) == count and all(
            any(math.isclose(x, each, rel_tol=0.002, abs_tol=0.05) for each in summaries)
            for x in last
        ):
            return count
    return 0


def _mentions_headways(cell: Cell) -> bool:
    return "headway" in cell.words


def _heads(cells: list[Cell], source: Source) -> bool:
    """A title such as ``HEADWAYS, MAIN ST`` is no heading: the lines under it have one cell."""
    below = source.texts[cells[0].line.number :][:HEADING_WITHIN]
    if len(cells) == 1:
        return any(re.search("[0-9]", text) for text in below[:1]) or not any(
            "headway" in text.lower() for text in below
        )
    separator = cells[0].line.text[cells[1].columns[0] - 2]
    return any(separator in text for text in below)


def _only_column(source: Source) -> Heading | None:
    """A list of numbers, under any heading or none."""
    firsts = [cells_of(line, ";")[0] for line in source.lines[:HEADING_WITHIN]]
    at = next((n for n, cell in enumerate(firsts) if cell.is_number), None)
    if at is None or len(cells_of(source.lines[at], ";")) > 1:
        return None
    above = [cell for cell in firsts[:at] if cell.text]
    if not above:
        # With no heading, 1,5 may as well be two columns.
        has_commas = any("," in cell.text for cell in firsts)
        return None if has_commas else Heading(-1, ";", [firsts[0]._replace(text="")])
    if "," in above[-1].text and "," in firsts[at].text:
        return None
    if re.match(r"[0-9.]+\w?$", above[0].text):
        # A mistyped first number is not a heading.
        return Heading(-1, ";", [firsts[0]._replace(text="")])
    # Only the first line may be words: any other could be a headway that was mistyped.
    return Heading(firsts.index(above[0]), ";", [above[0]])


def _check(sheet: Sheet, cells: list[Cell], values: list[float | None]) -> None:
    for cell, value in zip(cells, values, strict=True):
        if value is not None and not 0 <= value <= LONGEST_HEADWAY_S:
            message = f"the headway is {value:g}, but must be 0 to {LONGEST_HEADWAY_S:,} s"
            sheet.fault(cell, "out-of-range", message, "give the seconds between two vehicles")
    if empty := [cell for cell in cells if not cell.text]:
        message = f"passed over: {counted(len(empty), 'row')} with no headway, from here on"
        sheet.fault(empty[0], "no-value", message, "fill or remove them", Severity.WARNING)


_LEAST_HEADWAYS = 2
# On a card of one number, either would change the number without a word.
_MISREADINGS = ("embedded-blank", "unread-columns")


class Deck(ProgramDeck[Study]):
    """A DISFIT deck: the headways that were timed in the field.

    Parameters
    ----------
    lines : iterable of cards
        A ``TitleCard`` and each ``HeadwayCard``. In a deck that was read from CSV, its rows.
    """

    program = "disfit"

    def __init__(self, lines: Iterable[Card]) -> None:
        super().__init__()
        self.lines = list(lines)

    def cards(self) -> Iterator[Card]:
        return iter(self.lines)

    def _checked(self) -> Checked[Study | None]:
        cards, study, findings = _read(self._as_source())
        if len(study.headways_s) < _LEAST_HEADWAYS and not errors(findings):
            message = f"{counted(len(study.headways_s), 'headway')} cannot give a variance"
            cure = "give at least 2; a chi-square test needs 20 or more"
            findings.append(finding_on(cards[-1], Severity.ERROR, "too-few", message, cure))
        elif not errors(findings) and sum(study.headways_s) < 1e-3:
            cure = "give the seconds between vehicles"
            findings.append(
                finding_on(cards[-1], Severity.ERROR, "no-time", "all headways are 0", cure)
            )
        return Checked(study, in_deck_order(findings))


def _read(source: Source) -> tuple[list[Card], Study, list[Finding]]:
    if not is_punched(source.texts):
        sheet = Sheet(source)
        study = read_column(sheet, source)
        return sheet.cards(), study, sheet.findings
    title = card_from(TitleCard, source.lines[0], source.name)
    cards: list[Card] = [title]
    findings, headways = check_card(title), []
    for line in source.lines[1:]:
        if not line.text[:LAST_DATA_COLUMN].strip():
            cards.append(card_from(UnreadCard, line, source.name))
            continue
        cards.append(card := card_from(HeadwayCard, line, source.name))
        own = [
            replace(each, severity=Severity.ERROR) if each.code in _MISREADINGS else each
            for each in check_card(card)
        ]
        findings += own
        headways += [] if errors(own) else [card.headway_s]
    return cards, Study(title.title, tuple(headways)), findings


def read_deck(source: Source) -> Deck:
    new = Deck(_read(source)[0])
    set_origin(new, source)
    return new
