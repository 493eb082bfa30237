import lxml.html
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
from xlvalidate.core.text import printable
from xlvalidate.findings import Settings
from xlvalidate.reports import html_report, render


def page(report):
    return lxml.html.fromstring(render(report, "html").encode())


def words(element, name=None):
    found = element.find_class(name)[0] if name else element
    return " ".join(" ".join(found.itertext()).split())


def test_one_file_gets_its_verdict_contents_and_findings():
    shown = page(report_of(faulty(), settings=Settings(ignored=["unit-name"])))
    assert words(shown, "verdict").startswith("Failed 312 errors, 1 warning, 3 info.")
    assert words(shown, "failing").endswith("chargeState: 4 and 3. 312 errors")
    assert words(shown, "facts") == (
        "Format mzIdentML 1.3.0 Written by Linker 2.1 Crosslinkers DSSO "
        "crosslinks 1,200 linear peptides 40 spectra 1,240"
    )
    assert words(shown, "plot").startswith("Precursor mass error")
    rule = words(shown, "rule")
    for said in ("312 times", "20406", "the other half", "311 more", "Give both", "section 3.4.1"):
        assert said in rule
    for said in ("3 info not shown", "Ignored: unit-name", "PSI-MS 4.1.258"):
        assert said in words(shown.body)
    assert not shown.xpath("//table")


def test_many_files_get_an_overview_whose_links_lead_to_them():
    shown = page(mixed())
    assert [words(row) for row in shown.xpath("//table[@id='files']/tbody/tr")] == [
        "run.mzid failed 312 1 3 Linker 2.1 mzIdentML 1.3.0",
        "locked.mzid not checked",
        "good.mzid passed 0 0 0 mzIdentML 1.3.0",
    ]
    assert "pair-charge error 1 312" in words(shown, "producer")
    assert {link[1:] for link in shown.xpath("//a/@href")} <= set(shown.xpath("//@id"))


@pytest.mark.parametrize(
    ("file", "said"),
    [
        (file_report(), "Passed No findings."),
        (unchecked(), "Not checked Permission denied."),
        (file_report(finding(), complete=False), "not read to its end"),
        (file_report(baselined=4), "4 more findings known to the baseline"),
    ],
)
def test_the_verdict_tells_the_whole_truth(file, said):
    assert said in words(page(report_of(file)), "verdict")


def test_a_flood_gives_way_to_the_other_rules(monkeypatch):
    monkeypatch.setattr(html_report, "MAX_FINDINGS", 20)
    rare = [finding("rare")] * 4
    flood, whole = page(report_of(file_report(*[finding()] * 50, *rare))).find_class("rule")
    assert [len(rule.find_class("finding")) for rule in (flood, whole)] == [16, 4]
    assert "34 more findings of this rule not shown" in words(flood)


def test_the_page_names_nothing_outside_itself():
    content = render(mixed(), "html")
    assert not any(mark in content for mark in ("http:", "https:", "src=", "url(", "@import"))


@pytest.mark.parametrize("payload", HOSTILE, ids=ascii)
def test_text_from_a_file_stays_text(payload):
    def shape(report):
        return [(node.tag, node.keys()) for node in page(report).iter() if node.tag != "span"]

    assert shape(hostile(payload)) == shape(hostile("plain"))
    assert page(hostile(payload)).find_class("message")[0].text == printable(payload)
