"""The whole core, on fields that the library has never heard of."""

import pickle
import random
from decimal import Decimal

import numpy as np
import pytest

import polyinterp
from polyinterp import (
    AccuracyWarning,
    InterpolationError,
    Nodes,
    PrimeField,
    correct,
    floater_hormann,
    hermite,
    interpolate,
    interpolate_local,
    vandermonde,
)
from tests import reference
from tests.own_fields import ROOT_TWO, DecimalField, Mod101, RootTwoField

FIELD = RootTwoField()
TERMS = [ROOT_TWO + 1, ROOT_TWO * 0, ROOT_TWO * -3, ROOT_TWO * ROOT_TWO]
X = [ROOT_TWO * k + k * k for k in range(-3, 5)]
Y = [reference.horner(TERMS, node) for node in X]
T = ROOT_TWO / 3


def test_interpolation_with_a_square_root():
    p = interpolate(X[:3], Y[:3], FIELD).add_point(X[3], Y[3])
    assert p.coefficients() == TERMS == pickle.loads(pickle.dumps(p)).coefficients()
    assert p([T, X[7]]) == [reference.horner(TERMS, T), Y[7]]
    assert p.derivative(2)(T) == reference.horner(reference.derivative(TERMS, 2), T)
    assert p.integral(T, X[0]) == reference.integral(TERMS, T, X[0])
    assert (p.polynomial().degree, p.polynomial()(X)) == (3, Y)
    assert str(p.polynomial()).startswith("(2 + 0*sqrt(2))*x^3 + ")


def test_nodes_with_a_square_root():
    nodes, slopes = Nodes(X, FIELD), reference.derivative(TERMS)
    assert nodes.basis(T) == reference.basis(X, T)
    assert np.dot(nodes.quadrature_weights(0, T), Y) == reference.integral(TERMS, 0, T)
    assert list(np.dot(nodes.differentiation_matrix(), Y)) == [
        reference.horner(slopes, t) for t in X
    ]


def test_vandermonde_with_a_square_root():
    x, y = X[:4], Y[:4]
    matrix = vandermonde.matrix(x, FIELD)
    assert vandermonde.solve(x, y, FIELD) == TERMS == list(np.dot(vandermonde.inverse(x, FIELD), y))
    assert list(np.dot(vandermonde.solve_transposed(x, y, FIELD), matrix)) == y
    assert vandermonde.determinant([0, ROOT_TWO, 2], FIELD) == ROOT_TWO * 4 - 4


def test_hermite_and_correction_with_a_square_root():
    rows = [[reference.horner(reference.derivative(TERMS, k), t) for k in (0, 1)] for t in X[:2]]
    assert hermite(X[:2], rows, FIELD).coefficients() == TERMS
    p, wrong = correct(X, [Y[0] + ROOT_TWO, *Y[1:7], 0], 3, FIELD)
    assert (p.coefficients(), wrong) == (TERMS, [0, 7])
    with pytest.raises(InterpolationError, match=r"x\[0\] and x\[2\]"):
        interpolate([2, 1, ROOT_TWO * ROOT_TWO], [0, 1, 2], FIELD)


def test_scalar_operations_equal_the_built_in_field():
    def results(field):
        p = interpolate([3, 50, 99, 7], [1, 2, 100, 4], field)
        fixed = correct(range(5), [0, 1, 9, 3, 4], 1, field)[1]
        return p.coefficients(), p([0, 3]), p.derivative()(9), p.integral(1, 2), p.weights, fixed

    assert results(Mod101()) == results("gf:101")


@pytest.mark.parametrize(
    "result",
    [
        lambda x, y, f: interpolate(x, y, f)(["0.3", 1, 9]),
        lambda x, y, f: [interpolate(x, y, f)(0.5 if f != "rational" else "0.5")],
        lambda x, y, f: interpolate(x, y, f).derivative(2)(["0.3", 1]),
        lambda x, y, f: interpolate(x, y, f).derivative(7)([1]),
        lambda x, y, f: interpolate(x, y, f).add_point(9, 1).coefficients(),
        lambda x, y, f: [interpolate(x, y, f).integral(0, 2)],
        lambda x, y, f: interpolate(x, y, f).polynomial()([2]),
        lambda x, y, f: interpolate_local(x, y, 3, f).derivative()(["0.3", 3]),
        lambda x, y, f: floater_hormann(x, y, 2, f)(["0.3", 3]),
        lambda x, y, f: floater_hormann(x, y, 2, f).derivative(2)(["0.3", 4]),
        lambda x, y, f: hermite(x[:2], [y[:2], y[2:]], f)(range(20)),
        lambda x, y, f: Nodes(x, f).weights,
        lambda x, y, f: Nodes(x, f).differentiation_matrix()[1],
        lambda x, y, f: Nodes(x, f).quadrature_weights(0, 1),
        lambda x, y, f: vandermonde.solve(x, y, f),
        lambda x, y, f: vandermonde.inverse(x, f)[1],
        lambda x, y, f: [vandermonde.determinant(x, f)],
    ],
)
@pytest.mark.filterwarnings("ignore:the polynomial swings")  # as random y on uneven rows do
def test_an_inexact_field_keeps_its_own_digits(result):
    x, y = [0, 1, "2.5", 4, 7], [1, "-0.1", 3, "1/3", 2]
    for ours, truth in zip(result(x, y, DecimalField()), result(x, y, "rational"), strict=True):
        assert type(ours) is Decimal
        assert abs(reference.exact(ours) - reference.exact(truth)) <= 1e-23 * (1 + abs(truth))


def test_an_inexact_field_warns_of_rounding():
    with pytest.warns(AccuracyWarning, match="half the digits"):
        interpolate(range(80), range(80), DecimalField())("0.5")


def test_operations_may_be_inherited_or_static():
    class Operations:
        def div(self, a, b):
            return a * pow(b, -1, 7) % 7

    class Mod7(Operations, polyinterp.Field):
        convert = staticmethod(lambda value: value % 7)
        add = staticmethod(lambda a, b: (a + b) % 7)
        sub = staticmethod(lambda a, b: (a - b) % 7)
        mul = staticmethod(lambda a, b: a * b % 7)

    assert interpolate([1, 2, 3], [1, 4, 2], Mod7()).coefficients() == [0, 0, 1]


@pytest.mark.parametrize("p", [2**61 - 1, 2**127 - 1, 2**521 - 1])
@pytest.mark.parametrize("shape", [(3, 5, 2), (40, 30, 70)])
def test_matrix_products_modulo_a_prime(p, shape):
    field, rng, (count, inner, columns) = PrimeField(p), random.Random(1), shape
    a, rows = (
        [[rng.choice([p - 1, rng.randrange(p)]) for _ in range(width)] for _ in range(height)]
        for height, width in [(count, inner), (inner, columns)]
    )
    found = field.combine(np.array(a, field.dtype), np.array(rows, field.dtype)).tolist()
    assert found == [[sum(map(int.__mul__, u, v)) % p for v in zip(*rows)] for u in a]
    assert type(found[0][0]) is int
