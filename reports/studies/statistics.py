"""Confidence intervals and tests. SciPy is imported on use, since it takes longer than a small study."""

from statistics import NormalDist

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from biconpart.reports.studies.measures import Doubles

SIGNIFICANCE = 0.05
FEWEST_DECIDED = 6  # wins and losses; with fewer, p is never below that
MOST_ENUMERATED = 13  # differences; SciPy tries all their signs too, but is too slow for a table of tests
FEWEST_POINTS, FEWEST_VALUES = 10, 5  # instances, and values of a feature, that can show a trend


def half_interval(stdev: ArrayLike, count: ArrayLike) -> Doubles:
    """Half the width of Student's 95% interval for the mean of `count` values. NaN for a single one."""
    from scipy.special import stdtrit

    count = np.asarray(count, float)
    return stdtrit(count - 1, 0.975) * np.asarray(stdev, float) / np.sqrt(count)


def rate_interval(rate: ArrayLike, count: ArrayLike) -> tuple[Doubles, Doubles]:
    """Wilson's 95% interval for a share of `count` trials, which stays sound at 0 and 1."""
    rate = np.asarray(rate, float)
    spread = NormalDist().inv_cdf(0.975) ** 2 / np.asarray(count, float)
    centre = (rate + spread / 2) / (1 + spread)
    half = np.sqrt(spread * rate * (1 - rate) + spread**2 / 4) / (1 + spread)
    return np.clip((centre - half).round(12), 0, 1), np.clip((centre + half).round(12), 0, 1)


def signed_rank_test(differences: pd.Series) -> tuple[float, int]:
    """Wilcoxon's two-sided p, and the sign of the differences that the test favours. Zeros are dropped."""
    decided = differences[differences != 0]
    ranks = decided.abs().rank().to_numpy()
    statistic = ranks @ np.sign(decided.to_numpy())
    side = int(np.sign(statistic))
    if len(ranks) <= MOST_ENUMERATED:
        sums = np.zeros(1)
        for rank in ranks:
            sums = np.concatenate([sums - rank, sums + rank])
        return float(np.mean(np.abs(sums) >= abs(statistic))), side
    from scipy.stats import wilcoxon

    return float(wilcoxon(decided).pvalue), side


def holm(p_values: pd.Series) -> pd.Series:
    """Holm's step-down correction for making all these tests.

    >>> holm(pd.Series([0.01, 0.04, 0.03])).round(2).tolist()
    [0.03, 0.06, 0.06]
    """
    rising = p_values.astype(float).sort_values(kind="stable")
    corrected = (rising * np.arange(len(rising), 0, -1)).cummax().clip(upper=1)
    return corrected.reindex(p_values.index)


def has_trend(feature: pd.Series, errors: pd.Series) -> bool:
    """By Spearman's rank correlation, over instances that are enough and differ enough."""
    from scipy.stats import spearmanr

    errors, feature = errors[feature.notna()], feature.dropna()
    if len(feature) < FEWEST_POINTS or feature.nunique() < FEWEST_VALUES or errors.nunique() < 2:
        return False
    return bool(spearmanr(feature, errors).pvalue < SIGNIFICANCE)
