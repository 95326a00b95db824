"""The files of an archive, and which of them belong together."""

import hashlib
import os
import re
import stat
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from cardsim import _programs
from cardsim._archive.fingerprints import likenesses
from cardsim._core.source import PRINTOUT_LIMIT

MOST_DEPTH = 100
_MOST_CANDIDATES = 3
_MOST_FIRST_DECKS = 8
# A deck is worth trying if it gives this share of a printout's figures, or is its kin.
_LEAST_LIKENESS = 0.5
# Most of an echo is usual values, so only this share says that a printout is a deck's own.
_SURE_LIKENESS = 0.97
_SAME_TITLE, _LEAST_TITLE = 90, 4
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
        return _programs.project_of(self.path.name)

    @property
    def stem(self) -> str:
        return self.project or self.path.stem.lower()

    def shares_project(self, other: "Holding") -> bool:
        return bool(self.project) and all(_nearness(self, other))


@dataclass(eq=False)
class Unit:
    """The decks of one run. ``facts`` are those of running them.

    It ``is_guess`` if nothing but a trial speaks for its decks' belonging together.
    """

    decks: tuple[Holding, ...]
    folder: str
    is_guess: bool = False
    facts: dict[str, Any] = field(default_factory=dict)


def walk(folder: Path, leave_out: Path | None = None) -> Iterator[Holding]:
    """In order of name. Links to folders are listed, but not followed."""
    waiting = [(folder, 0)]
    while waiting:
        parent, depth = waiting.pop()
        try:
            with os.scandir(parent) as found:
                listed = sorted((each.name, each.is_dir(follow_symlinks=False)) for each in found)
        except OSError as error:
            yield _unused(parent, folder, "failed", f"cannot read this folder: {_reason(error)}")
            continue
        yield from (_holding(parent / name, folder) for name, is_folder in listed if not is_folder)
        inner = [parent / name for name, is_folder in reversed(listed) if is_folder]
        for path in (each for each in inner if Path(os.path.realpath(each)) != leave_out):
            if depth < MOST_DEPTH:
                waiting.append((path, depth + 1))
            else:
                yield _unused(path, folder, "failed", f"it lies over {MOST_DEPTH} folders deep")


def _holding(path: Path, archive: Path) -> Holding:
    try:
        # A link that leads nowhere has lost its file, and so fails.
        about = path.stat()
        if not stat.S_ISREG(about.st_mode):
            return _unused(path, archive, "skipped", "it is not a plain file")
        if by_product := _by_product(path):
            return _unused(path, archive, "by-product", by_product)
        if about.st_size > PRINTOUT_LIMIT.megabytes * 1_000_000:
            detail = f"it is past the limit of {PRINTOUT_LIMIT.megabytes} MB, and was not looked at"
            return _unused(path, archive, "failed", detail)
        digest = hashlib.sha256(path.read_bytes()).hexdigest()
    except OSError as error:
        return _unused(path, archive, "failed", f"cannot read it: {_reason(error)}")
    return Holding(path, path.relative_to(archive).as_posix(), digest)


def _unused(path: Path, archive: Path, status: str, detail: str) -> Holding:
    facts = {"kind": "other", "status": status, "detail": detail}
    return Holding(path, path.relative_to(archive).as_posix(), None, facts)


def _reason(error: OSError) -> str:
    return (error.strerror or str(error)).lower()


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
            folder = f"{sequel.name}/{number + 1}" if number else sequel.name
            yield Unit((deck, sequel), folder, is_guess=not is_plain)
        if not likely:
            yield Unit((sequel,), sequel.name)


def _nearness(one: Holding, other: Holding) -> tuple[bool, bool]:
    return one.stem == other.stem, one.path.parent == other.path.parent


class Candidate(NamedTuple):
    """Only a deck that ``is_kin`` can be said to differ from a printout. Others are just tried."""

    unit: Unit
    is_kin: bool


def candidates(printouts: Sequence[Holding], units: Sequence[Unit]) -> Iterator[list[Candidate]]:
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
                is_foreign = printout.project and deck.project and not nearness[0]
                is_named = nearness[0] or (
                    not is_foreign and _has_title(printout, unit.facts["titles"])
                )
                # A poor scan resembles even its own deck only a little.
                least = 1 if is_foreign else 0 if printout.facts["is_scan"] else _LEAST_LIKENESS
                if share >= least or is_named:
                    is_kin = is_named or share >= _SURE_LIKENESS
                    scored.append(((share, *nearness, -surplus), Candidate(unit, is_kin)))
        scored.sort(key=lambda pair: pair[0], reverse=True)
        best = [each for _, each in scored[:_MOST_CANDIDATES]]
        kin = [each for _, each in scored if each.is_kin][:1]
        yield best + [each for each in kin if each not in best]


def refused_deck_of(printout: Holding, refused: Sequence[Holding]) -> Holding | None:
    """The deck that cannot be run, and that has the printout's name or title."""
    program = printout.facts["program"]
    own = [
        deck
        for deck in refused
        if deck.facts.get("program", program) == program
        if all(_nearness(deck, printout)) or _has_title(printout, deck.facts.get("opening", ()))
    ]
    return max(own, key=lambda deck: _nearness(deck, printout), default=None)


def _has_title(printout: Holding, titles: Sequence[str]) -> bool:
    """A deck may have other fields on its title card, and a scan may misread a letter or two."""
    from rapidfuzz import fuzz

    title = printout.facts["title"]
    if len(title) < _LEAST_TITLE:
        return False
    if printout.facts["is_scan"]:
        # Numbers tell the studies of a series apart.
        alike = (each for each in titles if re.findall(r"\d", each) == re.findall(r"\d", title))
        return any(fuzz.ratio(title, each) >= _SAME_TITLE for each in alike)
    return any(f" {title} " in f" {each} " for each in titles)
