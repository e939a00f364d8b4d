"""`biconpart check`."""

from pathlib import Path
from typing import Any

from biconpart.cli.messages import note, printable
from biconpart.instances.checker import check, check_claims
from biconpart.instances.formats.networks.assembly import Assembly
from biconpart.instances.formats.networks.network import ReadOptions
from biconpart.instances.formats.networks.reading import read_network
from biconpart.instances.formats.stored.solutions import StoredSolution, in_labels_of, read_solution
from biconpart.instances.instance import Instance

VIOLATIONS_LISTED = 50
CHOICES = ("roots", "max_size", "weights", "capacities", "generators")


def read_with_solution(
    file: Path, reading: dict[str, Any], solution: Path
) -> tuple[Instance, StoredSolution]:
    """Roots and limits come from the flags, else from the network's file, else from the solution."""
    choices = {name: reading.pop(name) for name in CHOICES}
    nodes = reading.pop("nodes")
    options = ReadOptions(**reading)
    assembly = Assembly(read_network(file, nodes, options), file, options)
    stored = in_labels_of(read_solution(solution), assembly.labels)
    if choices["roots"] is None and choices["generators"] is None and not assembly.has_roots:
        choices["roots"] = list(stored.parts)
        note("the roots are taken from the solution; --roots holds it to your own")
    if (
        choices["max_size"] is None
        and choices["capacities"] is None
        and not assembly.has_limit
        and stored.limits
    ):
        choices["capacities"] = stored.limits
        note("the limits are taken from the solution; --max-size holds it to your own")
    return assembly.instance(**choices), stored


def check_file(file: Path, reading: dict[str, Any], solution: Path) -> int:
    instance, stored = read_with_solution(file, reading, solution)
    violations = check(instance, stored) or check_claims(
        instance, stored, stored.objective, stored.upper_bound, stored.status
    )
    for violation in violations[:VIOLATIONS_LISTED]:
        print(f"invalid: {printable(violation)}")
    if violations and violations[0].rule == "objective":
        note("if it was solved with --weights or --nodes, give the same flags here")
    if len(violations) > VIOLATIONS_LISTED:
        print(f"and {len(violations) - VIOLATIONS_LISTED} more")
    if not violations:
        covered, total = instance.total_weight(stored.covered), instance.total_weight(instance.nodes)
        print(f"valid: covers {covered} of {total} with {len(instance.roots)} part(s)")
    return 1 if violations else 0
