"""The cards that lay out the intersection (report, Table 3.1)."""

from collections.abc import Collection
from typing import Any, ClassVar

from cardsim._core.fields import Field, Int, Real, Series, Text
from cardsim.texas._input.base_cards import (
    MOST_LANES_PER_APPROACH,
    UNTRIED_CARD,
    Keyword,
    TexasCard,
    added,
    approach_number,
    switch,
)
from cardsim.texas._study import LONGEST_LANE_FT, MOST_APPROACHES, MOST_LEGS

MOST_DRAWN = 99
MOST_PERIODS = 12
MOST_VEHICLE_CLASSES, MOST_DRIVER_CLASSES = 99, 9
# 1977's limits, which are also as many as one class options card can log.
VEHICLE_CLASSES_OF_1977, DRIVER_CLASSES_OF_1977 = 15, 5
DIAMOND = "DIA"
USUAL_USERS = "BE V"
INTERNAL_APPROACH = "XXXXXXX"

DISTRIBUTIONS = {
    "": "no traffic",
    "CONSTAN": "constant",
    "ERLANG": "Erlang; the parameter is K",
    "GAMMA": "gamma; the parameter is the squared mean over the variance",
    "LOGNRML": "lognormal; the parameter is the standard deviation",
    "NEGEXP": "negative exponential",
    "SNEGEXP": "shifted negative exponential; the parameter is the shift",
    "UNIFORM": "uniform; the parameter is the standard deviation",
}
FREE_U_TURNS = {0: "none", 1: "from leg 3 to leg 4", 2: "from leg 6 to leg 1", 3: "both"}
FREE_U_TURN_APPROACHES = {1: 1, 2: 6}
_LANE_STEP = 40


def _coordinate(first: int, meaning: str) -> Int:
    return Int(first, first + 3, meaning, unit="ft", at_least=0)


def _percent(first: int, meaning: str) -> Int:
    return Int(first, first + 3, meaning, unit="%", default=80, at_least=0, at_most=100)


def _serial(noun: str) -> Int:
    return Int(1, 4, f"number of the {noun}", at_least=1, at_most=MOST_DRAWN, echo=noun)


def _scale(first: int, noun: str, echo: str) -> Real:
    meaning = f"scale of the {noun}"
    return Real(first, first + 9, meaning, unit="ft/in", decimals=2, at_least=0, echo=echo)


def _position(first: int, meaning: str) -> Series[int]:
    field = Int(first, first + 3, meaning, unit="ft", at_least=0, at_most=LONGEST_LANE_FT)
    return Series(field, 2, _LANE_STEP)


def _turn(column: int, letter: str, meaning: str) -> Series[str]:
    choices = {letter: "legal", "": "not legal", "X": "not legal"}
    return Series(Text(column, column, meaning, choices=choices), 2, _LANE_STEP)


class InboundCountCard(TexasCard, kind="inbound count card"):
    """Says how many approaches bring traffic in."""

    count = Int(1, 4, "number of inbound approaches", at_least=1, at_most=MOST_LEGS)
    interchange = added(Keyword(5, 8, "DIA, in columns 6-8, marks a diamond interchange"))


class OutboundCountCard(TexasCard, kind="outbound count card"):
    """Says how many approaches carry traffic away."""

    count = Int(1, 4, "number of outbound approaches", at_least=1, at_most=MOST_LEGS)
    legs = added(Int(5, 8, "number of legs"))
    free_u_turn_lanes = added(Int(9, 12, "free U-turn lanes", choices=FREE_U_TURNS))


class ApproachListCard(TexasCard, kind="approach list card"):
    """Follows each of the two count cards."""

    approaches = Series(approach_number(1, 4, "number of an approach"), MOST_APPROACHES)


