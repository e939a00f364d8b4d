"""The verdict claims no more than the runs show."""

import json
from pathlib import Path

import pandas as pd
import pytest

from biconpart import InputError, read_study
from biconpart.reports.studies import pair_tables
from biconpart.reports.studies.writing import write_report
from stored_runs import HUNDRED, runs_of, study_of

pytestmark = pytest.mark.usefixtures("folder")
ONE_SECOND = json.dumps({"time_limit": 1})


def test_the_paired_test_decides_between_a_win_and_a_lead():
    study = study_of(*runs_of("new", [100] * 8), *runs_of("old", range(99, 91, -1)))
    pair = study.pairs.iloc[0]
    assert (pair["method"], pair["wins"], pair["losses"], pair["p_value"]) == ("new", 8, 0, 2 / 2**8)
    assert study.verdict.headline == "new wins: 0% error, against 4.5% for old"
    few = study_of(*runs_of("new", [100] * 2), *runs_of("old", [99, 98])).verdict
    assert few.headline.startswith("new leads") and "could be chance" in str(few)


def test_no_method_wins_on_a_test_that_favours_the_other():
    study = study_of(*runs_of("mostly", [100] * 18 + [70]), *runs_of("never", [99] * 19))
    assert (
        study.verdict.headline
        == "No clear winner: never has the lower mean error, but the test favours mostly"
    )
    assert study.pairs["verdict"].tolist() == ["mixed: the test favours mostly"]


def test_a_winner_beats_every_other_method_and_not_only_the_second():
    runs = [*runs_of("a", [100] * 10), *runs_of("b", [99] * 10), *runs_of("c", [100] * 9 + [50])]
    verdict = study_of(*runs).verdict
    assert verdict.headline.startswith("a leads") and "than c on 1, level on 9" in str(verdict)


def test_means_stand_side_by_side_only_on_shared_instances():
    study = study_of(*runs_of("picky", [98, 98]), *runs_of("general", [99, 99, 50]))
    assert study.methods[["method", "instances", "error_mean", "own_instances"]].to_numpy().tolist() == [
        ["general", 2, 1, 3],
        ["picky", 2, 2, 2],
    ]
    assert study.frames["families"][["family", "method", "instances"]].to_numpy().tolist() == [
        ["disc, where picky ran", "general", 2],
        ["disc, where picky ran", "picky", 2],
        ["disc", "general", 3],
    ]
    assert study.frames["summary"].set_index("method")["shared_error_mean"].to_dict() == {
        "general": 1,
        "picky": 2,
    }


def test_each_family_gives_counts_a_test_and_holms_correction_for_every_method():
    runs = runs_of("a", [100] * 9, family="big") + runs_of("a", [100], 9, family="tiny")
    runs += runs_of("b", range(99, 90, -1), family="big") + runs_of("b", [99], 9, family="tiny")
    runs += runs_of("c", [100] * 9, family="big") + runs_of("c", [""], 9, family="tiny")
    study = study_of(*runs)
    assert pair_tables.family_pairs(study).rows[:3] == [
        ["big", "a", "b", "5.000 (2.895 to 7.105)", "9/0/0", "0.0039", "0.023", "a wins"],
        ["big", "a", "c", "0.000 (0.000 to 0.000)", "0/9/0", "1", "1", "level"],
        ["big", "c", "b", "5.000 (2.895 to 7.105)", "9/0/0", "0.0039", "0.023", "c wins"],
    ]
    assert pair_tables.leaders(study).rows == [
        [
            "big",
            "9",
            "a and c, tied",
            "5.0 points: 0% against 5.0% for b",
            "significant: W/T/L 9/0/0, Holm's p = 0.023",
        ],
        ["tiny", "1", "a", "1.0 points: 0% against 1.0% for b", "too few to tell: W/T/L 1/0/0, Holm's p = 1"],
    ]
    assert study.methods.set_index("method")["mean_rank"].to_dict() == {"a": 1.45, "b": 2.9, "c": 1.65}


