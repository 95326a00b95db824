import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cardsim
from cardsim import twopas
from cardsim.twopas._input import user_defaults
from tests.samples import punched
from tests.validation.twopas.roads import (
    DECKS,
    GOLDEN,
    MILE,
    PASSING,
    lines_of,
    road,
    with_earlier_vehicles,
)

NAMES = sorted(path.stem for path in DECKS.glob("*.inp"))
JULY = punched(lines_of("july98"), 4, 6, "0")
MIXED = punched(lines_of("mixed-zones"), 3, 21, "      1.00")


def codes(path):
    return [(finding.code, finding.line) for finding in cardsim.read(path).check()]


def without(lines, *numbers):
    return [line for number, line in enumerate(lines, 1) if number not in numbers]


@pytest.mark.parametrize("name", NAMES)
def test_a_sample_is_sound_and_is_written_back_as_it_was(name):
    deck = cardsim.read(path := DECKS / f"{name}.inp")
    assert deck.to_bytes() == path.read_bytes()
    assert {job.dialect for job in deck.jobs} == {1986 if "1986" in name else 1998}
    assert [f.code for f in deck.check()] == (["no-user-defaults"] if name == "july98" else [])


def test_touching_fields_are_read_and_one_is_changed_in_place():
    deck = cardsim.read(DECKS / "trucks-30.inp")
    flows = deck.jobs[0].flows
    assert (flows.upstream[0], flows.flow_vph[1]) == (1, 1000)
    flows.flow_vph[1] = 987.5
    assert deck.to_bytes() == (DECKS / "trucks-30.inp").read_bytes().replace(b"11000.0", b"1 987.5")


def test_the_two_dialects_give_the_same_traffic():
    later, earlier = with_earlier_vehicles(road(minutes=(5, 5))), road(minutes=(5, 5))
    later.jobs[0].biases.bias_fps = [-3, -2, 1] * 2
    job = earlier.jobs[0]
    job.speeds = twopas.SpeedCard1986(
        mean_fps=88, deviation_fps=job.deviations.deviation_fps[0], bias_fps=[-3, -2, 1],
        acceleration_restraint=0.81, speed_restraint=0.9,
    )  # fmt: skip
    job.deviations = job.biases = None
    one, other = (cardsim.run(deck).runs[0].tables for deck in (later, earlier))
    assert one["stations"] == other["stations"] and other["settings"][0]["dialect"] == 1986


def test_the_order_of_optional_cards_and_of_runs_does_not_matter(save):
    backwards = [*MIXED[:14], *MIXED[14:-2][::-1], ""]
    runs = cardsim.run(cardsim.read(save([*JULY[:-1], *backwards, *MIXED[:-1], "1111"]))).runs
    assert len(runs) == 3 and runs[1].tables["stations"] == runs[2].tables["stations"]


def test_explain_gives_the_value_as_it_is_read(cli, save):
    status, out, _ = cli("explain", save(punched(JULY, 9, 3, "   513")))
    assert status == 0 and "0.0513 ft/s" in out and "two lanes, of which the right drops" in out


@pytest.mark.parametrize(
    ("line", "column", "text", "code", "words"),
    [
        (5, 5, "O", "not-a-number", "letter O"),
        (8, 3, "    88", "out-of-range", "0.0088"),
        (3, 31, "       0.5", "unsupported", "time step"),
        (14, 3, "      ", "out-of-range", "ZKCOR"),
        (14, 1, "  ", "card-number", "card 10"),
        (4, 21, "       30.", "count", "31 SL cards in direction 1"),
        (17, 6, "   22", "count", "23 GD cards"),
        (17, 3, "  1", "sequence", "used twice"),
        (17, 21, "     1500.", "grade-gap", "1,400"),
        (38, 51, "    18000.", "grade-gap", "800 ft before"),
        (41, 31, "     4400.", "backwards", "direction 1's coordinates"),
        (40, 21, "     2000.", "overlap", "number 1"),
        (43, 31, "        0.", "radius", "radius of 0"),
        (43, 51, "          ", "no-length", "no length"),
        (73, 21, "     6000.", "backwards", "upstream of zone 2"),
        (72, 31, "        4.", "out-of-range", "-1, 0, 1, 2 or 3"),
        (122, 21, "    19000.", "off-road", "18,800"),
        (96, 13, "   0", "interval", "interval 1"),
        (7, 2, "1", "same-direction", "direction 1"),
        (6, 75, "0.0000", "shares", "0.745"),
        (11, 3, "      ", "entry-speed", "type 1"),
        (10, 3, " -80.0", "desired-speed", "trucks in direction 1"),
        (80, 3, "  1", "surplus-card", "type 1"),
        (15, 1, "RM", "unknown-card", "RN"),
        (3, 2, "    1   1       12.     9000.", "too-large", "snapshots"),
    ],
)
def test_an_error_is_located_and_named(save, line, column, text, code, words):
    deck = cardsim.read(save(punched(JULY, line, column, text)))
    [error, *_] = [finding for finding in deck.check() if finding.severity == "error"]
    assert error.code == code and words in str(error) and error.cure
    assert abs(error.line - line) <= 1
    with pytest.raises(cardsim.DeckError):
        cardsim.run(deck)


