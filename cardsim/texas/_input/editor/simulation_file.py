"""Reads NAME_simdata."""

from dataclasses import dataclass, field
from typing import NamedTuple

from cardsim._core.cards import all_fields, fields_read, readable_value
from cardsim.texas._input import controller_cards as cards
from cardsim.texas._input.base_cards import TexasCard, settings_of
from cardsim.texas._input.editor import simulation_records as records
from cardsim.texas._input.editor.legs import INTERNAL_LEFT, INTERNAL_RIGHT
from cardsim.texas._input.editor.records import Record, RecordCursor, TitleRecord, VersionRecord
from cardsim.texas._input.editor.simulation_records import SimulationIndexRecord as Index
from cardsim.texas._study import MOST_INBOUND_LANES, MOST_NEMA_PHASES, Control

_FIGURES = (3, 4, 6, 7)
_DIAMOND_PHASES = 6


class DigestLeg(NamedTuple):
    turns: list[str]
    outbound_lanes: int
    length_ft: int
    offsets_ft: list[int]


class Digest(NamedTuple):
    """What a simulation editor file repeats of its geometry.

    ``legs`` are in the order of the lane controls and the greens.
    """

    record: Record
    legs: dict[int, DigestLeg]
    u_turn_widths_ft: list[int]

    @property
    def is_diamond(self) -> bool:
        return INTERNAL_RIGHT in self.legs

    @property
    def lanes(self) -> list[tuple[int, int]]:
        """The leg of each inbound lane, and its place there."""
        return [(leg, at) for leg, own in self.legs.items() for at in range(len(own.turns))]


@dataclass
class SimulationFile:
    index: Index
    version: VersionRecord | None
    title: TitleRecord
    run: records.RunRecord
    drivers: records.DriverRecord
    control: Control
    digest: Digest
    lane_controls: records.LaneControlRecord
    timing: list[Record] = field(default_factory=list)
    pedestrians: dict[Record, records.PedestrianRecord] = field(default_factory=dict)
    greens: list[records.GreenRecord] = field(default_factory=list)
    next_phases: list[records.NextPhaseRecord] = field(default_factory=list)
    diamond: list[TexasCard] = field(default_factory=list)
    overlap_names: list[str] = field(default_factory=list)
    rings: records.RingRecord | None = None
    overlaps: list[records.OverlapRecord] = field(default_factory=list)
    detectors: dict[records.DetectorRecord, list[cards.LengthClassCard]] = field(
        default_factory=dict
    )
    connections: list[records.ConnectionRecord] = field(default_factory=list)
    nema_connections: list[records.NemaConnectionRecord] = field(default_factory=list)
    messages: list[records.MessageRecord] = field(default_factory=list)


def read_simulation_file(cursor: RecordCursor) -> SimulationFile | None:
    """None if the file cannot be followed to its end."""
    with cursor.reading():
        index, version, title = cursor.open(Index)
        run, drivers = cursor.take(records.RunRecord), cursor.take(records.DriverRecord)
        control, controls_at = _control(cursor, run, index), cursor.at
        digest = _digest(cursor, index)
        cursor.at = controls_at
        controls = cursor.take(records.LaneControlRecord, len(digest.lanes))
        file = SimulationFile(index, version, title, run, drivers, control, digest, controls)
        if control >= Control.PRETIMED and cursor.at < abs(index.end_at):
            _signal(cursor, file)
        for _ in range(cursor.at, abs(index.end_at)):
            if str(cursor.peek(records.MessageRecord)).strip():
                file.messages.append(cursor.take(records.MessageRecord))
            else:
                cursor.at += 1
        return file
    return None


def _control(cursor: RecordCursor, run: records.RunRecord, index: Index) -> Control:
    control = next(
        (c for word, c in records.CONTROLS.items() if run.control.startswith(word)), None
    )
    if control is None:
        message, cure = f"{run.control!r} is no control", f"give {', '.join(records.CONTROLS)}"
        cursor.stop(run, "out-of-range", message, cure, field=records.RunRecord.control)
    if control.is_diamond and index.setting not in _FIGURES:
        message, cure = f"there is no figure {index.setting}", "give 3, 4, 6 or 7"
        cursor.stop(index, "out-of-range", message, cure, field=Index.setting)
    if control.has_nema_cards and not 0 <= index.setting <= MOST_NEMA_PHASES:
        message, cure = f"there cannot be {index.setting} overlaps", f"give 0 to {MOST_NEMA_PHASES}"
        cursor.stop(index, "out-of-range", message, cure, field=Index.setting)
    return Control(control + _FIGURES.index(index.setting)) if control.is_diamond else control


