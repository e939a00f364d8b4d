import gzip
import warnings

import openpyxl
import pytest

from biconpart import InputError, InputWarning, read_instance

LINKS = [("007", "7"), ("7", "Nu"), ("Nu", "Zürich"), ("Zürich", "007"), ("7", "Zürich")]
EDGES = {frozenset(link) for link in LINKS}


def body(form):
    return "".join(form.format(*link, number) + "\n" for number, link in enumerate(LINKS))


CLEAN = "source,target\n" + body("{},{}")


def read(folder, content, name="links.csv", roots=("007",), max_size=4, **options):
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return read_instance(name, roots, max_size, **options)


def edges(instance):
    return set(map(frozenset, instance.edges))


FORMS = {
    "clean": CLEAN,
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "gzip": gzip.compress(CLEAN.encode()),
    "windows line ends": CLEAN.replace("\n", "\r\n"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.strip(),
    "no header": body("{},{}"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "spaces and tabs": body("{} {}").replace(" ", "\t", 4),
    "semicolons and decimal commas": "From;To;km\n" + body("{};{};{},5"),
    "spaces and decimal commas": "from to km\n" + body("{} {} {},5"),
    "excel's sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "quotes and padding": '"source", "target"\n' + body(' "{}" , "{}"'),
    "title": "Links of the grid, winter\n\n" + CLEAN,
    "padded title": "Links,\n,\n" + CLEAN,
    "title without header": "Links of the grid\n" + body("{},{}"),
    "title over spaces": "Links from north to south\nfrom to\n" + body("{} {}"),
    "comments": '# 5" cables, all\n' + CLEAN + "% the end\n",
    "header in a comment": "# id target source\n" + body("{2} {1} {0}"),
    "commented-out link": CLEAN + "#Nu,007\n",
    "empty rows": CLEAN.replace("\n", "\n,\n\n"),
    "header case and extra columns": "Line,TO BUS,Note,From_Bus\n" + body("{2},{1},x,{0}"),
    "pandas index": ",source,target\n" + body("{2},{0},{1}"),
    "empty margin": body(",{},{},"),
    "header twice": CLEAN + "source,target\n",
    "networkx dictionaries": body("{} {} {{'weight': 1, 'kind': 2}}"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_way_of_saving_gives_the_same_graph(folder, form):
    with warnings.catch_warnings(action="error"):
        assert edges(read(folder, FORMS[form])) == EDGES


def test_a_code_page_is_read_with_a_warning_that_names_the_flag(folder):
    with pytest.warns(InputWarning, match="--encoding"):
        assert edges(read(folder, CLEAN.encode("cp1252"))) == EDGES
    assert "Łódź" in read(folder, CLEAN.replace("Nu", "Łódź").encode("cp1250"), encoding="cp1250").nodes


def test_a_first_link_between_a_and_b_is_no_header(folder):
    assert len(read(folder, "A,B\nB,C\nC,A\n", roots=["A"]).edges) == 3
    assert len(read(folder, "node1,node2\nnode2,node3\nnode3,node1\n", roots=["node1"]).edges) == 3
    assert len(read(folder, "a,b\nx,y\ny,z\n", roots=["x"]).edges) == 2


def test_names_may_start_with_a_comment_mark(folder):
    assert len(read(folder, "from,to\n#1,#2\n#2,x\nx,#1\n", roots=["#1"]).edges) == 3


@pytest.mark.parametrize(
    ("content", "flag", "settled"),
    [
        ("left,right\n" + body("{},{}"), "--header", {"header": True}),
        ("id,left,right\n1,1,2\n2,2,007\n", "--columns", {"columns": ["left", "right"]}),
        ("from,from_id,to\n" + body("{0},{2},{1}"), "--columns", {"columns": ["1", "3"]}),
    ],
)
def test_an_ambiguous_table_names_the_flag_that_settles_it(folder, content, flag, settled):
    with pytest.raises(InputError, match=flag):
        read(folder, content)
    assert len(read(folder, content, **settled).edges) == content.count("\n") - 1


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("from,to\n", "no links"),
        (CLEAN + "lonely\n", "line 7"),
        (CLEAN + '"a,b\nc,d\n', "left open"),
        (b"\0\1\2" * 9, "text"),
    ],
)
def test_a_broken_table_is_refused_with_the_cause(folder, content, message):
    with pytest.raises(InputError, match=message):
        read(folder, content)


def test_repeats_and_loops_get_one_warning_that_counts_them(folder):
    with pytest.warns(InputWarning, match="folded 2 .* 1 loop") as caught:
        assert edges(read(folder, CLEAN + "7,007\n007,7\nNu,Nu\n")) == EDGES
    assert len(caught) == 1


def test_an_unknown_root_gets_the_nearest_names(folder):
    with pytest.raises(InputError, match="nearest: 'Zürich'"):
        read(folder, CLEAN, roots=["zurich"])


def with_nodes(folder, table, **options):
    (folder / "nodes.csv").write_text(table, encoding="utf-8")
    return read(folder, CLEAN, roots=None, max_size=None, nodes="nodes.csv", **options)


@pytest.mark.parametrize(
    "table",
    [
        "node,demand,supply,x,y\n007,1.5,1200.5,0,0\n7,2,,0,1\nNu,0,,1,1\nZürich,0.25,,1,0\n",
        "Node table\nY;X;Capacity (MW);Load_MW;Name\n"
        "0;0;1.200,5;1,5;007\n1;0;;2;7\n\n1;1;;0;Nu\n0;1;;0,25;Zürich\n",
        'id,root,weight,limit,lon,lat\n007,yes,1.5,"1,200.5",0,0\n7,no,2,9,0,1\n'
        "# note\nNu,,0,,1,1\nZürich,FALSE,.25,,1,0\n",
    ],
)
def test_a_node_table_gives_weights_capacities_roots_and_positions(folder, table):
    instance = with_nodes(folder, table)
    assert (instance.roots, instance.limits, instance.weights) == (("007",), (1200.5,), (1.5, 2, 0, 0.25))
    assert instance.positions.tolist() == [[0, 0], [0, 1], [1, 1], [1, 0]]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("7;-1;", "negative"),
        ("7;;", "node '7' is missing"),
        ("7;lots;", "not a number"),
        ("7;1.234;", "--decimal"),
        ("7;1;\n7;2;", "again"),
        ("7;9;3", "more than its limit"),
    ],
)
def test_bad_weights_are_refused(folder, rows, message):
    with pytest.raises(InputError, match=message):
        with_nodes(folder, f"node;weight;capacity\n007;1;5\nNu;1;\nZürich;1;\n{rows}\n")


