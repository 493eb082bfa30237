"""The reader's fast path gives what lxml alone gives, whatever was done to the file."""

import re
from unittest.mock import patch

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.support import FIXTURES
from tests.writers.mutations import mutations
from xlvalidate.core import streams
from xlvalidate.formats.mzidentml import scanner, template_router
from xlvalidate.formats.mzidentml.batches import BatchBuilder
from xlvalidate.formats.mzidentml.columns import RecordElements
from xlvalidate.formats.mzidentml.messages import RecordBatch
from xlvalidate.formats.mzidentml.nodes import NodeBuilder
from xlvalidate.formats.mzidentml.positions import locate_tags
from xlvalidate.formats.mzidentml.reader import open_reader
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
    messages = list(scanner.scan(streams.Source(path), "1.2.0", NAMESPACES["1.2.0"]))
    builder = NodeBuilder()
    batches = [RecordBatch(*batch) for message in messages for batch in message.batches]
    found = [described(node) for batch in batches for node in RecordElements(batch, builder)]
    return found, [fault for message in messages for fault in message.faults], messages[-1].end


def both_ways(folder, content):
    (path := folder / "run.mzid").write_bytes(content)
    with (
        patch.object(template_router, "records", lambda text: [text]),
        patch.object(template_router, "cut", lambda text: None),
    ):
        slow = read(path)
    return read(path), slow


def test_repeated_records_do_take_the_fast_path(tmp_path):
    with patch.object(
        BatchBuilder, "add_record", autospec=True, side_effect=BatchBuilder.add_record
    ) as add:
        fast, slow = both_ways(tmp_path, REPEATED.encode())
    assert fast == slow
    assert add.call_count > len(re.findall(RECORD, REPEATED, re.DOTALL)) / 2


def test_columns_hold_what_the_nodes_hold(tmp_path):
    (path := tmp_path / "run.mzid").write_text(REPEATED)
    parts = 0
    for batch in open_reader(streams.Source(path), False).batches():
        for shape in getattr(batch.nodes, "parts", ()):
            alike = [node for node in batch.nodes if node.shape is shape]
            table = batch.nodes.table_of(shape)
            parts += len(table.parts) > 1
            assert [table.node(row) for row in range(len(table))] == alike
            assert list(table.parents) == [n.parent.place if n.parent else 0 for n in alike]
            assert list(table.ids()) == [node.id for node in alike]
            assert list(table.texts()) == [node.text for node in alike]
            for name in (*shape.attributes, "other"):
                assert list(table.attribute(name, "-")) == [n.attrs.get(name, "-") for n in alike]
            for index in range(len(shape.params)):
                assert list(table.term(index)) == [node.values[index] for node in alike]
    # Of these, lxml read the first record and a template the others.
    assert parts > 10


def test_only_the_records_that_are_asked_for_are_made(tmp_path):
    (path := tmp_path / "run.mzid").write_text(TEXT.replace(LINEAR, LINEAR * 90))
    batches = [batch.nodes for batch in open_reader(streams.Source(path), False).batches()]
    peptides = ("MzIdentML", "SequenceCollection", "Peptide")
    elements = max(filter(None, batches), key=lambda batch: len(batch.table(peptides)))
    parsed = [node.place for node in elements.around([])]
    wanted = [place for place in elements.table(peptides).places if place not in parsed][20]
    made = [node.place for node in elements.around([wanted + 1])]
    assert sorted(set(made) - set(parsed)) == [wanted, wanted + 1]
    assert made == [node.place for node in elements if node.place in made]


def test_a_new_shape_is_cut_off_from_long_runs_of_known_ones(tmp_path):
    odd = LINEAR.replace("<Peptide ", '<Peptide name="odd" ')
    (path := tmp_path / "run.mzid").write_text(
        TEXT.replace(LINEAR, LINEAR * 90 + odd + LINEAR * 90)
    )
    batches = [batch.nodes for batch in open_reader(streams.Source(path), False).batches()]
    tables = [it.table(("MzIdentML", "SequenceCollection", "Peptide")) for it in batches if it]
    (names,) = [names for table in tables if "odd" in (names := table.attribute("name"))]
    assert names[0] == "odd" and len(names) < 40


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
    with patch.object(
        BatchBuilder, "add_record", autospec=True, side_effect=BatchBuilder.add_record
    ) as add:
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
