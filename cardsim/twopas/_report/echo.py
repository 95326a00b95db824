"""The echo of the deck: each card on a line of its own, widened.

Scripts cut PREC, ZKCOR, the driver factors and the first seed from it, so those columns are
fixed. The rest of the spacing is inferred.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from cardsim._core.printout.layout import Block
from cardsim._core.result import Row


class EchoedCard(NamedTuple):
    kind: str
    values: dict[str, Any]


def _card(*lines: str, key: Sequence[str] = (), card: str = "") -> Block:
    return Block(lines, "cards", tuple(key), {"card": card}, "item")


def _directed(mark: str, reals: str) -> Block:
    line = f" {mark}{{direction:I4}}{{counts:2I6}}{{sequence:I6}}{{start_ft:F14.2}}{reals}"
    return _card(line, key=("direction", "sequence"), card=mark)


_SPEED_ZONE = "{end_ft:F14.2}{mean_fps:F14.3}{deviation_fps:F14.3}"
_OPERATING = (
    "{operating_from:F10.4}{operating_to:F10.4}"
    "{acceleration_restraint:F10.4}{speed_restraint:F10.4}"
)
_VEHICLE = ("vehicle_type",)

COMMENT = Block([" {text:A76}"])

# By the kind of card.
BLOCKS = {
    "card 1": _card(
        "  1 {snapshot_every_s:I7}{snapshots:I6}{warm_up_min:F12.3}{test_min:F12.3}{step_s:F12.3}"
        "{right_curve_reach_s:F12.3}{fuel:F12.3}",
        card="1",
    ),
    "card 2": _card(
        "  2 {user_defaults:I7}{length_ft:F16.2}{stations_1:F12.0}{stations_2:F12.0}"
        "{least_sight_ft:F13.2}{nominal_sight_ft:F13.2}    {reconsider_chance:F6.4}",
        card="2",
    ),
    "card 3": _card(
        "  3 "
        + "".join(
            f"{{flow_vph[{n}]:F12.2}}{{percent_following[{n}]:F10.3}}{{upstream[{n}]:I6}}"
            for n in (0, 1)
        ),
        card="3",
    ),
    "card 4 or 5": _card(" 4/5{direction:I3}{shares:13F9.5}", key=["direction"], card="mix"),
    "card 6": _card(f"  6 {{mean_fps:F10.4}}{' ' * 40}{_OPERATING}", card="6"),
    "card 6 of 1986": _card(
        f"  6 {{mean_fps:F10.4}}{{deviation_fps:F10.4}}{{bias_fps:3F10.4}}{_OPERATING}", card="6"
    ),
    "second card 6": _card("  6B{deviation_fps:6F10.4}", card="6b"),
    "third card 6": _card("  6C{bias_fps:6F10.4}", card="6c"),
    "card 7 or 8": _card(" 7/8{direction:I3}{most_fps:13F9.2}", key=["direction"], card="entry"),
    "card 9": _card("  9  {text:A71}", card="9"),
    "card 10": _card(
        " 10  CAR-FOLLOWING SENSITIVITY      {sensitivity:F6.3}",
        "     DRIVER TYPE FACTORS          {driver_factors:10F5.3/  }",
        card="10",
    ),
    "GD card": _card(
        " GD{sequence:I4}{count:I6}            {start_ft:F14.2}{start_percent:F14.4}"
        "{end_percent:F14.4}{end_ft:F14.2}",
        key=["sequence"],
        card="GD",
    ),
    "CV card": _card(
        " CV    {count:I6}      {sequence:I6}{start_ft:F14.2}{radius_ft:F14.2}"
        "{superelevation:F14.4}{angle_degrees:F14.4}",
        key=["sequence"],
        card="CV",
    ),
    "ST card": _directed("ST", "{start_sight_ft:F14.2}{end_sight_ft:F14.2}{end_ft:F14.2}"),
    "PS card": _directed("PS", "{marking:F14.0}{favoured_lane:F14.0}"),
    "CW card": _directed("CW", _SPEED_ZONE),
    "SR card": _directed("SR", _SPEED_ZONE),
    "VC card for a truck": _card(
        f" VC{{vehicle_type:I4}}{' ' * 18}{{weight_lb_per_hp:F14.3}}{{weight_lb_per_ft2:F14.3}}"
        "{length_ft:F14.3}{power_factor:F14.4}{drag_factor:F14.4}",
        key=_VEHICLE,
        card="VC",
    ),
    "VC card for an RV or a car": _card(
        " VC{vehicle_type:I4}            {crawls:I6}{acceleration_fps2:F14.3}"
        "{top_speed_fps:F14.3}{length_ft:F14.3}",
        key=_VEHICLE,
        card="VC",
    ),
    "RN card": _card(f" RN{' ' * 22}{{seeds:5F14.0}}", card="RN"),
    "TO card": _card(f" TO{' ' * 22}{{extra_summaries_min:6F14.3}}", card="TO"),
    "SL card": _card(
        " SL{sequence:I6}{direction:I4}{intervals:2I6}{position_ft:F14.2}    {label:A40}",
        key=("direction", "sequence"),
        card="SL",
    ),
}


def echo_rows(cards: Sequence[EchoedCard]) -> Iterator[Row]:
    """One row for each field of each card."""
    for place, (kind, values) in enumerate(cards, 1):
        for name, value in values.items():
            items = enumerate(value, 1) if isinstance(value, list) else [(None, value)]
            for item, each in items:
                yield {"place": place, "kind": kind, "field": name, "item": item, "value": each}
