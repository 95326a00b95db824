"""``cardsim check``."""

import argparse
import json
from collections.abc import Sequence
from dataclasses import asdict

from cardsim import _api, _programs
from cardsim._cli import terminal
from cardsim._cli.common import Status, add_reading_options
from cardsim._core import files
from cardsim._core.deck import notes_on
from cardsim._core.findings import Finding, InputError, Severity, counted, errors
from cardsim._core.program import AnyProgram
from cardsim._core.source import Source, load

SUMMARY = "list every error and warning in each deck, with its cure"
EXAMPLE = "cardsim check marin101.dat"

_JSON_FORMAT = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("decks", nargs="+", metavar="DECK")
    parser.add_argument(
        "--json", metavar="FILE", help="write the findings as JSON too; - for standard output"
    )
    add_reading_options(parser)


def execute(options: argparse.Namespace) -> Status:
    if options.json not in (None, "-"):
        files.refuse_overwriting([options.json], options.decks)
    checked = [_check(names, options) for names in _studies(options.decks, options)]
    if options.json is not None:
        found = [asdict(finding) for _, findings in checked for finding in findings]
        document = json.dumps({"format": _JSON_FORMAT, "findings": found}) + "\n"
        if options.json == "-":
            terminal.write_exactly(document)
        else:
            files.write_whole({options.json: document.encode()})
    return max(status for status, _ in checked)


def _studies(names: Sequence[str], options: argparse.Namespace) -> list[list[str]]:
    """The files, with each second deck joined to its first."""

    def recognised(name: str) -> tuple[Source, AnyProgram] | None:
        try:
            source = load(name, encoding=options.encoding)
            return source, _programs.program_of_deck(source, options.program)
        except InputError:
            return None

    groups = _programs.grouped([recognised(name) for name in names])
    return [[names[at] for at in group] for group in groups]


def _check(names: Sequence[str], options: argparse.Namespace) -> tuple[Status, list[Finding]]:
    name = " and ".join(names)
    try:
        deck = _api.read(*names, program=options.program, encoding=options.encoding)
    except InputError as error:
        terminal.show_findings(error.findings)
        return Status.UNUSABLE, list(error.findings)
    findings = [*notes_on(deck), *deck.check()]
    terminal.show_findings(findings)
    failed = len(errors(findings))
    warned = sum(finding.severity is Severity.WARNING for finding in findings)
    tally = f"{counted(failed, 'error')}, {counted(warned, 'warning')}"
    terminal.tell(
        f"{name}: {deck.program.upper()} deck, {tally if findings else 'nothing to report'}"
    )
    return Status.FAULTS_FOUND if failed else Status.DONE, findings
