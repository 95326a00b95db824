"""The loops in the road. A mask has a bit for each."""

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.records import Record, Table, field
from cardsim.texas._engine.signals.timing import INSTANT
from cardsim.texas._study import MOST_DETECTORS

# Version 6 stops if more than four are waiting.
_MOST_PULSES = 16


class Loop(Record):
    begin: float = field("ft", "along the approach")
    end: float = field("ft", "along the approach")
    senses_presence: bool = field("", "any part of a vehicle trips it, and not only a bumper")
    delay: float = field("s", "before an actuation counts")
    extension: float = field("s", "for which an actuation outlasts its vehicle")
    clear_at: float = field("s", "when it was last found empty")
    on_until: float = field("s", "when its extension ends")
    pulse_count: int = field("", "pulses that it has delayed")
    pulses: Table[float] = field("s", "when the latest of those fall due", shape=_MOST_PULSES)


class Detectors(Record):
    touched: int = field("", "mask of those that a vehicle touched in this step")
    entered: int = field("", "mask of those where the first to do so had just arrived")
    timed_count: int = field("", "how many, from the first, may have a delay or an extension")
    loops: Table[Loop] = field("", "in the study's order", shape=MOST_DETECTORS)


@compiled
def touch(detectors: Detectors, index: int, front: float, rear: float, moved: float) -> None:
    loop, bit = detectors.loops[index], 1 << index
    if front >= loop.begin and rear - moved <= loop.end:
        has_bumper = front - moved <= loop.end or rear >= loop.begin
        if has_bumper or loop.senses_presence:
            if front - moved < loop.begin:
                detectors.entered |= bit & ~detectors.touched
            detectors.touched |= bit


@compiled
def actuations(detectors: Detectors, now: float, step_s: float) -> int:
    """The mask of those that are on in this step, after their delays and extensions."""
    on = detectors.touched
    for index in range(detectors.timed_count):
        loop, bit = detectors.loops[index], 1 << index
        if not detectors.touched & bit:
            loop.clear_at = now
        if loop.delay > 0 and not loop.senses_presence:
            on &= ~bit
            for due in loop.pulses:
                if abs(due - now) < step_s / 2:
                    on |= bit
            if detectors.entered & bit:
                loop.pulses[loop.pulse_count % _MOST_PULSES] = now + loop.delay
                loop.pulse_count += 1
        elif now - loop.clear_at < loop.delay + INSTANT:
            on &= ~bit
        if on & bit:
            loop.on_until = now + loop.extension
        elif now < loop.on_until + INSTANT:
            on |= bit
    return on
