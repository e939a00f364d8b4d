"""A plan as one page, with zoom, search and a list of parts. It needs no other file and no network."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
from matplotlib.colors import to_hex

from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import Solution, load_in_words, owners
from biconpart.instances.spurs import protected
from biconpart.planning.loadings import loadings_of_valid
from biconpart.planning.switching import ACTIONS, circuits
from biconpart.reports.pictures.drawing import part_colours, places, title_of

HERE = Path(__file__).parent
SIDE = 10**6  # of the square in which positions are whole numbers


def plan_page(instance: Instance, solution: Solution, reasons: Mapping[Label, str]) -> str:
    points, owner = places(instance, solution), owners(instance, solution)
    points = (points - points.min(axis=0)) * SIDE / (np.ptp(points, axis=0).max() or 1)
    safe, causes = protected(instance, solution), ["", *dict.fromkeys(reasons.values())]
    links: dict[str, list[int]] = {}
    todo: list[dict[str, Any]] = []
    for circuit in circuits(instance, solution):
        ends = instance.index[circuit.one], instance.index[circuit.other]
        links.setdefault(circuit.action, []).extend(ends)
        if circuit.action in ACTIONS:
            what = ", ".join(dict.fromkeys(filter(None, (circuit.element, *circuit.switches))))
            todo.append({"action": circuit.action, "ends": ends, "what": what})
    todo.sort(key=lambda link: ACTIONS.index(link["action"]))
    colours = part_colours(len(solution.parts), owner[instance.links])
    worst = loadings_of_valid(instance, solution) if instance.ratings else {}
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
                "loading": f"worst loading {worst[root]}" if root in worst else "",
            }
            for (root, nodes), colour in zip(solution.parts.items(), colours, strict=True)
        ],
    }
    pages = jinja2.Environment(loader=jinja2.FileSystemLoader(HERE), autoescape=True)
    return pages.get_template("plan.html.jinja").render(
        name=instance.name,
        title=title_of(instance, solution),
        is_map=instance.positions is not None,
        has_spurs=instance.spurs,
        actions=links.keys(),
        plan=plan,
        script=(HERE / "plan.js").read_text(encoding="utf-8"),
    )


def _name(instance: Instance, node: Label) -> str:
    return f"{node} {instance.names[node]}" if node in instance.names else str(node)
