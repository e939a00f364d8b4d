"""Ties, the list of actions, GeoJSON, and the hand-off to pandapower."""

import csv
import json
import random
import subprocess
import sys
from collections import Counter
from pathlib import Path

import networkx as nx
import pytest

from biconpart import (
    InputError,
    InputWarning,
    Instance,
    Solution,
    actions,
    apply_plan,
    check,
    read_instance,
    solve,
    write_solution,
)
from multigraphs import valued_multigraph
from reading import pairs, read

pytestmark = pytest.mark.filterwarnings("ignore::biconpart.InputWarning")

PEERS = "tox -e peers installs it"
RING = (
    "name,from,to,switch_status\nL1,r,a,closed\nL2,a,b,closed\nT1,b,r,open\nL3,b,c,closed\nX1,c,r,retired\n"
)
PLACES = "node,lon,lat\nr,7.8,48.4\na,7.9,48.41\nb,7.85,48.5\nc,7.7,48.52\n"


def with_ties(seed, rules):
    """A random network as a table in which some circuits are open, and the live ones."""
    given, rng = valued_multigraph(seed, **rules), random.Random(seed)
    circuits = {f"c{number}": edge for number, edge in enumerate(given.edges)}
    live = {name for name in circuits if rng.random() < 0.7}
    rows = (f"{name},{u},{v},{'closed' if name in live else 'open'}\n" for name, (u, v) in circuits.items())
    Path("links.csv").write_text("name,from,to,switch_status\n" + "".join(rows))
    Path("nodes.csv").write_text("node\n" + "".join(f"{node}\n" for node in given.nodes))
    instance = read_instance("links.csv", list(given.roots), 7, nodes="nodes.csv", ties=True, **rules)
    offers = [(str(u), str(v), cost) for u, v, cost in given.new_links]
    return instance.replace(new_links=offers), {name: tuple(map(str, circuits[name])) for name in live}


