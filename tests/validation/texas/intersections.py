"""Builds TEXAS decks from cards: plain ones for theory, and random ones for the invariants."""

import math
import random
from dataclasses import dataclass, field
from itertools import count

from cardsim import texas
from cardsim._core.findings import errors

CENTRE_FT = 1100
LANE_FT = 12


@dataclass
class Leg:
    """``bearing`` points away from the centre. A leg with no ``bay_ft`` has no left-turn bay."""

    bearing: int
    volume: int = 0
    lanes: int = 1
    out_lanes: int = 0
    bay_ft: int = 0
    length_ft: int = 600
    shares: dict = field(default_factory=dict)
    mph: int = 30
    spread_mph: int = 0
    distribution: str = "NEGEXP"
    parameter: float = 0
    # The length of an exit lane that ends, if it has one.
    drop_ft: int = 0
    has_blocked_lane: bool = False


def turn(legs, origin, destination):
    angle = 180 - (legs[origin].bearing - legs[destination].bearing) % 360
    return "S" if abs(angle) <= 20 else "U" if abs(angle) >= 170 else "R" if angle > 0 else "L"


def titled(title, is_version_6):
    return texas.TitleCard(title=title, **({"version": "V6.00"} if is_version_6 else {}))


def geometry(
    legs, minutes=12, *, sight_points=(), special=(), option="PRIMARY", mix=None, v6=False
):
    """Leg n has inbound approach n + 1, and outbound approach n + 1 + the number of legs."""
    size = len(legs)
    cards = [
        titled("BUILT FROM CARDS", v6),
        texas.InboundCountCard(count=size),
        texas.ApproachListCard(approaches=range(1, size + 1)),
        texas.OutboundCountCard(count=size),
        texas.ApproachListCard(approaches=range(size + 1, 2 * size + 1)),
        texas.TrafficOptionsCard(approaches=2 * size, minutes=minutes),
    ]
    for at in range(size):
        cards += _inbound(legs, at, mix)
    for at in range(size):
        cards += _outbound(legs, at)
    points = [
        texas.SightPointCard(number=n, x_ft=x, y_ft=y) for n, (x, y) in enumerate(sight_points, 1)
    ]
    return [
        *cards,
        *(texas.CountCard(count=number) for number in (0, 0, len(points))),
        *points,
        texas.GeometryOptionsCard(paths=option, plot="NOPLOT"),
        texas.ClassOptionsCard(own_driver_mix="NO", own_vehicles="NO", own_drivers="NO"),
        *special,
    ]


def simulation(legs, control, signs, minutes=10, start_up=2, step=1.0, signal=(), v6=False, **more):
    """``signs`` has the lane control of each leg."""
    codes = [sign for leg, sign in zip(legs, signs, strict=True) for _ in range(_width(leg))]
    codes += [1] * sum(_out_width(leg) for leg in legs)
    parameters = texas.ParameterCard(
        start_up_min=start_up,
        measured_min=minutes,
        step_s=step,
        control=control,
        print_movements="NO",
        print_approaches="YES",
        **more,
    )
    return [
        titled("CONTROL", v6),
        parameters,
        texas.LaneControlCard(controls=codes),
        *signal,
    ]


def cams(legs, intervals):
    """Each interval is a phase, its seconds, and an indication for each leg."""
    return [texas.CamCountCard(count=len(intervals))] + [
        texas.CamCard(
            phase=phase,
            seconds=seconds,
            indications=[i for leg, i in zip(legs, shown, strict=True) for _ in range(_width(leg))],
        )
        for phase, seconds, shown in intervals
    ]


def pretimed(legs, groups, greens, amber=3, all_red=0):
    """A phase for each group of legs."""
    intervals = []
    for phase, (group, green) in enumerate(zip(groups, greens, strict=True), 1):
        for seconds, shown in ((green, "AG"), (amber, "AA"), (all_red, "AR")):
            if seconds:
                intervals.append((phase, seconds, _showing(legs, group, shown)))
    return cams(legs, intervals)


