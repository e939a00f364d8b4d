"""Random numbers for the kernels, the same on every platform."""

import hashlib


class Rng:
    """The high half of a 64-bit linear congruential generator, with Knuth's MMIX multiplier."""

    def __init__(self, seed: object) -> None:
        self.state = int.from_bytes(hashlib.sha256(str(seed).encode()).digest()[:8], "little")
        self.multiplier = 6364136223846793005

    def bits(self) -> int:
        self.state = self.state * self.multiplier + 1
        return self.state >> 32

    def below(self, count: int) -> int:
        self.bits()
        return ((self.state >> 32) * count) >> 32

    def unit(self) -> float:
        """Uniform, and strictly between 0 and 1."""
        return (self.bits() + 0.5) / 4294967296.0
