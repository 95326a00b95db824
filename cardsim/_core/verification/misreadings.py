"""Tells the misreadings of a scan from a real difference.

A misreading changes a character for one that looks like it, wherever it may be. A real difference
moves a figure to a value nearby, and moves those that depend on it too: the rest of its column,
or its row in every time slice. The odds of the two accounts are worked out for each figure, and
then for the scan as a whole. docs/guides/scans.md lists the constants and their origin.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from cardsim._core.printout.figures import Damage, Figure, Labels
from cardsim._core.scans.alignment import plain

# Natural logarithms of the odds for a real difference. Between them, cardsim cannot tell.
AGREES_BELOW, _DIFFERS_FROM = 2.0, 4.5
# The worse a scan, the less these odds are to be trusted.
_PER_GARBLING = 40

_PAIRS = "06 08 09 03 02 04 14 17 12 23 25 27 35 38 39 49 56 58 68 89 69 59"
_LOOK_ALIKES = set(map(frozenset, _PAIRS.split()))
_LEAST_SLIP, _UNLIKE_SHARE, _LEAST_GARBLING = 0.002, 0.05, 0.003
# A real change is as likely to be of any size, from the last digit to this many powers of e.
_SIZES, _SAME_CHANGE = 7, 0.15
_MOST_FIGURES_A_LINE, _REPEAT_WEIGHT, _EVERY_TIME = 2.5, 0.3, 1.5
_SHAKY = 8
_SHARES_CHANGED, _SHARES_OF_GROUPS = (0.03, 0.15, 0.4, 0.8), (0.01, 0.1, 0.5)


class Pair(NamedTuple):
    """A legible figure of a scan, and the deck's. ``line`` is any name for the line of both."""

    line: int
    place: Labels
    read: Figure
    expected: Figure
    agrees: bool
    is_shaky: bool = False  # whether its line has illegible figures


class Weighing(NamedTuple):
    """``real`` holds the pairs, by their index, that are more likely different than misread."""

    log_odds: float
    real: set[int]


def garbling(damage: Damage) -> float:
    """The share of a scan's figures that may be wrong in any way at all."""
    return min(_LEAST_GARBLING + 2 * damage.letters + damage.smudged / 3 + damage.stray / 4, 0.5)


def differs_from(damage: Damage) -> float:
    return _DIFFERS_FROM + _PER_GARBLING * garbling(damage)


def is_one_slip(pair: Pair) -> bool:
    """Whether one character was taken for one like it, or was lost or added."""
    edits = _edits(*_both(pair))
    return len(edits) == 1 and (frozenset(edits[0]) in _LOOK_ALIKES or "" in edits[0])


def slips_of(text: str) -> list[str]:
    """What may have been printed, if one character of a figure was misread."""
    return [
        text[:at] + digit + text[at + 1 :]
        for at, character in enumerate(text)
        for digit in "0123456789"
        if frozenset((character, digit)) in _LOOK_ALIKES
    ]


def weighed(pairs: Sequence[Pair], damage: Damage) -> Weighing:
    odds = _log_odds_of_each(pairs, damage)
    groupings: list[Callable[[Pair], Hashable]] = [
        lambda x: (x.place, x.expected.table, x.expected.column),
        lambda x: x.expected.row[:1] or (x.expected.table, x.expected.column),
        lambda x: (x.expected.row[:1], x.expected.column),
        lambda x: x.place,
        lambda x: x.line,
    ]
    weighings = [_of_grouping(pairs, odds, each) for each in groupings]
    real = {at for each in weighings if each.log_odds > AGREES_BELOW for at in each.real}
    best = Weighing(max(each.log_odds for each in weighings), real)
    # One line may have been misplaced, however wrong it looks.
    is_lone = len({pairs[at].line for at in best.real}) < 2
    return best._replace(log_odds=min(best.log_odds, _DIFFERS_FROM - 1)) if is_lone else best


def _edits(read: str, expected: str) -> list[tuple[str, str]]:
    """What was printed and what was read, for each character that is wrong."""
    return [
        (expected[e.src_pos] * (e.tag != "insert") if e.src_pos < len(expected) else "",
         read[e.dest_pos] * (e.tag != "delete") if e.dest_pos < len(read) else "")
        for e in Levenshtein.editops(expected, read)
    ]  # fmt: skip


def _is_unlike_slip(pair: Pair) -> bool:
    return len(_edits(*_both(pair))) == 1 and not is_one_slip(pair)


def _both(pair: Pair) -> tuple[str, str]:
    """The digits that were read and expected, with a zero spelt out to its decimals."""
    decimals = max(len(each.text.partition(".")[2]) for each in (pair.read, pair.expected))
    read, expected = (
        "-" * text.startswith("-") + "0" * max(decimals, 1)
        if plain(text) == "0"
        else plain(text).replace(".", "")
        for text in (pair.read.text, pair.expected.text)
    )
    return read, expected


def _change(pair: Pair) -> tuple[Labels, int]:
    """Its place, and its size in units of the last digit."""
    read, expected = _both(pair)
    return pair.place, int(read) - int(expected) or 1


def _cell(pair: Pair) -> object:
    """The same wherever one value is printed, as a capacity is in every time slice."""
    return pair.expected.row[:1], pair.expected.column, _both(pair)[1]


