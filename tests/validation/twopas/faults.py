"""Ways to make a TWOPAS deck wrong but valid."""

from collections.abc import Callable
from typing import Any

from cardsim import twopas
from tests.validation.twopas.roads import NO_PASSING, RIGHT_DROPS

Faults = dict[str, Callable[[Any, int], Any]]


def twopas_faults() -> Faults:
    def scale(factor: float) -> Callable[[twopas.Deck, int], None]:
        def change(deck: twopas.Deck, _trial: int) -> None:
            for job in deck.jobs:
                job.flows.flow_vph[0] = round(factor * job.flows.flow_vph[0])

        return change

    def lanes(deck: twopas.Deck, _trial: int) -> None:
        """Direction 1 loses its added lanes or, if it has none, gains one in its middle zone."""
        for job in deck.jobs:
            every = job.find(twopas.ZoneCard)
            zones = [card for card in every if card.direction == 1]
            added = [card for card in zones if card.marking >= RIGHT_DROPS]
            for card in [*added, *(card for card in every if card.marking == 0)]:
                card.marking = NO_PASSING
            if not added:
                zones[len(zones) // 2].marking = RIGHT_DROPS

    return {"flow 20% higher": scale(1.2), "flow 20% lower": scale(0.8), "number of lanes": lanes}
