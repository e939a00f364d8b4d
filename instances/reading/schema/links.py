"""The schema of a file's links: all that the builder needs to know of their columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from biconpart.instances.formats.columns import Columns
from biconpart.instances.formats.network import ReadOptions
from biconpart.instances.formats.text.names import YES, plain_name
from biconpart.instances.reading.schema.figures import Figures, figure_schema
from biconpart.instances.reading.schema.presets import LinkPreset
from biconpart.instances.reading.schema.states import (
    States,
    Verdict,
    is_named,
    open_is_live_under,
    state_schema,
)

COUNTS = ("circuits", "parallel", "numparallel")
GRID_HEADINGS = re.compile(r".*bus.*|.*[hl]v.*|circuits?|ckt|(num)?parallel")


@dataclass(frozen=True)
class LinkSchema:
    states: States
    count: str | None  # the column that says how many circuits a row stands for
    reverse: str | None  # whether a link's reverse is the "same" circuit or a "parallel" one, if that is said
    lists_circuits: bool  # a grid's table gives each branch once, in either direction
    figures: Figures


def link_schema(
    columns: Columns,
    options: ReadOptions,
    is_alone: bool,
    ends: Sequence[str] = (),
    preset: LinkPreset | None = None,
) -> LinkSchema:
    """`ends` are the headings of a table's ends. It `is_alone` if no other links are joined to it."""
    columns = without_ignored(columns, options)
    names = {plain_name(heading): heading for heading in columns}
    open_is_live = preset.open_is_live if preset else open_is_live_under([*ends, *columns])
    settled = {"action", preset.tie} if preset and preset.tie else set()
    unsettled = {heading: column for heading, column in columns.items() if heading not in settled}
    states = dict(state_schema(unsettled, options, open_is_live, is_alone))
    if preset and preset.tie and preset.tie in columns:
        states[preset.tie] = {
            cell: Verdict.TIE for cell in set(columns[preset.tie].cells) if cell.casefold() in YES
        }
    figures = figure_schema(columns, options, preset, states)
    of_a_grid = any(
        GRID_HEADINGS.fullmatch(plain_name(heading))
        for heading in [*ends, *names.keys() & {*COUNTS, "circuit", "ckt"}]
    )
    return LinkSchema(
        states,
        next((names[name] for name in COUNTS if name in names), None),
        options.reverse or (preset and preset.reverse) or ("same" if "oneway" in names else None),
        of_a_grid or figures.reactance is not None or bool(preset and preset.open_is_live is False),
        figures,
    )


def without_ignored(columns: Columns, options: ReadOptions) -> Columns:
    ignored = {heading for heading in columns if heading in options.ignore}
    alike = [name for name in options.ignore if name not in ignored]
    return {
        heading: column
        for heading, column in columns.items()
        if heading not in ignored and not is_named(heading, alike)
    }
