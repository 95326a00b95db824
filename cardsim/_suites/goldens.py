"""Holds one deck against one golden printout, and renews that if it is cardsim's own."""

import hashlib
import time
from collections.abc import Iterator, Sequence
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from cardsim import _api, _programs
from cardsim._archive.comparison import compared
from cardsim._archive.replications import Decks, Effort, evidence_of
from cardsim._archive.verification import examine, own_text
from cardsim._core import files
from cardsim._core.findings import CardsimError, InputError, counted
from cardsim._core.printout.compare import Comparison, Tolerance
from cardsim._core.printout.figures import Printout
from cardsim._core.run_options import RunOptions
from cardsim._core.scans.documents import from_text, load_printout
from cardsim._core.source import Source
from cardsim._core.verification.evidence import claims_of
from cardsim._core.verification.verdict import Outcome

NEW_SUFFIX = ".lst"
# A suite passes over hidden folders.
_REPLACED = ".replaced"
_MOST_LISTED = 10
# Another run, of the original or with other seeds, shares few of its simulated figures.
_SAME_RUN_SHARE, _LEAST_TO_TELL = 0.8, 5


class Status(StrEnum):
    PASSED = "passed"
    CONSISTENT = "consistent"
    UPDATED = "updated"
    FAILED = "failed"
    NOT_JUDGED = "not judged"
    ERROR = "error"

    @property
    def is_good(self) -> bool:
        return self in (Status.PASSED, Status.CONSISTENT, Status.UPDATED)


class Origin(StrEnum):
    """Whose a golden printout is. The contents decide for one that is ``UNKNOWN``."""

    OWN = "own"
    HISTORICAL = "historical"
    UNKNOWN = "unknown"


class Case(NamedTuple):
    decks: Decks
    golden: str
    origin: Origin = Origin.UNKNOWN
    tolerance: Tolerance = Tolerance()
    seed: int | None = None
    may_renew: bool = True
    # A suite's tolerances serve many programs, so a printout need not have the figures named.
    checks_names: bool = False


class Verdict(NamedTuple):
    """One that ``is_random`` renewed the printout of a random program."""

    status: Status
    message: str
    details: Sequence[str] = ()
    is_random: bool = False
    seconds: float = 0.0


def golden_beside(deck: Path) -> Path:
    """Where a deck's golden printout is written. The files of a project share one."""
    project = _programs.project_of(deck.name)
    return deck.with_name((deck.name[: len(project)] or deck.stem) + NEW_SUFFIX)


def digest_of(path: Path) -> str:
    """The same after a checkout that changes the line ends."""
    return hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()[:16]


def checked(case: Case, updates: bool) -> Verdict:
    started = time.perf_counter()
    try:
        verdict = _checked(case, updates)
    except CardsimError as error:
        first, *more = str(error).splitlines()
        verdict = Verdict(Status.ERROR, first, more[:_MOST_LISTED])
    return verdict._replace(seconds=time.perf_counter() - started)


def _checked(case: Case, updates: bool) -> Verdict:
    path, may_renew = (
        Path(case.golden),
        updates and case.may_renew and case.origin is not Origin.HISTORICAL,
    )
    if case.origin is Origin.HISTORICAL and not path.exists():
        return Verdict(Status.FAILED, "the historical printout is missing")
    source = load_printout(path) if path.exists() and path.stat().st_size else None
    golden = source and _printout_in(source, may_renew)
    result = (
        case.decks.run(RunOptions(case.seed))
        if not golden or not _needs_verify(case, golden)
        else None
    )
    if golden and not result:
        return _verified(case, golden)
    assert result
    is_random, text = _programs.program(result.program).has_vehicles, result.printout()
    verdict = Verdict(Status.FAILED, "there is no golden printout; --update writes it")
    if source and golden:
        text = own_text(golden, result) if golden.program == result.program else text
        fresh = from_text(text, "the deck's printout")
        comparison = compared([source, fresh], case.tolerance, None, case.checks_names).comparison
        verdict = _of_comparison(comparison)
        is_foreign = (
            is_random and case.origin is Origin.UNKNOWN and golden.program == result.program
        )
        if not comparison and is_foreign and not _is_same_run(golden, _api.printout_of(fresh)):
            verdict = _verified(case, golden)
    if may_renew and not verdict.status.is_good:
        if source and not _is_as_cardsim_writes(source):
            return verdict._replace(
                message=f"{verdict.message}; cardsim did not write it, and leaves it"
            )
        files.refuse_overwriting([path], case.decks.paths)
        kept = _keep(path) if source and case.origin is Origin.UNKNOWN else ()
        files.write_whole({path: text.encode()})
        return Verdict(Status.UPDATED, verdict.message if golden else "it is new", kept, is_random)
    return verdict