def test_the_margin_the_count_and_the_test_are_over_the_same_instances():
    runs = [*runs_of("a", [100] * 7 + [90] * 3), *runs_of("b", [99] * 7 + [100] * 3), *runs_of("c", [50] * 7)]
    study = study_of(*runs)
    assert study.verdict.headline == "a wins: 0% error, against 1.0% for b"
    assert "the 7 of 10 instances" in str(study.verdict)
    assert "better than b on 7, level on 0 and worse on 0 (p = 0.016" in str(study.verdict)
    ((name, count, _, margin, sureness),) = pair_tables.leaders(study).rows
    assert (name, count, margin) == ("disc, where c ran", "7", "1.0 points: 0% against 1.0% for b")
    assert sureness.startswith("significant: W/T/L 7/0/0")


def test_a_familys_lead_is_only_as_sure_as_its_weakest_test_and_names_who_is_left_out():
    runs = [*runs_of("a", [100] * 10), *runs_of("b", [99] * 10), *runs_of("c", [100] * 9 + [50])]
    table = pair_tables.leaders(study_of(*runs, *runs_of("mip", [100] * 10, kind="exact")))
    assert table.rows[0][-1] == "too few to tell against c: W/T/L 1/9/0, Holm's p = 1"
    assert "left out here: mip" in table.note


def test_failing_on_the_hard_instances_is_no_way_to_win():
    study = study_of(*runs_of("frail", [100] * 8 + ["", ""]), *runs_of("sturdy", [100] * 8 + [90, 90]))
    assert study.verdict.headline.startswith("sturdy leads")
    assert "frail failed in 2 of 10 runs" in str(study.verdict)


def test_a_late_method_wins_nothing_and_every_table_marks_it(cli, blank_charts):
    slow = runs_of("slow", [100] * 8, seconds=20, seconds_to_best=20, parameters=ONE_SECOND)
    study = study_of(*slow, *runs_of("fair", range(99, 91, -1), seconds=1.1, parameters=ONE_SECOND))
    assert study.verdict.headline == "No winner: slow is late"
    assert "by up to 19.00 s, and took up to 20.0 times its limit" in str(study.verdict)
    outcome = cli("report . --cells")
    assert outcome.status == 0 and " wins " not in outcome.out
    for text in (outcome.out.partition("Verdict")[0], Path("tables.md").read_text(encoding="utf-8")):
        assert "slow" not in text.replace("slow (late)", "").replace("slow is late", "")
    for name in ("error", "hit_rate", "timing", "summary", "anytime", "methods", "families"):
        assert pd.read_csv(f"{name}.csv").set_index("method")["late"].to_dict() == {"slow": 8, "fair": 0}
    strict = cli("report . --strict")
    assert (strict.status, "fair wins" in strict.out) == (1, True)


@pytest.mark.parametrize(
    ("limit", "seconds", "version", "is_late"),
    [
        (0.05, 0.074, "", False),
        (0.05, 0.076, "", True),
        (10, 11.01, "", False),
        (10, 11.03, "", True),
        (0.05, 0.24, "0.1.0+abc", False),
        (0.05, 0.26, "0.1.0+abc", True),
    ],
)
def test_the_grace_is_a_tenth_and_20_milliseconds_and_old_runs_keep_theirs(limit, seconds, version, is_late):
    parameters = json.dumps({"time_limit": limit})
    study = study_of(*runs_of("m", [9], seconds=seconds, parameters=parameters, version=version))
    assert study.runs["late"].tolist() == [is_late]


def test_repeated_rows_count_once_and_other_code_is_kept_apart():
    first, second = (runs_of("m", [value] * 2, parameters=f'{{"source": "{value}"}}') for value in (90, 80))
    study = study_of(*first, *first, *second)
    assert study.methods[["method", "runs", "error_mean"]].to_numpy().tolist() == [
        ["m #1", 2, 10],
        ["m #2", 2, 20],
    ]
    assert len(study.notes) == 3 and "2 row(s) of runs.csv repeat a run" in study.notes[1]


