"""Builds version 6 decks of diamond interchanges with one-way frontage roads."""

import random
from dataclasses import dataclass, field

from cardsim import texas
from tests.validation.texas.intersections import LANE_FT, lane_cards, titled

CENTRE_FT, CORNER_FT, APPROACH_FT, EXIT_FT = 3000, 20, 600, 250
EXTERNAL, EXITS = (2, 3, 7, 8), (9, 10, 14, 15)
_REACHES = {2: (9, 14, 15), 3: EXITS, 7: (9, 10, 14), 8: EXITS}
# Each phase: the approach that is green, and the internal road that is protected.
FOUR_PHASES = ((3, 5), (2, 5), (8, 4), (7, 4))
# Both cross streets, both internal roads, and both frontage roads, which must then be stored.
THREE_PHASES = ((2, 7), (4, 5), (3, 8))


@dataclass
class Diamond:
    internal_ft: int = 200
    lanes: int = 2
    volumes: dict = field(default_factory=dict)
    mph: int = 30
    mix: list | None = None


def geometry(plan, minutes=12, special=()):
    cards = [
        titled("A DIAMOND", is_version_6=True),
        texas.InboundCountCard(count=6, interchange=" DIA"),
        texas.ApproachListCard(approaches=[4, 5, *EXTERNAL]),
        texas.OutboundCountCard(count=6, legs=6),
        texas.ApproachListCard(approaches=[13, 12, *EXITS]),
        texas.TrafficOptionsCard(approaches=12, minutes=minutes),
    ]
    for number in (*EXTERNAL, 4, 5, *EXITS, 12, 13):
        cards += _approach(plan, number)
    return [
        *cards,
        *(texas.CountCard(count=0) for _ in range(3)),
        texas.GeometryOptionsCard(paths="PRIMARY", plot="NOPLOT"),
        texas.ClassOptionsCard(own_driver_mix="NO", own_vehicles="NO", own_drivers="NO"),
        *special,
    ]


def _place(plan, number):
    """Azimuth, origin from the centre, and length. The west half is the east half turned about."""
    twins = {7: 2, 8: 3, 14: 9, 15: 10, 4: 5, 13: 5, 12: 5}
    width, near = plan.lanes * LANE_FT, plan.internal_ft // 2
    reach, far = width + CORNER_FT, near + width + 2 * CORNER_FT
    azimuth, x, y, length = {
        2: (270, far + APPROACH_FT, 0, APPROACH_FT),
        3: (0, near + CORNER_FT, -reach - APPROACH_FT, APPROACH_FT),
        9: (0, near + CORNER_FT, reach, EXIT_FT),
        10: (90, far, 0, EXIT_FT),
        5: (270, near, 0, 2 * near),
    }[twins.get(number, number)]
    if number in twins and number != 12:
        return (azimuth + 180) % 360, -x, -y, length
    return azimuth, x, y, length


def _approach(plan, number):
    azimuth, x, y, length = _place(plan, number)
    is_internal, traffic = number in (4, 5, 12, 13), {}
    if number in EXTERNAL:
        count = len(_REACHES[number])
        shares = dict(zip(_REACHES[number], [100 - 25 * (count - 1), 25, 25, 25], strict=False))
        traffic = {
            "distribution": "NEGEXP",
            "volume_vph": plan.volumes.get(number, 0),
            "mean_speed_mph": plan.mph,
            "speed_85_mph": plan.mph + 2,
            "percent_to": [0, 0, *(shares.get(each, 0) for each in EXITS)],
            "own_mix": "YES" if plan.mix else "NO",
        }
    elif number in (4, 5):
        traffic = {"distribution": "XXXXXXX"}
    card = texas.ApproachCard(
        number=number,
        azimuth_deg=azimuth,
        x_ft=CENTRE_FT + x,
        y_ft=CENTRE_FT + y,
        speed_limit_mph=plan.mph,
        lanes=plan.lanes,
        side="R" if number in (2, 3, 4, 9, 10, 12) else "L",
        **traffic,
    )
    first = "" if number in (2, 7, 10, 15) else "L"
    last = "" if is_internal else "R"
    turns = ["S" + first * (at == 0) + last * (at == plan.lanes - 1) for at in range(plan.lanes)]
    shares = [100 // plan.lanes + (at == 0) * (100 % plan.lanes) for at in range(plan.lanes)]
    lanes = [
        ((0, length, 0, length), each, share if number in EXTERNAL else None)
        for each, share in zip(turns, shares, strict=True)
    ]
    mix = [texas.VehicleMixCard(percent=plan.mix)] if plan.mix and number in EXTERNAL else []
    return [card, *mix, *lane_cards(lanes)]


def simulation(plan, control, phases=(), green_s=20, minutes=10, step=0.5, **settings):
    """Pretimed if it has phases. Otherwise the frontage roads have the signs, if there are any."""
    major, minor = {1: (2, 2), 2: (2, 3), 3: (2, 4), 4: (4, 4), 5: (5, 7)}[control]
    inbound = (*EXTERNAL, 4, 5)
    codes = [minor if number in (3, 8) else major for number in inbound for _ in range(plan.lanes)]
    parameters = texas.ParameterCard(
        start_up_min=0, measured_min=minutes, step_s=step, control=control, **settings
    )
    cams = []
    for at, phase in enumerate(phases):
        following = phases[(at + 1) % len(phases)]
        for seconds, is_change in ((green_s, False), (4, True)):
            shown = [_shown(n, phase, following if is_change else phase) for n in inbound]
            indications = [each for each in shown for _ in range(plan.lanes)]
            cams.append(texas.CamCard(phase=at + 1, seconds=seconds, indications=indications))
    return [
        titled("CONTROL", is_version_6=True),
        parameters,
        texas.LaneControlCard(controls=codes + [1] * 6 * plan.lanes),
        *([texas.CamCountCard(count=len(cams))] if cams else []),
        *cams,
    ]


def _shown(number, phase, following):
    if number not in phase:
        return "AR"
    return "AA" if number not in following else "LPG" if number in (4, 5) else "AG"


def random_diamond(seed, minutes=4, emptying_minutes=40):
    """Under signs and pretimed signals, with internal roads that may be shorter than a truck."""
    draw, control = random.Random(seed), (5, 5, 5, 1, 2, 3, 4)[seed % 7]
    lanes, load = draw.randint(1, 3), draw.choice((100, 250, 600))
    plan = Diamond(
        internal_ft=draw.choice((50, 100, 260)),
        lanes=lanes,
        volumes={each: int(load * lanes * draw.uniform(0.5, 1.2)) for each in EXTERNAL},
        mph=draw.choice((25, 35, 45)),
        mix=draw.choice((None, [10, 20, 20, 20, 5, 5, 0, 0, 5, 5, 5, 5])),
    )
    phases = draw.choice((FOUR_PHASES, THREE_PHASES)) if control == 5 else ()
    green_s, step, pull_out = draw.randint(10, 30), draw.choice((0.5, 1.0)), draw.choice("YN")
    run = simulation(
        plan, control, phases, green_s, minutes + emptying_minutes, step, pull_out=pull_out
    )
    return texas.Deck(geometry(plan, minutes), run)
