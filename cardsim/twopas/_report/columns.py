"""A printed table, declared by its columns. It gives the blocks that print it and parse it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from cardsim._core.printout.layout import Block
from cardsim._core.printout.machines import Fortran77
from cardsim._core.result import Row

MACHINE = Fortran77()

# Joins the key and value of a group of columns to the name of a slot in it.
IN_GROUP = "__"

_WORDS = {"trucks": "TRUCKS", "rvs": "REC.V.", "cars": "PASS.", "all": "ALL", "more": "MORE"}
_WORDS |= {"both": "BOTH"}
_DIRECTIONS = {1: "ONE", 2: "TWO", "both": "BOTH"}
_MEANINGS = {word: str(name) for name, word in (_WORDS | _DIRECTIONS).items()}


class Column(NamedTuple):
    """A column of a printed table.

    ``heading`` has a bar between its lines. ``absent`` is printed where there is no value.
    """

    name: str
    edit: str
    heading: str = ""
    absent: float = 0

    @property
    def width(self) -> int:
        return int(self.edit[1:].partition(".")[0])

    def printable(self, value: Any) -> Any:
        if self.edit.startswith("A"):
            return _WORDS.get(value, str(value)).rjust(self.width)
        # What rounds to nothing is printed without a sign.
        if value is None or (self.edit[0] == "F" and abs(value) < 0.5 / 10 ** int(self.edit[-1])):
            return self.absent if value is None else 0
        return value


@dataclass(frozen=True, eq=False)
class Table:
    """The ``keys`` open a line. The ``columns`` follow once for each of the ``groups``.

    ``title`` is printed first, and its slots say what the rows are of. The lines of column
    headings are made up to ``depth`` with blank ones above, unless ``headings`` gives them.
    ``gap`` blanks go before each group, and ``between`` more before each but the first. Only rows
    with the values in ``of`` are printed.
    """

    name: str
    title: Sequence[str]
    keys: Sequence[Column]
    columns: Sequence[Column]
    across: str = ""
    groups: Mapping[Any, str] = field(default_factory=lambda: {None: ""})
    gap: int = 0
    between: int = 0
    of: Mapping[str, str] = field(default_factory=dict)
    depth: int = 0
    headings: Sequence[str] | None = None

    @cached_property
    def heading(self) -> Block:
        return Block([*self.title, *(self._headings() if self.headings is None else self.headings)])

    @property
    def blocks(self) -> list[Block]:
        return [self.heading, *self._rows.values()]

    def print(self, rows: Sequence[Row], **context: Any) -> list[str]:
        return [*self.heading.print(worded(context), MACHINE), *self.print_rows(rows)]

    def print_rows(self, rows: Sequence[Row]) -> Iterator[str]:
        lines: dict[tuple[Any, ...], dict[Any, Row]] = {}
        for row in rows:
            group = row[self.across] if self.across else None
            if group in self.groups and self.of.items() <= row.items():
                lines.setdefault(tuple(row[key.name] for key in self.keys), {})[group] = row
        for key, by_group in lines.items():
            values = {c.name: c.printable(v) for c, v in zip(self.keys, key, strict=True)}
            for group, row in by_group.items():
                values |= {self._slot(group, c): c.printable(row[c.name]) for c in self.columns}
            yield from self._rows[frozenset(by_group)].print(values, MACHINE)

    @cached_property
    def _rows(self) -> dict[frozenset[Any], Block]:
        """A block for each choice of groups that a line may have: all, or all but some."""
        names = list(self.groups)
        # A lone group in a scanned line is most often the last, which sums up the others.
        choices = [names] + [[name] for name in reversed(names) if 1 < len(names) <= 3]
        return {frozenset(choice): self._row(choice) for choice in choices}

    def _row(self, present: Sequence[Any]) -> Block:
        def slots(group: Any) -> str:
            return "".join(
                f"{{{self._slot(group, c)}:{c.edit}}}" if group in present else " " * c.width
                for c in self.columns
            )

        keys = "".join(f"{{{key.name}:{key.edit}}}" for key in self.keys)
        line = self._line(keys, map(slots, self.groups))
        return Block([line], self.name, tuple(key.name for key in self.keys), self.of)

    def _line(self, keys: str, groups: Iterable[str]) -> str:
        spaced = (" " * self.gap + group for group in groups)
        return f" {keys}{(' ' * self.between).join(spaced)}".rstrip()

    def _slot(self, group: Any, column: Column) -> str:
        return IN_GROUP.join((self.across, str(group), column.name)) if self.across else column.name

    def _headings(self) -> list[str]:
        depth = max(column.heading.count("|") + 1 for column in (*self.keys, *self.columns))

        def words(columns: Sequence[Column], line: int) -> str:
            padded = ([""] * depth + column.heading.split("|") for column in columns)
            return "".join(
                w[line - depth].rjust(c.width) for w, c in zip(padded, columns, strict=True)
            )

        lines = [
            self._line(words(self.keys, n), [words(self.columns, n)] * len(self.groups))
            for n in range(depth)
        ]
        if self.across:
            width = sum(column.width for column in self.columns)
            spans = ("  " + f" {name} ".center(width - 2, "-") for name in self.groups.values())
            lines.insert(0, self._line(" " * sum(key.width for key in self.keys), spans))
        return [""] * (self.depth - len(lines)) + lines


def worded(context: Mapping[str, Any]) -> dict[str, Any]:
    """The values for a title, where a direction is a word."""
    words = {name: 0 if value is None else value for name, value in context.items()}
    return words | ({"direction": _DIRECTIONS[words["direction"]]} if "direction" in words else {})


def meaning_of(text: str) -> str:
    """A printed key as the tables have it."""
    return _MEANINGS.get(text, text)