@pytest.mark.parametrize("rules", [{}, {"survive": "link"}, {"spurs": True}], ids=str)
def test_the_actions_leave_exactly_the_parts(folder, rules, graph_count):
    seen = Counter()
    for seed in range(2 * graph_count // 3):
        if not valued_multigraph(seed, **rules).edges:
            continue
        instance, live = with_ties(seed, rules)
        result = solve(instance, max_iterations=2_000, threads=1)
        for number, (action, one, other, element) in enumerate(actions(instance, result)):
            seen[action] += 1
            if action == "open":
                assert set(live.pop(element)) == {one, other}
            else:
                assert element not in live
                live[element or number] = one, other
        graph = nx.MultiGraph(list(live.values()))
        graph.add_nodes_from(instance.nodes)
        for root, nodes in result.parts.items():
            assert nx.node_connected_component(graph, root) == set(nodes), seed
        if not instance.spurs:
            edges = [tuple(sorted(edge)) for edge in live.values()]
            switched = instance.replace(edges=edges, new_links=None)
            assert not check(switched, Solution(result.parts)), seed
    assert seen.keys() >= {"open", "close"}
    assert "build" in seen or "spurs" in rules


def test_a_tie_counts_and_dead_equipment_does_not(folder):
    instance, said = read("ring.csv", "r", RING)
    assert pairs(instance) == ["ab", "ar", "bc"]
    assert "--ties" in said
    assert pairs(read("ring.csv", "r", ties=True)[0]) == ["ab", "ar", "bc", "br"]


def test_where_a_file_cannot_tell_a_tie_from_dead_equipment_it_says_so(folder):
    instance, said = read("ring.csv", "r", "from,to,status\nr,a,1\na,b,1\nb,r,0\n", ties=True)
    assert pairs(instance) == ["ab", "ar"]
    assert "--status none" in said


def test_a_tie_that_a_part_can_do_without_stays_open(folder):
    table = "from,to,switch_status\nr,a,closed\na,b,closed\nb,c,closed\nc,r,closed\nr,b,open\n"
    instance = read("square.csv", "r", table, ties=True)[0]
    assert actions(instance, solve(instance)) == []


def test_from_the_advice_to_the_switching_list(cli):
    Path("ring.csv").write_text(RING.replace("L3", "=L3"))
    assert "--ties" in cli("solve ring.csv --roots r --max-size 9").out
    assert "Actions  2: 1 to open, 1 to close" in cli("solve ring.csv --roots r --max-size 9 --ties").out
    cli("solve ring.csv --roots r --max-size 9 --ties --actions todo.csv --output plan.json")
    rows = list(csv.reader(Path("todo.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert rows == [
        ["action", "from", "to", "element"],
        ["open", "b", "c", "'=L3"],
        ["close", "b", "r", "T1"],
    ]
    assert cli("check ring.csv plan.json --ties").status == 0
    assert "--ties" in cli("check ring.csv plan.json").err


def write_map(places=PLACES):
    Path("places.csv").write_text(places)
    instance = read("ring.csv", "r", RING, nodes="places.csv", ties=True)[0]
    write_solution(instance, solve(instance), "plan.geojson")
    return json.loads(Path("plan.geojson").read_text())["features"]


@pytest.mark.filterwarnings("error::biconpart.InputWarning")
def test_geojson_has_each_node_and_link_with_what_becomes_of_it(folder):
    features = write_map()
    assert features[0]["geometry"] == {"type": "Point", "coordinates": [7.8, 48.4]}
    rows = [feature["properties"] for feature in features]
    assert [(row["part"], row["reason"]) for row in rows[2:4]] == [
        ("r", None),
        (None, "on no cycle with a root"),
    ]
    assert {row["element"]: row["action"] for row in rows[4:]} == {
        "L1": None,
        "L2": None,
        "T1": "close",
        "L3": "open",
    }


@pytest.mark.parametrize("places", ["r,500000,0\na,0,4\nb,1,1\nc,2,2", "r,0,0\na,0,4\nb,1,1\nc,2,2"])
def test_positions_that_are_no_map_get_a_warning(folder, places):
    with pytest.warns(InputWarning, match="longitude and latitude"):
        write_map(f"node,x,y\n{places}\n")


def test_a_link_over_the_antimeridian_is_cut_in_two(folder):
    geometry = write_map("node,lon,lat\nr,179.1,-17\na,-179.1,-18\nb,179.2,-18.1\nc,178.3,-18\n")[4][
        "geometry"
    ]
    assert geometry["coordinates"] == [[[179.1, -17], [180, -17.5]], [[-180, -17.5], [-179.1, -18]]]


def test_a_computed_layout_is_never_a_map(cli):
    Path("ring.csv").write_text(RING)
    run = cli("solve ring.csv --roots r --max-size 9 --output plan.geojson")
    assert (run.status, "needs positions" in run.err, Path("plan.geojson").exists()) == (2, True, False)


def test_geopandas_reads_the_map(folder):
    geopandas = pytest.importorskip("geopandas", reason=PEERS)
    write_map()
    frame = geopandas.read_file("plan.geojson")
    assert (frame.crs.to_epsg(), frame.is_valid.all()) == (4326, True)
    assert Counter(frame.geom_type) == {"Point": 4, "LineString": 4}
    assert frame[frame.action == "close"].element.tolist() == ["T1"]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("case", "terms"),
    [
        ("mv_oberrhein", {"max_size": 25, "ties": True}),
        ("case118", {"generators": 6, "capacities": "generation"}),
        ("case118", {"parts": 3, "max_size": 600, "survive": "link"}),
        ("example_multivoltage", {"max_size": 130, "ties": True}),
        ("create_cigre_network_mv", {"max_size": 50, "ties": True}),
    ],
)
def test_pandapower_finds_the_parts_as_islands_and_solves_them(case, terms):
    pandapower = pytest.importorskip("pandapower", reason=PEERS)
    from pandapower import networks, toolbox, topology

    net = getattr(networks, case)()
    instance = read_instance(net, weights="load", spurs=True, **terms)
    plan = solve(instance, max_iterations=200_000, threads=1)
    planned = apply_plan(net, instance, plan)
    assert toolbox.nets_equal(net, getattr(networks, case)())
    islands = set(map(frozenset, nx.connected_components(topology.create_nxgraph(planned))))
    assert islands == {frozenset(nodes) & frozenset(net.bus.index) for nodes in plan.parts.values()}
    # The few plants of these plans cannot hold the voltages of case118 alone.
    for flow in [pandapower.rundcpp] + [pandapower.runpp] * (case != "case118"):
        flow(planned)
        assert set(planned.res_bus.va_degree.dropna().index) == frozenset().union(*islands)
    if case == "mv_oberrhein":
        assert planned.res_load.p_mw.sum() == pytest.approx(plan.objective) == pytest.approx(27.93)


@pytest.mark.filterwarnings("ignore")
def test_pandapower_gets_no_plan_of_another_network():
    networks = pytest.importorskip("pandapower.networks", reason=PEERS)
    instance = Instance("rab", ["ra", "ab", "br"], ["r"], 3)
    with pytest.raises(InputError, match="not the instance's"):
        apply_plan(networks.case9(), instance, solve(instance))


def test_the_example_runs_an_ac_flow_with_pandapower():
    pytest.importorskip("pandapower", reason=PEERS)
    script = Path(__file__).parents[2] / "examples" / "flow_check.py"
    printed = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True).stdout
    assert "318     23.1        92%    100%  0.96 to 1.02" in printed
