"""Who is best, in words that claim no more than the runs show."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd

from biconpart.reports.studies.leads import Lead
from biconpart.reports.studies.overlaps import contenders
from biconpart.reports.studies.pairs import CHANCE, Barred, Pair
from biconpart.reports.studies.scores import BEST_KNOWN, OPTIMUM
from biconpart.reports.studies.statistics import SIGNIFICANCE
from biconpart.reports.studies.terms import NO_START, SEARCH_AND_PROOF, kind_of, start_of
from biconpart.reports.studies.wording import counted, listed, p_is, p_value, percent


@dataclass(frozen=True)
class Verdict:
    headline: str
    sentences: list[str]

    def __str__(self) -> str:
        return " ".join([f"{self.headline}.", *self.sentences])


def verdict(runs: pd.DataFrame, lead: Lead, totals: pd.DataFrame, late: Barred) -> Verdict:
    """A method wins only if it beats every other one, after Holm's correction. A late one never does."""
    remarks = [*_lateness(runs), *_failures(totals), *_proofs(runs, totals)]
    if runs["failed"].all():
        return Verdict("Every run failed", remarks)
    headline, tests = _headline(lead)
    if latecomers := [method for method in lead.errors if method in late]:
        clause = f"{listed(latecomers)} {'is' if len(latecomers) == 1 else 'are'} late"
        headline = f"{headline}; {clause}" if headline else f"No winner: {clause}"
    return Verdict(headline, [_scope(runs, lead), *map(_record, tests), *remarks])


def _headline(lead: Lead) -> tuple[str, list[Pair]]:
    """With the tests that bear it out. It is empty if only late methods could lead."""
    if not lead.leaders:
        return "", []
    leaders, least = listed(lead.leaders), percent(lead.errors[lead.leaders[0]])
    if not lead.tests:
        if len(lead.leaders) > 1:
            return f"A tie: {leaders} have {least} mean error", []
        return (f"{leaders}: {least} mean error" if len(lead.errors) == 1 else ""), []
    if test := lead.contrary:
        clash = f"{test['method']} has the lower mean error, but the test favours {test['other']}"
        return f"No clear winner: {clash}", [test]
    nearest = lead.tests[0]
    verb = ("lead" if lead.doubtful else "win") + ("s" if len(lead.leaders) == 1 else "")
    margin = f"{least} error, against {percent(lead.errors[nearest['other']])} for {nearest['other']}"
    shown = [nearest, *(test for test in lead.doubtful[:1] if test is not nearest)]
    return f"{leaders} {verb}: {margin}", shown


def _record(test: Pair) -> str:
    record = "{method} is better than {other} on {wins:,}, level on {ties:,} and worse on {losses:,}"
    chances = p_is(test["p_value"])
    if p_value(test["p_holm"]) != p_value(test["p_value"]):
        chances += f", and {p_value(test['p_holm'])} after Holm's correction"
    doubt = f", which {CHANCE}" if test["p_holm"] >= SIGNIFICANCE else ""
    return f"{record.format_map(test)} ({chances}){doubt}."


def _scope(runs: pd.DataFrame, lead: Lead) -> str:
    found = set(lead.overlap.of(runs)["reference"])
    references = " or the ".join(name for name in (OPTIMUM, BEST_KNOWN) if name in found)
    count, every = len(lead.overlap.instances), runs["instance"].nunique()
    where = counted(count, "instance")
    if count < every:
        where = f"the {count:,} of {every:,} instances that these methods share"
    text = f"Mean error against the {references}, on {where}."
    if others := sorted(contenders(runs) - set(lead.errors)):
        text += f" {listed(others)} did not run on all of those; the tables compare them where they did."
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


def _failures(totals: pd.DataFrame) -> Iterator[str]:
    for row in totals[totals["failed"] > 0].to_dict("records"):
        yield "{method} failed in {failed} of {runs} runs, which count as 100% error.".format_map(row)


def _proofs(runs: pd.DataFrame, totals: pd.DataFrame) -> Iterator[str]:
    counts = []
    for row in totals[totals["kind"] == "exact"].to_dict("records"):
        verb = "claimed proofs for" if row["claims"] else "proved"
        first_run = runs[runs["method"] == row["method"]].iloc[0].to_dict()
        counts.append(f"{row['method']}{_help(first_run)} {verb} {row['proved']} of {row['runs']}")
    if counts:
        yield f"Counting runs, {listed(counts)}."


def _help(run: dict[Any, Any]) -> str:
    """What a method had beside its model, if anything."""
    helps = [kind_of(run)] if kind_of(run) == SEARCH_AND_PROOF else []
    helps += [f"started from {start_of(run)}"] if start_of(run) != NO_START else []
    return f" ({', '.join(helps)})" if helps else ""
