"""Each finding, checked against the table or the respondents by plain arithmetic."""

import base64
import re

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from layouts.model.results import evidence
from layouts.model.sources import importing
from layouts.words.sentences import Label
from tests.dashboard.asking import FILES, applied, ask, buttons, changed, from_counts, sample, scene, words

CELL = r"(\w+): ([\d.]+)% (?:of those asked tick )?(\w+), against ([\d.]+)% (?:overall|expected)"
EXTREMES = r"average is highest for (\w+)[^(]* \(([\d.]+)\) and lowest for (\w+)[^(]* \(([\d.]+)\)"
MOVE = r"(\w+) moves: (\w+) goes from ([\d.]+)% in (\w+) to ([\d.]+)% in (\w+)"
METHODS = ("classical", "monotone", "polynomial")


def of(counts, **settings):
    return changed(from_counts(counts), settings={"replicates": 99, "independent": "yes", **settings})


def findings(analysis):
    return [each.text for each in scene(analysis).summary(60).findings]


def shown(percent):
    return pytest.approx(float(percent) / 100, abs=0.00051)


def test_each_finding_is_true_of_a_random_table():
    cells = extremes = 0
    for seed in range(45):
        rng = np.random.default_rng(seed)
        counts = 1 + rng.poisson(rng.gamma(3, 12, rng.integers(3, 7, 2)))
        ordered = rng.choice(["rows", "columns"]).item()
        found = findings(of(counts, method=METHODS[seed % 3], ordered=ordered))
        assert len(found) <= 3
        rows, columns, n = counts.sum(1), counts.sum(0), counts.sum()
        expected = np.outer(rows, columns) / n
        z = (counts - expected) / np.sqrt(expected * np.outer(1 - rows / n, 1 - columns / n))
        p = 2 * stats.norm.sf(abs(z))
        named = re.findall(CELL, " ".join(found))
        assert len({row for row, *_ in named}) == len(named)
        for row, share, column, overall in named:
            i, j = int(row[1:]), int(column[1:])
            assert counts[i, j] / rows[i] == shown(share)
            assert columns[j] / n == shown(overall)
            assert z[i, j] > 0
            assert p[i, j] * (p >= p[i, j]).sum() < 0.05
        lines = counts if ordered == "columns" else counts.T
        means = lines @ np.arange(1, lines.shape[1] + 1) / lines.sum(1)
        ranked = re.findall(EXTREMES, " ".join(found))
        for highest, most, lowest, least in ranked:
            assert (means[int(highest[1:])], means[int(lowest[1:])]) == (means.max(), means.min())
            assert [float(most), float(least)] == pytest.approx([means.max(), means.min()], abs=0.051)
        assert len(named) + len(ranked) == len(found)
        cells, extremes = cells + len(named), extremes + len(ranked)
    assert min(cells, extremes) >= 20


def test_independent_tables_seldom_get_a_finding():
    rng, tables, with_a_finding = np.random.default_rng(0), 300, 0
    for k in range(tables):
        rows, columns = (rng.dirichlet(np.full(size, 8)) for size in rng.integers(3, 6, 2))
        counts = rng.multinomial(400, np.outer(rows, columns).ravel()).reshape(len(rows), -1)
        with_a_finding += bool(findings(of(counts, method=METHODS[k % 3])))
    assert with_a_finding <= 0.07 * tables


def tracker(rng, monkeypatch):
    """Each person judges some of four brands, and one brand gains on one attribute in the second wave."""
    lines = pd.MultiIndex.from_product([range(1, 401), ["Ash", "Birch", "Cedar", "Elm"]])
    people = lines.to_frame(index=False, name=["Respondent", "Brand"])
    people["Wave"] = np.where(people["Respondent"] > 200, "Autumn", "Spring")
    chances = np.tile(rng.uniform(0.1, 0.6, (4, 5)), (400, 1))
    chances[(people["Brand"] == "Elm") & (people["Wave"] == "Autumn"), 0] += 0.35
    people[["Cheap", "Fresh", "Modern", "Smooth", "Sweet"]] = (rng.random(chances.shape) < chances) * 1
    people = people[rng.random(len(people)) < np.tile([0.5, 0.7, 0.9, 0.9], 400)]
    text = people.to_csv(index=False)
    analysis = importing.read(text.encode(), "tracker.csv", {"groups": "Wave"}).model_dump(mode="json")
    monkeypatch.setitem(FILES, analysis["source"]["file"], base64.b64encode(text.encode()).decode())
    return people, changed(analysis, settings={"replicates": 99})


@pytest.mark.parametrize("seed", range(4))
def test_ticks_and_moves_are_shares_of_those_who_were_shown_the_brand(seed, monkeypatch):
    people, analysis = tracker(np.random.default_rng(seed), monkeypatch)
    found = " ".join(findings(changed(analysis, settings={"multiple_response": seed % 2 == 1})))
    ((brand, share, attribute, overall),) = re.findall(CELL, found)
    assert people.groupby("Brand")[attribute].mean()[brand] == shown(share)
    assert people[attribute].mean() == shown(overall)
    brand, attribute, before, first, after, second = re.findall(MOVE, found)[0]
    assert (brand, attribute) == ("Elm", "Cheap")
    by_wave = people.groupby(["Brand", "Wave"])[attribute].mean()[brand]
    assert [by_wave[first], by_wave[second]] == [shown(before), shown(after)]