def actuated(legs, groups, kind="PRESENCE", **settings):
    """A phase for each group of legs, which may clear to any other; a detector for each leg."""
    intervals, phases, size = [], [], len(groups)
    for phase, group in enumerate(groups, 1):
        shown = ["AG", *["AA"] * (size - 1), *["AR"] * bool(settings.get("all_red_s"))]
        intervals += [(phase, None, _showing(legs, group, each)) for each in shown]
        timing = {"initial_s": 4, "extension_s": 3, "amber_s": 3, "maximum_s": 25, "skip": "ON"}
        phases += [
            texas.PhaseCard(
                number=phase,
                detector_count=len(group),
                next_phase_count=size - 1,
                next_phases=[(phase + n) % size + 1 for n in range(size - 1)],
                **timing | settings,
            ),
            texas.PhaseDetectorsCard(detectors=[at + 1 for at in group]),
        ]
    detectors = [
        texas.DetectorCard(
            number=at,
            kind=kind,
            begin_ft=leg.length_ft - 50,
            end_ft=leg.length_ft,
            approach=at,
            lane_count=_width(leg),
            lanes=range(1, _width(leg) + 1),
        )
        for at, leg in enumerate(legs, 1)
    ]
    return [
        *cams(legs, intervals),
        texas.PhaseCountCard(count=size),
        *phases,
        texas.DetectorCountCard(count=len(detectors)),
        *detectors,
    ]


def vehicle(
    entry_s, approach, to_approach, lane=1, speed=44, vehicle_class=1, driver_class=2, **more
):
    return texas.SpecialVehicleCard(
        entry_s=entry_s,
        vehicle_class=vehicle_class,
        driver_class=driver_class,
        desired_speed_fps=speed,
        to_approach=to_approach,
        approach=approach,
        lane=lane,
        log=1,
        **more,
    )


def crossroads(volumes=(0, 0, 0, 0), **more):
    """North, east, south and west. Generated traffic goes straight."""
    return [
        Leg(90 * at, volume, shares={(at + 2) % 4: 100}, **more)
        for at, volume in enumerate(volumes)
    ]


