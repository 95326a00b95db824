"""An editor file as a whole: its records, and the deck that it stands for."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cardsim._core.cards import Card, finding_on
from cardsim._core.findings import Finding, Severity, errors
from cardsim._core.source import Source
from cardsim.texas._input.editor.card_punch import Punching
from cardsim.texas._input.editor.geometry_deck import geometry_deck
from cardsim.texas._input.editor.geometry_file import read_geometry_file
from cardsim.texas._input.editor.legs import approach_of
from cardsim.texas._input.editor.records import RecordCursor
from cardsim.texas._input.editor.simulation_deck import simulation_deck
from cardsim.texas._input.editor.simulation_file import Digest, read_simulation_file
from cardsim.texas._input.shapes import is_simulation_deck
from cardsim.texas._study import Layout


class EditorFile(NamedTuple):
    """An editor file's records, and the deck that is made of them.

    ``deck`` is None if errors keep it from being made.
    """

    records: list[Card]
    findings: list[Finding]
    deck: Punching | None
    digest: Digest | None = None

    def with_own(self, of_deck: Iterable[Finding]) -> list[Finding]:
        """Its findings and those of its deck. A record that is also a card has its own twice."""
        moved = map(self.deck.relocated, of_deck) if self.deck else ()
        # The converter writes these numbers itself.
        kept = (each for each in moved if each.code != "implied-decimal")
        unique = {(f.line, f.columns, f.code, f.message): f for f in (*self.findings, *kept)}
        return list(unique.values())

    def against(self, layout: Layout) -> Iterator[Finding]:
        return _stale_digest(self.digest, layout) if self.digest else iter(())


def read_editor_file(source: Source) -> EditorFile:
    cursor, deck, digest = RecordCursor(source), None, None
    if is_simulation_deck(source.texts):
        simulation = read_simulation_file(cursor)
        if simulation and not errors(cursor.findings):
            deck, digest = simulation_deck(simulation), simulation.digest
    elif (geometry := read_geometry_file(cursor)) and not errors(cursor.findings):
        deck = geometry_deck(geometry)
    findings = [*cursor.findings, *(deck.findings if deck else ())]
    return EditorFile(cursor.cards, findings, None if errors(findings) else deck, digest)


def _stale_digest(digest: Digest, layout: Layout) -> Iterator[Finding]:
    """The simulation file was last saved for other lanes than the geometry now has."""
    for leg, own in digest.legs.items():
        inbound, outbound = (
            layout.approaches.get(approach_of(leg, way, len(digest.legs), digest.is_diamond))
            for way in (True, False)
        )
        lanes = [
            len(each.lanes) if each and each.is_internal == (leg not in range(1, 7)) else 0
            for each in (inbound, outbound)
        ]
        if lanes != [len(own.turns), own.outbound_lanes]:
            message = (
                f"it gives leg {leg} {len(own.turns)} inbound and {own.outbound_lanes} outbound "
                f"lanes, but the geometry has {lanes[0]} and {lanes[1]}"
            )
            cure = "give the geometry file for which this one was last saved"
            yield finding_on(digest.record, Severity.ERROR, "other-geometry", message, cure)
            return
        ends = {own.length_ft + offset for offset in (0, *own.offsets_ft)}
        if (
            lanes[0]
            and inbound
            and not inbound.is_internal
            and ends.isdisjoint(lane.second.end_ft for lane in inbound.lanes)
        ):
            message = (
                f"it gives leg {leg} a length of {own.length_ft} ft, but the geometry has "
                f"{inbound.length_ft}. As in version 6, any detectors are placed by this one"
            )
            cure = "correct the length here, or give the geometry file for which it was last saved"
            yield finding_on(digest.record, Severity.WARNING, "other-geometry", message, cure)
