"""``cardsim compare``."""

import argparse
import math
from collections.abc import Iterator, Sequence

from cardsim._archive.comparison import compared
from cardsim._cli import terminal
from cardsim._cli.common import Status, add_page_option, add_reading_options, count
from cardsim._core import files, formats
from cardsim._core.findings import counted
from cardsim._core.printout.compare import Comparison, LineDifference, Tolerance
from cardsim._core.printout.side_by_side import page_of
from cardsim._core.scans.documents import load_printout

SUMMARY = "compare two printouts: which lines differ, and which figures"
EXAMPLE = "cardsim compare archived.lst new.lst --tolerance speed=1 --percent 0.5"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("expected", metavar="EXPECTED")
    parser.add_argument("actual", metavar="ACTUAL")
    parser.add_argument(
        "--tolerance",
        type=_tolerance,
        action="append",
        default=[],
        metavar="[NAME=]AMOUNT",
        help="let figures, or those of one name, differ by this much; may be repeated",
    )
    parser.add_argument(
        "--percent",
        type=_amount,
        default=0.0,
        metavar="P",
        help="let figures differ by P percent of the expected value",
    )
    parser.add_argument(
        "--most",
        type=count,
        default=50,
        metavar="N",
        help="list at most N lines and N figures (default 50; 0 for all)",
    )
    parser.add_argument(
        "--exact",
        action="store_true",
        help="ask for the very characters: -0 is not 0, and blank lines and carriage control count",
    )
    add_page_option(parser)
    add_reading_options(parser)


def execute(options: argparse.Namespace) -> Status:
    by_name = dict(options.tolerance)
    tolerance = Tolerance(by_name.pop("", 0.0), options.percent, by_name, options.exact)
    names = options.expected, options.actual
    formats.refuse_misnamed([(options.page, formats.PAGES)], names)
    sources = load_printout(options.expected, options.encoding), load_printout(options.actual)
    comparison, sides, is_swapped = compared(sources, tolerance, options.program)
    if options.page:
        names = (options.actual, options.expected) if is_swapped else names
        verdict = list(_verdict(comparison))[::-1]
        files.write_whole({options.page: page_of(sides(), names, verdict)})
    terminal.write_lines(_report(comparison, options.most or None))
    return Status.DONE if comparison.equal else Status.FAULTS_FOUND


def _report(comparison: Comparison, most: int | None) -> Iterator[str]:
    lines, figures = comparison.lines, comparison.figures
    if lines:
        yield "Lines that differ (- expected, + actual):"
        for difference in lines[:most]:
            yield from _both_lines(difference)
        yield from _rest(lines, most)
    if figures:
        yield "Figures that differ:"
        yield from (f"  {figure}" for figure in figures[:most])
        yield from _rest(figures, most)
    yield from _verdict(comparison)


def _verdict(comparison: Comparison) -> Iterator[str]:
    lines, figures = comparison.lines, comparison.figures
    if comparison.illegible:
        yield f"Illegible, and so not compared: {counted(comparison.illegible, 'figure')}."
    compared = counted(comparison.figures_compared, "figure")
    within = comparison.figures_within_tolerance
    tolerated = f" ({within:,} only within tolerance)" if within else ""
    if comparison.spacing_ignored:
        yield "One printout has lost its spacing or its carriage control, so these do not count."
    if comparison.equal:
        yield f"The printouts agree: {compared} compared{tolerated}."
    else:
        differing = f"{counted(len(lines), 'line')} and in {len(figures):,} of {compared}"
        yield f"The printouts differ in {differing}{tolerated}."


def _both_lines(difference: LineDifference) -> Iterator[str]:
    old_number, old, new_number, new = difference
    if old is not None:
        yield f"- line {old_number:<5} {old}".rstrip()
    if new is not None:
        yield f"+ line {new_number:<5} {new}".rstrip()


def _rest(items: Sequence[object], most: int | None) -> Iterator[str]:
    if most and len(items) > most:
        yield f"  ... and {len(items) - most:,} more (--most 0 lists all)"
    yield ""


def _tolerance(text: str) -> tuple[str, float]:
    name, _, amount = text.rpartition("=")
    return name.strip().replace(" ", "_"), _amount(amount)


def _amount(text: str) -> float:
    try:
        amount = float(text)
    except ValueError:
        amount = math.nan
    if not 0 <= amount < math.inf:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of 0 or more")
    return amount
