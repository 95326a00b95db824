"""The ``twopas`` command, and the decks that scripts write for it."""

import subprocess
import sys
from pathlib import Path

import pytest

import cardsim
from cardsim import twopas
from cardsim._twopas_command import main
from tests.validation.twopas.roads import MILE, NO_PASSING, RIGHT_DROPS, road, speed_zones

SHORT = {"minutes": (5, 5)}


@pytest.fixture
def stand_in(tmp_path, capsys):
    """Gives the status, the lines that were printed, and the printout if there is one."""

    def call(deck, name="ROAD.INP"):
        (tmp_path / name).write_bytes(deck.to_bytes())
        status = main([str(tmp_path / name)])
        printout = tmp_path / "ROAD.OUT"
        lines = "".join(capsys.readouterr()).splitlines()
        return status, lines, printout.read_text() if printout.exists() else None

    return call


def test_the_installed_command_writes_the_printout_beside_the_deck(tmp_path):
    deck = road(**SHORT)
    deck.write(tmp_path / "my road.inp")
    command = [Path(sys.executable).with_name("twopas"), tmp_path / "my road.inp"]
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=True)
    assert (tmp_path / "my road.OUT").read_text() == cardsim.run(deck).printout()
    assert done.stdout == b"" and done.stderr.endswith(b"my road.OUT\n")


def halve_the_shares(job):
    job.mixes[0].shares = [share / 2 for share in job.mixes[0].shares]


def leave_a_gap_in_the_grades(job):
    job.find(twopas.GradeCard)[1].start_ft += 200


def give_seeds_twice(job):
    job.optional.insert(0, twopas.SeedCard(seeds=[12345678.5] * 5))


def overlap_two_zones(job):
    job.find(twopas.ReducedSpeedCard)[1].start_ft -= 300


def put_the_finish_off_the_road(job):
    job.find(twopas.StationCard)[1].position_ft += 50


def add_a_curve_of_no_length(job):
    job.optional.append(twopas.CurveCard(sequence=1, count=1, start_ft=900, radius_ft=100))


def usual_road():
    zones = speed_zones(twopas.ReducedSpeedCard, (1, 1000, 2000, 60, 3), (1, 2000, 3000, 50, 3))
    seeds = twopas.SeedCard(seeds=[31415927, 27182819, 14142137, 17320509, 22360679])
    return road(grades=[(0, 0), (MILE, 4)], more=[*zones, seeds], **SHORT)


@pytest.mark.parametrize(
    "slip",
    [
        halve_the_shares,
        leave_a_gap_in_the_grades,
        give_seeds_twice,
        overlap_two_zones,
        put_the_finish_off_the_road,
        add_a_curve_of_no_length,
    ],
)
def test_it_warns_of_a_slip_that_run_refuses_and_runs_what_was_meant(stand_in, slip):
    def results(printout):
        return printout.partition("PAGE  1")[2]

    deck = usual_road()
    slip(deck.jobs[0])
    with pytest.raises(cardsim.DeckError):
        cardsim.run(deck)
    status, lines, printout = stand_in(deck)
    assert status == 0 and "warning[" in lines[0]
    assert results(printout) == results(cardsim.run(usual_road()).printout()) != ""


def test_a_refused_deck_leaves_no_earlier_printout_to_be_read(stand_in, tmp_path):
    earlier = stand_in(road(**SHORT))[2]
    deck = road(**SHORT)
    deck.jobs[0].times.step_s = 2
    status, lines, printout = stand_in(deck)
    assert (status, printout) == (1, None) and "error[unsupported]" in lines[0]
    assert (tmp_path / "ROAD.OUT.stale").read_text() == earlier


def test_a_deck_with_the_printouts_name_is_left_alone(stand_in):
    status, _, printout = stand_in(road(**SHORT), "ROAD.OUT")
    assert status == 2 and printout == road(**SHORT).to_bytes().decode()


def test_it_prints_little_however_many_warnings_there_are(stand_in):
    deck = road(curves=[(100 * n, 40, 0.04, 5) for n in range(1, 80)], **SHORT)
    status, lines, _ = stand_in(deck)
    assert status == 0 and len(lines) < 15 and "more, which" in lines[-2]


def test_a_station_out_of_order_is_taken_just_after_the_one_before():
    deck = road(stations=(1000, 2000, 5000, 9000), **SHORT)
    deck.jobs[0].find(twopas.StationCard)[1].position_ft = 100
    result = cardsim.run(deck)
    assert "so it is taken at 1,001 ft" in result.findings[0].message
    places = [row["position_ft"] for row in result.runs[0].tables["stations"]]
    assert places[:4] == [1000, 1001, 5000, 9000]


def test_stations_that_all_run_backwards_are_refused():
    deck = road(stations=(1000, 5000, 9000), **SHORT)
    for card in deck.jobs[0].find(twopas.StationCard)[3:]:
        card.position_ft = 10_000 - card.position_ft
    assert {(x.severity, x.code) for x in deck.check()} == {("error", "backwards")}


def test_fewer_than_no_followers_are_none():
    fewer, none = (cardsim.run(road(following=(p, 5), **SHORT)).runs[0] for p in (-3.22, 0))
    assert fewer.tables["stations"] == none.tables["stations"] and fewer.warnings


def test_zones_given_by_their_low_ends_draw_a_warning_that_says_where_the_lanes_lie():
    by_low_end = [
        (2 * MILE, NO_PASSING),
        (4000, RIGHT_DROPS, 2),
        (3400, NO_PASSING),
        (0, NO_PASSING),
    ]
    [warning] = road(zones=([(0, NO_PASSING)], by_low_end), **SHORT).check()
    assert (
        "added lanes lie from 4,000 to 3,400 ft" in warning.message and "high end" in warning.cure
    )
