"""The flags that say how to read a network, which several commands take."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from biconpart.cli.flags import split


def _number(text: str) -> float:
    from biconpart.instances.formats.text.numbers import plain_number

    return plain_number(text)


@dataclass(frozen=True)
class NetworkFlags:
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
    survive: Annotated[
        str | None, Option(metavar="node|link", help="What a part must survive the loss of.  [default: node]")
    ] = None
    spurs: Annotated[
        bool | None, Option("--spurs/--no-spurs", help="Serve each spur with the node that it hangs from.")
    ] = None
    parts: Annotated[int | None, Option(metavar="K", help="Let the solver choose up to K roots.")] = None
    candidates: Annotated[
        list[str] | None, Option(metavar="A,B,C", help="The nodes that --parts may choose.")
    ] = None
    ratings: Annotated[
        str | None,
        Option(
            metavar="intact|outage|none",
            help="Keep line ratings in a DC flow: as the grid stands, or after the loss of a circuit too.  "
            "[default: intact, for loads and a file with ratings]",
        ),
    ] = None
    max_loading: Annotated[
        float | None,
        Option(
            metavar="P", parser=_number, help="The percentage of a rating that may be used.  [default: 100]"
        ),
    ] = None
    max_hops: Annotated[int | None, Option(metavar="H", help="The most links from a node to its root.")] = (
        None
    )
    pins: Annotated[
        str | None, Option(metavar="NAME", help="A column with the only root that may have a node, for some.")
    ] = None
    values: Annotated[
        str | None, Option(metavar="NAME", help="The column or attribute of what nodes are worth.")
    ] = None
    priorities: Annotated[
        str | None,
        Option(metavar="NAME", help="A column by which weight is multiplied to give value; else 1."),
    ] = None
    new_links: Annotated[
        Path | None,
        Option(metavar="FILE", help="A table of links that could be built, with a column 'cost'."),
    ] = None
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
            "candidates",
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
    flags = inspect.signature(NetworkFlags).parameters

    @functools.wraps(command)
    def gathered(**given: Any) -> None:
        reading = NetworkFlags(**{name: given.pop(name) for name in flags}).keywords()
        command(reading=reading, **given)

    own = [
        parameter for name, parameter in inspect.signature(command).parameters.items() if name != "reading"
    ]
    gathered.__signature__ = inspect.Signature([*own, *flags.values()])  # type: ignore[attr-defined]
    gathered.__annotations__ = command.__annotations__ | NetworkFlags.__annotations__
    return gathered


def _numbers_or_name(text: str | None) -> Any:
    try:
        return None if text is None else [_number(item) for item in text.split(",")]
    except ValueError:
        return text
