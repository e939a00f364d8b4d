"""The parameters of the paper's methods."""

from dataclasses import dataclass

from biconpart.instances.errors import InputError, require_whole


@dataclass(frozen=True)
class GrowthParameters:
    """The defaults are the paper's."""

    p0: float = 0.5  # the chance that an ear that fits is accepted
    expansion: int = 12  # MaxExpLength: a part grows by 2 up to this many nodes in a turn
    regrow_size: int = 9  # RegrowSize: 2 up to this many parts are regrown at once
    iterations: int = 10_000  # solutions generated
    patience: int = 2_000  # iterations without improvement

    def __post_init__(self) -> None:
        if isinstance(self.p0, bool) or not isinstance(self.p0, int | float) or not 0 < self.p0 <= 1:
            raise InputError(f"p0 must be above 0 and at most 1, not {self.p0!r}")
        require_whole("expansion", self.expansion, 2)
        require_whole("regrow_size", self.regrow_size, 2)
        require_whole("iterations", self.iterations, 1)
        require_whole("patience", self.patience, 1)
