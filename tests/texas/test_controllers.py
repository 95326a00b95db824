"""The actuated controller, seen through what it shows and counts: in traffic, and on a bench."""

from itertools import groupby

import pytest

from cardsim import texas
from tests.texas.test_driving import SIGNAL, Scene, platoon
from tests.validation.texas import intersections
from tests.validation.texas.controllers import ALWAYS, actuated
from tests.validation.texas.intersections import vehicle

GREEN, AMBER, RED, PROTECTED = 1, 2, 3, 4
TWO, THREE = [[0, 2], [1, 3]], [[0, 2], [1], [3]]


def scene(vehicles, groups=TWO, control=7, edit=None, **settings):
    def signal(legs):
        cards = intersections.actuated(legs, groups, **settings)
        if edit:
            edit([card for card in cards if isinstance(card, texas.PhaseCard)], cards)
        return cards

    return Scene(control, [SIGNAL] * 4, vehicles, signal)


def ends(scene, kind):
    return [row[f"{kind}_outs"] for row in scene.tables["phases"]]


def test_with_no_call_the_signal_rests_in_green():
    quiet = scene([vehicle(100, 1, 7)])
    assert ends(quiet, "gap") == ends(quiet, "max") == [0, 0]
    assert quiet.delays() == pytest.approx([0], abs=1e-6)


@pytest.mark.parametrize("kind", ["PULSE", "PRESENCE"])
def test_a_call_ends_an_idle_green_after_its_amber_and_all_red(kind):
    called = scene([vehicle(20, 2, 8)], kind=kind, all_red_s=2)
    track = called.track(1)
    on_loop, green = (
        track["time_s"][when][0] for when in (track["position_ft"] >= 550, track["signal"] == GREEN)
    )
    assert ends(called, "gap") == [1, 0] and green - on_loop == 3 + 2 + 0.5


def test_a_stream_holds_the_green_to_its_maximum():
    held = scene([*platoon(1, 7, count=30), vehicle(10, 2, 8)], initial_s=15)
    track = held.track(6)
    called_at = track["time_s"][track["position_ft"] >= 550][0]
    assert ends(held, "max")[0] == 1
    assert held.tables["phases"][0]["max_out_s"] == called_at + 25


def test_a_gap_longer_than_the_vehicle_interval_ends_the_green():
    held = scene([*platoon(1, 7, count=5), vehicle(1, 2, 8)], initial_s=12)
    assert ends(held, "max") == [0, 0]
    assert held.tables["phases"][0]["gap_out_s"] == pytest.approx(10 + 615 / 44 + 3, abs=1)


def test_a_loop_senses_a_vehicle_until_its_rear_has_left_the_lane():
    crawling = scene([vehicle(0, 1, 7, speed=10), vehicle(1, 2, 8)], initial_s=55, maximum_s=99)
    track = crawling.track(1)
    rear_out = track["time_s"][track["past_stop_line_ft"] > track["length_ft"]][0]
    assert crawling.tables["phases"][0]["gap_out_s"] == rear_out + 3 > crawling.enters_at(1) + 4


@pytest.mark.parametrize(("skip", "greens"), [("ON", 0), ("OFF", 1)])
def test_a_phase_with_no_call_is_skipped_only_if_it_may_be(skip, greens):
    assert ends(scene([vehicle(5, 4, 6)], THREE, skip=skip), "gap")[1] == greens


def test_recall_cycles_through_the_least_greens():
    rows = scene([vehicle(0, 1, 7)], recall="ON", initial_s=20).tables["phases"]
    assert [(row["gap_outs"], row["gap_out_s"]) for row in rows] == [(5, 23), (4, 23)]


def test_a_semi_actuated_signal_returns_to_the_main_street():
    semi = scene([vehicle(0, 2, 8), vehicle(150, 1, 7)], control=6, initial_s=25)
    assert semi.tables["phases"][0]["green_s"] == 25.5
    assert [row["greens"] for row in semi.tables["phases"]] == [1, 1]
    assert semi.delays()[1] == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize(("answer", "returns"), [("YES", 1), ("NO", 0)])
def test_a_minor_movement_never_rests_in_green(answer, returns):
    def edit(phases, _):
        phases[1].minor_movement = answer

    assert ends(scene([vehicle(0, 2, 8)], edit=edit), "gap")[1] == returns


