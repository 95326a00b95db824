"""The work that ``migrate`` does on one file. Each step returns what JSON can hold."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from cardsim import _api, _programs
from cardsim._archive import conversion, tables
from cardsim._archive.fingerprints import fingerprint
from cardsim._archive.replications import Decks, Effort
from cardsim._archive.scan_verification import Examined
from cardsim._archive.verification import examine, is_only_unsupported, own_printouts
from cardsim._core import files
from cardsim._core.deck import Deck, as_cards, study_bytes
from cardsim._core.findings import CardsimError, Finding, InputError, Severity, counted, errors
from cardsim._core.printout.figures import Printout
from cardsim._core.printout.scanned import squeezed
from cardsim._core.printout.side_by_side import page_of
from cardsim._core.result import Result
from cardsim._core.run_options import RunOptions
from cardsim._core.scans.documents import from_text, load_printout
from cardsim._core.source import Source, is_study
from cardsim._core.study.document import Document
from cardsim._core.study.study_file import StudyFile
from cardsim._core.verification.verdict import Outcome

Facts = dict[str, Any]

_NOT_OURS = ("unrecognised", "binary-file", "empty-file", "not-verifiable", "no-text")
_LACKS_A_DECK = "no-such-output"
_TITLE_COLUMNS, _TITLE_CARDS, _LONGEST_NAME = 80, 3, 255
_MOST_WORST = 3
_STATUSES = {
    Outcome.DIFFERS: "differs",
    Outcome.CANNOT_TELL: "not judged",
    Outcome.TOO_ILLEGIBLE: "too illegible",
}
# Every file that a step may write.
OUTPUTS = (
    *("study.toml", "printout.txt", "result.json", "findings.txt", "tables.json", "verdict.txt"),
    *("recovered.toml", "missing.txt", "scan.txt", "side-by-side.html"),
)


def survey(path: str, encoding: str | None) -> Facts:
    """What a file is."""
    source = None
    try:
        source = load_printout(path, encoding)
        given = Document(source).given if is_study(source) else None
        if given is not None and "program" not in given:
            return _unused("skipped", "this TOML names no program")
        if given is None and _programs.printer_of(source):
            return _of_printout(source)
        if source.is_document:
            return _unused("skipped", "its pages are no printout that cardsim knows")
        deck = _api.read(path, encoding=encoding)
    except InputError as error:
        first = error.findings[0]
        if first.code in _NOT_OURS:
            return _unused("skipped", first.message)
        return _unused("failed", _said(first), source)
    cards = _as_cards(deck) if given is None else deck
    texts = source.texts if cards is deck else [str(card) for card in cards.cards()]
    return {
        "kind": "deck" if given is None else "study",
        "program": deck.program,
        "title": texts[0][:_TITLE_COLUMNS].strip() if given is None else "",
        "opening": _opening(texts) if given is None else list(_names_in(given)),
        "cards": hashlib.sha256(_text(map(str.rstrip, texts)).rstrip()).hexdigest(),
        "is_converted": cards is not deck,
        "is_sequel": given is None and _programs.program(deck.program).is_sequel(source.texts),
    }


def _unused(status: str, detail: str, source: Source | None = None) -> Facts:
    opening = _opening(source.texts) if source else []
    return {"kind": "other", "status": status, "detail": detail, "opening": opening}


def _opening(texts: Sequence[str]) -> list[str]:
    """The cards that may hold a deck's title."""
    return [squeezed(text[:_TITLE_COLUMNS]) for text in texts[:_TITLE_CARDS]]


def _names_in(value: Any) -> Iterator[str]:
    """The texts in a study. Any may be its title, or name a file beside it."""
    if isinstance(value, str) and len(value) <= _LONGEST_NAME:
        yield value
    for each in (
        value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    ):
        yield from _names_in(each)


def _of_printout(source: Source) -> Facts:
    """Recognising a page's text takes long, so it is kept."""
    printout = _api.printout_of(source)
    return {
        "kind": "printout",
        "program": printout.program,
        "title": squeezed(next(filter(None, tables.titles_of(printout).values()), "")),
        "is_scan": not printout.has_columns,
        "fingerprint": fingerprint([printout]),
        "text": "".join(line.text + line.ending for line in source.lines)
        if source.is_document
        else None,
    }


def _as_cards(deck: Deck) -> Deck:
    try:
        return as_cards(deck)
    except CardsimError:
        return deck


def run_deck(paths: Sequence[str], encoding: str | None, folder: str) -> Facts:
    """Check, convert and run. A deck that cannot be run may still be converted."""
    deck = _api.read(*paths, encoding=encoding)
    findings = deck.check()
    contents: dict[str, bytes] = {}
    facts: Facts = {}
    if not errors(findings):
        try:
            if not isinstance(deck, StudyFile):
                contents["study.toml"] = study_bytes(deck)
        except CardsimError as error:
            facts["remark"] = f"no study was written: {_said(error.findings[0])}"
        try:
            result = _api.run(deck)
            findings = list(result.findings)
            contents["printout.txt"] = result.printout().encode()
            contents["result.json"] = result.to_json().encode()
            facts |= _marks_of(result)
        except CardsimError as error:
            findings = list(error.findings)
            if is_only_unsupported(findings):
                facts |= _fingerprint_of_echo(Decks(tuple(paths), encoding=encoding))
    if findings:
        contents["findings.txt"] = _text(findings)
    faults = errors(findings)
    warnings = [finding for finding in findings if finding.severity is Severity.WARNING]
    if worst := faults or warnings:
        facts["detail"] = f"{counted(len(worst), worst[0].severity)}; the first: {_said(worst[0])}"
    return facts | {"runs": not faults, "outputs": _write(folder, contents)}