def test_a_workbook_is_read_as_it_is_shown(folder):
    book = openpyxl.Workbook()
    book.active.title = "Nodes"
    for row in [("node", "load"), ("007", 1), (7, 2.5), ("Nu", 0), ("Zürich", 1)]:
        book.active.append(row)
    links = book.create_sheet("Cables")
    for row in [("Our cables",), (), ("From", "To"), (7, 7.0), *LINKS[1:]]:
        links.append(row)
    links["A4"].number_format = "000"
    book.save("grid.xlsx")
    instance = read_instance("grid.xlsx", ["007"], 4)
    assert edges(instance) == EDGES
    assert instance.weights == (1, 2.5, 0, 1)


def test_names_that_look_the_same_are_one_node(folder):
    instance = read(folder, "from,to\nSão Paulo,b\nb,c\nc,Sa\u0303o\xa0Paulo\n", roots=["b"])
    assert instance.nodes == ("São Paulo", "b", "c")


def test_a_spreadsheets_error_is_no_comment_and_no_node(folder):
    with pytest.raises(InputError, match="#N/A"):
        read(folder, CLEAN + "#N/A,7\n")


def test_a_total_row_is_no_node(folder):
    assert len(with_nodes(folder, "node,supply\n007,4\nTotal,4\n").nodes) == 4
