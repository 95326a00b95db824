"""Each behaviour, on a road whose answer theory or common sense gives."""

import numpy as np
import pytest
from scipy import optimize, stats

import cardsim
from cardsim import twopas
from cardsim.twopas._behaviour import Behaviour
from tests.validation.twopas.invariants import run_with_trajectories
from tests.validation.twopas.roads import (
    FPS_PER_MPH,
    LEFT_DROPS,
    MILE,
    NO_PASSING,
    PASSING,
    RIGHT_DROPS,
    road,
    speed_zones,
)
from tests.validation.twopas.targets import mean_of, replicate, wardrop_share

LONE = {"flows": (20, 20), "following": (0, 0), "deviation_mph": 0.01, "minutes": (10, 120)}


def tables(deck, seed=None):
    return cardsim.run(deck, seed).runs[0].tables


def pick(rows, column, **keys):
    [row] = [row for row in rows if keys.items() <= row.items()]
    return row[column]


def station_mph(deck, column="speed_mph", direction=1):
    return [row[column] for row in tables(deck)["stations"] if row["direction"] == direction]


def test_alone_on_a_level_road_there_is_no_delay():
    row = tables(road(**LONE))["directions"][0]
    assert row["speed_mph"] == pytest.approx(60, abs=0.02)
    assert row["total_delay_s_per_mi"] == pytest.approx(0, abs=0.02)
    assert (row["percent_time_following"], row["percent_time_unimpeded"]) == (0, 100)


def test_a_truck_settles_where_its_power_meets_the_grade():
    def surplus(speed):
        power = (15368 * Behaviour.truck_power_scale - 222.6) / 228 / speed
        return power - 0.2445 - 0.0004 * speed - 0.021 * 0.957 * speed**2 / 682 - 32.17 * 0.06

    deck = road(4 * MILE, grades=[(0, 6)], **LONE)
    deck.jobs[0].mixes[0].shares = [1]
    assert station_mph(deck)[-1] * FPS_PER_MPH == pytest.approx(
        optimize.brentq(surplus, 5, 99), 1e-3
    )
    assert station_mph(deck, direction=2)[-1] == pytest.approx(60, abs=0.05)


def test_a_car_sustains_only_its_restrained_power():
    deck = road(4 * MILE, grades=[(0, 9)], **LONE)
    deck.jobs[0].mixes[0].shares = [0] * 8 + [1]
    steady = 0.9 * 112.8 * (1 - 32.17 * 0.09 / (0.81 * 11.17))
    assert station_mph(deck)[-1] * FPS_PER_MPH == pytest.approx(steady, 1e-3)


def lone_speeds(deck, *places):
    """Of each vehicle of direction 1 that passes all the places, at each of them."""
    rows = run_with_trajectories(deck)[1]
    trips = (rows[(rows.direction == 1) & (rows.vehicle == n)] for n in range(1, 40))
    return np.array([np.interp(places, trip.position_ft, trip.speed_fps) for trip in trips]).T


def test_drivers_slow_before_a_curve_at_the_attested_rate_and_regain_their_speed():
    deck = road(curves=[(5000, 300, 0.06, 90)], **LONE)
    far, approaching, within, after = lone_speeds(deck, 1000, 4700, 5200, 10_000)
    assert np.median(approaching - np.sqrt(within**2 + 2 * 3.5 * 300)) == pytest.approx(0, abs=3.5)
    assert far == pytest.approx(88, abs=0.1) and np.median(after) == pytest.approx(88, abs=0.1)

    def limit(accepted):
        return optimize.brentq(
            lambda v: v * v / 32.17 / 300 + v / FPS_PER_MPH / 500 - accepted, 0, 99
        )

    low, high = limit(Behaviour.least_lateral_acceleration), limit(0.06 + 0.6)
    # The spread is the curve's own, although all these drivers want the same speed elsewhere.
    assert within.mean() == pytest.approx((low + high) / 2, abs=3)
    assert within.std() == pytest.approx((high - low) / 6, rel=0.3)


