"""What a program's subpackage offers to the commands and the Python API."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar

from cardsim._core.findings import unusable
from cardsim._core.run_options import OwnResult, RunOptions, SideOutput

if TYPE_CHECKING:
    from pathlib import Path

    from cardsim._core.capacity import Road
    from cardsim._core.cards import Card
    from cardsim._core.deck import Deck, Recovered
    from cardsim._core.handover.map_plan import MapPlan
    from cardsim._core.handover.scenario import Scenario
    from cardsim._core.pictures.illustrator import Illustrator
    from cardsim._core.printout.figures import Printout, ReadLine
    from cardsim._core.printout.layout import Layout
    from cardsim._core.result import Row, Run
    from cardsim._core.source import Source
    from cardsim._core.study.study_file import StudyForm
    from cardsim._core.verification.evidence import Evidence

OwnDeck = TypeVar("OwnDeck", bound="Deck")


class Program(ABC, Generic[OwnDeck, OwnResult]):
    """One simulator. Each method imports what it needs, so a command loads only what it uses.

    A method that is not abstract is optional, and its default here is that of a program without it.
    """

    name: ClassVar[str]
    # The first of these that a result has stands for the result.
    main_tables: ClassVar[Sequence[str]]
    # These stand for it in a batch, if the main ones are too long.
    batch_tables: ClassVar[Sequence[str]] = ()
    # The measure that ranks alternatives, unless another is named.
    ranked_by: ClassVar[str] = ""
    # The keys of its batch tables that tell designs apart, if one run tries several.
    design_keys: ClassVar[Sequence[str]] = ()
    # Whether it simulates single vehicles, and so is random and has trajectories.
    has_vehicles: ClassVar[bool] = False
    most_decks: ClassVar[int] = 1
    # What is said of a deck that follows another, if that one is not to be found.
    lone_sequel: ClassVar[str] = ""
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

    def required_study_form(self, file: str) -> StudyForm:
        """Refuses the ``file`` if the program has no study."""
        if (form := self.study_form()) is None:
            message, cure = (
                f"{self.title} has no TOML study",
                "keep its input as it is, for that runs",
            )
            raise unusable("no-study", message, cure, file)
        return form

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

    # Other tools

    def sumo_scenario(self, deck: OwnDeck, job: int) -> Scenario:
        """A job of a sound deck, counted from 0."""
        raise NotImplementedError

    def map_plan(self, result: OwnResult, job: int) -> MapPlan:
        raise NotImplementedError

    # Printouts

    @abstractmethod
    def is_printout(self, texts: Sequence[str]) -> bool: ...

    @abstractmethod
    def read_printout(self, texts: Sequence[str]) -> list[ReadLine]: ...

    @abstractmethod
    def printed_layouts(self) -> Sequence[Layout]:
        """Each kind of printout that it has."""

    def is_read_by_place(self, printout: Printout) -> bool:
        """Whether a printout is in a layout of which only the places of some figures are known."""
        return False

    def evidence(self) -> Evidence:
        """The figures that ``verify`` judges. Unless a program is random, all must be the same."""
        from cardsim._core.verification.evidence import EXACT, Evidence

        assert not self.has_vehicles
        return Evidence(rules=lambda _archived: lambda _place, _figure: EXACT)

    def recover(self, printout: Printout) -> Recovered:
        """The deck, from its echo in a printout."""
        message = f"a {self.title} printout does not echo the whole of its deck"
        cure = "convert it to tables: .json, .csv or .xlsx"
        raise unusable("no-echo", message, cure, printout.name)


AnyProgram = Program[Any, Any]
