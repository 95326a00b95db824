"""Checks of version 6's diamond and NEMA controllers."""

from collections import Counter
from collections.abc import Iterator

from cardsim._core.cards import fields_read, value_of
from cardsim._core.findings import Finding, counted
from cardsim.texas._input.base_cards import settings_of
from cardsim.texas._input.controller_cards import (
    MOST_DETECTORS_PER_PHASE,
    DiamondPhaseCard,
    NemaCountCard,
    NemaPhaseCard,
    OverlapCamCard,
    OverlapCard,
    SequenceCard,
)
from cardsim.texas._input.findings import error, repeats, warning
from cardsim.texas._input.simulation_cards import CLASSIFIER, CamCard, ParameterCard
from cardsim.texas._input.simulation_reader import DiamondCards, NemaCards, SimulationCards
from cardsim.texas._input.studies import diamond_numbers
from cardsim.texas._input.traffic_checks import parameter_rule
from cardsim.texas._ring_plans import DIAMOND_DETECTORS
from cardsim.texas._study import Control, Distribution


def check_controller(deck: SimulationCards) -> Iterator[Finding]:
    if deck.diamond:
        yield from _diamond(deck, deck.diamond)
    if deck.nema:
        yield from _nema(deck, deck.nema)
        if deck.control is not Control.HARDWARE:
            yield from _rings(deck.nema)
            yield from _partners(deck.nema)
            for card in deck.nema.phases:
                yield from _nema_timing(card, deck.control)
                yield from _pedestrians(card)
    greens = deck.overlap_cams[::2]
    yield from repeats(((card, OverlapCamCard.overlap) for card in greens), "overlap")
    for green, yellow in zip(greens, deck.overlap_cams[1::2], strict=True):
        if green.overlap != yellow.overlap:
            message = f"this should be the yellow of overlap {green.overlap}"
            cure = "give each overlap a green cam and then a yellow one"
            yield error(yellow, OverlapCamCard.overlap, "cam-stack", message, cure)


def _diamond(deck: SimulationCards, cards: DiamondCards) -> Iterator[Finding]:
    wanted = sorted(diamond_numbers(deck.control))
    if sorted(card.number for card in cards.phases) != wanted:
        message = f"this controller has phases {', '.join(map(str, wanted))}"
        lacking = set(wanted) - {card.number for card in cards.phases}
        cure = f"give phase {min(lacking)}" if lacking else "give each once"
        stray = (card for card in cards.phases if card.number not in wanted)
        yield error(
            next(stray, cards.phases[-1]), DiamondPhaseCard.number, "unknown-phase", message, cure
        )
        return
    yield from _cams(deck, {card.number: 2 + (card.all_red_s > 0) for card in cards.phases})
    given = len(_calling_detectors(deck))
    if given != len(DIAMOND_DETECTORS):
        message = f"this controller needs {len(DIAMOND_DETECTORS)} detectors, not {given}"
        cure = f"give {', '.join(DIAMOND_DETECTORS)}, in that order; none of them may classify"
        yield error(deck.parameters, ParameterCard.control, "unknown-detector", message, cure)
    for card in (each for each in cards.phases if not each.amber_s):
        message, cure = "the phase has no amber", "punch one"
        yield error(card, DiamondPhaseCard.amber_s, "out-of-range", message, cure)
    for cam in (each for each in deck.overlap_cams[::2] if each.overlap not in ("A", "B")):
        message, cure = "this controller has overlaps A and B", "correct the letter"
        yield error(cam, OverlapCamCard.overlap, "cam-stack", message, cure)


def _calling_detectors(deck: SimulationCards) -> list[int]:
    return [each.card.number for each in deck.detectors if each.card.kind != CLASSIFIER]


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
    detectors = _calling_detectors(deck)
    for card in cards.phases:
        listed = [field for field in fields_read(card) if "detectors[" in field.name]
        if len(listed) > MOST_DETECTORS_PER_PHASE:
            message = f"a phase has at most {MOST_DETECTORS_PER_PHASE} detectors in all"
            yield error(card, listed, "too-large", message, "leave some out")
        for field in (each for each in listed if value_of(card, each) not in detectors):
            message, cure = (
                f"there is no detector {value_of(card, field)} that can call a phase",
                "correct it, or add its card; one that classifies does not count",
            )
            yield error(card, field, "unknown-detector", message, cure)
    yield from repeats(((card, OverlapCard.overlap) for card in cards.overlaps), "overlap")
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


def _partners(cards: NemaCards) -> Iterator[Finding]:
    places = {
        number: (ring, group)
        for ring, sequences in enumerate(cards.rings)
        for group, card in enumerate(sequences)
        for number in filter(None, card.phases)
    }
    for card in cards.phases:
        own, other = places.get(card.number), places.get(card.dual_entry_phase)
        if own and other and (own[0] == other[0] or own[1] != other[1]):
            message = f"phase {card.dual_entry_phase} cannot be green with phase {card.number}"
            cure = "name a phase of the same group in another ring, or 0"
            yield error(card, NemaPhaseCard.dual_entry_phase, "dual-entry", message, cure)


def _nema_timing(card: NemaPhaseCard, control: Control) -> Iterator[Finding]:
    given = settings_of(card)
    if card.minimum_green_s and not card.amber_s:
        message, cure = "the phase has no amber", "punch one"
        yield error(card, NemaPhaseCard.amber_s, "out-of-range", message, cure)
    is_reduced = given["volume_density"] and control is Control.NEMA_VOLUME_DENSITY
    if is_reduced and card.least_gap_s > card.passage_s:
        message, cure = "the least gap is longer than the passage time", "shorten it"
        yield error(card, NemaPhaseCard.least_gap_s, "out-of-range", message, cure)
    callers = ("call_and_extend_count", "call_only_count", "pedestrians_per_h")
    recalls = ("minimum_recall", "maximum_recall", "pedestrian_recall")
    if not any(given[name] for name in (*callers, *recalls)):
        message = f"phase {card.number} has no detector, recall or pedestrians to call it"
        cure = "connect a detector that calls, or punch YES for a recall"
        yield warning(card, NemaPhaseCard.call_and_extend_count, "never-called", message, cure)


def _pedestrians(card: NemaPhaseCard) -> Iterator[Finding]:
    kind, named = NemaPhaseCard, card.pedestrian_distribution
    has_walk = card.walk_s + card.pedestrian_clearance_s > 0
    if not has_walk and not card.minimum_green_s:
        message = "with no least green the phase is for pedestrians alone, but it has no walk"
        yield error(card, kind.walk_s, "out-of-range", message, "punch one, or a least green")
    elif not has_walk and (card.pedestrians_per_h or settings_of(card)["pedestrian_recall"]):
        message = "the phase has no walk, so its pedestrians never call it"
        yield warning(card, kind.walk_s, "no-walk", message, "punch the walk and its clearance")
    if not (has_walk and card.pedestrians_per_h):
        return
    value = card.pedestrian_parameter
    is_valid, rule = parameter_rule(named, value, 3600 / card.pedestrians_per_h)
    if named not in tuple(Distribution):
        message, cure = "the pedestrians have no distribution", "name one, such as NEGEXP"
        yield error(card, kind.pedestrian_distribution, "out-of-range", message, cure)
    elif not is_valid:
        message = f"it is {value:g}, but for {named} {rule}"
        cure = "correct the parameter or the volume"
        yield error(card, kind.pedestrian_parameter, "headway-parameter", message, cure)
