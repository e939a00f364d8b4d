"""The flags that say how to read a network, which several commands take."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from biconpart.cli.flags import split
from biconpart.instances.variants import TERMS
from biconpart.instances.variants.term import Form, Term

TYPES: dict[Form, Any] = {
    Form.WORD: str,
    Form.COLUMN: str,
    Form.WHOLE: int,
    Form.NUMBER: float,
    Form.SWITCH: bool,
    Form.FILE: Path,
    Form.NODES: list[str],
    Form.REPEATED: list[str],
}


def _number(text: str) -> float:
    from biconpart.instances.formats.text.numbers import plain_number

    return plain_number(text)


@dataclass(frozen=True)
class NetworkFlags:
    """All but those of the variants."""

    roots: Annotated[
        list[str] | None, Option(metavar="A,B,C", help="The roots. Put a name with a comma in double quotes.")
    ] = None
    max_size: Annotated[
        float | None, Option(metavar="M", parser=_number, help="The most nodes, or weight, in one part.")
    ] = None
    nodes: Annotated[
        list[Path] | None,
        Option(metavar="FILE", help="A table of nodes: weights, capacities, roots, positions; repeatable."),
    ] = None
    weights: Annotated[
        str | None, Option(metavar="NAME", help="The column or attribute of node weights, or 'none'.")
    ] = None
    capacities: Annotated[
        str | None, Option(metavar="NAME|A,B", help="A limit for each root: a column, or numbers.")
    ] = None
    generators: Annotated[int | None, Option(metavar="K", help="Take the K largest generators as roots.")] = (
        None
    )
    reach: Annotated[
        float | None, Option(metavar="D", help="Links of up to this length could be built, at their length.")
    ] = None
    ties: Annotated[
        bool, Option("--ties", help="Count open switches as links, since a plan may close them.")
    ] = False
    links: Annotated[
        list[Path] | None,
        Option(metavar="FILE", help="A further table of links, such as transformers; repeatable."),
    ] = None
    format: Annotated[
        str | None,
        Option(metavar="NAME", help="Such as edges, matrix, adjlist, sif or metis. A wrong name lists all."),
    ] = None
    encoding: Annotated[str | None, Option(metavar="NAME", help="The text's encoding, such as cp1250.")] = (
        None
    )
    delimiter: Annotated[
        str | None, Option(metavar="MARK", help="What separates cells: a character, 'tab' or 'space'.")
    ] = None
    decimal: Annotated[str | None, Option(metavar="MARK", help="The decimal mark: '.' or ','.")] = None
    header: Annotated[
        bool | None, Option("--header/--no-header", help="Whether the first row of links is a header.")
    ] = None
    columns: Annotated[
        list[str] | None,
        Option(metavar="A,B", help="The columns with a link's two ends: names or positions; repeatable."),
    ] = None
    sheet: Annotated[
        str | None, Option(metavar="NAME", help="The sheet or layer of links, or several: A,B.")
    ] = None
    labels: Annotated[str | None, Option(metavar="NAME", help="The node attribute that names the nodes.")] = (
        None
    )
    status: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="The column that says if a link is in service, or 'none'; repeatable."),
    ] = None
    dead: Annotated[
        list[str] | None,
        Option(metavar="WORD,WORD", help="The states that mean out of service, such as closed."),
    ] = None
    missing: Annotated[
        list[str] | None,
        Option(
            metavar="WORD,WORD", help="The marks of a missing value, such as NULL; 'none' makes them names."
        ),
    ] = None
    ignore: Annotated[
        list[str] | None, Option(metavar="NAME", help="A column that has no bearing on the plan; repeatable.")
    ] = None
    spelling: Annotated[
        str | None,
        Option(metavar="exact|loose", help="Whether Ash and ASH, or 7 and 7.0, are two nodes or one."),
    ] = None
    reactance: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="The column of reactances, or a product: x*tap; repeatable."),
    ] = None
    rating: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="The column of ratings, with any unit: 'limit (kVA)'; repeatable."),
    ] = None
    coordinates: Annotated[
        str | None,
        Option(metavar="lonlat|plane", help="What the positions are, where the file does not say."),
    ] = None
    snap: Annotated[
        float | None,
        Option(metavar="D", help="In a layer of lines, ends within D are one node."),
    ] = None
    join: Annotated[
        str | None, Option(metavar="ends|touching", help="In a layer of lines, where lines are joined.")
    ] = None
    reverse: Annotated[
        str | None, Option(metavar="same|parallel", help="Whether a link's reverse is a second circuit.")
    ] = None
    node_column: Annotated[
        str | None, Option(metavar="NAME", help="The node table's column of names: a heading or a position.")
    ] = None
    radius: Annotated[
        float | None, Option(metavar="R", help="FILE holds positions: link the nodes at most R apart.")
    ] = None
    height: Annotated[
        str | None, Option(metavar="NAME", help="A column of heights, which count in --radius.")
    ] = None
    negative_as_zero: Annotated[bool, Option("--negative-as-zero", help="Count negative weights as 0.")] = (
        False
    )

    def keywords(self) -> dict[str, Any]:
        """The same, as `read_instance` takes them."""
        lists = (
            "roots",
            "columns",
            "status",
            "dead",
            "missing",
            "ignore",
            "reactance",
            "rating",
        )
        given = {name: getattr(self, name) for name in lists}
        return (
            asdict(self)
            | {name: words and split(",".join(words)) for name, words in given.items()}
            | {
                "nodes": self.nodes or [],
                "links": self.links or [],
                "capacities": _numbers_or_name(self.capacities),
            }
        )


def with_network_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Typer sees the flags in place of the parameter `reading`, and the command gets their keywords."""
    of_files = inspect.signature(NetworkFlags).parameters
    terms = [term for term in TERMS.values() if term.form]

    @functools.wraps(command)
    def gathered(**given: Any) -> None:
        reading = NetworkFlags(**{name: given.pop(name) for name in of_files}).keywords()
        reading |= {term.keyword: _value_of(term, given.pop(term.keyword)) for term in terms}
        command(reading=reading, **given)

    own = [
        parameter for name, parameter in inspect.signature(command).parameters.items() if name != "reading"
    ]
    others = list(of_files.values())
    place = list(of_files).index("reach")  # so that --help lists the variants after the roots and limits
    parameters = [*own, *others[:place], *map(_parameter_for, terms), *others[place:]]
    gathered.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    gathered.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return gathered


def _parameter_for(term: Term) -> inspect.Parameter:
    assert term.form is not None
    flag = f"{term.flag}/--no-{term.flag[2:]}" if term.form is Form.SWITCH else term.flag
    parser = _number if term.form is Form.NUMBER else None
    option = Option(flag, metavar=term.metavar, help=term.help, parser=parser)
    given_type: Any = TYPES[term.form] | None
    annotation = Annotated[given_type, option]
    return inspect.Parameter(
        term.keyword, inspect.Parameter.POSITIONAL_OR_KEYWORD, default=None, annotation=annotation
    )


def _value_of(term: Term, given: Any) -> Any:
    if given is None:
        return None
    return term.from_flag(split(",".join(given)) if term.form is Form.NODES else given)


def _numbers_or_name(text: str | None) -> Any:
    try:
        return None if text is None else [_number(item) for item in text.split(",")]
    except ValueError:
        return text
