"""Runs an occupancy shift deck."""

from cardsim._core.program_deck import sound_content
from cardsim._core.result import Run
from cardsim._core.run_options import RunOptions
from cardsim.occshift._input import Deck
from cardsim.occshift._report import Result, tables_of


def run(cards: Deck, _options: RunOptions) -> Result:
    study, findings = sound_content(cards)
    return Result(Run("", tables_of(study), (), tuple(findings)), findings)
