"""Marks an engine's functions, and runs them as machine code.

An engine's functions are ``@compiled``, and one of them, the ``@entry``, is called from Python.
The first call loads the machine code from its file or, failing that, compiles it.
"""

import ctypes
import hashlib
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextvars import ContextVar
from pathlib import Path
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np

from cardsim._core.run_options import Progress
from cardsim._core.simulation.machine_code import Cache, CFunction, MachineCode, processor

Function = TypeVar("Function", bound=Callable[..., Any])
Arguments = ParamSpec("Arguments")

_BURST_SECONDS = 0.05
_COMPILER = """
import pickle, sys
sys.path[:] = pickle.load(sys.stdin.buffer)
from cardsim._core.simulation.compiler import serve
serve()
"""
_parts: list[Callable[..., Any]] = []
_progress: ContextVar[Progress | None] = ContextVar("progress", default=None)


def compiled(function: Function) -> Function:
    """A part of an engine. It cannot allocate. Called from Python, it runs uncompiled."""
    _parts.append(function)
    return function


class Entry(Generic[Arguments]):
    """An engine's way in. It takes arrays, NamedTuples of arrays and ints, and gives a count."""

    def __init__(self, function: Callable[Arguments, int]) -> None:
        self.function, self.parts, self.__module__ = function, _parts, function.__module__
        self._machine_code: CFunction | None = None
        self._lock = threading.Lock()

    def __reduce__(self) -> str:
        return self.function.__name__

    def __call__(self, *arguments: Arguments.args, **named: Arguments.kwargs) -> int:
        if os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0"):
            with np.errstate(over="ignore"):
                return self.function(*arguments, **named)
        with self._lock:
            run = self._machine_code = self._machine_code or self._loaded(arguments)
        addresses: list[int] = []
        numbers: list[int] = []
        for each in _flattened(arguments):
            if isinstance(each, np.ndarray):
                assert each.flags.c_contiguous
                addresses.append(each.ctypes.data)
                numbers += each.shape
            else:
                numbers.append(each)
        if (
            done := run(_c_array(ctypes.c_void_p, addresses), _c_array(ctypes.c_int64, numbers))
        ) < 0:
            raise RuntimeError("the engine failed; run with NUMBA_DISABLE_JIT=1 to see where")
        return done

    def _loaded(self, arguments: Sequence[Any]) -> CFunction:
        folder = Path(self.function.__code__.co_filename).parent
        checks_bounds = bool(os.environ.get("CARDSIM_DEBUG"))
        arrays = [each for each in _flattened(arguments) if isinstance(each, np.ndarray)]
        build = (checks_bounds, processor(), [(each.ndim, each.itemsize) for each in arrays])
        cache = Cache(folder, _source_digest(folder), hashlib.sha256(repr(build).encode()).digest())
        if (kept := cache.read()) and (run := kept.load()):
            return run
        if progress := _progress.get():
            progress.compiling()
        code = _compiled_apart(self, arguments, checks_bounds)
        if code is None or (run := code.load()) is None:
            # numba also supplies any function that the code calls and this process lacks.
            from cardsim._core.simulation.compiler import compile_engine

            code = compile_engine(self, arguments, checks_bounds)
            run = code.load()
        assert run, f"the compiled engine cannot find one of {code.needs}"
        cache.write(code)
        return run


entry = Entry


def _compiled_apart(*request: object) -> MachineCode | None:
    """Compile in a process of its own, if one can be started.

    There numba can be told not to optimise each part, which halves the time. That setting is for
    a whole process, so here it would also slow the user's own compiled code.
    """
    import pickle
    import subprocess

    if not Path(sys.executable or "").name.lower().startswith("python"):
        return None  # Python is embedded in another program
    kept = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")}
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-c", _COMPILER],
            input=pickle.dumps(sys.path) + pickle.dumps(request),
            env=kept | {"NUMBA_OPT": "0"},
            capture_output=True,
            check=True,
        )
        code: MachineCode = pickle.loads(done.stdout)
    except (OSError, subprocess.CalledProcessError, pickle.PickleError):
        return None
    return code


def _c_array(kind: Any, values: Sequence[int]) -> Any:
    return (kind * len(values))(*values)


def run_steps(advance: Callable[[int], int], steps: int, progress: Progress) -> None:
    """Take ``steps`` steps in short bursts, between which Python reports and hears Ctrl-C.

    ``advance(n)`` takes from 1 to n steps, and says how many. The bursts follow the clock, so an
    engine's results must not depend on where they end.
    """
    done, burst = 0, 8
    listening = _progress.set(progress)
    try:
        while done < steps:
            started = time.perf_counter()
            done += advance(min(burst, steps - done))
            quick = time.perf_counter() - started < _BURST_SECONDS
            burst = min(burst * 2, steps) if quick else max(1, burst // 2)
            progress.stepped(done, steps)
    finally:
        _progress.reset(listening)


def _flattened(arguments: Sequence[Any]) -> Iterator[Any]:
    for each in arguments:
        yield from each if isinstance(each, tuple) else [each]


def _source_digest(engine: Path) -> bytes:
    shared = Path(__file__).parent
    # Constants are compiled in, and some come from the program's study and the core's units.
    constants = [*engine.parent.glob("*.py"), shared.parent / "units.py"]
    digest = hashlib.sha256()
    for source in sorted(map(str, [*engine.rglob("*.py"), *shared.glob("*.py"), *constants])):
        digest.update(Path(source).read_bytes())
    return digest.digest()
