"""What a newly opened survey starts on, against pandas on the same respondents."""

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from caengine.surveys import non_answers, worded_order
from layouts.exports import captions
from layouts.model.sources import files, variables
from layouts.model.sources.defaults import outside
from layouts.model.sources.questions import questions_of
from layouts.model.sources.wording import TITLE, analysis_title, answer_labels, short_label
from layouts.model.stored.state import Source
from layouts.words import tables
from tests.dashboard.asking import action, applied, ask, buttons, changed, opened, said, scene

BRANDS = ["Fizzo", "Brisk", "Tang", "Pop"]
SCALE = {1: "Never", 2: "Sometimes", 3: "Often", 4: "Always", 8: "Don't know (VOL.)"}


def people(size=200):
    random = np.random.default_rng(3)
    frame = pd.DataFrame({"educ2": random.integers(1, 4, size), "reg": random.choice([1, 2, 3, 9], size)})
    for k in range(len(BRANDS)):
        ratings = 1 + random.binomial(3, 0.2 + 0.2 * k, size)
        frame[f"q6_{k + 1}"] = np.where(random.random(size) < 0.1, 8, ratings)
    frame.iloc[:10, 2:] = 8
    frame = frame.astype(float)
    frame.iloc[150:, 2:] = np.nan
    return frame.assign(wgt=random.gamma(5, 0.2, size).round(3))


PEOPLE = people()
ITEMS = list(PEOPLE.filter(like="q6"))


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    path = tmp_path_factory.mktemp("survey") / "w3_final.sav"
    labels = {"educ2": "D1. Education", "reg": "D2. Region"}
    labels |= {
        name: f"Q6. How often do you drink these? - {x}" for name, x in zip(ITEMS, BRANDS, strict=True)
    }
    codes = {"educ2": {1: "School", 2: "College", 3: "University"}}
    codes["reg"] = {1: "North", 2: "East", 3: "South", 9: "Refused"}
    pyreadstat.write_sav(
        PEOPLE, path, column_labels=labels, variable_value_labels=codes | dict.fromkeys(ITEMS, SCALE)
    )
    return opened(path.read_bytes(), path.name)["analysis"]


def choose(analysis, **fields):
    asked = [{"field": field, "value": value} for field, value in fields.items()]
    return action(ask("survey", analysis, asked=asked), "reread")


def active(analysis, side):
    return [c["label"] for c in analysis["table"][side]["categories"] if c["role"] == "active"]


def test_it_opens_on_the_grid_under_its_wording(first):
    assert first["source"]["title"] == "How often do you drink these?"
    assert active(first, "rows") == BRANDS
    assert active(first, "columns") == ["Never", "Sometimes", "Often", "Always"]


def test_the_base_counts_those_with_a_real_answer(first):
    answered = (PEOPLE[ITEMS] < 8).any(axis=1).sum()
    assert scene(first).base == f"Base: {answered} of 200 respondents; unweighted."


def test_one_click_brings_the_non_answers_back_for_good(first):
    back = applied(first, buttons(ask("summary", first)["props"]["sentences"])["Bring it back"])
    assert scene(back).base == "Base: 150 of 200 respondents; unweighted."
    filtered = choose(back, filter="educ2")
    assert active(filtered, "columns") == ["Never", "Sometimes", "Often", "Always", "Don't know"]
    assert "no answer" not in said(filtered)


def test_another_question_has_its_own_labels_and_non_answers(first):
    crossed = choose(first, rows="v:reg", columns="v:educ2")
    assert crossed["source"]["title"] == "Education by Region"
    assert active(crossed, "rows") == ["North", "East", "South"]
    assert scene(crossed).base.startswith(f"Base: {(PEOPLE['reg'] < 9).sum()} of 200")


def test_a_title_that_the_user_gave_stays(first):
    named = changed(first, source={"title": "For Monday"})
    assert choose(named, rows="v:reg", columns="v:educ2")["source"]["title"] == "For Monday"


