"""Each rule of the Texas diamond controller, as a timeline under scripted detectors.

"2-5@7" is phases 2 and 5 green together from 7 s. Unless a test says otherwise: steps of 1 s, least
green 4, vehicle interval 2, maximum 20, amber 3; 3-5 lasts 5 s, and 1-7 and 2-6 end 8 and 9 s
after the amber before them began.
"""

import pytest

from cardsim.texas._study import Aspect
from tests.validation.texas.controllers import ALWAYS, diamond

EVERY = {f"D{number}": [ALWAYS] for number in (1, 2, 3, 5, 6, 7)}
SHORT = {number: {"maximum_s": 5} for number in (1, 2, 3, 5, 6, 7)}


def order(bench):
    return " ".join(each.split("@")[0] for each in bench.pairs().split())


@pytest.mark.parametrize(("figure", "pair"), [(3, "1-6"), (4, "1-5"), (6, "1-5"), (7, "1-5")])
def test_it_rests_where_it_starts(figure, pair):
    assert diamond(figure).run(30).pairs() == f"{pair}@0"


@pytest.mark.parametrize(
    ("figure", "cycle"),
    [
        (3, "1-6 3-5 2-7 1-6"),
        (4, "1-5 2-5 2-6 3-6 3-7 1-7 1-5"),
        (6, "1-5 2-5 2-7 3-7 3-6 1-6 1-5"),
        (7, "1-5 1-6 3-6 3-7 2-7 2-5 1-5"),
    ],
)
def test_under_full_demand_each_figure_keeps_to_its_cycle(figure, cycle):
    bench = diamond(figure, SHORT, option_a=False, least_1_6_s=4).run(80, EVERY)
    assert order(bench).startswith(cycle)


def test_a_gap_out_and_a_max_out_are_counted_for_the_phase_and_for_the_pair():
    bench = diamond(4).run(39, {"D2": [1, (8, 40)], "D1": [10]})
    assert bench.pairs() == "1-5@0 2-5@7 1-5@33"
    assert (bench.ends(1).gap_outs.times, bench.ends(2).max_outs) == (2, (1, 23))
    assert bench.ends(2, 5).max_outs == (1, 23)


def test_a_red_clearance_follows_the_amber():
    bench = diamond(4, {1: {"all_red_s": 2}}).run(12, {"D2": [1]})
    assert bench.spells(1, Aspect.AMBER) == [(4, 7)] and bench.spells(2) == [(9, None)]


def test_3_5_is_passed_through_and_times_out():
    bench = diamond(4).run(20, {"D6": [1], "D3": [1]})
    assert bench.pairs() == "1-5@0 3-5@7 3-6@15" and bench.ends(3, 5).time_outs == (1, 5)


def test_the_overlaps_run_on_between_their_phases():
    bench = diamond(4).run(40, {"D6": [1], "D3": [1], "D7": [20]})
    assert bench.spells("A") == [(0, None)] and bench.spells("B") == [(0, 20)]


def test_a_ready_ring_takes_the_other_along_once_that_has_a_gap():
    assert diamond(4).run(25, {"D6": [1], "D1": [(1, 10)]}).pairs() == "1-5@0 3-5@15 3-6@23"


def test_2_6_and_1_7_are_timed_from_the_amber_before_them():
    bench = diamond(4).run(55, {"D2": [1], "D6": [8], "D7": [25], "D1": [32]})
    assert bench.pairs() == "1-5@0 2-5@7 2-6@14 3-6@23 3-7@28 1-7@35 1-5@43"
    assert (bench.ends(2, 6).time_outs, bench.ends(1, 7).time_outs) == ((1, 6), (1, 5))


def test_a_time_out_waits_for_the_least_green():
    bench = diamond(6, {2: {"initial_s": 13}}, option_b=False, advance_2_7_s=1)
    assert bench.run(26, {"D2": [1], "D7": [8]}).pairs() == "1-5@0 2-5@7 2-7@11 3-7@25"


