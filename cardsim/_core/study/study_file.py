"""A study file, which stands wherever a deck can."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from cardsim._core.attributes import warn_if_stray
from cardsim._core.cards import Card
from cardsim._core.deck import Deck, card_files, cards_by_file, files_read
from cardsim._core.files import PathLike, refuse_overwriting, same_file, write_whole
from cardsim._core.findings import (
    DeckError,
    Finding,
    SimulationError,
    counted,
    errors,
    in_deck_order,
    unusable,
)
from cardsim._core.formats import refuse_others
from cardsim._core.result import Result, relocate_warnings
from cardsim._core.source import Source, decode
from cardsim._core.study.document import Document, Node
from cardsim._core.study.schema import FORMAT, Table, with_heading
from cardsim._core.study.sections import Punch


@dataclass(frozen=True)
class StudyForm:
    """A program's study: ``describe`` gives a sound deck's values, and ``build`` the reverse."""

    schema: Table
    describe: Callable[[Any], Mapping[str, Any]]
    build: Callable[[Node, Punch], Deck]
    # Another way to write a study, if the given values are in one.
    variant: Callable[[Mapping[str, Any]], "StudyForm | None"] = lambda _given: None

    def suited_to(self, given: Mapping[str, Any]) -> "StudyForm":
        return self.variant(given) or self

    def text(self, deck: Deck, is_metric: bool = False) -> str:
        # Imported here, so that reading a study does not load tomlkit.
        from cardsim._core.study.writer import study_text

        values = {"format": FORMAT, "program": deck.program, **self.describe(deck)}
        return study_text(values, with_heading(deck.program, self.schema), is_metric)


class StudyFile(Deck):
    """A TOML study. It has the members of its deck, and its findings point into the TOML."""

    def __init__(self, document: Document, program: str, form: StudyForm) -> None:
        super().__init__()
        self.program, self._document = program, document  # type: ignore[misc]
        self._came_from(document.source)
        self._punch = Punch(document)
        self._deck: Deck | None = None
        form = form.suited_to(document.given)
        root = document.read(with_heading(program, form.schema))
        if not errors(document.findings):
            self._deck = form.build(root, self._punch)
            self._punch.finish()
        self._as_built = self._content()

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name == "deck":
            raise AttributeError(name)
        return getattr(self.deck, name)

    def __setattr__(self, name: str, value: object) -> None:
        if name.startswith("_") or name == "program" or not hasattr(self._deck, name):
            warn_if_stray(self, name)
            super().__setattr__(name, value)
        else:
            setattr(self.deck, name, value)

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *(n for n in dir(self._deck) if n[0] != "_")})

    @property
    def deck(self) -> Deck:
        """The cards that the study stands for. It raises ``DeckError`` if they cannot be made."""
        if self._deck is None or errors(self._document.findings):
            raise DeckError(in_deck_order(self._document.findings))
        return self._deck

    def cards(self) -> Iterator[Card]:
        return self.deck.cards()

    def check(self) -> list[Finding]:
        if errors(self._document.findings):
            return in_deck_order(self._document.findings)
        return self._with_own(self.deck.check())

    def to_bytes(self) -> bytes:
        """The TOML that was read or, after an edit, the study written anew."""
        if self._content() != self._as_built:
            return super()._study_bytes()
        lines = self._document.source.lines
        return self._encoding.encode((line.text, line.ending) for line in lines)

    def write(self, path: PathLike, *more: PathLike, overwrite_source: bool = False) -> None:
        """As ``Deck.write``. Given one path, a second deck of cards is written beside the first."""
        is_own_file = any(same_file(path, each) for each in super()._files_read())
        if not more and (is_own_file or self._is_study_path(path)):
            self._write_bytes(path, self.to_bytes(), overwrite_source)
            return
        contents = card_files(self.deck, path)
        paths = [path, *more] if more else list(contents)
        if len(paths) != len(contents):
            message = f"this holds {counted(len(contents), 'deck')}, not {len(paths)}"
            raise unusable("paths", message, "give one path for each")
        for each in paths:
            refuse_others(each)
        refuse_overwriting(paths, self._files_read())
        write_whole(dict(zip(paths, contents.values(), strict=True)))

    def _content(self) -> object:
        """What an edit changes: the cards or, for a program that had none, the study itself."""
        if self._deck is None:
            return None
        return [str(card) for card in self._deck.cards()], getattr(self._deck, "study", None)

    def _as_cards(self) -> Deck:
        return self.deck

    def _as_source(self) -> Source:
        is_edited = self._content() != self._as_built
        return decode(self.to_bytes(), self._name) if is_edited else self._document.source

    def _files_read(self) -> list[str]:
        return [*super()._files_read(), *(files_read(self._deck) if self._deck else [])]

    def _run_by(self, run: Callable[[Deck], Result]) -> Result:
        deck = self.deck
        try:
            result = run(deck)
        except (DeckError, SimulationError) as error:
            raise type(error)(self._with_own(error.findings)) from None
        result.findings = tuple(self._with_own(result.findings))
        relocate_warnings(result, self._relocated)
        return result

    def _with_own(self, findings: Iterable[Finding]) -> list[Finding]:
        return [*in_deck_order(self._document.findings), *self._relocated(findings)]

    def _relocated(self, findings: Iterable[Finding]) -> list[Finding]:
        by_file = cards_by_file(self.deck)
        moved = []
        for finding in findings:
            if finding.file in by_file and finding.code == "implied-decimal":
                continue  # the point was left out on purpose, to make room for a digit
            if finding.file in by_file and finding.line:
                cards = by_file[finding.file]
                finding = self._punch.relocated(finding, cards[min(finding.line, len(cards)) - 1])
            elif finding.file in by_file:
                finding = replace(finding, file=self._name)
            moved.append(finding)
        return moved
