"""The report of a batch."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import groupby
from typing import Any

from cardsim._batch.measures import KEYS
from cardsim._batch.ranking import short_names
from cardsim._batch.result import HEADLINE_MEASURES
from cardsim._core import service
from cardsim._core.findings import counted
from cardsim._core.frames import columns_of
from cardsim._core.pictures.illustrator import Plot
from cardsim._core.result import Row
from cardsim._pictures import batch_plots
from cardsim._pictures.batch_plots import SET, estimate_in, naming, varying
from cardsim._pictures.contents import Contents, Panel, Section, not_original
from cardsim._pictures.documents import NUMBER, NUMBER_OR_NULL, Document
from cardsim._pictures.service import heading_of, panels_of

_COLUMNS = {
    **dict.fromkeys(("alternative", "job", "mean"), NUMBER),
    **dict.fromkeys(("deck", "title", "table", "measure", "warnings"), str),
    **dict.fromkeys(("low", "high"), NUMBER_OR_NULL),
}
_TEXT_OR_NULL = (str, type(None))
_LEVEL_COLUMNS = {"scale": str, "los": _TEXT_OR_NULL}
_RANKING_COLUMNS = {
    **dict.fromkeys(("conditions", "name", "title", "measure", "baseline", "verdict"), str),
    **dict.fromkeys(("rank", "mean"), NUMBER),
    **dict.fromkeys(
        ("low", "high", "difference", "difference_low", "difference_high"), NUMBER_OR_NULL
    ),
    "los": _TEXT_OR_NULL,
}
_MOST_MEASURES = 6


def contents_of(document: Document) -> Contents:
    top = document.top
    document.require(top, {"confidence_percent": NUMBER, "seeds": NUMBER, "relies_on": list})
    rows, failures = document.rows("table", _COLUMNS), document.rows("failures", {"reason": str})
    if not rows:
        raise document.fault("no run of this batch finished, so there is nothing to show")
    batch = _Batch(rows)
    varied = f", varying {', '.join(n.removeprefix(SET) for n in batch.fields)}"
    cautions = [f"Failed, and left out of the means: {row['reason']}" for row in failures]
    if codes := dict.fromkeys(code for row in rows for code in row["warnings"].split()):
        cautions.append(f"Some runs drew warnings; the table says which: {', '.join(codes)}.")
    titles = {row["title"] for row in rows}
    title = rows[0]["title"] if len(titles) == 1 else "Batch"
    section = Section(
        title,
        f"A batch of {counted(len({row['alternative'] for row in rows}), 'alternative')}"
        f"{varied * bool(batch.fields)}, with up to {counted(top['seeds'], 'run')} of each.",
        batch.headlines(),
        f"Means, with {top['confidence_percent']:g}% confidence intervals where there are several "
        "runs. To judge between two alternatives, go by their paired difference.",
        [*cautions, *not_original(map(str, top["relies_on"]))],
        partial(batch.plots, title),
        {"table": rows, "failures": failures},
        comparison=list(_comparisons(document)),
        levels=panels_of(_named(_added_rows(document, service.TABLE, _LEVEL_COLUMNS))),
        shows_every_row=True,
    )
    return Contents("Batch", [section])


def _added_rows(document: Document, name: str, columns: Mapping[str, Any]) -> list[Row]:
    """A table that the first release's batches lack."""
    return document.rows(name, columns) if name in document.top else []


def _named(rows: Sequence[Row]) -> list[Row]:
    """With each alternative's short name after its number, if there are several decks."""
    short = short_names([str(row.get("deck")) for row in rows])
    names = (
        f"{row.get('alternative')}. {short[str(row.get('deck'))]}".rstrip(". ") for row in rows
    )
    return [row | {"alternative": name} for row, name in zip(rows, names, strict=True)]


def _comparisons(document: Document) -> Iterator[Panel]:
    ranking = _added_rows(document, "ranking", _RANKING_COLUMNS)
    has_titles = len({row["title"] for row in ranking}) > 1
    has_warnings = any(row.get("warnings") for row in ranking)
    has_levels = any(row["los"] for row in ranking)
    for conditions, group in groupby(ranking, lambda row: row["conditions"]):
        rows = list(group)
        lines = [
            {
                "Alternative": row["name"],
                "Rank": row["rank"],
                **({"Title": row["title"]} if has_titles else {}),
                heading_of(row["measure"]): estimate_in(row),
                "Difference": estimate_in(row, ("difference", "difference_low", "difference_high")),
                "Verdict": row["verdict"],
                **({"Level of service": row["los"] or "-"} if has_levels else {}),
                **({"Warnings": str(row.get("warnings", ""))} if has_warnings else {}),
            }
            for row in rows
        ]
        note = f"The best comes first. Differences are from {rows[0]['baseline']}"
        if any(row["difference_low"] is not None for row in rows):
            confidence = document.top["confidence_percent"]
            note += f", seed by seed, with {confidence:g}% intervals. One that spans 0 is not clear"
        if any(row.get("warnings") for row in rows):
            note += ". Mind the warnings: traffic that was never served is left out of the means"
        yield Panel("Comparison" + f" at {conditions}" * bool(conditions), lines, f"{note}.")


class _Batch:
    def __init__(self, rows: Sequence[Row]) -> None:
        measures = list(dict.fromkeys(row["measure"] for row in rows))
        self._measures = ([n for n in measures if n in HEADLINE_MEASURES] or measures)[
            :_MOST_MEASURES
        ]
        rows = [row for row in rows if row["measure"] in self._measures]
        short = short_names([row["deck"] for row in rows])
        self._rows = rows = [row | {"deck": short[row["deck"]] or row["deck"]} for row in rows]
        varied = varying(rows, columns_of(rows))
        self.fields = [name for name in varied if name.startswith(SET)]
        self._case = [name for name in ("deck", "job") if name in varied] + self.fields
        self._keys = [
            name
            for name in varied
            if name in KEYS
            or (
                name not in (*self._case, "title", "measure", "warnings", "los")
                and any(isinstance(row.get(name), str) for row in rows)
            )
        ]

    def headlines(self) -> list[Row]:
        lines: dict[tuple[object, ...], Row] = {}
        for row in self._rows:
            names = {
                "Alternative": f"{row['alternative']}. {naming(row, self._case)}",
                **{heading_of(n): None if row.get(n) is None else str(row[n]) for n in self._keys},
            }
            lines.setdefault(tuple(names.values()), names)[heading_of(row["measure"])] = (
                estimate_in(row)
            )
        return list(lines.values())

    def plots(self, title: str) -> Iterator[Plot]:
        numeric = (n for n in self.fields if all(type(r.get(n)) in NUMBER for r in self._rows))
        along = next(numeric, None)
        for number, measure in enumerate(self._measures, 1):
            rows = [row for row in self._rows if row["measure"] == measure]
            if along:
                designs = [name for name in self._case if name != along]
                figure, omissions = batch_plots.curves(title, rows, along, designs, self._keys)
            else:
                figure, omissions = batch_plots.points(title, rows, self._case, self._keys)
            caption = f"Mean {measure}, with any confidence {'bands' if along else 'intervals'}."
            # The name becomes a file's, so it must not be able to hold a path.
            is_plain = re.fullmatch(r"[a-z][a-z0-9_]{0,60}", measure)
            name = measure if is_plain else f"measure-{number}"
            yield Plot(name, " ".join([caption, *omissions]), figure)
