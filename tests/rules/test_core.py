"""The rules of the core specification: above all what is legal, and what gives one finding only."""

import pytest

from tests.examples import edited
from tests.rules.consistency import after, before, term
from tests.support import ROOT
from xlvalidate.engine.entries import read_yaml
from xlvalidate.session.options import Options
from xlvalidate.session.validator import Validator

RULES = tuple(
    rule["id"]
    for path in sorted(ROOT.glob("rules/mzidentml/core-*.yaml"))
    for rule in read_yaml(path).plain()["rules"]
)
V12 = ('1.3" version="1.3.0"', '1.2" version="1.2.0"')
V11 = ('1.3" version="1.3.0"', '1.1" version="1.1.0"')
SETTINGS = "<AdditionalSearchParams>"
FIRST_ID = "controllerType=0 controllerNumber=1 scan=11"
THERMO = '"MS:1000768" name="Thermo nativeID format"'
COMBINED = (THERMO, '"MS:1002647" name="Thermo nativeID format, combined spectra"')
TWO_IDS = (FIRST_ID, f"{FIRST_ID},{FIRST_ID}4")
TRYPSIN = '"MS:1001251" name="Trypsin"'
NO_CLEAVAGES = ('missedCleavages="1"', "")
PHOSPHO = '<cvParam cvRef="UNIMOD" accession="UNIMOD:21" name="Phospho"/>'
UNKNOWN = (PHOSPHO, term("MS:1001460", "unknown modification"))
NO_POSITION = ('start="5" end="12"', "")
NO_REF = ('<PeptideEvidenceRef peptideEvidence_ref="e_phos"/>', "")
NO_CHROMOSOME = ('<cvParam cvRef="PSI-MS" accession="MS:1002637" … </DBSequence>', "</DBSequence>")
ASCORE_LIMIT = term("MS:1002556", "Ascore threshold", 19, "").replace(" />", "/>")
GROUP_PASSES = 'protein group passes threshold" value="true"'
Y_ION = '"MS:1001220" name="frag: y ion"'


def without(accession):
    return f'<cvParam cvRef="PSI-MS" accession="{accession}" … />', ""


def search_type(accession):
    return '"MS:1001083" name="ms-ms search"', f'"{accession}" name="x"'


def peptide(sequence, *parts):
    text = (
        f'<Peptide id="new"><PeptideSequence>{sequence}</PeptideSequence>{"".join(parts)}</Peptide>'
    )
    return before("<PeptideEvidence id=", text)


def modification(location, mass, *terms):
    attributes = f'location="{location}" monoisotopicMassDelta="{mass}"'
    return f"<Modification {attributes}>{''.join(terms)}</Modification>"


def evidence(protein, start, more=""):
    where = f'dBSequence_ref="{protein}" start="{start}" end="{start + 9}" {more}'
    return before("</SequenceCollection>", f'<PeptideEvidence id="new" peptide_ref="lin" {where}/>')


CAM = modification(4, 57.021464, term("MS:1003393", "ref", "cam"), term("UNIMOD:4", "x"))
OXIDATION = modification(3, 15.9949, term("UNIMOD:35", "x"), term("MS:1003393", "ref", "ox"))

