"""What each step of the search is worth: the error without it, as a multiple of the error with it."""

import argparse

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
    for name in given.groups:
        group = groups()[name]
        steps = steps_of(group.kind)
        measured = losses(group, {"full": {}} | {step: {"without": step} for step in steps}, given.seeds)
        print(f"{name}: {group.measure} {measured['full'].mean():.3f}")
        for step in steps:
            print(f"  without {step}: {ratio_to(measured, step, 'full')}", flush=True)


if __name__ == "__main__":
    main()
