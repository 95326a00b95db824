"""Each rule of the NEMA controller, as a timeline under scripted detectors.

Unless a test changes them: steps of 1 s, least green 5, passage 2, maximum 20, amber 3, all-red 1.
"""

from dataclasses import replace

import pytest

from cardsim.texas._engine.signals.control import amber_remaining
from cardsim.texas._engine.signals.pedestrians import headway
from cardsim.texas._study import Aspect, Control, Distribution, Turn
from cardsim.texas._traffic.version_6.draws import Draws
from cardsim.texas._traffic.version_6.entry_times import headways
from tests.validation.texas.controllers import ALWAYS, Bench, any_study, nema

ONE_RING = (((1, 2, 3),),)
WALK = {"walk_s": 4, "pedestrian_clearance_s": 6}


def pressed_every(seconds):
    return WALK | {"pedestrian_distribution": "CONSTAN", "pedestrians_per_h": 3600 // seconds}


def test_it_starts_in_the_first_phases_and_rests_there():
    assert nema().run(60, {1: [ALWAYS]}).greens() == {1: [(0, None)], 5: [(0, None)]}


def test_a_call_ends_its_own_ring_s_green_after_the_minimum_and_the_clearances():
    bench = nema().run(20, {2: [1]})
    assert bench.greens() == {1: [(0, 5)], 2: [(9, None)], 5: [(0, None)]}
    assert bench.spells(1, Aspect.AMBER) == [(5, 8)] and bench.ends(1).gap_outs == (1, 5)


@pytest.mark.parametrize(("actuated", "end"), [(3, 5), (4, 6), ((1, 8), 10)])
def test_an_actuation_extends_only_after_the_minimum_less_the_passage_time(actuated, end):
    assert nema().run(12, {1: [actuated], 2: [1]}).spells(1) == [(0, end)]


def test_the_maximum_runs_from_the_conflicting_call_and_the_phase_calls_itself_again():
    bench = nema().run(45, {1: [(1, 27)], 2: [7]})
    assert bench.spells(1) == [(0, 27), (40, None)] and bench.ends(1).max_outs == (1, 27)


def test_a_maximum_never_cuts_the_minimum():
    assert nema(maximum_1_s=1).run(9, {1: [ALWAYS], 2: [1]}).spells(1) == [(0, 5)]


def test_the_second_maximum_takes_over_at_its_minute():
    bench = nema(rings=ONE_RING, maximum_2_s=8, maximum_2_from_min=1)
    bench.run(100, {1: [ALWAYS], 2: [ALWAYS]})
    assert bench.spells(1)[:2] == [(0, 21), (50, 71)] and bench.spells(2)[1] == (75, 84)


def test_times_are_rounded_to_whole_steps():
    bench = nema(amber_s=3.2, all_red_s=1.3, step_s=0.5).run(12, {2: [1]})
    assert bench.spells(1, Aspect.AMBER) == [(5, 8)] and bench.spells(2) == [(9.5, None)]


def test_uncalled_phases_are_skipped_and_a_ring_wraps_round():
    greens = nema(rings=ONE_RING).run(30, {3: [1], 2: [10]}).greens()
    assert greens == {1: [(0, 5)], 3: [(9, 14)], 2: [(18, None)]}


def test_a_call_beyond_the_barrier_comes_before_wrapping_round():
    greens = nema().run(40, {2: [1], 1: [10], 4: [10]}).greens()
    assert greens[4] == [(19, 25)] and greens[1] == [(0, 5), (29, None)]


def test_the_barrier_waits_for_both_rings_and_takes_a_step():
    greens = nema().run(20, {4: [1], 8: [1], 5: [(1, 10)]}).greens()
    assert greens == {1: [(0, 13)], 5: [(0, 13)], 4: [(17, None)], 8: [(17, None)]}


def test_ambers_at_a_barrier_are_staggered_to_clear_together():
    bench = nema({5: {"amber_s": 4, "all_red_s": 3}}).run(15, {3: [1], 7: [1]})
    assert bench.greens() == {1: [(0, 9)], 5: [(0, 6)], 3: [(13, None)], 7: [(13, None)]}


def test_a_group_with_no_call_is_skipped():
    assert nema(rings=(((1,), (2,), (3,)),)).run(12, {3: [1]}).greens()[3] == [(10, None)]


def test_a_ring_with_no_call_is_idle_until_it_has_one():
    greens = nema().run(20, {4: [1], 8: [15]}).greens()
    assert (greens[4], greens[8]) == ([(10, None)], [(15, None)]) and 7 not in greens


@pytest.mark.parametrize(("script", "started"), [({}, 8), ({7: [8]}, 7)])
def test_dual_entry_starts_the_partner_unless_that_ring_is_called(script, started):
    greens = nema({4: {"dual_entry_phase": 8}}).run(12, {4: [1]} | script).greens()
    assert greens.keys() == {1, 5, 4, started} and greens[started] == [(10, None)]


@pytest.mark.parametrize(("together", "end"), [(False, 23), (True, 28)])
def test_only_simultaneous_gap_out_takes_back_a_phase_that_waits_at_the_barrier(together, end):
    script = {2: [1, (19, 25)], 6: [(1, 20)], 4: [1]}
    assert nema(simultaneous_gap_out=together).run(30, script).spells(2) == [(9, end)]


def test_a_ready_phase_is_taken_back_while_a_ring_is_short_of_its_last_phase():
    assert nema().run(20, {1: [(9, 14)], 5: [(1, 10)], 4: [1]}).spells(1) == [(0, 17)]


@pytest.mark.parametrize(
    ("allowed", "maximum_s", "again"), [(True, 30, [(18, 41)]), (False, 30, []), (True, 9, [])]
)
def test_conditional_service_goes_back_if_the_other_ring_has_time(allowed, maximum_s, again):
    bench = nema({2: {"conditional_service": allowed}, 6: {"maximum_1_s": maximum_s}})
    bench.run(42, {2: [1, 20], 1: [10], 6: [ALWAYS], 4: [1]})
    assert [spell for spell in bench.spells(1)[1:] if spell[0] < 30] == again


@pytest.mark.parametrize(("revert_s", "again"), [(2, 18), (12, 21)])
def test_red_revert_holds_the_green_before_going_back(revert_s, again):
    assert nema(red_revert_s=revert_s).run(25, {2: [1], 1: [10]}).spells(1)[1] == (again, None)


def test_red_revert_holds_at_a_barrier_too():
    bench = nema(rings=(((1,), (2,)),), red_revert_s=14).run(30, {2: [1], 1: [11]})
    assert bench.greens() == {1: [(0, 6), (25, None)], 2: [(10, 21)]}


def test_a_call_that_is_not_kept_vanishes_and_resets_the_maximum():
    bench = nema({2: {"keeps_calls": False}}).run(55, {1: [ALWAYS], 2: [(1, 10), (30, 60)]})
    assert bench.spells(1) == [(0, 50)]


def test_a_phase_that_keeps_no_calls_still_returns_after_a_max_out():
    bench = nema(keeps_calls=False).run(40, {1: [(1, 21)], 2: [(1, 25)]})
    assert bench.spells(1) == [(0, 21), (34, None)]


def test_minimum_recall_cycles_through_the_least_greens():
    greens = nema(rings=(((1, 2),),), minimum_recall=True).run(25).greens()
    assert greens == {1: [(0, 5), (18, 23)], 2: [(9, 14)]}


def test_maximum_recall_holds_the_green_to_a_maximum_timed_from_its_start():
    bench = nema({1: {"maximum_recall": True}}).run(40, {2: [15]})
    assert bench.spells(1) == [(0, 20), (33, None)] and bench.ends(1).max_outs == (1, 20)


@pytest.mark.parametrize(
    ("role", "greens"),
    [("call_only_detectors", [(0, 5), (18, None)]), ("extend_only_detectors", [(0, 10)])],
)
def test_a_detector_may_only_call_or_only_extend(role, greens):
    bench = nema({1: {role: (9,)}}, loops={9: {}}).run(40, {9: [(1, 8), 15], 2: [1]})
    assert bench.spells(1) == greens


@pytest.mark.parametrize(("occupied", "end"), [((10, 13), None), ((10, 14), 14)])
def test_a_delayed_detector_ignores_a_vehicle_that_leaves_in_time(occupied, end):
    assert nema(loops={2: {"delay_s": 4}}).run(20, {2: [occupied]}).spells(1) == [(0, end)]


def test_a_pulse_is_only_put_off_by_a_delay():
    loops = {n: {"delay_s": 4, "senses_presence": False} for n in (1, 2)}
    assert nema(loops=loops).run(20, {2: [2], 1: [1, 3]}).spells(1)[0] == (0, 9)


def test_an_extended_actuation_outlasts_its_vehicle():
    assert nema(loops={1: {"extension_s": 3}}).run(15, {1: [4], 2: [1]}).spells(1) == [(0, 9)]


ADDED = {"volume_density": True, "added_initial_s": 3, "longest_initial_s": 10, "least_gap_s": 2}


@pytest.mark.parametrize(
    ("arrivals", "green_s", "counted"),
    [([(1, 7)], 5, [1, 0, 0]), ([1, 3, 5], 9, [0, 1, 0]), ([1, 3, 5, 7], 10, [0, 0, 1])],
)
def test_the_initial_grows_with_the_arrivals_on_red(arrivals, green_s, counted):
    bench = nema({2: ADDED}).run(22, {2: arrivals, 1: [9]})
    assert bench.spells(2) == [(9, 9 + green_s)]
    assert [each.times for each in bench.ends(2).initials] == counted


def test_an_actuation_replaces_what_is_left_of_the_added_initial():
    assert nema({2: ADDED}).run(22, {2: [1, 3, 5, 7, 13], 1: [9]}).spells(2) == [(9, 15)]


@pytest.mark.parametrize(("last", "gap_s", "place"), [(6, 6, 2), (10, 4, 1), (18, 2, 0)])
def test_the_gap_shrinks_from_a_while_after_the_conflicting_call(last, gap_s, place):
    reduced = ADDED | {"passage_s": 6, "time_before_reduction_s": 4, "time_to_reduce_s": 8}
    bench = nema({1: reduced}).run(22, {1: [(1, last)], 2: [2]})
    assert bench.spells(1) == [(0, last + gap_s)] and bench.ends(1).gaps[place] == (1, gap_s)


def test_a_press_calls_the_phase_and_its_green_lasts_through_the_clearance():
    bench = nema({2: pressed_every(30), 1: {"minimum_recall": True}}).run(55)
    assert bench.spells(2) == [(34, 44)]
    assert (bench.ends(2).pedestrians, bench.ends(2).walks) == (1, 1)


@pytest.mark.parametrize(("walk_s", "again"), [(9, []), (4, [(61, None)])])
def test_a_press_during_the_walk_is_not_kept(walk_s, again):
    own = pressed_every(20) | {"walk_s": walk_s, "pedestrian_clearance_s": 15 - walk_s}
    bench = nema({2: own, 1: {"minimum_recall": True}}).run(62, {1: [(1, 27)]})
    assert bench.spells(2) == [(33, 48), *again]


@pytest.mark.parametrize(("recycles", "end"), [(False, 32), (True, 40)])
def test_with_recycle_a_walk_starts_in_a_resting_green(recycles, end):
    bench = nema({1: pressed_every(30) | {"pedestrian_recycle": recycles}}).run(42, {2: [32]})
    assert bench.spells(1)[0] == (0, end)


def test_pedestrian_recall_gives_every_green_a_walk():
    bench = nema({1: WALK | {"pedestrian_recall": True}}).run(40, {2: [1, 24]})
    assert bench.spells(1) == [(0, 10), (23, 33)]


def test_a_walk_holds_the_barrier():
    assert nema({5: WALK | {"pedestrian_recall": True}}).run(16, {3: [1]}).spells(1) == [(0, 11)]


def test_a_phase_for_pedestrians_alone_has_no_amber_or_red():
    bench = nema({2: pressed_every(30) | {"minimum_green_s": 0}, 1: {"minimum_recall": True}})
    assert bench.run(50).spells(1) == [(0, 30), (44, None)] and bench.ends(2).time_outs == (1, 10)


def test_it_does_not_start_in_an_uncalled_phase_for_pedestrians():
    bench = nema({1: WALK | {"minimum_green_s": 0}}, rings=(((1,), (2,)),))
    assert bench.run(5).greens() == {2: [(0, None)]}


@pytest.mark.parametrize(
    ("named", "parameter"),
    [*zip(Distribution, (0, 3, 2.5, 4.5, 0, 2, 2), strict=True)],
)
def test_presses_have_the_headways_of_version_6_s_vehicles(named, parameter):
    own = {"pedestrian_distribution": named, "pedestrian_parameter": parameter}
    state = nema({2: pressed_every(6) | own}, replicate=3).signal.nema
    button = state.phases[1].button
    ours = [button.due, *(headway(button, state.generator) for _ in range(80))]
    theirs = headways(named, 6, parameter, Draws(any_study().layout.inbound[0].seed + 200_000))
    assert ours == pytest.approx([theirs() for _ in ours], rel=1e-4, abs=1e-4)


def test_an_overlap_stays_green_between_its_phases():
    bench = nema(overlaps={"A": (1, 2), "B": (1, 4)}).run(25, {2: [1], 4: [10]})
    assert bench.spells("A") == [(0, 15)] and bench.spells("A", Aspect.AMBER) == [(15, 18)]
    assert bench.spells("B") == [(0, 5), (19, None)]


def test_an_overlap_stays_green_across_a_barrier():
    assert nema(overlaps={"A": (1, 8)}).run(15, {8: [1]}).spells("A") == [(0, None)]


def test_each_amber_is_timed_by_its_own_ring():
    bench = nema({5: {"amber_s": 5}}, overlaps={"A": (5,)}).run(6, {2: [1], 6: [1]})
    lanes = map(bench.heads.index, (1, 5, "A"))
    assert [amber_remaining(bench.signal, lane, Turn.LEFT) for lane in lanes] == [2, 4, 4]


@pytest.mark.parametrize(
    ("one", "other", "left", "straight"),
    [
        ("LPR", "AG", Aspect.PROTECTED, Aspect.GREEN),
        ("LAR", "AG", Aspect.AMBER, Aspect.GREEN),
        ("AA", "AG", Aspect.GREEN, Aspect.GREEN),
        ("AR", "AA", Aspect.AMBER, Aspect.AMBER),
        ("UNS", "UNS", Aspect.NONE, Aspect.NONE),
    ],
)
def test_a_lane_shows_the_best_of_the_rings_but_a_named_movement_overrules(
    one, other, left, straight
):
    usual = nema().simulation
    cams = [replace(x, indications=(one if x.phase == 1 else other,)) for x in usual.cams]
    detectors = dict(enumerate(usual.detectors))
    bench = Bench(1, [1], detectors, control=Control.NEMA, cams=cams, nema=usual.nema)
    assert bench.signal.aspects[0].tolist() == [left, left, straight, straight]


def test_previous_is_always_one_step_behind():
    bench = nema()
    for now in range(1, 12):
        bench.run(now, {2: [1]})
        assert bench.signal.previous[:8, Turn.STRAIGHT].tolist() == bench.shown[-2]
