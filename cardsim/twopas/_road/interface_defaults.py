"""The first part of TWPSUSER.TDF, which the 1998 interface copied into the decks that it made.

Only some of its line numbers are attested, so each value is found by the name beside it.
"""

import re
from collections import defaultdict
from typing import Any

from cardsim._core.card_checks import check_card
from cardsim._core.cards import card_from, finding_on
from cardsim._core.findings import InputError, Severity, errors
from cardsim._core.source import load
from cardsim._core.study.document import Document, Node
from cardsim.twopas._input import user_defaults
from cardsim.twopas._input.optional_cards import LAST_TRUCK
from cardsim.twopas._input.user_defaults import FILE_NAME, DefaultLine
from cardsim.twopas._road.defaults import Defaults
from cardsim.twopas._study import TYPES

_FIRST_LINE = 21
_LIGHT = TYPES - LAST_TRUCK
_COUNTS = {
    "SMIN": 1, "SNOM": 1, "PREC": 1, "NUPG": 2, "FRC": 2 * TYPES, "ZKCOR": 1, "BKPM": 10,
    "JPS": 1, "LFAV": 1, "WOHP": LAST_TRUCK, "WOA": LAST_TRUCK, "FLG": TYPES, "CPE": LAST_TRUCK,
    "CDE": LAST_TRUCK, "KCWLF": 1, "PO": _LIGHT, "SP1": _LIGHT, "TOTCWL": 1,
}  # fmt: skip
_CRAWL = ("JD", "XCWN", "CW2", "CW0", "SCWL")
_SCANNED_AS = {"CS0": "CW0"}
_CHOICES = {"JPS": (2, 3), "LFAV": (1, 2, 3), "JD": (0, 1, 2)}
_RUN = {
    "SMIN": "least_sight_ft",
    "SNOM": "nominal_sight_ft",
    "PREC": "reconsider_chance",
    "ZKCOR": "gap_sensitivity",
}
_TRUCK = {
    "WOHP": "weight_lb_per_hp",
    "WOA": "weight_lb_per_ft2",
    "FLG": "length_ft",
    "CPE": "power_factor",
    "CDE": "drag_factor",
}


def read(asking: Node, study: Document) -> Defaults | None:
    """A file that is missing or unreadable is told of when the deck is checked."""
    path = user_defaults.find(study.folder)
    try:
        source = load(path) if path else None
    except InputError:
        source = None
    if source is None:
        return None
    values: dict[str, list[float]] = defaultdict(list)
    for line in source.lines[_FIRST_LINE - 1 :]:
        card = card_from(DefaultLine, line, source.name)
        name = next(iter(re.findall(r"\w+", card.description)), "")
        name = _SCANNED_AS.get(name, name)
        if name in _COUNTS or name in _CRAWL:
            faults = errors(check_card(card))
            if not faults and card.value not in _CHOICES.get(name, (card.value,)):
                cure = f"give one of {', '.join(map(str, _CHOICES[name]))}"
                message, field = f"{name} cannot be {card.value:g}", DefaultLine.value
                faults = [finding_on(card, Severity.ERROR, "out-of-range", message, cure, field)]
            if faults:
                study.findings += faults
                return None
            values[name].append(card.value)
    zones = int(sum(values["TOTCWL"]))
    for name, count in (_COUNTS | dict.fromkeys(_CRAWL if zones else (), zones)).items():
        if len(values[name]) != count:
            message = f"{FILE_NAME} names {name} on {len(values[name])} lines, not {count}"
            cure = "restore its lines, with the names from column 27 on"
            study.report(Severity.ERROR, "user-defaults", message, cure, asking)
            return None
    return _defaults(values)


def _defaults(values: dict[str, list[float]]) -> Defaults:
    run: dict[str, Any] = {key: values[name][0] for name, key in _RUN.items()}
    run["driver_factors"] = values["BKPM"]
    run["trucks"] = [
        {"vehicle_type": n + 1} | {key: values[name][n] for name, key in _TRUCK.items()}
        for n in range(LAST_TRUCK)
    ]
    light = zip(values["PO"], values["SP1"], values["FLG"][LAST_TRUCK:], strict=True)
    run["light_vehicles"] = [
        dict(zip(("acceleration_fps2", "top_speed_fps", "length_ft"), own, strict=True))
        | {"vehicle_type": n, "crawls": 1 if n == values["KCWLF"][0] else None}
        for n, own in enumerate(light, LAST_TRUCK + 1)
    ]
    crawls = list(zip(*(values[name] for name in _CRAWL), strict=False))[: int(values["TOTCWL"][0])]
    one, two = (
        {
            "upstream": values["NUPG"][way],
            "type_mix": values["FRC"][way * TYPES :][:TYPES],
            "crawl_zones": [
                dict(zip(("start_ft", "end_ft", "mean_fps", "deviation_fps"), own, strict=True))
                for direction, *own in sorted(crawls, reverse=bool(way))
                if direction == way + 1
            ],
        }
        for way in range(2)
    )
    road = {"drops": values["JPS"][0], "favoured_lane": values["LFAV"][0]}
    return Defaults(run, road, (one, two))
