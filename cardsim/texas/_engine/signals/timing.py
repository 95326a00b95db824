"""What every controller's records share: intervals, and the counts of how greens end."""

from enum import IntEnum

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.records import Record, field

NONE = -1
# Beyond any time in a run.
NEVER = 1.0e9
# Times that differ by less are the same, but for rounding.
INSTANT = 1.0e-6


class Interval(IntEnum):
    GREEN = 0
    AMBER = 1
    ALL_RED = 2
    IDLE = 3


# Why a green ends. Each indexes a table of tallies, in which UNDUE is never reported.
UNDUE, MAX_OUT, GAP_OUT, TIME_OUT = range(4)
ENDINGS = 4


class Tally(Record):
    times: int = field("", "how often it was counted")
    total: float = field("s", "the sum of its lengths")


@compiled
def count(tally: Tally, seconds: float, is_measuring: bool) -> None:
    if is_measuring:
        tally.times += 1
        tally.total += seconds


def in_steps(seconds: float, step_s: float) -> float:
    """Version 6's timers have run out when they have under half a step left."""
    return int(seconds / step_s + 0.5 + INSTANT) * step_s
