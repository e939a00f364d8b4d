"""Tells graphs that could be drawn with short links from those that could not."""

import math

import numpy as np

from biconpart.core.problem import Problem

WIDEST = 3.5  # times the root of the number of nodes: about the longest circle that fits a plane graph


def lacks_geometry(problem: Problem) -> bool:
    """Whether a breadth-first search meets a level that is too wide for the plane."""
    seen, level = np.zeros(problem.size, bool), np.array([problem.degrees.argmax()])
    while 0 < len(level) <= WIDEST * math.sqrt(problem.size):
        seen[level] = True
        beyond = problem.neighbours(level)
        level = np.unique(beyond[~seen[beyond]])
    return len(level) > 0
