"""A plan as GeoJSON (RFC 7946), for the planner's own map."""

import json
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from biconpart.instances.conditions.flows import loading_fields
from biconpart.instances.coordinates import LONLAT, PLANE, looks_like_a_map
from biconpart.instances.errors import InputError, warn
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


def geojson_text(instance: Instance, solution: Solution, reasons: Mapping[Label, str]) -> str:
    """A node without a position has no geometry, and nor have its links."""
    require_positions(instance)
    points = instance.known_positions()
    if instance.coordinates == LONLAT:  # some files count longitudes up to 360
        points = {node: (x - 360 if x > 180 else x, y) for node, (x, y) in points.items()}
    is_on_earth = _warn_of_positions(list(points.values()), instance)
    part = {node: str(root) for root, nodes in solution.parts.items() for node in nodes}
    roots, safe = set(instance.roots or solution.parts), protected(instance, solution)
    worst = {str(root): fields for root, fields in loading_fields(instance, solution).items()}
    features = []
    for node in instance.nodes:
        properties: dict[str, Any] = {"node": str(node), "part": part.get(node), "reason": reasons.get(node)}
        properties |= {"root": node in roots, "protected": node in safe, "weight": instance.weight(node)}
        if instance.values is not None:
            properties["value"] = instance.value(node)
        if node in part:
            properties |= worst.get(part[node], {})
        features.append(
            _feature({"type": "Point", "coordinates": points[node]} if node in points else None, properties)
        )
    for circuit in circuits(instance, solution):
        action, one, other, element = circuit
        is_inside = part.get(one) == part.get(other) and action != STAYS_OPEN
        properties = {"from": str(one), "to": str(other), "part": part.get(one) if is_inside else None}
        properties |= {
            "action": action if action in ACTIONS else None,
            "tie": action in ("close", STAYS_OPEN),
        }
        geometry = (
            _line(points[one], points[other], is_on_earth) if one in points and other in points else None
        )
        properties["element"] = element or None
        if circuit.switches:
            properties["switches"] = ", ".join(circuit.switches)
        features.append(_feature(geometry, properties))
    return '{"type": "FeatureCollection", "features": [\n' + ",\n".join(features) + "\n]}\n"


def _feature(geometry: dict[str, Any] | None, properties: dict[str, Any]) -> str:
    return json.dumps({"type": "Feature", "geometry": geometry, "properties": properties})


def _line(start: Point, end: Point, is_on_earth: bool) -> dict[str, Any]:
    """The standard has a line cut in two where it crosses the antimeridian."""
    if not is_on_earth or abs(start[0] - end[0]) <= 180:
        return {"type": "LineString", "coordinates": [start, end]}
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
