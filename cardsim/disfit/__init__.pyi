from ._input import Deck, HeadwayCard, TitleCard

__all__ = ["Deck", "HeadwayCard", "TitleCard"]
