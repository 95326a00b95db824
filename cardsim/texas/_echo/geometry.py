"""The geometry and driver-vehicle deck, from the printouts of GEOPRO and DVPRO."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from cardsim._core.cards import Card, all_fields, declared_fields
from cardsim._core.printout.layout import Block
from cardsim.texas._echo import classes
from cardsim.texas._echo.records import Echo, list_cards, too_little
from cardsim.texas._input import geometry_cards as cards
from cardsim.texas._input import traffic_cards
from cardsim.texas._input.base_cards import TitleCard
from cardsim.texas._report import common_layouts as layouts
from cardsim.texas._study import MOST_LEGS, Turn
from cardsim.texas._traffic.version_6.draws import own_seed

_DRAWN = {"arcs": cards.ArcCard, "lines": cards.LineCard, "sight_points": cards.SightPointCard}
_TURNS = dict(zip(("u_turn", "left", "straight", "right"), Turn, strict=True))
_TRAFFIC = (*declared_fields(cards.DemandFields), "percent_free_u_turns")
# Only a diamond has this outbound approach.
_INSIDE_A_DIAMOND = 13
# As version 6's editor numbers them.
_ON_THE_RIGHT = (2, 3, 4, 6, 9, 10, 11, 12)


def geometry_cards(geopro: Echo, dvpro: Echo, version: str) -> Iterator[Card]:
    """Without DVPRO's printout, the approaches have no traffic."""
    inbound = _listed(geopro, layouts.INBOUND_TABLE, "inbound_approaches")
    outbound = _listed(geopro, layouts.OUTBOUND_TABLE, "outbound_approaches")
    total, is_diamond = len(inbound) + len(outbound), _INSIDE_A_DIAMOND in outbound
    free_u_turns = sum(
        code
        for code, number in cards.FREE_U_TURN_APPROACHES.items()
        if is_diamond and number in inbound
    )
    yield TitleCard(title=geopro.title, version=version)
    yield cards.InboundCountCard(count=len(inbound), interchange=f" {cards.DIAMOND}" * is_diamond)
    yield cards.ApproachListCard(approaches=inbound)
    yield cards.OutboundCountCard(
        count=len(outbound),
        legs=MOST_LEGS if is_diamond else None,
        free_u_turn_lanes=free_u_turns or None,
    )
    yield cards.ApproachListCard(approaches=outbound)
    yield _traffic_options(geopro, dvpro, total)
    places = geopro.under(layouts.APPROACH_TABLE).counted(total, "layout", "approach", "approaches")
    table = dvpro.under(layouts.APPROACH_TABLE)
    demands = table.counted(total if dvpro else 0, "layout", "approach", "approaches")
    for place, demand in zip_longest(places, demands):
        if demand and any(demand[name] != place[name] for name in ("azimuth_deg", "lanes")):
            raise too_little("GEOPRO and DVPRO printed different intersections", geopro.file)
        side = "LR"[place["approach"] in _ON_THE_RIGHT] if is_diamond else None
        yield from _approach(place, demand if place["approach"] in inbound else None, dvpro, side)
    for name, kind in _DRAWN.items():
        table = geopro.under(layouts.DRAWN[name][0])
        items = table.counted(table[name] if table else 0, name, all_fields(kind)[0].echo)
        yield cards.CountCard(count=len(items))
        yield from (item.card(kind) for item in items)
    options = geopro.under(layouts.OPTIONS_TABLE)
    yield _options(options)
    yield from classes.class_cards(dvpro)
    if image := options.only("images"):
        yield from (image.card(cards.ImageNameCard), image.card(cards.ImagePlaceCard))
    yield from classes.special_vehicles(dvpro)


def _listed(geopro: Echo, heading: Block, total: str) -> list[int]:
    table = geopro.under(heading)
    rows = table.counted(table[total], "layout", "approach", total.replace("_", " "))
    return [row["approach"] for row in rows]


