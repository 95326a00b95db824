"""TWOPAS decks built from a few figures, and the sample decks."""

import math
import random

from cardsim import twopas
from cardsim.twopas._input.deck import vehicle_cards
from cardsim.twopas._input.studies import EARLIER_VEHICLES
from tests.validation import ROOT

DECKS = ROOT / "decks/twopas"
GOLDEN = ROOT / "golden/twopas"

MILE = 5280
FPS_PER_MPH = MILE / 3600
NO_PASSING, PASSING, RIGHT_DROPS, LEFT_DROPS = -1, 1, 2, 3

_WITHIN_CATEGORY = ((0.12, 0.256, 0.34, 0.284), (0.1, 0.4, 0.4, 0.1), (0.1, 0.15, 0.2, 0.25, 0.3))


def lines_of(name):
    return (DECKS / f"{name}.inp").read_text().splitlines()


def usual_following(flow):
    """The percent following that the scripts of TWOPAS's users give entering traffic."""
    return round(100 * (1 - math.exp(-0.00176 * flow)), 2)


def road(
    length=2 * MILE,
    flows=(400, 400),
    *,
    following=None,
    minutes=(10, 30),
    mph=60,
    deviation_mph=4,
    trucks=0.0,
    rvs=0.0,
    zones=NO_PASSING,
    grades=(),
    curves=(),
    stations=(),
    sight=2000,
    more=(),
):
    """A deck. All positions, of both directions, are in direction 1's coordinates.

    ``zones`` is one code, or for each direction a list of (upstream end, code, favoured lane).
    ``grades`` holds (start, percent), and ``curves`` (start, radius, superelevation, degrees).
    """
    by_category = zip((trucks, rvs, 1 - trucks - rvs), _WITHIN_CATEGORY, strict=True)
    shares = [round(share * part, 4) for share, parts in by_category for part in parts]
    places = sorted(stations or (0, length))
    if isinstance(zones, int):
        zones = ([(0, zones)], [(length, zones)])
    ends = [*(start for start, _ in grades[1:]), length]
    optional = [
        *(
            twopas.GradeCard(
                sequence=n, count=len(grades), start_ft=start, end_ft=end,
                start_percent=percent, end_percent=percent,
            )
            for n, ((start, percent), end) in enumerate(zip(grades, ends, strict=False), 1)
        ),
        *(
            twopas.CurveCard(
                sequence=n, count=len(curves), start_ft=start, radius_ft=radius,
                superelevation=slope, angle_degrees=degrees,
            )
            for n, (start, radius, slope, degrees) in enumerate(curves, 1)
        ),
        *(
            twopas.ZoneCard(
                direction=direction, counts=[len(own) for own in zones], sequence=n,
                start_ft=start, marking=code, favoured_lane=next(iter(favoured), None),
            )
            for direction, own in enumerate(zones, 1)
            for n, (start, code, *favoured) in enumerate(own, 1)
        ),
        *more,
        *(
            twopas.StationCard(sequence=n, direction=direction, intervals=[1], position_ft=place)
            for direction, own in ((1, places), (2, places[::-1]))
            for n, place in enumerate(own, 1)
        ),
    ]  # fmt: skip
    job = twopas.Job(
        comments=[twopas.CommentCard(run_number=1, text="A MADE ROAD"), twopas.CommentCard()],
        times=twopas.TimeCard(
            warm_up_min=minutes[0], test_min=minutes[1], right_curve_reach_s=5, fuel=-1
        ),
        road=twopas.RoadCard(
            length_ft=length,
            stations_1=len(places),
            stations_2=len(places),
            nominal_sight_ft=sight,
            reconsider_chance=0.2,
        ),
        flows=twopas.FlowCard(
            flow_vph=flows, percent_following=following or map(usual_following, flows)
        ),
        mixes=[twopas.MixCard(direction=n, shares=shares) for n in (1, 2)],
        speeds=twopas.SpeedCard(
            mean_fps=mph * FPS_PER_MPH,
            operating_from=0.6293,
            operating_to=1.6293,
            acceleration_restraint=0.81,
            speed_restraint=0.9,
        ),
        deviations=twopas.DeviationCard(deviation_fps=[deviation_mph * FPS_PER_MPH] * 6),
        biases=twopas.BiasCard(),
        entry_speeds=[twopas.EntrySpeedCard(direction=n, most_fps=[150] * 13) for n in (1, 2)],
        following=twopas.FollowingCard(sensitivity=0.8),
        optional=optional,
    )
    return twopas.Deck([job])


