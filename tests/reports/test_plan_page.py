"""The plan as a page, in a real browser."""

from pathlib import Path

import networkx as nx
import pytest

from biconpart import Instance, explain, loadings, solve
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


LONG = "The Substation With A Very Long Name Indeed, Number"


@pytest.fixture
def grid(folder):
    """Thirty rings of four buses, and one bus on no ring. After an outage a link carries 80 of its 100."""
    graph = nx.Graph()
    for ring in range(30):
        buses = [f"{LONG} {ring}{corner}" for corner in "abcd"]
        for bus, (x, y), load in zip(buses, [(0, 0), (2, 0), (2, 2), (0, 2)], [0, 10, 30, 40], strict=True):
            graph.add_node(bus, load=load, pos=(5 * (ring % 6) + x, 5 * (ring // 6) + y))
        nx.add_cycle(graph, buses, reactance=1, rating=100)
    graph.add_node(f"{LONG} Odessa", load=1, pos=(-3, 0))
    graph.add_edge(f"{LONG} Odessa", f"{LONG} 0a", reactance=1, rating=100)
    roots = [f"{LONG} {ring}a" for ring in range(30)]
    return Instance.from_networkx(graph, roots, 100, weights="load", ratings="outage")


def page_of(instance, result=None):
    result = result or solve(instance)
    reasons = dict.fromkeys(explain(instance, result), "crowded out, or held back by the ratings, " * 2)
    plot(instance, result, "plan.html", reasons)
    return Path("plan.html").resolve()


def test_the_page_gives_the_rules_the_status_and_an_overload(grid):
    text = page_of(grid).read_text(encoding="utf-8")
    assert "optimal, with a gap of 0.00% to the proved bound of 2,400" in text
    assert (
        "keep their ratings after the loss of any one circuit" in text
        and "overload" not in text.partition("<main>")[0]
    )
    heavy = grid.replace(ratings=None, weights=[5 * weight for weight in grid.weights], max_size=500)
    text = page_of(heavy, solve(heavy).parts).read_text(encoding="utf-8")
    assert "30 of 30 island(s) overload a circuit" in text and "valid, with no bound" in text


@pytest.mark.parametrize("width", [1280, 360])
def test_no_name_is_cut_and_no_label_leaves_the_map(grid, browser, width):
    cut = """return [...document.querySelectorAll("#list b, #list small")].filter(text => text.textContent &&
        (text.scrollWidth > text.clientWidth + 1
         || text.getBoundingClientRect().right > list.getBoundingClientRect().right
         || text.clientWidth < Math.min(100, 5 * text.textContent.length))).length"""
    find = opened(browser, page_of(grid), width, 800)
    assert browser.execute_script(cut) == 0
    for row in (-1, 5):
        find("[data-part]")[row].click()
        assert browser.execute_script(cut) == 0
        labels, size = browser.execute_script("return [labels, size]")
        assert labels and all(0 <= box["left"] <= size["width"] - box["width"] for box in labels)
    find("#search")[0].send_keys("odessa")
    assert (len(find("#list button")), browser.execute_script(cut), browser.get_log("browser")) == (1, 0, [])


@pytest.mark.parametrize("width", [1280, 360])
def test_a_click_on_a_bus_picks_its_part_and_the_list_follows(grid, browser, width):
    from selenium.webdriver import ActionChains

    def is_in_sight(element):
        return browser.execute_script(
            "const box = arguments[0].getBoundingClientRect();"
            "return arguments[0].contains(document.elementFromPoint(box.left + 40, box.top + 8))",
            element,
        )

    find = opened(browser, page_of(grid), width, 800)
    x, y = browser.execute_script("return [screenX(110) - size.width / 2, screenY(110) - size.height / 2]")
    ActionChains(browser).move_to_element_with_offset(find("canvas")[0], round(x), round(y)).click().perform()
    (picked,) = find("[aria-pressed=true]")
    assert picked.text.startswith(f"{LONG} 27a") and is_in_sight(picked)
    find("#search")[0].send_keys("number")
    assert is_in_sight(find("#list button")[0])


def test_a_picked_parts_worst_and_lost_circuits_are_marked_and_zoomed_to(grid, browser):
    result = solve(grid)
    loading = loadings(grid, result)[f"{LONG} 7a"]
    assert {*loading.ends} ^ {*loading.lost_ends} == {f"{LONG} 7b", f"{LONG} 7d"}
    find = opened(browser, page_of(grid, result), 1280, 800)
    find("[data-part]")[7].click()
    for ends, colour in ((loading.ends, [255, 230, 0]), (loading.lost_ends, [107, 107, 107])):
        beside = """const [one, other] = arguments, at = (of) => 0.7 * of(one) + 0.3 * of(other) + 4;
            return [...pen.getImageData(at(screenX), at(screenY), 1, 1).data].slice(0, 3)"""
        assert browser.execute_script(beside, *(grid.index[node] for node in ends)) == colour
    assert browser.execute_script("return view.scale / widest") > 3


def test_the_view_follows_a_resized_window(grid, browser):
    from selenium.webdriver.support.wait import WebDriverWait

    opened(browser, page_of(grid), 1280, 800)
    screen = {"width": 400, "height": 600, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
    WebDriverWait(browser, 20).until(lambda _: browser.execute_script("return size.width") == 400)
    places = browser.execute_script("return everyNode.map(screenX)")
    assert 0 < min(places) < 60 and 340 < max(places) < 400


def test_the_links_to_build_are_in_one_list_with_their_cost(folder, browser):
    offers = [("a", "c", 0.25), ("x", "z", 0.5)]
    instance = Instance("abcxyz", ["ab", "bc", "xy", "yz"], ["a", "x"], 3, new_links=offers)
    find = opened(browser, page_of(instance), 1280, 800)
    assert find("#new")[0].text.split("\n") == [
        "2 link(s) to build, which cost 0.75",
        *("build a – c", "cost 0.25", "build x – z", "cost 0.5"),
    ]
