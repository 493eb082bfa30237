"""One small search, as each engine reports it, must become the same file."""

import json
import re

import pytest

import xlvalidate
from tests.conversion.support import ACCEPTOR, DONOR, assert_model, convert, copy_of, matches
from tests.support import FIXTURES, run_main
from tests.writers.engine_tables import DSS, WATER
from tests.writers.table_fixtures import SEARCH

# The scans of the search that each holds.
TABLES = {
    "plink": range(101, 108),
    "plink/search.csv": range(101, 110),
    "merox/search.csv": (*range(101, 107), 108, 109),
    "merox/search.zhrm": (*range(101, 107), 108, 109),
    "annika-workbook": (*range(101, 105), 108, 109),
    "xlinkx": (*range(101, 105), 108, 109),
    "xifdr": (*range(101, 105), *range(106, 110)),
    "xiview": range(101, 110),
    "maxlynx": range(101, 110),
    "kojak": range(101, 110),
    "scout/unfiltered_csms.csv": (*range(101, 106), 108, 109),
    "metamorpheus": range(101, 110),
}


def expected(found):
    chains = []
    for chain in found.chains:
        changes = [(at, round(mass, 3)) for at, _, mass in chain.modifications()]
        sites = chain.sites
        if found.kind == "monolink":
            changes, sites = sorted([*changes, (sites[0], round(DSS + WATER, 3))]), ()
        chains.append((chain.sequence, sites, tuple(changes), chain.start, chain.decoy))
    return f"index={SEARCH.index(found)}", found.charge, sorted(chains)


@pytest.mark.parametrize("table", TABLES)
def test_every_engine_gives_the_matches_of_the_search(tmp_path, table):
    target = tmp_path / "result.mzid"
    spectra = FIXTURES / "tables" / "run1.mgf"
    file, account = convert(
        FIXTURES / "tables" / table, to=target, suggested=True, profile="pride", spectra=spectra
    )
    assert (file.passed, file.path, account["output"]) == (True, str(target), str(target))
    written = matches(target)
    assert [it.scan for it in written] == list(TABLES[table])
    for match in written:
        found = SEARCH[match.scan - 101]
        chains = [(*it[:3], *it.places[0][1:]) for it in match.chains]
        assert (match.spectrum, match.charge, sorted(chains)) == expected(found)
        assert match.mz == pytest.approx(found.mz, abs=1e-3)
        if found.kind == "crosslink":
            donor, acceptor = match.chains
            assert (donor.roles, acceptor.roles) == ((DONOR,), (ACCEPTOR,))
            assert len(donor.sequence) >= len(acceptor.sequence)


def test_with_all_answers_a_file_has_no_warning_and_needs_no_repair(tmp_path):
    answers = {
        "enzyme": "Trypsin",
        "missed-cleavages": 2,
        "parent-tolerance": "5 ppm",
        "fragment-tolerance": "0.02 Da",
        "ion-series": "b, y",
        "separate-fdr": "no",
        "threshold": "none",
    }
    file, account = convert(copy_of("annika", tmp_path), answers=answers, profile="pride")
    assert (file.rules, account["questions"], account["notes"]) == ({}, [], [])
    assert_model(tmp_path / "annika" / "csms.mzid")


def test_nothing_stands_in_for_a_setting_that_is_not_known(tmp_path):
    _, account = convert(copy_of("annika", tmp_path))
    text = (tmp_path / "annika" / "csms.mzid").read_text()
    assert not re.search("Tolerance|<Enzyme|no threshold", text)
    asked = {question["key"] for question in account["questions"]}
    assert asked >= {"enzyme", "threshold", "parent-tolerance", "fragment-tolerance"}


def test_without_peak_lists_the_file_names_runs_and_scans(tmp_path):
    folder = copy_of("plink", tmp_path)
    (tmp_path / "run1.mgf").unlink()
    file, account = convert(folder)
    assert (file.passed, account["spectra"]) == (True, [])
    assert matches(folder / "search.mzid")[0].spectrum == "scan=101"


