"""Checks of version 6's diamond and NEMA controllers."""

from collections import Counter
from collections.abc import Iterator

from cardsim._core.cards import fields_read, value_of
from cardsim._core.findings import Finding, counted
from cardsim.texas._input.controller_cards import (
    MOST_DETECTORS_PER_PHASE,
    DiamondPhaseCard,
    NemaCountCard,
    NemaPhaseCard,
    OverlapCamCard,
    OverlapCard,
    SequenceCard,
)
from cardsim.texas._input.findings import error, repeats
from cardsim.texas._input.simulation_cards import CamCard, ParameterCard
from cardsim.texas._input.simulation_reader import DiamondCards, NemaCards, SimulationCards
from cardsim.texas._study import Control

_TEXAS_PHASES, _DALLAS_PHASES = (1, 2, 3, 5, 6, 7), (1, 2, 4, 5, 6, 8)
_DIAMOND_DETECTORS = 10


def check_controller(deck: SimulationCards) -> Iterator[Finding]:
    if deck.diamond:
        yield from _diamond(deck, deck.diamond)
    if deck.nema:
        yield from _nema(deck, deck.nema)
        if deck.control is not Control.HARDWARE:
            yield from _rings(deck.nema)
    for green, yellow in zip(deck.overlap_cams[::2], deck.overlap_cams[1::2], strict=True):
        if green.overlap != yellow.overlap:
            message = f"this should be the yellow of overlap {green.overlap}"
            cure = "give each overlap a green cam and then a yellow one"
            yield error(yellow, OverlapCamCard.overlap, "cam-stack", message, cure)


def _diamond(deck: SimulationCards, cards: DiamondCards) -> Iterator[Finding]:
    wanted = _TEXAS_PHASES if deck.control < Control.DALLAS_DIAMOND_3 else _DALLAS_PHASES
    if sorted(card.number for card in cards.phases) != list(wanted):
        message = f"this controller has phases {', '.join(map(str, wanted))}"
        lacking = set(wanted) - {card.number for card in cards.phases}
        cure = f"give phase {min(lacking)}" if lacking else "give each once"
        stray = (card for card in cards.phases if card.number not in wanted)
        yield error(
            next(stray, cards.phases[-1]), DiamondPhaseCard.number, "unknown-phase", message, cure
        )
        return
    yield from _cams(deck, {card.number: 2 + (card.all_red_s > 0) for card in cards.phases})
    if len(deck.detectors) != _DIAMOND_DETECTORS:
        message = f"this controller needs {_DIAMOND_DETECTORS} detectors, not {len(deck.detectors)}"
        cure = "give D1, D2, D2A, D3, D13, D5, D56, D6, D7 and D7A, in that order"
        yield error(deck.parameters, ParameterCard.control, "unknown-detector", message, cure)


def _cams(deck: SimulationCards, wanted: dict[int, int]) -> Iterator[Finding]:
    given = Counter(card.phase for card in deck.cams)
    for number in sorted(wanted.keys() | given.keys()):
        if given[number] != wanted.get(number):
            card = next((card for card in deck.cams if card.phase == number), deck.cams[0])
            message = f"phase {number} has {counted(given[number], 'cam')}"
            cure = f"give it {wanted[number]}" if number in wanted else "correct the phase number"
            yield error(card, CamCard.phase, "cam-stack", message, cure)


def _nema(deck: SimulationCards, cards: NemaCards) -> Iterator[Finding]:
    yield from repeats(((card, NemaPhaseCard.number) for card in cards.phases), "phase")
    yield from _cams(deck, {card.number: 2 for card in cards.phases})
    detectors = {each.card.number for each in deck.detectors}
    for card in cards.phases:
        listed = [field for field in fields_read(card) if "detectors[" in field.name]
        if len(listed) > MOST_DETECTORS_PER_PHASE:
            message = f"a phase has at most {MOST_DETECTORS_PER_PHASE} detectors in all"
            yield error(card, listed, "too-large", message, "leave some out")
        for field in (each for each in listed if value_of(card, each) not in detectors):
            message, cure = (
                f"there is no detector {value_of(card, field)}",
                "correct it, or add its card",
            )
            yield error(card, field, "unknown-detector", message, cure)
    letters = {cam.overlap for cam in deck.overlap_cams}
    for overlap in (each for each in cards.overlaps if each.overlap not in letters):
        message, cure = f"overlap {overlap.overlap} has no cams", "correct the letter"
        yield error(overlap, OverlapCard.overlap, "cam-stack", message, cure)


def _rings(cards: NemaCards) -> Iterator[Finding]:
    known = {0, *(card.number for card in cards.phases)}
    if not cards.counts.rings * cards.counts.groups:
        message, cure = "a NEMA controller needs a ring and a group", "punch their numbers"
        yield error(cards.counts, NemaCountCard.rings, "out-of-range", message, cure)
        return
    sequences = [(c, f) for ring in cards.rings for c in ring for f in SequenceCard.phases.fields]
    yield from repeats(
        ((card, field) for card, field in sequences if value_of(card, field)), "phase"
    )
    named = [
        *sequences,
        *((card, field) for card in cards.overlaps for field in OverlapCard.phases.fields),
        *((card, NemaPhaseCard.dual_entry_phase) for card in cards.phases),
    ]
    for card, field in named:
        if value_of(card, field) not in known:
            message = f"there is no phase {value_of(card, field)}"
            yield error(card, field, "unknown-phase", message, "correct the number")
    placed = {value_of(card, field) for card, field in sequences}
    for phase in (each for each in cards.phases if each.number not in placed):
        message, cure = f"phase {phase.number} is in no ring", "list it on a sequence card"
        yield error(phase, NemaPhaseCard.number, "phase-not-reached", message, cure)
