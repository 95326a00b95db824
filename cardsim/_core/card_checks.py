"""The checks that follow from a card's declaration alone."""

import copy
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from cardsim._core import fortran
from cardsim._core.cards import (
    CARD_WIDTH,
    Card,
    UnreadCard,
    blanks_of,
    fields_read,
    finding_on,
    is_blank_field,
    rules_of,
    set_text,
    unused_fields,
    value_of,
)
from cardsim._core.fields import Field, Int, Real, Text
from cardsim._core.findings import Finding, Severity
from cardsim._core.fortran import LAST_DATA_COLUMN
from cardsim._core.source import CONTROL_CHARACTER

_SIGNS_OF_A_SHIFT = ("tab", "not-a-number", "embedded-blank", "left-justified", "unread-columns")
_DIGIT_LOOKALIKES = {"O": "0", "o": "0", "I": "1", "l": "1", "S": "5", "B": "8"}


def check_card(card: Card) -> list[Finding]:
    """Everything that is wrong or doubtful in one card, and a change that would mend it all."""
    findings = list(_findings(card))
    for at, finding in enumerate(findings):
        if finding.code in _SIGNS_OF_A_SHIFT and finding.columns:
            for text, cause in repairs(card, finding.columns[1]):
                mended = copy.copy(card)
                set_text(mended, text)
                if next(_findings(mended), None) is None:
                    cure = f"{finding.cure}\n{cause}; this reads without fault:\n{text.rstrip()}"
                    findings[at] = replace(finding, cure=cure)
                    break
            break
    return findings


def is_clean(card: Card) -> bool:
    """Whether a card reads without any error."""
    return all(finding.severity is not Severity.ERROR for finding in _findings(card))


def _findings(card: Card) -> Iterator[Finding]:
    if isinstance(card, UnreadCard):
        return
    if tab := _tab_among_fields(card):
        yield tab
        return
    unused = unused_fields(card)
    for field in fields_read(card):
        yield from _check_field(card, field, field not in unused)
    yield from _unread_text(card)


def _tab_among_fields(card: Card) -> Finding | None:
    """A tab moves everything after it, so the fields there are not worth checking."""
    column = str(card).find("\t") + 1
    exact = [f for f in fields_read(card) if f.choices or not isinstance(f, Text)]
    if not column or not exact or column > exact[-1].last:
        return None
    return finding_on(
        card,
        Severity.ERROR,
        "tab",
        "a tab stands for an unknown number of columns, and cards are read by column",
        "replace each tab by blanks, so that every field is in its own columns",
        columns=(column, column),
    )


def _check_field(card: Card, field: Field[Any], used: bool) -> Iterator[Finding]:
    text = field.cut(str(card))
    try:
        value = field.parse(text, blanks_of(card))
    except fortran.NotANumberError as error:
        yield _not_a_number(card, field, text, error.offset)
        return
    if isinstance(field, Text):
        yield from _control_characters(card, field, text)
    elif value and used:
        yield from _doubtful_spelling(card, field, text, value)
    if used:
        yield from _out_of_range(card, rules_of(card, field))


def _not_a_number(card: Card, field: Field[Any], text: str, offset: int | None) -> Finding:
    character = "" if offset is None else text[offset]
    kind = "a whole number" if isinstance(field, Int) else "a number"
    message = f"{text.strip(' ')!r} is not {kind}"
    cure = f"punch {kind} that ends in column {field.last}, and check that the card has not shifted"
    # In a word, an O is only a letter.
    if character in _DIGIT_LOOKALIKES and all(
        other in _DIGIT_LOOKALIKES or not other.isalpha() for other in text
    ):
        digit = _DIGIT_LOOKALIKES[character]
        name = "zero" if digit == "0" else digit
        message += f": the letter {character} stands where the digit {name} is likely meant"
        cure = f"replace the letter {character} by the digit {digit}"
    elif character == ",":
        message += ": it holds a comma"
        cure = "use a point for decimals, and nothing between thousands or between fields"
    elif character == ".":
        message += ": this field takes no decimal point"
    elif not character.isascii():
        message += f": it holds a {unicodedata.name(character, 'control character').lower()}"
        cure = "type the field again, with plain blanks, digits and signs"
    columns = None if offset is None else (field.first + offset, field.first + offset)
    return finding_on(card, Severity.ERROR, "not-a-number", message, cure, field, columns)


def _control_characters(card: Card, field: Text, text: str) -> Iterator[Finding]:
    if field.choices is None and (match := CONTROL_CHARACTER.search(text)):
        column = field.first + match.start()
        yield finding_on(
            card,
            Severity.WARNING,
            "control-character",
            f"the control character {match.group()!r} is printed as a blank",
            "replace it by a blank",
            field,
            (column, column),
        )


