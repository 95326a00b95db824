"""The original's random numbers, so that a deck's seeds give the traffic that they gave it."""

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.records import Table
from cardsim.twopas._behaviour import DEVIATE_STEP, WIDEST_DEVIATE
from cardsim.twopas._engine.state import Rules, Seeds, Stream

# The 1986 guide's generator, RAN.
_MULTIPLIER, _MODULUS = 262_147, 2**35


@compiled
def uniform(streams: Seeds, which: Stream) -> float:
    """Between 0 and 1, and never either."""
    streams[which] = streams[which] * _MULTIPLIER % _MODULUS
    return streams[which] / _MODULUS


@compiled
def pick(shares: Table[float], chance: float) -> int:
    """The item in whose share a random number falls."""
    last = 0
    for item in range(len(shares)):
        if shares[item] > 0.0:
            last = item
            chance -= shares[item]
            if chance < 0.0:
                break
    return last


@compiled
def draw_driver(streams: Seeds, which: Stream, rules: Rules) -> int:
    return int(uniform(streams, which) * len(rules.driver_gap_factors))


@compiled
def draw_deviate(streams: Seeds, which: Stream, rules: Rules) -> float:
    """A standard normal deviate, on straight lines between those of the table."""
    chance, table = uniform(streams, which), rules.normal_table
    step = 0
    while step < len(table) - 2 and chance > table[step + 1]:
        step += 1
    part = (chance - table[step]) / (table[step + 1] - table[step])
    return (step + min(max(part, 0.0), 1.0)) * DEVIATE_STEP - WIDEST_DEVIATE
