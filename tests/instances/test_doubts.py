"""A file with two readings is refused, and the flags in the message give each reading."""

import json
import shlex
import shutil
from pathlib import Path

import pytest

from biconpart import InputError, read_instance

DATA = Path(__file__).parents[1] / "data" / "ambiguous"
R, ONE = "--roots R --max-size 9", "--parts 1 --max-size 20"
RATED = "--nodes loads.csv --roots A --max-size 200 --ratings intact"


@pytest.fixture(autouse=True)
def files(folder):
    shutil.copytree(DATA, folder, dirs_exist_ok=True)


def cover(cli, command, *flags):
    done = cli(f"solve {command} --max-iterations 2000", *flags)
    assert done.status == 0, done.err
    return float(done.out.removeprefix("Covered  ").removeprefix("weight ").split()[0])


def covers_on_offer(cli, command):
    """Of each reading whose flags the refusal gives."""
    done = cli(f"solve {command}")
    assert (done.status, done.out) == (2, ""), done.out
    offers = [line.partition(": --")[2] for line in done.err.splitlines() if line.startswith("  ")]
    return [cover(cli, command, *shlex.split(f"--{flags}")) for flags in offers if flags]


def triangle(heading, words):
    """A ring from R, whose last link has the last of the words."""
    rows = (f"{ends},{word}\n" for ends, word in zip(["R,a", "a,b", "b,R"], words.split("|"), strict=True))
    Path("ring.csv").write_text(f"from,to,{heading}\n{''.join(rows)}", encoding="utf-8")
    return f"ring.csv {R}"


@pytest.mark.parametrize(
    ("command", "covered"),
    [
        (f"status.csv {R}", 1),
        (f"avail.csv {R}", 1),
        (f"lighting.csv {R}", 3),
        ("silent-radio.json --max-size 9", 1),
        (f"two-voltages.geojson {ONE} --survive link", 2),
        (f"collection.geojson {ONE}", 3),
        (f"ring6668.gpkg --snap 2 {ONE}", 4),
        ("pk.gpkg --max-size 10", 10),
        ("f32.gpkg", 1),
        ("pipes.csv --nodes litres.csv --roots A --max-size 50", 0),
        ("thin.csv --nodes kilowatts.csv --ratings none", 0),
        ("thin.csv --nodes towns.csv", 0),
        ("thin.csv --nodes towns.csv --ratings none", 80),
        ("unitrow.csv --nodes towns.csv --ratings intact", 0),
        (f"per-km.csv {RATED}", 0),
        (f"bundled.csv {RATED}", 0),
        (f"nan-rating.csv {RATED}", 90),
    ],
)
def test_a_file_with_one_reading_needs_no_flag(cli, command, covered):
    assert cover(cli, command) == covered


@pytest.mark.parametrize(
    ("command", "covers"),
    [
        (f"cond.csv {R}", [1, 3]),
        (f"life.csv {R}", [1, 3]),
        (f"valves.csv {R}", [3, 1]),
        (f"normal-state.csv {R}", [1, 1, 3]),
        (f"fault-status.csv {R}", [1, 3, 3]),
        (f"null.csv {R}", [1, 5]),
        (f"na.csv {R}", [1, 4]),
        (f"rounded.csv {R}", [1, 4]),
        ("m1.csv --roots 10 --max-size 9", [1, 4]),
        (f"dist.csv {R}", [1, 4]),
        (f"neg.csv {R}", [1, 4]),
        ("split.raw --roots 1 --max-size 9", [3]),
        (f"dyn.gexf {R}", [3]),
        (f"z.csv --radius 5 {R}", [1, 3]),
        (f"ll.csv --radius 500 {R}", [1, 3]),
        (f"same-names.csv {ONE}", [3, 1]),
        (f"shared-vertex.geojson {ONE}", [3, 1]),
        ("thin.csv --nodes ncons.csv", [0, 3]),
        ("rate_a.csv --nodes towns.csv --ratings outage", [0, 80, 80]),
        ("rate_a.csv --nodes towns.csv", [0, 80, 80]),
        (f"cont-rating.csv {RATED}", [0, 90, 90]),
        (f"seasons.csv {RATED}", [0, 90, 90, 90]),
        (f"tap.csv {RATED}", [90, 0, 90]),
        (f"hvdc.csv {RATED}", [0, 90, 90]),
        ("rated.csv --nodes loads-pu.csv --weights load_pu --roots A --max-size 200 --ratings intact", [0.9]),
        ("pieces.geojson --snap 0.5 --roots A --max-size 200 --ratings intact", [90]),
    ],
)
def test_a_file_with_several_readings_is_refused_with_the_flags_of_each(cli, command, covers):
    assert covers_on_offer(cli, command) == covers


