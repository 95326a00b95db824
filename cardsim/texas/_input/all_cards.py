"""The kinds of card in each deck, for the reference."""

from types import ModuleType

from cardsim._core.cards import Card
from cardsim.texas._input import controller_cards, geometry_cards, simulation_cards, traffic_cards
from cardsim.texas._input.base_cards import TitleCard


def cards_of(*modules: ModuleType) -> list[type[Card]]:
    """A class that only lends its fields to others has no kind of its own."""
    return [
        kind
        for module in modules
        for kind in vars(module).values()
        if isinstance(kind, type) and issubclass(kind, Card)
        if kind.__module__ == module.__name__ and kind._kind != Card._kind
    ]


GEOMETRY_DECK: list[type[Card]] = [TitleCard, *cards_of(geometry_cards, traffic_cards)]
SIMULATION_DECK = cards_of(simulation_cards, controller_cards)
