"""The figures of a printout, each named by its place, row and column."""

from typing import NamedTuple

from cardsim._core.printout.layout import Block, Template
from cardsim._core.printout.parsing import Match

Labels = tuple[tuple[str, str], ...]


class Figure(NamedTuple):
    """One printed value. ``table`` and ``column`` are the names that it has in the JSON.

    One that ``is_repeat`` was printed before, with the same value.
    """

    table: str
    row: Labels
    column: str
    text: str
    is_number: bool
    is_repeat: bool = False

    @property
    def value(self) -> float | None:
        """The number; None for text, the asterisks of an overflow, or an illegible digit."""
        is_whole = self.is_number and "*" not in self.text and "?" not in self.text
        return float(self.text) if is_whole else None


class ReadLine(NamedTuple):
    """A line of a printout. ``place`` is the part that holds it, such as one time slice."""

    number: int
    text: str
    place: Labels
    template: Template | None
    figures: tuple[Figure, ...]


class Printout(NamedTuple):
    """It ``is_scanned`` if any line was read without its columns, and it ``has_lost_spacing`` if
    that is true of the file as a whole, and not a fault of a line or two.
    """

    name: str
    program: str
    lines: list[ReadLine]
    is_scanned: bool = False
    has_lost_spacing: bool = False


class FigureNamer:
    """Names the figures of successive lines, remembering a row's key over its block's lines."""

    def __init__(self) -> None:
        self._keys: dict[Block, dict[str, str]] = {}

    def figures(self, match: Match) -> tuple[Figure, ...]:
        block = match.block
        keys = self._keys.setdefault(block, dict.fromkeys(block.key, "?"))
        keys.update((slot.name, text) for slot, text in match.slots if slot.name in keys)
        row = (*block.fixed.items(), *keys.items())
        return tuple(
            Figure(
                block.table,
                row if slot.index is None else (*row, (block.across, str(slot.index + 1))),
                slot.name,
                text,
                slot.edit != "A",
            )
            for slot, text in match.slots
            if block.table and slot.name not in keys and not slot.volatile
        )
