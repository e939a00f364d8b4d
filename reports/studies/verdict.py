"""Who is best, in words that claim no more than the runs show."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd

from biconpart.reports.studies.display import p_value, percent
from biconpart.reports.studies.overlaps import contenders, overlaps
from biconpart.reports.studies.pairs import CHANCE, Pair, look_up, winner
from biconpart.reports.studies.scores import BEST_KNOWN, OPTIMUM, errors_by_instance
from biconpart.reports.studies.statistics import SIGNIFICANCE
from biconpart.reports.studies.terms import NO_START, SEARCH_AND_PROOF, kind_of, start_of


@dataclass(frozen=True)
class Verdict:
    headline: str
    sentences: list[str]

    def __str__(self) -> str:
        return " ".join([f"{self.headline}.", *self.sentences])


def mean_errors(runs: pd.DataFrame) -> pd.Series:
    """Of the contenders in the main overlap, rising."""
    errors = errors_by_instance(overlaps(runs)[0].of(runs))
    means = errors.mean().round(10)
    return means[means.index.isin(contenders(runs))].sort_values(kind="stable")


def verdict(runs: pd.DataFrame, pairs: pd.DataFrame, late: Collection[str]) -> Verdict:
    """A method wins only if it beats every other one, after Holm's correction. A late one never does."""
    remarks = [*_lateness(runs), *_failures(runs), *_proofs(runs)]
    if runs["failed"].all():
        return Verdict("Every run failed", remarks)
    means = mean_errors(runs)
    headline, tests = _lead(means, pairs, late)
    if latecomers := [str(method) for method in means.index if method in late]:
        clause = f"{_and(latecomers)} {'is' if len(latecomers) == 1 else 'are'} late"
        headline = f"{headline}; {clause}" if headline else f"No winner: {clause}"
    return Verdict(headline, [_scope(runs, means), *tests, *remarks])


def _lead(means: pd.Series, pairs: pd.DataFrame, late: Collection[str]) -> tuple[str, list[str]]:
    """The headline is empty if only late methods could lead."""
    in_time = means[~means.index.isin(late)]
    if in_time.empty:
        return "", []
    least = in_time.iloc[0]
    leaders = [str(method) for method in in_time.index[in_time == least]]
    rivals = [str(method) for method in means.index[means > least]]
    if not rivals:
        if len(leaders) > 1:
            return f"A tie: {_and(leaders)} have {percent(least)} mean error", []
        return (f"{leaders[0]}: {percent(least)} mean error" if len(means) == 1 else ""), []
    tests = [test for one in leaders for other in rivals if (test := look_up(pairs, one, other))]
    doubtful = [test for test in tests if winner(test, late) != test["method"]]
    contrary = [
        test for test in doubtful if test["p_holm"] < SIGNIFICANCE and test["favours"] == test["other"]
    ]
    if contrary:
        test = contrary[0]
        clash = f"{test['method']} has the lower mean error, but the test favours {test['other']}"
        return f"No clear winner: {clash}", [_record(test)]
    verb = "lead" if doubtful else "win"
    margin = f"{percent(least)} error, against {percent(means[rivals[0]])} for {rivals[0]}"
    shown = [tests[0], *(test for test in doubtful[:1] if test is not tests[0])]
    return f"{_and(leaders)} {verb}{'s' if len(leaders) == 1 else ''}: {margin}", list(map(_record, shown))


def _record(test: Pair) -> str:
    record = "{method} is better than {other} on {wins:,}, level on {ties:,} and worse on {losses:,}"
    chances = f"p {p_value(test['p_value'])}"
    if test["p_holm"] != test["p_value"]:
        chances += f", and {p_value(test['p_holm'])} after Holm's correction"
    doubt = f", which {CHANCE}" if test["p_holm"] >= SIGNIFICANCE else ""
    return f"{record.format_map(test)} ({chances}){doubt}."


def _scope(runs: pd.DataFrame, means: pd.Series) -> str:
    shared = overlaps(runs)[0].of(runs)
    count, every = shared["instance"].nunique(), runs["instance"].nunique()
    references = " or the ".join(name for name in (OPTIMUM, BEST_KNOWN) if name in set(shared["reference"]))
    where = f"{count:,} instance{'' if count == 1 else 's'}"
    if count < every:
        where = f"the {count:,} of {every:,} instances that these methods share"
    text = f"Mean error against the {references}, on {where}."
    if others := sorted(contenders(runs) - set(means.index)):
        text += f" {_and(others)} did not run on all of those; the tables compare them where they did."
    return text


def _lateness(runs: pd.DataFrame) -> Iterator[str]:
    for method, own in runs.groupby("method"):
        if len(greedy := own[own["over_cores"]]):
            ratio = (greedy["cpu_seconds"] / greedy["seconds"]).max()
            yield (
                f"{method} took more than its cores in {len(greedy)} of {len(own)} runs, "
                f"up to {ratio:.1f} of them, and those runs count as late."
            )
        outcomes = {
            "Those answers count, but it is the winner of nothing.": own["scored_late"],
            "They are scored on what it had found in time.": own["late"]
            & ~own["scored_late"]
            & ~own["failed"],
            "They count as failed.": own["late"] & own["failed"],
        }
        for outcome, chosen in outcomes.items():
            chosen = chosen & ~own["over_cores"]
            if chosen.any():
                seconds, limits = own["seconds"][chosen], own["time_limit"][chosen]
                over, ratio = (seconds - limits).max(), (seconds / limits).max()
                excess = f"by up to {over:.2f} s, and took up to {ratio:.1f} times its limit"
                yield f"{method} was late in {chosen.sum()} of {len(own)} runs, {excess}. {outcome}"


def _failures(runs: pd.DataFrame) -> Iterator[str]:
    for method, failed in runs.groupby("method")["failed"]:
        if failed.any():
            yield f"{method} failed in {failed.sum()} of {len(failed)} runs, which count as 100% error."


def _proofs(runs: pd.DataFrame) -> Iterator[str]:
    counts = []
    for method, own in runs[runs["kind"] == "exact"].groupby("method"):
        proved = own["instance"][own["solved"]].nunique()
        verb = "claimed proofs for" if own["is_claim"].any() else "proved"
        name = f"{method}{_help(own.iloc[0].to_dict())}"
        counts.append(f"{name} {verb} {proved} of {own['instance'].nunique()}")
    if counts:
        yield f"Of the instances that each tried, {_and(counts)}."


def _help(run: dict[Any, Any]) -> str:
    """What a method had beside its model, if anything."""
    helps = [kind_of(run)] if kind_of(run) == SEARCH_AND_PROOF else []
    helps += [f"started from {start_of(run)}"] if start_of(run) != NO_START else []
    return f" ({', '.join(helps)})" if helps else ""


def _and(names: list[str]) -> str:
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else names[0]
