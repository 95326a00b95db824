"""The settings of checked cards, under the tables and columns that they have in a result.

A card's row has a column for each of its fields. Layouts print these rows, JSON holds them, and
`_echo` punches them back on cards.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from cardsim._core.cards import declared_fields
from cardsim._core.fields import Field, Series
from cardsim.texas._input import classes, studies
from cardsim.texas._input.base_cards import TexasCard, settings_of
from cardsim.texas._input.controller_cards import NemaPhaseCard
from cardsim.texas._input.geometry_cards import DemandFields, GeometryOptionsCard
from cardsim.texas._input.geometry_reader import ApproachCards, GeometryCards, joined
from cardsim.texas._input.simulation_reader import DetectorCards, NemaCards, SimulationCards
from cardsim.texas._study import Layout, Phase, Simulation

Row = dict[str, Any]
Tables = dict[str, list[Row]]

PENS = {"PLOT": "BALL POINT PEN", "PLOTI": "INK PEN", "NOPLOT": ""}
FRAMES = {"SAME": "THE SAME FRAME", "SEPARATE": "SEPARATE FRAMES"}
# The timing of dual lefts that version 6 may overrule.
RESET = ("initial_s", "amber_s", "all_red_s", "maximum_s")

_DEMAND = {*declared_fields(DemandFields), "percent_free_u_turns"}


def column_of(item: Field[Any] | Series[Any]) -> str:
    return (item.fields[0] if isinstance(item, Series) else item).echo or item.name


def row_of(card: TexasCard) -> Row:
    return {
        column_of(declared_fields(card)[name]): value for name, value in settings_of(card).items()
    }


def geometry_echo(deck: GeometryCards, layout: Layout) -> Tables:
    inbound = sorted(
        (each for each in deck.approaches if each.card.number in deck.inbound),
        key=lambda each: deck.inbound.index(each.card.number),
    )
    vehicles, drivers = classes.vehicle_classes(deck), classes.driver_classes(deck)
    switches = {n: on for n, on in row_of(deck.classes.options).items() if n.startswith("own_")}
    return {
        "layout": [_approach(each, deck) for each in deck.approaches],
        "lanes": list(_lanes(deck)),
        "arcs": list(map(row_of, deck.arcs)),
        "lines": list(map(row_of, deck.lines)),
        "sight_points": list(map(row_of, deck.sight_points)),
        "geometry_options": [_options(deck, layout)],
        "images": [row_of(deck.image[0]) | row_of(deck.image[1])] if deck.image else [],
        "traffic_options": [
            row_of(deck.traffic_options)
            | switches
            | {"vehicle_classes": len(vehicles), "free_u_turn_lanes": deck.free_u_turn_lanes}
            | {"legs": settings_of(deck.outbound_count)["legs"] or len(deck.inbound)}
        ],
        "demands": [_demand(each, deck, layout) for each in inbound],
        "periods": [row for each in inbound for row in _periods(each, layout)],
        "vehicle_classes": [
            {"vehicle_class": number, **each, "units": len(each["units"])}
            for number, each in enumerate(vehicles, 1)
        ],
        "vehicle_units": [
            {"vehicle_class": number, "unit": place, **unit._asdict()}
            for number, each in enumerate(vehicles, 1)
            for place, unit in enumerate(each["units"], 1)
        ],
        "driver_classes": _numbered("driver_class", drivers),
        "special_vehicles": list(map(row_of, deck.special_vehicles)),
    }


def _numbered(column: str, rows: Sequence[Row]) -> list[Row]:
    return [{column: number, **row} for number, row in enumerate(rows, 1)]


def _approach(cards: ApproachCards, deck: GeometryCards) -> Row:
    row = {name: value for name, value in row_of(cards.card).items() if name not in _DEMAND}
    direction = "inbound" if cards.card.number in deck.inbound else "outbound"
    return {"approach": cards.card.number, "direction": direction} | row


def _lanes(deck: GeometryCards) -> Iterator[Row]:
    serial = inbound_serial = 0
    for cards in deck.approaches:
        is_inbound = cards.card.number in deck.inbound
        for number, lane in enumerate(studies.lane_settings(cards), 1):
            serial, inbound_serial = serial + 1, inbound_serial + is_inbound
            del lane["seed"], lane["percent_entering"]
            place = {"serial": serial, "inbound_serial": inbound_serial if is_inbound else 0}
            yield {"approach": cards.card.number, "lane": number, **place, **lane}


def _options(deck: GeometryCards, layout: Layout) -> Row:
    """A scale that was left blank prints differently from a zero."""
    card, scales = deck.options, ("approach_scale", "intersection_scale")
    blank = [column_of(declared_fields(GeometryOptionsCard)[n]) for n in scales if card.is_blank(n)]
    return (
        row_of(card)
        | dict.fromkeys(blank)
        | {
            "paths": card.paths or "PRIMARY",
            "pen": PENS[card.plot or "PLOT"],
            "frames": FRAMES["SEPARATE" if layout.plotting.separate_frames else "SAME"],
            "largest_radius_ft": layout.largest_radius_ft,
        }
    )


def _demand(cards: ApproachCards, deck: GeometryCards, layout: Layout) -> Row:
    demand = layout.approaches[cards.card.number].demand
    assert demand
    row = {name: value for name, value in row_of(cards.card).items() if name in _DEMAND}
    return {"approach": cards.card.number, **row} | {
        "distribution": cards.card.distribution or demand.distribution.value,
        "volume_vph": demand.volume_vph,
        "to_approaches": deck.outbound,
        "percent_to": list(demand.percent_to.values()),
        "percent_by_class": list(demand.percent_by_class),
    }


def _periods(cards: ApproachCards, layout: Layout) -> Iterator[Row]:
    """Their destinations stay in the order of the card's columns."""
    demands = layout.approaches[cards.card.number].periods
    for number, (period, demand) in enumerate(zip(cards.periods, demands, strict=True), 1):
        mix = {"percent_by_class": list(demand.percent_by_class)}
        yield {"approach": cards.card.number, "period": number, **row_of(period.card), **mix}