def random_deck(seed, minutes=4, emptying_minutes=40):
    """Three to six legs under control ``seed % 7 + 1``, from light traffic to thrice capacity.

    An odd seed gives a version 6 deck. The run goes on long after the traffic ends, so that it
    should end empty.
    """
    draw, control = random.Random(seed), seed % 7 + 1
    size = draw.choice((3, 4, 4, 5, 6))
    turned, play = draw.randrange(360), min(25, (360 // size - 45) // 2)
    bearings = [0, 90, 180] if size == 3 else [360 * at // size for at in range(size)]
    load = draw.choice((150, 400, 900))
    legs = [
        _random_leg(draw, (b + turned + draw.randint(-play, play)) % 360, load) for b in bearings
    ]
    for at, leg in enumerate(legs):
        others = [other for other in range(size) if other != at or draw.random() < 0.2]
        picks = draw.choices(others, k=20)
        leg.shares = {other: 5 * picks.count(other) for other in others}
    groups = [list(range(first, size, 2 if size < 5 else 3)) for first in range(2 + (size > 4))]
    signal = ()
    if control == 5:
        greens = [draw.randint(10, 35) for _ in groups]
        signal = pretimed(legs, groups, greens, draw.randint(3, 5), draw.randint(0, 2))
    elif control > 5:
        kind = draw.choice(("PULSE", "PRESENCE"))
        signal = actuated(legs, groups, kind, all_red_s=draw.choice((0, 1)), recall="ON")
    major, minor = {1: (2, 2), 2: (2, 3), 3: (2, 4), 4: (4, 4)}.get(
        control, (7, draw.choice((5, 6)))
    )
    signs = [minor if at % 2 else major for at in range(size)]
    corners = [_point(leg.bearing + 25, 170) for leg in legs if draw.random() < 0.3]
    v6 = seed % 2 == 1
    mix = draw.choice((None, [20, 20, 20, 10, 10, 5, 5, 0, *([0, 0, 5, 5] if v6 else [10, 0])]))
    option, step = draw.choice(("PRIMARY", "OPTION1")), draw.choice((0.5, 1.0, 0.25 if v6 else 1.5))
    more = {"pull_out": draw.choice("YN"), "tape": draw.choice(("YES", "NO"))} if v6 else {}
    findings = texas.Deck(geometry(legs, v6=v6)).check()
    if errors(findings) or "no-path" in {each.code for each in findings}:
        for leg in legs:
            leg.out_lanes = 3
    return texas.Deck(
        geometry(legs, minutes, sight_points=corners, option=option, mix=mix, v6=v6),
        simulation(legs, control, signs, minutes + emptying_minutes, 0, step, signal, v6, **more),
    )


def _random_leg(draw, bearing, load):
    lanes, mph = draw.randint(1, 2), draw.choice((20, 30, 45, 55))
    return Leg(
        bearing,
        volume=int(load * lanes * draw.uniform(0.5, 1.2)),
        lanes=lanes,
        out_lanes=draw.randint(1, 3),
        bay_ft=draw.choice((0, 0, 0, 30, 80, 200)),
        length_ft=draw.choice((350, 600)),
        mph=mph,
        spread_mph=draw.choice((0, mph // 6)),
        drop_ft=draw.choice((0, 0, 0, 0, 30, 50, 150)),
        has_blocked_lane=lanes > 1 and draw.random() < 0.25,
    )


def _showing(legs, group, indication):
    return [indication if at in group else "AR" for at in range(len(legs))]


def _width(leg):
    return leg.lanes + bool(leg.bay_ft)


def _out_width(leg):
    return (leg.out_lanes or leg.lanes) + bool(leg.drop_ft)


def _point(bearing, distance):
    angle = math.radians(bearing)
    return tuple(round(CENTRE_FT + distance * f(angle)) for f in (math.sin, math.cos))


def _setback(legs):
    """Far enough from the centre that no two legs overlap."""
    bearings = sorted(leg.bearing for leg in legs)
    narrowest = min((b - a) % 360 for a, b in zip(bearings, bearings[1:] + bearings, strict=False))
    widest = max(max(_width(leg), _out_width(leg)) for leg in legs) * LANE_FT
    return round(widest / math.tan(math.radians(min(narrowest, 90) / 2))) + 20


def _inbound(legs, at, mix):
    leg = legs[at]
    x, y = _point(leg.bearing, _setback(legs) + leg.length_ft)
    card = texas.ApproachCard(
        number=at + 1,
        azimuth_deg=(leg.bearing + 180) % 360,
        x_ft=x,
        y_ft=y,
        speed_limit_mph=leg.mph,
        lanes=_width(leg),
        distribution=leg.distribution,
        volume_vph=leg.volume,
        parameter=leg.parameter,
        mean_speed_mph=leg.mph,
        speed_85_mph=leg.mph + leg.spread_mph,
        percent_to=[leg.shares.get(other, 0) for other in range(len(legs))],
        own_mix="YES" if mix else "NO",
    )
    possible = {
        turn(legs, at, other) for other in range(len(legs)) if other != at or at in leg.shares
    }
    lanes, end = [], leg.length_ft
    if leg.bay_ft and possible & {"U", "L"}:
        lanes.append(((0, 0, end - leg.bay_ft, end), possible & {"U", "L"}, 0))
    for number in range(len(lanes), _width(leg)):
        wanted = {"S", *("UL" if number == 0 else ""), *("R" if number == _width(leg) - 1 else "")}
        is_blocked = leg.has_blocked_lane and number == _width(leg) - 1
        limits = (0, 100, 200, end) if is_blocked else (0, end, 0, end)
        lanes.append((limits, possible & wanted or possible - {"U"}, None))
    through = sum(share is None for *_, share in lanes)
    shares = iter([100 // through + 100 % through, *[100 // through] * (through - 1)])
    lanes = [(limits, turns, next(shares) if s is None else 0) for limits, turns, s in lanes]
    return [card, *([texas.VehicleMixCard(percent=mix)] if mix else []), *lane_cards(lanes)]


def _outbound(legs, at):
    leg = legs[at]
    x, y = _point(leg.bearing, _setback(legs))
    card = texas.ApproachCard(
        number=len(legs) + at + 1,
        azimuth_deg=leg.bearing,
        x_ft=x,
        y_ft=y,
        speed_limit_mph=leg.mph,
        lanes=_out_width(leg),
    )
    lanes = [((0, 300, 0, 300), "ULSR", None)] * (leg.out_lanes or leg.lanes)
    return [
        card,
        *lane_cards(lanes + [((0, leg.drop_ft, 300, 300), "R", None)] * bool(leg.drop_ft)),
    ]


def lane_cards(lanes):
    limits = ("first_begin_ft", "first_end_ft", "second_begin_ft", "second_end_ft")
    turns = {"u_turn": "U", "left": "L", "straight": "S", "right": "R"}
    return [
        texas.LaneCard(
            width_ft=[LANE_FT] * len(pair),
            percent_entering=[lane[2] for lane in pair],
            **{name: [lane[0][n] for lane in pair] for n, name in zip(count(), limits)},
            **{name: [t if t in lane[1] else "" for lane in pair] for name, t in turns.items()},
        )
        for pair in (lanes[at : at + 2] for at in range(0, len(lanes), 2))
    ]
