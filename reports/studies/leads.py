"""Who has the least error, in a study or in one of its families, by how much, and how surely."""

from dataclasses import dataclass

import pandas as pd

from biconpart.reports.studies.aggregation import DIGITS
from biconpart.reports.studies.overlaps import Overlap, contenders, overlaps
from biconpart.reports.studies.pairs import Barred, Pair, every_pair, judged, look_up, pairs_by, winner
from biconpart.reports.studies.standings import ALL, side_by_side
from biconpart.reports.studies.statistics import SIGNIFICANCE


@dataclass(frozen=True)
class Lead:
    """Its errors, counts and tests are all over the instances of `overlap`.

    The `leaders` are in time and level with each other. `tests` hold each against each method behind them,
    the nearest first, and those that a leader does not win are `doubtful`.
    """

    name: str
    overlap: Overlap
    is_open: bool
    errors: dict[str, float]  # of the contenders, rising
    leaders: list[str]
    tests: list[Pair]
    doubtful: list[Pair]

    @property
    def contrary(self) -> Pair | None:
        """A test that favours the method with the higher mean error."""
        found = (test for test in self.doubtful if test["p_holm"] < SIGNIFICANCE)
        return next((test for test in found if test["favours"] == test["other"]), None)


def overall_lead(runs: pd.DataFrame, by_instance: pd.DataFrame, late: Barred) -> Lead:
    overlap = overlaps(runs)[0]
    # Holm's correction allows for every pair on these instances, as it does in the table of pairs.
    pairs = judged(list(every_pair(by_instance[by_instance["instance"].isin(overlap.instances)])), late)
    standings = side_by_side([(ALL, overlap.of(runs))])
    return _lead(overlap, standings[standings["method"].isin(contenders(runs))], pairs, late)


def family_leads(runs: pd.DataFrame, by_instance: pd.DataFrame, late: Barred) -> list[Lead]:
    """Among the study's contenders."""
    families = dict(list(runs[runs["method"].isin(contenders(runs))].groupby("wide_family")))
    shared = {family: overlaps(own)[0] for family, own in families.items()}
    standings = side_by_side([(str(family), overlap.of(runs)) for family, overlap in shared.items()])
    pairs = pairs_by(pd.concat(overlap.of(by_instance) for overlap in shared.values()), "family", late)
    return [
        _lead(overlap, standings[standings["name"] == family], pairs[pairs["family"] == family], late)
        for family, overlap in shared.items()
    ]


def _lead(overlap: Overlap, standings: pd.DataFrame, pairs: pd.DataFrame, late: Barred) -> Lead:
    errors = dict(zip(standings["method"], standings["error_mean"].round(DIGITS), strict=True))
    least = min((error for method, error in errors.items() if method not in late), default=float("inf"))
    leaders = [method for method, error in errors.items() if error == least and method not in late]
    behind = [method for method, error in errors.items() if error > least]
    tests = [test for other in behind for leader in leaders if (test := look_up(pairs, leader, other))]
    doubtful = [test for test in tests if winner(test, late) != test["method"]]
    first = standings.iloc[0]
    return Lead(first["name"], overlap, bool(first["is_open"]), errors, leaders, tests, doubtful)
