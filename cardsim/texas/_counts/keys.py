"""The keys of a study from counts."""

from cardsim._core.study.schema import Items, Key, Table
from cardsim.texas._input.base_cards import MOST_LANES_PER_APPROACH
from cardsim.texas._input.simulation_cards import ALL_CONTROLS
from cardsim.texas._study import LONGEST_LANE_FT, Control

# Clockwise.
SIDES = ("north", "east", "south", "west")
MOVEMENTS = {"L": "left", "T": "straight", "R": "right"}
CONTROLS = {ALL_CONTROLS[each]: each for each in Control if each <= Control.FULL_ACTUATED} | {
    "yield": Control.YIELD,
    "two-way stop": Control.LESS_THAN_ALL_WAY_STOP,
    "signal": Control.PRETIMED,
    "pretimed": Control.PRETIMED,
    "semi-actuated": Control.SEMI_ACTUATED,
    "actuated": Control.FULL_ACTUATED,
}
# Only a signal has a use for these.
TIMING = ("cycle_s", "green_s", "amber_s", "all_red_s", "left_turns", "right_on_red")


def _words(*words: str) -> dict[str, str]:
    return {word: word for word in words}


def _bay(turn: str) -> Key:
    meaning = f"length of the lanes for {turn} turns alone; by default the whole leg's"
    return Key(int, meaning, at_least=40, at_most=LONGEST_LANE_FT)


_LANE = Key(
    str, "turns, by Left, Through and Right", words=_words("L", "T", "R", "LT", "TR", "LR", "LTR")
)
_LEG = Table(
    {
        "side": Key(str, "where its traffic comes from", required=True, words=_words(*SIDES)),
        **{
            f"{turn}_vph": Key(float, f"count of those who go {turn}", at_least=0, at_most=5000)
            for turn in MOVEMENTS.values()
        },
        "lanes": Items(
            _LANE,
            "inbound lanes, from the median; by default one for all, and [] for a one-way exit",
            0,
            MOST_LANES_PER_APPROACH,
        ),
        "left_bay_ft": _bay("left"),
        "right_bay_ft": _bay("right"),
        "exit_lanes": Key(
            int,
            "outbound lanes; by default as many as feed them",
            at_least=0,
            at_most=MOST_LANES_PER_APPROACH,
        ),
        "speed_limit_mph": Key(int, "speed limit, if it has its own", at_least=10, at_most=70),
    }
)
SCHEMA = Table(
    {
        "title": Key(str, "title", default=""),
        "control": Key(str, "control", required=True, words=CONTROLS),
        "legs": Items(_LEG, "the legs, which meet at right angles", 3, len(SIDES)),
        "main_road": Key(
            str,
            "the road that has no sign, or rests in green; by default the busier",
            words={"north-south": 0, "east-west": 1},
        ),
        "growth_factor": Key(
            float, "factor on every count", default=1.0, at_least=0.01, at_most=10
        ),
        "truck_percent": Key(
            float, "share of trucks, %", default=2.0, at_least=0, at_most=100, least_percent=0.5
        ),
        "speed_limit_mph": Key(int, "speed limit", default=30, at_least=10, at_most=70),
        "lane_width_ft": Key(int, "width of every lane", default=12, at_least=9, at_most=15),
        "length_ft": Key(
            int, "length of the inbound lanes", default=1000, at_least=400, at_most=LONGEST_LANE_FT
        ),
        "start_up_min": Key(int, "time before statistics start", default=5, at_least=2, at_most=60),
        "measured_min": Key(int, "time that is measured", default=60, at_least=10, at_most=600),
        "cycle_s": Key(int, "cycle; by default Webster's", at_least=20, at_most=240),
        "green_s": Items(
            Key(int, "green", at_least=3, at_most=99),
            "the green of each phase in turn; by default in proportion to its traffic",
            0,
            4,
        ),
        "amber_s": Key(int, "amber; by default from the speed limit", at_least=2, at_most=9),
        "all_red_s": Key(int, "all-red; by default 1", at_least=0, at_most=9),
        "left_turns": Key(
            str,
            "whether left-turn lanes have a phase; by default only where they are busy",
            words=_words("permitted", "protected"),
        ),
        "right_on_red": Key(bool, "whether right turns on red are allowed; by default true"),
    }
)
