"""Checks of the cam stack, the phases and the detectors."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from cardsim._core.cards import value_of
from cardsim._core.findings import Finding, counted, errors
from cardsim.texas._input.controller_cards import OverlapCamCard
from cardsim.texas._input.findings import error, repeats, warning
from cardsim.texas._input.green_checks import check_greens
from cardsim.texas._input.simulation_cards import (
    CamCard,
    DetectorCard,
    PhaseCard,
    PhaseDetectorsCard,
)
from cardsim.texas._input.simulation_reader import PhaseCards, SimulationCards
from cardsim.texas._study import (
    UNSIGNALISED,
    Aspect,
    Control,
    LaneControl,
    Layout,
    Phase,
    Simulation,
    aspect_of,
)

_GO = (Aspect.GREEN, Aspect.PROTECTED)


def check_signal(deck: SimulationCards, simulation: Simulation) -> Iterator[Finding]:
    for indication, field in zip(
        simulation.cams[0].indications, CamCard.indications.fields, strict=False
    ):
        if not indication:
            message, cure = "the first cam must show every inbound lane", "punch its indication"
            yield error(deck.cams[0], field, "no-indication", message, cure)
    if simulation.control is Control.PRETIMED:
        for card in deck.cams:
            if not card.seconds:
                message, cure = "a pretimed interval needs a length", "punch its seconds"
                yield error(card, CamCard.seconds, "out-of-range", message, cure)
        return
    yield from repeats(((each.card, PhaseCard.number) for each in deck.phases), "phase")
    yield from repeats(((each.card, DetectorCard.number) for each in deck.detectors), "detector")
    if deck.phases:
        yield from _cams_match_phases(deck, simulation)
    for cards, phase in zip(deck.phases, simulation.phases, strict=True):
        if not (deck.dialect.resets_phases and phase.rests_in_red):
            yield from _timing(cards.card, phase)
        yield from _sequence(cards, phase, simulation)
        yield from _connections(cards, phase, simulation)


def check_signal_against_geometry(
    deck: SimulationCards, simulation: Simulation, layout: Layout
) -> Iterator[Finding]:
    """For a signal that has passed the other checks."""
    controls = dict(zip(_lane_keys(layout), simulation.lane_controls, strict=True))
    changes = list(_changes(simulation))
    cams: list[CamCard | OverlapCamCard] = [*deck.cams, *deck.overlap_cams]
    for at, (approach, lane) in enumerate(layout.inbound_lanes()):
        control, field = controls[approach.number, lane.number], CamCard.indications.fields[at]
        name = f"lane {lane.number} of approach {approach.number}"
        shown = [cam.indications[at] for cam in simulation.cams]
        shown += [cam[at] for each in simulation.overlaps for cam in (each.green, each.amber)]
        has_signal = control >= LaneControl.SIGNAL
        wrong = [n for n, each in enumerate(shown) if (each == UNSIGNALISED) == has_signal]
        if wrong and control is not LaneControl.NONE:
            message = f"by its lane control, {name} has {'a' if has_signal else 'no'} signal"
            cure = f"punch {UNSIGNALISED} for just the lanes whose control is below 5"
            place = type(cams[wrong[0]]).indications.fields[at]
            yield error(cams[wrong[0]], place, "indication", message, cure)
        # With rings and overlaps, what a lane is shown comes from several cams at once.
        is_one_ring = simulation.control <= Control.FULL_ACTUATED
        for turn in sorted(lane.turns) if has_signal and not wrong else ():
            aspects = [aspect_of(indication, turn) for indication in shown]
            movement = f"the {turn.label.lower()} movement from {name}"
            abrupt = [
                new for old, new in changes if aspects[old] in _GO and aspects[new] is Aspect.RED
            ]
            if abrupt and is_one_ring:
                message = f"{movement} goes from green to red with no amber"
                yield warning(deck.cams[abrupt[0]], field, "no-amber", message, "add an amber")
            if not set(_GO) & set(aspects):
                message = f"{movement} never has a green"
                yield warning(deck.cams[0], field, "no-green", message, "give it one")
    misplaced = list(_detectors(deck, layout))
    yield from misplaced
    if not errors(misplaced) and simulation.control is not Control.HARDWARE:
        yield from check_greens(deck, simulation, layout)


def _lane_keys(layout: Layout) -> list[tuple[int, int]]:
    return [(approach.number, lane.number) for approach, lane in layout.lanes()]


def _changes(simulation: Simulation) -> Iterator[tuple[int, int]]:
    """Each pair of cams of which the second may follow the first."""
    count = len(simulation.cams)
    if not simulation.phases:
        yield from ((cam, (cam + 1) % count) for cam in range(count))
    for phase in simulation.phases:
        green = simulation.green_cam(phase.number)
        all_red = green + len(phase.next_phases) + 1
        for amber, following in enumerate(phase.next_phases, green + 1):
            cams = [green, amber, *[all_red] * (phase.all_red_s > 0)]
            yield from zip(cams, [*cams[1:], simulation.green_cam(following)], strict=True)


def _cams_match_phases(deck: SimulationCards, simulation: Simulation) -> Iterator[Finding]:
    phases = {phase.number: phase for phase in simulation.phases}
    seen = set()
    for number, group in groupby(deck.cams, lambda card: card.phase):
        cams = list(group)
        if number not in phases or number in seen:
            fault = "are not together" if number in seen else "have no phase card"
            message, cure = f"the cams of phase {number} {fault}", "correct the phase numbers"
            yield error(cams[0], CamCard.phase, "cam-stack", message, cure)
            return
        seen.add(number)
        ambers = len(phases[number].next_phases)
        if len(cams) not in (1 + ambers + (phases[number].all_red_s > 0), 2 + ambers):
            message = f"phase {number} has {counted(len(cams), 'cam')}"
            cure = (
                f"give it a green, {counted(ambers, 'amber')}, and an all-red if it has that time"
            )
            yield error(cams[0], CamCard.phase, "cam-stack", message, cure)
    for card in (each.card for each in deck.phases if each.card.number not in seen):
        message, cure = f"phase {card.number} has no cams", "add them, or correct the number"
        yield error(card, PhaseCard.number, "cam-stack", message, cure)


def _timing(card: PhaseCard, phase: Phase) -> Iterator[Finding]:
    if not phase.initial_s + phase.extension_s:
        message, cure = "the phase has no green time", "punch its initial interval"
        yield error(card, PhaseCard.initial_s, "out-of-range", message, cure)
    if not phase.amber_s:
        yield error(card, PhaseCard.amber_s, "out-of-range", "the phase has no amber", "punch one")


def _sequence(cards: PhaseCards, phase: Phase, simulation: Simulation) -> Iterator[Finding]:
    card, fields = cards.card, PhaseCard.next_phases.fields[: len(phase.next_phases)]
    others = {each.number for each in simulation.phases} - {phase.number}
    yield from repeats(((card, field) for field in fields), "next phase")
    for following, field in zip(phase.next_phases, fields, strict=True):
        if following not in others:
            message = f"{following} is not one of the other phases"
            yield error(card, field, "unknown-phase", message, "correct the number")
    if phase.dual_left and not {phase.number + 1, phase.number + 2} <= set(phase.next_phases):
        message = f"dual lefts must clear to phases {phase.number + 1} and {phase.number + 2}"
        cure = "make those the two single lefts, and list them"
        yield error(card, PhaseCard.dual_left, "dual-left", message, cure)
    if not any(phase.number in each.next_phases for each in simulation.phases):
        message, cure = f"no phase clears to phase {phase.number}", "list it on another phase"
        yield warning(card, PhaseCard.number, "phase-not-reached", message, cure)


def _connections(cards: PhaseCards, phase: Phase, simulation: Simulation) -> Iterator[Finding]:
    known = {detector.number for detector in simulation.detectors}
    for number, field in zip(cards.detectors, PhaseDetectorsCard.detectors.fields, strict=False):
        if cards.detector_card and abs(number) not in known:
            message = f"there is no detector {abs(number)} that can call a phase"
            cure = "correct it, or add its card; one that is inactive or classifies does not count"
            yield error(cards.detector_card, field, "unknown-detector", message, cure)
    if not phase.detectors and not phase.on_recall:
        message = f"phase {phase.number} has no detector and no recall, so nothing calls it"
        cure = "connect a detector, or punch ON for recall"
        yield warning(cards.card, PhaseCard.detector_count, "never-called", message, cure)


def _detectors(deck: SimulationCards, layout: Layout) -> Iterator[Finding]:
    lanes = {(approach.number, lane.number): lane for approach, lane in layout.inbound_lanes()}
    loops: Counter[tuple[int, int]] = Counter()
    limits, dialect = (DetectorCard.begin_ft, DetectorCard.end_ft), deck.dialect
    for card in (each.card for each in deck.detectors):
        for field in DetectorCard.lanes.fields[: card.lane_count]:
            key = card.approach, value_of(card, field) + layout.free_u_turn_bays(card.approach)
            name = f"lane {key[1]} of approach {key[0]}"
            loops[key] += 1
            if key not in lanes:
                cure = "correct the approach or the lane"
                yield error(card, field, "unknown-lane", f"there is no inbound {name}", cure)
            elif card.begin_ft > card.end_ft or not any(
                card.begin_ft <= part.end_ft and card.end_ft >= part.begin_ft
                for part in lanes[key].stretches
            ):
                message = f"{card.begin_ft} to {card.end_ft} ft is not a part of {name}"
                cure = "measure both ends from the start of the approach"
                yield error(card, limits, "detector-position", message, cure)
            elif loops[key] == dialect.detectors_per_lane + 1:
                message = f"{dialect.name} took {dialect.detectors_per_lane} detectors in a lane"
                code = f"past-{dialect.edition}-limit"
                yield warning(card, field, code, message, "cardsim uses them all")
