"""What one root is offered at the going prices."""

from dataclasses import dataclass

from biconpart.core.problem import Doubles, Ints, Mask


@dataclass(frozen=True, eq=False)
class Terms:
    """A part of `allowed` nodes profits what they do, less the charge of each triple of which it holds two.

    Nodes are those of the root's domain. A triple has FREE in place of any other.
    """

    profit: Doubles
    allowed: Mask
    triples: Ints
    charges: Doubles
