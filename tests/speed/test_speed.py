"""pytest-benchmark cases. `tox -e speed` times them; the test suite only runs each once."""

import numpy as np
import pytest

from biconpart import check, moved_roots, planted_discs, planted_planar, read_instance
from biconpart.core.blocks import BlockSearch
from biconpart.core.problem import ints
from biconpart.core.run import Run
from biconpart.exact.cuts.model import CutModel
from biconpart.exact.cuts.separation import Separation
from biconpart.exact.packing.columns import list_columns
from biconpart.exact.preprocessing.domains import find_domains
from biconpart.exact.preprocessing.reduction import Reduction
from biconpart.exact.pricing.parameters import PricingParameters
from biconpart.exact.pricing.subproblem.pricer import RootPricer
from biconpart.heuristics.annealing.annealer import Annealer
from biconpart.heuristics.kinds import DEFAULTS
from biconpart.heuristics.negotiation.negotiator import Negotiator
from biconpart.heuristics.paper.driver import grow
from biconpart.heuristics.paper.parameters import GrowthParameters
from biconpart.heuristics.regrowth.neighbourhood import Neighbourhood
from biconpart.instances.units import Units


@pytest.fixture(scope="module")
def planted():
    return planted_discs(25, 50, seed=1000)


@pytest.fixture(scope="module")
def problem(planted):
    return Units(planted[0]).problem()


@pytest.fixture(scope="module")
def small():
    return Units(moved_roots(10, 10, seed=1000)).problem()


def test_generator(benchmark):
    assert len(benchmark(planted_discs, 25, 50, seed=1000)[0].nodes) == 1250


def test_checker(benchmark, planted):
    assert benchmark(check, *planted) == []


def test_edge_list_reader(benchmark, tmp_path):
    path = tmp_path / "links.csv"
    path.write_text("from,to\n" + "".join(f"n{node},n{node + 1}\n" for node in range(20_000)))
    assert len(benchmark(read_instance, path, ["n0"], 5).links) == 20_000


def test_block_search(benchmark, problem):
    blocks = BlockSearch(problem.start, problem.adjacent, problem.weights, ints(problem.size))
    assert len(benchmark(blocks.heaviest, problem.roots[0])) >= 50


@pytest.mark.parametrize("method", ["grow", "grow-r", "grow-n"])
def test_ear_growth(benchmark, problem, method):
    def search():
        run = Run(problem)
        grow(run, method, GrowthParameters(iterations=200))
        return run.iterations

    assert benchmark(search) == 200


def test_annealing_moves(benchmark, problem):
    def search():
        annealer = Annealer(problem, problem.roots_alone(), DEFAULTS["dense cover"].annealing, 0)
        annealer.advance(0.5, 20_000, 2**60, 2**60)
        return annealer.moves

    assert benchmark(search) == 20_000


def test_neighbourhood(benchmark, planted, problem):
    owner = Units(planted[0]).owner(planted[1])
    near = Neighbourhood(problem)
    assert (
        len(benchmark(lambda: near.around(owner, problem.roots[near.nearest_parts(owner, ints(1), 6)])))
        == 300
    )


def test_negotiation(benchmark):
    sparse = Units(planted_planar(25, 50, seed=1000)[0]).problem()

    def search():
        negotiator = Negotiator(sparse, 1.0, DEFAULTS["sparse cover"], 0)
        negotiator.advance(0.5, 20_000, 2**60)
        return negotiator.moves

    assert benchmark(search) == 20_000


def test_exact_pricing(benchmark):
    sparse = Units(planted_planar(4, 30, seed=1000)[0]).problem()
    domain, prices = find_domains(sparse)[0], 1 - np.cos(np.arange(sparse.size))

    def price():
        pricer = RootPricer(sparse, 0, domain, PricingParameters(most_listed=0), 0)
        pricer.set_prices(prices)
        pricer.begin_proof(0.01)
        while pricer.is_open:
            pricer.prove(1e12, lambda: True)
        return pricer

    assert not benchmark(price).is_open


def test_preprocessing(benchmark, problem):
    assert benchmark(Reduction, problem, 10**9).bound == 1250


def test_part_listing(benchmark, small):
    assert len(benchmark(list_columns, Run(small), find_domains(small), 10**6).gain) > 1000


def test_separation(benchmark, small):
    model = CutModel(small, find_domains(small))
    point = (model.node % 3) / 2
    assert benchmark(Separation(model).cuts, point, Run(small))
