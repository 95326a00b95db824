"""From a deck to its result."""

from collections.abc import Iterator

from cardsim._core import result
from cardsim._core.deck import name_of
from cardsim._core.findings import Finding, Severity
from cardsim._core.program_deck import sound_content
from cardsim._core.run_options import RunOptions
from cardsim.disfit._input import Deck
from cardsim.disfit._report.result import Result
from cardsim.disfit._study import LAST_CLASS_S, Study

_SIGNIFICANCE = 0.05
_LEAST_RISING = 10
_INFERRED = result.Reliance(
    "Erlang's K, the shift, the constant distribution and the class past 50 s",
    "inferred",
    "the report's chapter 4; section 7.6 leaves them open",
)


def run(cards: Deck, _options: RunOptions) -> Result:
    # Imported here, so that recognising a file loads neither NumPy nor SciPy.
    from cardsim.disfit._report.result import tables_of

    study, findings = sound_content(cards)
    tables = tables_of(study)
    warnings = tuple(
        Finding(Severity.WARNING, *words, file=name_of(cards))
        for words in _cautions(study, tables["fits"], bool(tables["sample"][0]["variance_s2"]))
    )
    return Result(result.Run(study.title, tables, (_INFERRED,), warnings), [*findings, *warnings])


def _cautions(study: Study, fits: list[result.Row], varies: bool) -> Iterator[tuple[str, str, str]]:
    if not varies:
        return
    times = list(study.headways_s)
    if len(set(times)) >= _LEAST_RISING and times == sorted(times) and times[-1] > LAST_CLASS_S:
        message = f"the values only rise, to {times[-1]:g} s, as times of arrival would"
        yield "rising", message, "if that is what they are, give the seconds between vehicles"
    levels = [fit["confidence"] for fit in fits if fit["confidence"] is not None]
    if not levels:
        message = "too few classes for a chi-square test; the cumulative difference ranks the fits"
        yield "no-test", message, "observe more headways"
    elif max(levels) < _SIGNIFICANCE:
        message = f"chi-square rejects every distribution at the {_SIGNIFICANCE:.0%} level"
        yield "poor-fit", message, "look at the histograms before you use the best"
    if all(headway.is_integer() for headway in study.headways_s):
        message = (
            "every headway is a whole second, at the edge of its class, so the tests are harsh"
        )
        yield "whole-seconds", message, "time to a tenth of a second if you can"
