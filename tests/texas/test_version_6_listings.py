"""cardsim's listings against those of the rebuilt version 6."""

import re
from collections import defaultdict

import pytest

import cardsim
from cardsim import texas
from cardsim._api import read_printout
from cardsim._archive import tables
from cardsim._core.printout.reader import unread
from cardsim._core.run_options import RunOptions
from cardsim.texas._report.result import results_of
from cardsim.texas._report.version_6.simulation_printer import as_run
from cardsim.texas._report.version_6.statistics_printer import statistics_tables
from cardsim.texas._run import run
from tests.texas.test_decks import needs_version_6
from tests.validation.texas import evidence
from tests.validation.texas.evidence import tables_of
from tests.validation.texas.version_6 import (
    CASES,
    OTHERS,
    case,
    echo,
    every_project,
    shape,
    vehicle_records,
)

BLANK_IF_ZERO = ("intrusions", "eliminated_with_start_up", "entry_speed_with_start_up_percent")


def test_the_cases_cover_version_6():
    decks = [cardsim.read(*each.decks) for each in CASES]
    controls = {deck.find(texas.ParameterCard)[0].control for deck in decks}
    distributions = {card.distribution for deck in decks for card in deck.find(texas.ApproachCard)}
    assert len(CASES) >= 10 and controls >= {3, 4, 5, 6, 7, 8, 9, 16, 17}
    assert distributions >= {"CONSTAN", *evidence.DISTRIBUTIONS}


@needs_version_6
def test_no_project_is_left_out():
    assert len(CASES) + len(OTHERS) == 20 + 32


@every_project
def test_geopro_dvpro_and_simpro_s_echo_are_equal_line_for_line(project):
    printed = [line for name in project.listings for line in ("\f", *project.listing(name))][1:]
    ours = echo(*project.sources[: len(project.listings) - 1]).split("\n")[:-1]
    assert ours == printed[: len(ours)]
    rest = "\n".join(printed[len(ours) :])
    assert "simpro" not in project.listings or re.match(r"(?s)\f.{0,600}(SUMMARY|\*{5})", rest)
    assert echo(*project.decks) == echo(*project.sources)


@every_project
def test_the_editor_files_give_version_6_s_decks(project):
    """Only the published projects have a simulation deck that came from the converter."""
    made = cardsim.read(*project.sources).converted()
    assert [str(card) for card in made.geometry] == project.decks[0].read_text().splitlines()
    if project.name.startswith("exam"):
        assert [str(card) for card in made.simulation] == project.decks[1].read_text().splitlines()


@every_project
def test_every_vehicle_is_version_6_s(project):
    if not project.stream.exists():
        pytest.skip("the published projects come with no file of vehicles")
    theirs = project.vehicles()
    assert len(theirs) > 50 and vehicle_records(project.sources[0]) == theirs


def pages_of(lines):
    """Version 6 sends a few vehicles another way than they wanted. So a rare movement's column
    and share, and a logged vehicle's second line, come by chance."""
    kept = (line for line in shape(lines) if not re.search("VEHICLES (MAKING|GOING)", line))
    return [page.split("\n") for page in "\n".join(kept).split("\f")]


@every_project
def test_the_statistics_have_version_6_s_labels_and_columns(project, save):
    ours = cardsim.run(cardsim.read(*project.sources)).listings()["simpro.txt"].split("\n")[:-1]
    if "simpro" not in project.listings:
        assert unread(read_printout(save(ours), None).lines) == []
        return
    for own, theirs in zip(pages_of(ours), pages_of(project.listing("simpro")), strict=True):
        heads = [{line for line in page if "APPRCH" in line} for page in (own, theirs)]
        if any("VEH=" in line for line in theirs):
            assert set(own) == set(theirs)
        elif heads[0] != heads[1]:
            assert [line[:54] for line in own] == [line[:54] for line in theirs]
        else:
            assert own == theirs


