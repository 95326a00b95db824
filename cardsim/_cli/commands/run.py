"""``cardsim run``."""

import argparse
from contextlib import closing
from pathlib import Path

from cardsim import _api, _programs
from cardsim._cli import side_outputs, terminal
from cardsim._cli.common import (
    DECKS,
    Status,
    add_calibration_option,
    add_reading_options,
    count,
)
from cardsim._cli.progress import TerminalProgress
from cardsim._core import files, formats
from cardsim._core.deck import files_read, notes_on
from cardsim._core.run_options import RunOptions

SUMMARY = "run a deck and print its printout"
EXAMPLE = "cardsim run marin101.dat -o marin101.lst --json marin101.json"

_STANDARD_OUTPUT = "-"
_OTHER_FORMATS = (
    "; for JSON use --json, for tables `cardsim convert`, and for a page `cardsim report`"
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "decks",
        nargs="+",
        metavar="DECK",
        help=DECKS,
    )
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        help="write the printout here, and show a short summary",
    )
    parser.add_argument(
        "--json",
        metavar="FILE",
        help="write every figure, unrounded, as JSON; - for standard output",
    )
    parser.add_argument(
        "--paged", action="store_true", help="obey the carriage control, as the printer did"
    )
    parser.add_argument(
        "--layout",
        choices=[layout for each in _programs.PROGRAMS for layout in each.layouts],
        help=f"print as this version of {_programs.titles(lambda each: each.layouts)} did; "
        "by default as the deck's own",
    )
    add_calibration_option(parser)
    parser.add_argument(
        "--seed", type=count, metavar="N", help="pick replication N of a program that is random"
    )
    parser.add_argument(
        "--strict",
        action="store_true",
        help="stop at an impossible figure, which otherwise is printed with a warning",
    )
    parser.add_argument(
        "--trajectories", metavar="FILE", help="write every vehicle's state at every step, as CSV"
    )
    add_reading_options(parser)
    side_outputs.add_arguments(parser)


def execute(options: argparse.Namespace) -> Status:
    printout_file, json_file = (
        None if name == _STANDARD_OUTPUT else name for name in (options.output, options.json)
    )
    deck = _api.read(*options.decks, program=options.program, encoding=options.encoding)
    sides = side_outputs.wanted(options, _programs.program(deck.program))
    streamed = {side: path for side, path in sides.items() if not (side.file or side.folder)}
    inputs = _given(*options.decks, *files_read(deck), options.calibration)
    named = _given(printout_file, json_file, options.trajectories, *streamed.values())
    files.refuse_overwriting([*named, *(path for side, path in sides.items() if side.file)], inputs)
    formats.refuse_others(printout_file or "", advice=_OTHER_FORMATS)
    formats.refuse_others(json_file or "", [".json"])

    with files.Outputs() as outputs:
        # Opened first, so that a wrong path is told before a long run and not after it.
        write_printout, write_json = (
            None if name is None else outputs.writer(name) for name in (printout_file, json_file)
        )
        with closing(TerminalProgress()) as progress:
            how = RunOptions(
                options.seed,
                options.calibration,
                options.strict,
                progress=progress,
                layout=options.layout,
            )
            result = _api.run_into(outputs, deck, how, options.trajectories, streamed)
        if write_printout:
            write_printout(result.printout(paged=options.paged).encode())
        if write_json:
            write_json(result.to_json().encode())
        others: dict[str, bytes] = {}
        for side, path in sides.items():
            others.update(side_outputs.contents(result, side, path, options))
        files.refuse_overwriting([*named, *others], inputs)
        for folder in (Path(path) for side, path in sides.items() if side.folder):
            files.make_folder(folder)
        for name, data in others.items():
            outputs.writer(name)(data)

    terminal.show_findings([*notes_on(deck), *result.findings])
    is_in_parts = any(side.is_printout for side in sides) and not options.output
    is_filed = printout_file is not None or is_in_parts
    if options.json == _STANDARD_OUTPUT:
        terminal.write_exactly(result.to_json())
    elif not is_filed:
        terminal.write_exactly(result.printout(paged=options.paged))
    if is_filed:
        for line in (*result.summary().split("\n"), *(f"wrote {n}" for n in (*named, *others))):
            terminal.tell(line)
    return Status.DONE


def _given(*names: str | None) -> list[str]:
    return [name for name in names if name is not None]
