"""Works out how each kind of user gets from every inbound lane to every destination."""

from collections.abc import Collection

from cardsim._core.simulation.records import column
from cardsim.texas._engine.network import LanePart, Network
from cardsim.texas._engine.state import NONE, Link, Route, Side
from cardsim.texas._geometry.paths import Path
from cardsim.texas._study import Turn, User

# The paths that leave each inbound link, by the indexes of the links.
_Departures = dict[int, list[tuple[int, Path]]]


def routing_of(user: User, by_free_lane: bool) -> int:
    return 2 * list(User).index(user) + by_free_lane


def lay_routes(network: Network, routings: Collection[int]) -> None:
    """Fill in ``Link.routes``. One who wants a free U-turn lane may fall back on the others."""
    routes = column(network.links, Link.routes)
    column(routes, Route.path)[:] = column(routes, Route.detour)[:] = NONE
    departures: _Departures = {at: [] for at in range(network.first_inbound, len(network.links))}
    for at, place in enumerate(network.places):
        if isinstance(place, Path):
            departures[network.links[at].origin].append((at, place))
    roads: dict[int, list[int]] = {}
    # Internal roads come first, for the way to one depends on where it leads.
    for at in sorted(departures, key=lambda at: -network.links[at].stage):
        roads.setdefault(network.links[at].place, []).append(at)
    for routing in {*routings, *(each - each % 2 for each in routings)}:
        for road in roads.values():
            for at in road:
                _choose_paths(network, at, departures[at], roads, routing)
            _point_the_way(network, road, routing)


def _choose_paths(
    network: Network,
    lane: int,
    departures: list[tuple[int, Path]],
    roads: dict[int, list[int]],
    routing: int,
) -> None:
    links, user = network.links, list(User)[routing // 2]
    routes = links[lane].routes[routing]
    # The first path that will do is taken, so it is entered last.
    for at, path in reversed(departures):
        onward = links[links[at].exit]
        if user not in path.users:
            continue
        if not onward.stage:
            routes[onward.destination].path = at
        elif (path.turn is Turn.U_TURN) == routing % 2:
            for destination, route in enumerate(routes):
                beyond = [links[each].routes[routing, destination] for each in roads[onward.place]]
                if onward.routes[routing, destination].path != NONE:
                    route.path = at
                elif any(each.path != NONE for each in beyond):
                    route.detour = at


def _point_the_way(network: Network, road: list[int], routing: int) -> None:
    """The side to which a driver must move, toward a lane that serves the destination."""
    parts = {at: place for at in road if isinstance(place := network.places[at], LanePart)}
    ends = {
        part.lane.number: network.links[at].routes[routing]
        for at, part in parts.items()
        if not network.links[at].is_dead_end
    }
    for destination in range(len(network.links[road[0]].routes[routing])):
        routes = {number: each[destination] for number, each in ends.items()}
        if all(route.path == NONE for route in routes.values()):
            for route in routes.values():
                route.path = route.detour
        serving = [number for number, route in routes.items() if route.path != NONE]
        for number, route in routes.items() if serving else ():
            nearest = min(serving, key=lambda other: abs(other - number))
            between = range(min(number, nearest) + 1, max(number, nearest))
            if nearest != number and all(each in ends for each in between):
                route.side = Side.LEFT if nearest < number else Side.RIGHT
