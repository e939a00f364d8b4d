"""A plan as GeoJSON (RFC 7946), for the planner's own map."""

import json
import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from biconpart.instances.coordinates import LONLAT, PLANE, looks_like_a_map
from biconpart.instances.errors import InputError, warn
from biconpart.instances.flows import loading_fields
from biconpart.instances.garbage import collection_paused
from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import Solution
from biconpart.instances.spurs import protected
from biconpart.planning.switching import ACTIONS, STAYS_OPEN, circuits

Point = tuple[float, float]


def require_positions(instance: Instance) -> None:
    if instance.positions is None:
        raise InputError(
            "GeoJSON needs positions, and a computed layout is no map; give lon and lat with --nodes"
        )


@collection_paused()
def geojson_text(instance: Instance, solution: Solution, reasons: Mapping[Label, str]) -> str:
    """A node without a position has no geometry, and nor have its links."""
    require_positions(instance)
    points = instance.known_positions()
    if instance.coordinates == LONLAT:  # some files count longitudes up to 360
        points = {node: (x - 360 if x > 180 else x, y) for node, (x, y) in points.items()}
    is_on_earth = _warn_of_positions(list(points.values()), instance)
    features = [
        *_nodes(instance, solution, reasons, points),
        *_links(instance, solution, points, is_on_earth),
    ]
    return '{"type": "FeatureCollection", "features": [\n' + ",\n".join(features) + "\n]}\n"


def _nodes(
    instance: Instance, solution: Solution, reasons: Mapping[Label, str], points: Mapping[Label, Point]
) -> Iterator[str]:
    part = {node: root for root, nodes in solution.parts.items() for node in nodes}
    roots, safe = set(instance.roots or solution.parts), protected(instance, solution)
    worst = loading_fields(instance, solution)
    for node in instance.nodes:
        head = str(part[node]) if node in part else None
        properties: dict[str, Any] = {"node": str(node), "part": head, "reason": reasons.get(node)}
        properties |= {"root": node in roots, "protected": node in safe, "weight": instance.weight(node)}
        if instance.values is not None:
            properties["value"] = instance.value(node)
        if node in part:
            properties |= worst.get(part[node], {})
        geometry = {"type": "Point", "coordinates": points[node]} if node in points else None
        yield json.dumps({"type": "Feature", "geometry": geometry, "properties": properties})


def _links(
    instance: Instance, solution: Solution, points: Mapping[Label, Point], is_on_earth: bool
) -> Iterator[str]:
    """Links are many, so each name and position is turned into JSON just once."""
    parts = {node: json.dumps(str(root)) for root, nodes in solution.parts.items() for node in nodes}
    ends = {
        node: (
            json.dumps(str(node)),
            parts.get(node, "null"),
            points.get(node),
            str(list(points.get(node, ()))),
        )
        for node in instance.nodes
    }
    states = {
        action: json.dumps(
            {"action": action if action in ACTIONS else None, "tie": action in ("close", STAYS_OPEN)}
        )[1:-1]
        for action in (*ACTIONS, STAYS_OPEN, "")
    }
    for circuit in circuits(instance, solution):
        action, one, other, element = circuit
        (tail, part, start, start_text), (head, other_part, end, end_text) = ends[one], ends[other]
        if start is None or end is None:
            geometry = "null"
        elif is_on_earth and abs(start[0] - end[0]) > 180:
            geometry = json.dumps(_across_the_antimeridian(start, end))
        else:
            geometry = f'{{"type": "LineString", "coordinates": [{start_text}, {end_text}]}}'
        within = part if part == other_part and action != STAYS_OPEN else "null"
        properties = f'"from": {tail}, "to": {head}, "part": {within}, {states[action]}'
        properties += f', "element": {json.dumps(element) if element else "null"}'
        if circuit.switches:
            properties += f', "switches": {json.dumps(", ".join(circuit.switches))}'
        yield f'{{"type": "Feature", "geometry": {geometry}, "properties": {{{properties}}}}}'


def _across_the_antimeridian(start: Point, end: Point) -> dict[str, Any]:
    """The standard has such a line cut in two."""
    edge = math.copysign(180, start[0])
    latitude = start[1] + (end[1] - start[1]) * (edge - start[0]) / (end[0] + 2 * edge - start[0] or 1)
    return {"type": "MultiLineString", "coordinates": [[start, (edge, latitude)], [(-edge, latitude), end]]}


def _warn_of_positions(points: list[Point], instance: Instance) -> bool:
    """Returns whether they could be longitudes and latitudes."""
    if unknown := len(instance.nodes) - len(points):
        warn(f"{unknown} node(s) have no position, so they and their links have no geometry")
    if instance.coordinates == PLANE or (np.abs(points) > (180, 90)).any():
        warn("the positions are not longitude and latitude, as GeoJSON asks; set their system in your GIS")
        return False
    if instance.coordinates is None and not looks_like_a_map(np.array(points)):
        warn(
            "the positions look like a drawing and not like longitude and latitude; a map will misplace them"
        )
    return True
