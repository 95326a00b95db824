"""What a program's subpackage offers to the commands and the Python API."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from cardsim._core.cards import Card
from cardsim._core.deck import Deck
from cardsim._core.files import PathLike
from cardsim._core.findings import Severity
from cardsim._core.printout.figures import ReadLine
from cardsim._core.progress import Progress
from cardsim._core.result import Result
from cardsim._core.trajectories import TrajectoryWriter


@dataclass(frozen=True)
class RunOptions:
    """``layout`` names one of a program's ``layouts``. Where a deck may or may not ask for a
    simulation, ``simulates`` of True insists on one, and False leaves it out. With
    ``replicates_by_own_numbers``, a ``seed`` picks cardsim's own random numbers even where the
    original's can be had.
    """

    seed: int | None = None
    calibration: PathLike | None = None
    strict: bool = False
    trajectories: TrajectoryWriter | None = None
    fuel: Callable[[bytes], object] | None = None
    progress: Progress = field(default_factory=Progress)
    layout: str | None = None
    simulates: bool | None = None
    replicates_by_own_numbers: bool = False

    @property
    def doubt(self) -> Severity:
        """How much it weighs that a figure cannot be trusted."""
        return Severity.ERROR if self.strict else Severity.WARNING


class ProjectFiles(NamedTuple):
    """How a program names the files of a project.

    From a file's name, ``project_of`` gives its project's, or "". From its name and its opening
    bytes, ``by_product`` says what it is if no run needs it, and else gives "".
    """

    project_of: Callable[[str], str]
    by_product: Callable[[str, bytes], str]


@dataclass(frozen=True)
class Program:
    """``read`` takes up to ``most_decks`` files; ``is_sequel`` knows one that follows another.

    A program with no ``calibration_text`` takes no calibration file.
    """

    name: str
    cards: Sequence[type[Card]]
    is_deck: Callable[[Sequence[str]], bool]
    read: Callable[..., Deck]
    run: Callable[[Any, RunOptions], Result]  # of a deck that ``read`` gave
    is_printout: Callable[[Sequence[str]], bool]
    read_printout: Callable[[Sequence[str]], list[ReadLine]]
    calibration_text: Callable[[], str] | None = None
    has_vehicles: bool = False
    has_fuel_file: bool = False
    most_decks: int = 1
    main_tables: Sequence[str] = ()  # the first of these that a result has stands for it
    batch_tables: Sequence[str] = ()  # stand for it in a batch, if the main ones are too long
    companion_files: Sequence[str] = ()  # a run may read these from beside its deck
    layouts: Sequence[str] = ()  # in which it can print, if it has more than one
    is_sequel: Callable[[Sequence[str]], bool] = lambda _: False
    project_files: ProjectFiles | None = None
