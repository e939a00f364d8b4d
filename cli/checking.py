"""`biconpart check`."""

from pathlib import Path
from typing import Any

from biconpart.cli.outputs import IMAGES, Outputs
from biconpart.cli.reading import described, inputs_of
from biconpart.cli.summary import action_lines
from biconpart.cli.summary_of_conditions import loading_lines
from biconpart.instances.amounts import plain
from biconpart.instances.checker import check, check_claims
from biconpart.instances.formats.stored.solutions import StoredSolution, require_its_conditions
from biconpart.instances.formats.text.cells import printable
from biconpart.instances.formats.text.files import suffix
from biconpart.instances.instance import Instance
from biconpart.instances.library.records import checked_record, standing
from biconpart.instances.messages import note
from biconpart.instances.reading.assembly import CHOICES, Assembly
from biconpart.instances.reading.plans import in_labels_of, read_solution
from biconpart.instances.variants import TERMS, has_own_rules, rules_in_words, still_valid, warn_of_remarks
from biconpart.planning.explaining import explain
from biconpart.planning.switching import actions_of_valid

VIOLATIONS_LISTED = 50


def read_with_solution(
    file: Path, reading: dict[str, Any], solution: Path
) -> tuple[Instance, StoredSolution]:
    """Roots, limits and rules come from the flags, else from the network's file, else from the solution."""
    with described(file, reading) as (assembly, given):
        stored = in_labels_of(read_solution(solution), assembly.labels)
        choices, notes = _choices(assembly, given, stored)
        instance = assembly.instance(**choices)
        if given.get("conditions") != []:  # which --condition none gives
            require_its_conditions(instance, stored)
    for line in notes:
        note(line)
    return instance, stored


def _choices(
    assembly: Assembly, given: dict[str, Any], stored: StoredSolution
) -> tuple[dict[str, Any], list[str]]:
    """Also says what was taken from the solution."""
    notes = []
    choices = {name: given.get(name) for name in CHOICES}
    rules = {name: given[name] for name in TERMS if name in given}
    names_roots = choices["roots"] is not None or choices["generators"] is not None
    valid = still_valid(dict(stored.rules), given)
    valid.pop("conditions", None)  # a file only names those, and the user must give them
    if adopted := {name: value for name, value in valid.items() if name not in {*rules, *assembly.rules}}:
        rules |= adopted
        flags = ", ".join(TERMS[name].flag for name in adopted)
        notes.append(f"taken from the solution: {flags}; your own flags replace that")
    if not names_roots and "parts" not in rules and not assembly.has_roots:
        choices["roots"] = list(stored.parts)
        notes.append("the roots are taken from the solution; --roots holds it to your own")
    if (
        choices["max_size"] is None
        and choices["capacities"] is None
        and (not assembly.has_limit or "parts" in adopted)
        and stored.limits
    ):
        choices |= {"capacities": stored.limits} if stored.max_size is None else {"max_size": stored.max_size}
        notes.append("the limits are taken from the solution; --max-size holds it to your own")
    return choices | rules, notes


def check_file(file: Path, reading: dict[str, Any], solution: Path, outputs: Outputs) -> int:
    outputs.require_writable([solution, *inputs_of(file, reading)])
    instance, stored = read_with_solution(file, reading, solution)
    outputs.require_fit(instance)
    try:
        return _report(instance, stored)
    finally:  # a reader of stdout that has left must not cost the files
        _write(instance, stored, outputs)


def _write(instance: Instance, stored: StoredSolution, outputs: Outputs) -> None:
    """Of an invalid plan, only a picture with its faults."""
    if not (outputs.solutions or outputs.actions or outputs.picture):
        return
    if not check(instance, stored):
        reasons = explain(instance, stored)
        outputs.save_json(instance, stored)
        actions = actions_of_valid(instance, stored)
        outputs.save_tables(instance, stored, reasons, actions)
        outputs.draw(instance, stored, reasons)
        for line in action_lines(instance, stored, actions) if outputs.actions else ():
            print(line)
        return
    is_drawn = outputs.picture is not None and suffix(outputs.picture) in IMAGES
    if outputs.picture and is_drawn:
        from biconpart.reports.pictures.plotting import plot

        plot(instance, stored, outputs.picture, invalid=True)
    if outputs.solutions or outputs.actions or not is_drawn:
        note("of an invalid plan only a .png, .svg or .pdf is written; solve --initial repairs the plan")


def _report(instance: Instance, stored: StoredSolution) -> int:
    violations = check(instance, stored) or check_claims(
        instance, stored, stored.objective, stored.upper_bound, stored.status, stored.budget
    )
    warn_of_remarks(instance)
    is_overloaded = any(violation.rule == "overload" for violation in violations)
    listed = violations if is_overloaded else violations[:VIOLATIONS_LISTED]
    for violation in listed:
        print(f"invalid: {printable(violation)}")
    if violations and violations[0].rule == "objective":
        note("if it was solved with --weights, --values, --priorities or --nodes, give the same flags here")
    if (
        violations
        and not instance.rules
        and violations[0].rule in ("cut vertex", "two nodes", "missing part", "disconnected")
    ):
        note("if it was solved with --spurs, --ties or --survive link, give the same flags here")
    if is_overloaded and "ratings" not in stored.rules:
        note("a grid's plan must keep its ratings; if it was solved with --ratings none, give that here too")
    if violations and violations[0].rule == "new link" and not instance.new_links:
        note("if it was solved with --new-links or --reach, give the same flag here")
    if len(violations) > len(listed):
        print(f"and {len(violations) - len(listed)} more")
    if not violations:
        covered, total = instance.total_value(stored.covered), instance.total_value(instance.nodes)
        rules = f" that {printable(rules_in_words(instance))}" if has_own_rules(instance) else ""
        cost = plain(instance.exact_cost(stored.built))
        built = f", and builds {len(stored.built)} link(s) that cost {cost}" if stored.built else ""
        print(f"valid: covers {covered} of {total} with {len(stored.parts)} part(s){rules}{built}")
        for line in loading_lines(instance, stored) if instance.ratings else ():
            print(line)
        if record := checked_record(instance):
            print(f"record: {standing(covered, record)}")
            return int(covered > record.get("bound", covered))
    return 1 if violations else 0