def test_a_likely_weight_is_offered_until_the_user_answers(first):
    def offers(analysis):
        return [c for note in analysis["source"]["notes"] if note["uncertain"] for c in note["choices"]]

    later = choose(first, rows="v:reg", columns="v:educ2")
    refusal = next(choice for choice in offers(later) if choice["label"] == "Use no weight")
    assert not offers(action(ask("read", later, asked=[{"choice": refusal["options"]}]), "reread"))


def test_a_multiple_analysis_starts_with_short_titles_and_passive_non_answers(first):
    changes = action(ask("multiple", first, asked=[{"field": "variables", "value": ITEMS}]), "amend")
    analysis = changed(applied(first, {"actions": [["edit", changes]]}), settings={"method": "multiple"})
    assert list(scene(analysis).result.titles.values()) == BRANDS
    assert analysis["settings"]["passive"] == [f"{item}:{SCALE[8]}" for item in ITEMS]
    crossed = Source(title="Education by Region", given_title="Education by Region")
    assert captions.title(scene(analysis), crossed) == "How often do you drink these?"
    undo = buttons(ask("summary", analysis)["props"]["sentences"])["Make them active"]
    assert applied(analysis, undo)["settings"]["passive"] == []


def test_non_answers_are_known_in_many_forms():
    labels = [
        "Don’t know/Refused (VOL.)", "(VOL) Can't rate", "Never heard of", "99. None of these", "NS/NC",
        "No further reply", "Haven't heard enough to say", "Weiß nicht / keine Angabe", "Não sabe",
        "6. - No conoce a la persona", "Aucune de ces marques", "Nessuno di questi", "[8] Not asked",
        "以上都不是", "잘 모르겠다", "Legal skip", "Valid skip", "Break off", "Interviewer error",
    ]  # fmt: skip
    assert non_answers(labels) == labels


def test_real_answers_stay():
    labels = ["Never", "None", "Neither", "Neither/Both equally (VOL.)", "No", "Other", "Nie", "Ninguno", "0"]
    assert non_answers([*labels, "None of the time", "Not at all", "Missing teeth", "No religion"]) == []
    assert non_answers(["DE", "DK", "FR", "NA", "NL", "SE"]) == []


def test_a_side_keeps_two_categories():
    assert outside(["Yes", "Refused", "Don't know"], []) == []
    assert outside(["Yes", "No", "Refused"], []) == ["Refused"]


@pytest.mark.parametrize(
    ("text", "short"),
    [
        ("Q.B42a Your opinion of [INSERT NAME]", "Your opinion of…"),
        ("P10.1 ¿Qué tan grave es?", "¿Qué tan grave es?"),
        ("14 - Tools used (select all that apply)", "Tools used"),
        ("Now think about the last twelve months. Where did you shop? Be brief.", "Where did you shop?"),
        ("B12 intake", "B12 intake"),
        ("18 - 24", "18 - 24"),
        ("Q6", "Q6"),
    ],
)
def test_a_label_is_shortened(text, short):
    assert short_label(text) == short


def test_a_pick_any_grid_comes_first_and_tells_its_bases():
    random = np.random.default_rng(5)
    frame = pd.DataFrame({"Age": random.choice(["Young", "Middle", "Old"], 100)})
    for attribute in ["sweet", "cheap", "modern", "healthy", "good value", "for the young"]:
        for brand in BRANDS:
            ticks = pd.Series(random.integers(2, size=100), dtype="Int64")
            frame[f"{attribute} - {brand}"] = ticks[:40] if brand == "Pop" else ticks
    analysis = opened(frame.to_csv(index=False).encode(), "brands.csv")["analysis"]
    assert active(analysis, "rows") == BRANDS
    assert "own base, of 40 to 100" in scene(analysis).base


def test_a_mean_reaches_rows_that_were_there_and_follows_the_filter(first):
    def means(analysis, **options):
        again = action(ask("read", analysis, asked=[{"choice": options}]), "reread")
        rows = again["table"]["rows"]["categories"]
        return again, [float(value) for row in rows for value in row["factors"].values()]

    crossed, _ = means(choose(first, rows="v:educ2", columns="v:reg"), means=["wgt"])
    filtered, values = means(crossed, filters={"reg": ["North", "East"]})
    expected = PEOPLE[PEOPLE["reg"] < 3].groupby("educ2")["wgt"].mean()
    assert values == pytest.approx(list(expected), rel=1e-3)
    assert means(filtered, means=[])[1] == []