def test_every_curve_acts_and_none_speeds_a_driver_up():
    def delay(radius):
        deck = road(minutes=(5, 5), mph=62, curves=[(5000, radius, 0.04, 57_300 / radius)])
        return tables(deck)["directions"][0]["geometric_delay_s_per_mi"]

    delays = [delay(radius) for radius in (900, 1850, 1900, 2500, 3500)]
    assert delays == sorted(delays, reverse=True) and delays[-1] > delay(50_000) + 0.02
    rows = run_with_trajectories(road(minutes=(0, 10), curves=[(5000, 50_000, 0.1, 2)]))[1]
    assert (rows.speed_fps <= rows.desired_speed_fps + 0.011).all()


def test_the_time_gap_is_shortest_at_middling_speeds():
    def gap(fps):
        deck = road(flows=(900, 0), minutes=(5, 5), mph=fps / FPS_PER_MPH, deviation_mph=1.5)
        deck.jobs[0].following.driver_factors = [1] * 10
        rows = run_with_trajectories(deck)[1]
        last = np.sort(rows[(rows.time_s == 600) & (rows.position_ft > 3000)], order="position_ft")
        gaps = np.diff(last.position_ft) - last.length_ft[1:] - 10
        return np.percentile(gaps / last.speed_fps[:-1], 20) / 0.8 / Behaviour.gap_scale

    assert (gap(47), gap(88)) == pytest.approx((1.74, 2.11), abs=0.04)


def test_a_vehicle_enters_a_speed_zone_at_its_desired_speed():
    zone = speed_zones(twopas.ReducedSpeedCard, (1, 0, 3000, 44, 0))
    first, later = station_mph(road(more=zone, stations=(0, 2500), **LONE))
    assert first > 57 and later == pytest.approx(30, abs=0.1)


@pytest.mark.parametrize(
    ("kind", "flag", "slowed"),
    [
        (twopas.CrawlCard, None, [True, False, False]),
        (twopas.CrawlCard, 1, [True, True, False]),
        (twopas.CrawlCard, 4, [True, False, False]),
        (twopas.CrawlCard, 13, [True, True, True]),
        (twopas.ReducedSpeedCard, None, [True, True, True]),
    ],
)
def test_who_obeys_a_speed_zone(kind, flag, slowed):
    rv = twopas.LightVehicleCard(
        vehicle_type=8, crawls=flag, acceleration_fps2=14, top_speed_fps=125, length_ft=32
    )
    more = [rv, *speed_zones(kind, (2, 5200, 5000, 44, 0))]
    deck = road(trucks=0.3, rvs=0.3, stations=(0, 5100, 2 * MILE), more=more, **LONE)
    speeds = [station_mph(deck, f"{name}_speed_mph", 2)[1] for name in ("trucks", "rvs", "cars")]
    assert speeds == pytest.approx([30 if slow else 60 for slow in slowed], abs=2.5)
    assert station_mph(deck)[1] == pytest.approx(60, abs=0.1)


def test_the_entering_traffic_is_as_specified():
    deck = road(300, (300, 600), following=(20, 60), minutes=(0, 600), trucks=0.2, rvs=0.1)
    deck.jobs[0].following.driver_factors = [1] * 10
    deck.jobs[0].biases.bias_fps = [-9, -4, 0, 0, 0, 5]
    found = tables(deck)
    starts = [row for row in found["stations"] if row["station"] == 1]
    assert [row["flow_vph"] for row in starts] == pytest.approx([300, 600], abs=0.5)
    assert [row["percent_following"] for row in starts] == pytest.approx([20, 60], abs=3)
    rows = [row for row in found["overall_speeds"] if row["vehicles"] in ("trucks", "rvs", "cars")]
    assert [r["desired_fps"] for r in rows] == pytest.approx([79, 84, 88, 88, 88, 93], abs=0.7)
    counts = [row["count"] for row in rows[:3]]
    assert stats.chisquare(counts, np.array([0.2, 0.1, 0.7]) * sum(counts)).pvalue > 0.001


