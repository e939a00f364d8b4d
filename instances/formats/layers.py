"""GeoJSON, GeoPackages and shapefiles as tables. shapely and pyogrio do the reading."""

import json
import math
import os
import warnings
from typing import Any

from biconpart.instances.coordinates import WGS84, could_be_degrees
from biconpart.instances.errors import InputError
from biconpart.instances.formats.text.files import PathLike, require_size
from biconpart.instances.formats.text.names import plain_name
from biconpart.instances.formats.text.rows import Rows
from biconpart.instances.formats.text.workbook import NODE_SHEETS

GEOMETRY = "WKT"
MARK = rb"(?s)\0\0\x27\x0a|SQLite format 3\0.{52}GP(KG|1[01])"  # a shapefile or a GeoPackage


def geojson_rows(document: dict[str, Any]) -> Rows:
    import shapely

    features = document.get("features")
    if not isinstance(features, list) or not all(isinstance(feature, dict) for feature in features):
        raise InputError("a GeoJSON layer needs a list of 'features'")
    try:
        shapes = shapely.from_geojson([_as_text(feature.get("geometry")) for feature in features])
    except shapely.errors.ShapelyError as error:
        raise InputError(f"a geometry cannot be read: {error}") from None
    properties = [feature.get("properties") or {} for feature in features]
    if not all(isinstance(own, dict) for own in properties):
        raise InputError("the 'properties' of a feature must be an object")
    for feature, own in zip(features, properties, strict=True):
        if "id" in feature:
            own.setdefault("id", feature["id"])
    names = list(dict.fromkeys(name for own in properties for name in own))
    rows = _table(names, [[own.get(name) for own in properties] for name in names], shapes)
    system = document.get("crs")
    if isinstance(system, dict) and isinstance(system.get("properties"), dict):
        rows.system = str(system["properties"].get("name"))
    elif could_be_degrees(shapely.get_coordinates(shapes)):  # as the standard asks
        rows.system = WGS84
    return rows


def _as_text(geometry: Any) -> str | None:
    return None if geometry is None else json.dumps(geometry)


class LayerFile:
    """A GeoPackage or a shapefile. It has the face of a `Workbook`, with a layer for a sheet."""

    def __init__(self, path: PathLike) -> None:
        try:
            import pyogrio
        except ImportError:
            raise InputError(
                "a GeoPackage or shapefile needs the extra 'gis': pip install '.[gis]'"
            ) from None
        self._path = os.path.abspath(path)
        self._kinds = {str(name): str(kind) for name, kind in _asking_gdal(pyogrio.list_layers, self._path)}
        self.names = list(self._kinds)
        if not self.names:
            raise InputError("it holds no layer")

    def named(self, wanted: Any) -> str | None:
        """Its only layer of points stands for a sheet of nodes, whatever it is called."""
        found = [name for name in self.names if plain_name(name) in wanted]
        points = [name for name, kind in self._kinds.items() if "Point" in kind]
        if not found and wanted is NODE_SHEETS and len(points) == 1:
            found = points
        return found[0] if found else None

    def link_sheet(self, asked: str | None) -> str:
        lines = [name for name, kind in self._kinds.items() if "Line" in kind] or self.names
        found = self.named([plain_name(asked)]) if asked else lines[0] if len(lines) == 1 else None
        if found is None:
            raise InputError(f"choose the layer of lines with --sheet, or several as A,B: {', '.join(lines)}")
        return found

    def rows(self, name: str) -> Rows:
        import pyogrio
        import shapely

        about = _asking_gdal(pyogrio.read_info, self._path, layer=name)
        require_size(0, about["features"])
        meta, keys, binary, columns = _asking_gdal(pyogrio.raw.read, self._path, layer=name, return_fids=True)
        try:
            shapes = shapely.from_wkb([None] * len(keys) if binary is None else binary)
        except (shapely.errors.ShapelyError, NotImplementedError) as error:
            raise InputError(f"a geometry cannot be read: {error}") from None
        # A number of single precision is meant as it prints: 0.1, and not 0.10000000149.
        fields = {
            field: (column.astype(str).astype(float) if column.dtype == "float32" else column).tolist()
            for field, column in zip(meta["fields"].tolist(), columns, strict=True)
        }
        if about["fid_column"]:  # the table's own key, which GDAL keeps apart
            fields.setdefault(about["fid_column"], keys.tolist())
        rows = _table(list(fields), list(fields.values()), shapes)
        rows.system = meta["crs"]
        return rows


def _asking_gdal(function: Any, *arguments: Any, **keywords: Any) -> Any:
    try:
        with warnings.catch_warnings(action="ignore"):
            return function(*arguments, **keywords)
    except (RuntimeError, ValueError, IndexError) as error:
        raise InputError(f"the layer cannot be read: {error}") from None


def _table(names: list[str], columns: list[list[Any]], shapes: Any) -> Rows:
    import shapely

    texts = shapely.to_wkt(shapes, rounding_precision=-1).tolist()
    kept = [place for place, name in enumerate(names) if name != GEOMETRY]
    body = [tuple(map(_as_cell, row)) for row in zip(*(columns[place] for place in kept), texts, strict=True)]
    cells = [(*(names[place] for place in kept), GEOMETRY), *body]
    return Rows(cells, list(range(len(cells))))  # so that a line's number is that of its feature


def _as_cell(value: object) -> str:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return json.dumps(value) if isinstance(value, list | dict) else str(value).strip()
