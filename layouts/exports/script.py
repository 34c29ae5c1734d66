"""A Python script that repeats the analysis with caengine. Every label goes in through repr(), as data."""

import dataclasses
from typing import Any

import pandas as pd

from ..model.result import TwoWay
from ..model.scene import Scene
from ..words import tables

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


def write(scene: Scene) -> str:
    result = scene.result
    if isinstance(result, TwoWay):
        given = "".join(
            f"    {name}={_literal(value, '    ')},\n" for name, value in result.arguments.items()
        )
        call = f"ca.analyze(\n    table,\n{given})" if given else "ca.analyze(table)"
        body = f"table = {_literal(result.data.frame)}\n\nfit = {call}\ninertias = fit.inertias\n"
        body += f"rows, columns = fit.coordinates({scene.scaling!r})\n"
        names = ["rows", "columns"]
    else:
        labels = [id_ for group in scene.groups for id_ in group.ids]
        burt = pd.DataFrame(tables.burt(result).to_numpy(), labels, labels)
        body = (
            f"burt = {_literal(burt)}\n\n"
            "# The Burt table stands in for the records that ca.analyze_multiple would take.\n"
            "# Its inertias are the squares of the indicator matrix's, hence the square roots.\n"
            "fit = ca.analyze(burt)\n"
            "inertias = fit.inertias**0.5\n"
            '_, categories = fit.coordinates("square_root")\n'
        )
        names = ["categories"]
    if flips := [axis for axis in scene.view.flips if axis in result.fit.inertias.index]:
        body += "\n# The axes that were flipped on the map.\n" + "".join(
            f"{name}[{flips}] *= -1\n" for name in names
        )
    return f'{HEAD}{body}\nprint(inertias, {", ".join(names)}, sep="\\n\\n")\n'
