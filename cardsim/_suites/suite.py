"""Finds the decks under a folder with their golden printouts, and tests them on every core."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

from cardsim import _api, _programs
from cardsim._archive.holdings import Holding, walk
from cardsim._archive.replications import Decks
from cardsim._core import tasks
from cardsim._core.findings import InputError, unusable
from cardsim._core.scans.documents import is_document
from cardsim._core.source import PRINTOUT_LIMIT, is_study, load
from cardsim._core.study.document import Document
from cardsim._suites import goldens
from cardsim._suites.goldens import Case, Origin, Status, Verdict
from cardsim._suites.settings import FILE_NAME, Settings, is_among, record_written, settings_in

# Beside a deck, a file with one of these is its golden printout, however damaged.
_PRINTOUT_SUFFIXES = (goldens.NEW_SUFFIX, ".out", ".sum", ".prn", ".lis")

# By each case's name, which is that of its golden printout in the suite.
Verdicts = dict[str, Verdict]


def tested(
    folder: Path, updates: bool, workers: int | None, watcher: Callable[[str, int, int], None]
) -> Verdicts:
    if not folder.is_dir():
        raise unusable("no-folder", "this is not a folder", "name the suite's", str(folder))
    settings = settings_in(folder)
    found = dict(_cases(folder, settings))
    if not found:
        cure = "put each deck there beside a printout of the same stem"
        raise unusable("no-decks", "there is no deck in this folder", cure, str(folder))
    work = {name: (case, updates) for name, case in found.items() if isinstance(case, Case)}
    verdicts = {name: each for name, each in found.items() if isinstance(each, Verdict)}
    for number, done in enumerate(tasks.on_cores(workers)(goldens.checked, work), 1):
        verdicts[done.key] = done.value or Verdict(Status.ERROR, done.failure or "")
        watcher("testing", number, len(work))
    renewed = [Path(work[name][0].golden) for name, each in verdicts.items() if each.is_random]
    if renewed:
        record_written(
            folder, {x.relative_to(folder).as_posix(): goldens.digest_of(x) for x in renewed}
        )
    return dict(sorted(verdicts.items()))


def _cases(folder: Path, settings: Settings) -> Iterator[tuple[str, Case | Verdict]]:
    groups: dict[tuple[Path, str], list[Holding]] = defaultdict(list)
    for each in walk(folder):
        is_hidden = any(part.startswith(".") for part in each.name.split("/"))
        if is_hidden or each.name == FILE_NAME or is_among(each.name, settings.leave_out):
            continue
        if each.digest:
            each.facts = _kind_of(each.path)
            groups[each.path.parent, each.stem].append(each)
        elif each.facts["status"] == "failed":
            yield each.name, Verdict(Status.ERROR, each.facts["detail"])
    for group in groups.values():
        yield from _cases_of(group, settings)


def _kind_of(path: Path) -> dict[str, Any]:
    with path.open("rb") as file:
        if is_document(file.read(2000)):
            return {"kind": "pages"}
    try:
        source = load(path, PRINTOUT_LIMIT)
        if is_study(source):
            return {"kind": "study" if "program" in Document(source).given else "other"}
        if _programs.printer_of(source):
            return {"kind": "printout"}
        program = _programs.program(_api.deck_of([source]).program)
        return {"kind": "sequel" if program.is_sequel(source.texts) else "deck"}
    except InputError as error:
        is_foreign = error.findings[0].code in ("unrecognised", "binary-file", "empty-file")
        if is_foreign and path.suffix.lower() in _PRINTOUT_SUFFIXES:
            return {"kind": "damaged printout"}
        return {"kind": "other" if is_foreign else "deck"}


def _cases_of(group: Sequence[Holding], settings: Settings) -> Iterator[tuple[str, Case | Verdict]]:
    """The files of one stem. A picture beside a deck is its printout only if it has no other."""
    of = defaultdict(list)
    for each in group:
        of[each.facts["kind"]].append(each)
    # Of a project's two forms of a deck, the one with the longer name is the source.
    sequel = sorted(of["sequel"], key=lambda each: len(each.name))[-1:]
    decks = (
        sorted(of["deck"], key=lambda each: len(each.name))[-1:] if group[0].project else of["deck"]
    )
    runs = [[deck, *sequel] for deck in decks] + [[study] for study in of["study"]]
    printouts = (of["printout"] + of["damaged printout"] or of["pages"]) if runs else of["printout"]
    if not runs:
        for each in printouts or sequel:
            cure = "name a deck and its printout alike, or list the file under leave_out"
            yield each.name, Verdict(Status.FAILED, "no deck of the same stem can be run", [cure])
        return
    first = runs[0][0]
    new = goldens.golden_beside(first.path)
    goldens_at = {each.name: each.path for each in printouts}
    goldens_at = goldens_at or {Path(first.name).with_name(new.name).as_posix(): new}
    for name, path in goldens_at.items():
        origin = _origin(name, path, settings)
        for number, run in enumerate(runs):
            case = Case(
                Decks(tuple(str(x.path) for x in run)), str(path), origin, settings.tolerance
            )
            # Only the first deck of a stem may renew the printout that they share.
            own = case._replace(may_renew=False) if number else case
            yield (f"{name} ({run[0].path.name})" if len(runs) > 1 else name), own


def _origin(name: str, path: Path, settings: Settings) -> Origin:
    if is_among(name, settings.historical):
        return Origin.HISTORICAL
    is_own = (
        name in settings.written
        and path.is_file()
        and settings.written[name] == goldens.digest_of(path)
    )
    return Origin.OWN if is_own else Origin.UNKNOWN
