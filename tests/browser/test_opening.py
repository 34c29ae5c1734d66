import io

import numpy as np
import xlsxwriter

from tests.browser.driver import ROOT, SAMPLES, serving

WITH_TOTALS = """Survey 2024

;Oui;Non;Peut-être;Total
Nord;12;30;7;49
Sud;25;9;14;48
Est;8;8;21;37
Total;45;47;42;134
"""


def test_what_was_left_out_is_listed_and_can_be_put_back(app):
    app.upload("survey.txt", WITH_TOTALS.encode("cp1252"))
    assert app.labels("columns") == ["Oui", "Non", "Peut-être"]
    app.tick("Keep categories in order")
    app.page.locator("#notes summary").click()
    app.page.locator("#notes .note", has_text="Total").first.get_by_role("button").first.click()
    app.settle()
    assert "Total" in app.labels("rows") + app.labels("columns")
    assert app.state()["settings"]["method"] == "monotone"


def test_files_that_are_no_tables_are_refused_and_the_work_stays(app):
    before = app.state()
    refusals = {
        "paper.pdf": (b"%PDF-1.7\n1 0 obj", "PDF"),
        "nothing.csv": (b"", "empty"),
        "broken.xlsx": (b"PK\x03\x04" + bytes(range(200)), "damaged"),
        "cut.json": (b'{"format": "cadash-analysis", "ver', "damaged"),
        "future.json": (b'{"format": "cadash-analysis", "version": 99}', "newer"),
    }
    for name, (content, cause) in refusals.items():
        app.upload(name, content)
        assert app.text("#message-text").startswith(name)
        assert cause in app.text("#message-text")
    assert app.state() == before


def test_marking_the_table_on_another_sheet(app):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheets = {
            "Main": [["", "A", "B", "C"], ["p", 1, 2, 9], ["q", 7, 3, 2], ["r", 4, 9, 1], ["s", 3, 3, 8]],
            "Side": [["id", "size", "U", "V"], ["k", 120, 5, 9], ["l", 340, 8, 2], ["m", 560, 3, 4]],
        }
        for name, lines in sheets.items():
            sheet = book.add_worksheet(name)
            for i, line in enumerate(lines):
                sheet.write_row(i, 0, line)
    app.upload("two.xlsx", content.getvalue())
    app.press("File options")
    app.choose("read-sheet", "Side")
    app.page.locator('#sheet td:text-is("5")').drag_to(app.page.locator('#sheet td:text-is("4")'))
    app.press("Counts", "#reading")
    app.press("Done")
    assert app.cells() == [[5, 9], [8, 2], [3, 4]]
    assert app.labels("columns") == ["U", "V"]


def test_json_records_and_a_typed_separator(app):
    app.upload("shops.json", '[{"shop": "Mill", "tea": 4, "bun": 1}, {"shop": "Dock", "tea": 2, "bun": 9}]')
    assert app.cells() == [[4, 1], [2, 9]]
    app.upload("shops.txt", "shop_tea_bun\nMill_5_1\nDock_2_8")
    app.fill("read-other_delimiter", "_")
    app.press("Done")
    assert app.cells() == [[5, 1], [2, 8]]


def test_picking_variables_and_filters_in_a_respondent_file(app):
    random = np.random.default_rng(4)
    people = [
        [
            random.choice(levels)
            for levels in (["N", "S", "E"], ["tea", "juice", "milk"], ["f", "m"], ["x", "y"])
        ]
        for _ in range(300)
    ]
    app.upload(
        "people.csv",
        "id,Region,Drink,Sex,Shop\n" + "\n".join(f"{k},{','.join(p)}" for k, p in enumerate(people)),
    )
    app.choose("survey-rows", "Drink")
    app.choose("survey-columns", "Shop")
    app.choose("survey-filter", "Sex")
    app.press("f", "#filters")
    count = lambda drink, shop: sum(p[1:] == [drink, "f", shop] for p in people)  # noqa: E731
    assert app.cells() == [[count(d, s) for s in app.labels("columns")] for d in app.labels("rows")]
    app.tick("Keep categories in order")
    assert "The file gives no order for the columns" in app.text("#of-order")
    app.press("The order is right")
    assert app.page.locator("#of-order").is_hidden()


def test_pasted_text_goes_through_the_reader(app):
    app.open("Paste a table")
    app.fill("pasted", "hello")
    app.press("Read it")
    assert app.text("#paste-problem")
    app.press("Close", "#paste")
    app.open("Paste a table")
    assert app.page.input_value("#pasted") == "hello"
    app.fill("pasted", WITH_TOTALS)
    app.press("Read it")
    assert app.cells() == [[12, 30, 7], [25, 9, 14], [8, 8, 21]]


def test_the_command_opens_its_file_and_the_page_survives_a_restart(visit):
    with serving(SAMPLES / "smoking.csv") as url:
        app = visit(url)
        assert app.labels("columns")[0] == "None"
    app.cell(0, 0).click()
    app.page.keyboard.type("40\n")
    app.page.wait_for_selector(".banner.offline:visible")
    with serving(SAMPLES / "smoking.csv", port=url.rstrip("/").rsplit(":", 1)[1]):
        app.settle()
        assert "n = 229" in app.text("#total-inertia")
        assert app.page.locator(".banner.offline").is_hidden()
        app.page.reload()
        app.settle()
        assert app.cells()[0][0] == 40
        assert visit(url).cells()[0][0] == 40
    app.faults[:] = [f for f in app.faults if "ERR_CONNECTION" not in f and "did not respond" not in f]


def test_a_table_too_large_for_web_storage_survives_an_edit_a_sample_and_a_reload(app):
    # Amounts, so that the page does not spend its time on tests.
    counts = np.random.default_rng(0).integers(10**5, 10**6, (2000, 350)) + 0.5
    lines = [
        ",".join(["", *(f"c{j}" for j in range(350))]),
        *(f"r{i}," + ",".join(map(str, line)) for i, line in enumerate(counts)),
    ]
    app.upload("large.csv", "\n".join(lines))
    app.type_in(0, 0, "7")
    app.sample("smoking")
    app.reload()
    app.reopen("large")
    assert app.page.evaluate("modules.store.state.table.cells[0].slice(0, 2)") == [7, counts[0, 1]]
    assert len(app.points()) == 2350
    assert app.page.locator("#map .annotation:has(.annotation-arrow-g)").count() <= 40
    app.fill("view-search", "r1234")
    assert "r1234" in app.text("#map")


def test_stored_work_is_restored_or_else_handed_back(app):
    def reload_with(text):
        app.page.evaluate("(text) => sessionStorage.setItem('cadash.analysis', text)", text)
        app.page.reload()
        app.settle()

    released = (ROOT / "tests/data/saved/v1-restricted.json").read_text(encoding="utf-8")
    reload_with(released)
    assert "Mozzarella – 모차렐라" in app.text("#map")
    newer = released.replace('"version":1', '"version":7')
    reload_with(newer)
    assert "newer cadash" in app.text("#message")
    assert app.download("The analysis that could not be restored").decode() == newer
