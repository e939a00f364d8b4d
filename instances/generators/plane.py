"""Geometry kernels for the unit disc generator."""

import cython
import numpy as np

from biconpart.core.problem import Doubles, Ints, ints


class Plane:
    """The points placed so far in the unit square, in cells at least `reach` wide."""

    def __init__(self, capacity: int, reach: float) -> None:
        self.reach = reach
        self.columns = max(1, min(int(1 / reach), 4096))
        self.x, self.y = np.zeros(capacity), np.zeros(capacity)
        self.first, self.following = ints(self.columns * self.columns, -1), ints(capacity)
        self.size = 0

    def cell(self, coordinate: float) -> int:
        return min(cython.cast(cython.int, coordinate * self.columns), self.columns - 1)

    def add(self, xs: Doubles, ys: Doubles) -> None:
        for point in range(len(xs)):
            cell = self.cell(xs[point]) * self.columns + self.cell(ys[point])
            self.x[self.size], self.y[self.size] = xs[point], ys[point]
            self.following[self.size] = self.first[cell]
            self.first[cell] = self.size
            self.size += 1

    def near(self, x: float, y: float) -> int:
        count = 0
        column, row = self.cell(x), self.cell(y)
        for i in range(max(column - 1, 0), min(column + 2, self.columns)):
            for j in range(max(row - 1, 0), min(row + 2, self.columns)):
                point = self.first[i * self.columns + j]
                while point >= 0:
                    dx, dy = self.x[point] - x, self.y[point] - y
                    count += 1 if dx * dx + dy * dy <= self.reach * self.reach else 0
                    point = self.following[point]
        return count

    def best_shift(self, xs: Doubles, ys: Doubles, right: Doubles, up: Doubles, least: int) -> int:
        """The shift that gives a piece the fewest new edges but at least `least`, or -1."""
        best, fewest = -1, 1 << 30
        for shift in range(len(right)):
            edges = 0
            for point in range(len(xs)):
                edges += self.near(xs[point] + right[shift], ys[point] + up[shift])
                if edges >= fewest:
                    break
            if least <= edges < fewest:
                best, fewest = shift, edges
                if edges == least:
                    break
        return best


def disc_graph(xs: Doubles, ys: Doubles, reach: float, start: Ints, adjacent: Ints) -> int:
    """Fill the neighbour lists of points sorted by x, as far as they fit. Returns their full length."""
    count = first = 0
    for point in range(len(xs)):
        while xs[point] - xs[first] > reach:
            first += 1
        for other in range(first, len(xs)):
            dx, dy = xs[other] - xs[point], ys[other] - ys[point]
            if dx > reach:
                break
            if other != point and dx * dx + dy * dy <= reach * reach:
                if count < len(adjacent):
                    adjacent[count] = other
                count += 1
        start[point + 1] = count
    return count