@pytest.mark.parametrize(
    ("heading", "words", "covers"),
    [
        ("usable", "1|1|0", [1, 1, 3]),
        ("is_broken", "no|no|yes", [1, 1, 3]),
        ("Schalterzustand", "ein|ein|aus", [1, 1, 3]),
        ("remark", "fine||washed out and abandoned", [1, 3]),
        ("upgrade", "||planned", [1, 3]),
        ("status", "owned|on|leased", [1, 1, 1, 3]),
        ("status", "1|1|2", [1, 3]),
        ("status", "demolished|demolished|demolished", [1, 3]),
        ("active", "x|x|", [1, 3]),
        ("retired_in", "||2019", [1, 3]),
        ("quality", "0.9|0.7|0", [1, 3]),
        ("closed", "no|no|yes", [1, 1]),
    ],
)
def test_a_column_that_may_tell_a_state_is_refused(cli, heading, words, covers):
    assert covers_on_offer(cli, triangle(heading, words)) == covers


@pytest.mark.parametrize(
    ("heading", "words"),
    [
        ("oneway,bridge", "yes,no|no,no|no,yes"),
        ("underground", "1|0|1"),
        ("heating", "on|off|on"),
        ("state", "TX|IN|OH"),
        ("condition", "good|fair|poor"),
        ("phase", "A|N|B"),
        ("failure_rate", "0.1|0|0.3"),
        ("service", "alley||driveway"),
        ("status", "Open|Open|Open"),
        ("name", "Dead End|Broken Bow|Open Road"),
    ],
)
def test_a_column_that_cannot_tell_a_state_is_ignored_in_silence(cli, heading, words):
    done = cli(f"solve {triangle(heading, words)}")
    assert (done.out.split()[1], "warning" in done.err) == ("3", False)


def test_naming_open_as_dead_does_not_revive_what_is_retired(cli):
    assert cover(cli, triangle("status", "closed|closed|retired"), "--dead", "open") == 1


def test_a_word_for_one_column_leaves_another_as_it_is(cli):
    command = triangle("in_service,fault", "1,0|1,0|1,0")
    Path("ring.csv").write_text(Path("ring.csv").read_text() + "b,c,1,1\nc,R,1,0\na,d,0,0\nd,R,1,0\n")
    assert covers_on_offer(cli, command) == [1, 3, 4]


@pytest.mark.parametrize("mark", ["N/A", "None", "?", "unknown", "99999", "0", "-9999", "1,23457E+11"])
def test_a_mark_of_a_missing_end_closes_no_ring_unless_a_node_table_lists_it(cli, mark):
    Path("a.csv").write_text(f"from;to\n1001;1002\n1002;{mark}\n{mark};1003\n1003;1001\n")
    Path("nodes.csv").write_text(f"node;note\n{mark};a real one\n")
    assert covers_on_offer(cli, "a.csv --roots 1001 --max-size 9") == [1, 4]
    assert cover(cli, "a.csv --roots 1001 --max-size 9 --nodes nodes.csv") == 4


