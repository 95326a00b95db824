"""Compiles an engine to an object file. Only this module imports numba.

The object file holds one C function, which takes each array as its address and its sizes. It
calls nothing of numba's or of Python's, so a later run can load it without numba.
"""

import gc
import os
import pickle
import sys
from collections.abc import Callable, Iterator, Sequence
from itertools import count
from typing import Any, Protocol

import llvmlite.binding as llvm
import numba
import numpy as np
from numba import extending
from numba.core.typing.templates import AttributeTemplate

from cardsim._core.simulation.machine_code import FAULT, SYMBOL, MachineCode, target_machine

_registered: set[Callable[..., Any]] = set()

_WAY_IN = """
def way_in(addresses, numbers):
    try:
        return function({arguments})
    except Exception:
        return FAULT
"""


class _Reference(numba.types.Type):  # type: ignore[misc]
    """The address of a NamedTuple of tables, whose members read as the tuple's own do.

    numba would pass every size and stride of every table at each call, and take far longer to
    compile that.
    """

    def __init__(self, tables: Any) -> None:
        self.tables = tables
        super().__init__(f"reference to {tables}")


extending.register_model(_Reference)(extending.models.OpaqueModel)


@extending.intrinsic  # type: ignore[untyped-decorator]
def _refer(_: Any, tables: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        with builder.goto_entry_block():
            place = builder.alloca(values[0].type)
        builder.store(values[0], place)
        return builder.bitcast(place, context.get_value_type(signature.return_type))

    return _Reference(tables)(tables), generate


@extending.infer_getattr
class _MemberType(AttributeTemplate):  # type: ignore[misc]
    key = _Reference

    def generic_resolve(self, reference: _Reference, name: str) -> Any:
        return reference.tables[reference.tables.fields.index(name)]


@extending.lower_getattr_generic(_Reference)  # type: ignore[untyped-decorator]
def _member(context: Any, builder: Any, reference: _Reference, address: Any, name: str) -> Any:
    tables = builder.bitcast(address, context.get_value_type(reference.tables).as_pointer())
    index = [context.get_constant(numba.int32, n) for n in (0, reference.tables.fields.index(name))]
    return builder.load(builder.gep(tables, index))


class Engine(Protocol):
    @property
    def function(self) -> Callable[..., int]: ...
    @property
    def parts(self) -> Sequence[Callable[..., Any]]: ...


def compile_engine(engine: Engine, arguments: Sequence[Any], checks_bounds: bool) -> MachineCode:
    """Compile an engine for arguments of the same kinds as these."""
    # Without `_nrt=False`, counting references to the tables takes half of a run.
    register = extending.register_jitable(
        _nrt=False, boundscheck=checks_bounds, no_cfunc_wrapper=True
    )
    function = engine.function
    for part in {function, *engine.parts} - _registered:
        register(part)
        _registered.add(part)
    names: dict[str, Any] = {"function": function, "carray": numba.carray, "FAULT": FAULT}
    names["refer"] = _refer
    source = _WAY_IN.format(arguments=_rebuilt(arguments, names, count(), count()))
    exec(source, names)
    signature = numba.int64(*map(numba.types.CPointer, (numba.types.voidptr, numba.int64)))
    compiled = numba.cfunc(signature)(names["way_in"])
    return _object_file(llvm.parse_assembly(compiled.inspect_llvm()), compiled.native_name)


def _rebuilt(
    arguments: Sequence[Any], names: dict[str, Any], address: Iterator[int], number: Iterator[int]
) -> str:
    """Source that makes the arguments again, in the order in which ``engine.py`` packs them."""
    sources = []
    for argument in arguments:
        name = f"kind_{len(names)}"
        if isinstance(argument, np.ndarray):
            names[name] = argument.dtype
            shape = "".join(f"numbers[{next(number)}]," for _ in argument.shape)
            sources.append(f"carray(addresses[{next(address)}], ({shape}), {name})")
        elif isinstance(argument, tuple):
            names[name] = type(argument)
            sources.append(f"refer({name}({_rebuilt(argument, names, address, number)}))")
        else:
            sources.append(f"numbers[{next(number)}]")
    return ", ".join(sources)


def _object_file(module: Any, way_in: str) -> MachineCode:
    """Inline every part into the way in, and optimise the whole once."""
    for function in module.functions:
        if function.name == way_in:
            function.name = SYMBOL
        elif not function.is_declaration:
            function.linkage = "internal"
            function.add_function_attribute("alwaysinline")
    machine = target_machine()
    builder = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(2))
    builder.getModulePassManager().run(module, builder)
    outside = (
        each for each in (*module.functions, *module.global_variables) if each.is_declaration
    )
    needs = tuple(each.name for each in outside if not each.name.startswith("llvm."))
    return MachineCode(machine.emit_object(module), needs)


def serve() -> None:
    """Be the process that ``engine.py`` starts: read what to compile, and write the result."""
    gc.disable()
    code = compile_engine(*pickle.load(sys.stdin.buffer))
    pickle.dump(code, sys.stdout.buffer)
    sys.stdout.flush()
    os._exit(0)  # freeing numba's objects one by one would take a second
