"""The tables that other tools export, and the guesses that reading a table takes."""

import itertools
import json
import math
import random
import shutil
from pathlib import Path

import networkx as nx
import openpyxl
import pytest

from biconpart import InputError, read_instance
from reading import FAULTS, pairs, read

LINK = {"survive": "link"}


@pytest.fixture(autouse=True)
def faults(folder):
    shutil.copytree(FAULTS, folder, dirs_exist_ok=True)


@pytest.mark.parametrize(
    ("line", "cover"),
    [
        ("streets.csv --roots 101 --survive link", "4 of 6"),
        ("streets.csv --roots 101 --survive link --reverse parallel", "6 of 6"),
        ("streets.csv --nodes streets_nodes.csv --roots 101", "4 of 6"),
        ("pp_line.csv --links pp_trafo.csv --roots 0", "4 of 4"),
        ("pp_line.csv --links pp_trafo.csv --roots 0 --columns from_bus,to_bus", "4 of 4"),
        ("sb_Line.csv --links sb_Switch.csv --parts 1", "1 of 4"),
        ("sb_Line.csv --links sb_Switch.csv --parts 1 --status cond", "1 of 4"),
        ("sb_Line.csv --links sb_Switch.csv --parts 1 --status none", "4 of 4"),
        ("sensors.txt --roots 1 --radius 4.6", "6 of 6"),
    ],
)
def test_the_cover_is_that_of_the_graph_that_the_file_means(cli, line, cover):
    assert cli(f"solve {line} --max-size 9 --max-iterations 2000").out.startswith(f"Covered  {cover} nodes")


def test_solve_and_check_begin_with_what_was_read(cli):
    given = "pp_line.csv --links pp_trafo.csv --roots 0 --max-size 9"
    Path("pp_trafo.csv").write_text(
        Path("pp_trafo.csv").read_text() + "2,T2,1,3,25.0,True\n3,T3,0,3,9,False\n"
    )
    line = (
        "read pp_line.csv as edges (from_bus, to_bus) and pp_trafo.csv as edges (hv_bus, lv_bus): "
        "4 nodes, 4 links, 1 double circuits\nwarning: left out 1 link"
    )
    assert cli(f"solve {given} --output plan.json").err.startswith(line)
    assert cli(f"check {given} plan.json").err.startswith(line)


@pytest.mark.parametrize(
    "header",
    [
        ",left,right",
        "Unnamed: 0,left,right",
        "id,nodeHV,nodeLV",
        "name,bus0,bus1",
        "idx,bus1,bus2",
        "name,bus_from,bus_to",
        ",init_node,term_node",
    ],
)
def test_an_index_or_a_name_is_never_an_end(header):
    instance, said = read("a.csv", "7", f"{header}\n0,7,8\n1,8,9\n2,9,7\n")
    assert (pairs(instance), said) == (["78", "79", "89"], "")


@pytest.mark.parametrize("text", [",name,one,two\n0,,7,8\n1,,8,9\n", "name,one,two,note\nL0,7,8,\nL1,8,9,\n"])
def test_an_unfamiliar_header_over_empty_cells_is_no_title(text):
    with pytest.raises(InputError, match="--columns"):
        read("a.csv", "7", text)


def test_words_above_numbers_are_a_header_and_that_is_said():
    instance, said = read("a.csv", "1", "left,right\n1,2\n2,3\n3,1\n")
    assert (pairs(instance), "--no-header" in said) == (["12", "13", "23"], True)


@pytest.mark.parametrize(
    "text",
    [
        "from,to,u,v\n1,2,a,b\n2,3,b,c\n3,1,c,a\n",
        "fid,from,to\n7,1,2\n8,2,3\n9,3,1\n",
        "FromNum,FromName,ToNum,ToName\n7,1,8,2\n8,2,9,3\n9,3,7,1\n",
    ],
)
def test_rival_ends_that_give_the_same_graph_need_no_flag(text):
    instance, said = read("a.csv", "1", text)
    assert (pairs(instance), said) == (["12", "13", "23"], "")


