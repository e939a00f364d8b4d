"""What the conditions on a part take from a network's columns."""

import re
from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from biconpart.instances.equipment import Equipment
from biconpart.instances.formats.network import Labels
from biconpart.instances.instance import Label

LOAD_HEADING = re.compile(r"(?i)load|demand|mw(\b|_)|^(pd|weights?)$")
NOT_MEGAWATTS_OF_LOAD = re.compile(r"(?i)[kg]w|wh|var|kva|gen(erat|\b|_)|pmax")


def for_weights(equipment: Equipment | None, heading: str | None) -> Equipment | None:
    """A flow needs weights that are loads in MW, and only their heading can say so."""
    if equipment is None or equipment.flaw or heading is None or np.isnan(equipment.reactance).all():
        return equipment
    if LOAD_HEADING.search(heading) and not NOT_MEGAWATTS_OF_LOAD.search(heading):
        return equipment
    flaw = f"--ratings needs weights that are loads in MW, and {heading!r} does not say that it is"
    return replace(equipment, flaw=f"{flaw}; use --weights load, or name your column load_mw")


def labelled_pins(pins: Mapping[Label, Any], labels: Labels) -> dict[Label, Any]:
    """In a column with empty cells, pandas writes the root 7 as 7.0, and an empty cell as NaN."""
    return {
        labels.find(node): labels.find_edited(root) if isinstance(root, Hashable) else root
        for node, root in pins.items()
        if root == root
    }
