"""Version 6's number editing, and its pages."""

from collections.abc import Sequence

from cardsim._core.printout.layout import Block
from cardsim._core.printout.machines import Fortran77
from cardsim.texas._arithmetic import rounded, single
from cardsim.texas._report.edition import Typesetter

FORM_FEED = "\f"
# Columns 61-80 held the date and the time, which cardsim leaves blank.
TITLE_WIDTH = 60
_HEADING_LINES = 6


class _Gfortran(Fortran77):
    """The figures were held in 32 bits, which decides how a near tie is rounded."""

    def real(self, value: float, width: int, decimals: int) -> str:
        return super().real(single(value) if abs(value) < 1e30 else value, width, decimals)

    def integer(self, value: float, width: int) -> str:
        return super().integer(rounded(value), width)


MACHINE = _Gfortran()
SETTER = Typesetter(MACHINE)
show, each, rows = SETTER.show, SETTER.each, SETTER.rows


def page_heading(banner: str, program: str, indent: int = 10, mark: str = "c") -> Block:
    notice = f"{program} COPYRIGHT ({mark}) 1989 BY THE UNIVERSITY OF TEXAS AT AUSTIN"
    return Block([banner, " " * indent + notice, "", " {title:A80}", "", ""])


class _OfConsole(str):
    """A line that was written for the console. The listings hold it, but did not count it."""


def console_copy(lines: Sequence[str]) -> list[str]:
    return list(map(_OfConsole, lines))


def count_of(lines: Sequence[str]) -> int:
    return sum(not isinstance(line, _OfConsole) for line in lines)


class CountedPages:
    """GEOPRO and DVPRO keep a count of lines, which is not always the number that they print.

    A part starts a new page if the count and its ``need`` pass the limit.
    """

    def __init__(self, heading: Block, title: str, limit: int) -> None:
        self.lines: list[str] = []
        self._heading, self._title, self._limit = heading, title, limit
        self._page = self._count = self._tables = 0
        self.new_page()

    def new_page(self) -> None:
        self._page, self._count = self._page + 1, _HEADING_LINES
        self.lines += [FORM_FEED] * (self._page > 1)
        self.lines += show(self._heading, page=self._page, title=self._title)

    def has_room(self, need: int) -> bool:
        return self._count + need <= self._limit

    def turns_for(self, need: int) -> bool:
        """Start a new page if there is no room, and say whether one was started."""
        if is_full := not self.has_room(need):
            self.new_page()
        return is_full

    def gap(self, blanks: int, need: int) -> bool:
        """Blank lines before a part, unless it is the first on its page."""
        is_new = self.turns_for(need)
        if self._count > _HEADING_LINES:
            self.add([""] * blanks)
        return is_new

    def add(self, lines: Sequence[str], need: int = 0, counts: int | None = None) -> None:
        if need:
            self.turns_for(need)
        self.lines += lines
        self._count += count_of(lines) if counts is None else counts

    def heading(self, block: Block) -> list[str]:
        """That of the next numbered table."""
        self._tables += 1
        return show(block, table=self._tables)
