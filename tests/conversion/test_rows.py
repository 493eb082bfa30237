"""What becomes of rows that are wrong, repeated or unusual."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.conversion.support import ACCEPTOR, DONOR, assert_model, convert, copy_of, edit, matches
from tests.writers import engine_tables
from tests.writers.engine_tables import Chain, Found
from tests.writers.table_fixtures import EXPORTS, FASTA, SEARCH, chain, mgf
from xlvalidate import XlvalidateError
from xlvalidate.conversion import sequence_search

CROSSLINKS = "search.filtered_cross-linked_spectra.csv"


def table_of(folder, search, export=f"plink/{CROSSLINKS}", fasta=FASTA):
    """A table with no settings and no peak list."""
    (folder / "search.fasta").write_text(fasta)
    path = folder / export.partition("/")[2]
    path.write_text(EXPORTS[export].text(search))
    return path


@pytest.mark.parametrize(
    ("name", "old", "new", "test", "reason"),
    [
        (CROSSLINKS, "Oxidation[M](21)", "null", "mass", "but the table has"),
        (CROSSLINKS, "DLVKSAMEGFR(4)", "DLVKSAMEGFR(3)", "site", "at V3 of DLVKSAMEGFR"),
        (CROSSLINKS, "GAFKELMPTR(4)", "AGFKELMPTR(4)", "protein", "AGFKELMPTR is not in P90002"),
        (CROSSLINKS, "run1.101.101.", "run1.999.999.", "spectrum", "has no scan 999"),
        (CROSSLINKS, "run1.101.101.", "run1.107.107.", "spectrum", "has the precursor"),
        (CROSSLINKS, "DLVKSAMEGFR(4)", "DLVKSAMEGFR(x)", "reading", ""),
    ],
)
def test_a_wrong_row_is_named_and_left_out_only_by_an_answer(
    tmp_path, name, old, new, test, reason
):
    folder = copy_of("plink", tmp_path)
    edit(folder / name, old, new)
    file, account = convert(folder, suggested=True)
    (row,) = account["failed_rows"]
    assert (row["line"], row["test"], account["output"]) == (2, test, None)
    assert reason in row["reason"]
    assert row["reason"] in file.failure
    assert not list(folder.glob("*.mzid"))
    file, account = convert(folder, answers={f"failed-rows/{test}": "leave out"})
    assert file.passed
    assert [it.scan for it in matches(account["output"])] == list(range(102, 108))


def test_sites_that_mostly_miss_are_refused_whatever_the_answer(tmp_path):
    shifted = (chain("YVDKCEIANSR", 5), chain("NPECTKLAVDGR", 7))
    search = [SEARCH[0], *(Found(200 + number, 3, 50, shifted) for number in range(12))]
    file, account = convert(table_of(tmp_path, search), answers={"failed-rows": "leave out"})
    assert account["output"] is None
    assert "Most link sites" in file.failure


def test_equal_rows_are_merged_and_one_spectrum_has_one_result(tmp_path):
    first = SEARCH[0]
    turned = first._replace(chains=first.chains[::-1])
    other_site = first._replace(score=20, chains=(chain("DLVKSAMEGFR", 5), first.chains[1]))
    file, account = convert(table_of(tmp_path, [first, turned, other_site, *SEARCH[1:4]]))
    assert file.passed
    assert [account["counts"][it] for it in ("rows", "merged", "matches", "spectra")] == [
        6,
        1,
        5,
        4,
    ]
    ranked = [(it.rank, it.chains[0].sites) for it in matches(account["output"]) if it.scan == 101]
    assert ranked == [(1, (4,)), (2, (5,))]


def test_a_protein_under_another_name_is_found_by_its_sequence(tmp_path):
    fasta = FASTA.replace(">P90001", '>sp|Q00001|ONE_TEST A <b> & \x01 "name"')
    file, account = convert(table_of(tmp_path, SEARCH[:1], fasta=fasta))
    assert file.passed
    assert matches(account["output"])[0].chains[0].places == (("Q00001", 10, False),)


def test_a_missing_protein_is_not_replaced_by_one_that_has_the_peptide_elsewhere(tmp_path):
    fasta = FASTA.replace(">P90001\n", ">Q00001\nMAAAAAR")
    _, account = convert(table_of(tmp_path, SEARCH[:1], fasta=fasta))
    assert "lacks P90001" in account["failed_rows"][0]["reason"]


def test_a_target_may_have_a_word_of_decoys_in_its_name(tmp_path):
    name = "HIV_reverse_transcriptase"
    path = table_of(tmp_path, SEARCH[:1], fasta=FASTA.replace("P90001", name))
    edit(path, "P90001", name)
    _, account = convert(path)
    assert matches(account["output"])[0].chains[0].places == ((name, 10, False),)


def test_isoleucine_is_taken_from_the_fasta(tmp_path):
    path = table_of(tmp_path, SEARCH[1:2])
    edit(path, "YVDKCEIANSR", "YVDKCELANSR")
    _, account = convert(path)
    assert matches(account["output"])[0].chains[1].sequence == "YVDKCEIANSR"


@pytest.mark.parametrize("oxidised", [(), (1,)])
def test_a_link_on_the_terminus_keeps_the_tables_site(tmp_path, oxidised):
    pair = chain("DLVKSAMEGFR", 4), chain("MKTAYIEGR", 1, oxidised=oxidised)
    file, account = convert(table_of(tmp_path, [Found(1, 3, 50, pair)]), suggested=True)
    assert not any(rule.startswith(("link-", "modification-")) for rule in file.rules)
    assert matches(account["output"])[0].chains[1].sites == (1,)


def test_only_a_protein_has_a_reactive_terminus(tmp_path):
    pair = chain("DLVKSAMEGFR", 1), chain("MKTAYIEGR", 2)
    _, account = convert(table_of(tmp_path, [Found(1, 3, 50, pair), *SEARCH[:2]]))
    assert account["failed"] == {"site": 1}


def with_reagent(tmp_path, monkeypatch, name, mass, search=SEARCH[:4]):
    monkeypatch.setattr(engine_tables, "DSS", mass)
    path = table_of(tmp_path, search)
    edit(path, ",DSS,", f",{name},", -1)
    return path


def test_any_reagent_of_the_vocabulary_is_known(tmp_path, monkeypatch):
    _, account = convert(with_reagent(tmp_path, monkeypatch, "PhoX", 209.97181))
    assert 'accession="XLMOD:02258"' in (tmp_path / "search.mzid").read_text()
    assert not any(question["key"].startswith("reagent") for question in account["questions"])


def test_a_name_whose_mass_is_not_the_tables_is_not_believed(tmp_path, monkeypatch):
    _, account = convert(with_reagent(tmp_path, monkeypatch, "DSS", 158.003765))
    (question,) = [it for it in account["questions"] if it["key"] == "reagent/158.00 Da"]
    assert "has another mass" in question["evidence"]
    assert account["output"] is None


def test_a_reagent_of_ones_own_needs_its_sites_and_they_decide_the_donor(tmp_path, monkeypatch):
    pair = chain("YVDKCEIANSR", 6), chain("GAFKELMPTR", 4)
    path = with_reagent(tmp_path, monkeypatch, "Mine-7", 301.2345, [Found(1, 3, 50, pair)])
    file, account = convert(path, suggested=True)
    assert "reagent-sites/Mine-7" in file.failure
    file, account = convert(path, suggested=True, answers={"reagent-sites": "K / D, E"})
    assert file.passed
    chains = matches(account["output"])[0].chains
    assert [(it.sequence, it.roles) for it in chains] == [
        ("GAFKELMPTR", (DONOR,)),
        ("YVDKCEIANSR", (ACCEPTOR,)),
    ]
    assert 'massDelta="301.2345"' in (tmp_path / "search.mzid").read_text()
    assert_model(tmp_path / "search.mzid")


def test_an_answer_that_the_masses_contradict_is_refused(tmp_path):
    path = table_of(tmp_path, SEARCH, "xiview/matches.csv")
    file, _ = convert(path, answers={"reagent": "DSSO"})
    assert "adds 158.00" in file.failure


def test_fixed_modifications_that_no_settings_name_are_asked_for(tmp_path):
    path = table_of(tmp_path, SEARCH, "kojak/run1.kojak.txt")
    file, account = convert(path)
    suggestions = {question["key"]: question["suggestion"] for question in account["questions"]}
    assert suggestions["fixed-modifications"] == "Carbamidomethyl on C"
    assert account["output"] is None
    file, account = convert(path, suggested=True)
    assert file.passed
    assert (4, 57.021) in matches(account["output"])[1].chains[0].modifications


def test_a_calculated_mz_is_never_written_as_the_measured_one(tmp_path):
    folder = copy_of("maxlynx", tmp_path)
    (tmp_path / "run1.mgf").unlink()
    file, _ = convert(folder)
    assert "no measured m/z" in file.failure


def test_titles_lead_to_peak_lists_that_are_not_named_after_the_run(tmp_path):
    path = table_of(tmp_path, SEARCH[:4])
    (tmp_path / "peaks").mkdir()
    for name, part in (("first", SEARCH[:2]), ("second", SEARCH[2:])):
        text = mgf(part)
        for found in part:
            text = text.replace(f"TITLE={found.title}", f"TITLE={found.title}.0.dta\nX=")
        (tmp_path / "peaks" / f"{name}.mgf").write_text(text)
    _, account = convert(path, spectra=tmp_path / "peaks")
    spectra = [it.spectrum for it in matches(account["output"])]
    assert spectra == ["index=0", "index=1", "index=0", "index=1"]


def test_tables_of_several_runs_keep_their_spectra_apart(tmp_path):
    folder = copy_of("kojak", tmp_path)
    (folder / "run2.kojak.txt").write_text((folder / "run1.kojak.txt").read_text())
    (tmp_path / "run2.mgf").write_text((tmp_path / "run1.mgf").read_text())
    file, account = convert(sorted(folder.glob("*.kojak.txt")))
    assert (file.passed, account["counts"]["spectra"], len(account["spectra"])) == (True, 18, 2)


def test_a_decoy_that_no_reversed_protein_holds_is_not_given_a_place(tmp_path):
    pair = chain("TLGEKWAQDVR", 5), Chain("GDAVLKTCEPNR", "P90001", 31, (6,), decoy=True)
    path = table_of(tmp_path, [*SEARCH[:3], Found(9, 3, 5, pair)], "plink/search.csv")
    _, account = convert(path, suggested=True)
    assert account["failed"] == {"protein": 1}


def test_tables_of_two_engines_are_refused(tmp_path):
    paths = [table_of(tmp_path, SEARCH), table_of(tmp_path, SEARCH, "xiview/matches.csv")]
    with pytest.raises(XlvalidateError, match="one search at a time"):
        convert(paths)


_RESIDUES = st.text("AILK", min_size=1, max_size=30)


@settings(max_examples=12, derandomize=True, deadline=None)
@given(
    st.lists(_RESIDUES, min_size=1, max_size=5), st.sets(st.text("AILK", min_size=3, max_size=7))
)
def test_both_ways_of_searching_find_every_place(proteins, peptides):
    peptides |= {protein[-6:] for protein in proteins}
    same = sequence_search.folded
    wanted = {}
    for peptide in set(map(same, peptides)):
        for index, protein in enumerate(map(same, proteins)):
            starts = [at + 1 for at in range(len(protein)) if protein.startswith(peptide, at)]
            if starts:
                wanted.setdefault(peptide, []).extend((index, at) for at in starts)
    assert sequence_search.find_peptides(peptides, proteins) == wanted
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sequence_search, "_FEW", 0)
        patch.setattr(sequence_search, "_CHUNK", 16)
        assert sequence_search.find_peptides(peptides, proteins) == wanted