def _keep(path: Path) -> list[str]:
    """It may be the only copy of a historical printout that nobody listed as one."""
    copy = path.parent / _REPLACED / f"{digest_of(path)}-{path.name}"
    files.make_folder(copy.parent)
    files.write_whole({copy: path.read_bytes()})
    return [f"the old printout is kept as {copy}"]


def _printout_in(source: Source, may_renew: bool) -> Printout | None:
    try:
        return _api.printout_of(source)
    except InputError:
        if may_renew:
            return None
        raise


def _needs_verify(case: Case, golden: Printout) -> bool:
    """A printout that no chance touches is compared, with the tolerances, even if historical."""
    is_random = _programs.program(golden.program).has_vehicles
    is_scan = golden.damage is not None and not golden.has_columns
    return is_scan or (is_random and case.origin is Origin.HISTORICAL)


def _is_as_cardsim_writes(source: Source) -> bool:
    spelling = source.encoding
    is_plain = spelling.codec == "utf-8" and spelling.newline in ("\n", "\r\n")
    return is_plain and not (source.is_document or source.control_cards or spelling.descriptors)


def _is_same_run(golden: Printout, own: Printout) -> bool:
    old, new = (claims_of(each, golden, evidence_of(golden.program)) for each in (golden, own))
    chance = {key: x.figure for key, x in old.items() if x.rule.is_simulated and x.figure.value}
    same = sum(key in new and new[key].figure.value == x.value for key, x in chance.items())
    return len(chance) >= _LEAST_TO_TELL and same >= _SAME_RUN_SHARE * len(chance)


def _of_comparison(found: Comparison) -> Verdict:
    compared = counted(found.figures_compared, "figure")
    if found:
        within = found.figures_within_tolerance
        return Verdict(
            Status.PASSED, compared + f", {within:,} only within tolerance" * bool(within)
        )
    message = f"{counted(len(found.lines), 'line')} and {len(found.figures):,} of {compared} differ"
    return Verdict(Status.FAILED, message, list(_differences(found)))


def _differences(found: Comparison) -> Iterator[str]:
    yield from map(str, found.figures[:_MOST_LISTED])
    for old_number, old, new_number, new in () if found.figures else found.lines[:_MOST_LISTED]:
        yield from [] if old is None else [f"- line {old_number}: {old}"]
        yield from [] if new is None else [f"+ line {new_number}: {new}"]


def _verified(case: Case, golden: Printout) -> Verdict:
    outcome, found, _ = examine(golden, case.decks, Effort(thorough=False))
    failing = [str(figure) for figure in found.worst if figure.fails][:_MOST_LISTED]
    if outcome is Outcome.AGREES:
        status = Status.CONSISTENT if found.replications or found.tally else Status.PASSED
        return Verdict(status, " ".join(filter(None, [f"{found.reason}.", found.caveat])))
    status = Status.FAILED if outcome is Outcome.DIFFERS else Status.NOT_JUDGED
    return Verdict(status, found.reason, failing)
