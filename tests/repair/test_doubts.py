"""Faults that look like those with one right repair, and are not."""

import re

import pytest

from tests.repair.helpers import COMPLETE, damaged, fixed, without_entry
from tests.support import FIXTURES

PLACED = 'start="49" end="58" pre="R" post="Q"'
ISOBARIC_TWIN = ("QQSPLK</Seq>", "EIMCDAGTVRK</Seq>"), ('length="64"', 'length="69"')
UNKNOWN = '<cvParam cvRef="PSI-MS" accession="MS:1001460" name="unknown modification" value="{}"/>'
ACETYL = '<cvParam cvRef="UNIMOD" accession="UNIMOD:1" name="Acetyl"/>'
BS3 = '<cvParam cvRef="XLMOD" accession="XLMOD:02000" name="BS3"/>'
ACCEPTOR_TERM = '<cvParam cvRef="PSI-MS" accession="MS:1002510"'
PAIR_TERM = (
    '<cvParam cvRef="PSI-MS" accession="MS:1002511" name="crosslink spectrum identification item" '
    'value="9"/>'
)
ORDINARY = (FIXTURES / "ordinary.mzid").read_text("utf-8")
PLAIN = '<cvParam cvRef="PSI-MS" accession="MS:1002495" name="no special processing"/>'
SCORE = 'name="xi:score" value="12.5"/>'
RESIDUES = {"E": 129.04259, "L": 113.08406, "M": 131.04049, "C": 160.03065, "D": 115.02694}


def peptide(name, sequence, location=None, mass=None, term=None):
    """The edit that adds one."""
    term = term or UNKNOWN.format("")
    change = f'<Modification location="{location}" monoisotopicMassDelta="{mass}">{term}'
    inner = f"<PeptideSequence>{sequence}</PeptideSequence>"
    inner += f"{change}</Modification>" if mass else ""
    return '<Peptide id="nc2">', f'<Peptide id="{name}">{inner}</Peptide><Peptide id="nc2">'


def filtered(term):
    own = f"<DatabaseFilters><Filter><FilterType>{term}</FilterType></Filter></DatabaseFilters>"
    return "</Threshold>", f"</Threshold>{own}"


