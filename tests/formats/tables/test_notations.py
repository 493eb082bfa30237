"""What is particular to each engine's table and settings."""

import pytest

from tests.formats.tables.support import read_changed, settings_from, settings_of
from tests.writers.engine_tables import as_text
from tests.writers.table_fixtures import EXPORTS, SEARCH
from xlvalidate.errors import XlvalidateError
from xlvalidate.formats.tables import open_table
from xlvalidate.formats.tables.notation import run_and_scan
from xlvalidate.formats.tables.records import Sites

# The first row of each is DLVKSAMEGFR(4)-GAFKELMPTR(4), of which the second has an oxidised M7.
PLINK = "plink/search.filtered_cross-linked_spectra.csv"
MEROX, ANNIKA, XLINKX = "merox/search.csv", "annika/csms.txt", "xlinkx/csms.txt"
XIVIEW, KOJAK, SCOUT = "xiview/matches.csv", "kojak/run1.kojak.txt", "scout/filtered_csms.csv"
MAXLYNX, METAMORPHEUS = "maxlynx/crosslinkMsms.txt", "metamorpheus/XL_Interlinks.tsv"


def modifications(peptide):
    return [(it.position, it.name or round(it.mass, 2)) for it in peptide.modifications]


def test_plink_counts_through_both_chains_and_their_ends(tmp_path):
    written = "Acetyl[AnyN-term](0);Amidated[AnyC-term](12);Acetyl[ProteinN-term](14);"
    written += "Label_13C(6)[R](24);Amidated[ProteinC-term](25)"
    first, second = read_changed(tmp_path, PLINK, {"Modifications": written}).peptides
    assert modifications(first) == [(0, "Acetyl"), (12, "Amidated")]
    assert modifications(second) == [(0, "Acetyl"), (10, "Label_13C(6)"), (11, "Amidated")]


def test_plink_names_proteins_with_dashes_slashes_and_spaces(tmp_path):
    written = "His-A (13)-B/C(2)x (10)/D(23)-B/C(2)x (10)/"
    first, second = read_changed(tmp_path, PLINK, {"Proteins": written}).peptides
    assert first.proteins == (("His-A", 10), ("D", 20))
    assert second.proteins == (("B/C(2)x", 7),)


@pytest.mark.parametrize("higher", [True, False])
def test_plink_scores_in_the_direction_of_its_order_however_the_rows_are_sorted(tmp_path, higher):
    row = EXPORTS[PLINK].rows(SEARCH)[0] | {"Alpha_Seq_Coverage": 1}
    rows = [row | {"Order": n, "Score": (10 - n if higher else n) / 10} for n in range(9, 0, -1)]
    (tmp_path / "a").write_text(as_text(rows))
    assert next(open_table(tmp_path / "a").rows()).scores[0][0].higher_is_better is higher


def test_merox_links_the_ends_of_proteins(tmp_path):
    changes = {"Peptide 1": "{MKR]", "From": 0, "best linkage position peptide 1": "{0"}
    changes |= {"Peptide2": "[AEN}", "best linkage position peptide 2": "}4"}
    changes |= {"Protein 1": ">A (one)(>B two)(DEC_>C)", "Protein 2": "DEC_>A"}
    first, second = read_changed(tmp_path, MEROX, changes).peptides
    assert (first.site, first.proteins, first.decoy) == (
        0,
        (("A (one)", 1), ("B two", None)),
        False,
    )
    assert (second.site, second.decoy) == (4, True)


def test_merox_takes_letters_and_dead_ends_from_its_settings(tmp_path):
    more = "END\nAMINOACIDS\n  Acetyl;X;C2OH3\nEND\nVARMODIFICATION\n  {;X;1\nEND\nUSEDC"
    settings = settings_from(tmp_path, "merox/search.mxf", "END\nUSEDC", more)
    changes = {"Peptide 1": "XDLVKB]", "Peptide2": 0, "Protein 2": "NH3"}
    (peptide,) = read_changed(tmp_path, MEROX, changes, settings).peptides
    assert peptide.sequence == "DLVKC"
    assert modifications(peptide) == [(0, 42.01), (4, 155.09), (5, 57.02)]


def test_merox_has_a_heavy_reagent(tmp_path):
    settings = settings_from(tmp_path, "merox/search.mxf", "COMPHEAVY=", "COMPHEAVY=150.1434")
    assert settings.reagents[1][:2] == ("DSS heavy", 150.1434)
    assert read_changed(tmp_path, MEROX, {"Light/Heavy(1/2)": 2}, settings).linker == "DSS heavy"


