"""A slot in a printed line, and how each machine's Fortran library edited a number into one."""

import math
from dataclasses import dataclass
from typing import Any, Protocol


class Machine(Protocol):
    def real(self, value: float, width: int, decimals: int) -> str:
        """``Fw.d``."""

    def integer(self, value: int, width: int) -> str:
        """``Iw``."""

    def blank(self, width: int, decimals: int | None) -> str:
        """The echo of an input field that was blank; ``decimals`` is None for an integer."""


def _fitted(text: str, width: int) -> str:
    return text.rjust(width) if len(text) <= width else "*" * width


class Cdc6400:
    """No zero before the point (``.38``), and a true zero is ``0.`` with blank decimals."""

    # The 6400 chopped its arithmetic, so what is a tie today fell just short and went down.
    _JUST_SHORT = 1.0 - 1.0e-12
    _ROUNDING_RESIDUE = 1.0e-9
    _LARGEST = 1.0e12

    def real(self, value: float, width: int, decimals: int) -> str:
        if value == 0:
            return _fitted("0." + " " * decimals, width)
        if not abs(value) < self._LARGEST:
            return "*" * width
        scale = 10**decimals
        whole, fraction = divmod(int(abs(value) * scale * self._JUST_SHORT + 0.5), scale)
        digits = f"{whole or ''}.{fraction:0{decimals}d}" if decimals else f"{whole}."
        return _fitted("-" + digits if value < -self._ROUNDING_RESIDUE else digits, width)

    def integer(self, value: int, width: int) -> str:
        return _fitted(str(value), width)

    def blank(self, width: int, decimals: int | None) -> str:
        """A blank field was read as minus zero, and printed so where the sign had room."""
        zero = "0" if decimals is None else "0." + " " * decimals
        return _fitted("-" + zero if len(zero) < width else zero, width)


class Fortran77:
    """Standard editing: a zero before the point if it has room, and ties to even."""

    def real(self, value: float, width: int, decimals: int) -> str:
        if not math.isfinite(value):
            return "*" * width
        text = f"{value:#.{decimals}f}"
        if len(text) > width and decimals and text.lstrip("-").startswith("0."):
            text = text.replace("0.", ".", 1)
        return _fitted(text, width)

    def integer(self, value: int, width: int) -> str:
        return _fitted(str(value), width)

    def blank(self, width: int, decimals: int | None) -> str:
        return self.integer(0, width) if decimals is None else self.real(0.0, width, decimals)


@dataclass(frozen=True)
class Slot:
    """One field of a line. ``index`` says which item of a list it shows, if it shows one."""

    name: str
    index: int | None
    edit: str
    width: int
    decimals: int
    echo: bool
    volatile: bool

    def print(self, value: Any, machine: Machine) -> str:
        if self.edit == "A":
            return str(value or "").ljust(self.width)[: self.width]
        if self.echo and (value is None or (value == 0 and math.copysign(1, value) < 0)):
            return machine.blank(self.width, self.decimals if self.edit == "F" else None)
        if self.edit == "F":
            return machine.real(value, self.width, self.decimals)
        return machine.integer(value, self.width)