@pytest.mark.parametrize(("is_on", "start"), [(True, 25), (False, 14)])
@pytest.mark.parametrize("detector", ["D5", "D56"])
def test_by_option_a_detector_extends_phase_5_in_2_5(detector, is_on, start):
    bench = diamond(4, **{f"{detector.lower()}_extends_2_5": is_on})
    assert bench.run(26, {"D2": [1], "D6": [8], detector: [(8, 20)]}).spells(6) == [(start, None)]


@pytest.mark.parametrize(("is_on", "start"), [(True, 35), (False, 22)])
@pytest.mark.parametrize("detector", ["D3", "D13"])
def test_by_option_a_detector_extends_phase_3_in_3_7(detector, is_on, start):
    bench = diamond(4, **{f"{detector.lower()}_extends_3_7": is_on})
    bench.run(36, {"D7": [1], "D1": [16], detector: [(16, 30)]})
    assert bench.spells(1)[1] == (start, None)


@pytest.mark.parametrize(("transfer_s", "start"), [(0, 31), (3, 16)])
def test_figure_4_hands_phase_2_to_its_upstream_detector(transfer_s, start):
    bench = diamond(4, transfer_2_s=transfer_s).run(34, {"D2": [ALWAYS], "D6": [8]})
    assert bench.spells(6)[0][0] == start


def test_figure_4_gives_phase_2_its_near_detector_back_in_3_6():
    bench = diamond(4, transfer_2_s=3).run(60, {"D2": [(1, 12), 30], "D6": [8]})
    assert order(bench) == "1-5 2-5 2-6 3-6 3-5 2-5"


@pytest.mark.parametrize(("occupied", "end"), [([(8, 20)], 22), ([8, (13, 20)], 17)])
def test_figure_6_s_transfer_waits_for_a_gap_at_the_near_detector(occupied, end):
    script = {"D2": [1, *occupied], "D1": [8]}
    bench = diamond(6, {2: {"initial_s": 8}}, transfer_2_s=3).run(25, script)
    assert bench.spells(2)[0] == (7, end)


@pytest.mark.parametrize(("option_b", "extended"), [(True, 2), (False, 5)])
def test_figure_6_s_upstream_detector_extends_2_or_with_b_off_5(option_b, extended):
    rival = "D1" if option_b else "D7"
    bench = diamond(6, transfer_2_s=1, option_b=option_b)
    assert bench.run(23, {"D2": [1], "D2A": [(9, 20)], rival: [10]}).spells(extended)[0][1] == 22


@pytest.mark.parametrize(("detector", "after"), [("D13", "1-5"), ("D3", "2-6")])
def test_in_figure_6_s_2_5_d13_calls_phase_1(detector, after):
    assert order(diamond(6).run(30, {"D2": [1], detector: [8]})).split()[2] == after


@pytest.mark.parametrize(("option_c", "way"), [(True, "1-7"), (False, "3-5")])
def test_option_c_chooses_the_way_from_3_7_to_1_5(option_c, way):
    bench = diamond(6, option_c=option_c).run(50, {"D7": [1], "D1": [16], "D5": [16]})
    assert order(bench) == f"1-5 3-5 3-7 {way} 1-5"


def test_with_c_off_3_5_waits_for_phase_3_to_gap_out():
    bench = diamond(6, option_c=False, d3_extends_3_7=False)
    bench.run(50, {"D7": [1], "D1": [16], "D5": [16], "D3": [(16, 30)]})
    assert bench.pairs().endswith("3-5@22 1-5@35")