def test_annika_writes_a_terminal_link_as_site_1_and_the_last_residue_as_cterm(tmp_path):
    changes = {"Sequence A": "ASKM", "Crosslinker Position A": 1, "A in protein": "0;6"}
    changes |= {"Modifications A": "Nterm(DSS);Cterm(Oxidation)", "Accession A": "A;B"}
    first, _ = read_changed(tmp_path, ANNIKA, changes).peptides
    assert (first.site, modifications(first)) == (0, [(4, "Oxidation")])
    assert first.proteins == (("A", 1), ("B", 7))


def test_xlinkx_has_terminal_links_monolinks_and_looplinks(tmp_path):
    changes = {"Crosslinker Position A": 0, "Modifications A": "N-Term(DSS); K4(DSS Amidated)"}
    first, _ = read_changed(tmp_path, XLINKX, changes).peptides
    assert (first.site, first.modifications) == (0, ((4, "DSS Amidated", None, 0, True),))
    changes = {"Sequence A": "AKAKR", "Crosslinker Position A": 2, "Sequence B": ""}
    loop = read_changed(tmp_path, XLINKX, changes | {"Modifications A": "K2(DSS); K4(DSS)"})
    assert (loop.kind, loop.peptides[0].loop, loop.peptides[0].modifications) == (
        "looplink",
        (2, 4),
        (),
    )


def test_an_xlinkx_table_without_proteins_is_not_taken_for_decoys_unless_it_says_so(tmp_path):
    with pytest.raises(XlvalidateError, match="put 'decoy' in its name"):
        read_changed(tmp_path, XLINKX, {"Protein Accession A": None})


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("R.DLVKSAMoxEGFR.-", [(7, 15.995)]),
        ("DLVKSAM(ox)EGFR", [(7, 15.995)]),
        ("DLVKSAM[+15.99]EGFR", [(7, 15.99)]),
        ("DLVKSAM+15.99EGFR", [(7, 15.99)]),
        ("ac-DLVKSAMEGFR-am", [(0, "ac"), (12, "am")]),
        ("DLVKSAMoxdssohEGFR", [(7, 15.995), (7, 156.079)]),
    ],
)
def test_xi_modifications_get_their_masses_from_the_config(tmp_path, written, expected):
    settings = settings_of("xisearch/search.csv")
    first, _ = read_changed(tmp_path, XIVIEW, {"PepSeq1": written}, settings).peptides
    read = [(it.position, round(it.mass, 3) if it.mass else it.name) for it in first.modifications]
    assert (first.sequence, read) == ("DLVKSAMEGFR", expected)


def test_xisearch_without_a_config_has_the_masses_of_its_own_columns(tmp_path):
    changes = {"Modifications2": "Mox", "ModificationMasses2": "15.99491"}
    _, second = read_changed(tmp_path, "xisearch/search.csv", changes).peptides
    assert second.modifications[0][:3] == (7, "ox", 15.99491)


def test_xi_has_a_reagent_with_two_different_ends(tmp_path):
    ends = "FIRSTLINKEDAMINOACIDS:*;SECONDLINKEDAMINOACIDS:"
    settings = settings_from(tmp_path, "xisearch/search.config", "LINKEDAMINOACIDS:", ends)
    any_site = Sites("X", ("protein N-term", "protein C-term"))
    assert settings.reagents[0].ends == (any_site, Sites("K", ("protein N-term",)))


@pytest.mark.parametrize(
    ("file", "scan_id", "expected"),
    [
        ("a.mgf", "7", (None, None, 7)),
        ("a.mzML", "7", (7, None, None)),
        ("a.mzML", "index=7", (None, None, 7)),
        ("a.mzML", "controllerNumber=1 scan=7", (7, "controllerNumber=1 scan=7", None)),
    ],
)
def test_xiview_names_a_spectrum_by_its_file_format(tmp_path, file, scan_id, expected):
    row = read_changed(tmp_path, XIVIEW, {"PeakListFileName": file, "ScanId": scan_id})
    assert (row.scan, row.title, row.position) == expected


def test_maxlynx_has_nested_brackets_and_no_measured_mz(tmp_path):
    written = "_(Acetyl (Protein N-term))DLVKSAM(Oxidation (M))K_(Amidated (Protein C-term))"
    row = read_changed(tmp_path, MAXLYNX, {"Modified sequence1": written})
    assert modifications(row.peptides[0]) == [(0, "Acetyl"), (7, "Oxidation"), (9, "Amidated")]
    assert row.mz is None


