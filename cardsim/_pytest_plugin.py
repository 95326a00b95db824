"""The ``cardsim_golden`` fixture. pytest loads this wherever cardsim is installed."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Mapping
from pathlib import Path

import pytest

_PathLike = str | os.PathLike[str]


def pytest_addoption(parser: pytest.Parser) -> None:
    meaning = "write the golden printouts of cardsim_golden that are missing or fail"
    parser.addoption("--cardsim-update", action="store_true", help=meaning)


@pytest.fixture
def cardsim_golden(request: pytest.FixtureRequest) -> Callable[..., None]:
    """Runs a deck against its golden printout, and fails the test as ``cardsim test`` would.

    Call it with the deck's path, and a second deck's if it has one. ``printout`` is the golden
    one, by default the ``.lst`` beside the deck. ``historical=True`` says that the original
    program printed it, and ``historical=False`` that cardsim did. ``seed`` is as for ``run``, and
    ``tolerance``, ``percent``, ``tolerances`` and ``exact`` are as for ``compare``.
    """
    from cardsim._archive.replications import Decks
    from cardsim._core.printout.compare import Tolerance
    from cardsim._suites.goldens import Case, Origin, checked, golden_beside

    def check(
        deck: _PathLike,
        *more: _PathLike,
        printout: _PathLike | None = None,
        historical: bool | None = None,
        seed: int | None = None,
        tolerance: float = 0.0,
        percent: float = 0.0,
        tolerances: Mapping[str, float] | None = None,
        exact: bool = False,
    ) -> None:
        __tracebackhide__ = True
        golden = os.fspath(printout or golden_beside(Path(deck)))
        origin = {None: Origin.UNKNOWN, True: Origin.HISTORICAL, False: Origin.OWN}[historical]
        decks = Decks(tuple(os.fspath(path) for path in (deck, *more)))
        allowed = Tolerance(tolerance, percent, tolerances or {}, exact)
        updates = request.config.getoption("cardsim_update")
        verdict = checked(Case(decks, golden, origin, allowed, seed, checks_names=True), updates)
        if not verdict.status.is_good:
            message = verdict.message.replace("--update", "--cardsim-update")
            pytest.fail("\n  ".join([f"{golden}: {message}", *verdict.details]))
        for detail in verdict.details:
            warnings.warn(detail, stacklevel=2)

    return check
