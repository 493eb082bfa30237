"""What the rules' own examples do not show: the cases that must pass, and real libraries."""

import re
from collections import Counter

import pytest

import xlvalidate
from tests.support import CORPUS, FIXTURES, ROOT, needs_shared, run_cli
from tests.writers.libraries import write_library
from xlvalidate.session.rule_sets import built_in_rules
from xlvalidate.vocabulary import load_vocabulary

ENTRY = """<mzSpecLib>
MS:1003186|library format version=1.0
MS:1003188|library name=x
<Spectrum=1>
MS:1003065|spectrum aggregation type=MS:1003066|singleton spectrum
{spectrum}
<Analyte=1>
{analyte}
<Peaks>
{peaks}
"""
ION = "MS:1003270|proforma peptidoform ion notation="
PEPTIDE = f"{ION}PEPTIDEK/2"
NEGATIVE = "MS:1000465|scan polarity=MS:1000129|negative scan"
FORMAT = "MS:1003103|ion annotation format="
GLYCAN = f"{FORMAT}MS:1003106|glycan ion annotation format"
BOTH = f"{GLYCAN}\n{FORMAT}MS:1003104|mzPAF peptide ion annotation format"
MZ, ERROR = "annotation-mz-mismatch", "annotation-mass-error-mismatch"


def rules(tmp_path, spectrum="", analyte=PEPTIDE, peaks=(), **options):
    path = tmp_path / "entry.mzSpecLib.txt"
    lines = "\n".join(peak.replace(" ", "\t1\t", 1) for peak in peaks)
    path.write_text(ENTRY.format(spectrum=spectrum, analyte=analyte, peaks=lines))
    (file,) = xlvalidate.validate(
        path, ignore=["analyte-mass", "library-precursor-mz"], **options
    ).files
    assert file.failure is None
    return file.rules


@pytest.mark.parametrize(
    ("spectrum", "analyte", "peak", "rule"),
    [
        ("", PEPTIDE, "147.1128 y1/0.0ppm", None),
        ("", PEPTIDE, "147.1138 y1/0.0010", None),
        ("", PEPTIDE, "147.1138 y1/6.8", ERROR),
        ("", PEPTIDE, "147.1138 y1/0.0010ppm", ERROR),
        ("", PEPTIDE, "147.11 y1/2.0ppm", None),
        ("", PEPTIDE, "147.4 y1", None),
        ("", PEPTIDE, "148.116 y1", MZ),
        ("", PEPTIDE, "227.1026 y1/0.0ppm", MZ),
        ("", PEPTIDE, "227.1026 b2/0.0ppm,m2:3/0.0ppm", None),
        ("", PEPTIDE, "227.1026 b2/0.0ppm,m3:4/0.0ppm", MZ),
        ("", PEPTIDE, "928.4622 y8/0.0ppm", None),
        ("", PEPTIDE, "928.4622 y9/0.0ppm", "annotation-ordinal"),
        ("", PEPTIDE, "373.2082 m6:8/0.0ppm", "annotation-ordinal"),
        ("", PEPTIDE, "175.1190 0@y1/0.0ppm", None),
        ("", PEPTIDE, "110.0713 IY/0.0ppm", MZ),
        ("", f"{ION}GLVK/2", "100.0631 d2/0.0ppm", None),
        ("", f"{ION}GLVK/2", "101.0709 d2/0.0ppm", None),
        ("", f"{ION}GLVK/2", "102.0788 d2/0.0ppm", MZ),
        ("", f"{ION}GLVK/2", "215.1390 w2/0.0ppm", None),
        ("", f"{ION}GLVK/2", "216.1468 w2/0.0ppm", None),
        ("", f"{ION}GLVK/2", "301.1996 w3/0.0ppm", MZ),
        ("", PEPTIDE, "128.0722 y1-[2H1]-NH3/0.0ppm", None),
        ("", PEPTIDE, "147.1128 y1/", "annotation-syntax"),
        ("", f"{ION}PEPTIDEK[+8]/2", "155.1270 y1/0.0ppm", None),
        ("", f"{ION}[Phospho]?PEPTIDEK/2", "500.0000 y1/0.0ppm", None),
        ("", f"{ION}PEPTIDEK/-2", "145.0983 y1/0.3ppm", None),
        (NEGATIVE, PEPTIDE, "145.0983 y1/0.3ppm", None),
        (NEGATIVE, PEPTIDE, "147.1128 y1/0.0ppm", MZ),
        (GLYCAN, PEPTIDE, "204.0867 HexNAc", None),
        (BOTH, PEPTIDE, "204.0867 GB1", None),
        (BOTH, PEPTIDE, "204.0867 q1", "annotation-syntax"),
        ("", PEPTIDE, "204.0867 GB1", "annotation-syntax"),
    ],
)
def test_an_annotation_is_judged_alike_when_met_again(tmp_path, spectrum, analyte, peak, rule):
    assert rules(tmp_path, spectrum, analyte, [peak] * 3) == ({rule: 3} if rule else {})


