"""Tunes a method with Optuna on the library's `tune` split, and then reports on `test`.

pip install optuna
python examples/tune.py grow-n --set pieces --trials 30 --output results/tuned
"""

import argparse

import optuna

import biconpart

# For each method, the range of each option to tune. Add your own under its module:function.
RANGES: dict[str, dict[str, tuple[float, float]]] = {
    "grow-n": {"p0": (0.05, 1.0), "expansion": (2, 30), "regrow_size": (2, 15)},
    "grasp": {"alpha": (0.0, 1.0), "sample": (1, 20), "patience": (5, 1000)},
    "vns": {"largest": (1, 30)},
    "aco": {"ants": (1, 50), "evaporation": (0.02, 1.0), "least": (0.0001, 0.3), "patience": (5, 500)},
}


def suggest(trial: optuna.Trial, name: str, low: float, high: float) -> float:
    if isinstance(low, int) and isinstance(high, int):
        return trial.suggest_int(name, low, high, log=low > 0)
    return trial.suggest_float(name, low, high, log=low > 0)


def tune(method: str, instances: str, trials: int, seeds: int, seconds: float) -> dict[str, float]:
    def mean_error(trial: optuna.Trial) -> float:
        options = {name: suggest(trial, name, *ends) for name, ends in RANGES[method].items()}
        study = biconpart.bench(instances, (method, options), seeds=seeds, time_limit=seconds, progress=False)
        if study.interrupted:  # a mean over some of the runs must not be scored
            raise KeyboardInterrupt
        # In the summary a failed run has an error of 100%, and `late` counts answers that came too late.
        (row,) = study.summary.to_dict("records")
        return 100.0 if row["late"] else row["error_mean"]

    search = optuna.create_study(direction="minimize", sampler=optuna.samplers.TPESampler(seed=0))
    search.optimize(mean_error, n_trials=trials)
    return search.best_params


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("method", choices=RANGES)
    parser.add_argument(
        "--set", default="pieces", choices=["pieces", "small", "medium", "hard", "open", "all"]
    )
    parser.add_argument("--trials", type=int, default=30)
    parser.add_argument("--seeds", type=int, default=2)
    parser.add_argument("--seconds", type=float, default=0.1, help="the time limit of one run")
    parser.add_argument("--output", help="a results folder for the runs on the test split")
    given = parser.parse_args()
    prefix = "library:" if given.set == "all" else f"library:{given.set}-"

    best = tune(given.method, f"{prefix}tune", given.trials, given.seeds, given.seconds)
    print(f"Best options on {prefix}tune: {best}\n")

    # The test split is run once, after the choice, so its figures owe nothing to the tuning.
    methods = {"tuned": (given.method, best), "default": given.method}
    study = biconpart.bench(
        f"{prefix}test", methods, seeds=given.seeds, time_limit=given.seconds, output=given.output
    )
    print(study)


if __name__ == "__main__":
    main()
