"""Which columns say that a link or a node is out of service, and by which of their words."""

import re
from collections.abc import Collection, Iterable, Mapping
from enum import IntEnum
from itertools import islice

from biconpart.instances.doubts import Options, doubt
from biconpart.instances.formats.columns import BLANKS, Column, Columns
from biconpart.instances.formats.network import ReadOptions
from biconpart.instances.formats.text.names import YES, plain_name, words_in
from biconpart.instances.reading.schema import state_words as known
from biconpart.instances.reading.schema.state_words import CLOSED, DEAD, KNOWN, LIVE, OPEN, WEAK, YES_OR_NO

MOST_WORDS = 50  # a column with more distinct ones is no state
WORDS_OFFERED = 6


class Verdict(IntEnum):
    LIVE = 0
    TIE = 1  # it carries nothing now, and a plan may switch it
    DEAD = 2


States = Mapping[str, Mapping[str, Verdict]]  # for each heading, the texts of its cells that are not live


def open_is_live_under(headings: Iterable[str]) -> bool | None:
    names = list(map(plain_name, headings))
    of_pipes, of_switches = (
        any(map(kind.fullmatch, names)) for kind in (known.PIPES_AND_ROADS, known.SWITCHES)
    )
    return None if of_pipes == of_switches else of_pipes


def is_named(heading: str, names: Iterable[str]) -> bool:
    return plain_name(heading) in map(plain_name, names)


def state_schema(columns: Columns, options: ReadOptions, open_is_live: bool | None, is_alone: bool) -> States:
    """Where --status names some of the columns, only those count.

    A table that `is_alone` cannot be all dead, so a column with one word for all tells nothing there.
    """
    states, others = {}, []
    has_asked = any(is_named(heading, options.status) for heading in columns)
    for heading, column in columns.items():
        state = _StateColumn(column, options, open_is_live, is_alone)
        if plain_name(heading) in known.ZERO_IS_DEAD:
            states[heading] = dict.fromkeys(filter(_is_zero, _texts(column)), Verdict.DEAD)
        elif state.is_asked or state.users_words or (state.is_ours() and not has_asked):
            states[heading] = state.verdicts()
        elif not has_asked and not options.keeps_all:
            others.append(state)
    for state in others:
        state.doubt_if_it_hints(beside=list(states))
    return states


