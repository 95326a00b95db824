"""``cardsim test``."""

import argparse
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from cardsim._cli import terminal
from cardsim._cli.common import Status, count
from cardsim._cli.progress import TerminalProgress
from cardsim._core import files, formats
from cardsim._core.findings import counted, unusable
from cardsim._suites import goldens
from cardsim._suites.junit import junit_bytes
from cardsim._suites.suite import Verdicts, tested

SUMMARY = "run each deck in a folder against the golden printout beside it"
EXAMPLE = "cardsim test suite --junit results.xml"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", help="its cardsim-test.toml holds any tolerances")
    parser.add_argument(
        "--update",
        action="store_true",
        help="write the golden printouts that are missing or fail, but no historical one",
    )
    parser.add_argument("--junit", metavar="FILE", help="write the verdicts as JUnit XML")
    parser.add_argument("--workers", type=count, metavar="N", help="by default, one for each core")


def execute(options: argparse.Namespace) -> Status:
    folder = Path(options.folder)
    if options.junit and _is_an_input(Path(options.junit), folder):
        message = "this file is a part of the suite, and would be overwritten"
        raise unusable("overwrite", message, "name another file", options.junit)
    formats.refuse_others(options.junit or "", [".xml"])
    with closing(TerminalProgress()) as progress:
        verdicts = tested(folder, options.update, options.workers, progress.advanced)
    if options.junit:
        files.write_whole({options.junit: junit_bytes(folder.resolve().name, verdicts)})
    terminal.write_lines(_report(verdicts))
    return Status.DONE if all(x.status.is_good for x in verdicts.values()) else Status.FAULTS_FOUND


def _is_an_input(path: Path, folder: Path) -> bool:
    is_inside = path.is_file() and path.resolve().is_relative_to(folder.resolve())
    return is_inside and path.suffix.lower() != ".xml"


def _report(verdicts: Verdicts) -> Iterator[str]:
    for name, verdict in verdicts.items():
        yield f"{verdict.status:<11} {name}: {verdict.message}"
        yield from (f"{'':<14}{detail}" for detail in verdict.details)
    counts = Counter(verdict.status for verdict in verdicts.values())
    tally = ", ".join(f"{counts[each]:,} {each}" for each in goldens.Status if counts[each])
    yield f"{counted(len(verdicts), 'case')}: {tally}"
