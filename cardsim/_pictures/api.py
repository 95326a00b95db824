"""``cardsim.report``."""

import operator
import os
from collections.abc import Sequence

from cardsim import _api
from cardsim._core import files
from cardsim._core.deck import Deck, notes_on
from cardsim._core.files import PathLike
from cardsim._core.findings import Finding, unusable
from cardsim._core.pictures.drawing import house_style, refuse_unknown_format, saved
from cardsim._core.run_options import RunOptions
from cardsim._pictures import batch_report, capacity_report, deck_report
from cardsim._pictures.contents import Contents
from cardsim._pictures.documents import Document
from cardsim._pictures.line_printer import pdf_of
from cardsim._pictures.page import Picture, page_of

_USUAL_SEEDS, _MOST_SEEDS = 10, 1000
_MOST_MEGABYTES = 50


class Report:
    """The page, plots and printout of a study. ``findings`` has the run's warnings and notes."""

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
    source: Deck | PathLike, *more: PathLike, seed: int | None = None, seeds: int | None = None
) -> Report:
    """Report on a deck, on the files of one, or on the JSON file of a batch or a capacity.

    ``seed`` picks the run that is shown in full. A random model's means are over ``seeds``
    replications, by default 10, from ``seed`` or from 1.
    """
    if not isinstance(source, Deck):
        return report_of(read([source, *more]), seeds, RunOptions(seed))
    if more:
        raise TypeError("report() takes one deck, or the paths of its files")
    return report_of(source, seeds, RunOptions(seed))


def read(
    paths: Sequence[PathLike], program: str | None = None, encoding: str | None = None
) -> Deck | Document:
    # A pipe can be read only once, so it is taken for a deck.
    for path in filter(os.path.isfile, paths):
        data = files.read_bytes(path, _MOST_MEGABYTES)
        if data.removeprefix(b"\xef\xbb\xbf").translate(None, b" \t\r\n").startswith(b'{"'):
            if len(paths) > 1:
                message, cure = "a JSON file stands alone", "report on one at a time"
                raise unusable("too-many-decks", message, cure, os.fspath(path))
            return Document(os.fspath(path), data)
    return _api.read(*paths, program=program, encoding=encoding)


def report_of(source: Deck | Document, seeds: int | None, options: RunOptions) -> Report:
    if isinstance(source, Document):
        if (seeds, options.seed, options.calibration) != (None, None, None):
            message = "these runs are already made, so seeds and calibration have no effect"
            raise unusable("bad-option", message, "leave them out", source.name)
        return Report(_contents_of(source))
    seeds = _USUAL_SEEDS if seeds is None else operator.index(seeds)
    if not 1 <= seeds <= _MOST_SEEDS:
        cure = f"give from 1 to {_MOST_SEEDS:,}; for more, report on a batch"
        raise unusable("bad-seed", f"the number of seeds is {seeds}", cure)
    _api.refuse_unusable(source, options)
    contents, findings = deck_report.contents_of(source, seeds, options)
    return Report(contents, [*notes_on(source), *findings])


def _contents_of(document: Document) -> Contents:
    if "runs" in document.top:
        raise document.fault("this is the JSON of one run, which lacks what a report draws")
    if document.top.get("format") != 1 or not document.top.keys() & {"table", "speed_flow"}:
        raise document.fault("this is not the JSON of a batch or a capacity, in format 1")
    reader = batch_report.contents_of if "table" in document.top else capacity_report.contents_of
    return reader(document)
