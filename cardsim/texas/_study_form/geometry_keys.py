"""The keys that stand for the geometry and driver-vehicle deck."""

from dataclasses import replace
from typing import Any

from cardsim._core.cards import all_fields, declared_fields
from cardsim._core.fields import Series
from cardsim._core.study.schema import Items, Key, Spec, Table
from cardsim._core.study.sections import key_of
from cardsim.texas._input import geometry_cards as geometry
from cardsim.texas._input import traffic_cards as traffic
from cardsim.texas._input.base_cards import MOST_LANES_PER_APPROACH, is_added
from cardsim.texas._input.built_in_classes import Unit
from cardsim.texas._input.geometry_cards import (
    FREE_U_TURNS,
    INTERNAL_APPROACH,
    MOST_DRAWN,
    MOST_DRIVER_CLASSES,
    MOST_PERIODS,
    MOST_VEHICLE_CLASSES,
    ApproachCard,
    LaneCard,
)
from cardsim.texas._study import MOST_APPROACHES, Distribution, LaneControl
from cardsim.texas._study_form.parts import Part, only

# Each turn's word, with its field and its letter.
TURNS = {
    "U-turn": ("u_turn", "U"),
    "left": ("left", "L"),
    "straight": ("straight", "S"),
    "right": ("right", "R"),
}
LANE_CONTROLS = {
    "none": LaneControl.NONE,
    "uncontrolled": LaneControl.UNCONTROLLED,
    "yield": LaneControl.YIELD,
    "stop": LaneControl.STOP,
    "signal": LaneControl.SIGNAL,
    "signal, left on red": LaneControl.LEFT_ON_RED,
    "signal, right on red": LaneControl.RIGHT_ON_RED,
}
DISTRIBUTIONS = {each.name.lower().replace("_", " "): each.value for each in Distribution}
_OF_AN_APPROACH = DISTRIBUTIONS | {"inside a diamond": INTERNAL_APPROACH}
_PLACE = ("number", "azimuth_deg", "x_ft", "y_ft", "speed_limit_mph")
_DEMAND = ("distribution", "volume_vph", "parameter", "mean_speed_mph", "speed_85_mph")
_PATHS = ("paths", "largest_radius_ft", "conflict_distance_ft")

APPROACH = Part(
    ApproachCard, only(ApproachCard, *_PLACE, "straight_deg", "u_turn_deg", "side"), required=_PLACE
)
DEMAND = Part(
    ApproachCard,
    only(ApproachCard, *_DEMAND, "percent_free_u_turns"),
    words={"distribution": _OF_AN_APPROACH},
)
PERIOD = Part(
    traffic.TrafficPeriodCard,
    ("percent_to", "own_mix"),
    words={"distribution": DISTRIBUTIONS},
    required=("minutes",),
)
DEMAND.keys["parameter"] = PERIOD.keys["parameter"] = Key(
    float,
    "Erlang: K; gamma: squared mean over variance; lognormal and uniform: standard deviation, s; "
    "shifted negative exponential: shift, s",
)
OPTIONS = Part(
    geometry.TrafficOptionsCard,
    ("approaches", "vehicle_classes", "driver_classes"),
    names={"minutes": "generated_min"},
)
OPTIONS.keys["generated_min"] = Key(
    int, "time for which traffic is generated, min; by default 12 (version 6: 20), or the whole run"
)
PATHS = Part(
    geometry.GeometryOptionsCard,
    only(geometry.GeometryOptionsCard, *_PATHS),
    names={"paths": "choice"},
    words={"paths": {"lawful": "PRIMARY", "also one lane over": "OPTION1"}},
)
PLOT = Part(
    geometry.GeometryOptionsCard,
    _PATHS,
    names={
        "plot": "pen",
        "approach_scale": "approach_scale_ft_per_in",
        "intersection_scale": "intersection_scale_ft_per_in",
    },
    words={
        "plot": {"ball point": "PLOT", "ink": "PLOTI", "no plot": "NOPLOT"},
        "frames": {"same": "SAME", "separate": "SEPARATE"},
    },
)
DRAWN: dict[str, Part[Any]] = {
    name: Part(kind, required=set(declared_fields(kind)) - {"number"})
    for name, kind in (
        ("arcs", geometry.ArcCard),
        ("lines", geometry.LineCard),
        ("sight_points", geometry.SightPointCard),
    )
}
SPECIAL = Part(
    traffic.SpecialVehicleCard,
    ("log",),
    required=[
        field.name for field in all_fields(traffic.SpecialVehicleCard) if not is_added(field)
    ],
)
IMAGE_NAME = Part(geometry.ImageNameCard, required=("file",))
IMAGE_PLACE = Part(geometry.ImagePlaceCard)
VEHICLE_CARDS, BODY_CARDS, DRIVER_CARDS = (
    {all_fields(kind)[0].echo: kind for kind in kinds}
    for kinds in (traffic.VEHICLE_CARDS, traffic.BODY_CARDS, traffic.DRIVER_CARDS)
)
LANE_FIELDS = ("width_ft", "percent_entering", "users")


def _item(series: Series[Any], **more: Any) -> Key:
    key = key_of(series.fields[0], **more)
    return replace(key, meaning=key.meaning.replace(" of each class", ""))


