"""What a program's subpackage offers to the commands and the Python API."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, Generic, NamedTuple, TypeVar

from cardsim._core.findings import Severity, unusable
from cardsim._core.progress import Progress

if TYPE_CHECKING:
    from pathlib import Path

    from cardsim._core.capacity_trials import Road
    from cardsim._core.cards import Card
    from cardsim._core.deck import Deck
    from cardsim._core.files import PathLike
    from cardsim._core.pictures.illustrator import Illustrator
    from cardsim._core.printout.figures import Printout, ReadLine
    from cardsim._core.recovery import Recovered
    from cardsim._core.result import Result, Row, Run
    from cardsim._core.source import Source
    from cardsim._core.study.study import StudyForm
    from cardsim._core.trajectories import TrajectoryWriter
    from cardsim._core.verifying.evidence import Evidence

OwnDeck = TypeVar("OwnDeck", bound="Deck")
OwnResult = TypeVar("OwnResult", bound="Result")
Write = Callable[[bytes], object]


class Style(NamedTuple):
    """A choice of how a side output is written. The first of the ``choices`` is the default."""

    flag: str
    choices: Sequence[str]


@dataclass(frozen=True)
class SideOutput(Generic[OwnResult]):
    """Something that ``cardsim run --FLAG PATH`` writes beside the printout.

    ``file`` makes one file of a result, in the chosen style. ``folder`` makes several, by name,
    and is also told whether printouts are paged. With neither, the file is written during the run.
    """

    flag: str
    meaning: str
    file: Callable[[OwnResult, str], str] | None = None
    folder: Callable[[OwnResult, str, bool], Mapping[str, str | bytes]] | None = None
    style: Style | None = None
    is_printout: bool = False  # if so, the printout need not be shown as well


@dataclass(frozen=True)
class RunOptions:
    """How to run a deck.

    ``layout`` names one of a program's ``layouts``. ``writers`` has a writer for each side output
    that is wanted during the run. Where a deck may or may not ask for a simulation, ``simulates``
    of True insists on one, and False leaves it out. With ``replicates_by_own_numbers``, a ``seed``
    picks cardsim's own random numbers even where the original's can be had.
    """

    seed: int | None = None
    calibration: PathLike | None = None
    strict: bool = False
    trajectories: TrajectoryWriter | None = None
    writers: Mapping[SideOutput[Any], Write] = field(default_factory=dict)
    progress: Progress = field(default_factory=Progress)
    layout: str | None = None
    simulates: bool | None = None
    replicates_by_own_numbers: bool = False

    @property
    def doubt(self) -> Severity:
        """The severity of a finding that says a figure cannot be trusted."""
        return Severity.ERROR if self.strict else Severity.WARNING


class Program(ABC, Generic[OwnDeck, OwnResult]):
    """One simulator. Each method imports what it needs, so a command loads only what it uses.

    A method that is not abstract is optional, and its default here is that of a program without it.
    """

    name: ClassVar[str]
    # The first of these that a result has stands for the result.
    main_tables: ClassVar[Sequence[str]]
    # These stand for it in a batch, if the main ones are too long.
    batch_tables: ClassVar[Sequence[str]] = ()
    # Whether it simulates single vehicles, and so is random and has trajectories.
    has_vehicles: ClassVar[bool] = False
    most_decks: ClassVar[int] = 1
    # The layouts in which it can print, if it has more than one.
    layouts: ClassVar[Sequence[str]] = ()
    side_outputs: Sequence[SideOutput[OwnResult]] = ()

    def __init_subclass__(cls) -> None:
        # A misspelt member would otherwise read as a feature that the program lacks.
        known = {*dir(Program), *Program.__annotations__}
        if unknown := [name for name in vars(cls) if name not in known and name[0] != "_"]:
            raise TypeError(f"{cls.__name__} has {unknown[0]}, which is no member of a Program")

    @property
    def title(self) -> str:
        return self.name.upper()

    def offers(self, method: Callable[..., object]) -> bool:
        """Whether it has its own version of an optional method, such as ``Program.recover``."""
        return method.__name__ in vars(type(self))

    # Decks

    @abstractmethod
    def is_deck(self, texts: Sequence[str]) -> bool:
        """Whether these lines are meant to be one of its decks, however damaged."""

    def is_sequel(self, texts: Sequence[str]) -> bool:
        """Whether these lines are a deck that follows another."""
        return False

    @abstractmethod
    def read(self, source: Source, *more: Source) -> OwnDeck:
        """It is given no more than ``most_decks`` files."""

    def cards(self) -> Sequence[type[Card]]:
        return ()

    def study_form(self) -> StudyForm | None:
        """How its input is written as TOML."""
        return None

    def upgrade(self, deck: OwnDeck) -> None:
        """Change a deck, in place, to the latest dialect."""
        message = f"{self.title} decks cannot be converted to another dialect"
        raise unusable("no-upgrade", message, "leave the option out")

    def calibration_text(self) -> str:
        """Its built-in calibration, in the form of the file that replaces it."""
        return ""

    # Its files

    def companion_files(self) -> Sequence[str]:
        """The names of files that a run may read from beside its deck."""
        return ()

    def deck_paths(self, first: Path, count: int) -> Sequence[Path]:
        """Where to write ``count`` decks, given the place of the first."""
        return [first]

    def project_of(self, file_name: str) -> str:
        """The project that a file belongs to by its name, or ""."""
        return ""

    def by_product(self, file_name: str, opening: bytes) -> str:
        """What a file is, if the original wrote it and no run needs it; and else ""."""
        return ""

    # Runs

    @abstractmethod
    def run(self, deck: OwnDeck, options: RunOptions) -> OwnResult: ...

    @abstractmethod
    def illustrator(self) -> Illustrator:
        """Its words, headlines and plots in a report."""

    def batch_runs(self, result: OwnResult, tables: Sequence[str]) -> list[Run]:
        """The runs of a result. They may lack all but the ``tables`` and the main ones."""
        return result.runs

    def batch_extras(self, result: OwnResult, runs: Sequence[Run]) -> list[dict[str, Any]]:
        """What a batch stores of each run besides its tables."""
        return [{} for _ in runs]

    def spreadsheet_row(self, extras: Mapping[str, Any], units: str, number: int, name: str) -> Row:
        """A run's row in the original's own spreadsheet of many runs, from its ``batch_extras``."""
        return {}

    def capacity_road(self, deck: OwnDeck, direction: int, run: int | None) -> Road:
        """The road of a sound deck, for the search for its capacity."""
        raise NotImplementedError

    # Printouts

    @abstractmethod
    def is_printout(self, texts: Sequence[str]) -> bool: ...

    @abstractmethod
    def read_printout(self, texts: Sequence[str]) -> list[ReadLine]: ...

    def evidence(self) -> Evidence:
        """The figures that ``verify`` judges. Unless a program is random, all must be the same."""
        from cardsim._core.verifying.evidence import EXACT, Evidence

        assert not self.has_vehicles
        return Evidence(rules=lambda _archived: lambda _place, _figure: EXACT)

    def recover(self, printout: Printout) -> Recovered:
        """The deck, from its echo in a printout."""
        message = f"a {self.title} printout does not echo the whole of its deck"
        cure = "convert it to tables: .json, .csv or .xlsx"
        raise unusable("no-echo", message, cure, printout.name)


AnyProgram = Program[Any, Any]