def simulation_echo(deck: SimulationCards, simulation: Simulation) -> Tables:
    given = studies.given_phases(deck)
    phases = [_phase(cards.card, phase) for cards, phase in zip(deck.phases, given, strict=True)]
    if deck.diamond:
        phases = list(map(row_of, deck.diamond.phases))
    elif deck.nema:
        phases = list(map(_nema_phase, deck.nema.phases))
    cams = _numbered("cam", [row_of(card) for card in (*deck.cams, *deck.overlap_cams)])
    counts = {"cams": len(cams), "phases": len(phases), "detectors": len(deck.detectors)}
    return {
        "parameters": [_parameters(deck) | counts],
        "cams": cams,
        "phases": phases,
        "phase_resets": list(_resets(given, simulation.phases)),
        "diamond_controller": (
            [row_of(deck.diamond.timers) | row_of(deck.diamond.options)] if deck.diamond else []
        ),
        "rings": list(_rings(deck.nema)) if deck.nema else [],
        "overlaps": list(map(_listing_phases, deck.nema.overlaps)) if deck.nema else [],
        "detectors": [row_of(each.card) for each in deck.detectors],
        "length_classes": [row for each in deck.detectors for row in _length_classes(each)],
        "messages": _numbered("message", list(map(row_of, deck.messages))),
    }


def _parameters(deck: SimulationCards) -> Row:
    row = row_of(deck.parameters) | row_of(deck.lane_controls)
    return {"title": deck.title.title, **row} | {
        "writes_tape": row["tape"] not in ("", "NO"),
        "control_name": f"({deck.control.label})",
        "lanes": len(row["lane_controls"]),
    }


def _phase(card: TexasCard, phase: Phase) -> Row:
    """As the signal works it, which for a main street is not all as punched."""
    return row_of(card) | {
        "extension_s": phase.extension_s,
        "maximum_s": phase.maximum_s,
        "skip": "ON" if phase.may_skip else "OFF",
        "recall": "ON" if phase.on_recall else "OFF",
        "is_minor_movement": phase.minor_movement,
        "is_dual_left": phase.dual_left,
        "connection": "AND" if phase.needs_all_detectors else "OR",
        "detector_count": len(phase.detectors),
        "detectors": list(phase.detectors),
    }


def _resets(given: Sequence[Phase], working: Sequence[Phase]) -> Iterator[Row]:
    for old, new in zip(given, working, strict=True):
        changed = {n: getattr(new, n) for n in RESET if getattr(new, n) != getattr(old, n)}
        if changed:
            least = {"least_green_s": new.initial_s + new.extension_s}
            yield {"phase": new.number, "rests_in_red": new.rests_in_red, **changed, **least}


def _nema_phase(card: NemaPhaseCard) -> Row:
    counts = (card.call_and_extend_count, card.call_only_count, card.extend_only_count)
    return row_of(card) | {"detector_count": sum(counts)}


def _listing_phases(card: TexasCard) -> Row:
    row = row_of(card)
    return row | {"phases": [number for number in row["phases"] if number]}


def _rings(nema: NemaCards) -> Iterator[Row]:
    for ring, cards in enumerate(nema.rings, 1):
        for group, card in enumerate(cards, 1):
            yield {"ring": ring, "group": group, **_listing_phases(card)}


def _length_classes(cards: DetectorCards) -> Iterator[Row]:
    names = ("name", "over_ft", "up_to_ft")
    columns = (joined(cards.length_classes, name) for name in names)
    for number, values in enumerate(zip(*columns, strict=True), 1):
        place = {"detector": cards.card.number, "length_class": number}
        yield place | dict(zip(names, values, strict=True))
