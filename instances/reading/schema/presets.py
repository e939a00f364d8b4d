"""The tables that the field's tools export. A preset holds where a table has all its headings, exactly."""

from collections.abc import Collection
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class LinkPreset:
    """`reactance` and `rating` are as their flags would be, but a factor that the table lacks is 1."""

    tool: str
    ends: tuple[str, str]
    marks: tuple[str, ...] = ()  # the further headings that it must have
    reverse: str | None = None
    open_is_live: bool = False  # an open switch carries no current, and an open pipe carries water
    tie: str | None = None  # a column that is true of links that are open now
    reactance: str | None = None
    base: str | None = None  # the column of the power on which a reactance is per unit
    rating: str | None = None
    are_totals: bool = False  # a row's figures are those of all its circuits together
    switched_as: str | None = None  # the letter by which pandapower's switches name the table
    flaw: str | None = None  # why its ratings cannot be read

    @property
    def headings(self) -> set[str]:
        return {*self.ends, *self.marks}


@dataclass(frozen=True)
class AmountPreset:
    """A table with a row for each load or plant. Those at one node add up to its `role`, in MW."""

    node: str
    amount: str
    role: str
    marks: tuple[str, ...] = ()


PANDAPOWER_SWITCHES = LinkPreset("pandapower", ("bus", "element"), ("et",))
WHOLE_NETWORK = "pandapower's transformers are rated only in a whole network; save that with to_json"
PYPSA_LINES = LinkPreset(
    "PyPSA", ("bus0", "bus1"), ("s_nom",), reactance="x (ohm)", rating="s_nom (MW)*s_max_pu", are_totals=True
)
PYPSA_TRANSFORMERS = replace(PYPSA_LINES, reactance="x (pu)*tap_ratio", base="s_nom")

LINK_PRESETS = (
    PANDAPOWER_SWITCHES,
    LinkPreset("pandapower", ("hv_bus", "lv_bus"), ("mv_bus",), switched_as="t3", flaw=WHOLE_NETWORK),
    LinkPreset("pandapower", ("hv_bus", "lv_bus"), ("sn_mva",), switched_as="t", flaw=WHOLE_NETWORK),
    LinkPreset(
        "pandapower",
        ("from_bus", "to_bus"),
        ("length_km", "x_ohm_per_km", "max_i_ka"),
        reactance="x_ohm_per_km*length_km",
        rating="max_i_ka*df",
        switched_as="l",
    ),
    LinkPreset("pandapower", ("from_bus", "to_bus"), ("length_km", "in_service"), switched_as="l"),
    PYPSA_LINES,
    LinkPreset("MATPOWER", ("F_BUS", "T_BUS"), ("BR_X",), reactance="BR_X*TAP", rating="RATE_A (MW)"),
    LinkPreset("SimBench", ("nodeHV", "nodeLV")),
    LinkPreset("SimBench", ("nodeA", "nodeB"), ("voltLvl",)),
    LinkPreset("WNTR", ("start_node_name", "end_node_name"), open_is_live=True),
    LinkPreset("WNTR", ("start_node", "end_node_n"), open_is_live=True),  # as a shapefile cuts them
    LinkPreset("OSMnx", ("u", "v"), ("key",), reverse="same", open_is_live=True),
    LinkPreset("biconpart", ("from", "to"), ("part", "action", "tie"), reverse="parallel", tie="tie"),
)
AMOUNT_PRESETS = (
    AmountPreset("bus", "p_nom", "generation", ("name",)),  # PyPSA
    AmountPreset("bus", "p_set", "load", ("name",)),
    AmountPreset("bus", "p_mw", "load", ("scaling", "const_z_percent")),  # pandapower
    AmountPreset("bus", "p_mw", "load", ("scaling", "const_z_p_percent")),
    AmountPreset("node", "pLoad", "load", ("id",)),  # SimBench
)
# WNTR's junctions. As in an EPANET file, their demand counts only if it is asked for.
MODEL_COLUMNS = {"base_demand": "m3/s", "demand_pattern": "", "demand_category": ""}
MODEL_COLUMNS |= {heading[:10]: unit for heading, unit in MODEL_COLUMNS.items()}


def preset_for(header: Collection[str], title: str = "") -> LinkPreset | None:
    """PyPSA's transformers may have just the headings of its lines. Then only the table's `title` tells."""
    found = next((preset for preset in LINK_PRESETS if preset.headings <= set(header)), None)
    of_transformers = "transformer" in title.casefold() or {"tap_ratio", "phase_shift", "model"} & set(header)
    return PYPSA_TRANSFORMERS if found is PYPSA_LINES and of_transformers else found


def amount_preset_for(header: Collection[str]) -> AmountPreset | None:
    presets = (
        preset for preset in AMOUNT_PRESETS if {preset.node, preset.amount, *preset.marks} <= set(header)
    )
    return next(presets, None)
