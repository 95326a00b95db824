from ._input.cards import OccupancyCard, ShiftCard
from ._input.deck import Deck

__all__ = ["Deck", "OccupancyCard", "ShiftCard"]
