"""How each figure is headed, written and explained, wherever a table shows it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from biconpart.reports.studies import wording

Record = dict[Any, Any]  # a row of figures
FAILED = "†"


@dataclass(frozen=True)
class Column:
    """`best` is min or max, if figures can be better or worse. `ending` may add to a cell from its row."""

    figure: str
    heading: str
    form: str | Callable[[Any], str] = ".10g"
    best: Callable[..., Any] | None = None
    meaning: str = ""
    ending: Callable[[Record], str] = lambda _: ""

    def written(self, row: Record) -> str:
        value = row[self.figure]
        if isinstance(value, str):
            return value
        if pd.isna(value):
            return wording.NOTHING
        text = format(value, self.form) if isinstance(self.form, str) else self.form(value)
        mark = FAILED if self.figure == "error_mean" and row["failed"] else ""
        return f"{mark}{text}{self.ending(row)}".rstrip()


def _interval(name: str, form: str) -> Callable[[Record], str]:
    return lambda row: " " + wording.interval(row[f"{name}_ci_low"], row[f"{name}_ci_high"], form)


def _of_runs(row: Record) -> str:
    return f"/{row['runs']}"


OF_ERROR = "Error is how far a run falls short of the reference, as a mean over instances."
OF_HITS = "A hit is a run that reaches the reference."
OF_INTERVALS = "In brackets are 95% confidence intervals."
OF_PAPER = "Published figures are from Jovanovic, Nishi and Voß (2017), and their times from a 2011 laptop."

RUNS = Column("runs", "runs")
INSTANCES = Column("instances", "instances")

ERROR = Column("error_mean", "error, %", wording.error, min, OF_ERROR)
ERROR_WITH_INTERVAL = Column(
    "error_mean", "error, %", wording.error, min, f"{OF_ERROR} {OF_INTERVALS}", _interval("error", ".2f")
)
ERROR_STDEV = Column(
    "error_stdev", "std. dev.", wording.error, None, "Its deviation and maximum are over runs."
)
ERROR_MAX = Column("error_max", "max. error", wording.error, min)
HITS = Column("hits", "hits", "d", max, OF_HITS, _of_runs)
HIT_RATE = Column("hit_rate", "hit rate", ".0%", max, OF_HITS)
HIT_RATE_WITH_INTERVAL = Column("hit_rate", "hit rate", ".0%", max, OF_HITS, _interval("hit_rate", ".0%"))
BEST = Column("best", "best", ".10g", max, "Best and mean are of the value covered, over the seeds.")
MEAN = Column("mean", "mean", wording.mean_value, max)
VALUE = Column("best", "covered", ".10g", max)
RANK = Column("mean_rank", "rank", ".2f", min, "Rank is the mean place by error, where 1 is the best.")

TO_BEST = Column(
    "seconds_to_best",
    "seconds to best",
    wording.seconds,
    min,
    "Seconds to best are those until a run found its best solution.",
)
SECONDS = Column("seconds", "seconds in all", wording.seconds, min)
ITERATIONS = Column("iterations_to_best", "iterations to best", ".0f")
PRIMAL_INTEGRAL = Column(
    "primal_integral",
    "primal integral",
    ".4f",
    min,
    "The primal integral is the area under a run's error, as a share, over its time in seconds.",
)
EARLY_ERRORS = [
    Column(f"error_at_{share}pct", f"error at {share}% of the time", wording.error, min, OF_ERROR)
    for share in (10, 100)
]

PUBLISHED_ERROR = Column("published_error_mean", "published", wording.error, None, OF_PAPER)
PUBLISHED_HIT_RATE = Column("published_hit_rate", "published", ".0%", None, OF_PAPER)
PUBLISHED_TO_BEST = Column("published_seconds_to_best", "published to best", wording.seconds, None, OF_PAPER)

KIND, START = Column("kind", "kind"), Column("start", "start")
PROVED = Column("proved", "proved", "d", max, "", _of_runs)
PROOF_SECONDS = Column(
    "shifted_geometric_mean_seconds",
    "seconds",
    wording.seconds,
    min,
    "Seconds are a shifted geometric mean, and an unproved run counts at its limit.",
)
CLAIMS = Column("claims", "claims", "d", None, "A claim is a bound on a method's own word.")
REFUTED = Column("refuted", "refuted", "d", None, "It is refuted if some solution is above it.")
FASTEST = Column("fastest", "fastest", "d", max, "Fastest counts the runs that no other method's proof beat.")
ROOT_GAP = Column(
    "root_gap_mean",
    "root gap, %",
    ".2f",
    min,
    "The root gap is how far the best value known lies below the bound before any branching.",
)
TREE_NODES = Column(
    "nodes_median", "tree nodes", ".0f", None, "Tree nodes is the median size of the search tree."
)


def time_column(figures: pd.DataFrame) -> Column:
    """Another program's runs may not say when they found their best."""
    return TO_BEST if figures[TO_BEST.figure].notna().any() else SECONDS