def test_only_a_presence_detector_senses_a_vehicle_that_stands_over_it():
    def short_loops(_, cards):
        for card in cards:
            if isinstance(card, texas.DetectorCard):
                card.begin_ft, card.end_ft = 588, 592

    # The north's left turner stands on its loop, held up by a platoon that has no detector.
    def edit(phases, cards):
        short_loops(phases, cards)
        phases[0].recall = "ON"
        phases[0].detector_count, cards[cards.index(phases[0]) + 1].detectors = 1, [1]

    cars = [*platoon(3, 5, count=20), vehicle(1, 1, 6), vehicle(6, 2, 8)]
    maxed = [
        ends(scene(cars, edit=edit, kind=kind, initial_s=15), "max")[0]
        for kind in ("PRESENCE", "PULSE")
    ]
    assert maxed == [1, 0]


def dual_lefts(legs):
    """Phase 1 is the side road, 2 both lefts, 3 the north alone and 4 the south alone."""
    shown = {
        1: ["AR AG AR AG", *["AR AA AR AA"] * 3],
        2: ["LPR AR LPR AR", "LPR AR LAR AR", "LAR AR LPR AR", "LAR AR LAR AR"],
        3: ["AP AR AR AR", "AA AR AR AR"],
        4: ["AR AR AP AR", "AR AR AA AR"],
    }
    wiring = {1: ([2, 4], [2, 3, 4]), 2: ([1, 3], [3, 4, 1]), 3: ([1, -3], [1]), 4: ([3, -1], [1])}
    cards = intersections.cams(legs, [(n, None, cam.split()) for n in shown for cam in shown[n]])
    cards.append(texas.PhaseCountCard(count=4))
    for number, (detectors, following) in wiring.items():
        phase = texas.PhaseCard(number=number, initial_s=3, extension_s=2, amber_s=3, maximum_s=40)
        phase.skip, phase.recall = "ON", "ON" if number == 1 else "OFF"
        phase.dual_left, phase.connection = "YES" if number == 2 else "NO", "AND"
        phase.detector_count, phase.next_phase_count = 2, len(following)
        phase.next_phases = following
        cards += [phase, texas.PhaseDetectorsCard(detectors=detectors)]
    return cards + intersections.actuated(legs, TWO)[-5:]


def test_dual_lefts_hand_over_to_the_busier_left_without_a_break():
    cars = [*platoon(1, 6, count=6), vehicle(0, 3, 8)]
    both = Scene(7, [SIGNAL] * 4, cars, dual_lefts)
    assert ends(both, "gap")[1:] == [1, 1, 0]
    last = both.track(7)
    seen = [aspect for aspect, _ in groupby(last["signal"][last["approach"] == 1])]
    assert seen == [RED, PROTECTED]


def test_a_not_connection_picks_the_single_left():
    assert ends(Scene(7, [SIGNAL] * 4, [vehicle(0, 3, 8)], dual_lefts), "gap")[1:] == [0, 0, 1]


def test_a_waiting_call_starts_the_maximum_at_the_end_of_the_first_step():
    """Example A.1 prints 23.0 s for a maximum of 22."""
    assert actuated(maximum_s=22).run(30, {1: [ALWAYS], 2: [1]}).ends(1).max_outs == (1, 23)


@pytest.mark.parametrize(("step_s", "least_s", "printed_s"), [(1, 27, 28), (0.5, 30, 30.5)])
def test_a_main_street_ends_a_step_after_its_least_green(step_s, least_s, printed_s):
    """As in example A.1, and in version 6's example 06."""
    main = {"initial_s": least_s, "extension_s": 0, "maximum_s": 0, "on_recall": True}
    bench = actuated({1: main}, is_semi=True, step_s=step_s).run(35, {2: [1]})
    assert bench.ends(1).max_outs == (1, printed_s)


@pytest.mark.parametrize(("is_revised", "end"), [(False, 5), (True, 21)])
def test_in_version_6_a_recall_also_extends_the_green(is_revised, end):
    bench = actuated({1: {"on_recall": True}}, is_revised=is_revised).run(22, {2: [1]})
    assert bench.spells(1)[0] == (0, end)


@pytest.mark.parametrize(("is_revised", "start"), [(False, 10), (True, 8)])
def test_version_6_rounds_its_clearances_and_1977_rounds_them_up(is_revised, start):
    bench = actuated(amber_s=3.2, all_red_s=0.4, is_revised=is_revised).run(12, {2: [1]})
    assert bench.spells(2) == [(start, None)]


def test_a_minor_movement_with_no_call_clears_to_the_last_phase_on_its_list():
    greens = actuated({1: {"minor_movement": True}}).run(12).greens()
    assert greens == {1: [(0, 5)], 3: [(8, None)]}