@pytest.mark.parametrize("column", ["u", "cond", "is_enabled", "active", "in_service"])
def test_each_tools_column_of_state_is_known(column):
    assert pairs(read("a.csv", "a", f"{column},bus1,bus2\n1,a,b\n0,b,c\n")[0]) == ["ab"]


def test_a_short_heading_tells_a_state_only_with_yes_and_no_below_it():
    instance, said = read("a.csv", "a", "from,to,U,cond\na,b,110,ACSR\nb,c,0,0\n")
    assert (pairs(instance), said) == (["ab", "bc"], "")


def test_columns_and_status_hold_for_the_tables_that_have_them(cli):
    Path("a.csv").write_text("no,here,there,ok\n1,a,b,1\n2,b,c,1\n3,a,c,0\n")
    Path("b.csv").write_text("fine,up,down\nyes,c,d\nno,b,d\n")
    Path("c.csv").write_text("from,to,in_service\nd,a,1\nd,e,0\n")
    more = {"links": ["b.csv", "c.csv"], "status": "ok,fine"}
    for columns in ("here there up down", "2 3 2 3 1 2"):
        instance, _ = read("a.csv", "a", columns=columns.split(), header=True, **more)
        assert pairs(instance) == ["ab", "ad", "bc", "cd"]
    line = "solve a.csv --links b.csv --links c.csv --roots a --max-size 9"
    line += " --columns up,down --columns here,there"
    assert "4 of 5" in cli(line, "--status", "ok", "--status", "fine").out
    assert "'fein', which --status names" in cli(line, "--status", "ok,fein").err
    assert "'x' and 'y' that --columns names" in cli(line, "--columns", "x,y").err


def test_pandapowers_switches_open_lines_and_join_only_buses():
    Path("switch.csv").write_text(
        ",bus,element,et,closed\n0,2,1,l,False\n1,0,1,t,True\n2,1,2,b,True\n3,0,3,b,False\n"
    )
    instance, said = read("pp_line.csv", "0", links=["pp_trafo.csv", "switch.csv"])
    assert (pairs(instance), "1 link(s) with an open switch" in said) == (["01", "02", "12", "13"], True)
    Path("line.csv").write_text("from_bus,to_bus\n0,1\n2,3\n")
    with pytest.raises(InputError, match="by their index"):
        read("line.csv", "0", links=["switch.csv"])


def test_a_three_winding_transformer_in_a_table_is_no_cycle():
    instance, _ = read("a.csv", "a", "id,nodeHV,nodeMV,nodeLV\nT,a,b,c\n")
    assert nx.is_isomorphic(instance.to_networkx(), nx.star_graph(3))


def test_a_workbook_with_singular_sheet_names():
    book = openpyxl.Workbook()
    sheets = {
        "Bus": [
            ("uid", "idx", "u", "xcoord", "ycoord"),
            *((n - 1, n, int(n < 4), n, 0) for n in range(1, 5)),
        ],
        "PQ": [("uid", "idx", "u", "bus"), (0, "PQ_1", 1, 2)],
        "Line": [
            ("uid", "idx", "u", "bus1", "bus2"),
            (0, "A", 1, 1, 2),
            (1, "B", 0, 2, 3),
            (2, "C", 1, 3, 4),
        ],
    }
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save("a.xlsx")
    instance, _ = read("a.xlsx", "1")
    assert (pairs(instance), instance.known_positions()["3"]) == (["12"], (3, 0))


def test_a_node_table_is_keyed_by_the_column_that_matches_all_links():
    Path("a.csv").write_text("from,to\n" + "".join(f"{n},{(n + 1) % 300}\n" for n in range(300)))
    Path("b.csv").write_text(",name,load\n" + "".join(f"{n},{n + 1},{n}\n" for n in range(300)))
    instance, said = read("a.csv", "0", nodes="b.csv")
    assert (instance.weights, said) == (tuple(range(300)), "")


