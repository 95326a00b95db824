"""``cardsim verify``."""

import argparse
import json
import math
from collections.abc import Iterator
from contextlib import closing

from cardsim import _api
from cardsim._archive.replications import Decks, Effort
from cardsim._archive.verification import examine, refuse_if_open
from cardsim._cli import terminal
from cardsim._cli.common import (
    Status,
    add_calibration_option,
    add_page_option,
    add_reading_options,
    count,
)
from cardsim._cli.progress import TerminalProgress
from cardsim._core import files, formats
from cardsim._core.printout.completeness import pages_named
from cardsim._core.printout.side_by_side import page_of
from cardsim._core.verification.verdict import Outcome, Verification
from cardsim._version import __version__

SUMMARY = "say whether a deck gives an archived printout"
EXAMPLE = "cardsim verify july98.sum july98.inp"

_JSON_FORMAT = 1
_MOST_NEAR = 3
_HEADLINES = {
    Outcome.DIFFERS: "The deck does not give this printout.",
    Outcome.CANNOT_TELL: "cardsim cannot tell if this is the deck.",
    Outcome.TOO_ILLEGIBLE: "The printout is too illegible to judge.",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("printout", metavar="PRINTOUT")
    parser.add_argument("decks", nargs="+", metavar="DECK")
    parser.add_argument(
        "--replications", type=count, metavar="N", help="run at most N; more make a sharper test"
    )
    add_calibration_option(parser)
    parser.add_argument(
        "--most", type=count, default=15, metavar="N", help="list at most N figures (default 15)"
    )
    parser.add_argument("--json", metavar="FILE", help="write the verdict and its figures as JSON")
    add_page_option(parser)
    add_reading_options(parser)


def execute(options: argparse.Namespace) -> Status:
    inputs = [options.printout, *options.decks, options.calibration]
    formats.refuse_misnamed([(options.json, [".json"]), (options.page, formats.PAGES)], inputs)
    archived = _api.read_printout(options.printout, options.program, options.encoding)
    decks = Decks(tuple(options.decks), options.program, options.encoding, options.calibration)
    with closing(TerminalProgress()) as progress:
        examined = examine(archived, decks, Effort(options.replications, None, progress=progress))
    outcome, found, sides = examined
    verdict, outputs = list(_verdict(outcome, found)), {}
    if options.json:
        outputs[options.json] = _as_json(outcome, found)
    if options.page:
        names = archived.name, f"the printout of {' and '.join(options.decks)}"
        outputs[options.page] = page_of(sides(), names, verdict)
    files.write_whole(outputs)
    refuse_if_open(examined, archived.name)
    terminal.show_findings(found.findings)
    terminal.write_lines([*verdict, *_figures(found, options.most or None)])
    return Status.DONE if found.agrees else Status.FAULTS_FOUND


def _verdict(outcome: Outcome, found: Verification) -> Iterator[str]:
    subject = "this part of a printout" if found.is_part else "this printout"
    if outcome in _HEADLINES:
        yield _HEADLINES[outcome]
    elif found.replications:
        which = "This part of a" if found.is_part else "The"
        yield f"{which} printout is consistent with this deck."
    else:
        is_damaged = found.tally and found.tally.misread + found.tally.illegible
        yield f"The deck gives {subject}{', as far as it is legible' if is_damaged else ''}."
    yield f"Reason: {found.reason}."
    if found.absent_pages:
        yield f"Absent: {pages_named(found.absent_pages)} of the deck's printout."
    if found.caveat:
        yield found.caveat


def _figures(found: Verification, most: int | None) -> Iterator[str]:
    if found.misread and not found.worst:
        yield "Likely misread:"
        yield from (f"  {figure}" for figure in found.misread[:most])
    failing = [figure for figure in found.worst if figure.fails]
    if listed := failing[:most] or found.worst[:_MOST_NEAR]:
        yield "The worst figures:" if failing else "Nearest to their limits:"
        yield from (f"  {figure}" for figure in listed)


def _as_json(outcome: Outcome, found: Verification) -> bytes:
    document = {"format": _JSON_FORMAT, "version": __version__, "outcome": outcome, **vars(found)}
    for name in ("worst", "misread"):
        document[name] = [
            x._asdict() | {"distance": x.distance if math.isfinite(x.distance) else None}
            for x in getattr(found, name)
        ]
    document["tally"] = found.tally and found.tally._asdict()
    del document["findings"]
    return (json.dumps(document) + "\n").encode()