def _chance_of_size(pair: Pair) -> float:
    """Of a real change. An input that is a round number changes by a round amount."""
    zeros = min(len(each) - len(each.rstrip("0")) for each in _both(pair))
    unit: int = 10**zeros if pair.read.value and pair.expected.value else 1
    return 1 / (2 * _SIZES * max(abs(_change(pair)[1]) / unit, 1))


def _log_odds_of_each(pairs: Sequence[Pair], damage: Damage) -> dict[int, float]:
    wrong = {at: pair for at, pair in enumerate(pairs) if not pair.agrees}
    chance, floor = _slip_chances(pairs, damage), garbling(damage)
    ever_right = {_cell(pair) for pair in pairs if pair.agrees}
    ways = defaultdict(set)
    for pair in wrong.values():
        ways[_change(pair)].add(tuple(_edits(*_both(pair))))
    odds, seen = {}, Counter[object]()
    by_line: dict[int, list[int]] = defaultdict(list)
    for at, pair in wrong.items():
        (read, expected), by_size = _both(pair), _chance_of_size(pair)
        edits = tuple(_edits(read, expected))
        # One change that shows in other digits too has run down a column, or into a sum.
        is_carried = len(ways[_change(pair)]) > 1 and abs(_change(pair)[1]) > 1 and len(edits) > 1
        garbled = min(floor * (_SHAKY if pair.is_shaky else 1), 0.5)
        if_misread = math.prod(map(chance, edits)) + garbled * by_size
        own = math.log((_SAME_CHANGE if is_carried else by_size) / if_misread)
        # One slip is often made again, but seldom every time that a figure is printed.
        if seen[edits] and is_one_slip(pair):
            own = min(own, _REPEAT_WEIGHT * own)
        if (
            seen[read, _cell(pair)]
            and _cell(pair) not in ever_right
            and len(read) == len(expected) > 2
        ):
            own = max(own, _EVERY_TIME)
        seen.update([edits, (read, _cell(pair))])
        # What was repaired was doubtful already.
        odds[at] = 0 if pair.read.scanned else own
        by_line[pair.line] += [at] * (not is_carried)
    for line in by_line.values():
        total, most = sum(max(odds[at], 0) for at in line), -_MOST_FIGURES_A_LINE * math.log(floor)
        odds |= {at: odds[at] * most / total for at in line if total > most and odds[at] > 0}
    return odds


def _slip_chances(pairs: Sequence[Pair], damage: Damage) -> Callable[[tuple[str, str]], float]:
    """The chance of each slip, raised to as often as this scan shows it.

    A small change in the last digit is what a real difference gives, and is not counted.
    """
    printed = Counter(digit for pair in pairs for digit in _both(pair)[1])
    wrong = [pair for pair in pairs if not pair.agrees and abs(_change(pair)[1]) > 2]
    # A long figure that comes again says no more than it did the first time.
    distinct = {(_both(x), x.line * (len(_both(x)[1]) < 3)) for x in wrong}
    edits = (_edits(*both) for both, _ in distinct)
    shown = Counter(each[0] for each in edits if len(each) == 1)
    usual = _LEAST_SLIP + damage.letters / 2
    # Lone slips of every kind show how often any digit is taken for any other.
    lines = Counter(pair.line for pair in pairs if not pair.agrees)
    lone = {
        _edits(*_both(x))[0] + (x.line,) for x in wrong if lines[x.line] == 1 and _is_unlike_slip(x)
    }
    at_random = max(len(lone) - 1, 0) / printed.total() / 2

    def chance(edit: tuple[str, str]) -> float:
        is_like = frozenset(edit) in _LOOK_ALIKES or "" in edit
        among = printed[edit[0]] if edit[0] else printed.total()
        # Each figure is judged by the others.
        rate = max(shown[edit] - 1, 0) / (among + 20)
        return at_random + (usual + rate if is_like else _UNLIKE_SHARE * usual + rate / 4)

    return chance


def _of_grouping(
    pairs: Sequence[Pair], odds: dict[int, float], group_of: Callable[[Pair], Hashable]
) -> Weighing:
    """Some share of the groups is changed, and in each of those some share of the figures."""
    sizes, wrong = Counter(map(group_of, pairs)), defaultdict(list)
    for at in odds:
        wrong[group_of(pairs[at])].append(at)
    of_groups = {
        group: _log_mean(
            [
                (size - len(wrong[group])) * math.log(1 - share)
                + sum(_mixed(share, odds[at]) for at in wrong[group])
                for share in _SHARES_CHANGED
            ]
        )
        for group, size in sizes.items()
    }
    totals = [sum(_mixed(x, each) for each in of_groups.values()) for x in _SHARES_OF_GROUPS]
    # Or else just one group is changed.
    totals.append(_log_mean(list(of_groups.values())))
    real = {at for group, each in of_groups.items() if each > 1 for at in wrong[group]}
    return Weighing(max(totals), {at for at in real if odds[at] > 0})


def _mixed(share: float, log_odds: float) -> float:
    """The log odds if only a share of such things is changed."""
    return _log_mean([math.log(2 - 2 * share), math.log(2 * share) + log_odds])


def _log_mean(logs: Sequence[float]) -> float:
    top = max(logs, default=0)
    return top + math.log(sum(math.exp(each - top) for each in logs) / len(logs)) if logs else 0