class TrafficOptionsCard(TexasCard, kind="traffic options card"):
    """Sets up the generation of traffic."""

    approaches = Int(1, 4, "number of approaches, in and out", at_least=2, at_most=2 * MOST_LEGS)
    minutes = Int(
        5,
        8,
        "time for which traffic is generated",
        unit="min",
        default=12,
        at_least=1,
        echo="generated_min",
    )
    least_headway_s = Real(
        9, 12, "least headway in a lane", unit="s", decimals=1, default=1, above=0, usual=(0.5, 5)
    )
    vehicle_classes = Int(
        13,
        16,
        "number of vehicle classes; blank is 10, or 12 in version 6",
        at_least=0,
        at_most=VEHICLE_CLASSES_OF_1977,
    )
    driver_classes = Int(
        17, 20, "number of driver classes", default=3, at_least=1, at_most=DRIVER_CLASSES_OF_1977
    )
    percent_left_in_median_lane = _percent(21, "share of left turners in the median lane")
    percent_right_in_curb_lane = _percent(25, "share of right turners in the curb lane")
    plot = added(Keyword(29, 31, "the editor's plot switch, which no program uses"))
    plot_size_in = added(Real(32, 36, "the editor's size of the plot", unit="in", decimals=2))
    image = added(Keyword(37, 39, "YES if the two image cards are given"))
    vehicle_attributes = added(
        Int(40, 41, "10 if own vehicles have names, heights, widths and units; else 6")
    )


class DemandFields(TexasCard):
    """Columns 32-80 of an approach card and of a traffic period card."""

    distribution = Text(
        32,
        38,
        "headway distribution",
        choices=DISTRIBUTIONS | {INTERNAL_APPROACH: "inside a version 6 diamond"},
    )
    volume_vph = Int(39, 43, "volume", unit="veh/h", at_least=0, at_most=20_000, usual=(1, 6000))
    parameter = Real(44, 49, "parameter of the distribution", decimals=2, at_least=0, at_most=3600)
    mean_speed_mph = Real(
        50, 54, "mean desired speed", unit="mph", decimals=1, at_least=0, at_most=100
    )
    speed_85_mph = Real(
        55, 59, "85th percentile desired speed", unit="mph", decimals=1, at_least=0, at_most=120
    )
    percent_to = Series(
        Real(60, 62, "share for each outbound approach listed", unit="%", at_least=0, at_most=100),
        MOST_LEGS,
    )
    own_mix = switch(78, "a vehicle mix card")


class ApproachCard(DemandFields, kind="approach card"):
    """One direction of a leg. Columns 32-83 are for an inbound approach.

    On a diamond, the shares of the seventh and eighth outbound approaches stand in the columns of
    the first two, which are internal.
    """

    _is_outbound = False

    number = approach_number(1, 4, "number of the approach", echo="approach")
    azimuth_deg = Int(5, 8, "direction of travel from north", unit="deg", at_least=0, at_most=360)
    x_ft = _coordinate(9, "x of the start of the median edge")
    y_ft = _coordinate(13, "y of the start of the median edge")
    speed_limit_mph = Int(17, 20, "speed limit", unit="mph", at_least=5, at_most=100)
    traffic_periods = added(
        Int(21, 22, "number of traffic period cards", at_least=0, at_most=MOST_PERIODS)
    )
    lanes = Int(23, 24, "number of lanes", at_least=1, at_most=MOST_LANES_PER_APPROACH)
    straight_deg = Int(
        25, 27, "largest turn that is straight", unit="deg", default=20, at_least=0, at_most=89
    )
    u_turn_deg = Int(
        28, 30, "tolerance of a U-turn", unit="deg", default=10, at_least=0, at_most=89
    )
    side = added(Keyword(31, 31, "on a diamond, L or R for its left or right intersection"))
    percent_free_u_turns = added(
        Real(81, 83, "share of U-turners who take the free lane", unit="%", at_least=0, at_most=100)
    )

    def _reads(self, field: Field[Any]) -> bool:
        is_traffic = field.first >= ApproachCard.distribution.first
        return super()._reads(field) and not (is_traffic and self._is_outbound)


class LaneCard(TexasCard, kind="lane card"):
    """Two lanes, from the median outward. Each field is a list of two.

    A lane has two usable parts. An open lane gives the same part twice. A bay has an empty
    first part, and a lane that ends has an empty second part. Version 6 punches XXXX for the
    turns of a lane that does not reach the intersection.
    """

    width_ft = Series(
        Int(1, 4, "width", unit="ft", at_least=1, at_most=40, usual=(8, 15)), 2, _LANE_STEP
    )
    first_begin_ft = _position(5, "start of the first usable part")
    first_end_ft = _position(9, "end of the first usable part")
    second_begin_ft = _position(13, "start of the second usable part")
    second_end_ft = _position(17, "end of the second usable part")
    u_turn = _turn(22, "U", "letter for U-turns")
    left = _turn(23, "L", "letter for left turns")
    straight = _turn(24, "S", "letter for going straight")
    right = _turn(25, "R", "letter for right turns")
    seed = Series(added(Int(26, 30, "seed of the approach, on its first lane")), 2, _LANE_STEP)
    percent_entering = Series(
        Real(31, 34, "share of the volume that enters here", unit="%", at_least=0, at_most=100),
        2,
        _LANE_STEP,
    )
    users = Series(
        added(
            Keyword(
                35,
                38,
                "users: B bicycles, E emergency, R rail, V other vehicles; blank is BE V",
            )
        ),
        2,
        _LANE_STEP,
    )


