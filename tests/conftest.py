import os
from collections import defaultdict
from typing import NamedTuple

import pytest
from hypothesis import settings

import cardsim
from cardsim._cli.main import main
from tests.samples import ROOT

# Engines are compiled with bounds checks, and a fault in cardsim itself is raised.
os.environ["CARDSIM_DEBUG"] = "1"

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    by_test = defaultdict(list)
    for item in items:
        if item.get_closest_marker("quick_cases"):
            by_test[item.function].append(item)
    for cases in by_test.values():
        [count] = cases[0].get_closest_marker("quick_cases").args
        quick = {(2 * n + 1) * len(cases) // (2 * count) for n in range(count)}
        for place in set(range(len(cases))) - quick:
            cases[place].add_marker(pytest.mark.slow)


@pytest.fixture(scope="session", autouse=True)
def _compile_one_engine_each():
    """Left alone, two workers meet the same engine together, and both compile it."""
    samples = {"gw0": ["twopas/trucks-30.inp"], "gw1": ["texas/a1.gdv", "texas/a1.sim"]}
    if names := samples.get(os.environ.get("PYTEST_XDIST_WORKER")):
        cardsim.run(cardsim.read(*(ROOT / "decks" / name for name in names)))


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys, monkeypatch):
    """Runs the command in this process."""
    monkeypatch.delenv("FORCE_COLOR", raising=False)

    def call(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return Outcome(status, *capsys.readouterr())

    return call


@pytest.fixture
def save(tmp_path):
    """Writes lines, text or bytes to a file, and returns its path."""

    def write(content, name="deck.dat"):
        if isinstance(content, list):
            content = "".join(f"{line}\n" for line in content)
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write
