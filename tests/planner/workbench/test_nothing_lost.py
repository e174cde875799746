"""What was typed, and what is in the file, outlive mistakes, reloads, other tabs and other programs."""

import re

from playwright.sync_api import expect
from workbench import Server, Tab

import planner

SCRIPT = "<script>document.title = 1</script><img src=x>\"'"


def opened(tab, mackerel):
    file, name = mackerel
    tab.open("/policies", scenario=name)
    tab.page.wait_for_selector(".plan")
    return file, file.read_text("utf-8")


def in_state(tab, state):
    expect(tab.page.locator(".panel")).to_have_attribute("data-state", state)


def test_bad_input_stays_beside_its_field_through_a_reload_and_never_reaches_the_file(tab, mackerel):
    file, text = opened(tab, mackerel)
    tab.type("limits", "max_catch", text="0.9 MYS")
    in_state(tab, "unsound")
    tab.type("limits", "max_effort_increase", text="۲۰٪")
    tab.page.reload()
    expect(tab.field("limits", "max_catch")).to_have_value("0.9 MYS")
    expect(tab.field("limits", "max_catch")).to_have_accessible_description(re.compile("did you mean 'MSY'", re.I))
    expect(tab.field("limits", "max_effort_increase")).to_have_value("۲۰٪")
    assert file.read_text("utf-8") == text

    tab.press("فارسی")
    expect(tab.page.locator("html")).to_have_attribute("dir", "rtl")
    expect(tab.page.locator(".wrong")).to_contain_text("MSY")
    tab.page.wait_for_selector(".plan")
    tab.assert_accessible()
    tab.type("limits", "max_catch", text="0.9 MSY")
    in_state(tab, "saved")
    assert file.read_text("utf-8") == text.replace("increase: 15%\n", "increase: 20%\n  max_catch: 0.9 MSY\n")
    tab.page.locator("#undo").click()
    expect(tab.field("limits", "max_catch")).to_have_value("")
    assert file.read_text("utf-8") == text


def test_changes_made_in_another_tab_or_program_are_not_overwritten(tab, context, server, mackerel):
    file, text = opened(tab, mackerel)
    second = Tab(context, server)
    opened(second, mackerel)
    second.page.evaluate("addEventListener('focus', (event) => event.stopImmediatePropagation(), true)")
    tab.type("limits", "max_catch", text="250000")
    tab.settle()
    saved = file.read_text("utf-8")
    second.type("limits", "max_catch", text="1000")
    in_state(second, "overtaken")
    assert file.read_text("utf-8") == saved != text
    second.press("Drop my changes")
    expect(second.field("limits", "max_catch")).to_have_value("250000")
    second.page.close()

    tab.field("limits", "min_biomass").focus()
    file.write_text(theirs := saved.replace("price: 5500", "price: 6000") + "# by hand\n", "utf-8")
    tab.type("limits", "min_biomass", text="0.6 BMSY")
    in_state(tab, "overtaken")
    assert file.read_text("utf-8") == theirs
    tab.press("Save my changes too")
    in_state(tab, "saved")
    assert file.read_text("utf-8") == theirs.replace("min_biomass: 0.5", "min_biomass: 0.6")


def test_cancel_frees_the_server_and_an_old_answer_never_replaces_a_newer_one(tab, mackerel):
    file, _ = mackerel
    file.write_text(file.read_text("utf-8") + "uncertainty: {growth_noise: 30%, replicates: 1000000}\n", "utf-8")
    opened(tab, mackerel)
    tab.page.get_by_role("slider", name="Jobs").fill("2")
    tab.settle("proving")
    tab.press("Cancel")
    tab.settle("cancelled")
    assert planner.read_scenario(file).data["policies"]["balanced"]["weights"]["employment"] == 2

    tab.press("Settings")
    tab.type("uncertainty", "replicates", text="50")
    tab.page.locator("#view-policy").click()
    for tonnes in (150000, 160000, 140000, 130000, 123400):
        tab.type("limits", "max_catch", text=str(tonnes))
    tab.settle()
    expect(tab.page.locator(".headline")).to_contain_text("no more than 123,400 t")


def test_what_is_typed_while_the_server_is_dead_is_saved_when_it_is_back(context, tmp_path):
    (file,) = planner.examples()["mackerel"].copy_to(tmp_path / "mackerel.yaml")
    with Server(tmp_path) as server:
        _, text = opened(tab := Tab(context, server), (file, file.name))
        server.kill()
        tab.type("limits", "max_catch", text="250000")
        expect(tab.page.locator("#offline")).to_be_visible()
        assert [path.read_text("utf-8") for path in tmp_path.iterdir()] == [text]
        server.start()
        Tab(context, server)
        expect(tab.page.locator("#offline")).to_be_hidden()
        assert planner.read_scenario(file).data["limits"]["max_catch"] == 250000


def test_policies_are_added_copied_named_and_ordered_by_keyboard_and_names_stay_text(tab, mackerel, tmp_path):
    page, (file, name) = tab.page, mackerel
    scenario = planner.read_scenario(file)
    scenario.with_data(
        scenario.data | {"name": SCRIPT, "fleets": {SCRIPT: scenario.data["fleets"]["seiners"]}}
    ).save_over(scenario)
    opened(tab, mackerel)
    names = page.locator("ul.policies bdi")
    page.get_by_text("Add a policy").press("Enter")
    page.locator("#add").get_by_role("button", name="Fixed quota").press("Enter")
    tab.type("policies", "Fixed quota", text="status quo")
    expect(page.locator(".wrong")).to_have_text("Give a name that no other has.")
    tab.type("policies", "Fixed quota", text=SCRIPT)
    expect(names).to_have_text(["balanced", "status quo", SCRIPT])
    page.get_by_role("button", name="Move it up").press("Enter")
    expect(names).to_have_text(["balanced", SCRIPT, "status quo"])
    page.get_by_role("button", name="Copy this policy").press("Enter")
    expect(names).to_have_text(["balanced", SCRIPT, f"{SCRIPT} 2", "status quo"])
    tab.settle()
    assert planner.read_scenario(file).data["policies"][f"{SCRIPT} 2"] == {"catch": "MCY"}

    def is_text():
        return page.locator("main :is(script, img)").count() == 0 and "Harvest Planner" in page.title()

    assert is_text()
    tab.press("Fleets")
    expect(page.locator(".grid tbody th input")).to_have_value(SCRIPT)
    assert is_text()
    (table := tmp_path / "a.csv").write_text("year,catch,<script>,effort\n2001,<img src=x>,<img src=x>,1\n2002,1,2,3\n")
    for path, query in (("/stock", {"scenario": name}), ("/policies", {"scenario": SCRIPT}), ("/", {})):
        errors = list(tab.errors)
        tab.open(path, **query)
        expect(page.locator("main")).to_contain_text(SCRIPT)
        assert is_text()
        tab.errors[:] = errors if query.get("scenario") == SCRIPT else tab.errors  # a page that is refused
    tab.drop(table)
    expect(page.locator("td.stop")).to_have_text("<img src=x>")
    expect(page.locator(".doubted + .said")).to_contain_text("is not a number")
    assert is_text()
