"""Files are told by their content, and a folder gives the tables and settings of one search."""

import gzip
import shutil

import pytest

from tests.writers.table_fixtures import TABLES
from xlvalidate.core.guard import guarded_run, note_output
from xlvalidate.errors import XlvalidateError
from xlvalidate.formats.tables import (
    open_table,
    read_settings,
    recognise,
    reported_tables,
    settings_beside,
)

REPORTED = {
    "plink": ("pLink", 4),
    "merox": ("MeroX", 1),
    "annika": ("MS Annika", 1),
    "annika-workbook": ("MS Annika", 1),
    "xlinkx": ("XlinkX", 2),
    "xisearch": ("xiSEARCH", 1),
    "xifdr": ("xiFDR", 2),
    "xiview": ("xiVIEW", 1),
    "maxlynx": ("MaxLynx", 1),
    "kojak": ("Kojak", 1),
    "scout": ("Scout", 1),
    "metamorpheus": ("MetaMorpheus", 4),
}


def copied(name, target):
    target.parent.mkdir(parents=True, exist_ok=True)
    return shutil.copy(TABLES / name, target)


@pytest.mark.parametrize("folder", REPORTED)
def test_a_folder_gives_the_reported_tables(folder):
    engine, count = REPORTED[folder]
    found = [recognise(path)[:2] for path in reported_tables(TABLES / folder)]
    assert found == [(engine, "reported")] * count


def test_other_files_are_not_recognised():
    others = [TABLES / "run1.mgf", TABLES / "search.fasta", TABLES.parent / "complete.mzid"]
    assert [recognise(path) for path in [*others, TABLES, TABLES / "absent"]] == [None] * 5


@pytest.mark.parametrize(
    ("header", "said"),
    [
        ("Rank\tId\tProtein1\tProtein2\tAbsPos1\tAbsPos2\tld-Score", "xQuest.*xiVIEW's format"),
        ("m/z\tDB.Peptide.1\tDB.Peptide.2", "Protein Prospector.*xiVIEW's format"),
        ("Peptide_Order,Peptide,Peptide_Mass", "pLink summary.*_spectra.csv"),
        ("Sequence A,Position A,Best CSM Score", "residue pairs.*the table CSMs"),
        ("LinkID,PSMIDs,fromSite,ToSite,fdrGroup", "residue pairs.*_CSM_"),
        ("Protein1,Protein2,AbsPos1,AbsPos2", "residue pairs.*one row for each spectrum"),
    ],
)
def test_a_table_that_cannot_be_converted_is_named_with_what_to_give(tmp_path, header, said):
    (tmp_path / "table").write_text(f"{header}\n")
    assert recognise(tmp_path / "table").role == "unsupported"
    with pytest.raises(XlvalidateError, match=said):
        open_table(tmp_path / "table")


@pytest.mark.parametrize(
    ("table", "at", "settings", "settings_at"),
    [
        ("plink/search.filtered_regular_spectra.csv", "reports", "plink/search.plink", ""),
        ("maxlynx/crosslinkMsms.txt", "combined/txt", "maxlynx/mqpar.xml", ""),
        (
            "metamorpheus/Deadends.tsv",
            "Task1",
            "metamorpheus/XLSearchTaskconfig.toml",
            "Task Settings",
        ),
    ],
)
def test_files_are_found_where_the_engine_leaves_them(tmp_path, table, at, settings, settings_at):
    table, settings = (
        copied(table, tmp_path / at / "a"),
        copied(settings, tmp_path / settings_at / "b"),
    )
    copied("kojak/kojak.conf", tmp_path / at / "another engine's")
    assert reported_tables(tmp_path) == [table]
    assert settings_beside(table) == [settings]


def test_xifdr_is_preferred_to_the_table_that_it_filtered(tmp_path):
    unfiltered = copied("xisearch/search.csv", tmp_path / "search.csv")
    filtered = copied("xifdr/search_CSM_xiFDR2.2.1.csv", tmp_path / "search_CSM.csv")
    copied("xifdr/search_summary_xiFDR2.2.1.csv", tmp_path / "summary.csv")
    assert reported_tables(tmp_path) == [filtered]
    assert settings_beside(unfiltered) == []


def test_several_searches_are_never_mixed(tmp_path):
    for search in ("monday", "friday"):
        copied("plink/search.filtered_regular_spectra.csv", tmp_path / f"{search}.filtered_a.csv")
        copied("plink/search.plink", tmp_path / f"{search}.plink")
    with pytest.raises(XlvalidateError, match="several searches: friday"):
        reported_tables(tmp_path)
    assert settings_beside(tmp_path / "monday.filtered_a.csv") == [tmp_path / "monday.plink"]
    with pytest.raises(XlvalidateError, match="Name the right one with --settings"):
        settings_beside((tmp_path / "monday.filtered_a.csv").rename(tmp_path / "a.csv"))
    with pytest.raises(XlvalidateError, match="settings of two searches"):
        read_settings([tmp_path / "monday.plink", TABLES / "kojak/kojak.conf"])


def test_a_damaged_table_in_a_folder_is_not_passed_over(tmp_path):
    table = copied("plink/search.filtered_regular_spectra.csv", tmp_path / "a.csv")
    (tmp_path / "b.csv.gz").write_bytes(gzip.compress(table.read_bytes())[:15])
    with pytest.raises(XlvalidateError, match=r"b\.csv\.gz.*ends too early"):
        reported_tables(tmp_path)


def test_a_folder_with_only_other_tables_says_what_they_are(tmp_path):
    assert reported_tables(tmp_path) == []
    copied("plink/search.csv", tmp_path / "b.csv")
    with pytest.raises(XlvalidateError, match=r"unfiltered.*only when it is named"):
        reported_tables(tmp_path)
    (tmp_path / "a.xls").write_text("Rank\tId\tld-Score\n")
    with pytest.raises(XlvalidateError, match=r"a\.xls is an xQuest"):
        reported_tables(tmp_path)


def test_a_file_beside_the_tables_may_be_an_output_but_the_settings_may_not(tmp_path):
    table = copied("kojak/run1.kojak.txt", tmp_path / "run1.kojak.txt")
    settings = copied("kojak/kojak.conf", tmp_path / "kojak.conf")
    (tmp_path / "report.json").write_text("{}")
    with guarded_run():
        note_output((tmp_path / "report.json").stat(), "report.json")
        assert reported_tables(tmp_path) == [table]
        read_settings(settings_beside(table))
        with pytest.raises(XlvalidateError, match="it is an input"):
            note_output(settings.stat(), "kojak.conf")