def _classes(cards: dict[str, Any], noun: str, most: int) -> Items:
    keys = {
        name: _item(kind.values, required=name not in BODY_CARDS) for name, kind in cards.items()
    }
    for name in keys.keys() & BODY_CARDS.keys():
        keys[name] = replace(keys[name], meaning=f"version 6: {keys[name].meaning}")
    return Items(Table(keys), f"{noun} classes from 1, in place of those built in", 0, most)


def _numbers(meaning: str, most: int) -> Items:
    return Items(Key(int, meaning, at_least=1), meaning, 0, most)


def _percents(meaning: str, most: int) -> Items:
    return Items(Key(float, meaning), meaning, 0, most)


_LANE = Table(
    {
        "width_ft": _item(LaneCard.width_ft, required=True),
        "begin_ft": Key(int, "start, measured along the approach", default=0),
        "end_ft": Key(int, "end", required=True),
        "blocked_from_ft": Key(int, "start of a part that cannot be used; by default the lane's"),
        "blocked_to_ft": Key(int, "its end, where a bay opens; by default the lane's end"),
        "turns": Items(Key(str, "turn", words={w: w for w in TURNS}), "legal turns", 0, len(TURNS)),
        "percent_entering": _item(LaneCard.percent_entering),
        "control": Key(
            str,
            "control at the stop line, if there is one",
            words={word: code.value for word, code in LANE_CONTROLS.items()},
        ),
        "users": _item(LaneCard.users),
    }
)
_DESTINATION = Table(
    {
        "approach": Key(int, "outbound approach", required=True),
        "percent": Key(float, "share of the volume, %", required=True),
    }
)
_SHARES = {
    "destinations": Items(_DESTINATION, "where the traffic goes", 0, MOST_APPROACHES),
    "percent_by_class": _percents(
        "share of each vehicle class, in place of the built-in mix", MOST_VEHICLE_CLASSES
    ),
}
_TRAFFIC = Table(
    {
        **DEMAND.keys,
        **_SHARES,
        "seed": Key(int, "version 6: seed of its random numbers"),
        "periods": Items(
            Table({**PERIOD.keys, **_SHARES}),
            "version 6: the traffic of a part of the run, in place of the approach's",
            0,
            MOST_PERIODS,
        ),
    },
    "the traffic of an inbound approach",
)
_UNIT = Table(
    {
        "vehicle_class": Key(int, "class of the vehicle", required=True, at_least=1),
        **{name: _item(getattr(traffic.VehicleUnitsCard, name)) for name in Unit._fields},
    }
)
_APPROACH = Table(
    {
        "number": APPROACH.keys["number"],
        "direction": Key(
            str, "direction", required=True, words={w: w for w in ("inbound", "outbound")}
        ),
        **APPROACH.keys,
        "lanes": Items(_LANE, "lanes, from the median to the curb", 1, MOST_LANES_PER_APPROACH),
        "traffic": _TRAFFIC,
    }
)
_GENERATION = Table(
    {
        **OPTIONS.keys,
        "vehicle_classes": _classes(VEHICLE_CARDS | BODY_CARDS, "vehicle", MOST_VEHICLE_CLASSES),
        "vehicle_units": Items(_UNIT, "version 6: the rigid parts of each class, from the front"),
        "further_vehicle_cards": Items(
            Key(str, "card"), "version 6: the cards of names, heights, widths and units, as text"
        ),
        "driver_classes": _classes(DRIVER_CARDS, "driver", MOST_DRIVER_CLASSES),
        "driver_mix": Items(
            _percents("share of each driver class", MOST_DRIVER_CLASSES),
            "for each vehicle class, the percent of its drivers in each driver class",
            0,
            MOST_VEHICLE_CLASSES,
        ),
        "logged_vehicle_classes": _numbers("classes whose trips are printed", MOST_VEHICLE_CLASSES),
        "logged_driver_classes": _numbers("classes whose trips are printed", MOST_DRIVER_CLASSES),
        "special_vehicles": Items(
            Table({**SPECIAL.keys, "log": Key(bool, "print its trip")}), "vehicles to add"
        ),
    },
    "how drivers and vehicles are generated",
)
_ORDER = _numbers("order of printing; by default that of the approaches", MOST_APPROACHES)
KEYS: dict[str, Spec] = {
    "title": Key(str, "title"),
    "version": Key(str, '"V6.00" for version 6; leave it out for 1977'),
    "legs": key_of(geometry.OutboundCountCard.legs),
    "diamond": Key(bool, "version 6: it is a diamond interchange"),
    "free_u_turn_lanes": key_of(
        geometry.OutboundCountCard.free_u_turn_lanes, {w: code for code, w in FREE_U_TURNS.items()}
    ),
    "inbound_order": _ORDER,
    "outbound_order": _ORDER,
    "arcs": DRAWN["arcs"].items("arcs to draw, such as curb returns", 0, MOST_DRAWN),
    "lines": DRAWN["lines"].items("lines to draw", 0, MOST_DRAWN),
    "sight_points": DRAWN["sight_points"].items("corners that block the view", 0, MOST_DRAWN),
    "traffic": _GENERATION,
    "paths": PATHS.table("paths through the intersection"),
    "plot": PLOT.table("settings of the original plotter, which are only printed"),
    "image": Table(
        {**IMAGE_NAME.keys, **IMAGE_PLACE.keys}, "version 6: the picture beneath its animation"
    ),
    "approaches": Items(_APPROACH, "one direction of a leg", 2, 2 * MOST_APPROACHES),
}
