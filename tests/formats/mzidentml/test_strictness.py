"""What an XML parser or the schema refuses fails here, at its line, and what they allow passes."""

import re
from unittest.mock import patch

import pytest

from tests.examples import edit
from tests.support import FIXTURES
from xlvalidate import validate
from xlvalidate.core import streams

TEXT = (FIXTURES / "complete.mzid").read_text()
DECLARATION, BODY = TEXT.split("\n", 1)
XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
OWN = 'xmlns:m="http://psidev.info/psi/pi/mzIdentML/1.3"'
PEPTIDE = '<Peptide id="lin"'
LINE = TEXT[: TEXT.index(PEPTIDE)].count("\n") + 1


def findings(folder, text, encoding="utf-8"):
    (path := folder / "run.mzid").write_bytes(text.encode(encoding))
    return validate(path).findings


@pytest.mark.parametrize(
    ("start", "rule", "words"),
    [
        ('<?xml version="1.0" standalone="yes" encoding="UTF-8"?>', "file-malformed", "order"),
        ('<?xml encoding="UTF-8" version="1.0"?>', "file-malformed", "order"),
        ('<?xml version="1.0"encoding="UTF-8"?>', "file-malformed", "declaration"),
        ('<?xml version="1.0" encoding=""?>', "file-malformed", "encoding"),
        ('<?xml version="1.0" encoding="utf 8"?>', "file-malformed", "encoding"),
        ('<?xml version="1.0" encoding="latin-1"?>', "file-damaged", "'latin-1'"),
        ("\ufeff\ufeff" + DECLARATION, "file-malformed", "two byte-order marks"),
    ],
)
def test_a_wrong_declaration(tmp_path, start, rule, words):
    (finding,) = findings(tmp_path, f"{start}\n{BODY}")
    assert (finding.rule, finding.line) == (rule, 1)
    assert words in finding.message


def test_two_marks_in_utf16(tmp_path):
    (finding,) = findings(tmp_path, "\ufeff" + TEXT, "utf-16")
    assert "two byte-order marks" in finding.message


@pytest.mark.parametrize("name", ["windows-31j", "IBM437", "utf8", "latin1"])
def test_proper_names_of_encodings(tmp_path, name):
    assert findings(tmp_path, TEXT.replace("UTF-8", name)) == []


@pytest.mark.parametrize(
    ("attribute", "words"),
    [
        ('xsi:type="Bogus"', "its type is PeptideType"),
        ('xsi:type="IdentifiableType"', "its type is PeptideType"),
        ('xsi:type="m:PeptideType"', "prefix is not declared"),
        ('xmlns:m="urn:a" xsi:type="m:PeptideType"', "wrong namespace"),
        ('xsi:nil="false"', "cannot have the attribute 'xsi:nil'"),
    ],
)
def test_wrong_xsi_attributes(tmp_path, attribute, words):
    # The prefix of an element that has ended is no longer in force.
    text = TEXT.replace("<cvList", f"<cvList {OWN}").replace(
        PEPTIDE, f"{PEPTIDE} {XSI} {attribute}"
    )
    (finding,) = findings(tmp_path, text)
    assert (finding.rule, finding.line, finding.id) == ("schema-attribute", LINE, "lin")
    assert words in finding.message


def test_an_element_may_name_its_own_type(tmp_path):
    text = TEXT.replace("<Peptide ", f'<Peptide {XSI} {OWN} xsi:type="m:PeptideType" ')
    text = text.replace("<cvParam ", f'<cvParam {XSI} xsi:type="CVParamType" ')
    assert findings(tmp_path, text) == []


def test_an_empty_cdata_section_is_nothing(tmp_path):
    text = TEXT.replace(f"{PEPTIDE}>", f"{PEPTIDE}><![CDATA[]]>")
    text = re.sub(r"(<cvParam [^>]*)/>", r"\1><![CDATA[]]></cvParam>", text)
    assert findings(tmp_path, text) == []


@pytest.mark.parametrize("number", ["584e", "584.2E+"])
def test_an_exponent_needs_digits_though_libxml2_does_without(tmp_path, number):
    (finding,) = findings(tmp_path, edit(TEXT, '"584.261150"', f'"{number}"'))
    assert finding.rule == "schema-value"


@pytest.mark.parametrize("newline", ["\r", "\r\n"], ids=ascii)
@pytest.mark.parametrize("chunk", [97, 1 << 17])
def test_a_break_is_at_its_line_whatever_ends_the_lines(tmp_path, newline, chunk):
    text = TEXT.replace(PEPTIDE, '<Peptide id="l&n"')
    (expected,) = findings(tmp_path, text)
    with patch.object(streams, "CHUNK", chunk):
        (finding,) = findings(tmp_path, text.replace("\n", newline))
    assert (finding.line, finding.column, finding.excerpt) == (
        LINE,
        expected.column,
        expected.excerpt,
    )


@pytest.mark.parametrize(("newline", "encoding"), [("\r", "utf-8"), ("\n", "utf-16")])
def test_a_doctype_is_at_its_line(tmp_path, newline, encoding):
    text = f"{DECLARATION}\n\n<!DOCTYPE MzIdentML>\n{BODY}".replace("\n", newline)
    (finding,) = findings(tmp_path, text, encoding)
    assert (finding.rule, finding.line) == ("file-limit", 3)


@pytest.mark.parametrize(
    ("location", "rule"),
    [
        (r"D:\data\run[1].fasta", "schema-uri-brackets"),
        (r"c:\a [b] é\run.fasta", "schema-uri-brackets"),
        (r"file:D:\[a]\run.fasta", "schema-uri-brackets"),
        ("https://example.org/get?names[]=run.fasta", "schema-uri-brackets"),
        # RFC 2732 allows no bracket in a path of segments.
        ("file:///D:/run[1].fasta", "schema-value"),
        ("run[1].fasta", "schema-value"),
        (r"D:\100%\run[1].fasta", "schema-value"),
    ],
)
def test_brackets_in_a_location(tmp_path, location, rule):
    (finding,) = findings(tmp_path, TEXT.replace('"complete.fasta"', f'"{location}"'))
    assert (finding.rule, finding.level == "error") == (rule, rule == "schema-value")
