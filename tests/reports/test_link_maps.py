"""The passing links in the HTML report, and their pictures."""

import random

from lxml import html

from tests.reports.samples import HOSTILE
from tests.support import CORPUS, FIXTURES, needs_shared, run_main
from xlvalidate.reports import link_maps


def page(*words):
    return html.fromstring(run_main(*words, "--format", "html").stdout)


def test_the_checklist_comes_before_the_links_and_those_before_the_findings():
    shown = page(FIXTURES / "complete.mzid", "--profile", "pride", "--min-level", "info")
    titles = shown.xpath("//main//h3/text()")
    assert titles[:2] == ["Submission checklist", "The crosslinks that pass"]
    assert shown.xpath("//figure[contains(@class, 'links')]//path[@class='link']")


@needs_shared
def test_only_passing_targets_are_counted():
    """xiFDR's own summary has these, beside 6 decoy pairs."""
    shown = page(CORPUS / "fdr/celegans_S2_rp.mzid.gz")
    said = " ".join(shown.find_class("result")[0].text_content().split())
    assert said.startswith("449 target matches and 301 residue pairs (255 self, 46 heteromeric)")


def test_a_thousand_proteins_are_drawn_by_the_most_linked():
    draw = random.Random(0).randint
    pairs = [("self", f"P{n}", draw(1, 99), f"P{n}", draw(1, 99)) for n in range(1000)]
    pairs += [("heteromeric", f"P{n}", 5, f"P{n + 1}", 7) for n in range(999)]
    pairs += [("heteromeric", "P700", n, HOSTILE[0], 1) for n in range(1, 9)]
    pairs += [("self", "P900", n, "P900", 50) for n in range(1, 9)] + [("self", "P1", 0, "P1", 3)]
    drawn = html.fromstring(link_maps.render({"pairs": pairs, "lengths": {"P900": 400}}))
    bars, circle = (figure.xpath(".//title/text()") for figure in drawn.xpath("//figure"))
    assert (len(bars), bars[0]) == (link_maps.MOST_BARS, "P900")
    assert (len(circle), set(circle[:2])) == (link_maps.MOST_IN_CIRCLE, {"P700", HOSTILE[0]})
    assert not drawn.xpath("//script")
    assert "Not drawn: 1 residue pair" in drawn.text_content()


def test_the_last_link_is_not_called_the_length_of_a_protein():
    pairs = [("self", "A", 2, "A", 9), ("self", "B", 2, "B", 9)]
    text = link_maps.render({"pairs": pairs, "lengths": {"A": 0, "B": 50}})
    assert "1 pair, at least 9 residues" in text
    assert "1 pair, 50 residues" in text
    assert "no length for 1 protein." in text
