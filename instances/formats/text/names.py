"""Headings and names as people type them."""

import re
import unicodedata
from collections.abc import Iterable

YES = ("1", "1.0", "true", "yes", "y", "t", "x", "wahr", "ja", "vrai", "oui")
NO = ("0", "0.0", "false", "no", "n", "f", "-", "falsch", "nein", "faux", "non")
DEGREE_NAMES = ("lon", "longitude", "long", "lng")
X_NAMES = ("x", *DEGREE_NAMES, "xcoord", "xpos", "posx", "easting")
Y_NAMES = ("y", "lat", "latitude", "ycoord", "ypos", "posy", "northing")
LATITUDE_NAMES = ("lat", "latitude")
HEIGHT_NAMES = ("z", "zcoord", "zpos", "posz", "alt", "altitude", "elevation", "height")
POINT_NAMES = ("pos", "position", "geo")


def is_index(heading: str) -> bool:
    """pandas leaves the heading of its index empty, and calls it "Unnamed: 0" once it has read it back."""
    return heading in ("", "Unnamed: 0")


def plain_name(text: str) -> str:
    """A heading without case, punctuation or a unit in brackets: "From Bus (id)" is "frombus"."""
    return re.sub(r"[\W_]+", "", re.sub(r"\(.*?\)|\[.*?\]", "", text) or text).casefold()


def position_columns(header: Iterable[str]) -> tuple[int, int] | None:
    """The places of x and y, if it has both."""
    names = [plain_name(cell) for cell in header]
    x, y = ([place for place, name in enumerate(names) if name in axis] for axis in (X_NAMES, Y_NAMES))
    return (x[0], y[0]) if x and y else None


def words_in(heading: str) -> list[str]:
    """
    >>> words_in("PeakLoad_2030 (MW)")
    ['peak', 'load', 'mw']
    """
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).casefold())


def as_seen(text: str) -> str:
    """Without differences that no one can see: how an accent is encoded, and the kind of space."""
    return text.strip() if text.isascii() else unicodedata.normalize("NFC", text).replace("\xa0", " ").strip()
