"""Files as their tools write them, each with its right result."""

import json
import math
import random
import re
import shutil
import warnings
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from biconpart import InputError, InputWarning, Instance, read_instance, reinforce, solve, write_instance
from biconpart.instances.formats.text.files import decode
from biconpart.reports.pictures.drawing import places

DATA = Path(__file__).parents[1] / "data" / "planning"
pytestmark = pytest.mark.filterwarnings("ignore::biconpart.InputWarning")


@pytest.fixture(autouse=True)
def files(folder):
    shutil.copytree(DATA, folder, dirs_exist_ok=True)


@pytest.mark.parametrize(
    ("command", "printed"),
    [
        ("reinforce degrees.graphml --roots a --reach 500 --budget 1000", "3 of 4 nodes"),
        ("solve initial-status.csv --roots R", "3 of 5 nodes"),
        ("solve open-pipes.csv --roots R", "3 of 5 nodes"),
        ("solve open-pipes.csv --roots R --ties", "Actions  1: 1 to close"),
        ("solve open-pipes.csv --roots R --dead open", "1 of 5 nodes"),
        ("solve end-switches.csv --roots 11", "3 of 5 nodes"),
        ("solve no-circuits.csv --roots A", "3 of 4 nodes"),
        ("solve no-fix.csv --radius 300 --parts 1", "3 of 7 nodes"),
        ("solve nodata.csv --radius 1 --parts 1", "5 nodes, 0 links"),
        ("solve unknown-ends.csv --roots ASH --missing none", "5 of 5 nodes"),
        ("solve rounded-ids.csv --roots Hub --missing 8.71687E+17", "1 of 4 nodes"),
        ("solve ring.csv --roots r --nodes demand.csv --nodes priority.csv --priorities priority", "of 58,"),
        ("solve ring.csv --roots r --roots a", "  a  "),
        ("solve ring.csv --roots r --max-size 3", "--max-size is given 2 times"),
        (
            "solve ring.csv --roots r",
            "only at its root. A part must stay whole",
        ),
        ("solve path.csv --roots r --new-links path-new.csv", "cost 0.5 and leave 2.5"),
        (
            "reinforce thirds-links.csv --nodes thirds-nodes.csv --roots r --new-links thirds-new.csv "
            "--budget 1",
            "3 of 3",
        ),
        ("solve units-row.xlsx --roots N1", "4 of 4 nodes"),
        ("solve loose-end.csv --roots W_0", "3 of 4 nodes"),
        ("solve long-geometry.csv.gz --roots A", "3 of 3 nodes"),
        ("solve lines-only.csv --parts 1", "3 of 4 nodes"),
        ("solve nested-ends.json --parts 1", "3 of 3 nodes"),
        ("check numbered.csv plan-from-pandas.csv --roots 1", "valid: covers 3"),
        ("check lettered.csv plan.xlsx --roots A", "valid: covers 3"),
        ("check lettered.csv plan-from-gdal.csv --roots A", "valid: covers 3"),
    ],
)
def test_the_right_result(cli, command, printed):
    done = cli(command, "--max-size", 9)
    assert (done.status, printed in done.out + done.err) == (0, True), done.out + done.err


def with_column(heading, words, more=""):
    """A triangle, whose last link has the last of the words."""
    rows = [
        f"{ends},{word}{',1' * bool(more)}" for ends, word in zip(["a,b", "b,c", "c,a"], words, strict=True)
    ]
    Path("links.csv").write_text("\n".join([f"from,to,{heading}{more}", *rows]))


@pytest.mark.parametrize(
    ("heading", "words", "more", "options", "links"),
    [
        ("Zustand", ["active", "active", "retired"], "", {}, 2),
        ("position", ["closed", "closed", "open"], ",kV", {}, 2),
        ("position", ["open", "open", "closed"], ",DN", {}, 2),
        ("is_open", ["1", "1", "0"], ",diameter", {}, 2),
        ("status", ["open", "open", "closed"], "", {"dead": ["closed"]}, 2),
        ("status", ["open", "open", "open"], "", {"dead": ["closed"]}, 3),
        ("Zustand", ["ein", "ein", "aus"], "", {"dead": "aus"}, 2),
        ("status", ["1", "2", "3"], "", {"dead": ["3"]}, 2),
        ("direction", ["in", "in", "out"], "", {}, 3),
        ("state", ["Texas", "Ohio", "IN"], "", {}, 3),
    ],
)
def test_a_column_is_judged_by_its_words_too(heading, words, more, options, links):
    with_column(heading, words, more)
    assert len(read_instance("links.csv", ["a"], 3, **options).links) == links


