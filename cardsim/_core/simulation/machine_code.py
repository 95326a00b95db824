"""A compiled engine: loading it into this process, and keeping it in a checksummed file."""

import ctypes
import hashlib
import os
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import llvmlite.binding as llvm

CFunction = Callable[[Any, Any], int]

SYMBOL = "cardsim_advance"
FAULT = -1  # what the engine gives if it raised an exception

_SUFFIX = ".engine"
_DIGEST_BYTES = hashlib.sha256().digest_size
_PROTOTYPE = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_void_p, ctypes.c_void_p)
_loaded: list[Any] = []  # the code is freed with its loader, so every loader is kept


class MachineCode(NamedTuple):
    """An object file, and the names of the functions outside it that it calls."""

    object_file: bytes
    needs: tuple[str, ...]

    def load(self) -> CFunction | None:
        """The engine's function, or None if this process lacks something that it calls."""
        loader = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine())
        # LLVM would end the process on meeting a name that it cannot find.
        if not all(map(llvm.address_of_symbol, self.needs)):
            return None
        loader.add_object_file(llvm.ObjectFileRef.from_data(self.object_file))
        loader.finalize_object()
        _loaded.append(loader)
        return _PROTOTYPE(loader.get_function_address(SYMBOL))


def processor() -> tuple[str, str, str]:
    """The system, the processor's name and its features. Machine code suits only these."""
    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:
        features = ""
    return llvm.get_process_triple(), llvm.get_host_cpu_name(), features


def target_machine() -> Any:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    triple, name, features = processor()
    target = llvm.Target.from_triple(triple)
    addressing = "static" if target.name.startswith("x86") else "default"
    return target.create_target_machine(
        name, features, opt=3, reloc=addressing, codemodel="jitdefault", jit=True
    )


class Cache:
    """The file that keeps one build of an engine.

    ``sources`` stands for the engine's code, and ``build`` for all else that the machine code
    depends on. The checksum covers both, so a file that was renamed is refused like a damaged one.
    """

    def __init__(self, engine_folder: Path, sources: bytes, build: bytes) -> None:
        self._key, program = sources + build, engine_folder.parent.name
        self._edition = f"{program}-{sources[:4].hex()}-"
        self._name = f"{self._edition}{build[:4].hex()}{_SUFFIX}"
        self._beside = engine_folder / "__pycache__"

    def read(self) -> MachineCode | None:
        for folder in self._folders():
            with suppress(OSError):
                data = (folder / self._name).read_bytes()
                checksum, body = data[:_DIGEST_BYTES], data[_DIGEST_BYTES:]
                if checksum == self._checksum(body):
                    needs, _, object_file = body.partition(b"\n")
                    return MachineCode(object_file, tuple(needs.decode().split()))
        return None

    def write(self, code: MachineCode) -> None:
        """Keep the code in the first folder that will take it. If none will, it is not kept."""
        body = " ".join(code.needs).encode() + b"\n" + code.object_file
        for folder in self._folders():
            draft = folder / f"{os.getpid()}-{os.urandom(2).hex()}.part"
            try:
                folder.mkdir(parents=True, exist_ok=True)
                draft.write_bytes(self._checksum(body) + body)
                draft.replace(folder / self._name)
            except OSError:
                with suppress(OSError):
                    draft.unlink()
            else:
                self._remove_outdated(folder)
                return

    def _checksum(self, body: bytes) -> bytes:
        return hashlib.sha256(self._key + body).digest()

    def _folders(self) -> Iterator[Path]:
        """The user's choice; or else beside the engine, and then the user's cache."""
        if chosen := os.environ.get("CARDSIM_CACHE_DIR") or os.environ.get("NUMBA_CACHE_DIR"):
            yield Path(chosen)
            return
        yield self._beside
        import platformdirs

        with suppress(OSError, RuntimeError, KeyError):  # the user may have no home
            yield platformdirs.user_cache_path("cardsim")

    def _remove_outdated(self, folder: Path) -> None:
        # Other folders may be shared with another install, whose builds are not outdated.
        if folder != self._beside:
            return
        with suppress(OSError):
            for other in folder.glob(f"*{_SUFFIX}"):
                if not other.name.startswith(self._edition):
                    other.unlink()
