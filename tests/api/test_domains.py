import pytest

from biconpart import InputError, domains
from conditioned import judged_parts, random_grid
from multigraphs import all_parts, bow_tie, random_multigraph, valued_multigraph

pytestmark = pytest.mark.filterwarnings("ignore::biconpart.InputWarning")


@pytest.mark.parametrize("survive", ["node", "link"])
@pytest.mark.parametrize("spurs", [False, True])
def test_a_domain_is_the_union_of_its_roots_valid_parts(graph_count, survive, spurs):
    for seed in range(graph_count):
        make = valued_multigraph if seed % 4 == 3 else random_multigraph
        instance = make(seed, survive=survive, spurs=spurs)
        parts = [part for part, _ in all_parts(instance)]
        held = {root: set().union(*(part for part in parts if root in part)) for root in instance.roots}
        expected = {root: tuple(node for node in instance.nodes if node in held[root]) for root in held}
        assert domains(instance) == expected, seed


def test_under_conditions_a_domain_holds_every_valid_part(graph_count):
    for seed in range(graph_count):
        instance = random_grid(seed)
        found = domains(instance)
        for part in (part for part, passes in judged_parts(instance).items() if passes):
            assert all(part <= set(found[root]) for root in part.intersection(instance.roots)), seed


def test_domains_need_given_roots():
    with pytest.raises(InputError, match="given roots"):
        domains(bow_tie(parts=1, max_size=4))
