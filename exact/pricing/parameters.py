"""What an option can set of branch and price. No value of any of these makes a bound invalid."""

from dataclasses import dataclass

from biconpart.core.errors import OptionError
from biconpart.core.parameters import option_names, within

MASK_BITS = 62  # of a block in the dynamic program
MANY = 10**6
MUCH_WORK = 10**15


@dataclass(frozen=True)
class PricingParameters:
    """Work is in arc scans, and profits are in the mean value of a node."""

    # The master problem
    most_listed: int = within(2_000, 0, MANY)  # parts of a root, up to which all are listed and none priced
    most_entries: int = within(2_000_000, 0, 10**9)  # over all domains; further roots count with their room
    largest_for_lp: int = within(1_500, 0, MANY)  # nodes; on more, subgradient steps alone find the prices
    subset_row_cuts: bool = True
    branching_candidates: int = within(6, 0, 1000)  # for strong branching; with 0, only the root is solved
    rounding_share: float = within(0.15, 0, 1)  # of the time

    # Heuristic pricing
    pool_size: int = within(500, 2, MANY)  # columns of one root
    local_search: bool = True
    reuse: bool = True  # of the last hypergraph, at new prices
    sampling: bool = True
    sampling_from_work: int = within(20_000_000, 0, MUCH_WORK)  # that a root's exact pricing took

    # The choice of engine
    most_nodes: int = within(3_000, 0, 30_000)  # left by reduced-cost fixing, for either engine
    aspirations: bool = True
    aspirations_from_nodes: int = within(400, 0, MANY)  # of a domain; the dynamic program begins with them
    cut_aspirations_from_nodes: int = within(600, 0, MANY)  # left by fixing; so does branch and cut
    first_work_limit: int = within(20_000_000, 1, MUCH_WORK)  # of the dynamic program; it doubles at need
    trial_nodes: int = within(300, 0, MANY)  # on a domain this small, branch and cut gets a trial ...
    trial_from_work: int = within(1_000_000, 0, MUCH_WORK)  # ... if the dynamic program took more than this

    # The dynamic program
    cost_for_each_work: float = within(300.0, 0, 1e12)  # a dearer decomposition is not tried; with 0, none is
    path_bounds_from: int = within(5_000, 0, MUCH_WORK)  # pairs of states in a join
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
