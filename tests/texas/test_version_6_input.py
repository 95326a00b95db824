"""Version 6's editor files, its cards, and their form as a study."""

import random

import pytest

import cardsim
from cardsim import texas
from cardsim._api import read_printout
from cardsim._core.cards import UnreadCard
from cardsim._core.study.study_file import StudyForm
from cardsim.texas._recovery import recover
from cardsim.texas._study_form.form import FORM
from tests.validation.texas import evidence
from tests.validation.texas.version_6 import CASES, case, echo, every_project

STOP, SIGNAL, NEMA = map(case, ("stop_sight_special", "full_three_phase", "nema_overlap_delay"))
DIAMOND = case("diamond_figure3")


def patched(path, record, column, text):
    data, at = path.read_bytes(), 80 * (record - 1) + column - 1
    return data[:at] + text.encode() + data[at + len(text) :]


@every_project
def test_every_file_is_read_whole_and_written_back(project, tmp_path):
    for paths in (project.sources, project.decks):
        deck, copies = cardsim.read(*paths), (tmp_path / "one", tmp_path / "two")
        faults = {x.code for x in deck.check() if x.severity != "note"}
        assert faults <= {"unsupported", "unusual-value", "past-v6-limit"}
        assert [x for x in deck.cards() if isinstance(x, UnreadCard) and str(x).strip()] == []
        deck.write(*copies)
        assert [each.read_bytes() for each in copies] == [each.read_bytes() for each in paths]


@pytest.mark.quick_cases(2)
@every_project
def test_a_study_gives_the_same_listings(project, save):
    deck, is_metric = cardsim.read(*project.sources), len(project.name) % 2 == 1
    study = cardsim.read(save(FORM.text(deck, is_metric), "study.toml"))
    assert evidence.echo_of(study.deck) == echo(*project.decks)
    assert {x.code for x in study.check()} - {"rounded"} <= {x.code for x in deck.check()}


@pytest.mark.parametrize(
    ("stored", "name"), [("classes", "t_all_way_classes"), ("special", "stop_sight_special")]
)
def test_a_released_study_keeps_the_settings_that_it_held_as_text(stored, name):
    study = cardsim.read(evidence.ROOT / f"golden/released/texas-{stored}-1.toml")
    assert evidence.echo_of(study.deck) == echo(*case(name).decks)


def test_convert_writes_the_converter_s_decks(cli, tmp_path):
    assert cli("convert", *SIGNAL.sources, "-o", tmp_path / "a_gdv").status == 0
    assert (tmp_path / "a_gdv").read_bytes() == SIGNAL.decks[0].read_bytes()
    assert echo(tmp_path / "a_gdv", tmp_path / "a_sim") == echo(*SIGNAL.decks)


def test_an_edited_record_takes_effect(tmp_path):
    deck = cardsim.read(*STOP.sources)
    run = next(record for record in deck.simulation if hasattr(record, "measured_min"))
    run.measured_min = 11
    assert deck.converted().find(texas.ParameterCard)[0].measured_min == 11
    deck.write(tmp_path / "one", tmp_path / "two")
    assert (tmp_path / "two").read_bytes() == patched(STOP.sources[1], 4, 5, "  11.")


@pytest.mark.parametrize("ending", [b"\n", b"\r\n"])
def test_editor_files_may_have_gained_line_ends(save, ending):
    paths = []
    for path in SIGNAL.sources:
        data = path.read_bytes()
        records = (data[at : at + 80].rstrip() + ending for at in range(0, len(data), 80))
        paths.append(save(b"".join(records), path.name))
    assert echo(*paths) == echo(*SIGNAL.decks)


def test_a_title_may_have_an_accent(save):
    data = patched(STOP.sources[0], 3, 1, "~~").replace(b"~~", b"\xd1\xe9")
    deck = cardsim.read(save(data))
    assert deck.to_bytes() == data and "Ñé" in cardsim.run(deck).printout()


