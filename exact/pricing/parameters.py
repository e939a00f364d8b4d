"""The switches and limits of branch and price. No value of any of them makes a bound invalid."""

from dataclasses import dataclass

MASK_BITS = 62  # of a block in the dynamic program


@dataclass(frozen=True)
class PricingParameters:
    """Work is in arc scans, and profits are in the mean value of a node."""

    # The master problem
    most_listed: int = 2_000  # parts of a root, up to which all are listed and it needs no pricing engine
    most_entries: int = 2_000_000  # nodes over all domains; further roots count with all their room
    largest_for_lp: int = 1_500  # nodes; on more, subgradient steps alone find the prices
    subset_row_cuts: bool = True
    branching_candidates: int = 6  # for strong branching; with 0, only the root node is solved

    # Heuristic pricing
    pool_size: int = 500  # columns of one root
    local_search: bool = True
    reuse: bool = True  # of the last hypergraph, at new prices
    sampling: bool = True
    sampling_from_work: int = 20_000_000  # a root whose exact pricing took less is not sampled

    # The choice of engine
    most_nodes: int = 3_000  # left by reduced-cost fixing, for either engine
    leads: bool = True
    leads_from_nodes: int = 400  # in a larger domain, the dynamic program begins with them
    cut_leads_from_nodes: int = 600  # where fixing leaves more, so does branch and cut
    first_work_limit: int = 20_000_000  # of the dynamic program; it doubles when that needs more
    trial_nodes: int = 300  # on a domain this small, branch and cut gets a trial ...
    trial_from_work: int = 1_000_000  # ... if the dynamic program took more than this

    # The dynamic program
    cost_for_each_work: float = 300  # a dearer decomposition is not tried; with 0, none is
    path_bounds_from: int = 5_000  # pairs of states in a join
    most_bits: int = 18  # for the nodes that meet in a join, the root among them
    most_cut_vertices: int = 22  # in one state
    most_states: int = 2**21 - 2
    most_hyperarcs: int = 2**22
    most_labels: int = 2**20
    finest_tolerance: float = 1e-13  # of dominance between labels
    work_slice: int = 1_000_000  # between looks at the clock and the work limit

    def __post_init__(self) -> None:
        if not 1 <= self.most_bits <= 30 or self.most_cut_vertices < 1:
            raise ValueError("most_bits must be from 1 to 30, and most_cut_vertices at least 1")
        if self.most_bits + 2 * self.most_cut_vertices > MASK_BITS:
            raise ValueError(f"the bits, and the cut vertices of two states, must fit in {MASK_BITS} bits")
        if self.pool_size < 2:
            raise ValueError("a pool must have room for its best column and one more")


DEFAULTS = PricingParameters()
