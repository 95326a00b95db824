"""What stands for a deck in a program that had no cards."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from cardsim._core.cards import Card
from cardsim._core.findings import Finding, InputError, Severity, unusable
from cardsim._core.program_deck import Checked, ProgramDeck
from cardsim.twosim._study import Study

if TYPE_CHECKING:
    from cardsim._core.study.document import Document, Node


class Deck(ProgramDeck[Study]):
    """A study that has been checked."""

    program = "twosim"

    def __init__(self, study: Study, document: "Document", root: "Node") -> None:
        super().__init__()
        self.study, self.document, self._root = study, document, root

    def cards(self) -> Iterator[Card]:
        return iter(())

    def _checked(self) -> Checked[Study | None]:
        return Checked(self.study, [])

    def to_bytes(self) -> bytes:
        raise no_cards(self.document.source.name)

    def finding(
        self, severity: Severity, code: str, message: str, cure: str, section: str, key: str
    ) -> Finding:
        return self.document.finding(severity, code, message, cure, self._root[section][key].path)


def no_cards(file: str) -> InputError:
    cure = 'it runs only from a TOML study with program = "twosim"; `cardsim examples` has some'
    return unusable("no-cards", "TWOSIM has no card decks", cure, file)
