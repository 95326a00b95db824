"""From a study's values to the geometry and driver-vehicle cards."""

from collections.abc import Iterator
from typing import Any

from cardsim._core.cards import Card
from cardsim._core.study.document import Node
from cardsim._core.study.sections import Punch
from cardsim.texas._input import geometry_cards as geometry
from cardsim.texas._input.base_cards import TitleCard
from cardsim.texas._input.dialects import dialect_marked
from cardsim.texas._input.simulation_checks import minutes_of_traffic
from cardsim.texas._input.studies import share_columns
from cardsim.texas._study_form import geometry_keys as keys
from cardsim.texas._study_form.class_cards import class_cards, class_counts, mix_cards
from cardsim.texas._study_form.parts import counted, refuse, yes_or_no


def geometry_cards(root: Node, punch: Punch) -> Iterator[Card]:
    options, approaches, image = root["traffic"], root["approaches"], root["image"]
    counts = class_counts(options, dialect_marked(root["version"].value or ""))
    inbound, outbound = _listed(root, "inbound", punch), _listed(root, "outbound", punch)
    diamond = Node(f" {geometry.DIAMOND}" if root["diamond"].value else None, root["diamond"].path)
    yield punch.card(TitleCard, root, title=root["title"], version=root["version"])
    yield punch.card(geometry.InboundCountCard, approaches, count=len(inbound), interchange=diamond)
    yield punch.card(geometry.ApproachListCard, approaches, approaches=inbound)
    yield punch.card(
        geometry.OutboundCountCard,
        approaches,
        count=len(outbound),
        legs=root["legs"],
        free_u_turn_lanes=root["free_u_turn_lanes"],
    )
    yield punch.card(geometry.ApproachListCard, approaches, approaches=outbound)
    has_image = Node("YES", image.path) if image else options["image"]
    derived = {"approaches": len(approaches), "image": has_image, "minutes": _minutes(root)}
    yield keys.OPTIONS.card(punch, options, **derived, **counts)
    columns = share_columns([number.value for number in outbound], bool(diamond))
    for approach in approaches:
        yield from _approach(approach, columns, counts["vehicle_classes"], punch)
    for name, part in keys.DRAWN.items():
        yield punch.card(geometry.CountCard, root[name], count=len(root[name]))
        for place, item in enumerate(root[name], 1):
            yield part.card(punch, item, number=item["number"] or place)
    yield keys.PATHS.card(punch, root["paths"], **keys.PLOT.given(root["plot"]))
    yield from class_cards(options, counts, punch)
    if has_image.value == "YES":
        yield from (keys.IMAGE_NAME.card(punch, image), keys.IMAGE_PLACE.card(punch, image))
    for item in options["special_vehicles"]:
        yield keys.SPECIAL.card(punch, item, log=int(bool(item["log"].value)))


def _minutes(root: Node) -> Node:
    """Unless it is given, the traffic lasts as long as a blank card says, or else the whole run."""
    given, run = root["traffic"]["generated_min"], root["simulation"]
    needed = minutes_of_traffic(run["start_up_min"].value or 0, run["measured_min"].value or 0)
    field = geometry.TrafficOptionsCard.minutes
    usual = dialect_marked(root["version"].value or "").fields.get(field, field).default
    return given if given or needed <= (usual or 0) else Node(needed, given.path)


def _listed(root: Node, direction: str, punch: Punch) -> list[Node]:
    own = [each["number"] for each in root["approaches"] if each["direction"].value == direction]
    order = root[f"{direction}_order"]
    if len(order) and sorted(order.plain) != sorted(number.value for number in own):
        cure = f"list each of {', '.join(str(number.value) for number in own)} once"
        refuse(punch, order, "order", f"these are not the {direction} approaches", cure)
    return list(order) or own


def _approach(node: Node, columns: dict[int, int], classes: int, punch: Punch) -> Iterator[Card]:
    demand, lanes = node["traffic"], list(node["lanes"])
    periods, more = demand["periods"], dict[str, Any]()
    if node["direction"].value == "inbound":
        more = keys.DEMAND.given(demand) | _shares_and_mix(demand, columns, punch)
        more["traffic_periods"] = Node(len(periods) or None, periods.path)
    elif demand:
        message, cure = "an outbound approach has no traffic of its own", "remove this"
        refuse(punch, demand, "outbound-traffic", message, cure)
    yield keys.APPROACH.card(punch, node, lanes=counted(node["lanes"]), **more)
    yield from mix_cards(demand["percent_by_class"], classes, punch)
    for at in range(0, len(lanes), 2):
        pair = [_lane(lane) for lane in lanes[at : at + 2]]
        fields = {name: [lane[name] for lane in pair] for name in pair[0]}
        seed = [] if at else [demand["seed"]]
        yield punch.card(geometry.LaneCard, node["lanes"], seed=seed, **fields)
    for period in periods:
        yield keys.PERIOD.card(punch, period, **_shares_and_mix(period, columns, punch))
        yield from mix_cards(period["percent_by_class"], classes, punch)


def _shares_and_mix(demand: Node, columns: dict[int, int], punch: Punch) -> dict[str, Any]:
    shares, mix = {}, demand["percent_by_class"]
    for item in demand["destinations"]:
        number = item["approach"]
        if number.value not in columns or columns[number.value] in shares:
            fault = "is given twice" if number.value in columns else "is not a way out"
            cure = f"give each of {', '.join(map(str, columns))} at most once"
            refuse(punch, number, "destination", f"approach {number.value} {fault}", cure)
        else:
            shares[columns[number.value]] = item["percent"]
    none, places = Node(0, demand["destinations"].path), max(columns.values(), default=-1) + 1
    return {
        "percent_to": [shares.get(at, none) for at in range(places)],
        "own_mix": Node(yes_or_no(len(mix)), mix.path),
    }


def _lane(node: Node) -> dict[str, Node]:
    begin, end, turns = node["begin_ft"], node["end_ft"], node["turns"]
    is_open = not node["blocked_from_ft"] and not node["blocked_to_ft"]
    return {
        "first_begin_ft": begin,
        "first_end_ft": end if is_open else node["blocked_from_ft"] or begin,
        "second_begin_ft": begin if is_open else node["blocked_to_ft"] or end,
        "second_end_ft": end,
        **{name: node[name] for name in keys.LANE_FIELDS},
        **{
            name: Node(letter if word in (turns.plain or ()) else None, turns.path)
            for word, (name, letter) in keys.TURNS.items()
        },
    }
