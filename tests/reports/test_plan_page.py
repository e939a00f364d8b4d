"""The plan as a page, in a real browser."""

import pytest

from biconpart import Instance, explain, solve
from biconpart.reports import plot

MARKUP = "</script><img src=x onerror=\"document.title='ran'\">"


@pytest.fixture
def page(folder):
    nodes = ["Plant", "Mill", MARKUP, "Farm", "Dam", "East", "West"]
    edges = [(0, 1), (1, 2), (2, 0), (2, 3), (4, 5), (5, 6), (6, 4), (3, 4)]
    instance = Instance(
        nodes,
        [(nodes[u], nodes[v]) for u, v in edges],
        ["Plant", "Dam"],
        20,
        weights=[0, 2.5, 3, 7, 0, 1, 1],
        positions=[(0, 0), (0, 4), (3, 2), (5, 2), (7, 2), (10, 0), (10, 4)],
        name=MARKUP,
    )
    result = solve(instance)
    plot(instance, result, "plan.html", explain(instance, result))
    return folder / "plan.html"


def test_the_page_needs_no_other_file_and_holds_no_users_markup(page):
    text = page.read_text(encoding="utf-8")
    assert [word for word in ("<img", "://", "<link", "<script src") if word in text] == []


@pytest.mark.parametrize("width", [1280, 360])
def test_search_hover_parts_zoom_and_pan(page, browser, width):
    from selenium.webdriver import ActionChains
    from selenium.webdriver.support.wait import WebDriverWait

    def find(selector):
        return browser.find_element("css selector", selector)

    def changes_the_picture(step):
        before = browser.execute_script("return canvas.toDataURL()")
        step()
        return WebDriverWait(browser, 20).until(
            lambda _: browser.execute_script("return canvas.toDataURL()") != before
        )

    screen = {"width": width, "height": 700, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
    browser.get(page.as_uri())
    WebDriverWait(browser, 20).until(lambda _: browser.execute_script("return drawn"))
    assert browser.execute_script("return document.documentElement.scrollWidth") == width
    assert find("h1").text == MARKUP

    ActionChains(browser).move_to_element(find("canvas")).perform()
    assert find("#tip").text == "Farm\nuncovered: on no cycle with a root\nweight 7"
    assert changes_the_picture(ActionChains(browser).drag_and_drop_by_offset(find("canvas"), 40, 20).perform)
    assert changes_the_picture(find("#in").click)
    assert changes_the_picture(find("#list button").click)
    assert find("[aria-pressed=true]").text.split("\n") == ["Plant", "5.5 of 20"]
    find("#search").send_keys("onerror\n")
    assert find("#tip").text == f"{MARKUP}\npart Plant\nweight 3"
    assert (browser.title == "ran", browser.get_log("browser")) == (False, [])
