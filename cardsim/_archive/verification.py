"""Runs a deck, as often as it takes, and holds it against an archived printout."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from cardsim import _api, _programs
from cardsim._archive.replications import Decks, Effort, against_spread, evidence_of
from cardsim._archive.scan_verification import Examined, examined
from cardsim._core.deck import name_of as name_of_deck
from cardsim._core.files import PathLike
from cardsim._core.findings import (
    DeckError,
    Finding,
    Severity,
    counted,
    errors,
    unusable,
)
from cardsim._core.printout import reader
from cardsim._core.printout.carriage import as_printed, lines_of
from cardsim._core.printout.compare import Tolerance, paired
from cardsim._core.printout.completeness import gaps_in, has_end
from cardsim._core.printout.figures import FigureKey, Printout, by_key, name_of, varying_labels
from cardsim._core.printout.side_by_side import Mark, Row, Sides
from cardsim._core.result import Result
from cardsim._core.run_options import RunOptions
from cardsim._core.verification import spread
from cardsim._core.verification.evidence import Claims, Evidence, Reach, claims_of
from cardsim._core.verification.verdict import (
    SAME,
    JudgedFigure,
    Outcome,
    Verification,
    exact,
    excuse,
    verdict,
)

MOST_REPLICATIONS = 1000
_OPENING_LINES = 600
_OPENINGS = {
    Outcome.CANNOT_TELL: "cardsim cannot tell if this is the deck",
    Outcome.TOO_ILLEGIBLE: "the printout is too illegible to judge",
}
_CURES = {
    Outcome.CANNOT_TELL: "--page FILE.html shows the two printouts side by side",
    Outcome.TOO_ILLEGIBLE: (
        "check that this is its deck; if so, scan it at 300 dots an inch, or correct its text"
    ),
}


def verify(
    printout: _api.Readable,
    deck: _api.Readable,
    *more: PathLike,
    replications: int | None = None,
    program: str | None = None,
    encoding: str | None = None,
) -> Verification:
    """Say whether a deck, or a study, gives an archived printout.

    Parameters
    ----------
    printout
        The path of a printout or of a scan, or a result.
    deck, *more
        A deck, a result, or the paths of a deck's files.
    replications
        The most that are run to judge the simulated figures.
    program, encoding
        Name these if they are not recognised from the contents.

    Returns
    -------
    Verification
        It is true if they agree.

    Raises
    ------
    InputError
        With the code "cannot-tell" or "too-illegible", if there is no verdict.

    Examples
    --------
    >>> printed = cardsim.run("decks/prifre/invented-2.dat")
    >>> bool(cardsim.verify(printed, "decks/prifre/invented-1.dat"))
    False
    """
    archived = _api.printout_of(_api.printed(printout, encoding), program)
    held = _api.as_deck(deck, *more, program=program, encoding=encoding)
    return judge(archived, Decks((name_of_deck(held),), held=held), Effort(replications))


def judge(archived: Printout, decks: Decks, effort: Effort) -> Verification:
    """Where it can say neither yes nor no, it raises ``InputError`` with the outcome as code."""
    found = examine(archived, decks, effort)
    refuse_if_open(found, archived.name)
    return found.verification


def refuse_if_open(found: Examined, name: str) -> None:
    if found.outcome in _CURES:
        message = f"{_OPENINGS[found.outcome]}: {found.verification.reason}"
        raise unusable(found.outcome.value, message, _CURES[found.outcome], name)


def examine(archived: Printout, decks: Decks, effort: Effort) -> Examined:
    """A whole printout must agree figure for figure. A scan or a part is first aligned."""
    program = _programs.program(archived.program)
    _refuse_replications(effort.replications)
    _refuse_other_program(archived, decks.read().program)
    options = replace(program.evidence().options(archived), progress=effort.progress)
    result, obstacle = _run_as_far_as_supported(decks, options)
    own = _own_printout(archived, result)
    is_by_place = program.is_read_by_place(archived)
    is_part = not is_by_place and bool(gaps_in(archived, program.printed_layouts()))
    if not archived.damage and not is_part:
        is_scan = not (archived.has_columns or is_by_place)
        first_try = replace(effort, thorough=effort.thorough and not is_scan)
        try:
            found = _figure_for_figure(archived, own, result, obstacle, decks, first_try)
        except _UndecidedError as error:
            found = Verification(False, str(error), [], 0, 0, 0, ())
            return Examined(Outcome.CANNOT_TELL, found, partial(_sides, archived, own, found))
        only_lacks = all(figure.archived is None for figure in found.worst if figure.fails)
        may_be_cut = only_lacks and has_end(archived, program.printed_layouts()) is None
        if found.agrees or not (is_scan or may_be_cut):
            outcome = Outcome.AGREES if found.agrees else Outcome.DIFFERS
            return Examined(outcome, found, partial(_sides, archived, own, found))
    if not (archived.damage or archived.has_columns):
        archived = reader.as_scan(archived, program)
    return examined(archived, own, result, decks, effort, obstacle.message if obstacle else "")


def _sides(archived: Printout, own: Printout, found: Verification) -> Sides:
    failing = {figure.name for figure in found.worst if figure.fails}
    varying, evidence = varying_labels(archived.lines), evidence_of(archived.program)
    lines = evidence.reread(archived, archived)
    wrong = {
        id(x) for key, x in by_key(lines).items() if failing and name_of(key, varying) in failing
    }
    return [
        Row(
            one,
            other,
            {n: Mark.DIFFERS for n, x in enumerate(one.figures if one else ()) if id(x) in wrong},
        )
        for one, other in paired(
            lines, evidence.reread(archived, own), Tolerance(), archived.has_lost_spacing
        )
    ]


class _UndecidedError(Exception):
    """The echo agrees, and the rest cannot be judged."""


def _figure_for_figure(
    archived: Printout,
    own: Printout,
    result: Result,
    obstacle: Finding | None,
    decks: Decks,
    effort: Effort,
) -> Verification:
    evidence, program = evidence_of(archived.program), _programs.program(archived.program)
    notes = list(_notes(archived))
    if archived.is_scanned:
        archived, own = (reader.without_spacing(each, program) for each in (archived, own))
    old = claims_of(archived, archived, evidence)
    if not old:
        message, cure = "no figure in it can be judged", "check that it is the whole printout"
        raise unusable("no-figures", message, cure, archived.name)
    new = old if own.lines is archived.lines else claims_of(own, archived, evidence)
    varying = varying_labels(archived.lines)
    judged = list(_exact(old, new, evidence, varying))
    random = {k: c for k, c in old.items() if c.rule.is_simulated and c.figure.value is not None}
    breakdown = "" if any(figure.fails for figure in judged) else evidence.unsound(archived)
    judged += [exact(name_of(key, varying), None, new[key]) for key in _cut_off(old, new, evidence)]
    done, is_open = 0, not any(figure.fails for figure in judged)
    reach: Reach = {}
    if obstacle and is_open:
        raise _cannot_tell(judged, f"the rest cannot be judged: {obstacle.message}")
    if all(key in new and new[key].figure.value == c.figure.value for key, c in random.items()):
        judged += [
            exact(name_of(key, varying), claim, new[key])._replace(is_simulated=True)
            for key, claim in random.items()
        ]
    elif not obstacle and (effort.thorough or is_open):
        judgement, done, unsound = against_spread(archived, random, decks, effort, is_open)
        notes += unsound
        if judgement:
            judged, reach = [*judged, *judgement.figures], judgement.reach
        elif is_open:
            reason = f"too few replications are left to judge the rest. {notes[-1].message}"
            raise _cannot_tell(judged, reason)
    if breakdown and any(figure.fails for figure in judged):
        raise _cannot_tell(judged, f"the rest cannot be judged: {breakdown}")
    _refuse_if_excused(archived, judged, old, new)
    doubts = [finding for finding in result.findings if finding.severity is Severity.WARNING]
    return verdict(judged, done, [*doubts, *notes], evidence.caveat(archived, result, reach))


def _refuse_other_program(archived: Printout, program: str) -> None:
    if program != archived.program:
        message = (
            f"this is a {archived.program.upper()} printout, and the deck is for {program.upper()}"
        )
        raise unusable("other-program", message, "give the deck that produced it", archived.name)


def _run_as_far_as_supported(decks: Decks, options: RunOptions) -> tuple[Result, Finding | None]:
    """A deck that cannot be simulated may still give an echo. The finding says why it cannot."""
    try:
        return decks.run(options), None
    except DeckError as error:
        if not is_only_unsupported(error.findings):
            raise
        return decks.run(replace(options, simulates=False)), errors(error.findings)[0]


def is_only_unsupported(findings: Sequence[Finding]) -> bool:
    return {finding.code for finding in errors(findings)} == {"unsupported"}


def _refuse_if_excused(
    archived: Printout, judged: Sequence[JudgedFigure], old: Claims, new: Claims
) -> None:
    if failing := sorted((x for x in judged if x.fails), key=lambda x: -x.distance):
        varying = varying_labels(archived.lines)
        keys = {name_of(key, varying): key for key, claim in old.items() if claim.rule.doubt}
        pairs = ((x, keys.get(x.name)) for x in failing)
        excuses = [key and excuse(x, old[key], new.get(key)) for x, key in pairs]
        if all(excuses):
            reason = f"{len(failing):,} did not, and {excuses[0]}. The worst is {failing[0]}"
            raise _cannot_tell(judged, reason)


def _cannot_tell(judged: Sequence[JudgedFigure], reason: str) -> _UndecidedError:
    agreeing = counted(sum(not figure.fails for figure in judged), "figure")
    return _UndecidedError(f"{agreeing} agreed, but {reason}")


def _refuse_replications(asked: int | None) -> None:
    if asked is not None and not spread.LEAST_REPLICATIONS <= asked <= MOST_REPLICATIONS:
        cure = f"give {spread.LEAST_REPLICATIONS} to {MOST_REPLICATIONS:,}"
        raise unusable("bad-replications", f"{counted(asked, 'replication')} cannot be used", cure)


def _notes(archived: Printout) -> Iterator[Finding]:
    if unread := reader.unread(archived.lines):
        message = f"{counted(len(unread), 'line')} could not be read as figures, from here on"
        yield Finding(Severity.NOTE, "unread", message, "", archived.name, unread[0].number)
    if illegible := sum("?" in f.text and f.is_number for x in archived.lines for f in x.figures):
        message = f"{counted(illegible, 'figure')} with an illegible digit could not be judged"
        yield Finding(Severity.NOTE, "illegible", message, file=archived.name)


def own_printouts(result: Result) -> list[Printout]:
    """Each kind of printout that a result has."""
    program = _programs.program(result.program)
    texts = evidence_of(result.program).printouts(result)
    return [reader.read_exactly("", program, lines_of(text)) for text in texts]


def _own_printout(archived: Printout, result: Result) -> Printout:
    text = own_text(archived, result)
    if as_printed(lines_of(text)).texts == [line.text for line in archived.lines]:
        return archived
    return reader.read_exactly("", _programs.program(result.program), lines_of(text))


def own_text(archived: Printout, result: Result) -> str:
    """The kind of printout that is archived, as the deck gives it."""
    texts, program = (
        evidence_of(result.program).printouts(result),
        _programs.program(result.program),
    )
    if len(texts) == 1 or program.is_read_by_place(archived):
        return texts[0]
    wanted = _shapes(archived)
    openings = {text: lines_of(text)[:_OPENING_LINES] for text in texts}
    return max(
        texts, key=lambda x: len(_shapes(reader.read_exactly("", program, openings[x])) & wanted)
    )


def _shapes(printout: Printout) -> set[str]:
    return {line.template.shape for line in printout.lines if line.template}


def _exact(
    old: Claims, new: Claims, evidence: Evidence, varying: set[str]
) -> Iterator[JudgedFigure]:
    parts = {evidence.part(key[0]) for key in old}
    for key, claim in (new | old).items():
        is_one_sided = key not in old or key not in new
        is_illegible = claim.figure.is_number and "?" in claim.figure.text
        if claim.rule.is_simulated or is_illegible or evidence.part(key[0]) not in parts:
            continue
        if not is_one_sided and new[key].figure.text == claim.figure.text:
            yield SAME
        elif not (is_one_sided and claim.rule.optional):
            yield exact(name_of(key, varying), old.get(key), new.get(key))


def _cut_off(old: Claims, new: Claims, evidence: Evidence) -> Iterator[FigureKey]:
    """One simulated figure may be missing by chance, but not all those of a place."""
    places = {key[0] for key in old}
    parts = set(map(evidence.part, places))
    for key, claim in new.items():
        is_due = claim.rule.is_simulated and not claim.rule.optional
        if is_due and key[0] not in places and evidence.part(key[0]) in parts:
            yield key
