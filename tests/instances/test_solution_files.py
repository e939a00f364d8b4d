import csv

import networkx as nx
import pytest

from biconpart import InputError, Instance, read_solution, write_solution

NAMES = ["=SUM(A1)", "'quoted", 12, "007", 'a,b"c', "<Zürich> & co", "#3", "-1", "left out"]
RING = Instance(NAMES, nx.cycle_graph(NAMES[:8]).edges, [NAMES[0]], 8)
PARTS = {NAMES[0]: NAMES[:8]}


@pytest.mark.parametrize("name", ["s.json", "s.json.gz", "s.csv", "s.graphml"])
def test_awkward_names_survive_each_format(folder, name):
    write_solution(RING, PARTS, name)
    assert read_solution(name, RING).parts == {NAMES[0]: tuple(NAMES[:8])}


def test_no_cell_of_the_csv_is_a_formula(folder):
    write_solution(RING, PARTS, "s.csv")
    with open("s.csv", encoding="utf-8-sig") as file:
        rows = list(csv.reader(file))
    assert rows[0] == ["node", "part", "reason"]
    assert rows[-1] == ["left out", "", "on no cycle with a root"]
    assert not [cell for row in rows for cell in row if cell.startswith(("=", "+", "-", "@"))]


def test_networkx_reads_the_graphml(folder):
    write_solution(RING, PARTS, "s.graphml")
    graph = nx.read_graphml("s.graphml")
    assert graph.number_of_edges() == 8
    assert graph.nodes["<Zürich> & co"]["part"] == "=SUM(A1)"


def test_an_invalid_solution_is_not_written(folder):
    with pytest.raises(InputError, match="cut vertex"):
        write_solution(RING, {NAMES[0]: NAMES[:3]}, "s.json")
    assert not list(folder.iterdir())
