"""Pictures of what went wrong: an invalid solution with its faults, and an answer beside a better one."""

import textwrap
from collections.abc import Mapping

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from biconpart.instances.checker import check
from biconpart.instances.formats.text.cells import printable
from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import Solution
from biconpart.reports.pictures.drawing import draw_on, panels, places, root_colours
from biconpart.reports.pictures.layout import Doubles

RED = "#CC0000"
FAULTS_LISTED = 8
LINE = 80  # characters


def draw_answers(instance: Instance, answers: dict[str, Solution]) -> Figure:
    """Side by side, each under its title. Any of them may be invalid."""
    points = places(instance, Solution({}))
    colour_of = root_colours(instance, [_known_nodes(instance, answer) for answer in answers.values()])
    figure, row = panels(points, len(answers))
    for axes, (title, answer) in zip(row, answers.items(), strict=True):
        faults = _draw_answer(axes, instance, answer, points, colour_of)
        lines = [textwrap.fill(printable(line), LINE) for line in (title, *faults)]
        axes.set_title("\n".join(lines), loc="left", color=RED if faults else "black", parse_math=False)
    return figure


def _draw_answer(
    axes: Axes, instance: Instance, answer: Solution, points: Doubles, colour_of: Mapping[Label, Doubles]
) -> list[str]:
    """Rings the node at fault in each violation, or else its part's root. Returns their numbered list."""
    violations = check(instance, answer)
    if not violations:
        draw_on(axes, instance, answer, points, colour_of)
        return []
    # Which nodes are protected means nothing in an invalid solution.
    draw_on(axes, instance.replace(spurs=False, pins=None), _known_nodes(instance, answer), points, colour_of)
    numbers: dict[Label, list[str]] = {}
    for number, violation in enumerate(violations, 1):
        for node in (violation.node, violation.root):
            if node in instance.index:
                numbers.setdefault(node, []).extend([str(number)] if number <= FAULTS_LISTED else [])
                break
    for node, own in numbers.items():
        x, y = points[instance.index[node]]
        axes.scatter(x, y, s=450, facecolors="none", edgecolors=RED, linewidths=2, zorder=6, clip_on=False)
        axes.annotate(",".join(own), (x, y), (12, -14), textcoords="offset points", color=RED, zorder=6)
    listed = [f"{number}. {violation}" for number, violation in enumerate(violations[:FAULTS_LISTED], 1)]
    if len(violations) > FAULTS_LISTED:
        listed.append(f"and {len(violations) - FAULTS_LISTED} more")
    return listed


def _known_nodes(instance: Instance, answer: Solution) -> Solution:
    """Each in the first part that lists it."""
    left = set(instance.nodes)
    parts = {}
    for root, nodes in answer.parts.items():
        if root in instance.index:
            parts[root] = tuple(left.intersection(nodes))
            left.difference_update(nodes)
    built = [pair for pair in answer.built if all(end in instance.index for end in pair)]
    return Solution(parts, built=built)
