import cmath
import math
from itertools import pairwise

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from cardsim import texas
from cardsim.texas._geometry.curves import locate
from cardsim.texas._geometry.paths import curve_speed_fps
from cardsim.texas._geometry.shapes import join
from tests.validation.texas import evidence, intersections
from tests.validation.texas.evidence import sample, tables_of


@pytest.mark.parametrize(
    ("example", "paths", "conflicts"), [("a1", 16, 44), ("a2", 36, 246), ("a3", 17, 68)]
)
def test_the_reports_examples_have_the_printed_paths(example, paths, conflicts):
    tables, printed = tables_of(sample(example, False)), evidence.printed_paths(example)
    assert evidence.path_agreement(printed, tables["paths"]) == (True, paths, paths, paths)
    assert (len(tables["paths"]), len(tables["conflicts"])) == (paths, conflicts)


def test_example_a1_has_the_printed_conflicts():
    ours = tables_of(sample("a1", False))["conflicts"]
    for printed in evidence.rows_of(evidence.GOLDEN / "conflicts-a1.csv"):
        assert printed.items() <= ours[printed["conflict"] - 1].items()


def joined(end, turn_deg, largest_radius):
    """From the origin, heading east. A turn to the left is positive."""
    shape = join(0j, 90, end, (90 - turn_deg) % 360, largest_radius)
    return shape.segments if shape else ()


@given(st.floats(-150, 150), st.floats(5, 150), st.integers(-180, 180))
def test_a_path_leaves_and_arrives_along_its_lanes(left, ahead, turn_deg):
    assume(abs(left) > 1)
    end, heading = complex(ahead, left), cmath.exp(1j * math.radians(turn_deg))
    segments = joined(end, turn_deg, math.inf)
    # A path turns toward its exit, and one whose centre is off the plan is drawn straight.
    assume(left * turn_deg > 0 and any(math.isfinite(each.radius) for each in segments))
    assert locate(segments, 0) == pytest.approx((0, 1), abs=1e-2)
    length = sum(segment.length for segment in segments)
    assert locate(segments, length) == pytest.approx((end, heading), abs=1e-2)


@pytest.mark.parametrize(
    ("end", "turn_deg", "shape"),
    [
        (100 + 0j, 0, [(100, math.inf)]),
        (100 + 0j, 6, [(100, math.inf)]),
        (50 + 50j, 90, [(78.54, 50)]),
        (70 - 50j, -90, [(20, math.inf), (78.54, 50)]),
        (50 + 80j, 90, [(78.54, 50), (30, math.inf)]),
        (10 + 40j, 180, [(10, math.inf), (62.83, 20)]),
        (-10 - 40j, 180, [(62.83, 20), (10, math.inf)]),
        (100 + 10j, 0, [(50.33, 252.5), (50.33, 252.5)]),
        # The report's Figure 3.8: a reverse curve of over 500 ft radius is drawn straight.
        (100 + 5j, 0, [(100.12, math.inf)]),
    ],
)
def test_each_shape_of_path(end, turn_deg, shape):
    segments = joined(end, turn_deg, 500)
    assert [(each.length, each.radius) for each in segments] == [
        pytest.approx(s, abs=0.01) for s in shape
    ]


def test_a_path_that_turns_on_the_spot_has_no_speed_but_can_be_driven():
    # The curb lane from the north points straight at the start of the one exit lane.
    legs = [
        intersections.Leg(0, 600, lanes=2, shares={1: 100}),
        intersections.Leg(196, out_lanes=1, shares={0: 100}),
    ]
    run = intersections.simulation(legs, 1, [2, 2], minutes=8, start_up=0)
    tables = tables_of(texas.Deck(intersections.geometry(legs, 4), run))
    kinked = [p for p in tables["paths"] if not p["speed_fps"]]
    assert [(p["from_approach"], p["from_lane"], p["length_ft"]) for p in kinked] == [(1, 2, 84)]
    assert tables["system"][0]["vehicles_at_end"] == 0
    assert (
        tables["approaches"][-1]["vehicles"] > 25 and tables["approaches"][-1]["total_delay_s"] < 10
    )


def test_speed_rises_smoothly_with_radius_to_the_design_curve():
    speeds = [curve_speed_fps(radius) for radius in range(5, 3000, 5)]
    # At 46.7 mph the friction changes from one curve to the other, with a small step down.
    assert all(-0.5 < b - a < 3.5 for a, b in pairwise(speeds))
    # 60 mph on a flat curve, with a side friction of 0.13.
    assert curve_speed_fps(60**2 / (15 * 0.13)) == pytest.approx(88)


def test_option_1_adds_the_paths_that_move_over_one_lane():
    legs = intersections.crossroads(lanes=3)
    primary, both = (
        tables_of(texas.Deck(intersections.geometry(legs, option=o)))["paths"]
        for o in ("PRIMARY", "OPTION1")
    )
    straight = {
        (p["from_lane"], p["to_lane"]): p["is_primary"] for p in both if p["turn"] == "STRAIGHT"
    }
    assert straight == {(a, b): a == b for a in (1, 2, 3) for b in (1, 2, 3) if abs(a - b) <= 1}
    assert len(primary) == sum(path["is_primary"] for path in both) == 20


def test_a_lane_that_has_no_twin_merges_into_the_curb_lane():
    legs = intersections.crossroads(lanes=2, out_lanes=1)
    tables = tables_of(texas.Deck(intersections.geometry(legs)))
    own = [p for p in tables["paths"] if (p["from_approach"], p["turn"]) == (1, "STRAIGHT")]
    assert [(p["to_lane"], p["changes_lanes"]) for p in own] == [(1, False), (1, True)]
    assert set(own[0]["conflict_numbers"]) & set(own[1]["conflict_numbers"])


def test_opposing_left_turns_conflict_only_within_the_conflict_distance():
    deck, found = sample("a1", False), []
    for distance in (22, 24):
        deck.find(texas.GeometryOptionsCard)[0].conflict_distance_ft = distance
        found.append(
            any((c["path_1"], c["path_2"]) == (2, 10) for c in tables_of(deck)["conflicts"])
        )
    # Two arcs of 45 ft, whose centres are 113 ft apart.
    assert found == [False, True]


def test_sight_distance_follows_similar_triangles():
    deck = sample("a1", False)
    at = deck.geometry.index(deck.find(texas.GeometryOptionsCard)[0])
    deck.geometry[at - 1 : at] = [
        texas.CountCard(count=1),
        texas.SightPointCard(number=1, x_ft=790, y_ft=770),
    ]
    rows = tables_of(deck)["sight_distances"]
    assert {(row["approach"], row["other_approach"]) for row in rows} == {(1, 4), (4, 1)}
    seen = {row["begin_ft"]: row["seen_from_ft"] for row in rows if row["approach"] == 1}
    # From (850, 712.5) past the corner to y = 830; then, nearer, no longer behind the corner.
    assert (seen[700], seen[775]) == (round(850 - 60 * 117.5 / 57.5), 0)
