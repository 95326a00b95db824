"""An LCHANGE deck as a TOML study."""

from typing import Any

from cardsim._core.cards import declared_fields
from cardsim._core.program_deck import sound_content
from cardsim._core.study.document import Node
from cardsim._core.study.schema import Table
from cardsim._core.study.sections import Punch, Section
from cardsim._core.study.study_file import StudyForm
from cardsim.lchange._input import Deck, ParameterCard

_JOB = Section(ParameterCard, required=declared_fields(ParameterCard))
SCHEMA = Table({"jobs": _JOB.items("a freeway with one reserved lane", least=1)})


def _describe(deck: Deck) -> dict[str, Any]:
    return {"jobs": [_JOB.values(card) for card in sound_content(deck).content]}


def _build(root: Node, punch: Punch) -> Deck:
    return Deck(_JOB.card(punch, node) for node in root["jobs"])


FORM = StudyForm(SCHEMA, _describe, _build)
