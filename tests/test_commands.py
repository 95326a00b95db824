import json
import os
import pkgutil
import re
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pytest

import cardsim
from cardsim._cli import commands
from cardsim._cli.parser import parser_for
from tests.samples import DECKS, GOLDEN, NAMES, ROOT, lines_of, punched

DECK = DECKS / "invented-4.dat"
PRINTOUT = (GOLDEN / "invented-4.lst").read_text()


def test_run_prints_only_the_printout_whatever_the_deck_is_called(cli, save):
    status, out, _ = cli("run", save(DECK.read_bytes(), "route9.inp"), "--seed", 3)
    assert (status, out) == (0, PRINTOUT)


def test_run_writes_its_files_and_a_summary(cli, tmp_path):
    status, out, err = cli("run", DECK, "-o", tmp_path / "a.lst", "--json", tmp_path / "a.json")
    assert (status, out) == (0, "")
    assert "INVENTED FREEWAY 4" in err and "passenger-hours" in err
    assert (tmp_path / "a.lst").read_bytes() == PRINTOUT.encode()
    assert (tmp_path / "a.json").read_text() == cli("run", DECK, "--json", "-").out
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.json", "a.lst"]


def test_paged_output_has_form_feeds_and_no_control_column(cli):
    out = cli("run", DECK, "--paged").out
    assert out.startswith("INSTITUTE") and "\nINPUT DATA\n" in out
    assert out.count("\f") == PRINTOUT.count("PAGE NO.") - 1


@pytest.mark.parametrize("flag", ["-o", "--json"])
@pytest.mark.parametrize("link", [None, os.link, os.symlink])
def test_an_input_is_never_overwritten(cli, save, tmp_path, flag, link):
    deck = target = save(DECK.read_bytes())
    if link:
        link(deck, target := tmp_path / "other")
    assert cli("run", deck, flag, target).status == 2
    assert deck.read_bytes() == DECK.read_bytes()


@pytest.mark.parametrize("json_name", ["missing/a.json", "a.lst", "."])
def test_if_one_output_cannot_be_written_none_is(cli, tmp_path, json_name):
    status, _, _ = cli("run", DECK, "-o", tmp_path / "a.lst", "--json", tmp_path / json_name)
    assert (status, list(tmp_path.iterdir())) == (2, [])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((), "required"),
        (("run", "no-such.dat"), "no such file"),
        (("run", DECKS), "directory"),
        (("run", DECK, DECK), "takes one deck"),
        (("run", DECK, "--program", "netsim"), "no program 'netsim'"),
        (("run", DECK, "--seed", "x"), "whole number"),
    ],
)
def test_an_unusable_call(cli, arguments, cause):
    status, out, err = cli(*arguments)
    assert (status, out) == (2, "") and cause in err


@pytest.mark.parametrize("name", sorted(set(NAMES) - {"invented-oddities", "excbus-comparison"}))
def test_check_finds_nothing_in_a_sound_deck(cli, name):
    status, _, err = cli("check", DECKS / f"{name}.dat")
    assert status == 0 and err.endswith("nothing to report\n")


def test_check_goes_through_every_deck_and_gives_its_findings_as_data(cli, save):
    bad = save(punched(lines_of("invented-4"), 6, 21, "O"))
    status, out, err = cli("check", bad, DECK, "--json", "-")
    assert status == 1 and "1 error, 0 warnings" in err and "nothing to report" in err
    [finding] = json.loads(out)["findings"]
    assert (finding["severity"], finding["line"], finding["columns"]) == ("error", 6, [21, 21])


def test_explain_gives_name_value_unit_and_meaning(cli):
    status, out, _ = cli("explain", DECK)
    rows = [" ".join(line.split()) for line in out.splitlines()]
    assert status == 0
    assert "7-11 capacity_vph (CAPS) 9775 veh/h capacity of all the lanes" in rows
    assert "20-21 scheme (IOP) 2 operations to run: two priority lanes" in rows
    assert sum(row.startswith("line ") for row in rows) == len(lines_of("invented-4"))


def test_explain_shows_what_it_can_of_a_damaged_deck(cli, save):
    status, out, err = cli("explain", save(punched(lines_of("invented-4"), 6, 21, "O")))
    assert status == 1 and "' 464O' (unreadable)" in out and "letter O" in err


@pytest.mark.parametrize("command", ["run", "check", "explain"])
def test_a_title_is_neither_markup_nor_a_control_code(cli, save, command):
    path = save(["[bold]A[/x] \x1b[2J", *lines_of("invented-4")[1:]], "[red]\x1b.dat")
    status, out, err = cli(command, path)
    assert status == 0 and "[bold]A[/x]" in out + err and "\x1b" not in out + err


def test_examples_writes_the_decks_and_spares_an_edited_one(cli, tmp_path):
    assert cli("examples", tmp_path / "new").status == 0
    marin = tmp_path / "new/prifre/marin101.dat"
    assert marin.read_bytes() == (DECKS / "marin101.dat").read_bytes()
    assert cli("run", DECK, "--calibration", marin.with_name("calibration.toml")).out == PRINTOUT
    assert cli("examples", tmp_path / "new").status == 0
    marin.write_text("MINE")
    assert cli("examples", tmp_path / "new").status == 2
    assert marin.read_text() == "MINE"


