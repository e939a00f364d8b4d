"""Quotas, as users give them. Their optima are in test_limits_against_brute_force.py."""

import json
from pathlib import Path

import networkx as nx
import pytest

from biconpart import (
    InputError,
    InputWarning,
    Instance,
    check,
    domains,
    explain,
    read_instance,
    read_study,
    reinforce,
    solve,
    write_instance,
)
from biconpart.instances.units import Units

LINKS = "from,to\nr,a\na,b\nb,r\nb,c\nc,r\n"


def kite(**columns):
    """The triangles rab and rbc."""
    graph = nx.Graph(["ra", "ab", "br", "bc", "cr"])
    for name, cells in columns.items():
        nx.set_node_attributes(graph, dict(zip("rabc", cells, strict=True)), name)
    return graph


def covered(graph, **quotas):
    return "".join(solve(graph, ["r"], 4, quotas=quotas).covered)


def test_each_quota_holds():
    graph = kite(customers=[1, 5, 1, 2], pumps=[0, 0, 0, 3])
    assert covered(graph, customers=9) == "rabc"
    assert covered(graph, customers=6) == "rbc"
    assert covered(graph, customers=8, pumps=2) == "rab"
    assert covered(graph, customers=6, pumps=2) == "r"


def test_a_root_alone_passes_whatever_it_holds():
    assert covered(kite(customers=[9, 0, 0, 0]), customers=1) == "r"


@pytest.mark.parametrize(
    ("amounts", "most", "expected"),
    [
        ([0.1, 0.1, 0.1, 0.1], 0.3, 3),
        ([1 / 3, 1 / 3, 1 / 3, 1 / 3], 1, 3),
        ([1e-30, 0.5, 0.5, 0.5], 1, 1),
        ([0, 10**15, 1, 10**15], 10**15, 1),
        ([0, 10**15, 1, 10**15], 10**15 + 1, 3),
    ],
)
def test_sums_are_exact(amounts, most, expected):
    result = solve(kite(x=amounts), ["r"], 4, quotas={"x": most}, method="exact")
    assert (result.objective, result.status) == (expected, "optimal")


def test_marks_count_as_one_and_may_be_left_blank():
    assert covered(kite(hospital=[None, True, None, False]), hospital=0) == "rbc"


def test_a_blank_among_figures_counts_as_0_with_a_warning():
    with pytest.warns(InputWarning, match="1 node.*'c', have no 'customers'"):
        assert covered(kite(customers=[1, 5, 1, float("nan")]), customers=2) == "rbc"


def test_a_quota_narrows_domains_and_gives_reasons():
    instance = Instance.from_networkx(kite(customers=[1, 5, 1, 2]), ["r"], 4, quotas={"customers": 6})
    assert domains(instance) == {"r": ("r", "b", "c")}
    assert explain(instance, {"r": "r"}) == {
        "a": "beyond a quota",
        **dict.fromkeys("bc", "crowded out, or held back by a quota"),
    }
    (violation,) = check(instance, {"r": "rab"})
    assert (violation.rule, str(violation)) == (
        "quota",
        "the part of root 'r' has 7 of 'customers', over the quota of 6",
    )


def test_a_quota_that_no_part_can_reach_is_never_tested():
    instance = Instance.from_networkx(kite(customers=[1, 5, 1, 2]), ["r"], 3, quotas={"customers": 8})
    assert not Units(instance).problem().tests_parts
    assert Units(instance.replace(quotas={"customers": 7})).problem().tests_parts


def test_links_are_built_within_a_quota():
    graph = kite(customers=[1, 5, 1, 2])
    graph.remove_edges_from(["ra", "rc"])
    instance = Instance.from_networkx(graph, ["r"], 4, quotas={"customers": 6})
    assert reinforce(instance, 9, new_links=[("r", "a", 1), ("r", "c", 5)]).built == [("r", "c")]


@pytest.mark.parametrize(
    ("quotas", "message"),
    [
        ({"clients": 5}, "no node has the attribute 'clients'"),
        ({"customers": -1}, "quota of 'customers' is negative"),
        ({"customers": "many"}, "quota of 'customers' must be a number"),
        ({"debt": 5}, "amount of 'debt' of node 'a' is negative"),
        (500, "must be a mapping from names"),
    ],
)
def test_bad_quotas_are_refused(quotas, message):
    with pytest.raises(InputError, match=message):
        solve(kite(customers=[1] * 4, debt=[0, -1, 0, 0]), ["r"], 4, quotas=quotas)


def test_an_instance_needs_the_amounts():
    instance = Instance.from_networkx(kite(customers=[1] * 4), ["r"], 4)
    with pytest.raises(InputError, match="no amounts of 'customers'"):
        solve(instance, quotas={"customers": 3})
    assert solve(instance, quotas={"customers": 3}, amounts={"customers": [1, 5, 1, 1]}).covered == list(
        "rbc"
    )


def test_an_instance_file_keeps_its_quotas_until_they_are_replaced(folder):
    instance = Instance.from_networkx(kite(customers=[1, 5, 1, 2]), ["r"], 4, quotas={"customers": 6})
    write_instance(instance, "kite.json")
    assert json.loads(Path("kite.json").read_text())["version"] == 5
    assert read_instance("kite.json").fingerprint() == instance.fingerprint()
    assert solve("kite.json", quotas={"customers": 9}).objective == 4
    assert read_instance("kite.json", quotas={}).departures == []
    Path("nodes.csv").write_text("node,customers\nr,1\na,1\nb,1\nc,1\n")
    assert solve(read_instance("kite.json", nodes="nodes.csv")).objective == 4


@pytest.fixture
def tables(folder):
    Path("links.csv").write_text(LINKS)
    Path("nodes.csv").write_text("node;Customers;hospital\nr;1;\na;5,5;no\nb;1;\nc;2;yes\n")
    return "links.csv --nodes nodes.csv --roots r --max-size 4"


def test_the_flag_is_repeated_and_check_takes_it_from_the_solution(cli, tables):
    solved = cli(f"solve {tables} --quota customers=8 --quota hospital=0 --output plan.json")
    assert "Covered  3 of 4 nodes" in solved.out
    assert "hold at most 8 of customers and 0 of hospital" in solved.out
    assert "1 beyond a quota: c" in solved.out
    checked = cli(f"check {tables} plan.json")
    assert (checked.status, "taken from the solution: --quota;" in checked.err) == (0, True)
    assert (
        "has 7.5 of 'customers', over the quota of 7"
        in cli(f"check {tables} plan.json --quota customers=7").out
    )


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--quota customers", "takes NAME=AMOUNT"),
        ("--quota 5", "takes NAME=AMOUNT"),
        ("--quota customers=nan", "finite"),
        ("--quota customers=1 --quota customers=2", "twice"),
        ("--quota clients=1", "no column or attribute 'clients'"),
        ("--quota customers=1 --method price", "price does not take --quota"),
    ],
)
def test_bad_flags_are_refused(cli, tables, flags, message):
    refused = cli(f"solve {tables} {flags}")
    assert (refused.status, message in refused.err) == (2, True), refused.err


def test_a_suite_takes_quotas(cli, tables):
    Path("suite.toml").write_text(
        'methods = ["exact", "grasp"]\n[[instances]]\nfiles = "links.csv"\nnodes = "nodes.csv"\n'
        'roots = ["r"]\nmax_size = 4\nquotas = { customers = 4 }\n'
    )
    assert "grasp skipped 1 instance: no support for --quota" in cli("bench suite.toml --output out").out
    assert read_study("out").runs["objective"].tolist() == [3]