def _doubtful_spelling(card: Card, field: Field[Any], text: str, value: float) -> Iterator[Finding]:
    """Legal ways to punch a number that rarely give what was meant."""
    digits = text.strip(" ")
    reading = f"{digits!r} is read as {value:.12g}"
    pointless = "." not in digits
    if " " in digits:
        code, message = (
            "embedded-blank",
            f"{reading}: blanks inside a number {blanks_of(card).value}",
        )
        cure = "close the gap, and check that the card has not shifted"
    elif text.endswith(" ") and value != _if_moved_right(card, field, digits):
        code, message = "left-justified", f"{reading}: blanks after a number count as zeros"
        cure = f"for {digits}, move it right so that it ends in column {field.last}"
    elif isinstance(field, Real) and field.decimals and pointless:
        implied = "digit is a decimal" if field.decimals == 1 else "digits are decimals"
        count = "" if field.decimals == 1 else f"{field.decimals} "
        code = "implied-decimal"
        message = f"{reading}: with no decimal point, the last {count}{implied}"
        cure = "punch the decimal point where it is meant to be"
    else:
        return
    yield finding_on(card, Severity.WARNING, code, message, cure, field)


def _if_moved_right(card: Card, field: Field[Any], digits: str) -> Any:
    """None if they would then be no number: ``4.-`` needs the blanks for its exponent."""
    try:
        return field.parse(digits, blanks_of(card))
    except fortran.NotANumberError:
        return None


def _out_of_range(card: Card, field: Field[Any]) -> Iterator[Finding]:
    value = value_of(card, field)
    if field.allows(value) and not (field.usual and value):
        return
    shown = repr(value) if isinstance(value, str) else f"{value:.12g}"
    if not field.allows(value):
        found = "it is blank" if is_blank_field(card, field) else f"it is read as {shown}"
        cure = f"punch the {field.meaning}"
        if value == "0" and "O" in (field.choices or ()):
            found, cure = "it holds the digit zero", "replace the digit 0 by the letter O"
        message = f"{found}, but must be {field.range}"
        yield finding_on(card, Severity.ERROR, "out-of-range", message, cure, field)
    elif field.usual and not field.usual[0] <= value <= field.usual[1]:
        low, high = field.usual
        message = f"{shown} is outside the usual {low:,} to {high:,} {field.unit}".rstrip()
        cure = "check the value and its columns"
        yield finding_on(card, Severity.WARNING, "unusual-value", message, cure, field)


def _unread_text(card: Card) -> Iterator[Finding]:
    """Punching that the program never saw: often a field that has slipped."""
    fields = fields_read(card)
    rest = str(card).ljust(CARD_WIDTH)
    for field in fields:
        rest = rest[: field.first - 1] + " " * field.width + rest[field.last :]
    width = max([CARD_WIDTH, *(field.last for field in fields)])
    for start, end, cure in (
        (0, LAST_DATA_COLUMN, "remove it, or move it into its field"),
        (width, len(rest), f"a card has {width} columns: shorten the line"),
    ):
        part = rest[start:end]
        if stray := part.strip(" "):
            first = start + part.index(stray) + 1
            shown = stray if len(stray) <= 30 else stray[:27] + "..."
            yield finding_on(
                card,
                Severity.WARNING,
                "unread-columns",
                f"{shown!r} is in columns that the program does not read",
                cure,
                columns=(first, first + len(stray) - 1),
            )


def repairs(card: Card, column: int) -> Iterator[tuple[str, str]]:
    """Texts that a card may have been meant to have, with why. ``column`` is the first fault."""
    text = str(card)
    if "\t" in text:
        yield text.expandtabs(), "its tabs may stand for stops at every eighth column"
        return
    if not text[:column].isascii():
        spread = "".join(c + " " * (len(c.encode(errors="replace")) - 1) for c in text)
        yield spread, "an accented letter was counted as two columns, which moved the rest left"
    if re.search(r"\d,\d", text):
        yield re.sub(r"(?<=\d),(?=\d)", ".", text), "its commas may be decimal points"
    starts = [field.first for field in fields_read(card) if field.first <= column][-2:]
    for start in dict.fromkeys([1, *reversed(starts)]):
        subject = "the card" if start == 1 else f"everything from column {start}"
        if text[start - 1 : start] == " ":
            yield text[: start - 1] + text[start:], f"{subject} may be one column too far right"
        yield (
            f"{text[: start - 1]} {text[start - 1 :]}",
            f"{subject} may be one column too far left",
        )
    for word in re.finditer(r"\S+", text):
        if word.start() - 6 < column < word.end() + 6:
            before, after = text[: word.start()], text[word.end() :]
            if before.endswith(" "):
                yield (
                    f"{before[:-1]}{word[0]} {after}",
                    f"{word[0]} may be one column too far right",
                )
            yield f"{before} {word[0]}{after[1:]}", f"{word[0]} may be one column too far left"
