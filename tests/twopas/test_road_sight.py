"""Sight distance, against closed forms and against rays cast over a road built point by point."""

import math
import random

import numpy as np
import pytest

import cardsim
from cardsim import twopas
from cardsim.twopas._input.jobs import in_sequence
from cardsim.twopas._road.sight import TOLERANCE_FT

LENGTH, LIMIT = 9000, 2000
EYE, OBJECT = 3.5, 4.25
HEIGHTS = 200 * (math.sqrt(EYE) + math.sqrt(OBJECT)) ** 2

pytestmark = pytest.mark.filterwarnings("ignore:warning.(vertical-curve|unusual)")


def job_of(**road):
    ways = [{"flow_vph": 100}] * 2
    return twopas.build_deck(length_ft=LENGTH, road=road, directions=ways).jobs[0]


def curve(length, radius, turns="left", start=3000):
    return {"start_ft": start, "end_ft": start + length, "radius_ft": radius, "turns": turns}


def crest(change, length):
    second = {"start_ft": 4000, "percent": -change / 2, "vertical_curve_ft": length}
    return [{"start_ft": 0, "percent": change / 2}, second]


def least(job, direction, **view):
    return min(twopas.sight_distances(job, range(2000, 6000), direction, **view))


@pytest.mark.parametrize("direction", [1, 2])
@pytest.mark.parametrize(("radius", "turns", "inside"), [(800, "left", 20), (1500, "right", 45)])
def test_within_a_long_curve_sight_is_the_arc_of_the_middle_ordinate(
    direction, radius, turns, inside
):
    job = job_of(curves=[curve(2000, radius, turns)])
    [seen] = twopas.sight_distances(
        job, [4000], direction, clearance_left_ft=20, clearance_right_ft=45
    )
    assert seen == pytest.approx(2 * radius * math.acos(1 - inside / radius), abs=1e-3)


def test_past_a_short_curve_sight_reaches_onto_both_tangents():
    radius, length, clearance = 1000, 300, 50
    half_angle = length / radius / 2
    beyond = (clearance - radius * (1 - math.cos(half_angle))) / math.sin(half_angle)
    job = job_of(curves=[curve(length, radius)])
    assert least(job, 1) == pytest.approx(length + 2 * beyond, abs=0.05)


@pytest.mark.parametrize("direction", [1, 2])
@pytest.mark.parametrize(("change", "length"), [(8, 1600), (6, 900), (3, 200), (4, 0)])
def test_over_a_crest_sight_is_that_of_the_design_formulas(direction, change, length):
    within = math.sqrt(length * HEIGHTS / change)
    expected = within if within < length else (length + HEIGHTS / change) / 2
    job = job_of(grades=crest(change, length))
    assert least(job, direction) == pytest.approx(expected, abs=0.05)


def test_a_sag_hides_nothing():
    assert least(job_of(grades=crest(-8, 400)), 1) == LIMIT


def random_road(seed):
    """Reverse and compound curves, hairpins, and crests that are sharp or close together."""
    rng = random.Random(seed)
    curves, grades = [], [{"start_ft": 0, "percent": rng.randint(-5, 5)}]
    at = rng.randint(0, 500)
    while at < LENGTH - 1600:
        radius = rng.choice([120, 400, 1000, 3000, 8000])
        length = rng.randint(60, min(int(2.5 * radius), 1500))
        curves.append(curve(length, radius, rng.choice(["left", "right"]), at))
        at += length + rng.choice([0, 0, 150, 900])
    at = 0
    while (at := at + rng.randint(500, 1500)) < LENGTH - 300:
        grade = {"start_ft": at, "percent": rng.randint(-50, 50) / 10}
        grades.append(grade | {"vertical_curve_ft": rng.choice([0, 100, 480])})
    clearances = {f"clearance_{side}_ft": rng.randint(10, 100) for side in ("left", "right")}
    return {"curves": curves, "grades": grades, **clearances}


