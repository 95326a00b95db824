"""A batch's progress, on standard error. It is apart from the command to keep --help quick."""

import os
from collections.abc import Sequence
from pathlib import Path

from cardsim import _programs
from cardsim._batch.cases import Case
from cardsim._batch.runs import Watcher
from cardsim._cli import terminal
from cardsim._cli.progress import TerminalProgress
from cardsim._core import files
from cardsim._core.findings import counted, unusable
from cardsim._core.program import Program


class TerminalWatcher(Watcher):
    """Shows a batch's progress.

    It also refuses outputs that could not be written, before the runs and not after them.
    """

    def __init__(self, outputs: Sequence[str], wants_multirun: bool) -> None:
        self._outputs, self._wants_multirun = outputs, wants_multirun
        self._progress = TerminalProgress()

    def prepared(self, cases: Sequence[Case]) -> None:
        files.refuse_overwriting(self._outputs, {p for case in cases for p in case.files_read})
        for path in map(Path, self._outputs):
            if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
                cure = "check the path and its permissions"
                raise unusable("cannot-write", "cannot write it", cure, str(path))
        programs = (_programs.program(case.parcel.program) for case in cases if case.parcel)
        if self._wants_multirun and not any(p.offers(Program.spreadsheet_row) for p in programs):
            title = _programs.offering(Program.spreadsheet_row)
            message = f"--multirun is for {title}, and there is no {title} deck"
            raise unusable("no-such-output", message, "leave the option out")
        terminal.show_findings(list(dict.fromkeys(f for case in cases for f in case.findings)))

    def starting(self, seeds: int, runs: int) -> None:
        if runs:
            terminal.tell(f"{counted(runs, 'run')} to make, for {counted(seeds, 'seed')}")

    def advanced(self, done: int, runs: int) -> None:
        self._progress.stepped(done, runs)

    def waiting(self) -> None:
        terminal.tell("the scheduler has no workers yet; waiting for one")

    def close(self) -> None:
        self._progress.close()
