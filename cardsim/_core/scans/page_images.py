"""Reads the text of page images with Tesseract, after turning them upright."""

import io
import os
import shutil
import subprocess
import warnings
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import groupby, islice
from statistics import fmean

import numpy as np
from PIL import Image, ImageFilter, ImageOps

from cardsim._core import files, tasks
from cardsim._core.findings import InputError, unusable

MOST_PAGES = 200
MOST_MEGAPIXELS = 80
LONGEST_S = 120

_HOW_TO_GET_IT = (
    "install Tesseract and put it on the PATH: `apt install tesseract-ocr`, `brew install "
    "tesseract`, or on Windows `winget install UB-Mannheim.TesseractOCR`"
)
_THUMBNAIL = 1200
# A printer's 132 columns need this many pixels.
_LEAST_PIXELS = 2000
_SKEWS_DEGREES = np.arange(-3, 3.01, 0.1)
# Text that lies on its side or its head is read with less confidence than this, of 100.
_UPRIGHT = 65


def pages_of(data: bytes, name: str) -> list[str]:
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(data)) as image:
            count = getattr(image, "n_frames", 1)
            return recognised(_frames(image, count, name), count, name)
    except Image.DecompressionBombError:
        raise _too_many_pixels(name) from None
    except (OSError, ValueError, SyntaxError, EOFError, TypeError, LookupError) as error:
        message = f"the image is damaged: {error}".partition(" <_io")[0]
        raise unusable("damaged-image", message, "scan or save it again", name) from None


def _frames(image: Image.Image, count: int, name: str) -> Iterator[Image.Image]:
    for number in range(count):
        image.seek(number)
        if image.width * image.height > MOST_MEGAPIXELS * 1_000_000:
            raise _too_many_pixels(name)
        page = ImageOps.exif_transpose(image)
        if page.has_transparency_data:
            page = Image.alpha_composite(
                Image.new("RGBA", page.size, "white"), page.convert("RGBA")
            )
        yield page.point(lambda x: x / 257).convert("L") if "16" in page.mode else page.convert("L")


def _too_many_pixels(name: str) -> InputError:
    return files.too_large(name, f"{MOST_MEGAPIXELS} megapixels a page")


def recognised(pages: Iterable[Image.Image], count: int, name: str) -> list[str]:
    """The text of each of ``count`` grey pages. Only a few are in memory at once."""
    if count > MOST_PAGES:
        raise files.too_large(name, f"{MOST_PAGES} page images")
    if count and not shutil.which("tesseract"):
        message = "its pages are images, and reading those needs Tesseract"
        raise unusable("no-tesseract", message, _HOW_TO_GET_IT, name)
    texts: list[str] = []
    waiting = iter(pages)
    with ThreadPoolExecutor(tasks.cores()) as pool:
        while some := list(islice(waiting, tasks.cores())):
            texts += pool.map(lambda page: _text_of(page, name), some)
    return texts


def _text_of(page: Image.Image, name: str) -> str:
    page = _cleaned(page)
    turned = page.rotate(90, expand=True)
    (sharpness, skew), (turned_sharpness, turned_skew) = _level(page), _level(turned)
    # The columns of a table are sharp too, so a page is taken as it lies unless that fails.
    tries = [(page, skew), (page, skew + 180), (turned, turned_skew), (turned, turned_skew + 180)]
    readings = []
    for image, degrees in tries[::-1] if turned_sharpness > 2 * sharpness else tries:
        level = image.rotate(degrees, Image.Resampling.BICUBIC, fillcolor=255)
        readings.append(_with_confidence(_tesseract(level, name)))
        if readings[-1][0] >= _UPRIGHT:
            break
    return max(readings)[1]


def _cleaned(page: Image.Image) -> Image.Image:
    """Black on white, without the paper's grain, which Tesseract would read as points."""
    if max(page.size) < _LEAST_PIXELS:
        page = page.resize((2 * page.width, 2 * page.height), Image.Resampling.LANCZOS)
    page = page.filter(ImageFilter.MedianFilter(3))
    darker = np.cumsum(page.histogram()) / (page.width * page.height)
    ink, paper = np.searchsorted(darker, [0.0005, 0.5])
    span = max(0.8 * (paper - ink), 50)
    white = paper - 0.25 * span
    return page.point([round(255 * min(max(1 + (x - white) / span, 0), 1)) for x in range(256)])


def _with_confidence(table: str) -> tuple[float, str]:
    """From Tesseract's table, in which a word's row has its line, its confidence and its text."""
    rows = [row.split("\t") for row in table.splitlines()[1:]]
    words = [row for row in rows if row[0] == "5" and row[-1].strip()]
    lines = (" ".join(row[-1] for row in line) for _, line in groupby(words, lambda row: row[2:5]))
    confidence = fmean(float(row[-2]) for row in words) if words else 0
    return confidence, "".join(f"{line}\n" for line in lines)


def _level(page: Image.Image) -> tuple[float, float]:
    """How sharply its ink falls into lines at best, and the turn that makes it so."""
    small = np.asarray(page.reduce(max(max(page.size) // _THUMBNAIL, 1)))
    rows, columns = np.nonzero(small < (float(small.min()) + np.median(small)) / 2)

    def sharpness(degrees: float) -> float:
        height = rows - columns * np.tan(np.radians(degrees)) + small.shape[1]
        return float(np.square(np.diff(np.bincount(height.astype(int), minlength=2))).sum())

    return max((sharpness(degrees), float(degrees)) for degrees in _SKEWS_DEGREES)


def _tesseract(page: Image.Image, name: str) -> str:
    file = io.BytesIO()
    page.save(file, "PPM")
    # Mode 6 takes the page as one block, and so keeps the rows of a table whole.
    options = ["--psm", "6", "--dpi", "300", "-c", "tessedit_create_tsv=1"]
    command = ["tesseract", "stdin", "stdout", *options]
    try:
        done = subprocess.run(
            command,
            input=file.getvalue(),
            capture_output=True,
            timeout=LONGEST_S,
            env=os.environ | {"OMP_THREAD_LIMIT": "1"},
        )
    except subprocess.TimeoutExpired:
        message = f"Tesseract took over {LONGEST_S} s on one page"
        raise unusable("tesseract", message, "scan it again, at 300 dots an inch", name) from None
    if done.returncode:
        said = " ".join(done.stderr.decode(errors="replace").split())[-200:]
        raise unusable("tesseract", f"Tesseract failed: {said}", "check its installation", name)
    return done.stdout.decode(errors="replace")
