"""A whole archive: survey, run, pair, verify, and write the index."""

import os
import shutil
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from cardsim import _programs
from cardsim._archive import index, steps
from cardsim._archive.holdings import (
    Candidate,
    Holding,
    Unit,
    candidates,
    set_aside_made_decks,
    units_of,
    walk,
)
from cardsim._archive.index import Entry
from cardsim._core import files, tasks
from cardsim._core.files import PathLike
from cardsim._core.findings import unusable

_STORE = ".cardsim"

# The stage, the files done in it, and how many it has.
Watcher = Callable[[str, int, int], None]


class Migration(NamedTuple):
    """What ``migrate`` did with an archive.

    Attributes
    ----------
    entries : list
        The rows of the index. Each has a ``file``, its ``kind``, ``program``, ``title`` and
        ``status``, the files it is ``paired_with``, a ``detail`` in words, and its ``outputs``.
    redone : int
        How many steps were taken, and not found done by an earlier call.
    """

    entries: list[Entry]
    redone: int

    def __repr__(self) -> str:
        return f"<Migration: {len(self.entries):,} files, {self.redone:,} steps taken>"


def migrate(
    folder: PathLike, to: PathLike, *, workers: int | None = 1, encoding: str | None = None
) -> Migration:
    """Check, run, verify and convert every file under a folder.

    Parameters
    ----------
    folder
        The archive, which is left as it is.
    to
        The folder for the outputs and their index.
    workers
        Processes; None means one for each core.
    encoding
        Name it if it is not recognised from the contents.

    Returns
    -------
    Migration
        An entry for each file.

    Examples
    --------
    >>> entries = cardsim.migrate("decks/lchange", "migrated").entries
    >>> {entry.file: entry.status for entry in entries}["appendix-i.dat"]
    'ran'
    """
    return Migrator(Path(folder), Path(to), workers, encoding, lambda *_: None).migrate()


class _Step(NamedTuple):
    """It is done again if what it ``depends_on`` changes, or its outputs are gone."""

    arguments: Sequence[Any]
    depends_on: Any
    folder: Path | None = None


