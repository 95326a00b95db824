"""Studies for the tests and the validation. Each goes through the TOML reader."""

import json
import random

from cardsim import _api
from cardsim._core.source import decode
from tests.validation import ROOT

DECKS, GOLDEN = ROOT / "decks/twosim", ROOT / "golden/twosim"
MILE = 5280


def text_of(length_ft=2 * MILE, flow_vph=800, **sections):
    """A section is a dict, or a list of them. `road` and `traffic` are added to."""
    sections["road"] = {"length_ft": length_ft, **sections.get("road", {})}
    sections["traffic"] = {"flow_vph": flow_vph, **sections.get("traffic", {})}
    lines = ["format = 1", 'program = "twosim"']
    for name, section in sections.items():
        is_list = isinstance(section, list)
        for item in section if is_list else [section]:
            lines.append(f"[[{name}]]" if is_list else f"[{name}]")
            lines += [f"{key} = {json.dumps(value)}" for key, value in item.items()]
    return "\n".join(lines) + "\n"


def road(*arguments, **sections):
    return _api.deck_of([decode(text_of(*arguments, **sections).encode(), "road.toml")])


def stretch(start_ft, end_ft, **more):
    return {"start_ft": start_ft, "end_ft": end_ft, **more}


def random_road(seed):
    """Any mix of features, over the whole range that a study allows."""
    rng = random.Random(seed)
    length = rng.randint(3000, 16_000)

    def stretches(most, **ranges):
        ends = sorted(rng.sample(range(0, length, 50), 2 * rng.randint(0, most)))
        return [
            stretch(*pair, **{name: rng.uniform(*bounds) for name, bounds in ranges.items()})
            for pair in zip(ends[::2], ends[1::2], strict=True)
        ]

    delay = rng.choice([0.78, rng.uniform(0, 1.5)])
    sections = {
        "road": {"warm_up_zone_ft": rng.randint(1320, 3000)},
        "time": {"warm_up_min": 0, "test_min": 8},
        "traffic": {
            "opposing_flow_vph": rng.choice([0, 100, 300, rng.randint(0, 2500)]),
            "truck_percent": rng.choice([0, 10, rng.randint(0, 100)]),
        },
        "drivers": {
            "desired_speed_mph": rng.uniform(30, 80),
            "speed_deviation_mph": rng.choice([10, rng.uniform(0, 10)]),
            "least_safety_delay": delay,
            "most_safety_delay": delay + rng.uniform(0, 0.6),
            "pace_car": rng.random() < 0.5,
            "pass_in_warm_up": True,
        },
        "passing_zones": rng.choice([[stretch(0, length)], stretches(3)]),
        "grades": stretches(2, percent=(-15, 15)),
        "curves": stretches(
            rng.choice([0, 2]), radius_ft=(50, 900), superelevation_percent=(-4, 14)
        ),
    }
    if rng.random() < 0.5:
        sections["driveway"] = {
            "position_ft": rng.randint(0, length),
            "curb_radius_ft": rng.randint(10, 100),
            "exit_percent": rng.randint(0, 50),
            "flow_vph": rng.randint(0, 500),
        }
    return road(length, rng.choice([500, 900, rng.randint(0, 2500)]), **sections)
