"""Sorts a deck's lines into cards and jobs, and says where their order is broken."""

from dataclasses import replace
from typing import TypeVar

from cardsim._core.cards import (
    Card,
    UnreadCard,
    card_from,
    finding_on,
    kind_of,
    line_of,
    readable_value,
)
from cardsim._core.findings import Finding, Severity, counted
from cardsim._core.program_deck import Reading
from cardsim._core.source import Source
from cardsim.prifre._input import shapes
from cardsim.prifre._input.cards import (
    END_OF_JOB,
    BusTripCard,
    CapacityCard,
    CarTripCard,
    CurveCard,
    EndCard,
    OccupancyCard,
    ParameterCard,
    RampLimitCard,
    TitleCard,
)
from cardsim.prifre._input.curves import named_curves
from cardsim.prifre._input.jobs import Job, TimeSlice
from cardsim.prifre._input.slice_shape import SliceShape

C = TypeVar("C", bound=Card)


def read_jobs(source: Source) -> Reading[Job]:
    return _Reader(source).read()


class _DeckEndedError(Exception):
    """The file ends before a job's time slices begin. The argument is the card that was due."""


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._texts = source.texts
        self._end = max(at for at, text in enumerate(self._texts) if text.strip()) + 1
        self._reading: Reading[Job] = Reading()

    def read(self) -> Reading[Job]:
        reading = self._reading
        try:
            while self._find_job():
                reading.jobs.append(self._job())
                reading.whole_jobs += not reading.findings
        except _DeckEndedError as due:
            cure = "add the rest of the job, or remove these cards"
            self._error(
                self._end - 1, "missing-card", f"the file ends here, before the {due}", cure
            )
        self._skip(len(self._texts) - self._at)
        return reading

    def _job(self) -> Job:
        title, parameters = self._opening()
        subsections = self._subsections(parameters)
        ramp_limits = self._ramp_limits()
        curves = self._curves(subsections)
        slices, end = self._slices(SliceShape.of(parameters, subsections))
        return Job(
            title=title,
            parameters=parameters,
            subsections=subsections,
            ramp_limits=ramp_limits,
            curves=curves,
            slices=slices,
            end=end,
        )

    def _find_job(self) -> bool:
        """Say whether another job follows, and pass over what is left if none does."""
        rest = self._texts[self._at : self._end]
        if rest and self._reading.jobs and not any(map(shapes.is_capacity_card, rest)):
            self._surplus(len(rest), f"after {END_OF_JOB}")
        return self._at < self._end

    def _opening(self) -> tuple[TitleCard, ParameterCard]:
        ahead = range(self._end - self._at)
        before = next((n for n in ahead if shapes.is_capacity_card(self._text(n))), 2)
        if before > 2 and self._opens_job(self._at + before - 2):
            return self._opening_among_surplus(before - 2)
        if before >= 2 or self._opens_job(self._at):
            return self._take(TitleCard), self._take(ParameterCard)
        if before and shapes.is_parameter_card(self._text(0)):
            self._missing("job's title card", "add one, which may be blank")
            return TitleCard(), self._take(ParameterCard)
        title = self._take(TitleCard) if before else TitleCard()
        self._missing("parameter card", "add it between the title and the first capacity card")
        return title, ParameterCard()

    def _opening_among_surplus(self, surplus: int) -> tuple[TitleCard, ParameterCard]:
        if shapes.is_worded(self._text(0)) and not shapes.is_worded(self._text(surplus)):
            title = self._take(TitleCard)
            self._surplus(surplus, "between the title card and the parameter card")
        else:
            self._surplus(surplus, "before the title card")
            title = self._take(TitleCard)
        return title, self._take(ParameterCard)

    def _opens_job(self, at: int) -> bool:
        texts = self._texts[at + 1 : at + 3]
        return (
            len(texts) == 2
            and shapes.is_parameter_card(texts[0])
            and shapes.is_capacity_card(texts[1])
        )

    def _subsections(self, parameters: ParameterCard) -> list[CapacityCard]:
        stated = readable_value(parameters, ParameterCard.subsections) or 0
        found = 0
        while any(shapes.is_capacity_card(self._text(found + ahead)) for ahead in (0, 1)):
            found += 1
        # Cards too damaged to be recognised are still capacity cards, if the count says so.
        if found < stated <= self._end - self._at and not self._is_past_subsections(found):
            found = stated
        cards = []
        for _ in range(found):
            if found > stated and not self._text(0).strip():
                self._surplus(1, "among the capacity cards")
            else:
                cards.append(self._take(CapacityCard))
        if stated and len(cards) != stated:
            self._reading.findings.append(_count_mismatch(parameters, cards))
        return cards

    def _is_past_subsections(self, ahead: int) -> bool:
        text = self._text(ahead)
        return not shapes.reads_as(CapacityCard, text) and (
            shapes.reads_as(RampLimitCard, text) or self._opens_slice(ahead)
        )

    def _opens_slice(self, ahead: int) -> bool:
        return shapes.is_worded(self._text(ahead)) and shapes.is_occupancy_card(
            self._text(ahead + 1)
        )

    def _ramp_limits(self) -> RampLimitCard:
        text = self._text(0)
        is_other = shapes.is_curve_card(text) or self._opens_slice(0)
        if is_other and not shapes.reads_as(RampLimitCard, text):
            self._missing("ramp limits card", "add it after the last capacity card")
            return RampLimitCard()
        if not text.strip() and self._is_ramp_limits(1):
            self._surplus(1, "before the ramp limits card")
        return self._take(RampLimitCard)

    def _is_ramp_limits(self, ahead: int) -> bool:
        text = self._text(ahead)
        is_followed = self._opens_slice(ahead + 1) or shapes.is_curve_card(self._text(ahead + 1))
        return is_followed and shapes.is_ramp_limit_card(text)

    def _curves(self, subsections: list[CapacityCard]) -> list[CurveCard]:
        named = named_curves(subsections)
        if not named:
            if not shapes.is_curve_card(self._text(0)) or shapes.is_occupancy_card(self._text(1)):
                return []
            message = "speed-flow cards start here, but no capacity card names a user curve"
            cure = "remove them and their blank card, or name the curve in columns 22-30"
            self._error(self._at, "surplus-card", message, cure)
        cards: list[CurveCard] = []
        while not cards or readable_value(cards[-1], CurveCard.curve) != 0:
            if self._opens_slice(0) or shapes.is_end(self._text(0)):
                self._missing("blank card that closes the speed-flow cards", "add a blank line")
                break
            cards.append(self._take(CurveCard))
        return cards

    def _slices(self, shape: SliceShape) -> tuple[list[TimeSlice], EndCard]:
        stop = self._end_of_slices()
        slices: list[TimeSlice] = []
        misfits: list[range] = []
        in_step = shape.fits(self._texts[self._at : stop])
        while self._at < stop:
            size = shape.cards if in_step else self._cards_before_title(shape, stop)
            if size % shape.cards:
                misfits.append(range(self._at, self._at + size))
                self._skip(size)
            else:
                slices += [self._slice(shape) for _ in range(size // shape.cards)]
        for fault in shape.diagnose(misfits, self._texts, none_fit=not slices):
            self._error(*fault)
        return slices, self._end_card()

    def _end_of_slices(self) -> int:
        """Where the end card is or, failing that, where it should have been."""
        for at in range(self._at, len(self._texts)):
            if shapes.is_end(self._texts[at]):
                return at
            if (
                shapes.is_worded(self._texts[at])
                and self._opens_job(at)
                and not shapes.is_occupancy_card(self._texts[at + 1])
            ):
                return self._before_misspelt_end(at)
        return self._before_misspelt_end(max(self._end, self._at))

    def _before_misspelt_end(self, stop: int) -> int:
        is_end = stop > self._at and shapes.is_nearly_end(self._texts[stop - 1])
        return stop - 1 if is_end else stop

    def _cards_before_title(self, shape: SliceShape, stop: int) -> int:
        due = self._at + shape.cards
        if due < stop and shapes.is_worded(self._texts[due]):
            return shape.cards
        following = range(self._at + 1, stop)
        return next((at for at in following if shapes.is_worded(self._texts[at])), stop) - self._at

    def _slice(self, shape: SliceShape) -> TimeSlice:
        return TimeSlice(
            title=self._take(TitleCard),
            occupancies=[self._take(OccupancyCard) for _ in range(shape.occupancy_sets)],
            buses=[self._take(BusTripCard, shape.trip_columns) for _ in range(shape.origins)],
            cars=[self._take(CarTripCard, shape.trip_columns) for _ in range(shape.origins)],
        )

    def _end_card(self) -> EndCard:
        if self._at < self._end and not self._opens_job(self._at):
            return self._take(EndCard)
        message = f"the job has no {END_OF_JOB} card after this one"
        cure = f"add a line with {END_OF_JOB} in columns 1-6; if the file was cut short, restore it"
        self._error(min(self._at, self._end) - 1, "missing-card", message, cure)
        return EndCard(keyword=END_OF_JOB)

    @property
    def _at(self) -> int:
        return len(self._reading.cards)

    def _text(self, ahead: int) -> str:
        at = self._at + ahead
        return self._texts[at] if at < len(self._texts) else ""

    def _take(self, kind: type[C], last_column_read: int | None = None) -> C:
        if self._at >= len(self._texts):
            raise _DeckEndedError(kind_of(kind))
        card = card_from(kind, self._source.lines[self._at], self._source.name, last_column_read)
        self._reading.cards.append(card)
        return card

    def _skip(self, count: int) -> None:
        for _ in range(count):
            self._take(UnreadCard)

    def _missing(self, card: str, cure: str) -> None:
        self._error(self._at, "missing-card", f"the {card} is missing before this line", cure)

    def _surplus(self, count: int, where: str) -> None:
        blank = "" if "".join(self._texts[self._at : self._at + count]).strip() else "blank "
        message = f"{counted(count, f'surplus {blank}card')} {where}"
        self._error(self._at, "surplus-card", message, "remove it" if count == 1 else "remove them")
        self._skip(count)

    def _error(self, at: int, code: str, message: str, cure: str) -> None:
        line = self._source.lines[min(at, len(self._texts) - 1)]
        card = card_from(UnreadCard, line, self._source.name)
        finding = finding_on(card, Severity.ERROR, code, message, cure)
        self._reading.findings.append(replace(finding, field=""))


def _count_mismatch(parameters: ParameterCard, cards: list[CapacityCard]) -> Finding:
    stated, found = parameters.subsections, len(cards)
    message = (
        f"the count is {counted(stated, 'subsection')}, "
        f"but the deck has {counted(found, 'capacity card')}"
    )
    numbers = [readable_value(card, CapacityCard.number) for card in cards]
    for card, before, number in zip(cards, [0, *numbers], numbers, strict=False):
        if number and before is not None and number != before + 1:
            message += f"; at line {line_of(card)} their numbers go from {before} to {number}"
            break
    change = "add the missing" if found < stated else "remove the surplus"
    cure = f"punch {found} here, or {change} capacity cards"
    field = ParameterCard.subsections
    return finding_on(parameters, Severity.ERROR, "count-mismatch", message, cure, field)
