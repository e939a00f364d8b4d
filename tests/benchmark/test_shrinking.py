import shlex
from pathlib import Path

import networkx as nx
import pytest

from biconpart import Instance, InvalidSolutionError, read_instance, solve, weighted_discs, write_instance
from biconpart.benchmark.shrinking import Shrinker

METHODS = """
def bare(instance):
    return {root: [root] for root in instance.roots}

def crashes(instance):
    if len(instance.links) < 3:
        raise KeyError("another fault")
    raise KeyError("the fault")

def invalid(instance):
    graph = instance.to_networkx()
    return {root: [root, *list(graph[root])[:1]] for root in instance.roots}

def claims(instance, report):
    report(bare(instance), bound=instance.total_weight(instance.roots))
claims.kind = "exact"
"""


@pytest.fixture(autouse=True)
def files(folder):
    Path("faulty.py").write_text(METHODS)
    write_instance(weighted_discs(3, 8, seed=1)[0], "big.json")


def shrunk(cli, method, file="big.json"):
    done = cli(f"shrink {file} --method faulty:{method} --output small.json --plot small.svg")
    assert done.status == 0
    return read_instance("small.json"), done.out


@pytest.mark.parametrize(("method", "fault"), [("bare", "misses the optimum"), ("claims", "a false bound")])
def test_a_wrong_value_shrinks_to_one_ring_of_the_graph(cli, method, fault):
    small, printed = shrunk(cli, method)
    assert fault in printed
    assert len(small.nodes) == len(small.links) <= 4
    assert set(small.edges) <= set(read_instance("big.json").edges)
    assert small.optimum == small.total_weight(small.nodes)
    assert "The optimum" in Path("small.svg").read_text(encoding="utf-8")


def test_a_crash_does_not_turn_into_another(cli):
    small, printed = shrunk(cli, "crashes")
    assert (len(small.links), "'the fault'" in printed) == (3, True)


def test_an_invalid_answer_stays_invalid(cli):
    small, _ = shrunk(cli, "invalid")
    assert len(small.nodes) == 2
    with pytest.raises(InvalidSolutionError):
        solve(small, method="faulty:invalid")


def test_a_long_ring_is_contracted(cli):
    write_instance(Instance.from_networkx(nx.cycle_graph(30), [0], 30), "ring.json")
    assert len(shrunk(cli, "bare", "ring.json")[0].nodes) == 3


def test_a_method_that_is_right_leaves_nothing_to_shrink(cli):
    done = cli("shrink big.json --method auto --output small.json")
    assert (done.status, "nothing to shrink" in done.err, Path("small.json").exists()) == (1, True, False)


@pytest.mark.parametrize("ending", ["interrupted", "the time is up"])
def test_an_early_end_keeps_the_smallest_so_far(cli, monkeypatch, ending):
    def end_after_one_gain(shrinker, reduction, gone, keeps=Shrinker._keeps_the_fault):
        if len(shrinker.smallest.instance.nodes) < 24:
            if ending == "interrupted":
                raise KeyboardInterrupt
            shrinker._sandbox.stop.set()
        return keeps(shrinker, reduction, gone)

    monkeypatch.setattr(Shrinker, "_keeps_the_fault", end_after_one_gain)
    done = cli("shrink big.json --method faulty:bare --output small.json")
    assert (done.status, ending in done.err, len(read_instance("small.json").nodes)) == (0, True, 12)


def test_verify_names_a_command_that_works(cli, blank_charts):
    command = cli("verify big.json --methods faulty:bare").err.partition("for faulty:bare: biconpart ")[2]
    assert cli("", *shlex.split(command.splitlines()[0])).status == 0
    assert Path("small.png").exists()
