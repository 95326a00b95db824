"""``cardsim.report``."""

import operator
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from cardsim import _api
from cardsim._batch.api import batch
from cardsim._batch.result import BatchResult, runs_of
from cardsim._capacity.estimate import Capacity
from cardsim._core import files
from cardsim._core.deck import Deck, notes_on
from cardsim._core.findings import DeckError, Finding, InputError, errors, unusable
from cardsim._core.pictures.drawing import house_style, refuse_unknown_format, saved
from cardsim._core.run_options import RunOptions
from cardsim._pictures import batch_report, capacity_report, deck_report
from cardsim._pictures.contents import Contents
from cardsim._pictures.documents import Document
from cardsim._pictures.line_printer import pdf_of
from cardsim._pictures.page import Picture, page_of

_USUAL_SEEDS, _MOST_SEEDS = 10, 1000
_MOST_MEGABYTES = 50


class Alternatives(NamedTuple):
    """Several decks or studies to compare."""

    decks: Sequence[Any]
    program: str | None
    encoding: str | None


Subject = Deck | Document | Alternatives
Reportable = _api.Readable | BatchResult | Capacity


class Report:
    """What ``report`` gives: a study's page, its plots and its printout. It writes no file.

    Attributes
    ----------
    findings : tuple of Finding
        The warnings and notes of its runs.

    Examples
    --------
    >>> from pathlib import Path
    >>> report = cardsim.report("decks/prifre/bottleneck.toml")
    >>> size = Path("bottleneck.html").write_text(report.html(), encoding="utf-8")
    >>> "speed.png" in report.plots("png")
    True
    """

    def __init__(self, contents: Contents, findings: Sequence[Finding] = ()) -> None:
        self._contents, self.findings = contents, tuple(findings)
        self._drawn: dict[str, list[list[Picture]]] = {}

    def html(self) -> str:
        """One page that needs no other file and no network."""
        return page_of(self._contents, self._pictures("svg"))

    def plots(self, format: str = "svg") -> dict[str, bytes]:
        """The page's plots as "svg", "png" or "pdf", by file name."""
        sections = zip(self._contents.named_sections(), self._pictures(format), strict=True)
        return {
            f"{prefix}{picture.name}.{format}": picture.data
            for prefix, pictures in sections
            for picture in pictures
        }

    def printout_pdf(self) -> bytes:
        """The printout, on line-printer paper."""
        if self._contents.printout is None:
            message = "a batch or a capacity has no printout"
            raise unusable("no-such-output", message, "give a deck, or do not ask for the PDF")
        return pdf_of(self._contents.printout)

    def __repr__(self) -> str:
        return f"<Report: {self._contents.sections[0].title.strip()!r}>"

    def _pictures(self, file_format: str) -> list[list[Picture]]:
        refuse_unknown_format(file_format)
        if file_format not in self._drawn:
            with house_style():
                self._drawn[file_format] = [
                    [Picture(p.name, p.caption, saved(p.figure, file_format)) for p in each.plots()]
                    for each in self._contents.named_sections().values()
                ]
        return self._drawn[file_format]


def report(
    source: Reportable,
    *more: _api.Readable,
    seed: int | None = None,
    seeds: int | None = None,
    baseline: int | None = None,
    rank: str | None = None,
) -> Report:
    """Make a page of pictures and tables.

    Parameters
    ----------
    source, *more
        A deck, a result, or a deck's paths; several of those, to compare them; or a batch or a
        capacity, or the path of its JSON.
    seed
        The run that is shown in full, and the first that is averaged.
    seeds
        How many replications of a random model are averaged; by default 10.
    baseline, rank
        As for ``batch``, if several are compared.

    Returns
    -------
    Report
        It gives the page, the plots and the printout as a PDF.

    Examples
    --------
    >>> "Levels of service" in cardsim.report("decks/prifre/bottleneck.toml").html()
    True
    """
    if isinstance(source, BatchResult | Capacity) and not more:
        given: Subject = Document("<result>", source.to_json().encode())
    else:
        given = read([source, *more])
    return report_of(given, seeds, RunOptions(seed), baseline, rank)


def read(given: Sequence[Any], program: str | None = None, encoding: str | None = None) -> Subject:
    # A pipe can be read only once, so it is taken for a deck.
    for path in (each for each in given if _api.is_path(each) and Path(each).is_file()):
        data = files.read_bytes(path, _MOST_MEGABYTES)
        if data.removeprefix(b"\xef\xbb\xbf").translate(None, b" \t\r\n").startswith(b'{"'):
            if len(given) > 1:
                message, cure = "a JSON file stands alone", "report on one at a time"
                raise unusable("too-many-decks", message, cure, os.fspath(path))
            return Document(os.fspath(path), data)
    if given[1:] and not all(map(_api.is_path, given)):
        return Alternatives(given, program, encoding)
    try:
        return _api.as_deck(*given, program=program, encoding=encoding)
    except InputError as error:
        if error.findings[0].code not in ("too-many-decks", "two-of-a-kind"):
            raise
        return Alternatives(given, program, encoding)


def report_of(
    source: Subject,
    seeds: int | None,
    options: RunOptions,
    baseline: int | None = None,
    rank: str | None = None,
) -> Report:
    if not isinstance(source, Alternatives) and (baseline, rank) != (None, None):
        message = "a baseline and a ranking are for several decks or studies"
        raise unusable("bad-option", message, "leave them out, or give them to `cardsim batch`")
    if isinstance(source, Document):
        if (seeds, options.seed, options.calibration) != (None, None, None):
            message = "these runs are already made, so seeds and calibration have no effect"
            raise unusable("bad-option", message, "leave them out", source.name)
        return Report(_contents_of(source))
    seeds = _USUAL_SEEDS if seeds is None else operator.index(seeds)
    if not 1 <= seeds <= _MOST_SEEDS:
        cure = f"give from 1 to {_MOST_SEEDS:,}; for more, report on a batch"
        raise unusable("bad-seed", f"the number of seeds is {seeds}", cure)
    if isinstance(source, Alternatives):
        if (options.seed, options.calibration) != (None, None):
            message = "a seed or a calibration is for one deck, and these are several"
            raise unusable("bad-option", message, "leave it out")
        return _compared(source, seeds, 1 if baseline is None else baseline, rank)
    _api.refuse_unusable(source, options)
    contents, findings = deck_report.contents_of(source, seeds, options)
    return Report(contents, [*notes_on(source), *findings])


def _compared(alternatives: Alternatives, seeds: int, baseline: int, rank: str | None) -> Report:
    decks, program, encoding = alternatives
    result = batch(
        decks,
        seeds=seeds,
        baseline=baseline,
        rank=rank,
        workers=1,
        program=program,
        encoding=encoding,
    )
    of_decks = [finding for case in runs_of(result).cases for finding in case.findings]
    if errors(of_decks):
        raise DeckError(of_decks)
    contents = _contents_of(Document("<comparison>", result.to_json().encode()))
    return Report(contents, [*of_decks, *result.findings])


def _contents_of(document: Document) -> Contents:
    if "runs" in document.top:
        raise document.fault("this is the JSON of one run, which lacks what a report draws")
    if document.top.get("format") != 1 or not document.top.keys() & {"table", "speed_flow"}:
        raise document.fault("this is not the JSON of a batch or a capacity, in format 1")
    reader = batch_report.contents_of if "table" in document.top else capacity_report.contents_of
    return reader(document)
