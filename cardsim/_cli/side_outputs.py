"""What ``cardsim run`` can write beside the printout, for the one program that has it."""

import argparse
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from cardsim._core.findings import unusable


class SideOutput(NamedTuple):
    name: str
    program: str
    meaning: str
    text: Callable[[Any, argparse.Namespace], str]


_FILES = (
    SideOutput("twosum", "twopas", "the TWOSUM file", lambda result, _: result.twosum()),
    SideOutput(
        "summary",
        "twopas",
        "the summary and detail pages",
        lambda result, options: result.summary_pages(options.units or "us"),
    ),
    SideOutput("punch", "texas", "the punched cards", lambda result, _: result.punched_cards()),
    SideOutput(
        "simstat",
        "texas",
        "version 6's statistics file",
        lambda result, _: result.statistics_file(),
    ),
    SideOutput("headways", "dvhpro", "a DISFIT deck", lambda result, _: result.headway_deck()),
)
_FOLDERS = {"plots": "texas", "listings": "texas"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("other outputs")
    for file in _FILES:
        meaning = f"write {file.meaning} ({file.program.upper()})"
        group.add_argument(f"--{file.name}", metavar="FILE", help=meaning)
    group.add_argument("--units", choices=("us", "metric"), help="of --summary; by default us")
    group.add_argument(
        "--listings",
        metavar="DIR",
        type=Path,
        help="write each processor's listing into a folder (TEXAS)",
    )
    group.add_argument(
        "--plots", metavar="DIR", type=Path, help="draw the geometry into a folder (TEXAS)"
    )
    group.add_argument(
        "--plot-format", choices=("svg", "png", "pdf"), help="of --plots; by default svg"
    )


def file_names(options: argparse.Namespace) -> list[str]:
    return [name for file in _FILES if (name := getattr(options, file.name)) is not None]


def folders(options: argparse.Namespace) -> list[Path]:
    return [folder for name in _FOLDERS if (folder := getattr(options, name)) is not None]


def refuse_unavailable(options: argparse.Namespace, program: str) -> None:
    for name, owner in (*((file.name, file.program) for file in _FILES), *_FOLDERS.items()):
        if getattr(options, name) is not None and owner != program:
            message = f"--{name} is for {owner.upper()}, and this is a {program.upper()} deck"
            raise unusable("no-such-output", message, "leave the option out")
    for name, needed in (("units", "summary"), ("plot-format", "plots")):
        if getattr(options, name.replace("-", "_")) and getattr(options, needed) is None:
            message = f"--{name} has no effect without --{needed}"
            raise unusable("no-such-output", message, f"add --{needed}, or leave it out")


def contents(result: Any, options: argparse.Namespace) -> Iterator[tuple[str, bytes]]:
    for file in _FILES:
        if (name := getattr(options, file.name)) is not None:
            yield name, file.text(result, options).encode()
    if options.listings is not None:
        for name, text in result.listings(paged=options.paged).items():
            yield str(options.listings / name), text.encode()
    if options.plots is not None:
        for name, picture in result.plots(options.plot_format or "svg").items():
            yield str(options.plots / name), picture
