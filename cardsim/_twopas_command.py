"""The ``twopas`` command, for scripts that call ``TwoPas.exe PATH.INP`` and read ``PATH.OUT``."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn, cast

from cardsim import _api
from cardsim._cli import terminal
from cardsim._cli.common import Status, status_of
from cardsim._cli.main import guarded
from cardsim._core import files
from cardsim._core.deck import files_read, notes_on
from cardsim._core.findings import CardsimError, Finding, Severity
from cardsim.twopas._input.deck import Deck, tolerate

# A script may not read what is printed, and would hang once the pipe was full.
_MOST_FINDINGS = 8
_SET_ASIDE = ".stale"


def command() -> NoReturn:
    sys.exit(main())


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="twopas",
        description="Run a TWOPAS deck with cardsim, and write NAME.OUT beside it.",
        epilog="`cardsim run` has more options, and `cardsim check` shows every warning in full.",
    )
    parser.add_argument("deck", metavar="NAME.INP", type=Path)
    deck = parser.parse_args(arguments).deck
    return guarded(lambda: _run(deck))


def _run(path: Path) -> Status:
    printout = path.parent / f"{path.stem}.OUT"
    try:
        # This reads nothing, so that a deck named NAME.OUT is never set aside.
        files.refuse_overwriting([str(printout)], [str(path)])
    except CardsimError as error:
        _tell(error.findings)
        return status_of(error)
    try:
        deck = _api.read(path, program="twopas")
        files.refuse_overwriting([str(printout)], files_read(deck))
        tolerate(cast(Deck, deck))
        with files.Outputs() as outputs:
            write = outputs.writer(str(printout))
            result = _api.run(deck)
            write(result.printout().encode())
    except CardsimError as error:
        _tell(error.findings)
        _set_aside(printout)
        return status_of(error)
    _tell([*notes_on(deck), *result.findings])
    terminal.tell(f"wrote {printout}")
    return Status.DONE


def _set_aside(printout: Path) -> None:
    """A script that ignores the exit status would take an earlier run's figures for this one's."""
    if printout.is_file():
        kept = printout.replace(printout.with_name(printout.name + _SET_ASIDE))
        terminal.tell(f"the printout of an earlier run is now {kept}")


def _tell(findings: Sequence[Finding]) -> None:
    by_weight = sorted(findings, key=lambda each: list(Severity).index(each.severity))
    for finding in by_weight[:_MOST_FINDINGS]:
        terminal.tell(str(finding))
    if by_weight[_MOST_FINDINGS:]:
        terminal.tell(f"and {len(by_weight) - _MOST_FINDINGS:,} more, which `cardsim check` shows")
