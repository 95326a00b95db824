"""``cardsim batch``."""

import argparse
from collections.abc import Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from cardsim import _programs
from cardsim._batch.api import FIRST_ROUND, MOST_SEEDS
from cardsim._cli import terminal
from cardsim._cli.common import Status, add_reading_options, count
from cardsim._core import files, formats
from cardsim._core.findings import counted, errors, unusable
from cardsim._core.program import Program

if TYPE_CHECKING:
    from cardsim._batch.result import BatchResult
    from cardsim._batch.rounds import Request

SUMMARY = "run decks over many seeds and a grid of study fields, and give means and differences"
EXAMPLE = "cardsim batch july98.inp --seeds 20 --vary flow_vph=400,800 -o flows.csv"

_STANDARD_OUTPUT = "-"
_MOST_LINES = 60


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("decks", nargs="+", metavar="DECK", help="decks or studies; each is an alternative")
    add(
        "--seeds",
        type=count,
        metavar="N",
        help="run replications 1 to N; by default, each deck's own seeds once",
    )
    add(
        "--vary",
        action="append",
        default=[],
        metavar="FIELD=VALUES",
        help="a study field and its values, as 400,600 or FROM:TO:STEP; repeat it for a grid",
    )
    add(
        "--table",
        action="append",
        default=[],
        metavar="NAME",
        help="follow this table of the JSON results; by default the headline one",
    )
    add(
        "--baseline",
        type=count,
        default=1,
        metavar="N",
        help="the deck or grid point that the others are compared with; by default 1",
    )
    add(
        "--rank",
        metavar="MEASURE",
        help="rank the alternatives by this, such as total_delay_s; by default the headline one",
    )
    add("--confidence", type=float, default=95, metavar="PERCENT", help="by default 95")
    add_reading_options(parser)
    add = parser.add_argument_group("running until a precision is reached").add_argument
    add(
        "--precision",
        action="append",
        default=[],
        metavar="MEASURE=HALF_WIDTH",
        help=f"as speed_mph=0.2 or passes=5%%; it starts with --seeds, or {FIRST_ROUND}",
    )
    add("--of-differences", action="store_true", help="ask it of the differences, not the means")
    add("--max-seeds", type=count, metavar="N", help=f"give up here; by default {MOST_SEEDS}")
    add = parser.add_argument_group("outputs (.csv, .xlsx, .parquet or .json)").add_argument
    add("-o", "--output", metavar="FILE", help="write the table here, and show a short summary")
    add("--json", metavar="FILE", help="write the table and the failures; - for standard output")
    add("--runs", metavar="FILE", help="write every run's figures")
    programs = _programs.offering(Program.spreadsheet_row)
    add("--multirun", metavar="FILE", help=f"write the original's spreadsheet of runs ({programs})")
    add("--units", choices=("metric", "us"), help="of --multirun; by default metric, as in 1998")
    add = parser.add_argument_group("where it runs").add_argument
    add("--workers", type=count, metavar="N", help="processes; by default one for each core")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler's workers")
    add("--store", metavar="DIR", help="keep finished runs here; by default in OUTPUT.runs")


def execute(options: argparse.Namespace) -> Status:
    from cardsim._batch.result import runs_of
    from cardsim._batch.rounds import run_batch
    from cardsim._cli.batch_progress import TerminalWatcher

    named = {
        name: path
        for name in ("output", "json", "runs", "multirun")
        if (path := getattr(options, name)) not in (None, _STANDARD_OUTPUT)
    }
    request = _request(options, list(named.values()))
    files.refuse_overwriting([*named.values(), request.store], options.decks)
    for name, path in named.items():
        formats.refuse_others(path, (".json",) if name == "json" else formats.TABLES)
    with closing(TerminalWatcher(list(named.values()), options.multirun is not None)) as watcher:
        try:
            result = run_batch(request, watcher)
        except KeyboardInterrupt:
            terminal.tell(f"finished runs are kept in {request.store}; the same command resumes")
            raise
    terminal.show_findings(result.findings)
    _write(result, named, options)
    runs = runs_of(result)
    terminal.tell(f"{counted(runs.made, 'run')} made, {runs.reused:,} found in {request.store}")
    if result.failures:
        failed = {failure["alternative"] for failure in result.failures}
        terminal.tell(f"{counted(len(failed), 'alternative')} had errors or failed runs")
    return Status.FAULTS_FOUND if result.failures or errors(result.findings) else Status.DONE


def _pairs(option: str, texts: Sequence[str]) -> dict[str, str]:
    pairs = {}
    for text in texts:
        name, equals, value = (part.strip() for part in text.partition("="))
        if not equals or name in pairs:
            fault = "is given twice" if equals else "has no ="
            raise unusable("bad-batch", f"{option} {name} {fault}", "write NAME=VALUE, once")
        pairs[name] = value
    return pairs


def _request(options: argparse.Namespace, outputs: Sequence[str]) -> "Request":
    from cardsim._batch.grid import parse_values
    from cardsim._batch.rounds import Request

    for name, needed in (("units", "multirun"), ("max_seeds", "precision")):
        if getattr(options, name) is not None and not getattr(options, needed):
            message = f"--{name.replace('_', '-')} has no effect without --{needed}"
            raise unusable("bad-batch", message, f"add --{needed}, or leave it out")
    if _STANDARD_OUTPUT in (options.runs, options.multirun):
        raise unusable("bad-batch", "only -o and --json can be -", "name a file")
    beside = next((path for path in outputs if not files.is_stream(Path(path))), "batch")
    return Request(
        decks=options.decks,
        store=options.store or f"{beside}.runs",
        seeds=options.seeds,
        grid={n: parse_values(n, text) for n, text in _pairs("--vary", options.vary).items()},
        tables=list(dict.fromkeys(options.table)),
        baseline=options.baseline,
        confidence=options.confidence,
        precision=_pairs("--precision", options.precision),
        of_differences=options.of_differences,
        first_round=FIRST_ROUND,
        max_seeds=MOST_SEEDS if options.max_seeds is None else options.max_seeds,
        workers=options.workers,
        scheduler=options.scheduler,
        program=options.program,
        encoding=options.encoding,
        rank=options.rank,
    )


def _write(result: "BatchResult", named: dict[str, str], options: argparse.Namespace) -> None:
    from cardsim._batch.ranking import in_words
    from cardsim._batch.result import means_in_words
    from cardsim._batch.table_files import result_bytes, table_bytes

    multirun = partial(result.multirun, options.units or "metric")
    with files.Outputs() as outputs:
        for name, path in named.items():
            pieces = {
                "output": result_bytes(path, result),
                "json": result_bytes("all.json", result),
                "runs": table_bytes(path, name, result.runs),
                "multirun": table_bytes(path, name, multirun),
            }[name]
            write = outputs.writer(path)
            for data in pieces:
                write(data)
    if options.json == _STANDARD_OUTPUT:
        terminal.write_exactly(result.to_json())
    elif "output" not in named:
        terminal.write_exactly(b"".join(result_bytes("all.csv", result)).decode("utf-8-sig"))
    if "output" in named:
        _tell_some(means_in_words(result))
    _tell_some(list(in_words(result.ranking)))
    for path in named.values():
        terminal.tell(f"wrote {path}")


def _tell_some(lines: list[str]) -> None:
    for line in lines[:_MOST_LINES] + ["..."] * (len(lines) > _MOST_LINES):
        terminal.tell(line)
