"""``cardsim report``."""

import argparse
from contextlib import closing
from pathlib import Path

from cardsim._cli import terminal
from cardsim._cli.common import DECKS, Status, add_reading_options, count
from cardsim._cli.progress import TerminalProgress
from cardsim._core import files, formats
from cardsim._core.deck import Deck, files_read
from cardsim._core.findings import unusable
from cardsim._core.run_options import RunOptions

SUMMARY = "make a page of pictures and tables from a deck, a batch or a capacity"
EXAMPLE = "cardsim report marin101.dat -o marin101.html --plots plots"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "decks",
        nargs="+",
        metavar="DECK",
        help=f"{DECKS}; several of them, to compare; or the JSON of a batch or a capacity",
    )
    parser.add_argument("-o", "--output", metavar="FILE", help="write the page here, as HTML")
    parser.add_argument("--plots", metavar="DIR", type=Path, help="write each plot into a folder")
    parser.add_argument(
        "--plot-format", choices=("svg", "png", "pdf"), help="of --plots; by default svg"
    )
    parser.add_argument(
        "--printout-pdf", metavar="FILE", help="write the printout on line-printer paper"
    )
    parser.add_argument(
        "--seeds", type=count, metavar="N", help="replications of a random model; by default 10"
    )
    parser.add_argument(
        "--seed", type=count, metavar="N", help="show replication N, and average from it on"
    )
    parser.add_argument(
        "--baseline", type=count, metavar="N", help="of several decks; by default 1"
    )
    parser.add_argument("--rank", metavar="MEASURE", help="by which several decks are ranked")
    parser.add_argument("--calibration", metavar="FILE", help="as for `cardsim run`")
    add_reading_options(parser)


def execute(options: argparse.Namespace) -> Status:
    _refuse_pointless(options)
    from cardsim._pictures.api import read, report_of

    source = read(options.decks, options.program, options.encoding)
    inputs = [*options.decks, *filter(None, [options.calibration])]
    inputs += files_read(source) if isinstance(source, Deck) else []
    wanted = [(options.output, formats.PAGES), (options.printout_pdf, (".pdf",))]
    formats.refuse_misnamed(wanted, inputs)
    named = [name for name, _ in wanted if name is not None]
    with files.Outputs() as outputs:
        # Opened first, so that a wrong path is told before the runs and not after them.
        writers = {name: outputs.writer(name) for name in named}
        with closing(TerminalProgress()) as progress:
            how = RunOptions(options.seed, options.calibration, progress=progress)
            report = report_of(source, options.seeds, how, options.baseline, options.rank)
        if options.printout_pdf is not None:
            writers[options.printout_pdf](report.printout_pdf())
        if options.output is not None:
            writers[options.output](report.html().encode())
        if options.plots is not None:
            drawn = report.plots(options.plot_format or "svg")
            if not drawn:
                raise unusable("no-such-output", "this report has no plots", "leave --plots out")
            plots = {str(options.plots / name): data for name, data in drawn.items()}
            named += plots
            files.refuse_overwriting(named, inputs)
            files.make_folder(options.plots)
            for name, data in plots.items():
                outputs.writer(name)(data)
    terminal.show_findings(report.findings)
    for name in named:
        terminal.tell(f"wrote {name}")
    return Status.DONE


def _refuse_pointless(options: argparse.Namespace) -> None:
    if (options.output, options.plots, options.printout_pdf) == (None, None, None):
        cure = "add -o FILE.html, --plots DIR or --printout-pdf FILE"
        raise unusable("no-output", "nothing was asked for", cure)
    if options.plot_format and options.plots is None:
        message = "--plot-format has no effect without --plots"
        raise unusable("no-such-output", message, "add --plots, or leave it out")
    if options.output and formats.suffix_of(options.output) in (".pdf", ".png", ".svg"):
        cure = "name it .html; --plots and --printout-pdf write the other kinds"
        raise unusable("no-such-output", "the page is HTML", cure, options.output)
