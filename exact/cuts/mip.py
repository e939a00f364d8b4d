"""The PuLP back end. It runs in a process of its own.

That keeps the time limit and Ctrl-C in our hands, and keeps highspy, which PuLP imports wherever it
is installed, apart from OR-Tools: the two cannot share a process.
"""

import numpy as np

from biconpart.core.errors import OptionError
from biconpart.core.run import Run
from biconpart.core.worker import Worker, WorkerError
from biconpart.exact.cuts.loop import Answer
from biconpart.exact.cuts.mip_worker import installed_solvers, solve_program
from biconpart.exact.cuts.model import CutModel

DEFAULT_SOLVER = "SCIP_PY"
TOLERANCE = 1e-6  # what MIP solvers allow a 0/1 variable to be off by


class MipBackEnd:
    def __init__(self, solver: str) -> None:
        self._solver = solver
        self._worker = Worker()

    def require_solver(self, run: Run) -> None:
        """Settle the solver's name, in any letter case and with or without PuLP's decorations."""
        try:
            installed = self._worker.call(installed_solvers, seconds=run.seconds_left, stop=run.limits.stop)
        except TimeoutError:
            return
        spellings = [form.format(self._solver.upper()) for form in ("{}", "{}_PY", "{}_CMD", "PULP_{}_CMD")]
        found = [name for spelling in spellings for name in installed if name.upper() == spelling]
        if not found:
            raise OptionError(
                f"PuLP has no solver {self._solver!r} installed; it has {', '.join(installed) or 'none'}"
            )
        self._solver = found[0]

    def __call__(self, run: Run, model: CutModel, cutoff: int) -> Answer:
        gain = model.gain.tolist()
        # With fine weights the solver's tolerance is worth whole units, and the bound must allow for them.
        slack = int(TOLERANCE * max(gain))
        rows = [tuple(row) for row in model.rows]
        rows.append((tuple(range(len(gain))), tuple(-value for value in gain), slack - cutoff))
        seconds = min(max(0.9 * run.seconds_left - 0.2, 0.1), 1e7)
        try:
            values, finished = self._worker.call(
                solve_program,
                self._solver,
                gain,
                rows,
                seconds,
                seconds=run.seconds_left,
                stop=run.limits.stop,
            )
        except TimeoutError:
            return Answer([], None)
        except WorkerError as error:
            raise OptionError(f"the MIP solver {self._solver} failed: {error}") from None
        if values is None:
            return Answer([], cutoff - 1 if finished else None)
        point = np.array(values) > 0.5
        whole = np.allclose(values, point, atol=1e-4)
        return Answer([point], int(model.gain[point].sum()) + slack if finished and whole else None)

    def close(self) -> None:
        self._worker.close()
