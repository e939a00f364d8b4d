"""A picture of a solution."""

import io
import math
from collections.abc import Mapping, Sequence

import matplotlib as mpl
import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba_array
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke

from biconpart.instances.coordinates import flattened
from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import Solution, owners
from biconpart.instances.spurs import protected
from biconpart.reports.pictures.layout import Doubles, Ints, complete_layout, compute_layout

# Okabe and Ito's colours, which colour-blind readers can tell apart, then some of Paul Tol's.
PALETTE = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#332288", "#999933", "#882255"]
GREY, FAINT, NEW = "#A6A6A6", "#D9D9D9", "#000000"
WIDTH = 7.0  # inches
ALL_NAMED, ROOTS_NAMED = 60, 20  # the most nodes, and roots, whose names fit


def render(figure: Figure, kind: str, dpi: int = 220, title: str | None = None, crop: bool = True) -> bytes:
    """The `title` goes into the file's metadata. To `crop` the margins takes a second drawing."""
    image = io.BytesIO()
    metadata: dict[str, str | None] = {"Date": None} if kind == "svg" else {}
    metadata |= {"Title": title} if title else {}
    # Publishers refuse the Type 3 fonts that matplotlib puts in a PDF by default.
    with mpl.rc_context({"svg.hashsalt": "biconpart", "pdf.fonttype": 42}):
        figure.savefig(
            image,
            format=kind,
            dpi=dpi,
            bbox_inches="tight" if crop else None,
            metadata=metadata,
        )
    return image.getvalue()


def places(instance: Instance, solution: Solution) -> Doubles:
    """The instance's positions, or a computed layout."""
    links = instance.with_links(solution.built).links if solution.built else instance.links
    if instance.positions is None:
        return compute_layout(len(instance.nodes), links)
    return complete_layout(flattened(instance.positions, instance.coordinates), links)


def draw(instance: Instance, solution: Solution) -> Figure:
    points = places(instance, solution)
    figure, (axes,) = panels(points, 1)
    draw_on(axes, instance, solution, points, root_colours(instance, [solution]))
    return figure


def panels(points: Doubles, count: int) -> tuple[Figure, list[Axes]]:
    """Side by side, each in the shape of the network."""
    extent = np.ptp(points, axis=0) + 1e-12
    figure = Figure(figsize=(count * WIDTH, WIDTH * np.clip(extent[1] / extent[0], 0.4, 1.2) + 0.5))
    row = [figure.add_subplot(1, count, place + 1, aspect="equal") for place in range(count)]
    for axes in row:
        axes.set_axis_off()
    return figure, row


def draw_on(
    axes: Axes, instance: Instance, solution: Solution, points: Doubles, colour_of: Mapping[Label, Doubles]
) -> None:
    size, links, owner = len(instance.nodes), instance.links, owners(instance, solution)
    is_served = np.zeros(size, bool)
    if instance.spurs:
        is_served[
            [instance.index[node] for node in set(solution.covered) - protected(instance, solution)]
        ] = True
    # The extra last colour is the one that an uncovered node, being -1, picks.
    colours = np.vstack([*(colour_of[root] for root in solution.parts), to_rgba_array(GREY)])[owner]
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
    if solution.built:
        built = points[[[instance.index[end] for end in pair] for pair in solution.built]]
        axes.add_collection(LineCollection(list(built), colors=NEW, linewidths=1.4 + dot / 5, zorder=2.5))
        # A short link would vanish among its neighbours.
        x, y = built.mean(axis=1).T
        axes.scatter(x, y, s=(6 + 1.5 * dot) ** 2, facecolors="none", edgecolors=NEW, zorder=4)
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


def root_colours(instance: Instance, solutions: Sequence[Solution]) -> dict[Label, Doubles]:
    """A root has the same colour in all of the solutions, so that they can be compared."""
    roots = dict.fromkeys(root for solution in solutions for root in solution.parts)
    number = {root: place for place, root in enumerate(roots)}
    link_owners = []
    for solution in solutions:
        numbers = np.array([*(number[root] for root in solution.parts), -1])
        link_owners.append(numbers[owners(instance, solution)[instance.links]])
    return dict(zip(roots, part_colours(len(roots), np.vstack(link_owners)), strict=True))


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


def unit_of(instance: Instance) -> str:
    if instance.values is not None:
        return "units of value"
    return "nodes" if instance.weights is None else "units of weight"


def title_of(instance: Instance, solution: Solution) -> str:
    covered, total = instance.total_value(solution.covered), instance.total_value(instance.nodes)
    roots = len(instance.roots or solution.parts)
    built = f", with {len(solution.built):,} new link(s)" if solution.built else ""
    sources = f"{roots:,} roots" if roots > 1 else "1 root"
    return f"{covered:,} of {total:,} {unit_of(instance)} covered from {sources}{built}"


def _caption(axes: Axes, instance: Instance, solution: Solution) -> None:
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
    if solution.built:
        keys.append(
            Line2D([], [], color=NEW, marker="o", markerfacecolor="none", markersize=9, label="new link")
        )
    title = title_of(instance, solution)
    axes.legend(
        handles=keys, title=title, loc="upper center", bbox_to_anchor=(0.5, 0), ncols=len(keys), frameon=False
    )