class CountCard(TexasCard, kind="count card"):
    """Says how many arcs, lines or sight points follow."""

    count = Int(1, 4, "number of cards that follow", at_least=0, at_most=MOST_DRAWN)


class ArcCard(TexasCard, kind="arc card"):
    """An arc to draw, such as a curb return."""

    number = _serial("arc")
    x_ft = _coordinate(5, "x of the centre")
    y_ft = _coordinate(9, "y of the centre")
    azimuth_deg = Int(13, 16, "azimuth of its start", unit="deg", at_least=0, at_most=360)
    sweep_deg = Int(17, 20, "sweep, clockwise", unit="deg", at_least=-360, at_most=360)
    radius_ft = Int(21, 24, "radius", unit="ft", at_least=1)


class LineCard(TexasCard, kind="line card"):
    """A line to draw."""

    number = _serial("line")
    start_x_ft = _coordinate(5, "x of the start")
    start_y_ft = _coordinate(9, "y of the start")
    end_x_ft = _coordinate(13, "x of the end")
    end_y_ft = _coordinate(17, "y of the end")


class SightPointCard(TexasCard, kind="sight point card"):
    """The corner of something that drivers cannot see through."""

    number = _serial("point")
    x_ft = _coordinate(5, "x of the corner")
    y_ft = _coordinate(9, "y of the corner")


class GeometryOptionsCard(TexasCard, kind="geometry options card"):
    """Chooses the paths and the plots."""

    _PLOTS: ClassVar = {"PLOT": "ball pen", "PLOTI": "ink pen", "NOPLOT": "none", "": "ball pen"}

    paths = Text(
        1,
        8,
        "choice of paths",
        choices={"PRIMARY": "lawful ones", "OPTION1": "also one lane over", "": "as PRIMARY"},
    )
    plot = Text(11, 18, "choice of plot", choices=_PLOTS)
    frames = Text(
        21,
        28,
        "frames for the paths",
        choices={
            "SAME": "one",
            "SEPARATE": "one for each approach",
            "SEPARAT": "as SEPARATE",
            "": "as SEPARATE",
        },
    )
    approach_scale = _scale(31, "whole plot", "given_approach_scale_ft_per_in")
    intersection_scale = _scale(41, "enlargement", "given_intersection_scale_ft_per_in")
    largest_radius_ft = Real(
        51, 60, "largest radius of a curved path", unit="ft", decimals=2, default=500, at_least=100
    )
    conflict_distance_ft = Int(
        61,
        65,
        "distance within which left turns conflict",
        unit="ft",
        default=10,
        at_least=1,
        at_most=40,
        usual=(6, 20),
    )
    paper_width_in = Real(66, 70, "width of the paper", unit="in", default=30, at_least=1)

    def _unused(self) -> Collection[Field[Any]]:
        is_off = self._readable(GeometryOptionsCard.plot) == "NOPLOT"
        return self._named("frames") if is_off else ()


class ImageNameCard(TexasCard, kind="image name card", evidence=UNTRIED_CARD):
    """Version 6: the picture beneath the animation. It comes just before the special vehicles."""

    file = Text(1, 80, "name of the image file")


class ImagePlaceCard(TexasCard, kind="image place card", evidence=UNTRIED_CARD):
    """Follows the image name card. GEOPRO prints its fields as text, and so does cardsim."""

    file_type = Text(1, 3, "kind of file")
    attachment = Text(4, 11, "point of the image that is placed")
    x_shift = Text(12, 18, "its x")
    y_shift = Text(19, 25, "its y")
    rotation = Text(26, 41, "rotation, clockwise")
    scale = Text(42, 59, "scale")


def is_outbound(card: ApproachCard) -> bool:
    return card._is_outbound


def set_outbound(card: ApproachCard, outbound: bool) -> None:
    """An outbound approach's card has no fields of traffic."""
    card._is_outbound = outbound
