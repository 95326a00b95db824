"""Controllers as decks give them: their checks, their statistics, and version 6's own greens."""

import pytest

import cardsim
from cardsim import texas
from cardsim._api import read_printout
from cardsim._archive.tables import of_printout
from cardsim.texas._input.deck import sound_study
from tests.texas.test_decks import needs_version_6
from tests.validation.texas import evidence, greens, intersections
from tests.validation.texas.version_6 import case

NEMA, DENSITY, DIAMOND = "nema_overlap_delay", "nema_volume_density", "diamond_figure3"
WALK = {"walk_s": 5, "pedestrian_clearance_s": 7}
PRESSES = {"pedestrians_per_h": 60, "pedestrian_distribution": "NEGEXP"}
KNOWN_MISSES = {
    "06": "the side street's greens are 2 s too long",
    "07": "both phases' greens are a fifth too long",
    "17": "phase 2 seldom gaps out",
    "20": "the through phases gap out sooner, as version 6's queues reach farther back",
}
_USUAL = {"unusual-value", "past-v6-limit", "not-used"}


def changed(name, kind, at=0, /, **values):
    deck = cardsim.read(*case(name).decks)
    for field, value in values.items():
        setattr(deck.find(kind)[at], field, value)
    return deck


def codes(deck):
    return {each.code for each in deck.check() if each.severity != "note"} - _USUAL


@pytest.mark.parametrize(
    ("name", "kind", "values", "code"),
    [
        (NEMA, texas.NemaPhaseCard, {"dual_entry_phase": 2}, "dual-entry"),
        (NEMA, texas.NemaPhaseCard, {"dual_entry_phase": 7}, "dual-entry"),
        (NEMA, texas.NemaPhaseCard, {"amber_s": 0}, "out-of-range"),
        (NEMA, texas.NemaPhaseCard, {"minimum_green_s": 0}, "out-of-range"),
        (NEMA, texas.NemaPhaseCard, WALK | {"pedestrians_per_h": 60}, "out-of-range"),
        (NEMA, texas.NemaPhaseCard, PRESSES, "no-walk"),
        (
            NEMA,
            texas.NemaPhaseCard,
            WALK | PRESSES | {"pedestrian_distribution": "ERLANG"},
            "headway-parameter",
        ),
        (
            NEMA,
            texas.NemaPhaseCard,
            {"call_and_extend_count": 0, "call_only_count": 0},
            "never-called",
        ),
        (NEMA, texas.DetectorCard, {"kind": "CLASSIFY"}, "unknown-detector"),
        (NEMA, texas.OverlapCamCard, {"indications": ["UNS"]}, "indication"),
        (NEMA, texas.OverlapCamCard, {"indications": ["AG"] * 16}, "conflicting-greens"),
        (NEMA, texas.DetectorCard, {"begin_ft": 880, "end_ft": 900}, "stranded-past-detector"),
        (DIAMOND, texas.DiamondPhaseCard, {"amber_s": 0}, "out-of-range"),
        (DIAMOND, texas.DetectorCard, {"kind": "CLASSIFY"}, "unknown-detector"),
        (DIAMOND, texas.OverlapCamCard, {"overlap": "C"}, "cam-stack"),
        (DIAMOND, texas.OverlapCamCard, {"indications": ["AG"] * 12}, "conflicting-greens"),
    ],
)
def test_a_fault_of_a_controller_is_found_at_its_place(name, kind, values, code):
    [fault, *_] = (each for each in changed(name, kind, **values).check() if each.code == code)
    assert fault.line and fault.columns and fault.cure


def test_a_least_gap_may_not_exceed_the_passage_time():
    assert codes(changed(DENSITY, texas.NemaPhaseCard, 1, least_gap_s=20)) == {"out-of-range"}


def test_a_hardware_controller_is_refused_by_name():
    deck = changed(NEMA, texas.ParameterCard, control=18)
    deck.simulation.remove(deck.find(texas.OverlapCard)[0])
    with pytest.raises(cardsim.DeckError, match="hardware controller"):
        cardsim.run(deck)


def at_crossroads(control, signal):
    legs = intersections.crossroads((100,) * 4)
    cards = intersections.simulation(legs, control, [5] * 4, signal=signal(legs))
    return texas.Deck(intersections.geometry(legs), cards)


@pytest.mark.parametrize(
    ("shown", "is_crossed"),
    [
        ("AP AP AP AP", True),
        ("AG AG AR AR", True),
        ("LPG AR AG AR", True),
        ("AG AR AG AR", False),
        ("LPR AR LPR AR", False),
        ("AP RGR AR AR", False),
    ],
)
def test_crossing_movements_may_not_both_have_the_right_of_way(shown, is_crossed):
    deck = at_crossroads(5, lambda legs: intersections.cams(legs, [(1, 30, shown.split())]))
    assert ("conflicting-greens" in codes(deck)) == is_crossed


