"""What a batch runs: each deck, at each point of the grid."""

import math
import os
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations, product
from pathlib import Path
from typing import Any

from cardsim import _api, _programs
from cardsim._batch.grid import MOST_ALTERNATIVES, Field
from cardsim._batch.worker import Parcel
from cardsim._core import files
from cardsim._core.deck import Deck, as_cards, as_source, as_sources, files_read, name_of, notes_on
from cardsim._core.findings import CardsimError, Finding, InputError, Severity, errors, unusable
from cardsim._core.program import AnyProgram
from cardsim._core.source import DECK_LIMIT, Source, decode, is_study, load
from cardsim._core.study.plain import plain_toml, plain_value
from cardsim._core.study.study_file import StudyFile

Grid = Mapping[str, Sequence[Any]]


@dataclass
class Case:
    """A deck at one point of the grid. If it cannot run, it has findings and no parcel."""

    deck: str
    changes: dict[str, Any]
    findings: list[Finding]
    parcel: Parcel | None = None
    seeds: list[Any] = field(default_factory=list)  # its own, for each job
    files_read: list[str] = field(default_factory=list)

    @property
    def label(self) -> str:
        return " ".join([self.deck, *(f"{n}={plain_value(v)}" for n, v in self.changes.items())])


def cases_of(
    paths: Sequence[files.PathLike | Deck], grid: Grid, program: str | None, encoding: str | None
) -> list[Case]:
    for name in [name for name, values in grid.items() if not values]:
        raise unusable("bad-grid", f"{name} has no values", "give at least one")
    if (count := len(paths) * math.prod(map(len, grid.values()))) > MOST_ALTERNATIVES:
        message = f"there are {count:,} alternatives, and the limit is {MOST_ALTERNATIVES:,}"
        raise unusable("too-large", message, "give fewer values, or split the batch")
    cases = []
    for sources in _studies(paths, program, encoding):
        if isinstance(sources, Case):
            cases.append(sources)
            continue
        whole, deck = _case(" and ".join(each.name for each in sources), sources, program)
        cases += _varied(whole, deck, sources[0].name, grid) if grid and deck else [whole]
    return cases


def _studies(
    given: Sequence[files.PathLike | Deck], program: str | None, encoding: str | None
) -> list[list[Source] | Case]:
    """The files of each study, with each second deck joined to its first."""
    alone: dict[int, list[Source] | Case] = {}
    decks: dict[int, tuple[Source, AnyProgram]] = {}
    for at, each in enumerate(given):
        if isinstance(each, Deck):
            alone[at] = _sources_of(each)
            continue
        try:
            if is_study(source := load(each, encoding=encoding)):
                alone[at] = [source]
            else:
                decks[at] = source, _programs.program_of_deck(source, program)
        except InputError as error:
            alone[at] = Case(os.fspath(each), {}, list(error.findings))
    groups = _programs.grouped([decks.get(at) for at in range(len(given))])
    return [alone[g[0]] if g[0] in alone else [decks[at][0] for at in g] for g in groups]


def _sources_of(deck: Deck) -> list[Source] | Case:
    try:
        return as_sources(deck)
    except CardsimError as error:
        return Case(name_of(deck), {}, list(error.findings))


def _case(name: str, sources: Sequence[Source], program: str | None) -> tuple[Case, Deck | None]:
    try:
        deck = _api.deck_of(sources, program)
        findings = [*notes_on(deck), *deck.check()]
    except CardsimError as error:
        return Case(name, {}, list(error.findings)), None
    case = Case(name, {}, findings, files_read=files_read(deck))
    if errors(findings):
        return case, None
    inputs = [
        (Path(source.name).name, source.encoding.codec, source.encoding.encode(_lines(source)))
        for source in sources
    ]
    beside = {
        Path(path).name: files.read_bytes(path, DECK_LIMIT.megabytes)
        for path in case.files_read
        if not any(files.same_file(path, source.name) for source in sources)
    }
    case.parcel = Parcel(deck.program, tuple(inputs), tuple(sorted(beside.items())))
    case.seeds = _own_seeds(deck)
    return case, deck


def _lines(source: Source) -> Iterator[tuple[str, str]]:
    return ((line.text, line.ending) for line in source.lines)


def _varied(whole: Case, deck: Deck, path: str, grid: Grid) -> Iterator[Case]:
    form = _programs.program(deck.program).study_form()
    if form is None:
        message = f"{deck.program.upper()} has no TOML study, so it has no fields to vary"
        raise unusable("unknown-field", message, "give each alternative as a deck", path)
    is_toml = isinstance(deck, StudyFile)
    text = "\n".join(as_source(deck).texts) if is_toml else form.text(as_cards(deck))
    study = tomllib.loads(text)
    fields = [Field(name, form.suited_to(study).schema, deck.program) for name in grid]
    for one, other in combinations(fields, 2):
        if one.overlaps(other):
            message = f"{one.name} and {other.name} set the same value"
            raise unusable("bad-grid", message, "leave one of them out")
    name = path if path.lower().endswith(".toml") else f"{path}.toml"
    for values in product(*grid.values()):
        changed = dict(study)
        try:
            for each, value in zip(fields, values, strict=True):
                each.set(changed, value)
        except InputError as error:
            raise InputError([replace(each, file=path) for each in error.findings]) from None
        source = decode(plain_toml(changed).encode(), name, encoding="utf-8")
        case, _ = _case(whole.deck, [source], None)
        case.changes = dict(zip(grid, values, strict=True))
        case.files_read = [*whole.files_read, *case.files_read]
        case.findings = list(_told_of(case, whole, name))
        yield case


def _told_of(case: Case, whole: Case, name: str) -> Iterator[Finding]:
    """A varied study's findings. It is in no file, so they name the changes and the key."""
    yield from whole.findings
    known = {(finding.code, finding.message) for finding in whole.findings}
    for finding in case.findings:
        if finding.severity is Severity.NOTE or (finding.code, finding.message) in known:
            continue
        if finding.file == name:
            message = f"{finding.field}: {finding.message}" if finding.field else finding.message
            finding = Finding(finding.severity, finding.code, message, finding.cure, case.label)
        yield finding


def _own_seeds(deck: Deck) -> list[Any]:
    """For each job, the values of the study's keys that have "seed" in their names."""
    form = _programs.program(deck.program).study_form()
    if form is None or not _programs.program(deck.program).has_vehicles:
        return []
    values = form.describe(as_cards(deck))
    return [list(_seeds_in(job)) for job in values.get("runs", [values])]


def _seeds_in(value: Any) -> Iterator[Any]:
    if isinstance(value, dict):
        for name, part in sorted(value.items()):
            yield from [part] if "seed" in name and part else _seeds_in(part)
    elif isinstance(value, list):
        for part in value:
            yield from _seeds_in(part)
