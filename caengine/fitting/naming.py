"""The name of the analysis that some settings amount to, and where it is published."""

from ..tables import SIDES
from .constraints import Remove, Span
from .solved import SolvedTable

GREENACRE = (
    "Greenacre, M. J. (1984). Theory and Applications of Correspondence Analysis. London: Academic Press."
)
CARROLL = (
    "Carroll, J. D., Green, P. E. and Schaffer, C. M. (1986). Interpoint distance comparisons in "
    "correspondence analysis. Journal of Marketing Research, 23(3), 271–280."
)
_YANG = (
    "Yang, K.-S. and Huh, M.-H. Correspondence analysis of two-way contingency tables with ordered "
    "column categories."
)
_AMENTA = (
    "Amenta, P., Simonetti, B. and Beh, E. (2008). Single ordinal correspondence analysis with external "
    "information. Asian Journal of Mathematics & Statistics."
)
_BEH_DOUBLY = (
    "Beh, E. J. (1997). Simple correspondence analysis of ordinal cross-classifications using orthogonal "
    "polynomials. Biometrical Journal, 39, 589–613."
)
_BEH_SINGLY = (
    "Beh, E. J. (2001). Partitioning Pearson's chi-squared statistic for singly ordered two-way contingency "
    "tables. Australian & New Zealand Journal of Statistics, 43, 327–333."
)
_BOCKENHOLT = (
    "Böckenholt, U. and Böckenholt, I. (1990). Canonical analysis of contingency tables with linear "
    "constraints. Psychometrika, 55, 633–639."
)
_TAKANE = (
    "Takane, Y., Yanai, H. and Mayekawa, S. (1991). Relationships among several methods of linearly "
    "constrained correspondence analysis. Psychometrika, 56, 667–684."
)
_LOMBARDO = (
    "Lombardo, R., Beh, E. J. and D'Ambra, L. (2007). Non-symmetric correspondence analysis for doubly "
    "ordinal contingency tables. Computational Statistics & Data Analysis."
)
_MAHIEU = (
    "Mahieu, B., Schlich, P., Visalli, M. and Cardot, H. (2021). A multiple-response chi-square framework "
    "for the analysis of Free-Comment and Check-All-That-Apply data. Food Quality and Preference, 93."
)
_TER_BRAAK = (
    "ter Braak, C. J. F. (1986). Canonical correspondence analysis: a new eigenvector technique for "
    "multivariate direct gradient analysis. Ecology, 67, 1167–1179."
)
_PARDO = (
    "Greenacre, M. J. and Pardo, R. (2006). Subset correspondence analysis: visualizing relationships "
    "among a selected set of response categories from a questionnaire survey. Sociological Methods and "
    "Research, 35, 193–218."
)


def describe(solved: SolvedTable) -> tuple[str, tuple[str, ...]]:
    """Return the name and the references."""
    settings, filled = solved.solution.settings, solved.table.filled
    plain, both = settings.response is None, len(settings.ordered) == 2
    kinds = {type(rule.constraint) for rule in settings.rules}
    analysis = "correspondence analysis" if plain else "non-symmetric correspondence analysis"
    if settings.multiple_response:
        analysis, plain = f"multiple-response {analysis}", False
    if settings.has_subset:
        analysis = f"subset {analysis}"
    is_partial = any(getattr(rule.constraint, "given", None) is not None for rule in settings.rules)

    if settings.method == "polynomial":
        name = f"{'doubly' if both else 'singly'} ordered {analysis}"
        references = [_BEH_DOUBLY if both else _BEH_SINGLY]
        if settings.axis_kind == "singular":
            name = f"restricted {name}{' (RSOCA)' if plain and not both else ''}"
            references.insert(0, _AMENTA)
    elif settings.method == "monotone":
        ordered = " and ".join(SIDES[side] for side in settings.ordered)
        name, references = f"{'restricted ' if kinds else ''}{analysis} with ordered {ordered}", [_YANG]
    elif kinds and kinds <= {Span, Remove}:
        # Both together are an intersection, where partial canonical analysis regresses one on the other.
        name = f"{'partial ' * is_partial}{'canonical' if Span in kinds else 'partial'} {analysis}"
        name += ", with scores uncorrelated with further covariates" * (len(kinds) == 2)
        references = [_TAKANE]
    elif kinds:
        name, references = f"restricted {'canonical ' * plain}{analysis}", []
    else:
        name, references = f"{'classical ' * (plain and not settings.has_subset)}{analysis}", [GREENACRE]

    if settings.multiple_response:
        references.insert(0, _MAHIEU)
    if kinds:
        references += [_BOCKENHOLT, *[_TER_BRAAK] * (Span in kinds)]
    if settings.response is not None:
        name += f", {SIDES[settings.response]} as the response"
        references.append(_LOMBARDO)
    if settings.has_subset:
        references.insert(0, _PARDO)
    if filled is not None:
        name += f", with {filled.sum():,} {'cell' if filled.sum() == 1 else 'cells'} excluded"
    return name[0].upper() + name[1:], tuple(references)
