"""The original's arithmetic: 32-bit reals, and GEOPRO's two ways of getting whole numbers.

A last bit decides a choice or a whole foot now and then. So each operation that version 6 did in
32 bits is done in 64 and then rounded, which gives the same bits.
"""

import math
from struct import Struct

_SINGLE = Struct("f")
_pack, _unpack = _SINGLE.pack, _SINGLE.unpack


def single(value: float) -> float:
    return _unpack(_pack(value))[0]  # type: ignore[no-any-return]


def rounded(value: float) -> int:
    """Halves go away from zero."""
    return int(value + math.copysign(0.5, value))


_JUST_OVER_HALF = 0.500001


def whole(value: float) -> int:
    """For lengths and angles. A negative value is cut toward zero, so -90 becomes -89."""
    return int(value + _JUST_OVER_HALF)


def nearest(value: float) -> int:
    """For coordinates. They are rounded by their size, and in 32 bits, so 0.5 becomes 0."""
    size = abs(value)
    rounded = int(single(size + _JUST_OVER_HALF)) if size >= _JUST_OVER_HALF else 0
    return -rounded if value < 0 else rounded


def on_grid(point: complex) -> complex:
    return complex(nearest(point.real), nearest(point.imag))