def ticks(rows, columns, name="{column} - {row}"):
    random = np.random.default_rng(8)
    names = [name.format(row=row, column=column) for row in rows for column in columns]
    return pd.DataFrame(random.integers(2, size=(90, len(names))), columns=names)


def first_of(frame):
    return opened(frame.to_csv(index=False).encode(), "survey.csv")["analysis"]


def legend(analysis):
    return [analysis["table"][side]["title"] for side in ("rows", "columns")]


def test_a_pick_any_grid_with_one_axis_gives_way_to_a_real_map():
    uses = ticks(BRANDS, ["Tried", "Bought", "Don't know"], "{row} - {column}")
    ratings = {f"How often? - {x}": PEOPLE[q].map(SCALE) for x, q in zip(BRANDS, ITEMS, strict=True)}
    assert first_of(uses.assign(**ratings))["source"]["options"]["grid"] == list(ratings)


def test_the_legend_speaks_of_brands_only_where_the_file_does():
    frame = ticks(BRANDS, ["sweet", "cheap", "modern", "healthy", "bold"])
    assert legend(first_of(frame)) == ["Row", "Column"]
    named = first_of(frame.assign(**{"Usual brand": np.resize(BRANDS, len(frame))}))
    assert legend(named) == ["Brand", "Attribute"]
    assert named["source"]["title"] == "Which attributes go with each brand?"
    shown = scene(named)
    (tests,) = tables.tests(shown, shown.result, 60)
    assert "Do the brands differ in their attributes?" in tests.frame.index


@pytest.mark.parametrize(
    ("asked", "title"),
    [
        ("Next, (is/are) [INSERT ITEM] good for the town?", "Is each of these good for the town?"),
        ("What do you think of ${e://Field/x} brand today?", "What do you think of each brand today?"),
        ("How often do you [INSERT ITEM] in a week?", "How often do you … in a week?"),
    ],
)
def test_a_title_speaks_of_every_item_where_the_question_has_a_gap_for_a_noun(asked, title):
    ratings = {f"{asked} - {x}": PEOPLE[q].map(SCALE) for x, q in zip(BRANDS, ITEMS, strict=True)}
    assert first_of(pd.DataFrame(ratings))["source"]["title"] == title


def test_a_question_in_words_opens_before_a_grid_of_codes():
    picks = ticks(["Which do you know?"], BRANDS, "{row} - {column}")
    ratings = {f"q7_{k}": PEOPLE[q].map(SCALE) for k, q in enumerate(ITEMS)}
    frame = picks.assign(region=np.resize(["North", "East", "West"], len(picks)), **ratings)
    assert first_of(frame.assign(**{f"x{k}": PEOPLE["wgt"] + k for k in range(9)}))["source"]["options"][
        "columns"
    ] == list(picks)


def test_a_title_keeps_its_point_and_loses_the_lead_in():
    asked = "… having a good or a bad effect on the way that things are going in your own town these days?"
    assert short_label(f"Next, (is/are) {asked}", TITLE) == f"Is/are {asked}"
    assert short_label("First, second or third class") == "First, second or third class"


@pytest.mark.parametrize(
    ("answers", "ordered"),
    [
        (["Helps", "Mixed", "Harms", "Don't know"], "columns"),
        (["Helps", "Harms", "Neither (VOL.)", "Don't know"], "none"),
        (["Better", "Worse", "Same"], "none"),
        (["Good", "Fair", "Poor"], "columns"),
    ],
)
def test_a_grid_starts_as_ordered_only_if_its_answers_can_be_a_scale(tmp_path, answers, ordered):
    frame = pd.DataFrame(np.random.default_rng(1).integers(len(answers), size=(90, 4)) + 1, columns=ITEMS)
    pyreadstat.write_sav(
        frame,
        tmp_path / "a.sav",
        column_labels=[f"How do you find {brand} today?" for brand in BRANDS],
        variable_value_labels={item: dict(enumerate(answers, 1)) for item in ITEMS},
    )
    analysis = opened((tmp_path / "a.sav").read_bytes(), "a.sav")["analysis"]
    assert analysis["settings"]["ordered"] == ordered
    assert analysis["source"]["title"] == "How do you find … today?"
    assert legend(analysis) == ["Item", "Rating"]


