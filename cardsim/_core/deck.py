"""What every program's deck can do: be checked, and be written back."""

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import ClassVar, NamedTuple

from cardsim._core import files, formats
from cardsim._core.attributes import Watched
from cardsim._core.cards import Card, ending_of
from cardsim._core.findings import DeckError, Finding, Severity, errors, unusable
from cardsim._core.own_program import own_program
from cardsim._core.result import Result
from cardsim._core.source import DECK_LIMIT, Encoding, Source, decode, without_sequence_numbers


class Deck(Watched, ABC):
    """The input of one program, as ``read`` gives it. Each program's own ``Deck`` adds its cards.

    Attributes
    ----------
    program : str
        The name of the program that reads it, in lower case.

    Examples
    --------
    >>> deck = cardsim.read("decks/prifre/invented-2.dat")
    >>> deck.jobs[0].subsections[0].lanes = 5
    >>> deck.check()
    []
    >>> deck.write("wider.dat")
    """

    program: ClassVar[str]

    def __init__(self) -> None:
        self._name = "<new deck>"
        self._encoding = Encoding()
        self._origin: str | None = None
        self._notes: list[Finding] = []

    @abstractmethod
    def cards(self) -> Iterator[Card]:
        """Every card, in order."""

    @abstractmethod
    def check(self) -> list[Finding]:
        """Every error and warning in the deck as it now stands."""

    def to_bytes(self) -> bytes:
        """The bytes that were read, but for the columns of fields that were changed."""
        try:
            return self._encoding.encode((str(card), ending_of(card)) for card in self.cards())
        except UnicodeEncodeError as error:
            character = error.object[error.start]
            message = f"the file's encoding, {self._encoding.codec}, has no {character!r}"
            raise unusable("encoding", message, "use another character", self._name) from None

    def write(self, path: files.PathLike, *, overwrite_source: bool = False) -> None:
        """Write the deck, with any edits.

        Parameters
        ----------
        path
            A name in ``.toml`` gets a study, and any other gets cards. A suffix that names
            another format, such as ``.xls``, is refused.
        overwrite_source
            Allow it to change the file that it was read from.
        """
        is_study = self._is_study_path(path)
        self._write_bytes(
            path, self._study_bytes() if is_study else self.to_bytes(), overwrite_source
        )

    def __repr__(self) -> str:
        return f"<{self.program.upper()} deck {self._name!r}>"

    def _is_study_path(self, path: files.PathLike) -> bool:
        """A deck may always keep the name that it came with."""
        if self._origin is None or formats.suffix_of(path) != formats.suffix_of(self._origin):
            formats.refuse_others(path, [formats.STUDY])
        return formats.suffix_of(path) == formats.STUDY

    def _study_bytes(self) -> bytes:
        if errors(findings := self.check()):
            raise DeckError(findings)
        return study_bytes(self._as_cards())

    def _write_bytes(self, path: files.PathLike, data: bytes, overwrite_source: bool) -> None:
        is_source = self._origin is not None and files.same_file(path, self._origin)
        if is_source and not overwrite_source and not file_holds(path, data):
            raise unusable(
                "overwrite",
                "this is the file that the deck was read from",
                "name another file, or pass overwrite_source=True",
                os.fspath(path),
            )
        files.write_whole({path: data})

    def _came_from(self, source: Source) -> None:
        self._name, self._encoding = source.name, source.encoding
        self._origin = os.path.realpath(source.name)

    def _files_read(self) -> list[str]:
        """The files that a run reads, which no output may replace."""
        return [] if self._origin is None else [self._origin]

    def _run_by(self, run: Callable[["Deck"], Result]) -> Result:
        return run(self)

    def _as_cards(self) -> "Deck":
        """The deck that its program reads, if this is a file that is first converted to one."""
        return self

    def _cards_by_file(self) -> dict[str, list[Card]]:
        """The cards, under the file names that their findings have."""
        return {self._name: list(self.cards())}

    def _as_sources(self) -> list[Source]:
        """Its files, from which it can be read again."""
        return [self._as_source()]

    def _as_source(self) -> Source:
        """The deck as its program would see it, edits included."""
        source = decode(self.to_bytes(), self._name, encoding=self._encoding.codec)
        return without_sequence_numbers(source) if self._encoding.is_sequenced else source


# What the rest of cardsim may do with a deck. Its public methods are promises to users.


def name_of(deck: Deck) -> str:
    return deck._name


def set_name(deck: Deck, name: str) -> None:
    """Name a deck that came from no file."""
    deck._name, deck._origin = name, None


def notes_on(deck: Deck) -> list[Finding]:
    """The findings on how its files were read."""
    return deck._notes


def set_origin(deck: Deck, source: Source) -> None:
    deck._came_from(source)


def files_read(deck: Deck) -> list[str]:
    return deck._files_read()


def run_cards(deck: Deck, run: Callable[[Deck], Result]) -> Result:
    return deck._run_by(run)


def as_cards(deck: Deck) -> Deck:
    return deck._as_cards()


def cards_by_file(deck: Deck) -> dict[str, list[Card]]:
    return deck._cards_by_file()


def as_source(deck: Deck) -> Source:
    return deck._as_source()


def as_sources(deck: Deck) -> list[Source]:
    return deck._as_sources()


def study_bytes(deck: Deck, is_metric: bool = False) -> bytes:
    """Of a sound deck of cards."""
    text: str = own_program(deck.program).required_study_form(deck._name).text(deck, is_metric)
    return text.encode()


def card_files(deck: Deck, first: files.PathLike, keeps_blanks: bool = False) -> dict[Path, bytes]:
    """Its cards as plain text, by path: ``first``, and beside it any second deck."""
    by_file = list(deck._cards_by_file().values())
    if not any(by_file):
        raise unusable(
            "no-cards", f"{deck.program.upper()} had no cards", "its study runs as it is"
        )
    paths = own_program(deck.program).deck_paths(Path(first), len(by_file))
    trailing = "" if keeps_blanks else " "
    texts = ("".join(f"{str(card).rstrip(trailing)}\n" for card in held) for held in by_file)
    return {path: text.encode() for path, text in zip(paths, texts, strict=True)}


def file_holds(path: files.PathLike, data: bytes) -> bool:
    """Whether writing would lose nothing."""
    return not os.path.lexists(path) or files.read_bytes(path, DECK_LIMIT.megabytes) == data


class Recovered(NamedTuple):
    """A deck that was rebuilt from the echo in its printout.

    ``missing`` names what the printout does not show, and what stands in its place.
    """

    deck: Deck
    missing: list[Finding]


def missing(what: str, instead: str, file: str) -> Finding:
    return Finding(Severity.WARNING, "not-in-printout", what, instead, file)
