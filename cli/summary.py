"""What `biconpart solve` prints of a result."""

import shlex
import statistics
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from biconpart.cli.summary_of_conditions import loading_lines, missed_pins
from biconpart.instances.amounts import plain
from biconpart.instances.formats.text.cells import printable
from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import Reinforcement, Result, Solution, load_in_words
from biconpart.instances.spurs import protected
from biconpart.instances.variants import conditions_in, has_own_rules, rules_in_words
from biconpart.planning.advice import advice
from biconpart.planning.consequences import load_cut_off, load_on_one_supply_link, rings_closed
from biconpart.planning.switching import Action
from biconpart.solving.methods import EXACT_METHODS

PARTS_LISTED = 12
NODES_LISTED = 6
WIDE_GAP = 0.05
SOLVING_FLAGS = (
    "--method",
    "--time-limit",
    "--max-iterations",
    "--option",
    "--gap",
    "--output",
    "--plot",
    "--actions",
)


def summary(
    instance: Instance,
    result: Result,
    reasons: Mapping[Label, str],
    actions: list[Action] | None,
    command: Sequence[str] = (),
) -> Iterator[str]:
    """`command` is the one that was run."""
    covered, nodes = result.covered, instance.nodes
    amounts = f"{len(covered)} of {len(nodes)} nodes"
    if instance.weights is not None:
        amounts = f"weight {instance.total_weight(covered)} of {instance.total_weight(nodes)}, in {amounts}"
    if instance.values is not None:
        amounts = f"value {instance.total_value(covered)} of {instance.total_value(nodes)}, with {amounts}"
    yield f"Covered  {amounts}"
    if instance.spurs:
        yield from _supply(instance, result)
    if instance.unit:
        kinds = "weights, limits and ratings" if instance.ratings else "weights and limits"
        yield f"Unit     {printable(instance.unit)}, for {kinds}"
    if instance.new_links:
        yield from _built(instance, result)
    yield f"Bound    {result.upper_bound} (gap {result.gap:.2%})"
    if result.claimed_bound is not None:
        yield f"Claim    at most {result.claimed_bound}, by the method's own word"
    elif result.gap > WIDE_GAP and any(condition.holds_back for condition in conditions_in(instance)):
        yield "         The bound heeds the conditions only in part, and the plan may be far nearer the best."
    elif result.gap > WIDE_GAP and result.method not in EXACT_METHODS and instance.roots and command:
        yield "         The bound is a quick one, and the plan may be far nearer the best. This narrows it:"
        yield f"         {printable(shlex.join(_exact_command(command, len(instance.nodes))))}"
    yield f"Status   {result.status} ({printable(result.method)}, {result.seconds:.2f} s)"
    if has_own_rules(instance):
        yield f"Rules    {printable(rules_in_words(instance))}"
    yield from _parts(instance, result)
    yield from loading_lines(instance, result)
    if actions is not None:
        yield from action_lines(instance, result, actions)
    if reasons:
        yield "Uncovered"
    for reason, count in Counter(reasons.values()).most_common():
        yield f"  {count} {reason}: {_some([node for node in reasons if reasons[node] == reason])}"
    yield from _missed_priorities(instance, reasons)
    yield from missed_pins(instance, reasons)
    if isinstance(result, Reinforcement):
        yield from _curve(result)
    for number, sentence in enumerate(advice(instance, result, reasons)):
        yield f"{'' if number else 'Advice':9}{sentence}"


def action_lines(instance: Instance, solution: Solution, actions: list[Action]) -> Iterator[str]:
    counts = Counter(action.action for action in actions)
    kinds = ", ".join(f"{count} to {action}" for action, count in counts.items())
    yield f"Actions  {len(actions)}: {kinds or 'the network can stay as it is'}"
    if switches := {switch for action in actions for switch in action.switches}:
        yield f"         they throw {len(switches)} switch(es), which --actions names"
    if actions:
        unit = "node(s)" if instance.weights is None else printable(instance.unit or "of weight")
        lost, rings = load_cut_off(instance, solution), rings_closed(instance, solution, actions)
        yield f"         they cut off {lost} {unit} that a root feeds now, and close {rings} ring(s)"


def _supply(instance: Instance, result: Result) -> Iterator[str]:
    safe = protected(instance, result)
    served = instance.total_weight(node for node in result.covered if node not in safe)
    resting = load_on_one_supply_link(instance, result)
    how = "on spurs" if resting else "over a single link"
    yield f"         {instance.total_weight(safe)} protected, and {served} served {how}"
    if resting:
        yield f"         {resting} of all that rests on one supply link, between a root and its part"


