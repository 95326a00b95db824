"""From sound decks to a study's values."""

from collections.abc import Sequence

from cardsim._core.deck import name_of
from cardsim._core.findings import DeckError, errors, unusable
from cardsim.texas._input import classes
from cardsim.texas._input.base_cards import TexasCard, setting_of
from cardsim.texas._input.deck import Deck, reading_of
from cardsim.texas._input.geometry_cards import DemandFields, LaneCard, OutboundCountCard
from cardsim.texas._input.geometry_reader import ApproachCards, GeometryCards, joined
from cardsim.texas._input.simulation_checks import minutes_of_traffic
from cardsim.texas._input.studies import destinations
from cardsim.texas._study import LaneControl
from cardsim.texas._study_form import geometry_keys as keys
from cardsim.texas._study_form.parts import Values
from cardsim.texas._study_form.simulation_values import describe_simulation, inbound_lanes


def describe(deck: Deck) -> Values:
    if not deck.geometry:
        message = "a simulation deck cannot become a study without its geometry deck"
        raise unusable(
            "no-geometry", message, "give the geometry deck, or its printouts, too", name_of(deck)
        )
    reading = reading_of(deck)
    if errors(reading.findings) or not reading.geometry:
        raise DeckError(reading.findings)
    values = _geometry(reading.geometry)
    if second := reading.simulation:
        lanes = [lane for approach in values["approaches"] for lane in approach["lanes"]]
        for lane, code in zip(lanes, second.lane_controls.controls, strict=False):
            lane["control"] = None if code == LaneControl.NONE else code
        # A study that leaves this out has traffic for the whole run, and a blank card may not.
        minutes, run = reading.geometry.traffic_options.minutes, second.parameters
        if minutes < minutes_of_traffic(run.start_up_min, run.measured_min):
            values["traffic"]["generated_min"] = minutes
        inbound = inbound_lanes(values["approaches"])
        values["simulation"] = describe_simulation(second, inbound, values["version"] or "")
    return values


def lane_extent(first: tuple[int, int], second: tuple[int, int]) -> Values:
    """What lies between a lane's two usable parts is blocked."""
    blocked = {} if first == second else {"blocked_from_ft": first[1], "blocked_to_ft": second[0]}
    return {"begin_ft": first[0], "end_ft": second[1], **blocked}


def _geometry(cards: GeometryCards) -> Values:
    values: Values = {
        "title": cards.title.title,
        "version": cards.title.version if cards.dialect.mark else None,
        "legs": setting_of(cards.outbound_count, OutboundCountCard.legs) or None,
        "diamond": cards.is_diamond or None,
        "free_u_turn_lanes": cards.free_u_turn_lanes or None,
        "traffic": _traffic(cards),
        "paths": keys.PATHS.values(cards.options),
        "plot": keys.PLOT.values(cards.options),
        "approaches": [_approach(each, cards) for each in cards.approaches],
    }
    if image := cards.image:
        values["image"] = keys.IMAGE_NAME.values(image[0]) | keys.IMAGE_PLACE.values(image[1])
    numbers = [each.card.number for each in cards.approaches]
    for name, order in (("inbound_order", cards.inbound), ("outbound_order", cards.outbound)):
        values[name] = None if order == [n for n in numbers if n in order] else order
    for name, part in keys.DRAWN.items():
        values[name] = [
            part.values(card) | {"number": None if card.number == place else card.number}
            for place, card in enumerate(getattr(cards, name), 1)
        ]
    return values


def _traffic(cards: GeometryCards) -> Values:
    own, vehicles, drivers = (
        cards.classes,
        classes.vehicle_classes(cards),
        classes.driver_classes(cards),
    )
    return keys.OPTIONS.values(cards.traffic_options) | {
        "vehicle_classes": classes.own_classes(own.vehicles),
        "vehicle_units": [
            {"vehicle_class": number, **unit._asdict()}
            for number, vehicle in enumerate(vehicles if own.units else (), 1)
            for unit in vehicle["units"]
        ],
        "driver_classes": classes.own_classes(own.drivers),
        "driver_mix": [joined([card], "percent") for card in own.driver_mix],
        "logged_vehicle_classes": _logged(vehicles),
        "logged_driver_classes": _logged(drivers),
        "special_vehicles": [
            keys.SPECIAL.values(card) | {"log": bool(card.log)} for card in cards.special_vehicles
        ],
    }


def _logged(rows: list[Values]) -> list[int]:
    return [number for number, row in enumerate(rows, 1) if row["logged"]]


def _approach(own: ApproachCards, cards: GeometryCards) -> Values:
    values = keys.APPROACH.values(own.card) | {"lanes": [_lane(*lane) for lane in own.lanes]}
    if own.card.number not in cards.inbound:
        return values | {"direction": "outbound"}
    traffic = keys.DEMAND.values(own.card) | _shares(own.card, own.mix, cards)
    traffic["seed"] = setting_of(own.lane_cards[0], LaneCard.seed.fields[0]) or None
    traffic["periods"] = [
        keys.PERIOD.values(each.card) | _shares(each.card, each.mix, cards) for each in own.periods
    ]
    return values | {"direction": "inbound", "traffic": traffic}


def _shares(card: DemandFields, mix: Sequence[TexasCard], cards: GeometryCards) -> Values:
    shares = destinations(card, cards).items()
    return {
        "destinations": [{"approach": n, "percent": share} for n, share in shares if share],
        "percent_by_class": joined(mix, "percent"),
    }


def _lane(card: LaneCard, at: int) -> Values:
    first = card.first_begin_ft[at], card.first_end_ft[at]
    second = card.second_begin_ft[at], card.second_end_ft[at]
    turns = keys.TURNS.items()
    return lane_extent(first, second) | {
        "width_ft": card.width_ft[at],
        "turns": [word for word, (name, letter) in turns if getattr(card, name)[at] == letter],
        "percent_entering": card.percent_entering[at] or None,
        "users": setting_of(card, LaneCard.users.fields[at]) or None,
    }
