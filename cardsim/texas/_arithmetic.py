"""Version 6's 32-bit arithmetic.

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
