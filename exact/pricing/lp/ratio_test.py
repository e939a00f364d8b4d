"""The bound-flipping ratio test with Harris's tolerance, which picks the index that enters the basis."""

import numpy as np
from cython.cimports.libc.math import fabs

from biconpart.core.problem import ints

LEAST_PIVOT = 1e-7
HARRIS = 1e-9  # how far a dual may cross 0, for the sake of a larger pivot


class RatioTest:
    """Indices whose duals change sign on the way go to their other bound.

    After `choose`, those are `index[count:offered]`.
    """

    def __init__(self, most: int) -> None:
        self.index = ints(most)
        self.distance = np.zeros(most)
        self.speed = np.zeros(most)
        self.relief = np.zeros(most)
        self.offered = 0
        self.count = 0

    def offer(self, index: int, dual: float, speed: float, span: float) -> None:
        """`dual` falls to 0 at `speed` as the step grows. The index's bounds are `span` apart."""
        if speed > LEAST_PIVOT and span > 0:
            self.index[self.offered] = index
            self.distance[self.offered] = max(dual, 0.0)
            self.speed[self.offered] = speed
            self.relief[self.offered] = speed * span
            self.offered += 1

    def choose(self, violation: float) -> int:
        """The entering index, with the step in `step`. -1 if even all flips leave the violation."""
        self.count = self.offered
        self.step = 0
        while self.count:
            longest = 1e300
            for number in range(self.count):
                if self.distance[number] + HARRIS < longest * self.speed[number]:
                    longest = (self.distance[number] + HARRIS) / self.speed[number]
            before, best, largest = self.count, -1, 0.0
            for number in range(before - 1, -1, -1):
                if self.distance[number] <= longest * self.speed[number] * (1 + 1e-15):
                    violation -= self.relief[number]
                    self.count -= 1
                    self.swap(number, self.count)
                    if self.speed[self.count] > largest:
                        best = self.count
                        largest = self.speed[self.count]
            if best < 0:  # only numbers that are no longer finite lead here
                break
            self.step = self.distance[best] / largest
            if violation <= 1e-9:
                self.count = before
                return self.index[best]
        self.rest = fabs(violation)
        return -1

    def swap(self, one: int, other: int) -> None:
        self.index[one], self.index[other] = self.index[other], self.index[one]
        self.distance[one], self.distance[other] = self.distance[other], self.distance[one]
        self.speed[one], self.speed[other] = self.speed[other], self.speed[one]
        self.relief[one], self.relief[other] = self.relief[other], self.relief[one]
