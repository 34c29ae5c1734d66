"""Questions are found in invented files (model-labelled), and in surveys made under many conventions."""

import io
import json
from pathlib import Path
from string import ascii_lowercase

import numpy as np
import pandas as pd
import pytest

import caengine as ca
from caengine.reading import ReadOptions, load, read
from caengine.surveys import Answers, question_from

pytestmark = pytest.mark.filterwarnings("ignore::caengine.TableWarning")

FILES = Path(__file__).parents[3] / "data" / "questions"
MANIFEST = json.loads((FILES / "manifest.json").read_text(encoding="utf-8"))
BRANDS = ["Kestrel", "Lumo", "Lumo Light", "Orbit"]
TRAITS = ["sturdy", "cheap to run", "quiet", "hard to repair", "stylish"]
SCALE = ["Poor", "Fair", "Good", "Excellent"]
NAMES = {
    "underscore": lambda q, k: f"Q{q}_{k + 1}",
    "letter": lambda q, k: f"q{q}{ascii_lowercase[k]}",
    "row": lambda q, k: f"S{q}r{k + 1}",
    "wave": lambda q, k: f"{['USE', 'RATE', 'LIKE', 'BUY'][q - 1]}{ascii_lowercase[k].upper()}_W3",
    "serial": lambda q, k: f"V{4 * q + k}",
}
LABELS = ["{stem} - {item}", "Q{q}. {stem} [{item}]", "{item}:{stem}", "Q.{q} {stem} [READ OUT] / {item}"]
STEMS = ["Which have you ridden?", "How good is its frame?", "And what of the brakes?", "What would you buy?"]


def frame_of(columns, labels):
    frame = pd.DataFrame(columns)
    frame.attrs["labels"] = labels
    return frame


@pytest.mark.parametrize("entry", MANIFEST, ids=lambda entry: entry["file"])
def test_the_invented_files(entry):
    records = ca.read_records(FILES / entry["file"])
    found = ca.find_questions(records)
    for wanted in entry["questions"]:
        named = dict(enumerate(records.columns)) | {name: name for name in records.columns}
        columns = [named[column] for column in wanted["columns"]]
        question = next(q for q in found if columns[0] in q.columns)
        assert (question.kind, question.columns) == (wanted["kind"], columns)
        for column, words in wanted.get("item_words", {}).items():
            assert (
                words.casefold()
                in question.items[named[int(column) if column.isdigit() else column]].casefold()
            )
        if "shape" in wanted:
            assert (
                sorted(len(set(side)) for side in zip(*question.items.values(), strict=True))
                == wanted["shape"]
            )
    in_reader = read(load((FILES / entry["file"]).read_bytes(), entry["file"]), ReadOptions())
    assert in_reader.options.layout == "records"
    assert in_reader.questions == found


@pytest.mark.parametrize("naming", NAMES)
@pytest.mark.parametrize("wording", LABELS)
def test_neighbouring_questions_under_any_convention(naming, wording):
    rng = np.random.default_rng(len(naming + wording))
    columns, labels, expected = {"Region": rng.choice(["Hill", "Port"], 80)}, {}, []
    for q, (stem, kind) in enumerate(zip(STEMS, ["pick_any", "grid", "grid", "pick_any"], strict=True), 1):
        items = {NAMES[naming](q, k): brand for k, brand in enumerate(BRANDS)}
        for name, brand in items.items():
            columns[name] = rng.choice(SCALE if kind == "grid" else [0, 1], 80)
            labels[name] = wording.format(q=q, stem=stem, item=brand)
        expected.append((stem, kind, items))
    assert [(q.label, q.kind, q.items) for q in ca.find_questions(frame_of(columns, labels))] == expected


@pytest.mark.parametrize("brand_by_brand", [True, False])
@pytest.mark.parametrize("is_labelled", [True, False])
@pytest.mark.parametrize("wording", ["{t} - {b}", "Image: {b} - {t}", "Which of these fit? [{t}] {b}"])
def test_brands_are_the_rows_in_either_order(brand_by_brand, is_labelled, wording):
    rng = np.random.default_rng(0)
    cells = [(i, j) for i in range(len(BRANDS)) for j in range(len(TRAITS))]
    columns, labels, expected = {}, {}, {}
    for i, j in sorted(cells, key=lambda cell: cell if brand_by_brand else cell[::-1]):
        text = wording.format(b=BRANDS[i], t=TRAITS[j])
        name = f"Q5_{i}_{j}" if is_labelled else text
        columns[name], expected[name] = rng.integers(2, size=60), (BRANDS[i], TRAITS[j])
        labels[name] = text if is_labelled else ""
    (question,) = ca.find_questions(frame_of(columns, labels))
    assert (question.kind, question.items) == ("pick_any_grid", expected)


def test_a_grid_keeps_none_of_these_and_a_brand_shown_to_few():
    rng = np.random.default_rng(0)
    names = [f"{trait} - {brand}" for trait in TRAITS for brand in [*BRANDS, "None of these"]]
    records = pd.DataFrame(rng.integers(2, size=(100, len(names))), columns=names, dtype=float)
    records.loc[40:, [name for name in names if "Orbit" in name]] = np.nan
    assert [(q.kind, q.columns) for q in ca.find_questions(records)] == [("pick_any_grid", names)]


