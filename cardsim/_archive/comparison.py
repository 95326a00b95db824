"""Holds two printouts against each other, as they stand or, if one is a scan, by alignment."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from cardsim import _api, _programs
from cardsim._core.findings import unusable
from cardsim._core.printout import reader
from cardsim._core.printout.compare import (
    Comparison,
    FigureDifference,
    LineDifference,
    Tolerance,
    compare_lines,
    paired,
)
from cardsim._core.printout.figures import (
    Figure,
    Printout,
    ReadLine,
    name_of,
    names_of,
    shown,
    varying_labels,
)
from cardsim._core.printout.side_by_side import Mark, Row, Sides, sides_of
from cardsim._core.source import Source


class Compared(NamedTuple):
    comparison: Comparison
    sides: Callable[[], Sides]
    # Whether the sides show the actual printout first, as they do if it is the scan.
    is_swapped: bool = False


def compare(
    expected: _api.Readable,
    actual: _api.Readable,
    *,
    tolerance: float = 0.0,
    percent: float = 0.0,
    tolerances: Mapping[str, float] | None = None,
    program: str | None = None,
    encoding: str | None = None,
    exact: bool = False,
) -> Comparison:
    """Compare two printouts, by the values of their figures.

    Parameters
    ----------
    expected, actual
        Each is a printout's path, a result, or a deck to run.
    tolerance, percent
        A figure may differ by this amount, or by this percent of its expected value.
    tolerances
        The amounts of some figures, by name, in place of ``tolerance``.
    program, encoding
        Name these if they are not recognised from the contents. The encoding is ``expected``'s.
    exact
        Ask for the very characters instead.

    Returns
    -------
    Comparison
        It is true if the two are equal.

    Examples
    --------
    >>> deck = cardsim.read("decks/prifre/invented-2.dat")
    >>> cardsim.compare(cardsim.run(deck), deck)
    <Comparison: equal>
    """
    sources = _api.printed(expected, encoding), _api.printed(actual)
    allowed = Tolerance(tolerance, percent, tolerances or {}, exact)
    return compared(sources, allowed, program).comparison


def compared(
    sources: Sequence[Source], tolerance: Tolerance, program: str | None, checks_names: bool = True
) -> Compared:
    """A tolerance for a figure that neither has is refused, if it ``checks_names``."""
    both = [_api.printout_of(each, program) for each in sources]
    _refuse_unusable(tolerance, both if checks_names else [])
    if tolerance.is_exact:
        old, new = (_as_in_file(*pair) for pair in zip(sources, both, strict=True))
        return _line_by_line(old, new, tolerance, False)
    if any(each.damage for each in both):
        return _by_alignment(both[0], both[1], tolerance)
    is_scanned = any(each.has_lost_spacing for each in both)
    if is_scanned:
        both = [reader.without_spacing(each, _programs.program(each.program)) for each in both]
    return _line_by_line(both[0].lines, both[1].lines, tolerance, is_scanned)


def _figure_names(printouts: Sequence[Printout]) -> set[str]:
    columns = {x.column for each in printouts for line in each.lines for x in line.figures}
    return {name for column in columns for name in names_of(column)}


def _refuse_unusable(tolerance: Tolerance, both: Sequence[Printout]) -> None:
    if tolerance.is_exact and (tolerance.amount or tolerance.percent or tolerance.by_name):
        message = "a comparison of the very characters takes no tolerance"
        raise unusable("idle-option", message, "leave one of the two out")
    known = _figure_names(both) if tolerance.by_name else set()
    for name in sorted(tolerance.by_name.keys() - known) if both else ():
        cure = f"they have: {', '.join(sorted({names_of(each)[1] for each in known}))}"
        raise unusable("unknown-figure", f"these printouts have no figure named {name!r}", cure)


def _as_in_file(source: Source, printout: Printout) -> list[ReadLine]:
    """Each line of the file with its own characters, and the figures that were read in it."""
    read, lines = {line.number: line for line in printout.lines}, list[ReadLine]()
    for number, text, _ in source.lines:
        blank = ReadLine(
            number, "", lines[-1].place if lines else printout.lines[0].place, None, ()
        )
        lines.append(read.get(number, blank)._replace(text=text.rstrip(" ")))
    return lines


def _line_by_line(
    old: Sequence[ReadLine], new: Sequence[ReadLine], tolerance: Tolerance, is_scanned: bool
) -> Compared:
    found = compare_lines(old, new, tolerance, is_scanned)

    def sides() -> Iterator[Row]:
        changed = {(each.expected_number, each.actual_number) for each in found.lines}
        for one, other in paired(old, new, tolerance, is_scanned):
            pairs = zip(one.figures, other.figures, strict=False) if one and other else ()
            marks = {
                n: Mark.DIFFERS for n, pair in enumerate(pairs) if not tolerance.accepts(*pair)
            }
            numbers = one and one.number, other and other.number
            yield Row(one, other, marks, is_changed=numbers in changed)

    return Compared(found, lambda: list(sides()))


def _by_alignment(expected: Printout, actual: Printout, tolerance: Tolerance) -> Compared:
    """Only numbers count. A misread one differs, and an illegible one is not compared."""
    from cardsim._core.scans.alignment import aligned

    is_swapped = expected.damage is None
    scan, whole = (actual.lines, expected.lines) if is_swapped else (expected.lines, actual.lines)
    found, varying = aligned(scan, whole), varying_labels(whole)
    taken = set(found.values())
    pairs: list[tuple[int, ReadLine | None, ReadLine | None]] = [
        *((at, line, whole[found[at]] if at in found else None) for at, line in enumerate(scan)),
        *((-1, None, line) for at, line in enumerate(whole) if at not in taken),
    ]
    lines, marks = [], {}
    figures: list[FigureDifference] = []
    count = illegible = tolerated = 0
    for at, one, other in pairs:
        old_line, new_line = (other, one) if is_swapped else (one, other)
        before, named = len(figures), other or one
        for slot, old, new in _numbers(old_line, new_line):
            if any(each and each.is_illegible for each in (old, new)):
                illegible += 1
                continue
            count += 1
            if old and new and tolerance.accepts(old, new):
                tolerated += old.value != new.value
            elif named and (own := next((x for x in named.figures if x.at == slot), old or new)):
                name = name_of((named.place, own.table, own.row, own.column, 1), varying)
                figures.append(FigureDifference(name, shown(old), shown(new)))
                marks[at, slot] = Mark.DIFFERS
        if len(figures) > before:
            lines.append(LineDifference.of(old_line, new_line))
    if not count:
        message = "no figure in the scan is legible, so nothing can be compared"
        raise unusable(
            "too-illegible", message, "scan it again", (actual if is_swapped else expected).name
        )
    comparison = Comparison(lines, figures, count, tolerated, True, illegible)
    return Compared(comparison, partial(sides_of, scan, whole, found, marks), is_swapped)


def _numbers(
    old: ReadLine | None, new: ReadLine | None
) -> Iterator[tuple[int, Figure | None, Figure | None]]:
    was, now = (
        {x.at: x for x in line.figures if x.is_number} if line else {} for line in (old, new)
    )
    return ((slot, was.get(slot), now.get(slot)) for slot in was | now)
