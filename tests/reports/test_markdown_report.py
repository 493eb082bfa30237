"""The Markdown report, as a CommonMark parser reads it."""

import pytest
from markdown_it import MarkdownIt

from tests.reports.samples import HOSTILE, faulty, file_report, finding, hostile, report_of
from xlvalidate.core.text import printable
from xlvalidate.reports import markdown_report, render

PARSER = MarkdownIt("commonmark").enable(["table", "strikethrough"])
MARKUP = ["[a](http://b.example) ![c](d) *e* ~~f~~ | g", "# a", "1. a", "- a", "```", "<b>&amp;"]


def structure(text):
    return [[it.type, *{c.type for c in it.children or ()} - {"text"}] for it in PARSER.parse(text)]


def test_it_is_fit_to_send_to_the_authors_of_the_exporter():
    file = faulty()
    file.summary["producer"], file.extra["acts"] = "Engine", {"pair-charge": "exporter"}
    text, first = render(report_of(file), "markdown"), file.findings[0]
    assert text.startswith("# run.mzid: failed: 312 errors")
    wanted = "written by Engine", "for the exporter's authors", f"20412 | {first.excerpt}"
    assert [it for it in (*wanted, first.message, first.hint, first.source) if it not in text] == []


@pytest.mark.parametrize("payload", [*HOSTILE, *MARKUP])
def test_text_from_a_file_stays_text(payload):
    text = render(hostile(payload), "markdown")
    plain = render(hostile("plain"), "markdown")
    assert [*map(sorted, structure(text))] == [*map(sorted, structure(plain))]
    shown = [c.content for it in PARSER.parse(text) for c in it.children or ()]
    assert printable(payload) in "".join(shown).replace("\u2060", "")


def test_it_stays_within_the_limit_of_a_summary(monkeypatch):
    monkeypatch.setattr(markdown_report, "MOST_BYTES", 3000)
    file = file_report(*(finding(f"rule-{number}") for number in range(50)))
    text = render(report_of(file), "markdown")
    assert len(text) < 3300
    assert "The rest is left out" in text