def test_a_pick_any_question_after_a_grid_is_split_by_a_variable_that_all_answered():
    picks = ticks(["Which do you know?"], BRANDS, "{row} - {column}")
    ratings = {f"How often? - {x}": PEOPLE[q].map(SCALE) for x, q in zip(BRANDS, ITEMS, strict=True)}
    frame = picks.assign(
        typed=pd.Series(list("abcd")), age3=np.resize(["Young", "Adult", "Old"], 90), **ratings
    )
    content = frame.to_csv(index=False).encode()
    asked = questions_of(content, "survey.csv", {"grid": list(ratings)})
    found = files.reading_of(content, "survey.csv", asked.asking(asked.found.questions[0]))
    assert found.options.rows == ["age3"]
    assert analysis_title(found) == "Which do you know? (by Age)"


SCALES = [
    "Very unfavorably, Somewhat unfavorably, Neither, Somewhat favorably, Very favorably",
    "Not at all useful, Not too useful, Somewhat useful, Useful, Extremely useful",
    "Dislike very much, Dislike slightly, Neither like nor dislike, Like moderately, Like extremely",
    "Not nearly sweet enough, Not sweet enough, Just about right, Too sweet, Much too sweet",
    "Strongly oppose, Somewhat oppose, Somewhat support, Strongly support",
    "Never, Rarely, Sometimes, Very frequently",
    "Nada grave, Poco grave, Muy grave",
    "完全不同意, 不同意, 一般, 比较同意, 完全同意",
]


@pytest.mark.parametrize("scale", SCALES)
def test_the_words_of_a_scale_tell_its_order(scale):
    steps = scale.split(", ")
    mixed = np.random.default_rng(1).permutation(steps).tolist()
    assert [mixed[k] for k in worded_order(mixed)] == steps


def test_other_answers_have_no_worded_order():
    lists = ["Tea, Coffee, Neither", "Very hot, Very sweet, Not salty", "Neutral, Mixed, Very good"]
    assert [worded_order(each.split(", ")) for each in lists] == [None] * 3


def rated(answers, random):
    """Each later brand is rated further along the answers."""
    steps = {x: random.binomial(len(answers) - 1, 0.2 + 0.2 * k, 120) for k, x in enumerate(BRANDS)}
    return pd.DataFrame({f"Your view? - {x}": np.array(answers)[own] for x, own in steps.items()})


def test_a_worded_scale_starts_in_order_and_keeps_its_counts():
    steps = SCALES[0].split(", ")
    frame = rated(steps, np.random.default_rng(2))
    frame.iloc[:5] = "Unfamiliar (N/A)"
    frame.iloc[60:, 0] = None
    analysis = first_of(frame)
    assert (active(analysis, "columns"), analysis["settings"]["ordered"]) == (steps, "columns")
    expected = frame.apply(pd.Series.value_counts).reindex(steps).fillna(0).T
    assert scene(analysis).fit.table.to_numpy().tolist() == expected.to_numpy().tolist()
    assert "55 to 115 answers for each item" in scene(analysis).base


def test_a_stored_order_and_stored_labels_stay():
    frame = rated(["Not happy [OR]", "Happy", "Very happy"], np.random.default_rng(2))
    analysis = first_of(frame.assign(Town=np.resize(["Hill", "Port"], len(frame))))
    assert active(analysis, "columns") == ["Not happy", "Happy", "Very happy"]
    categories = analysis["table"]["columns"]["categories"]
    categories[:] = sorted((c | {"label": c["members"][0]} for c in categories), key=lambda c: c["label"])
    assert active(choose(analysis, filter="Town"), "columns") == ["Happy", "Not happy [OR]", "Very happy"]


