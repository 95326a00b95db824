"""A TEXAS deck: the geometry and driver-vehicle cards, the simulation cards, or both."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from cardsim._core import files
from cardsim._core.cards import Card
from cardsim._core.deck import Deck as AnyDeck
from cardsim._core.deck import as_source, file_holds, files_read, name_of, set_name, set_origin
from cardsim._core.findings import DeckError, Finding, counted, errors, unusable
from cardsim._core.program_deck import Checked, ProgramDeck, sound
from cardsim._core.source import Source
from cardsim.texas._input.reader import Reading, read_decks
from cardsim.texas._input.shapes import is_geometry_deck, is_simulation_deck
from cardsim.texas._input.unsupported import as_errors
from cardsim.texas._study import Study

C = TypeVar("C", bound=Card)


class _File(AnyDeck):
    """The cards of one of the two files, with its encoding."""

    def __init__(self, cards: Iterable[Card], name: str) -> None:
        super().__init__()
        self.held, self._name = list(cards), name

    def cards(self) -> Iterator[Card]:
        return iter(self.held)

    def check(self) -> list[Finding]:
        source = self._as_source()
        is_second = is_simulation_deck(source.texts)
        return (read_decks(None, source) if is_second else read_decks(source, None)).findings


class Deck(ProgramDeck[Study]):
    """A TEXAS project: its geometry and traffic deck, and its simulation deck.

    Cards may be changed, added and removed. The counts on other cards must then be kept in
    step, and ``check`` says where they are not.

    Parameters
    ----------
    geometry, simulation : iterable of cards
        The cards of each file, kept in lists of these names. Either may be empty. For one of
        version 6's editor files the list holds its records, and ``converted`` gives the cards.

    Examples
    --------
    >>> deck = cardsim.read("decks/texas/a1.gdv", "decks/texas/a1.sim")
    >>> deck.find(cardsim.texas.LaneCard)[0].width_ft
    [10, 10]
    >>> deck.write("copy.gdv", "copy.sim")
    """

    program = "texas"

    def __init__(self, geometry: Iterable[Card] = (), simulation: Iterable[Card] = ()) -> None:
        super().__init__()
        self._geometry = _File(geometry, "<new geometry deck>")
        self._simulation = _File(simulation, "<new simulation deck>")
        # Reading is a tenth of a short run, so the first check uses what the first reading found.
        self._as_read: tuple[object, Checked[Study | None]] | None = None

    @property
    def geometry(self) -> list[Card]:
        return self._geometry.held

    @property
    def simulation(self) -> list[Card]:
        return self._simulation.held

    def cards(self) -> Iterator[Card]:
        yield from self.geometry
        yield from self.simulation

    def find(self, kind: type[C]) -> list[C]:
        """The cards of one kind, in order."""
        return [card for card in self.cards() if isinstance(card, kind)]

    def converted(self) -> "Deck":
        """This deck, with the cards that version 6 makes of an editor file in place of its records.

        Errors that keep them from being made raise ``DeckError``.
        """
        reading = reading_of(self)
        if not any(file.editor for file in reading.files):
            return self
        if any(file.editor and not file.deck for file in reading.files):
            raise DeckError(errors(reading.findings))
        cards = read_decks(*(file.deck for file in reading.files))
        new = Deck(*(file.cards for file in cards.files))
        set_name(new, self._name)
        return new

    def to_bytes(self) -> bytes:
        """The bytes of the geometry deck, followed by those of the simulation deck."""
        return b"".join(file.to_bytes() for file in self._files())

    def write(
        self, path: files.PathLike, *more: files.PathLike, overwrite_source: bool = False
    ) -> None:
        """Write one file for each deck held, the geometry first; or else one .toml study."""
        if any([self._is_study_path(each) for each in (path, *more)]):  # noqa: C419
            if more:
                raise unusable("paths", "a study holds both decks", "give its path alone")
            files.refuse_overwriting([path], [] if overwrite_source else self._files_read())
            files.write_whole({path: self._study_bytes()})
            return
        paths, held = (path, *more), self._files()
        if len(paths) != len(held):
            message = f"this holds {counted(len(held), 'deck')}, not {len(paths)}"
            raise unusable("paths", message, "give one path for each, the geometry first")
        contents = {each: file.to_bytes() for each, file in zip(paths, held, strict=True)}
        changed = [each for each, data in contents.items() if not file_holds(each, data)]
        files.refuse_overwriting(paths, [])
        files.refuse_overwriting(changed, [] if overwrite_source else self._files_read())
        files.write_whole(contents)

    def _files(self) -> list[_File]:
        return [file for file in (self._geometry, self._simulation) if file.held]

    def _cards_by_file(self) -> dict[str, list[Card]]:
        return {name_of(file): file.held for file in self._files()}

    def _files_read(self) -> list[str]:
        return [name for file in self._files() for name in files_read(file)]

    def _as_cards(self) -> "Deck":
        return self.converted()

    def _as_sources(self) -> list[Source]:
        return [source for source in self._sources() if source]

    def _sources(self) -> tuple[Source | None, ...]:
        both = (self._geometry, self._simulation)
        return tuple(as_source(file) if file.held else None for file in both)

    def _checked(self) -> Checked[Study | None]:
        sources, as_read, self._as_read = self._sources(), self._as_read, None
        if as_read and as_read[0] == sources:
            return as_read[1]
        reading = read_decks(*sources)
        return Checked(reading.study, reading.findings)

    def _sound(self, simulates: bool = True) -> Checked[Study]:
        """A feature that is not supported may be read and kept, but not run."""
        if not self.geometry:
            message = "a simulation deck cannot be run without its geometry deck"
            raise unusable("no-geometry", message, "give the geometry deck first", self._name)
        study, findings = self._checked()
        return sound(Checked(study, as_errors(findings) if simulates else findings))


def _in_order(first: Source, second: Source | None) -> tuple[Source | None, Source | None]:
    if second is None:
        return (None, first) if is_simulation_deck(first.texts) else (first, None)
    if is_simulation_deck(first.texts) and is_geometry_deck(second.texts):
        return second, first
    if is_simulation_deck(first.texts) or is_geometry_deck(second.texts):
        kind = "simulation" if is_simulation_deck(first.texts) else "geometry"
        cure = "give one geometry deck, and then one simulation deck"
        raise unusable("two-of-a-kind", f"both files are {kind} decks", cure, second.name)
    return first, second


def read_deck(first: Source, second: Source | None = None) -> Deck:
    sources = _in_order(first, second)
    reading = read_decks(*sources)
    new = Deck(*(file.cards for file in reading.files))
    for file, source in zip((new._geometry, new._simulation), sources, strict=True):
        if source:
            set_origin(file, source)
    set_name(new, first.name)
    new._as_read = (sources, Checked(reading.study, reading.findings))
    return new


def reading_of(deck: Deck) -> Reading:
    return read_decks(*deck._sources())


def sound_study(deck: Deck, simulates: bool) -> Checked[Study]:
    return deck._sound(simulates)


def file_names(deck: Deck) -> tuple[str, str]:
    """Of the geometry deck and the simulation deck."""
    return name_of(deck._geometry), name_of(deck._simulation)
