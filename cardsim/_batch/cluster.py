"""Runs tasks on a Dask cluster. Each task carries its inputs, so no disk is shared."""

import asyncio
import logging
import pickle
import queue
import sys
import time
import warnings
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any, NamedTuple

from cardsim._core.findings import InputError, counted, unusable
from cardsim._core.tasks import Done, Runner, Tasks, attempt, code_digest
from cardsim._version import __version__

CONNECT_SECONDS = 15.0
_LOOK_SECONDS = 2.0
_TASKS_A_THREAD = 3
_LOGS = ("distributed", "distributed.client")
_MOST_NAMED = 3
_SAME_VERSIONS = "install this release of cardsim, with the same Python and Dask, on every machine"
_RESUME = "the finished runs are stored, and the same command resumes"


def on_cluster(address: str, waiting: Callable[[], None] = lambda: None) -> Runner:
    """A runner that yields results as they finish. It calls ``waiting`` if there are no workers.

    The scheduler gives a lost worker's tasks to others. If a task kills several, only it fails.
    """
    try:
        import distributed
    except ImportError:
        cure = 'pip install "cardsim[cluster]"'
        raise unusable("no-dask", "a scheduler needs Dask, which is not installed", cure) from None

    def run(function: Callable[..., Any], tasks: Tasks) -> Iterator[Done]:
        if tasks:
            with _connected(distributed, address) as client:
                yield from _submitted(client, function, tasks, waiting)

    return run


@contextmanager
def _connected(distributed: Any, address: str) -> Iterator[Any]:
    # Dask logs tracebacks for what is told here in a line. After a failure it goes on doing so
    # from its own thread, so the levels are put back only if all went well.
    levels = {log: log.level for log in map(logging.getLogger, _LOGS)}
    for log in levels:
        log.setLevel(logging.CRITICAL + 1)
    try:
        # Dask's own warning is a long table. The versions that matter are checked below.
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Mismatched versions")
            client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except Exception as error:
        if not isinstance(error, OSError):
            _require_same_dask(distributed, address)
        message = f"no Dask scheduler answers at {address}: {error}"
        cure = "give the address that `dask scheduler` printed, such as tcp://HOST:8786"
        raise unusable("no-scheduler", message, cure) from None
    try:
        yield client
    finally:
        with suppress(Exception):
            client.close(timeout=_LOOK_SECONDS)
    for log, level in levels.items():
        log.setLevel(level)


def _require_same_dask(distributed: Any, address: str) -> None:
    """A client cannot connect to a much older scheduler, but a bare request still gets a reply."""

    async def ask() -> Any:
        security = distributed.Security().get_connection_args("client")
        async with distributed.rpc(address, connection_args=security) as scheduler:
            return await asyncio.wait_for(scheduler.versions(), CONNECT_SECONDS)

    try:
        fault = _other_platform(asyncio.run(ask()))
    except Exception:
        return
    _refuse_scheduler(address, fault)


def _refuse_scheduler(address: str, fault: str) -> None:
    if fault:
        raise unusable("other-version", f"the scheduler at {address} has {fault}", _SAME_VERSIONS)


def versions() -> dict[str, str]:
    """What the client, the scheduler and the workers must share. Each of them calls this."""
    import distributed

    return {
        "Python": f"{sys.version_info.major}.{sys.version_info.minor}",
        "Dask": distributed.__version__,
        "cardsim": f"{__version__} (code {code_digest()[:8]})",
    }


def _require_same_versions(client: Any, workers: Collection[str] | None = None) -> None:
    """Check the scheduler, and then these workers or all of them."""
    # Dask's own report needs no pickle, so it comes even from another Python or Dask.
    report = client.get_versions()
    _refuse_scheduler(client.scheduler.address, _other_platform(report["scheduler"]))
    question = pickle.dumps(_Call(versions, ()))
    try:
        answer = client.run_on_scheduler(pickle.loads, question)
    except (ImportError, AttributeError) as error:
        answer = error
    _refuse_scheduler(client.scheduler.address, _other_cardsim(answer))
    faults = {
        address: _other_platform(theirs)
        for address, theirs in report["workers"].items()
        if workers is None or address in workers
    }
    if alike := [address for address, fault in faults.items() if not fault]:
        answers = client.run(pickle.loads, question, workers=alike, on_error="return")
        faults |= {address: _other_cardsim(answer) for address, answer in answers.items()}
    if named := [
        f"the worker at {at} has {fault}" for at, fault in sorted(faults.items()) if fault
    ]:
        if (more := len(named) - _MOST_NAMED) > 0:
            named[_MOST_NAMED:] = [f"and {counted(more, 'other worker')} cannot be used"]
        raise unusable("other-version", "; ".join(named), _SAME_VERSIONS)


