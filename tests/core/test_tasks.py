import json
import multiprocessing
import os
import subprocess
import sys

import pytest

from cardsim._core import tasks
from cardsim._core.findings import unusable
from tests.samples import DECKS, ROOT


def work(number):
    if number == 3:
        os._exit(9)
    if number == 5:
        raise unusable("bad", "five is refused")
    return number**2


def test_a_task_that_fails_or_kills_its_process_fails_alone():
    done = {each.key: each for each in tasks.on_cores(2)(work, {str(n): [n] for n in range(9)})}
    assert [done[str(n)].value for n in range(9)] == [0, 1, 4, None, 16, None, 36, 49, 64]
    assert "killed" in done["3"].failure and "five is refused" in done["5"].failure


def test_any_change_to_a_stored_result_counts_as_not_done(tmp_path):
    store, path = tasks.Store(tmp_path), tmp_path / "key.json"
    store.put(tasks.Done("key", {"b": 1.5, "a": ["é"]}))
    sound = path.read_bytes()
    assert store.get("key") == ("key", {"b": 1.5, "a": ["é"]}, None)
    assert list(json.loads(sound)) == ["format", "checksum", "value", "failure"]
    for at in range(len(sound)):
        for damaged in (sound[:at], sound[:at] + bytes([sound[at] ^ 1]) + sound[at + 1 :]):
            path.write_bytes(damaged)
            assert store.get("key") is None
    (tmp_path / "other.json").write_bytes(sound)
    assert store.get("other") is None


@pytest.mark.slow
@pytest.mark.parametrize("method", sorted({*multiprocessing.get_all_start_methods()} - {"fork"}))
def test_a_script_without_a_main_guard_is_told_so(method, tmp_path):
    decks = [str(DECKS / name) for name in ("manual-check.dat", "marin101.dat")]
    (tmp_path / "script.py").write_text(f"""
import multiprocessing, sys
import cardsim
multiprocessing.set_start_method({method!r}, force=True)
try:
    cardsim.batch({decks!r}, store="store", workers=2)
except cardsim.InputError as error:
    sys.exit(str(error))
""")
    done = subprocess.run(
        [sys.executable, "script.py"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert done.returncode == 1 and done.stderr.count('if __name__ == "__main__":') == 1
    assert "memory" not in done.stderr and "Traceback" not in done.stderr
