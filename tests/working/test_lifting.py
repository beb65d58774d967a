import random
from fractions import Fraction

import pytest

from polyinterp import Polynomial, interpolate
from polyinterp.fields import kernels
from polyinterp.working import lifting

pytestmark = pytest.mark.skipif(not kernels.compiled, reason="the residues run on the kernels")


@pytest.fixture
def outcomes(monkeypatch):
    """Whether each attempt at lifting succeeded."""
    seen, lifted = [], lifting._lifted

    def watched(x, y):
        seen.append((result := lifted(x, y)) is not None)
        return result

    monkeypatch.setattr(lifting, "_lifted", watched)
    return seen


@pytest.mark.parametrize(("size", "denominators"), [(1000, [1]), (10**25, [1]), (99, [1, 6, 35])])
@pytest.mark.parametrize("degree", [0, 7, 99])
def test_small_answers_are_lifted(outcomes, size, denominators, degree):
    generator = random.Random(degree)
    terms = [
        Fraction(generator.randrange(-size, size), generator.choice(denominators))
        for _ in range(degree + 1)
    ]
    x = [Fraction(k, 2) for k in generator.sample(range(-200, 200), 100)]
    assert interpolate(x, Polynomial(terms)(x)).coefficients() == terms + [0] * (99 - degree)
    assert outcomes == [True]


def test_an_answer_that_only_looks_small_is_not_believed(outcomes):
    product = lifting._prime_field(0).order * lifting._prime_field(1).order
    y = [3 * k + product * k * k for k in range(100)]
    assert interpolate(range(100), y).coefficients()[:4] == [0, 3, product, 0]
    assert outcomes == [False]


@pytest.mark.parametrize("power", [1, -1])
def test_a_prime_at_which_the_nodes_collide_or_divide_is_passed_over(outcomes, power):
    x = [*range(99), Fraction(lifting._prime_field(0).order) ** power]
    assert interpolate(x, [[2 * t + 1, 5] for t in x]).coefficients()[:3] == [
        [1, 5],
        [2, 0],
        [0, 0],
    ]
    assert outcomes == [True]


def test_a_table_with_no_columns_has_nothing_to_lift():
    assert interpolate(range(48), [[]] * 48, "rational").coefficients() == [[]] * 48
