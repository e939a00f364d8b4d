"""Files that were once read as another graph, or refused for the wrong reason, and others of their kinds."""

import json
import math
import shutil
from pathlib import Path

import networkx as nx
import openpyxl
import pytest

from biconpart import InputError
from reading import FAULTS, read

RING = {frozenset(pair) for pair in ("AB", "AC", "AF", "BC", "CD", "DE", "EF")}


@pytest.fixture(autouse=True)
def faults(folder):
    shutil.copytree(FAULTS, folder, dirs_exist_ok=True)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        *[
            (name, {})
            for name in ("ring_sndlib.xml", "ring_sndlib.txt", "demand.gexf", "ring.sif", "cyto.json")
        ],
        *[(name, {}) for name in ("ring_counted.net", "ring_nx.net", "matrix_named.csv")],
        ("matrix_named.csv", {"header": True}),
        ("igraph_names.gml", {"labels": "name"}),
        ("lines.csv", {"nodes": "buses_wkt.csv"}),
        ("lines.csv", {"nodes": "buses_singlequote.csv"}),
    ],
)
def test_the_named_ring_is_read_without_a_word(name, options):
    instance, said = read(name, "Ash", **options)
    assert ({frozenset(node[0] for node in edge) for edge in instance.edges}, said) == (RING, "")
    assert len(instance.nodes) == 6
    if "nodes" in options or name == "ring_sndlib.txt":
        assert instance.positions[instance.index["Dale"]].tolist() == [3, 1]


@pytest.mark.parametrize(
    ("name", "root", "options", "size", "note"),
    [
        ("matrix_corner.csv", 1, {}, (4, 4), ""),
        ("matrix_bare.csv", 1, {}, (6, 7), "numbered from 1"),
        ("matrix_numbered.csv", 1, {}, (6, 7), ""),
        ("neighbours.adjlist", 1, {}, (5, 8), ""),
        ("metis_as.txt", 1, {"format": "metis"}, (6, 7), ""),
        ("tuples.edgelist", "(0, 0)", {}, (9, 12), ""),
        ("iso.mtx", 1, {}, (5, 3), ""),
        ("ring.inp", 1, {}, (6, 7), ""),
        ("status.csv", 1, {}, (4, 3), "left out 1 link(s) whose 'in_service' is 'False'"),
        ("status.csv", 1, {"status": "none"}, (4, 4), ""),
        ("switch.m", 1, {}, (4, 4), ""),
        ("dcline.m", 1, {}, (4, 3), "1 DC line(s)"),
        ("undeclared.graphml", "a", {}, (4, 4), "'zz'"),
        ("two_weights.graph", 1, {"weights": "none"}, (6, 7), ""),
    ],
)
def test_the_size_is_right_and_what_is_left_out_is_said(name, root, options, size, note):
    instance, said = read(name, root, **options)
    assert (len(instance.nodes), len(instance.edges)) == size
    assert note in said and bool(note) == bool(said)


def test_weights_and_names_are_the_files_own():
    assert read("demand.gexf", "Ash")[0].weights == (5,) * 6
    assert read("port.graphml", "a")[0].weights == (1, 1, 1)
    assert read("two_weights.graph", 1, weights="weight2")[0].weights == (2,) * 6
    assert read("ampersand.gml", "aä")[0].nodes == ("R&D #1", "aä", "B&notes")
    named = read("label_edges.csv", "Ash", nodes="label_nodes.csv", labels="Label")[0]
    assert named.nodes == ("Ash", "Birch", "Cedar")


@pytest.mark.parametrize(
    ("name", "root", "message"),
    [
        ("metis_as.txt", 1, "--format metis"),
        ("spaces.edgelist", "Birch", "line 1 .* names hold spaces"),
        ("formula.xlsx", 1, r"row \d+ holds a formula"),
        ("two.graphml", "a", "more than one graph"),
        ("two_weights.graph", 1, "--weights weight1"),
        ("ring.dot", "Ash", "DOT.*write_graphml"),
        ("all_isolated.m", 1, "type 4"),
        ("igraph_names.gml", "Ash", "--labels name"),
    ],
)
def test_a_refusal_names_the_cause_and_the_way_forward(name, root, message):
    with pytest.raises(InputError, match=message):
        read(name, root)