def with_earlier_vehicles(deck):
    """Those that the 1998 report's trials had, which a 1986 deck gets."""
    deck.jobs[0].optional += vehicle_cards(EARLIER_VEHICLES)
    return deck


def mixed_road(zones=PASSING):
    """Of the 1998 report's Table 5.23:4. Its length and warm-up are taken from section 5.6.

    The percent following is the one that best gives its counts of vehicles.
    """
    deck = road(
        10 * MILE, (500, 500), following=(57.5, 57.5), minutes=(25.4, 60), trucks=0.3, rvs=0.3,
        deviation_mph=0.01, zones=zones,
    )  # fmt: skip
    deck.jobs[0].biases.bias_fps = [-7.3, -14.7, 0] * 2
    return with_earlier_vehicles(deck)


def light_road(rvs, zones=PASSING):
    """Of section 5.6: 40 RVs or cars an hour, whose drivers all want 60 mph."""
    deck = road(10 * MILE, (40, 40), minutes=(25.4, 60), rvs=rvs, deviation_mph=0.01, zones=zones)
    return with_earlier_vehicles(deck)


def speed_zones(kind, *zones):
    """CW or SR cards from (direction, start, end, mean, deviation), in the order of travel."""
    counts = [sum(zone[0] == direction for zone in zones) for direction in (1, 2)]
    return [
        kind(
            direction=direction, counts=counts, start_ft=start, end_ft=end, mean_fps=mean,
            sequence=sum(other[0] == direction for other in zones[:n]), deviation_fps=deviation,
        )
        for n, (direction, start, end, mean, deviation) in enumerate(zones, 1)
    ]  # fmt: skip


def random_road(seed, minutes=(2, 10)):
    """Any mixture of the road's features, with flows from light to far past capacity."""
    chance = random.Random(seed)
    length = chance.randrange(4000, 20_000, 100)

    def places(most):
        return sorted(chance.sample(range(300, length - 300, 300), chance.randint(0, most)))

    def zone():
        return chance.choice([-1, 0, 1, 1, 1, 2, 3]), chance.choice([1, 2, 3])

    def flow():
        return chance.choice([50, 200, 400, 600, 900, 1400, 1900, 3000])

    sight_starts, slow = places(6), places(2)
    sights = [
        twopas.SightCard(
            direction=1, counts=[len(sight_starts), 0], sequence=n, start_ft=start,
            end_ft=start + 300, start_sight_ft=chance.choice([100, 600, 2000]),
            end_sight_ft=chance.choice([50, 900, 2000]),
        )
        for n, start in enumerate(sight_starts, 1)
    ]  # fmt: skip
    reduced = [(1, start, start + 300, chance.choice([15, 40, 70]), 3) for start in slow]
    crawls = [(2, start + 300, start, chance.choice([15, 30]), 2) for start in places(2)[::-1]]
    return road(
        length,
        (flow(), flow()),
        following=chance.choice([None, (0, 33), (90, 10)]),
        minutes=minutes,
        mph=chance.choice([35, 50, 60, 70]),
        deviation_mph=chance.choice([0.5, 4, 9]),
        trucks=chance.choice([0, 0.1, 0.5]),
        rvs=chance.choice([0, 0.2]),
        zones=(
            [(start, *zone()) for start in (0, *places(7))],
            [(start, *zone()) for start in (length, *places(7)[::-1])],
        ),
        grades=[(start, chance.choice([-9, -4, 0, 0, 4, 9])) for start in (0, *places(4))],
        curves=[
            (start, chance.choice([100, 400, 1500]), 0.06, chance.choice([-10, 10]))
            for start in places(4)
        ],
        stations=(0, *places(4), length),
        sight=chance.choice([700, 1200, 2000, 5000]),
        more=[
            *sights,
            *speed_zones(twopas.ReducedSpeedCard, *reduced),
            *speed_zones(twopas.CrawlCard, *crawls),
        ],
    )
