"""Which columns give the reactances and the ratings of links, and in which units."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from biconpart.instances.doubts import Doubt, Options
from biconpart.instances.formats.columns import Column, Columns, find_column
from biconpart.instances.formats.network import ReadOptions
from biconpart.instances.formats.text.names import YES, plain_name
from biconpart.instances.formats.text.numbers import looks_numeric
from biconpart.instances.measures import factor, names_one_of
from biconpart.instances.reading.schema.presets import LinkPreset
from biconpart.instances.reading.schema.states import States

PER_LENGTH = re.compile(r"(?i)(?:/|per)[ _]?(km|m|mile|mi|ft)(?![a-z])")
OWN = {"reactance": ("reactance", "reactance(?:ohms?|pu)?(?:per)?(?:km|m)"), "rating": ("rating",)}
# Headings that only suggest a figure, and those of a factor that may or may not be in it.
HINTS = {
    "reactance": re.compile(r"(br|line)?x\d?((ohms?|pu|per|k?m|eff)*)|.*(rea[ck]t|imped).*"),
    "rating": re.compile(
        r".*(rating|mva|ampacity|thermal|limit|capacity|[si](nom|max)|max[sip]).*|rate\w{0,3}"
    ),
}
FACTORS = {
    "reactance": re.compile(r"tap|.*ratio|.*mvabase|basemva|mbase"),
    "rating": re.compile(r"df|derat.*|smaxpu|maxloading.*|loadingmax"),
}
DIRECT_CURRENT = {"dc", "hvdc", "dcline", "dclink"}


@dataclass(frozen=True)
class Quantity:
    """The product of some columns, and of `scale`. It has the unit of the first."""

    headings: tuple[str, ...]
    unit: str
    scale: float = 1.0


@dataclass(frozen=True)
class Figures:
    """`doubts` matter only where ratings count. A table `has_ratings` even if they are in doubt."""

    reactance: Quantity | None = None
    rating: Quantity | None = None
    base: str | None = None  # the column of the power on which each reactance is per unit
    are_totals: bool = False
    has_ratings: bool = False
    doubts: tuple[Doubt, ...] = ()


def figure_schema(
    columns: Columns, options: ReadOptions, preset: LinkPreset | None, states: States
) -> Figures:
    if preset and preset.flaw and not options.reactance:
        return Figures(doubts=(Doubt(preset.flaw),))
    doubts: list[Doubt] = []
    reactance = _factors(
        "reactance", options.reactance, preset.reactance if preset else None, columns, doubts
    )
    rating = _factors("rating", options.rating, preset.rating if preset else None, columns, doubts)
    hints = {kind: _hinting(kind, columns) for kind in HINTS}
    # A road has a capacity and a pipe a rating of pressure. Only a reactance makes a hint worth a doubt.
    is_rated = bool(rating and _holds_numbers(rating[0])) or bool(
        hints["rating"] and (reactance or hints["reactance"])
    )
    if not reactance and (is_rated or hints["reactance"]):
        question = "--ratings needs the columns 'reactance' and 'rating', and the links have no reactance"
        doubts.append(Doubt(question, _offers("reactance", hints["reactance"])))
    if not rating and options.rating != ("none",) and (reactance or hints["reactance"]):
        used = {column.heading for column in reactance} | set(hints["reactance"])
        others = [
            heading for heading, column in columns.items() if heading not in used and _holds_numbers(column)
        ]
        if offered := hints["rating"] or others:
            readings = _offers("rating", offered) | {"if there is none": {"rating": "none"}}
            doubts.append(Doubt("which column gives the ratings of the links?", readings))
    if preset and preset.tool == "PyPSA" and "type" in columns and _has_unworked_types(columns):
        doubts.append(
            Doubt("PyPSA leaves x at 0 where a link has a type; export it after calculate_dependent_values()")
        )
    if reactance:
        doubts += _direct_current(columns, states)
    return Figures(
        _with_length(reactance, columns, doubts) if reactance else None,
        Quantity(tuple(column.heading for column in rating), rating[0].unit) if rating else None,
        preset.base if preset and not options.reactance else None,
        bool(preset and preset.are_totals) or "num_parallel" in columns,
        is_rated and options.rating != ("none",),
        tuple(doubts),
    )


def _factors(
    kind: str, asked: Sequence[str], by_preset: str | None, columns: Columns, doubts: list[Doubt]
) -> list[Column]:
    """The first product that the table has the columns for: of a flag, of a preset, or our own heading."""
    if asked == ("none",):
        return []
    products = [[find_column(columns, name.strip()) for name in product.split("*")] for product in asked]
    found = next((list(filter(None, product)) for product in products if all(product)), None)
    if found is None and by_preset:
        first, *others = (find_column(columns, name) for name in by_preset.split("*"))
        if first:
            return [first, *filter(None, others)]
    if found is None:
        found = [column for heading, column in columns.items() if names_one_of(heading, OWN[kind])]
        if len(found) > 1:
            doubts.append(
                Doubt(f"several columns could be the {kind}", _offers(kind, [own.heading for own in found]))
            )
        found = found[:1]
    product = "*".join(column.heading for column in found)
    for heading, column in columns.items() if found else ():
        if (
            FACTORS[kind].fullmatch(plain_name(heading))
            and heading not in product.split("*")
            and _varies(column, kind)
        ):
            readings = {"if it is in there, or has no bearing": {"ignore": [heading]}}
            if re.fullmatch(r"tap|.*ratio|df|derat.*|smaxpu", plain_name(heading)):
                readings["if it is a factor"] = {kind: [f"{product}*{heading}"]}
            doubts.append(Doubt(f"the column {heading!r} may or may not be in the {kind} already", readings))
    return found


def _with_length(factors: list[Column], columns: Columns, doubts: list[Doubt]) -> Quantity:
    """A reactance for each unit of length is multiplied by the column `length`."""
    first, headings = factors[0], tuple(column.heading for column in factors)
    per = PER_LENGTH.search(first.stated_unit) or PER_LENGTH.search(first.heading)
    if per is None:
        return Quantity(headings, first.unit)
    lengths = [column for heading, column in columns.items() if names_one_of(heading, ("length", "lengthm"))]
    if not lengths:
        if len(factors) == 1:
            doubts.append(
                Doubt(f"{first.heading!r} is for each {per[1]}, and the links have no column 'length'")
            )
        return Quantity(headings, first.unit)
    scale = factor(lengths[0].unit, per[1].lower()) if lengths[0].unit else None
    return Quantity(tuple(dict.fromkeys([*headings, lengths[0].heading])), first.unit, float(scale or 1))


def _direct_current(columns: Columns, states: States) -> list[Doubt]:
    """A DC link carries what it is set to, so it has no place in a flow."""
    doubts = []
    for heading, column in columns.items():
        marks = YES if plain_name(heading) in DIRECT_CURRENT else DIRECT_CURRENT
        if found := [
            text
            for text in set(map(str, column.cells)).difference(states.get(heading, ()))
            if text.casefold() in marks
        ]:
            readings = {
                "to leave those out": {"dead": [f"{heading}={text}" for text in sorted(found)]},
                "if they carry alternating current": {"ignore": [heading]},
            }
            doubts.append(
                Doubt(f"the column {heading!r} says that some links carry direct current", readings)
            )
    return doubts


def _has_unworked_types(columns: Columns) -> bool:
    reactances = columns["x"].cells if "x" in columns else [""] * len(columns["type"].cells)
    return any(kind and not x.strip("0.") for kind, x in zip(columns["type"].cells, reactances, strict=True))


def _hinting(kind: str, columns: Columns) -> list[str]:
    return [
        heading
        for heading, column in columns.items()
        if HINTS[kind].fullmatch(plain_name(heading)) and _holds_numbers(column)
    ]


def _offers(kind: str, headings: list[str]) -> dict[str, Options]:
    return {f"if {heading!r} is the {kind}": {kind: [heading]} for heading in headings}


def _holds_numbers(column: Column) -> bool:
    """Other than 0, which stands for none."""
    texts = map(str, column.cells)
    return any(looks_numeric(text) and text.strip("0.,") for text in texts)


def _varies(column: Column, kind: str) -> bool:
    """A factor of 0 or 100 percent is none. One that all reactances share changes no flow."""
    texts = {re.sub(r"[.,]0*$", "", str(cell)) for cell in column.cells}
    factors = {
        "1" if text in ("", "None", "0", "100") and "base" not in column.heading.lower() else text
        for text in texts
    }
    return len(factors) > 1 or (kind == "rating" and factors != {"1"})
