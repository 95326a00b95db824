"""Reads a PRIFRE printout back into named figures."""

from collections.abc import Iterator, Sequence

from cardsim._core.printout.figures import FigureNamer, Labels, ReadLine
from cardsim._core.printout.parser import Match, match_lines
from cardsim.prifre._report import layouts
from cardsim.prifre._results import Scheme


def read_printout(texts: Sequence[str]) -> list[ReadLine]:
    found = match_lines(texts, layouts.IN_PRINTING_ORDER, layouts.ANYWHERE)
    matches = [match and _with_ramp_marks(match) for match in found]
    namer = FigureNamer()
    return [
        ReadLine(
            number,
            text,
            place,
            match.template if match else None,
            namer.figures(match) if match else (),
        )
        for number, (text, match, place) in enumerate(
            zip(texts, matches, _places(matches), strict=True), 1
        )
    ]


def _with_ramp_marks(match: Match) -> Match:
    """In a scan, a lone D has lost the blank that kept it out of the origin's column."""
    texts = {slot.name: text for slot, text in match.slots}
    if match.block is not layouts.SUBSECTION_ECHO or texts["origin"] != "D" or texts["destination"]:
        return match
    texts |= {"origin": "", "destination": "D"}
    return match._replace(slots=[(slot, texts[slot.name]) for slot, _ in match.slots])


def _places(matches: Sequence[Match | None]) -> Iterator[Labels]:
    """The job, scheme and slice of each line. Jobs and slices print no number, and are counted."""
    job = slice_number = 0
    place: Labels = (("input of job", "1"),)
    last = None
    for at, match in enumerate(matches):
        opened = match.block if match and _opens(match, last) else None
        last = match or last
        if opened is layouts.JOB_HEADING:
            job, slice_number = job + 1, 0
            place = (("input of job", str(job)),)
        elif opened is layouts.SLICE_HEADING:
            slice_number += 1
            scheme = _scheme(matches[at : at + 3])
            place = (("job", str(max(job, 1))), *scheme, ("slice", str(slice_number)))
        elif match and match.block is layouts.END_OF_SCHEME:
            slice_number = 0
        yield place


def _opens(match: Match, last: Match | None) -> bool:
    """A heading opens with its title or, if that was lost, with its first words."""
    if match.template.is_free_text:
        return True
    first_worded = next((line for line in match.block.templates if line.wording), None)
    return match.template is first_worded and not (last and last.template.is_free_text)


def _scheme(heading: Sequence[Match | None]) -> Labels:
    printed = {slot.name: text for match in heading if match for slot, text in match.slots}
    return tuple((name, printed.get(name, "?")) for name in Scheme._fields)