def test_the_last_of_two_peptides_holds(tmp_path):
    found = rules(tmp_path, analyte=f"{ION}PEPTIDER/2\n{PEPTIDE}", peaks=["147.1128 y1/0.0ppm"])
    assert found == {"library-attribute-repeated": 1}


def test_a_stripped_sequence_bounds_the_ordinals(tmp_path):
    analyte = "MS:1000888|stripped peptide sequence=PEPTIDEK\nMS:1000041|charge state=2"
    found = rules(tmp_path, analyte=analyte, peaks=["500 y7/0.0ppm", "600 y9/0.0ppm"])
    assert found == {"analyte-ion-notation": 1, "annotation-ordinal": 1}


@pytest.mark.parametrize(
    ("attribute", "rule"),
    [
        ("MS:1004321|a new term=1", "library-term-newer"),
        ("MS:1000044|dissociation method=MS:1004321|a new method", "library-term-newer"),
        ("MS:1004321|scan number=1", "library-term-unknown"),
        ("MS:1009999|a new term=1", "library-term-unknown"),
        ("MS:1003208|experimental monoisotopic precursor m/z=464.73", "library-term-name-variant"),
    ],
)
def test_what_another_release_may_explain_is_no_error(tmp_path, attribute, rule):
    assert rules(tmp_path, attribute) == {rule: 1}


def test_only_observed_peaks_need_a_mass_error(tmp_path):
    peaks, predicted = (
        ["147.1128 y1"] * 2,
        "MS:1003072|spectrum origin type=MS:1003074|predicted spectrum",
    )
    assert rules(tmp_path, peaks=peaks, min_level="info") == {"annotation-mass-error-missing": 1}
    assert rules(tmp_path, predicted, peaks=peaks, min_level="info") == {}


def test_a_tolerance_can_be_set(tmp_path):
    peaks = ["147.1128 y1/5.0ppm"]
    assert rules(tmp_path, peaks=peaks) == {ERROR: 1}
    assert rules(tmp_path, peaks=peaks, tolerances={ERROR: {"ppm": 6}}) == {}


@pytest.mark.parametrize(
    ("attribute", "rule"),
    [
        ("MS:1000224|molecular mass=927.4549", None),
        ("MS:1000224|molecular mass=928.00", None),
        ("MS:1000224|molecular mass=927", None),
        ("MS:1000224|molecular mass=928.4622", "analyte-mass-mismatch"),
        ("MS:1003243|adduct ion mass=929.4695", None),
        ("MS:1003243|adduct ion mass=927.4549", "analyte-mass-mismatch"),
        ("MS:1003054|theoretical average m/z=465.007", None),
        ("MS:1003054|theoretical average m/z=464.735", "analyte-mz-mismatch"),
        ("MS:1003053|theoretical monoisotopic m/z=465.007", "analyte-mz-mismatch"),
        (
            "MS:1003053|theoretical monoisotopic m/z=475.7257\n"
            "MS:1002813|adduct ion formula=[M+H+Na]2+",
            None,
        ),
        ("MS:1003043|number of residues=9", "analyte-sequence-mismatch"),
        ("MS:1003169|proforma peptidoform sequence=PEPTIDER", "analyte-sequence-mismatch"),
    ],
)
def test_an_analyte_against_its_proforma_string(tmp_path, attribute, rule):
    assert rules(tmp_path, analyte=f"{PEPTIDE}\n{attribute}") == ({rule: 1} if rule else {})