@pytest.mark.parametrize(
    ("project", "shown"),
    [
        (NEMA, ("passage_s", "overlap", "delay_s")),
        (DIAMOND, ("clearance_3_5_s", "figure_6_a")),
        (case("pretimed_periods"), ("minutes", "users")),
        (case("t_all_way_classes"), ("hitch_ft", "height")),
        (STOP, ("run_red_at_s", "emergency")),
    ],
    ids=lambda each: getattr(each, "name", ""),
)
def test_explain_names_the_fields_of_records_and_of_cards(cli, project, shown):
    for paths in (project.sources, project.decks):
        status, out, _ = cli("explain", *paths)
        assert status == 0 and [name for name in shown if name not in out] == []


@pytest.mark.parametrize(
    ("which", "record", "column", "text", "code", "columns"),
    [
        (0, 1, 66, " 9999", "missing-card", (66, 70)),
        (1, 4, 14, "ROUNDABT", "out-of-range", (14, 21)),
        (1, 4, 10, "9.00", "out-of-range", (10, 13)),
        (1, 4, 5, " 1x.0", "not-a-number", (7, 7)),
        (1, 6, 3, "QQ", "out-of-range", (3, 4)),
    ],
)
def test_a_fault_is_located_in_its_record(save, which, record, column, text, code, columns):
    paths = list(SIGNAL.sources)
    paths[which] = save(patched(paths[which], record, column, text))
    fault = next(each for each in cardsim.read(*paths).check() if each.severity == "error")
    assert (fault.code, fault.line, fault.columns) == (code, record, columns) and fault.cure
    assert fault.file == str(paths[which])


def test_a_leg_that_was_lengthened_since_the_simulation_was_saved_draws_a_warning(save):
    skew = case("semi_skew_bays")
    findings = cardsim.read(save(patched(skew.sources[0], 15, 9, " 900")), skew.sources[1]).check()
    # Its detector is now well short of the line, too.
    warnings = {x.code for x in findings if x.severity == "warning"}
    assert warnings == {"other-geometry", "stranded-past-detector"}


def test_an_editor_file_that_lost_its_last_blanks_is_named(save):
    (fault,) = cardsim.read(save(SIGNAL.sources[0].read_bytes().rstrip())).check()
    assert fault.code == "broken-records" and "blanks" in fault.cure


def test_convert_never_writes_a_deck_in_place_of_an_editor_file(cli, tmp_path):
    assert cli("convert", SIGNAL.decks[0], "-o", tmp_path / "a_gdvdata").status == 2


def test_a_volume_that_periods_overrule_draws_a_warning():
    deck = cardsim.read(case("pretimed_periods").decks[0])
    assert {each.severity for each in deck.check()} == {"note"}
    deck.find(texas.ApproachCard)[0].volume_vph = 200
    assert [x.code for x in deck.check() if x.severity == "warning"] == ["periods-rule"]


def test_a_detector_s_extension_is_punched_in_tenths():
    card = texas.DetectorCard(lane_count=1, lanes=[2], extension_s=1.5)
    assert str(card)[28:] == "   2          15" and card.extension_s == 1.5


def test_the_files_of_two_projects_do_not_run_together(cli):
    status, _, err = cli("run", STOP.sources[0], SIGNAL.sources[1])
    assert status == 1 and "other-geometry" in err


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize("project", CASES, ids=lambda each: each.name)
@pytest.mark.parametrize("trials", [4, pytest.param(60, marks=pytest.mark.slow)])
def test_one_damaged_character_gives_listings_or_a_located_error(save, project, trials):
    chance = random.Random(f"{project.name}{trials}")
    for _ in range(trials):
        paths, which = list(chance.choice([project.sources, project.decks])), chance.randrange(2)
        data = bytearray(paths[which].read_bytes())
        at = chance.choice([n for n, byte in enumerate(data) if byte not in b" \n"])
        data[at] = chance.choice(b"0159 -X.")
        paths[which] = save(bytes(data))
        try:
            assert "TOTAL NUMBER OF PATHS" in evidence.echo_of(cardsim.read(*paths))
        except cardsim.CardsimError as error:
            assert all(x.file and x.cure for x in error.findings if x.severity == "error")


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    ("project", "old", "new", "code"),
    [
        (NEMA, "passage_s = 2", "passage_s = 200000", "out-of-range"),
        (NEMA, "delay_s = 2", "delay_s = -2", "out-of-range"),
        (NEMA, "[3, 4],", "[3, 4, 14],", "unknown-phase"),
        (DIAMOND, "diamond = true", 'diamond = "yes"', "wrong-type"),
        (case("t_all_way_classes"), "vehicle_class = 2,", "vehicle_class = 22,", "out-of-range"),
    ],
    ids=lambda each: getattr(each, "name", ""),
)
def test_a_fault_is_located_in_the_toml(save, project, old, new, code):
    text = FORM.text(cardsim.read(*project.decks)).replace(old, new, 1)
    fault = next(x for x in cardsim.read(save(text, "s.toml")).check() if x.severity == "error")
    assert fault.code == code and new in text.splitlines()[fault.line - 1]


