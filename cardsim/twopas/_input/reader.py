"""Decides which line of a file is which card, and finds its place again after a fault."""

import re
from typing import Any, TypeVar

from cardsim._core.cards import Card, UnreadCard, card_from, finding_on, readable_value
from cardsim._core.findings import Severity
from cardsim._core.fortran import LAST_DATA_COLUMN
from cardsim._core.program_deck import Reading
from cardsim._core.source import Source
from cardsim.twopas._input import cards
from cardsim.twopas._input.cards import mark_of
from cardsim.twopas._input.jobs import Job
from cardsim.twopas._input.optional_cards import (
    LAST_TRUCK,
    OPTIONAL_CARDS,
    LightVehicleCard,
    TruckCard,
    VehicleCard,
)

Kind = TypeVar("Kind", bound=Card)

_BY_LETTER = {mark_of(kind)[1]: kind for kind in OPTIONAL_CARDS}
_TYPES = ", ".join(dict.fromkeys(mark_of(kind) for kind in OPTIONAL_CARDS))
_OPTIONAL = re.compile(
    f"({'|'.join(mark_of(kind) for kind in OPTIONAL_CARDS)})[ \\d]{{3}}", re.IGNORECASE
)
_OPENING = re.compile(r"1[ \d]{5}[ \d.+-]{20}")


