"""Finds an instance's nodes and circuits in a pandapower network, or refuses the network as another one."""

import warnings
from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import Any

from biconpart.instances.equipment import LIVE, Equipment
from biconpart.instances.errors import InputError
from biconpart.instances.formats.grids.pandapower import from_object
from biconpart.instances.formats.network import ReadOptions
from biconpart.instances.instance import Instance, Label
from biconpart.planning.switching import Action

Pair = frozenset[Hashable]

OTHER_NETWORK = (
    "the network's buses and branches are not the instance's; read the instance from this very network, "
    "with read_instance(net, ...), and solve that"
)


class Match:
    """`bus` has the network's index for each node. A three-winding transformer has its name in place of one.

    A file's numbers may have become other indices, as pandapower's converter counts from 0. The numbering
    that is taken is the first under which both have the same live circuits.
    """

    def __init__(self, net: Any, instance: Instance) -> None:
        with warnings.catch_warnings(action="ignore"):
            self.network = from_object(net, ReadOptions(status=["none"]), has_loads=False)
        equipment, nodes = self.network.equipment, self.network.nodes
        assert equipment is not None
        self._circuits: dict[Pair, dict[str, bool]] = defaultdict(dict)  # whether each is live, by its name
        for circuit, (one, other) in enumerate(equipment.ends.tolist()):
            is_live = bool(equipment.state[circuit] == LIVE)
            self._circuits[frozenset((nodes[one], nodes[other]))][equipment.name(circuit)] = is_live
        self._in_service = set(net.bus.index[net.bus.in_service.astype(bool)].tolist())
        own = instance.equipment or Equipment.of(instance.all_circuits)
        for buses in self._numberings(net, own.buses or instance.nodes):
            if len(buses) == len(instance.nodes) and self._fits(buses, own):
                self.bus: dict[Label, Any] = dict(zip(instance.nodes, buses, strict=True))
                return
        raise InputError(OTHER_NETWORK)

    def elements(self, action: Action) -> list[str]:
        """The network's names for what must be switched."""
        circuits = self._circuits[frozenset((self.bus[action.one], self.bus[action.other]))]
        if action.action == "open":
            return [name for name, is_live in circuits.items() if is_live]
        ties = [name for name, is_live in circuits.items() if not is_live]
        if action.element in circuits:
            return [action.element]
        if len(ties) != 1:
            raise InputError(f"the tie from {action.one!r} to {action.other!r} is unclear: {OTHER_NETWORK}")
        return ties

    def _numberings(self, net: Any, numbers: tuple[Hashable, ...]) -> Iterator[list[Hashable]]:
        whole = [
            int(number) if isinstance(number, str) and number.isdecimal() else number for number in numbers
        ]
        yield whole
        yield [number - 1 if isinstance(number, int) else number for number in whole]
        by_name = {str(name): bus for bus, name in net.bus.name.items()}
        yield [by_name.get(str(number), number) for number in numbers]
        for index in (net.bus.index[net.bus.in_service.astype(bool)], net.bus.index):
            yield [*index.tolist(), *numbers[len(index) :]]

    def _fits(self, buses: list[Hashable], own: Equipment) -> bool:
        known = set(buses)
        if not self._in_service <= known <= set(self.network.nodes) or len(known) != len(buses):
            return False
        live = {frozenset((buses[one], buses[other])) for one, other in own.ends[own.state == LIVE].tolist()}
        theirs = {
            pair for pair, circuits in self._circuits.items() if pair <= known and any(circuits.values())
        }
        return all(len(pair) == 1 for pair in live ^ theirs)  # a loop joins nothing
