import dataclasses
import time

import numpy as np
import pytest

from biconpart.core.limits import Limits
from biconpart.core.problem import Subproblem
from biconpart.core.run import Run
from biconpart.exact.preprocessing.domains import find_domains
from biconpart.exact.preprocessing.reduction import Reduction
from biconpart.instances.units import Units
from support import instance_of, random_instance

TRIANGLES = Units(instance_of("ab bc ca de ef fd", "ad", 3)).problem()


def test_a_child_gets_a_share_and_leaves_the_parents_limits_alone():
    run = Run(TRIANGLES, Limits(time.perf_counter() + 1000, max_iterations=10))
    run.count(4)
    counted, aside = run.child(0.25), run.child(counted=False)
    assert (counted.iterations_left, aside.iterations_left) == (6, None)
    assert counted.seconds_left <= 250 < run.seconds_left
    counted.count(6)
    aside.count(99)
    assert (run.iterations, run.may_go_on, counted.may_go_on, aside.may_go_on) == (10, False, False, True)
    run.limits.stop.set()
    assert aside.finished
    with pytest.raises(dataclasses.FrozenInstanceError):
        run.limits.deadline = 0


def test_a_region_passes_on_its_solution_and_bound():
    run = Run(TRIANGLES)
    region = run.child(region=Subproblem(TRIANGLES, np.arange(3, 6)), elsewhere=2)
    region.offer(np.zeros(3, np.int32))
    region.tighten(3)
    assert (run.owner.tolist(), run.value, run.bound) == ([0, -1, -1, 1, 1, 1], 4, 5)


def test_the_domains_of_preprocessing_are_those_of_the_reduced_problem():
    for seed in range(100):
        reduction = Reduction(Units(random_instance(seed, weighted=seed % 2)).problem(), 10**9)
        assert list(map(list, reduction.domains)) == list(map(list, find_domains(reduction.problem)))


FIRST, SECOND = (np.array(owner, np.int32) for owner in ([0, 0, 0, 1, -1, -1], [0, -1, -1, 1, 1, 1]))


def test_a_child_ends_with_its_parent():
    run = Run(TRIANGLES)
    child = run.child()
    grandchild = child.child()
    child.give_up()
    assert (run.finished, grandchild.finished) == (False, True)
    other = run.child()
    run.offer(np.maximum(FIRST, SECOND))
    assert other.finished
