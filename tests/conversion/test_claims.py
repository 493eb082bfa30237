"""A converted file claims only what the table and the settings of its own search say."""

import shutil

import pytest

from tests.conversion.support import convert, copy_of, edit, matches, parse
from tests.conversion.test_rows import table_of
from tests.support import CORPUS, needs_shared
from tests.writers.engine_tables import Chain, Found
from tests.writers.table_fixtures import FASTA, SEARCH, chain


def terms(account, tag):
    holder = parse(account["output"]).find(f".//{{*}}{tag}")
    return [each.get("name") for each in holder.iter("{*}cvParam")]


@pytest.mark.parametrize(
    ("name", "term"), [("Trypsin", "Trypsin/P"), ("Trypsin_P", "Trypsin"), ("Lys-C", "Lys-C/P")]
)
def test_plinks_enzymes_are_named_by_where_they_cut(tmp_path, name, term):
    folder = copy_of("plink", tmp_path)
    edit(folder / "search.plink", "= Trypsin", f"= {name}")
    assert terms(convert(folder)[1], "EnzymeName") == [term]


def test_the_settings_of_a_search_for_another_reagent_are_refused(tmp_path):
    folder = copy_of("plink", tmp_path)
    (folder / "xlink.ini").unlink(missing_ok=True)
    edit(folder / "search.plink", "linker1 = DSS", "linker1 = DSSO")
    assert "settings are of a search for DSSO" in convert(folder)[0].failure
    # The two leave the same bridge.
    edit(folder / "search.plink", "linker1 = DSSO", "linker1 = BS3")
    assert convert(folder)[1]["output"]


def test_a_format_that_nothing_states_is_asked_for(tmp_path):
    table = table_of(tmp_path, SEARCH)
    _, account = convert(table)
    assert "spectra-format" in [each["key"] for each in account["questions"]]
    assert parse(account["output"]).find(".//{*}SpectraData").get("location") == "run1"
    file, account = convert(table, answers={"spectra-format": "raw"})
    assert file.passed
    assert terms(account, "SpectraData")[0] == "Thermo RAW format"


def searched(folder, name):
    settings = folder / "search.plink"
    (line,) = (it for it in settings.read_text().splitlines() if it.startswith("spec_path1"))
    edit(settings, line, f"spec_path1 = {name}")


def test_a_run_has_the_format_that_the_settings_give_it(tmp_path):
    folder = copy_of("plink", tmp_path)
    (tmp_path / "run1.mgf").unlink()
    searched(folder, "run1.raw")
    assert terms(convert(folder)[1], "SpectraData")[0] == "Thermo RAW format"


def test_the_peak_list_that_the_settings_name_serves_runs_of_other_names(tmp_path):
    folder = copy_of("plink", tmp_path)
    merged = (tmp_path / "run1.mgf").rename(tmp_path / "merged.mgf")
    searched(folder, "merged.mgf")
    assert convert(folder)[1]["spectra"] == [str(merged)]


def test_a_few_peptides_suggest_no_limit_of_missed_cleavages(tmp_path):
    _, account = convert(table_of(tmp_path, SEARCH), answers={"enzyme": "Arg-C"})
    (question,) = (it for it in account["questions"] if it["key"].startswith("missed-cleavages"))
    assert question["suggestion"] is None


def test_the_size_of_a_fasta_that_was_not_the_searched_one_is_not_stated(tmp_path):
    def stated():
        tree = parse(convert(folder)[1]["output"])
        return tree.find(".//{*}SpectrumIdentificationList").get("numSequencesSearched")

    folder = copy_of("plink", tmp_path)
    assert stated() == str((tmp_path / "search.fasta").read_text().count(">"))
    edit(tmp_path / "search.fasta", "MSDQNR", "MHHHHHHSDQNR")
    assert stated() is None


def test_a_retention_time_that_is_no_number_is_reported(tmp_path):
    (table,) = (folder := copy_of("kojak", tmp_path)).glob("*.kojak.txt")
    scan, minutes = table.read_text().splitlines()[2].split("\t")[:2]
    edit(table, f"{scan}\t{minutes}\t", f"{scan}\t12.Feb\t")
    _, account = convert(folder)
    assert "Gave 1 row no retention time" in " ".join(account["done"])
    assert "nan" not in (each.get("value") for each in parse(account["output"]).iter("{*}cvParam"))


@needs_shared
def test_a_decoy_is_named_after_its_target_where_the_tables_name_is_none(tmp_path):
    _, account = convert(CORPUS / "tables/msannika/beveridge-dss/csms.txt.gz", to=tmp_path)
    chains = [chain for match in matches(account["output"]) for chain in match.chains]
    names = {name for chain in chains for name, _, _ in chain.places}
    assert "DECOY_sp" not in names
    assert "DECOY_K1C15_SHEEP" in names


@needs_shared
def test_kojaks_own_database_is_taken_before_the_one_that_it_was_made_of(tmp_path):
    for path in (CORPUS / "tables/kojak/2.1.0-beveridge-dss").iterdir():
        shutil.copyfile(path, tmp_path / path.name)
    shutil.copy(CORPUS / "tables/msannika/beveridge-dss/Cas9_plus10.fasta", tmp_path)
    file, account = convert(tmp_path)
    assert file.passed
    assert account["fasta"] == [str(tmp_path / "Cas9_plus10.fasta.kojak.fasta")]


def test_kojaks_table_is_not_given_to_another_run_that_its_settings_name(tmp_path):
    folder = copy_of("kojak", tmp_path)
    (folder / "run1.kojak.txt").rename(folder / "run2.kojak.txt")
    # Its precursors show that it was only renamed.
    assert convert(folder)[1]["spectra"] == [str(tmp_path / "run1.mgf")]
    (tmp_path / "run1.mgf").unlink()
    assert parse(convert(folder)[1]["output"]).find(".//{*}SpectraData").get("location") == "run2"


def test_a_link_on_a_proteins_terminus_takes_no_protein_from_other_rows(tmp_path):
    other = chain("GAFKELMPTR", 4)
    search = [
        Found(1, 3, 50, (Chain("DLVKSAMEGFR", "P90003", 1, (1,)), other)),
        Found(2, 3, 40, (chain("DLVKSAMEGFR", 4), other)),
    ]
    file, account = convert(table_of(tmp_path, search, fasta=f"{FASTA}>P90003\nDLVKSAMEGFRAAK\n"))
    assert file.passed
    assert matches(account["output"])[0].chains[0].places == (("P90003", 1, False),)
