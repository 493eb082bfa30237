"""What stops the parser is told alike under each libxml2, and costs no more than its length."""

from types import SimpleNamespace

import pytest

from tests.support import FIXTURES
from xlvalidate import validate
from xlvalidate.formats.mzidentml import positions, scanner
from xlvalidate.formats.mzidentml.feeder import Feeder
from xlvalidate.repair.writer import tags

TEXT = (FIXTURES / "complete.mzid").read_text()
LINES = TEXT.splitlines(keepends=True)


def first_error(tmp_path, text):
    (path := tmp_path / "run.mzid").write_text(text)
    return validate(path, min_level="error").findings[0]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("".join(LINES[:300]), "ends in the middle"),
        (LINES[0], "ends in the middle"),
        (TEXT + "x", "follows the end"),
    ],
    ids=["cut", "no root", "trailing"],
)
def test_the_one_code_of_libxml2_2_11_is_read_by_the_root(tmp_path, monkeypatch, text, words):
    errors = Feeder._errors
    entry = SimpleNamespace(type_name="ERR_DOCUMENT_END", message="Extra content", line=1, column=1)
    monkeypatch.setattr(Feeder, "_errors", lambda self: [entry for _ in errors(self)])
    assert words in first_error(tmp_path, text).message


def test_an_open_comment_after_the_root_follows_the_end(tmp_path):
    assert "follows the end" in first_error(tmp_path, TEXT + "<!-- a").message


@pytest.mark.parametrize(
    ("module", "name", "read"),
    [(positions, "_NOT_TAGS", positions._blocks), (tags, "_ASIDE", tags.pieces)],
)
def test_a_long_comment_is_searched_a_few_times(monkeypatch, module, name, read):
    pattern, searched = getattr(module, name), []

    def sub(mask, text):
        searched.append(len(text))
        return pattern.sub(mask, text)

    monkeypatch.setattr(module, name, SimpleNamespace(sub=sub))
    chunks = ["<a><!--", *["<b> or <c>"] * 1000, "--></a>"]
    list(read(chunks))
    assert sum(searched) < 5 * len("".join(chunks))


def test_a_record_of_endless_terms_is_refused_early(tmp_path, monkeypatch):
    monkeypatch.setattr(scanner, "MOST_NEW_TERMS", 2_000)
    end = "</SpectrumIdentificationItem>"
    terms = '<userParam name="note" value="1"/>\n' * 20_000
    finding = first_error(tmp_path, TEXT.replace(end, terms + end, 1))
    assert (finding.rule, finding.line < 10_000) == ("file-limit", True)
    assert "more than 2,000 terms" in finding.message
