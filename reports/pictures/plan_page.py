"""A plan as one page, with zoom, search and a list of parts. It needs no other file and no network."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
from matplotlib.colors import to_hex

from biconpart.instances.amounts import plain
from biconpart.instances.checker import check_claims
from biconpart.instances.flows import Loading
from biconpart.instances.formats.stored.solutions import StoredSolution
from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import Result, Solution, load_in_words, owners
from biconpart.instances.spurs import protected
from biconpart.instances.variants import rules_in_words
from biconpart.instances.variants.ratings import highest_loading
from biconpart.planning.loadings import known_loadings
from biconpart.planning.switching import ACTIONS, circuits
from biconpart.reports.pictures.drawing import part_colours, places, title_of

HERE = Path(__file__).parent
SCRIPTS = ("plan_map.js", "plan_labels.js", "plan_list.js", "plan_input.js")
SIDE = 10**6  # of the square in which positions are whole numbers


def plan_page(instance: Instance, solution: Solution, reasons: Mapping[Label, str]) -> str:
    points, owner = places(instance, solution), owners(instance, solution)
    points = (points - points.min(axis=0)) * SIDE / (np.ptp(points, axis=0).max() or 1)
    safe, causes = protected(instance, solution), ["", *dict.fromkeys(reasons.values())]
    links, todo = _links(instance, solution)
    colours = part_colours(len(solution.parts), owner[instance.links])
    worst = {root: _loading(instance, one) for root, one in known_loadings(instance, solution).items()}
    plan = {
        "names": [_name(instance, node) for node in instance.nodes],
        "x": points[:, 0].round().astype(int).tolist(),
        "y": (-points[:, 1]).round().astype(int).tolist(),
        "owner": owner.tolist(),
        "weights": instance.weights,
        "values": instance.values,
        "served": [int(instance.spurs and node not in safe) for node in instance.nodes],
        "causes": causes,
        "cause": [causes.index(reasons.get(node, "")) for node in instance.nodes],
        "roots": [instance.index[root] for root in instance.roots or solution.parts],
        "links": links,
        "todo": todo,
        "parts": [
            {
                "root": instance.index[root],
                "colour": to_hex(colour),
                "load": load_in_words(instance, nodes, ","),
                "loading": worst.get(root),
            }
            for (root, nodes), colour in zip(solution.parts.items(), colours, strict=True)
        ],
    }
    pages = jinja2.Environment(loader=jinja2.FileSystemLoader(HERE), autoescape=True)
    return pages.get_template("plan.html.jinja").render(
        name=instance.name,
        title=title_of(instance, solution),
        rules=rules_in_words(instance),
        status=_status(instance, solution),
        islands=len(worst),
        overloaded=sum(loading["isOver"] for loading in worst.values()),
        built=len(solution.built),
        cost=f"{plain(instance.exact_cost(solution.built)):,}",
        is_map=instance.positions is not None,
        has_spurs=instance.spurs,
        actions=links.keys(),
        plan=plan,
        script="".join((HERE / name).read_text(encoding="utf-8") for name in SCRIPTS),
    )


def _links(instance: Instance, solution: Solution) -> tuple[dict[str, list[int]], list[dict[str, Any]]]:
    """The ends of all circuits, by their action; and the circuits that have something to be done."""
    links: dict[str, list[int]] = {}
    todo: list[dict[str, Any]] = []
    for circuit in circuits(instance, solution):
        ends = instance.index[circuit.one], instance.index[circuit.other]
        links.setdefault(circuit.action, []).extend(ends)
        if circuit.action in ACTIONS:
            what = ", ".join(dict.fromkeys(filter(None, (circuit.element, *circuit.switches))))
            todo.append({"action": circuit.action, "ends": ends, "what": what})
    new = [link for link in todo if link["action"] == "build"]
    for link, cost in zip(new, instance.costs(solution.built), strict=True):
        link["what"] = f"cost {cost:,}"
    return links, sorted(todo, key=lambda link: ACTIONS.index(link["action"]))


def _loading(instance: Instance, loading: Loading) -> dict[str, Any]:
    is_over = loading.percent > highest_loading(instance)
    return {
        "text": f"{'overloaded:' if is_over else 'worst loading'} {loading}",
        "isOver": is_over,
        "matters": is_over or bool(instance.ratings),
        "worst": [instance.index[node] for node in loading.ends],
        "lost": [instance.index[node] for node in loading.lost_ends],
    }


def _status(instance: Instance, solution: Solution) -> str:
    """Only a result's bound is known to be proved, and to be for these rules."""
    if isinstance(solution, Result):
        gap = f"a gap of {solution.gap:.2%} to the proved bound of {solution.upper_bound:,}"
        return f"{solution.status}, with {gap}"
    if isinstance(solution, StoredSolution) and solution.upper_bound and solution.objective is not None:
        share = (solution.upper_bound - solution.objective) / solution.upper_bound
        said = f"a gap of {share:.2%} to a bound of {solution.upper_bound:,}"
        if not check_claims(
            instance, solution, solution.objective, solution.upper_bound, solution.status, solution.budget
        ):
            return f"valid; its file gives {said}, which is not proved again here"
    return "valid, with no bound on how far it is from the best"


def _name(instance: Instance, node: Label) -> str:
    return f"{node} {instance.names[node]}" if node in instance.names else str(node)
