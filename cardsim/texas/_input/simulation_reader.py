"""Reads the simulation deck."""

from dataclasses import dataclass, field

from cardsim._core.cards import all_fields, value_of
from cardsim.texas._input import controller_cards as controller
from cardsim.texas._input import simulation_cards as cards
from cardsim.texas._input.base_cards import TitleCard, setting_of
from cardsim.texas._input.cursor import Cursor
from cardsim.texas._input.dialect import Dialect
from cardsim.texas._study import MOST_LANES, Control


@dataclass
class PhaseCards:
    card: cards.PhaseCard
    detector_card: cards.PhaseDetectorsCard | None

    @property
    def detectors(self) -> list[int]:
        listed = self.detector_card
        return listed.detectors[: self.card.detector_count] if listed else []

    @property
    def next_phases(self) -> list[int]:
        return self.card.next_phases[: self.card.next_phase_count]


@dataclass
class DetectorCards:
    card: cards.DetectorCard
    length_classes: list[controller.LengthClassCard]


@dataclass
class DiamondCards:
    phases: list[controller.DiamondPhaseCard]
    timers: controller.DiamondTimersCard
    options: controller.DiamondOptionsCard


@dataclass
class NemaCards:
    """The cards of a NEMA controller.

    ``rings`` holds the sequence card of each group of each ring.
    """

    counts: controller.NemaCountCard
    phases: list[controller.NemaPhaseCard]
    rings: list[list[controller.SequenceCard]]
    overlaps: list[controller.OverlapCard]


@dataclass
class SimulationCards:
    dialect: Dialect
    title: TitleCard
    parameters: cards.ParameterCard
    lane_controls: cards.LaneControlCard
    cams: list[cards.CamCard] = field(default_factory=list)
    overlap_cams: list[controller.OverlapCamCard] = field(default_factory=list)
    phases: list[PhaseCards] = field(default_factory=list)
    diamond: DiamondCards | None = None
    nema: NemaCards | None = None
    detectors: list[DetectorCards] = field(default_factory=list)
    messages: list[controller.MessageCard] = field(default_factory=list)

    @property
    def control(self) -> Control:
        return Control(self.parameters.control)


def read_simulation(
    cursor: Cursor, lanes: int | None, inbound_lanes: int | None
) -> SimulationCards | None:
    """Without the geometry deck's numbers of lanes, the cards' own are taken."""
    with cursor.reading():
        title, kind = cursor.take_title(), cards.ParameterCard
        parameters = cursor.take(kind, needs=(kind.control, kind.messages))
        if lanes is None:
            lanes = len(str(cursor.peek(cards.LaneControlCard))[:MOST_LANES].rstrip()) or 1
        deck = SimulationCards(
            cursor.dialect, title, parameters, cursor.take(cards.LaneControlCard, lanes)
        )
        if deck.control.has_nema_cards:
            _nema(cursor, deck, inbound_lanes)
        elif deck.control >= Control.PRETIMED:
            count = cursor.take(cards.CamCountCard, needs=(cards.CamCountCard.count,)).count
            overlaps = controller.DIAMOND_OVERLAPS * deck.control.is_diamond
            _cams(cursor, deck, count, overlaps, inbound_lanes)
            if deck.control > Control.PRETIMED:
                _actuated(cursor, deck)
        messages = setting_of(parameters, kind.messages)
        deck.messages = [cursor.take(controller.MessageCard) for _ in range(messages)]
        return deck
    return None


def _cams(
    cursor: Cursor, deck: SimulationCards, count: int, overlaps: int, lanes: int | None
) -> None:
    if lanes is None:
        shown = cursor.peek(cards.CamCard).indications
        known = (at for at, code in enumerate(shown, 1) if code and code in cards.ALL_INDICATIONS)
        lanes = max(known, default=1)
    deck.cams = [cursor.take(cards.CamCard, lanes) for _ in range(count)]
    deck.overlap_cams = [cursor.take(controller.OverlapCamCard, lanes) for _ in range(2 * overlaps)]


def _actuated(cursor: Cursor, deck: SimulationCards) -> None:
    count = cursor.take(cards.PhaseCountCard, needs=(cards.PhaseCountCard.count,)).count
    if deck.control.is_diamond:
        deck.diamond = DiamondCards(
            [cursor.take(controller.DiamondPhaseCard) for _ in range(count)],
            cursor.take(controller.DiamondTimersCard),
            cursor.take(controller.DiamondOptionsCard),
        )
    else:
        deck.phases = [_phase(cursor) for _ in range(count)]
    _detectors(cursor, deck, deck.control.is_diamond or any(p.detector_card for p in deck.phases))


def _phase(cursor: Cursor) -> PhaseCards:
    card = cursor.take(cards.PhaseCard, needs=(cards.PhaseCard.detector_count,))
    count = card.detector_count
    return PhaseCards(card, cursor.take(cards.PhaseDetectorsCard, count) if count else None)


def _nema(cursor: Cursor, deck: SimulationCards, inbound_lanes: int | None) -> None:
    counts = cursor.take(controller.NemaCountCard, needs=all_fields(controller.NemaCountCard))
    if counts.cams <= 2 * counts.overlaps:
        message = f"{counts.cams} cams leave none for the phases, after two for each overlap"
        cursor.stop(counts, "cam-stack", message, "count the cams of phases and of overlaps")
    _cams(cursor, deck, counts.cams - 2 * counts.overlaps, counts.overlaps, inbound_lanes)
    kind = controller.NemaPhaseCard
    lists = (kind.call_and_extend_count, kind.call_only_count, kind.extend_only_count)
    phases = [cursor.take(kind, needs=lists) for _ in range(counts.phases)]
    rings = [
        [cursor.take(controller.SequenceCard) for _ in range(counts.groups)]
        for _ in range(counts.rings)
    ]
    listed = 0 if deck.control is Control.HARDWARE else counts.overlaps
    overlaps = [cursor.take(controller.OverlapCard) for _ in range(listed)]
    deck.nema = NemaCards(counts, phases, rings, overlaps)
    _detectors(cursor, deck, any(value_of(card, count) for card in phases for count in lists))


def _detectors(cursor: Cursor, deck: SimulationCards, are_needed: bool) -> None:
    """A signal whose phases have no detectors may leave out their count."""
    messages = setting_of(deck.parameters, cards.ParameterCard.messages)
    if not are_needed and len(cursor.remaining) <= messages:
        return
    for _ in range(
        cursor.take(cards.DetectorCountCard, needs=(cards.DetectorCountCard.count,)).count
    ):
        kind = cards.DetectorCard
        card = cursor.take(kind, needs=(kind.length_classes,))
        classes = setting_of(card, kind.length_classes) if card.kind == cards.CLASSIFIER else 0
        deck.detectors.append(
            DetectorCards(card, cursor.take_list(controller.LengthClassCard, classes))
        )
