"""Our own solution files. JSON is written and read here, and a CSV or GraphML is written."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from biconpart.instances.amounts import LARGEST_NUMBER, Number, amount, plain
from biconpart.instances.errors import InputError
from biconpart.instances.flows import LOADING_FIELDS, loading_fields
from biconpart.instances.formats.stored.graphml import graphml_text
from biconpart.instances.formats.stored.versions import heading, require_format, terms_from_json
from biconpart.instances.formats.text.cells import write_csv
from biconpart.instances.formats.text.files import PathLike, blaming, decode, read_bytes, suffix, write_file
from biconpart.instances.formats.text.json_documents import json_label, listed, parse_json
from biconpart.instances.instance import Instance, Label
from biconpart.instances.named_conditions import MissingConditionError, goes_by
from biconpart.instances.solution import Progress, Reinforcement, Result, Solution, in_order_of_roots
from biconpart.instances.spurs import protected
from biconpart.instances.variants import has_own_rules
from biconpart.instances.variants.term import Stored

SOLUTION_FORMAT = "biconpart-solution"
RESULT_FIELDS = (
    "upper_bound status method seed seconds iterations iterations_to_best seconds_to_best interrupted"
)


@dataclass(frozen=True)
class StoredSolution(Solution):
    """A solution as a file has it, with whatever the file claims about it."""

    objective: Number | None = None
    upper_bound: Number | None = None
    status: str | None = None
    limits: Mapping[Label, Any] = field(default_factory=dict)
    rules: Mapping[str, Any] = field(default_factory=dict)
    max_size: Any = None  # where the limits of the parts do not say all
    budget: Number | None = None
    statistics: Mapping[str, Number] = field(default_factory=dict)


def require_its_conditions(instance: Instance, solution: object) -> None:
    """A file names the user's own conditions, and a verdict that left them out would mislead."""
    for named in solution.rules.get("conditions", ()) if isinstance(solution, StoredSolution) else ():
        if not any(goes_by(function, named.name) for function in instance.conditions or ()):
            raise MissingConditionError(named.name, "solution")


def solution_json(instance: Instance, solution: Solution) -> str:
    document = heading(SOLUTION_FORMAT, instance)
    if has_own_rules(instance) and instance.max_size is not None:
        document["max_size"] = instance.max_size
    budget = solution.budget if isinstance(solution, Reinforcement | StoredSolution) else None
    document["objective"] = plain(
        instance.exact_objective(solution.covered, solution.built if budget is None else [])
    )
    if instance.is_valued:
        document["built"] = [list(map(json_label, pair)) for pair in solution.built]
    if budget is not None:
        document["budget"] = budget
    if isinstance(solution, Result):
        document |= {name: getattr(solution, name) for name in RESULT_FIELDS.split()}
        if solution.claimed_bound is not None:
            document["claimed_bound"] = solution.claimed_bound
        if solution.statistics:
            document["statistics"] = dict(solution.statistics)
        document["trace"] = [[round(at.seconds, 6), at.objective, at.upper_bound] for at in solution.trace]
    else:
        document["status"] = "feasible"
    safe = protected(instance, solution) if instance.spurs else None
    worst = loading_fields(instance, solution)
    document["parts"] = [
        {
            "root": json_label(root),
            "limit": plain(instance.limit_of(nodes)),
            "nodes": list(map(json_label, nodes)),
        }
        | ({"unlimited": True} if instance.is_unlimited(nodes) else {})
        | ({} if safe is None else {"protected": [json_label(node) for node in nodes if node in safe]})
        | worst.get(root, {})
        for root, nodes in in_order_of_roots(instance, solution).parts.items()
    ]
    return json.dumps(document) + "\n"


def answer_json(instance: Instance, answer: Solution) -> str:
    """A solution that may not be valid, so it has no figures. `biconpart check` reads it."""
    document = heading(SOLUTION_FORMAT, instance)
    document["parts"] = [
        {"root": _any_label(root), "nodes": list(map(_any_label, nodes))}
        for root, nodes in answer.parts.items()
    ]
    if answer.built:
        document["built"] = [list(map(_any_label, pair)) for pair in answer.built]
    return json.dumps(document) + "\n"


def _any_label(node: Label) -> int | str:
    try:
        return json_label(node)
    except InputError:
        return repr(node)


def require_distinct_texts(instance: Instance, path: PathLike) -> None:
    if len(set(map(str, instance.nodes))) < len(instance.nodes):
        raise InputError(
            f"{path}: two nodes read the same as text, such as 1 and '1'; only JSON tells them apart"
        )


