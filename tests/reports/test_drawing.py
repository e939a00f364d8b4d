import networkx as nx
import numpy as np
import pytest

from biconpart import Instance, Solution, planted_discs
from biconpart.reports import plot
from biconpart.reports.pictures.drawing import part_colours
from biconpart.reports.pictures.faults import draw_answers
from biconpart.reports.pictures.layout import compute_layout


@pytest.mark.parametrize("graph", [nx.complete_graph(20), nx.triangular_lattice_graph(8, 8)])
def test_neighbouring_parts_differ_in_colour(graph):
    links = np.array(nx.convert_node_labels_to_integers(graph).edges)
    colours = part_colours(len(graph), links)
    assert (colours[links[:, 0]] != colours[links[:, 1]]).any(axis=1).all()


def test_a_root_has_one_colour_in_answers_that_stand_side_by_side():
    triangles = [(1, 2), (2, 3), (3, 1), (4, 5), (5, 6), (6, 4), (7, 8), (8, 9), (9, 7)]
    instance = Instance(range(1, 10), [*triangles, (5, 8)], [1, 4, 7], 3)
    answers = {
        "apart": Solution({1: (1, 2, 3), 4: (4,), 7: (7,)}),
        "touching": Solution({7: (7, 8, 9), 4: (4, 5, 6), 1: (1,)}),
    }
    left, right = (axes.collections[-1].get_facecolors() for axes in draw_answers(instance, answers).axes)
    assert len(np.unique(left, axis=0)) == 3
    assert (left == right).all()


def test_a_computed_layout_keeps_links_short_and_nodes_apart():
    graph = nx.convert_node_labels_to_integers(
        nx.disjoint_union_all([nx.grid_2d_graph(20, 20), nx.path_graph(2), nx.path_graph(1)])
    )
    links = np.array(graph.edges)
    points = compute_layout(len(graph), links)
    distances = np.linalg.norm(points[:, None] - points, axis=2) + 9 * np.eye(len(graph))
    lengths = distances[links[:, 0], links[:, 1]]
    assert lengths.max() < 2 * np.median(lengths)
    assert distances.min() > 0.3 * np.median(lengths)


@pytest.mark.parametrize(("name", "start"), [("a.png", b"\x89PNG"), ("a.svg", b"<?xml"), ("a.pdf", b"%PDF")])
def test_each_picture_format_is_written(folder, name, start):
    plot(*planted_discs(3, 6), name)
    assert (folder / name).read_bytes().startswith(start)


def test_a_name_is_never_read_as_mathematics(folder):
    plot(Instance([r"$\nosuch{$"], [], [r"$\nosuch{$"], 1), {r"$\nosuch{$": [r"$\nosuch{$"]}, "a.svg")
    assert (folder / "a.svg").read_bytes().startswith(b"<?xml")