class Migrator:
    def __init__(
        self, archive: Path, out: Path, workers: int | None, encoding: str | None, watcher: Watcher
    ) -> None:
        if not archive.is_dir():
            raise unusable("no-folder", "this is not a folder", "name the archive's", str(archive))
        if archive.resolve().is_relative_to(out.resolve()):
            message = "the output folder is, or holds, the archive"
            raise unusable("overwrite", message, "name another folder", str(out))
        if out.resolve().is_relative_to(archive.resolve()) and _holds_others_files(out):
            message = "the output folder is a part of the archive that has files in it"
            raise unusable("overwrite", message, "name a new folder", str(out))
        self._archive, self._out, self._encoding = archive, out, encoding
        self._runner, self._watcher = tasks.on_cores(workers), watcher
        self._store = tasks.Store(out / _STORE)
        self._keys: set[str] = set()
        self._by_name: dict[tuple[Path, str], list[Holding]] = defaultdict(list)
        self._redone = 0
        self.has_changed = True

    def migrate(self) -> Migration:
        holdings = list(walk(self._archive, self._out.resolve()))
        for each in holdings:
            self._by_name[each.path.parent, each.path.name.upper()].append(each)
        self._survey([each for each in holdings if each.digest])
        set_aside_made_decks([each for each in holdings if each.facts["kind"] == "deck"])
        decks = [each for each in holdings if each.facts["kind"] in ("deck", "study")]
        units = list(units_of(decks))
        self._run(units)
        printouts = [each for each in holdings if each.facts["kind"] == "printout"]
        pairs = dict(zip(printouts, candidates(printouts, units), strict=True))
        self._verify(pairs)
        entries = index.entries(holdings, units, pairs)
        pages = {self._out / name: data for name, data in index.pages(entries).items()}
        self.has_changed = bool(self._redone) or any(
            not x.is_file() or x.read_bytes() != pages[x] for x in pages
        )
        files.write_whole(dict(pages.items()))
        self._store.keep_only(self._keys)
        done = [(x.folder, x.facts) for x in units] + [(x.name, x.facts) for x in printouts]
        kept = {Path(folder, name) for folder, facts in done for name in facts.get("outputs", ())}
        _remove_outdated(self._out / index.FILES, kept)
        return Migration(entries, self._redone)

    def _survey(self, holdings: Sequence[Holding]) -> None:
        has_tesseract = bool(shutil.which("tesseract"))
        work = {
            each: _Step(
                (str(each.path), self._encoding),
                [each.digest, each.path.suffix.lower(), has_tesseract],
            )
            for each in holdings
        }
        for each, facts in self._take("recognising", steps.survey, work).items():
            each.facts = {"kind": "other", **facts}

    def _run(self, units: Sequence[Unit]) -> None:
        work = {}
        for unit in units:
            folder = self._out / index.FILES / unit.folder
            arguments = (_paths(unit), self._encoding, str(folder))
            work[unit] = _Step(arguments, [unit.folder, self._inputs(unit)], folder)
        for unit, facts in self._take("running", steps.run_deck, work).items():
            unit.facts = facts

    def _verify(self, pairs: Mapping[Holding, Sequence[Candidate]]) -> None:
        work, of_project = {}, defaultdict(list)
        for printout in (each for each in pairs if each.project):
            of_project[printout.path.parent, printout.project].append(printout)
        for printout, tried in pairs.items():
            parts = of_project.get((printout.path.parent, printout.project), [printout])
            folder = self._out / index.FILES / printout.name
            arguments = (
                str(printout.path),
                printout.facts["text"],
                [(_paths(unit), is_kin) for unit, is_kin in tried],
                self._encoding,
                str(folder),
                [str(x.path) for x in parts if x is not printout],
            )
            inputs = [
                printout.name,
                *(x.digest for x in parts),
                *([self._inputs(u), is_kin] for u, is_kin in tried),
            ]
            work[printout] = _Step(arguments, inputs, folder)
        for printout, facts in self._take("verifying", steps.verify_printout, work).items():
            printout.facts |= facts

    def _inputs(self, unit: Unit) -> list[Any]:
        first = unit.decks[0]
        names = _programs.program(first.facts["program"]).companion_files()
        names = [*names, *(first.facts["opening"] if first.facts["kind"] == "study" else ())]
        beside = [
            x for name in names for x in self._by_name.get((first.path.parent, name.upper()), ())
        ]
        return [[each.name, each.digest] for each in (*unit.decks, *beside)]

    def _take(
        self, stage: str, function: Callable[..., steps.Facts], work: Mapping[Any, _Step]
    ) -> dict[Any, steps.Facts]:
        keys = {
            owner: tasks.key_of(tasks.code_digest(), stage, self._encoding, step.depends_on)
            for owner, step in work.items()
        }
        self._keys.update(keys.values())
        known = {keys[owner]: self._stored(keys[owner], step) for owner, step in work.items()}
        due = {
            keys[owner]: step.arguments for owner, step in work.items() if not known[keys[owner]]
        }
        for number, done in enumerate(self._runner(function, due), 1):
            known[done.key] = done
            # What failed may have failed for a passing reason, such as a full disk.
            if done.failure is None:
                self._store.put(done)
            self._watcher(stage, number, len(due))
        self._redone += len(due)
        return {owner: _facts(known[key]) for owner, key in keys.items()}

    def _stored(self, key: str, step: _Step) -> tasks.Done | None:
        done = self._store.get(key)
        if done and step.folder:
            return done if all((step.folder / n).is_file() for n in done.value["outputs"]) else None
        return done


def _remove_outdated(folder: Path, kept: set[Path]) -> None:
    """Files of other names are the user's own, and stay."""
    for parent, _, names in os.walk(folder, topdown=False):
        for path in (Path(parent, name) for name in names if name in steps.OUTPUTS):
            if path.relative_to(folder) not in kept:
                path.unlink()
        with suppress(OSError):
            Path(parent).rmdir()


def _holds_others_files(out: Path) -> bool:
    return out.is_dir() and not (out / _STORE).is_dir() and any(out.iterdir())


def _paths(unit: Unit) -> list[str]:
    return [str(deck.path) for deck in unit.decks]


def _facts(done: tasks.Done | None) -> steps.Facts:
    assert done
    return dict(done.value or {"status": "failed", "detail": done.failure})
