"""An answer that comes after the user has gone on."""

import contextlib

from tests.browser.driver import callback_of
from tests.dashboard.panels.test_reports import REPORT


def hold_next(app, *callbacks):
    """Keep the next request of each callback from the server. Gives their routes by name, as they come."""
    held = {}

    def hold(route):
        name = callback_of(route.request)
        if name in callbacks and name not in held:
            held[name] = route
        else:
            route.continue_()

    app.page.route("**/_dash-update-component*", hold)
    return held


def wait_for(app, held, callback):
    while callback not in held:
        app.page.wait_for_timeout(10)


@contextlib.contextmanager
def holding(app, callback, action):
    """Perform the action, and keep its request from the server until the block ends."""
    held = hold_next(app, callback)
    app.page.evaluate("([name, change]) => void modules.status.tell(name, change)", [callback, action])
    wait_for(app, held, callback)
    yield
    held[callback].continue_()
    app.settle()
    app.page.unroute_all()


def test_a_late_answer_keeps_later_changes_and_stays_out_of_the_next_analysis(app):
    app.sample("science")
    assert app.state()["settings"]["method"] != "classical"
    with holding(app, "survey", {"field": "groups", "value": "Sex"}):
        app.page.get_by_role("radio", name="Classical").click()
    state = app.state()
    assert (state["source"]["options"]["groups"], state["settings"]["method"]) == ("Sex", "classical")

    with holding(app, "survey", {"field": "weight", "value": "no such variable"}):
        app.page.evaluate("async () => void (await modules.status.ask('open', { sample: 'hair_eye_sex' }))")
    assert app.text("#survey-problem") == ""


def test_a_late_answer_does_not_overwrite_what_is_being_typed(app):
    app.tick("Trends along the order")
    app.unfold("More options")
    scores = app.page.locator("#settings-column_scores")
    first = hold_next(app, "tuning")
    scores.fill("1 2 3 4 5")
    wait_for(app, first, "tuning")
    second = hold_next(app, "map")
    scores.fill("1 2 3 4 50")
    wait_for(app, second, "map")

    with app.page.expect_request_finished(lambda request: request is first["tuning"].request):
        first["tuning"].continue_()
    for _ in range(10):  # Dash takes several turns to show an answer
        app.page.evaluate("new Promise(requestAnimationFrame)")
        assert scores.input_value() == "1 2 3 4 50"

    second["map"].continue_()
    app.settle()
    app.page.unroute_all()
    assert scores.input_value() == app.state()["settings"]["column_scores"]["text"] == "1 2 3 4 50"


def test_a_late_answer_does_not_take_back_a_later_tick(app):
    app.upload("report.csv", REPORT)
    sex = app.page.locator("#survey-banner").get_by_label("Sex")
    shown = hold_next(app, "questions")
    sex.click()
    wait_for(app, shown, "questions")
    told = hold_next(app, "survey")
    sex.click()
    wait_for(app, told, "survey")

    shown["questions"].continue_()
    app.page.wait_for_function("!modules.status.isBusy('questions')")
    assert sex.is_checked()

    told["survey"].continue_()
    app.settle()
    app.page.unroute_all()
    assert len(app.labels("columns")) == 5
