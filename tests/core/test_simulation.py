import os
import subprocess
import sys

import numpy as np
import pytest
from scipy import stats

from cardsim._core.progress import Progress
from cardsim._core.simulation.compiling import run_steps
from cardsim._core.simulation.streams import new_streams, normal, uniform
from tests.samples import ROOT

PART = """
from cardsim._core.simulation.compiling import compiled

@compiled
def part():
    return {}
"""
LOOP = """
from cardsim._core.simulation.compiling import announcing, entry
from toy.engine.part import part

@entry
def advance():
    return part()

with announcing(lambda: print("compiling")):
    print(advance())
"""


@pytest.fixture
def toy(tmp_path):
    """Runs a small engine whose answer stands in another file than its entry."""
    engine = tmp_path / "toy/engine"
    engine.mkdir(parents=True)
    (engine / "loop.py").write_text(LOOP)
    homes = {"XDG_CACHE_HOME": str(tmp_path / "home"), "HOME": str(tmp_path / "home")}
    environment = os.environ | homes | {"PYTHONPATH": str(ROOT), "PYTHONDONTWRITEBYTECODE": "1"}
    environment.pop("NUMBA_CACHE_DIR", None)

    def run(answer):
        (engine / "part.py").write_text(PART.format(answer))
        command = [sys.executable, "-m", "toy.engine.loop"]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).split()

    return run


def test_the_compiled_engine_is_kept_until_any_of_its_files_changes(toy, tmp_path):
    assert [toy(1), toy(1), toy(2)] == [["compiling", "1"], ["1"], ["compiling", "2"]]
    [kept] = (tmp_path / "toy/engine/__pycache__").iterdir()
    next(kept.rglob("*.nbc")).write_bytes(b"")
    assert toy(2) == ["compiling", "2"]


def test_an_install_that_cannot_be_written_to_still_works(toy, tmp_path):
    # Permissions would not stop the superuser, but a file in the folder's place stops anyone.
    (tmp_path / "toy/engine/__pycache__").touch()
    (tmp_path / "home").touch()
    assert toy(1) == ["compiling", "1"]
    (tmp_path / "home").unlink()
    assert [toy(1), toy(1)] == [["compiling", "1"], ["1"]]


def test_streams_have_their_distributions_and_are_unrelated():
    streams = new_streams([7, 7])
    with np.errstate(over="ignore"):
        draws = np.array([(uniform(streams, 0), normal(streams, 1)) for _ in range(3000)]).T
    assert stats.kstest(draws[0], "uniform").pvalue > 0.01
    assert stats.kstest(draws[1], "norm").pvalue > 0.01
    assert abs(np.corrcoef(draws)[0, 1]) < 0.05


def test_every_step_is_taken_once():
    taken = []
    run_steps(lambda most: taken.append(min(most, 50)) or taken[-1], 1234, Progress())
    assert sum(taken) == 1234
