"""Findings: what is wrong or doubtful, where it is, and how to cure it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum


class Severity(StrEnum):
    """How grave a finding is. An ``ERROR`` stops a run; a ``WARNING`` or a ``NOTE`` does not."""

    ERROR = "error"
    WARNING = "warning"
    NOTE = "note"


@dataclass(frozen=True)
class Finding:
    """One remark about a deck or a run.

    Attributes
    ----------
    severity : Severity
        Whether it is an error, a warning or a note.
    code : str
        A short name for its kind, such as "not-a-number". Test this, and not the message.
    message, cure : str
        What is wrong, and what to do about it.
    file : str
        The file that it is in.
    line : int or None
        Counted from 1.
    columns : (int, int) or None
        The first and the last, counted from 1 as the manuals do.
    field : str
        The names of the card and its field, or the key of a study.
    card_text : str or None
        The whole line.

    Examples
    --------
    >>> deck = cardsim.read("decks/prifre/invented-2.dat")
    >>> deck.jobs[0].subsections[0].lanes = 0
    >>> finding = deck.check()[0]
    >>> str(finding.severity), finding.line
    ('error', 3)
    """

    severity: Severity
    code: str
    message: str
    cure: str = ""
    file: str = ""
    line: int | None = None
    columns: tuple[int, int] | None = None
    field: str = ""
    card_text: str | None = None

    @property
    def place(self) -> str:
        """``file:line:columns``, as far as they are known."""
        parts = [self.file] if self.file else []
        if self.line is not None:
            parts.append(str(self.line))
        if self.columns is not None:
            parts.append(column_span(*self.columns))
        return ":".join(parts)

    def __str__(self) -> str:
        place = f"{self.place}: " if self.place else ""
        field = f"{self.field}: " if self.field else ""
        cure = f" ({self.cure})" if self.cure else ""
        return f"{place}{self.severity}[{self.code}] {field}{self.message}{cure}"


class CardsimError(Exception):
    """The base of every error that cardsim raises.

    Attributes
    ----------
    findings : tuple of Finding
        The errors, and any warnings that came with them.

    Examples
    --------
    >>> try:
    ...     cardsim.read("absent.dat")
    ... except cardsim.CardsimError as error:
    ...     print(error.findings[0].code)
    cannot-read
    """

    def __init__(self, findings: Iterable[Finding]) -> None:
        self.findings = tuple(findings)
        super().__init__(self.findings)

    def __str__(self) -> str:
        return "\n".join(str(finding) for finding in errors(self.findings))


class InputError(CardsimError):
    """A file or a call cannot be used at all: unreadable, empty, or not what it should be."""


class DeckError(CardsimError):
    """A deck has errors, or a field was given a value that it cannot hold."""


class SimulationError(CardsimError):
    """The model cannot go on from some point of a run."""


def unusable(code: str, message: str, cure: str = "", file: str = "") -> InputError:
    """The error for an unusable file or call."""
    return InputError([Finding(Severity.ERROR, code, message, cure, file)])


def errors(findings: Iterable[Finding]) -> list[Finding]:
    return [finding for finding in findings if finding.severity is Severity.ERROR]


def stop_at_errors(findings: Sequence[Finding]) -> None:
    """For the findings of a run."""
    if errors(findings):
        raise SimulationError(findings)


def in_deck_order(findings: Iterable[Finding]) -> list[Finding]:
    return sorted(findings, key=lambda finding: (finding.line or 0, finding.columns or (0, 0)))


def column_span(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}-{last}"


def counted(count: int, noun: str) -> str:
    """``1 card``, ``2 cards``."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
