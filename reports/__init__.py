"""Tables, pictures and the HTML report. They read stored runs and never solve."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from biconpart.reports.pictures.drawing import plot

__all__ = ["plot"]


def __getattr__(name: str) -> Any:
    """matplotlib loads only when a picture is wanted."""
    if name == "plot":
        from biconpart.reports.pictures.drawing import plot

        return plot
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