def test_runs_from_unlike_machines_are_pointed_out(cli, blank_charts):
    study_of(*runs_of("a", [90], machine="laptop"), *runs_of("b", [95], machine="cluster"))
    assert "1 on laptop; 1 on cluster" in cli("report .").err
    assert "unlike machines" in Path("report.html").read_text(encoding="utf-8")


def test_proofs_are_credited_to_their_methods():
    exact = HUNDRED | {"kind": "exact"}
    study = study_of(("a", "mip", 99, exact), ("a", "price", 100, exact | {"status": "optimal"}))
    assert "mip proved 0 of 1 and price proved 1 of 1" in str(study.verdict)


def test_a_new_report_leaves_nothing_of_the_last_but_the_users_files(monkeypatch):
    monkeypatch.setattr("biconpart.reports.studies.writing.render", lambda *_, **__: b"<svg/>")
    write_report(study_of(*runs_of("exact", [100], kind="exact", status="optimal")), Path())
    stale = [Path("exact.csv"), Path("verify.csv"), Path("charts/performance-profile.pdf")]
    assert all(path.exists() for path in stale)
    Path("charts/mine.pdf").touch()
    write_report(study_of(*runs_of("m", [90])), Path())
    assert not any(path.exists() for path in stale) and Path("charts/mine.pdf").exists()


@pytest.mark.filterwarnings("ignore:.*no stored solution")
def test_compare_gives_the_first_methods_side_in_all_and_by_family():
    runs = runs_of("a", [90, 92], family="x") + runs_of("a", [100], 2, family="y")
    study_of(*runs, *runs_of("b", [100, 100], family="x"), *runs_of("b", [97], 2, family="y"))
    study = read_study(".")
    assert study.compare("a", "b")[["family", "wins", "losses", "lead"]].to_numpy().tolist() == [
        ["all", 1, 2, -5],
        ["x", 0, 2, -9],
        ["y", 1, 0, 3],
    ]
    with pytest.raises(InputError, match="labels of the study: a, b"):
        study.compare("a", "c")


@pytest.mark.parametrize(
    ("new", "status", "said"),
    [
        (list(range(89, 81, -1)), 1, "m is worse on 8 of 8"),
        (list(range(91, 99)), 0, "better"),
        ([89, 88, 87] + [90] * 5, 0, "could be chance"),
        ([100] * 7 + [""], 1, "m fails more often"),
    ],
)
def test_compare_exits_with_1_on_a_significant_loss_or_more_failures(cli, new, status, said):
    study_of(*runs_of("m", [90] * 8, version="1"), folder="old")
    study_of(*runs_of("m", new, version="2"), folder="new")
    outcome = cli("compare old new")
    assert (outcome.status, said in outcome.out + outcome.err) == (status, True)


def test_compare_corrects_for_the_number_of_methods(cli):
    """Six losses give p = 0.031."""
    for methods, status in (("a", 1), ("ab", 0)):
        study_of(*(run for method in methods for run in runs_of(method, [90] * 6)), folder="old")
        study_of(*(run for method in methods for run in runs_of(method, range(89, 83, -1))), folder="new")
        assert cli("compare old new").status == status


def test_compare_pairs_instances_by_content_and_says_what_else_differs(cli):
    study_of(("a", "m", 20, {"instance_hash": "1", "machine": "x", "parameters": ONE_SECOND}), folder="old")
    study_of(("a", "m", 10, {"instance_hash": "2"}), folder="other")
    assert cli("compare old other").status == 2
    study_of(
        ("b", "m", 20, {"instance_hash": "1", "machine": "y"}),
        ("b", "n", 20, {"instance_hash": "1"}),
        folder="new",
    )
    outcome = cli("compare old new")
    assert (outcome.status, "level" in outcome.out) == (0, True)
    assert all(
        text in outcome.err for text in ("unlike machines", "time_limit 1, not none", "n is only in the new")
    )
