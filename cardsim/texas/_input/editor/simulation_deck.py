"""The simulation deck that version 6's converter makes of NAME_simdata."""

from collections.abc import Iterator
from functools import partial
from itertools import islice, takewhile
from typing import Any

from cardsim._core.cards import Card, all_fields, declared_fields, fields_read, finding_on, value_of
from cardsim._core.findings import Severity
from cardsim.texas._arithmetic import rounded, single
from cardsim.texas._input import controller_cards as controller
from cardsim.texas._input import simulation_cards as cards
from cardsim.texas._input.base_cards import counters_of, settings_of
from cardsim.texas._input.editor import cams
from cardsim.texas._input.editor import simulation_records as records
from cardsim.texas._input.editor.card_punch import Punching, Taken, rewritten, taken
from cardsim.texas._input.editor.geometry_deck import title_card
from cardsim.texas._input.editor.legs import (
    INTERNAL_LEFT,
    INTERNAL_RIGHT,
    approach_named,
    approach_of,
    corner_order,
)
from cardsim.texas._input.editor.simulation_file import SimulationFile
from cardsim.texas._study import MOST_LEGS, Control, LaneControl

_BEFORE_VERSION_6 = "V5.99"
_DIAMOND_DETECTORS = (1, 2, 12, 3, 13, 5, 15, 6, 7, 17)
_KINDS = {"PR": "PRESENCE", "CL": cards.CLASSIFIER}
_INACTIVE = "IN"


def simulation_deck(file: SimulationFile) -> Punching:
    deck = Punching()
    _refuse_unknown_letters(deck, file)
    if deck.findings:
        return deck
    title_card(deck, file.title, file.version, _BEFORE_VERSION_6)
    _parameters(deck, file)
    deck.card(cards.LaneControlCard, file.lane_controls, controls=_lane_controls(file))
    if file.greens:
        _cams(deck, file)
        if file.control.has_nema_cards:
            _nema(deck, file)
        elif file.control > Control.PRETIMED:
            _phases(deck, file)
        if file.control > Control.PRETIMED:
            _detectors(deck, file)
    for record in file.messages:
        _message(deck, file, record)
    return deck


def _lane_control(letters: str) -> LaneControl | None:
    return records.LANE_CONTROLS.get(letters, records.LANE_CONTROLS.get(letters[:1]))


def _refuse_unknown_letters(deck: Punching, file: SimulationFile) -> None:
    def refuse(record: Card, field: Any, what: str) -> None:
        message, cure = f"{value_of(record, field)!r} is not {what}", f"give {field.meaning}"
        deck.findings.append(
            finding_on(record, Severity.ERROR, "out-of-range", message, cure, field)
        )

    for field in fields_read(file.lane_controls):
        if _lane_control(value_of(file.lane_controls, field)) is None:
            refuse(file.lane_controls, field, "the control of a lane")
    for green in file.greens:
        for field in (f for f in fields_read(green) if cams.green_of(value_of(green, f)) is None):
            refuse(green, field, "a green")
    for record in file.next_phases:
        for field, phase in zip(all_fields(record), cams.next_phases(record) or [0], strict=False):
            if not 1 <= phase <= file.index.phases:
                refuse(record, field, "one of the phases")


def _parameters(deck: Punching, file: SimulationFile) -> None:
    run, control = file.run, file.control
    if control is Control.NEMA and any(settings_of(each)["volume_density"] for each in file.timing):
        control = Control.NEMA_VOLUME_DENSITY
    deck.card(
        cards.ParameterCard,
        run,
        control=taken(run, "control", control.value),
        print_width=taken(run, "wide", "W" if run.wide == "YES" else "N"),
        **{name: taken(file.drivers, name) for name in declared_fields(file.drivers)},
    )


def _lane_controls(file: SimulationFile) -> list[Any]:
    record, digest = file.lane_controls, file.digest
    given = {
        lane: Taken(record, field, int(_lane_control(value_of(record, field)) or 0))
        for lane, field in zip(digest.lanes, all_fields(record), strict=False)
    }
    outbound, lane_ends = LaneControl.NONE.value, []
    entering = (
        LaneControl.UNCONTROLLED if file.control is Control.UNCONTROLLED else LaneControl.YIELD
    )
    for bay in cams.with_free_u_turns(digest):
        own, given[bay] = given[bay], Taken(given[bay].record, given[bay].field, entering.value)
        lane_ends += [given[bay] if own.value == LaneControl.UNCONTROLLED else own, outbound]
    sides = [
        (leg, is_inbound)
        for *pair, _ in corner_order(digest.legs)
        for leg, is_inbound in zip(pair, (True, False), strict=True)
        if leg not in (INTERNAL_RIGHT, INTERNAL_LEFT)
    ]
    if digest.is_diamond:
        sides += [(leg, way) for leg in (INTERNAL_RIGHT, INTERNAL_LEFT) for way in (True, False)]
    controls: list[Any] = []
    for leg, is_inbound in sides:
        inbound = [control for lane, control in given.items() if lane[0] == leg]
        controls += inbound if is_inbound else [outbound] * digest.legs[leg].outbound_lanes
    return controls + lane_ends


