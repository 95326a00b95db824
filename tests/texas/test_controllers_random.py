"""What must hold of a NEMA or a diamond controller, whatever its timing and its calls."""

import pytest

from cardsim.texas._engine.signals import diamond, nema, rings
from cardsim.texas._engine.signals.timing import GAP_OUT, Interval
from tests.validation.texas.controllers import random_diamond, random_nema, random_run, violations

BOTH = pytest.mark.parametrize(
    ("module", "build"), [(nema, random_nema), (diamond, random_diamond)], ids=["NEMA", "diamond"]
)


@pytest.mark.quick_cases(2)
@BOTH
@pytest.mark.parametrize("seed", range(20))
def test_no_conflict_no_minimum_cut_short_and_no_call_unserved(module, build, seed):
    assert violations(random_run(build, seed)) == set()


def without_clearance(state, ring):
    rings.end_green(state, ring)
    ring.interval, ring.remaining = Interval.ALL_RED, 0


def hasty(state, ring, has_conflicting_call):
    rings.review_green(state, ring, has_conflicting_call)
    ring.ending = GAP_OUT if has_conflicting_call else ring.ending


def forgetful(state, ring):
    rings.start_green(state, ring)
    state.calls = 0


@pytest.mark.slow
@BOTH
@pytest.mark.parametrize(
    ("name", "fault", "broken"),
    [
        ("end_green", without_clearance, {"conflicting greens", "no amber"}),
        ("review_green", hasty, {"minimum cut short"}),
        ("start_green", forgetful, {"call unserved"}),
    ],
)
def test_an_injected_fault_is_caught(monkeypatch, module, build, name, fault, broken):
    monkeypatch.setattr(module, name, fault)
    assert any(broken <= violations(random_run(build, seed)) for seed in range(10))
