"""An LCHANGE deck: its card (report, Figures 36 and 37), and its checks."""

import re
from collections.abc import Iterable, Iterator, Sequence

from cardsim._core.card_checks import check_card
from cardsim._core.cards import (
    Card,
    UnreadCard,
    all_fields,
    blanks_of,
    card_from,
    finding_on,
    line_of,
    value_of,
)
from cardsim._core.deck import set_origin
from cardsim._core.fields import Int, Real
from cardsim._core.findings import Finding, Severity, counted, errors, in_deck_order
from cardsim._core.fortran import LAST_DATA_COLUMN
from cardsim._core.program_deck import Checked, ProgramDeck
from cardsim._core.source import Source
from cardsim.lchange._study import Lane, Study


def _volume(column: int, lane: str, mnemonic: str) -> Real:
    meaning = f"volume in {lane} lane"
    return Real(
        column, column + 4, meaning, mnemonic=mnemonic, unit="veh/h", at_least=1, usual=(10, 2600)
    )


def _speed(column: int, lane: str, mnemonic: str) -> Real:
    return Real(
        column,
        column + 4,
        f"mean speed in {lane} lane",
        mnemonic=mnemonic,
        unit="mph",
        decimals=2,
        at_least=1,
        at_most=99.99,
    )


def _seconds(column: int, meaning: str, mnemonic: str, least: float) -> Real:
    return Real(
        column,
        column + 4,
        meaning,
        mnemonic=mnemonic,
        unit="s",
        decimals=2,
        at_least=least,
        at_most=99.99,
    )


class ParameterCard(Card, kind="parameter card", evidence="Figure 36 and the report's listing"):
    """One for each job."""

    normal_volume_vph = _volume(1, "a normal", "VN")
    reserved_volume_vph = _volume(6, "the reserved", "VR")
    unreserved_volume_vph = _volume(11, "an unreserved", "VUNR")
    normal_speed_mph = _speed(16, "a normal", "SN")
    reserved_speed_mph = _speed(21, "the reserved", "SR")
    unreserved_speed_mph = _speed(26, "an unreserved", "SUNR")
    reserved_gap_s = _seconds(31, "acceptable gap in the reserved lane", "GAR", 0.1)
    unreserved_gap_s = _seconds(36, "acceptable gap in an unreserved or normal lane", "GAUNR", 0.1)
    minimum_headway_s = _seconds(41, "minimum headway", "HM", 0)
    probability = Real(
        46,
        50,
        "probability of finding a gap within the distance, as a fraction",
        mnemonic="XP",
        decimals=4,
        at_least=0.0001,
        at_most=0.9999,
    )
    lanes = Int(51, 51, "number of lanes in one direction", mnemonic="N", at_least=2, at_most=9)


class EndCard(Card, kind="blank card that ends the deck"):
    pass


# Rarer than this, the distance is thousands of miles, and soon past what a number can hold.
_RAREST_GAP = 1e-9


def check_job(card: ParameterCard) -> list[Finding]:
    findings = check_card(card)
    return findings if errors(findings) else [*findings, *_conflicts(card)]


def _conflicts(card: ParameterCard) -> Iterator[Finding]:
    study, kind = study_of(card), ParameterCard
    least = study.minimum_headway_s
    if study.reserved.speed_mph == study.unreserved.speed_mph:
        message = "the reserved and unreserved lanes have the same speed, so no gap ever comes past"
        cure = "punch different speeds"
        yield finding_on(card, Severity.ERROR, "same-speed", message, cure, kind.reserved_speed_mph)
    for gap in (kind.reserved_gap_s, kind.unreserved_gap_s):
        if value_of(card, gap) <= least:
            message = f"the gap is no longer than the minimum headway, {least:g} s"
            cure = "punch a longer gap, or a shorter minimum headway"
            yield finding_on(card, Severity.ERROR, "short-gap", message, cure, gap)
    for lane, volume in (
        (study.normal, kind.normal_volume_vph),
        (study.reserved, kind.reserved_volume_vph),
        (study.unreserved, kind.unreserved_volume_vph),
    ):
        mean = lane.mean_headway_s
        if mean <= least:
            message = f"the mean headway, {mean:.3g} s, is not above the minimum, {least:g} s"
            cure = "punch a lower volume, or a shorter minimum headway"
            yield finding_on(card, Severity.ERROR, "over-capacity", message, cure, volume)
        elif lane.gap_s > least and lane.share_of_gaps_accepted(least) < _RAREST_GAP:
            message = f"at this volume, a gap of {lane.gap_s:g} s as good as never comes"
            cure = "punch a lower volume, or a shorter gap"
            yield finding_on(card, Severity.ERROR, "no-gap", message, cure, volume)


