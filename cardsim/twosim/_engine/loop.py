"""The order of events in a step."""

from cardsim._core.simulation.compiling import compiled, entry
from cardsim.twosim._engine.driveway import let_in, let_out
from cardsim.twosim._engine.entering import admit
from cardsim.twosim._engine.moving import choose_speeds, move
from cardsim.twosim._engine.passing import consider_passing, make_way, review_pass
from cardsim.twosim._engine.state import (
    FAR,
    FROM_DRIVEWAY,
    GIVING_UP,
    IN_LANE,
    OPPOSING,
    PRIMARY,
    State,
)


@entry
def advance(s: State, steps: int) -> None:
    rules, driveway = s.rules[0], s.driveway[0]
    for _ in range(steps):
        rules.measuring = rules.steps_taken >= rules.warm_up_steps
        for way in range(2):
            vehicles, on_road = s.vehicles[way], s.ways[way].on_road
            choose_speeds(vehicles, on_road, s.slopes[way], s.curves[way], driveway.position, rules)
        _heed_failed_passes(s)
        rules.steps_taken += 1
        rules.now = rules.steps_taken * rules.step
        for way in range(2):
            move(s.vehicles[way], s.stations[way], s.ways[way], driveway.position, rules)
            admit(s.vehicles[way], s.arrivals[way], s.ways[way], rules)
        if driveway.position < FAR:
            vehicles, queue = s.vehicles[PRIMARY], s.arrivals[FROM_DRIVEWAY]
            let_out(vehicles, s.ways[PRIMARY], driveway, rules)
            let_in(vehicles, queue, s.stations[PRIMARY], s.ways[PRIMARY], driveway, rules)
        if len(s.zones) > 1 and (rules.measuring or rules.pass_in_warm_up):
            _pass(s)
    return steps


@compiled
def _heed_failed_passes(s: State) -> None:
    vehicles = s.vehicles[PRIMARY]
    for index in range(s.ways[PRIMARY].on_road if len(s.zones) > 1 else 0):
        if vehicles[index].state == GIVING_UP:
            make_way(vehicles[index], s.vehicles[OPPOSING], s.ways[OPPOSING], s.rules[0])


@compiled
def _pass(s: State) -> None:
    vehicles, opposing = s.vehicles[PRIMARY], s.vehicles[OPPOSING]
    way, other, rules = s.ways[PRIMARY], s.ways[OPPOSING], s.rules[0]
    for index in range(1, way.on_road):
        if vehicles[index].state != IN_LANE:
            review_pass(vehicles, index, way, opposing, other, rules)
        elif index > 1:
            consider_passing(vehicles, index, s.zones, opposing, other, rules)
            way.begun += rules.measuring and vehicles[index].state != IN_LANE