def test_the_words_of_an_attribute_count_as_those_of_a_column():
    graph = nx.cycle_graph("abc")
    nx.set_edge_attributes(
        graph, dict(zip(graph.edges, ["existing", "existing", "planned"], strict=True)), "phase"
    )
    nx.write_graphml(graph, "net.graphml")
    nx.write_gml(graph, "net.gml")
    nx.write_edgelist(graph, "net.txt")
    assert [len(read_instance(f"net.{kind}", ["a"], 3).links) for kind in ("graphml", "gml", "txt")] == [
        2
    ] * 3


NEAR = [(8.0001, 50.0001), (8.0011, 50.0001), (8.0011, 50.0011)]  # the first and the last are 132 m apart


def longest_offer(instance):
    return round(max(cost for _, _, cost in instance.new_links))


@pytest.mark.parametrize("headings", ["lon,lat", "x,y", "x,y --coordinates"])
def test_reach_is_in_metres_on_a_map_and_its_file_keeps_that(headings):
    rows = [f"{node},{x},{y}" for node, (x, y) in zip("rab", NEAR, strict=True)]
    Path("nodes.csv").write_text("\n".join([f"node,{headings.split()[0]}", *rows]))
    said = {"coordinates": "lonlat"} if "--" in headings else {}
    instance = read_instance("thirds-links.csv", ["r"], 3, nodes="nodes.csv", reach=200, **said)
    write_instance(instance.replace(new_links=None), "net.json")
    assert longest_offer(instance) == longest_offer(read_instance("net.json", reach=200)) == 132
    assert round(reinforce(read_instance("net.json"), 500, reach=200).cost) == 132


def test_a_distance_that_may_be_degrees_or_metres_is_refused():
    Path("points.csv").write_text("x,y\n" + "\n".join(f"{x},{y}" for x, y in NEAR))
    with pytest.raises(InputError, match="--coordinates lonlat"):
        read_instance("points.csv", [1], 3, radius=0.0011)
    assert len(read_instance("points.csv", [1], 3, radius=0.0011, coordinates="plane").links) == 2


def test_the_columns_of_a_radius_may_come_in_either_order():
    instance = read_instance("no-fix.csv", ["n1"], 3, radius=300, columns=["lat", "lon"])
    assert (len(instance.links), instance.positions[0].tolist()) == (3, [8.54, 47.37])


def test_a_node_tables_positions_replace_the_files_own():
    Path("nodes.csv").write_text("node,lon,lat\na,1.5,2.5\n")
    instance = read_instance("degrees.graphml", ["a"], 3, nodes="nodes.csv")
    assert (instance.known_positions(), instance.coordinates) == ({"a": (1.5, 2.5)}, "lonlat")


def test_a_picture_of_a_map_has_true_angles_even_across_the_antimeridian():
    points = [(179.5, 60), (-179.5, 60), (179.5, 60.5)]
    instance = Instance("abc", [], ["a"], 1, positions=points, coordinates="lonlat")
    width, height = np.ptp(places(instance, solve(instance)), axis=0)
    assert width == pytest.approx(height, rel=0.01)


def test_a_radius_that_links_far_too_many_is_refused_from_a_sample(monkeypatch):
    monkeypatch.setattr("scipy.spatial.KDTree.count_neighbors", None)
    points = np.random.default_rng(0).uniform(-80, 80, (30_000, 2))
    np.savetxt("world.csv", points, delimiter=",", header="lon,lat", comments="")
    with pytest.raises(InputError, match="over the limit"):
        read_instance("world.csv", parts=1, max_size=3, radius=1e7)


