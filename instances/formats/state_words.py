"""Which columns say whether a link is in service, and which of their words mean that it is not.

A column is judged by its heading and by its words. Either can be enough.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from biconpart.instances.formats.text.names import NO, YES, plain_name

YES_IS_LIVE = re.compile(
    r".*(status|state|inservice)\d?|(is)?(service|active|enabled|online|closed|operational|energi[sz]ed|"
    r"inoperation|inbetrieb|connected)\d?"
)
YES_IS_DEAD = re.compile(
    r"(is)?(outofservice|(normally)?open|disabled|inactive|offline|outage|underconstruction|decommissioned)\d?"
)
# ANDES's and SimBench's names. Elsewhere they mean other things, so they count only if all is yes and no.
SWITCH_LIKE = ("u", "cond")
CIRCUITS = ("circuits", "parallel", "numparallel")  # none of them is no link
SWITCH_HEADING = re.compile(r"(is|normally)?(open|closed)\d?|cond|.*switch(status|state)")

OPEN = frozenset({"open", "opened", "isopen", "normallyopen"})
CLOSED = frozenset({"closed", "isclosed", "normallyclosed"})
LIVE = frozenset(
    "on in inservice active up ok online enabled operational operating inoperation energized energised "
    "existing live connected cv".split()
)
DEAD = frozenset(
    "off out oos notinservice outofservice down planned proposed retired removed abandoned dismantled "
    "disconnected failed faulted maintenance deenergized deenergised dead disabled inactive offline outage "
    "underconstruction decommissioned".split()
)
AMBIGUOUS = frozenset({"in", "out", "up", "down"})  # without a heading to tell, they may be directions
MOST_WORDS = 12  # a column with more distinct ones is no state

WATER = re.compile(r".*(pipe|valve|pump|diam|roughness|minorloss|junction).*|dn")
POWER = re.compile(r".*(bus|switch|breaker|volt|cable|reactance|rating|snom|mva).*|[rx]|.*kv|[rx]ohm.*")


class Verdict(Enum):
    LIVE = auto()
    TIE = auto()  # it carries nothing now, and a plan may switch it
    DEAD = auto()


@dataclass(frozen=True)
class Vocabulary:
    """An open pipe carries water, and an open switch no current. `dead` are the user's own words."""

    open_is_live: bool = False
    why: str = ""  # in words, unless the user has said
    dead: frozenset[str] = frozenset()

    @classmethod
    def of(cls, headings: Iterable[str], dead: Sequence[str] | None) -> "Vocabulary":
        words = frozenset(map(word_of, dead or ()))
        if words & (OPEN | CLOSED):
            return cls(open_is_live=not words & OPEN, dead=words)
        names = {plain_name(heading): heading for heading in headings}
        water = [heading for name, heading in names.items() if WATER.fullmatch(name)]
        power = [heading for name, heading in names.items() if POWER.fullmatch(name)]
        if len(water) > len(power):
            return cls(True, f"as for pipes, because of the column {water[0]!r}", words)
        because = f", because of the column {power[0]!r}" if power else ""
        return cls(False, f"as for switches{because}", words)

    def verdicts(self, heading: str, texts: Iterable[str]) -> dict[str, Verdict | None]:
        """None for a text that is not understood. In a column with the user's words, only those are dead."""
        name, words = plain_name(heading), {text: word_of(text) for text in texts}
        if self.dead.intersection(words.values()):
            return {
                text: self._not_live(name, word) if word in self.dead else Verdict.LIVE
                for text, word in words.items()
            }
        return {text: self._verdict(name, word) for text, word in words.items()}

    def _verdict(self, name: str, word: str) -> Verdict | None:
        if name in CIRCUITS:
            return Verdict.DEAD if re.fullmatch(r"0([.,]0+)?", word) else Verdict.LIVE
        if word in YES + NO:
            yes_is_live = not YES_IS_DEAD.fullmatch(name)
            if self.open_is_live and name in OPEN | CLOSED:
                yes_is_live = not yes_is_live
            is_live = (word in YES) == yes_is_live
        elif word in OPEN | CLOSED:
            is_live = (word in OPEN) == self.open_is_live
        elif word in LIVE | DEAD:
            is_live = word in LIVE
        else:
            return None
        return Verdict.LIVE if is_live else self._not_live(name, word)

    def _not_live(self, name: str, word: str) -> Verdict:
        is_switched = SWITCH_HEADING.fullmatch(name) and word in (*YES, *NO, "off", "out")
        return Verdict.TIE if word in OPEN | CLOSED or is_switched else Verdict.DEAD


def word_of(value: object) -> str:
    text = str(value).strip().casefold()
    return text if text in YES + NO or not any(map(str.isalpha, text)) else plain_name(text)


def is_yes_and_no(values: Iterable[object]) -> bool:
    return {str(value).casefold() for value in values if value not in (None, "")} <= {*YES, *NO}


def has_state_heading(heading: str) -> bool:
    name = plain_name(heading)
    return bool(YES_IS_LIVE.fullmatch(name) or YES_IS_DEAD.fullmatch(name))


def tells_state(heading: str, words: set[str], dead: frozenset[str] = frozenset()) -> bool:
    """Whether a column with these distinct words says which links are in service."""
    name, known = plain_name(heading), LIVE | DEAD | OPEN | CLOSED
    if (
        name.endswith("state")
        and not SWITCH_HEADING.fullmatch(name)
        and not words <= {*known, *YES, *NO, *dead}
    ):
        return False  # such as Texas
    if has_state_heading(heading):
        return True
    if name in SWITCH_LIKE:
        return is_yes_and_no(words)
    if name in CIRCUITS:
        return name != "parallel"  # there 0 may say that no other circuit is
    has_users_word = any(word.isalpha() and word not in YES + NO for word in words & dead)
    return has_users_word or (bool(words) and words <= known and not words <= AMBIGUOUS)


def hints_at_state(words: set[str]) -> bool:
    """Whether a column that is not used is worth pointing out."""
    if is_yes_and_no(words):  # zeros alone are most often a quantity
        return bool(words & set(YES) and words & set(NO)) or any(
            len(word) > 1 and word.isalpha() for word in words
        )
    return bool(words & (DEAD | OPEN | CLOSED)) and len(words) <= MOST_WORDS
