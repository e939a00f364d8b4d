"""The headings and words of states: those that we read, and those that only raise a doubt."""

import re

from biconpart.instances.formats.text.names import NO, YES

_OF = (
    "initial|normal|current|service|operati(?:ng|onal)|lifecycle|br|branch|line|link|edge|pipe|valve|node|bus"
)

# Our own headings. Under each, yes means in service, or it means out of service.
YES_IS_LIVE = re.compile(
    rf"({_OF}|from|to)?status\d?|({_OF})state|initialst|(from|to)?(switch|breaker)(status|state)\d?|"
    r"(is)?(inservice|active|enabled|online|connected|operational|energi[sz]ed|inoperation|inbetrieb|available)\d?"
)
YES_IS_DEAD = re.compile(
    r"(is)?(outofservice|disabled|inactive|offline|outage|underconstruction|decommissioned)\d?"
)
OPEN_OR_CLOSED = re.compile(r"(?:is|normally)?(open|closed)\d?")
# These mean other things too, so they count only over words that we know: the first over any, as in ANDES
# and SimBench, and the second not over yes and no.
SHORT_HEADINGS = ("state", "u", "cond", "service")
BROAD_HEADINGS = ("condition", "lifecycle", "phase", "stage", "position", "zustand")
ZERO_IS_DEAD = ("circuits", "numparallel", "linkquality", "lq", "tq")

YES_OR_NO = frozenset({*YES, *NO} - {"-"})
OPEN = frozenset({"open", "opened", "isopen", "normallyopen"})
CLOSED = frozenset({"closed", "isclosed", "normallyclosed"})
LIVE = frozenset(
    "on in inservice active up ok online enabled operational operating inoperation energized energised "
    "existing live connected cv".split()
)
DEAD = frozenset(
    "off out oos notinservice outofservice down planned proposed retired removed abandoned dismantled "
    "disconnected failed faulted damaged broken maintenance deenergized deenergised dead disabled inactive "
    "offline outage underconstruction decommissioned".split()
)
KNOWN = YES_OR_NO | OPEN | CLOSED | LIVE | DEAD
WEAK = YES_OR_NO | {"on", "off", "in", "out", "up", "down"}  # they say nothing without a heading

# Whether open means live follows from the other headings, if those are of one of these kinds alone.
PIPES_AND_ROADS = re.compile(
    r".*(pipe|valve|pump|diam|roughness|minorloss|road|street|highway|lanes).*|dn|oneway"
)
SWITCHES = re.compile(
    r".*(bus|switch|breaker|volt|cable|reactance|snom|mva).*|[rx]|.*kv|[rx]ohm.*|normallyopen\d?|cond"
)

# What raises a doubt: a phrase in any column, and a word in a heading above weak words or above dates.
DEAD_PHRASE = re.compile(
    r"(?i)\b(out of (service|order|use)|not in (service|use|operation)|damaged|broken|destroyed|defe[ck]t\w*|"
    r"faulty|retired|abandoned|decommissioned|demolished|dismantled|disused|mothballed|cancell?ed|blocked|"
    r"planned|proposed|(under )?construction|unavailable|inoperable|stillgelegt|geplant|au(ß|ss)er betrieb)\b"
)
STATE_WORD = re.compile(
    r"(un|in|dis|de|non|not|is)?((stat(us|e)|servi|avail|usab|fault|fail|damag|broke|defe[ck]t|outage|activ|"
    r"opera|function|intact|health|commission|install|remov|retir|abandon|delet|block|isolat|plann|propos|"
    r"construct|energi|switch|breaker|connect|enabl|disabl|betrieb|zustand|mainten|repair|cond|lifecycle|"
    r"work|exist|trip|clos|aktiv|spare)\w*|ok|up|down|on|off|out|a?live|dead|valid|built|open|used?|cut|tie|power(ed)?)"
)
ZERO_MAY_BE_DEAD = ("quality", "bandwidth", "throughput", "signal", "etx")
STATUS_WORD = re.compile(r".*(status|zustand|estado|[eé]tat|stato|statut)")
END_OF_LIFE = re.compile(r"(retire|decommission|abandon|remov|demolish|dismantl)\w*")
