"""What our own JSON files share: a format, a version, and the terms of their variants."""

from typing import Any

from biconpart.instances.errors import InputError
from biconpart.instances.instance import Instance
from biconpart.instances.variants import TERMS, VARIANTS, terms_of, variants_in
from biconpart.instances.variants.term import Stored

INSTANCE_FORMAT = "biconpart-instance"
NEWEST = max(variant.version for variant in VARIANTS)


def require_format(document: dict[str, Any], expected: str, newest: int = NEWEST) -> None:
    if document.get("format") != expected:
        raise InputError(f"its format is {document.get('format')!r}, not {expected!r}")
    if document.get("version") not in range(1, newest + 1):
        raise InputError(
            f"its version is {document.get('version')!r}, and this release reads up to version {newest}"
        )


def heading(kind: str, instance: Instance) -> dict[str, Any]:
    """A file has the first version that can hold it, so only a release that would misread it refuses it."""
    version = max((variant.version for variant in variants_in(instance)), default=1)
    return {"format": kind, "version": version} | terms_for_json(instance, Stored.EVERYWHERE)


def terms_for_json(instance: Instance, stored: Stored) -> dict[str, Any]:
    terms = ((TERMS[keyword], value) for keyword, value in terms_of(instance).items())
    return {term.key: term.to_json(value) for term, value in terms if term.stored is stored}


def terms_from_json(document: dict[str, Any], stored: Stored) -> dict[str, Any]:
    """Only those that its version knows."""
    terms = (term for variant in VARIANTS if variant.version <= document["version"] for term in variant.terms)
    return {
        term.keyword: term.from_json(document[term.key])
        for term in terms
        if term.stored is stored and document.get(term.key) is not None
    }
