"""What each step of the search is worth: the error without it, as a multiple of the error with it."""

import argparse

import pandas as pd
from search_cases import groups, losses, ratio_to

from biconpart.heuristics.kinds import DEFAULTS, WITHOUT


def steps_of(kind):
    return [
        step for step, options in WITHOUT.items() if DEFAULTS[kind].with_options(options) != DEFAULTS[kind]
    ]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--groups", nargs="+", default=list(groups()), choices=groups())
    parser.add_argument("--seeds", type=int, default=9)
    given = parser.parse_args()
    table = {}
    for name in given.groups:
        group = groups()[name]
        steps = steps_of(group.kind)
        measured = losses(group, {"full": {}} | {step: {"without": step} for step in steps}, given.seeds)
        table[name] = {"full": f"{group.measure} {measured['full'].mean():.3f}"}
        table[name] |= {step: ratio_to(measured, step, "full") for step in steps}
    print(pd.DataFrame(table).fillna("").to_string())


if __name__ == "__main__":
    main()