def test_an_entry_speed_is_obeyed():
    deck = road(**LONE)
    deck.jobs[0].entry_speeds[0].most_fps = [44] * 13
    assert station_mph(deck) == pytest.approx([30, 60], abs=0.05)


def test_trucks_lead_the_platoons_that_come_up_a_grade():
    def led_by_trucks(upstream):
        deck = road(300, trucks=0.2, minutes=(0, 240))
        deck.jobs[0].flows.upstream = [upstream] * 2
        first = {"direction": 1, "station": 1, "lane": "both", "vehicles": "trucks"}
        return pick(tables(deck)["spots"], "leaders", **first)

    assert led_by_trucks(3) > 1.8 * led_by_trucks(1)


def test_two_designs_get_the_same_traffic_and_each_seed_has_its_own_job():
    def entering(deck, direction=1):
        _, rows = run_with_trajectories(deck)
        own = rows[rows.direction == direction]
        first = own[np.unique(own.vehicle, return_index=True)[1]][-30:]
        return sorted(first.type), sorted(first.desired_speed_fps)

    def seeded(*seeds):
        return road(minutes=(0, 8), more=[twopas.SeedCard(seeds=[10**7 + n for n in seeds])])

    base = entering(seeded(1, 2, 3, 4, 5))
    rebuilt = seeded(1, 9, 3, 9, 9)
    for card in rebuilt.jobs[0].find(twopas.ZoneCard):
        card.marking = PASSING
    assert entering(rebuilt) == base
    other_speeds = entering(seeded(1, 2, 9, 4, 5))
    assert other_speeds[0] == base[0] and other_speeds[1] != base[1]
    assert entering(seeded(9, 2, 3, 4, 5))[0] != base[0]


def following(column="percent_time_following", **changes):
    deck = road(5 * MILE, **{"flows": (400, 400), "zones": PASSING, "minutes": (10, 60), **changes})
    return mean_of(replicate(deck, 3), "directions", 0, column)


def test_following_grows_with_whatever_hinders_passing():
    ladder = [following(flows=(400, 0)), following(), following(sight=900)]
    assert ladder[0] + 5 < ladder[1] < ladder[2] - 3 < following(zones=NO_PASSING)
    assert following("passes", sight=250) == following("passes", zones=NO_PASSING) == 0


def test_a_curve_to_the_right_discourages_passes():
    bends = [(start, 9000, 0.06, -2) for start in range(500, 5 * MILE - 500, 1000)]
    deck = road(5 * MILE, (300, 300), zones=PASSING, curves=bends, minutes=(10, 240), sight=1400)
    right, left = (row["begun"] for row in tables(deck)["passing"][3:8:4])
    assert right < 0.9 * left


def test_light_traffic_passes_at_wardrops_rate():
    assert wardrop_share(50, seeds=6) == pytest.approx(1, abs=0.15)


def test_passes_are_begun_extended_and_given_up():
    found = tables(road(5 * MILE, zones=PASSING, trucks=0.2, minutes=(0, 90)))
    row = found["passing"][-1]
    assert min(row[name] for name in ("called_off", "aborted", "extended", "leapfrogs")) > 0
    assert row["begun"] == pytest.approx(row["completed"] + row["aborted"], rel=0.05)
    assert row["completed"] == sum(each["passes"] for each in found["directions"]) < row["passed"]
    assert 9 < row["duration_s"] < 13


