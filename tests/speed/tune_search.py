"""Tunes the defaults of the search with Optuna, through `bench`. It needs optuna and cmaes.

Each kind of problem has a study of its own, by CMA-ES from today's defaults. One run is mostly luck, so the
answer is the centre of the last generation, and not the best trial. New seeds then hold it against the
defaults. If it wins by two standard errors, copy it into heuristics/kinds.py. The same command resumes.
"""

import argparse
import statistics
from dataclasses import fields
from pathlib import Path

import optuna
from optuna.distributions import FloatDistribution
from search_cases import groups, losses, ratio_to

from biconpart.heuristics.kinds import DEFAULTS

FACTOR = 3  # by which a parameter may differ from its default
POPULATION = 10
NOT_OF_ONE_THREAD = {"schedule_least_epochs", "schedule_proof", "schedule_team_epochs"}


def search_space(kind):
    """The defaults, each in the middle of its range, where CMA-ES starts. What is turned off stays off."""
    defaults, ranges = {}, {}
    for component, parameters in vars(DEFAULTS[kind]).items():
        if component == "renegotiation" and not DEFAULTS[kind].schedule.renegotiation:
            continue
        for field in fields(parameters):
            option, default = f"{component}_{field.name}", getattr(parameters, field.name)
            if field.type is not float or option in NOT_OF_ONE_THREAD:
                continue
            least, most = field.metadata["range"]
            if least < default < most:
                factor = min(FACTOR, most / default, default / least if least else FACTOR)
                defaults[option] = default
                ranges[option] = FloatDistribution(default / factor, default * factor, log=True)
    return defaults, ranges


def tune(kind, own_groups, generations, storage):
    defaults, ranges = search_space(kind)
    sampler = optuna.samplers.CmaEsSampler(popsize=POPULATION)
    study = optuna.create_study(study_name=kind, sampler=sampler, storage=storage, load_if_exists=True)
    if not study.trials:  # the sampler learns the ranges from a first trial
        study.add_trial(optuna.trial.create_trial(params=defaults, distributions=ranges, value=1))
    while (generation := len(finished(study)) // POPULATION) < generations:
        trials = [study.ask(ranges) for _ in range(POPULATION)]
        settings = {str(trial.number): trial.params for trial in trials}
        means = [losses(group, settings, [1000 + generation]).mean() for group in own_groups]
        # Each group weighs the same, whatever its unit. CMA-ES needs only the ranks within a generation.
        scores = sum(mean / mean.mean() for mean in means) / len(means)
        for trial in trials:
            study.tell(trial, scores[str(trial.number)])
    last = finished(study)[-POPULATION:]
    centre = {option: statistics.geometric_mean(trial.params[option] for trial in last) for option in ranges}
    return {option: float(f"{value:.2g}") for option, value in centre.items()}


def finished(study):
    return study.get_trials(states=[optuna.trial.TrialState.COMPLETE])


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--kinds", nargs="+", default=list(DEFAULTS), choices=DEFAULTS)
    parser.add_argument("--generations", type=int, default=15)
    parser.add_argument("--seeds", type=int, default=18, help="for the final comparison")
    parser.add_argument("--storage", type=Path, default=Path("results/tune-search.db"))
    given = parser.parse_args()
    given.storage.parent.mkdir(parents=True, exist_ok=True)
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    for kind in given.kinds:
        own = {name: group for name, group in groups().items() if group.kind == kind}
        tuned = tune(kind, own.values(), given.generations, f"sqlite:///{given.storage}")
        print(f"{kind}: {tuned}")
        for name, group in own.items():
            compared = losses(group, {"defaults": {}, "tuned": tuned}, given.seeds)
            ratio = ratio_to(compared, "tuned", "defaults")
            print(f"  {name}: {group.measure} is {ratio} times that of the defaults", flush=True)


if __name__ == "__main__":
    main()