@pytest.mark.parametrize(
    ("line", "column", "text", "code"),
    [
        (5, 3, "    5.", "unusual-value"),
        (5, 9, " -3.22", "unusual-value"),
        (93, 21, "      100.", "backwards"),
        (3, 21, "      121.", "unusual-value"),
        (16, 31, "     -10.5", "unusual-value"),
        (10, 3, "  40.0", "unusual-value"),
        (39, 41, "      110.", "unusual-value"),
        (43, 31, "       40.", "radius"),
        (73, 21, "     6700.", "short-lane"),
        (3, 11, "        2.", "short-warm-up"),
        (5, 3, " 1500.", "infeasible-platoons"),
        (6, 75, "0.2500", "shares"),
        (76, 21, "    12000.", "first-zone"),
        (78, 21, "        0.", "no-length"),
        (13, 5, "1985", "card-9"),
        (71, 1, "X", "card-type"),
    ],
)
def test_a_doubtful_value_is_run_with_a_warning(save, line, column, text, code):
    result = cardsim.run(cardsim.read(save(punched(JULY, line, column, text))))
    assert code in [warning.code for warning in result.runs[0].warnings]


@pytest.mark.parametrize("line", [2, *range(3, 15)])
def test_a_missing_card_is_named_once(save, line):
    [(code, at)] = codes(save(without(JULY, line)))
    assert code == "missing-card" and abs(at - line) <= 2


@pytest.mark.parametrize("line", range(3, 16))
def test_a_card_given_twice_is_named_once(save, line):
    [(code, at)] = codes(save([*JULY[:line], *JULY[line - 1 :]]))
    assert code == "surplus-card" and abs(at - line) <= 2


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (without(JULY, 154), []),
        (without(JULY, 155), []),
        ([*JULY[:-1], "", "", ""], []),
        ([*JULY[:12], "", *JULY[13:]], []),
        (punched(JULY, 16, 11, "    0    0"), []),
        (JULY[:-2], [("no-end", 153)]),
        ([*JULY, *MIXED], [("after-stop", 156)]),
        ([*JULY[:-2], *MIXED], [("missing-card", 154)]),
        ([*JULY[:20], "", *JULY[20:]], [("surplus-card", 21)]),
        (JULY[:12], [("missing-card", 12)]),
    ],
)
def test_how_a_deck_ends(save, lines, expected):
    assert codes(save(lines)) == expected


def test_a_printout_is_not_a_deck(cli):
    for name in ("july98.sum", "climbing-lane-1986.out"):
        status, _, err = cli("run", GOLDEN / name)
        assert status == 2 and "TWOPAS printout" in err