def test_two_columns_that_could_name_the_nodes_are_refused():
    Path("b.csv").write_text(",name,load\n0,1,5\n1,0,7\n")
    with pytest.raises(InputError, match=r"(?s)--node-column name.*--node-column 1"):
        read("a.csv", "0", "from,to\n0,1\n", nodes="b.csv")
    for column, weights in (("name", (7, 5)), ("1", (5, 7))):
        instance, said = read("a.csv", "0", nodes="b.csv", node_column=column)
        assert (instance.weights, said) == (weights, "")


ARCS = [("a", "b"), ("b", "a"), ("b", "c"), ("c", "d"), ("d", "b")]


def arcs_as(form):
    rows = "".join(f"{u},{v}\n" for u, v in ARCS)
    nodes, links = [{"id": node} for node in "abcd"], [{"source": u, "target": v} for u, v in ARCS]
    elements = "".join(f'<edge source="{u}" target="{v}"/>' for u, v in ARCS)
    return {
        "bare": rows,
        "roads": "u,v\n" + rows,
        "grid": "from_bus,to_bus\n" + rows,
        "d3": json.dumps({"nodes": nodes, "links": links}),
        "multigraph": json.dumps({"multigraph": True, "nodes": nodes, "links": links}),
        "netjson": json.dumps({"type": "NetworkGraph", "nodes": nodes, "links": links}),
        "undirected": f'<graphml><graph edgedefault="undirected">{elements}</graph></graphml>',
        "directed": f'<graphml><graph edgedefault="directed">{elements}</graph></graphml>',
    }[form]


@pytest.mark.parametrize("form", ["bare", "roads", "d3"])
def test_a_reverse_that_may_be_a_second_circuit_is_refused_where_that_counts(form):
    with pytest.raises(InputError, match=r"(?s)--reverse same.*--reverse parallel"):
        read("a.txt", "a", arcs_as(form), **LINK)
    assert [len(read("a.txt", "a", reverse=way, **LINK)[0].doubles) for way in ("same", "parallel")] == [0, 1]
    assert "--reverse" not in read("a.txt", "a")[1]


@pytest.mark.parametrize("form", ["netjson", "directed"])
def test_a_reverse_is_the_same_circuit_where_links_have_a_direction(form):
    assert len(read("a.txt", "a", arcs_as(form), **LINK)[0].doubles) == 0


@pytest.mark.parametrize("form", ["grid", "multigraph", "undirected"])
def test_a_reverse_is_a_second_circuit_where_the_file_means_that(form):
    instance, said = read("a.txt", "a", arcs_as(form), **LINK)
    assert (len(instance.doubles), "--reverse same" in said) == (1, False)
    assert len(read("a.txt", "a", reverse="same", **LINK)[0].doubles) == 0


@pytest.mark.parametrize("form", ["{0} {1} {2}", "{0},{1},{2},9", "n{0};{1};{2}", "{1} {2}"])
@pytest.mark.parametrize("header", [False, True])
@pytest.mark.parametrize("digits", [None, 1, 5])
def test_positions_are_never_read_as_links(form, header, digits):
    for seed in range(12):
        rng = random.Random(seed)
        side = 1000 if form == "{1} {2}" and not digits else rng.choice([5, 40, 1000])
        rows = [
            (n, *(round(rng.uniform(0, side), digits) for _ in "xy")) for n in range(1, rng.choice([9, 55]))
        ]
        text = "\n".join(form.format(*row) for row in [("ode", "x", "y")][:header] + rows)
        with pytest.raises(InputError, match="--radius"):
            read("a.txt", "1", text)


@pytest.mark.parametrize("form", ["{0} {1} {2}", "id,x,y\n", "Y;X;Load;Name\n"])
def test_a_radius_links_the_pairs_that_are_that_close(form):
    rng = random.Random(1)
    points = {str(n): (rng.randrange(30) / 10, rng.randrange(30) / 10) for n in range(80)}
    row = {"{": form, "i": "{0},{1},{2}", "Y": "{2};{1};2;{0}"}[form[0]]
    text = "\n".join(row.format(name, *point) for name, point in points.items())
    instance, said = read("a.txt", "0", text if form == row else form + text, radius=0.5)
    close = {
        frozenset((one, other))
        for (one, p), (other, q) in itertools.combinations(points.items(), 2)
        if round(100 * math.dist(p, q) ** 2) <= 25
    }
    assert (set(map(frozenset, instance.edges)), instance.known_positions(), said) == (close, points, "")
    assert instance.weight("1") == (2 if "Load" in form else 1)


