"""A quick part of `python -m benchmarks.twosim_validation`."""

import pytest

from tests.validation.twosim.targets import TARGETS, check

QUICK = [
    target
    for target in TARGETS
    if (target["table"] in ("5-8", "5-9", "7-4", "7-5", "7-9") and target["flow_vph"] == "1100")
    or (target["table"] == "6-6" and target["flow_vph"] == "1400")
    or (target["table"] == "5-10" and "70 mph" not in target["case"])
    or target["case"]
    in (
        "driveway with 20 ft curb",
        "curve of radius 100 ft, superelevation 10%",
        "1 mi upgrade of 6%; 20% trucks",
    )
]


@pytest.mark.quick_cases(4)
@pytest.mark.parametrize("target", QUICK, ids=lambda target: f"{target['table']} {target['case']}")
def test_a_result_of_the_thesis_is_met(target):
    found = check(target, range(1, 6 if target["measure"] == "capacity_vph" else 11))
    assert found.is_met, found.measured
