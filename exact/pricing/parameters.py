"""The switches and limits of branch and price. No value of any of them makes a bound invalid."""

from dataclasses import dataclass

from biconpart.core.errors import OptionError
from biconpart.core.parameters import option_names, within

MASK_BITS = 62  # of a block in the dynamic program


@dataclass(frozen=True)
class PricingParameters:
    """Work is in arc scans, and profits are in the mean value of a node."""

    # The master problem
    most_listed: int = within(
        2_000, 0, 10**7
    )  # parts of a root, up to which all are listed and it needs no pricing engine
    most_entries: int = within(
        2_000_000, 0, 10**9
    )  # nodes over all domains; further roots count with all their room
    largest_for_lp: int = within(1_500, 0, 10**6)  # nodes; on more, subgradient steps alone find the prices
    subset_row_cuts: bool = True
    branching_candidates: int = within(
        6, 0, 1000
    )  # for strong branching; with 0, only the root node is solved

    # Heuristic pricing
    pool_size: int = within(500, 2, 10**6)  # columns of one root
    local_search: bool = True
    reuse: bool = True  # of the last hypergraph, at new prices
    sampling: bool = True
    sampling_from_work: int = within(
        20_000_000, 0, 10**15
    )  # a root whose exact pricing took less is not sampled

    # The choice of engine
    most_nodes: int = within(3_000, 0, 30_000)  # left by reduced-cost fixing, for either engine
    leads: bool = True
    leads_from_nodes: int = within(400, 0, 10**6)  # in a larger domain, the dynamic program begins with them
    cut_leads_from_nodes: int = within(600, 0, 10**6)  # where fixing leaves more, so does branch and cut
    first_work_limit: int = within(
        20_000_000, 1, 10**15
    )  # of the dynamic program; it doubles when that needs more
    trial_nodes: int = within(300, 0, 10**6)  # on a domain this small, branch and cut gets a trial ...
    trial_from_work: int = within(1_000_000, 0, 10**15)  # ... if the dynamic program took more than this

    # The dynamic program
    cost_for_each_work: float = within(300, 0, 1e12)  # a dearer decomposition is not tried; with 0, none is
    path_bounds_from: int = within(5_000, 0, 10**18)  # pairs of states in a join
    most_bits: int = within(18, 1, 30)  # for the nodes that meet in a join, the root among them
    most_cut_vertices: int = within(22, 1, 30)  # in one state
    most_states: int = within(2**21 - 2, 1, 2**21 - 2)
    most_hyperarcs: int = within(2**22, 1, 2**26)
    most_labels: int = within(2**20, 1, 2**26)
    finest_tolerance: float = within(1e-13, 1e-15, 1)  # of dominance between labels
    work_slice: int = within(1_000_000, 1, 10**9)  # between looks at the clock and the work limit

    def __post_init__(self) -> None:
        if self.most_bits + 2 * self.most_cut_vertices > MASK_BITS:
            raise OptionError(f"most_bits and twice most_cut_vertices must add up to at most {MASK_BITS}")


DEFAULTS = PricingParameters()
OPTIONS = tuple(option_names("pricing", DEFAULTS))
