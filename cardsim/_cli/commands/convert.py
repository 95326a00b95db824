"""``cardsim convert``."""

import argparse
import re
from contextlib import closing

from cardsim import _programs
from cardsim._archive.conversion import Wishes, convert_files
from cardsim._cli import terminal
from cardsim._cli.common import Status, add_reading_options, count
from cardsim._cli.progress import TerminalProgress
from cardsim._core.findings import counted, errors
from cardsim._core.program import Program

SUMMARY = "convert a deck to a study, tables, SUMO or GeoJSON, or a printout to tables or a deck"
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
        help=".toml for a study; .json, .csv, .xlsx or .parquet for tables; .sumocfg for SUMO; "
        ".geojson for a GIS; any other name for a deck",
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
    add = parser.add_argument_group("for SUMO and GeoJSON").add_argument
    add(
        "--job", type=count, metavar="N", help="which job, of a deck that has several; by default 1"
    )
    add(
        "--origin",
        type=_place,
        metavar="LAT,LON",
        help="of the intersection's centre or the road's start, in degrees (GeoJSON)",
    )
    add(
        "--bearing",
        type=float,
        metavar="DEGREES",
        help="of the deck's north, or of the road at its start, from true north (GeoJSON)",
    )
    # Before Python 3.13, argparse takes a southern latitude for an option.
    vars(parser)["_negative_number_matcher"] = re.compile(r"-\.?\d")


def _place(text: str) -> tuple[float, float]:
    try:
        latitude, longitude = map(float, text.split(","))
    except ValueError:
        raise argparse.ArgumentTypeError("give two numbers, such as 30.33,-97.69") from None
    return latitude, longitude


def execute(options: argparse.Namespace) -> Status:
    with closing(TerminalProgress()) as progress:
        wishes = Wishes(
            options.units,
            options.upgrade,
            options.table,
            options.program,
            options.encoding,
            options.job,
            options.origin,
            options.bearing,
            progress,
        )
        written, findings = convert_files(options.files, options.output, wishes)
    terminal.show_findings(findings)
    first, *more = written
    beside = more if len(more) < 2 else [f"{counted(len(more), 'more file')} beside it"]
    terminal.tell("wrote " + " and ".join(map(str, [first, *beside])))
    return Status.FAULTS_FOUND if errors(findings) else Status.DONE
