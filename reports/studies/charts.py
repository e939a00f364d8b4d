"""The report's charts."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter

from biconpart.reports.pictures.drawing import PALETTE

MARKERS = "osD^vP*X<"
SHORTEST = 1e-3  # seconds; a log axis cannot show less


class Charts:
    """A method has the same colour and marker in every chart."""

    def __init__(self, runs: pd.DataFrame) -> None:
        self._methods = sorted(set(runs["method"]))
        self._runs = runs[~runs["failed"]]

    def quality_against_time(self, scores: pd.DataFrame, cell: list[str], reference: str) -> Figure:
        figure, axes = _canvas("seconds, mean of a cell", f"error against the {reference}, %")
        means = scores.groupby([*cell, "method"], dropna=False, as_index=False)[["seconds", "error"]].mean()
        for method, points in means.groupby("method"):
            self._plot(axes, str(method), points["seconds"].clip(lower=SHORTEST), points["error"], "")
        return _finish(figure, axes)

    def time_against_size(self) -> Figure:
        figure, axes = _canvas("nodes", "seconds, mean")
        axes.set_yscale("log")
        for method, runs in self._runs.groupby("method"):
            means = runs.groupby("nodes")["seconds"].mean().clip(lower=SHORTEST)
            self._plot(axes, str(method), means.index, means, "-")
        return _finish(figure, axes)

    def exact_against_heuristic(self) -> Figure:
        """On the instances that an exact method tried."""
        figure, axes = _canvas("seconds", "runs that reached the optimum, %")
        runs = self._runs[self._runs["instance"].isin(self._runs["instance"][self._runs["kind"] == "exact"])]
        for method, own in runs.groupby("method"):
            if own["kind"].iloc[0] == "exact":
                times, style, verb = own["seconds"][own["status"] == "optimal"], "--", "proved"
            else:
                times, style, verb = own["seconds_to_best"][own["objective"] == own["proved"]], "-", "found"
            steps = [*np.sort(times.clip(lower=SHORTEST)), max(runs["seconds"].max(), SHORTEST)]
            shares = 100 * np.minimum(np.arange(len(steps) + 1), len(times)) / len(own)
            colour = PALETTE[self._methods.index(method) % len(PALETTE)]
            axes.step(
                [steps[0], *steps], shares, style, where="post", color=colour, label=f"{method}: {verb}"
            )
        return _finish(figure, axes)

    def _plot(self, axes: Axes, method: str, x: pd.Series | pd.Index, y: pd.Series, line: str) -> None:
        number = self._methods.index(method) % len(PALETTE)
        axes.plot(
            x,
            y,
            marker=MARKERS[number],
            linestyle=line,
            color=PALETTE[number],
            markersize=4,
            label=f" {method}",
        )


def _canvas(x_label: str, y_label: str) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(4.8, 3.5))
    axes = figure.add_subplot(xlabel=x_label, ylabel=y_label, xscale="log")
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="#EEEEEE")
    return figure, axes


def _finish(figure: Figure, axes: Axes) -> Figure:
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,g}"))
        axis.set_minor_formatter(NullFormatter())
    if axes.get_legend_handles_labels()[0]:
        legend = axes.legend(frameon=False, fontsize=8, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3)
        for text in legend.get_texts():
            text.set_parse_math(False)
    return figure
