"""The MIP back end: any solver through PuLP, or SCIP with lazy constraints. It runs in a process of its own.

That keeps the time limit and Ctrl-C in our hands, and keeps highspy apart from OR-Tools: some of their
releases ship different HiGHS libraries under one name.
"""

import math
from collections import Counter
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from biconpart.core.errors import NoProofError, OptionError
from biconpart.core.problem import Mask
from biconpart.core.run import Run
from biconpart.core.worker import Worker, WorkerError
from biconpart.exact.cuts.coarse import DOUBT, CoarseModel
from biconpart.exact.cuts.loop import Answer
from biconpart.exact.cuts.mip_worker import NO_GAP, installed_solvers, solve_lazily, solve_program
from biconpart.exact.cuts.model import CutModel

T = TypeVar("T")

DEFAULT_SOLVER = "SCIP_PY"
LARGEST = 10**6  # the numbers that we have tested MIP solvers on
NODES_PER_ITERATION = 100  # of the lazy search, where iterations are counted


class MipBackEnd:
    """`lazy` counts only for SCIP."""

    def __init__(self, solver: str, lazy: bool = True) -> None:
        self.solver = solver
        self._lazy = lazy
        self._worker = Worker(quiet=True)  # Gurobi and Xpress chatter, whatever PuLP tells them

    def require_solver(self, run: Run) -> None:
        """Settle the solver's name, in any letter case and with or without PuLP's decorations."""
        try:
            installed = self._call(run, installed_solvers, self.solver)
        except TimeoutError:
            return
        spellings = [form.format(self.solver.upper()) for form in ("{}", "{}_PY", "{}_CMD", "PULP_{}_CMD")]
        spellings += ["COIN_CMD"] * (self.solver.upper() in ("CBC", "PULP_CBC_CMD"))  # its name in PuLP 4
        found = [name for spelling in spellings for name in installed if name.upper() == spelling]
        if not found:
            raise OptionError(
                f"PuLP has no solver {self.solver!r} installed; it has {', '.join(installed) or 'none'}"
            )
        self.solver = found[0]

    def require_trust(self) -> None:
        if self.solver not in NO_GAP:
            raise NoProofError(
                f"only the verdicts of {', '.join(NO_GAP)} are tested, and not {self.solver}'s"
            )

    def __call__(self, run: Run, model: CutModel, cutoff: int) -> Answer:
        coarse = CoarseModel(model, cutoff, run.bound - model.root_value, LARGEST)
        if any(row.limit < 0 and not row.variables for row in coarse.rows):
            return Answer([], cutoff - 1)

        def answer(points: list[Mask], most: float | None) -> Answer:
            if self.solver not in NO_GAP or (most is not None and most > coarse.magnitude):
                return Answer(points, None)
            if most is None:
                return Answer(points, cutoff - 1)
            # The solver may think a point better than it is, by its tolerance on every variable.
            gain = coarse.step * math.floor(max(most, -1) + 0.01 + DOUBT * coarse.magnitude)
            return Answer(points, max(gain, cutoff - 1))

        def keep(news: tuple[list[Mask], float] | Counter[str]) -> None:
            if isinstance(news, Counter):
                for name, count in news.items():
                    run.monitor.add(name, count)
            else:
                answer(*news).hand_to(run, model, cutoff)

        try:
            if self._lazy and self.solver == DEFAULT_SOLVER:
                return answer(*self._lazily(run, model, coarse, keep))
            return answer(*self._through_pulp(run, coarse))
        except TimeoutError:
            return Answer([], None)

    def close(self) -> None:
        self._worker.close()

    def _lazily(
        self, run: Run, model: CutModel, coarse: CoarseModel, on_news: Callable[[Any], None]
    ) -> tuple[list[Mask], float | None]:
        """As `_through_pulp`, with every valid point that SCIP found."""
        left = run.iterations_left
        most_nodes = -1 if left is None else NODES_PER_ITERATION * (left + 1)
        search = (model, coarse, run.owner, run.seed)
        points, bound, nodes = self._call(run, solve_lazily, most_nodes, *search, on_news=on_news)
        run.count(min(left or 0, nodes // NODES_PER_ITERATION))
        return points, bound

    def _through_pulp(self, run: Run, coarse: CoarseModel) -> tuple[list[Mask], float | None]:
        """The point found, and a bound on the coarse gain: None if no point reaches the cutoff.

        The bound is a unit too high, so that only an infeasible cutoff ends a proof: no gap setting that PuLP
        may drop bears on that.
        """
        seconds = min(max(0.9 * run.seconds_left - 0.2, 0.1), 1e7)
        rows: list[tuple[object, ...]] = [tuple(row) for row in coarse.rows]
        # Half a unit keeps a point that just reaches the cutoff clear of every tolerance.
        rows.append(
            (tuple(range(len(coarse.gain))), tuple(-gain for gain in coarse.gain), 0.5 - coarse.cutoff)
        )
        values, finished = self._call(run, solve_program, self.solver, coarse.gain, rows, seconds)
        if values is None:
            return [], None if finished else math.inf
        point = np.array(values) > 0.5
        is_proved = finished and np.allclose(values, point, atol=DOUBT)
        return [point], float(np.dot(coarse.gain, point)) + 1 if is_proved else math.inf

    def _call(self, run: Run, function: Callable[..., T], *arguments: object, **news: Any) -> T:
        try:
            return self._worker.call(
                function, *arguments, seconds=run.seconds_left, stop=run.limits.stop, **news
            )
        except WorkerError as error:
            raise OptionError(f"the MIP solver {self.solver} failed: {error}") from None