class _StateColumn:
    def __init__(
        self, column: Column, options: ReadOptions, open_is_live: bool | None, is_alone: bool
    ) -> None:
        self._column, self._options, self._open_is_live = column, options, open_is_live
        self._heading, self._name = column.heading, plain_name(column.heading)
        self.is_asked = is_named(column.heading, options.status)
        self._has_our_heading = any(
            heading.fullmatch(self._name)
            for heading in (known.YES_IS_LIVE, known.YES_IS_DEAD, known.OPEN_OR_CLOSED)
        )
        texts = _texts(column, 20 * MOST_WORDS)
        if (
            len(texts) <= MOST_WORDS or self.is_asked or self._has_our_heading
        ):  # which spares most columns a pass
            texts = _texts(column)
        self._word = {text: _word(text) for text in texts[: 20 * MOST_WORDS]}
        self._words = set(self._word.values()) - {""}
        self._is_uniform = len(set(self._word.values())) == 1
        self._tells_nothing = self._is_uniform and is_alone
        self.users_words = self._users_words()

    def is_ours(self) -> bool:
        is_known = bool(self._words) and self._words <= KNOWN
        if self._name in known.BROAD_HEADINGS:
            return is_known and not self._words & YES_OR_NO and not self._words <= WEAK
        return self._has_our_heading or (is_known and self._name in known.SHORT_HEADINGS)

    def verdicts(self) -> dict[str, Verdict]:
        if not self._options.keeps_all:
            self._column.require_usable()
        is_live = {text: self._is_live(word) for text, word in self._word.items()}
        dead = [text for text in is_live if is_live[text] is False]
        unclear = [text for text in is_live if is_live[text] is None]
        is_telling = not self._tells_nothing or any(map(known.DEAD_PHRASE.search, unclear))
        if unclear and is_telling and not self._options.keeps_all:
            self._doubt_words(unclear, dead)
        return {text: self._verdict(self._word[text]) for text in dead}

    def doubt_if_it_hints(self, beside: list[str]) -> None:
        """`beside` are the columns that do count."""
        tokens = words_in(self._heading)
        texts = [text for text, word in self._word.items() if word]
        dead = [text for text in texts if self._word[text] in DEAD - WEAK or known.DEAD_PHRASE.search(text)]
        if self._tells_nothing or self._column.of_a_model or (self._is_uniform and not dead):
            return
        if (
            any(map(known.END_OF_LIFE.fullmatch, tokens))
            and not self._words <= WEAK
            and len(texts) < len(self._word)
        ):
            choices = [["*"]]
        elif self._name in known.ZERO_MAY_BE_DEAD and (zeros := list(filter(_is_zero, _texts(self._column)))):
            texts, choices = zeros, [zeros]
        elif len(self._words) > MOST_WORDS or self._name in ("name", "label", "id"):
            return
        elif dead:
            choices = [dead]
        elif self._words & (OPEN | CLOSED):
            choices = [[text] for text in texts if self._word[text] in OPEN | CLOSED]
        elif (
            self._words <= WEAK and any(map(known.STATE_WORD.fullmatch, tokens))
        ) or known.STATUS_WORD.fullmatch(self._name):
            choices = [[text] for text in self._word]
        else:
            return
        question = f"the column {self._heading!r} holds {_listed(texts)}, and may say what is out of service"
        doubt(question, self._readings(choices, [*beside, self._heading]))

    def _users_words(self) -> set[str]:
        """Those of --dead that it holds. A bare yes, no or number is meant only for a column of states."""
        words = set()
        is_meant = self.is_asked or (not self._options.status and self._has_our_heading)
        for given in self._options.dead:
            heading, equals, text = given.rpartition("=")
            word = _word(text)
            is_plain_word = word not in YES_OR_NO and any(map(str.isalpha, word))
            if is_named(self._heading, [heading]) if equals else is_meant or is_plain_word:
                words |= self._words if text == "*" else {word}
        switching = (
            words & (OPEN | CLOSED) if is_meant or known.OPEN_OR_CLOSED.fullmatch(self._name) else set()
        )
        return words & set(self._word.values()) | switching

    def _is_live(self, word: str) -> bool | None:
        """None if that is unclear. Where --dead names a word, the others of its kind are live."""
        named = self.users_words
        if word in named:
            return False
        if word in YES_OR_NO:
            return True if named & YES_OR_NO else self._yes_is_live_or_not(word in YES)
        if word in OPEN | CLOSED:
            return self._is_live_when(is_open=word in OPEN)
        if word in LIVE | DEAD:
            return word in LIVE or bool(named & (LIVE | DEAD))
        if word or named:
            return True if named else None
        # An empty cell says nothing, unless the others are only ticked.
        return None if self._words and self._words <= set(YES) and self._yes_is_live_or_not(True) else True

    def _yes_is_live_or_not(self, is_yes: bool) -> bool | None:
        if position := known.OPEN_OR_CLOSED.fullmatch(self._name):
            return self._is_live_when(is_open=(position[1] == "open") == is_yes)
        return is_yes != bool(known.YES_IS_DEAD.fullmatch(self._name))

    def _is_live_when(self, is_open: bool) -> bool | None:
        if named := self.users_words & (OPEN | CLOSED):
            return not named & (OPEN if is_open else CLOSED)
        return None if self._open_is_live is None else is_open == self._open_is_live

    def _verdict(self, word: str) -> Verdict:
        is_a_switch = known.OPEN_OR_CLOSED.fullmatch(self._name) or re.search(
            "switch|breaker|^cond$", self._name
        )
        return Verdict.TIE if word in OPEN | CLOSED or (is_a_switch and word in WEAK) else Verdict.DEAD

    def _doubt_words(self, unclear: list[str], dead: list[str]) -> None:
        if positions := [text for text in unclear if self._word[text] in YES_OR_NO | OPEN | CLOSED]:
            doubt(
                f"the column {self._heading!r} says what is open and closed, but not which is in service",
                {
                    "for switches, which are out if open": {"dead": ["open"]},
                    "for pipes or roads, which are out if closed": {"dead": ["closed"]},
                },
            )
        if not (unclear := [text for text in unclear if text not in positions]):
            return
        # A word of one kind must be named with all others of it that are dead.
        choices = [[*dead, text] for text in unclear]
        choices = (
            [dead + unclear] * (1 < len(unclear) < len(self._word) - len(dead))
            + [dead] * bool(dead)
            + choices
        )
        question = (
            f"the column {self._heading!r} holds {_listed(unclear)}, which may or may not be in service"
        )
        doubt(question, self._readings(choices, []))

    def _readings(self, choices: list[list[str]], status: list[str]) -> dict[str, Options]:
        readings: dict[str, Options] = {}
        for texts in choices[:WORDS_OFFERED]:
            words = [
                text
                if _word(text) not in YES_OR_NO and _word(text).isalpha() and "=" not in text
                else f"{self._heading}={text}"
                for text in texts
            ]
            named = {"status": status} if status else {}
            meaning = "any entry" if texts == ["*"] else _listed(texts)
            readings[f"if {meaning} means out of service"] = named | {"dead": words}
        return readings | {"if it has no bearing on that": {"ignore": [self._heading]}}


def _texts(column: Column, most: int | None = None) -> list[str]:
    """The distinct ones among its first cells. A table holds only text, and a graph may hold lists."""
    cells = islice(column.cells, most)
    return list(map(str, dict.fromkeys(cells if column.file else map(str, cells))))


def _word(text: str) -> str:
    """Nothing, for a blank cell."""
    text = text.strip().casefold()
    if text in BLANKS:
        return ""
    return text if text in YES_OR_NO or not any(map(str.isalpha, text)) else re.sub(r"[\W_]+", "", text)


def _is_zero(text: str) -> bool:
    return re.fullmatch(r"0([.,]0*)?", text) is not None


def _listed(texts: Collection[str]) -> str:
    shown = [repr(text[:40]) if _word(text) else "an empty cell" for text in list(texts)[:WORDS_OFFERED]]
    return ", ".join(shown) + (" and others" if len(texts) > WORDS_OFFERED else "")
