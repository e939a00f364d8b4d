"""Whether a network that was read keeps its ratings, and those ratings in the unit of its loads."""

from dataclasses import replace

from biconpart.instances.doubts import Doubt, note_doubt
from biconpart.instances.equipment import Equipment
from biconpart.instances.measures import MEGAWATT, factor
from biconpart.instances.reading.networks import Reading
from biconpart.instances.reading.schema.nodes import NodeSchema
from biconpart.instances.variants.ratings import PLAIN_PROBLEM


def default_ratings(reading: Reading, schema: NodeSchema) -> str | None:
    has_ratings = reading.equipment is not None and reading.equipment.has_ratings
    return "intact" if has_ratings and (schema.weighs_loads or _are_loads_per_unit(schema)) else None


def for_weights(reading: Reading, schema: NodeSchema, are_kept: bool) -> Equipment | None:
    """What is wrong with the ratings is a doubt if they `are_kept`, and else only a flaw."""
    equipment, doubts = reading.equipment, list(reading.on_ratings)
    if equipment is None:
        return None
    if schema.weight and not doubts and not equipment.flaw and equipment.has_ratings:
        doubts += _doubts_of_units(reading, schema)
    if equipment.flaw and not doubts:
        doubts.append(Doubt(equipment.flaw))
    for number, found in enumerate(doubts if are_kept else (), 1):
        note_doubt(
            replace(found, readings={**found.readings, **(PLAIN_PROBLEM if number == len(doubts) else {})})
        )
    if doubts:
        return replace(equipment, flaw=doubts[0].question)
    if not schema.weighs_loads or schema.unit in ("", MEGAWATT) or "ratings" in reading.terms:
        return equipment
    return replace(equipment, rating=equipment.rating * float(factor(MEGAWATT, schema.unit) or 1))


def _doubts_of_units(reading: Reading, schema: NodeSchema) -> list[Doubt]:
    assert schema.weight is not None
    heading = schema.weight.heading
    if not schema.weighs_loads:
        what = f"is in {schema.unit}" if schema.unit else "does not say that it is"
        question = f"--ratings needs weights that are loads in MW or kW, and {heading!r} {what}"
        readings = {} if schema.unit else {"if it is": {"weights": f"{heading} (MW)"}}
        return [Doubt(question, {"choose the loads with --weights": {}, **readings})]
    if schema.unit in ("", MEGAWATT) or not reading.ratings_without_a_unit:
        return []
    choices = {
        f"if they are in {unit}": {
            "rating": [f"{name} ({unit})" for name in dict.fromkeys(reading.ratings_without_a_unit)]
        }
        for unit in (MEGAWATT, schema.unit)
    }
    return [Doubt(f"the loads are in {schema.unit}, and the ratings name no unit", choices)]


def _are_loads_per_unit(schema: NodeSchema) -> bool:
    """They are loads, so that their ratings count, but cannot be compared with those."""
    return schema.unit == "pu" and replace(schema, unit="").weighs_loads