def test_a_negative_load_counts_as_zero_in_a_grid_and_elsewhere_on_request(cli):
    instance, said = read("negative_load.m", 1, weights="load")
    assert instance.weights == (0, 10, 10, 0)
    assert "1 negative value(s) of 'load', -0.5 in all" in said
    Path("nodes.csv").write_text("node,load\n0,1\n1,-2\n2,3\n")
    line = "solve label_edges.csv --nodes nodes.csv --roots 0 --max-size 9"
    assert "--negative-as-zero" in cli(line).err
    assert "weight 4 of 4" in cli(line, "--negative-as-zero").out


def test_an_infinite_generator_has_no_limit():
    case = Path("switch.m").read_text().replace("1 90 0", "1 Inf 0")
    assert read("a.m", None, case, generators=1, weights="load", capacities="generation")[0].limits == (30,)
    assert read("a.m", 1, capacities=[math.inf])[0].limits == (4,)


@pytest.mark.parametrize("row", ["4 1 0 0 0 500 1", "4 1 0 0 1 500 0"])
def test_an_open_or_failed_switch_is_no_link(row):
    instance, said = read("a.m", 1, Path("switch.m").read_text().replace("4 1 0 0 1 500 1", row))
    assert (len(instance.edges), "left out 1" in said) == (3, True)


@pytest.mark.parametrize(
    ("column", "live", "dead"),
    [
        ("Switch_status", "closed", "open"),
        ("BR_STATUS", 1, 0),
        ("normally open", "no", "yes"),
        ("active", True, False),
    ],
)
@pytest.mark.parametrize("ending", ["csv", "edgelist", "graphml", "gml", "gexf", "json"])
def test_a_dead_link_is_left_out_in_every_format(ending, column, live, dead):
    graph = nx.cycle_graph("abcd")
    column = column.replace(" ", "_") if ending == "gml" else column
    nx.set_edge_attributes(graph, live, column)
    graph.edges["a", "d"][column] = dead
    if ending == "csv":
        nx.to_pandas_edgelist(graph).to_csv("a.csv")
    elif ending == "json":
        Path("a.json").write_text(json.dumps(nx.node_link_data(graph, edges="edges")))
    else:
        getattr(nx, f"write_{ending}")(graph, f"a.{ending}")
    instance, said = read(f"a.{ending}", "a")
    assert sorted(map(sorted, instance.edges)) == [["a", "b"], ["b", "c"], ["c", "d"]]
    assert "left out 1 link(s)" in said


