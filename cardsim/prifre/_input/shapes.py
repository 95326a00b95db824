"""What a line looks like, whatever its position.

The original read cards by position alone. These tests let the reader say which card is
missing or surplus, and find its place again. They never change how a sound deck is read.
"""

import re
from collections.abc import Sequence
from typing import TypeVar

from cardsim._core.card_checks import is_clean
from cardsim._core.cards import Card, card_from, readable_value
from cardsim._core.printout.scanned import squeezed
from cardsim._core.source import Line
from cardsim.prifre._input.cards import (
    END_OF_JOB,
    USER_CURVES,
    CapacityCard,
    CurveCard,
    EndCard,
    OccupancyCard,
    ParameterCard,
    RampLimitCard,
)

C = TypeVar("C", bound=Card)

# Not O, I or l alone, which may be mistyped digits.
_WORD = re.compile(r"(?![OoIl]+(?![^\W\d_]))[^\W\d_]{3,}")
_NEARLY_END = re.compile(r"\s*END\b|\s*END\s*[O0]D", re.IGNORECASE)
_SIGNS = ("INSTITUTE OF TRANSPORTATION AND TRAFFIC", "NO. OF PRIORITY LANES =", "SUB FINAL DEM")
_OPENING_LINES = 60


def is_printout(texts: Sequence[str]) -> bool:
    openings = {squeezed(text).lstrip("1 ") for text in texts}
    found = {sign for text in openings for sign in _SIGNS if text.startswith(sign)}
    return len(found) > 1 or any("VERSION" in text and _SIGNS[0] in text for text in openings)


def is_deck(texts: Sequence[str]) -> bool:
    """Whether these lines are meant to be a PRIFRE deck, however damaged."""
    opening = texts[:_OPENING_LINES]
    if sum(map(_is_full_capacity_card, opening)) >= (2 if len(opening) > 3 else 1):
        return True
    return any(text[:10].upper().split() == END_OF_JOB.split() for text in texts)


def is_end(text: str) -> bool:
    return EndCard.keyword.cut(text).upper().rstrip(" ") == END_OF_JOB


def is_nearly_end(text: str) -> bool:
    alike = sum(map(str.__eq__, text, END_OF_JOB))
    return alike >= len(END_OF_JOB) - 1 or bool(_NEARLY_END.match(text))


def is_worded(text: str) -> bool:
    """Whether a line starts as a title might. Words further right may be a remark."""
    return bool(_WORD.search(text[:36]))


def is_parameter_card(text: str) -> bool:
    card = _as(ParameterCard, text)
    count = readable_value(card, ParameterCard.subsections)
    return bool(
        count and readable_value(card, ParameterCard.slices_per_hour)
    ) and not is_capacity_card(text)


def is_capacity_card(text: str) -> bool:
    """One field may be damaged."""
    return sum(_capacity_signs(text)) >= 4


def is_ramp_limit_card(text: str) -> bool:
    card = _as(RampLimitCard, text)
    is_curve_number = readable_value(_as(CurveCard, text), CurveCard.curve) in USER_CURVES
    return is_clean(card) and card.limit_vph > 0 and not is_curve_number


def is_curve_card(text: str) -> bool:
    card = _as(CurveCard, text)
    return (
        is_clean(card)
        and card.curve > 0
        and all(abs(v_c) <= 2 for v_c in card.v_c)
        and any(card.speeds_mph)
        and "." in text
    )


def is_occupancy_card(text: str) -> bool:
    card = _as(OccupancyCard, text)
    return is_clean(card) and abs(sum(card.percent_of_cars) - 100) <= 3


def reads_as(kind: type[Card], text: str) -> bool:
    return is_clean(_as(kind, text))


def _is_full_capacity_card(text: str) -> bool:
    return all(_capacity_signs(text)) and is_clean(_as(CapacityCard, text))


def _capacity_signs(text: str) -> tuple[bool, ...]:
    card = _as(CapacityCard, text)
    return (
        card.priority in ("", "P"),
        1 <= (readable_value(card, CapacityCard.lanes) or 0) <= 12,
        (readable_value(card, CapacityCard.capacity_vph) or 0) >= 100,
        (readable_value(card, CapacityCard.length_ft) or 0) > 0,
        CapacityCard.normal_curve.allows(readable_value(card, CapacityCard.normal_curve)),
    )


def _as(kind: type[C], text: str) -> C:
    return card_from(kind, Line(0, text, ""))