@pytest.mark.parametrize(
    ("end_ft", "settings", "is_stranded"),
    [
        (456, {}, True),
        (456, {"initial_s": 9}, False),
        (456, {"recall": "ON"}, False),
        (580, {}, False),
    ],
)
def test_a_short_green_strands_vehicles_past_a_detector(end_ft, settings, is_stranded):
    deck = at_crossroads(7, lambda legs: intersections.actuated(legs, [[0, 2], [1, 3]], **settings))
    loop = deck.find(texas.DetectorCard)[0]
    loop.begin_ft, loop.end_ft = end_ft - 6, end_ft
    assert codes(deck) == ({"stranded-past-detector"} if is_stranded else set())


def test_a_detector_s_lanes_leave_out_a_free_u_turn_bay():
    deck = cardsim.read(*case("diamond_figure4_free_u").decks)
    study = sound_study(deck, simulates=True)[0]
    shifts = {
        (loop.approach, loop.lanes[0] - card.lanes[0])
        for loop, card in zip(
            study.simulation.detectors, deck.find(texas.DetectorCard), strict=True
        )
    }
    assert shifts == {(n, study.layout.free_u_turn_bays(n)) for n, _ in shifts} >= {(3, 1), (2, 0)}


def test_dallas_numbers_change_nothing_but_the_numbers():
    dallas = dict(zip((1, 2, 3, 5, 6, 7), (2, 4, 1, 5, 6, 8), strict=True))
    deck, texan = changed(DIAMOND, texas.ParameterCard, control=12), changed(DIAMOND, None)
    for card in deck.find(texas.CamCard):
        card.phase = dallas[card.phase]
    for card in deck.find(texas.DiamondPhaseCard):
        card.number = dallas[card.number]
    ours, theirs = evidence.tables_of(deck), evidence.tables_of(texan)
    assert ours["approaches"] == theirs["approaches"]
    assert ours["phases"] == [row | {"phase": dallas[row["phase"]]} for row in theirs["phases"]]
    assert [row["ring_1_phase"] for row in ours["phase_combinations"]][::3] == [2, 4, 1]


def with_a_phase_for_pedestrians():
    return changed(NEMA, texas.NemaPhaseCard, 2, minimum_green_s=0, **WALK, **PRESSES)


@pytest.mark.parametrize(
    "make",
    [lambda: changed(DENSITY, None), lambda: changed(DIAMOND, None), with_a_phase_for_pedestrians],
    ids=["volume-density", "diamond", "pedestrians"],
)
def test_the_statistics_are_read_back_from_the_listing(make, save):
    result = cardsim.run(make())
    tables, compared = result.runs[0].tables, set()
    listing = save(result.listings()["simpro.txt"], "simpro.txt")
    read = of_printout(read_printout(listing, "texas"))["runs"][0]["tables"]
    for name, key in (("phases", "phase"), ("phase_combinations", "combination")):
        for row in (each for each in read.get(name, ()) if "green_percent" in each):
            [own] = (each for each in tables[name] if each[key] == row[key])
            numbers = {n: own[n] for n in row if n in own and not isinstance(row[n], str)}
            assert {n: row[n] for n in numbers} == pytest.approx(numbers, abs=0.051)
            compared.add((name, row[key]))
    assert len(compared) == len(tables["phases"]) + len(tables["phase_combinations"])


def test_a_ring_s_shares_add_up_but_for_a_phase_for_pedestrians():
    rows = evidence.tables_of(with_a_phase_for_pedestrians())["phases"]
    walk = rows.pop(2)
    assert walk["pedestrians"] > 0 == walk["gap_outs"] and walk["green_s"] >= 12
    for ring in (1, 2):
        assert sum(x["green_percent"] for x in rows if x["ring"] == ring) == pytest.approx(100)


def test_the_statistics_file_of_a_nema_controller_has_two_records_for_each_phase():
    result = cardsim.run(changed(NEMA, None))
    records = [line.split() for line in result.statistics_file().splitlines()]
    at = next(at for at, words in enumerate(records) if words[-1:] == ["OR"])
    first = result.runs[0].tables["phases"][0]
    assert records[at][:6] == ["1", "3.000", "2.000", "4.000", "0.500", "14.000"]
    assert [int(n) for n in records[at + 1][1::2]] == [first["max_outs"], first["gap_outs"], 0]


@pytest.mark.slow
@needs_version_6
@pytest.mark.parametrize("example", greens.ACTUATED)
def test_greens_end_as_in_version_6(example, request):
    if example in KNOWN_MISSES:
        request.applymarker(pytest.mark.xfail(reason=KNOWN_MISSES[example], strict=True))
    assert greens.misses(greens.of_project(example)) == []


@pytest.mark.slow
@needs_version_6
@pytest.mark.parametrize(("example", "control"), [("14", 9), ("15", 11), ("16", 9), ("17", 10)])
def test_the_greens_of_another_figure_do_not_pass(example, control):
    def swap(deck):
        deck.find(texas.ParameterCard)[0].control = control

    assert len(greens.misses(greens.of_project(example, swap))) > 3