DOUBTS = {
    "isobaric twin": [*ISOBARIC_TWIN, (PLACED, 'pre="R" post="K"')],
    "flanks of the isobaric twin": [*ISOBARIC_TWIN, (PLACED, PLACED.replace("Q", "K"))],
    "far off, with other flanks": [(PLACED, 'start="30" end="39" pre="K" post="W"')],
    "a second place": [
        (
            '<PeptideEvidence id="e_lin_P10001"',
            '<PeptideEvidence id="twin" peptide_ref="lin" dBSequence_ref="db_P10001" start="149" '
            'end="158"/><PeptideEvidence id="e_lin_P10001"',
        )
    ],
    "a scored link site": [('start="5" end="15"', 'start="4" end="14"'), ("11.a:9:", "11.a:8:")],
    "a Seq without its methionine": [("<Seq>MGERSN", "<Seq>GERSN")],
    "a placeholder for the start": [
        ("<Seq>MSTR … </Seq>", ""),
        (PLACED, 'start="1" end="-1" pre="R" post="Q"'),
    ],
    "a start past the protein": [("<Seq>MSTR … </Seq>", ""), (PLACED, 'start="60"')],
    "an enzyme of another name": [
        (
            '<Enzyme id="enzyme_ms2" … </Enzyme>',
            '<Enzyme id="own" name="Chymotrypsin" missedCleavages="2">'
            "<SiteRegexp>(?&lt;=[KR])(?!P)</SiteRegexp></Enzyme>",
        )
    ],
    "half of the reagent on each end": [
        ('massDelta="138.06808"', 'massDelta="69.03404"'),
        ('massDelta="0"', 'massDelta="69.03404"'),
    ],
    "no reagent on the acceptor": [(BS3, ""), (ACCEPTOR_TERM, ACETYL + ACCEPTOR_TERM)],
    "an end that may be another link's": [
        ('acceptor" value="4"', 'acceptor"'),
        ('acceptor" value="3"', 'acceptor" value="4"'),
    ],
    "a small letter": [peptide("twin", "VLNEEGsAFDR")],
    "unreadable locations": [
        peptide("one", "AAAK", "N-term", 42.010565, ACETYL),
        peptide("two", "AAAK", "K4", 42.010565, ACETYL),
    ],
    "a tolerance as text": [
        ("<ParentTolerance> … </ParentTolerance>", "<ParentTolerance>10 ppm</ParentTolerance>")
    ],
    "a score as text": [('name="xi:score" value="16.5"/>', 'name="xi:score">16.5</cvParam>')],
    "a filter with a value": [
        filtered(
            '<cvParam cvRef="PSI-MS" accession="MS:1001020" name="DB filter taxonomy" value="Mus"/>'
        )
    ],
    "a filter in free text": [filtered('<userParam name="human only"/>')],
    "a word for residues": [('residues="K S T Y"', 'residues="NTERM"')],
    "two peptides in one": [("VLNEEGSAFDR</Pep", "VLNEEG SAFDR</Pep")],
    "another level": [
        ('name="crosslinked PSM-level global', 'name="crosslinked link-level global')
    ],
    "a second enzyme": [('name="Trypsin"', 'name="Trypsin+LysC"')],
    "another modification": [('name="Oxidation"', 'name="Deoxidation"')],
    "another ion": [('name="param: b ion"', 'name="param: q ion"')],
    "evidence in another case": [
        ('Ref peptideEvidence_ref="e_lin', 'Ref peptideEvidence_ref="e_LIN')
    ],
    "a mass table that counts the modification": [
        ('<Modification location="4" residues="C" … </Modification>', ""),
        (
            "</Enzymes>",
            '</Enzymes><MassTable id="table" msLevel="1 2">'
            + "".join(f'<Residue code="{code}" mass="{mass}"/>' for code, mass in RESIDUES.items())
            + "</MassTable>",
        ),
    ],
    "a protease that its rule is not": [
        (
            '<Enzyme id="enzyme_ms2" … </Enzyme>',
            '<Enzyme id="own" name="Pepsin pH2" missedCleavages="2">'
            "<SiteRegexp>(?&lt;=[FWYL])(?!P)</SiteRegexp></Enzyme>",
        )
    ],
    "two enzymes and one rule": [
        (
            '<Enzyme id="enzyme_ms2" … </Enzyme>',
            '<Enzyme id="own" name="Trypsin+GluC" missedCleavages="2">'
            "<SiteRegexp>(?&lt;=[KR])(?!P)</SiteRegexp></Enzyme>",
        )
    ],
    "another enzyme without its sign": [('name="Trypsin"', 'name="TrypsinP"')],
    "the opposite": [('name="non-leading protein"', 'name="leading"')],
    "a label for a site": [('name="Oxidation"', 'name="Oxidation (heavy)"')],
    "thousands": [('numSequencesSearched="4"', 'numSequencesSearched="20.000"')],
    "a bare acceptor": [
        (
            "VLNEEGSAFDR</PeptideSequence>",
            'VLNEEGSAFDR</PeptideSequence><Modification location="7" monoisotopicMassDelta="0"/>',
        )
    ],
    "a modification that says it is elsewhere": [
        ('location="3" residues="M"', 'location="5" residues="M"'),
        ('<cvParam cvRef="UNIMOD" accession="UNIMOD:35" name="Oxidation"/>', UNKNOWN.format("")),
    ],
    "the partner as a modification": [
        (
            "ELMCDAGTVR</PeptideSequence>",
            'ELMCDAGTVR</PeptideSequence><Modification location="8" '
            f'monoisotopicMassDelta="1112.5502">{UNKNOWN.format("")}</Modification>',
        ),
        ('"584.261150"', '"1140.536250"'),
        ('name="xi:score" value="16.5"/>', f'name="xi:score" value="16.5"/>{PAIR_TERM}'),
    ],
    "a program that its term calls otherwise": [
        (
            'accession="MS:1002544" name="xi"',
            'accession="MS:1001456" name="analysis software" value="Mascot"',
        )
    ],
    "only a substitution fits": [peptide("new", "AAVGK", 3, 14.01565)],
    "its value names another": [peptide("new", "AKGR", 2, 42.010565, UNKNOWN.format("Trimethyl"))],
}


@pytest.mark.parametrize("doubt", DOUBTS)
def test_it_is_left_even_with_suggestions(tmp_path, doubt):
    file, output = fixed(tmp_path, damaged(*DOUBTS[doubt]), suggested=True)
    assert file.rules
    assert (file.failure, output) == (None, None)


def test_a_syllable_in_front_makes_another_peak_list(tmp_path):
    text = ORDINARY.replace('_ref="sd"', '_ref="untreated"').replace('id="sd"', 'id="treated"')
    file, output = fixed(tmp_path, text, suggested=True)
    assert (file.rules["reference-dangling"], output) == (2, None)


def test_a_stray_pair_term_does_not_make_a_crosslinking_search(tmp_path):
    _, output = fixed(tmp_path, damaged((SCORE, SCORE + PAIR_TERM), text=ORDINARY))
    assert without_entry(output.decode()) == ORDINARY