def _traffic_options(geopro: Echo, dvpro: Echo, approaches: int) -> Card:
    given = {"approaches": approaches, "image": "YES" if geopro.only("images") else None}
    if not dvpro:
        return cards.TrafficOptionsCard(**given)
    has_bodies = dvpro.shows_added and dvpro["own_vehicles"] == "YES"
    return dvpro.under(layouts.TRAFFIC_OPTIONS_TABLE).card(
        cards.TrafficOptionsCard,
        ("plot", "plot_size_in"),
        vehicle_attributes=traffic_cards.WITH_BODIES if has_bodies else None,
        **given,
    )


def _approach(place: Echo, demand: Echo | None, dvpro: Echo, side: str | None) -> Iterator[Card]:
    count, kind = place["lanes"], cards.ApproachCard
    lanes = [_lane(each) for each in place.counted(count, "lanes", "lane")]
    periods = (
        demand.counted(demand.get("traffic_periods", 0), "periods", "period") if demand else []
    )
    own = demand.only("demands") if demand else None
    traffic = dict.fromkeys(_TRAFFIC) | (_traffic(own, place["approach"], dvpro) if own else {})
    yield place.card(kind, traffic_periods=len(periods) or None, side=side, **traffic)
    if demand and own and (own["volume_vph"] or own.get("mean_speed_mph") is not None):
        yield from _mix(own)
        shares = demand.counted(count, "entry_lanes", "lane", "lanes")
        for lane, share in zip(lanes, shares, strict=True):
            lane["percent_entering"] = share["percent_entering"]
        lanes[0]["seed"] = own_seed(own["seed"]) if own.shows_added else None
    yield from list_cards(cards.LaneCard, **{name: [x[name] for x in lanes] for name in lanes[0]})
    for period in periods:
        yield period.card(traffic_cards.TrafficPeriodCard)
        yield from _mix(period)


def _traffic(own: Echo, number: int, dvpro: Echo) -> dict[str, Any]:
    """Of an approach with no volume, version 6 prints only the distribution, in a later table."""
    if own.shows_added and not own["volume_vph"]:
        rows = dvpro.under(layouts.HEADWAY_TABLE).records("headways", "approach")
        named = (row.get("distribution") for row in rows if row["approach"] == number)
        return {"distribution": next(named, cards.INTERNAL_APPROACH if rows else None)}
    values = own.values(cards.DemandFields, ("parameter",))
    if len(shares := values["percent_to"]) > MOST_LEGS:
        values["percent_to"] = [*shares[MOST_LEGS:], *shares[len(shares) - MOST_LEGS : MOST_LEGS]]
    return values | {"percent_free_u_turns": own.get("percent_free_u_turns")}


def _mix(own: Echo) -> Iterator[Card]:
    shares = own["percent_by_class"] if own["own_mix"] == "YES" else []
    return list_cards(traffic_cards.VehicleMixCard, percent=shares)


def _lane(row: Echo) -> dict[str, Any]:
    """The letters are found by their kind, not their column, which a scan has lost."""
    printed = row["turns"]
    blank = "X" if "X" in printed else None
    turns = {
        name: turn.letter if turn.letter in printed else blank for name, turn in _TURNS.items()
    }
    users = "".join(x if x in row["users"] else " " for x in "BERV") if row.shows_added else None
    unprinted = {"seed": None, "percent_entering": None}
    return unprinted | row.values(cards.LaneCard, **turns, **unprinted, users=users) | turns


def _options(table: Echo) -> Card:
    kind, frames = cards.GeometryOptionsCard, table.get("frames")
    if not frames:
        unprinted = ("approach_scale", "intersection_scale", "paper_width_in")
        return table.card(kind, unprinted, plot="NOPLOT", frames=None)
    plot = "PLOTI" if table.get("pen") == "INK PEN" else "PLOT"
    return table.card(kind, plot=plot, frames="SAME" if "SAME" in frames else "SEPARATE")
