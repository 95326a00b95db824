"""The runs of a batch's cases: which are stored, and getting the others done."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from cardsim import _programs
from cardsim._batch.cases import Case
from cardsim._batch.worker import NO_SUCH_TABLE, RUN_FORMAT, run_one
from cardsim._core.findings import unusable
from cardsim._core.tasks import Done, Runner, Store, code_digest, key_of

_OWN_SEEDS = "own"


class Watcher:
    """Receives a batch's progress. This base class ignores it."""

    def prepared(self, cases: Sequence[Case]) -> None:
        """The decks have been read and checked."""

    def starting(self, seeds: int, runs: int) -> None:
        """A round begins. It must make ``runs`` runs to reach ``seeds`` seeds."""

    def advanced(self, done: int, runs: int) -> None:
        """``done`` of the ``runs`` runs wanted so far are stored."""

    def waiting(self) -> None:
        """The scheduler has no workers."""


class Runs:
    """A batch's runs, counted from 1. With ``own_seeds``, each deck runs once on its own seeds."""

    def __init__(
        self, cases: Sequence[Case], tables: Sequence[str], folder: Path, own_seeds: bool
    ) -> None:
        self.cases, self.count, self.reused, self.made = cases, 0, 0, 0
        self._store, self._folder = Store(folder), folder
        self._tables, self._own_seeds = list(tables), own_seeds
        self._names = [
            key_of(RUN_FORMAT, code_digest(), parcel.digest(), self._tables)
            if (parcel := case.parcel)
            else ""
            for case in cases
        ]
        # Cases with the same contents share their runs.
        self._parcels = {n: c.parcel for n, c in zip(self._names, cases, strict=True) if c.parcel}
        self._random = {
            name
            for name, parcel in self._parcels.items()
            if _programs.program(parcel.program).has_vehicles
        }

    def is_random(self, case: int) -> bool:
        return self._names[case] in self._random

    def seed(self, case: int, replication: int) -> int | None:
        return replication if self.is_random(case) and not self._own_seeds else None

    def extend(self, count: int, runner: Runner, watcher: Watcher) -> None:
        """Make the runs up to replication ``count`` that are missing, damaged or failed before."""
        missing = _Missing(self)
        for name in self._parcels:
            for replication in range(self.count + 1, self._last(name, count) + 1):
                done = self._store.get(self._key(name, replication))
                if done and done.failure is None:
                    self.reused += 1
                else:
                    missing.add(name, replication)
        total = self.reused + self.made + len(missing)
        watcher.starting(count, len(missing))
        watcher.advanced(self.reused + self.made, total)
        for done in runner(run_one, missing):
            if done.failure is None and NO_SUCH_TABLE in done.value:
                name, known = done.value[NO_SUCH_TABLE]
                message = f"these runs have no table {name!r}"
                raise unusable("unknown-table", message, f"the tables: {', '.join(known)}")
            self._store.put(done)
            self.made += 1
            watcher.advanced(self.reused + self.made, total)
        self.count = count

    def get(self, case: int, replication: int) -> Done | None:
        """A stored run. None if the case has errors, or is not random and so has only one run."""
        name = self._names[case]
        if not name or replication > self._last(name, self.count):
            return None
        done = self._store.get(self._key(name, replication))
        if done is None:
            message = "a run that was stored here can no longer be read"
            raise unusable("lost-run", message, "run the batch again", str(self._folder))
        return done

    def _last(self, name: str, count: int) -> int:
        return count if name in self._random else min(count, 1)

    def _key(self, name: str, replication: int) -> str:
        is_own = self._own_seeds or name not in self._random
        return f"{name}-{_OWN_SEEDS if is_own else replication}"

    def _arguments(self, key: str) -> Sequence[Any]:
        name, _, seed = key.partition("-")
        return self._parcels[name], None if seed == _OWN_SEEDS else int(seed), self._tables


class _Missing(Mapping[str, Sequence[Any]]):
    """The tasks to do, held as ranges so that memory does not grow with their number."""

    def __init__(self, runs: Runs) -> None:
        self._runs = runs
        self._ranges: list[tuple[str, range]] = []

    def add(self, name: str, replication: int) -> None:
        first = replication
        if self._ranges and (self._ranges[-1][0], self._ranges[-1][1].stop) == (name, replication):
            first = self._ranges.pop()[1].start
        self._ranges.append((name, range(first, replication + 1)))

    def __len__(self) -> int:
        return sum(len(span) for _, span in self._ranges)

    def __iter__(self) -> Iterator[str]:
        return (self._runs._key(name, n) for name, span in self._ranges for n in span)

    def __getitem__(self, key: str) -> Sequence[Any]:
        return self._runs._arguments(key)
