import bz2
import gzip
import lzma
import re
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.vocabulary.samples import LAB, stanza
from xlvalidate.errors import XlvalidateError
from xlvalidate.vocabulary import sources
from xlvalidate.vocabulary.parsing import parse
from xlvalidate.vocabulary.sources import VocabularyFile, user_source


def parsed(content):
    return parse(
        VocabularyFile("lab.obo", content.encode() if isinstance(content, str) else content, "")
    )


def test_a_term():
    result = parsed(LAB)
    assert result["version"] == "1.0"
    assert result["terms"] == {
        "LAB:1": {
            "name": "Müller score",
            "definition": "Our own score, in µ.",
            "synonyms": ["M score"],
            "is_a": ["MS:1001143"],
            "value_types": ["xsd:double"],
            "has_order": ["MS:1002108"],
        }
    }


FORMS = {
    "bom": LAB.encode("utf-8-sig"),
    "utf-16": LAB.encode("utf-16"),
    "cp1252": LAB.encode("cp1252"),
    "stray byte": LAB.encode() + b"comment: caf\xe9\n",
    "no-break space": LAB.replace(" !", "\xa0!").encode(),
    "crlf": LAB.replace("\n", "\r\n").encode(),
    "cr": LAB.replace("\n", "\r").encode(),
    "indented": LAB.replace("\n", " \n\t").encode(),
    "comments": LAB.replace("\nname", "\n# ours\n! too\nname").encode(),
    "import": f"import: other.obo\n{LAB}".encode(),
    "gzip": gzip.compress(LAB.encode()),
    "bzip2": bz2.compress(LAB.encode()),
    "xz": lzma.compress(LAB.encode()),
}


@pytest.mark.parametrize("form", FORMS)
def test_another_form_of_the_file_reads_the_same(tmp_path, form):
    (tmp_path / "lab.obo").write_bytes(FORMS[form])
    assert parse(user_source(tmp_path / "lab.obo")) == parsed(LAB)


@pytest.mark.parametrize(
    ("line", "field", "value"),
    [
        ('def: "A linker." [PMID 12, a b]', "definition", "A linker."),
        ('def: "The "long" one." []', "definition", 'The "long" one.'),
        (r'def: "\d+\\.\!" []', "definition", r"\d+\.!"),
        ('property_value: monoIsotopicMass: "138.07" xsd:double', "mono_mass", 138.07),
        ('property_value: monoIsotopicMass "0" xsd:double', "mono_mass", 0.0),
        (r'xref: value-type:xsd\:int "The allowed type."', "value_types", ["xsd:int"]),
        ('exact_synonym: "other" []', "synonyms", ["other"]),
        ("is_obsolete: true", "obsolete", True),
        ("replaced_by: LAB:2", "replaced_by", ["LAB:2"]),
    ],
)
def test_lines_as_published_vocabularies_write_them(line, field, value):
    assert parsed(stanza("LAB:1", "name: a", line))["terms"]["LAB:1"][field] == value


FAULTS = {
    "the file is empty": b" \n",
    "it is not an OBO file": b">sp|P1\nPEPTIDE\n",
    "it is HTML or malformed XML": b"<!DOCTYPE html><p>Not found",
    "neither OBO nor Unimod's": b"<rdf><a/></rdf>",
    "ends too early": gzip.compress(LAB.encode())[:-20],
    "line 1: this [Term] has 0 `id:` lines": "[Term]\nname: a\n",
    "line 1: this [Term] has 2 `id:` lines": stanza("LAB:1", "id: LAB:2"),
    "line 2: expected an accession": stanza("my term"),
    "line 3: expected `tag: value`": stanza("LAB:1", "name a"),
    "line 3: the closing quotation mark is missing": stanza("LAB:1", 'def: "cut'),
    "'1,5', is not a number": stanza("LAB:1", 'property_value: monoIsotopicMass "1,5"'),
}


@pytest.mark.parametrize("cause", FAULTS)
def test_a_faulty_file_is_refused_with_its_cause(cause):
    with pytest.raises(XlvalidateError, match=f"vocabulary lab.obo: .*{re.escape(cause)}"):
        parsed(FAULTS[cause])


def test_the_size_limit_holds_after_unpacking(tmp_path, monkeypatch):
    monkeypatch.setattr(sources, "SIZE_LIMIT", 1000)
    (tmp_path / "lab.obo.gz").write_bytes(gzip.compress(LAB.encode() * 100))
    with pytest.raises(XlvalidateError, match="larger than the limit"):
        user_source(tmp_path / "lab.obo.gz")


@given(st.text(st.characters(codec="utf-8", exclude_characters="\r")) | st.text('\\"[] n'))
def test_a_definition_survives_escaping(text):
    escaped = text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
    terms = parsed(stanza("LAB:1", "name: a", f'def: "{escaped}" []'))["terms"]
    assert terms["LAB:1"].get("definition", "") == text.strip()


TAGS = ["name", "def", "synonym", "is_a", "replaced_by", "relationship", "xref", "property_value"]
PIECES = [*'"\\![]{}:#%/ \0\f1', "LAB:1", "LAB:2", "part_of ", "DiffMono ", "owl:Thing", "http://x"]
values = st.lists(st.sampled_from(PIECES), max_size=5).map("".join)


@given(st.lists(st.tuples(st.sampled_from(TAGS), values).map(": ".join), max_size=3))
def test_any_stanza_is_read_or_refused(lines):
    with suppress(XlvalidateError):
        assert list(parsed(stanza("LAB:1", *lines))["terms"]) == ["LAB:1"]
