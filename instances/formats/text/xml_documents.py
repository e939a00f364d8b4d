"""XML without entities, which can expand without limit."""

from xml.etree.ElementTree import Element

from defusedxml import DefusedXmlException, ElementTree

from biconpart.instances.errors import InputError

NO_ENTITIES = "XML entity declarations are refused, since they can expand without limit"


def parse_xml(text: str) -> Element:
    """Tags lose their namespace, which differs between versions of a format."""
    try:
        root = ElementTree.fromstring(text.lstrip())
    except DefusedXmlException:
        raise InputError(NO_ENTITIES) from None
    except ElementTree.ParseError as error:
        raise InputError(f"it is not valid XML: {error}") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def required(element: Element, name: str) -> str:
    if name not in element.attrib:
        raise InputError(f"a <{element.tag}> lacks its {name!r}")
    return element.attrib[name]
