"""Settles what the double circuits of each table are, and joins several tables into one network."""

from dataclasses import replace

import numpy as np

from biconpart.instances.errors import InputError
from biconpart.instances.formats.network import Labels, Network
from biconpart.instances.links import IndexedEdges, fold

REVERSES = ("same", "parallel")


def settle_circuits(network: Network, asked: str | None) -> None:
    """A link's reverse is a second circuit only if the file says so, or the user. `asked` is --reverse."""
    edges = network.edges
    if asked is not None or edges.reverse is not None:
        network.edges = replace(edges, reverse=asked or edges.reverse)
        is_same = network.edges.reverse == "same"
    else:
        is_same = _has_reverses(network) and _guess_that_reverses_are_the_same(network)
    if is_same and network.equipment:
        network.equipment = network.equipment.without_reverses()


def _guess_that_reverses_are_the_same(network: Network) -> bool:
    edges, size = network.edges, len(network.nodes)
    if not (network.is_multigraph or network.is_circuit_list):
        network.edges = replace(edges, reverse="same")
    as_one, as_two = (len(fold(replace(edges, reverse=way), size).doubles) for way in REVERSES)
    if as_one == as_two:
        return as_one > 0 and (edges.directed or network.edges.reverse == "same")
    opening = f"{as_two - as_one} link(s) are given in both directions, and each counts as"
    if len(fold(network.edges, size).doubles) == as_one:
        network.doubts.append(f"{opening} one circuit; if they are double circuits, say --reverse parallel")
        return True
    if network.is_circuit_list:
        network.doubts.append(f"{opening} a double circuit, as usual in a grid; if not, say --reverse same")
    return False


def join(network: Network, other: Network) -> None:
    """Add the nodes and links of `other`."""
    if network.lines and other.lines and len({network.coordinates, other.coordinates} - {None}) > 1:
        raise InputError("the layers are in different coordinate systems; reproject them to one in your GIS")
    labels, own = Labels(network.nodes), fold(network.edges, len(network.nodes)).circuits
    places = [labels.index.setdefault(labels.find(node), len(labels.index)) for node in other.nodes]
    added = np.array(places, np.int32)[fold(other.edges, len(other.nodes)).circuits]
    network.nodes = list(labels.index)
    network.edges = IndexedEdges(np.concatenate([own, added]), reverse="parallel")
    if network.equipment and other.equipment:
        network.equipment = network.equipment.joined(other.equipment, np.array(places, np.int32))
    network.lines += other.lines
    network.places = other.places | network.places
    network.coordinates = network.coordinates or other.coordinates
    network.origins += other.origins
    network.doubts += other.doubts


def _has_reverses(network: Network) -> bool:
    tails, heads = network.edges.pairs.T
    return bool((tails < heads).any() and (tails > heads).any())
