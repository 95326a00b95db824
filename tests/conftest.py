import os
import time
from collections import defaultdict
from typing import NamedTuple

import pytest
from hypothesis import settings

import cardsim
from cardsim._cli.main import main
from tests.samples import ROOT

# Engines are compiled with bounds checks, and a fault in cardsim itself is raised.
os.environ["CARDSIM_DEBUG"] = "1"

# The slowest to compile comes first.
SAMPLES = {"texas": ["a1.gdv", "a1.sim"], "twopas": ["trucks-30.inp"], "twosim": ["base.toml"]}
LONGEST_COMPILE_S = 300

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
def _compile_each_engine_once(tmp_path_factory):
    """Left alone, the workers would meet an engine together, and each would compile it."""
    if not os.environ.get("PYTEST_XDIST_WORKER"):
        return
    shared = tmp_path_factory.getbasetemp().parent
    for program, names in SAMPLES.items():
        try:
            (shared / f"{program}.taken").mkdir()
        except FileExistsError:
            continue
        try:
            cardsim.run(cardsim.read(*(ROOT / "decks" / program / name for name in names)))
        finally:
            (shared / f"{program}.done").mkdir()
    give_up = time.monotonic() + LONGEST_COMPILE_S
    while len([*shared.glob("*.done")]) < len(SAMPLES) and time.monotonic() < give_up:
        time.sleep(0.2)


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
