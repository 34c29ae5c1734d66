"""What has been released stays. A release may add names, and trailing arguments that have defaults.

Each lambda spells a released signature. Add to these lists when something new is released; never edit them.
"""

import argparse
import dataclasses
import importlib
import inspect
import tomllib
from pathlib import Path

import pandas as pd
import pytest

import caengine as ca

CALLABLES = {
    "Contrast": lambda side, weights: ...,
    "Equal": lambda side, categories: ...,
    "Remove": lambda side, covariates: ...,
    "Span": lambda side, covariates: ...,
    "Trend": lambda side, degree=1: ...,
    "analyze": lambda table, method="classical", ordered="columns", row_scores=None, column_scores=None,
        components=None, constraints=(), response=None, supplementary_rows=(), supplementary_columns=(),
        n_axes=None, independent_counts=None: ...,
    "analyze_multiple": lambda records, count=None, missing="drop": ...,
    "read_table": lambda path_or_file, sheet=None, rows=None, columns=None, count=None, *, filters=None,
        layout=None, encoding=None, decimal=None, blanks=None, include=None, header_rows=None,
        label_columns=None, data_range=None: ...,
}  # fmt: skip
EXCEPTIONS = {"TableError": ValueError, "TableWarning": UserWarning}

# Only the entries make results, so their members are released and their constructors are not.
METHODS = {
    "Fit": {
        "association_test": lambda seed=0, replicates=999: ...,
        "axis_tests": lambda seed=0, replicates=999: ...,
        "constraint_costs": lambda: ...,
        "constraint_test": lambda: ...,
        "coordinates": lambda scaling="principal": ...,
        "diagnostics": lambda side, axes=(1, 2): ...,
        "distances": lambda between, scaling="principal", axes=None, among=None, to=None: ...,
        "ellipses": lambda side, axes=(1, 2), level=0.95, seed=0, replicates=1000: ...,
        "expected": lambda: ...,
        "monotone_test": lambda seed=0, replicates=999: ...,
        "partition": lambda side: ...,
        "profiles": lambda side: ...,
        "residuals": lambda: ...,
        "shares": lambda side="rows": ...,
        "ties": lambda side: ...,
        "trend_table": lambda: ...,
    },
    "MultipleFit": {
        "coordinates": lambda: ...,
        "diagnostics": lambda axes=(1, 2): ...,
    },
}
ATTRIBUTES = {
    "Fit": [
        "cramers_v", "indicator_shares", "inertias", "is_optimal", "ledger", "n", "name", "notices",
        "order_cost", "rank", "references", "scalings", "table", "tau", "total_inertia", "withheld",
    ],
    "MultipleFit": [
        "adjusted_inertias", "adjusted_shares", "inertias", "n", "name", "notices", "references",
        "total_inertia", "variables",
    ],
}  # fmt: skip
TEST_FIELDS = ["statistic", "df", "p_value", "method", "null"]

COMMAND_LINES = {
    "": {"file": None, "host": "127.0.0.1", "port": 8050, "no_browser": False},
    "a.csv --host ::1 --port 9 --no-browser": {
        "file": Path("a.csv"),
        "host": "::1",
        "port": 9,
        "no_browser": True,
    },
}


def keeps(current, released):
    """Whether `current` has the released parameters as they were, followed only by optional ones."""
    new, old = (list(inspect.signature(function).parameters.values()) for function in (current, released))

    def spelled(parameters, keyword_only):
        return [
            (p.name, p.kind, repr(p.default))
            for p in parameters
            if (p.kind is p.KEYWORD_ONLY) == keyword_only
        ]

    added = [p for p in new if p.name not in {known.name for known in old}]
    return all(p.default is not p.empty for p in added) and all(
        spelled(new, group)[: len(spelled(old, group))] == spelled(old, group) for group in (False, True)
    )


@pytest.mark.parametrize(
    ("current", "kept"),
    [
        (lambda a, b=1, *, c=2: ..., True),
        (lambda a, b=1, new=0, *, c=2, newer=0: ..., True),
        (lambda a, *, c=2: ..., False),
        (lambda a, renamed=1, *, c=2: ..., False),
        (lambda a, new=0, b=1, *, c=2: ..., False),
        (lambda a, b=True, *, c=2: ..., False),
        (lambda a, *, b=1, c=2: ..., False),
        (lambda a, /, b=1, *, c=2: ..., False),
        (lambda a, b=1, *, c=2, required: ..., False),
    ],
)
def test_only_trailing_defaults_may_be_added(current, kept):
    assert keeps(current, lambda a, b=1, *, c=2: ...) == kept


@pytest.fixture(scope="module")
def results():
    answers = pd.DataFrame({"Tea": list("yynn"), "Milk": list("yynn"), "Sugar": list("ynyn")})
    return {"Fit": ca.analyze([[30, 10], [10, 30]]), "MultipleFit": ca.analyze_multiple(answers)}


def test_names():
    assert {*CALLABLES, *EXCEPTIONS, *METHODS} <= set(ca.__all__)
    for name, base in EXCEPTIONS.items():
        assert issubclass(getattr(ca, name), base)


@pytest.mark.parametrize("name", CALLABLES)
def test_arguments(name):
    assert keeps(getattr(ca, name), CALLABLES[name])


@pytest.mark.parametrize("kind", METHODS)
def test_members_of_results(kind, results):
    result = results[kind]
    assert isinstance(result, getattr(ca, kind))
    assert [name for name, was in METHODS[kind].items() if not keeps(getattr(result, name), was)] == []
    assert [name for name in ATTRIBUTES[kind] if callable(getattr(result, name))] == []


def test_fields_of_a_test(results):
    fields = [field.name for field in dataclasses.fields(results["Fit"].association_test())]
    assert fields[: len(TEST_FIELDS)] == TEST_FIELDS


@pytest.mark.parametrize("line", COMMAND_LINES)
def test_flags_of_the_command(line, monkeypatch):
    parsed, parse = {}, argparse.ArgumentParser.parse_args

    def parse_and_stop(parser, *_):
        parsed.update(vars(parse(parser, line.split())))
        parser.exit()

    monkeypatch.setattr(argparse.ArgumentParser, "parse_args", parse_and_stop)
    with pytest.raises(SystemExit):
        importlib.import_module("layouts.cli").main()
    assert parsed.items() >= COMMAND_LINES[line].items()


def test_the_dashboard_is_installed_as_cadash():
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))
    assert project["project"]["scripts"]["cadash"] == "cadash.cli:main"
    assert project["tool"]["setuptools"]["package-dir"]["cadash"] == "layouts"


def test_both_wsgi_entries_report_their_health():
    create_server = importlib.import_module("layouts.server").create_server
    assert keeps(create_server, lambda: ...)
    for server in importlib.import_module("app").server, create_server():
        response = server.test_client().get("/health")
        assert (response.status_code, response.get_json()) == (200, {"status": "ok"})
