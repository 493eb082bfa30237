"""Files whose right values are known are damaged, and `fix` gives back the true value or none."""

import re

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import xlvalidate
from tests.repair.helpers import damaged, fixed, results, without_entry
from tests.support import CORPUS, FIXTURES, needs_shared
from tests.writers.known_links import document, mass_of, sequences, term
from xlvalidate.repair.mzidentml.residue_lists import readings, spaced

QUICK = settings(
    max_examples=15,
    derandomize=True,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
RANDOM = st.randoms(use_true_random=True)
UNKNOWN = term("MS:1001460")
DSS, BS3, DSSO, SDA = "XLMOD:02001", "XLMOD:02000", "XLMOD:02126", "XLMOD:02134"
DSS_D4, DMTMM, DSG = "XLMOD:02002", "XLMOD:02208", "XLMOD:02006"
# Unimod's entry for the same reagent.
ALSO_TRUE = {DSS: "UNIMOD:1876", BS3: "UNIMOD:1876", DSSO: "UNIMOD:1842", SDA: "UNIMOD:2000"}
# Each with its residue. Most weigh as much as another entry, or nearly.
MODIFICATIONS = [
    *[("UNIMOD:35", "M"), ("UNIMOD:4", "C"), ("UNIMOD:21", "Y"), ("UNIMOD:40", "Y")],
    *[("UNIMOD:1", "K"), ("UNIMOD:52", "K"), ("UNIMOD:37", "K"), ("UNIMOD:36", "K")],
    *[("UNIMOD:280", "K"), ("UNIMOD:121", "K"), ("UNIMOD:1290", "K"), ("UNIMOD:1020", "K")],
    *[("UNIMOD:1878", "K"), ("XLMOD:01000", "S"), ("UNIMOD:2110", "K"), ("UNIMOD:1328", "C")],
]
TWENTY = (FIXTURES / "twenty-links.mzid").read_text("utf-8")
LABELLED = (FIXTURES / "labelled.mzid").read_text("utf-8")


def accessions(content):
    return set(re.findall(r'accession="((?:UNIMOD|XLMOD):\d+)"', content))


def locations(content):
    return re.findall(r'<Modification location="(\d+)"', content)


def questions(file):
    return {question["key"]: question for question in file.extra["fix"]["questions"]}


def undeclared(text):
    return re.sub(r"(?s)<ModificationParams>.*</ModificationParams>", "", text)


@settings(QUICK, max_examples=30)
@given(
    RANDOM,
    st.sampled_from(MODIFICATIONS),
    st.sampled_from([DSS, DSSO, SDA]),
    st.integers(2, 6),
    st.booleans(),
    st.booleans(),
)
def test_a_modification_gets_its_true_name_or_none(
    tmp_path, random, modification, reagent, digits, is_cut, stays_declared
):
    accession, residue = modification
    text = document(sequences(random, 2, middle=residue), reagent, modification=accession)
    exact = mass_of(accession)
    short = exact[: exact.index(".") + 1 + digits] if is_cut else f"{float(exact):.{digits}f}"
    text = text.replace(term(accession), UNKNOWN, 2 if stays_declared else 3)
    _, output = fixed(tmp_path, text.replace(exact, short), suggested=True)
    assert accessions((output or b"").decode()) <= {reagent, accession}


@QUICK
@given(
    RANDOM,
    st.sampled_from([DSS, BS3, DSSO, SDA, DSS_D4, DMTMM, DSG]),
    st.sampled_from(["", UNKNOWN]),
    st.sampled_from(["declared", "declared without its name", "not declared"]),
)
def test_a_link_gets_its_true_reagent_or_none(tmp_path, random, reagent, written, search):
    text = document(sequences(random, 4), reagent)
    text = text.replace(term(reagent), written, 2 if search == "declared" else 4)
    file, output = fixed(
        tmp_path, undeclared(text) if search == "not declared" else text, None, True
    )
    found = accessions((output or b"").decode())
    assert found <= {reagent, ALSO_TRUE.get(reagent)}
    if search == "declared" and not written:
        assert (found, file.passed) == ({reagent}, True)


@QUICK
@given(
    RANDOM, st.sampled_from([2, 20]), st.sampled_from([-1, 1]), st.sampled_from(["K", "KK", "KAK"])
)
def test_sites_that_are_off_by_one_become_true_or_stay(tmp_path, random, count, off, site):
    peptides = sequences(random, 2 * count, site)
    text = document(peptides, location=3 + off)
    file, output = fixed(tmp_path, text, suggested=True)
    # One step up from the first K, a link is on a K as well, or is as near to another.
    has_two_readings = off == 1 and site != "K"
    expected = locations(text) if has_two_readings else ["3"] * 2 * count
    assert locations((output or text.encode()).decode()) == expected
    assert file.passed == (count < 20 or (off, site) != (1, "KAK"))


@pytest.mark.parametrize("profile", ["standard", "pride"])
@pytest.mark.parametrize(
    ("distinct", "copies", "rule"),
    [(19, 2, "link-sites-shifted"), (20, 1, "link-sites-miscounted")],
)
def test_it_takes_twenty_distinct_links_for_an_error(tmp_path, profile, distinct, copies, rule):
    peptides = re.findall("<PeptideSequence>(.*?)<", TWENTY)[: 2 * distinct] * copies
    findings = fixed(tmp_path, document(peptides, location=4), profile=profile)[0].findings
    (finding,) = [each for each in findings if each.rule.startswith("link-site")]
    assert (finding.rule, finding.level) == (rule, "error" if distinct == 20 else "warning")


def with_residue_pair(position):
    """The links are on residue 6 of the protein and others, and should be on 5."""
    pair = term("MS:1002677", f"1.a:{position}:0.01:true")
    peptide = (
        '<PeptideHypothesis peptideEvidence_ref="e0"><SpectrumIdentificationItemRef '
        'spectrumIdentificationItem_ref="i0"/></PeptideHypothesis>'
    )
    group = (
        '<ProteinDetectionList id="proteins"><ProteinAmbiguityGroup id="group">'
        '<ProteinDetectionHypothesis id="protein" dBSequence_ref="db" passThreshold="true">'
        f"{peptide}{pair}</ProteinDetectionHypothesis></ProteinAmbiguityGroup>"
        "</ProteinDetectionList></AnalysisData>"
    )
    return TWENTY.replace('"K S"', '"K"').replace("</AnalysisData>", group)


@pytest.mark.parametrize(("position", "suggestion"), [(5, "-1"), (6, None)])
def test_residue_pairs_confirm_the_step_or_move_with_it(tmp_path, position, suggestion):
    text = with_residue_pair(position)
    assert questions(fixed(tmp_path, text)[0])["link-sites"]["suggestion"] == suggestion
    output = fixed(tmp_path, text, {"link-sites": "-1"})[1].decode()
    assert (set(locations(output)), "1.a:5:0.01:true" in output) == ({"3"}, True)


def test_sites_as_written_keep_their_error_and_the_wrong_step_is_refused(tmp_path):
    text = TWENTY.replace('"K S"', '"K"')
    file, output = fixed(tmp_path, text, {"link-sites": "as written"}, suggested=True)
    assert (output, file.passed, questions(file)) == (None, False, {})
    assert "does not fit" in fixed(tmp_path, text, {"link-sites": "+1"})[0].failure


def test_no_step_is_suggested_where_other_modifications_are_off_too(tmp_path):
    peptides = [f"{start}KAAMR" for start in ("AA", "AD", "DA", "DD")]
    text = document(peptides, location=2, modification="UNIMOD:35")
    file, output = fixed(tmp_path, text.replace('location="6"', 'location="5"'), suggested=True)
    assert output is None
    assert "4 other modifications" in questions(file)["link-sites"]["evidence"]


@pytest.mark.parametrize("named", ["", UNKNOWN])
def test_a_donor_of_no_declared_mass_is_reported_whatever_its_term(tmp_path, named):
    text = document(["AAKAAR", "ADKAAR"]).replace(term(DSS), named, 1)
    text = text.replace('Delta="138.068080"', 'Delta="1293.62"', 1)
    file, output = fixed(tmp_path, text, suggested=True)
    assert (output, file.rules["modification-not-searched"]) == (None, 1)


@pytest.mark.parametrize("key", ["reagent", "reagent/142.09 Da"])
def test_the_reagent_is_taken_from_an_answer_that_no_finding_asks_for(tmp_path, key):
    true = document(["ADKAAR", "AAKAAR"], DSS_D4)
    text = true.replace(term(DSS_D4), UNKNOWN)
    assert fixed(tmp_path, text)[1] is None
    assert without_entry(fixed(tmp_path, text, {key: "DSS-d4"})[1].decode()) == true


def test_a_bond_between_tyrosines_is_not_called_a_disulfide(tmp_path):
    for site, suggestion in (("C", "UNIMOD:2020 (Xlink:Disulfide)"), ("Y", None)):
        text = document([f"AD{site}AAR", f"AA{site}AAR"], "UNIMOD:2020")
        file, _ = fixed(tmp_path, undeclared(text).replace(term("UNIMOD:2020"), ""))
        assert questions(file)["reagent/-2.02 Da"]["suggestion"] == suggestion


def test_both_ends_in_a_peptide_of_a_pair_are_no_looplink(tmp_path):
    text = re.sub(r'(donor|acceptor)" value="3"', r'\1"', LABELLED)
    assert fixed(tmp_path, text)[0].passed
    heavier = damaged(('"854.997102"', '"1639.95"'), text=text)
    assert fixed(tmp_path, heavier, suggested=True)[1] is None


@pytest.mark.parametrize(
    ("text", "letters", "choices"),
    [
        ("STY", "S T Y", ()),
        ("K,R", "K R", ()),
        ("MET", None, ("M", "M E T")),
        ("Lys", None, ("K",)),
        ("SER, THR", None, ("S T", "S E R T H R")),
        *[(word, None, ()) for word in ("LYSINE", "NTERM", "CT", "ANY", "stY")],
    ],
)
def test_letters_get_spaces_only_if_they_spell_nothing_else(text, letters, choices):
    assert (spaced(text), readings(text)) == (letters, choices)


def test_a_three_letter_code_is_asked_about(tmp_path):
    text = TWENTY.replace('residues="K S"', 'residues="SER"')
    file, output = fixed(tmp_path, text, suggested=True)
    assert (output, questions(file)["residues/SER"]["choices"]) == (None, ["S", "S E R"])
    file, output = fixed(tmp_path, text, {"residues/SER": "S"})
    assert (file.passed, output.count(b'residues="S"')) == (True, 2)


@pytest.mark.parametrize("named", ["", UNKNOWN])
@pytest.mark.parametrize("is_declared", [True, False])
def test_a_heavy_link_with_the_light_mass_gets_no_name(tmp_path, named, is_declared):
    text = damaged(('"142.093187">', '"138.06808">'), (term(DSS_D4), named), text=LABELLED)
    file, output = fixed(tmp_path, text if is_declared else undeclared(text), suggested=True)
    assert output is None
    assert any("heavy form" in advice for advice in file.extra["fix"]["advice"].values())


def test_links_of_an_unknown_reagent_are_judged_by_those_of_its_mass(tmp_path):
    peptides = [each.replace("KS", "KA") for each in re.findall("<PeptideSequence>(.*?)<", TWENTY)]
    text = undeclared(document(peptides, location=4)).replace(term(DSS), UNKNOWN)
    file, _ = fixed(tmp_path, text)
    assert "link-sites-miscounted" in file.rules
    file, output = fixed(tmp_path, text, suggested=True)
    assert (file.passed, set(locations(output.decode()))) == (True, {"3"})
    assert accessions(output.decode()) == {ALSO_TRUE[DSS]}


@pytest.mark.parametrize(("name", "donors"), [("crosslink donor", 2), ("crosslink acceptor", None)])
def test_a_second_acceptor_with_the_mass_is_a_donor_only_by_its_name(tmp_path, name, donors):
    terms = term(DSS) + term("MS:1002510", 0).replace("crosslink acceptor", name)
    start = '<SearchModification fixedMod="false" massDelta="138.06808" residues="K">'
    added = f"{start}{terms}</SearchModification></ModificationParams>"
    text = document(["ADKAAR", "AAKAAR"]).replace("</ModificationParams>", added)
    _, output = fixed(tmp_path, text, suggested=True)
    assert (output and output.partition(b"<ModificationParams>")[2].count(b"MS:1002509")) == donors


@needs_shared
def test_the_official_example_with_shifted_sites_gets_true_ones_and_does_not_pass(tmp_path):
    path = CORPUS / "mzid/PSI-1.2/xiFDR-CrossLinkExample_single_run.mzid.gz"
    output = tmp_path / "out.mzid"
    (file,) = xlvalidate.fix(path, to=output, suggested=True).files
    # Its donors of impossible masses stay an error.
    assert (file.passed, file.rules["crosslink-donor-reagent"]) == (False, 197)
    rows = results(output.read_bytes())
    sites = {(row["sequence"], int(site)) for row in rows for site in row["sites"]}
    assert len(sites) > 100
    assert all(site <= 1 or sequence[site - 1] in "KSTY" for sequence, site in sites)


def test_no_step_is_suggested_where_only_the_acceptors_miss(tmp_path):
    acceptor = 'location="{}" monoisotopicMassDelta="0"'
    text = TWENTY.replace(acceptor.format(4), acceptor.format(5))
    file, output = fixed(tmp_path, text, suggested=True)
    (question,) = file.extra["fix"]["questions"]
    assert (question["key"], file.passed, output) == ("link-sites", False, None)
