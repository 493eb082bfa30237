from collections import Counter

from hypothesis import given
from hypothesis import strategies as st

from xlvalidate.core.sharing import Memo, repeated
from xlvalidate.core.values import finite_numbers, number

TEXTS = st.sampled_from([None, "", " 1 ", "1_0", "-2.5e3", "1e308", "INF", "-INF", "NaN", "x", "٣"])


def test_a_memo_works_once_for_each_key_and_stays_small():
    asked = []
    memo = Memo(lambda key: asked.append(key) or -key, most=3)
    assert [memo[key] for key in (1, 2, 1, 3, 4, 4)] == [-1, -2, -1, -3, -4, -4]
    assert (asked, len(memo)) == ([1, 2, 3, 4], 1)


@given(st.lists(st.integers(0, 9)))
def test_repeated_numbers(numbers):
    assert repeated(numbers) == {n for n, count in Counter(numbers).items() if count > 1}


@given(st.lists(TEXTS, max_size=3))
def test_a_column_of_numbers_is_read_as_each_one_is(texts):
    assert list(finite_numbers(texts)) == [number(text) for text in texts]
