"""A simulation's progress, on standard error."""

import sys
import time
from typing import TYPE_CHECKING

from cardsim._cli import terminal
from cardsim._core.run_options import Progress

if TYPE_CHECKING:
    import rich.progress

_QUIET_SECONDS = 2.0
_SECONDS_BETWEEN_LINES = 10.0


class TerminalProgress(Progress):
    """Silent in a short run. Then a bar on a terminal, or a line now and then in a log."""

    def __init__(self) -> None:
        self._due: float | None = None
        self._bar: rich.progress.Progress | None = None

    def compiling(self) -> None:
        terminal.tell("compiling the simulator: this takes up to a minute, and is kept for reuse")

    def stepped(self, done: int, steps: int) -> None:
        self.advanced("simulating", done, steps)

    def advanced(self, stage: str, done: int, steps: int) -> None:
        now = time.monotonic()
        if self._due is None:
            self._due = now + _QUIET_SECONDS
        if now < self._due:
            return
        if sys.stderr.isatty():
            self._draw(stage, done, steps)
        else:
            terminal.tell(f"{stage}: {done / steps:.0%}")
            self._due = now + _SECONDS_BETWEEN_LINES

    def close(self) -> None:
        if self._bar:
            self._bar.stop()

    def _draw(self, stage: str, done: int, steps: int) -> None:
        if self._bar is None:
            from rich.console import Console
            from rich.progress import Progress as Bar

            self._bar = Bar(console=Console(stderr=True), transient=True, redirect_stdout=False)
            self._bar.add_task(stage)
            self._bar.start()
        self._bar.update(self._bar.task_ids[0], description=stage, completed=done, total=steps)
