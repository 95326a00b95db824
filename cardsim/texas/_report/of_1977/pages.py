"""The CDC 6600's number editing, and the pages that the three processors share."""

import math
from collections.abc import Iterable, Sequence

from cardsim._core.printout.layout import Block
from cardsim._core.printout.machines import Cdc6400
from cardsim.texas._report.edition import Typesetter


class Cdc6600(Cdc6400):
    """As the 1977 printouts show it: a real zero is a bare 0, and a blank field is -0."""

    def real(self, value: float, width: int, decimals: int) -> str:
        return super().real(value, width, decimals) if value else self.integer(0, width)

    def integer(self, value: float, width: int) -> str:
        return super().integer(math.floor(value + 0.5), width)

    def blank(self, width: int, decimals: int | None) -> str:
        return "-0".rjust(width)


SETTER = Typesetter(Cdc6600())
show, each, rows = SETTER.show, SETTER.each, SETTER.rows


class Pages:
    """Lines that are printed together stay on one page.

    The lengths of the pages are those that give the breaks of the report's example A.1.
    """

    def __init__(self, heading: Block, title: str, length: int = 69) -> None:
        self.lines: list[str] = []
        self._heading, self._title, self._length = heading, title, length
        self._page = self._top = self._tables = 0

    def new_page(self) -> None:
        while self.lines and not self.lines[-1]:
            self.lines.pop()
        self._page, self._top = self._page + 1, len(self.lines)
        self.lines += show(self._heading, page=self._page, title=self._title)

    def add(self, *lines: Sequence[str]) -> None:
        joined = [line for part in lines for line in part]
        needed = max((at for at, line in enumerate(joined, 1) if line), default=0)
        is_full = needed and len(self.lines) - self._top + needed > self._length
        if is_full or not self._page:
            self.new_page()
        self.lines += joined

    def table(self, heading: Block, parts: Iterable[Sequence[str]]) -> None:
        """The next numbered table, whose heading stays with its first part."""
        self._tables += 1
        rest = iter(parts)
        self.add(show(heading, {"table": self._tables}), next(rest, ()))
        for part in rest:
            self.add(part)

    def finished(self) -> list[str]:
        while not self.lines[-1]:
            self.lines.pop()
        return self.lines
