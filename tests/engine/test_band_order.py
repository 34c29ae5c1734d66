"""Bands are put in the order of their amounts, or else their order is not claimed to be known."""

import io
import random
from itertools import pairwise

import pandas as pd
import pytest

import caengine as ca
from caengine.surveys import known_order

RISING = """
Under $40k|$40-75k|$75k+|Don't know
<$30,000|$30-$74,999|$75,000+
Less than $10,000|10 to under $20,000|100 to under $150,000|$150,000 or more
unter €500|€500–1.500|€1.500–2.000|über €2.000
moins de 900 €|de 900 à 1 500 €|1 500 € et plus
< 10K|10K to 24.9K|25K to 99.9K|100K+
$250-500k|$500k-1M|$1-5M|$5M-$1B|Over $1B
menos de 500 mil|de 500 mil a 1,5 millones|más de 1,5 millones
Below ₹50,000|₹50,000-1,00,000|₹1-5 lakh|Above ₹5 lakh
Under 1 wk|2 to 4 wks|6 months - 1 year|13-18 months|2-3 years|5+ years
less than a year|1 year to less than 2 years|More than 2 but less than 10 years|10 or more years
3 months ago or less|3 ~ 12 months ago|1 ~ 3 years ago|3 years ago or more
15 and under|Aged 16-64|65 and over
None|Less than 1 hour|1 hour|More than 1 hour
1-2 times a month|1-2 times a week|3+ times per week
Under 500m|500m-1km|1-5km
18以下|18~20|20～22|22以上
5000元以下|5000-1万元|1-2万元|2万元以上
Below -10|-10 to -5|-5 to 0|0 to 5
0.5-1.125|1.125-1.25|1.25-2
(0, 50]|(50, 100]|(100,200]
1 person|2 people|3 or more people
Just me|2-10 employees|11-50 employees|1,000+ employees
1. Over 2 years|2. 6-24 months|3. Under 6 months
1 - Over $5k|2 - $1-5k|3 - Under $1k
1 Very poor|2|4 Good|10 Very good
1st|2nd|3rd|4th or later
1999-00|2000-01|2001-02
2019 Q4|2020 Q1|2020 Q2
08:00-08:30|08:30-09:00|13:00-14:00
"""
UNSETTLED = """
1-5|6-20|21-50|<50
18-24|18-65|25-34
1-5 acres|2-9 hectares
1-2 fortnights|3-6 days
500 g|1 km
6-12 months|1-2 years|5+
9am|11am|1pm
2019 spring|2019 autumn
1 Every day|2 Every week|3 Every month
1-2 years|3+ years|Just started
None|1;3|2
"""


def in_order(labels):
    order = known_order(labels)
    return order and [labels[k] for k in order]


@pytest.mark.parametrize("line", RISING.strip().splitlines())
def test_bands_rise(line):
    labels = line.split("|")
    assert in_order(labels[::-1]) == in_order(sorted(labels)) == labels


@pytest.mark.parametrize("line", UNSETTLED.strip().splitlines())
def test_amounts_that_cannot_be_compared_have_no_known_order(line):
    assert known_order(line.split("|")) is None


def test_any_cuts_in_any_spelling_keep_their_order():
    dice = random.Random(0)
    spellings = [
        lambda n: f"{n:,}",
        lambda n: f"{n:,}".replace(",", "."),
        lambda n: f"{n:,}".replace(",", " "),
        lambda n: f"{n / 1e6:g}M" if n >= 1e6 else f"{n / 1e3:g}k",
    ]
    for _ in range(200):
        cuts = sorted(dice.sample([1_000, 2_500, 10_000, 40_000, 75_000, 500_000, 1_500_000, 20_000_000], 4))
        spell, link = dice.choice(spellings), dice.choice(["-", " – ", " to ", " to under "])
        money = dice.choice(["{}", "${}", "{} €", "EUR {}"]).format
        labels = [dice.choice(["Under {}", "<{}", "{} or less"]).format(money(spell(cuts[0])))]
        for low, high in pairwise(map(spell, cuts)):
            is_shared = low[-1] == high[-1] and dice.random() < 0.5
            labels.append((low.rstrip("kM") if is_shared else money(low)) + link + money(high))
        labels.append(dice.choice(["{}+", "Over {}", "{} and over"]).format(money(spell(cuts[-1]))))
        assert in_order(dice.sample(labels, len(labels))) == labels


def test_a_file_and_a_data_frame_give_the_same_order():
    bands = ["Under $40k", "$40-75k", "$75k+"]
    frame = pd.DataFrame({"Town": ["Hill", "Port"] * 6, "Income": bands[::-1] * 4})
    income = ca.read_records(io.StringIO(frame.to_csv(index=False)))["Income"]
    assert (list(income.cat.categories), income.cat.ordered) == (bands, True)
    assert list(ca.tabulate(frame, rows="Town", columns="Income").table.columns) == bands
