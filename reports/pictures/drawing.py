"""A picture of a solution."""

import io
import math

import matplotlib as mpl
import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba_array
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke

from biconpart.instances.checker import require_valid
from biconpart.instances.formats.text.files import PathLike, require_writable, suffix, write_file
from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import Solution, SolutionLike, as_solution
from biconpart.instances.spurs import protected
from biconpart.reports.pictures.layout import Doubles, Ints, complete_layout, compute_layout

SUFFIXES = (".png", ".svg", ".pdf")
# Okabe and Ito's colours, which colour-blind readers can tell apart, then some of Paul Tol's.
PALETTE = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#332288", "#999933", "#882255"]
GREY, FAINT = "#A6A6A6", "#D9D9D9"
WIDTH = 7.0  # inches
ALL_NAMED, ROOTS_NAMED = 60, 20  # the most nodes, and roots, whose names fit


def plot(instance: Instance, solution: SolutionLike, path: PathLike) -> None:
    """Draw a valid solution as .png, .svg or .pdf, on the instance's positions or a computed layout."""
    require_writable(path, SUFFIXES)
    solution = as_solution(solution)
    require_valid(instance, solution, "the solution")
    write_file(path, render(draw(instance, solution), suffix(path)[1:]))


def render(figure: Figure, kind: str, dpi: int = 220) -> bytes:
    image = io.BytesIO()
    # Publishers refuse the Type 3 fonts that matplotlib puts in a PDF by default.
    with mpl.rc_context({"svg.hashsalt": "biconpart", "pdf.fonttype": 42}):
        figure.savefig(
            image,
            format=kind,
            dpi=dpi,
            bbox_inches="tight",
            metadata={"Date": None} if kind == "svg" else None,
        )
    return image.getvalue()


def draw(instance: Instance, solution: Solution) -> Figure:
    size, links = len(instance.nodes), instance.links
    points = (
        compute_layout(size, links)
        if instance.positions is None
        else complete_layout(instance.positions, links)
    )
    owner = np.full(size, -1, np.int32)
    for part, nodes in enumerate(solution.parts.values()):
        owner[[instance.index[node] for node in nodes]] = part
    is_served = np.zeros(size, bool)
    if instance.spurs:
        is_served[
            [instance.index[node] for node in set(solution.covered) - protected(instance, solution)]
        ] = True
    # The extra last colour is the one that an uncovered node, being -1, picks.
    colours = np.vstack([part_colours(len(solution.parts), owner[links]), to_rgba_array(GREY)])[owner]
    extent = np.ptp(points, axis=0) + 1e-12
    figure = Figure(figsize=(WIDTH, WIDTH * np.clip(extent[1] / extent[0], 0.4, 1.2) + 0.5))
    axes = figure.add_subplot(aspect="equal")
    axes.set_axis_off()
    dot = float(np.clip(100 / math.sqrt(size), 0.3, 10))  # diameter in points
    inside = (owner[links[:, 0]] == owner[links[:, 1]]) & (owner[links[:, 0]] >= 0)
    axes.add_collection(
        LineCollection(list(points[links[~inside]]), colors=FAINT, linewidths=0.1 + dot / 10, zorder=1)
    )
    inner = links[inside]
    widths = (0.15 + dot / 6) * np.where(is_served[inner].any(axis=1), 0.5, 1)
    axes.add_collection(
        LineCollection(list(points[inner]), colors=colours[inner[:, 0]], linewidths=widths, zorder=2)
    )
    axes.scatter(points[:, 0], points[:, 1], s=dot**2, c=colours, linewidths=0, zorder=3)
    axes.scatter(
        points[is_served, 0], points[is_served, 1], s=(0.62 * dot) ** 2, c="white", linewidths=0, zorder=3
    )
    roots = [instance.index[root] for root in instance.roots or solution.parts]
    square = 2.8 + dot
    axes.scatter(
        points[roots, 0],
        points[roots, 1],
        s=square**2,
        c=colours[roots],
        marker="s",
        edgecolors="black",
        linewidths=0.5 + dot / 12,
        zorder=4,
    )
    _name_nodes(axes, instance, instance.roots or tuple(solution.parts), points, square)
    _caption(axes, instance, solution)
    return figure


def part_colours(parts: int, link_owners: Ints) -> Doubles:
    """Parts that a link joins get different colours; beyond that the palette is used evenly."""
    touching = nx.empty_graph(parts)
    touching.add_edges_from(np.unique(link_owners[(link_owners >= 0).all(axis=1)], axis=0).tolist())
    uses = [0] * len(PALETTE)
    chosen: dict[int, int] = {}
    for part in sorted(touching, key=touching.degree, reverse=True):
        taken = {chosen.get(other) for other in touching[part]}
        if taken >= set(range(len(uses))):
            uses.append(0)
        chosen[part] = min(
            (colour for colour in range(len(uses)) if colour not in taken), key=uses.__getitem__
        )
        uses[chosen[part]] += 1
    extra = mpl.colormaps["turbo"].resampled(4096)(np.linspace(0.05, 0.95, len(uses) - len(PALETTE)))
    return np.vstack([to_rgba_array(PALETTE), extra])[[chosen[part] for part in range(parts)]]


def _name_nodes(
    axes: Axes, instance: Instance, roots: tuple[Label, ...], points: Doubles, marker: float
) -> None:
    few_roots = roots if len(roots) <= ROOTS_NAMED else ()
    for node in instance.nodes if len(instance.nodes) <= ALL_NAMED else few_roots:
        axes.annotate(
            "".join(character for character in str(node)[:30] if character.isprintable()),
            tuple(points[instance.index[node]]),
            xytext=(0, marker / 2 + 2),
            textcoords="offset points",
            ha="center",
            fontsize=8,
            fontweight="bold" if node in roots else "normal",
            parse_math=False,
            path_effects=[withStroke(linewidth=2, foreground="white")],
            zorder=5,
        )


def _caption(axes: Axes, instance: Instance, solution: Solution) -> None:
    covered, total = instance.total_weight(solution.covered), instance.total_weight(instance.nodes)
    unit = "nodes" if instance.weights is None else "units of weight"
    keys = [
        Line2D([], [], marker="s", color="white", markeredgecolor="black", linestyle="", label="root"),
        Line2D([], [], marker="o", color=PALETTE[0], markersize=5, label="part"),
        Line2D([], [], marker="o", color=GREY, markersize=5, linestyle="", label="uncovered"),
    ]
    if instance.spurs:
        keys[1].set_label("protected")
        hollow = Line2D(
            [], [], marker="o", color=PALETTE[0], markerfacecolor="white", markersize=5, linewidth=0.7
        )
        hollow.set_label("served over a single link")
        keys.insert(2, hollow)
    roots = len(instance.roots or solution.parts)
    title = f"{covered:,} of {total:,} {unit} covered from {roots:,} root{'s' * (roots > 1)}"
    axes.legend(
        handles=keys, title=title, loc="upper center", bbox_to_anchor=(0.5, 0), ncols=len(keys), frameon=False
    )
