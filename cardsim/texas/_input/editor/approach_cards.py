"""The cards of the approaches, from the placed legs of an editor file."""

from collections.abc import Mapping, Sequence
from typing import Any

from cardsim._core.cards import fields_read, value_of
from cardsim.texas._input.editor import free_u_turns
from cardsim.texas._input.editor.card_punch import Punching, Taken, rewritten, taken
from cardsim.texas._input.editor.corners import Corner, whole
from cardsim.texas._input.editor.free_u_turns import FreeUTurn
from cardsim.texas._input.editor.geometry_file import GeometryFile
from cardsim.texas._input.editor.legs import INTERNAL_RIGHT, EditorLane, Leg, approach_of
from cardsim.texas._input.geometry_cards import INTERNAL_APPROACH, ApproachCard, LaneCard
from cardsim.texas._input.geometry_reader import PeriodCards
from cardsim.texas._input.traffic_cards import TrafficPeriodCard, VehicleMixCard
from cardsim.texas._study import Turn, User

_SEEDS = (42081, 13747, 290, 77043, 50123, 33145)
_INTERNAL = {"straight_deg": 40, "u_turn_deg": 40, "distribution": INTERNAL_APPROACH}
_NO_ANGLES = dict.fromkeys(("straight_deg", "u_turn_deg", "traffic_periods"))
_INBOUND_LENGTH, _INTERNAL_LENGTH, _RECORD_LENGTH = 83, 60, 80
_TURN_FIELDS = ("u_turn", "left", "straight", "right")

Lane = dict[str, Any]


class Approaches:
    """Makes the approach cards of an editor file's legs.

    ``exits`` has each outbound approach, in the list's order, with its leg if it has one.
    """

    def __init__(
        self, file: GeometryFile, legs: Mapping[int, Leg], u_turns: Sequence[FreeUTurn]
    ) -> None:
        self._file, self._legs, self._u_turns = file, legs, u_turns
        internal = [leg for leg in legs.values() if leg.is_internal]
        outer = [leg for leg in legs.values() if not leg.is_internal]
        self.entries = [
            *(self.number(leg, True) for leg in (*internal, *outer) if leg.inbound),
            *(each.route.inbound_approach for each in u_turns),
        ]
        self.exits = [
            *((self.number(leg, False), None) for leg in internal[::-1] if leg.outbound),
            *((self.number(leg, False), leg.number) for leg in outer if leg.outbound),
            *((each.route.outbound_approach, each.route.entry_leg) for each in u_turns),
        ]

    def number(self, leg: Leg, is_inbound: bool) -> int:
        return approach_of(leg.number, is_inbound, len(self._file.legs), bool(self._file.internal))

    def punch(self, deck: Punching, corners: Sequence[Corner]) -> None:
        for corner in corners:
            if corner.leg.inbound and not corner.leg.is_internal:
                self._inbound(deck, corner)
            if corner.before.outbound and not corner.before.is_internal:
                self._outbound(deck, corner)
        for leg in (each for each in self._legs.values() if each.is_internal):
            self._internal(deck, corners, leg, is_inbound=True)
            self._internal(deck, corners, leg, is_inbound=False)
        for u_turn in self._u_turns:
            self._free_u_turn(deck, u_turn)

    def _side(self, leg: Leg) -> str:
        return leg.side if self._file.internal else "L"

    def _inbound(self, deck: Punching, corner: Corner) -> None:
        leg, traffic = corner.leg, corner.leg.traffic
        if traffic is None:
            message, cure = "a free U-turn leaves from a leg with no inbound lanes", "give it some"
            deck.complain(leg.record, "inbound_lanes", message, cure)
            return
        routes = zip(free_u_turns.ROUTES, self._file.u_turns, strict=False)
        free = next((each.percent for route, each in routes if route.entry_leg == leg.number), 0)
        headways, shares = traffic.headways, traffic.destinations
        by_leg = [Taken(shares, f, value_of(shares, f)) for f in type(shares).percent_to.fields]
        deck.card(
            ApproachCard,
            leg.record,
            _INBOUND_LENGTH,
            **_place(self.number(leg, True), (leg.azimuth_deg + 180) % 360, corner.inbound_origin),
            speed_limit_mph=taken(leg.record, "inbound_limit_mph"),
            traffic_periods=len(traffic.periods),
            lanes=len(leg.inbound),
            side=self._side(leg),
            **{name: taken(headways, name) for name in ("distribution", "volume_vph", "own_mix")},
            **rewritten(headways, "parameter", "mean_speed_mph", "speed_85_mph"),
            percent_to=self._by_exit(by_leg, [None] * len(by_leg)),
            percent_free_u_turns=free,
        )
        for mix in traffic.mix if headways.own_mix == "YES" else ():
            percents = [Taken(mix, field, value_of(mix, field)) for field in fields_read(mix)]
            deck.card(VehicleMixCard, mix, percent=percents)
        seed = taken(
            headways, "seed", headways.seed if headways.seed > 0 else _SEEDS[leg.number - 1]
        )
        lanes = [_inbound_lane(lane, 0, leg.inbound_length_ft) for lane in leg.inbound]
        _lane_cards(deck, leg.inbound, lanes, seed)
        for period in traffic.periods:
            self._period(deck, period, has_bay=free > 0)

    def _by_exit(self, by_leg: Sequence[Any], unwritten: Sequence[Any]) -> list[Any]:
        slots = list(unwritten)
        for at, (_, leg) in enumerate(self.exits):
            if leg is not None:
                slots[at % len(slots)] = by_leg[leg - 1]
        return slots

    def _period(self, deck: Punching, period: PeriodCards, has_bay: bool) -> None:
        kind, record = TrafficPeriodCard, period.card
        by_leg = [Taken(record, field) for field in kind.percent_to.fields]
        by_lane = [0] * has_bay + [Taken(record, field) for field in kind.percent_by_lane.fields]
        by_exit = self._by_exit(by_leg, by_leg)
        deck.card(kind, record, _RECORD_LENGTH, percent_to=by_exit, percent_by_lane=by_lane)
        for mix in period.mix:
            deck.copy(mix, str(mix).ljust(_RECORD_LENGTH))

    def _outbound(self, deck: Punching, corner: Corner) -> None:
        leg = corner.before
        deck.card(
            ApproachCard,
            leg.record,
            **_place(self.number(leg, False), leg.azimuth_deg, whole(corner.outbound_origin)),
            speed_limit_mph=taken(leg.record, "outbound_limit_mph"),
            lanes=len(leg.outbound),
            side=self._side(leg),
            **_NO_ANGLES,
        )
        length_ft = value_of(leg.record, taken(leg.record, "outbound_length_ft").field)
        starts = _starts(leg.outbound)
        lanes = [
            _outbound_lane(*each, length_ft) for each in zip(leg.outbound, starts, strict=True)
        ]
        _lane_cards(deck, leg.outbound, lanes)

    def _internal(
        self, deck: Punching, corners: Sequence[Corner], leg: Leg, is_inbound: bool
    ) -> None:
        """An internal road is listed twice: where it starts, and where it ends."""
        other = next(each for each in self._legs.values() if each.is_internal and each is not leg)
        first, last = (other, leg) if is_inbound else (leg, other)
        if not last.inbound:
            return
        start = next(corner for corner in corners if corner.before is first)
        end = next(corner for corner in corners if corner.leg is last)
        x_ft, y_ft = whole(start.outbound_origin)
        length_ft = abs(whole(end.inbound_end)[0] - x_ft)
        limit = "limit_to_right_mph" if last.number == INTERNAL_RIGHT else "limit_to_left_mph"
        origin = x_ft, end.inbound_origin[1] if is_inbound else y_ft
        deck.card(
            ApproachCard,
            leg.record,
            _INTERNAL_LENGTH,
            **_place(self.number(leg, is_inbound), first.azimuth_deg, origin),
            speed_limit_mph=taken(leg.record, limit),
            lanes=len(last.inbound),
            side=leg.side,
            **(_INTERNAL | {"traffic_periods": 0} if is_inbound else {}),
        )
        lanes = [
            _inbound_lane(near, start_ft, length_ft)
            if is_inbound
            else _outbound_lane(far, start_ft, length_ft + near.offset_ft)
            for near, far, start_ft in zip(
                last.inbound, first.outbound, _starts(first.outbound), strict=True
            )
        ]
        _lane_cards(deck, last.inbound, lanes)

    def _free_u_turn(self, deck: Punching, u_turn: FreeUTurn) -> None:
        route, record = u_turn.route, u_turn.record
        entering, leaving = self._legs[route.entry_leg], self._legs[route.exit_leg]
        for number, side, more, percent in (
            (route.inbound_approach, leaving.side, _INTERNAL, 0),
            (route.outbound_approach, entering.side, {}, None),
        ):
            deck.card(
                ApproachCard,
                record,
                **_place(number, 180 + 90 * route.south, (u_turn.x_ft, u_turn.y_ft)),
                speed_limit_mph=taken(entering.record, "inbound_limit_mph"),
                lanes=1,
                side=side,
                **more,
            )
            lane = EditorLane(record, record.width_ft, "U", "", 0, 0, 0, record.width_ft, percent)
            _lane_cards(deck, [lane], [_inbound_lane(lane, 0, u_turn.length_ft)])