def test_status_names_a_column_and_a_dead_node_loses_its_links():
    assert read("a.csv", "a", "from,to,state\na,b,TX\nb,c,IN\n")[1] == ""
    assert len(read("a.csv", "a", "from,to,usable\na,b,1\nb,c,0\n", status="usable")[0].edges) == 1
    Path("nodes.csv").write_text("node,in_service\na,1\nb,1\nc,0\n")
    assert read("a.csv", "a", "from,to\na,b\nb,c\n", nodes="nodes.csv")[0].edges == [("a", "b")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("4 5\n1 2\n2 3\n3 4\n4 1\n1 3\n", "--header"),
        ("4 4 3\n2 1\n3 1\n3 2\n", "--format mtx"),
        ("L0,a,b\nL1,b,c\nL2,c,a\n", "--columns"),
        ("1,1,2\n2,2,3\n3,3,4\n4,4,1\n5,1,3\n", "--columns"),
        ("a -- b\nb -- c\nc -- a\n", "--columns"),
        ("Bus 1 Bus 2\nBus 2 Bus 3\nBus 3 Bus 1\n", "--columns"),
        ("from to\nAsh Hill Birch\nBirch Cedar\n", "hold spaces"),
        ("from,to\nAsh,Hill,Birch\nBirch,Cedar\n", "hold ','"),
        ("a: b c\nb: a c\nc: a b\n", "--format adjlist"),
        ("a;b\nb;c;d\nc;d\nd;a\n", "--format adjlist"),
        ("0,1,1,0\n1,0,1,0\n1,1,0,1\n0,0,1,0\n0,1,0,0\n1,0,0,0\n", "matrix"),
        (",A,B,C,D,note\nA,0,1,0,1,x\nB,1,0,1,1,y\nC,0,1,0,1,z\nD,1,1,1,0,w\n", "matrix"),
        ("# nodes\n1 5\n2 5\n3 5\n# edges\n1 2\n2 3\n3 1\n", "another table"),
        ("from,to\na,b\nb,c\nc,a\nnode,demand\na,1\nb,2\n", "another table"),
        ("a,1\nb,2\nc,3.5\n", "--nodes"),
        ("1 One\n2 Two\n3 Three\n#\n1 2\n2 3\n", "Trivial Graph Format"),
        ("# a\nb 1.5\nc 2.5\n# b\nc 1.5\n", "LGL"),
        ("# a\nb 1\nc 2\n# b\nc 1\n", "LGL"),
        ("nodedef>name VARCHAR\na\nb\nedgedef>node1 VARCHAR,node2 VARCHAR\na,b\n", "GDF"),
        ("dl n=3\nformat=edgelist1\ndata:\n1 2\n2 3\n", "UCINET"),
        ("*Node data\nID\n1\n2\n*Tie data\nfrom to\n1 2\n", "VNA"),
        ("LEDA.GRAPH\nstring\nvoid\n-2\n", "LEDA"),
        ('(tlp "2.0"\n(nodes 0 1)\n(edge 0 0 1))', "Tulip"),
        ('<?xml version="1.0"?><graph><node id="1"/><edge source="1" target="1"/></graph>', "XGMML"),
        ('<things><node id="1"/></things>', "unknown kind"),
        ('[{"CXVersion": "2.0"}]', "CX"),
        ('<?xml version="1.0"?><!DOCTYPE gexf [<!ENTITY a "b">]><gexf>&a;</gexf>', "entity"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 2\n", "square"),
        ("%%MatrixMarket matrix coordinate pattern general\n99999999 99999999 1\n1 2\n", "over the limit"),
        ("%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n", "not valid MatrixMarket"),
    ],
)
def test_what_is_no_table_of_links_is_never_read_as_one(text, message):
    with pytest.raises(InputError, match=message):
        read("a.txt", "a", text)


def test_a_wide_matrix_in_a_workbook_is_read_whole():
    book = openpyxl.Workbook()
    book.active.append([None, *range(300)])
    for row in range(300):
        book.active.append([row, *(1 if (column - row) % 300 in (1, 299) else None for column in range(300))])
    book.save("a.xlsx")
    assert nx.is_isomorphic(read("a.xlsx", "0")[0].to_networkx(), nx.cycle_graph(300))


def test_a_workbook_with_further_sheets_of_links_is_refused_until_some_are_named():
    book = openpyxl.Workbook()
    book.active.title = "lines"
    for row in [("from", "to", "km"), ("a", "b", "=1+1"), ("b", "c", 2)]:
        book.active.append(row)
    transformers = book.create_sheet("Transformers")
    for row in [("from", "to"), ("c", "a")]:
        transformers.append(row)
    book.save("a.xlsx")
    with pytest.raises(InputError, match="--sheet lines,Transformers"):
        read("a.xlsx", "a")
    assert [len(read("a.xlsx", "a", sheet=sheet)[0].edges) for sheet in ("lines", "lines,Transformers")] == [
        2,
        3,
    ]


def test_a_water_network_has_its_sources_demands_and_open_links():
    more = "[RESERVOIRS]\nR 50\n[PUMPS]\nU R 1 HEAD 1\n[VALVES]\nV R 2 12 PRV 0\n[DEMANDS]\n2 0.1\n2 0.2\n"
    more += "[STATUS]\nU Closed\nV Closed\n[CONTROLS]\nLINK U OPEN AT TIME 1\n"
    instance, said = read(
        "a.inp", None, Path("ring.inp").read_text().replace("[END]", more), weights="demand"
    )
    assert (instance.roots, instance.weights) == (("R",), (5, 0.3, 5, 5, 5, 5, 0))
    assert (len(instance.edges), "1 closed link" in said) == (8, True)
