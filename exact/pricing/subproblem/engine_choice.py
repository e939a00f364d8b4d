"""Which engine prices a root exactly. Both prove the same bound, so this is only a matter of time.

The dynamic program is far faster where the graph comes apart at few nodes, and only it can price cuts. But it
shows nothing until it ends, and branch and cut can stop at any time.
"""

from enum import Enum, auto

from biconpart.exact.pricing.parameters import PricingParameters

MOST_WORK_FOR_CUTS = 100_000_000  # up to this work limit, it is tried again at once for the sake of cuts


class State(Enum):
    DYNAMIC_PROGRAM = auto()
    OUT_OF_WORK = auto()  # it gave up, and a higher work limit may do: it goes on if there are cuts to price
    TOO_HARD = auto()  # it gave up on width or memory, or its work limit is very high


class EngineChoice:
    """In the two states in which the dynamic program has given up, branch and cut works for a while.

    Apart from that, a small, dense domain gives branch and cut one trial. It keeps the root for as long as it
    needs no more than about twice the work.
    """

    def __init__(self, domain_size: int, parameters: PricingParameters) -> None:
        self._parameters = parameters
        self.state = State.DYNAMIC_PROGRAM
        self.work_limit = parameters.first_work_limit  # of the next dynamic program
        self._work_until_retry = 0
        self._was_solved_by_cuts = False
        self._may_have_trial = domain_size <= parameters.trial_nodes
        self._trial_limit: int | None = None

    @property
    def is_on_trial(self) -> bool:
        return self._trial_limit is not None

    def wants_dynamic_program(self, has_cuts: bool) -> bool:
        if self.is_on_trial:
            return False
        return self.state is State.DYNAMIC_PROGRAM or (self.state is State.OUT_OF_WORK and has_cuts)

    def new_prices(self) -> None:
        """The dynamic program proves high aspirations sooner, unless branch and cut just solved the root."""
        if not self._was_solved_by_cuts:
            self.state = State.DYNAMIC_PROGRAM
        self._was_solved_by_cuts = False

    def after_dynamic_program(self, work: int, gave_up: bool, has_cuts: bool) -> None:
        parameters = self._parameters
        if gave_up:
            is_out_of_work = self.work_limit <= min(work, MOST_WORK_FOR_CUTS)
            self.state = State.OUT_OF_WORK if is_out_of_work else State.TOO_HARD
            self._work_until_retry = self.work_limit
            if 2 * work > self.work_limit:
                self.work_limit *= 2
        if self._may_have_trial and not has_cuts and work > parameters.trial_from_work:
            self._trial_limit = 2 * work + parameters.first_work_limit

    def after_branch_and_cut(self, work: int, work_at_these_prices: int, is_solved: bool) -> None:
        self._was_solved_by_cuts = is_solved
        self._work_until_retry -= work
        if self._work_until_retry <= 0:
            self.state = State.DYNAMIC_PROGRAM
        if self._trial_limit is not None and work_at_these_prices > self._trial_limit:
            self._trial_limit = None
            self._may_have_trial = False
