"""Reads and checks a pair of decks in stages. Each stage relies on the one before being clean."""

from dataclasses import dataclass, replace

from cardsim._core.cards import Card
from cardsim._core.findings import Finding, errors, in_deck_order
from cardsim._core.source import Source
from cardsim.texas._input import echo, studies, unsupported
from cardsim.texas._input.controller_checks import check_controller
from cardsim.texas._input.cursor import Cursor
from cardsim.texas._input.geometry_checks import check_layout, check_paths
from cardsim.texas._input.geometry_reader import GeometryCards, read_geometry
from cardsim.texas._input.shapes import is_editor_file
from cardsim.texas._input.signal_checks import check_signal, check_signal_against_geometry
from cardsim.texas._input.simulation_checks import (
    check_against_geometry,
    check_simulation,
    check_traffic_lasts,
    stop_capacity_notes,
)
from cardsim.texas._input.simulation_reader import SimulationCards, read_simulation
from cardsim.texas._input.traffic_checks import check_traffic
from cardsim.texas._study import Study


class File:
    """One of the two files as it was read. ``deck`` is the file itself or, for an editor file,
    the deck made of it if one can be."""

    def __init__(self, source: Source | None) -> None:
        self.cards: list[Card] = []
        self.deck, self.editor = source, None
        self.deck_findings: list[Finding] = []
        if source and is_editor_file(source.texts):
            from cardsim.texas._input.editor.files import read_editor_file

            self.editor = read_editor_file(source)
            self.cards = self.editor.records
            self.deck = self.editor.deck.source(source.name) if self.editor.deck else None

    def cursor(self) -> Cursor:
        assert self.deck
        cursor = Cursor(self.deck)
        self.cards, self.deck_findings = self.cards or cursor.cards, cursor.findings
        return cursor

    @property
    def findings(self) -> list[Finding]:
        found = self.editor.with_own(self.deck_findings) if self.editor else self.deck_findings
        return in_deck_order(found)


@dataclass
class Reading:
    """What was made of the two files.

    ``geometry`` and ``simulation`` are set if their decks could be followed to the end, and
    ``study`` if the geometry deck can be run.
    """

    files: tuple[File, File]
    geometry: GeometryCards | None = None
    simulation: SimulationCards | None = None
    study: Study | None = None

    @property
    def findings(self) -> list[Finding]:
        return [finding for file in self.files for finding in file.findings]


def read_decks(geometry: Source | None, simulation: Source | None) -> Reading:
    reading = Reading((File(geometry), File(simulation)))
    first, second = reading.files
    if first.deck:
        reading.geometry = read_geometry(first.cursor())
        if reading.geometry and not errors(first.deck_findings):
            reading.study = _checked_geometry(reading.geometry, first.deck_findings)
    study = reading.study
    if not second.deck or (study and _is_for_other_lanes(second, study)):
        return reading
    lanes = len(list(study.layout.lanes())) if study else None
    inbound_lanes = len(study.layout.inbound_lanes()) if study else None
    reading.simulation = read_simulation(second.cursor(), lanes, inbound_lanes)
    if reading.simulation and not errors(second.deck_findings):
        reading.study = _checked_simulation(reading.simulation, study, second.deck_findings)
    if study and reading.geometry:
        found = list(first.deck_findings)
        if reading.study and (run := reading.study.simulation):
            first.deck_findings += check_traffic_lasts(reading.geometry.traffic_options, run)
        first.deck_findings += unsupported.in_geometry(reading.geometry, found)
    return reading


def _is_for_other_lanes(file: File, study: Study) -> bool:
    faults = list(file.editor.against(study.layout)) if file.editor else []
    if file.editor:
        file.editor.findings.extend(faults)
    return bool(errors(faults))


def _checked_geometry(deck: GeometryCards, findings: list[Finding]) -> Study | None:
    findings += [*check_layout(deck), *check_traffic(deck)]
    if errors(findings):
        return None
    layout = studies.layout_of(deck)
    findings += check_paths(deck, layout)
    return Study(
        title=deck.title.title,
        layout=layout,
        traffic=studies.traffic_of(deck),
        simulation=None,
        echo=echo.geometry_echo(deck, layout),
        edition=deck.dialect.edition,
    )


def _checked_simulation(
    deck: SimulationCards, study: Study | None, findings: list[Finding]
) -> Study | None:
    simulation = studies.simulation_of(deck, study.layout if study else None)
    findings += [*unsupported.in_simulation(deck), *unsupported.simulation_notes(deck)]
    findings += check_simulation(deck, simulation)
    if deck.cams:
        findings += [*check_signal(deck, simulation), *check_controller(deck)]
    if study is None:
        return None
    findings += check_against_geometry(deck, simulation, study.layout)
    findings += stop_capacity_notes(deck, simulation, study.layout)
    if deck.cams and not errors(findings):
        findings += check_signal_against_geometry(deck, simulation, study.layout)
    tables = {**study.echo, **echo.simulation_echo(deck, simulation)}
    return replace(study, simulation=simulation, echo=tables)