def test_notes_for_the_interviewer_leave_a_label_unless_they_tell_it_apart():
    answers = ["(VOL) Both", "Liberal [OR]", "Other (please specify)", "Tea (hot)"]
    assert answer_labels(answers) == ["Both", "Liberal", "Other", "Tea (hot)"]
    assert answer_labels(["Never", "Never (VOL.)"]) == ["Never", "Never (VOL.)"]


def test_a_scale_that_falls_has_no_highest_average(tmp_path):
    frame = rated([1, 2, 3, 4], np.random.default_rng(4)).set_axis(ITEMS, axis=1)
    scale = dict(enumerate(["A lot", "Some", "Only a little", "None at all"], 1))
    labels = [f"How much trust? - {brand}" for brand in BRANDS]
    pyreadstat.write_sav(
        frame, tmp_path / "a.sav", column_labels=labels, variable_value_labels=dict.fromkeys(ITEMS, scale)
    )
    finding = scene(opened((tmp_path / "a.sav").read_bytes(), "a.sav")["analysis"]).summary(60).findings[0]
    low, high = frame.mean().iloc[[0, -1]]
    assert finding.text == (
        f"From A lot = 1 to None at all = 4, the average runs from {low:.1f} for Fizzo to {high:.1f} for Pop."
    )


def test_a_rare_option_starts_left_out_and_comes_back_for_good():
    picks = ticks(["Which do you know?"], [*BRANDS, "Zest", "Dew", "Cool", "Fresh"], "{row} - {column}")
    picks["Which do you know? - Odd"] = (picks.index < 2).astype(int)
    ages = np.resize(["18-29", "30-49", "50+"], len(picks))
    analysis = first_of(picks.assign(**{"What is your age?": ages}))
    assert analysis["source"]["title"] == "Which do you know? (by Age)"
    assert "the answers differ by Age" in said(analysis)
    assert "Odd" not in active(analysis, "columns")
    back = applied(analysis, buttons(ask("summary", analysis)["props"]["sentences"])["Bring it back"])
    assert "Odd" in active(choose(back, missing_answers="category"), "columns")


def test_two_variables_in_words_open_before_a_grid_of_nothing_but_codes():
    codes = rated([1, 2, 3, 4], np.random.default_rng(4)).set_axis(ITEMS, axis=1)
    random = np.random.default_rng(6)
    worded = {"vote": ["always", "sporadic", "rarely"], "region": ["North", "East", "West"]}
    frame = codes.assign(**{name: random.choice(levels, len(codes)) for name, levels in worded.items()})
    frame = frame.assign(**{f"x{k}": random.random(len(frame)) for k in range(12)})
    assert sorted(legend(first_of(frame))) == ["region", "vote"]


def test_a_multiple_analysis_starts_on_the_largest_grid_and_has_its_title():
    frame = rated(["Never", "Sometimes", "Always"], np.random.default_rng(2))
    pair = {f"How is the - {who}": np.resize(["Poor", "Fair", "Good"], 120) for who in ("Mayor", "Chief")}
    content = pd.concat([pd.DataFrame(pair), frame], axis=1).to_csv(index=False).encode()
    burt = variables.count(content, "a.csv", {"rows": list(pair)[:1], "columns": list(pair)[1:]})
    assert (burt.variables, burt.title) == (list(frame), "Your view?")


def test_an_item_is_not_taken_for_a_background_variable_by_its_name():
    frame = rated(["Never", "Rarely", "Sometimes", "Very frequently"], np.random.default_rng(2))
    kinds = ["classical", "country", "folk", "jazz"]
    assert active(first_of(frame.set_axis(kinds, axis=1)), "rows") == kinds


