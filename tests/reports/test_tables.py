import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.stats import wilcoxon

from biconpart.reports.studies.statistics import half_interval, rate_interval, signed_rank_test
from biconpart.reports.studies.writing import write_report
from stored_runs import PLANTED, PROOF, study_of

pytestmark = pytest.mark.usefixtures("folder")


def test_errors_and_hits_stand_beside_the_published_ones():
    study = study_of(("a", "grow-n", 25, PLANTED), ("b", "grow-n", 23, PLANTED), ("c", "grow-n", "", PLANTED))
    error, hits = study.frames["error"].iloc[0], study.frames["hit_rate"].iloc[0]
    assert (error["error_mean"], error["error_max"], error["failed"], error["published_error_mean"]) == (
        36,
        100,
        1,
        0.3,
    )
    assert error["error_stdev"] == pytest.approx(math.sqrt((36**2 + 28**2 + 64**2) / 2))
    assert (hits["hits"], hits["runs"], hits["published_hit_rate"]) == (1, 3, 0.95)


def test_optimum_best_known_and_bound_are_kept_apart():
    study = study_of(("open", "m", 18, {"best_known": 20}), ("closed", "m", 10, {"upper_bound": 10}))
    assert dict(zip(study.cells["reference"], study.cells["error_mean"], strict=True)) == {
        "optimum": 0,
        "best known": 10,
        "bound": 28,
    }


@pytest.mark.parametrize("count", [2, 5, 8, 9, 20])
def test_the_signed_rank_test_agrees_with_scipy_also_on_ties(count):
    differences = np.random.default_rng(count).choice([-2, -1, 1, 2, 3], count)
    assert signed_rank_test(pd.Series([0, *differences]))[0] == pytest.approx(wilcoxon(differences).pvalue)


def test_intervals_match_textbook_values():
    assert half_interval(1, 3).round(3) == 2.484
    assert np.round(rate_interval(1, 10), 3).tolist() == [0.722, 1]


@pytest.mark.parametrize(
    "runs",
    [
        [("a", "exact", 20, PROOF | {"upper_bound": 20}), ("a", "auto", 21)],
        [("a", "cpsat", 20, PROOF | {"upper_bound": 20}), ("a", "mip", 21, PROOF | {"upper_bound": 21})],
        [("a", "exact", 20, PROOF | PLANTED | {"upper_bound": 20})],
    ],
)
def test_each_kind_of_contradiction_is_caught(runs):
    study = study_of(*runs)
    assert len(study.contradictions) == 1
    assert study.verification["status"].tolist() == ["contradiction"]


def test_a_planted_optimum_is_no_proof():
    study = study_of(("a", "exact", 20, PLANTED | {"kind": "exact"}), ("a", "auto", 25, PLANTED))
    assert (study.verification["status"].tolist(), study.contradictions) == (["unproved"], [])


def test_a_users_text_stays_text_everywhere():
    name = "=<script>$x_1$|&"
    write_report(study_of(("a", name, 20), ("a", "other", 21), ("a", "broken", "")), Path())
    assert "<script>" not in Path("report.html").read_text(encoding="utf-8")
    assert f",'{name}," in Path("error.csv").read_text(encoding="utf-8")
    assert r"=$<$script$>$\$x\_1\$$|$\&" in Path("tables.tex").read_text(encoding="utf-8")
    assert r"=\<script\>\$x\_1\$\|\&" in Path("tables.md").read_text(encoding="utf-8")


def test_the_five_required_columns_are_enough(cli):
    Path("runs.csv").write_text("instance,method,seed,objective,seconds\na,x,0,9,1\na,y,0,10,2\n")
    assert cli("report .").status == 0
    assert pd.read_csv("error.csv")["error_mean"].tolist() == [10, 0]


def test_a_stored_bound_counts_beside_the_runs_own():
    study = study_of(("a", "m", 18, {"best_known": 20, "best_bound": 20}), ("b", "m", 21, {"best_bound": 20}))
    assert study.scores[study.scores["instance"] == "a"]["reference"].tolist() == ["optimum"]
    assert study.contradictions == ["b: m covers 21, but a stored bound is 20"]


def test_a_run_that_beats_a_record_is_named(cli):
    known = {"best_known": 20, "best_bound": 24}
    study_of(("a", "m", 21, known), ("a", "n", 22, known), ("b", "m", 20, known | {"upper_bound": 23}))
    said = [line for line in cli("report .").out.splitlines() if line.startswith("New record")]
    assert said == [
        "New record on a: n covers 22, against 20",
        "New record on b: m proves at most 23, against 24",
    ]


def test_error_is_drawn_against_the_features_that_it_follows():
    runs = [
        (f"i{n}", "m", 25 - n, PLANTED | {"mean_degree": 3 + n, "supply": 1 + abs(n - 5.5)})
        for n in range(12)
    ]
    write_report(study_of(*runs), Path())
    assert [path.name for path in Path("charts").glob("error-by-*.svg")] == ["error-by-mean-degree.svg"]