class Survey:
    """Points a foot apart, from headings and grades that are summed along the road."""

    def __init__(self, road):
        middles = np.arange(LENGTH) + 0.5
        turn, slope = np.zeros(LENGTH), np.full(LENGTH, float(road["grades"][0]["percent"]))
        for each in road["curves"]:
            hand = 1 if each["turns"] == "left" else -1
            turn[each["start_ft"] : each["end_ft"]] = hand / each["radius_ft"]
        for before, each in zip(road["grades"], road["grades"][1:], strict=False):
            done = (middles - each["start_ft"]) / (each["vertical_curve_ft"] or 1e-9) + 0.5
            slope += (each["percent"] - before["percent"]) * done.clip(0, 1)
        heading, self.height = (np.append(0, np.cumsum(each)) for each in (turn, slope / 100))
        self.centre = np.append(0, np.cumsum(np.exp(1j * (heading[:-1] + turn / 2))))
        left = 1j * np.exp(1j * heading)
        offsets = (road["clearance_left_ft"], -road["clearance_right_ft"])
        self.walls = [self.centre + offset * left for offset in offsets]

    def is_hidden(self, eye, target, planes):
        between = slice(min(eye, target), max(eye, target) + 1)
        ends = (self.height[eye] + EYE, self.height[target] + OBJECT)[:: 1 if eye < target else -1]
        if (
            "grades" in planes
            and (np.linspace(*ends, abs(target - eye) + 1) < self.height[between]).any()
        ):
            return True
        for wall in self.walls if "curves" in planes else ():
            # In these coordinates the ray runs from 0 to 1 along the real axis.
            seen = (wall[between] - self.centre[eye]) / (self.centre[target] - self.centre[eye])
            crosses = seen.imag[:-1] * seen.imag[1:] < 0
            if (crosses & (seen.real[1:] > 0) & (seen.real[1:] < 1)).any():
                return True
        return False

    def sight(self, eye, sign, planes):
        def hidden(distances):
            return (d for d in distances if self.is_hidden(eye, eye + sign * d, planes))

        rough = next(hidden(range(10, LIMIT + 1, 10)), None)
        return LIMIT if rough is None else next(hidden(range(rough - 9, rough + 1)))


@pytest.mark.quick_cases(4)
@pytest.mark.parametrize("planes", [["curves"], ["grades"], ["curves", "grades"]], ids="+".join)
@pytest.mark.parametrize("seed", range(8))
def test_sight_is_what_rays_find_on_a_random_road(seed, planes):
    road = random_road(seed)
    survey, job = Survey(road), job_of(**{name: road[name] for name in planes})
    view = {name: value for name, value in road.items() if name.startswith("clearance")}
    eyes = random.Random(seed).sample(range(LIMIT, LENGTH - LIMIT), 8)
    for direction, sign in ((1, 1), (2, -1)):
        cast = [survey.sight(eye, sign, planes) for eye in eyes]
        assert min(cast) < LIMIT
        assert twopas.sight_distances(job, eyes, direction, **view) == pytest.approx(cast, abs=1.5)


@pytest.mark.parametrize("seed", range(4))
def test_the_cards_hold_the_sight_distances_and_the_zones_that_they_allow(seed):
    road = random_road(seed) | {"clearance_left_ft": 50, "clearance_right_ft": 50}
    job = job_of(**road, passing_sight_ft=600)
    places = range(0, LENGTH, 20)
    for direction, sign in ((1, 1), (2, -1)):
        exact = twopas.sight_distances(job, places, direction)
        on_cards = dict.fromkeys(places, LIMIT)
        for card in in_sequence(job, twopas.SightCard, direction):
            for x in range(int(card.start_ft), int(card.end_ft) + sign, 20 * sign):
                share = (x - card.start_ft) / (card.end_ft - card.start_ft)
                on_cards[x] = card.start_sight_ft + share * (
                    card.end_sight_ft - card.start_sight_ft
                )
        assert [on_cards[x] for x in places] == pytest.approx(exact, abs=TOLERANCE_FT + 0.5)
        zones = in_sequence(job, twopas.ZoneCard, direction)
        ends = [*(zone.start_ft for zone in zones[1:]), LENGTH if sign > 0 else 0]
        passing = [
            sorted((z.start_ft, e)) for z, e in zip(zones, ends, strict=True) if z.marking == 1
        ]
        assert passing and all(high - low >= 400 for low, high in passing)
        for x, seen in zip(places, exact, strict=True):
            assert seen >= 600 - 0.01 or not any(low <= x <= high for low, high in passing)


@pytest.mark.parametrize("call", [{"direction": 3}, {"eye_height_ft": 0}, {"positions_ft": [-1]}])
def test_a_senseless_question_is_refused(call):
    with pytest.raises(cardsim.InputError):
        twopas.sight_distances(job_of(), **{"positions_ft": [0]} | call)
