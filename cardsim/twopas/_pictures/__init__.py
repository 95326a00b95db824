"""TWOPAS's part of a report: the road over its profiles, and the time-space diagram."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from cardsim._core.findings import counted
from cardsim._core.pictures import two_lane
from cardsim._core.pictures.drawing import COLOURS, keep_within, key_below, label, panels, say
from cardsim._core.pictures.illustrator import Illustrator, Plot, Subject
from cardsim._core.pictures.two_lane import ALONG, DIRECTIONS, PROFILES
from cardsim._core.units import FEET_PER_MILE
from cardsim.twopas._pictures import road, time_space
from cardsim.twopas._report.result import Result, reports_of
from cardsim.twopas._study import Study

_WINDOW_S = 300
_PASSES = "Passes per\nmile and hour"
_PASSES_CAPTION = (
    "Passes are counted between stations, so the area under a step is their number an hour."
)


def _study(subject: Subject) -> Study:
    return reports_of(subject.result)[subject.job].study


def _words(subject: Subject) -> str:
    study = _study(subject)
    steepest = max((abs(end) for ramp in study.grades_percent for end in ramp[2:]), default=0)
    sentences = [
        f"A two-lane road of {study.length_ft / FEET_PER_MILE:.2f} miles, with "
        f"{counted(len(study.curves), 'curve')} and "
        + (f"grades of up to {steepest:.1f}%." if steepest else "no grades.")
    ]
    for given, way in zip(subject.run.tables["inputs"], study.directions, strict=True):
        passing = added = 0.0
        for zone in way.zones:
            share = abs(zone.end_ft - zone.start_ft) / study.length_ft
            passing += share * zone.marking.allows_passing
            added += share * zone.marking.adds_lane
        lanes = f", and {added:.0%} has an added lane" * bool(added)
        sentences.append(
            f"Direction {given['direction']} has a demand of {given['flow_vph']:,.0f} veh/h, "
            f"{given['trucks_percent']:.0f}% of it trucks; {passing:.0%} of its "
            f"length is marked for passing{lanes}."
        )
    sentences.append(
        f"Traffic is measured for {study.test_s / 60:g} minutes, after "
        f"{study.warm_up_s / 60:g} of warm-up."
    )
    return " ".join(sentences)


def _window(result: Result, job: int) -> tuple[float, float]:
    study = reports_of(result)[job].study
    return study.warm_up_s, study.warm_up_s + min(study.test_s, _WINDOW_S)


def _plots(subject: Subject) -> Iterator[Plot]:
    yield _profiles(subject)
    if (tracks := subject.tracks) is not None:
        title, passes = subject.run.title, time_space.passes_in(tracks)
        yield time_space.diagram(title, _study(subject), tracks, passes)
        if passes:
            yield time_space.close_ups(title, tracks, time_space.examples(passes, tracks))


def _profiles(subject: Subject) -> Plot:
    study = _study(subject)
    strips = (road.sight, road.reduced_speeds, road.curves, road.grades)
    heights = (0.9, 0.7, 0.9, 0.9, 0.7, 1.7, 1.7, 1.3)
    figure, stack = panels(
        subject.run.title, 11.5, len(heights), sharex=True, height_ratios=heights
    )
    for axes, strip in zip(stack, strips, strict=False):
        strip(axes, study)
    lanes, *measured, passes = stack[len(strips) :]
    two_lane.profiles(measured, subject, PROFILES)
    for direction, (_, colour) in enumerate(DIRECTIONS, 1):
        _passes(passes, subject, direction, colour)
    _finish_passes(passes)
    passes.set_ylabel(_PASSES)
    striping = road.schematic(lanes, study)
    key_below(figure, [*two_lane.key(subject), *striping], 1 + (len(striping) + 1) // 2)
    figure.align_ylabels()
    caption = (
        f"The road, over the traffic at each station, with any confidence bands. {_PASSES_CAPTION}"
    )
    return Plot("profiles", caption, figure)


def _passes(axes: Axes, subject: Subject, direction: int, colour: str) -> None:
    """A station has the passes of the stretch that ends there."""
    miles, rates = [], []
    for pair in pairwise(two_lane.stations_of(subject, direction)):
        start, end = (row["position_ft"] / FEET_PER_MILE for row in pair)
        if exposure := abs(end - start) * _study(subject).test_s / 3600:
            miles += [start, end]
            rates += [np.array(pair[1]["passes"]) / exposure] * 2
    mean, low, high = np.reshape(rates, (-1, 3)).T
    axes.fill_between(miles, low, high, color=colour, alpha=0.2, linewidth=0)
    axes.plot(miles, mean, color=colour, linewidth=1.3)


def _finish_passes(axes: Axes) -> None:
    if not axes.dataLim.ymax > 0:
        say(axes, "No passes")
    axes.set(xlabel=ALONG, ylim=(0, max(1, axes.get_ylim()[1])))
    axes.grid(True)


def _comparison(subjects: Sequence[Subject]) -> Iterator[Plot]:
    """The comparison graphs of the report's section 5.18."""
    shown = subjects[: len(COLOURS)]
    figure, frames = panels("", 6.5 + 0.2 * len(shown), 3, 2, sharex=True, sharey="row")
    longest = max(_study(subject).length_ft for subject in shown) / FEET_PER_MILE
    for direction, (name, _) in enumerate(DIRECTIONS, 1):
        *measured, passes = frames[direction - 1 :: 2]
        for subject, colour in zip(shown, COLOURS, strict=False):
            for axes, measure in zip(measured, PROFILES, strict=True):
                two_lane.profile(axes, two_lane.stations_of(subject, direction), measure, colour)
            _passes(passes, subject, direction, colour)
        measured[0].set(title=name, xlim=(0, longest))
    for at, measure in enumerate(PROFILES):
        keep_within(frames[2 * at : 2 * at + 2], measure)
        frames[2 * at].set_ylabel(PROFILES[measure])
    for axes in frames[-2:]:
        _finish_passes(axes)
    frames[-2].set_ylabel(_PASSES)
    key = [
        Line2D([], [], color=colour, label=f"Job {each.job + 1}: {label(each.run.title)}")
        for each, colour in zip(shown, COLOURS, strict=False)
    ]
    key_below(figure, key, 1)
    rest = f" Only the first {len(shown)} jobs are drawn." * (len(subjects) > len(shown))
    caption = f"The traffic of each job, with any confidence bands. {_PASSES_CAPTION}{rest}"
    yield Plot("comparison", caption, figure)


ILLUSTRATOR = Illustrator(
    _words, two_lane.headlines, _plots, two_lane.SAMPLED, _window, comparison=_comparison
)
