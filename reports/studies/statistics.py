"""Confidence intervals and tests. SciPy is imported on use, since it takes longer than a small study."""

import math
from statistics import NormalDist

import numpy as np
import pandas as pd

SIGNIFICANCE = 0.05
MOST_ENUMERATED = 13  # differences; SciPy tries all their signs too, but is too slow for a table of tests
FEWEST_POINTS, FEWEST_VALUES = 10, 5  # instances, and values of a feature, that can show a trend


def mean_interval(values: pd.Series) -> tuple[float, float]:
    """Student's 95% interval for the mean."""
    from scipy.special import stdtrit

    values = values.dropna()
    if len(values) < 2:
        return math.nan, math.nan
    half = stdtrit(len(values) - 1, 0.975) * values.std() / math.sqrt(len(values))
    return values.mean() - half, values.mean() + half


def rate_interval(rate: float, count: int) -> tuple[float, float]:
    """Wilson's 95% interval for a share of `count` trials, which stays sound at 0 and 1."""
    spread = NormalDist().inv_cdf(0.975) ** 2 / count
    centre = rate + spread / 2
    half = math.sqrt(spread * rate * (1 - rate) + spread**2 / 4)
    return max(0, (centre - half) / (1 + spread)), min(1, (centre + half) / (1 + spread))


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
