import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlvalidate.audit.fdr.estimates import Counts, difference_limits
from xlvalidate.core.text import percent


@pytest.mark.parametrize(("td", "dd"), [(3, 1), (20, 8), (400, 150)])
@pytest.mark.parametrize("repeats", [1, 3])
def test_the_interval_covers_the_truth_95_times_in_100(td, dd, repeats):
    draws = np.random.default_rng(1).poisson((td, dd), (2000, 2)) * repeats
    limits = [difference_limits(plus, minus, repeats) for plus, minus in draws.tolist()]
    covered = np.mean([low <= (td - dd) * repeats <= high for low, high in limits])
    assert 0.94 <= covered < (0.97 if td > 100 else 1)


@given(*[st.integers(0, 10**6)] * 3)
def test_an_fdr_lies_within_its_interval(tt, td, dd):
    counts = Counts(tt, td, dd)
    if counts.fdr is None:
        assert not tt or not td or 2 * dd > td
        assert counts.interval is None
    else:
        assert 0 <= counts.interval[0] <= counts.fdr <= counts.interval[1] <= 1
        assert counts.upper_bound == counts.interval[1]


@pytest.mark.parametrize(
    ("counts", "fdr", "bound"),
    [
        (Counts(100, 0, 0), None, pytest.approx(0.0369, abs=3e-4)),
        (Counts(2, 0, 0), None, 1),
        (Counts(100, 1, 2), None, None),
        (Counts(4, 6, 6), None, None),
        (Counts(4, 3, 3), None, None),
        (Counts(226, 1104, 233), 1, 1),
    ],
)
def test_where_the_formula_gives_no_rate(counts, fdr, bound):
    assert (counts.fdr, counts.upper_bound) == (fdr, bound)


@pytest.mark.parametrize("wrong", [1, 3, 10, 100])
@pytest.mark.parametrize("both_ends_wrong", [0, 0.3, 1])
def test_a_true_claim_is_seldom_found_too_low(wrong, both_ends_wrong):
    dd = wrong * both_ends_wrong
    draws = np.random.default_rng(1).poisson((wrong + dd, dd), (2000, 2)).tolist()
    assert np.mean([Counts(1000, *draw).clearly_above(wrong / 1000) for draw in draws]) < 0.05


def test_a_small_rate_does_not_read_as_none():
    assert [percent(rate) for rate in (1, 0.05, 0.0012, 1e-6)] == ["100%", "5%", "0.12%", "0.0001%"]
