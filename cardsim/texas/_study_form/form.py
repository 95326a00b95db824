"""The two TEXAS decks as one TOML study."""

from collections.abc import Sequence

from cardsim._core.cards import Card
from cardsim._core.study.document import Node
from cardsim._core.study.schema import Table
from cardsim._core.study.sections import Punch
from cardsim._core.study.study_file import StudyForm
from cardsim.texas._input.base_cards import TitleCard, is_added
from cardsim.texas._input.deck import Deck
from cardsim.texas._input.dialects import VERSION
from cardsim.texas._study_form.geometry_cards import geometry_cards
from cardsim.texas._study_form.geometry_keys import KEYS
from cardsim.texas._study_form.geometry_values import describe
from cardsim.texas._study_form.parts import refuse
from cardsim.texas._study_form.simulation_cards import simulation_cards
from cardsim.texas._study_form.simulation_keys import SIMULATION

SCHEMA = Table({**KEYS, "simulation": SIMULATION})


def _build(root: Node, punch: Punch) -> Deck:
    geometry = list(geometry_cards(root, punch))
    simulation = list(simulation_cards(root, punch)) if root["simulation"] else []
    for cards in filter(None, (geometry, simulation)):
        _check_dialect(cards, punch)
    return Deck(geometry, simulation)


def _check_dialect(cards: Sequence[Card], punch: Punch) -> None:
    """A 1977 deck would pass over version 6's fields."""
    version = punch.origins[cards[0]][1][TitleCard.version]
    if version.value:
        if not VERSION.fullmatch(version.value):
            message, cure = "this is not a version", 'give "V6.00", or leave it out for 1977'
            refuse(punch, version, "dialect", message, cure)
        return
    for card in cards:
        for field, node in punch.origins[card][1].items():
            if node and is_added(field):
                cure = 'remove it, or put version = "V6.00" at the top'
                refuse(punch, node, "dialect", "only version 6 has this", cure)


FORM = StudyForm(SCHEMA, describe, _build)
