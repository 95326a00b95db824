"""What a version of the TEXAS Model makes of its decks. `dialects.py` has the two versions."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from cardsim._core.fields import Field
from cardsim._core.findings import Severity
from cardsim._core.fortran import Blanks
from cardsim.texas._input.built_in_classes import BuiltIn
from cardsim.texas._study import Drivers, Generator, GeometryRules


@dataclass(frozen=True, kw_only=True, eq=False)
class Dialect:
    name: str
    # Columns 81-85 of a new deck's title.
    mark: str
    blanks: Blanks
    # The fields that it does not read, and those that it gives another default or range.
    unread: Collection[Field[Any]]
    fields: Mapping[Field[Any], Field[Any]]
    # Limits of the original that cardsim does not need: a value past one draws a warning.
    former_limits: Mapping[Field[Any], tuple[float, float]]
    detectors_per_lane: int
    # The weight of the faults in a geometry deck that version 6 let pass.
    passable: Severity
    classes: BuiltIn
    # For a blank seed, by the approach's place in the inbound list.
    seeds: tuple[int, ...]
    geometry: GeometryRules
    generator: Generator
    drivers: Drivers
    # Whether SIMPRO overrules the timing of dual lefts and of a phase that rests in red.
    resets_phases: bool
    # The layout of its printout.
    edition: str