def read_jobs(source: Source) -> Reading[Job]:
    return _Reader(source).read()


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source, self._texts = source, source.texts
        self._reading: Reading[Job] = Reading()
        self._is_sound = self._is_whole = True
        self._last = max((n for n, text in enumerate(self._texts) if text.strip()), default=-1)

    def read(self) -> Reading[Job]:
        reading = self._reading
        while self._at <= self._last and not self._is_stop(self._text):
            self._is_whole = True
            job = self._job()
            self._is_sound &= job is not None
            reading.jobs += filter(None, [job])
            reading.whole_jobs += self._is_sound
        if self._at <= self._last:
            self._stop()
        while self._at < len(self._texts):
            self._take(UnreadCard)
        return reading

    @property
    def _at(self) -> int:
        return len(self._reading.cards)

    @property
    def _text(self) -> str:
        return self._texts[self._at] if self._at < len(self._texts) else ""

    def _take(self, kind: type[Kind]) -> Kind:
        card = card_from(kind, self._source.lines[self._at], self._source.name)
        self._reading.cards.append(card)
        return card

    def _report(self, severity: Severity, code: str, message: str, cure: str, width: int) -> None:
        """A finding at the next line, or at the last if there is no other."""
        line = self._source.lines[min(self._at, len(self._texts) - 1)]
        card = card_from(UnreadCard, line, self._source.name)
        self._reading.findings.append(
            finding_on(card, severity, code, message, cure, None, (1, width))
        )

    def _fault(self, code: str, message: str, cure: str, width: int = 2) -> None:
        self._is_whole = False
        self._report(Severity.ERROR, code, message, cure, width)

    @staticmethod
    def _is_stop(text: str) -> bool:
        return re.fullmatch(rf"-0*[1-9]\d*|{cards.LAST_RUN}", text[:4].replace(" ", "")) is not None

    def _stop(self) -> None:
        if not self._reading.cards:
            self._fault("no-run", "the deck stops before its first run", "remove this card", 4)
        self._take(cards.StopCard)
        while self._at <= self._last and not self._text.strip():
            self._take(UnreadCard)
        if self._at <= self._last:
            message = "the cards from here on follow the stop card, so they are not run"
            self._report(Severity.WARNING, "after-stop", message, "remove them, or that card", 4)

    def _job(self) -> Job | None:
        found: dict[str, Any] = {"comments": self._comments()}
        found["times"] = self._numbered(cards.TimeCard, 1)
        found["road"] = self._numbered(cards.RoadCard, 2)
        found["flows"] = self._numbered(cards.FlowCard, 3)
        found["mixes"] = [self._numbered(cards.MixCard, number) for number in (4, 5)]
        found |= self._speed_cards()
        found["entry_speeds"] = [self._numbered(cards.EntrySpeedCard, n) for n in (7, 8)]
        found["labels"] = self._numbered(cards.LabelCard, 9)
        found["following"] = self._numbered(cards.FollowingCard, 10)
        found["optional"] = self._optional()
        found["end"] = self._end()
        return Job(**found) if self._is_whole else None

    def _comments(self) -> list[cards.CommentCard]:
        comments: list[cards.CommentCard] = []
        while self._at <= self._last:
            if self._is_card_1(self._at):
                message = "card 1 comes before the comments have ended"
                cure = "put two comment cards before it, the last with columns 1-4 blank"
                self._fault("missing-card", message, cure, 4)
                break
            comments.append(self._take(cards.CommentCard))
            if comments[1:] and readable_value(comments[-1], cards.CommentCard.run_number) == 0:
                break
        return comments

    def _is_card_1(self, at: int) -> bool:
        following = self._texts[at + 1 : at + 2]
        return bool(_OPENING.match(self._texts[at].ljust(26)) and "".join(following)[:2] == "2 ")

    def _number_at(self, at: int) -> int | None:
        """The mandatory card that a line says it is; 11 for an optional one."""
        text = self._texts[at] if at < len(self._texts) else ""
        if _OPTIONAL.match(text):
            return 11
        if text[:2] == "10" and not self._is_card_1(at):
            return 10
        return int(text[0]) if text[:1] in tuple("123456789") else None

    def _numbered(self, kind: type[Kind], number: int) -> Kind | None:
        """The original goes by order alone, so a wrong number is only a sign of a wrong order."""
        while self._at <= self._last and self._is_surplus(number):
            message = f"this card stands where card {number} should be, which follows"
            self._fault("surplus-card", message, "remove it, or move it to its place")
            self._take(UnreadCard)
        if self._at > self._last:
            if self._is_whole:
                self._fault("missing-card", f"the deck ends before card {number}", "add the rest")
            return None
        given = self._number_at(self._at)
        if given is not None and given > number and not self._is_misnumbered(number):
            self._fault("missing-card", f"card {number} is missing", "add it before this card")
            return None
        if given != number and (number == 10 or self._text.strip()):
            severity = Severity.ERROR if number == 10 else Severity.WARNING
            message = f"this is read as card {number}, but does not have that number"
            cure = f"punch {number} from column 1, and check that the card has not shifted"
            self._report(severity, "card-number", message, cure, len(str(number)))
        return self._take(kind)

    def _is_misnumbered(self, number: int) -> bool:
        """Whether the cards go on from the next as if this one had the right number."""
        upcoming = [self._number_at(self._at + step) for step in range(4)]
        if number == 5 and upcoming[0] == 6:
            return upcoming[1:] == [6, 6, 6] or upcoming[1:3] == [6, 7]
        return upcoming[1] == number + 1 and not upcoming[0] == number + 1 == 11

    def _is_surplus(self, number: int) -> bool:
        upcoming = [self._number_at(self._at + step) for step in range(4)]
        if upcoming[0] == number or number not in upcoming:
            return False
        # A card 6 with a damaged number is followed by two more.
        return number != 6 or upcoming[1:].count(6) != 2

    def _speed_cards(self) -> dict[str, Any]:
        while self._at <= self._last and self._is_surplus(6):
            self._fault("surplus-card", "this card stands where card 6 should be", "remove it")
            self._take(UnreadCard)
        upcoming = [self._number_at(self._at + step) for step in range(5)]
        count = upcoming.index(7) if 7 in upcoming[1:] else upcoming.count(6)
        if count <= 1:
            return {"speeds": self._numbered(cards.SpeedCard1986, 6)}
        if count == 3:
            kinds = (cards.SpeedCard, cards.DeviationCard, cards.BiasCard)
            taken = [self._take(kind) for kind in kinds]
            return dict(zip(("speeds", "deviations", "biases"), taken, strict=True))
        message = f"{count} cards stand for card 6, but a 1986 deck has one and a 1998 deck three"
        code, cure = ("missing-card", "add") if count == 2 else ("surplus-card", "remove")
        self._fault(code, message, f"{cure} one: the three hold the mean, deviations and biases")
        for _ in range(count):
            self._take(UnreadCard)
        return {}

    def _optional(self) -> list[Card]:
        found: list[Card] = []
        while self._at <= self._last and not self._is_stop(self._text):
            letter = self._text[1:2].upper()
            if not self._text[:LAST_DATA_COLUMN].strip():
                if not _OPTIONAL.match("".join(self._texts[self._at + 1 : self._at + 2])):
                    break
                message = "this blank card would end the run, but more of its cards follow"
                self._fault("surplus-card", message, "remove it")
                self._take(UnreadCard)
            elif letter in _BY_LETTER:
                found.append(self._take(self._kind_of(_BY_LETTER[letter])))
            elif any(self._is_card_1(at) for at in range(self._at + 1, self._last)[:3]):
                break
            else:
                self._refuse_optional()
                found.append(self._take(UnreadCard))
        return found

    def _kind_of(self, kind: type[Card]) -> type[Card]:
        if not issubclass(kind, VehicleCard):
            return kind
        card = card_from(VehicleCard, self._source.lines[self._at])
        number = readable_value(card, VehicleCard.vehicle_type)
        return TruckCard if number is not None and number <= LAST_TRUCK else LightVehicleCard

    def _refuse_optional(self) -> None:
        if self._text[:2] == "10":
            self._fault("surplus-card", "the run already has its card 10", "remove one")
            return
        message = f"{self._text[:2]!r} is not a type of optional card"
        cure = f"punch one of {_TYPES} in columns 1-2; a run ends with a blank card"
        self._report(Severity.ERROR, "unknown-card", message, cure, 2)

    def _end(self) -> cards.BlankCard | None:
        if self._at < len(self._texts) and not self._text[:LAST_DATA_COLUMN].strip():
            return self._take(cards.BlankCard)
        if self._at <= self._last and not self._is_stop(self._text):
            message = "a new run starts here, but no blank card has ended the one before"
            self._report(Severity.ERROR, "missing-card", message, "add a blank card", 4)
        elif self._at > self._last and self._is_whole:
            message = "no blank card ends the run, so the deck may have been cut short"
            self._report(Severity.WARNING, "no-end", message, "check it, and add a blank card", 2)
        return None
