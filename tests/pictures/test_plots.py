"""What is drawn is measured, and held against the tables."""

from itertools import pairwise

import numpy as np
import pytest

import cardsim
from cardsim import texas
from cardsim._pictures import deck_report
from cardsim.texas._pictures.film import ASPECTS
from cardsim.texas._study import Aspect
from cardsim.twopas._pictures.time_space import examples, passes_in
from tests.pictures.looking import band_at, figures_of, section_of, spans
from tests.samples import ROOT, simple_freeway
from tests.validation.texas import intersections
from tests.validation.texas.version_6 import case

ROAD = ROOT / "decks/twopas/mixed-zones.inp"
CROSSING = [ROOT / "decks/texas/a1.gdv", ROOT / "decks/texas/a1.sim"]
GREEN = ASPECTS[Aspect.GREEN][1]


def test_the_middle_of_each_cell_has_its_figures_colour():
    section = section_of(simple_freeway([6000, 4000], [3000, 4300, 3900]))
    rows, figures = section.tables["subsections"], figures_of(section)
    miles, minutes = (end / 2 for _, end in figures["speed"].axes[0].viewLim.get_points().T)
    bands = set()
    for row in rows:
        middle = (row["subsection"] - 0.5) * miles, (row["slice"] - 0.5) * minutes * 2 / 3
        low, high = band_at(figures["speed"].axes[0], *middle)
        assert low <= row["speed_mph"] <= high
        bands.add(low)
        spare = band_at(figures["excess-capacity"].axes[0], *middle)
        assert (spare[1] == 0) == (row["demand_vph"] >= row["capacity_vph"])
    assert len(bands) > 2
    bars = figures["queues"].axes[0].collections[-1].get_segments()
    feet = sum(5280 * np.ptp(bar[:, 0]) for bar in bars)
    assert feet == pytest.approx(sum(row["queue_ft"] for row in rows)) and feet > 0


def test_the_intervals_are_those_of_the_runs():
    deck = cardsim.read(ROAD)
    section = section_of(deck, seed=4, seeds=2)
    runs = [cardsim.run(deck, seed).runs[0] for seed in (4, 5)]
    one, other = (run.tables["directions"][0]["speed_mph"] for run in runs)
    mean, half = (one + other) / 2, 12.7062 * abs(one - other) / 2
    expected = (mean, mean - half, mean + half)
    assert section.headlines[0]["Speed, mph"] == pytest.approx(expected, rel=1e-4)
    assert section.tables == runs[0].tables


def test_the_area_under_the_passes_is_their_number():
    section = section_of(ROAD, seeds=1)
    hours = section.tables["settings"][0]["test_min"] / 60
    steps = figures_of(section)["profiles"].axes[-1].get_lines()
    for line, row in zip(steps, section.tables["directions"], strict=False):
        area = np.abs(np.diff(line.get_xdata())[::2]) @ line.get_ydata()[::2]
        assert area * hours == pytest.approx(row["passes"], rel=0.1) and area > 0


def test_a_dot_is_where_two_trajectories_cross():
    tracks = section_of(ROAD, seeds=1).plots.args[0].tracks
    passes = passes_in(tracks)
    assert len(passes) > 3 and all(each.is_in_opposing_lane for each in passes)
    for each in passes:
        for number in (each.passer, each.passed):
            own = tracks[(tracks["vehicle"] == number) & (tracks["direction"] == each.direction)]
            there = np.interp(each.time_s, own["time_s"], own["position_ft"])
            assert there == pytest.approx(each.position_ft, abs=0.1)
    lettered = [each.time_s for each in examples(passes, tracks).values()]
    assert len(lettered) == 3 and min(np.diff(lettered)) >= 20


def test_a_crowded_recording_ends_early(monkeypatch):
    monkeypatch.setattr(deck_report, "_MOST_ROWS", 1000)
    tracks = section_of(ROAD, seeds=1).plots.args[0].tracks
    assert 1000 <= len(tracks) < 1300


