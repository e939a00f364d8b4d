"""All that is derived from the list of variants, or must agree with it."""

import inspect
import itertools
import re
import subprocess
import sys
import warnings
from pathlib import Path

import networkx as nx
import pytest

from biconpart import InputError, Instance, check, explain, read_instance, solve, write_instance
from biconpart.instances.variants import BY_NAME, CONDITIONS, TERMS, VARIANTS, relabelled
from biconpart.solving.methods import METHODS

pytestmark = pytest.mark.filterwarnings("ignore::biconpart.InputWarning")
DOCS = Path(__file__).parents[2] / "docs"


def without_e(root, nodes):
    return nodes.count("e")


# A new variant needs an entry here.
SAMPLES = {
    "weights": {"weights": "load"},
    "survive": {"survive": "link"},
    "spurs": {"spurs": True},
    "parts": {"parts": 2, "candidates": list("rsa"), "roots": None},
    "values": {"values": "worth"},
    "new_links": {"new_links": [("g", "s", 0.5)]},
    "ratings": {"ratings": "outage", "max_loading": 90, "weights": "load"},
    "max_hops": {"max_hops": 1},
    "pins": {"pins": {"b": "s"}},
    "quotas": {"quotas": {"worth": 7}},
    "conditions": {"conditions": [without_e]},
}


def sample(*names):
    graph = nx.Graph()
    graph.add_edges_from("ra ab br bc cr cd ds se ed sf fe fg".split(), reactance=1, rating=6)
    for place, node in enumerate(graph):
        graph.nodes[node].update(load=1 + place % 2, worth=1 + place % 3)
    terms = {"roots": ["r", "s"], "max_size": 6, "ratings": "none"}
    for name in names:
        terms |= SAMPLES[name]
    with warnings.catch_warnings(action="ignore"):
        return Instance.from_networkx(graph, **terms)


def bare_roots(instance):
    return solve(instance, max_iterations=1, threads=1).parts


@pytest.mark.parametrize("function", [Instance, solve])
def test_the_public_signatures_spell_out_every_term(function):
    assert TERMS.keys() <= inspect.signature(function).parameters.keys()


def test_every_term_is_in_the_api_reference_and_every_reason_in_the_manual():
    assert [keyword for keyword in TERMS if f"`{keyword}`" not in (DOCS / "api.md").read_text("utf-8")] == []
    manual = (DOCS / "problem.md").read_text("utf-8")
    assert [condition.name for condition in CONDITIONS if f"| {condition.ruled_out} |" not in manual] == []


def test_the_manual_says_which_methods_take_what():
    rows = re.findall(r"^\| `(--[^`]+)` \| (.*) \|$", (DOCS / "methods.md").read_text("utf-8"), re.MULTILINE)
    assert {flag: re.findall("`(.*?)`", methods) for flag, methods in rows} == {
        variant.flag: [name for name, method in METHODS.items() if variant.name in method.takes]
        for variant in VARIANTS
        if variant.terms
    }


@pytest.mark.parametrize("name", BY_NAME)
def test_a_variant_lasts_through_a_copy_a_file_and_new_labels(name, folder):
    instance = sample(name)
    assert name in instance.departures
    assert instance.replace().fingerprint() == instance.fingerprint() != sample().fingerprint()
    write_instance(instance, "instance.json")
    assert (
        read_instance("instance.json", conditions=instance.conditions).fingerprint() == instance.fingerprint()
    )
    new = {node: node.upper() for node in instance.nodes}
    copy = instance.replace(
        nodes=new.values(),
        edges=[(new[one], new[other]) for one, other in instance.edges],
        roots=[new[root] for root in instance.roots] or None,
        equipment=instance.equipment,
        **relabelled(instance, new),
    )
    assert solve(copy, method="exact").objective == solve(instance, method="exact").objective


@pytest.mark.parametrize("names", list(itertools.combinations_with_replacement(BY_NAME, 2)), ids="+".join)
def test_every_pair_with_every_method_is_solved_or_refused_by_name(names):
    flags = [BY_NAME[name].flag for name in names]
    if names[0] in BY_NAME[names[1]].excludes:
        with pytest.raises(InputError, match=f"{flags[1]} does not go with {flags[0]}"):
            sample(*names)
        return
    instance = sample(*names)
    best = solve(instance, method="exact", threads=1)
    assert best.status == "optimal"
    assert explain(instance, best).keys() == set(instance.nodes) - set(best.covered)
    for name, method in METHODS.items():
        if foreign := [BY_NAME[own].flag for own in instance.departures if own not in method.takes]:
            with pytest.raises(InputError, match=f"{name} .*(does not take|takes no) ({'|'.join(foreign)})"):
                solve(instance, method=name)
        else:
            result = solve(instance, method=name, max_iterations=30, threads=1)
            assert not check(instance, result), name
            assert result.objective <= best.objective <= result.upper_bound, name


@pytest.mark.parametrize("name", BY_NAME)
def test_a_users_method_gets_a_variant_that_it_says_it_takes(name):
    def method(instance):
        return bare_roots(instance)

    method.takes = [name]
    assert not check(sample(name), solve(sample(name), method=method))


def test_the_checker_loads_none_of_the_solvers_code():
    code = (
        "import sys, networkx as nx, biconpart\n"
        "graph = nx.Graph(); graph.add_edges_from(['ra', 'ab', 'br', 'rs'], reactance=1, rating=9)\n"
        "instance = biconpart.Instance.from_networkx(graph, ['r'], 9, weights=dict.fromkeys(graph, 1),\n"
        "    spurs=True, ratings='outage', max_hops=1, pins={'a': 'r'}, conditions=[lambda root, nodes: 0],\n"
        "    quotas={'x': 9}, amounts={'x': [1] * 4})\n"
        "assert biconpart.check(instance, {'r': 'rabs'}) == []\n"
        "print([name for name in sys.modules if name.startswith('biconpart.core')])\n"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
