"""One period of an approach's traffic: who goes where, in which lane and in what."""

from typing import NamedTuple

from cardsim.texas._arithmetic import rounded, single
from cardsim.texas._study import Approach, Demand, Layout, Traffic, Turn
from cardsim.texas._traffic.stream import Note
from cardsim.texas._traffic.version_6.choices import MOST_TRIES, Quota, lane_percents
from cardsim.texas._traffic.version_6.draws import Draws

_ROUTES = "FO"


class Choice(NamedTuple):
    """The classes are indexes, and the exit and the lane have the deck's numbers."""

    to_approach: int
    route: str
    lane: int
    vehicle: int
    driver: int


class Refusal(NamedTuple):
    note: Note
    lane: int = 0


class Period:
    def __init__(
        self, layout: Layout, traffic: Traffic, approach: Approach, demand: Demand, vehicles: int
    ) -> None:
        self.demand = demand
        self._traffic, self._approach, self._vehicles = traffic, approach, vehicles
        self._exits = layout.outbound
        self._percents = [single(demand.percent_to[each.number]) for each in self._exits]
        self._turns = [_turn(approach, _first_exit(layout, approach, to)) for to in self._exits]
        self._has_free_lane = [layout.has_free_u_turn(approach, to) for to in self._exits]
        self._legal = {max(turn, Turn.LEFT) for lane in approach.lanes for turn in lane.turns}
        by_turn = dict.fromkeys((Turn.LEFT, Turn.STRAIGHT, Turn.RIGHT), 0.0)
        for to, percent in zip(self._exits, self._percents, strict=True):
            by_turn[_turn(approach, to)] = single(by_turn[_turn(approach, to)] + percent)
        free = demand.percent_free_u_turns

        self._destinations = Quota(self._percents)
        self._routes = [Quota([free, 100 - free]) for _ in self._exits]
        self._lanes = {turn: Quota(row) for turn, row in lane_percents(demand, by_turn).items()}
        self._classes = Quota(demand.percent_by_class)
        self._drivers = [Quota(each.percent_by_driver) for each in traffic.vehicle_classes]

    def choose(self, draws: Draws, has_room: list[bool]) -> Choice | Refusal:
        """``has_room`` says in which lanes the last vehicle entered long enough ago."""
        for _ in range(MOST_TRIES):
            to = self._destinations.pick(draws, self._vehicles)
            if self._turns[to] in self._legal:
                break
        else:
            return Refusal(Note.NO_TURN)
        bound_there = self._share(self._percents[to])
        route = self._routes[to].pick(draws, bound_there) if self._has_free_lane[to] else None
        lane = self._lane(draws, to, bound_there, has_room)
        if isinstance(lane, Refusal):
            return lane
        vehicle = self._vehicle(draws, to, lane)
        if isinstance(vehicle, Refusal):
            return vehicle
        of_class = self._share(single(self.demand.percent_by_class[vehicle]))
        driver = self._drivers[vehicle].pick(draws, of_class)

        self._destinations.count(to)
        if route is not None:
            self._routes[to].count(route)
        self._lanes[self._turns[to]].count(lane)
        self._classes.count(vehicle)
        self._drivers[vehicle].count(driver)
        letter = "" if route is None else _ROUTES[route]
        return Choice(self._exits[to].number, letter, lane + 1, vehicle, driver)

    def _share(self, percent: float) -> int:
        return rounded(single(single(self._vehicles * percent) / 100))

    def _lane(self, draws: Draws, to: int, planned: int, has_room: list[bool]) -> int | Refusal:
        for _ in range(MOST_TRIES):
            lane = self._lanes[self._turns[to]].pick(draws, planned)
            is_there = self._approach.lanes[lane].is_open_at_start
            if is_there and has_room[lane]:
                return lane
        return Refusal(Note.TOO_CLOSE, lane + 1) if is_there else Refusal(Note.NO_LANE)

    def _vehicle(self, draws: Draws, to: int, at: int) -> int | Refusal:
        """One that is too wide for its lane at every try is kept."""
        lane = self._approach.lanes[at]
        for _ in range(MOST_TRIES):
            picked = self._classes.pick(draws, self._vehicles)
            vehicle, refusal = self._traffic.vehicle_classes[picked], None
            if vehicle.user not in lane.users:
                refusal = Refusal(Note.LANE_BARRED)
            elif not any(vehicle.user in each.users for each in self._exits[to].lanes):
                refusal = Refusal(Note.EXIT_BARRED)
            elif vehicle.width_ft <= lane.width_ft:
                break
        return refusal or picked


def _turn(approach: Approach, to: Approach) -> Turn:
    """A U-turn counts as a left, unless it is a little to the right of straight back."""
    angle = (to.azimuth_deg - approach.azimuth_deg + 180) % 360
    if abs(angle - 180) <= approach.straight_deg:
        return Turn.STRAIGHT
    return Turn.LEFT if angle < 180 else Turn.RIGHT


def _first_exit(layout: Layout, approach: Approach, to: Approach) -> Approach:
    """One who is bound for the far side of a diamond first turns into its internal road."""
    internal = (each for each in layout.outbound if each.is_internal and each.side == approach.side)
    return to if to.side == approach.side else next(internal, to)