def write_solution_file(
    instance: Instance, solution: Solution, path: PathLike, reasons: Mapping[Label, str]
) -> None:
    """As .json, which has no use for `reasons`, or .csv or .graphml."""
    if suffix(path) == ".json":
        write_file(path, solution_json(instance, solution))
        return
    require_distinct_texts(instance, path)
    part = {node: root for root, nodes in solution.parts.items() for node in nodes}
    columns: dict[str, Mapping[Label, object]] = {"part": part, "reason": reasons}
    if instance.spurs:
        safe = protected(instance, solution)
        columns["supply"] = {node: "protected" if node in safe else "served" for node in part}
    if instance.new_links:
        ends: dict[Label, list[str]] = {}
        for one, other in solution.built:
            ends.setdefault(one, []).append(str(other))
        columns["built"] = {node: json.dumps(others, ensure_ascii=False) for node, others in ends.items()}
    worst = loading_fields(instance, solution)
    for name in LOADING_FIELDS if instance.ratings else ():
        figures = ((node, worst[root][name]) for node, root in part.items() if root in worst)
        columns[name] = {node: figure for node, figure in figures if figure is not None}
    if suffix(path) == ".csv":
        rows = ((node, *(column.get(node, "") for column in columns.values())) for node in instance.nodes)
        write_csv(path, [("node", *columns), *rows])
        return
    attributes: dict[str, dict[Label, object]] = {
        name: {node: value if name == "worst_loading" else str(value) for node, value in column.items()}
        for name, column in columns.items()
    }
    roots = instance.roots or solution.parts
    attributes["root"] = dict.fromkeys(roots, True)
    attributes["capacity"] = {
        root: math.inf if root in instance.unlimited else plain(instance.limit_of([root])) for root in roots
    }
    if instance.weights is not None:
        attributes["weight"] = dict(zip(instance.nodes, instance.weights, strict=True))
    if instance.values is not None:
        attributes["value"] = dict(zip(instance.nodes, instance.values, strict=True))
    if points := instance.known_positions():
        for place, axis in enumerate("xy"):
            attributes[axis] = {node: point[place] for node, point in points.items()}
    write_file(path, graphml_text(instance, attributes))


def read_trace(path: PathLike) -> list[Progress]:
    """Of a JSON solution. Empty if it has none."""
    with blaming(path):
        return trace_in(parse_json(decode(read_bytes(path))))


def trace_in(document: dict[str, Any]) -> list[Progress]:
    points = listed(document, "trace") if "trace" in document else []
    if not all(isinstance(point, list) and list(map(_is_figure, point)) == [True] * 3 for point in points):
        raise InputError("each point of 'trace' must be seconds, an objective and a bound")
    return [Progress(objective, bound, seconds) for seconds, objective, bound in points]


def _is_figure(value: object) -> bool:
    """An objective is negative where links cost more than they bring."""
    return isinstance(value, int | float) and abs(value) < LARGEST_NUMBER


def solution_from_json(text: str) -> StoredSolution:
    document = parse_json(text)
    require_format(document, SOLUTION_FORMAT)
    parts: dict[Label, tuple[Label, ...]] = {}
    limits: dict[Label, Any] = {}
    for part in listed(document, "parts"):
        nodes, root = tuple(map(json_label, listed(part, "nodes"))), json_label(part.get("root"))
        # A root with two parts then shows to the checker as a node listed twice.
        parts[root] = (*parts[root], root, *nodes) if root in parts else nodes
        if part.get("limit") is not None:
            limits[root] = math.inf if part.get("unlimited") is True else part["limit"]
    objective, bound, budget = (_figure(document, key) for key in ("objective", "upper_bound", "budget"))
    built = listed(document, "built") if document["version"] > 2 and "built" in document else []
    if not all(isinstance(pair, list) and len(pair) == 2 for pair in built):
        raise InputError("each entry of 'built' must be a pair of nodes")
    return StoredSolution(
        parts,
        objective,
        bound,
        document.get("status"),
        limits,
        terms_from_json(document, Stored.EVERYWHERE),
        document.get("max_size"),
        budget,
        _statistics(document),
        built=[(json_label(one), json_label(other)) for one, other in built],
    )


def _statistics(document: dict[str, Any]) -> dict[str, Number]:
    """The numbers under "statistics". The two usual counts may also stand beside it."""
    listed_apart = {name: document.get(name) for name in ("iterations", "nodes")}
    table = document.get("statistics")
    counts: dict[str, Any] = listed_apart | (table if isinstance(table, dict) else {})
    return {
        name: count for name, count in counts.items() if _is_figure(count) and name not in ("parts", "bound")
    }


def _figure(document: dict[str, Any], key: str) -> Number | None:
    """Only an objective can be negative, where links cost more than they bring."""
    figure = document.get(key)
    if key == "objective" and document["version"] > 2 and isinstance(figure, int | float) and figure < 0:
        return -amount(key, -figure)
    return None if figure is None else amount(key, figure)
