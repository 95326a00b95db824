"""No damage gives a traceback. ``python -m benchmarks.fuzz`` tries far more."""

import pytest
from hypothesis import given, settings

from cardsim._core.source import DECK_LIMIT, PRINTOUT_LIMIT
from tests.validation.archive.damage import EDITS, damaged
from tests.validation.archive.forms import PRIFRE
from tests.validation.archive.samples import samples

SAMPLES = samples()


@pytest.mark.quick_cases(3)
@pytest.mark.parametrize("name", SAMPLES)
@settings(max_examples=25)
@given(edits=EDITS)
def test_a_damaged_file_is_read_or_refused(name, edits):
    data, read = SAMPLES[name]
    read(damaged(data, edits))


@pytest.mark.parametrize(("command", "limit"), [("run", DECK_LIMIT), ("verify", PRINTOUT_LIMIT)])
def test_a_file_past_a_limit_is_refused(command, limit, cli, save):
    more = [PRIFRE] if command == "verify" else []
    for data in (b"1\n" * (limit.lines + 1), b"1" * (limit.megabytes * 10**6 + 1)):
        status, _, message = cli(command, save(data), *more)
        assert status == 2 and "[too-large]" in message