def _fingerprint_of_echo(decks: Decks) -> Facts:
    """So that the printout of a deck that cannot be simulated is not laid to another."""
    try:
        return _marks_of(decks.run(RunOptions(simulates=False)))
    except CardsimError:
        return {}


def _marks_of(result: Result) -> Facts:
    printouts = own_printouts(result)
    printed = (title for each in printouts for title in tables.titles_of(each).values())
    titles = map(squeezed, (*(run.title for run in result.runs), *printed))
    return {"fingerprint": fingerprint(printouts), "titles": list(dict.fromkeys(titles))}


def verify_printout(
    path: str,
    text: str | None,
    candidates: Sequence[tuple[Sequence[str], bool]],
    encoding: str | None,
    folder: str,
    other_parts: Sequence[str],
) -> Facts:
    """Against each candidate until one agrees. With none, its deck is recovered if it can be, with
    the help of the printouts of its project's other processors."""
    printout = _api.printout_of(
        load_printout(path, encoding) if text is None else from_text(text, path)
    )
    contents = {} if text is None else {"scan.txt": text.encode(errors="replace")}
    facts: Facts = {"status": "no deck", "candidate": None, "detail": "no deck here resembles it"}
    if printout.damage:
        facts["detail"] += ", but a poor scan may not resemble even its own"
    try:
        contents["tables.json"] = (json.dumps(tables.of_printout(printout)) + "\n").encode()
    except InputError as error:
        facts |= {"status": "too illegible", "detail": error.findings[0].message}
        candidates = ()
    best = _best_of(printout, candidates, encoding)
    if best and not candidates[best[0]][1] and _has_little_in_common(best[1]):
        if best[1].outcome is Outcome.TOO_ILLEGIBLE:
            facts |= {"status": "too illegible", "detail": "too little is legible to find its deck"}
    elif best:
        number, (outcome, found, sides) = best
        failing = [str(figure) for figure in found.worst if figure.fails]
        said = ["; ".join([found.reason, *failing[:_MOST_WORST]]), *filter(None, [found.caveat])]
        if not (found.agrees or candidates[number][1]):
            said.append("The deck is only a guess, for it has neither its name nor its title")
        status = _STATUSES.get(outcome, "consistent" if found.replications else "verified")
        facts = {"status": status, "candidate": number, "detail": ". ".join(said)}
        contents["verdict.txt"] = _text([found.reason, *said[1:], *found.worst, *found.misread])
        if not found.agrees or printout.damage:
            names = Path(path).name, " and ".join(Path(x).name for x in candidates[number][0])
            contents["side-by-side.html"] = page_of(sides(), names, [status.capitalize(), *said])
    if facts["status"] in ("no deck", "differs") and not printout.damage:
        others = (_api.read_printout(each, None, encoding) for each in other_parts)
        contents |= _recovered(conversion.joined([printout, *others])) or _recovered(printout)
    return facts | {"outputs": _write(folder, contents)}


def _best_of(
    printout: Printout, candidates: Sequence[tuple[Sequence[str], bool]], encoding: str | None
) -> tuple[int, Examined] | None:
    """The first deck that agrees; or one that may; or else the first of its kin."""
    kept = []
    for number, (paths, is_kin) in enumerate(candidates):
        try:
            found = examine(
                printout, Decks(tuple(paths), encoding=encoding), Effort(thorough=False)
            )
        except InputError as error:
            if error.findings[0].code != _LACKS_A_DECK:
                raise
            continue
        if found.outcome is Outcome.AGREES:
            return number, found
        if is_kin or found.outcome is not Outcome.DIFFERS:
            kept.append((number, found))
    return min(kept, key=lambda each: each[1].outcome is Outcome.DIFFERS, default=None)


def _has_little_in_common(found: Examined) -> bool:
    tally = found.verification.tally
    return bool(tally and not found.verification and 2 * tally.agree <= tally.legible)


def _recovered(printout: Printout) -> dict[str, bytes]:
    try:
        deck, gaps = conversion.recover(printout)
        if errors(deck.check()):
            return {}
        return {"recovered.toml": study_bytes(deck), "missing.txt": _text(gaps)}
    except CardsimError:
        return {}


def _said(finding: Finding) -> str:
    place = f"line {finding.line}: " if finding.line else ""
    field = f"{finding.field}: " if finding.field else ""
    return f"{place}{field}{finding.message}" + (f" ({finding.cure})" if finding.cure else "")


def _text(lines: Iterable[object]) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode(errors="replace")


def _write(folder: str, contents: dict[str, bytes]) -> list[str]:
    assert contents.keys() <= set(OUTPUTS)
    files.make_folder(Path(folder))
    files.write_whole({Path(folder, name): data for name, data in contents.items()})
    return list(contents)
