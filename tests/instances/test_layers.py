"""Networks as a GIS holds them: layers of lines and points."""

import json
from pathlib import Path

import numpy as np
import pytest
import shapely

from biconpart import InputError, InputWarning, read_instance, solve, write_solution

pytestmark = pytest.mark.usefixtures("folder")

A, B, C, D = (6.1, 51.1), (6.11, 51.1), (6.11, 51.11), (6.12, 51.12)
KITE = [[A, B], [B, (6.115, 51.105), C], [A, C], [C, D]]


def write_layer(path, shapes, **columns):
    if path.endswith(".csv"):
        rows = zip(*columns.values(), (f'"{shape.wkt}"' for shape in shapes), strict=True)
        Path(path).write_text("\n".join(",".join(map(str, row)) for row in [(*columns, "geometry"), *rows]))
    elif path.endswith(".geojson"):
        features = [
            {
                "type": "Feature",
                "geometry": shape.__geo_interface__,
                "properties": {name: values[number] for name, values in columns.items()},
            }
            for number, shape in enumerate(shapes)
        ]
        Path(path).write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    else:
        raw = pytest.importorskip("pyogrio.raw")
        data = [
            np.array(values, object if isinstance(values[0], str) else None) for values in columns.values()
        ]
        kind = shapes[0].geom_type
        raw.write(
            path, shapely.to_wkb(shapes), data, list(columns), geometry_type=kind, crs="EPSG:4326", layer=kind
        )


def lines(*each):
    return [shapely.LineString(points) for points in each]


@pytest.mark.parametrize("ending", ["csv", "geojson", "gpkg", "shp"])
def test_lines_are_links_and_points_name_and_weigh_their_ends(ending):
    write_layer(f"lines.{ending}", lines(*KITE, [D, A]), status=["on"] * 4 + ["planned"])
    write_layer(f"points.{ending}", shapely.points([C, A, B, D]), name=list("CABD"), demand=[3, 0, 2.5, 1])
    with pytest.warns(InputWarning, match="'status' is 'planned'"):
        instance = read_instance(f"lines.{ending}", ["A"], 9, nodes=f"points.{ending}")
    assert (solve(instance).objective, instance.known_positions()["D"]) == (5.5, D)
    assert instance.coordinates == (None if ending == "csv" else "lonlat")


def test_a_geopackage_brings_its_own_points():
    write_layer("net.gpkg", lines(*KITE), number=[1, 2, 3, 4])
    write_layer("net.gpkg", shapely.points([A]), name=["Plant"], supply=[3])
    assert solve("net.gpkg").parts == {"Plant": ("Plant", "6.11 51.1", "6.11 51.11")}


def test_ends_that_nearly_meet_are_refused_and_snap_joins_them_across_files():
    write_layer("one.geojson", lines(*KITE[:2]))
    write_layer("two.geojson", lines([C, (6.10001, 51.1)]))
    with pytest.raises(InputError, match=r"(?s)1 pair.* nearly meet.* --snap 1\.2"):
        read_instance("one.geojson", parts=1, max_size=9, links=["two.geojson"])
    assert len(read_instance("one.geojson", parts=1, max_size=9, links=["two.geojson"], snap=0).nodes) == 4
    assert (
        solve(read_instance("one.geojson", parts=1, max_size=9, links=["two.geojson"], snap=1)).objective == 3
    )


@pytest.mark.parametrize(("gap", "snap"), [(0, None), (0.05, 0.055)])
def test_a_line_that_ends_in_the_middle_of_another_is_joined_to_it_only_on_request(gap, snap):
    write_layer("lines.csv", lines([(0, 0), (10, 0)], [(5, gap), (5, 5)]))
    with pytest.raises(InputError, match=f"{snap or ''} --join touching"):
        read_instance("lines.csv", parts=1, max_size=9)
    joined = read_instance("lines.csv", parts=1, max_size=9, join="touching", snap=snap)
    apart = read_instance("lines.csv", parts=1, max_size=9, join="ends")
    assert [(len(own.nodes), len(own.edges)) for own in (joined, apart)] == [(4, 3), (4, 2)]


def test_columns_that_name_the_ends_win_and_the_lines_place_them():
    shapes = lines([B, A], [B, C], [C, (6.2, 51.2)], [A, D])
    write_layer("lines.geojson", shapes, source=list("abca"), target=list("bcad"))
    instance = read_instance("lines.geojson", ["a"], 9)
    assert (solve(instance).objective, instance.known_positions()["a"]) == (3, A)


def test_the_pieces_of_a_multiline_are_joined_and_two_lines_between_two_ends_are_a_double_circuit():
    pieces = shapely.MultiLineString([[(0, 0), (1, 1)], [(2, 0), (1, 1)]])
    write_layer("lines.csv", [pieces, *lines([(2, 0), (0, 0)])])
    instance = read_instance("lines.csv", ["0 0"], 9, survive="link")
    assert (len(instance.nodes), solve(instance).objective) == (2, 2)


def test_points_alone_need_a_radius_which_is_in_metres():
    write_layer("points.geojson", shapely.points([A, B, C, D]), name=list("ABCD"))
    with pytest.raises(InputError, match="--radius"):
        read_instance("points.geojson", ["A"], 9)
    assert sorted(read_instance("points.geojson", ["A"], 9, radius=1200).edges) == [("A", "B"), ("B", "C")]


def test_our_own_map_is_a_network_too():
    write_layer("lines.geojson", lines(*KITE))
    instance = read_instance("lines.geojson", ["6.1 51.1"], 9)
    write_solution(instance, solve(instance), "plan.geojson")
    again = read_instance("plan.geojson", max_size=9)
    assert (again.roots, again.known_positions()) == (instance.roots, instance.known_positions())
    assert set(map(frozenset, again.edges)) == set(map(frozenset, instance.edges))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('WKT\n"LINESTRING (0 0, 1 1)"\n"LINESTRING (0 0, 1"\n', "line 3 is no WKT"),
        (
            '{"type": "FeatureCollection", "features": [{"geometry": {"type": "LineString"}}]}',
            "cannot be read",
        ),
        ('{"type": "FeatureCollection", "features": 3}', "list of 'features'"),
    ],
)
def test_a_damaged_layer_is_refused_with_its_cause(text, message):
    Path("layer.txt").write_text(text)
    with pytest.raises(InputError, match=message):
        read_instance("layer.txt", parts=1, max_size=3)


TRIANGLE = ['1,"LINESTRING (0 0, 1 0)"', '2,"LINESTRING (1 0, 1 1)"', '3,"LINESTRING (1 1, 0 0)"']


@pytest.mark.parametrize("place", [0, 3])
@pytest.mark.parametrize("cell", ["see map", "see map;"])
def test_a_cell_that_is_no_geometry_is_refused_wherever_it_stands(cell, place):
    rows = ["id,wkt", *TRIANGLE[:place], f"4,{cell}", *TRIANGLE[place:]]
    Path("lines.csv").write_text("\n".join(rows))
    with pytest.raises(InputError, match=f"line {place + 2} is no WKT"):
        read_instance("lines.csv", ["0 0"], 9)


def test_a_geometry_may_have_the_spaces_of_a_web_page():
    text = "\n".join(["id,wkt", *TRIANGLE]).replace(" ", "\N{NO-BREAK SPACE}")
    Path("lines.csv").write_text(text, encoding="utf-8")
    assert solve(read_instance("lines.csv", ["0 0"], 9)).objective == 3
