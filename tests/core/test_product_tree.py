import random

import pytest

from polyinterp import Nodes, PrimeField, interpolate, vandermonde
from polyinterp.core import methods
from tests import reference

WORD_SIZES = [31, 32, 192, 193, 255, 256, 449, 450, 512, 513, 600, 601, 1025]
CASES = [
    *((p, n) for p in (2, 3, 5) for n in (1, p)),
    (257, 257),
    (521, 521),
    *((p, n) for p in (65537, 2**63 - 25, 2**64 - 59) for n in WORD_SIZES),
    *((p, n) for p in (2**64 + 13, 2**255 - 19) for n in (4, 5, 9, 31, 32, 33, 48, 49, 130)),
]


@pytest.mark.parametrize(("p", "n"), CASES)
def test_a_polynomial_is_recovered_on_both_sides_of_each_cutoff(p, n):
    rng, start = random.Random(n), p // 3
    x = [(start + k * (p // 7 + 1)) % p for k in rng.sample(range(min(p, 10**9)), n)]
    terms = [rng.choice([0, p - 1, rng.randrange(p)]) for _ in range(n)]
    y = [reference.horner_modulo(terms, node, p) for node in x]
    q = interpolate(x, y, f"gf:{p}")
    assert q.coefficients() == terms
    t = [rng.randrange(p) for _ in range(40)]
    values = [reference.horner_modulo(terms, point, p) for point in t]
    assert q(x + t) == y + values
    assert q(t[:3]) == values[:3]
    assert q(t[:4]) == values[:4]
    slopes = reference.derivative(terms)
    assert q.derivative()(t) == [reference.horner_modulo(slopes, point, p) for point in t]


@pytest.mark.parametrize(("field", "n"), [("rational", 40), ("gf:2^61-1", 600), ("gf:2^127-1", 70)])
def test_the_tree_equals_the_plain_method(field, n, monkeypatch):
    rng = random.Random(n)
    x, y = rng.sample(range(-999, 999), n), rng.choices(range(999), k=n)
    by_tree = interpolate(x, y, field)
    assert methods.weights_by_tree(by_tree.field, n)
    results = by_tree.weights, by_tree(range(9)), by_tree.coefficients()
    monkeypatch.setattr(methods, "weights_by_tree", lambda *_: False)
    monkeypatch.setattr(methods, "values_by_coefficients", lambda *_: False)
    plain = Nodes(x, field)
    assert results == (
        plain.weights,
        plain.interpolate(y)(range(9)),
        vandermonde.solve(x, y, field),
    )


@pytest.mark.parametrize("p", [3, 65537, 2**61 - 1, 2**64 - 59])
@pytest.mark.parametrize("count", [0, 1, 2, 3, 8, 9, 50, 2048, 2049, 2200])
def test_horners_rule_in_blocks_of_every_length(p, count):
    field, rng = PrimeField(p), random.Random(count)
    t = [0, p - 1, *(rng.randrange(p) for _ in range(5))]
    for terms in [p - 1] * count, [rng.randrange(p) for _ in range(count)]:
        values = field.ring.values(field.ring.make(field.integers(terms)), field.integers(t))
        assert values.tolist() == [reference.horner_modulo(terms, point, p) for point in t]


def test_zero_and_constant_polynomials():
    p = interpolate(range(600), [[0, 7]] * 600, "gf:65537")
    assert p.coefficients() == [[0, 7]] + [[0, 0]] * 599
    assert p(range(1000, 2300)) == [[0, 7]] * 1300
