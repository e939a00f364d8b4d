"""The report's charts."""

import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from biconpart.instances.solution import Progress
from biconpart.reports.pictures.drawing import PALETTE, render
from biconpart.reports.studies.anytime import SHORTEST
from biconpart.reports.studies.scores import CELL

NARROWEST = 10  # the ratio of the ends of a logarithmic axis
MARKERS = "osD^vP*X<"


class ShownFigure(Figure):
    """A notebook shows a plain Figure only once pyplot is in use."""

    def _repr_png_(self) -> bytes:
        return render(self, "png", dpi=110)


class Charts:
    """A method has the same colour and marker in every chart."""

    def __init__(self, runs: pd.DataFrame) -> None:
        self._methods = sorted(set(runs["method"]))
        self._runs = runs[~runs["failed"]]

    def quality_against_time(self, scores: pd.DataFrame, cell: list[str], reference: str) -> Figure:
        figure, axes = _canvas("seconds, mean of a cell", f"error against the {reference}, %")
        means = scores.groupby([*cell, "method"], dropna=False, as_index=False)[["seconds", "error"]].mean()
        for method, points in means.groupby("method"):
            self._plot(axes, str(method), points["seconds"].clip(lower=SHORTEST), points["error"])
        axes.set_ylim(bottom=-0.03 * max(means["error"].max(), 0.1))
        return _finish(figure, axes)

    def error_against(self, errors: pd.DataFrame, feature: str, label: str) -> Figure:
        figure, axes = _canvas(label, "error, %: mean of an instance")
        axes.set_xscale("log" if errors[feature].max() > 20 * errors[feature].min() > 0 else "linear")
        axes.set_yscale("symlog", linthresh=0.1, linscale=0.5)
        for method, own in errors.groupby("method"):
            self._plot(axes, str(method), own[feature], own["error"])
        axes.set_ylim(-0.01, 1.5 * max(errors["error"].max(), 0.1))
        return _finish(figure, axes)

    def time_against_size(self) -> Figure:
        """Points only, since neighbours in size may be of unlike families."""
        figure, axes = _canvas("nodes", "seconds, mean of a cell")
        axes.set_yscale("log")
        for method, runs in self._runs.groupby("method"):
            means = runs.groupby(CELL, dropna=False)[["nodes", "seconds"]].mean()
            self._plot(axes, str(method), means["nodes"], means["seconds"].clip(lower=SHORTEST))
        return _finish(figure, axes)

    def exact_against_heuristic(self) -> Figure:
        """On the instances that an exact method tried."""
        figure, axes = _canvas("seconds", "runs that reached the optimum, %")
        runs = self._runs[self._runs["instance"].isin(self._runs["instance"][self._runs["kind"] == "exact"])]
        for method, own in runs.groupby("method"):
            if own["kind"].iloc[0] == "exact":
                times, style, verb = own["seconds"][own["solved"]], "--", "proved"
            else:
                times, style, verb = own["seconds_to_best"][own["objective"] == own["proved"]], "-", "found"
            reached = times.clip(lower=SHORTEST).reindex(own.index).fillna(np.inf).to_numpy()
            end = max(runs["seconds"].max(), 2 * SHORTEST)
            self._share_by(axes, method, reached, SHORTEST, end, style, f" {method}: {verb}")
        return _finish(figure, axes)

    def error_against_time(self, timed: pd.DataFrame) -> Figure:
        figure, axes = _canvas("share of the time, %", "error, %: mean, and the middle half of runs")
        axes.set_yscale("symlog", linthresh=0.1, linscale=0.5)
        shares = np.geomspace(0.01, 1, 150)
        for method, runs in timed[~timed["failed"]].groupby("method"):
            pairs = zip(runs["curve"], runs["horizon"], strict=True)
            errors = 100 * np.array([curve.gap_at(shares * horizon) for curve, horizon in pairs])
            low, high = np.percentile(errors, [25, 75], axis=0)
            axes.fill_between(100 * shares, low, high, color=self._colour(method), alpha=0.15, linewidth=0)
            axes.plot(100 * shares, errors.mean(axis=0), color=self._colour(method), label=f" {method}")
        axes.set_ylim(0, 110)
        return _finish(figure, axes)

    def on_target_against_time(self, timed: pd.DataFrame) -> Figure:
        figure, axes = _canvas("seconds", "runs on target, %")
        end = max(timed["horizon"].max(), timed["seconds"][~timed["failed"]].max(), 2 * SHORTEST)
        for method, runs in timed.groupby("method"):
            for gap, style, name in ((0.01, ":", "within 1%"), (0, "-", "no error")):
                times = np.maximum([curve.seconds_to(gap) for curve in runs["curve"]], SHORTEST)
                self._share_by(axes, method, times, SHORTEST, end, style, f" {method}: {name}")
        axes.set_ylim(0, 102)
        return _finish(figure, axes)

    def performance_profile(self, ratios: pd.DataFrame) -> Figure:
        figure, axes = _canvas("time, over that of the fastest method", "instances proved, %")
        values = ratios.to_numpy()
        end = max(2 * values[np.isfinite(values)].max(initial=1), NARROWEST)
        for method in ratios:
            self._share_by(axes, method, ratios[method].to_numpy(), 1, end, "-", f" {method}")
        axes.set_xscale("log", base=2)
        axes.set_xlim(0.95, end)
        axes.set_ylim(0, 102)
        return _finish(figure, axes)

    def closing_in(self, method: str, trace: list[Progress], seconds: float) -> Figure:
        """Values far below the last bound are left off the axis."""
        figure, axes = _canvas("seconds", "covered")
        times = np.maximum([*(at.seconds for at in trace), seconds], SHORTEST)
        values, bounds = np.array([(at.objective, at.upper_bound) for at in [*trace, trace[-1]]], float).T
        axes.fill_between(
            times, values, bounds, step="post", color=self._colour(method), alpha=0.12, linewidth=0
        )
        axes.step(times, bounds, "--", where="post", color=self._colour(method), label="bound")
        axes.step(times, values, where="post", color=self._colour(method), label="best solution")
        span = max(bounds.max() - values[-1], 0.02 * values[-1], 1e-9)
        axes.set_ylim(max(values[-1] - span, 0), bounds.max() + span / 10)
        return _finish(figure, axes)

    def _colour(self, method: object) -> str:
        return PALETTE[self._methods.index(method) % len(PALETTE)]

    def _share_by(
        self, axes: Axes, method: object, at: np.ndarray, start: float, end: float, style: str, label: str
    ) -> None:
        """The share of `at` that is no larger, from `start` to `end`."""
        steps = np.array([start, *np.sort(at[at <= end]), end])
        shares = 100 * np.searchsorted(np.sort(at), steps, "right") / len(at)
        axes.step(steps, shares, style, where="post", color=self._colour(method), label=label)

    def _plot(self, axes: Axes, method: str, x: pd.Series, y: pd.Series) -> None:
        number = self._methods.index(method) % len(PALETTE)
        axes.plot(
            x,
            y,
            marker=MARKERS[number],
            linestyle="",
            color=PALETTE[number],
            markersize=4,
            label=f" {method}",
        )


def _canvas(x_label: str, y_label: str) -> tuple[Figure, Axes]:
    figure = ShownFigure(figsize=(4.8, 3.5))
    axes = figure.add_subplot(xlabel=x_label, ylabel=y_label, xscale="log")
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="#EEEEEE")
    return figure, axes


def _finish(figure: Figure, axes: Axes) -> Figure:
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
    if axes.get_legend_handles_labels()[0]:
        legend = axes.legend(frameon=False, fontsize=8, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
        for text in legend.get_texts():
            text.set_parse_math(False)
    return figure
