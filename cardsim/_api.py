"""The functions behind the commands. ``cardsim`` exports read and run."""

import operator
import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeGuard

from cardsim import _programs
from cardsim._core.deck import Deck, files_read, name_of, notes_on, run_cards
from cardsim._core.files import Outputs, PathLike, refuse_overwriting
from cardsim._core.findings import InputError, errors, unusable
from cardsim._core.formats import refuse_others
from cardsim._core.printout import reader
from cardsim._core.printout.figures import Printout
from cardsim._core.program import Program
from cardsim._core.result import Result, deck_behind, set_deck
from cardsim._core.run_options import RunOptions, SideOutput, TrajectoryWriter
from cardsim._core.scans.documents import from_text, load_printout
from cardsim._core.source import (
    Source,
    is_sequenced,
    is_study,
    load,
    without_sequence_numbers,
)
from cardsim.twopas._program import FUEL

# What stands for a deck: its file or files, itself, or a result that it gave.
Readable = PathLike | Sequence[PathLike] | Deck | Result


def read(
    path: Readable, *more: PathLike, program: str | None = None, encoding: str | None = None
) -> Deck:
    """Read a deck or a TOML study, even one with errors: ``deck.check()`` lists them.

    Parameters
    ----------
    path, *more
        Its file and any second deck. A result gives back the deck that was run.
    program, encoding
        Name these if they are not recognised from the contents.

    Returns
    -------
    Deck
        Its cards can be changed, checked and written.

    Raises
    ------
    InputError
        If the file is no deck at all.

    Examples
    --------
    >>> deck = cardsim.read("decks/prifre/invented-2.dat")
    >>> deck.jobs[0].subsections[0].lanes
    4
    """
    return as_deck(path, *more, program=program, encoding=encoding)


def as_deck(*given: Readable, program: str | None = None, encoding: str | None = None) -> Deck:
    """The deck that a caller means: itself, that of a result, or that in some files."""
    parts = [x for each in given for x in (each if isinstance(each, list | tuple) else [each])]
    if len(parts) == 1 and isinstance(parts[0], Deck | Result):
        deck: Deck = deck_behind(parts[0]) if isinstance(parts[0], Result) else parts[0]
        return deck
    if not parts or not all(map(is_path, parts)):
        kinds = ", ".join(type(each).__name__ for each in parts) or "nothing"
        raise TypeError(f"give one deck or result, or the paths of a deck's files; not {kinds}")
    return deck_of([load(each, encoding=encoding) for each in filter(is_path, parts)], program)


def is_path(value: object) -> TypeGuard[PathLike]:
    return isinstance(value, str | os.PathLike)


def printed(given: Readable, encoding: str | None = None) -> Source:
    """The printout that a caller means: that in a file, that of a result, or a deck's."""
    if is_path(given):
        return load_printout(given, encoding)
    result = given if isinstance(given, Result) else run(given)
    return from_text(result.printout(), f"the printout of {name_of(deck_behind(result))}")


def deck_of(sources: Sequence[Source], program: str | None = None) -> Deck:
    first, *more = sources
    if damage := [finding for source in sources for finding in source.damage()]:
        raise InputError(damage)
    found = None if is_study(first) else _programs.program_of_deck(first, program)
    most = found.most_decks if found else 1
    if surplus := sources[most:]:
        takes = "one deck" if most == 1 else f"at most {most} decks"
        subject = f"{found.title} takes {takes}" if found else "a study stands alone"
        message = f"{subject}, and {len(sources)} files were given"
        raise unusable("too-many-decks", message, "run them one at a time", surplus[0].name)
    deck = found.read(first, *more) if found else _study_of(first)
    if found and any(map(is_sequenced, sources)):
        # The numbers are read as the original read them, unless they spoil a card.
        bare = [without_sequence_numbers(each) if is_sequenced(each) else each for each in sources]
        if _faults(other := found.read(*bare)) < _faults(deck):
            deck, sources = other, bare
    notes_on(deck).extend(note for source in sources for note in source.notes())
    return deck


def _faults(deck: Deck) -> tuple[int, int]:
    findings = deck.check()
    return len(errors(findings)), len(findings)


