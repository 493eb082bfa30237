"""The packed table and list answer as a dict and a list do, and change no finding."""

from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.writers.synthetic import Synthetic, faulty
from xlvalidate import validate
from xlvalidate.core import compact as packed
from xlvalidate.core.compact import CompactList, CompactTable

# Keys that begin, end or hold each other, the marks of a bucket, and keys that are no text.
KEYS = st.one_of(st.text("a1é\t\0 ", max_size=4), st.none(), st.tuples(st.just("a")))


@settings(max_examples=60)
@given(st.lists(st.tuples(KEYS, st.integers(-5, 10**12), st.booleans()), min_size=30, max_size=90))
def test_a_table_is_a_dict(steps):
    table, plain = CompactTable(), {}
    with patch.multiple(packed, PLAIN_KEYS=2, _FULL=2, _MOST_RECENT=2):
        for key, number, replaces in steps:
            assert (table.get(key), key in table) == (plain.get(key), key in plain)
            assert table.setdefault(key, number) == plain.setdefault(key, number)
            if replaces:
                table.replace(key, number)
                plain[key] = number
    assert {key: table.get(key) for key in table.first_keys(1000)} == plain
    assert [plain[key] for key in table.first_keys(5)] == sorted(plain.values())[:5]
    table.clear()
    assert not any(key in table for key in plain)


def test_long_keys_are_told_apart_by_their_digests():
    table, keys = CompactTable(keeps_keys=False), [f"{'é' * (n % 60)}{n}" for n in range(300)]
    with patch.multiple(packed, PLAIN_KEYS=2, _FULL=2, _MOST_RECENT=2):
        assert [table.setdefault(key, n) for n, key in enumerate(keys * 2)] == [*range(300)] * 2
        table.replace(keys[59], -1)
        assert [table.get(key) for key in keys] == [*range(59), -1, *range(60, 300)]
    assert not any(f"{key}x" in table for key in keys)
    assert not any("é" * 40 in bucket for bucket in table._buckets)


@pytest.mark.parametrize("size", [0, 1, packed.BLOCK, 3 * packed.BLOCK + 1])
def test_a_list_is_a_list(size, monkeypatch):
    monkeypatch.setattr(packed, "PLAIN_BLOCKS", 2)
    plain = [None if n % 7 == 3 else f"id{n}" for n in range(size)]
    items = CompactList(plain[:5])
    items.extend(plain[5:])
    assert list(items) == plain
    assert [items[n] for n in reversed(range(size))] == plain[::-1]


def test_findings_are_the_same_once_ids_are_packed(tmp_path):
    text = "".join(Synthetic(60)).replace('"sii_40_1"', '"sii_9_0"').replace("index=50", "index=7")
    text = text.replace(' id="pe_12_0"', ' id="pe_3_0"').replace('_ref="pe_15_1"', '_ref="pe_15"')
    (one := tmp_path / "one.mzid").write_text(text)
    (other := tmp_path / "other.mzid").write_text("".join(faulty(Synthetic(60))))

    def findings():
        return [file.findings for path in (one, other) for file in validate(path).files]

    expected = findings()
    assert {"id-unique", "reference-dangling"} <= {finding.rule for finding in expected[0]}
    with patch.multiple(packed, PLAIN_KEYS=2, _FULL=2, BLOCK=3):
        assert findings() == expected


@given(st.lists(st.lists(st.text("ab\t", max_size=2), max_size=6), max_size=6))
def test_keys_entered_together_repeat_as_they_do_singly(batches):
    with patch.multiple(packed, PLAIN_KEYS=5, _FULL=2, _MOST_RECENT=2):
        table, plain, first = CompactTable(), {}, 1
        for keys in batches:
            numbers = range(first, first := first + len(keys))
            rows = zip(keys, numbers, strict=True)
            assert table.repeats(keys, numbers) == [
                n for k, n in rows if plain.setdefault(k, n) != n
            ]
        assert {key: table.get(key) for key in plain} == plain
