"""A job is one run: an entrant on a case with a seed. Shards share a suite's jobs out."""

import heapq
import json
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from biconpart.benchmark.cases import Case
from biconpart.benchmark.entrants import Entrant
from biconpart.benchmark.imports import Module
from biconpart.benchmark.provenance import short_hash, version
from biconpart.benchmark.suites import Suite
from biconpart.instances.errors import InputError
from biconpart.instances.formats.stored.results import Skips

MOST_SHARDS = 100_000


@dataclass(frozen=True)
class Job:
    """An exact method may have a `start`: a job whose solution becomes its `initial`."""

    case: Case
    entrant: Entrant
    seed: int
    timeout: float | None
    version: str
    start: "Job | None" = None
    initial: str | None = None

    @cached_property
    def parameters(self) -> str:
        """All that shapes a run but the instance and the seed."""
        start = (
            {"start": {"label": self.start.entrant.label} | self.start.entrant.settings} if self.start else {}
        )
        return json.dumps(self.entrant.settings | start, sort_keys=True, default=str)

    @cached_property
    def key(self) -> str:
        return run_key(self.case, self.entrant.label, self.parameters, str(self.seed))

    @property
    def modules(self) -> list[Module]:
        """The user's, of its method and of its conditions."""
        return [*self.entrant.modules, *(module for own in self.case.conditions for module in own.modules)]

    @property
    def expected_seconds(self) -> float:
        """Its time limit, or else a guess from the size."""
        limit = self.entrant.seconds(self.case.size)
        return self.case.size / 1000 if limit is None or math.isinf(limit) else limit


def run_key(case: Case, label: str, parameters: str, seed: str) -> str:
    return short_hash([case.name, case.identity, label, parameters, seed], 20)


def plan_jobs(suite: Suite, timeout: float | None = None) -> Iterator[Job]:
    for case in suite.cases:
        for entrant in suite.entrants:
            if entrant.runs_on(case):
                for seed in suite.seeds:
                    start = _start(suite, case, seed, timeout) if entrant.is_exact else None
                    yield Job(case, entrant, seed, timeout, version(), start)


def skips_of(suite: Suite) -> Skips:
    return {
        (case.name, entrant.label): reason
        for case in suite.cases
        for entrant in suite.entrants
        if (reason := entrant.reason_to_skip(case))
    }


def _start(suite: Suite, case: Case, seed: int, timeout: float | None) -> Job | None:
    if suite.start is None:
        return None
    if not suite.start.runs_on(case):
        raise InputError(
            f"the start {suite.start.label} does not take {case.name}; choose another, such as anneal"
        )
    return Job(case, suite.start, seed, timeout, version())


@dataclass(frozen=True)
class Shard:
    number: int
    count: int

    @classmethod
    def parse(cls, text: str) -> "Shard":
        found = re.fullmatch(r"\s*(\d{1,9})\s*/\s*(\d{1,9})\s*", str(text))
        if not found or not 1 <= int(found[1]) <= int(found[2]) <= MOST_SHARDS:
            raise InputError(f"a shard is I/N, with I from 1 to N and N up to {MOST_SHARDS:,}, not {text!r}")
        return cls(int(found[1]), int(found[2]))

    def __str__(self) -> str:
        return f"shard-{self.number}-of-{self.count}"

    def share(self, jobs: list[Job]) -> list[Job]:
        """Longest first, each job goes to the shard with the least work (Graham's LPT rule).

        Equal jobs are dealt out method by method, so that no method has a machine to itself. Jobs with one
        start stay together, since another machine would find another solution.
        """
        bundles: dict[str, list[Job]] = {}
        for job in sorted(jobs, key=_place_in_the_deal):
            bundles.setdefault((job.start or job).key, []).append(job)
        loads = [(0.0, number) for number in range(1, self.count + 1)]
        own: set[str] = set()
        for bundle in bundles.values():
            load, number = loads[0]
            heapq.heapreplace(loads, (load + sum(job.expected_seconds for job in bundle), number))
            if number == self.number:
                own.update(job.key for job in bundle)
        return [job for job in jobs if job.key in own]


def _place_in_the_deal(job: Job) -> tuple[float, str, int, str, int]:
    return -job.expected_seconds, job.entrant.label, -job.case.size, job.case.name, job.seed
