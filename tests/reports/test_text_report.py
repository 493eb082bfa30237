import re
import subprocess
import sys

import pytest

from tests.reports.samples import (
    HOSTILE,
    faulty,
    file_report,
    finding,
    hostile,
    mixed,
    report_of,
    unchecked,
)
from tests.support import ROOT
from xlvalidate.errors import XlvalidateError
from xlvalidate.findings import Settings
from xlvalidate.reports import render
from xlvalidate.reports.terminal import draw, table

COLOR = re.compile(r"\x1b\[[\d;]+m")


def text(*files, settings=None, **options):
    return render(report_of(*files, settings=settings or Settings()), "text", **options)


def test_a_fault_shows_both_ends_its_count_hint_and_source():
    assert (
        "error  pair-charge  run.mzid:20412  (312 times, 1 shown)\n"
        "  The two halves of crosslink 7 disagree on chargeState: 4 and 3.\n"
        '    20406 | <SpectrumIdentificationItem id="SII_7_1">  <- the other half\n'
        '    20412 | <SpectrumIdentificationItem id="SII_7_2" chargeState="3">\n'
        "  Fix: Give both items the charge of the whole pair.\n"
        "  Source: Crosslinking extension 1.0.0, section 3.4.1\n"
    ) in text(faulty())


def test_it_ends_with_what_was_left_out_and_the_verdict():
    assert text(faulty(), verbose=True).splitlines()[-5:] == [
        "311 more findings not shown: --max-per-rule 0 shows all.",
        "3 info not shown: --min-level info shows them.",
        "More about a rule: xlvalidate explain pair-charge",
        "Vocabularies: PSI-MS 4.1.258",
        "run.mzid: failed: 312 errors, 1 warning, 3 info",
    ]


def test_a_clean_file_takes_two_lines():
    assert text(file_report()) == "Vocabularies: PSI-MS 4.1.258\nrun.mzid: passed: no findings\n"


def test_the_worst_level_comes_first():
    found = finding("a-note", "info"), finding("b-odd", "warning"), finding("c")
    shown = text(file_report(*found), verbose=True)
    assert re.findall(r"(?m)^(\w+)  \S+  run", shown) == ["error", "warning", "info"]


def test_distinct_messages_are_the_examples():
    same = [finding(line=line, message="Same.") for line in range(1, 6)]
    shown = text(file_report(*same, finding(line=9, message="Other.")))
    assert re.findall(r"(\d+) \|", shown) == ["1", "2", "9"]
    assert (shown.count("Same."), shown.count("Fix:"), shown.count("Source:")) == (1, 1, 1)
    assert "3 more findings not shown" in shown


def test_no_limit_on_examples_shows_all():
    shown = text(file_report(*(finding(line=line) for line in range(1, 6))), examples=0)
    assert len(re.findall(r"\d+ \|", shown)) == 5
    assert "not shown" not in shown


def test_hints_that_differ_are_each_shown():
    shown = text(file_report(finding(hint="Use A."), finding(hint="Use B.")))
    assert re.findall("Fix: (.*)", shown) == ["Use A.", "Use B."]


def test_many_files_get_a_line_each_and_a_total():
    assert render(mixed(), "text").splitlines()[-3:] == [
        "good.mzid: passed: no findings",
        "locked.mzid: not checked: Permission denied.",
        "3 files: 1 passed, 1 failed, 1 not checked; 312 errors, 1 warning, 3 info",
    ]


def test_a_file_that_was_not_checked_neither_passed_nor_failed():
    assert not re.search("passed|failed", text(unchecked()))


def test_it_says_what_shaped_the_verdict():
    settings = Settings(
        "pride",
        "warning",
        "info",
        selected=["pair-*"],
        ignored=["term-name"],
        releveled={"x": "info"},
    )
    shown = text(file_report(finding(), complete=False, baselined=7), settings=settings)
    for said in (
        "Profile: pride",
        "Fails on: warning",
        "Only these rules ran: pair-*",
        "Ignored: term-name",
        "Re-leveled: x to info",
        "1 error; 7 more known to the baseline; not read to its end",
    ):
        assert said in shown


def test_a_pipe_gets_whole_lines_and_a_terminal_gets_whole_words():
    message = "See the-rule-with-a-long-name " * 9 + "now."
    path = "a folder/" * 12 + "run.mzid"
    file = file_report(finding(message=message, excerpt="<a " + "x" * 200), path=path)
    assert message in text(file)
    narrow = text(file, width=50)
    assert f"{path}:20412" in " ".join(narrow.split())
    assert narrow.count("the-rule-with-a-long-name") == 9
    assert max(map(len, narrow.splitlines())) <= 50


def test_color_adds_nothing_but_color():
    colored = text(faulty(), color=True)
    assert "\x1b[1;31merror" in colored
    assert COLOR.sub("", colored) == text(faulty())


def test_the_checklist_gives_advice_only_where_it_is_needed():
    checklist = [
        {"label": "Peak lists", "status": "ok", "advice": "Unneeded."},
        {"label": "Database", "status": "failed", "advice": "Name it."},
    ]
    shown = text(file_report(extra={"checklist": checklist}))
    assert "  ok       Peak lists\n  failed   Database\n           Name it.\n" in shown


def test_rules_are_tallied_by_producer():
    shown = text(faulty(), faulty(), file_report(), by_producer=True)
    assert "Linker 2.1  2 files, 0 passed" in shown
    assert re.search(r"pair-charge +error +2 +624", shown)
    assert "unknown  1 file, 1 passed" in shown


@pytest.mark.parametrize("color", [False, True])
@pytest.mark.parametrize("payload", [*HOSTILE, "::error::forged"], ids=ascii)
def test_text_from_a_file_stays_text(payload, color):
    shown = COLOR.sub("", render(hostile(payload), "text", color=color, by_producer=True))
    assert shown.replace("\n", "").isprintable()
    assert not re.search(r"(?m)^\s*::|##\[", shown)
    assert shown.count("\n") == render(hostile("x"), "text", by_producer=True).count("\n")


def test_markup_is_not_read():
    assert "  [/bold][red]\n" in render(hostile("[/bold][red]"), "text", color=True)


def test_an_unknown_format_gets_a_suggestion():
    with pytest.raises(XlvalidateError, match="Did you mean 'sarif'"):
        render(mixed(), "serif")


def test_plain_text_and_json_import_nothing_heavy():
    code = (
        "import sys; from tests.reports.samples import *; from xlvalidate.cli.output import *;"
        "render(mixed(), 'text'); render(mixed(), 'json');"
        "print([name for name in ('rich', 'jinja2') if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True) == "[]\n"


def test_a_narrow_terminal_keeps_the_attribute_at_fault():
    tag = f'<Item rank="1" peptide_ref="{"P" * 60}" charge="x" id="SII_1" pass="true">'
    file = file_report(finding(message="charge is not a number.", excerpt=tag))
    shown = render(report_of(file), "text", width=60)
    assert '20412 | <Item rank="1" ... charge="x" id="SII_1" ...>\n' in shown


def test_a_last_column_of_words_is_not_padded_in_color():
    rows = [["1", ("short", "dim")], ["2", "long " * 30]]
    lines = draw(table(("n", "Words"), rows, "><"), color=True).splitlines()
    assert "short " not in lines[1]
