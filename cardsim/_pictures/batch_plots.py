"""The plots of a batch. Each is drawn from the rows of one measure."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import islice, product

from matplotlib.figure import Figure

from cardsim._core.pictures.drawing import (
    COLOURS,
    curve,
    key_below,
    label,
    panels,
    whiskers,
    wrapped,
)
from cardsim._core.pictures.illustrator import Estimate
from cardsim._core.result import Row
from cardsim._pictures.service import heading_of

# It begins the name of a column that holds a varied input.
SET = "set_"
_MOST_SERIES, _MOST_PANELS, _MOST_ALTERNATIVES = 2 * len(COLOURS), 9, 30
_LONGEST_NAME, _KEY_WIDTH = 110, 130  # in characters

Groups = dict[str, list[Row]]


def estimate_in(row: Row, names: Sequence[str] = ("mean", "low", "high")) -> Estimate:
    return Estimate(*(math.nan if row[name] is None else row[name] for name in names))


def naming(row: Row, columns: Sequence[str]) -> str:
    """Such as "control signal, approach 2"."""
    given = (name for name in columns if row.get(name) is not None)
    return ", ".join(
        f"{name.removeprefix(SET)} " * (name != "deck") + str(row[name]) for name in given
    )


def varying(rows: Sequence[Row], columns: Sequence[str]) -> list[str]:
    return [name for name in columns if len({str(row.get(name)) for row in rows}) > 1]


def curves(
    title: str, rows: Sequence[Row], along: str, designs: Sequence[str], keys: Sequence[str]
) -> tuple[Figure, list[str]]:
    """A curve for each design, in a panel for each place; or, of one design, for each place.

    ``designs`` and ``keys`` are the columns that tell those apart. It also says what is left out.
    """
    has_designs = bool(varying(rows, designs))
    of_panels, of_series = (keys, designs) if has_designs else ((), keys)
    of_series = varying(rows, of_series)
    places, series = _grouped(rows, of_panels), list(_grouped(rows, of_series))
    shown = dict(islice(places.items(), _MOST_PANELS))
    height_in = 1.8 + 2.2 * len(shown) + 0.1 * len(series[:_MOST_SERIES])
    figure, frames = panels(title, height_in, len(shown), sharex=True)
    key = {}
    for axes, (place, own) in zip(frames, shown.items(), strict=True):
        named = [(naming(row, of_series), row) for row in sorted(own, key=lambda row: row[along])]
        for name, (is_dashed, colour) in zip(series, product((0, 1), COLOURS), strict=False):
            if on := [row for its_name, row in named if its_name == name]:
                means = [estimate_in(row) for row in on]
                curve(axes, [row[along] for row in on], means, colour, label(name, _LONGEST_NAME))
                key[name] = axes.get_lines()[-1]
                key[name].set_linestyle("--" if is_dashed else "-")
        axes.set_title(label(place), loc="left")
        axes.set_ylabel(wrapped(heading_of(rows[0]["measure"]), 25))
    frames[-1].set_xlabel(f"{label(along.removeprefix(SET))}, as set")
    key_below(figure, list(key.values()) if len(series) > 1 else [], _across(key))
    return figure, [
        *_omission(len(series), _MOST_SERIES, "series"),
        *_omission(len(places), _MOST_PANELS, "panels"),
    ]


def points(
    title: str, rows: Sequence[Row], designs: Sequence[str], keys: Sequence[str]
) -> tuple[Figure, list[str]]:
    """A line for each alternative, with a point for each place. It also says what is left out."""
    every = _grouped(rows, keys)
    series = dict(islice(every.items(), _MOST_SERIES))
    cases = {_case_of(r): naming(r, designs) or r["deck"] for r in sorted(rows, key=_case_of)}
    lines = {case: at for at, case in enumerate(islice(cases, _MOST_ALTERNATIVES))}
    figure, [axes] = panels(title, 1.8 + len(lines) * (0.35 + 0.04 * len(series)))
    key = []
    for at, (name, (mark, colour)) in enumerate(zip(series, product("os", COLOURS), strict=False)):
        own = [row for row in series[name] if _case_of(row) in lines]
        shift = 0.7 * ((at + 0.5) / len(series) - 0.5)
        means, errors = whiskers([estimate_in(row) for row in own])
        heights = [lines[_case_of(row)] + shift for row in own]
        key.append(axes.errorbar(means, heights, None, errors, mark, color=colour))
        key[-1].set_label(label(name, _LONGEST_NAME))
    axes.set_yticks(range(len(lines)), [wrapped(cases[case], 45) for case in lines])
    axes.set(xlabel=label(heading_of(rows[0]["measure"])), ylim=(len(lines) - 0.5, -0.5))
    axes.grid(axis="x")
    key_below(figure, key if len(series) > 1 else [], _across(series))
    return figure, [
        *_omission(len(cases), _MOST_ALTERNATIVES, "alternatives"),
        *_omission(len(every), _MOST_SERIES, "series"),
    ]


def _grouped(rows: Sequence[Row], columns: Sequence[str]) -> Groups:
    """The whole intersection comes first, so that no limit can cut it off."""
    groups: Groups = defaultdict(list)
    columns = varying(rows, columns)
    for row in sorted(rows, key=lambda row: "all" not in map(row.get, columns)):
        groups[naming(row, columns)].append(row)
    return groups


def _omission(count: int, most: int, what: str) -> list[str]:
    return [f"Only the first {most} of {count} {what} are drawn."] if count > most else []


def _across(names: Iterable[str]) -> int:
    """How many entries fit on a line of the key."""
    return max(1, _KEY_WIDTH // (10 + max(map(len, names))))


def _case_of(row: Row) -> tuple[int, int]:
    return row["alternative"], row["job"]