@pytest.mark.parametrize(
    "sign",
    [
        (
            "</AdditionalSearchParams>",
            '<userParam name="cross_link:mass" value="138.068"/></AdditionalSearchParams>',
        ),
        (
            SCORE,
            f'{SCORE}<cvParam cvRef="PSI-MS" accession="MS:1001868" '
            'name="distinct peptide-level q-value" value="0.01"/>',
        ),
    ],
)
def test_special_processing_is_not_denied_against_a_sign_of_it(tmp_path, sign):
    file, output = fixed(tmp_path, damaged((PLAIN, ""), sign, text=ORDINARY), suggested=True)
    (question,) = file.extra["fix"]["questions"]
    assert (question["key"], output) == ("special-processing", None)


@pytest.mark.parametrize("name", ["Oxidation (M)", "oxidation", "Oxidaton", ""])
def test_a_name_that_says_nothing_else_is_mended(tmp_path, name):
    file, output = fixed(tmp_path, damaged(('name="Oxidation"', f'name="{name}"')))
    assert not file.rules
    assert name == "oxidation" or output.count(b'name="Oxidation"') == 3


def test_the_end_of_a_looplink_gets_the_value_of_the_other(tmp_path):
    _, output = fixed(tmp_path, damaged(('acceptor" value="4"', 'acceptor"')))
    assert without_entry(output.decode()) == COMPLETE


def test_an_attribute_can_be_misspelt_in_its_name_and_its_value(tmp_path):
    _, output = fixed(tmp_path, damaged(('isDecoy="true"', 'isdecoy="True"')))
    assert without_entry(output.decode()) == COMPLETE


def sda_product(*others, location=2, value=""):
    """It weighs as much as NIPCAM, which Unimod has on cysteine."""
    edits = [peptide(sequence, sequence, location, 99.068414) for sequence in others]
    return damaged(peptide("own", "ACGR", 2, 99.068414, UNKNOWN.format(value)), *edits)


@pytest.mark.parametrize(
    ("text", "errors", "is_named"),
    [
        (sda_product("AYGR", "ASGR"), 0, False),
        (sda_product("AYGR"), 1, False),
        (sda_product("AYGR", "SSGR", location=1), 1, False),
        (sda_product("AYGR", "ASGR", value="NIPCAM"), 1, True),
    ],
    ids=["mostly elsewhere", "as often", "perhaps on the terminus", "named by its value"],
)
def test_an_entry_that_fits_by_chance_is_no_error(tmp_path, text, errors, is_named):
    file, output = fixed(tmp_path, text)
    assert (file.extra["fix"]["before"]["error"], bool(output)) == (errors, is_named)


def test_a_mass_that_is_declared_on_the_residue_of_an_entry_is_asked_about(tmp_path):
    start = '<SearchModification fixedMod="false" massDelta="99.068414" residues="C">'
    declared = f"{start}{UNKNOWN.format('')}</SearchModification></ModificationParams>"
    text = damaged(("</ModificationParams>", declared), text=sda_product("AYGR", "ASGR"))
    file, output = fixed(tmp_path, text, suggested=True)
    (question,) = file.extra["fix"]["questions"]
    assert (output, file.rules["modification-not-unknown"]) == (None, 2)
    assert question["choices"] == ["UNIMOD:17 (NIPCAM)", "none of these"]


def test_one_mass_on_two_terminal_residues_has_two_names(tmp_path):
    text = damaged(peptide("q", "QAGR", 0, -17.026549), peptide("c", "CAGR", 0, -17.026549))
    file, output = fixed(tmp_path, text)
    assert file.passed
    assert re.findall(rb"UNIMOD:(28|385)\"", output) == [b"28", b"385"]


def test_each_undeclared_reagent_has_its_question_and_none_is_called_unknown(tmp_path):
    text = re.sub(r'(?s)<SearchModification [^>]*(138|"0").*?</SearchModification>', "", COMPLETE)
    text = re.sub(r".*MS:1003393.*\n", "", text).replace(BS3, "")
    file, _ = fixed(tmp_path, text.replace("138.06808", "142.093187", 1))
    heavy, light = file.extra["fix"]["questions"]
    assert (heavy["key"], light["key"]) == ("reagent/142.09 Da", "reagent/138.07 Da")
    assert "XLMOD:02004 (BS3-d4)" in heavy["choices"]
    assert "unknown" not in (heavy["suggestion"], light["suggestion"])


def test_a_donor_gets_no_reagent_of_another_search(tmp_path):
    donor = '<SearchModification fixedMod="false" massDelta="138.06808" … </SearchModification>'
    declared = re.search(donor.replace(" … ", "(?s:.*?)"), COMPLETE)[0]
    other = declared.replace("XLMOD:02000", "XLMOD:02001").replace("BS3", "DSS")
    stub = '<SearchModification fixedMod="false" massDelta="54.010565"'
    text = damaged((BS3, ""), (stub, other + stub))
    _, output = fixed(tmp_path, re.sub(r".*MS:1003393.*\n", "", text))
    assert b"XLMOD:02000" in re.search(rb'(?s)<Peptide id="x1_d">.*?</Peptide>', output)[0]