def test_the_platoons_at_the_finish_line_go_by_state():
    found = tables(road(4 * MILE, zones=NO_PASSING, minutes=(10, 60)))
    finish = [row for row in found["stations"] if row["direction"] == 1][-1]
    leaders = pick(found["platooning"], "finish_leaders", direction=1, vehicles="all")
    sizes = [r for r in found["platoon_sizes"] if (r["direction"], r["line"]) == (1, "finish")]
    alone, *longer = (row["count"] for row in sizes)
    assert leaders == pytest.approx(sum(longer), abs=1) and leaders > 20
    assert alone + leaders == pytest.approx(
        finish["flow_vph"] * finish["percent_unimpeded"] / 100, rel=0.1
    )


def with_added_lane(code, favoured=2, opposing=NO_PASSING):
    zones = (
        [(0, -1), (3000, code, favoured), (8000, -1)],
        [(2 * MILE, -1), (8000, opposing), (3000, -1)],
    )
    stations = (0, 3100, 6000, 8100, 2 * MILE)
    return tables(road(zones=zones, trucks=0.2, stations=stations, minutes=(5, 90)))


@pytest.mark.parametrize("code", [RIGHT_DROPS, LEFT_DROPS])
def test_an_added_lane_sorts_the_traffic(code):
    found = with_added_lane(code)
    before, _, within, after, _ = found["stations"][:5]
    assert [row["lanes"] for row in (before, within, after)] == [1, 2, 1]
    assert within["percent_following"] < before["percent_following"] - 10
    assert after["flow_vph"] == pytest.approx(before["flow_vph"], rel=0.02)
    left, right = (
        pick(found["spots"], "speed_fps", direction=1, station=3, lane=lane, vehicles="all")
        for lane in ("left", "right")
    )
    assert left > right + 2
    travel = found["interval_travel"][3]
    assert min(travel[f"{motive}_changes"] for motive in ("drop", "delay", "right")) > 20
    assert travel["two_lane_passes"] > 100 and travel["one_lane_passes"] == 0


@pytest.mark.parametrize("code", [RIGHT_DROPS, LEFT_DROPS])
def test_light_traffic_merges_without_stopping(code):
    zones = ([(0, -1), (2000, code), (7280, -1)], [(3 * MILE, -1)])
    _, rows = run_with_trajectories(road(3 * MILE, (400, 0), zones=zones, trucks=0.1))
    assert len(set(rows.vehicle[rows.speed_fps < 10])) < 0.01 * len(set(rows.vehicle))


def test_a_queue_that_grows_on_the_road_is_reported():
    slow = speed_zones(twopas.ReducedSpeedCard, (1, 5 * MILE, 5.5 * MILE, 8, 0))
    deck = road(
        6 * MILE,
        (1400, 100),
        minutes=(2, 28),
        stations=(0, 3 * MILE, 5 * MILE, 6 * MILE),
        more=slow,
    )
    [warning] = [each for each in cardsim.run(deck).findings if each.code == "over-capacity"]
    assert "a queue grows in direction 1" in warning.message


def test_markings_favour_a_lane():
    keys = {"direction": 1, "station": 2, "lane": "right", "vehicles": "all"}
    counts = [pick(with_added_lane(RIGHT_DROPS, n)["spots"], "count", **keys) for n in (1, 2, 3)]
    assert counts[0] + 50 < counts[1] < counts[2] - 30


def test_passing_beside_an_opposing_added_lane():
    assert with_added_lane(RIGHT_DROPS, opposing=0)["directions"][1]["one_lane_passes"] > 5


def test_demand_over_capacity_is_reported():
    deck = road(flows=(2600, 300))
    result = cardsim.run(deck)
    [warning] = [finding for finding in result.runs[0].warnings if finding.code == "over-capacity"]
    counts = result.runs[0].tables["vehicle_counts"][0]
    assert "direction 1" in warning.message and f"{counts['waiting']:,} of 1,733" in warning.message
    assert 1600 < counts["finish_flow_vph"] < 1800 and counts["waiting"] > 500
    with pytest.raises(cardsim.SimulationError, match="over capacity"):
        cardsim.run(deck, strict=True)