def _study_of(source: Source) -> Deck:
    from cardsim._core.study.document import Document
    from cardsim._core.study.study_file import StudyFile

    document = Document(source)
    name = document.program(_programs.NAMES)
    return StudyFile(document, name, _programs.program(name).required_study_form(source.name))


def run(
    deck: Readable,
    seed: int | None = None,
    *,
    calibration: PathLike | None = None,
    strict: bool = False,
    trajectories: PathLike | None = None,
    fuel: PathLike | None = None,
    layout: str | None = None,
) -> Result:
    """Run every job of a deck.

    Parameters
    ----------
    deck
        A deck, its path, a list of its files' paths, or an earlier result.
    seed
        The replication of a random model. By default, the deck's own seeds apply.
    calibration
        A TOML file that replaces built-in curves or factors.
    strict
        Stop at a figure that the original printed but that cannot be true.
    trajectories, fuel
        Files to write: every vehicle's state at every step, as CSV; TWOPAS's fuel data.
    layout
        "1977" or "v6", if a TEXAS deck is not to print as its own version did.

    Returns
    -------
    Result
        The printout, the tables and the warnings.

    Raises
    ------
    DeckError
        If the deck has errors.
    SimulationError
        If the model cannot finish the run.

    Examples
    --------
    >>> result = cardsim.run("decks/prifre/invented-2.dat")
    >>> round(result.runs[0].tables["schemes"][0]["total_time_veh_h"])
    265
    """
    # As with the other functions, a second deck may follow the first.
    deck, seed = (as_deck(deck, seed), None) if is_path(seed) else (as_deck(deck), seed)
    options = RunOptions(seed, calibration, strict, layout=layout)
    with Outputs() as outputs:
        return run_into(outputs, deck, options, trajectories, {} if fuel is None else {FUEL: fuel})


def refuse_unusable(deck: Deck, options: RunOptions) -> None:
    if (seed := options.seed) is not None and operator.index(seed) < 0:
        raise unusable("bad-seed", f"the seed is {seed}", "give a whole number of 0 or more")
    program = _programs.program(deck.program)
    if options.calibration is not None and not program.offers(Program.calibration_text):
        message = f"{deck.program.upper()} takes no calibration file"
        raise unusable("no-calibration", message, "leave the option out")
    if options.layout not in (None, *(layouts := program.layouts)):
        cure = f"name one of: {', '.join(layouts)}" if layouts else "leave the option out"
        raise unusable(
            "no-layout", f"{deck.program.upper()} has no layout {options.layout!r}", cure
        )


def run_into(
    outputs: Outputs,
    deck: Deck,
    options: RunOptions,
    trajectories: PathLike | None = None,
    streamed: Mapping[SideOutput[Any], PathLike] | None = None,
) -> Result:
    """The trajectories and the ``streamed`` side outputs are added to ``outputs``."""
    streamed = streamed or {}
    program = _programs.program(deck.program)
    refuse_unusable(deck, options)
    refuse_overwriting(
        [f for f in (trajectories, *streamed.values()) if f is not None], files_read(deck)
    )
    if trajectories is not None:
        refuse_others(trajectories, [".csv"])
        if not program.has_vehicles:
            message = f"{program.title} models flows, so it has no vehicle trajectories"
            raise unusable("no-such-output", message, "leave the option out")
        options = replace(options, trajectories=TrajectoryWriter(outputs.writer(trajectories)))
    for output in streamed.keys() - program.side_outputs:
        message = f"{program.title} has no {output.flag} file"
        raise unusable("no-such-output", message, "leave the option out")
    options = replace(options, writers={kind: outputs.writer(to) for kind, to in streamed.items()})
    result = run_cards(deck, lambda cards: program.run(cards, options))
    set_deck(result, deck)
    return result


def read_printout(path: PathLike, program: str | None, encoding: str | None = None) -> Printout:
    return printout_of(load_printout(path, encoding), program)


def printout_of(source: Source, program: str | None = None) -> Printout:
    return reader.read(source.name, _programs.program_of_printout(source, program), source.lines)
