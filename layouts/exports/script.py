"""A Python script that repeats the analysis with caengine. Every label goes in through repr(), as data."""

import dataclasses
from typing import Any

import pandas as pd

from caengine import TableError
from caengine.reading import Reading, ReadOptions, band_labels
from caengine.tables import parts_of

from ..model.multiple import Multiple
from ..model.result import TwoWay
from ..model.scene import Scene
from ..model.survey import Link
from ..words import survey as survey_words

HEAD = '''"""Repeats an analysis made in cadash. It needs the caengine package, which comes with cadash."""

import pandas as pd

import caengine as ca

'''


def _literal(value: Any, indent: str = "") -> str:
    inner = f"{indent}    "
    if isinstance(value, pd.DataFrame):
        lines = "".join(f"{inner}    {_literal(line)},\n" for line in value.to_numpy().tolist())
        labels = (
            f"{inner}index={_literal(list(value.index))},\n{inner}columns={_literal(list(value.columns))},\n"
        )
        return f"pd.DataFrame(\n{inner}[\n{lines}{inner}],\n{labels}{indent})"
    if isinstance(value, pd.Series):
        return f"pd.Series({value.to_dict()!r})"
    if dataclasses.is_dataclass(value):
        fields = (_literal(getattr(value, field.name), indent) for field in dataclasses.fields(value))
        return f"ca.{type(value).__name__}({', '.join(fields)})"
    if isinstance(value, list | tuple):
        if any(map(dataclasses.is_dataclass, value)):
            return "[\n" + "".join(f"{inner}{_literal(item, inner)},\n" for item in value) + f"{indent}]"
        return f"[{', '.join(map(_literal, value))}]"
    return repr(value).removesuffix(".0") if isinstance(value, float) else repr(value)


def _reading(name: str, chosen: ReadOptions) -> list[str]:
    """The lines that read the respondents, cut their numbers into bands and filter them."""
    reading = {field: getattr(chosen, field) for field in ("sheet", "encoding", "decimal", "header_rows")}
    given = "".join(f", {field}={value!r}" for field, value in reading.items() if value is not None)
    lines = [f"records = ca.read_records({name!r}{given})  # from the folder that holds it"]
    for variable, cuts in chosen.bands.items():
        edges = f"[-float('inf'), {', '.join(map(repr, cuts))}, float('inf')]"
        lines += [
            f"records[{variable!r}] = pd.cut(records[{variable!r}], {edges}, "
            f"right=False, labels={band_labels(cuts)!r})"
        ]
    if chosen.weight:
        lines += [f"records[{chosen.weight!r}] = records[{chosen.weight!r}].fillna(0)"]
    for variable, kept in chosen.filters.items():
        lines += [f"records = records[records[{variable!r}].astype('string').fillna('').isin({kept!r})]"]
    return lines


def _from_file(name: str, chosen: ReadOptions, link: Link) -> str:
    """The lines that count the table again from the respondents."""
    lines = _reading(name, chosen)
    crossed = {"grid": chosen.grid} if chosen.grid else {"rows": chosen.rows, "columns": chosen.columns}
    for variable in (
        [*(chosen.rows or []), *(chosen.columns or [])] if chosen.missing_answers == "category" else []
    ):
        if not chosen.grid and (variable in (chosen.rows or []) or parts_of(link.whole).design == "single"):
            lines += [f"records[{variable!r}] = records[{variable!r}].astype('string').fillna('(missing)')"]
    asked = crossed | {"respondent": chosen.respondent, "weight": chosen.weight}
    asking = ", ".join(f"{field}={value!r}" for field, value in asked.items() if value)
    regrouping = "".join(f"        {field}={value!r},\n" for field, value in link.regrouping.items() if value)
    lines += [
        f"\n\ndef counted(lines):\n    return ca.tabulate(lines, {asking}).regrouped(\n{regrouping}    )\n\n"
    ]
    if len(link.groups) < 2:
        return "\n".join([*lines, "table = counted(records)"])
    lines += [f"group = records[{chosen.groups!r}].astype('string').fillna('')"]
    return "\n".join(
        [*lines, f"groups = {{name: counted(records[group == name]) for name in {list(link.groups)!r}}}"]
    )


