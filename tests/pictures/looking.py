"""Ways into a report, for tests that measure what is drawn."""

import shutil
import subprocess

import numpy as np
import pytest
from matplotlib.colors import same_color

import cardsim
from cardsim._core.pictures.drawing import house_style

needs_chromium = pytest.mark.skipif(not shutil.which("chromium"), reason="no chromium")


def chromium(folder, *arguments):
    flags = ["--headless", "--no-sandbox", "--disable-gpu", "--allow-file-access-from-files"]
    flags += ["--no-proxy-server", "--disable-background-networking"]
    flags += ["--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={folder / 'profile'}"]
    command = ["chromium", *flags, *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, cwd=folder).stdout


def section_of(*source, **options):
    return cardsim.report(*source, **options)._contents.sections[0]


def figures_of(section):
    with house_style():
        return {plot.name: plot.figure for plot in section.plots()}


def band_at(axes, x, y):
    """The least and greatest figure of the filled contour that covers a point."""
    [filled] = (each for each in axes.collections if getattr(each, "filled", False))
    [band] = (at for at, path in enumerate(filled.get_paths()) if _covers(path, x, y))
    return filled.levels[band], filled.levels[band + 1]


def _covers(path, x, y):
    """A band has holes, so its outlines are counted."""
    outlines = path.to_polygons() if len(path.vertices) else []
    return sum(type(path)(each).contains_point((x, y)) for each in outlines) % 2


def spans(axes, row, colour):
    """The start and end of each bar of one colour, in one row of a chart."""
    return sorted(
        (float(path.vertices[:, 0].min()), float(path.vertices[:, 0].max()))
        for bars in axes.collections
        if same_color(bars.get_facecolor()[0], colour)
        for path in bars.get_paths()
        if np.isclose(path.vertices[:, 1].min() + path.vertices[:, 1].max(), 2 * row)
    )