def test_an_unlimited_supply_is_shown_as_such_and_its_file_keeps_it(cli):
    Path("nodes.csv").write_text("node,supply\nA,inf\n")
    assert "A  3, with no limit" in cli("solve lettered.csv --nodes nodes.csv --output plan.json").out
    write_instance(read_instance("lettered.csv", nodes="nodes.csv"), "net.json")
    assert read_instance("net.json").replace(weights=[5] * 4).limits == (20,)
    assert json.loads(Path("plan.json").read_text())["parts"][0]["unlimited"] is True


@pytest.mark.parametrize("priority", ["high", "-1"])
def test_a_bad_number_is_blamed_on_its_own_table(priority):
    Path("priority.csv").write_text(f"node,priority\na,{priority}\n")
    with pytest.raises(InputError, match=r"^priority\.csv: the priority of node 'a'"):
        read_instance("ring.csv", ["r"], 4, nodes=["demand.csv", "priority.csv"], priorities="priority")


def test_a_tntp_file_of_nodes_needs_no_header():
    Path("nodes.tntp").write_text("1\t0\t5\t;\n2\t1\t5\t;\n")
    assert read_instance("numbered.csv", ["1"], 3, nodes="nodes.tntp").known_positions()["2"] == (1, 5)


def test_matpower_buses_have_their_names():
    buses = "mpc.bus = [1 3 0; 2 1 5];\nmpc.branch = [1 2 0 0.1 0 0 0 0 0 0 1];\n"
    Path("case.m").write_text(buses + "mpc.bus_name = {\n\t'O''HARE #1';\n\t'50% {TAP}';\n};\n")
    assert read_instance("case.m", [1], 2).names == {1: "O'HARE #1", 2: "50% {TAP}"}


def test_reinforce_keeps_its_plan_on_ordinary_decimals():
    for seed in range(25):
        rng = random.Random(seed)
        weights = [rng.randint(1, 9) / 0.6 for _ in range(4)]
        path = Instance("rabc", ["ra", "ab", "bc"], ["r"], 99, weights=weights, new_links=[("c", "r", 1)])
        plan = reinforce(path, 1, max_iterations=200, threads=1)
        assert math.isclose(plan.objective, sum(weights)), seed


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_tables_of_short_names_are_read_in_each_encoding_that_we_document(encoding):
    names = [
        "Zürich",
        "Øst",
        "ß",
        "€",
        "²",
        "ÄÖÜ",
        "a",
        "12",
        *(["Łódź", "東京"] if "utf" in encoding else []),
    ]
    rng = random.Random(0)
    for _ in range(150):
        some = rng.sample(names, rng.randint(1, 3))
        text = "".join(
            f"{rng.choice(some)},{rng.choice(some)}\n"
            for _ in range(rng.choice([1, 3, 50] if encoding[-2:] not in ("le", "be") else [5, 50]))
        )
        with warnings.catch_warnings(record=True, action="always") as caught:
            assert decode(text.encode(encoding)) == text
        assert bool(caught) == (encoding == "cp1252" and not text.isascii())


def test_a_closed_stdout_does_not_cost_the_page(cli, monkeypatch):
    def closed(*_):
        raise BrokenPipeError

    monkeypatch.setattr("biconpart.cli.solving.summary", closed)
    with pytest.raises(BrokenPipeError):
        cli("solve ring.csv --roots r --max-size 9 --plot plan.html")
    assert re.search("<canvas", Path("plan.html").read_text(encoding="utf-8"))


@pytest.mark.parametrize("units", [",MW", "-,MW", "[-],[MW]"])
def test_a_node_table_may_have_a_row_of_units(units):
    Path("links.csv").write_text("from,to\na,b\nb,c\nc,a\n")
    Path("loads.csv").write_text(f"node,load\n{units}\na,1\nb,2\nc,4\n")
    with pytest.warns(InputWarning, match="line 2 names no node, and was taken for the units"):
        assert read_instance("links.csv", ["a"], 9, nodes="loads.csv").weights == (1, 2, 4)


def test_a_missing_weight_is_blamed_on_the_file_that_has_the_column():
    Path("links.csv").write_text("from,to\na,b\nb,c\nc,a\n")
    Path("loads.csv").write_text("node,load\na,1\nb,\nc,4\n")
    with pytest.raises(InputError, match=r"loads\.csv: the weight of node 'b' is missing"):
        read_instance("links.csv", ["a"], 9, nodes="loads.csv")
