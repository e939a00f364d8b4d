"""Which family a run counts under in the short tables."""

import pandas as pd

MOST_FAMILIES = 20  # with more, as from instance files, their groups stand for them
WEIGHTED = "-weighted"
# A cell's family may name a network or a mean degree, which these take out.
WIDENINGS = {
    r"^carved-\w+-load\b": f"carved{WEIGHTED}",
    r"^carved-(?!weighted\b)\w+": "carved",
    r"^piece-(?!(link|spurs|unrooted|hops\d+)\b)\w+": "piece",
    r"^((?:planar|tangled).*)-d[\d.]+$": r"\1",
}


def wide_families(runs: pd.DataFrame) -> pd.Series:
    """Weighted graphs never share a family with others, since some methods skip them."""
    names = runs["family"]
    for pattern, wide in WIDENINGS.items():
        names = names.str.replace(pattern, wide, regex=True)
    if names.nunique() > MOST_FAMILIES:
        names = runs["group"].replace("", "no group")
    is_weighted = runs.groupby("instance")["weighted"].transform("any")
    is_mixed = is_weighted.groupby(names).transform("nunique") > 1
    return names.mask(is_mixed & is_weighted, names + WEIGHTED)
