from ._input import Deck, OccupancyCard, ShiftCard

__all__ = ["Deck", "OccupancyCard", "ShiftCard"]
