"""A program as an LP or MPS file. It runs in a worker, as all that loads PuLP does."""

import tempfile
from pathlib import Path

from biconpart.exact.cuts.mip_worker import import_pulp
from biconpart.exact.whole.program import Program


def model_text(program: Program, gains: list[float], ending: str) -> str:
    pulp = import_pulp("")
    # MPS has no way to say "maximise" that every solver reads, so there the loss is minimised.
    sign = 1 if ending == ".lp" else -1
    model = pulp.LpProblem("biconpart", pulp.LpMaximize if ending == ".lp" else pulp.LpMinimize)
    variables = [
        model.add_variable(name, 0, upper, "Integer" if upper == 1 else "Continuous")
        for name, upper in zip(program.names, program.upper, strict=True)
    ]
    model += (
        pulp.lpSum(sign * gain * variable for gain, variable in zip(gains, variables, strict=True)),
        "objective",
    )
    for number, (terms, sense, limit) in enumerate(program.rows):
        total = pulp.lpSum(factor * variables[at] for at, factor in terms)
        row = total <= limit if sense == "<=" else total >= limit if sense == ">=" else total == limit
        model += row, f"row{number}"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"model{ending}")
        (model.writeLP if ending == ".lp" else model.writeMPS)(str(path))
        return path.read_text(encoding="ascii")
