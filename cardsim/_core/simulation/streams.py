"""Random streams. They live in the engine's own state, so a run depends on nothing else."""

import hashlib
import math
from collections.abc import Sequence

import numpy as np

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.records import Table, as_table

Streams = Table[np.uint64]

# SplitMix64 (Steele, Lea and Flood, 2014).
_INCREMENT = np.uint64(0x9E3779B97F4A7C15)
_FIRST_MIX = np.uint64(0xBF58476D1CE4E5B9)
_SECOND_MIX = np.uint64(0x94D049BB133111EB)
_30, _27, _31, _12 = (np.uint64(bits) for bits in (30, 27, 31, 12))


def new_streams(seeds: Sequence[int], replication: int | None = None) -> Streams:
    """A stream for each seed. Equal seeds still give unrelated streams."""
    names = (f"{place} {seed} {replication}".encode() for place, seed in enumerate(seeds))
    starts = [int.from_bytes(hashlib.sha256(name).digest()[:8], "big") for name in names]
    return as_table(np.array(starts, np.uint64))


@compiled
def uniform(streams: Streams, which: int) -> float:
    """Between 0 and 1, and never either."""
    streams[which] += _INCREMENT
    bits = streams[which]
    bits = (bits ^ (bits >> _30)) * _FIRST_MIX
    bits = (bits ^ (bits >> _27)) * _SECOND_MIX
    return (float((bits ^ (bits >> _31)) >> _12) + 0.5) / 2.0**52


@compiled
def normal(streams: Streams, which: int) -> float:
    """Standard normal, from exactly two draws."""
    radius = math.sqrt(-2.0 * math.log(uniform(streams, which)))
    return radius * math.cos(2.0 * math.pi * uniform(streams, which))