def _built(instance: Instance, result: Result) -> Iterator[str]:
    cost = plain(instance.exact_cost(result.built))
    rest = (
        f"of a budget of {result.budget}"
        if isinstance(result, Reinforcement)
        else f"and leave {result.objective}"
    )
    yield f"Built    {len(result.built)} link(s), which cost {cost} {rest}"
    for (one, other), own in zip(result.built[:PARTS_LISTED], instance.costs(result.built), strict=False):
        yield f"  {printable(one)} to {printable(other)}, for {own}"
    if len(result.built) > PARTS_LISTED:
        yield f"  and {len(result.built) - PARTS_LISTED} more; --actions lists all"


def _missed_priorities(instance: Instance, reasons: Mapping[Label, str]) -> Iterator[str]:
    """A node has high priority if it is worth more for its weight than most."""
    if instance.values is None:
        return
    rates = (instance.value(node) / weight for node in instance.nodes if (weight := instance.weight(node)))
    usual = statistics.median_low(list(rates) or [0])
    missed = [node for node in reasons if instance.value(node) > usual * instance.weight(node) * (1 + 1e-9)]
    if missed:
        yield f"Left out {len(missed)} of high priority"
    for node in sorted(missed, key=lambda node: -instance.value(node))[:PARTS_LISTED]:
        yield f"  {printable(node)}, worth {instance.value(node)}: {reasons[node]}"
    if len(missed) > PARTS_LISTED:
        yield f"  and {len(missed) - PARTS_LISTED} that are worth less; --output gives every reason"


def _curve(result: Reinforcement) -> Iterator[str]:
    """A few of the plans: the best for each quarter of the budget, and for some larger ones."""
    limits = (share * result.budget for share in (0, 0.25, 0.5, 0.75, 1, 1.5, 2, 4))
    rows = dict(
        max(fitting)
        for limit in limits
        if (fitting := [point for point in result.curve if point[0] <= limit])
    )
    width = max(4, *(len(str(cost)) for cost in rows))
    yield f"Curve    {'cost':>{width}}  covered"
    for cost, value in rows.items():
        remark = "  this plan" if cost == result.cost else "  over the budget" if cost > result.budget else ""
        yield f"         {cost:>{width}}  {value}{remark}"


def _exact_command(command: Sequence[str], nodes: int) -> list[str]:
    """The same, but for how to solve and what to write."""
    kept, words = [], iter(command)
    for word in words:
        if word in SOLVING_FLAGS:
            next(words, None)
        elif word.partition("=")[0] not in SOLVING_FLAGS:
            kept.append(word)
    return ["biconpart", *kept, "--method", "exact", "--time-limit", "120" if nodes < 2_000 else "600"]


def _parts(instance: Instance, result: Result) -> Iterator[str]:
    """Of many parts, only those with the most room, which are what a planner must look at."""
    parts = result.parts
    weight = {root: instance.exact_weight(nodes) for root, nodes in parts.items()}
    limit = {root: instance.limit_of(nodes) for root, nodes in parts.items()}
    listed, alone = list(parts), []
    if len(parts) <= PARTS_LISTED:
        yield "Parts    root, covered of limit"
    else:
        alone = [root for root in parts if len(parts[root]) == 1 and weight[root] < limit[root]]
        listed = [root for root in parts if len(parts[root]) > 1 and weight[root] < limit[root]]
        listed.sort(key=lambda root: weight[root] - limit[root])
        full = len(parts) - len(alone) - len(listed)
        yield f"Parts    {len(parts)}: {full} full, {len(listed)} with room, {len(alone)} only a root"
        if listed:
            yield "  most room first: root, covered of limit"
    width = max((len(printable(root)) for root in listed[:PARTS_LISTED]), default=0)
    roots = set(instance.roots)
    for root in listed[:PARTS_LISTED]:
        sharing = [node for node in parts[root] if node in roots and node != root]
        shared = f", shared with {_some(sharing)}" if sharing else ""
        yield f"  {printable(root):{width}}  {load_in_words(instance, parts[root])}{shared}"
    if len(listed) > PARTS_LISTED:
        yield f"  and {len(listed) - PARTS_LISTED} with less room; --output lists every part"
    if alone:
        yield f"  only a root: {_some(alone)}"


def _some(labels: list[Label]) -> str:
    more = f" and {len(labels) - NODES_LISTED} more" if len(labels) > NODES_LISTED else ""
    return ", ".join(map(printable, labels[:NODES_LISTED])) + more
