"""``cardsim.batch``. Every command loads this module, so its heavy imports wait for a call."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any

from cardsim._core.files import PathLike

if TYPE_CHECKING:
    from cardsim._api import Readable
    from cardsim._batch.result import BatchResult

FIRST_ROUND, MOST_SEEDS = 10, 1000


def batch(
    decks: "Readable | Sequence[Readable]",
    *,
    store: PathLike | None = None,
    seeds: int | None = None,
    vary: Mapping[str, Iterable[Any]] | None = None,
    tables: Sequence[str] = (),
    baseline: int = 1,
    confidence: float = 95,
    precision: Mapping[str, float | str] | None = None,
    of_differences: bool = False,
    max_seeds: int = MOST_SEEDS,
    workers: int | None = None,
    scheduler: str | None = None,
    program: str | None = None,
    encoding: str | None = None,
    rank: str | None = None,
) -> "BatchResult":
    """Run alternatives over many seeds, and give their means, differences and ranking.

    Parameters
    ----------
    decks
        A deck, a result or a path; or a list of them, each an alternative.
    store
        A folder that keeps each run, so that it is not made again. By default none is kept.
    seeds
        Run replications 1 to this. By default, each deck runs once with its own seeds.
    vary
        The values of some study keys. Every combination is run.
    tables
        The tables to follow; by default the main one.
    baseline
        The alternative that the others are compared with, counted from 1.
    confidence
        Of the intervals, in percent.
    precision, of_differences, max_seeds
        Add seeds until some half-widths are so small, as in ``{"speed_mph": "1%"}``.
    workers, scheduler
        How many processes, or else the address of a Dask scheduler.
    program, encoding
        Name these if they are not recognised from the contents.
    rank
        The measure that ranks the alternatives; by default the program's main one.

    Returns
    -------
    BatchResult
        A deck with errors, or a run that fails, is listed in its ``failures``.

    Examples
    --------
    >>> grid = {"capacity_vph": [5700, 6600]}
    >>> cardsim.batch("decks/prifre/bottleneck.toml", vary=grid, workers=1).ranking[0]["name"]
    'capacity_vph 6600'
    """
    import shutil
    import tempfile
    import weakref

    from cardsim._api import as_deck, is_path
    from cardsim._batch.result import runs_of
    from cardsim._batch.rounds import Request, run_batch

    is_one = is_path(decks) or not isinstance(decks, Iterable)
    given: list[Any] = [decks] if is_one else list(decks)  # type: ignore[arg-type]
    scratch = tempfile.mkdtemp(prefix="cardsim-") if store is None else ""
    request = Request(
        decks=[each if is_path(each) else as_deck(each) for each in given],
        store=store or scratch,
        seeds=seeds,
        grid={name: _listed(values) for name, values in (vary or {}).items()},
        tables=[tables] if isinstance(tables, str) else list(tables),
        baseline=baseline,
        confidence=confidence,
        precision=precision or {},
        of_differences=of_differences,
        first_round=FIRST_ROUND,
        max_seeds=max_seeds,
        workers=workers,
        scheduler=scheduler,
        program=program,
        encoding=encoding,
        rank=rank,
    )
    if store is not None:
        return run_batch(request)
    with ExitStack() as on_failure:
        on_failure.callback(shutil.rmtree, scratch, ignore_errors=True)
        result = run_batch(request)
        # The result reads single runs from the folder, which therefore lasts as long as it does.
        weakref.finalize(runs_of(result), on_failure.pop_all().close)
    return result


def _listed(values: Iterable[Any]) -> list[Any]:
    """A word is one value, and not its letters."""
    return [values] if isinstance(values, str) else [_plain(value) for value in values]


def _plain(value: Any) -> Any:
    """NumPy's numbers and arrays become Python's."""
    value = value.tolist() if hasattr(value, "tolist") else value
    return list(value) if isinstance(value, tuple) else value