@pytest.mark.parametrize(
    ("mass", "expected"), [(194.0804, {}), (178.0855, {"analyte-mass-mismatch": 1})]
)
def test_a_small_molecule_is_held_to_its_formula_and_no_peptide_rule(tmp_path, mass, expected):
    analyte = f"""
        MS:1000866|molecular formula=C8H10N4O2
        MS:1000041|charge state=1
        MS:1003053|theoretical monoisotopic m/z=195.0877
        MS:1001117|theoretical neutral mass={mass}
    """
    assert rules(tmp_path, analyte=analyte) == expected


def test_each_level_adds_to_the_one_below(tmp_path):
    silver = {"library-identifier", "library-origin-type", "library-dissociation"}
    assert rules(tmp_path) == {}
    assert rules(tmp_path, profile="silver").keys() == silver
    assert rules(tmp_path, profile="gold").keys() == {
        *silver,
        "library-contact",
        "library-reference",
    }


def test_a_curator_s_rule_sees_inherited_attributes(tmp_path):
    path = tmp_path / "curator.yaml"
    path.write_text(
        "format: mzSpecLib\nrules:\n"
        "- {id: energy, level: MUST, at: Spectrum, compare: {value: 'MS:1000045', above: 35}}"
    )
    report = xlvalidate.validate(FIXTURES / "mzspeclib", rules=path, jobs=1)
    assert [file.rules for file in report.files] == [{"energy": 4}] * 2