def test_vehicles_in_the_animation_move_nose_first():
    frames = section_of(*CROSSING, seeds=1).film.frames
    moves = []
    for before, after in pairwise(frames):
        fronts = {each[0]: complex(*each[1:3]) for each in before}
        for number, x, y, rear_x, rear_y, _ in after:
            step = complex(x, y) - fronts.get(number, complex(x, y))
            if abs(step) > 3:
                moves.append(np.angle(step / complex(x - rear_x, y - rear_y), deg=True))
    # A lane change takes a set time, so one who stops in the middle of it ends it sideways.
    assert len(moves) > 1000 and np.abs(moves).max() <= 90 and np.mean(np.abs(moves) > 60) < 0.005


def test_a_pretimed_cycle_is_drawn_even_with_no_traffic():
    legs = intersections.crossroads()
    signal = intersections.pretimed(legs, [(0, 2), (1, 3)], [20, 30], all_red=1)
    control = intersections.simulation(legs, 5, [5] * 4, signal=signal)
    section = section_of(texas.Deck(intersections.geometry(legs), control), seeds=2)
    axes = figures_of(section)["signal"].axes[-1]
    assert [spans(axes, row, GREEN) for row in (0, 1)] == [[(0, 20)], [(24, 54)]]
    assert section.film is None


def test_an_actuated_timeline_has_the_runs_own_greens(monkeypatch):
    monkeypatch.setattr("cardsim.texas._pictures.signals._TIMELINE_S", 3600)
    section = section_of(*CROSSING, seed=7, seeds=1)
    axes = figures_of(section)["timeline"].axes[-1]
    start, end = axes.get_xlim()
    whole = [b - a for a, b in spans(axes, 0, GREEN) if start < a and b < end]
    side_street = section.tables["phases"][1]
    assert abs(len(whole) - side_street["greens"]) <= 1 and len(set(whole)) > 2
    assert np.mean(whole) == pytest.approx(side_street["green_s"], abs=1)


@pytest.mark.parametrize("name", ["nema_overlap_delay", "diamond_figure3"])
def test_a_timeline_has_a_row_of_phases_for_each_ring(name):
    section = section_of(*case(name).decks, seeds=1)
    figures, phases = figures_of(section), section.tables["phases"]
    top = figures["timeline"].axes[0]
    drawn = {(text.get_position()[1] + 1, int(text.get_text())) for text in top.texts}
    assert len(drawn) >= 6 and drawn <= {(row["ring"], row["phase"]) for row in phases}
    widths = [bar.get_width() for bar in figures["signal"].axes[0].containers[0]]
    assert widths == pytest.approx([row["green_s"] for row in phases])
    assert ("combinations" in figures) == name.startswith("diamond")


def test_the_lane_changes_add_up_to_the_printed_distance():
    contents = cardsim.report(ROOT / "decks/lchange/appendix-i.dat")._contents
    section = contents.sections[0]
    onto, off = (axes.get_lines()[1].get_xdata()[-1] for axes in figures_of(section)["lanes"].axes)
    [row] = section.tables["distances"]
    assert (onto, off) == pytest.approx((row["on_ramp_to_middle_ft"], row["middle_to_off_ramp_ft"]))
    assert len(figures_of(contents.overview)["distances"].axes[0].containers) == 4


def test_the_shares_of_cars_are_whole_at_every_shift():
    figures = figures_of(section_of(ROOT / "decks/occshift/appendix-h.dat"))
    stages = [bars.datavalues for bars in figures["shares"].axes[0].containers]
    assert np.sum(stages, axis=1) == pytest.approx([100] * 5, abs=0.1)
    assert all(before[0] > after[0] for before, after in pairwise(stages))


def test_the_histogram_has_every_headway():
    section = section_of(ROOT / "decks/disfit/a1-headways.dat")
    best = figures_of(section)["histogram"].axes[0]
    count = section.tables["sample"][0]["headways"]
    assert sum(best.containers[0].datavalues) == count
    assert sum(best.get_lines()[0].get_ydata()) == pytest.approx(count, rel=0.02)


def test_the_field_counts_are_drawn_by_interval():
    section = section_of(ROOT / "decks/dvhpro/a1-counts.csv")
    [line] = figures_of(section)["volumes"].axes[0].get_lines()
    rows = section.tables["volumes"]
    assert list(line.get_ydata()[::2]) == [row["volume_vph"] for row in rows]
    assert list(line.get_xdata()[::2]) == [row["from_s"] / 60 for row in rows]
