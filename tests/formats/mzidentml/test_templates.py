"""The reader's fast path gives what lxml alone gives, whatever was done to the file."""

import re
from unittest.mock import patch

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.support import FIXTURES
from tests.writers.mutations import mutations
from xlvalidate.core import streams
from xlvalidate.formats.mzidentml import scanner, sieve, templates
from xlvalidate.formats.mzidentml.messages import ElementRow, RecordRow
from xlvalidate.formats.mzidentml.nodes import NodeBuilder
from xlvalidate.formats.mzidentml.positions import locate_tags
from xlvalidate.formats.mzidentml.reader import open_reader
from xlvalidate.formats.mzidentml.rows import RowBuilder
from xlvalidate.formats.mzidentml.schema import NAMESPACES
from xlvalidate.formats.mzidentml.states import StateTable

RECORD = r"<(DBSequence|Peptide|SpectrumIdentificationResult) .*?</\1>\s*|<PeptideEvidence .*?>\s*"
TEXT = (FIXTURES / "labelled.mzid").read_text()
REPEATED = re.sub(RECORD, lambda record: record[0] * 6, TEXT, flags=re.DOTALL)
LINEAR = re.search(r'<Peptide id="linear">.*?</Peptide>\s*', TEXT, re.DOTALL)[0]


def described(node):
    family = [relative and relative.place for relative in (node.parent, *node.children)]
    terms = node.shape.params, list(node.values), list(node.places)
    return node.shape.path, node.place, node.attrs, terms, node.text, family


def read(path):
    # The first use of a template gives rows, and the later ones are compiled.
    with patch.object(templates, "COMMON_FROM", 2):
        messages = list(scanner.scan(streams.Source(path), "1.2.0", NAMESPACES["1.2.0"]))
    builder = NodeBuilder()
    nodes = [described(node) for message in messages for node in builder.nodes(message.rows)]
    return nodes, [fault for message in messages for fault in message.faults], messages[-1].end


def both_ways(folder, content):
    (path := folder / "run.mzid").write_bytes(content)
    with (
        patch.object(sieve, "records", lambda text: [text]),
        patch.object(sieve, "cut", lambda text: None),
    ):
        slow = read(path)
    return read(path), slow


def test_repeated_records_do_take_the_fast_path(tmp_path):
    add_record = RowBuilder.add_record
    with patch.object(RowBuilder, "add_record", autospec=True, side_effect=add_record) as add:
        fast, slow = both_ways(tmp_path, REPEATED.encode())
    assert fast == slow
    assert add.call_count > len(re.findall(RECORD, REPEATED, re.DOTALL)) / 2
    widths = {len(row) for call in add.call_args_list for row in call.args[1]}
    assert widths == {len(ElementRow._fields), len(RecordRow._fields)}


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=40)
@given(mutations(REPEATED.encode()), st.sampled_from([700, 9_000]))
def test_landmarks_lead_to_the_same_lines(tmp_path, content, chunk):
    (path := tmp_path / "run.mzid").write_bytes(content)
    with patch.object(streams, "CHUNK", chunk):
        reader = open_reader(streams.Source(path), False)
        places = [node.place for batch in reader.batches() for node in batch.nodes][::7]
        found, counted = reader.locate(places), locate_tags(streams.Source(path), places)
    assert [found[place][:3] for place in places] == [counted[place][:3] for place in places]


def test_a_number_not_met_before_takes_the_fast_path(tmp_path):
    evidence = re.search(r"<PeptideEvidence .*?>\s*", TEXT, re.DOTALL)[0]
    starts = [*range(7_654_000, 7_654_050), " 7", "x", "9" * 12]
    many = "".join(re.sub(r'start="\d+"', f'start="{start}"', evidence) for start in starts)
    (path := tmp_path / "run.mzid").write_text(TEXT.replace(evidence, many))
    add_record = RowBuilder.add_record
    with patch.object(RowBuilder, "add_record", autospec=True, side_effect=add_record) as add:
        _, faults, _ = read(path)
    assert (add.call_count >= 45, len(faults)) == (True, 2)
    fast, slow = both_ways(tmp_path, path.read_bytes())
    assert fast == slow


@pytest.mark.parametrize(
    "odd",
    [
        f"<!-- {LINEAR * 4} -->",
        f"<![CDATA[{LINEAR * 4}]]>",
        f"<?note {LINEAR * 4} ?>",
        f"<Unknown>{LINEAR * 4}</Unknown>",
        f"{LINEAR}stray" * 4,
        *[LINEAR + junk for junk in ('"', "]]>", "&", "\x01")],
        *[
            LINEAR.replace("linear", name) * 4
            for name in ("a&amp;b", "a\tb", "a>b", "a<b", "é", "\ufffe", 'a" name="b')
        ],
        *[LINEAR.replace("VLNE", text) * 4 for text in ("vlne", 'V"L"', "]]>", "&#86;", " V")],
        LINEAR.replace('"linear"', "'linear'") * 4,
        LINEAR.replace('"linear"', "'a\"b\"'") * 4,
        LINEAR.replace("<Peptide ", '<Peptide xmlns="other" ') * 4,
        LINEAR.replace("</Peptide>", "") * 4,
        (LINEAR + LINEAR.replace("<Peptide ", "<Peptide\t")) * 6,
    ],
    ids=lambda odd: ascii(odd[:32]),
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", ""], ids=ascii)
def test_odd_records_among_known_ones(tmp_path, odd, newline):
    assert LINEAR in REPEATED
    text = REPEATED.replace(LINEAR * 6, LINEAR * 5 + odd + LINEAR * 3).replace("\n", newline)
    fast, slow = both_ways(tmp_path, text.encode())
    assert fast == slow


@pytest.mark.parametrize("first", ['<cv id="a"/>', '<cvParam name="a"/>', "<cvList>"])
def test_another_element_before_the_root(tmp_path, first):
    fast, slow = both_ways(tmp_path, TEXT.replace("<MzIdentML", first + "<MzIdentML").encode())
    assert fast == slow
    assert fast[-1] is not True


@pytest.mark.slow
@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=300)
@given(mutations(REPEATED.encode()), st.sampled_from([700, 9_000, 1 << 17]))
def test_mutations(tmp_path, content, chunk):
    with patch.object(streams, "CHUNK", chunk):
        fast, slow = both_ways(tmp_path, content)
    assert fast == slow


@pytest.mark.parametrize("moves", range(5, 120, 7))
def test_templates_go_when_the_shapes_are_forgotten(tmp_path, moves):
    (path := tmp_path / "run.mzid").write_text(REPEATED)

    def nodes():
        batches = open_reader(streams.Source(path), False).batches()
        return [(n.shape.path, n.shape.params, n.attrs) for batch in batches for n in batch.nodes]

    expected = nodes()
    with patch.object(StateTable, "MOST_MOVES", moves):
        assert nodes() == expected
