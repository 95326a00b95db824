"""What no listing at hand shows. The expected values are inferred from the published source."""

import re

import pytest

import cardsim
from cardsim import texas
from cardsim._api import read_printout
from cardsim.texas._recovery import recover
from tests.validation.texas import intersections
from tests.validation.texas.evidence import tables_of
from tests.validation.texas.version_6 import case


def geometry(name):
    return cardsim.read(case(name).decks[0])


def is_read_back(deck, save, tmp_path):
    text = cardsim.run(deck).printout()
    deck.write(tmp_path / "new.gdv")
    recovered = recover(read_printout(save(text), None)).deck
    agrees = cardsim.verify(save(text), tmp_path / "new.gdv").agrees
    return agrees and cardsim.run(recovered).printout() == text


def test_a_diamond_s_periods_send_nobody_to_its_internal_roads():
    deck = geometry("diamond_figure3")
    card = deck.find(texas.ApproachCard)[0]
    names = ("distribution", "volume_vph", "parameter", "mean_speed_mph", "speed_85_mph")
    period = texas.TrafficPeriodCard(minutes=12, percent_by_lane=[50, 50], own_mix="NO")
    for name in names:
        setattr(period, name, getattr(card, name))
    period.percent_to = [21, 0, *card.percent_to[2:]]
    card.traffic_periods = 1
    deck.geometry.insert(deck.geometry.index(deck.find(texas.ApproachCard)[1]), period)
    assert "percent" not in " ".join(each.message for each in deck.check())
    assert {row["to_approach"] for row in tables_of(deck)["vehicles"]}.isdisjoint({12, 13})


def test_a_lane_with_only_option_1_paths_is_listed_but_not_simulated():
    legs = intersections.crossroads(lanes=2, out_lanes=1)
    cards = (
        intersections.geometry(legs, option="OPTION1"),
        intersections.simulation(legs, 4, [4] * 4),
    )
    deck = texas.Deck(*cards)
    for title in deck.find(texas.TitleCard):
        title.version = "V6.00"
    deck.find(texas.LaneCard)[0].right[1] = None
    assert tables_of(texas.Deck(deck.geometry))["paths"]
    with pytest.raises(cardsim.DeckError, match="only OPTION1 paths"):
        cardsim.run(deck)


def test_an_open_lane_with_no_share_draws_a_warning_twice(save, tmp_path):
    deck = geometry("stop_sight_special")
    deck.find(texas.LaneCard)[0].percent_entering = [100, 0]
    assert cardsim.run(deck).printout().count("(CURB LANE)    WARNING - THIS LANE") == 4
    assert is_read_back(deck, save, tmp_path)


def test_special_vehicles_alone_on_an_approach_add_length_but_not_density():
    deck = geometry("stop_sight_special")
    next(card for card in deck.find(texas.ApproachCard) if card.number == 3).volume_vph = 0
    tables = tables_of(deck)
    lengths = [row["length_ft"] + 3 for row in tables["vehicle_classes"]]
    feet = sum(lengths[row["vehicle_class"] - 1] for row in tables["vehicles"])
    counted = [row for row in tables["vehicles"] if row["approach"] != 3]
    assert len(counted) < len(tables["vehicles"])
    density = tables["traffic_options"][0]["jam_density_vpm"]
    assert density == pytest.approx(5280 * len(counted) / feet)


def test_the_next_vehicle_takes_the_period_of_a_special_one():
    deck = geometry("pretimed_periods")
    early, late = deck.find(texas.TrafficPeriodCard)[:2]
    early.minutes, late.minutes = 2, 14
    special = {"vehicle_class": 1, "driver_class": 1, "desired_speed_fps": 40, "to_approach": 7}
    deck.geometry.extend(
        texas.SpecialVehicleCard(entry_s=time, approach=1, lane=2, **special)
        for time in range(150, 450, 20)
    )
    assert "stray-period" in {each.code for each in deck.check()}
    early = [
        row for row in tables_of(deck)["vehicles"] if row["approach"] == 3 and row["entry_s"] < 450
    ]
    assert {row["period"] for row in early} == {1, 2}


def test_with_no_lively_class_the_speeds_have_no_bounds():
    deck, spreads = geometry("t_all_way_classes"), []
    deck.find(texas.DriverFactorCard)[0].values = [100] * 4
    for first in (100, 101):
        deck.find(texas.VehicleFactorCard)[0].values = [first, *[100] * 13]
        own = [
            x for x in tables_of(deck)["vehicles"] if x["approach"] == 1 and x["vehicle_class"] > 1
        ]
        speeds = [row["desired_speed_fps"] for row in own]
        spreads.append(max(speeds) - min(speeds))
    assert spreads[0] > 1.4 * spreads[1]


def test_dvpro_s_options_start_its_second_page_however_few_the_approaches():
    legs = intersections.crossroads()
    text = cardsim.run(texas.Deck(intersections.geometry(legs[::2])), layout="v6").printout()
    assert re.search(
        r"PAGE  2\n(.*\n){5} +TABLE 3  -  DRIVER-VEHICLE PROCESSOR OPTIONS",
        text.replace("TABLE  3", "TABLE 3"),
    )
