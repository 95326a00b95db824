from ._input.cards import HeadwayCard, TitleCard
from ._input.deck import Deck

__all__ = ["Deck", "HeadwayCard", "TitleCard"]
