"""The presses of a NEMA controller's buttons, from version 6's generator.

A run can have any number of them and the engine's tables cannot grow, so they are drawn as they
fall due.
"""

import math

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.records import Record, Table, field
from cardsim.texas._traffic.version_6.draws import CELLS, DRAWS_PER_NORMAL, LAG, MODULUS

_LEAST_DRAW = 1.0 / MODULUS


class Generator(Record):
    cells: Table[int] = field("", "the next numbers, in a circle", shape=CELLS)
    at: int = field("", "the next to be drawn")


class Button(Record):
    """A headway is the shift, and the scale times one kind of variate."""

    due: float = field("s", "time of the next press, or NEVER")
    shift: float = field("s", "the part of a headway that is not random")
    scale: float = field("s", "the unit of the random part")
    stages: float = field("", "the shape of a gamma variate, or 0")
    draws_stages: bool = field("", "a draw decides how the shape is rounded")
    log_deviation: float = field("", "that of a lognormal variate, or 0")


@compiled
def _draw(generator: Generator) -> float:
    at = generator.at
    drawn = generator.cells[at]
    generator.cells[at] = (drawn - generator.cells[(at - LAG) % CELLS]) % MODULUS
    generator.at = (at + 1) % CELLS
    return drawn / MODULUS


@compiled
def headway(button: Button, generator: Generator) -> float:
    variate = 0.0
    if button.stages > 0:
        stages = int(button.stages)
        if button.draws_stages and _draw(generator) <= button.stages - stages:
            stages += 1
        for _ in range(stages):
            variate -= math.log(max(_draw(generator), _LEAST_DRAW))
    elif button.log_deviation > 0:
        for _ in range(DRAWS_PER_NORMAL):
            variate += _draw(generator)
        variate = math.exp(button.log_deviation * (variate - DRAWS_PER_NORMAL / 2))
    elif button.scale != 0:
        variate = _draw(generator)
    return button.shift + button.scale * variate