def test_the_same_input_gives_the_same_bytes_but_for_the_date(tmp_path):
    texts = []
    for name in ("a", "b"):
        (tmp_path / name).mkdir()
        convert(copy_of("maxlynx", tmp_path / name))
        text = (tmp_path / name / "maxlynx" / "crosslinkMsms.mzid").read_text()
        texts.append(re.sub('creationDate="[^"]+"', "", text))
    assert texts[0] == texts[1]


def test_an_archive_needs_nothing_else_and_gives_its_spectra(tmp_path):
    archive = tmp_path / "search.zhrm"
    archive.write_bytes((FIXTURES / "tables" / "merox" / "search.zhrm").read_bytes())
    for _ in range(2):
        file, account = convert(archive, profile="pride")
        assert (file.failure, file.passed) == (None, True)
        assert any("only the reported ones" in sentence for sentence in account["done"])
    names = sorted(path.name for path in tmp_path.iterdir())
    assert names == ["search.mzid", "search.reported.mgf", "search.zhrm"]


def test_check_names_the_engine_and_the_command():
    (file,) = xlvalidate.validate(FIXTURES / "tables" / "kojak" / "run1.kojak.txt").files
    (finding,) = file.findings
    assert finding.rule == "file-format"
    assert "Kojak" in finding.message
    assert re.search(r"xlvalidate convert \S+run1.kojak.txt", finding.hint)


def fdr(*arguments):
    result = run_main("fdr", *arguments, "--format", "json")
    return json.loads(result.stdout)["files"][0]


def counts(file):
    links = file["levels"]["csm"]
    return [sum(links[it][kind] for it in ("self", "heteromeric")) for kind in ("TT", "TD", "DD")]


@pytest.mark.parametrize("table", ["xiview/matches.csv", "maxlynx/crosslinkMsms.txt"])
def test_fdr_takes_a_table_with_neither_fasta_nor_peak_list(tmp_path, table):
    alone = tmp_path / "table.txt"
    alone.write_bytes((FIXTURES / "tables" / table).read_bytes())
    file = fdr(alone, "--all")
    assert (file["path"], counts(file)) == (str(alone), [4, 1, 1])
    assert list(tmp_path.iterdir()) == [alone]


def test_fdr_finds_kojaks_decoys_in_any_letter_case_without_its_settings(tmp_path):
    text = (FIXTURES / "tables" / "kojak" / "run1.kojak.txt").read_text()
    (tmp_path / "run1.kojak.txt").write_text(text.replace("DECOY0_", "decoy_"))
    assert counts(fdr(tmp_path / "run1.kojak.txt", "--all")) == [4, 1, 1]


def test_fdr_needs_the_fasta_where_decoys_have_no_protein(tmp_path):
    alone = tmp_path / "search.csv"
    alone.write_bytes((FIXTURES / "tables" / "plink" / "search.csv").read_bytes())
    assert "--fasta" in fdr(alone)["failure"]
    assert counts(fdr(alone, "--all", "--fasta", FIXTURES / "tables" / "search.fasta")) == [4, 1, 1]


def test_fdr_counts_a_table_together_with_that_of_its_decoys():
    folder = FIXTURES / "tables" / "xlinkx"
    file = fdr(folder / "csms.txt", folder / "decoy_csms.txt", "--together", "--all")
    assert counts(file) == [4, 1, 1]


def test_a_score_without_a_term_keeps_its_direction_for_fdr(tmp_path):
    # In pLink 2, lower is better: only the two best crosslinks are as good as 1/90.
    convert(FIXTURES / "tables" / "plink", to=tmp_path / "a.mzid")
    assert counts(fdr(tmp_path / "a.mzid", "--min-score", 1 / 90)) == [2, 0, 0]
