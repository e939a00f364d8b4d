"""The report's charts."""

import math
import textwrap
from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from biconpart.instances.solution import Progress
from biconpart.reports.pictures.drawing import PALETTE, render
from biconpart.reports.studies.aggregation import DIGITS, mean_of_instances
from biconpart.reports.studies.anytime import SHORTEST
from biconpart.reports.studies.scores import OPTIMUM

NARROWEST = 10  # the ratio of the ends of a logarithmic axis
MARKERS = "osD^vP*X<h"  # one more than the colours, so that no pair comes again soon
WIDTH, HEIGHT = 4.8, 3.3  # inches, without the legend
LEGEND_ROW, LEGEND_WIDTH = 0.17, 72  # inches high, and characters wide
ROUND_ERRORS = (0, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 75, 90, 99)  # %


class ShownFigure(Figure):
    """A notebook shows a plain Figure only once pyplot is in use."""

    def _repr_png_(self) -> bytes:
        return render(self, "png", dpi=110)


class Charts:
    """A method has the same colour and marker in every chart. `labels` has each, as it is to be shown."""

    def __init__(self, labels: Mapping[str, str]) -> None:
        self._labels = labels
        self._methods = list(labels)

    def quality_against_time(self, cells: pd.DataFrame, reference: str) -> Figure:
        figure, axes = _canvas("mean seconds, by family and size", f"error against the {reference}, %")
        for method, own in self._each(cells):
            self._plot(axes, method, own["seconds"].clip(lower=SHORTEST), own["error_mean"])
        axes.set_ylim(bottom=-0.03 * max(cells["error_mean"].max(), 0.1))
        return _finish(figure)

    def error_against(self, instances: pd.DataFrame, feature: str, label: str) -> Figure:
        figure, axes = _canvas(label, "error, %: mean of an instance")
        axes.set_xscale("log" if instances[feature].max() > 20 * instances[feature].min() > 0 else "linear")
        axes.set_yscale("symlog", linthresh=0.1, linscale=0.5)
        for method, own in self._each(instances):
            self._plot(axes, method, own[feature], own["error_mean"])
        axes.set_ylim(-0.01, 1.5 * max(instances["error_mean"].max(), 0.1))
        return _finish(figure)

    def time_against_size(self, cells: pd.DataFrame) -> Figure:
        """Points only, since neighbours in size may be of unlike families."""
        figure, axes = _canvas("nodes", "mean seconds, by family and size")
        axes.set_yscale("log")
        for method, own in self._each(cells):
            self._plot(axes, method, own["nodes"], own["seconds"].clip(lower=SHORTEST))
        return _finish(figure)

    def exact_against_heuristic(self, runs: pd.DataFrame) -> Figure:
        figure, axes = _canvas("seconds", "runs that reached the optimum, %")
        end = max(runs["finished_seconds"].max(), 2 * SHORTEST)
        for method, own in self._each(runs):
            if own["kind"].iloc[0] == "exact":
                times, style, verb = own["seconds"].where(own["proved"]), "--", "proved"
            else:
                has_found = own["hit"] & (own["reference"] == OPTIMUM)
                times, style, verb = own["seconds_to_0"].where(has_found), "-", "found"
            reached = times.clip(lower=SHORTEST).fillna(np.inf).to_numpy()
            self._share_by(axes, method, reached, SHORTEST, end, style, f": {verb}")
        axes.set_ylim(0, 102)
        return _finish(figure)

    def error_against_time(self, runs: pd.DataFrame) -> Figure:
        figure, axes = _canvas("share of the time, %", "error, %: mean and quartiles")
        axes.set_yscale("symlog", linthresh=0.1, linscale=0.5)
        shares = np.geomspace(0.01, 1, 150)
        for method, own in self._each(runs):
            pairs = zip(own["curve"], own["horizon_seconds"], strict=True)
            errors = 100 * np.array([curve.gap_at(shares * horizon) for curve, horizon in pairs])
            low, high = np.percentile(errors, [25, 75], axis=0)
            axes.fill_between(100 * shares, low, high, color=self._colour(method), alpha=0.15, linewidth=0)
            mean = mean_of_instances(errors, own["instance"])
            axes.plot(100 * shares, mean, color=self._colour(method), label=self._label(method))
        axes.set_ylim(0, 110)
        return _finish(figure)

    def time_to_target(self, runs: pd.DataFrame) -> Figure:
        """A panel for each target."""
        targets = reached_targets(runs)
        figure = _figure()
        end = max(runs["horizon_seconds"].max(), runs["finished_seconds"].max(), 2 * SHORTEST)
        for number, target in enumerate(targets):
            axes = figure.add_subplot(1, len(targets), number + 1)
            _prepare(axes, "seconds", "" if number else "runs on target, %")
            axes.set_title(f"target: an error of {target:g}%", fontsize=9)
            for method, own in self._each(runs):
                times = np.maximum([curve.seconds_to(target / 100) for curve in own["curve"]], SHORTEST)
                self._share_by(axes, method, times, SHORTEST, end)
            axes.set_ylim(0, 102)
        return _finish(figure)

    def performance_profile(self, ratios: pd.DataFrame) -> Figure:
        figure, axes = _canvas("time, over that of the fastest method", "runs proved, %")
        values = ratios.to_numpy()
        end = max(2 * values[np.isfinite(values)].max(initial=1), NARROWEST)
        for method in (method for method in self._methods if method in ratios):
            self._share_by(axes, method, ratios[method].dropna().to_numpy(), 1, end)
        axes.set_xscale("log", base=2)
        axes.set_xlim(0.95, end)
        axes.set_ylim(0, 102)
        return _finish(figure)

    def closing_in(self, method: str, instance: str, trace: list[Progress], seconds: float) -> Figure:
        """Values far below the last bound are left off the axis."""
        figure, axes = _canvas("seconds", "covered")
        title = textwrap.fill(f"{self._labels[method]} on {instance}", LEGEND_WIDTH - 20)
        axes.set_title(title, fontsize=9, parse_math=False)
        times = np.maximum([*(at.seconds for at in trace), seconds], SHORTEST)
        values, bounds = np.array([(at.objective, at.upper_bound) for at in [*trace, trace[-1]]], float).T
        axes.fill_between(
            times, values, bounds, step="post", color=self._colour(method), alpha=0.12, linewidth=0
        )
        axes.step(times, bounds, "--", where="post", color=self._colour(method), label="bound")
        axes.step(times, values, where="post", color=self._colour(method), label="best solution")
        span = max(bounds.max() - values[-1], 0.02 * values[-1], 1e-9)
        axes.set_ylim(max(values[-1] - span, 0), bounds.max() + span / 10)
        return _finish(figure)

    def _each(self, table: pd.DataFrame) -> list[tuple[str, pd.DataFrame]]:
        rows = dict(list(table.groupby("method")))
        return [(method, rows[method]) for method in self._methods if method in rows]

    def _colour(self, method: str) -> str:
        return PALETTE[self._methods.index(method) % len(PALETTE)]

    def _label(self, method: str) -> str:
        return f" {self._labels[method]}"  # a legend would leave out one that starts with an underscore

    def _share_by(
        self,
        axes: Axes,
        method: str,
        at: np.ndarray,
        start: float,
        end: float,
        style: str = "-",
        ending: str = "",
    ) -> None:
        """The share of `at` that is no larger, from `start` to `end`."""
        steps = np.array([start, *np.sort(at[at <= end]), end])
        shares = 100 * np.searchsorted(np.sort(at), steps, "right") / len(at)
        axes.step(
            steps, shares, style, where="post", color=self._colour(method), label=self._label(method) + ending
        )

    def _plot(self, axes: Axes, method: str, x: pd.Series, y: pd.Series) -> None:
        marker = MARKERS[self._methods.index(method) % len(MARKERS)]
        axes.plot(x, y, marker, color=self._colour(method), markersize=4, label=self._label(method))


