"""The CSV file that stands for DVHPRO's tape and options."""

import re
from collections.abc import Iterator, Sequence

from cardsim._core.cards import Card
from cardsim._core.findings import Severity, errors, in_deck_order
from cardsim._core.program_deck import Checked, ProgramDeck
from cardsim._core.sheets import Cell, Heading, Sheet, find_heading, title_of
from cardsim._core.source import Source
from cardsim.dvhpro._study import Counter, Kind, Study

_TIME = re.compile(r"(time|clock)( (s|secs?|seconds?))?|seconds?")
# Without the word "counter", a column of volumes or headways could be anyone's.
_COUNTER = re.compile(rf"({'|'.join(Kind)}|signal) counter\b(.*)")
MECHANICAL = "mechanical"


def is_time(cell: Cell) -> bool:
    return _TIME.fullmatch(cell.words) is not None


def counter_of(cell: Cell) -> tuple[str, list[str]] | None:
    """The kind of counter, and the words after it."""
    match = _COUNTER.fullmatch(cell.words)
    return (match[1], match[2].split()) if match else None


def is_heading(cells: list[Cell]) -> bool:
    return any(map(is_time, cells)) and any(map(counter_of, cells))


def is_deck(texts: Sequence[str]) -> bool:
    return find_heading(texts, is_heading) is not None


_USUAL_INTERVAL_MIN = 5
_DAY_S = 86_400
_MOST_READING = 99
_MOST_COUNTERS = 24
_PLACE_COLUMNS = 16
_CLOCK = re.compile(r"([01]?[0-9]|2[0-3]):([0-5][0-9]):([0-5][0-9])")
_NAMING = "head it queue_counter, stopped_counter, volume_counter or headway_counter, then a place"


def read_study(sheet: Sheet) -> Study | None:
    """None if the sheet has errors."""
    heading = sheet.heading(is_heading)
    if heading is None:
        message = "no heading names a time and a counter"
        cure = "begin with a row such as time_s,queue_counter_north,volume_counter_north"
        sheet.fault(sheet.first_line(), "no-heading", message, cure)
        return None
    title, interval_s = _settings(sheet, heading)
    rows = list(sheet.rows(heading))
    clock = next(n for n, cell in enumerate(heading.cells) if is_time(cell))
    seconds = _seconds(sheet, [row[clock] for row in rows])
    counters = []
    for column, counter in _counters(sheet, heading, clock):
        values = _readings(sheet, counter, [row[column] for row in rows])
        pairs = zip(seconds, values, strict=True)
        counter.readings.update((t, x) for t, x in pairs if x is not None)
        if len(counter.readings) < 2 and not errors(sheet.findings):
            message, cure = "this counter has fewer than 2 readings", "give a row for each second"
            sheet.fault(heading.cells[column], "too-few", message, cure)
        counters.append(counter)
    if errors(sheet.findings):
        return None
    return Study(title, interval_s, seconds[-1], tuple(counters))


def _settings(sheet: Sheet, heading: Heading) -> tuple[str, int]:
    title, minutes = "", None
    for cells in sheet.above(heading):
        if "interval" not in cells[0].words:
            title = title or title_of(cells)
            continue
        values = sheet.numbers(cells[1:], "interval_min", "time interval of the summary", "min")
        is_plain = minutes is None and cells[0].words == "interval min" and len(values) == 1
        minutes = (values[0] or 0) if is_plain else 0
        if not 1 <= minutes <= _DAY_S / 60:
            message = "the interval must be given once, as 1 to 1,440 minutes"
            cure = "put interval_min in the first cell, and the minutes in the second"
            sheet.fault(cells[0], "bad-interval", message, cure)
            minutes = _USUAL_INTERVAL_MIN
    return title, round(60 * (minutes or _USUAL_INTERVAL_MIN))


