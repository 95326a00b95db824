"""The files of an archive, and which of them belong together."""

import hashlib
import os
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from cardsim import _programs
from cardsim._archive.fingerprints import likenesses
from cardsim._core.source import PRINTOUT_LIMIT

_MOST_CANDIDATES = 3
_MOST_FIRST_DECKS = 8
# A deck is worth trying if it gives this share of a printout's figures, or has its name.
_LEAST_LIKENESS = 0.5
_OPENING_BYTES = 400


@dataclass(eq=False)
class Holding:
    """One file of an archive.

    ``name`` is its path within the archive. ``digest`` is None if it is not to be read.
    """

    path: Path
    name: str
    digest: str | None
    facts: dict[str, Any] = field(default_factory=dict)

    @cached_property
    def project(self) -> str:
        """The name that it shares with the other files of a project, if it is named as such."""
        projects = (program.project_of(self.path.name) for program in _programs.PROGRAMS)
        return next(filter(None, projects), "")

    def shares_project(self, other: "Holding") -> bool:
        return bool(self.project) and all(_nearness(self, other))


@dataclass(eq=False)
class Unit:
    """The decks of one run. ``facts`` are those of running them."""

    decks: tuple[Holding, ...]
    folder: str
    facts: dict[str, Any] = field(default_factory=dict)


def walk(folder: Path, leave_out: Path) -> Iterator[Holding]:
    """In order of name. Links to folders are listed, but not followed."""
    unreadable: list[OSError] = []
    for parent, folders, names in os.walk(folder, onerror=unreadable.append):
        links = [name for name in folders if Path(parent, name).is_symlink()]
        folders[:] = sorted(n for n in folders if Path(parent, n).resolve() != leave_out)
        for name in sorted([*names, *links]):
            yield _holding(Path(parent, name), folder)
    yield from (_holding(Path(error.filename), folder) for error in unreadable)


def _holding(path: Path, archive: Path) -> Holding:
    holding = Holding(path, path.relative_to(archive).as_posix(), None)
    try:
        if not path.is_file():
            status, detail = "skipped", "it is not a plain file, or a folder that can be read"
        elif by_product := _by_product(path):
            status, detail = "by-product", by_product
        elif path.stat().st_size > PRINTOUT_LIMIT.megabytes * 1_000_000:
            status, detail = "skipped", f"it is past the limit of {PRINTOUT_LIMIT.megabytes} MB"
        else:
            holding.digest = hashlib.sha256(path.read_bytes()).hexdigest()
            return holding
    except OSError as error:
        status, detail = "failed", f"cannot read it: {(error.strerror or str(error)).lower()}"
    holding.facts = {"kind": "other", "status": status, "detail": detail}
    return holding


def _by_product(path: Path) -> str:
    with path.open("rb") as file:
        opening = file.read(_OPENING_BYTES)
    kinds = (program.by_product(path.name, opening) for program in _programs.PROGRAMS)
    return next(filter(None, kinds), "")


def set_aside_made_decks(decks: Sequence[Holding]) -> None:
    """A deck is not needed if a file beside it is converted to the very same cards. One that
    should have been made of such a file, and was not, is remarked on."""
    sources = defaultdict(list)
    for source in (each for each in decks if each.facts["is_converted"]):
        sources[source.path.parent, source.facts["is_sequel"]].append(source)
    for deck in (each for each in decks if not each.facts["is_converted"]):
        beside = sources[deck.path.parent, deck.facts["is_sequel"]]
        if same := [each for each in beside if each.facts["cards"] == deck.facts["cards"]]:
            detail = f"the deck that is made of {same[0].path.name}, which is read in its place"
            deck.facts = {"kind": "other", "status": "by-product", "detail": detail}
        for source in () if same else filter(deck.shares_project, beside):
            remark = f"{source.path.name} does not give {deck.path.name}, so one was changed later"
            source.facts["mismatch"] = deck.facts["mismatch"] = remark


def units_of(decks: Sequence[Holding]) -> Iterator[Unit]:
    """A deck that follows another is tried with each likely first."""
    firsts = [deck for deck in decks if not deck.facts["is_sequel"]]
    yield from (Unit((deck,), deck.name) for deck in firsts)
    for sequel in (deck for deck in decks if deck.facts["is_sequel"]):
        kin = [
            deck
            for deck in firsts
            if deck.facts["program"] == sequel.facts["program"] and deck.facts["kind"] == "deck"
        ]
        scores = {
            deck: (deck.facts["title"] == sequel.facts["title"], *_nearness(deck, sequel))
            for deck in kin
        }
        kin.sort(key=scores.__getitem__, reverse=True)
        # Two signs together settle it: the title, the folder, the name.
        is_plain = bool(kin) and sum(scores[kin[0]]) >= 2
        distinct = {deck.digest: deck for deck in reversed(kin)}.values()
        likely = [
            deck for deck in kin if deck in distinct and (not is_plain or sum(scores[deck]) >= 2)
        ]
        for number, deck in enumerate(likely[:_MOST_FIRST_DECKS]):
            yield Unit((deck, sequel), f"{sequel.name}/{number + 1}" if number else sequel.name)
        if not likely:
            yield Unit((sequel,), sequel.name)


def _nearness(one: Holding, other: Holding) -> tuple[bool, bool]:
    names = {each.project or each.path.stem.lower() for each in (one, other)}
    return len(names) == 1, one.path.parent == other.path.parent


def candidates(printouts: Sequence[Holding], units: Sequence[Unit]) -> Iterator[list[Unit]]:
    """For each printout, the runs most like it. Names only decide between equals."""
    ran = [unit for unit in units if "fingerprint" in unit.facts]
    rows = likenesses(
        [each.facts["fingerprint"] for each in printouts], [u.facts["fingerprint"] for u in ran]
    )
    for printout, row in zip(printouts, rows, strict=True):
        scored = []
        for unit, (share, surplus) in zip(ran, row, strict=True):
            deck = unit.decks[-1]
            if deck.facts["program"] == printout.facts["program"]:
                nearness = _nearness(deck, printout)
                # Most of an echo is usual values, so another project's decks must give all of it.
                is_foreign = printout.project and deck.project and not nearness[0]
                if share >= (1 if is_foreign else _LEAST_LIKENESS) or nearness[0]:
                    scored.append(((share, *nearness, -surplus), unit))
        scored.sort(key=lambda pair: pair[0], reverse=True)
        yield [unit for _, unit in scored[:_MOST_CANDIDATES]]