# Each case: its edits, then the start of each finding as "level rule", and a text in it after ":".
LINEAR = {
    "clean in 1.2": ([V12],),
    "clean in 1.1": ([V11],),
    "1.1 needs no special processing": ([V11, without("MS:1002491"), without("MS:1002635")],),
    "de novo is special processing": (
        [search_type("MS:1001010"), (f"{SETTINGS} … </AdditionalSearchParams>", "")],
        "warning localisation-undeclared",
    ),
    "a search for links that found none": (
        [
            without("MS:1002491"),
            without("MS:1002635"),
            before("</SearchModification>", term("MS:1002509", "x", 1)),
        ],
        "error special-processing-missing",
        "warning localisation-undeclared",
    ),
    "id form in 1.1": ([V11, (FIRST_ID, "11")], "warning spectrum-id-form: bare number"),
    "id of another format": ([(FIRST_ID, "scan=11")], "error spectrum-id-form: MS:1000776"),
    "scan 0 is no Thermo scan": ([("scan=11", "scan=0")], "error spectrum-id-form"),
    "any mzML id": ([(THERMO, '"MS:1001530" name="x"'), (FIRST_ID, "run=1, first")],),
    "bare number as mzML id": (
        [(THERMO, '"MS:1001530" name="x"'), (FIRST_ID, "11")],
        "warning spectrum-id-definition: A bare number",
    ),
    "one spectrum spelled twice": ([("scan=12", "scan=+011")], "error spectrum-repeated"),
    "unknown id format": ([(THERMO, '"MS:9999999" name="x"'), (FIRST_ID, "11")],),
    "dangling peak list": ([('scan=11" spectraData_ref="sd"', 'x" spectraData_ref="s"')],),
    "undeclared list in 1.2": ([V12, TWO_IDS], "warning spectrum-id-list: does not declare"),
    "declared list in 1.2": ([V12, COMBINED, TWO_IDS],),
    "bad part of a list": ([V12, COMBINED, (FIRST_ID, "scan=1,scan=2")], "error spectrum-id-form"),
    "repeated spectrum in 1.1": ([V11, ("scan=12", "scan=11")], "warning spectrum-repeated"),
    "library search": ([search_type("MS:1001031"), NO_POSITION, NO_REF],),
    "misspelt de novo": (
        [('"MS:1001083" name="ms-ms search"', '"MS:101010" name="de novo search"'), NO_REF],
    ),
    "no database": ([("MS:1001348", "MS:1000394"), NO_POSITION, NO_REF],),
    "the schema of 1.1 demands evidence": ([V11, NO_REF],),
    "no end": ([('end="12"', "")], "error evidence-position-missing: has no end."),
    "unreadable start": ([('start="5"', 'start="five"')],),
    "end before start": ([('end="12"', 'end="4"')], "error evidence-position-invalid: before"),
    "reverse strand": ([('start="5" end="12"', 'start="36" end="13" frame="-1"')],),
    "termini": ([('location="3"', 'location="0"'), ('location="5"', 'location="9"')],),
    "no location": ([('location="3"', "")],),
    "past the C-terminus": ([('location="3"', 'location="10"')], "error modification-location"),
    "unknown, and in Unimod": ([UNKNOWN], "error modification-not-unknown: UNIMOD:21 (Phospho)"),
    "unknown at another residue": ([UNKNOWN, ('location="3"', 'location="6"')],),
    "unknown beyond 0.01 Da": ([UNKNOWN, ('"79.966331"', '"79.99"')],),
    "unknown beyond the parent tolerance": (
        [UNKNOWN, ('"79.966331"', '"79.97"'), *[('value="10"', 'value="1"')] * 2],
    ),
    "unknown at a terminus": (
        [UNKNOWN, ('"3" monoisotopicMassDelta="79.966331"', '"0" monoisotopicMassDelta="42.0106"')],
        "error modification-not-unknown: on N-term",
    ),
    "a protein's terminus only": (
        [
            UNKNOWN,
            ('"3" monoisotopicMassDelta="79.966331"', '"0" monoisotopicMassDelta="238.2297"'),
        ],
    ),
    "a neutral loss names nothing": (
        [(PHOSPHO, term("MS:1001524", "fragment neutral loss", 98))],
        "error modification-unnamed",
    ),
    "an unknown accession may name it": ([("UNIMOD:21", "UNIMOD:99999")],),
    "unspecific cleavage": ([(TRYPSIN, '"MS:1001956" name="x"'), NO_CLEAVAGES],),
    "no cleavage": ([(TRYPSIN, '"MS:1001955" name="x"'), NO_CLEAVAGES],),
    "an empty enzyme": (
        [("<EnzymeName> … </EnzymeName>", ""), NO_CLEAVAGES],
        "error enzyme-undefined",
    ),
    "only a regexp": ([("<EnzymeName> … </EnzymeName>", r"<SiteRegexp>W\K(?!P)</SiteRegexp>")],),
    "a fingerprint has rank 0": ([search_type("MS:1001081"), ('rank="1"', 'rank="0"')],),
    "a malformed score has its own finding": ([("2:1000:5:true", "1000")],),
    "a score at the C-terminus": ([("2:1000:5:true", "2:1000:0|9:true")],),
    "one of several positions": (
        [("4|5:false", "4|10:false")],
        "error localisation-score-position",
    ),
    "a false localisation rate": ([(ASCORE_LIMIT, term("MS:1002380", "x", 0.05))],),
    "no modification threshold": (
        [(ASCORE_LIMIT, term("MS:1002672", "x"))],
        "error localisation-no-threshold",
    ),
    "an unreadable index": ([('index" value="2"', 'index" value="two"')],),
    "fixed modifications need no score": (
        [without("MS:1001985")] * 3 + [('fixedMod="false"', 'fixedMod="true"')] * 2,
    ),
    "a variable modification with no mass": (
        [('monoisotopicMassDelta="79.966331"', ""), *[without("MS:1001985")] * 2],
        "error localisation-score-missing",
    ),
    "a bond between residues is no modification of one": (
        [peptide("AQAK", modification(2, -17.0265, UNKNOWN[1], term("MS:1002504", "x", 1)))],
    ),
    "no threshold of either kind": (
        [
            ('"MS:1002354" name="PSM-level q-value"', '"MS:1001494" name="x"'),
            (ASCORE_LIMIT, term("MS:1002672", "x")),
            ("4|5:false", "4|5:true"),
            ('passThreshold="true"', 'passThreshold="false"'),
        ],
        "error no-threshold-fails",
    ),
    "the specification's own peptide-level score": (
        [before("</SpectrumIdentificationItem>", term("MS:1001868", "x", 0.01))],
        "warning peptide-scoring-undeclared",
    ),
    "decoys need no genome": (
        [NO_CHROMOSOME, without("MS:1002640"), *[('isDecoy="false"', 'isDecoy="true"')] * 3],
    ),
    "a sequence is reported once": ([NO_CHROMOSOME], "error genome-chromosome-missing"),
    "no proteogenomics": ([NO_CHROMOSOME, without("MS:1002640"), without("MS:1002635")],),
}
CROSSLINKED = {
    "order of modifications": ([peptide("ELMCDAGTVR", CAM, OXIDATION)], "error peptide-repeated"),
    "links with no declaration have their own finding": ([without("MS:1002494")] * 2,),
    "fewer digits": (
        [peptide("ELMCDAGTVR", CAM.replace("57.021464", "57.02"), OXIDATION)],
        "error peptide-repeated",
    ),
    "placeholders may be two places": (
        [evidence("db_P10001", 49), *[('start="49" end="58"', 'start="0" end="0"')] * 2],
        *["error evidence-position-invalid"] * 2,
    ),
    "an id ref with no value": (
        [('id ref" value="ox"', 'id ref"')],
        "error modification-ref-dangling",
    ),
    "fewer modifications": ([peptide("ELMCDAGTVR", CAM)],),
    "another link value": (
        [
            peptide(
                "AYPPKEDR",
                modification(5, 0, term("MS:1003393", "x", "BS3_a"), term("MS:1002510", "x", 9)),
            )
        ],
    ),
    "a substitution": (
        [
            peptide(
                "VLNEEGSAFDR",
                '<SubstitutionModification originalResidue="V" replacementResidue="A"'
                ' location="1"/>',
            )
        ],
    ),
    "entries of an archive": ([peptide(""), ('"new"', '"old"'), peptide("")],),
    "another position": ([evidence("db_P10001", 2)], "warning evidence-ref-incomplete: 1 of the 2"),
    "another frame": ([evidence("db_P10001", 49, 'frame="2"')], "warning evidence-ref-incomplete"),
    "another database": (
        [
            evidence("db_P10003", 2),
            ('"P10003" searchDatabase_ref="sdb"', '"P10003" searchDatabase_ref="b"'),
        ],
    ),
    "a dangling citation": ([('_ref="e_nc2_P10003"', '_ref="nothing"')],),
    "one spectrum in two lists of one identification": ([("index=7", "index=1")],),
    "one spectrum twice in a list": ([("index=8", "index=7")], "error spectrum-repeated"),
    "a group fails": (
        [(GROUP_PASSES, GROUP_PASSES.replace("true", "0"))],
        "error protein-count-wrong: failing",
    ),
    "an unreadable verdict": (
        [(GROUP_PASSES, GROUP_PASSES.replace("true", "True"))],
        "error protein-group-verdict-missing: 'True'",
    ),
    "a representative with no role": (
        [without("MS:1002401")],
        "error protein-role-missing: lacks MS:1002401",
    ),
    "both roles": (
        [after('name="non-leading protein"/>', term("MS:1002401", "x"))],
        "error protein-role-conflict",
    ),
    "a second threshold": (
        [
            after('name="no threshold"/>', term("MS:1002354", "x", 0.01)),
            ('"stub1" rank="1" passThreshold="true"', '"stub1" rank="1" passThreshold="false"'),
        ],
    ),
    "no threshold for proteins": (
        [
            (
                '<cvParam cvRef="PSI-MS" accession="MS:1002677" … </Threshold>',
                term("MS:1001494", "x") + "</Threshold>",
            ),
            ('"db_P10003" passThreshold="true"', '"db_P10003" passThreshold="0"'),
            (GROUP_PASSES, GROUP_PASSES.replace("true", "false")),
            ('proteins" value="2"', 'proteins" value="1"'),
        ],
        "error no-threshold-fails: ProteinAmbiguityGroup",
        "warning no-threshold-non-leading: h_P10003",
    ),
    "two groupings": ([after(SETTINGS, term("MS:1002497", "x"))], "error peptide-grouping-term"),
    "a crosslink needs the pair's verdict": (
        [('"MS:1003339"', '"MS:1002500"')],
        "error peptide-verdict-missing: MS:1003339",
    ),
    "within a pair, the crosslinking rules compare": (
        [('peptide-pair passes threshold" value="true"', 'x" value="false"')],
    ),
    "two pairs of one group": (
        [("GLDEKNVSTAEIR-TIDYKPEAR", "AAFTKQAADEK-AYPPKEDR")] * 2,
        "error peptide-group-disagrees: 0.02 here, but 0.01",
    ),
    "equal as numbers and booleans": (
        [("GLDEKNVSTAEIR-TIDYKPEAR", "AAFTKQAADEK-AYPPKEDR")] * 2
        + [('sequence-level global FDR" value="0.02"', 'x" value="1e-2"')] * 2
        + [('peptide-pair passes threshold" value="true"', 'x" value="1"')] * 2,
    ),
    "link ends and stubs need no localisation score": (
        [
            (
                'id="ms3" … </AdditionalSearchParams>',
                f'id="ms3" … {term("MS:1002491", "x")}</AdditionalSearchParams>',
            ),
            *[
                (f'value="{code}"/>', f'value="{code}" />{term("MS:1002504", "x", 1)}')
                for code in "AT"
            ],
        ],
    ),
    "an id of another protocol": (
        [('ref" value="DSSO_stub_a"', 'ref" value="DSSO_w"')],
        "error modification-ref-dangling: the protocol 'ms3'",
    ),
    "an unused peptide resolves in any protocol": (
        [
            peptide(
                "AKR",
                modification(
                    2, 54.01, term("MS:1003393", "x", "DSSO_stub_a"), term("UNIMOD:1842", "x")
                ),
            )
        ],
    ),
    "an unused peptide resolves in none": (
        [
            peptide(
                "AMR", modification(2, 16, term("MS:1003393", "x", "oxi"), term("UNIMOD:35", "x"))
            )
        ],
        "error modification-ref-dangling: any protocol",
    ),
    "siblings": ([('"7:P"', '"7"')] * 2 + [('"7:C"', '"7"')] * 2,),
    "children only": ([('"7:P"', '"7:C"')] * 2, "error multi-spectra-roles: no parent"),
    "a malformed role has its own finding": ([('"7:P"', '"7:p"')] * 2,),
    "a precursor ion": ([(Y_ION, '"MS:1001523" name="x"'), ('index="2 3 4"', 'index="0"')],),
    "immonium ions": ([(Y_ION, '"MS:1001239" name="x"'), ('index="2 3 4"', 'index="2 3 4 10"')],),
    "arrays against the index": (
        [('index="2 3 4"', 'index="2 3"')],
        "warning ion-array-lengths: names 2",
    ),
    "a consensus is no fractionation": (
        [without("MS:1003332")] * 4
        + [without("MS:1003336")] * 2
        + [after(SETTINGS, term("MS:1002492", "x"))],
    ),
}
CASES = [
    pytest.param(base, edits, expected, id=name)
    for base, cases in (("phospho.mzid", LINEAR), ("complete.mzid", CROSSLINKED))
    for name, (edits, *expected) in cases.items()
]


@pytest.fixture(scope="module")
def validator():
    return Validator(Options(select=RULES, max_per_rule=0))


@pytest.mark.parametrize(("base", "edits", "expected"), CASES)
def test_findings(base, edits, expected, validator, tmp_path):
    file = validator.check(str(edited(tmp_path, *edits, base=base)), lambda *_: None)
    assert file.failure is None
    assert file.complete
    found = sorted((f"{f.level} {f.rule}", f"{f.message} {f.hint}") for f in file.findings)
    assert [kind for kind, _ in found] == [text.partition(": ")[0] for text in expected], found
    for (_, message), text in zip(found, expected, strict=True):
        assert text.partition(": ")[2] in message
