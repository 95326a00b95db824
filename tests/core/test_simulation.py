import os
import subprocess
import sys

import pytest

from cardsim._core.run_options import Progress
from cardsim._core.simulation.engine import run_steps
from cardsim._core.simulation.records import Record, field
from cardsim._core.simulation.streams import new_streams
from tests.samples import ROOT

STATE = """
from cardsim._core.simulation.records import Record, Table, field

class Tally(Record):
    steps: int = field("", "taken so far")

class Car(Record):
    is_on: bool = field("", "whether it is on the road")
    tally: Tally = field("", "what was counted")
    seen: Table[bool] = field("", "by station", shape=3)
"""
PART = """
import math
from cardsim._core.simulation.engine import compiled

@compiled
def part(car, steps):
    car.tally.steps += steps
    car.seen[1] = True
    return int(math.exp(math.log({}.5)) / steps)
"""
LOOP = """
from cardsim._core.simulation.engine import entry
from toy.engine.part import part

@entry
def advance(cars, steps):
    return part(cars[1, 2], steps)
"""
MAIN = """
import sys
from cardsim._core.run_options import Progress
from cardsim._core.simulation.engine import run_steps
from cardsim._core.simulation.records import table
from toy.engine.loop import advance
from toy.engine.state import Car

class Told(Progress):
    def compiling(self):
        print("compiling")

{}
cars = table(Car, 2, 3)
run_steps(lambda steps: print(advance(cars, steps)) or 1, 1, Told())
assert cars[1, 2].tally.steps == 1 and cars[1, 2].seen.tolist() == [0, 1, 0]
print(*["numba"] * ("numba" in sys.modules))
"""


@pytest.fixture
def toy(tmp_path):
    """Runs a small engine whose answer stands in another file than its entry."""
    engine = tmp_path / "toy/engine"
    engine.mkdir(parents=True)
    (engine / "loop.py").write_text(LOOP)
    (engine / "state.py").write_text(STATE)
    homes = {"XDG_CACHE_HOME": str(tmp_path / "home"), "HOME": str(tmp_path / "home")}
    environment = os.environ | homes | {"PYTHONPATH": str(ROOT), "PYTHONDONTWRITEBYTECODE": "1"}
    for name in ("NUMBA_CACHE_DIR", "CARDSIM_CACHE_DIR"):
        environment.pop(name, None)

    def run(answer, first="", **settings):
        (engine / "part.py").write_text(PART.format(answer))
        command = [sys.executable, "-c", MAIN.format(first)]
        output = subprocess.check_output(command, cwd=tmp_path, env=environment | settings)
        return output.decode().split()

    return run


@pytest.mark.slow
def test_the_compiled_engine_is_kept_until_any_of_its_files_changes(toy, tmp_path):
    assert [toy(1), toy(1), toy(2)] == [["compiling", "1"], ["1"], ["compiling", "2"]]
    assert len(list((tmp_path / "toy/engine/__pycache__").iterdir())) == 1


@pytest.mark.slow
def test_a_damaged_or_misplaced_engine_is_compiled_again(toy, tmp_path):
    toy(1)
    [kept] = (tmp_path / "toy/engine/__pycache__").iterdir()
    of_one = kept.read_bytes()
    middle = len(of_one) // 2
    flipped = of_one[:middle] + bytes([of_one[middle] ^ 1]) + of_one[middle + 1 :]
    for damaged in (b"", of_one[:middle], flipped):
        kept.write_bytes(damaged)
        assert toy(1) == ["compiling", "1"]
    toy(2)
    [kept] = kept.parent.iterdir()
    kept.write_bytes(of_one)
    assert [toy(2), toy(2)] == [["compiling", "2"], ["2"]]


@pytest.mark.slow
def test_an_engine_that_cannot_be_kept_still_runs(toy, tmp_path):
    # Permissions would not stop the superuser, but a file in the folder's place stops anyone.
    (tmp_path / "toy/engine/__pycache__").touch()
    (tmp_path / "home").touch()
    assert toy(1) == ["compiling", "1"]
    (tmp_path / "home").unlink()
    assert [toy(1), toy(1)] == [["compiling", "1"], ["1"]]
    too_long = tmp_path / ("x" * 5000)
    assert toy(1, CARDSIM_CACHE_DIR=str(too_long)) == ["compiling", "1"]


@pytest.mark.slow
@pytest.mark.parametrize("executable", ["/opt/gis/viewer", "/nowhere/python"])
def test_without_a_second_process_the_engine_is_compiled_in_this_one(toy, executable):
    assert toy(1, f"sys.executable = {executable!r}") == ["compiling", "1", "numba"]
    assert toy(1) == ["1"]


@pytest.mark.slow
def test_a_fault_in_an_engine_is_raised_and_can_be_traced(toy):
    dividing = (
        "try:\n    advance(table(Car, 2, 3), 0)\nexcept Exception as e:\n    print(repr(e)[:9])"
    )
    assert toy(1, dividing) == ["RuntimeEr", "1"]
    assert toy(1, dividing, NUMBA_DISABLE_JIT="1") == ["ZeroDivis", "1"]


def test_a_field_needs_a_meaning_and_a_name_that_numpy_leaves_free():
    with pytest.raises(TypeError, match="needs a field"):
        type("Car", (Record,), {"__annotations__": {"speed": float}})
    with pytest.raises(TypeError, match="hidden by NumPy"):
        type("Car", (Record,), {"__annotations__": {"size": float}, "size": field("ft", "length")})


def test_equal_seeds_give_other_streams_in_each_place_and_replication():
    starts = [*new_streams([7, 7]), *new_streams([7, 7], 1)]
    assert len(set(starts)) == 4 and list(new_streams([7, 7])) == starts[:2]


def test_every_step_is_taken_once():
    taken = []
    run_steps(lambda most: taken.append(min(most, 50)) or taken[-1], 1234, Progress())
    assert sum(taken) == 1234
