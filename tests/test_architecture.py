"""What import-linter's contracts in pyproject.toml cannot say."""

import ast
import re
from functools import cache
from graphlib import TopologicalSorter
from importlib import import_module

import pytest

from cardsim import _programs
from cardsim._core.program import Program
from cardsim.prifre import _quirks
from tests.samples import ROOT

# NamedTuple's public members, and three of the standard library's that have no public equal.
NOT_OURS = {"_replace", "_asdict", "_fields", "_make", "_actions", "_processes", "_exit"}


@cache
def nodes(path):
    return list(ast.walk(ast.parse(path.read_text())))


def imports(pattern, top="cardsim"):
    """(file, imported name) for the source files that match."""
    found = set()
    for path in (ROOT / top).glob(pattern):
        for node in nodes(path):
            if isinstance(node, ast.ImportFrom):
                found |= {(path, f"{node.module}.{alias.name}") for alias in node.names}
            elif isinstance(node, ast.Import):
                found |= {(path, alias.name) for alias in node.names}
    assert found
    return found


@pytest.mark.parametrize(
    ("library", "module"), [("fortranformat", "fortran.py"), ("numba", "compiler.py")]
)
def test_one_module_calls_the_library(library, module):
    assert {path.name for path, name in imports("**/*.py") if name.startswith(library)} == {module}


def test_every_quirk_is_claimed_by_some_code():
    import_module("cardsim.prifre._run")
    assert set(_quirks.KEPT_BY) == set(_quirks.Quirk)


@pytest.mark.parametrize("program", _programs.NAMES)
def test_a_program_imports_only_itself_and_the_core(program):
    ours = {name for _, name in imports(f"{program}/**/*.py") if name.startswith("cardsim.")}
    assert {name.split(".")[1] for name in ours} - {"_version"} == {program, "_core"}


def test_no_modules_import_each_other_in_a_circle():
    needs = {}
    for path, name in imports("**/*.py"):
        imported = ROOT.joinpath(*name.split("."))
        candidates = (imported.with_suffix(".py"), imported.parent.with_suffix(".py"))
        needs.setdefault(path, set()).update([each for each in candidates if each.is_file()][:1])
    assert len(list(TopologicalSorter(needs).static_order())) > 300


def test_the_tests_do_not_import_the_benchmarks():
    assert not [name for _, name in imports("**/*.py", "tests") if name.startswith("benchmarks")]


def foreign_private_uses(all_nodes):
    attributes = [node for node in all_nodes if isinstance(node, ast.Attribute)]
    of_self = [each for each in attributes if ast.unparse(each.value) in ("self", "cls", "super()")]
    own = {node.name for node in all_nodes if isinstance(node, ast.FunctionDef)}
    own |= {n.id for n in all_nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    own |= {each.attr for each in of_self if isinstance(each.ctx, ast.Store)}
    private = {each.attr for each in {*attributes} - {*of_self} if re.match("_[^_]", each.attr)}
    return private - own - NOT_OURS


def test_no_module_uses_the_private_attributes_of_another():
    assert foreign_private_uses(list(ast.walk(ast.parse("card._text")))) == {"_text"}
    found = {path: foreign_private_uses(nodes(path)) for path in ROOT.glob("cardsim/**/*.py")}
    assert {path: names for path, names in found.items() if names} == {}


def test_the_core_and_the_commands_name_no_program():
    names = re.compile("|".join([*_programs.NAMES, "fuel"]), re.IGNORECASE)
    paths = [*ROOT.glob("cardsim/_core/**/*.py"), *ROOT.glob("cardsim/_cli/**/*.py")]
    lines = [line for path in paths for line in path.read_text().splitlines()]
    # A docstring's example must name a sample.
    assert [line for line in lines if names.search(line) and ">>>" not in line] == []


def test_every_public_subpackage_is_a_program():
    folders = {path.parent.name for path in ROOT.glob("cardsim/[!_]*/__init__.py")}
    assert folders == set(_programs.NAMES)


@pytest.mark.parametrize("program", _programs.PROGRAMS, ids=_programs.NAMES)
def test_every_part_of_a_program_loads(program):
    assert program.evidence().rules and program.illustrator().words
    assert program.cards() or program.name in ("dvhpro", "twosim")
    assert bool(program.study_form()) == program.offers(Program.study_form)


def test_a_misspelt_member_of_a_program_is_refused():
    with pytest.raises(TypeError, match="recovery, which is no member"):
        type("New", (Program,), {"recovery": None})
