"""Comparing two printouts, line by line and figure by figure."""

import difflib
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import NamedTuple

from cardsim._core.printout.carriage import NEW_PAGE
from cardsim._core.printout.figures import (
    Figure,
    Labels,
    ReadLine,
    by_key,
    name_of,
    names_of,
    shown,
    varying_labels,
)

# difflib is quadratic; a stretch longer than this is paired off line by line.
_LONGEST_ALIGNED = 1000
# Printed decimals are not exact in binary: .39 - .38 must count as within .01.
_SLACK = 1e-9


class LineDifference(NamedTuple):
    """Two lines that differ. A line that only one printout has is None in the other."""

    expected_number: int | None
    expected: str | None
    actual_number: int | None
    actual: str | None

    @classmethod
    def of(cls, expected: ReadLine | None, actual: ReadLine | None) -> "LineDifference":
        return cls(*_located(expected), *_located(actual))


class FigureDifference(NamedTuple):
    """A figure that differs. One that only one printout has is None in the other."""

    name: str
    expected: str | None
    actual: str | None

    def __str__(self) -> str:
        return f"{self.name}: {self.actual or 'absent'}, was {self.expected or 'absent'}"


@dataclass(frozen=True)
class Comparison:
    """What ``compare`` found beyond the tolerances. It is true if the printouts are ``equal``.

    Attributes
    ----------
    lines : list
        The lines that differ. Each has the ``expected`` and the ``actual`` text, and their
        ``expected_number`` and ``actual_number``.
    figures : list
        The figures that differ. Each has a ``name``, and the ``expected`` and ``actual`` text.
    figures_compared, figures_within_tolerance : int
        How many were compared, and how many of those passed only by a tolerance.
    spacing_ignored : bool
        Whether one printout had lost its spacing or its carriage control.
    illegible : int
        How many figures of a scan could not be read, and so were not compared.

    Examples
    --------
    >>> deck = cardsim.read("decks/prifre/invented-2.dat")
    >>> before = cardsim.run(deck)
    >>> deck.jobs[0].subsections[0].capacity_vph += 100
    >>> bool(cardsim.compare(before, deck))
    False
    >>> bool(cardsim.compare(before, deck, tolerance=200))
    True
    """

    lines: list[LineDifference]
    figures: list[FigureDifference]
    figures_compared: int
    figures_within_tolerance: int
    spacing_ignored: bool = False
    illegible: int = 0

    @property
    def equal(self) -> bool:
        return not self.lines and not self.figures

    def __bool__(self) -> bool:
        return self.equal

    def __repr__(self) -> str:
        differing = f"{len(self.figures):,} of {self.figures_compared:,} figures"
        verdict = "equal" if self else f"{differing} and {len(self.lines):,} lines differ"
        return f"<Comparison: {verdict}>"


@dataclass(frozen=True)
class Tolerance:
    """A figure passes if it is within an amount, or within a percentage of what was expected.

    If it ``is_exact``, not even the spelling of a value may differ.
    """

    amount: float = 0.0
    percent: float = 0.0
    by_name: Mapping[str, float] = field(default_factory=dict)
    is_exact: bool = False

    def accepts(self, expected: Figure, actual: Figure) -> bool:
        was, now = expected.value, actual.value
        if self.is_exact or was is None or now is None or expected.text == actual.text:
            return expected.text == actual.text
        named = (self.by_name[name] for name in names_of(expected.column) if name in self.by_name)
        allowed = max(next(named, self.amount), abs(was) * self.percent / 100)
        return abs(now - was) <= allowed + (_SLACK if allowed else 0)


def compare_lines(
    expected: Sequence[ReadLine],
    actual: Sequence[ReadLine],
    tolerance: Tolerance,
    is_scanned: bool = False,
) -> Comparison:
    """If ``is_scanned``, spacing and blank lines do not count."""
    was, now = by_key(expected), by_key(actual)
    varying = varying_labels([*expected, *actual])
    differences, tolerated = [], 0
    for key in was | now:
        old, new = was.get(key), now.get(key)
        if old and new and tolerance.accepts(old, new):
            tolerated += old.value != new.value
        else:
            differences.append(FigureDifference(name_of(key, varying), shown(old), shown(new)))
    lines = [
        LineDifference.of(old_line, new_line)
        for old_line, new_line in paired(expected, actual, tolerance, is_scanned)
        if not _agree(old_line, new_line, tolerance, is_scanned)
    ]
    return Comparison(lines, differences, len(was | now), tolerated, is_scanned)


def _without_padding(lines: Sequence[ReadLine]) -> list[ReadLine]:
    """Blank lines at the foot of a page, or before the first, show nothing on paper."""
    kept: list[ReadLine] = []
    for line in lines:
        while line.text.startswith(NEW_PAGE) and kept and not kept[-1].text:
            kept.pop()
        kept += [line] if kept or line.text else []
    return kept


def _located(line: ReadLine | None) -> tuple[int | None, str | None]:
    return (None, None) if line is None else (line.number, line.text)


def paired(
    expected: Sequence[ReadLine],
    actual: Sequence[ReadLine],
    tolerance: Tolerance,
    is_scanned: bool,
) -> Iterator[tuple[ReadLine | None, ReadLine | None]]:
    """Pair lines within each place, by what they are and not by the figures that they hold."""
    sides: dict[Labels, tuple[list[ReadLine], list[ReadLine]]] = defaultdict(lambda: ([], []))
    for side, lines in enumerate((expected, actual)):
        if is_scanned:
            lines = [line for line in lines if line.text.strip("01 ")]
        for line in lines if tolerance.is_exact else _without_padding(lines):
            sides[line.place][side].append(line)
    for old, new in sides.values():
        old_kinds, new_kinds = list(map(_kind, old)), list(map(_kind, new))
        if old_kinds == new_kinds or max(len(old), len(new)) > _LONGEST_ALIGNED:
            yield from zip_longest(old, new)
            continue
        matcher = difflib.SequenceMatcher(None, old_kinds, new_kinds, autojunk=False)
        for _, old_start, old_end, new_start, new_end in matcher.get_opcodes():
            yield from zip_longest(old[old_start:old_end], new[new_start:new_end])


def _kind(line: ReadLine) -> object:
    if line.template is None:
        return line.text
    return line.template, line.figures[0].row if line.figures else ()


def _agree(
    old: ReadLine | None, new: ReadLine | None, tolerance: Tolerance, is_scanned: bool
) -> bool:
    if old is None or new is None:
        return False
    if old.text == new.text or tolerance.is_exact:
        return old.text == new.text
    if is_scanned and not old.figures and old.text.lstrip("01 ") == new.text.lstrip("01 "):
        return True
    if old.template is None or _kind(old) != _kind(new) or len(old.figures) != len(new.figures):
        return False
    if not old.figures:
        return is_scanned or old.template.is_volatile
    pairs = list(zip(old.figures, new.figures, strict=True))
    is_explained = is_scanned or any(a.text != b.text for a, b in pairs)
    return is_explained and all(tolerance.accepts(*pair) for pair in pairs)