@pytest.mark.parametrize("odd", [0, np.nan])
@pytest.mark.parametrize("place", range(4))
def test_an_option_that_nobody_picked_stays(odd, place):
    names = ["Q1_1", "Q1_2", "Q1_3", "Q1_4"]
    records = pd.DataFrame(np.random.default_rng(0).integers(2, size=(40, 4)), columns=names)
    records[names[place]] = odd
    assert [q.columns for q in ca.find_questions(records)] == [names]


def test_a_member_with_other_answers_is_doubted():
    rng = np.random.default_rng(0)
    records = pd.DataFrame({f"Q1_{k}": rng.choice(SCALE, 40) for k in range(1, 6)})
    records["Q1_3"] = rng.choice(["Red", "Green", "Blue"], 40)
    (question,) = ca.find_questions(records)
    assert (question.columns, question.doubted) == (["Q1_1", "Q1_2", "Q1_4", "Q1_5"], ["Q1_3"])


def test_a_declared_set_needs_no_other_evidence():
    records = pd.DataFrame(np.random.default_rng(0).integers(2, size=(40, 4)), columns=list("abcd"))
    records.attrs["sets"] = [("Q1. Pets", ["a", "c"]), ("Q2. Cars", ["b", "d"])]
    assert [(q.label, q.columns) for q in ca.find_questions(records)] == [
        ("Pets", ["a", "c"]),
        ("Cars", ["b", "d"]),
    ]


def test_an_answer_in_the_wrong_column_is_no_tick_and_is_reported():
    lines = ["Hill,Bus,,Walk", "Port,,Tram,", "Hill,Bus,Tram,", "Port,Bus,,Walk"] * 5 + ["Hill,,Bus,"]
    records = ca.read_records(io.StringIO("\n".join(["Town,Bus,Tram,Walk", *lines])))
    (question,) = ca.find_questions(records)
    with pytest.warns(ca.TableWarning, match=r"another option's name count as not picked \(1 in all"):
        table = ca.tabulate(records, "Town", question).table
    assert table.sum().to_dict() == {"Bus": 15, "Tram": 10, "Walk": 10}


def question_from_labels(kind, labels):
    unanswered = np.empty(0, np.int32)
    return question_from(kind, [Answers(name, unanswered, [], False, text) for name, text in labels.items()])


def test_picked_columns_that_are_no_grid_are_refused():
    with pytest.raises(ca.TableError, match="do not each give a row and a column"):
        question_from_labels("pick_any_grid", {"a": "Bus", "b": "Tram", "c": "Walk"})


def test_columns_keep_names_that_are_no_text():
    records = pd.DataFrame(np.random.default_rng(0).integers(2, size=(40, 3)))
    assert [q.columns for q in ca.find_questions(records)] == [[0, 1, 2]]


def ticks_named(names):
    return pd.DataFrame(np.random.default_rng(2).integers(2, size=(60, len(names))), columns=names)


def test_a_name_piped_into_the_question_is_the_row_and_the_ending_is_wording():
    cells = {f"Q1_{i}_{j}": (x, y) for i, x in enumerate(BRANDS) for j, y in enumerate(TRAITS)}
    labels = {name: f"{y.title()} - Which words go with the {x} brand?" for name, (x, y) in cells.items()}
    (question,) = ca.find_questions(frame_of(ticks_named(list(cells)), labels))
    assert question.label == "Which words go with the … brand?"
    assert question.items == {name: (x, y.title()) for name, (x, y) in cells.items()}


def test_an_ending_is_shared_despite_a_lost_question_mark_or_another_preposition():
    ends = ["el ruido de Solmar?", "la seguridad en Solmar", "la limpieza en Solmar?"]
    labels = {f"P1_{k}": f"¿Cómo calificaría {end}" for k, end in enumerate(ends)}
    question = question_from_labels("grid", labels)
    assert question.label == "¿Cómo calificaría … en Solmar?"
    assert list(question.items.values()) == ["el ruido", "la seguridad", "la limpieza"]


@pytest.mark.parametrize("between", [[], ["LOOK_1", "LOOK_2", "LOOK_3", "LOOK_4"]])
def test_unlabelled_grids_side_by_side_stay_apart(between):
    first, second = ([f"{q}_0{i}_{j}" for i in (1, 2, 3) for j in (1, 2, 3, 4)] for q in ("B7", "B7_INT2"))
    found = ca.find_questions(ticks_named(first + between + second))
    assert [question.columns for question in found] == [names for names in (first, between, second) if names]


def test_a_follow_up_numbered_under_a_set_is_no_part_of_it():
    first, second = ["B2_1", "B2_2", "B2_3", "B2_4"], ["B2_1_1", "B2_1_2", "B2_1_3"]
    assert [question.columns for question in ca.find_questions(ticks_named(first + second))] == [
        first,
        second,
    ]


