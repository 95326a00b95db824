"""A file's suffix is a promise to whoever opens it, so no output may bear another format's."""

import os
from collections.abc import Collection, Iterable, Sequence
from pathlib import PurePath

from cardsim._core.files import PathLike, refuse_overwriting
from cardsim._core.findings import unusable

TABLES = (".json", ".csv", ".xlsx", ".parquet")
PAGES = (".html", ".htm")
STUDY, SUMO, MAP = ".toml", ".sumocfg", ".geojson"

_KNOWN = {*TABLES, *PAGES, STUDY, SUMO, MAP} | {
    f".{suffix}"
    for suffixes in (
        "xls xlsm xlsb ods tsv feather arrow h5 hdf5 pkl pickle sqlite db mdb accdb dbf",
        "pdf ps doc docx odt rtf ppt pptx md tex xml yaml yml ipynb",
        "png jpg jpeg gif bmp tif tiff svg webp mp4 zip gz tar 7z",
        "shp gpkg kml kmz gpx gml osm dxf dwg dgn xodr inpx",
    )
    for suffix in suffixes.split()
}


def suffix_of(path: PathLike) -> str:
    return PurePath(path).suffix.lower()


def refuse_others(path: PathLike, own: Collection[str] = (), advice: str = "") -> None:
    """Allow the formats that are an output's ``own``, and any name that names no format."""
    if (suffix := suffix_of(path)) in _KNOWN and suffix not in own:
        cure = f"use one of: {', '.join(own)}" if own else "use a plain name, such as one in .txt"
        message = f"this output cannot be written as {suffix}"
        raise unusable("unknown-format", message, cure + advice, os.fspath(path))


def refuse_misnamed(
    outputs: Sequence[tuple[PathLike | None, Collection[str]]], inputs: Iterable[PathLike | None]
) -> None:
    """Each output, if it is wanted, comes with its own formats.

    An overwrite is told first, for it is the graver slip.
    """
    wanted = [(path, own) for path, own in outputs if path is not None]
    refuse_overwriting([path for path, _ in wanted], [x for x in inputs if x is not None])
    for path, own in wanted:
        refuse_others(path, own)
