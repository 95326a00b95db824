"""How many cards a time slice must have, and why a stretch of the deck does not have them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile
from typing import NamedTuple, Self

from cardsim._core.cards import readable_value
from cardsim._core.findings import counted
from cardsim.prifre._input import shapes
from cardsim.prifre._input.cards import BusTripCard, CapacityCard, ParameterCard

_ZERO_ROW = "a row of zeros still needs its own blank line"


class Fault(NamedTuple):
    at: int
    code: str
    message: str
    cure: str


@dataclass(frozen=True)
class SliceShape:
    occupancy_sets: int
    origins: int
    destinations: int

    @classmethod
    def of(cls, parameters: ParameterCard, subsections: Sequence[CapacityCard]) -> Self:
        # A wrong mark has its own error. Counting it as a ramp avoids an error in every slice.
        return cls(
            max(readable_value(parameters, ParameterCard.occupancy_sets) or 0, 1),
            sum(bool(card.origin) for card in subsections),
            sum(bool(card.destination) for card in subsections),
        )

    @property
    def cards(self) -> int:
        return 1 + self.occupancy_sets + 2 * self.origins

    @property
    def trip_columns(self) -> int:
        return self.destinations * BusTripCard.trips.step

    def fits(self, texts: Sequence[str]) -> bool:
        """Whether these lines are whole slices, with no title where figures are due."""
        figures = (text[: self.trip_columns] for at, text in enumerate(texts) if at % self.cards)
        return len(texts) % self.cards == 0 and not any(map(shapes.is_worded, figures))

    def diagnose(
        self, misfits: Sequence[range], texts: Sequence[str], none_fit: bool
    ) -> Iterator[Fault]:
        """A fault for each stretch that is not whole slices, or one if a count is to blame."""
        stretches = [texts[misfit.start : misfit.stop] for misfit in misfits]
        alike = none_fit and len({len(stretch) for stretch in stretches}) == 1
        if alike and (fault := self._wrong_count(misfits[0].start, stretches)):
            yield fault
            return
        for misfit, stretch in zip(misfits, stretches, strict=True):
            yield self._wrong_cards(misfit.start, stretch)

    def _wrong_count(self, at: int, stretches: Sequence[Sequence[str]]) -> Fault | None:
        sets = _occupancy_cards(stretches[0])
        trip_cards = len(stretches[0]) - 1 - sets
        which = "every time slice" if stretches[1:] else "this time slice"
        if sets and trip_cards == 2 * self.origins:
            return Fault(
                at,
                "count-mismatch",
                f"{which} has {counted(sets, 'occupancy card')}, but the parameter card's count "
                f"is {counted(self.occupancy_sets, 'occupancy set')}",
                f"punch {sets} in columns {ParameterCard.occupancy_sets.columns} of the parameter "
                "card, or give each slice one card for each set",
            )
        if sets == self.occupancy_sets and trip_cards % 2 == 0:
            return Fault(
                at,
                "count-mismatch",
                f"{which} has {counted(trip_cards, 'trip card')}, but the capacity cards mark "
                f"{counted(self.origins, 'origin')}, and each needs a bus card and a car card",
                f"check the marks O in column {CapacityCard.origin.columns} of the capacity "
                f"cards, and the trip cards: {_ZERO_ROW}",
            )
        return None

    def _wrong_cards(self, at: int, stretch: Sequence[str]) -> Fault:
        over = len(stretch) % self.cards
        if over == self.cards - 1:
            for start in range(0, len(stretch), self.cards):
                if shapes.is_occupancy_card(stretch[start]):
                    message = "the title card of a time slice is missing before this line"
                    return Fault(at + start, "missing-card", message, "add one, which may be blank")
        if len(stretch) < self.cards and len(stretch) <= 2 and not _occupancy_cards(stretch):
            blank = "" if "".join(stretch).strip() else "blank "
            message = f"{counted(len(stretch), f'surplus {blank}card')} before a time slice"
            return Fault(at, "surplus-card", message, "remove what is not part of a slice")
        one = len(stretch) < 2 * self.cards - 1
        needs = (
            f"a slice has {self.cards} cards: a title, "
            f"{counted(self.occupancy_sets, 'occupancy card')}, "
            f"{counted(self.origins, 'bus trip card')} "
            f"and {counted(self.origins, 'car trip card')}"
        )
        where = "the time slice that starts here" if one else "one of the time slices from here on"
        lines = f"(lines {at + 1}-{at + len(stretch)})"
        if len(stretch) < self.cards or (not one and over > self.cards / 2):
            short = self.cards - over
            lacks = (
                "occupancy card"
                if one and self.occupancy_sets - _occupancy_cards(stretch) == short
                else "card"
            )
            message = f"{where} {lines} is missing {counted(short, lacks)}; {needs}"
            return Fault(at, "missing-card", message, f"restore what is missing: {_ZERO_ROW}")
        message = f"{where} {lines} has {counted(over, 'surplus card')}; {needs}"
        return Fault(at, "surplus-card", message, "look for a repeated card or a stray blank line")


def _occupancy_cards(stretch: Sequence[str]) -> int:
    return len(list(takewhile(shapes.is_occupancy_card, stretch[1:])))
