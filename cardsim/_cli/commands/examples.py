"""``cardsim examples``."""

import argparse
from pathlib import Path

from cardsim import _programs
from cardsim._cli import terminal
from cardsim._cli.common import Status
from cardsim._core import files
from cardsim._core.findings import unusable
from cardsim._core.source import DECK_LIMIT

SUMMARY = "write the sample decks into a folder"
EXAMPLE = "cardsim examples samples"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", type=Path)


def execute(options: argparse.Namespace) -> Status:
    samples = {options.folder / name: data for name, data in _samples().items()}
    for path, data in samples.items():
        if path.exists() and files.read_bytes(path, DECK_LIMIT.megabytes) != data:
            message = "this file exists and differs from the sample, so nothing was written"
            raise unusable("overwrite", message, "name another folder, or move the file", str(path))
    for folder in {path.parent for path in samples}:
        files.make_folder(folder)
    files.write_whole(dict(samples.items()))
    terminal.write_lines(map(str, samples))
    return Status.DONE


def _samples() -> dict[Path, bytes]:
    package = Path(__file__).parents[2]
    # A wheel carries the decks inside the package; a checkout keeps them beside it.
    decks = package / "_decks" if (package / "_decks").is_dir() else package.parent / "decks"
    samples = {
        path.relative_to(decks): path.read_bytes()
        for path in sorted(decks.rglob("*"))
        if path.is_file()
    }
    for program in _programs.PROGRAMS:
        if text := program.calibration_text():
            samples[Path(program.name, "calibration.toml")] = text.encode()
    return samples
