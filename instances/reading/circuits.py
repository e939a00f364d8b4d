"""Builds the circuits of a file's links from their schema. It guesses nothing."""

import math
import re
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from biconpart.instances.doubts import Doubt
from biconpart.instances.equipment import (
    ALL_KEPT,
    CANNOT_TELL,
    IDLE_TIE,
    MOST_CIRCUITS,
    TIE,
    TIES_KEEP,
    Equipment,
)
from biconpart.instances.errors import warn
from biconpart.instances.formats.columns import BLANKS, Column, Columns
from biconpart.instances.formats.network import Network, ReadOptions
from biconpart.instances.formats.text.names import plain_name
from biconpart.instances.links import IndexedEdges, fold
from biconpart.instances.reading.reactances import rated
from biconpart.instances.reading.schema.links import LinkSchema
from biconpart.instances.reading.schema.states import States, Verdict


@dataclass(frozen=True)
class Circuits:
    """`base` is what the reactances are measured on. The doubts matter only under some questions."""

    edges: IndexedEdges
    equipment: Equipment
    base: str | None = None
    on_doubles: tuple[Doubt, ...] = ()
    on_ratings: tuple[Doubt, ...] = ()


def build_circuits(network: Network, schema: LinkSchema, options: ReadOptions) -> Circuits:
    """`network` has one file's links, and the nodes of all."""
    columns = network.link_columns
    equipment = network.equipment or Equipment.of(network.edges.pairs)
    if equipment.buses:  # a grid's own format has settled all this
        edges = replace(network.edges, reverse=options.reverse or network.edges.reverse)
        return Circuits(edges, equipment, "a grid file's base")
    equipment, kept = _in_service(equipment, columns, schema.states, options)
    columns = columns if kept is None else {heading: column.only(kept) for heading, column in columns.items()}
    counts, on_doubles = _counts(columns[schema.count]) if schema.count else (None, ())
    equipment, base, on_ratings = rated(
        equipment, replace(network, link_columns=columns), schema.figures, counts, options
    )
    if counts is not None:  # a third circuit matters only to a flow
        repeats = np.minimum(counts, MOST_CIRCUITS if schema.figures.reactance else 2)
        equipment = equipment.only(np.repeat(np.arange(len(repeats)), repeats))
    edges = replace(network.edges, pairs=equipment.ends[equipment.state != IDLE_TIE])
    reverse, doubts = _reverse(edges, len(network.nodes), schema)
    if reverse == "same":
        equipment = equipment.without_reverses()
    return Circuits(replace(edges, reverse=reverse), equipment, base, (*on_doubles, *doubts), on_ratings)


def verdicts_of(column: Column, states: States) -> NDArray[np.int8]:
    not_live = states[column.heading]
    return np.array([not_live.get(str(cell), 0) for cell in column.cells], np.int8)


def _in_service(
    equipment: Equipment, columns: Columns, states: States, options: ReadOptions
) -> tuple[Equipment, list[int] | None]:
    """Without what is dead, and the rows that are kept if those are not all. Open links are ties."""
    worst = np.zeros(len(equipment.ends), np.int8)
    for heading in (heading for heading in states if states[heading]):
        verdicts = verdicts_of(columns[heading], states)
        worst = np.maximum(worst, verdicts)
        cannot_tell = options.ties and "service" not in plain_name(heading)
        for verdict, is_kept, hint in (
            (Verdict.TIE, options.keeps_ties, TIES_KEEP),
            (Verdict.DEAD, options.keeps_all, CANNOT_TELL if cannot_tell else ALL_KEPT),
        ):
            if not is_kept and len(rows := np.flatnonzero(verdicts == verdict)):
                word = str(columns[heading].cells[rows[0]])
                warn(f"left out {len(rows)} link(s) whose {heading!r} is {word!r}; {hint}")
    is_switched = (equipment.state == IDLE_TIE) & (worst == Verdict.LIVE)
    if is_switched.any() and not options.keeps_ties:
        warn(f"left out {is_switched.sum()} link(s) with an open switch; {TIES_KEEP}")
    state = np.where(
        is_switched | (worst != Verdict.LIVE), TIE if options.keeps_ties else IDLE_TIE, equipment.state
    )
    equipment = replace(equipment, state=state.astype(np.int8))
    if options.keeps_all or not (worst == Verdict.DEAD).any():
        return equipment, None
    kept = np.flatnonzero(worst != Verdict.DEAD)
    return equipment.only(kept), kept.tolist()


def _counts(column: Column) -> tuple[NDArray[np.integer], tuple[Doubt, ...]]:
    """OpenStreetMap gives a count for each voltage, as in "1;1". Part of a circuit is no second one."""
    count, doubts = {}, []
    for text in dict.fromkeys(map(str, column.cells)):
        if re.fullmatch(r"\d{1,9}([.,]\d*)?( ?; ?\d{1,9})*", text):
            count[text] = max(1, sum(math.floor(float(part.replace(",", "."))) for part in text.split(";")))
        elif text.casefold() not in BLANKS | {"false", "no"}:
            question = f"the column {column.heading!r} holds {text[:40]!r}, which is no number of circuits"
            doubts.append(Doubt(question, {"to count each row as one": {"ignore": [column.heading]}}))
    return np.array([count.get(str(cell), 1) for cell in column.cells], np.int64), tuple(doubts[:1])


def _reverse(edges: IndexedEdges, size: int, schema: LinkSchema) -> tuple[str | None, tuple[Doubt, ...]]:
    """Whether a link's reverse is the same circuit. None where no link has a parallel one either way."""
    if said := schema.reverse or edges.reverse or ("same" if edges.directed else None):
        return said, ()

    def doubles(reverse: str | None) -> int:
        return len(fold(replace(edges, reverse=reverse), size).doubles)

    as_two = doubles("parallel")
    if not as_two or (as_one := doubles("same")) == as_two:
        return None, ()
    if doubles(None) == as_one:  # nearly every link is given both ways
        return "same", ()
    if edges.multigraph or schema.lists_circuits:
        return "parallel", ()
    readings = {
        "if each is one circuit": {"reverse": "same"},
        "if those are double circuits": {"reverse": "parallel"},
    }
    return "same", (Doubt(f"{as_two - as_one} link(s) are given in both directions", readings),)