def _digest(cursor: RecordCursor, index: Index) -> Digest:
    cursor.go_to(Index.end_at, 1)
    cursor.take(records.GeometryNameRecord)
    legs: Record
    if index.end_at < 0:
        opening = cursor.take(
            records.DiamondDigestRecord, needs=all_fields(records.DiamondDigestRecord)
        )
        legs = cursor.take(records.DiamondLegsRecord, needs=all_fields(records.DiamondLegsRecord))
        numbers, widths = range(INTERNAL_RIGHT, INTERNAL_LEFT + 1), list(opening.u_turn_widths_ft)
    else:
        legs = plain = cursor.take(records.DigestRecord, needs=all_fields(records.DigestRecord))
        numbers, widths = range(1, plain.legs + 1), []
    given, found = settings_of(legs), {}
    for at, number in enumerate(numbers):
        inbound = given["inbound_lanes"][at]
        turns = cursor.take(records.DigestTurnsRecord, inbound).turns[:inbound]
        offsets = cursor.take(records.DigestOffsetsRecord, inbound)
        known = [readable_value(offsets, field) or 0 for field in fields_read(offsets)]
        found[number] = DigestLeg(
            turns, given["lanes"][at] - inbound, given["length_ft"][at], known
        )
    digest = Digest(legs, found, widths)
    if not 0 < len(digest.lanes) <= MOST_INBOUND_LANES:
        message = f"it counts {len(digest.lanes)} inbound lanes, not 1 to {MOST_INBOUND_LANES}"
        cursor.stop(legs, "out-of-range", message, "correct the numbers of lanes")
    return digest


def _signal(cursor: RecordCursor, file: SimulationFile) -> None:
    """It leaves the cursor where any messages begin."""
    index, control = file.index, file.control
    _timing(cursor, file)
    cursor.go_to(Index.greens_at)
    greens = index.phases + index.setting * control.has_nema_cards
    file.greens = [cursor.take(records.GreenRecord, len(file.digest.lanes)) for _ in range(greens)]
    cursor.go_to(Index.sequence_at)
    if control.is_diamond:
        for kind in (cards.DiamondTimersCard, cards.DiamondOptionsCard):
            for figure in _FIGURES:
                if figure == index.setting:
                    file.diamond.append(cursor.take(kind))
                else:
                    cursor.take(records.PassedRecord)
    elif control.has_nema_cards:
        _rings(cursor, file)
    else:
        file.next_phases = [cursor.take(records.NextPhaseRecord) for _ in range(index.phases)]
    if control > Control.PRETIMED:
        _detectors(cursor, file)


def _timing(cursor: RecordCursor, file: SimulationFile) -> None:
    cursor.go_to(Index.timing_at)
    kind: type[Record] = (
        records.NemaRecord if file.control.has_nema_cards else records.ActuatedRecord
    )
    if file.control is Control.PRETIMED:
        kind = records.PercentRecord if file.index.setting else records.PretimedRecord
    for _ in range(_DIAMOND_PHASES if file.control.is_diamond else file.index.phases):
        file.timing.append(record := cursor.take(kind))
        if isinstance(record, records.NemaRecord) and record.pedestrians == "YES":
            file.pedestrians[record] = cursor.take(records.PedestrianRecord)


def _rings(cursor: RecordCursor, file: SimulationFile) -> None:
    cursor.take(records.PassedRecord)
    cursor.take(records.NameRecord)
    overlaps = file.index.setting
    if overlaps:
        file.overlap_names = cursor.take(records.NameRecord).names[:overlaps]
    if file.control is not Control.HARDWARE:
        file.rings = cursor.take(records.RingRecord, needs=all_fields(records.RingRecord))
        if overlaps:
            cursor.take(records.PassedRecord)
        file.overlaps = [cursor.take(records.OverlapRecord) for _ in range(overlaps)]


def _detectors(cursor: RecordCursor, file: SimulationFile) -> None:
    kind = records.DiamondDetectorRecord if file.digest.is_diamond else records.DetectorRecord
    if file.index.detectors > 0:
        cursor.go_to(Index.detectors_at)
    for _ in range(file.index.detectors):
        record = cursor.take(kind, needs=(kind.length_classes,))
        count = record.length_classes * (record.kind == "CL")
        file.detectors[record] = cursor.take_list(cards.LengthClassCard, count)
    if file.control.is_diamond:
        return
    cursor.go_to(Index.connections_at)
    for _ in range(file.index.phases):
        if file.control.has_nema_cards:
            file.nema_connections.append(cursor.take(records.NemaConnectionRecord))
        else:
            file.connections.append(cursor.take(records.ConnectionRecord))
