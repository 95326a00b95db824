"""The status of every file of an archive, as a page and as CSV."""

import os
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple
from urllib.parse import quote

from cardsim._archive.holdings import Holding, Unit
from cardsim._core.findings import counted
from cardsim._core.spreadsheets import csv_bytes

FILES = "files"

# What each means, and whether it calls for attention.
STATUSES = {
    "verified": ("the deck gives the printout, figure for figure", False),
    "consistent": ("the exact figures agree, and the simulated ones lie within chance", False),
    "ran": ("the deck runs, but no printout here agrees with it or comes close", False),
    "not judged": ("the echo agrees with the deck, but cardsim cannot tell about the rest", True),
    "differs": ("the printout and the deck most like it do not agree", True),
    "no deck": ("no deck here resembles the printout", True),
    "errors": ("the deck has errors, or cannot be run", True),
    "failed": ("the file could not be used", True),
    "by-product": ("a run made it, and cardsim does not need it", False),
    "skipped": ("it is neither a deck, a study nor a printout", False),
}


class Entry(NamedTuple):
    """``file`` and ``paired_with`` are paths in the archive; ``outputs``, in the output folder."""

    file: str
    kind: str
    program: str
    status: str
    paired_with: list[str]
    detail: str
    outputs: list[str]

    @property
    def needs_attention(self) -> bool:
        return STATUSES[self.status][1]


def entries(
    holdings: Sequence[Holding], units: Sequence[Unit], pairs: Mapping[Holding, Sequence[Unit]]
) -> list[Entry]:
    units_of: dict[Holding, list[Unit]] = defaultdict(list)
    for unit in units:
        for deck in unit.decks:
            units_of[deck].append(unit)
    chosen = {
        printout: tried[printout.facts["candidate"]]
        for printout, tried in pairs.items()
        if printout.facts.get("candidate") is not None
    }
    printouts_of: dict[Unit, list[Holding]] = defaultdict(list)
    for printout, unit in chosen.items():
        printouts_of[unit].append(printout)
    return [
        _of_deck(each, units_of[each], printouts_of)
        if each in units_of
        else _entry(each, _status(each), chosen[each].decks if each in chosen else (), each)
        for each in holdings
    ]


def _status(printout: Holding) -> str:
    facts = printout.facts
    if "status" in facts:
        return str(facts["status"])
    if facts["agrees"]:
        return "verified" if facts["is_exact"] else "consistent"
    return "no deck" if facts["candidate"] is None else "differs"


def _of_deck(
    deck: Holding, units: Sequence[Unit], printouts_of: Mapping[Unit, Sequence[Holding]]
) -> Entry:
    """A deck takes its status from its best printout, and its outputs from its best run."""

    def agreeing(unit: Unit) -> list[Holding]:
        return [each for each in printouts_of.get(unit, ()) if each.facts["agrees"]]

    def merit(unit: Unit) -> tuple[bool, ...]:
        return bool(agreeing(unit)), unit in printouts_of, unit.facts.get("runs", False)

    runs = [unit for unit in units if unit.decks[-1] is deck]
    own = max(runs, key=merit)
    related = [own, *(unit for unit in units if unit not in runs and agreeing(unit))]
    printouts = [each for unit in related for each in agreeing(unit)] or printouts_of.get(own, ())
    alone = own.facts.get("status") or ("ran" if own.facts["runs"] else "errors")
    status = min(map(_status, printouts), key=list(STATUSES).index, default=alone)
    partners = [each for unit in related for each in unit.decks if each is not deck]
    entry = _entry(deck, status, [*partners, *printouts], own)
    if not agreeing(own) and (others := sum(u.facts.get("runs", False) for u in runs) - 1) > 0:
        doubt = f"its pairing is a guess, for it also runs with {counted(others, 'other deck')}"
        return entry._replace(detail="; ".join(filter(None, [doubt, entry.detail])))
    return entry


def _entry(holding: Holding, status: str, others: Sequence[Holding], work: Holding | Unit) -> Entry:
    folder = work.folder if isinstance(work, Unit) else work.name
    return Entry(
        holding.name,
        holding.facts["kind"],
        holding.facts.get("program", ""),
        status,
        [other.name for other in others],
        "; ".join(
            filter(
                None, [holding.facts.get("mismatch"), *map(work.facts.get, ("detail", "remark"))]
            )
        ),
        [f"{FILES}/{folder}/{name}" for name in work.facts.get("outputs", ())],
    )


def pages(listed: Sequence[Entry]) -> dict[str, bytes]:
    # Imported here, because `--help` loads this module and must not load Jinja2.
    from cardsim._core.pages import render

    rows = [
        entry._asdict()
        | {name: "; ".join(getattr(entry, name)) for name in ("paired_with", "outputs")}
        for entry in listed
    ]
    page = render(
        "_archive",
        "index.html",
        entries=listed,
        statuses=STATUSES,
        counts=Counter(entry.status for entry in listed),
        url=lambda path: quote(os.fsencode(path)),
    )
    return {"index.html": page.encode(), "index.csv": csv_bytes(rows)}