def _seconds(sheet: Sheet, cells: list[Cell]) -> list[int]:
    """Each row's time since the first row."""
    meaning = "time of the readings"
    times: list[float | None] = []
    if cells and ":" in cells[0].text:
        for cell in cells:
            match = _CLOCK.fullmatch(cell.text)
            times.append(match and 3600 * int(match[1]) + 60 * int(match[2]) + int(match[3]))
            sheet.explain(cell, times[-1] or 0, "time_s", meaning, "s")
    else:
        times = sheet.numbers(cells, "time_s", meaning, "s")
    faulted = {finding.line for finding in sheet.findings}
    first = next((time for time in times if time is not None), 0)
    seconds: list[int] = []
    last = None
    for cell, time in zip(cells, times, strict=True):
        if time is None or time % 1:
            if cell.line.number not in faulted:
                message = f"{cell.text[:30]!r} is not a time in whole seconds"
                cure = "give seconds in every row, or hh:mm:ss on the 24-hour clock in every row"
                sheet.fault(cell, "bad-time", message, cure)
        elif last is not None and time <= last:
            cure = "give one row for each second, in order; past midnight, count in seconds"
            sheet.fault(cell, "out-of-order", "this time is not after the one before", cure)
        elif time - first > _DAY_S:
            message = "this time is more than 24 hours after the first"
            sheet.fault(cell, "too-large", message, "correct it, or split the file")
        last = last if time is None else time
        seconds.append(0 if time is None or abs(time - first) > _DAY_S else int(time - first))
    return seconds


def _counters(sheet: Sheet, heading: Heading, clock: int) -> Iterator[tuple[int, Counter]]:
    seen: set[tuple[str, str]] = set()
    for column, cell in enumerate(heading.cells):
        if column == clock or not cell.text:
            continue
        if (named := counter_of(cell)) is None:
            severity = Severity.ERROR if is_time(cell) else Severity.WARNING
            message = f"the column {cell.text[:30]!r} is not read"
            sheet.fault(cell, "unread-column", message, f"remove it, or {_NAMING}", severity)
            continue
        kind, words = named
        place = " ".join(word for word in words if word != MECHANICAL)
        if kind == "signal":
            message = "signal indications are not supported: the report does not give their code"
            sheet.fault(cell, "unsupported", message, "remove the column")
        elif (kind, place) in seen or len(place) > _PLACE_COLUMNS:
            message = (
                f"each {kind} counter needs its own place, of {_PLACE_COLUMNS} letters at most"
            )
            sheet.fault(cell, "bad-place", message, f"head it like {kind}_counter_north")
        elif len(seen) == _MOST_COUNTERS:
            message = f"there are more than {_MOST_COUNTERS} counters"
            sheet.fault(cell, "too-large", message, "split the file")
        else:
            seen.add((kind, place))
            yield column, Counter(Kind(kind), place, MECHANICAL in words, {})


def _readings(sheet: Sheet, counter: Counter, cells: list[Cell]) -> list[int | None]:
    meaning = "vehicles now waiting" if counter.kind.is_delay else "steps on at each vehicle"
    values = sheet.numbers(cells, counter.name, meaning)
    for cell, value in zip(cells, values, strict=True):
        if value is not None and (value % 1 or not 0 <= value <= _MOST_READING):
            message = f"the reading is {value:g}, but a counter shows 0 to {_MOST_READING}"
            cure = "give a whole number; of a running total, its last two digits"
            sheet.fault(cell, "out-of-range", message, cure)
    return [None if value is None else int(value) for value in values]


class Deck(ProgramDeck[Study]):
    """A CSV file of readings. It is read once, for its rows cannot be edited."""

    program = "dvhpro"

    def __init__(self, source: Source) -> None:
        super().__init__()
        self._sheet = Sheet(source)
        self._study = read_study(self._sheet)
        self._came_from(source)

    def cards(self) -> Iterator[Card]:
        return iter(self._sheet.cards())

    def _checked(self) -> Checked[Study | None]:
        return Checked(self._study, in_deck_order(self._sheet.findings))
