"""TWPSUSER.TDF, in which a user replaces the model's constants. It is read by position."""

from dataclasses import fields, replace
from pathlib import Path
from typing import Any, NamedTuple

from cardsim._core.card_checks import check_card
from cardsim._core.cards import Card, card_from, finding_on, readable_value
from cardsim._core.fields import Real, Text
from cardsim._core.findings import Finding, InputError, Severity, errors
from cardsim._core.fortran import Blanks
from cardsim._core.source import Line, Source
from cardsim._core.source import load as load_source
from cardsim.twopas._behaviour import ACCEPTANCE_STEPS, Behaviour
from cardsim.twopas._input.cards import RoadCard

FILE_NAME = "TWPSUSER.TDF"
_CRAWL_COUNT_LINE, _LINES_PER_CRAWL_ZONE = 135, 5
_FIRST_CONSTANT_LINE, _FIRST_TABLE_LINE = 151, 177

# In the file's order, with the values for which the model still makes sense.
_RANGES = {
    "KT": (4, 4), "DEOL": (10, 5000), "DSGN": (0, 10_000), "TEOLHI": (1, 120), "TEOLLO": (1, 120),
    "ACRIT": (1, 32), "AED": (5, 5), "REE": (5, 32), "RJERK": (0.5, 100), "THP": (0.5, 30),
    "MXPT": (0, 30), "PLHDWY": (0.5, 30), "RE": (-32, -5), "RB": (0.001, 2), "RC": (0, 2),
    "RVMAX": (30, 250), "AD": (0.5, 15), "KC": (0, 13), "C0": (-2, 0), "C1": (-0.01, 0),
    "ZKF": (1, 60), "ZKJ": (100, 400), "ZL": (1.1, 6), "ZM": (0, 0.99), "ZUF": (20, 100),
}  # fmt: skip
_TABLES = {"P41": (-5, 5), "SON": (-1, 1), "SOP": (-1, 1), "SSN": (-1, 1), "SSP": (-1, 1)}
_FIXED = {"KT": "which types are trucks", "AED": "a constant of the lost car-following cases"}


class DefaultLine(
    Card,
    kind=f"{FILE_NAME} line",
    blanks=Blanks.IGNORED,
    evidence="attested by the 1998 report to line 304; inferred after it",
):
    """One constant."""

    heading = Text(1, 18, "a tag, and the program's value, which are not read")
    value = Real(19, 26, "the user's value")
    description = Text(27, 200, "its name and meaning")


class Entry(NamedTuple):
    line: int
    mnemonic: str
    low: float
    high: float


ENTRIES = [
    *(
        Entry(n, name, *span)
        for n, (name, span) in enumerate(_RANGES.items(), _FIRST_CONSTANT_LINE)
    ),
    *(
        Entry(_FIRST_TABLE_LINE + ACCEPTANCE_STEPS * table + row, name, *span)
        for table, (name, span) in enumerate(_TABLES.items())
        for row in range(ACCEPTANCE_STEPS)
    ),
]


def find(folder: Path) -> Path | None:
    """Under DOS, a name had no case."""
    names = (FILE_NAME, FILE_NAME.lower(), FILE_NAME.capitalize())
    return next((path for name in names if (path := folder / name).exists()), None)


def load(folder: Path, asking: RoadCard) -> tuple[Behaviour | None, list[Finding]]:
    path = find(folder)
    if path is None:
        message = f"there is no {FILE_NAME} beside the deck, so the built-in constants are used"
        cure = "if the study had that file, put it there; if not, punch 0"
        field = RoadCard.user_defaults
        return None, [
            finding_on(asking, Severity.WARNING, "no-user-defaults", message, cure, field)
        ]
    try:
        values, findings = _read(load_source(path))
    except InputError as error:
        return None, list(error.findings)
    if findings:
        return None, findings
    changes: dict[str, Any] = {}
    for item in fields(Behaviour):
        if given := values.get(item.metadata["mnemonic"]):
            single = int(given[0]) if item.type is int else given[0]
            changes[item.name] = tuple(given) if given[1:] else single
    return replace(Behaviour(), **changes), []


def _read(source: Source) -> tuple[dict[str, list[float]], list[Finding]]:
    def card_at(number: int) -> DefaultLine:
        line = source.lines[number - 1] if number <= len(source.lines) else Line(number, "", "")
        return card_from(DefaultLine, line, source.name)

    crawl_zones = readable_value(card_at(_CRAWL_COUNT_LINE), DefaultLine.value) or 0
    shift = _LINES_PER_CRAWL_ZONE * max(int(min(crawl_zones, 1000)) - 1, 0)
    needed = ENTRIES[-1].line + shift
    if len(source.lines) < needed:
        message = f"the file ends at line {len(source.lines)}, but must have {needed} lines"
        last = card_at(len(source.lines))
        return {}, [finding_on(last, Severity.ERROR, "short-file", message, "restore the rest")]
    cards = [card_at(entry.line + shift) for entry in ENTRIES]
    for entry, card in zip(ENTRIES, cards, strict=True):
        named = next(iter(card.description.replace("(", " ").split()), "")
        if named != entry.mnemonic and named in _RANGES | _TABLES:
            message = f"this line should hold {entry.mnemonic}, not {named}: the lines have moved"
            cure = f"undo any line added or lost, and check the count on line {_CRAWL_COUNT_LINE}"
            return {}, [finding_on(card, Severity.ERROR, "shifted-lines", message, cure)]
    values: dict[str, list[float]] = {}
    findings = []
    for entry, card in zip(ENTRIES, cards, strict=True):
        faults = errors(check_card(card)) or _out_of_range(card, entry)
        findings += faults
        values.setdefault(entry.mnemonic, []).append(0.0 if faults else card.value)
    return values, findings


def _out_of_range(card: DefaultLine, entry: Entry) -> list[Finding]:
    name, field = entry.mnemonic, DefaultLine.value
    if card.is_blank("value"):
        code, message = "out-of-range", f"{name} is blank"
    elif entry.low <= card.value <= entry.high:
        return []
    elif name in _FIXED:
        code, message = "unsupported", f"a change to {name} ({_FIXED[name]}) is not supported"
    else:
        code = "out-of-range"
        message = f"{name} is {card.value:g}, but must be {entry.low:g} to {entry.high:g}"
    cure = "copy the program's value from columns 10-17, or give another in range"
    return [finding_on(card, Severity.ERROR, code, message, cure, field)]