def test_shares_beside_excluded_cells_are_of_the_cells_that_were_counted():
    counts = np.array([[900, 80, 10, 12], [70, 900, 15, 10], [9, 14, 900, 60], [12, 10, 75, 900]])
    found = findings(changed(of(counts), table={"excluded": [[k, 4 + k] for k in range(4)]}))
    np.fill_diagonal(counts, 0)
    assert len(found) == 3
    for row, share, column, _ in (re.match(CELL, each).groups() for each in found):
        assert counts[int(row[1:]), int(column[1:])] / counts[int(row[1:])].sum() == shown(share)


def test_the_verdict_is_that_of_the_chosen_method():
    verdicts = {
        method: scene(changed(sample("mozzarella"), settings={"method": method})).verdict(60).text
        for method in ("classical", "monotone")
    }
    assert "only noise" in verdicts["classical"]
    assert "are related (weak; p = 0.00" in verdicts["monotone"]


def test_a_seriation_is_strong_and_its_arch_is_no_contrast():
    gaps = np.subtract.outer(np.linspace(0, 1, 150), np.linspace(0, 1, 60))
    analysis = of(np.random.default_rng(0).poisson(20 * np.exp(-((gaps / 0.15) ** 2))))
    summary = scene(analysis).summary(60)
    assert "(strong;" in summary.verdict.text
    assert [each.text[:5] for each in summary.ends] == ["Left:"]
    offers = buttons(ask("summary", analysis)["props"]["sentences"])
    assert scene(applied(analysis, offers["Show axis 3"])).axes == (1, 3)
    shown = applied(analysis, offers["Show the sorted table"])
    assert shown["view"]["tab"] == "details"
    assert "Row profiles" in words(ask("details", shown)["props"]["detail-cards"])


def test_a_large_table_of_noise_is_not_made_stronger_by_its_size():
    counts = np.random.default_rng(0).poisson(0.7, (60, 40))
    counts[:30, :20] += np.random.default_rng(1).poisson(0.7, (30, 20))
    departures = counts - np.outer(counts.sum(1), counts.sum(0)) / counts.sum()
    assert np.linalg.norm(departures / np.sqrt(np.outer(counts.sum(1), counts.sum(0))), 2) > 0.3
    assert evidence.strength(scene(of(counts)).result, 60) < 0.25  # it is 1/6 in the population


def test_findings_under_a_constraint_are_said_to_be_of_the_table():
    tie = {"kind": "equal", "side": "rows", "categories": [0, 1]}
    counts = np.array([[90, 5, 12], [8, 70, 30], [20, 25, 60], [30, 30, 30]])
    assert findings(of(counts, constraints=[tie]))[-1].endswith("the table, not the constrained map.")
    assert "constrained" not in " ".join(findings(of(counts)))


def test_long_labels_keep_the_ends_that_tell_them_apart():
    stem = "How much do you trust each of the following, or have you not heard of them"
    shorts = {Label(f"{stem}: {who}").short for who in ("The police", "The courts")}
    shorts |= {Label(f"{who}: {stem}").short for who in ("The police", "The courts")}
    assert len(shorts) == 4
    assert max(map(len, shorts)) <= 42


def test_a_subtotal_is_not_said_to_be_missing_from_the_analysis():
    analysis = from_counts(np.array([[30, 12, 21], [10, 7, 1], [20, 5, 20], [5, 9, 30], [8, 8, 3]]))
    for k in (0, 4):
        analysis["table"]["rows"]["categories"][k]["role"] = "left_out"
    last = analysis["table"]["rows"]["categories"][4]["label"]
    assert scene(analysis).left_out_by_hand == f'Not analysed: "{last}".'


def test_a_year_does_not_run_into_its_share():
    analysis = of(np.array([[90, 5, 12], [8, 70, 30], [20, 25, 60]]))
    for year, category in enumerate(analysis["table"]["columns"]["categories"], 2018):
        category["label"] = str(year)
    assert "84.1% in 2018, against" in " ".join(findings(analysis))


def test_a_comparison_without_a_change_says_so_among_the_findings(monkeypatch):
    wave = pd.DataFrame(
        {"Brand": np.resize(["Ash", "Elm", "Oak"], 90), "View": np.resize(list("abcabcaab"), 90)}
    )
    text = pd.concat([wave.assign(Wave="Autumn"), wave.assign(Wave="Spring")]).to_csv(index=False).encode()
    options = {"rows": ["Brand"], "columns": ["View"], "groups": "Wave"}
    analysis = importing.read(text, "waves.csv", options).model_dump(mode="json")
    monkeypatch.setitem(FILES, analysis["source"]["file"], base64.b64encode(text).decode())
    found = findings(changed(analysis, settings={"replicates": 99}))
    assert found[-1].endswith("No row moves by more than chance would give.")


@pytest.mark.parametrize("steps", [[0, 1, 2], [2010, 2015, 2020], [3, 2, 1]])
def test_evenly_spaced_numbers_are_averaged_as_they_stand(steps):
    table = pd.DataFrame([[60, 30, 10], [30, 40, 30], [10, 20, 70]], ["Ash", "Elm", "Oak"], steps)
    analysis = importing.first_read(table.to_csv().encode(), "trees.csv").model_dump(mode="json")
    found = findings(changed(analysis, settings={"ordered": "columns", "independent": "yes"}))
    means = table @ steps / 100
    assert found[0] == (
        f"The average is highest for {means.idxmax()} ({means.max():.1f}) "
        f"and lowest for {means.idxmin()} ({means.min():.1f})."
    )
