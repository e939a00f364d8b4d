"""Links and nodes that a file marks as out of service. A plan must not lean on them."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from biconpart.instances.equipment import IDLE_TIE, TIE, Equipment, Switch
from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.network import Network, ReadOptions, Terminal
from biconpart.instances.formats.state_words import (
    CLOSED,
    MOST_WORDS,
    OPEN,
    SWITCH_LIKE,
    Verdict,
    Vocabulary,
    has_state_heading,
    hints_at_state,
    is_yes_and_no,
    tells_state,
    word_of,
)
from biconpart.instances.formats.text.names import plain_name

TIES_KEEP, ALL_KEPT = "--ties lets a plan close them", "--status none keeps them"
CANNOT_TELL = "the file does not tell ties from dead equipment, and --status none keeps both"
# Columns of yes and no, or of 0 and 1, that the usual tools write and that say nothing of service.
NO_STATE = re.compile(
    "u?id|idx|index|key|oneway|reversed|directed|weight|length|cost|trans|dc|underground|tunnel|bridge|oltc|"
    "(auto)?tap.*|.*extendable|committable|subnetwork|parallel|circuit|ckt|source|target|value|action|"
    "reactance.*|rating.*"
)

Column = Mapping[int, Any]


def is_asked_for(name: str, asked: str | None) -> bool:
    """`asked` is --status."""
    return bool(asked) and plain_name(name) in map(plain_name, (str(asked), *str(asked).split(",")))


def by_attribute(links: Iterable[Mapping[str, Any]]) -> dict[str, dict[int, Any]]:
    columns: dict[str, dict[int, Any]] = {}
    for place, attributes in enumerate(links):
        for name, value in attributes.items():
            if isinstance(value, str | int | float):
                columns.setdefault(name, {})[place] = value
    return columns


def words_of(values: Iterable[object]) -> set[str]:
    """The distinct ones, but no more than it takes to see that they are no states."""
    distinct: set[object] = set()
    for value in values:
        distinct.add(value)
        if len(distinct) > 3 * MOST_WORDS:
            break
    return {word_of(value) for value in distinct if value not in (None, "")}


def may_tell_state(name: str, values: Iterable[object], dead: Iterable[str] = ()) -> bool:
    words = words_of(values)
    return tells_state(name, words, frozenset(map(word_of, dead))) or hints_at_state(words)


class LinkStates:
    """In a table that has a column which --status names, only that counts. The others use their own."""

    def __init__(self, columns: Mapping[str, Column], headings: Iterable[str], options: ReadOptions) -> None:
        self._columns = columns
        self._words = {name: words_of(values.values()) for name, values in columns.items()}
        self._vocabulary = Vocabulary.of(headings, options.dead)
        self._asked = [name for name in columns if is_asked_for(name, options.status)]
        self.used = self._asked or [
            name
            for name, words in self._words.items()
            if words
            and tells_state(name, words, self._vocabulary.dead)
            and not NO_STATE.fullmatch(plain_name(name))
        ]

    def verdicts(self, name: str) -> dict[int, Verdict | None]:
        """Of the links that the column does not call live."""
        texts = {place: str(value) for place, value in self._columns[name].items() if value not in (None, "")}
        verdicts = self._vocabulary.verdicts(name, dict.fromkeys(texts.values()))
        return {place: verdicts[text] for place, text in texts.items() if verdicts[text] is not Verdict.LIVE}

    def doubts(self) -> Iterable[str]:
        vocabulary = self._vocabulary
        speaks_of_open = any((self._words[name] | {plain_name(name)}) & (OPEN | CLOSED) for name in self.used)
        if speaks_of_open and vocabulary.open_is_live and vocabulary.why:
            yield f"open was taken for in service, {vocabulary.why}; if it is not, say --dead open"
        for name, words in self._words.items():
            if (
                name in self.used
                or self._asked
                or NO_STATE.fullmatch(plain_name(name))
                or not hints_at_state(words)
            ):
                continue
            holds = (
                "only yes and no" if is_yes_and_no(words) else "words such as " + ", ".join(sorted(words)[:4])
            )
            yield (
                f"the column {name!r} holds {holds}, and is not used; "
                f"if it says which links are in service, add --status {name}"
            )

    def reading_of_open(self) -> str:
        """For the line that says what was read."""
        if not any((self._words[name] | {plain_name(name)}) & (OPEN | CLOSED) for name in self.used):
            return ""
        dead = "closed" if self._vocabulary.open_is_live else "open"
        return f", where {dead} means dead" + (f" ({self._vocabulary.why})" if self._vocabulary.why else "")


def leave_out_dead_links(networks: list[Network], options: ReadOptions) -> None:
    """With --status none every link stays, and those that are not live are ties."""
    asked = options.status
    named = [name for network in networks for name in network.link_attributes if is_asked_for(name, asked)]
    if asked and asked != "none" and plain_name(asked) not in map(plain_name, named):
        for name in asked.split(","):
            if plain_name(name) not in map(plain_name, named):
                raise InputError(f"the links have no column or attribute {name!r}, which --status names")
    switches = {end: own for network in networks for end, own in network.switching.switches.items()}
    for network in networks:
        network.equipment = network.equipment or Equipment.of(network.edges.pairs)
        states = LinkStates(
            network.link_attributes, network.link_headings or network.link_attributes, options
        )
        for doubt in states.doubts() if asked != "none" else ():
            warn(doubt)
        network.origins[0] += states.reading_of_open()
        if states.used or network.switching.terminals:
            _apply_states(network, network.equipment, states, switches, options)
    opened = {end for network in networks for end in network.switching.opened}
    if lost := opened.difference(*(network.switching.terminals for network in networks)):
        warn(f"{len(lost)} open switch(es) are on lines or transformers that no table lists under that index")


def _apply_states(
    network: Network,
    equipment: Equipment,
    states: LinkStates,
    switches: Mapping[Terminal, list[Switch]],
    options: ReadOptions,
) -> None:
    keeps_all = options.status == "none"
    keeps_ties = options.ties or keeps_all
    is_dead, is_open = np.zeros((2, len(equipment.ends)), bool)
    for name in states.used:
        values, verdicts = network.link_attributes[name], states.verdicts(name)
        unknown, ties, dead = (
            [place for place in verdicts if verdicts[place] is kind]
            for kind in (None, Verdict.TIE, Verdict.DEAD)
        )
        is_open[ties] = True
        is_dead[dead] = True
        if unknown and not keeps_all:
            warn(_not_understood(name, values[unknown[0]], "link"))
        if ties and not keeps_ties:
            warn(f"left out {len(ties)} link(s) {_whose(name, values[ties[0]])}; {TIES_KEEP}")
        if dead and not keeps_all:
            hint = CANNOT_TELL if options.ties and "service" not in plain_name(name) else ALL_KEPT
            warn(f"left out {len(dead)} link(s) {_whose(name, values[dead[0]])}; {hint}")
    switched = set()
    for terminal, links in network.switching.terminals.items():
        own = tuple(switches.get(terminal, ()))
        for link in links:
            equipment.switches[link] = equipment.switches[link] + own
            if not is_dead[link] and not all(switch.is_closed for switch in own):
                switched.add(link)
    if switched and not keeps_ties:
        warn(f"left out {len(switched)} link(s) with an open switch; {TIES_KEEP}")
    is_open[list(switched)] = True
    equipment.state[is_open | is_dead] = TIE if keeps_ties else IDLE_TIE
    network.equipment = equipment if keeps_all else equipment.only(~is_dead)
    network.edges = replace(network.edges, pairs=network.equipment.ends[network.equipment.state != IDLE_TIE])


def _whose(name: str, value: object) -> str:
    return f"whose {name!r} is {str(value)!r}"


def _not_understood(name: str, value: object, kind: str) -> str:
    return (
        f"{name!r} says {str(value)!r} of some {kind}s, which is not understood; "
        "they stay in, unless --dead names it"
    )


def cut_off_dead_nodes(network: Network, options: ReadOptions) -> None:
    """A node that is out of service stays a node, and loses its links. Only a heading marks such a column."""
    vocabulary = Vocabulary.of((), options.dead)
    for name, values in network.attributes.items() if options.status != "none" else ():
        plain = plain_name(name)
        if plain in ("state", "open", "closed") or not (has_state_heading(name) or plain in SWITCH_LIKE):
            continue
        texts = {place: str(value) for place, value in values.items() if value not in (None, "")}
        if not tells_state(name, words_of(texts.values())):
            continue
        verdicts = vocabulary.verdicts(name, dict.fromkeys(texts.values()))
        if unknown := [text for text, verdict in verdicts.items() if verdict is None]:
            warn(_not_understood(name, unknown[0], "node"))
        if dead := [place for place, text in texts.items() if verdicts[text] in (Verdict.DEAD, Verdict.TIE)]:
            warn(f"left out the links of {len(dead)} node(s) {_whose(name, values[dead[0]])}; {ALL_KEPT}")
            pairs = network.edges.pairs
            network.edges = replace(network.edges, pairs=pairs[~np.isin(pairs, dead).any(axis=1)])
            if network.equipment:
                is_dead = np.isin(network.equipment.ends, dead)
                network.equipment = network.equipment.only(~(is_dead[:, 0] | is_dead[:, 1]))
