from ._input import Deck, ParameterCard

__all__ = ["Deck", "ParameterCard"]
