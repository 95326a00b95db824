"""What a sound version 6 deck may ask of SIMPRO that cardsim's engine cannot do.

GEOPRO and DVPRO do all of it, so a geometry deck alone always runs.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from cardsim._core.cards import Card, file_of
from cardsim._core.findings import Finding, Severity
from cardsim.texas._input.base_cards import settings_of
from cardsim.texas._input.findings import Place, warning
from cardsim.texas._input.geometry_cards import OutboundCountCard
from cardsim.texas._input.geometry_reader import GeometryCards
from cardsim.texas._input.simulation_cards import ALL_CONTROLS, ParameterCard
from cardsim.texas._input.simulation_reader import SimulationCards
from cardsim.texas._input.traffic_cards import SpecialVehicleCard
from cardsim.texas._study import Control

# The deck is sound, so `check` warns; a run makes it an error.
UNSUPPORTED = "unsupported"

_CURE = "run the geometry deck alone, for the listings of GEOPRO and DVPRO"
# Faults of a lane that version 6 lets pass, and that the engine cannot drive.
_UNDRIVABLE = ("lane-limits", "dead-end", "no-lawful-path")


def in_geometry(deck: GeometryCards, found: Iterable[Finding]) -> Iterator[Finding]:
    """``found`` are the geometry deck's own findings."""
    if deck.free_u_turn_lanes and not deck.is_diamond:
        feature = "free U-turn lane without a diamond"
        yield _refusal(deck.outbound_count, OutboundCountCard.free_u_turn_lanes, feature)
    for special in deck.special_vehicles:
        if settings_of(special)["emergency"]:
            yield _refusal(special, SpecialVehicleCard.emergency, "emergency vehicle")
    for fault in (each for each in found if each.code in _UNDRIVABLE):
        message = f"{fault.message}, so this deck cannot be simulated"
        yield replace(fault, code=UNSUPPORTED, message=message)


def in_simulation(deck: SimulationCards) -> Iterator[Finding]:
    card, control = deck.parameters, deck.control
    if control is Control.HARDWARE:
        feature = f"{ALL_CONTROLS[control]} (control {control.value})"
        yield _refusal(card, ParameterCard.control, feature)
    if deck.messages:
        yield _refusal(card, ParameterCard.messages, "vehicle message system")


def simulation_notes(deck: SimulationCards) -> Iterator[Finding]:
    given = settings_of(deck.parameters)
    has_tape = given["tape"] not in ("", "NO")
    unused = {
        "writing the pollution or animation tape (see --trajectories)": has_tape,
        "stopping at collisions, of which there are none": given["stop_at_collisions"],
        "the SSAM file": given["ssam_file"],
    }
    if listed := "; ".join(name for name, is_set in unused.items() if is_set):
        message = f"cardsim keeps these settings, but does not carry them out: {listed}"
        yield Finding(Severity.NOTE, "not-used", message, file=file_of(deck.title))


def as_errors(findings: Iterable[Finding]) -> list[Finding]:
    return [
        replace(each, severity=Severity.ERROR) if each.code == UNSUPPORTED else each
        for each in findings
    ]


def _refusal(card: Card, place: Place, feature: str) -> Finding:
    message = f"version 6's {feature} is not supported, so this deck cannot be simulated"
    return warning(card, place, UNSUPPORTED, message, _CURE)
