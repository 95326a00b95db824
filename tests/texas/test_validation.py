"""The quick part of ``python -m benchmarks.texas_validation``."""

import pytest

from tests.texas.test_decks import needs_version_6
from tests.validation.texas import evidence, intersections, invariants
from tests.validation.texas.evidence import mean_of, replicate, sample


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("example", ["a1", "a2", "a3"])
def test_the_1977_delay_lies_within_our_spread(example):
    printed = evidence.rows_of(evidence.GOLDEN / "statistics-1977.csv", example=example)[-1]
    delays = [row["total_delay_s"] for row in replicate(sample(example), 12)["all"]]
    assert min(delays) <= printed["total_delay_s"] <= max(delays)


@pytest.mark.slow
@needs_version_6
@pytest.mark.parametrize("example", evidence.WITHIN_SCOPE)
def test_version_6s_volume_and_delay(example):
    rows = replicate(evidence.version_6(example), 10)["all"]
    folder = evidence.VERSION_6 / f"exam_{example}"
    volume = evidence.version_6_mean(folder, "all", "volume_processed")
    delay = evidence.version_6_mean(folder, "all", "overall_avg_total_delay")
    assert mean_of(rows, "volume_vph") == pytest.approx(volume, rel=0.03)
    assert mean_of(rows, "total_delay_s") == pytest.approx(delay, rel=0.2, abs=2)


def test_a_queue_discharges_plausibly_and_delay_follows_webster():
    flow, lost = evidence.saturation(1.0, seeds=2)
    assert 1600 <= flow <= 2000 and 2 <= lost <= 6
    rows = replicate(evidence.signalised(800, 27, 60, 1.0), 5)["all"]
    webster, _ = evidence.webster_delay(mean_of(rows, "volume_vph") / 2, 27, 60, flow, lost)
    assert mean_of(rows, "total_delay_s") == pytest.approx(webster, rel=0.2)


@pytest.mark.quick_cases(4)
@pytest.mark.parametrize("seed", range(14))
def test_the_invariants_hold_on_a_random_intersection(seed):
    assert invariants.violations(*invariants.traced(intersections.random_deck(seed, 3))) == {}


def test_the_invariants_would_notice_each_fault():
    tables, rows = invariants.traced(sample("a1"))
    assert set(invariants.violations(tables, rows)) == {"vehicles stuck"}
    for column, value, fault in (
        ("length_ft", 90, "overlaps"),
        ("length_ft", 200, "shared conflict points"),
        ("signal", invariants.RED, "entries on red"),
        ("speed_fps", 0, "steps backward or jumps"),
    ):
        faulty = rows.copy()
        faulty[column] = value
        assert fault in invariants.violations(tables, faulty)
    assert invariants.unaccounted(tables, rows[rows["vehicle"] != 7])