def test_checking_a_library_imports_neither_psims_nor_pyteomics():
    done = run_cli(FIXTURES / "mzspeclib", "--jobs", "1", env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert done.returncode == 0
    assert "xlvalidate.mzpaf.proforma" in done.stderr
    assert not re.search("psims|pyteomics", done.stderr)


@pytest.mark.parametrize("kind", ["txt", "json"])
def test_the_benchmark_s_libraries_are_valid(tmp_path, kind):
    write_library(path := tmp_path / f"made.mzspeclib.{kind}", 0.4)
    assert xlvalidate.validate(path, min_level="info").findings == []


def test_the_conformance_table_agrees_with_the_rules():
    declarations = built_in_rules(load_vocabulary()).declarations.values()
    built = {d.id: d.on("1.0") for d in declarations if d.format == "mzSpecLib"}
    lines = (ROOT / "docs" / "conformance-mzspeclib.md").read_text("utf-8").splitlines()
    listed = set()
    rows = [line[2:-1].split(" | ") for line in lines if line.startswith("| ")]
    for section, _, names, level in ([cell.strip() for cell in row] for row in rows):
        for name in re.findall(r"`([a-z]+(?:-[a-z]+)+)`", names):
            listed.add(name)
            assert built[name].level == level, name
            assert not section[0].isdigit() or section in re.split(",? ", built[name].source), name
    assert listed == built.keys()


@pytest.fixture(scope="module")
def corpus():
    report = xlvalidate.validate(CORPUS / "mzspeclib", min_level="info", max_per_rule=0, jobs=1)
    return {file.path.rpartition("/")[2]: file for file in report.files}


@needs_shared
def test_real_libraries_are_read_to_their_end_and_twins_agree(corpus):
    assert all(file.complete for file in corpus.values())
    twins = [name for name in corpus if name.endswith(".json")]
    assert len(twins) == 4
    for name in twins:
        pair = corpus[name], corpus[name.replace(".json", ".txt")]
        one, other = (Counter((f.rule, f.id, f.message) for f in file.findings) for file in pair)
        assert one == other


@needs_shared
def test_the_errors_of_real_libraries(corpus):
    errors = {
        name.split(".")[0]: dict(Counter(f.rule for f in file.findings if f.level == "error"))
        for name, file in corpus.items()
        if not file.passed
    }
    assert errors == {
        "bad_peak_annotations": {
            "annotation-syntax": 4,
            "library-key-unique": 1,
            "library-value-term": 2,
        },
        "broad_tcga_nonphospho_consensus_rec": {"annotation-syntax": 615},
        "clusters_example": {"library-name": 1, "library-spectrum-reference": 2},
        "complex_interpretations": {"library-name": 1, "library-term-name": 3},
        "complex_interpretations_with_members": {
            "library-name": 1,
            "library-term-name": 3,
            "library-term-unknown": 3,
        },
        "rcx_gc-ei_ms_20201028_perylene": {"annotation-syntax": 4},
        "spice": {"library-numbering": 1, "library-term-name": 1, "library-value-type": 1},
    }


PAIR = f"{ION}AEK[X:DSS#XL1]LR//GVK[#XL1]DSR/3"
MASS = "analyte-mass-mismatch"
NEUTRAL = "\nMS:1001117|theoretical neutral mass="


@pytest.mark.parametrize(
    ("peak", "rule"),
    [
        ("175.1190 y1/0.3ppm", None),
        ("175.1190 y1/9.0ppm", ERROR),
        ("147.1128 y1/0.0ppm", MZ),
        ("288.2030 y2/0.0ppm", None),
        ("262.1510 y2/0.0ppm", None),
        ("275.0000 y2/0.0ppm", MZ),
        # With the linker and the other chain; with a stub of the linker; with neither.
        ("1214.7215 y3/0.0ppm", None),
        ("470.3085 y3/0.0ppm", None),
        ("900.5000 y3/0.0ppm", MZ),
        ("900.5000 y7/0.0ppm", "annotation-ordinal"),
        ("900.5000 m2:6/0.0ppm", "annotation-ordinal"),
    ],
)
def test_fragments_of_a_crosslinked_analyte(peak, rule, tmp_path):
    assert rules(tmp_path, analyte=PAIR, peaks=[peak]) == ({rule: 1} if rule else {})


@pytest.mark.parametrize(
    ("analyte", "rule"),
    [
        ("AK[X:DSS#XL1]R//GK[Xlink:DSS[138]#XL1]R/3", None),
        ("AK[X:DSS#XL1]R//GK[+158.0038#XL1]R/3", "analyte-two-linkers"),
        ("AKR//GKR/3", "analyte-chains-not-linked"),
        ("AK[X:DSS#XL1]R//GK[#XL1]R//SK[X:DSS#XL2]K[#XL2]/3", "analyte-chains-not-linked"),
        ("AK[X:DSS#XL1]R//SK[X:DSS#XL2]//GK[#XL1]K[#XL2]/3", None),
        ("AC[half cystine]R//GC[Dehydro]R/3", None),
        ("AK[MOD:00134#BRANCH]//GG-[#BRANCH]/2", None),
        ("AS[Obs:+79.978|Phospho|Sulfo]K/2", None),
        ("AK[X:DSS|+156.0786]R/2", None),
        ("AS[Phosphorylation]K/2", "analyte-modification-synonym"),
        ("GAH[Formula:Zn:z+2]LTK/1\nMS:1000041|charge state=3", None),
        ("GAH[Formula:Zn:z+2]LTK/1\nMS:1000041|charge state=1", "analyte-charge-mismatch"),
        ("GAH[Formula:Zn:z+2]LTK/[Na:z+1]\nMS:1003243|adduct ion mass=712.2720", None),
        ("GAH[Formula:Zn:z+2]LTK/[Na:z+1]\nMS:1003243|adduct ion mass=714.2720", MASS),
        (f"GAX[+200.1000]LTK/2{NEUTRAL}688.3959", None),
        (f"GAX[Formula:C2H3NO]LTK/2{NEUTRAL}688.3959", MASS),
        (f"GABLTK/2{NEUTRAL}602.3388", None),
        (f"GABLTK/2{NEUTRAL}603.3228", None),
        (f"GABLTK/2{NEUTRAL}612.3228", MASS),
        (f"<15N>GASLTK/2{NEUTRAL}582.3071", None),
        (f"<15N>GASLTK/2{NEUTRAL}575.3279", MASS),
        ("GASLTK/2\nMS:1003637|theoretical neutral monoisotopic mass=575.66", MASS),
        ("GASLTK/2\nMS:1003638|theoretical neutral average mass=575.66", None),
        ("GASLTK/2\nMS:1003638|theoretical neutral average mass=575.3279", MASS),
    ],
)
def test_proforma_analytes(analyte, rule, tmp_path):
    assert rules(tmp_path, analyte=ION + analyte) == ({rule: 1} if rule else {})


@pytest.mark.parametrize("confidence", ["", "*0.4"])
def test_a_message_names_the_alternative_that_is_wrong(confidence, tmp_path):
    rules(tmp_path, peaks=[f"147.1128 y1/0.0ppm{confidence},IR/0.3ppm{confidence}"])
    (file,) = xlvalidate.validate(tmp_path / "entry.mzSpecLib.txt", select=MZ).files
    assert file.findings[0].message.startswith(f"'IR/0.3ppm{confidence}' names")
