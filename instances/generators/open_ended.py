"""Graphs whose optimum is unknown and seldom covers every node."""

from biconpart.instances.errors import InputError, require_whole
from biconpart.instances.generators.disc import disc_edges, disc_reach, planted_discs
from biconpart.instances.generators.planting import seeded
from biconpart.instances.instance import Instance


def moved_roots(parts: int, max_size: int, alpha: float = 2.0, seed: int = 0) -> Instance:
    """A `planted_discs` graph whose roots are drawn again, anywhere."""
    instance, _ = planted_discs(parts, max_size, alpha, seed)
    roots = seeded(seed, parts, max_size, 2).choice(len(instance.nodes), parts, replace=False).tolist()
    return instance.replace(roots=roots, name=instance.name.replace("disc", "moved"))


def uniform_discs(
    parts: int, max_size: int, alpha: float = 2.0, seed: int = 0, nodes: int | None = None
) -> Instance:
    """A plain random disc graph with random roots, on `parts` × `max_size` nodes unless `nodes` is given."""
    require_whole("the number of parts", parts, 1)
    require_whole("the maximum size", max_size, 1)
    size = parts * max_size if nodes is None else nodes
    if size < parts:
        raise InputError(f"{size} nodes cannot hold {parts} roots")
    reach = disc_reach(size, alpha)
    random = seeded(seed, parts, max_size, 3)
    positions = random.rand(size, 2)
    roots = random.choice(size, parts, replace=False).tolist()
    name = f"uniform-a{alpha:g}-{parts}x{max_size}{'' if nodes is None else f'-n{nodes}'}-s{seed}"
    return Instance(
        range(size), disc_edges(positions, reach), roots, max_size, positions=positions, name=name
    )
