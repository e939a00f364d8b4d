"""Names that may not be what they seem: a mark of a missing end, or a second spelling of another name."""

import re
from collections.abc import Collection, Sequence

from biconpart.instances.doubts import doubt
from biconpart.instances.formats.labels import loosely
from biconpart.instances.formats.network import ReadOptions
from biconpart.instances.instance import Label

MARKS = re.compile(
    r"(?im)^(?:not[ _]?(?:available|known|found|set)|un(?:known|defined|assigned)|missing|no[ _]?data|"
    r"null|nil|none|nan?|n[/.]a\.?|tb[acd]|[<(\[]\w*(?:na|null|none|blank|empty)[>)\]]|\?+|-+|\.|\\N|"
    r"\d(?:[.,]\d+)?E\+\d\d)$"  # as a spreadsheet shows a long number
)
SENTINELS = re.compile(r"(?m)^(?:-1|-?9{3,12}|-99?|0)(?:\.0)?$")
WHOLE = re.compile(r"\d{1,18}(\.0)?")
NAMES_LISTED = 5


def doubt_names(nodes: Sequence[Label], listed: Collection[Label], options: ReadOptions) -> None:
    """A name that a file or a node table has `listed` as a node is beyond doubt."""
    if len(listed) >= len(nodes):
        return
    names = list(map(str, nodes))
    lines, known = "\n".join(names), set(map(str, listed))
    if not options.missing:
        sentinels = [name for name in SENTINELS.findall(lines) if _stands_apart(name, names)]
        if marks := [name for name in MARKS.findall(lines) + sentinels if name not in known]:
            shown = ", ".join(map(repr, marks[:NAMES_LISTED]))
            is_rounded = "E+" in marks[0].upper()
            cause = (
                "has lost its digits, and may be several nodes"
                if is_rounded
                else "may mean that an end is not known"
            )
            doubt(
                f"links end at {shown}, which {cause}",
                {
                    "to leave those links out": {"missing": marks},
                    "if that is a node's name": {"missing": "none"},
                },
            )
    lower = loosely(lines)
    if options.spelling is None and (
        ".0" in lines or (lower != lines and len(set(lower.split("\n"))) < len(names))
    ):
        _doubt_spellings(names, known)


def _stands_apart(name: str, names: list[str]) -> bool:
    """Whether the number lies far outside those of the other nodes. Among words, only a negative one does."""
    number = float(name)
    others = (float(other) for other in names if other != name and WHOLE.fullmatch(other))
    if number < 0:
        return not any(name[0] == "-" and not SENTINELS.fullmatch(name) for name in names if name)
    if number == 0:
        return len(names) > 3 and all(other >= 1_000 for other in others) and all(map(WHOLE.fullmatch, names))
    return not any(number / 2 <= other <= 2 * number for other in others) and not _is_between(number, names)


def _is_between(number: float, names: list[str]) -> bool:
    numbers = [float(name) for name in names if WHOLE.fullmatch(name)]
    return min(numbers) < number < max(numbers)


def _doubt_spellings(names: list[str], known: set[str]) -> None:
    first: dict[str, str] = {}
    for name in names:
        other = first.setdefault(loosely(name), name)
        if other != name and not {name, other} <= known:
            doubt(
                f"{other!r} and {name!r} may be two spellings of one name",
                {
                    "if such names are one node": {"spelling": "loose"},
                    "if they are two": {"spelling": "exact"},
                },
            )
            return
