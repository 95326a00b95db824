"""GEOPRO keeps whole feet and whole degrees. These are its two ways of getting them."""

from cardsim.texas._arithmetic import single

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
