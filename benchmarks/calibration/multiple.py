"""The v-tests and ellipses of a multiple analysis's supplementary categories."""

from dataclasses import dataclass
from functools import partial
from itertools import cycle, product

import numpy as np
import pandas as pd
from scipy import special

import caengine as ca
from caengine.numerics import Array

from .checks import Check
from .coverage import inside

CLASSES, ANSWERS = 4, 4
SHARES = np.array([0.55, 0.3, 0.11, 0.04])  # of the supplementary categories


@dataclass(frozen=True)
class Questionnaire:
    """Latent classes, whose answers are the more alike the lower `spread` is."""

    n: int
    items: int
    spread: float
    weights: float  # the standard deviation of their logarithm

    def __str__(self) -> str:
        return f"n {self.n}, {self.items} items, spread {self.spread}, weights {self.weights}"

    def sample(self, mixtures: Array, seed: list[int]) -> tuple[ca.MultipleFit, pd.DataFrame]:
        """Return a sample's fit, and each supplementary category's true share of each answer."""
        random = np.random.default_rng(seed)
        chances = np.random.default_rng(self.items).dirichlet([self.spread] * ANSWERS, (CLASSES, self.items))
        groups = random.choice(len(SHARES), self.n, p=SHARES)
        classes = (random.random((self.n, 1)) > mixtures[groups].cumsum(axis=1)[:, :-1]).sum(axis=1)
        answers = (random.random((self.n, self.items, 1)) > chances[classes].cumsum(axis=2)[..., :-1]).sum(
            axis=2
        )
        records = pd.DataFrame(answers).assign(g=groups, w=random.lognormal(0, self.weights, self.n))
        labels = [f"{item}:{answer}" for item, answer in product(range(self.items), range(ANSWERS))]
        truth = pd.DataFrame(
            mixtures @ chances.reshape(CLASSES, -1), [f"g:{k}" for k in range(len(SHARES))], labels
        )
        return ca.analyze_multiple(records, weight="w", supplementary="g"), truth


POPULATIONS = [
    Questionnaire(n, items, spread, weights)
    for (n, spread, weights), items in zip(
        product((60, 250, 1500), (0.4, 2, 50), (0, 0.7)), cycle((3, 6, 12, 4, 8))
    )
]
ALIKE = np.tile([0.45, 0.3, 0.17, 0.08], (len(SHARES), 1))
UNLIKE = np.random.default_rng(0).dirichlet([2] * CLASSES, len(SHARES))


def alarms(are_together: bool, population: Questionnaire, draws: int, seed: int) -> Array:
    """Each v-test at 5%, or all of a map's by Bonferroni's rule, as the dashboard's sentences take them."""
    sizes = [population.sample(ALIKE, [seed, k])[0].v_tests().abs().to_numpy() for k in range(draws)]
    if are_together:
        return np.array([v.max() > -special.ndtri(0.025 / v.size) for v in sizes], float)
    return np.array([(v > -special.ndtri(0.025)).mean() for v in sizes])


def covered(population: Questionnaire, draws: int, seed: int) -> Array:
    """The truth is a category's answers in the population, centred as the sample's are, on its axes."""
    shares = np.full(draws, np.nan)
    for k in range(draws):
        fit, truth = population.sample(UNLIKE, [seed, k])
        ellipses, masses = fit.ellipses().dropna(), fit.diagnostics()["mass"].dropna()
        scores = fit.coordinates().loc[masses.index, [1, 2]] / fit.inertias[[1, 2]]
        points = (truth.loc[ellipses.index, masses.index] / population.items - masses) @ scores
        shares[k] = inside(points.to_numpy(), ellipses).mean()
    return shares


CHECKS = [
    Check("Each v-test", POPULATIONS, partial(alarms, False), 60, (0, 0.07)),
    Check("Any v-test of a map", POPULATIONS, partial(alarms, True), 120, (0, 0.07)),
    Check("Supplementary ellipses", POPULATIONS, covered, 60, (0.93, 0.975), holds_for_each=False),
]
