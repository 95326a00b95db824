"""From any file that cardsim reads to any that it writes. The suffix of the target decides."""

import copy
import json
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from cardsim import _api, _programs
from cardsim._archive import handover, tables
from cardsim._core import files, formats
from cardsim._core.deck import (
    Deck,
    Recovered,
    as_cards,
    card_files,
    files_read,
    notes_on,
    study_bytes,
)
from cardsim._core.files import PathLike
from cardsim._core.findings import DeckError, Finding, Severity, counted, errors, unusable
from cardsim._core.printout import reader
from cardsim._core.printout.completeness import gaps_in
from cardsim._core.printout.figures import Printout
from cardsim._core.program import Program
from cardsim._core.result import Result
from cardsim._core.run_options import Progress, RunOptions
from cardsim._core.scans.documents import from_text, load_printout
from cardsim._core.source import Source, is_study
from cardsim._core.study.study_file import StudyFile

_Files = dict[Path, bytes]

_MOST_GAPS = 5
_ROADS = (formats.SUMO, formats.MAP)
_FORMATS = (formats.STUDY, *formats.TABLES, *_ROADS)


class Conversion(NamedTuple):
    """What ``convert`` did.

    Attributes
    ----------
    files : list of pathlib.Path
        The files that it wrote.
    findings : list of Finding
        What their reader should know, such as the fields that a printout does not show.
    """

    files: list[Path]
    findings: list[Finding]


@dataclass(frozen=True)
class Wishes:
    units: str = "us"
    upgrade: bool = False
    table: str | None = None
    program: str | None = None
    encoding: str | None = None
    job: int | None = None
    origin: tuple[float, float] | None = None
    bearing: float | None = None
    progress: Progress = field(default_factory=Progress)


def convert(
    path: _api.Readable,
    *more: PathLike,
    to: PathLike,
    units: str = "us",
    upgrade: bool = False,
    table: str | None = None,
    program: str | None = None,
    encoding: str | None = None,
    job: int | None = None,
    origin: tuple[float, float] | None = None,
    bearing: float | None = None,
) -> Conversion:
    """Convert a deck, a study, a printout or a result.

    Parameters
    ----------
    path, *more
        Its file or files, or a deck or a result.
    to
        The suffix decides. ``.toml`` is a study; ``.json``, ``.csv``, ``.xlsx`` and ``.parquet``
        are tables; ``.sumocfg`` is for SUMO, and ``.geojson`` for a GIS. A name that has no
        format's suffix is a deck.
    units
        Of a study: "us" or "metric".
    upgrade
        Write the latest dialect.
    table
        Write only this table.
    program, encoding
        Name these if they are not recognised from the contents.
    job
        Which job goes to SUMO or to a GIS, counted from 1.
    origin, bearing
        Where a GIS plan lies, as latitude and longitude, and how it is turned from north.

    Returns
    -------
    Conversion
        The files that were written, and any warnings.

    Examples
    --------
    >>> cardsim.convert("decks/prifre/invented-2.dat", to="freeway.toml").files[0].name
    'freeway.toml'
    """
    wishes = Wishes(units, upgrade, table, program, encoding, job, origin, bearing)
    if _api.is_path(path):
        return convert_files((path, *more), to, wishes)
    _refuse_idle_wishes(wishes, Path(to))
    deck = _api.as_deck(path, *more, program=program, encoding=encoding)
    contents, findings = _of_deck(
        deck, path if isinstance(path, Result) else None, Path(to), wishes
    )
    return _saved(contents, findings, files_read(deck))


def convert_files(paths: Sequence[PathLike], to: PathLike, wishes: Wishes) -> Conversion:
    target = Path(to)
    _refuse_idle_wishes(wishes, target)
    wants_tables = formats.suffix_of(target) in formats.TABLES
    first = load_printout(paths[0], wishes.encoding)
    if tables.is_result(first):
        if not wants_tables or len(paths) > 1:
            cure = f"convert it alone, to one of: {', '.join(formats.TABLES)}"
            raise unusable("not-convertible", "a result holds only tables", cure, first.name)
        return _saved(tables.files_of(tables.of_result(first), target, wishes.table), [], paths)
    if not _is_printout(first, wishes.program):
        deck = _api.read(*paths, program=wishes.program, encoding=wishes.encoding)
        return _saved(*_of_deck(deck, None, target, wishes), [*paths, *files_read(deck)])
    parts = _parts_of_printout(first, paths[1:], wishes, wants_tables)
    printout, losses = joined(parts), [finding for part in parts for finding in _losses(part)]
    if wants_tables:
        contents = tables.files_of(tables.of_printout(printout), target, wishes.table)
        return _saved(contents, losses, paths)
    deck, gaps = recover(printout)
    contents, findings = _of_deck(deck, None, target, wishes, is_recovered=True)
    return _saved(contents, [*losses, *gaps, *findings], paths)


def _saved(contents: _Files, findings: list[Finding], inputs: Sequence[PathLike]) -> Conversion:
    files.refuse_overwriting(contents, inputs)
    files.write_whole({os.fspath(path): data for path, data in contents.items()})
    return Conversion(list(contents), findings)


def recover(printout: Printout) -> Recovered:
    return _programs.program(printout.program).recover(printout)


