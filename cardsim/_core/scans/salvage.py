"""Finds the template of each scanned line, by its wording and by what came before it."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

from rapidfuzz import fuzz, process

from cardsim._core.printout.layout import Block, Layout, Template
from cardsim._core.scans.characters import is_figure_like, words_of
from cardsim._core.scans.fitting import Fit, fitted, items_of, wording_of
from cardsim._core.scans.recognition import wording_in

MOST_WORDS = 60
_TWO_PAGES_WIDE, _LONGEST_READ, _LEAST_OPENING = 270, 3000, 9
_WORDED = 4  # letters; a line with fewer is known by its figures and its place
_MOST_TRIED = 5
# What it costs to find a template out of its order, in letters misread as in ``fitting``.
_SKIPPED_HEADING, _FARTHEST, _OTHER_LAYOUT, _INTERRUPTION = 1.5, 7.0, 8.0, 0.5
_FAR_WORDING = 3.5
_LEAST_SCORE, _PLAIN_FIT = 1.0, 0.9
_LONG_HEADING = 12
# A line that fits badly takes longest, so only so many are tried for each that fits well.
_PATIENCE, _REWARD, _GOOD_FIT, _GOOD_SCORE = 120, 5, 8, 8


class Entry(NamedTuple):
    """A template at its place in the order of printing, or at -1 if it may stand anywhere."""

    template: Template
    block: Block
    layout: Layout
    place: int


class Found(NamedTuple):
    """A line, or a part of one. ``part`` is 0 for the first part of a line."""

    number: int
    words: tuple[str, ...]
    entry: Entry | None = None
    fit: Fit | None = None
    part: int = 0


class Finder:
    """Goes through a scan once. Its work on a line does not grow with the scan."""

    def __init__(self, layouts: Sequence[Layout]) -> None:
        self._order: list[Entry] = []
        entries = []
        for layout in layouts:
            for block in (*layout.anywhere, *layout.blocks):
                for template in filter(_can_be_found, block.templates):
                    place = -1 if block in layout.anywhere else len(self._order)
                    entries.append(Entry(template, block, layout, place))
                    self._order += entries[-1:] * (place >= 0)
        self._headings = [
            0,
            *accumulate(
                _is_worded(x) and (not y or x.block is not y.block)
                for x, y in zip(self._order, [None, *self._order], strict=False)
            ),
        ]
        self._rows = [each for each in entries if not _is_worded(each)]
        self._worded: dict[str, list[Entry]] = defaultdict(list)
        for entry in filter(_is_worded, entries):
            self._worded[wording_of(entry.template)].append(entry)
        self._wordings = list(self._worded)
        self._similar: dict[str, list[Entry]] = {}
        self._rows_after: dict[tuple[int, Layout], list[tuple[float, Entry]]] = {}
        self._fits: dict[tuple[object, tuple[str, ...]], Fit] = {}
        self._rests: dict[tuple[str, ...], tuple[float, Entry | None, Fit | None]] = {}
        self._patience = _PATIENCE
        self._at, self._layout = -1, layouts[0]
        self._last: Found | None = None

    def parts_of(self, number: int, text: str) -> Iterator[Found]:
        """One scanned line may hold several printed ones, or a whole page run together."""
        text = text[:_LONGEST_READ]
        found = self._openings.finditer(text) if len(text) > _TWO_PAGES_WIDE else ()
        starts = [0, *(each.start() for each in found), len(text)]
        for start, end in pairwise(starts):
            yield from self._parts_of(number, words_of(text[start:end]))

    @cached_property
    def _openings(self) -> re.Pattern[str]:
        """The first words of the lines that have figures, with or without their blanks."""
        templates = (x.template for each in self._worded.values() for x in each if x.template.slots)
        firsts = ("".join(x.parts[0][1:].split()) for x in templates if isinstance(x.parts[0], str))
        long = {text[:_LONG_HEADING] for text in firsts if len(text) >= _LEAST_OPENING}
        return re.compile("|".join(r"\s?".join(map(re.escape, x)) for x in sorted(long)) or "(?!)")

    def _parts_of(self, number: int, words: tuple[str, ...]) -> Iterator[Found]:
        part = 0
        while words:
            self._rests.clear()
            if self._patience <= 0 and not self._is_promising(words):
                yield Found(number, words, part=part)
                return
            found = (
                Found(number, words, *self._best(words)[1:])
                if len(words) <= MOST_WORDS
                else Found(number, words)
            )
            is_good = found.fit and found.fit.cost < _GOOD_FIT and found.fit.score > _GOOD_SCORE
            self._patience = min(self._patience + (_REWARD if is_good else -1), _PATIENCE)
            if not (found.entry and found.fit and found.fit.used):
                yield found._replace(part=part)
                return
            self._follow(found, found.entry)
            yield found._replace(words=words[: found.fit.used], part=part)
            words, part = words[found.fit.used :], part + 1

    def _is_promising(self, words: tuple[str, ...]) -> bool:
        """After much that is past reading, only a line with nearly a whole wording is tried."""
        near = process.extractOne(
            wording_in(words), self._wordings, scorer=fuzz.ratio, score_cutoff=85
        )
        if is_promising := bool(near and len(near[0]) >= _LONG_HEADING):
            self._patience = _PATIENCE // 4
        return is_promising

    def _best(self, words: tuple[str, ...]) -> tuple[float, Entry | None, Fit | None]:
        """Its score includes that of whatever follows in the line."""
        if words in self._rests:
            return self._rests[words]
        best: tuple[float, Entry | None, Fit | None] = _LEAST_SCORE, None, None
        for detour, entry in self._candidates(words):
            # Only a worded line may leave words for another.
            least = detour + (_LEAST_SCORE if _is_worded(entry) else best[0])
            if (fit := self._fitted(entry, words, least)) and _is_believable(
                entry, fit, words, detour
            ):
                score, rest = fit.score - detour, words[fit.used :]
                score += self._best(rest)[0] if rest and fit.used else 0
                best = (score, entry, fit) if score > best[0] else best
                if not rest and fit.cost + max(detour, 0) < _PLAIN_FIT:
                    break
        self._rests[words] = best if best[1] else (-min(len(words), _FARTHEST) / 2, None, None)
        return self._rests[words]

    def _fitted(self, entry: Entry, words: tuple[str, ...], least: float) -> Fit | None:
        key = entry.template.shape, words
        if fit := self._fits.get(key) or fitted(entry.template, words, least):
            self._fits[key] = fit
        return fit

    def _candidates(self, words: tuple[str, ...]) -> Iterator[tuple[float, Entry]]:
        """Each with the cost of finding it here. The likeliest come first, to spare the others."""
        wording, figures = wording_in(words), sum(map(is_figure_like, words))
        if len(wording) >= _WORDED - 1:
            yield from ((self._detour(entry), entry) for entry in self._like(wording))
        if self._last and self._last.entry and (entry := self._overflow(self._last.entry)):
            slots = self._last.entry.template.slots
            yield (
                (-1 if self._last.fit and len(self._last.fit.readings) == len(slots) else 2),
                entry,
            )
        if (key := (self._at, self._layout)) not in self._rows_after:
            rows = ((self._detour(each), each) for each in self._rows if not _is_overflow(each))
            self._rows_after[key] = sorted(rows, key=lambda pair: pair[0])
        for detour, entry in self._rows_after[key] if figures else ():
            items = items_of(entry.template)
            if (
                detour < 2 * _SKIPPED_HEADING
                or abs(len(items) - len(words)) <= len(items) // 4
                or (detour < _FARTHEST and entry.template.has_list)
            ):
                yield detour, entry

    def _like(self, wording: str) -> list[Entry]:
        """The entries whose wording is most like the line's, or like the start of it."""
        if wording not in self._similar:
            near = process.extract(wording, self._wordings, scorer=fuzz.ratio, limit=_MOST_TRIED)
            names = [name for name, score, _ in near if score > 50]
            if near and near[0][1] < 95:
                starts = {name: _shared(name, wording) for name in self._wordings}
                names += [
                    n for n in sorted(starts, key=lambda n: -starts[n])[:_MOST_TRIED] if starts[n]
                ]
            self._similar[wording] = [
                x for name in dict.fromkeys(names) for x in self._worded[name]
            ]
        return self._similar[wording]

    def _overflow(self, last: Entry) -> Entry | None:
        """The line that carries on the list of the last one."""
        after = last.block.templates[last.block.templates.index(last.template) + 1 :]
        following = (last._replace(template=each) for each in after if _can_be_found(each))
        entry = next(following, None)
        return entry if entry and _is_overflow(entry) else None

    def _detour(self, entry: Entry) -> float:
        is_opening = entry.block is entry.layout.opening
        if entry.layout is not self._layout:
            return _INTERRUPTION + 0.1 if is_opening else _OTHER_LAYOUT
        if entry.place < 0:
            return _INTERRUPTION
        steps = (entry.place - self._at - 1) % len(self._order)
        if _is_worded(entry):
            is_again = self._at >= 0 and entry.block is self._order[self._at].block
            return min(0.8 * math.log1p(steps), 1 if is_again else _FAR_WORDING)
        skipped = (
            (self._headings[entry.place] - self._headings[self._at + 1]) % self._headings[-1]
            if self._headings[-1]
            else 0
        )
        return min(_SKIPPED_HEADING * skipped + 0.001 * steps, _FARTHEST)

    def _follow(self, found: Found, entry: Entry) -> None:
        if entry.layout is not self._layout:
            self._layout = entry.layout
            self._at = next(each.place for each in self._order if each.layout is entry.layout) - 1
        if entry.place >= 0:
            self._at = entry.place
            # The rows under one heading may come in any order.
            while self._at >= 0 and not _is_worded(self._order[self._at]):
                self._at -= 1
        self._last = found if entry.place >= 0 or not _is_worded(entry) else self._last


def _can_be_found(template: Template) -> bool:
    return bool(wording_of(template)) or any(slot.edit != "A" for slot in template.slots)


def _is_worded(entry: Entry) -> bool:
    return len(wording_of(entry.template)) >= _WORDED


def _is_overflow(entry: Entry) -> bool:
    return not _is_worded(entry) and bool(entry.template.slots and entry.template.slots[0].index)


def _shared(name: str, wording: str) -> float:
    """How many letters two wordings have in common at their start, if that is most of them."""
    length = min(len(name), len(wording))
    score = fuzz.ratio(name[:length], wording[:length], score_cutoff=65) / 100
    return length * score**3 if length >= min(len(name), _LONG_HEADING) else 0


def _is_believable(entry: Entry, fit: Fit, words: Sequence[str], detour: float) -> bool:
    if not _is_worded(entry):
        is_in_place = detour < 2 * _SKIPPED_HEADING
        return fit.legible >= (0.5 if is_in_place else 0.85) * len(words)
    if not entry.template.slots:
        return fit.letters >= min(_LONG_HEADING, 0.7 * len(wording_of(entry.template)))
    return fit.letters >= min(0.55 * len(wording_of(entry.template)), 2 * _LONG_HEADING)
