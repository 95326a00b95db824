"""``cardsim convert``."""

import argparse
from contextlib import closing

from cardsim import _programs
from cardsim._archive.conversion import Wishes, convert_files
from cardsim._cli import terminal
from cardsim._cli.common import Status, add_reading_options
from cardsim._cli.progress import TerminalProgress
from cardsim._core.findings import counted, errors
from cardsim._core.program import Program

SUMMARY = "convert a deck to a study and back, or a printout to tables or to its deck"
EXAMPLE = "cardsim convert july98.inp -o july98.toml --units metric"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="+", metavar="FILE", help="a deck, a study, a printout or a JSON result"
    )
    parser.add_argument(
        "-o",
        "--output",
        required=True,
        metavar="OUT",
        help=".toml for a study; .json, .csv or .xlsx for tables; any other name for a deck",
    )
    parser.add_argument("--units", choices=("us", "metric"), default="us", help="of a study")
    parser.add_argument(
        "--upgrade",
        action="store_true",
        help=f"write the latest dialect ({_programs.offering(Program.upgrade)}), "
        "as is always done from deck to deck",
    )
    parser.add_argument("--table", metavar="NAME", help="write only this table")
    add_reading_options(parser)


def execute(options: argparse.Namespace) -> Status:
    with closing(TerminalProgress()) as progress:
        wishes = Wishes(
            options.units,
            options.upgrade,
            options.table,
            options.program,
            options.encoding,
            progress,
        )
        written, findings = convert_files(options.files, options.output, wishes)
    terminal.show_findings(findings)
    first, *more = written
    beside = more if len(more) < 2 else [f"{counted(len(more), 'more table')} beside it"]
    terminal.tell("wrote " + " and ".join(map(str, [first, *beside])))
    return Status.FAULTS_FOUND if errors(findings) else Status.DONE