def _cams(deck: Punching, file: SimulationFile) -> None:
    stack, index = list(cams.cams_of(file)), file.index
    if file.control.has_nema_cards:
        rings = rewritten(file.rings, "rings", "groups") if file.rings else {}
        counts = {"cams": len(stack), "phases": index.phases, "overlaps": index.setting}
        deck.card(controller.NemaCountCard, index, **counts, **rings)
    else:
        deck.card(cards.CamCountCard, index, count=sum(isinstance(cam.label, int) for cam in stack))
    for label, seconds, shown, record, timing, length in stack:
        if isinstance(label, str):
            deck.card(controller.OverlapCamCard, record, length, overlap=label, indications=shown)
        else:
            time = (
                None
                if timing is None or seconds is None
                else Taken(timing, all_fields(timing)[0], seconds)
            )
            deck.card(cards.CamCard, record, length, phase=label, seconds=time, indications=shown)


def _listed(record: Card, name: str) -> list[Taken]:
    """The numbers of a list, up to the first zero."""
    fields = takewhile(partial(value_of, record), getattr(type(record), name).fields)
    return [Taken(record, field, value_of(record, field)) for field in fields]


def _phases(deck: Punching, file: SimulationFile) -> None:
    deck.card(cards.PhaseCountCard, file.index, count=len(file.timing))
    if file.control.is_diamond:
        for record, number in zip(file.timing, cams.DIAMOND_LABELS, strict=False):
            deck.card(controller.DiamondPhaseCard, record, number=number)
        for card in file.diamond:
            deck.copy(card)
        return
    for at, (record, wiring) in enumerate(zip(file.timing, file.connections, strict=True)):
        following, detectors = cams.next_phases(file.next_phases[at]), _listed(wiring, "detectors")
        own: dict[str, Any] = {
            "connection": taken(wiring, "connection"),
            "detector_count": len(detectors),
        }
        if at == 0 and file.control is Control.SEMI_ACTUATED:
            kept = {"initial_s", "amber_s", "all_red_s"}
            own, detectors = dict.fromkeys(declared_fields(record).keys() - kept), []
        deck.card(
            cards.PhaseCard,
            record,
            number=at + 1,
            next_phase_count=len(following),
            next_phases=following,
            **own,
        )
        if detectors:
            deck.card(cards.PhaseDetectorsCard, wiring, detectors=detectors)


def _nema(deck: Punching, file: SimulationFile) -> None:
    kind = controller.NemaPhaseCard
    for at, (record, wiring) in enumerate(zip(file.timing, file.nema_connections, strict=True)):
        presses = file.pedestrians.get(record)
        values: dict[str, Any] = (
            {n: taken(presses, n) for n in declared_fields(presses)} if presses else {}
        )
        wired = list(zip(_listed(wiring, "detectors"), wiring.roles, strict=False))
        for (name, count), role in zip(
            counters_of(kind).items(), ("C&E", "CAL", "EXT"), strict=True
        ):
            values[name] = [detector for detector, own in wired if (own or "C&E") == role]
            values[count] = len(values[name])
        deck.card(kind, record, number=at + 1, **values)
    if file.rings is None:
        return
    numbers = iter(file.rings.lists)
    for _ in range(file.rings.rings * file.rings.groups):
        deck.card(
            controller.SequenceCard, file.rings, phases=list(islice(numbers, next(numbers, 0)))
        )
    for name, overlap in zip(file.overlap_names, file.overlaps, strict=True):
        phases = _listed(overlap, "phases")[: file.index.phases - 1]
        deck.card(controller.OverlapCard, overlap, overlap=name[:1], phases=phases)


def _active(file: SimulationFile) -> Iterator[tuple[int, records.DetectorRecord]]:
    """An inactive detector leaves a gap in the numbers."""
    numbers = _DIAMOND_DETECTORS if file.control.is_diamond else range(1, len(file.detectors) + 1)
    return (
        each for each in zip(numbers, file.detectors, strict=False) if each[1].kind != _INACTIVE
    )


def _detectors(deck: Punching, file: SimulationFile) -> None:
    digest, active = file.digest, list(_active(file))
    names = {str(leg): leg for leg in digest.legs if 1 <= leg <= MOST_LEGS}
    names |= {"IR": INTERNAL_RIGHT, "IL": INTERNAL_LEFT} if digest.is_diamond else {}
    deck.card(cards.DetectorCountCard, file.index, count=len(active))
    for number, record in active:
        if (leg := names.get(record.leg.strip())) is None:
            deck.complain(record, "leg", "there is no such leg", f"give {', '.join(names)}")
            continue
        end_ft = digest.legs[leg].length_ft + record.offset_ft
        lanes = range(record.first_lane, record.first_lane + record.lane_count)
        deck.card(
            cards.DetectorCard,
            record,
            number=number,
            kind=taken(record, "kind", _KINDS.get(record.kind, "PULSE")),
            begin_ft=taken(record, "length_ft", end_ft - record.length_ft),
            end_ft=taken(record, "offset_ft", end_ft),
            approach=taken(
                record, "leg", approach_of(leg, True, len(digest.legs), digest.is_diamond)
            ),
            lanes=[taken(record, "first_lane", lane) for lane in lanes],
            **rewritten(record, "lane_count", "length_classes", "delay_s"),
            extension_s=taken(record, "extension_s", rounded(10 * single(record.extension_s))),
        )
        for card in file.detectors[record]:
            deck.copy(card)


def _message(deck: Punching, file: SimulationFile, record: records.MessageRecord) -> None:
    is_diamond = file.digest.is_diamond
    legs = MOST_LEGS if is_diamond else len(file.digest.legs)
    approach = approach_named(record.place, record.place_number, legs, is_diamond)
    if approach is None:
        deck.complain(record, "place_number", "there is no such leg", "correct the number")
    names = declared_fields(record).keys() - {"place", "place_number", "reaction_distribution"}
    where = taken(record, "place_number", approach or 0)
    deck.card(controller.MessageCard, record, approach=where, **rewritten(record, *names))
