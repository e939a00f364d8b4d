"""The MIP that picks among known parts."""

from biconpart.exact.set_packing import best_packing


def test_the_best_packing_takes_two_small_sets_over_the_one_that_meets_both():
    assert best_packing([[0, 1], [1, 2], [2, 3]], [2, 3, 2], 4, 10).tolist() == [0, 2]
    assert best_packing([], [], 4, 10).tolist() == []
