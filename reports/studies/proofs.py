"""The exact methods side by side: what they proved, and how fast."""

import math

import numpy as np
import pandas as pd

from biconpart.reports.studies.anytime import SHORTEST
from biconpart.reports.studies.standings import ALL, lines_of, side_by_side
from biconpart.reports.studies.terms import kind_of, start_of


def proof_standings(runs: pd.DataFrame) -> pd.DataFrame:
    """Of the runs of exact methods. There is a line for each set of instances that some of them share."""
    lines = lines_of(runs, ALL)
    table = side_by_side(lines).sort_values(["line", "method"], ignore_index=True)
    fastest = [(performance_ratios(own) == 1).sum() for _, own in lines]
    table["fastest"] = [fastest[line][method] for line, method in table[["line", "method"]].to_numpy()]
    first_runs = {run["method"]: run for run in runs.drop_duplicates("method").to_dict("records")}
    table["kind"] = [kind_of(first_runs[method]) for method in table["method"]]
    table["start"] = [start_of(first_runs[method]) for method in table["method"]]
    return table


def performance_ratios(runs: pd.DataFrame) -> pd.DataFrame:
    """Each run's time over the least on its instance and seed (Dolan and Moré, Math. Programming 91, 2002).

    There is a column for each method. A ratio is infinite without a proof, and NaN without a run. A method
    that did not run a seed competes there with its median time on the instance.
    """
    seconds = runs["seconds"].clip(lower=SHORTEST).where(runs["proved"], math.inf)
    times = runs.assign(seconds=seconds).pivot(index=["instance", "seed"], columns="method", values="seconds")
    least = times.fillna(times.groupby(level="instance").transform("median")).min(axis=1)
    return times.div(least.where(np.isfinite(least), 1), axis=0)
