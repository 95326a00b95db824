"""What the subcommands have in common."""

import argparse
from enum import IntEnum

from cardsim import _programs
from cardsim._core.findings import CardsimError, InputError
from cardsim._core.program import Program

_WITH_TWO_DECKS = _programs.titles(lambda each: each.most_decks > 1)
DECKS = f"a deck or study; for {_WITH_TWO_DECKS}, its first deck and then, if wanted, its second"


class Status(IntEnum):
    DONE = 0
    FAULTS_FOUND = 1
    UNUSABLE = 2


def status_of(error: CardsimError) -> Status:
    return Status.UNUSABLE if isinstance(error, InputError) else Status.FAULTS_FOUND


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--program",
        metavar="NAME",
        help=f"{', '.join(_programs.NAMES)}; by default it is recognised from the contents",
    )
    add_encoding_option(parser)


def add_calibration_option(parser: argparse.ArgumentParser) -> None:
    programs = _programs.offering(Program.calibration_text)
    meaning = f"replace built-in curves or factors from a TOML file ({programs})"
    parser.add_argument("--calibration", metavar="FILE", help=meaning)


def add_page_option(parser: argparse.ArgumentParser) -> None:
    meaning = "write a web page with both printouts side by side, and their figures marked"
    parser.add_argument("--page", metavar="FILE.html", help=meaning)


def add_encoding_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--encoding",
        metavar="NAME",
        help="of the input, such as cp437 or ebcdic; by default it is recognised too",
    )


def count(text: str) -> int:
    if not text.isascii() or not text.isdigit():
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of 0 or more")
    return int(text)