def test_with_longitude_and_latitude_the_radius_is_in_metres():
    text = "name,lat,lon\na,60,179.9995\nb,60,-179.9995\nc,60.001,179.9995\n"  # 55.6 m and 111.2 m from a
    links = [pairs(read("a.csv", "a", text, radius=radius)[0]) for radius in (55, 56, 112)]
    assert links == [[], ["ab"], ["ab", "ac"]]


@pytest.mark.parametrize(
    ("text", "radius", "message"),
    [
        ("id,x,y\na,0,0\n", 0, "positive"),
        ("id,x,y\na,0,0\n", math.nan, "positive"),
        ("id,x,y\na,0,0\nb,1,\n", 1, "'b' has no y"),
        ("id,x,y\na,0,0\nb,1,far\n", 1, "not a number"),
        ("id,x,y\na,0,0\na,1,1\n", 1, "same id"),
        ("id,lon,lat\na,400000,5000000\n", 1, "not degrees"),
        ("from,to\na,b\n", 1, "needs positions"),
        ("1 2 3 4\n2 3 4 5\n", 1, "--columns"),
        (arcs_as("d3"), 1, "has its own links"),
        ("".join(f"{n} 0 {n}\n" for n in range(11_000)), 1e6, "60,494,500 links"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_positions_that_cannot_be_linked_are_refused(text, radius, message):
    Path("a.txt").write_text(text)
    with pytest.raises(InputError, match=message):
        read_instance("a.txt", parts=1, max_size=3, radius=radius)


@pytest.mark.parametrize(
    "text",
    [
        ",A,B,C,D|a,0,1,0,1|b,1,0,1,0|c,0,1,0,0|d,1,0,0,0",
        ",a,b,c,d|a,0,1,0,1|b,1,0,1,0|c,0,1,0,0|d,1,0,0,0|Total,2,2,1,1",
        ",a,b,c,d,All|a,0,1,0,1,2|b,1,0,1,0,2|c,0,1,0,0,1|d,1,0,0,0,1|All,2,2,1,1,6",
        ",a,b,c,d|,km,km,km,km|a,0,1,0,1|b,1,0,1,0|c,0,1,0,0|d,1,0,0,0",
        "a,b,c,d,name|0,1,0,1,a|1,0,1,0,b|0,1,0,0,c|1,0,0,0,d",
        "0,1,0,1,a|1,0,1,0,b|0,1,0,0,c|1,0,0,0,d",
        "0,1,0,1|1,0,1,0|0,1,0,0|1,0,0,0|a,b,c,d",
        "a,0,1,0,1|b,1,0,1,0|c,0,1,0,0|d,1,0,0,0|,a,b,c,d",
        "0,1,0,1,a|1,0,1,0,b|0,1,0,0,c|1,0,0,0,d|a,b,c,d,",
    ],
)
def test_a_matrix_may_have_totals_and_its_names_on_any_side(text):
    instance, said = read("a.csv", "a", text.replace("|", "\n"))
    assert (pairs(instance), said) == (["ab", "ad", "bc"], "")


def test_a_total_is_no_point():
    assert read("a.csv", "a", "name,x,y\na,0,0\nb,0,1\nTotal,0,1\n", radius=2)[0].nodes == ("a", "b")


def test_a_tab_at_the_end_of_a_row_is_a_delimiter_too():
    Path("b.csv").write_text("node\tcapacity\na\t3\nNew Town\t\n")
    assert read("a.csv", "a", "from,to\na,New Town\n", nodes="b.csv")[0].nodes == ("a", "New Town")
