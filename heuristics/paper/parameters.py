"""The parameters of the paper's methods."""

from dataclasses import dataclass
from numbers import Integral

from biconpart.core.errors import OptionError

NO_STOPPING_RULE = {"iterations": 2**62, "patience": 2**62}


@dataclass(frozen=True)
class GrowthParameters:
    """The defaults are the paper's. The last two are its stopping rule."""

    p0: float = 0.5  # the chance that an ear that fits is accepted
    expansion: int = 12  # MaxExpLength: a part grows by 2 up to this many nodes in a turn
    regrow_size: int = 9  # RegrowSize: 2 up to this many parts are regrown at once
    iterations: int = 10_000  # solutions generated
    patience: int = 2_000  # iterations without improvement

    def __post_init__(self) -> None:
        if isinstance(self.p0, bool) or not isinstance(self.p0, int | float) or not 0 < self.p0 <= 1:
            raise OptionError(f"p0 must be above 0 and at most 1, not {self.p0!r}")
        for name, least in (("expansion", 2), ("regrow_size", 2), ("iterations", 1), ("patience", 1)):
            value = getattr(self, name)
            if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
                raise OptionError(f"{name} must be a whole number of at least {least}, not {value!r}")