_NUMBER = re.compile(r" *(\d+\.?\d*|\.\d+) *")
_OPENING_CARDS = 20


def is_deck(texts: Sequence[str]) -> bool:
    """No card has a keyword, so at least half of the opening cards must have the very shape."""
    opening = [text for text in texts[:_OPENING_CARDS] if text.strip()]
    return bool(opening) and 2 * sum(map(_is_parameter_card, opening)) >= len(opening)


def _is_parameter_card(text: str) -> bool:
    """One field may be damaged, but not the probability that tells this card from a table."""
    kind = ParameterCard
    if text[kind.lanes.last : LAST_DATA_COLUMN].strip():
        return False
    sound = [field for field in all_fields(kind) if _NUMBER.fullmatch(field.cut(text))]
    return (
        len(sound) >= len(all_fields(kind)) - 1
        and kind.probability in sound
        and 0 < kind.probability.parse(kind.probability.cut(text), blanks_of(kind)) < 1
        and all(_is_volume(field.cut(text)) for field in all_fields(kind)[:3] if field in sound)
    )


def _is_volume(text: str) -> bool:
    return float(text).is_integer() and float(text) > 0


class Deck(ProgramDeck[list[ParameterCard]]):
    """An LCHANGE deck.

    Parameters
    ----------
    jobs : iterable of ParameterCard
        One for each case. They are kept in the list ``jobs``.
    """

    program = "lchange"

    def __init__(self, jobs: Iterable[ParameterCard]) -> None:
        super().__init__()
        self.jobs = list(jobs)
        self._rest: list[Card] = [EndCard()]

    def cards(self) -> Iterator[Card]:
        yield from self.jobs
        yield from self._rest

    def _checked(self) -> Checked[list[ParameterCard] | None]:
        if not any(str(card).strip() for card in self.cards()):
            message, cure = "the deck has no parameter card", "add one"
            missing = Finding(Severity.ERROR, "missing-card", message, cure, self._name)
            return Checked(None, [missing])
        read = read_deck(self._as_source())
        findings = [finding for card in read.jobs for finding in check_job(card)]
        return Checked(read.jobs, in_deck_order([*findings, *read._order_findings()]))

    def _order_findings(self) -> Iterator[Finding]:
        if not self._rest:
            message, cure = "no blank card follows the last job", "add a blank line"
            yield finding_on(self.jobs[-1], Severity.WARNING, "missing-card", message, cure)
        if unread := [card for card in self._rest[1:] if str(card).strip()]:
            severity = Severity.WARNING if self.jobs else Severity.ERROR
            message = f"a blank card ends the deck, leaving {counted(len(unread), 'card')} unread"
            cure = f"to run what follows it, remove the blank line {line_of(self._rest[0])}"
            yield finding_on(unread[0], severity, "surplus-card", message, cure)


def read_deck(source: Source) -> Deck:
    lines, name = source.lines, source.name
    blank = (at for at, line in enumerate(lines) if not line.text[:LAST_DATA_COLUMN].strip())
    end = next(blank, len(lines))
    new = Deck(card_from(ParameterCard, line, name) for line in lines[:end])
    new._rest = [card_from(EndCard, line, name) for line in lines[end : end + 1]]
    new._rest += [card_from(UnreadCard, line, name) for line in lines[end + 1 :]]
    set_origin(new, source)
    return new


def study_of(card: ParameterCard) -> Study:
    gap_s = card.unreserved_gap_s
    return Study(
        normal=Lane(card.normal_volume_vph, card.normal_speed_mph, gap_s),
        reserved=Lane(card.reserved_volume_vph, card.reserved_speed_mph, card.reserved_gap_s),
        unreserved=Lane(card.unreserved_volume_vph, card.unreserved_speed_mph, gap_s),
        minimum_headway_s=card.minimum_headway_s,
        probability=card.probability,
        lanes=card.lanes,
    )
