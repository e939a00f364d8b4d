"""The plan as a page, in a real browser."""

import pytest

from biconpart import Instance, explain, solve
from biconpart.reports import plot

MARKUP = "</script><img src=x onerror=\"document.title='ran'\">"


@pytest.fixture
def page(folder):
    nodes = ["Plant", "Mill", MARKUP, "Farm", "Dam", "East", "West", "Barn"]
    edges = [(0, 1), (1, 2), (2, 0), (2, 3), (4, 5), (5, 6), (6, 4), (3, 4)]
    instance = Instance(
        nodes,
        [(nodes[u], nodes[v]) for u, v in edges],
        ["Plant", "Dam"],
        20,
        weights=[0, 2.5, 3, 7, 0, 1, 1, 2],
        positions=[(0, 0), (0, 4), (3, 2), (5, 2), (7, 2), (10, 0), (10, 4), (5, 2)],
        names={"Dam": "Old Weir"},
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
    assert find("#tip").text.startswith("Farm\nuncovered: on no cycle with a root\nweight 7\n")
    assert changes_the_picture(ActionChains(browser).drag_and_drop_by_offset(find("canvas"), 40, 20).perform)
    assert changes_the_picture(find("#in").click)
    assert changes_the_picture(find("#list button").click)
    assert find("[aria-pressed=true]").text.split("\n") == ["Plant", "5.5 of 20"]
    find("#search").send_keys("onerror\n")
    assert find("#tip").text == f"{MARKUP}\npart Plant\nweight 3"
    assert (browser.title == "ran", browser.get_log("browser")) == (False, [])


def opened(browser, page, width, height, touch=False):
    from selenium.webdriver.support.wait import WebDriverWait

    screen = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": touch}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
    browser.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": touch})
    browser.get(page.as_uri())
    WebDriverWait(browser, 20).until(lambda _: browser.execute_script("return drawn"))
    return lambda selector: browser.find_elements("css selector", selector)


def test_by_keyboard_a_part_lists_its_links_keeps_the_focus_and_the_map_moves(page, browser):
    from selenium.webdriver import ActionChains, Keys

    find = opened(browser, page, 1280, 700)
    ActionChains(browser).send_keys(Keys.TAB, Keys.TAB, Keys.ENTER).perform()
    assert browser.switch_to.active_element.text.startswith("Plant")
    assert [link.text for link in find(".link")] == [f"open {MARKUP} – Farm"]
    before = browser.execute_script("return view")
    ActionChains(browser).send_keys(Keys.ARROW_RIGHT).perform()
    assert browser.execute_script("return view.x") > before["x"]
    ActionChains(browser).send_keys("+").perform()
    assert browser.execute_script("return view.scale") > before["scale"]
    find("#search")[0].send_keys("weir\n")
    assert find("#tip")[0].text.startswith("Dam Old Weir")
    assert browser.execute_script("return picked") == -1


def test_a_tap_that_slips_shows_all_nodes_at_its_place(page, browser):
    find = opened(browser, page, 390, 800, touch=True)
    x, y = browser.execute_script("return [screenX(3), screenY(3)]")
    for kind, points in (("Start", [(x, y)]), ("Move", [(x + 3, y + 2)]), ("End", [])):
        touches = [{"x": at[0], "y": at[1]} for at in points]
        browser.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": touches})
    assert {"Farm", "Barn"} <= set(find("#tip")[0].text.splitlines())


def test_on_a_phone_held_sideways_the_uncovered_nodes_can_be_listed(page, browser):
    find = opened(browser, page, 640, 300, touch=True)
    assert min(find("#list")[0].size["height"], find("canvas")[0].size["height"] / 2) > 100
    find("#list button")[-1].click()
    assert [row.text.split("\n") for row in find(".node")] == [
        [name, "on no cycle with a root"] for name in ("Farm", "Barn")
    ]
    assert browser.get_log("browser") == []