def test_a_grid_may_offer_a_long_list_of_worded_answers():
    words = [f"Kind {letter}" for letter in ascii_lowercase[:15]]
    answers = np.random.default_rng(2).choice(words, (300, 4))
    (question,) = ca.find_questions(pd.DataFrame(answers, columns=[f"What suits it? - {x}" for x in BRANDS]))
    assert (question.kind, list(question.items.values())) == ("grid", BRANDS)


def drawn(names, answers):
    random = np.random.default_rng(len(names))
    return pd.DataFrame({name: random.choice(answers, 60) for name in names})


@pytest.mark.parametrize("name", ["{k}{t}. {trait} - {turn}", "{turn} [{trait}]", "Q4_{k}_{t}"])
@pytest.mark.parametrize("n_turns", [2, 3])
def test_grids_that_take_turns_on_one_scale_are_parted(name, n_turns):
    turns = ["How was it at first?", "And is it still so?", "What do you expect of it?"][:n_turns]
    strands = [
        [name.format(k=k, t=t, trait=trait, turn=turn) for k, trait in enumerate(TRAITS, 1)]
        for t, turn in enumerate(turns, 1)
    ]
    frame = drawn([column for line in zip(*strands, strict=True) for column in line], SCALE)
    assert [question.columns for question in ca.find_questions(frame)] == strands


def test_short_grids_of_separate_questions_stay_apart():
    grids = [[f"Q{q}_1", f"Q{q}_2"] for q in range(1, 6)]
    frame = drawn([name for grid in grids for name in grid], SCALE)
    assert [question.columns for question in ca.find_questions(frame)] == grids


def test_a_filter_with_a_like_name_is_no_item():
    items = ["ArtWhy_Fame", "ArtWhy_Money", "ArtWhy_Fun"]
    frame = drawn(["ArtWhyAny"], [1, 2]).join(drawn(items, [0, 1]))
    assert [(q.kind, q.columns) for q in ca.find_questions(frame)] == [("pick_any", items)]


@pytest.mark.parametrize(
    ("names", "label", "items"),
    [
        (["7、请评分：—价格", "7、质量", "7、服务"], "请评分", ["价格", "质量", "服务"]),
        (["F6_1 How is it? Soap", "F6_2 How is it? Salt", "F6_3 How is it? Tea"], "How is it?", None),
        (["Q2a. How is it? Soap", "Q2b. Salt", "Q2c. Tea"], "How is it?", None),
    ],
)
def test_items_lose_a_number_or_a_stem_that_only_the_first_has(names, label, items):
    (question,) = ca.find_questions(drawn(names, SCALE))
    assert (question.label, list(question.items.values())) == (label, items or ["Soap", "Salt", "Tea"])


def test_a_stem_that_the_file_has_cut_short_is_still_shared():
    stem = "Which of these have you ridden in the last year, be it your own or one that you hired or borrowed"
    labels = {f"Q1r{k}": f"{brand} - {stem}"[:100] for k, brand in enumerate(BRANDS)}
    assert list(question_from_labels("pick_any", labels).items.values()) == BRANDS


def test_options_may_be_ticked_by_their_text_or_their_number():
    is_picked = drawn(range(4), [True, False]).to_numpy()
    by_text = pd.DataFrame(np.where(is_picked, BRANDS, "Not selected"), columns=[f"q4_{k}" for k in range(4)])
    assert list(ca.find_questions(by_text)[0].items.values()) == BRANDS
    names = ["Top pick: Kestrel", "Best: Lumo", "Top choice: Lumo Light", "Top choice: Orbit"]
    by_number = pd.DataFrame(np.where(is_picked, [1, 2, 3, 4], np.nan), columns=names)
    assert [question.columns for question in ca.find_questions(by_number)] == [names]


def test_the_steps_of_a_scale_are_the_columns_of_a_grid_of_ticks():
    names = [f"How well does it fit? {trait} - {step}" for trait in TRAITS for step in "1234"]
    (question,) = ca.find_questions(drawn(names, [0, 1]))
    assert list(question.items.values()) == [(trait, step) for trait in TRAITS for step in "1234"]


@pytest.mark.parametrize(
    ("form", "items", "stem"),
    [
        ("Do you trust-{}?", ["Banks", "Courts", "Local government"], "Do you trust …?"),
        ("Your household owns-{}", ["Car", "Hi-Fi", "Fridge"], "Your household owns"),
        ("({}) P9. How good is {{0}}?", ["The bus", "The metro (line 1)", "Taxis"], "How good is …?"),
        ("How bad is it? {}", ["Open anti-Semitism", "Open anti-Gypsyism"], "How bad is it?"),
        ("How good is it? - {}", [".NET", "Java", "Rust"], "How good is it?"),
    ],
)
def test_items_lose_the_signs_that_set_them_off_and_keep_their_own(form, items, stem):
    random = np.random.default_rng(0)
    labels = {f"q1_{k}": form.format(item) for k, item in enumerate(items, 1)}
    (question,) = ca.find_questions(frame_of({name: random.choice(SCALE, 50) for name in labels}, labels))
    assert (question.label, list(question.items.values())) == (stem, items)