def reached_targets(runs: pd.DataFrame) -> list[float]:
    """The least round errors that every method, and that some method, reaches in half its finished runs."""
    medians = runs[~runs["failed"]].groupby("method")["error"].median().round(DIGITS)
    reached = {
        next((error for error in ROUND_ERRORS if error >= median), ROUND_ERRORS[-1]) for median in medians
    }
    return sorted({max(reached), min(reached)}, reverse=True)


def _figure() -> Figure:
    return ShownFigure(figsize=(WIDTH, HEIGHT), layout="constrained")


def _canvas(x_label: str, y_label: str) -> tuple[Figure, Axes]:
    figure = _figure()
    axes = figure.add_subplot()
    _prepare(axes, x_label, y_label)
    return figure, axes


def _prepare(axes: Axes, x_label: str, y_label: str) -> None:
    axes.set(xlabel=x_label, ylabel=y_label, xscale="log")
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="#EEEEEE")


def _finish(figure: Figure) -> Figure:
    for axes in figure.axes:
        _tick(axes)
    lines, labels = figure.axes[0].get_legend_handles_labels()
    labels = [textwrap.fill(label, LEGEND_WIDTH - 20) for label in labels]
    handle = 8  # characters
    columns = min(max(LEGEND_WIDTH // (max(map(len, labels)) + handle), 1), len(labels))
    legend = figure.legend(
        lines, labels, frameon=False, fontsize=8, loc="outside upper center", ncols=columns
    )
    for text in legend.get_texts():
        text.set_parse_math(False)
    rows = math.ceil(sum(label.count("\n") + 1 for label in labels) / columns)
    figure.set_figheight(HEIGHT + LEGEND_ROW * rows)
    return figure


def _tick(axes: Axes) -> None:
    for axis in (axes.xaxis, axes.yaxis):
        low, high = axis.get_view_interval()
        if axis.get_scale() == "log" and high < NARROWEST * low:
            # Or a difference of a few percent would fill the chart.
            low, high = math.sqrt(low * high / NARROWEST), math.sqrt(low * high * NARROWEST)
            (axes.set_xlim if axis is axes.xaxis else axes.set_ylim)(low, high)
        if axis.get_scale() == "log" and high < 30 * low:  # it might hold no power of ten
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,g}"))
        axis.set_minor_formatter(NullFormatter())
