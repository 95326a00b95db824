"""How speed-flow cards become user curves."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import takewhile

from cardsim._core.cards import readable_value, unused_fields
from cardsim.prifre._input.cards import USER_CURVES, CapacityCard, CurveCard
from cardsim.prifre._quirks import Quirk, keeps
from cardsim.prifre._study import CurvePoint

MOST_POINTS = 20
_POINTS_ON_A_CARD = len(CurveCard.v_c.fields)
# The original made room for five curves and the blank card.
_MOST_GROUPS = 6


@dataclass
class Curves:
    """The curves that a job supplies, and the cards that the original would not have used."""

    points: dict[int, list[CurvePoint]] = field(default_factory=dict)
    first_cards: dict[int, CurveCard] = field(default_factory=dict)
    unnamed: list[CurveCard] = field(default_factory=list)
    swallowed: list[CurveCard] = field(default_factory=list)
    replacing: list[CurveCard] = field(default_factory=list)
    unreached: list[CurveCard] = field(default_factory=list)


def named_curves(subsections: Iterable[CapacityCard]) -> list[int]:
    """The user curves that the subsections ask for, in order of first mention."""
    fields = (CapacityCard.normal_curve, CapacityCard.unreserved_curve, CapacityCard.reserved_curve)
    numbers = (
        readable_value(card, curve)
        for card in subsections
        for curve in fields
        if curve not in unused_fields(card)
    )
    return list(dict.fromkeys(n for n in numbers if n is not None and n in USER_CURVES))


@keeps(Quirk.CURVE_END_DROPPED, Quirk.CURVE_CARD_SWALLOWED)
def gather_curves(cards: Sequence[CurveCard], named: Sequence[int]) -> Curves:
    curves = Curves()
    waiting = list(reversed(cards))
    for _ in range(_MOST_GROUPS):
        if not waiting or not (card := waiting.pop()).curve:
            return curves
        number = card.curve
        if number not in named:
            curves.unnamed.append(card)
            continue
        if number in curves.points:
            curves.replacing.append(card)
        curves.first_cards[number] = card
        points = curves.points[number] = []
        while card.curve == number:
            on_card = list(takewhile(any, map(CurvePoint, card.v_c, card.speeds_mph)))
            points += on_card
            if len(on_card) < _POINTS_ON_A_CARD or not waiting:
                break
            card = waiting.pop()
        else:
            if not card.curve:
                return curves
            curves.swallowed.append(card)
    curves.unreached = waiting[::-1]
    return curves
