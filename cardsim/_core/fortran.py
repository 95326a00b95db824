"""Numbers on cards, by Fortran's rules. The only module that calls fortranformat.

fortranformat misreads a minus sign after leading blanks when blanks are zeros, accepts text
that Fortran refuses, and gives no column for an error. So blanks are resolved and the syntax
is checked here, and the library sees only a clean number that fills its field.
It takes longer to import than most decks take to read, so a number that Python reads in just
the same way, with no implied decimals and no exponent, does not wait for it.
"""

import math
import re
from collections.abc import Iterator
from decimal import Decimal
from enum import Enum
from functools import cache, lru_cache
from typing import Any

# Columns 73-80 were commonly punched with sequence numbers, which no program read.
LAST_DATA_COLUMN = 72

_INTEGER = re.compile(r"[+-]?[0-9]+")
_REAL = re.compile(r"([+-]?)(?:([0-9]+\.?[0-9]*|\.[0-9]+)([EDed][+-]?[0-9]+|[+-][0-9]+)?|\.?)")


class Blanks(Enum):
    """What a program makes of blanks after the first character of a number."""

    ZERO = "count as zeros"
    IGNORED = "are ignored"


class NotANumberError(ValueError):
    """A field cannot be read. ``offset`` is the first character at fault, if one is."""

    def __init__(self, offset: int | None) -> None:
        super().__init__(offset)
        self.offset = offset


@lru_cache(maxsize=16384)
def read_integer(text: str, blanks: Blanks) -> int:
    """Read an ``Iw`` field, where ``text`` is the whole field."""
    number = _resolved(text, blanks, "0123456789+- ")
    if not _INTEGER.fullmatch(number):
        raise NotANumberError(None)
    return int(number)


@lru_cache(maxsize=16384)
def read_real(text: str, decimals: int, blanks: Blanks) -> float:
    """Read an ``Fw.d`` field, where ``text`` is the whole field. Minus zero keeps its sign."""
    number = _resolved(text, blanks, "0123456789+-.EDed ")
    match = _REAL.fullmatch(number)
    if not match:
        raise NotANumberError(None)
    sign, digits, exponent = match.groups()
    if exponent and "." not in digits:
        # The library would scale twice, and so round twice.
        digits = digits.zfill(decimals + 1)
        point = len(digits) - decimals
        digits = f"{digits[:point]}.{digits[point:]}"
    size = f"{digits or 0}{exponent or ''}"
    is_plain = not exponent and ("." in size or not decimals or not size.strip("0"))
    value = float(size if is_plain else _reader(f"F{len(size)}.{decimals}").read(size)[0])
    if not math.isfinite(value):
        raise NotANumberError(None)
    return -value if sign == "-" and digits else value


def write_integer(value: int, width: int) -> str | None:
    """The text of an ``Iw`` field, or None if the value does not fit."""
    return f"{value:{width}d}" if -(10 ** (width - 1)) < value < 10**width else None


def write_real(value: float, width: int, decimals: int) -> str | None:
    """The text of an ``Fw.d`` field that reads back nearest to ``value``, or None.

    Only decimals are ever dropped: a value is refused if its whole part does not fit, or if
    nothing would be left of it.
    """
    if not math.isfinite(value):
        return None
    fitting = [text for text in _spellings(value, width, decimals) if len(text) <= width]
    readings = {text: read_real(text, decimals, Blanks.ZERO) for text in fitting}
    best = min(fitting, key=lambda text: abs(readings[text] - value), default=None)
    if best is None or (readings[best] == 0 and value != 0):
        return None
    return best.rjust(width)


def _spellings(value: float, width: int, decimals: int) -> Iterator[str]:
    """Ways to punch a real, the plainest first."""
    for places in range(width):
        text = f"{value:#.{places}f}"
        yield text
        if places:
            yield re.sub(r"^(-?)0\.", r"\1.", text)
    # Without its point, a field has room for one more digit.
    yield re.sub(r"^(-?)0+(?=.)", r"\1", f"{value:.{decimals}f}".replace(".", ""))
    negative, digits, power = Decimal(repr(value)).normalize().as_tuple()
    assert isinstance(power, int)
    mantissa = "-" * negative + "".join(map(str, digits))
    yield f"{mantissa}.E{power}"
    yield f"{mantissa}E{power + decimals}"


def _resolved(text: str, blanks: Blanks, allowed: str) -> str:
    for offset, character in enumerate(text):
        if character not in allowed:
            raise NotANumberError(offset)
    return text.lstrip(" ").replace(" ", "0" if blanks is Blanks.ZERO else "") or "0"


@cache
def _reader(edit: str) -> Any:
    from fortranformat import FortranRecordReader

    return FortranRecordReader(f"({edit})")
