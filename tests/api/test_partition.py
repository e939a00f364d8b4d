"""Random calls on a Partition, held against the checker and against brute force."""

import contextlib
import copy
import itertools
import math
import pickle
import random
import warnings

import networkx as nx
import numpy as np
import pytest

from biconpart import InputError, Instance, Partition, check, planted_discs, planted_planar
from support import instance_of, random_instance

JUNK = [
    -1,
    10**30,
    -(10**30),
    1.5,
    math.nan,
    None,
    "a",
    (),
    [[0]],
    [None],
    [-1],
    [10**30],
    object(),
    np.zeros((2, 2)),
]


def varied_instance(seed):
    """Under both rules, with or without weights, values and double circuits."""
    rng = random.Random(seed)
    instance = random_instance(seed, weighted=seed % 3 > 0)
    if seed % 5 == 0:
        instance = instance.replace(values=[rng.randint(0, 9) / 2 for _ in instance.nodes])
    if rng.random() < 0.5:
        edges = instance.edges
        with warnings.catch_warnings(action="ignore"):
            instance = instance.replace(survive="link", edges=edges + rng.sample(edges, len(edges) // 4))
    return instance


def parts_of(instance, owner):
    return {
        root: [instance.nodes[node] for node in np.flatnonzero(owner == part)]
        for part, root in enumerate(instance.roots)
    }


def is_valid_with(instance, owner, part, nodes):
    """The part with these nodes, while all others are bare."""
    alone = np.where(owner == part, part, -1)
    alone[list(nodes)] = part
    alone[[instance.index[root] for root in instance.roots]] = range(len(instance.roots))
    return not check(instance, parts_of(instance, alone))


def can_grow(instance, owner, part, steal=False):
    roots = {instance.index[root] for root in instance.roots}
    others = [
        node for node, own in enumerate(owner) if node not in roots and (own < 0 or (steal and own != part))
    ]
    room = (
        instance.limits[part] - instance.total_weight(parts_of(instance, owner)[instance.roots[part]]) + 1e-9
    )
    sets = (nodes for size in range(1, len(others) + 1) for nodes in itertools.combinations(others, size))
    fitting = (
        nodes for nodes in sets if sum(instance.weight(instance.nodes[node]) for node in nodes) <= room
    )
    return any(is_valid_with(instance, owner, part, nodes) for nodes in fitting)


def require_consistent(instance, partition):
    solution, parts = partition.solution(), parts_of(instance, partition.owner)
    assert check(instance, solution) == []
    assert {root: list(nodes) for root, nodes in solution.parts.items()} == parts
    assert partition.value == instance.total_value(solution.covered)
    for part, (root, limit) in enumerate(zip(instance.roots, instance.limits, strict=True)):
        assert partition.room(part) == pytest.approx(limit - instance.total_weight(parts[root]))
        assert sorted(partition.members(part)) == np.flatnonzero(partition.owner == part).tolist()


@pytest.mark.parametrize("first", range(0, 120, 30))
def test_any_calls_keep_it_valid_and_a_refused_one_changes_nothing(first):
    for seed in range(first, first + 30):
        instance, rng = varied_instance(seed), random.Random(seed)
        partition, size = Partition(instance, seed), len(instance.nodes)
        committed = partition.owner.copy()
        for _ in range(40):
            before, part, call = partition.owner.copy(), rng.randrange(len(instance.roots)), rng.randrange(9)
            if call in (0, 1):
                for ear in partition.ears(part, 3, steal=call == 1)[:1]:
                    assert call == 1 or (before[list(ear)] < 0).all()
                    partition.add(part, ear)
                    assert (partition.owner[list(ear)] == part).all()
            elif call == 2:
                nodes = rng.sample(range(size), rng.randint(1, 3))
                is_free = all(
                    before[node] != part and instance.nodes[node] not in instance.roots for node in nodes
                )
                if is_free and is_valid_with(instance, before, part, nodes):
                    partition.add(part, nodes)
                else:
                    with pytest.raises(ValueError):
                        partition.add(part, nodes)
                    assert (partition.owner == before).all()
            elif call == 3 and instance.nodes[node := rng.randrange(size)] not in instance.roots:
                partition.drop(node)
                assert partition.owner[node] == -1
            elif call == 4:
                partition.clear(part)
                assert len(partition.members(part)) == 1
            elif call == 5:
                partition.grow(
                    [part, part], rng.choice([None, np.random.default_rng(seed).integers(0, 3, size)])
                )
            elif call == 6:
                partition.commit()
                committed = before
            elif call == 7:
                partition.undo()
                assert (partition.owner == committed).all()
            elif call == 8:
                method = rng.choice([partition.add, partition.ears, partition.grow])
                with contextlib.suppress(ValueError):
                    method(rng.choice([part, *JUNK]), rng.choice(JUNK))
                with pytest.raises(ValueError):
                    rng.choice([partition.drop, partition.clear, partition.room, partition.neighbours])(
                        rng.choice(JUNK)
                    )
            require_consistent(instance, partition)


def test_it_finds_an_ear_whenever_one_fits_and_grows_until_none_does():
    for seed in range(150):
        instance = varied_instance(seed)
        partition = Partition(instance, seed)
        assert bool(partition.ears(0, 1)) == can_grow(instance, partition.owner, 0)
        partition.grow(appeal=np.arange(len(instance.nodes)) % 3 if seed % 2 else None)
        for part in range(len(instance.roots)):
            assert not can_grow(instance, partition.owner, part)
            assert bool(partition.ears(part, 1, steal=True)) == can_grow(
                instance, partition.owner, part, steal=True
            )


def test_a_light_ear_is_found_behind_heavy_shortcuts():
    """From either end, the first path to m is through a heavy node, and then the rest does not fit."""
    edges = "ra aH Hm ab bc cm mn nG Gz nx xy yz zr"
    weights = [4 if node in "GH" else 1 for node in sorted(set(edges) - {" "})]
    instance = instance_of(edges, "r", 9, weights=weights)
    for seed in range(20):
        partition = Partition(instance, seed)
        partition.grow()
        assert partition.value == 9


def test_neighbours_touch_by_a_link_or_through_uncovered_nodes():
    instance, _ = planted_planar(9, 12, seed=1)
    partition, graph = Partition(instance), nx.convert_node_labels_to_integers(instance.to_networkx())
    partition.grow([0, 2, 4, 6])
    owner = partition.owner
    for part in range(9):
        reached = nx.node_connected_component(
            graph.subgraph(np.flatnonzero((owner == part) | (owner < 0))), partition.members(part)[0]
        )
        assert partition.neighbours(part) == sorted(
            {owner[node] for node in nx.node_boundary(graph, reached)}
        )


def test_appeal_steers_by_node_and_by_part():
    """Each root can close one of two rings, which differ only far from it."""
    instance = instance_of("ra ab bc cr rd de ef fr RA AB BC CR RD DE EF FR", "rR", 4)
    appeal = np.array([[1000 if node in liked else 1 for node in instance.nodes] for liked in ("bB", "eE")])
    for given, wanted in ((appeal[0], "bB"), (appeal, "bE")):
        hits = 0
        for seed in range(30):
            partition = Partition(instance, seed)
            partition.grow(appeal=given)
            hits += set(wanted) <= set(partition.solution().covered)
        assert hits >= 27


@pytest.mark.parametrize("bad", [-1, math.nan, math.inf])
def test_a_bad_appeal_changes_nothing(bad):
    instance, _ = planted_discs(3, 20)
    partition = Partition(instance)
    with pytest.raises(ValueError, match="appeal"):
        partition.grow(appeal=np.where(np.arange(60) % 4, 1, bad))
    assert partition.value == 3


def test_it_starts_from_a_solution_repeats_by_its_seed_and_its_owner_cannot_be_written():
    instance, planted = planted_discs(4, 10)
    partition = Partition(instance, start=planted)
    partition.clear(0)
    partition.undo()
    assert partition.value == 40
    with pytest.raises(ValueError):
        partition.owner.flags.writeable = True
    grown = [Partition(instance, seed) for seed in (1, 1, 2)]
    for partition in grown:
        partition.grow()
    assert grown[0].solution() == grown[1].solution() != grown[2].solution()


@pytest.mark.parametrize(
    ("change", "message"),
    [({"spurs": True}, "spurs"), ({"parts": 1}, "chooses"), ({"new_links": [(1, 3, 1)]}, "new links")],
)
def test_other_rules_are_refused_by_name(change, message):
    with pytest.raises(InputError, match=message):
        Partition(Instance.from_networkx(nx.cycle_graph(4), [0], 4).replace(**change))


def wander(partition, parts, seed):
    """Random moves, and what each gave."""
    rng, seen = random.Random(seed), []
    for _ in range(15):
        part = rng.randrange(parts)
        ears = partition.ears(part, 2, steal=True)
        if ears:
            partition.add(part, ears[0])
        rng.choice([partition.grow, partition.commit, partition.undo, lambda: partition.clear(part)])()  # noqa: B023
        seen.append((ears, partition.members(part), partition.value, partition.owner.tolist()))
    return seen


@pytest.mark.parametrize(
    "copied",
    [Partition.copy, copy.copy, copy.deepcopy, lambda partition: pickle.loads(pickle.dumps(partition))],
)
def test_a_copy_changes_by_itself_and_goes_on_as_the_original_would(copied):
    for seed in range(40):
        instance = varied_instance(seed) if seed % 4 else planted_discs(5, 10, seed=seed)[0]
        original, parts = Partition(instance, seed), len(instance.roots)
        wander(original, parts, seed)
        before, twin = original.owner.tolist(), copied(original)
        moves = wander(twin, parts, seed + 1)
        assert original.owner.tolist() == before
        assert wander(original, parts, seed + 1) == moves


@pytest.mark.parametrize("seed", range(30))
def test_add_and_drop_return_the_nodes_that_they_uncover(seed):
    instance, rng = varied_instance(seed), random.Random(seed)
    partition = Partition(instance, seed)
    others = [place for place, node in enumerate(instance.nodes) if node not in instance.roots]
    for _ in range(20):
        before, part = partition.owner.copy(), rng.randrange(len(instance.roots))
        ears = partition.ears(part, 1, steal=True)
        lost = (
            partition.add(part, ears[0])
            if ears and rng.random() < 0.7
            else partition.drop(rng.choice(others))
        )
        assert lost == np.flatnonzero((before >= 0) & (partition.owner < 0)).tolist()


def test_a_stolen_ear_displaces_what_hung_on_it():
    partition = Partition(instance_of("ra ab br sb sc cb", "rs", 3), start={"r": "rab", "s": "s"})
    place = partition._instance.index
    assert partition.add(1, [place["b"], place["c"]]) == [place["a"]]


@pytest.mark.parametrize("seed", range(10))
def test_a_partition_starts_from_an_owner_array(seed):
    instance = varied_instance(seed)
    grown = Partition(instance, seed)
    grown.grow()
    for owner in (grown.owner, grown.owner.tolist()):
        assert Partition(instance, start=owner).solution() == grown.solution()


@pytest.mark.parametrize(
    ("owner", "message"),
    [
        ([0, 0], "each of the 3 nodes"),
        ([0, 0, 1], "from -1 to 0"),
        ([0.0] * 3, "whole number"),
        ([-1, 0, 0], "is not valid"),
    ],
)
def test_an_owner_array_is_checked(owner, message):
    with pytest.raises(InputError, match=message):
        Partition(instance_of("ra ab br", "r", 3), start=owner)