def test_version(cli):
    assert cli("--version")[:2] == (0, f"cardsim {cardsim.__version__}\n")


STUDY = ROOT / "golden/released/prifre-1.toml"
WRITERS = {"jinja2", "markupsafe", "reportlab", "tomlkit"}
NUMERICAL = {"scipy", "numba", "numpy"}


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["--help"], WRITERS | NUMERICAL),
        (["check", DECK], WRITERS | NUMERICAL),
        (["check", STUDY], WRITERS | NUMERICAL),
        (["check", ROOT / "decks/twopas/hill-road.toml"], WRITERS),
        (["run", DECK], WRITERS),
        (["run", STUDY], WRITERS),
    ],
)
def test_light_commands_load_no_heavy_library(arguments, unwanted):
    command = [sys.executable, "-X", "importtime", "-m", "cardsim", *arguments]
    trace = subprocess.run(command, capture_output=True, text=True, check=True, cwd=ROOT).stderr
    loaded = {line.rpartition("|")[2].strip().partition(".")[0] for line in trace.splitlines()}
    assert "cardsim" in loaded and not loaded & unwanted


@pytest.mark.parametrize(
    "names", ["texas/a1.gdv texas/a1.sim", "twopas/trucks-30.inp", "twosim/base.toml"]
)
def test_a_warm_run_loads_neither_numba_nor_scipy_nor_another_engine(names):
    decks = [ROOT / "decks" / name for name in names.split()]
    cardsim.run(cardsim.read(*decks))
    command = [sys.executable, "-X", "importtime", "-m", "cardsim", "run", *decks]
    trace = subprocess.run(command, capture_output=True, text=True, check=True, cwd=ROOT).stderr
    loaded = {line.rpartition("|")[2].strip() for line in trace.splitlines()}
    assert not loaded & {"numba", "scipy", "jinja2", "tomlkit", "reportlab", "matplotlib"}
    assert len([name for name in loaded if name.endswith("._engine")]) == 1


def test_a_closed_pipe_ends_the_run_quietly():
    command = [sys.executable, "-m", "cardsim", "explain", DECKS / "marin101.dat"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, cwd=ROOT) as run:
        run.stdout.readline()
        run.stdout.close()
        assert (run.stderr.read(), run.wait()) == (b"", 0)


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
@pytest.mark.parametrize(
    ("typed", "completed"),
    [
        ("veri", "verify"),
        ("run --traj", "--trajectories"),
        ("check pyproj", "pyproject.toml"),
        ("occupancy pyproj", "pyproject.toml"),
    ],
)
def test_bash_completes_commands_options_and_files(cli, typed, completed):
    words = ["cardsim", *typed.split()]
    script = (
        f"{cli('completion', 'bash').out}\n"
        f"COMP_WORDS=({' '.join(words)}) COMP_CWORD={len(words) - 1}\n"
        '_shtab_cardsim; echo "${COMPREPLY[@]}"'
    )
    done = subprocess.run(["bash"], input=script, capture_output=True, text=True, cwd=ROOT)
    assert done.stdout.split() == [completed]


@pytest.mark.parametrize("name", [found.name for found in pkgutil.iter_modules(commands.__path__)])
def test_every_command_has_an_example(cli, name):
    status, text, _ = cli(name, "--help")
    [example] = text.partition("Example:")[2].splitlines()
    words = re.search(r"cardsim ([^|)]*)", example)[1].split()
    assert status == 0 and words[0] == name
    assert parser_for(name).parse_args(words).execute.__module__.endswith(name)


def test_colour_is_only_for_a_terminal_that_wants_it(cli, save, monkeypatch):
    def is_coloured():
        return bool(re.search(r"\x1b\[[\d;]*3\dm", cli("run", save("no deck")).err))

    assert not is_coloured()
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True, raising=False)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    assert is_coloured()
    monkeypatch.setenv("NO_COLOR", "1")
    assert not is_coloured()


def test_a_closed_standard_output_ends_quietly():
    command = [sys.executable, "-m", "cardsim", "explain", DECK]
    done = subprocess.run(command, stderr=subprocess.PIPE, preexec_fn=lambda: os.close(1), cwd=ROOT)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.parametrize("line", ["{} = 1", "[{}]", 'x = {{ y = 1, "q".{} = 1 }}'])
def test_a_key_of_very_many_parts_is_refused(cli, save, line):
    study = save(['program = "prifre"', line.format(".".join("a" * 20_000))], "a.toml")
    assert ":2:1: error[too-large]" in cli("check", study).err


def test_a_result_with_an_infinite_figure_is_refused(cli, save, tmp_path):
    result = '{"format": 1, "program": "prifre", "runs": [{"tables": {"a": [{"b": 1e999}]}}]}'
    assert "[not-a-result]" in cli("convert", save(result), "-o", tmp_path / "a.xlsx").err


@pytest.mark.slow
def test_a_title_cannot_spoil_a_drawing(save):
    deck = save(["A\ufffeB", *DECK.read_text().splitlines()[1:]])
    drawing = next(iter(cardsim.report(deck).plots("svg").values()))
    assert b"A B" in drawing and ElementTree.fromstring(drawing).tag.endswith("svg")
