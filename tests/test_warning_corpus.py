from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from tests import warning_corpus as corpus
from tests.warning_corpus import FALSE_ALARM, GREY, MISS, QUIET, UNANSWERED, WARN

SIZE = 500
CEILINGS = {  # misses, false alarms, questions unanswered; other families have none
    "unrounded, random": (0, 1, 0),
    "rounded, even": (0, 1, 0),
    "rounded, random": (0, 1, 0),
    "thrust": (1, 0, 0),
    "Runge": (7, 0, 0),
}


@pytest.fixture(scope="module")
def outcomes():
    return [corpus.judge(corpus.case(number)) for number in range(SIZE)]


@pytest.mark.parametrize("family", [*corpus.FAMILIES, corpus.LATER_INTEGRALS])
def test_misses_and_false_alarms_do_not_grow(outcomes, family):
    members = [outcome for outcome in outcomes if outcome.case.family == family]
    assert members
    for fault, ceiling in zip((MISS, FALSE_ALARM, UNANSWERED), CEILINGS.get(family, (0, 0, 0))):
        found = [str(outcome) for outcome in members if outcome.fault == fault]
        assert len(found) <= ceiling, "\n".join(found)


def test_the_corpus_has_both_kinds_of_case_and_few_between(outcomes):
    labels = Counter(outcome.label for outcome in outcomes)
    assert labels[WARN] > SIZE / 10
    assert labels[QUIET] > SIZE / 2
    assert labels[GREY] < SIZE / 4


@pytest.mark.parametrize("number", range(len(corpus.FAMILIES)))
def test_the_slope_and_the_area_belong_to_the_function(number):
    table = corpus.case(number).table
    f, t, h = table.f, table.x[:-1] + 0.4 * np.diff(table.x), 1e-7 * table.x[-1]
    for curve, slope in ((f.area, f.value), (f.value, f.slope)):
        quotients = (curve(t + h) - curve(t - h)) / (2 * h)
        assert quotients == pytest.approx(slope(t), abs=1e-5 * max(abs(slope(t))))


@pytest.mark.parametrize(
    ("changes", "label"),
    [
        ({}, QUIET),
        ({"nearby": 0.5}, GREY),
        ({"answer": 0.01, "nearby": 0.01}, GREY),
        ({"answer": 0.01, "nearby": 0.01, "chords": 0.01}, QUIET),
        ({"answer": 0.01, "nearby": 0.01, "chords": 0.01, "carried": 0.01}, GREY),
        ({"answer": 0.1, "nearby": 0.1}, WARN),
        ({"answer": 0.1, "nearby": 0.1, "chords": 0.1}, GREY),
        ({"answer": 0.1, "nearby": 0.1, "data": 0.05}, GREY),
    ],
)
def test_the_verdict(changes, label):
    good = corpus.Errors(answer=1e-4, nearby=2e-4, data=1e-4, carried=1e-4, chords=1e-3, size=1)
    assert corpus.verdict(replace(good, **changes)) == label
