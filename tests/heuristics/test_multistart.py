"""Fresh starts in a long run."""

from biconpart import moved_roots, solve
from biconpart.core.run import Run


def test_a_long_run_makes_fresh_starts_and_still_repeats(monkeypatch):
    starts, fresh_start = [], Run.fresh_start
    monkeypatch.setattr(Run, "fresh_start", lambda run: starts.append(run) or fresh_start(run))
    limits = {"method": "anneal", "max_iterations": 700_000, "threads": 1}
    instance = moved_roots(8, 10, seed=1001)
    solve(instance, without="multistart", **limits)
    assert not starts
    one, again = (solve(instance, **limits) for _ in range(2))
    assert len(starts) >= 4
    assert (one.parts, one.iterations) == (again.parts, again.iterations)
    assert one.iterations <= 700_000
