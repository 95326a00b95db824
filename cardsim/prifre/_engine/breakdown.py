"""Where the model cannot go on: the points at which the original crashed."""

from collections.abc import Iterator
from contextlib import contextmanager

from cardsim.prifre._results import Scheme


class BreakdownError(Exception):
    """The model cannot go on.

    ``subsection`` is an index. The simulation adds the scheme and the slice's number.
    """

    scheme: Scheme
    slice_number: int

    def __init__(self, subsection: int, reason: str, cure: str) -> None:
        super().__init__(subsection, reason, cure)
        self.subsection, self.reason, self.cure = subsection, reason, cure


@contextmanager
def unless_undefined(subsection: int, reason: str, cure: str) -> Iterator[None]:
    """Turn a division by zero, or a number out of all bounds, into a breakdown."""
    try:
        yield
    except ZeroDivisionError:
        raise BreakdownError(subsection, reason, cure) from None
    except (OverflowError, ValueError):
        raise out_of_bounds(subsection) from None


def out_of_bounds(subsection: int) -> BreakdownError:
    cure = "check the size of the trips, the growth factor and the growth periods"
    return BreakdownError(subsection, "a figure is too large to compute with", cure)
