"""A study's page with nine methods or long names, in a real browser."""

import random
import re
from pathlib import Path

import pytest

from biconpart.instances.generators import FAMILIES
from biconpart.instances.library.catalogue import entries
from biconpart.reports.studies import glossary
from biconpart.reports.studies.gallery import gallery
from biconpart.reports.studies.writing import write_report
from biconpart.solving.methods import METHODS as BUILT_IN
from stored_runs import HUNDRED, PROOF, study_of

FEATURES = "negotiation regrowth renegotiation crossover covering cooling prices restarts".split()
METHODS = ["anneal", *(f"no-{feature}" for feature in FEATURES)]
# Text that spills out of its cell, and cells that are cut off by the edge of the screen or of their frame.
SPILLED = """
document.querySelectorAll("details").forEach(details => details.open = true);
return [...document.querySelectorAll("th, td, figcaption")].filter(cell => {
  const box = cell.getBoundingClientRect();
  const frame = (cell.closest(".scroll") || document.body).getBoundingClientRect();
  return box.width && (cell.scrollWidth > cell.clientWidth + 1 || box.right > frame.right + 1);
}).map(cell => cell.textContent);
"""


@pytest.fixture
def findings(folder):
    """As in the ablation, the last two methods run on the discs alone, and the two before on all else."""
    rng, runs = random.Random(0), []
    cells = [("disc", parts, size) for parts in (25, 100) for size in (10, 25)]
    cells += [("planar-d3.1", 25, 50), ("carved-europe", 20, 40), ("case_ACTIVSg2000-load", 50, 900)]
    for family, parts, size in cells:
        for method in METHODS[:5] + (METHODS[7:] if family == "disc" else METHODS[5:7]):
            for number in range(4):
                cell = {"family": family, "parts": parts, "max_size": size, "seconds_to_best": rng.random()}
                timing = {"seconds": 1.26 + rng.random() / 11, "iterations_to_best": rng.randrange(10**6)}
                runs.append(
                    (
                        f"{family}{parts}x{size}-{number}",
                        method,
                        rng.randint(80, 100),
                        HUNDRED | cell | timing,
                    )
                )
    return study_of(*runs)


def test_charts_over_time_show_every_method_and_say_which_and_no_axis_is_a_sliver(findings):
    charts = {chart.name: chart for chart in gallery(findings)}
    over_time = [chart for name, chart in charts.items() if name.startswith("error-over-time")]
    assert {line.get_label().strip() for chart in over_time for line in chart.figure.axes[0].lines} == set(
        METHODS
    )
    assert all("7 of 9 methods that ran on all of these" in chart.title for chart in over_time)
    low, high = charts["quality-optimum"].figure.axes[0].get_xlim()
    assert high > 9.9 * low


@pytest.fixture
def long_names(folder):
    runs = []
    for number in range(6):
        name = f"the_northern_distribution_network_of_the_winter_peak_in_scenario_{number % 2}"
        for method in range(4):
            label = f"my_package.heuristics.tabu_search:solve tenure={method} aspiration=true restarts=25"
            failure = {"failure": "ValueError: " + "no_such_key_in_the_table_of_tenures " * 9}
            cell = HUNDRED | {"family": name} | ({} if number or method else failure)
            runs.append((f"{name}-{number}", label, 90 + method if number or method else "", cell))
        runs.append((f"{name}-{number}", "my_package.models.flow_formulation:solve", 100, cell | PROOF))
    return study_of(*runs)


@pytest.mark.parametrize("study", ["findings", "long_names"])
@pytest.mark.parametrize("width", [1280, 800, 390])
def test_no_text_overlaps_or_is_cut_off(browser, request, study, width):
    write_report(request.getfixturevalue(study), Path())
    screen = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
    browser.get(Path("report.html").resolve().as_uri())
    assert browser.execute_script(SPILLED) == []
    assert browser.execute_script("return document.documentElement.scrollWidth") <= width
    assert browser.get_log("browser") == []


@pytest.mark.parametrize("width", [1280, 390])
def test_the_first_screen_says_who_is_best_on_each_family(browser, findings, blank_charts, width):
    write_report(findings, Path())
    screen = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
    browser.get(Path("report.html").resolve().as_uri())
    rows = browser.find_elements("css selector", ".leaders tbody tr")
    assert len(rows) == 4 and rows[-1].rect["y"] + rows[-1].rect["height"] < 800
    assert all("points" in row.text and "Holm's p" in row.text for row in rows)


def test_the_page_explains_each_family_and_method(findings, blank_charts):
    write_report(findings, Path())
    page = Path("report.html").read_text(encoding="utf-8")
    explained = dict(re.findall(r"<dt>(.*?)</dt><dd>(.*?)</dd>", page))
    assert {*METHODS, *findings.runs["wide_family"]} <= explained.keys()
    assert "largest plants as roots. Its source: ACTIVSg" in explained["case_ACTIVSg2000-load"]
    assert [name for name in ("– ×", "parts \\ M", "root gap mean", "nodes median") if name in page] == []


def test_every_family_and_method_of_ours_has_a_meaning():
    assert set(glossary.METHODS) == set(BUILT_IN)
    assert set(glossary.FAMILIES) == {
        *FAMILIES,
        *(entry["recipe"].split()[0] for entry in entries().values()),
    }
