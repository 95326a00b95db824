"""``cardsim verify``."""

import argparse
import json
import math
from collections.abc import Iterator
from contextlib import closing

from cardsim import _api
from cardsim._archive.verification import Decks, Effort, judge
from cardsim._cli import terminal
from cardsim._cli.common import Status, add_calibration_option, add_reading_options, count
from cardsim._cli.progress import TerminalProgress
from cardsim._core import files
from cardsim._core.verification.verdict import Verification

SUMMARY = "say whether a deck gives an archived printout"
EXAMPLE = "cardsim verify july98.sum july98.inp"

_JSON_FORMAT = 1
_MOST_NEAR = 3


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
    add_reading_options(parser)


def execute(options: argparse.Namespace) -> Status:
    inputs = filter(None, [options.printout, *options.decks, options.calibration])
    files.refuse_overwriting(filter(None, [options.json]), inputs)
    archived = _api.read_printout(options.printout, options.program, options.encoding)
    decks = Decks(tuple(options.decks), options.program, options.encoding, options.calibration)
    with closing(TerminalProgress()) as progress:
        found = judge(archived, decks, Effort(options.replications, None, progress=progress))
    if options.json:
        files.write_whole({options.json: _as_json(found)})
    terminal.show_findings(found.findings)
    terminal.write_lines(_report(found, options.most or None))
    return Status.DONE if found.agrees else Status.FAULTS_FOUND


def _report(found: Verification, most: int | None) -> Iterator[str]:
    if not found.agrees:
        yield "The deck does not give this printout."
    elif found.replications:
        yield "The printout is consistent with this deck."
    else:
        yield "The deck gives this printout."
    yield f"Reason: {found.reason}."
    if found.caveat:
        yield found.caveat
    failing = [figure for figure in found.worst if figure.fails]
    if listed := failing[:most] or found.worst[:_MOST_NEAR]:
        yield "The worst figures:" if failing else "Nearest to their limits:"
        yield from (f"  {figure}" for figure in listed)


def _as_json(found: Verification) -> bytes:
    worst = [
        figure._asdict() | {"distance": figure.distance if math.isfinite(figure.distance) else None}
        for figure in found.worst
    ]
    document = {"format": _JSON_FORMAT, **vars(found), "worst": worst}
    del document["findings"]
    return (json.dumps(document) + "\n").encode()