def _input(result: TwoWay, found: Reading | None) -> str:
    link, survey = result.data.link, result.data.table.survey
    if link and survey and found and link.has_respondents and not found.options.count:
        return _from_file(survey.name, found.options, link)
    if result.is_multiple_response:
        raise TableError(
            "The script of a multiple-response analysis reads the respondents: open its source file first."
        )
    if link and result.change:
        tables_ = "".join(
            f"    {name!r}: {_literal(data.table, '    ')},\n" for name, data in link.groups.items()
        )
        return f"groups = {{\n{tables_}}}"
    frame = result.data.frame
    return f"table = {_literal(frame)}" + f"\ntable.attrs = {frame.attrs!r}" * bool(frame.attrs)


def _from_burt(result: Multiple) -> str:
    if (result.fit.roles != "active").any():
        raise TableError(
            "With passive or supplementary categories, the script needs the source file: open it first."
        )
    return (
        f"burt = {_literal(pd.DataFrame(result.burt.counts, result.burt.labels, result.burt.labels))}\n\n"
        "# The Burt table stands in for the records that ca.analyze_multiple would take.\n"
        "# Its inertias are the squares of the indicator matrix's, hence the square roots.\n"
        "fit = ca.analyze(burt)\n"
        "inertias = fit.inertias**0.5\n"
        '_, categories = fit.coordinates("square_root")\n'
    )


def _from_records(result: Multiple, chosen: ReadOptions) -> str:
    burt, roles = result.burt, result.fit.roles
    lines = _reading(result.stored.name, chosen)
    for variable in result.variables:
        column, heads = f"records[{variable.name!r}]", list(burt.every[variable.name])
        has_gaps = variable in result.active and result.stored.missing != "drop"
        merged = {answer: own[0] for own in variable.members.values() for answer in own[1:]}
        steps = ".fillna('Missing')" * has_gaps + f".replace({merged!r})" * bool(merged)
        lines += [
            f"{column} = {column}.astype('string'){steps}.astype('category').cat.set_categories({heads!r})"
        ]
    roles_given = {
        "count": chosen.count,
        "weight": chosen.weight,
        "supplementary": list(burt.supplementary),
        "numeric": result.stored.numeric,
        "passive": roles.index[roles == "passive"].tolist(),
    }
    used = [*burt.every, *result.stored.numeric, *filter(None, [chosen.count, chosen.weight])]
    given = "".join(f"    {name}={value!r},\n" for name, value in roles_given.items() if value)
    call = f"fit = ca.analyze_multiple(\n    records[{used!r}],\n{given})"
    return "\n".join([*lines, "", call, "inertias, categories = fit.inertias, fit.coordinates()\n"])


def _multiple(result: Multiple, found: Reading | None) -> str:
    if found is None or result.no_people:
        return _from_burt(result)
    # A long file's totals and repeats are for the reader to find, so its counts go into the script.
    if found.options.layout == "long" and (result.fit.roles == "active").all():
        return _from_burt(result)
    return _from_records(result, found.options)


def write(scene: Scene) -> str:
    result, found = scene.result, scene.result.data.found
    if isinstance(result, TwoWay):
        given = "".join(
            f"    {name}={_literal(value, '    ')},\n" for name, value in result.arguments.items()
        )
        entry, subject = ("compare", "groups") if result.change else ("analyze", "table")
        call = f"ca.{entry}(\n    {subject},\n{given})" if given else f"ca.{entry}({subject})"
        body = f"{_input(result, found)}\n\n" + (
            f"change = {call}\nfit = change.fit" if result.change else f"fit = {call}"
        )
        body += f"\ninertias = fit.inertias\nrows, columns = fit.coordinates({scene.scaling!r})\n"
        body += f"places = change.coordinates({scene.scaling!r})\n" * bool(result.change)
        names = ["rows", "columns", *["places"] * bool(result.change)]
    else:
        body = _multiple(result, found)
        names = ["categories"]
    if flips := [axis for axis in scene.view.flips if axis in result.fit.inertias.index]:
        body += "\n# The axes that were flipped on the map.\n" + "".join(
            f"{name}[{flips}] *= -1\n" for name in names
        )
    base = f"# {text!r}\n" if (text := survey_words.base(result)) else ""
    return f'{HEAD}{base}{body}\nprint(inertias, {", ".join(names)}, sep="\\n\\n")\n'
