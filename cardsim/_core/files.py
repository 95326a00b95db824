"""Reading files within a size limit, and writing them whole or not at all."""

import os
import shutil
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import BinaryIO, Self

from cardsim._core.findings import InputError, unusable

PathLike = str | os.PathLike[str]


def read_bytes(path: PathLike, limit_megabytes: int) -> bytes:
    limit = limit_megabytes * 1_000_000
    with _reporting(path, "read"), Path(path).open("rb") as file:
        data = file.read(limit + 1)
    if len(data) > limit:
        raise too_large(os.fspath(path), f"{limit_megabytes} MB")
    return data


def too_large(name: str, limit: str) -> InputError:
    cure = "check that it is the right file, or split it between jobs"
    return unusable("too-large", f"the file is past the limit of {limit}", cure, name)


def same_file(one: PathLike, other: PathLike) -> bool:
    try:
        return Path(one).samefile(other)
    except OSError:
        return os.path.realpath(one) == os.path.realpath(other)


def refuse_overwriting(outputs: Iterable[PathLike], inputs: Iterable[PathLike]) -> None:
    """Refuse outputs that would replace an input, or each other."""
    taken = [(path, "an input") for path in inputs]
    for output in outputs:
        for path, role in taken:
            if same_file(output, path) and not is_stream(Path(output)):
                message = f"this file is also {role}, and would be overwritten"
                raise unusable("overwrite", message, "name another file", os.fspath(output))
        taken.append((output, "another output"))


class Outputs:
    """Files that appear together and whole, or not at all.

    Each is written beside its target, and takes the target's place when the block ends well.
    """

    def __init__(self) -> None:
        self._open: list[tuple[PathLike, BinaryIO]] = []
        self._drafts: dict[Path, Path] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        try:
            if failure is None:
                self._publish()
        finally:
            for _path, file in self._open:
                with suppress(OSError):
                    file.close()
            for draft in self._drafts:
                if os.path.lexists(draft):
                    draft.unlink()

    def writer(self, path: PathLike) -> Callable[[bytes], None]:
        """Start a file. The function returned adds to it."""
        with _reporting(path, "write"):
            file = self._opened(path)
        self._open.append((path, file))

        def write(data: bytes) -> None:
            with _reporting(path, "write"):
                file.write(data)

        return write

    def _opened(self, path: PathLike) -> BinaryIO:
        if is_stream(Path(path)):
            return Path(path).open("wb")
        target = Path(os.path.realpath(path))
        draft = target.with_name(f".cardsim-{os.urandom(6).hex()}.part")
        self._drafts[draft] = target
        return draft.open("wb")

    def _publish(self) -> None:
        for path, file in self._open:
            with _reporting(path, "write"):
                file.close()
        # A locked file shows only when it is replaced, so those before it must be able to go back.
        with ExitStack() as copies, ExitStack() as undo:
            for at, (draft, target) in enumerate(self._drafts.items(), 1):
                with _reporting(target, "write"):
                    go_back: Callable[[], object] = target.unlink
                    if target.exists():
                        draft.chmod(target.stat().st_mode & 0o777)
                    if target.exists() and at < len(self._drafts):
                        old = draft.with_suffix(".old")
                        copies.callback(old.unlink, missing_ok=True)
                        _keep(target, old)
                        go_back = partial(old.replace, target)
                    draft.replace(target)
                undo.callback(go_back)
            undo.pop_all()


def _keep(file: Path, copy: Path) -> None:
    """On Windows, a link to a locked file would be locked too."""
    with suppress(OSError):
        if os.name != "nt":
            return os.link(file, copy)
    shutil.copy2(file, copy)
    return None


def write_whole(contents: Mapping[PathLike, bytes]) -> None:
    with Outputs() as outputs:
        for path, data in contents.items():
            outputs.writer(path)(data)


def make_folder(path: Path) -> None:
    with _reporting(path, "create"):
        path.mkdir(parents=True, exist_ok=True)


def is_stream(path: Path) -> bool:
    """A device or a pipe must be written in place: renaming a file onto it would replace it."""
    return os.path.exists(path) and not os.path.isfile(path)  # noqa: PTH110, PTH113


def _cure(error: OSError, action: str) -> str:
    if isinstance(error, IsADirectoryError):
        return "name a file, and not a folder"
    if isinstance(error, FileNotFoundError):
        return "check its name and its folder" if action == "read" else "create its folder first"
    return "check the path and its permissions, and that no other program has the file open"


@contextmanager
def _reporting(path: PathLike, action: str) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        reason = (error.strerror or str(error)).lower()
        raise unusable(
            f"cannot-{action}",
            f"cannot {action} it: {reason}",
            _cure(error, action),
            os.fspath(path),
        ) from None
