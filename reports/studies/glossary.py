"""What the names of a study's families and methods mean, for its page."""

import re

import pandas as pd

from biconpart.instances.formats.stored.results import settings_of
from biconpart.instances.library.catalogue import entries

FAMILIES = {
    "disc": "Points in the plane, linked when near each other, and laid so that all can be covered.",
    "weighted": "Disc graphs whose nodes have demands, made so that all can be covered.",
    "planar": "Sparse planar graphs, made so that all nodes can be covered.",
    "tangled": "Sparse random graphs with no geometry, made so that all nodes can be covered.",
    "valued": "Planar graphs whose nodes have values, and compete for room.",
    "mended": "Planar graphs that lack some links, which can be built at a cost.",
    "carved": "Real networks whose limits are cut to the loads of a good solution, which makes that optimal.",
    "piece": "Pieces of real networks, of 125 to 165 nodes, with random roots and tight limits.",
    "subset-sum": "Subset sum problems, written as graphs with one root.",
    "moved": "Disc graphs whose roots are drawn again at random, so that no full cover need exist.",
    "uniform": "Random points in the plane, linked when near each other, with random roots.",
    "matpower": "Power grids from MATPOWER, with random roots.",
    "plants": "Power grids from MATPOWER, with their loads as weights and their largest plants as roots.",
    "topohub": "Telecom networks from TopoHub, with random roots.",
    "epanet": "Water networks from WNTR.",
}
# What a further word of a family's name adds.
ENDINGS = {
    "weighted": "Nodes have weights.",
    "link": "Parts survive the loss of a link, and not of a node.",
    "spurs": "A node on a spur goes with the one that it hangs from.",
    "unrooted": "The method chooses the roots.",
    r"hops(\d+)": r"No node is over \1 links from its root.",
    r"d([\d.]+)": r"The mean degree, or for subset sum the number of demands, is \1.",
    r"k(\d+)": r"\1 links are missing.",
    r"n(\d+)": r"It has \1 nodes.",
    r"to(\d+)": r"No demand is over \1.",
}
METHODS = {
    "auto": "biconpart's default, which searches and also tries to prove its solution optimal.",
    "anneal": "biconpart's search alone, built around simulated annealing.",
    "exact": "A short search, and then a proof by set packing or by branch and price.",
    "packing": "Set packing over a list of all valid parts.",
    "price": "Branch and price.",
    "cpsat": "The cut model, on the solver CP-SAT.",
    "mip": "The cut model, on a MIP solver.",
    "grow": "The construction of Jovanovic, Nishi and Voß (2017), repeated.",
    "grow-r": "GrowR of Jovanovic, Nishi and Voß (2017), which grows random parts anew.",
    "grow-n": "GrowN of Jovanovic, Nishi and Voß (2017), which grows neighbouring parts anew.",
    "grasp": "Greedy randomised constructions, each improved by local search.",
    "vns": "Variable neighbourhood search.",
    "aco": "Ant colony optimisation.",
}


def family_meanings(runs: pd.DataFrame) -> dict[str, str]:
    """Of the wide families, and of the narrower ones of ours that the tables by size name."""
    families = dict(list(runs.groupby("wide_family")))
    families |= {
        name: own for name, own in runs.groupby("family") if _known(str(name)) and name not in families
    }
    return {str(name): _family(str(name), families[name]) for name in sorted(families, key=str)}


def method_meaning(runs: pd.DataFrame) -> str:
    """Of one method's runs."""
    settings = settings_of(runs["parameters"].iloc[0])
    name = settings.get("method")
    if not isinstance(name, str):
        return "A method whose runs do not say what it is."
    if "source" in settings or name not in METHODS:
        meaning = (
            "A program of the study's authors." if name == "command" else "A function of the study's authors."
        )
    else:
        meaning = METHODS[name]
    options = dict(settings_of(settings.get("options")))
    if name in METHODS and options.pop("cold", False):
        meaning += " It ran cold, with no search of its own."
    shown = ", ".join(f"{option} = {value}" for option, value in options.items())
    return f"{meaning} Its options: {shown}." if options else meaning


def _family(name: str, runs: pd.DataFrame) -> str:
    if name not in FAMILIES and (runs["instance"] == name).all() and name not in entries():
        return "An instance that was given to the study."
    known = _known(name)
    first = known or name.split("-")[0]
    words = name.removeprefix(first).split("-")
    if known:
        meaning = FAMILIES[known]
    elif source := _source(first):
        roots = "its loads as weights and its largest plants as roots" if "load" in words else "random roots"
        meaning = f"A real network, with {roots}. Its source: {source}."
    elif (runs["family"] == name).all():
        meaning = f"Instances on the network {first}."
    else:
        return "The instances of that group in the study's suite."
    added = (
        match.expand(text)
        for word in words
        for ending, text in ENDINGS.items()
        if (match := re.fullmatch(ending, word))
    )
    return " ".join([meaning, *added])


def _known(name: str) -> str | None:
    return next((family for family in FAMILIES if f"{name}-".startswith(f"{family}-")), None)


def _source(network: str) -> str | None:
    return next(
        (entry["source"] for name, entry in entries().items() if name.startswith(f"{network}-")), None
    )
