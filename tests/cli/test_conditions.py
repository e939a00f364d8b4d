"""Ratings, hop limits and pins at the command line."""

import csv
import json
from pathlib import Path

import networkx as nx
import pytest

LINKS = """name,from,to,reactance,rating
L1,r,a,0.1,70
L2,r,b,0.1,70
L3,a,b,0.1,
L4,a,c,0.1,70
L5,b,c,0.1,70
"""
NODES = """node,load,supply,feeder,lon,lat
r,0,100,,8.1,50.1
a,30,,r,8.2,50.1
b,30,,,8.1,50.2
c,30,,r,8.3,50.3
"""
GRID = "links.csv --nodes nodes.csv"


@pytest.fixture(autouse=True)
def files(folder):
    Path("links.csv").write_text(LINKS)
    Path("nodes.csv").write_text(NODES)


def test_the_summary_and_every_output_give_the_worst_loading(cli):
    outputs = "--output p.json --output p.csv --output p.graphml --output p.geojson --plot p.html"
    done = cli(f"solve {GRID} --ratings outage {outputs}")
    circuit, lost = "L1 from 'r' to 'a'", "L2 from 'r' to 'b'"
    assert f"  r  85.7% on {circuit} after the loss of {lost}\n" in done.out
    assert "1 of 5 circuits have no rating" in done.err
    records = [
        json.loads(Path("p.json").read_text())["parts"][0],
        next(csv.DictReader(Path("p.csv").read_text(encoding="utf-8-sig").splitlines())),
        nx.read_graphml("p.graphml").nodes["a"],
        json.loads(Path("p.geojson").read_text())["features"][0]["properties"],
    ]
    for record in records:
        assert float(record["worst_loading"]) == 85.714
        assert (record["worst_circuit"], record["worst_outage"]) == (circuit, lost)
    assert "worst loading 85.7% on L1" in Path("p.html").read_text(encoding="utf-8")
    for ending in ("json", "csv", "graphml", "geojson"):
        assert cli(f"check {GRID} p.{ending} --ratings outage").status == 0


def test_without_ratings_the_summary_counts_the_overloaded_islands(cli):
    Path("links.csv").write_text(LINKS.replace("70", "40"))
    summary = cli(f"solve {GRID} --ratings none").out
    assert "1 of 1 island(s) overload" in summary
    assert "--ratings intact" in summary
    assert "overload" not in cli(f"solve {GRID} --weights none").out


def test_check_takes_the_conditions_from_the_solution_and_names_overloads(cli):
    cli(f"solve {GRID} --ratings intact --max-loading 80 --pins feeder --output p.json")
    done = cli(f"check {GRID} p.json")
    assert "taken from the solution: --ratings, --max-loading, --pins" in done.err
    assert "keep 80% of their ratings while intact, heed 2 pin(s)" in done.out
    done = cli(f"check {GRID} p.json --ratings outage")
    assert (done.status, done.out.count("where 80% is allowed")) == (1, 2)
    assert cli(f"check {GRID} p.json --ratings none").status == 0


def test_an_initial_plan_that_overloads_is_repaired(cli):
    cli(f"solve {GRID} --output p.csv")
    done = cli(f"solve {GRID} --ratings outage --initial p.csv --max-iterations 1")
    assert "the repair dropped 1 node(s): 'c'" in done.err
    assert "weight 60 of 90" in done.out


def test_a_pinned_node_that_stays_out_is_reported(cli):
    assert "Left out 1 pinned\n  c, pinned to r: beyond the hop limit" in (
        cli(f"solve {GRID} --pins feeder --max-hops 1").out
    )


def test_all_ties_within_a_part_are_closed_as_its_flow_had_them(cli):
    rows = zip(LINKS.splitlines(), ["state", "closed", "closed", "open", "closed", "closed"], strict=True)
    Path("links.csv").write_text("".join(f"{row},{state}\n" for row, state in rows))
    assert "the network can stay as it is" in cli(f"solve {GRID} --ties --ratings none").out
    assert "1 to close" in cli(f"solve {GRID} --ties").out


@pytest.mark.parametrize(
    ("command", "message"),
    [
        (f"solve {GRID} --ratings intact --weights lon", "'lon' does not say that it is"),
        (f"solve {GRID} --ratings intact --weights supply", "'supply' does not say that it is"),
        (f"solve {GRID} --ratings intact --weights none", "add --weights load"),
        (f"solve {GRID} --pins load", "which is not a root"),
        (f"solve {GRID} --pins zone", "no column or attribute 'zone'"),
        (f"export {GRID} --output m.lp", "--ratings none"),
        (f"solve {GRID} --method vns", "--ratings none"),
        (f"reinforce {GRID} --reach 30000 --budget 9", "--ratings none"),
        (f"export {GRID} --ratings none --max-hops 2 --output m.lp", "export does not take --max-hops"),
    ],
)
def test_bad_input_is_named(cli, command, message):
    done = cli(command)
    assert (done.status, message in done.err) == (2, True), done.err


def test_a_suite_takes_conditions_and_skips_the_methods_that_do_not(cli, blank_charts):
    Path("suite.toml").write_text(
        'methods = [{ name = "anneal", max_iterations = 2000 }, "vns"]\n'
        '[[instances]]\nfiles = "links.csv"\nnodes = "nodes.csv"\nratings = "outage"\npins = "feeder"\n'
        '[[instances]]\nfamily = "disc"\nparts = 2\nmax_size = 8\nmax_hops = 1\n'
    )
    assert cli("bench suite.toml --workers 1 --output study").status == 0
    runs = list(csv.DictReader(Path("study/runs.csv").read_text(encoding="utf-8").splitlines()))
    by_instance = {run["instance"]: run for run in runs}
    assert [run["method"] for run in runs] == ["anneal", "anneal"]
    assert by_instance["links"]["objective"] == "60"
    assert by_instance["disc-2x8-a2-s1-hops1"]["optimum"] == ""
