"""A study file, which stands wherever a deck can."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from cardsim._core.cards import Card
from cardsim._core.deck import Deck, cards_by_file, files_read
from cardsim._core.findings import DeckError, Finding, SimulationError, errors, in_deck_order
from cardsim._core.result import Result, relocate_warnings
from cardsim._core.study.document import Document, Node
from cardsim._core.study.schema import FORMAT, Table, with_heading
from cardsim._core.study.sections import Punch


@dataclass(frozen=True)
class StudyForm:
    """A program's study: ``describe`` gives a sound deck's values, and ``build`` the reverse."""

    schema: Table
    describe: Callable[[Any], Mapping[str, Any]]
    build: Callable[[Node, Punch], Deck]

    def text(self, deck: Deck, is_metric: bool = False) -> str:
        # Imported here, so that reading a study does not load tomlkit.
        from cardsim._core.study.writer import study_text

        values = {"format": FORMAT, "program": deck.program, **self.describe(deck)}
        return study_text(values, with_heading(deck.program, self.schema), is_metric)


class StudyFile(Deck):
    """A TOML study. Its findings point into the TOML, and ``write`` gives the same TOML back."""

    def __init__(self, document: Document, program: str, form: StudyForm) -> None:
        super().__init__()
        self.program, self._document = program, document  # type: ignore[misc]
        self._came_from(document.source)
        self._punch = Punch(document)
        self._deck: Deck | None = None
        root = document.read(with_heading(program, form.schema))
        if not errors(document.findings):
            self._deck = form.build(root, self._punch)
            self._punch.finish()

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
        lines = self._document.source.lines
        return self._encoding.encode((line.text, line.ending) for line in lines)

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
