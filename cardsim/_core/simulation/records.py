"""An engine's state: record classes that the type checker reads, and that give NumPy's dtypes.

    class Vehicle(Record):
        speed: float = field("ft/s", "at the end of the last step")
        lane: Lane = field("", "the lane that its nose is in", bits=8)
        set_out: Table[float] = field("s", "when it crossed each line", shape=3)

    vehicles = table(Vehicle, 100)

A record class is never instantiated. Its rows are NumPy's, and read as ``vehicles[0].speed``
whether the code is compiled or not.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields, is_dataclass
from typing import Any, ClassVar, NamedTuple, Protocol, Self, TypeVar, cast, get_args, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

Row = TypeVar("Row")
Cell = TypeVar("Cell")

_WORD = 8  # bytes in the widest field

# Rows whose columns are chosen as the program runs, such as those of a trajectory file.
Rows = NDArray[Any]


class Table(Protocol[Row]):
    """A NumPy array as an engine uses it. One of two dimensions is a ``Table[Table[Row]]``."""

    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[Row]: ...

    @overload
    def __getitem__(self, at: int) -> Row: ...
    @overload
    def __getitem__(self, at: slice) -> Self: ...
    @overload
    def __getitem__(self: "Table[Table[Cell]]", at: tuple[int, int]) -> Cell: ...
    @overload
    def __getitem__(self: "Table[Table[Table[Cell]]]", at: tuple[int, int, int]) -> Cell: ...
    @overload
    def __getitem__(
        self: "Table[Table[Table[Table[Cell]]]]", at: tuple[int, int, int, int]
    ) -> Cell: ...

    @overload
    def __setitem__(self, at: int, row: Row) -> None: ...
    @overload
    def __setitem__(self, at: slice, rows: Row | Sequence[Row] | Self | Rows) -> None: ...
    @overload
    def __setitem__(self: "Table[Table[Cell]]", at: tuple[int, int], cell: Cell) -> None: ...
    @overload
    def __setitem__(
        self: "Table[Table[Table[Cell]]]", at: tuple[int, int, int], cell: Cell
    ) -> None: ...
    @overload
    def __setitem__(
        self: "Table[Table[Table[Table[Cell]]]]", at: tuple[int, int, int, int], cell: Cell
    ) -> None: ...


class Field(NamedTuple):
    unit: str
    meaning: str
    shape: tuple[int, ...]
    bits: int


def field(unit: str, meaning: str, *, shape: int | tuple[int, ...] = (), bits: int = 64) -> Any:
    """Declare a field. A ``Table`` needs a ``shape``. A count, index or flag has no unit."""
    return Field(unit, meaning, (shape,) if isinstance(shape, int) else shape, bits)


class Record:
    """A field is a float, int, bool, ``IntEnum``, another record, or a ``Table`` of one of these.

    A record may also derive from dataclasses of ``constant``s or ``setting``s, which then become
    its fields. On the class, a field gives its own name, which is what ``column`` takes.
    """

    dtype: ClassVar[np.dtype[Any]]
    declared: ClassVar[Mapping[str, Field]] = {}
    _parts: ClassVar[list[tuple[str, Any, tuple[int, ...]]]] = []

    def __init_subclass__(cls) -> None:
        declared, parts = dict(cls.declared), list(cls._parts)
        for name, kind, facts in (*_constants_of(cls), *_own_fields(cls)):
            if name not in declared:
                declared[name] = facts
                parts.append((name, _dtype_of(kind, facts), facts.shape))
                setattr(cls, name, name)
        cls.declared, cls._parts = declared, parts
        cls.dtype = _aligned(parts)


def _aligned(parts: Sequence[tuple[str, Any, tuple[int, ...]]]) -> np.dtype[Any]:
    """NumPy would put a nested ``np.record`` at any byte, and numba needs it aligned."""
    placed, size = {}, 0
    for name, kind, shape in parts:
        part = np.dtype((kind, shape))
        size += -size % (_WORD if part.base.names else part.base.alignment)
        placed[name] = (part, size)
        size += part.itemsize
    formats, offsets = zip(*placed.values(), strict=True)
    whole: Any = {"names": [*placed], "formats": formats, "offsets": offsets}
    whole |= {"itemsize": size + -size % _WORD, "aligned": True}
    return np.dtype((np.record, np.dtype(whole)))


def _own_fields(record: type[Record]) -> Iterator[tuple[str, Any, Field]]:
    for name, kind in record.__annotations__.items():
        facts = vars(record).get(name)
        if not isinstance(facts, Field) or not facts.meaning:
            raise TypeError(f"{record.__name__}.{name} needs a field(unit, meaning)")
        # Compiled code would read the field, and Python the attribute of NumPy's own.
        if hasattr(np.record, name):
            raise TypeError(f"{record.__name__}.{name} is hidden by NumPy's {name}: rename it")
        for _ in facts.shape:
            [kind] = get_args(kind)
        yield name, kind, facts


def _constants_of(record: type[Record]) -> Iterator[tuple[str, Any, Field]]:
    for item in (item for base in record.__bases__ if is_dataclass(base) for item in fields(base)):
        shape = (len(item.default),) if isinstance(item.default, tuple) else ()
        yield item.name, float, Field(item.metadata["unit"], item.metadata["meaning"], shape, 64)


def _dtype_of(kind: type, facts: Field) -> Any:
    if issubclass(kind, Record):
        return kind.dtype
    if kind is bool:
        return "i1" if facts.shape else "?"  # numba has no table of bool within a record
    return f"{'i' if issubclass(kind, int) else 'f'}{facts.bits // 8}"


Kind = TypeVar("Kind", bound=Record)


@overload
def table(kind: type[Kind], rows: int, /) -> Table[Kind]: ...
@overload
def table(kind: type[Kind], a: int, b: int, /) -> Table[Table[Kind]]: ...
@overload
def table(kind: type[Kind], a: int, b: int, c: int, /) -> Table[Table[Table[Kind]]]: ...
@overload
def table(
    kind: type[Kind], a: int, b: int, c: int, d: int, /
) -> Table[Table[Table[Table[Kind]]]]: ...
def table(kind: type[Record], *shape: int) -> Any:
    """Records that are all zero."""
    return np.zeros(shape, kind.dtype)


def copy_settings(row: Record, *sources: Any) -> None:
    """Give a row each ``constant`` and ``setting`` of these dataclasses."""
    for source in sources:
        for item in fields(source):
            if "unit" in item.metadata:
                setattr(row, item.name, getattr(source, item.name))


def as_table(numbers: NDArray[Any]) -> Table[Any]:
    """An array of plain numbers, for a place that is declared as a ``Table``."""
    return cast(Table[Any], np.ascontiguousarray(numbers))


def column(rows: Table[Any], name: object) -> NDArray[Any]:
    """One field of every row, to read or to write: ``column(vehicles, Vehicle.speed)``."""
    assert isinstance(name, str)
    found: NDArray[Any] = np.asarray(rows)[name]
    return found


def rows_from(columns: Mapping[str, NDArray[Any]]) -> Rows:
    layout = [(name, values.dtype) for name, values in columns.items()]
    return np.rec.fromarrays(list(columns.values()), dtype=layout)


def fill(whole: Table[Row], part: Table[Row] | ArrayLike) -> None:
    """Copy into the first rows and columns of a table that has room for any study."""
    rows = np.asarray(part)
    np.asarray(whole)[tuple(map(slice, rows.shape))] = rows