def test_a_round_number_among_others_is_a_name(cli):
    Path("a.csv").write_text("from,to\n0,998\n998,999\n999,0\n")
    assert cover(cli, "a.csv --roots 0 --max-size 9") == 3


@pytest.mark.parametrize(("one", "other"), [("Ash", "ASH"), ("7", "7.0"), ("7", "\uff17")])
def test_two_spellings_are_one_node_or_two(cli, one, other):
    Path("a.csv").write_text(f"from,to\nR,{one}\n{other},b\nb,R\n", encoding="utf-8")
    assert covers_on_offer(cli, f"a.csv {R}") == [3, 1]


def test_a_table_that_shares_no_node_with_the_others_is_refused(cli):
    Path("more.csv").write_text("from,to\nBus A,Bus B\n")
    assert covers_on_offer(cli, "pipes.csv --links more.csv --roots A --max-size 9") == [3]


def test_one_message_lists_all_doubts_and_python_gets_keywords():
    Path("a.csv").write_text("from,to,status,usable\nR,a,on,1\na,NULL,leased,1\nNULL,R,on,0\n")
    Path("nodes.csv").write_text("node,consumption,capacity\nR,1,9\na,2,\n")
    with pytest.raises(InputError) as caught:
        read_instance("a.csv", nodes="nodes.csv")
    for keyword in ("dead=['leased']", "ignore=['usable']", "missing=['NULL']", "weights='consumption'"):
        assert keyword in str(caught.value)


def test_a_curve_is_refused_by_name(cli):
    done = cli(f"solve arc.csv {ONE}")
    assert (done.status, "line 3 has a CURVE" in done.err) == (2, True)


def test_a_layer_in_another_system_is_brought_into_the_first():
    pytest.importorskip("pyogrio")
    instance = read_instance("cables.gpkg", ["plant"], 9, nodes="plant-ed50.gpkg", snap=5)
    assert instance.known_positions()["plant"] == (500_000, 5_500_000)


def test_a_graph_that_only_grows_is_read_as_it_stands_at_last(cli):
    Path("grown.gexf").write_text(Path("dyn.gexf").read_text().replace(' end="2005"', ""))
    assert cover(cli, f"grown.gexf {R}") == 3


def test_an_open_switch_that_parts_nothing_in_service_splits_no_bus(cli):
    dead_branch = "2,3,'1',0.0,0.1," + "0," * 18 + "0"
    Path("whole.raw").write_text(Path("split.raw").read_text().replace("2,3,'1',0.0,0.1", dead_branch))
    assert cover(cli, "whole.raw --roots 1 --max-size 9") == 1


def test_no_ring_passes_through_a_traffic_zone(cli):
    text = "<NUMBER OF NODES> 3\n<FIRST THRU NODE> 2\n<END OF METADATA>\n1 2 ;\n2 3 ;\n3 1 ;\n"
    Path("a.tntp").write_text(text)
    assert [cover(cli, f"a.tntp --roots 2 --max-size 9 {flag}") for flag in ("", "--status none")] == [1, 3]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.adjlist", "R a NULL\na NULL\n"),
        (
            "a.graphml",
            '<graphml><graph><node id="R"/><node id="a"/><edge source="R" target="a"/>'
            '<edge source="a" target="NULL"/><edge source="R" target="NULL"/></graph></graphml>',
        ),
    ],
)
def test_a_missing_end_closes_no_ring_in_other_formats_either(cli, name, text):
    Path(name).write_text(text)
    assert covers_on_offer(cli, f"{name} {R}") == [1, 3]


@pytest.mark.parametrize(("key", "message"), [("weigths", "call it 'weights'"), ("max_hops", "version 4")])
def test_a_key_that_an_instance_file_cannot_mean_is_refused(key, message):
    stored = {"format": "biconpart-instance", "version": 1, "max_size": 1, "roots": [1], "nodes": [1]}
    Path("a.json").write_text(json.dumps(stored | {"edges": [], key: 2}))
    with pytest.raises(InputError, match=message):
        read_instance("a.json")
