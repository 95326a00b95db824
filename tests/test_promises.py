"""What a release offered, and what users stored with it, must work in every later one."""

import inspect
import json
import pkgutil
import shutil
from importlib import import_module

import openpyxl
import pytest

import cardsim
from cardsim import _programs
from cardsim._cli import commands
from cardsim._cli.parser import parser_for
from cardsim._core.tasks import Store
from cardsim._suites.settings import settings_in
from tests.samples import DECKS, ROOT

RELEASED = ROOT / "golden/released"
BUILT_BY_USERS = (".Deck", ".Job", ".TimeSlice")


def python_names():
    for module in (cardsim, *(import_module(f"cardsim.{name}") for name in _programs.NAMES)):
        for name in getattr(module, "__all__", ()):
            yield from described(f"{module.__name__}.{name}", getattr(module, name))


def described(name, thing):
    """A name with its parts: the members of a class, or the arguments of a function."""
    if inspect.isclass(thing):
        own = [kind for kind in thing.__mro__ if kind.__module__.startswith("cardsim")]
        members = {n for kind in own for n in (*vars(kind), *inspect.get_annotations(kind))}
        public = sorted(member for member in members if not member.startswith("_"))
        yield name, public
        for member in [*public, "__init__"] if name.endswith(BUILT_BY_USERS) else public:
            method = getattr(thing, member, None)
            if inspect.isfunction(method) and not hasattr(thing, "_declared"):
                yield from described(f"{name}.{member}", method)
    elif inspect.isfunction(thing):
        arguments = [a for a in inspect.signature(thing).parameters.values() if a.name != "self"]
        yield (
            name,
            [
                f"{place}={each.name}" if each.kind is each.POSITIONAL_OR_KEYWORD else each.name
                for place, each in enumerate(arguments)
            ],
        )
    else:
        yield name, []


def command_flags():
    for found in pkgutil.iter_modules(commands.__path__):
        command = parser_for(found.name)._subparsers._group_actions[0].choices[found.name]
        flags = {flag for action in command._actions for flag in action.option_strings}
        yield f"cardsim {found.name}", sorted(flags - {"-h", "--help"})


def interface():
    return dict([*python_names(), *command_flags()])


def promised():
    return [line.split(":") for line in (RELEASED / "interface.txt").read_text().splitlines()]


def test_every_public_name_is_promised():
    listed = {(name, part) for name, parts in promised() for part in ["", *parts.split()]}
    now = {(name, part) for name, parts in interface().items() for part in ["", *parts]}
    assert sorted(now - listed) == [], "add them to golden/released/interface.txt"


def test_no_name_argument_or_flag_is_lost():
    now, released = interface(), promised()
    assert len(released) > 100
    assert [name for name, _ in released if name not in now] == []
    assert [
        (name, p) for name, parts in released for p in parts.split() if p not in now[name]
    ] == []


@pytest.mark.parametrize("study", sorted(RELEASED.glob("*.toml")), ids=lambda path: path.stem)
def test_a_stored_study_runs(study):
    deck = cardsim.read(study)
    assert [finding for finding in deck.check() if "key" in finding.code] == []
    assert cardsim.run(deck).program == study.stem.partition("-")[0]


def test_a_stored_result_converts_whole(tmp_path):
    stored = json.loads((RELEASED / "result-1.json").read_text())["runs"][0]["tables"]
    cardsim.convert(RELEASED / "result-1.json", to=tmp_path / "tables.xlsx")
    sheets = openpyxl.load_workbook(tmp_path / "tables.xlsx")
    assert {sheet.title: sheet.max_row - 1 for sheet in sheets if sheet.title != "runs"} == {
        name: len(rows) for name, rows in stored.items() if rows
    }


@pytest.mark.parametrize(("name", "plot"), [("batch-1", "speed"), ("capacity-1", "capacity")])
def test_a_stored_batch_or_capacity_is_drawn(name, plot):
    assert any(plot in file for file in cardsim.report(RELEASED / f"{name}.json").plots("svg"))


def test_a_stored_ranking_is_shown():
    page = cardsim.report(RELEASED / "batch-1-ranked.json").html()
    assert page.index("capacity_vph 6600") < page.index("capacity_vph 5700")
    assert "<h2>Comparison" in page and "<h2>Levels of service" in page


@pytest.mark.parametrize("folder", sorted(RELEASED.glob("store-*")), ids=lambda path: path.name)
def test_a_batch_leaves_another_releases_runs_alone(folder, cli, tmp_path, monkeypatch):
    monkeypatch.setattr("cardsim._batch.runs.code_digest", lambda: "a later release")
    [old] = folder.iterdir()
    shutil.copy(old, tmp_path)
    command = ("batch", DECKS / "manual-check.dat", "--workers", 1, "--store", tmp_path)
    assert "1 run made, 0 found" in cli(*command).err
    assert (tmp_path / old.name).read_bytes() == old.read_bytes()
    [new] = [path for path in tmp_path.iterdir() if path.name != old.name]
    then, now = (json.loads(path.read_text())["value"] for path in (old, new))
    assert then.keys() <= now.keys() and then["jobs"][0].keys() <= now["jobs"][0].keys()
    shutil.copy(old, new)
    assert "1 run made, 0 found" in cli(*command).err
    assert "0 runs made, 1 found" in cli(*command).err


def test_a_run_stored_in_format_2_passes_its_checksum():
    [path] = (RELEASED / "store-2").iterdir()
    assert Store(path.parent).get(path.stem).value == json.loads(path.read_text())["value"]


def test_migrate_takes_steps_of_format_1_again_once(tmp_path):
    archive, out = tmp_path / "archive", tmp_path / "archive/out"
    shutil.copytree(RELEASED / "migrate-store-1", out / ".cardsim")
    shutil.copy(DECKS / "manual-check.dat", archive)
    first, second = (cardsim.migrate(archive, out) for _ in range(2))
    assert [entry.status for entry in first.entries] == ["ran"]
    assert (first.redone, second.redone) == (2, 0)


def test_a_suites_stored_settings_are_read_whole():
    tolerance, historical, leave_out, written = settings_in(RELEASED / "suite-1")
    assert (tolerance.percent, tolerance.by_name) == (0.5, {"speed": 1})
    assert (historical, leave_out, list(written)) == (["archive/*"], ["drafts/*"], ["base.lst"])