def test_kojak_has_terminal_masses_and_peptides_that_are_also_decoys(tmp_path):
    changes = {"Peptide #1": "n[156.08]DLVKRc[0.98]", "Protein #1": "DECOY0_A;A"}
    row = read_changed(tmp_path, KOJAK, changes | {"Protein #1 Site": "9;5"}, settings_of(KOJAK))
    first = row.peptides[0]
    assert [it[::2] for it in first.modifications] == [(0, 156.078644, True), (6, 0.98, False)]
    assert (first.proteins, first.decoy) == ((("A", 2),), False)


def test_kojak_1_writes_sites_after_the_proteins(tmp_path):
    changes = {"Linked AA #1": None, "Link #1": 4, "Protein #1 Site": None}
    first, _ = read_changed(tmp_path, KOJAK, changes | {"Protein #1": ">A(21);B(5);"}).peptides
    assert first.proteins == (("A", 18), ("B", 2))


def test_kojak_takes_a_reagent_from_its_table(tmp_path):
    table = "[XL_PARAMS]\n1 A x nK nK 1.5 x x x\n2 B x nK DE 158.0 175.03,176.01 x 54.01,85.98\n"
    table += "[END_XL_PARAMS]\npredefined_crosslink = 2\n#"
    reagent = settings_from(tmp_path, "kojak/kojak.conf", "cross_link", table).reagents[0]
    assert (reagent.name, reagent.mass, reagent.stubs) == ("B", 158.0, (54.01, 85.98))
    assert (reagent.ends[1], reagent.monolinks[1:]) == (Sites("DE"), (175.03, 176.01))


def test_scout_may_list_its_modifications(tmp_path):
    changes = {"Modified alpha peptide": None, "Modified beta peptide": None}
    changes |= {"Beta peptide": "GAFKELMPTR", "Alpha modification(s)": ""}
    changes |= {"Beta modification(s)": "N-Term(Acetyl); M7 (Oxidation of Methionine)"}
    _, second = read_changed(tmp_path, SCOUT, changes).peptides
    assert modifications(second) == [(0, "Acetyl"), (7, "Oxidation of Methionine")]


def test_metamorpheus_counts_a_dead_end_once(tmp_path):
    written = "[Common Biological:Acetylation on X]DLVK[Crosslink:Tris Dead End on X]R(4)"
    changes = {"Cross Type": "DeadEndTris", "Full Sequence": written}
    row = read_changed(tmp_path, METAMORPHEUS, changes, settings_of(METAMORPHEUS))
    assert (row.kind, modifications(*row.peptides)) == (
        "monolink",
        [(0, "Acetylation"), (4, 259.14)],
    )


@pytest.mark.parametrize(
    ("name", "changes", "reason"),
    [
        (PLINK, {"Modifications": "Oxidation[M](20)"}, "'Oxidation[M](20)' does not fit GAFK"),
        (PLINK, {"Peptide": "DLVKSAMEGFR(14)-GAFKELMPTR(4)"}, "site 14 lies outside"),
        (PLINK, {"Precursor_Mass": "2.56E+03"}, "has lost its digits"),
        (MEROX, {"Peptide 1": "[DLVKsR]"}, "the letter 's' in [DLVKsR] is not defined"),
        (MEROX, {"best linkage position peptide 1": "K3"}, "site K3 does not fit"),
        (ANNIKA, {"Modifications A": "M6(Oxidation)"}, "'M6(Oxidation)' does not fit"),
        (XIVIEW, {"LinkPos1": -1, "LinkPos2": -1}, "two peptides are not linked"),
        (XIVIEW, {"Decoy1": "maybe"}, "'maybe' is not true or false"),
        (MAXLYNX, {"Modified sequence1": "_AM(Oxidation (M)K_"}, "brackets"),
        (KOJAK, {"Score": ""}, "the score is missing"),
        (SCOUT, {"Alpha protein mapping(s)": "Reverse_A"}, "IsDecoy is false"),
        (METAMORPHEUS, {"Full Sequence": "AIK|ALK(3)"}, "one of several"),
    ],
)
def test_a_row_that_contradicts_itself_is_named(tmp_path, name, changes, reason):
    assert reason in read_changed(tmp_path, name, changes).reason


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("a.1.b.120.120.3.1.dta", ("a.1.b", 120)),
        ('a.120.120. File:"a.raw", NativeID:"scan=120"', ("a", 120)),
        ("(-1) 120~a", ("a", 120)),
        ('File: "D:\\x\\a.raw"; SpectrumID: "7"; scans: "120"', ("a.raw", 120)),
        ("Scan 120 (rt=14.0)", (None, 120)),
        ("Cmpd 7, +MSn(512.3), 14.0 min", (None, None)),
    ],
)
def test_a_title_may_name_its_run_and_scan(title, expected):
    assert run_and_scan(title) == expected