@pytest.mark.parametrize(("answers", "is_ordered"), [(["Friends", "Ads", "Shops"], False), ([1, 2, 3], True)])
def test_a_multiple_analysis_joins_a_grid_s_answers_only_in_a_known_order(answers, is_ordered):
    frame = rated(answers, np.random.default_rng(2))
    burt = variables.count(frame.to_csv(index=False).encode(), "a.csv", {"grid": list(frame)})
    assert [about.is_ordered for about in burt.about.values()] == [is_ordered] * 4


def test_a_multiple_analysis_of_rotated_items_keeps_the_respondents():
    frame = rated(["Never", "Sometimes", "Always"], np.random.default_rng(2))
    frame = frame.mask(np.resize(np.eye(4, dtype=bool), frame.shape))
    burt = variables.count(frame.to_csv(index=False).encode(), "a.csv", {"grid": list(frame)})
    assert (burt.missing, np.trace(burt.counts)) == ("passive", frame.size)


def test_bands_that_share_their_thousands_start_in_order():
    bands = ["Less than $40k", "$40-75k", "$75-125k", "$125k or more"]
    frame = pd.DataFrame({"Income": np.resize(bands, 60), "Town": np.resize(["Hill", "Port", "Vale"], 60)})
    assert active(first_of(frame), "rows") == bands


def test_a_multiple_analysis_orders_and_tidies_answers_that_are_not_in_the_table():
    frame = rated(["Not happy [OR]", "Happy", "Very happy"], np.random.default_rng(2))
    analysis = first_of(frame.assign(Town=np.resize(["Hill", "Port"], len(frame))))
    analysis = choose(analysis, rows="v:Town", columns=f"v:{frame.columns[0]}")
    analysis["table"]["remembered"] = {}
    changes = action(ask("multiple", analysis, asked=[{"field": "variables", "value": list(frame)}]), "amend")
    analysis = changed(applied(analysis, {"actions": [["edit", changes]]}), settings={"method": "multiple"})
    last = scene(analysis).result.variables[-1]
    assert (list(last.members), last.is_ordered) == (["Not happy", "Happy", "Very happy"], True)


def test_of_two_grids_of_bare_codes_the_one_that_behaves_as_a_scale_comes_first():
    random, frame = np.random.default_rng(0), pd.DataFrame()
    favourites = [(1, 7), (2, 6), (3, 5), (4, 4), (1, 7)]  # each item draws both ends alike: no trend
    for k, item in enumerate(["Bus", "Tram", "Taxi", "Train", "Ferry"]):
        liked = random.choice(favourites[k], 400)
        frame[f"What is best about it? - {item}"] = np.where(
            random.random(400) < 0.5, liked, random.integers(1, 8, 400)
        )
    for k, item in enumerate(["Parks", "Roads", "Water", "Lights", "Waste"]):
        frame[f"How content are you? - {item}"] = 1 + random.binomial(4, 0.3 + 0.1 * k, 400)
    for k in range(10):
        frame[f"x{k}"] = random.normal(size=400)
    assert first_of(frame)["source"]["title"] == "How content are you?"


def test_a_title_has_the_whole_question_of_the_rows_if_there_is_room():
    rows, columns = "How would you describe the size of the firm that you work for?", "Which tool is best?"
    random = np.random.default_rng(0)
    frame = pd.DataFrame({rows: random.choice(["Small", "Big"], 60), columns: random.choice(BRANDS, 60)})
    options = {"layout": "records", "rows": [rows], "columns": [columns]}
    found = files.reading_of(frame.to_csv(index=False).encode(), "survey.csv", options)
    assert analysis_title(found) == f"{columns} (by {rows})"


@pytest.mark.parametrize(
    ("label", "is_offered"), [("Poststratification weight", True), ("Body weight", False)]
)
def test_a_weight_is_known_by_its_label(tmp_path, label, is_offered):
    path = tmp_path / "survey.sav"
    pyreadstat.write_sav(PEOPLE.rename(columns={"wgt": "v9"}), path, column_labels={"v9": label})
    notes = files.reading_of(path.read_bytes(), path.name, {}).notes
    assert any('"v9" may be a survey weight' in note.text for note in notes) == is_offered
