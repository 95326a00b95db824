"""The cards that describe drivers and vehicles (report, Table 4.1)."""

from cardsim._core.fields import Int, Real, Series, Text
from cardsim.texas._input.base_cards import (
    MOST_APPROACH_NUMBER,
    MOST_LANES_PER_APPROACH,
    UNTRIED_CARD,
    VERSION_6_CARD,
    Columns,
    Keyword,
    TexasCard,
    added,
    approach_number,
    switch,
)
from cardsim.texas._input.geometry_cards import (
    DRIVER_CLASSES_OF_1977,
    MOST_DRIVER_CLASSES,
    MOST_VEHICLE_CLASSES,
    VEHICLE_CLASSES_OF_1977,
    DemandFields,
)

MOST_UNITS, UNITS_PER_CARD = 8, 4
WITH_BODIES = 10
ROUTES = {
    "N": "at a plain intersection",
    "F": "by a diamond's free U-turn",
    "O": "any other way through a diamond",
    "": "as N or O",
}


def _percent(first: int, last: int, meaning: str, decimals: int = 0) -> Real:
    return Real(first, last, meaning, unit="%", decimals=decimals, at_least=0, at_most=100)


def _by_class(echo: str, meaning: str, unit: str, least: int, most: int) -> Series[int]:
    meaning += " of each class"
    return Series(Int(1, 4, meaning, unit=unit, at_least=least, at_most=most, echo=echo), 20)


def _of_units(first: int, last: int, meaning: str, unit: str = "ft") -> Series[int]:
    return Series(Int(first, last, meaning, unit=unit, at_least=0), UNITS_PER_CARD, 19)


def _order(first: int, meaning: str, unit: str = "s") -> Real:
    return added(Real(first, first + 6, meaning, unit=unit, decimals=2, at_least=0))


class TrafficPeriodCard(DemandFields, kind="traffic period card", evidence=VERSION_6_CARD):
    """Version 6: the traffic of a part of the run. These follow their approach's lane cards."""

    minutes = Int(1, 3, "length of the period", unit="min", at_least=1)
    percent_left_in_median_lane = _percent(4, 6, "share of left turners in the median lane")
    percent_right_in_curb_lane = _percent(7, 9, "share of right turners in the curb lane")
    percent_free_u_turns = _percent(10, 12, "share of U-turners who take the free lane")
    percent_by_lane = Series(
        _percent(13, 15, "share of the volume that enters in each lane"), MOST_LANES_PER_APPROACH
    )


class VehicleMixCard(TexasCard, kind="vehicle mix card"):
    """Follows a card that says YES in columns 78-80. More classes go on to further cards."""

    percent = Series(_percent(1, 5, "share of each vehicle class", 1), 15)


class ClassOptionsCard(TexasCard, kind="class options card"):
    """Says which built-in classes are replaced, and whose trips are printed one by one.

    With more classes than it can log, the logs are on cards of their own.
    """

    own_driver_mix = switch(1, "driver mix cards")
    own_vehicles = switch(4, "the six vehicle cards")
    own_drivers = switch(7, "the two driver cards")
    log_vehicle_class = Series(switch(10, "logging a vehicle class"), VEHICLE_CLASSES_OF_1977)
    log_driver_class = Series(switch(55, "logging a driver class"), DRIVER_CLASSES_OF_1977)


class LogCard(TexasCard, kind="log card", evidence=UNTRIED_CARD):
    """Version 6, with over 15 vehicle or 5 driver classes: those of vehicles, then of drivers."""

    values = Series(switch(1, "logging a class", echo="logged"), 26)


class DriverMixCard(TexasCard, kind="driver mix card"):
    """One for each vehicle class."""

    percent = Series(_percent(1, 5, "share of each driver class", 1), MOST_DRIVER_CLASSES)


class VehicleLengthCard(TexasCard, kind="vehicle length card"):
    """The first of the six vehicle cards. Each list of over 20 classes goes on to further cards."""

    values = _by_class("length_ft", "length", "ft", 4, 200)


class VehicleFactorCard(TexasCard, kind="vehicle factor card"):
    """The second. A sluggish vehicle is below 100, and a responsive one above."""

    values = _by_class("factor", "operating factor", "", 25, 200)


class DecelerationCard(TexasCard, kind="deceleration card"):
    """The third."""

    values = _by_class("deceleration_fps2", "greatest uniform deceleration", "ft/s2", 2, 32)


class AccelerationCard(TexasCard, kind="acceleration card"):
    """The fourth."""

    values = _by_class("acceleration_fps2", "greatest uniform acceleration", "ft/s2", 1, 32)


class TopSpeedCard(TexasCard, kind="top speed card"):
    """The fifth."""

    values = _by_class("top_speed_fps", "top speed", "ft/s", 10, 300)


