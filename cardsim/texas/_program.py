"""The TEXAS Model as the commands and the Python API see it."""

from collections.abc import Sequence

from cardsim._core.printout.figures import ReadLine
from cardsim._core.program import Program, ProjectFiles, RunOptions
from cardsim._core.result import Result
from cardsim.texas._input import projects, shapes
from cardsim.texas._input.all_cards import GEOMETRY_DECK, SIMULATION_DECK
from cardsim.texas._input.deck import Deck


def _run(cards: Deck, options: RunOptions) -> Result:
    from cardsim.texas._run import run

    return run(cards, options)


def _read_printout(texts: Sequence[str]) -> list[ReadLine]:
    from cardsim.texas._report.reading import read_printout

    return read_printout(texts)


PROGRAM = Program(
    name="texas",
    cards=(*GEOMETRY_DECK, *SIMULATION_DECK),
    is_deck=shapes.is_deck,
    read=Deck._from_sources,
    run=_run,
    is_printout=shapes.is_printout,
    read_printout=_read_printout,
    has_vehicles=True,
    most_decks=2,
    main_tables=("approaches", "paths"),
    layouts=("1977", "v6"),
    is_sequel=shapes.is_simulation_deck,
    project_files=ProjectFiles(projects.project_of, projects.by_product),
)