def test_the_1998_limits_work_and_passing_them_draws_a_warning():
    def longest(extra):
        length = 30 * MILE
        starts = [n * length // (300 + extra) for n in range(300 + extra)]
        zones = [
            [(abs(end - at), (-1, 1)[n % 2]) for n, at in enumerate(starts)] for end in (0, length)
        ]
        return road(
            length, minutes=(60, 1), zones=zones, stations=range(100, 1500 * (100 + extra), 1500),
            grades=[(250 * n, n % 5 - 2) for n in range(600 + extra)],
            curves=[(700 * n, 1500, 0.04, 10) for n in range(200 + extra)],
        )  # fmt: skip

    assert longest(0).check() == []
    result = cardsim.run(longest(1))
    assert [warning.code for warning in result.runs[0].warnings].count("old-limit") == 6


def test_too_much_work_is_refused():
    [finding] = [f for f in road(400 * MILE, minutes=(0, 14_000)).check() if f.severity == "error"]
    assert finding.code == "too-large" and "vehicle-seconds" in finding.message


def defaults_file(crawl_zones=0, **changes):
    built_in = {"KT": [4], "AED": [5]}
    for item in user_defaults.fields(user_defaults.Behaviour):
        built_in[item.metadata["mnemonic"]] = (
            list(item.default) if isinstance(item.default, tuple) else [item.default]
        )
    lines = dict.fromkeys(range(1, 367), "text") | {135: f"CW{crawl_zones:24}  TOTCWL"}
    for entry in user_defaults.ENTRIES:
        usual = built_in[entry.mnemonic].pop(0)
        value = changes.get(entry.mnemonic, usual)
        spelt = [f"{n:.6f}".replace("-0.", "-.")[:8] for n in (usual, value)]
        lines[entry.line] = f"DFT      {spelt[0]} {spelt[1]}  {entry.mnemonic}"
    texts = list(lines.values())
    return [*texts[:140], *["CW"] * 5 * max(crawl_zones - 1, 0), *texts[140:]]


@pytest.fixture
def with_defaults(save, tmp_path):
    def read(lines, asks=1):
        deck = road(zones=PASSING, minutes=(5, 20))
        deck.jobs[0].road.user_defaults = asks
        deck.write(tmp_path / "road.inp")
        save(lines, "twpsuser.tdf")
        return cardsim.read(tmp_path / "road.inp")

    return read


def test_user_defaults_are_used_when_the_deck_asks(with_defaults):
    def whole(*arguments):
        return cardsim.run(with_defaults(*arguments)).runs[0].tables["directions"][0]

    changed = defaults_file(3, PLHDWY=2, P41=-5)
    plain = whole(changed, 0)
    assert whole(defaults_file())["passes"] == plain["passes"] > 10
    assert whole(changed)["passes"] < plain["passes"] / 3
    assert whole(changed)["percent_time_following"] < plain["percent_time_following"] - 5
    assert "USER DEFAULTS" in cardsim.run(with_defaults(changed)).twosum()


@pytest.mark.parametrize(
    ("lines", "code", "line"),
    [
        (defaults_file(KT=6), "unsupported", 151),
        (defaults_file(ZKJ=0), "out-of-range", 172),
        (punched(defaults_file(), 160, 20, "x"), "not-a-number", 160),
        (defaults_file()[:304], "short-file", 304),
        (["extra", *defaults_file()], "shifted-lines", 152),
        ([*defaults_file()[1:], "extra"], "shifted-lines", 151),
    ],
)
def test_a_fault_in_the_user_defaults_is_located(with_defaults, lines, code, line):
    first = with_defaults(lines).check()[0]
    assert (first.severity, first.line) == ("error", line) and first.file.endswith(".tdf")
    assert first.code == code


SHORT = "\n".join([*punched(JULY, 3, 11, "        0.        1.")[:99], *JULY[99:]]) + "\n"


@pytest.mark.slow
@settings(max_examples=150)
@given(st.integers(0, 7000), st.sampled_from([*"0129 .-EOS\n\t\x00é", ""]), st.booleans())
def test_one_damaged_character_gives_a_result_or_a_located_error(tmp_path_factory, at, new, adds):
    path = tmp_path_factory.getbasetemp() / "damaged.inp"
    path.write_bytes(data := (SHORT[:at] + new + SHORT[at + (not adds) :]).encode())
    deck = cardsim.read(path)
    assert deck.to_bytes() == data
    if errors := [finding for finding in deck.check() if finding.severity == "error"]:
        assert all(error.line and error.columns and error.cure for error in errors)
    elif deck.jobs[0].times.warm_up_min + deck.jobs[0].times.test_min < 200:
        assert cardsim.run(deck).runs[0].tables["directions"]
