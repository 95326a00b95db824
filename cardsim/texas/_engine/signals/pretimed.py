"""The pretimed controller (report, section 5.3.13)."""

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.records import Record, Table, field
from cardsim.texas._engine.signals.timing import INSTANT
from cardsim.texas._study import MOST_CAMS


class Pretimed(Record):
    cam: int = field("", "the cam now shown")
    remaining: float = field("s", "until it ends")
    cam_count: int = field("", "cams in the cycle")
    seconds: Table[float] = field("s", "length of each", shape=MOST_CAMS)


@compiled
def step_pretimed(pretimed: Pretimed, step_s: float) -> None:
    pretimed.remaining -= step_s
    # What an interval overran comes off the next, so the cycle keeps its length.
    while pretimed.remaining < INSTANT:
        pretimed.cam = (pretimed.cam + 1) % pretimed.cam_count
        pretimed.remaining += pretimed.seconds[pretimed.cam]