def _other_platform(report: Mapping[str, Any]) -> str:
    """How the Python or the Dask in one of Dask's reports differs from ours, if it does."""
    packages = report["packages"]
    python = ".".join(packages["python"].split(".")[:2])
    theirs = {"Python": python, "Dask": packages.get("distributed")}
    return _difference(versions() | theirs, versions())


def _other_cardsim(answer: dict[str, str] | Exception) -> str:
    """What is wrong with a process that gave this answer to ``versions``, if anything is."""
    if isinstance(answer, OSError):
        return ""  # it has just left the cluster
    if isinstance(answer, ImportError) and answer.name == __name__:
        return f"an earlier cardsim than this machine's {versions()['cardsim']}"
    if isinstance(answer, Exception):
        return f"no cardsim that it can import ({answer})"
    return _difference(answer, versions())


def _difference(theirs: Mapping[str, str], ours: Mapping[str, str]) -> str:
    if not (names := [name for name in ours if theirs.get(name) != ours[name]]):
        return ""
    there, here = (" and ".join(f"{n} {each.get(n)}" for n in names) for each in (theirs, ours))
    return f"{there}, but this machine has {here}"


class _Call(NamedTuple):
    """Unpickling this calls the function. The pickle has its importable name, and no code.

    So Dask itself calls only ``pickle.loads``, and a worker without cardsim reports an error.
    Given a function that it cannot import, a worker would die.
    """

    function: Callable[..., Any]
    arguments: tuple[Any, ...]

    def __reduce__(self) -> tuple[Any, ...]:
        return self.function, self.arguments


def _attempt_with(
    wanted: dict[str, str], function: Callable[..., Any], key: str, arguments: Sequence[Any]
) -> Done:
    """A worker that has just joined may get a task before the client has checked its versions."""
    if fault := _difference(versions(), wanted):
        raise RuntimeError(f"a worker has {fault}")
    return attempt(function, key, arguments)


class _Workers:
    """Follows the workers as they come and go, and checks the versions of each new one."""

    def __init__(self, client: Any, waiting: Callable[[], None]) -> None:
        self._client, self._waiting = client, waiting
        self._threads: dict[str, int] | None = None
        self._next_look = 0.0

    def threads(self) -> int:
        if time.monotonic() >= self._next_look:
            known, self._threads = self._threads, self._client.nthreads()
            joined = self._threads.keys() - (known or ())
            if joined or known is None:
                _require_same_versions(self._client, joined)
            if not self._threads and known != {}:
                self._waiting()
            self._next_look = time.monotonic() + _LOOK_SECONDS
        return sum((self._threads or {}).values())


def _submitted(
    client: Any, function: Callable[..., Any], tasks: Tasks, waiting: Callable[[], None]
) -> Iterator[Done]:
    """Submit a few tasks for each worker at a time, so that memory does not grow with them."""
    unsent, ours = iter(tasks.items()), versions()
    running: dict[Any, str] = {}
    finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
    workers = _Workers(client, waiting)
    left = len(tasks)
    while left:
        with _telling_of_loss():
            room = max(_TASKS_A_THREAD * workers.threads() - len(running), 0)
            for key, arguments in islice(unsent, room):
                pickled = pickle.dumps(_Call(_attempt_with, (ours, function, key, arguments)))
                future = client.submit(pickle.loads, pickled, pure=False)
                running[future] = key
                future.add_done_callback(finished.put)
        with suppress(queue.Empty):
            future = finished.get(timeout=_LOOK_SECONDS)
            yield _outcome(client, future, running.pop(future))
            left -= 1


def _outcome(client: Any, future: Any, key: str) -> Done:
    from distributed import KilledWorker

    try:
        done: Done = future.result()
    except (CancelledError, OSError) as error:
        raise _lost(error) from None
    except Exception as error:
        with _telling_of_loss():
            _require_same_versions(client)
        if isinstance(error, KilledWorker):
            return Done(key, None, "the workers that ran it died, perhaps for want of memory")
        message = f"the cluster cannot run a task: {type(error).__name__}: {error}"
        raise unusable("cluster", message, _SAME_VERSIONS) from None
    future.release()
    return done


@contextmanager
def _telling_of_loss() -> Iterator[None]:
    """Dask raises errors of many kinds when its scheduler goes."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise _lost(error) from None


def _lost(error: BaseException) -> InputError:
    message = f"the connection to the scheduler was lost ({type(error).__name__})"
    return unusable("lost-scheduler", message, f"start it again: {_RESUME}")
