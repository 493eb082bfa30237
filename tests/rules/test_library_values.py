"""Whether a library's metadata can be true: what must be found, and what must pass."""

import json
from collections import Counter

import pytest

import xlvalidate
from tests.rules.test_libraries import ION, PEPTIDE, rules
from tests.support import CORPUS, FIXTURES, needs_shared

USI = "MS:1003063|universal spectrum identifier="
SCAN = f"{USI}mzspec:PXD000561:run:scan:17"
DECOY = "MS:1003072|spectrum origin type=MS:1003192|decoy spectrum"
AVAILABLE = "MS:1003069|number of replicate spectra available="
USED = "MS:1003070|number of replicate spectra used="


@pytest.mark.parametrize(
    ("spectrum", "rule"),
    [
        (SCAN, None),
        (USI, None),
        (f"{USI}mzspec:PXD000561:[a/b]run: 1.raw:index:0", None),
        (f"{USI}mzspec:PXD001464:run:nativeId:1,1,2740,10:PEPTIDEK", None),
        (f"{SCAN}:PEPTLDEK/2:PR-G47", None),
        (f"{SCAN}:ELVISK/2+PEPTIDEK/2", None),
        (f"{SCAN}:PEPT+79.97IDEK/2", None),
        (f"{SCAN}:ELVISK/2\n{DECOY}", None),
        ("MS:1003264|similar spectrum USI=mzspec:PXD000561:run:scan:17:ELVISK/2", None),
        (f"{USI}MZSPEC:PXD000561:run:scan:17", "library-usi"),
        (f"{USI}mzspec:PXD000561:run:spectrum:17", "library-usi"),
        (f"{USI}mzspec:PXD000561:run:scan:x", "library-usi"),
        (f"{USI}mzspec:PXD000561:run", "library-usi"),
        (f"{SCAN}:ELVISK/2", "library-usi-analyte"),
        (f"{SCAN}:ELVISK/2:PR-G47", "library-usi-analyte"),
        (f"{SCAN}:PEPTIDEK/3", "library-usi-analyte"),
        (f"{SCAN}:PEPT[UNIMOD:21]IDEK/2", "library-usi-analyte"),
        (f"{AVAILABLE}3\n{USED}3", None),
        (f"{AVAILABLE}3\n{USED}4", "library-replicates-used"),
        (f"{AVAILABLE}-1\n{USED}4", "library-count-negative"),
        ("MS:1000285|total ion current=-5", "library-intensity-negative"),
    ],
)
def test_a_spectrum(tmp_path, spectrum, rule):
    assert rules(tmp_path, spectrum) == ({rule: 1} if rule else {})


@pytest.mark.parametrize(
    ("line", "rule"),
    [
        ("MS:1002354|PSM-level q-value=1", None),
        ("MS:1002354|PSM-level q-value=", None),
        ("MS:1002354|PSM-level q-value=-0.1", "library-fraction-range"),
        ("MS:1002353|PSM-level e-value=99", None),
        ("MS:1003079|total unassigned intensity fraction=28.5", "library-fraction-range"),
        ("MS:1003288|number of unassigned peaks=2", None),
        ("MS:1003288|number of unassigned peaks=3", "library-unassigned-peaks"),
        ("MS:1003290|number of unassigned peaks among top 20 peaks=3", "library-unassigned-peaks"),
    ],
)
def test_an_interpretation_of_two_peaks(tmp_path, line, rule):
    analyte = f"{PEPTIDE}\n<Interpretation=1>\nMS:1002357|PSM-level probability=0.9\n{line}"
    assert rules(tmp_path, analyte=analyte, peaks=["100 ?", "200 ?"]) == ({rule: 1} if rule else {})


@pytest.mark.parametrize(
    ("context", "termini", "missed"),
    [
        ("K.ELVISK.A", [2], [0]),
        ("-.ELVISA.-", [2], [0]),
        ("A.ELVISK.A", [1], [0]),
        ("A.ELKVISA.A", [0], [1]),
        ("M.ELVISK.A", [1, 2], [0]),
        ("K.ELKPISK.P", [1, 2], [0, 1]),
        ("K.ELK[Acetyl]VISKK.A", [2], [0, 1, 2]),
    ],
)
def test_termini_and_missed_cleavages_are_recounted(tmp_path, context, termini, missed):
    before, peptide, after = context.split(".")
    for stated in range(3):
        found = rules(
            tmp_path,
            analyte=f"{ION}{peptide}/2\nMS:1001045|cleavage agent name=MS:1001251|Trypsin\n"
            f"MS:1001112|n-terminal flanking residue={before}\n"
            f"MS:1001113|c-terminal flanking residue={after}\n"
            f"MS:1003048|number of enzymatic termini={stated}\n"
            f"MS:1003044|number of missed cleavages={stated}",
        )
        assert ("analyte-enzymatic-termini" not in found) == (stated in termini)
        assert ("analyte-missed-cleavages" not in found) == (stated in missed)


@pytest.mark.parametrize(
    ("proteins", "is_right"),
    [
        ([("K", 2), ("G", 1)], True),
        ([("K", 1), ("G", 2)], False),
        ([("K", 2), ("G", 2)], False),
        ([("K", 2), (None, 1)], True),
    ],
)
def test_each_protein_has_its_own_termini(tmp_path, proteins, is_right):
    lines = [f"{ION}ELVISK/2", "MS:1001045|cleavage agent name=MS:1001251|Trypsin"]
    for group, (before, termini) in enumerate(proteins, 1):
        lines.append(f"[{group}]MS:1003048|number of enzymatic termini={termini}")
        if before:
            lines.append(f"[{group}]MS:1001112|n-terminal flanking residue={before}")
            lines.append(f"[{group}]MS:1001113|c-terminal flanking residue=A")
    found = rules(tmp_path, analyte="\n".join(lines))
    assert ("analyte-enzymatic-termini" not in found) == is_right


def test_a_negative_intensity_in_json(tmp_path):
    library = json.loads((FIXTURES / "mzspeclib/twin.mzSpecLib.json").read_text())
    library["spectra"][0]["intensities"][1] = -3
    (path := tmp_path / "a.mzSpecLib.json").write_text(json.dumps(library))
    assert xlvalidate.validate(path).files[0].rules == {"library-intensity-negative": 1}


def test_a_folder_search_finds_the_older_endings(tmp_path):
    names = ["a.mzlb.json", "b.mzlb.txt", "c.mzLib.json", "d.mzlib.txt"]
    for name in names:
        (tmp_path / name).write_text("{" if name.endswith("json") else "<mzSpecLib>\n")
    files = xlvalidate.validate(tmp_path).files
    assert [(file.format, file.passed) for file in files] == [("mzSpecLib", False)] * 4


@needs_shared
def test_the_values_of_real_libraries():
    wanted = [
        "library-usi*",
        "library-fraction-range",
        "library-*-negative",
        "library-replicates-used",
    ]
    wanted += ["library-unassigned-peaks", "analyte-enzymatic-termini", "analyte-missed-cleavages"]
    report = xlvalidate.validate(CORPUS / "mzspeclib", select=wanted)
    assert Counter(f.rule for f in report.findings if f.level == "warning") == {}