def test_a_controller_is_not_dropped_in_silence(save):
    text = FORM.text(cardsim.read(*NEMA.decks)).replace('= "NEMA signal"', '= "pretimed signal"')
    assert {each.code for each in cardsim.read(save(text, "s.toml")).check()} == {"not-used"}


def test_a_1977_study_cannot_have_what_version_6_added(save):
    text = FORM.text(evidence.sample("t-junction")).replace("\ntitle", "\ndiamond = true\ntitle", 1)
    assert [each.code for each in cardsim.read(save(text, "s.toml")).check()] == ["dialect"]


def with_rare_cards():
    """No published project has these, so they show only that cardsim agrees with itself."""
    values = dict(FORM.describe(cardsim.read(*SIGNAL.decks)))
    vehicle = {"length_ft": 30, "factor": 90, "deceleration_fps2": 8, "acceleration_fps2": 6}
    vehicle |= {"top_speed_fps": 120, "turning_radius_ft": 20, "name": "BUS", "width_ft": 8}
    unit = {"length_ft": 6, "width_ft": 8, "front_point_ft": 1, "rear_point_ft": 5}
    values["traffic"] |= {
        "vehicle_classes": [vehicle | {"height_ft": 9}] * 25,
        "vehicle_units": [unit | {"vehicle_class": 25, "drawing_order": n} for n in range(1, 6)],
        "driver_mix": [[30, 40, 30]] * 25,
        "logged_vehicle_classes": [24],
    }
    for approach in (each for each in values["approaches"] if "traffic" in each):
        approach["traffic"]["percent_by_class"] = [4] * 25
    values["image"] = {"file": "site.png", "file_type": "PNG", "scale": "1.5"}
    run = values["simulation"]
    sorter = run["detectors"][0] | {"number": len(run["detectors"]) + 1, "kind": "CLASSIFY"}
    run["detectors"].append(sorter)
    run["length_classes"] = [
        {"detector": sorter["number"], "name": f"C{n}", "over_ft": 10 * n, "up_to_ft": 10 * n + 10}
        for n in range(7)
    ]
    place = {"approach": 1, "first_lane": 1, "last_lane": 1, "begin_ft": 10, "end_ft": 90}
    timing = {
        "start_s": 60,
        "lasts_s": 30,
        "reaction_distribution": "CONSTAN",
        "mean_reaction_s": 1,
    }
    run["messages"] = [{"kind": 1, "order": 1, "parameter": 20} | place | timing]
    return StudyForm(FORM.schema, lambda _: values, FORM.build).text(cardsim.read(*SIGNAL.decks))


def test_the_rare_cards_survive_a_study_and_a_printout(save):
    deck = cardsim.read(save(with_rare_cards(), "rare.toml")).deck
    counts = {kind: len(deck.find(kind)) for kind in (texas.LogCard, texas.LengthClassCard)}
    assert list(counts.values()) == [2, 2] and len(deck.find(texas.VehicleUnitsCard)) == 26
    text = evidence.echo_of(deck)
    assert all(words in text for words in ("site.png", "(C6      )", "DRIVER DMS", "BUS"))
    assert evidence.echo_of(cardsim.read(save(FORM.text(deck), "again.toml")).deck) == text
    assert evidence.echo_of(recover(read_printout(save(text), None)).deck) == text
    with pytest.raises(cardsim.DeckError, match="message system"):
        cardsim.run(deck)
