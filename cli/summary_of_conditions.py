"""What the summary says of ratings, hop limits and pins."""

from collections.abc import Iterator, Mapping

from biconpart.instances.formats.text.cells import printable
from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import Solution
from biconpart.instances.variants.ratings import highest_loading
from biconpart.planning.loadings import known_loadings

ISLANDS_LISTED = 30
PINS_LISTED = 12


def loading_lines(instance: Instance, solution: Solution) -> Iterator[str]:
    """With --ratings each island's worst, and without it how many overload, where that can be known."""
    worst = known_loadings(instance, solution)
    if not worst:
        return
    if not instance.ratings:
        overloaded = [loading for loading in worst.values() if loading.percent > highest_loading(instance)]
        yield f"Ratings  {len(overloaded)} of {len(worst)} island(s) overload a circuit in a DC flow"
        if overloaded:
            yield f"         the worst has {printable(max(overloaded, key=lambda loading: loading.percent))}"
            yield "         --ratings intact keeps them, and --ratings outage also after a circuit is lost"
        else:
            yield "         --ratings outage keeps the ratings also after a circuit is lost"
        return
    listed = sorted(worst, key=lambda root: -worst[root].percent)[:ISLANDS_LISTED]
    width = max(len(printable(root)) for root in listed)
    yield "Loading  root, and its island's worst in a DC flow"
    for root in listed:
        yield f"  {printable(root):{width}}  {printable(worst[root])}"
    if len(worst) > len(listed):
        yield f"  and {len(worst) - len(listed)} with less; --output lists every island"


def missed_pins(instance: Instance, reasons: Mapping[Label, str]) -> Iterator[str]:
    missed = [(node, root) for node, root in (instance.pins or {}).items() if node in reasons]
    if missed:
        yield f"Left out {len(missed)} pinned"
    for node, root in missed[:PINS_LISTED]:
        yield f"  {printable(node)}, pinned to {printable(root)}: {reasons[node]}"
    if len(missed) > PINS_LISTED:
        yield f"  and {len(missed) - PINS_LISTED} more; --output gives every reason"
