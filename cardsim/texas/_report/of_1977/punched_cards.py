"""The punched cards. The report's Table 5.5 gives their contents; the columns are cardsim's."""

from cardsim._core.printout.layout import Block
from cardsim._core.units import FPS_PER_MPH
from cardsim.texas._report.edition import Tables
from cardsim.texas._report.of_1977.pages import show

_ALL_APPROACHES, _ALL_TURNS = 99, 9
_TURN_CODES = {"left": 1, "straight": 2, "right": 3}

TITLES = Block(["{geometry_title:A80}", "{geometry_title:A80}", "{title:A80}"])
OPTIONS = Block(
    [
        "{start_up_min:F6.1}{measured_min:F7.1}{step_s:F5.2}{slow_speed_mph:F6.1}"
        "{queue_gap_ft:F6.1}{lambda:F6.3}{mu:F6.3}{alpha:F7.0}{control:I2}"
        " {prints_movements:A3} {prints_approaches:A3}{lead_s:F6.2}{lag_s:F6.2}"
        "{inbound_approaches:I3}{phases:I3}"
    ]
)
STATISTICS = Block(
    [
        "{approach:I2}{turn:I2}"
        "{total_delay_veh_s:F12.1}{total_delayed_vehicles:I7}"
        "{queue_delay_veh_s:F12.1}{queue_delayed_vehicles:I7}"
        "{stopped_delay_veh_s:F12.1}{stopped_delayed_vehicles:I7}"
        "{slow_delay_veh_s:F12.1}{slow_delayed_vehicles:I7}",
        "{approach:I2}{turn:I2}{distance_mi:F8.3}{travel_time_s:F8.1}{vehicles:I7}"
        "{time_mean_speed_fps:F7.1}{space_mean_speed_fps:F7.1}{desired_speed_fps:F7.1}"
        "{acceleration_fps2:F7.1}{deceleration_fps2:F7.1}",
    ]
)
PHASE = Block(
    [
        "{phase:I2}{initial_s:F6.1}{extension_s:F6.1}{amber_s:F6.1}{all_red_s:F6.1}"
        "{maximum_s:F6.1} {skip:A3} {recall:A3} {is_minor_movement:A3} {is_dual_left:A3}"
        " {connection:A3}{max_outs:I6}{max_out_s:F7.1}{gap_outs:I6}{gap_out_s:F7.1}"
    ]
)


def punch(geometry_title: str, tables: Tables) -> str:
    parameters = tables["totals"][0] | tables["parameters"][0]
    cards = show(TITLES, parameters, geometry_title=geometry_title) + show(OPTIONS, parameters)
    for approach in tables["approaches"]:
        movements = [row for row in tables["movements"] if row["approach"] == approach["approach"]]
        number = _ALL_APPROACHES if approach["approach"] == "all" else approach["approach"]
        for row in (*movements, approach):
            speeds = {
                f"{name}_speed_fps": row[f"{name}_speed_mph"] * FPS_PER_MPH
                for name in ("time_mean", "space_mean", "desired")
            }
            turn = _TURN_CODES.get(row.get("turn", ""), _ALL_TURNS)
            cards += show(STATISTICS, row | speeds, approach=number, turn=turn)
    cards += [card for phase in tables["phases"] for card in show(PHASE, phase)]
    return "".join(f"{card}\n" for card in cards)