def _place(number: int, azimuth_deg: int, origin: tuple[int, int]) -> dict[str, Any]:
    return {"number": number, "azimuth_deg": azimuth_deg, "x_ft": origin[0], "y_ft": origin[1]}


def _starts(outbound: Sequence[EditorLane]) -> list[int]:
    reach_ft = max([0, *(lane.offset_ft for lane in outbound)])
    return [reach_ft - lane.offset_ft for lane in outbound]


def _inbound_lane(lane: EditorLane, start_ft: int, length_ft: int) -> Lane:
    return _lane(
        lane, start_ft, lane.far_usable_ft, lane.near_usable_ft, length_ft + lane.offset_ft
    )


def _outbound_lane(lane: EditorLane, start_ft: int, finish_ft: int) -> Lane:
    return _lane(lane, start_ft, lane.near_usable_ft, lane.far_usable_ft, finish_ft)


def _lane(lane: EditorLane, start_ft: int, first_ft: int, second_ft: int, finish_ft: int) -> Lane:
    if not (first_ft or second_ft):
        first_ft = second_ft = finish_ft - start_ft
    letters = [turn.letter if turn.letter in lane.turns else " " for turn in Turn]
    return {
        "width_ft": lane.width,
        "first_begin_ft": start_ft,
        "first_end_ft": start_ft + first_ft,
        "second_begin_ft": finish_ft - second_ft,
        "second_end_ft": finish_ft,
        **dict(zip(_TURN_FIELDS, "XXXX" if "X" in lane.turns else letters, strict=True)),
        "percent_entering": lane.percent,
        "users": "".join(user if user in lane.users else " " for user in User),
    }


def _lane_cards(
    deck: Punching, given: Sequence[EditorLane], lanes: Sequence[Lane], seed: Taken | None = None
) -> None:
    for at in range(0, len(lanes), 2):
        pair = {name: [lane[name] for lane in lanes[at : at + 2]] for name in lanes[0]}
        deck.card(LaneCard, given[at].record, seed=[None if at else seed], **pair)
        if at + 1 < len(lanes):
            deck.shares_card(given[at + 1].record, LaneCard.width_ft.fields[1].first)
