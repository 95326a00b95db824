"""Batches in real processes: on cores, and on a Dask cluster on the loopback address."""

import json
import os
import pickle
import pickletools
import shutil
import signal
import socket
import subprocess
import sys
import time
from importlib import metadata
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

import cardsim
from cardsim._batch import cluster as cluster_module
from tests.samples import DECKS, ROOT
from tests.test_batch import SHORT

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(os.name != "posix", reason="the tests send POSIX signals"),
]

SEEDS = 40
OPTIONS = ("batch", "short.toml", "--seeds", str(SEEDS), "-o", "table.csv", "--runs", "runs.csv")


class Desk:
    """A folder with a study, and the processes that a test starts."""

    def __init__(self, folder):
        self.folder, self.started = folder, []
        (folder / "short.toml").write_text(SHORT.replace("road = {}", 'defaults = "own.toml"'))
        (folder / "own.toml").write_text("format = 1\nwarm_up_min = 30\n")

    def start(self, *arguments, folder=None, log=subprocess.DEVNULL):
        process = subprocess.Popen(
            [sys.executable, "-m", *arguments],
            cwd=folder or self.folder,
            env=os.environ | {"PYTHONPATH": str(ROOT)},
            stderr=log,
            text=True,
            start_new_session=True,
            # A test runner in the background ignores interrupts, and its children would too.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        self.started.append(process)
        return process

    def batch(self, *more):
        return self.start("cardsim", *OPTIONS, *more, log=subprocess.PIPE)

    def stored(self):
        return len(list(self.folder.glob("table.csv.runs/*.json")))

    def outputs(self):
        return [(self.folder / name).read_bytes() for name in ("table.csv", "runs.csv")]

    def elsewhere(self, differing):
        """A folder to start in. What it holds hides what is installed."""
        folder = self.folder / f"machine-{len(self.started)}"
        folder.mkdir()
        if differing == "no cardsim":
            (folder / "cardsim.py").write_text("")
        elif differing == "Dask":
            (info := folder / "distributed-1.0.dist-info").mkdir()
            (info / "METADATA").write_text("Name: distributed\nVersion: 1.0\n")
            commands = metadata.distribution("distributed").read_text("entry_points.txt")
            (info / "entry_points.txt").write_text(commands)
        elif differing == "earlier":
            shutil.copytree(ROOT / "cardsim", folder / "cardsim")
            (folder / "cardsim/_batch/cluster.py").unlink()
        elif differing == "cardsim":
            shutil.copytree(ROOT / "cardsim", folder / "cardsim")
            (folder / "cardsim/_version.py").write_text('__version__ = "99.0"')
        return folder

    def scheduler(self, differing=None):
        file = self.folder / "scheduler.json"
        where = ("--host", "127.0.0.1", "--port", "0", "--scheduler-file", file)
        process = self.start("dask", "scheduler", *where, *QUIET, folder=self.elsewhere(differing))
        until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        return process, json.loads(file.read_text())["address"]

    def worker(self, address, differing=None):
        elsewhere = self.elsewhere(differing)
        options = ("--host", "127.0.0.1", "--nthreads", "1", "--no-nanny", "--local-directory", ".")
        return self.start("dask", "worker", address, *options, *QUIET, folder=elsewhere)

    def close(self):
        for process in self.started:
            process.kill()
            process.communicate()


QUIET = ("--no-dashboard", "--dashboard-address", "127.0.0.1:0")


def until(condition):
    deadline = time.monotonic() + 180
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def ending(process):
    told = process.communicate(timeout=180)[1]
    assert "Traceback" not in told, told
    return process.returncode, told


@pytest.fixture
def desk(tmp_path):
    made = Desk(tmp_path)
    yield made
    made.close()


@pytest.fixture(scope="module")
def by_one_worker(tmp_path_factory):
    made = Desk(tmp_path_factory.mktemp("one"))
    assert ending(made.batch("--workers", "1"))[0] == 0
    return made.outputs()


def test_a_batch_resumes_after_an_interrupt_and_after_a_kill(desk, by_one_worker):
    for sign, status in ((signal.SIGINT, 130), (signal.SIGKILL, -signal.SIGKILL)):
        wanted, process = desk.stored() + 3, desk.batch("--workers", "2")
        until(lambda wanted=wanted: desk.stored() >= wanted)
        os.killpg(process.pid, sign)
        assert ending(process)[0] == status and not (desk.folder / "table.csv").exists()
    kept = desk.stored()
    status, told = ending(desk.batch("--workers", "3"))
    assert status == 0 and f"{SEEDS - kept} runs made, {kept} found" in told
    assert desk.outputs() == by_one_worker


def test_a_cluster_gives_the_same_bytes_though_it_loses_a_worker_and_its_scheduler(
    desk, by_one_worker
):
    pytest.importorskip("distributed")
    scheduler, address = desk.scheduler()
    process = desk.batch("--scheduler", address)
    assert any("no workers yet" in line for line in process.stderr)
    desk.worker(address)
    until(lambda: desk.stored() >= 3)
    scheduler.kill()
    status, told = ending(process)
    assert status == 2 and "the same command resumes" in told
    desk.close()

    (desk.folder / "scheduler.json").unlink()
    _, address = desk.scheduler()
    kept, doomed = desk.stored(), desk.worker(address)
    process = desk.batch("--scheduler", address)
    until(lambda: desk.stored() >= kept + 3)
    doomed.kill()
    assert desk.stored() < SEEDS
    desk.worker(address), desk.worker(address)
    status, told = ending(process)
    assert status == 0 and f"{SEEDS - kept} runs made, {kept} found" in told
    assert desk.outputs() == by_one_worker


FAULTS = {"no cardsim": "has no cardsim", "Dask": "has Dask 1.0", "cardsim": "has cardsim 99.0"}
QUICK = ("cardsim", "batch", DECKS / "manual-check.dat", "-o", "table.csv", "--scheduler")


def test_each_worker_that_differs_is_named_before_any_run(desk):
    distributed = pytest.importorskip("distributed")
    _, address = desk.scheduler()
    for differing in (None, *FAULTS):
        desk.worker(address, differing)
    with distributed.Client(address, set_as_default=False) as client:
        client.wait_for_workers(1 + len(FAULTS), timeout=180)
    status, told = ending(desk.start(*QUICK, address, log=subprocess.PIPE))
    assert (status, desk.stored()) == (2, 0) and told.count("the worker at tcp://127.0.0.1:") == 3
    assert all(fault in told for fault in FAULTS.values()) and "Mismatched" not in told


@pytest.mark.parametrize("differing", ["no cardsim", "cardsim"])
def test_a_worker_that_joins_late_and_differs_is_named(differing, desk):
    pytest.importorskip("distributed")
    _, address = desk.scheduler()
    process = desk.start(*QUICK, address, log=subprocess.PIPE)
    assert any("no workers yet" in line for line in process.stderr)
    worker = desk.worker(address, differing)
    status, told = ending(process)
    assert (status, desk.stored(), worker.poll()) == (2, 0, None)
    assert "the worker at tcp://127.0.0.1:" in told and FAULTS[differing] in told


@pytest.mark.parametrize(("differing", "fault"), [*FAULTS.items(), ("earlier", "has an earlier")])
def test_a_scheduler_that_differs_is_named(differing, fault, desk):
    pytest.importorskip("distributed")
    _, address = desk.scheduler(differing)
    status, told = ending(desk.start(*QUICK, address, log=subprocess.PIPE))
    assert status == 2 and f"the scheduler at {address} {fault}" in told


def test_another_python_is_named_but_not_another_patch_of_it():
    pytest.importorskip("distributed")
    ours = cluster_module.versions()

    def having(python):
        return {"packages": {"python": f"{python}.final.0", "distributed": ours["Dask"]}}

    alike = having(f"{ours['Python']}.99")
    workers = {"a": alike} | {name: having("3.9.0") for name in "bcdef"}
    client = SimpleNamespace(
        scheduler=SimpleNamespace(address="here"),
        get_versions=lambda: {"scheduler": alike, "workers": workers},
        run_on_scheduler=lambda function, data: function(data),
        run=lambda function, data, workers, on_error: dict.fromkeys(workers, function(data)),
    )
    with pytest.raises(cardsim.InputError) as raised:
        cluster_module._require_same_versions(client)
    told = raised.value.findings[0].message
    assert told.startswith("the worker at b has Python 3.9, but this machine has Python 3.1")
    assert told.endswith("and 2 other workers cannot be used")


def test_a_scheduler_too_old_to_connect_to_is_named(desk, cli, monkeypatch):
    distributed = pytest.importorskip("distributed")
    _, address = desk.scheduler("Dask")
    monkeypatch.chdir(desk.folder)
    monkeypatch.setattr(distributed, "Client", Mock(side_effect=TypeError("n_workers")))
    status, _, told = cli(*QUICK[1:], address)
    assert status == 2 and f"the scheduler at {address} has Dask 1.0" in told


def test_a_task_travels_by_name_and_refuses_a_worker_not_yet_checked():
    pytest.importorskip("distributed")

    def pickled(wanted):
        task = (wanted, cardsim.read, "key", ["absent.dat"])
        return pickle.dumps(cluster_module._Call(cluster_module._attempt_with, task))

    ours = cluster_module.versions()
    assert {"cardsim._api", "read"} <= {value for _, value, _ in pickletools.genops(pickled(ours))}
    assert "absent.dat" in pickle.loads(pickled(ours)).failure
    with pytest.raises(RuntimeError, match="has cardsim 0"):
        pickle.loads(pickled(ours | {"cardsim": "99.0"}))


def test_an_absent_scheduler_or_dask_is_told_of(desk, cli, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.chdir(desk.folder)
    monkeypatch.setattr(cluster_module, "CONNECT_SECONDS", 0.2)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        command = (*OPTIONS, "--scheduler", f"tcp://127.0.0.1:{ours.getsockname()[1]}")
        status, _, told = cli(*command)
        assert status == 2 and "no Dask scheduler answers" in told
        monkeypatch.setitem(sys.modules, "distributed", None)
        status, _, told = cli(*command)
        assert status == 2 and "cardsim[cluster]" in told