def _refuse_idle_wishes(wishes: Wishes, target: Path) -> None:
    formats.refuse_others(target, _FORMATS)
    if wishes.units not in ("us", "metric"):
        raise unusable("unknown-units", f"there are no units {wishes.units!r}", "name us or metric")
    suffix = formats.suffix_of(target)
    for is_idle, option, use in (
        (wishes.units != "us" and suffix != formats.STUDY, "units", "a .toml study"),
        (wishes.table is not None and suffix not in formats.TABLES, "table", "tables"),
        (wishes.upgrade and suffix in (*formats.TABLES, *_ROADS), "upgrade", "a deck or a study"),
        (wishes.job is not None and suffix not in _ROADS, "job", "SUMO and GeoJSON"),
        (wishes.origin is not None and suffix != formats.MAP, "origin", "GeoJSON"),
        (wishes.bearing is not None and suffix != formats.MAP, "bearing", "GeoJSON"),
    ):
        if is_idle:
            raise unusable("idle-option", f"--{option} is only for {use}", "leave the option out")


def _is_printout(source: Source, program: str | None) -> bool:
    return source.is_document or not (
        is_study(source) or _programs.printer_of(source, program) is None
    )


def _parts_of_printout(
    first: Source, more: Sequence[PathLike], wishes: Wishes, salvages: bool
) -> list[Printout]:
    """A program of several decks may have had a printout for each of its stages.

    A deck is recovered only from lines that need no repair.
    """
    sources = [first, *(load_printout(path, wishes.encoding) for path in more)]
    if more and all(each.is_document for each in sources):
        sources = [from_text("\f".join("\n".join(x.texts) + "\n" for x in sources), first.name)]
    read = reader.read if salvages else reader.read_exactly
    printout, *others = (
        read(each.name, _programs.program_of_printout(each, wishes.program), each.lines)
        for each in sources
    )
    for other in others:
        if other.program != printout.program or _programs.program(other.program).most_decks == 1:
            cure = "convert them one at a time"
            raise unusable(
                "too-many-files", "these are not parts of one printout", cure, other.name
            )
    return [printout, *others]


def joined(parts: Sequence[Printout]) -> Printout:
    name = ", ".join(each.name for each in parts)
    return parts[0]._replace(name=name, lines=[line for each in parts for line in each.lines])


def _losses(printout: Printout) -> Iterator[Finding]:
    def warning(code: str, message: str, cure: str, line: int | None = None) -> Finding:
        return Finding(Severity.WARNING, code, message, cure, printout.name, line)

    if unread := reader.unread(printout.lines):
        message = f"{counted(len(unread), 'line')} could not be read as figures, from here on"
        yield warning("unread", message, "what they hold is not converted", unread[0].number)
    program = _programs.program(printout.program)
    if not program.is_read_by_place(printout) and (
        gaps := gaps_in(printout, program.printed_layouts())
    ):
        cure = "the tables are incomplete, and time slices or jobs are counted as they come"
        yield warning(
            "part-of-printout",
            f"this is only a part of a printout: {'; '.join(gaps[:_MOST_GAPS])}",
            cure,
        )
    if printout.damage:
        numbers = [x for line in printout.lines for x in line.figures if x.is_number]
        illegible = sum(each.is_illegible for each in numbers)
        repaired = sum(bool(each.scanned) and not each.is_illegible for each in numbers)
        message = (
            f"this is a scan: of its figures, {len(numbers) - repaired - illegible:,} were read, "
            f"{repaired:,} repaired, and {illegible:,} are illegible and left empty"
        )
        cure = "the table `marks` lists those; a digit read as another shows only under `verify`"
        yield warning("scan", message, cure)


def _of_deck(
    deck: Deck, result: Result | None, target: Path, wishes: Wishes, is_recovered: bool = False
) -> tuple[_Files, list[Finding]]:
    """The deck is run if figures are wanted, unless its ``result`` is at hand."""

    def figures() -> Result:
        with files.Outputs() as outputs:
            return result or _api.run_into(outputs, deck, RunOptions(progress=wishes.progress))

    suffix = formats.suffix_of(target)
    if suffix in formats.TABLES:
        result = figures()
        contents = tables.files_of(json.loads(result.to_json()), target, wishes.table)
        findings = list(result.findings)
    elif suffix == formats.SUMO:
        contents, findings = handover.sumo_files(deck, target, wishes.job)
    elif suffix == formats.MAP:
        place = wishes.origin, wishes.bearing
        contents, findings = handover.map_file(deck, figures, target, wishes.job, *place)
    else:
        contents, findings = _written(deck, target, wishes, is_recovered)
    return contents, [*notes_on(deck), *findings]


def _written(
    deck: Deck, target: Path, wishes: Wishes, is_recovered: bool
) -> tuple[_Files, list[Finding]]:
    """A recovered deck is written with its errors, which its user can then mend."""
    findings = deck.check()
    is_to_study = formats.suffix_of(target) == formats.STUDY
    if errors(findings) and (is_to_study or not is_recovered):
        raise DeckError(findings)
    is_deck_to_deck = not (is_to_study or is_recovered or isinstance(deck, StudyFile))
    cards, program = as_cards(deck), _programs.program(deck.program)
    # A converter's cards are written as it wrote them, to the last blank.
    keeps_blanks = not isinstance(deck, StudyFile) and cards is not deck
    if wishes.upgrade or (is_deck_to_deck and program.offers(Program.upgrade)):
        cards = copy.deepcopy(cards)  # the caller's own deck stays as it is
        program.upgrade(cards)
    if is_to_study:
        return {target: study_bytes(cards, wishes.units == "metric")}, findings
    return card_files(cards, target, keeps_blanks), findings
