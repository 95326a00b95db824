"""The programs that cardsim runs, and how a file is matched to one."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from cardsim._core.findings import InputError, errors, unusable
from cardsim._core.program import AnyProgram
from cardsim._core.source import Source, is_study
from cardsim.disfit._program import PROGRAM as DISFIT
from cardsim.dvhpro._program import PROGRAM as DVHPRO
from cardsim.lchange._program import PROGRAM as LCHANGE
from cardsim.occshift._program import PROGRAM as OCCSHIFT
from cardsim.prifre._program import PROGRAM as PRIFRE
from cardsim.texas._program import PROGRAM as TEXAS
from cardsim.twopas._program import PROGRAM as TWOPAS
from cardsim.twosim._program import PROGRAM as TWOSIM

# A file is tried with each in turn, so the companions cost the main programs no time.
PROGRAMS: Sequence[AnyProgram] = (PRIFRE, TWOPAS, TEXAS, DISFIT, DVHPRO, LCHANGE, OCCSHIFT, TWOSIM)
NAMES = tuple(each.name for each in PROGRAMS)

_CARD = 80


def program(name: str) -> AnyProgram:
    """The program that a user, or a stored file, names."""
    if name.lower() not in NAMES:
        cure = f"name one of: {', '.join(NAMES)}"
        raise unusable("unknown-program", f"there is no program {name!r}", cure)
    return PROGRAMS[NAMES.index(name.lower())]


def titles(has: Callable[[AnyProgram], object]) -> str:
    """The programs that have something, for a message: "TWOPAS or TWOSIM"."""
    return " or ".join(each.title for each in PROGRAMS if has(each))


def offering(method: Callable[..., object]) -> str:
    """The titles of the programs that offer an optional method of ``Program``."""
    return titles(lambda each: each.offers(method))


def project_of(file_name: str) -> str:
    """The name that a file shares with the others of its project, in whichever program, or ""."""
    return next(filter(None, (each.project_of(file_name) for each in PROGRAMS)), "")


def program_of_deck(source: Source, name: str | None = None) -> AnyProgram:
    texts = source.texts
    candidates, found = [program(name)] if name else PROGRAMS, None
    for candidate in candidates:
        if candidate.is_printout(texts):
            raise _printout_as_deck(source, candidate)
        if name or candidate.is_deck(texts):
            found = candidate
            break
    if all(text[:1] in " " for text in texts) and not (found and _is_sound(found, source)):
        _refuse_shifted(source, candidates)
    if found is None and not is_study(source) and (printer := printer_of(source)):
        raise _printout_as_deck(source, printer)
    if found is None:
        raise _unrecognised(source, candidates)
    return found


def grouped(decks: Sequence[tuple[Source, AnyProgram] | None]) -> list[list[int]]:
    """The places of the files that run together. None is a file that stands alone.

    A second deck joins the one before it. But unless they all come in such pairs, as they do not
    from ``*.gdv *.sim``, it first looks for a deck of its own name.
    """
    own = {at: each for at, each in enumerate(decks) if each and each[1].most_decks > 1}
    sequels = [at for at, (source, found) in own.items() if found.is_sequel(source.texts)]
    firsts = [at for at in own if at not in sequels]
    are_in_pairs = [at - 1 for at in sequels] == firsts

    @cache
    def name(at: int) -> tuple[Path, str]:
        path = Path(own[at][0].name)
        return path.parent, own[at][1].project_of(path.name) or path.stem.lower()

    joined: dict[int, int] = {}
    for by_name in (False,) if are_in_pairs else (True, False):
        for sequel in [at for at in sequels if at not in joined.values()]:
            fitting = (
                at
                for at in sorted(firsts, key=lambda at: at != sequel - 1)
                if at not in joined and own[at][1] is own[sequel][1]
                if (name(at) == name(sequel) if by_name else at == sequel - 1)
            )
            if (first := next(fitting, None)) is not None:
                joined[first] = sequel
    taken = set(joined.values())
    return [
        [at, joined[at]] if at in joined else [at] for at in range(len(decks)) if at not in taken
    ]


def _printout_as_deck(source: Source, printer: AnyProgram) -> InputError:
    message = f"this is a {printer.title} printout, not a deck"
    cure = "give the deck that produced it; `verify` takes one printout at a time, before its decks"
    return unusable("printout-as-deck", message, cure, source.name)


def printer_of(source: Source, name: str | None = None) -> AnyProgram | None:
    """The program that printed a file, if it is a printout or a scan of one."""
    texts = source.texts
    if found := next((each for each in PROGRAMS if each.is_printout(texts)), None):
        return found
    from cardsim._core.scans.recognition import likeness, sample_of

    sample = sample_of(texts)
    if name:
        is_deck = program(name).is_deck(texts)
        is_scan = likeness(sample, program(name).printed_layouts(), is_named=not is_deck)
        return program(name) if is_scan else None
    likenesses = {each: likeness(sample, each.printed_layouts()) for each in PROGRAMS}
    return max(filter(likenesses.get, PROGRAMS), key=likenesses.__getitem__, default=None)


def program_of_printout(source: Source, name: str | None = None) -> AnyProgram:
    if found := program(name) if name else printer_of(source):
        return found
    for candidate in PROGRAMS:
        if candidate.is_deck(source.texts):
            message = f"this is a {candidate.title} deck, not a printout"
            cure = "`verify` takes the printout first; to make one of a deck, run it with -o"
            raise unusable("deck-as-printout", message, cure, source.name)
    cure = "if it is part of one, name its program with --program"
    raise unusable("unrecognised", "this is not a printout that cardsim knows", cure, source.name)


def _changed(source: Source, change: Callable[[str], str]) -> Source:
    return replace(source, lines=[line._replace(text=change(line.text)) for line in source.lines])


def _is_sound(candidate: AnyProgram, source: Source) -> bool:
    return not errors(candidate.read(source).check())


def _refuse_shifted(source: Source, candidates: Sequence[AnyProgram]) -> None:
    indent = min(len(text) - len(text.lstrip(" ")) for text in source.texts if text.strip())
    for columns in range(1, min(indent, 8) + 1):
        moved = _changed(source, lambda text, columns=columns: text[columns:])  # type: ignore[misc]
        for candidate in candidates:
            if candidate.is_deck(moved.texts) and _is_sound(candidate, moved):
                blanks = "one column" if columns == 1 else f"{columns} columns"
                message = f"this is a {candidate.title} deck, shifted {blanks} to the right"
                cure = f"remove the first {blanks} of every line; it then reads without error"
                raise unusable("shifted-deck", message, cure, source.name)


def _guesses() -> Iterator[tuple[Callable[[str], str], str, str]]:
    """Ways in which a whole deck gets damaged: how to undo each, its sign, and its cure."""
    yield str.expandtabs, "it has tabs for blanks", "replace each tab by the blanks it stands for"
    yield " ".__add__, "every line has lost its first column", "restore column 1 of each line"
    yield (lambda text: text.replace(",", ".")), "it has decimal commas", "change them to points"


def _unrecognised(source: Source, candidates: Sequence[AnyProgram]) -> InputError:
    for undo, cause, cure in _guesses():
        texts = [undo(text) for text in source.texts]
        for candidate in candidates:
            if candidate.is_deck(texts):
                message = f"this looks like a {candidate.title} deck, but {cause}"
                return unusable("damaged-deck", message, cure, source.name)
    message = "this is not a deck of any program that cardsim knows"
    cure = "if it is a damaged deck, name its program with --program to see what is wrong"
    if len(source.lines) == 1 and len(source.texts[0]) > 2 * _CARD:
        message += f": it has no line ends, and is not a whole number of {_CARD}-column records"
        cure = "check that the file was not cut short, or put each card on a line of its own"
    return unusable("unrecognised", message, cure, source.name)