class TurningRadiusCard(TexasCard, kind="turning radius card"):
    """The sixth. It is printed, and has no effect."""

    values = _by_class("turning_radius_ft", "least turning radius", "ft", 1, 300)


VEHICLE_CARDS = (
    VehicleLengthCard,
    VehicleFactorCard,
    DecelerationCard,
    AccelerationCard,
    TopSpeedCard,
    TurningRadiusCard,
)


class VehicleNameCard(TexasCard, kind="vehicle name card", evidence=VERSION_6_CARD):
    """Version 6, with 10 vehicle attributes: the seventh. BC or BC-1 is a bicycle, RAIL a train."""

    values = Series(Keyword(1, 8, "name of each class", echo="name"), 10)


class VehicleHeightCard(TexasCard, kind="vehicle height card", evidence=VERSION_6_CARD):
    """The eighth. It is printed, and has no effect."""

    values = _by_class("height_ft", "height", "ft", 0, 99)


class VehicleWidthCard(TexasCard, kind="vehicle width card", evidence=VERSION_6_CARD):
    """The ninth. A vehicle avoids a lane that is narrower than itself."""

    values = _by_class("width_ft", "width", "ft", 0, 99)


BODY_CARDS = (VehicleNameCard, VehicleHeightCard, VehicleWidthCard)


class VehicleUnitsCard(TexasCard, kind="vehicle units card", evidence=VERSION_6_CARD):
    """One for each class, after the widths. Each field but the count is a list of four.

    A vehicle of more units has a second card, which leaves the count blank.
    """

    count = Int(1, 2, "number of units", at_least=0, at_most=MOST_UNITS)
    length_ft = _of_units(3, 5, "length of a unit")
    width_ft = _of_units(6, 7, "its width")
    drawing_order = _of_units(8, 9, "its place in the order of drawing", "")
    front_point_ft = _of_units(10, 11, "from its front to its front axle or its hitch")
    rear_point_ft = _of_units(12, 14, "from its front to its rear axle")
    hitch_ft = _of_units(15, 17, "from its front to the hitch of the next unit")
    taper_length_ft = _of_units(18, 19, "length of its tapered part")
    taper_width_ft = _of_units(20, 21, "width of its tapered part")


class DriverFactorCard(TexasCard, kind="driver factor card"):
    """The first of the two driver cards. A slow driver is below 100, an aggressive one above."""

    values = Series(
        Int(1, 4, "operating factor of each class", at_least=25, at_most=200, echo="factor"),
        MOST_DRIVER_CLASSES,
    )


class ReactionTimeCard(TexasCard, kind="reaction time card"):
    """The second."""

    values = Series(
        Real(
            1,
            5,
            "perception-reaction time",
            unit="s",
            decimals=1,
            above=0,
            at_most=5,
            echo="reaction_s",
        ),
        MOST_DRIVER_CLASSES,
    )


DRIVER_CARDS = (DriverFactorCard, ReactionTimeCard)


class SpecialVehicleCard(TexasCard, kind="special vehicle card"):
    """Adds one vehicle to the traffic. Any number of these may end the deck."""

    entry_s = Real(1, 10, "time of entry", unit="s", decimals=2, at_least=0, at_most=600_000)
    vehicle_class = Int(11, 15, "vehicle class", at_least=1, at_most=MOST_VEHICLE_CLASSES)
    driver_class = Int(16, 20, "driver class", at_least=1, at_most=MOST_DRIVER_CLASSES)
    desired_speed_fps = Int(21, 25, "desired speed", unit="ft/s", at_least=5, at_most=200)
    to_approach = approach_number(26, 30, "outbound approach")
    approach = approach_number(31, 35, "inbound approach")
    lane = Int(36, 40, "inbound lane", at_least=1, at_most=MOST_LANES_PER_APPROACH)
    log = Int(41, 45, "switch for logging its trip", choices={0: "no", 1: "yes"})
    route = added(Text(46, 46, "route", choices=ROUTES))
    stop_at_s = _order(47, "time of a forced stop; 0 is none")
    stop_approach = added(
        Int(54, 57, "approach of the stop, or minus its path", at_most=MOST_APPROACH_NUMBER)
    )
    stop_position_ft = _order(58, "position of the stop", "ft")
    stop_for_s = _order(65, "length of the stop")
    go_at_s = _order(72, "time from which it is forced to go; 0 is never")
    go_for_s = _order(79, "time for which it is")
    run_red_at_s = _order(86, "time from which it runs red signals; 0 is never")
    run_red_for_s = _order(93, "time for which it does")
    emergency = added(switch(100, "an emergency vehicle"))
    orders = added(Columns(46, 200, "all the fields from the route on, as text"))
