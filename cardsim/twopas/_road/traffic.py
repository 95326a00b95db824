"""A direction's vehicles and desired speeds, where a study leaves them to the defaults."""

import hashlib
import math
from typing import Any

from cardsim._core.findings import Severity
from cardsim._core.study.document import Document, Node
from cardsim.twopas._road.nodes import changed, filled, node_of
from cardsim.twopas._study import TYPES

SHARES = {"truck_shares": range(0, 4), "rv_shares": range(4, 8), "car_shares": range(8, TYPES)}

# The 1998 interface's, as its sample deck has them.
_PERCENTS = {"percent_trucks": 10, "percent_rvs": 5}
_TYPE_MIX = (12, 25.6, 34, 28.4, 10, 40, 40, 10, 10, 15, 20, 25, 30)
_DEVIATIONS_FPS = [5.13, 4.4, 5.87]
_BIASES_FPS = [-2.9, -2.9, 0]
# Followers enter as the HCM 2000 has them on an open road, with equal flows each way.
_FOLLOWING_PER_VPH = 0.00176
_SEEDS = 5
_SPEEDS = ("desired_speed_fps", "speed_bias_fps", "speed_deviation_fps")
_SPEED_COLUMNS = 6


def has_shares(direction: Node) -> bool:
    return any(len(direction[name]) for name in SHARES)


def with_traffic(direction: Node, has_usual_speed: bool, document: Document) -> Node:
    """Trucks and RVs want to go slower than cars only at the default speed."""
    following = -100 * math.expm1(-_FOLLOWING_PER_VPH * direction["flow_vph"].value)
    direction = filled(direction, {"percent_following": round(following, 1)})
    direction = filled(direction, {"speed_deviation_fps": _DEVIATIONS_FPS})
    direction = filled(direction, {"speed_bias_fps": _BIASES_FPS} if has_usual_speed else {})
    for node, count in ((direction["speed_deviation_fps"], 3), (direction["type_mix"], TYPES)):
        if node and len(node) != count:
            message, cure = f"there must be {count} items", "give every one"
            document.report(Severity.ERROR, "count", message, cure, node)
            return direction
    asked = [direction[name] for name in (*_PERCENTS, "type_mix") if direction[name]]
    if has_shares(direction) and not asked:
        return direction
    cause = asked[0] if asked else direction
    try:
        shares = _shares(direction)
    except ValueError as fault:
        document.report(Severity.ERROR, "shares", str(fault), "correct the percentages", cause)
        return direction
    return changed(direction, {name: node_of(own, cause.path) for name, own in shares.items()})


def _shares(direction: Node) -> dict[str, Any]:
    listed = [direction[name].plain or [] for name in SHARES]
    whole = sum(map(sum, listed))
    trucks, rvs = (
        direction[name].value if direction[name] else 100 * sum(own) / whole if whole else usual
        for (name, usual), own in zip(_PERCENTS.items(), listed, strict=False)
    )
    if trucks + rvs > 100:
        raise ValueError(f"trucks and RVs come to {trucks + rvs:g}% of the flow")
    shares = {}
    for (name, types), own, percent in zip(
        SHARES.items(), listed, (trucks, rvs, 100 - trucks - rvs), strict=True
    ):
        mix = (direction["type_mix"].plain or _TYPE_MIX)[types.start : types.stop]
        if abs(sum(mix) - 100) > 0.5:
            kinds = f"types {types.start + 1} to {types.stop}"
            raise ValueError(f"in type_mix, {kinds} come to {sum(mix):g}%, not 100%")
        weights = own if sum(own) and not direction["type_mix"] else mix
        shares[name] = [round(percent / 100 * weight / sum(weights), 5) for weight in weights]
    return shares


def with_points(table: Node) -> Node:
    """Speeds from other units, rounded so that their six columns have room for a decimal point."""

    def pointed(node: Node) -> Node:
        if isinstance(node.value, list):
            return Node([pointed(each) for each in node], node.path)
        if not node.is_converted or round(node.value, 4) == node.value:
            return node
        decimals = _SPEED_COLUMNS - 1 - len(f"{node.value:.4f}".partition(".")[0])
        return Node(round(node.value, max(decimals, 0)), node.path)

    return changed(table, {name: pointed(table[name]) for name in _SPEEDS if table[name]})


def seeds_from(seed: int) -> list[int]:
    """Five of eight digits. The 1998 interface's own generator is not known."""
    digests = (hashlib.sha256(f"seed {seed} {n}".encode()).digest() for n in range(_SEEDS))
    return [10**7 + int.from_bytes(digest[:8], "big") % (9 * 10**7) for digest in digests]
