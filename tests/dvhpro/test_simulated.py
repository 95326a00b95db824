"""DVHPRO against the true figures of a simulated run."""

import pytest

import cardsim
from tests.dvhpro.observers import readings, simulate

MINUTES = 30


@pytest.fixture(scope="module")
def simulated(tmp_path_factory):
    return simulate(tmp_path_factory.mktemp("run"), MINUTES)


# The tracks round a speed just under 3 ft/s up to it, which loses a second of standing.
@pytest.mark.parametrize(("lost_every", "error"), [(None, 5e-4), (20, 0.005)])
@pytest.mark.parametrize("approach", [1, 2, 3, 4])
def test_it_recovers_the_simulated_delays(simulated, save, approach, lost_every, error):
    approaches, tracks = simulated
    true = approaches[approach - 1]
    lines = readings(tracks, approach, 60 * (MINUTES + 4))
    kept = [line for n, line in enumerate(lines) if not lost_every or n % lost_every != 7]
    queue, stopped, volume, _ = cardsim.run(cardsim.read(save(kept))).runs[0].tables["totals"]
    assert volume["vehicles"] == pytest.approx(true["vehicles"])
    assert queue["average_delay_s"] == pytest.approx(true["queue_delay_s"], rel=error)
    assert stopped["average_delay_s"] == pytest.approx(true["stopped_delay_s"], rel=error)