@pytest.mark.quick_cases(3)
@every_project
def test_version_6_s_own_figures_print_as_its_tables(project):
    """No driver has a part in this, so every character must be the same."""
    if "simpro" not in project.listings:
        pytest.skip("version 6 stops on this project")
    listing = project.listing("simpro")
    read = tables.of_printout(read_printout(project.listings["simpro"], None))["runs"][0]["tables"]
    internal = set(map(int, re.findall(r"APPROACH +(\d) \(INTERNAL", "\n".join(listing))))
    rows = {}
    for name in ("approaches", "internal_totals", "turns", "queues"):
        merged = defaultdict(lambda: {"vehicles": 1} | dict.fromkeys(BLANK_IF_ZERO, 0))
        for row in read.get(name, ()):
            merged[row["approach"], row.get("turn"), row.get("lane")] |= row
        rows[name] = [
            row | {"is_internal": row["approach"] in (*internal, "internal")}
            for row in merged.values()
        ]
    echo = run(cardsim.read(*project.decks), RunOptions(simulates=False))
    given = as_run(results_of(echo), echo.runs[0].tables)
    pages = [page.strip("\n").split("\n") for page in "\n".join(listing).split("\f")]
    theirs = [page[5:] for page in pages if any("VOLUME PROCESSED" in line for line in page)]
    assert theirs and list(statistics_tables(given, rows)) == theirs


@needs_version_6
@pytest.mark.quick_cases(2)
@pytest.mark.parametrize("example", ["04", "06", "08", "10", "12", "14", "16"])
def test_the_statistics_file_has_version_6_s_records(example):
    folder = evidence.VERSION_6 / f"real/exam_{example}"
    stamp = r"\d\d-[A-Z]{3}-\d{4} \d\d:\d\d:\d\d"
    theirs = re.sub(stamp, " " * 20, (folder / "simstat").read_text()).split("\n")
    deck = cardsim.read(folder / "gdv.deck", folder / "sim.deck")
    ours = cardsim.run(deck).statistics_file().split("\n")
    # In example 12 nobody wants to go straight on from a ramp, and version 6 sends a few that way.
    strays = [f"{ramp:12}{3:12}" for ramp in (3, 8) if example == "12"]
    ours, theirs = (
        [line for line in lines if not (line[:24] in strays and "." in line)]
        for lines in (ours, theirs)
    )
    assert shape(ours) == shape(theirs)
    # The settings open it, and the geometry ends it.
    geometry = max(at for at, line in enumerate(theirs) if "." in line) + 1
    assert ours[:5] == theirs[:5] and ours[6:12] == theirs[6:12]
    assert ours[geometry:] == theirs[geometry:]


@pytest.mark.parametrize(
    ("kind", "name", "more"),
    [
        (texas.ApproachCard, "x_ft", 1),
        (texas.ApproachCard, "mean_speed_mph", 0.1),
        (texas.TrafficOptionsCard, "percent_left_in_median_lane", -30),
    ],
)
def test_a_small_change_to_a_deck_shows_beyond_its_echo(kind, name, more):
    deck = cardsim.read(case("full_three_phase").decks[0])
    before, card = tables_of(deck), deck.find(kind)[0]
    setattr(card, name, getattr(card, name) + more)
    after = tables_of(deck)
    assert any(before[table] != after[table] for table in ("conflicts", "vehicles"))


def test_a_replicate_adds_to_every_seed_and_marks_simpro_s_title():
    deck = cardsim.read(*case("t_all_way_classes").sources)
    own, first, third = (cardsim.run(deck, seed) for seed in (None, 1, 3))
    assert first.printout() == own.printout()
    seeds = [[row["seed"] for row in x.runs[0].tables["demands"]] for x in (own, third)]
    assert seeds[1] == [seed + 200_000 for seed in seeds[0]]
    assert own.runs[0].tables["vehicles"] != third.runs[0].tables["vehicles"]
    assert re.search(r"^ T ALL WAY.{46} R03$", third.listings()["simpro.txt"], re.M)


def test_run_prints_in_either_layout_and_writes_the_listings_apart(cli, tmp_path):
    project = case("t_all_way_classes")
    whole = cli("run", *project.sources).out
    done = cli("run", *project.sources, "--listings", tmp_path / "new", "--simstat", tmp_path / "s")
    parts = [(tmp_path / f"new/{name}.txt").read_bytes().decode() for name in project.listings]
    assert (done.status, done.out) == (0, "") and "\f\n".join(parts) == whole
    assert (tmp_path / "s").read_text().startswith("SIMULATION PROCESSOR")
    assert cli("run", *project.sources, "--layout", "1977").out.startswith("1GEOMETRY PROCESSOR")
    old = evidence.DECKS / "a1.gdv", evidence.DECKS / "a1.sim"
    assert "(V6.01)" in cli("run", *old, "--layout", "v6").out


def test_a_layout_that_a_program_lacks_is_refused(cli):
    assert cli("run", evidence.ROOT / "decks/prifre/marin101.dat", "--layout", "v6").status == 2
    with pytest.raises(cardsim.InputError, match="1977, v6"):
        cardsim.run(evidence.sample("a1"), layout="v5")