@pytest.mark.parametrize(
    ("settings", "script", "pairs"),
    [
        ({}, {}, "1-6@7"),
        ({"option_a": False, "least_1_6_s": 9, "longest_1_6_s": 15}, {}, "1-6@7 3-6@16"),
        (
            {"option_a": False, "least_1_6_s": 9, "longest_1_6_s": 15},
            {"D1": [(8, 30)]},
            "1-6@7 3-6@22",
        ),
        ({"option_a": False}, {}, "3-6@7"),
    ],
)
def test_option_a_rests_in_1_6_or_times_it_or_skips_it(settings, script, pairs):
    assert diamond(7, **settings).run(24, {"D6": [1]} | script).pairs() == f"1-5@0 {pairs}"


@pytest.mark.parametrize(("option_a", "end"), [(True, 4), (False, 12)])
def test_with_a_off_the_pair_before_1_6_ends_only_when_both_are_ready(option_a, end):
    bench = diamond(7, option_a=option_a, least_1_6_s=5).run(13, {"D6": [1], "D1": [(1, 10)]})
    assert bench.spells(5) == [(0, end)]


def test_with_a_off_a_call_in_one_ring_alone_is_still_served():
    assert diamond(7, option_a=False, least_1_6_s=5).run(10, {"D2": [1]}).pairs() == "1-5@0 2-5@7"


@pytest.mark.parametrize(("option_b", "start"), [(True, 26), (False, 20)])
def test_with_b_off_2_7_is_timed(option_b, start):
    bench = diamond(6, option_b=option_b, advance_2_7_s=6).run(26, {"D2": [(1, 20)], "D7": [8]})
    assert bench.spells(3)[0][0] == start


def test_figure_3_reaches_a_frontage_road_by_way_of_3_5_and_leaves_it_by_way_of_2_7():
    assert diamond(3).run(25, {"D2": [1], "D1": [20]}).pairs() == "1-6@0 3-5@7 2-5@15 2-7@24"


@pytest.mark.parametrize(("timer_s", "start"), [(5, 15), (99, 25)])
def test_figure_3_s_timer_of_99_holds_3_5_until_both_are_ready(timer_s, start):
    bench = diamond(3, clearance_3_5_s=timer_s).run(26, {"D2": [1], "D7": [1], "D5": [(1, 20)]})
    assert bench.spells(2)[0][0] == start


def test_figure_3_holds_2_7_for_both_least_greens_and_then_calls_1_and_6():
    bench = diamond(3, {7: {"initial_s": 10}}).run(35, {"D2": [1], "D7": [1], "D1": [16]})
    assert bench.pairs() == "1-6@0 3-5@7 2-7@15 1-6@30"


@pytest.mark.parametrize(
    ("first", "other", "pairs"), [("D1", "D7", "1-7@22 1-6@30"), ("D6", "D2", "2-6@22 1-6@31")]
)
def test_in_figure_3_the_ring_left_behind_times_out(first, other, pairs):
    bench = diamond(3).run(32, {"D2": [1], "D7": [1]} | {first: [16], other: [(1, 30)]})
    assert bench.pairs() == f"1-6@0 3-5@7 2-7@15 {pairs}"


@pytest.mark.parametrize(("reverses", "after"), [(False, "1-7"), (True, "3-7")])
def test_figure_3_s_option_reverses_the_order_out_of_2_7(reverses, after):
    script = {"D2": [1], "D7": [ALWAYS], "D1": [16], "D3": [16]}
    assert order(diamond(3, reverses_2=reverses).run(22, script)) == f"1-6 3-5 2-7 {after}"


@pytest.mark.parametrize(("at", "pairs"), [(2, "1-6 3-5 2-7"), (16, "1-6 3-5 2-7 3-7")])
def test_in_figure_3_d13_counts_only_while_phase_2_is_on(at, pairs):
    assert order(diamond(3).run(40, {"D2A": [3], "D7A": [3], "D13": [at]})) == pairs


def test_in_figure_3_a_left_turn_alone_is_served_and_left():
    assert order(diamond(3).run(30, {"D3": [1], "D1": [10]})) == "1-6 3-6 1-6"
