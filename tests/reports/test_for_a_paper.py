"""LaTeX tables and charts, as they go into a paper."""

import io
import random
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from biconpart import read_study
from biconpart.instances.formats.stored.results import solution_path
from biconpart.instances.formats.text.files import write_file
from stored_runs import HUNDRED, PROOF, runs_of, study_of

pytestmark = [pytest.mark.usefixtures("folder"), pytest.mark.filterwarnings("ignore::RuntimeWarning")]
LABELS = ["anneal", "mine β=0.5", "[50%]_x&y", *(f"no-renegotiation-{n}" for n in range(6))]
PREAMBLE = r"\documentclass[%s]{article}\usepackage{booktabs,graphicx}\begin{document}"


def study_with(methods, instances=6):
    rng, runs = random.Random(0), []
    for family in ("disc", "carved-case_ACTIVSg2000-load"):
        for number in range(instances // 2):
            cell = {"family": family, "parts": 5 + number % 3} | (HUNDRED if number else {"upper_bound": 100})
            for method, seed in ((method, seed) for method in LABELS[:methods] for seed in (1, 2)):
                timing = {
                    "seed": seed,
                    "seconds_to_best": rng.random(),
                    "iterations_to_best": rng.randrange(10**6),
                }
                runs.append((f"{family}-s{number}", method, rng.randint(80, 99), cell | timing))
        runs.append((f"{family}-s1", "mip", 100, HUNDRED | PROOF | {"family": family, "parts": 6}))
    study_of(*runs)
    return read_study(".")


def test_each_table_comes_alone_with_a_caption_a_label_and_rules():
    study = study_with(2)
    whole = study.latex()
    for name in [*study.tables, "terms", "leaders", "paper"]:
        text = study.latex(name)
        assert [text.count(word) for word in (r"\begin{tabular}", r"\caption{", r"\toprule")] == [1, 1, 1]
        assert rf"\label{{tab:{name}}}" in text and text.partition("\n")[2] in whole
        assert "– ×" not in study.markdown(name)


def test_the_best_of_a_row_is_bold_and_so_are_its_equals():
    study_of(*runs_of("a", [100, 90]), *runs_of("b", [100, 95]))
    rows = [line for line in read_study(".").latex("by_instance").splitlines() if line[:2] in ("i0", "i1")]
    assert rows == [
        r"i0 & 100 & \textbf{100} & \textbf{100} & \textbf{0.00} & \textbf{0.00} \\",
        r"i1 & 100 & \textbf{95} & 90 & \textbf{5.00} & 10.00 \\",
    ]


def test_a_long_table_goes_on_and_loses_no_row():
    study_of(*runs_of("a", [90] * 100), *runs_of("b", [95] * 100))
    text = read_study(".").latex("by_instance")
    assert (len(re.findall(r"^i\d+ &", text, re.M)), text.count("(continued)"), text.count(r"\label")) == (
        100,
        2,
        1,
    )


@pytest.mark.long
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize("options", ["a4paper", "twocolumn"])
@pytest.mark.parametrize("methods", [3, 9])
def test_the_latex_compiles_and_nothing_runs_off_the_page(methods, options):
    body = study_with(methods, instances=60).latex()
    Path("paper.tex").write_text(f"{PREAMBLE % options}\n{body}\\end{{document}}\n", encoding="utf-8")
    run = subprocess.run(["pdflatex", "-interaction=nonstopmode", "paper.tex"], capture_output=True)
    log = run.stdout.decode(errors="replace")
    assert (run.returncode, re.findall(r"Overfull.*|Float too large.*|^!.*", log, re.M)) == (0, [])


@pytest.mark.parametrize("methods", [2, 9])
def test_a_chart_saved_as_it_is_keeps_its_labels(methods):
    charts = study_with(methods).charts
    for name in ("on-target", "error-over-time", "found-and-proved"):
        figure = charts[name]
        figure.savefig(io.BytesIO())
        drawn = figure.get_tightbbox(FigureCanvasAgg(figure).get_renderer())
        width, height = figure.get_size_inches()
        assert min(drawn.x0, drawn.y0) >= 0 and drawn.x1 <= width and drawn.y1 <= height, name


def test_the_targets_are_errors_that_the_methods_reach():
    study_of(*runs_of("good", [100, 99.7, 99.6]), *runs_of("poor", [95, 93, 60]))
    panels = read_study(".").charts["on-target"].axes
    reached = {axes.get_title(): [round(line.get_ydata()[-1]) for line in axes.lines] for axes in panels}
    assert reached == {"target: an error of 10%": [100, 67], "target: an error of 0.5%": [100, 0]}


def test_the_profile_counts_only_the_seeds_that_were_run():
    once = runs_of("once", [100] * 4, **PROOF, seconds=2)
    thrice = [
        run for seed in (1, 2, 3) for run in runs_of("thrice", [100] * 4, **PROOF, seconds=8, seed=seed)
    ]
    study_of(*once, *thrice)
    study = read_study(".")
    lines = study.charts["performance-profile"].axes[0].lines
    assert {line.get_label().strip(): line.get_xydata()[-2].tolist() for line in lines} == {
        "once": [1, 100],
        "thrice": [4, 100],
    }
    assert "once proved 4 of 4 and thrice proved 12 of 12" in study.verdict


def test_the_chart_of_one_run_names_it():
    write_file(solution_path(".", "k"), '{"trace": [[1, 80, 120], [3, 99, 110]]}')
    study_of(*runs_of("mine", [99], key="k"))
    assert read_study(".").charts["closing-in"].axes[0].get_title() == "mine on i0"
