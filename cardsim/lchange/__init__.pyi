from ._input.cards import ParameterCard
from ._input.deck import Deck

__all__ = ["Deck", "ParameterCard"]
