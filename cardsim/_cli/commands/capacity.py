"""``cardsim capacity``."""

import argparse
from contextlib import closing

from cardsim import _api, _programs
from cardsim._cli import terminal
from cardsim._cli.common import Status, add_reading_options, count
from cardsim._cli.progress import TerminalProgress
from cardsim._core import files, formats
from cardsim._core.deck import files_read, notes_on
from cardsim._core.program import Program

_PROGRAMS = _programs.offering(Program.capacity_road)
SUMMARY = f"find the capacity and speed-flow curve of a two-lane road ({_PROGRAMS})"
EXAMPLE = "cardsim capacity upgrade.toml --json upgrade.json"

_STANDARD_OUTPUT = "-"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("deck", metavar="STUDY_OR_DECK")
    parser.add_argument(
        "--json",
        metavar="FILE",
        help="write every figure as JSON too; - for standard output",
    )
    for name, default, meaning in (
        ("replications", 10, "runs at each demand; by default 10"),
        ("seed", 1, "the first replication; by default 1"),
        ("direction", 1, "whose demand is raised: 1 or, if its program allows, 2; by default 1"),
        ("run", None, "which run, of a deck that has several"),
        ("workers", None, "processes; by default one for each core"),
    ):
        parser.add_argument(f"--{name}", type=count, default=default, metavar="N", help=meaning)
    add_reading_options(parser)


def execute(options: argparse.Namespace) -> Status:
    from cardsim._capacity.api import find

    deck = _api.read(options.deck, program=options.program, encoding=options.encoding)
    to_file = options.json not in (None, _STANDARD_OUTPUT)
    if to_file:
        formats.refuse_misnamed([(options.json, [".json"])], [options.deck, *files_read(deck)])
    with files.Outputs() as outputs:
        # Opened first, so that a wrong path is told before a long search and not after it.
        write = outputs.writer(options.json) if to_file else None
        with closing(TerminalProgress()) as progress:
            how = options.replications, options.seed, options.workers
            found = find(deck, options.direction, options.run, *how, progress)
        if write:
            write(found.to_json().encode())
    terminal.show_findings([*notes_on(deck), *found.findings])
    if options.json == _STANDARD_OUTPUT:
        terminal.write_exactly(found.to_json())
    else:
        terminal.write_lines(found.summary().split("\n"))
    return Status.DONE
