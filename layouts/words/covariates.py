"""How much covariates explain, and whether that is more than chance."""

import numpy as np

import caengine as ca
from caengine.measures import Regression, regression_on

from ..model import constraints, evidence
from ..model.constraints import Switch
from ..model.result import TwoWay
from .formats import SIGNIFICANT, about, listed, p_clause


def _regression(result: TwoWay, switch: Switch) -> Regression:
    assert isinstance(switch.linear, ca.Span | ca.Remove)
    return regression_on(result.solved, switch.linear)


def share(result: TwoWay, switch: Switch) -> float:
    return _regression(result, switch).explained / (result.fit.total_inertia or np.inf)


def explanation(result: TwoWay, switch: Switch, seconds: float) -> str:
    constraint, names = switch.constraint, constraints.sources(switch.constraint)
    explain = "explain" if names[1:] or constraint.text.strip() else "explains"
    said = f"{listed(names)} {explain} {about(share(result, switch))} of the inertia"
    if constraint.given:
        removed = about(_regression(result, switch).removed / result.fit.total_inertia)
        said = f"beyond the {removed} of {listed(constraint.given)}, {said}"
    said = said[0].upper() + said[1:] if constraint.given or not constraint.factors else said
    test = evidence.covariates(result, switch, seconds)
    if isinstance(test, str):
        return f"{said}. {test}"
    more = "more" if test.p_value < SIGNIFICANT else "no more"
    how = f"{p_clause(test.p_value)}, permuting the {constraint.side}"
    rest = " The map shows what is left." * (constraint.kind == "remove")
    return f"{said}, which is {more} than chance would give ({how}).{rest}"
