"""The units of measure in headings. pint knows the units, and is loaded only for those that are not watts."""

import re
from decimal import Decimal
from functools import cache
from typing import Any

MEGAWATT, PER_UNIT = "MW", "pu"
LOAD_NAMES = ("load", "demand", "pd")

# Units that may end a heading without brackets, as in load_kw.
SUFFIX = r"[kmg]?(?:w|va)|pu|ka|amps?|ohms?|kv|km"
WATTS = re.compile(r"(?i)(?:(?<![a-z])|(?=[kmg][wv]))([kmg]?)(?:w|va)(h?)(?![a-z/])")
NAMED = {
    PER_UNIT: r"p\.?u\.?|per[ _]unit",
    "ohm": r"ohms?|\N{GREEK CAPITAL LETTER OMEGA}|\N{OHM SIGN}",
    "kA": "ka",
    "A": "amps?",
    "kV": "kv",
    "km": "km",
}
FIELD_UNITS = (
    "gpm = gallon / minute = GPM",
    "mgd = 1e6 * gallon / day = MGD",
    "lps = liter / second = LPS",
    "lpm = liter / minute = LPM",
    "mld = 1e6 * liter / day = MLD",
    "cfs = foot ** 3 / second = CFS",
    "cmh = meter ** 3 / hour = CMH",
    "cmd = meter ** 3 / day = CMD",
)
# pint knows nearly any short word, such as the "min" and "PM" of a load's heading. Only these kinds count.
KINDS = ("W", "Wh", "A", "V", "ohm", "m", "m**3", "m**3/s", "kg/s", "bit/s")


def unit_in(heading: str) -> str:
    """Or nothing, if it names none. A DC flow takes volt-amperes for watts.

    >>> [unit_in(heading) for heading in ("Rating [kva]", "load_mw", "Demand (L/s)", "load (peak)")]
    ['kW', 'MW', 'L/s', '']
    """
    if watts := WATTS.search(heading):
        return f"{watts[1].upper().replace('K', 'k')}W{watts[2].lower()}"
    for unit, spelling in NAMED.items():
        if re.search(rf"(?i)(?<![a-z])(?:{spelling})(?![a-z])", heading):
            return unit
    bracketed = re.findall(r"[(\[]\s*(.*?)\s*[)\]]", heading)
    return next((text for text in bracketed if any(_factor(text, kind) for kind in KINDS)), "")


def factor(unit: str, wanted: str) -> Decimal | None:
    """What turns an amount in `unit` into one in `wanted`. None if they measure different things."""
    return Decimal(1) if unit == wanted else _factor(unit, wanted)


def is_power(unit: str) -> bool:
    return unit in ("W", "kW", "MW", "GW")


def names_one_of(heading: str, names: tuple[str, ...]) -> bool:
    """Whatever its case, punctuation and unit: "Load_MW" and "load in kW" are both a load."""
    letters = re.sub(r"[\W_]+", "", re.sub(r"\(.*?\)|\[.*?\]", "", heading)).casefold()
    return re.fullmatch(rf"(?:{'|'.join(names)})(?:(?:in)?(?:{SUFFIX}))?", letters) is not None


def _factor(unit: str, wanted: str) -> Decimal | None:
    # pint works out any arithmetic that it is given, so it gets only names, with small powers.
    name = r"[^\W\d_]{1,12}[23²³]?"
    texts = [text.replace("^", "").replace("**", "").replace(" per ", "/") for text in (unit, wanted)]
    if PER_UNIT in texts or not all(re.fullmatch(rf"{name}( ?/ ?{name})?", text) for text in texts):
        return None
    import pint

    source, target = (re.sub(r"([23])", r"**\1", text) for text in texts)
    try:
        return Decimal(f"{_registry().Quantity(1.0, source).to(target).magnitude:.12g}")
    except (pint.PintError, ValueError, TypeError):
        return None


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry(on_redefinition="ignore")
    for definition in FIELD_UNITS:
        registry.define(definition)
    return registry
