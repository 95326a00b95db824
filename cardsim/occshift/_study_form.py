"""An occupancy shift deck as a TOML study."""

from typing import Any

from cardsim._core.cards import declared_fields
from cardsim._core.study.document import Node
from cardsim._core.study.schema import Table
from cardsim._core.study.sections import Punch, Section
from cardsim._core.study.study_file import StudyForm
from cardsim.occshift._input import Deck, OccupancyCard, ShiftCard

_SHIFT = Section(ShiftCard, required=declared_fields(ShiftCard))
_OCCUPANCY = Section(OccupancyCard, required=declared_fields(OccupancyCard))
SCHEMA = Table({**_SHIFT.keys, **_OCCUPANCY.keys})


def _describe(deck: Deck) -> dict[str, Any]:
    assert deck.occupancy is not None
    return _SHIFT.values(deck.shift) | _OCCUPANCY.values(deck.occupancy)


def _build(root: Node, punch: Punch) -> Deck:
    return Deck(_SHIFT.card(punch, root), _OCCUPANCY.card(punch, root))


FORM = StudyForm(SCHEMA, _describe, _build)
