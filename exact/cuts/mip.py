"""The PuLP back end. It runs in a process of its own.

That keeps the time limit and Ctrl-C in our hands, and keeps highspy, which PuLP imports wherever it
is installed, apart from OR-Tools: the two cannot share a process.
"""

import math

import numpy as np

from biconpart.core.errors import NoProofError, OptionError
from biconpart.core.run import Run
from biconpart.core.worker import Worker, WorkerError
from biconpart.exact.cuts.coarse import CoarseModel
from biconpart.exact.cuts.loop import Answer
from biconpart.exact.cuts.mip_worker import NO_GAP, installed_solvers, solve_program
from biconpart.exact.cuts.model import CutModel

DEFAULT_SOLVER = "SCIP_PY"
LARGEST = 10**6  # the numbers that we have tested MIP solvers on
TOLERANCE = 1e-6  # what they allow a 0/1 variable to be off by


class MipBackEnd:
    def __init__(self, solver: str) -> None:
        self.solver = solver
        self._worker = Worker()

    def require_solver(self, run: Run) -> None:
        """Settle the solver's name, in any letter case and with or without PuLP's decorations."""
        try:
            installed = self._worker.call(installed_solvers, seconds=run.seconds_left, stop=run.limits.stop)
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

    def __call__(self, run: Run, model: CutModel, cutoff: int) -> Answer:
        """Only the verdict that no point reaches the cutoff ends a proof: no gap setting bears on it."""
        coarse = CoarseModel(model, cutoff, run.bound - model.root_weight, LARGEST)
        gain = coarse.gain
        if any(row.limit < 0 and not row.variables for row in coarse.rows):
            return Answer([], cutoff - 1)
        rows: list[tuple[object, ...]] = [tuple(row) for row in coarse.rows]
        # Half a unit keeps a point that just reaches the cutoff clear of every tolerance.
        rows.append((tuple(range(len(gain))), tuple(-value for value in gain), 0.5 - coarse.cutoff))
        seconds = min(max(0.9 * run.seconds_left - 0.2, 0.1), 1e7)
        try:
            values, finished = self._worker.call(
                solve_program,
                self.solver,
                gain,
                rows,
                seconds,
                seconds=run.seconds_left,
                stop=run.limits.stop,
            )
        except TimeoutError:
            return Answer([], None)
        except WorkerError as error:
            raise OptionError(f"the MIP solver {self.solver} failed: {error}") from None
        finished &= self.solver in NO_GAP
        if values is None:
            return Answer([], cutoff - 1 if finished else None)
        point = np.array(values) > 0.5
        # The solver may think its point better than it is, by its tolerance on every variable.
        most = int(np.dot(gain, point)) + 1 + math.ceil(10 * TOLERANCE * sum(gain))
        return Answer(
            [point], coarse.step * most if finished and np.allclose(values, point, atol=1e-5) else None
        )

    def require_trust(self) -> None:
        if self.solver not in NO_GAP:
            raise NoProofError(
                f"only the verdicts of {', '.join(NO_GAP)} are tested, and not {self.solver}'s"
            )

    def close(self) -> None:
        self._worker.close()
