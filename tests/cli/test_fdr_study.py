"""Several files as one result, several steps, several links in a pair, and exports for viewers."""

import csv
import re
import shlex
import shutil
from contextlib import suppress
from dataclasses import replace

import click
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.cli.test_fdr import file_of, invoke
from tests.support import CORPUS, ROOT, needs_shared
from tests.writers.fdr_results import Match, Peptide, cv, links, protein_id, written
from xlvalidate.audit.fdr.viewers import read_chains
from xlvalidate.cli.fdr_rates import read_rates
from xlvalidate.errors import XlvalidateError


def counts(levels, level="csm", link="self"):
    return tuple(levels[level][link][name] for name in ("TT", "TD", "DD"))


def rows(path, **dialect):
    return list(csv.DictReader(path.read_text().splitlines(), **dialect))


def study(folder):
    """Four runs at 5%, which share their right links and not their wrong ones."""
    for n in range(1, 5):
        matches = links("self", 190) + links("self", 10, 10, first=1000 * n, score=5)
        written(folder, matches, f"run{n}.mzid", thresholds={"csm": 0.05})
    return folder


def test_the_worked_example_of_the_manual(tmp_path, monkeypatch):
    monkeypatch.chdir(study(tmp_path))
    example = re.search(r"```console\n(.*?)```", (ROOT / "docs/fdr.md").read_text(), re.DOTALL)[1]
    steps = example.split("$ xlvalidate ")[1:]
    assert len(steps) == 3
    for step in steps:
        command, *shown = step.splitlines()
        printed = " ".join(invoke(*shlex.split(command)).stdout.split())
        for piece in " ".join(shown).split("..."):
            assert " ".join(piece.split()) in printed


def test_the_union_is_worse_than_its_parts(tmp_path):
    apart = invoke("fdr", study(tmp_path), "--fail-on", "warning")
    assert apart.exit_code == 0
    assert "--together" in apart.stdout.splitlines()[-1]
    assert "judged apart" in invoke("fdr", tmp_path, "--format", "html").stdout
    file = file_of("fdr", tmp_path, "--together")
    assert [counts(file["levels"], level) for level in file["levels"]] == [(230, 40, 0)] * 4
    assert "fdr-above-threshold" in file["rules"]
    assert [counts(part["levels"]) for part in file["fdr"]["together"]] == [(200, 10, 0)] * 4


def test_a_small_union_is_told_plainly_too(tmp_path):
    """Its interval reaches the claim, but each run adds wrong links and no right one."""
    for n in range(1, 5):
        matches = links("self", 38) + links("self", 2, 2, first=1000 * n)
        written(tmp_path, matches, f"run{n}.mzid", thresholds={"csm": 0.05})
    assert file_of("fdr", tmp_path, "--together")["rules"] == {"fdr-union-above-threshold": 1}
    last = invoke("fdr", tmp_path, "--together").stdout.splitlines()[-1]
    assert "FDR of 17.4%, above the claimed 5% (each file alone: at most 5%)" in last


def test_a_union_is_not_blamed_for_what_its_files_have(tmp_path):
    for n in (1, 2):
        matches = links("self", 200, 40, first=1000 * n)
        written(tmp_path, matches, f"run{n}.mzid", thresholds={"csm": 0.05})
    assert file_of("fdr", tmp_path, "--together")["rules"] == {"fdr-above-threshold": 1}


def test_proteins_are_matched_across_files(tmp_path):
    """By accession however it is spelt, and a decoy with a target that only another file has."""
    one = [Match(Peptide("AKR", "sp|P1|X:10"), Peptide("GKR", "B:5"))]
    other = [
        Match(Peptide("AKRR", "P1:10"), Peptide("GKRR", "B:5")),
        Match(Peptide("SKR", "~xx_B:3"), Peptide("TKR", "~xx_C:3")),
        Match(Peptide("VKR", "C:9"), Peptide("WKR", "~xx_C:20")),
    ]
    paths = written(tmp_path, one, "1.mzid"), written(tmp_path, other, "2.mzid")
    table = tmp_path / "all.tsv"
    file = file_of("fdr", *paths, "--together", "--level", "residue_pair", "--export", table)
    assert counts(file["levels"], "peptide_pair", "heteromeric") == (2, 0, 1)
    assert counts(file["levels"], "residue_pair", "heteromeric") == (1, 0, 1)
    assert counts(file["levels"], "protein_pair") == (0, 1, 0)
    assert rows(table, dialect="excel-tab")[0]["item_ids"].count(".mzid:") == 4


@pytest.mark.parametrize(
    ("name", "sequence", "pairs"),
    [("A", "MAKRGKR", 1), ("B", "MAKRGKR", 1), ("A", "MAKRGKRW", 2), ("B", "MAKRGKRW", 2)],
)
def test_a_sequence_tells_whether_two_files_have_one_protein(tmp_path, name, sequence, pairs):
    for n, (protein, residues) in enumerate([("A", "MAKRGKR"), (name, sequence)]):
        ends = Peptide("AKR"[: 3 - n], f"{protein}:2"), Peptide("GKR"[: 3 - n], f"{protein}:5")
        path = written(tmp_path, [Match(*ends)], f"{n}.mzid")
        entry = rf'(<DBSequence id="{protein_id(protein)}"[^>]*)/>'
        path.write_text(re.sub(entry, rf"\1><Seq>{residues}</Seq></DBSequence>", path.read_text()))
    assert counts(file_of("fdr", tmp_path, "--together")["levels"], "protein_pair")[0] == pairs


def test_only_the_same_score_is_pooled(tmp_path):
    written(tmp_path, links("self", 30, 1), "1.mzid")
    other = cv("MS:1002681", "OpenXQuest:combined score", 3)
    written(tmp_path, links("self", 30, 1, first=50, score=None, terms=other), "2.mzid")
    file = file_of("fdr", tmp_path, "--together")
    assert counts(file["levels"]) == (60, 2, 0)
    assert "score" not in file["fdr"]
    failure = file_of("fdr", tmp_path, "--together", "--at-fdr", "5%")["failure"]
    assert "Different scores cannot be pooled" in failure


def test_a_broken_file_stops_the_count_of_the_study(tmp_path):
    path = study(tmp_path) / "run3.mzid"
    path.write_text(path.read_text()[:-200])
    with pytest.raises(XlvalidateError, match=r"run3\.mzid cannot be read"):
        invoke("fdr", tmp_path, "--together")


@pytest.fixture
def graded(tmp_path):
    matches = links("self", 100, score=30) + links("self", 20, 5, first=200, score=20)
    return written(tmp_path, matches + links("self", 20, 20, first=300, score=10))


@pytest.mark.parametrize(
    "args",
    [
        "--at-fdr 7% --level csm --at-fdr 1% --level residue_pair",
        "--level residue_pair --at-fdr 1% --level csm --at-fdr 7%",
        "--at-fdr residue_pair=1% --at-fdr 7%",
    ],
)
def test_steps_are_applied_from_the_lowest_level_up(graded, args):
    cut = file_of("fdr", graded, *args.split())["fdr"]["at_fdr"]
    steps = [(step["level"], step["fdr"], counts(step["levels"])) for step in cut["steps"]]
    assert steps == [("csm", 0.07, (120, 5, 0)), ("residue_pair", 0.01, (100, 0, 0))]
    assert cut["cut_offs"]["self"] == 30


def test_a_later_step_takes_back_nothing(graded):
    cut = file_of("fdr", graded, "--at-fdr", "csm=1%", "--at-fdr", "protein_pair=50%")
    assert counts(cut["fdr"]["at_fdr"]["levels"]) == (100, 0, 0)


def test_each_threshold_is_tested(graded):
    file = file_of("fdr", graded, "--threshold", "csm=20%", "--threshold", "residue_pair=1%")
    assert [claim["outcome"] for claim in file["fdr"]["claims"]] == ["met", "above"]


@pytest.mark.parametrize(
    ("args", "said"),
    [
        ("--at-fdr 5% --at-fdr 1%", "its level"),
        ("--threshold csm=5% --threshold csm=1%", "two rates"),
        ("--at-fdr link=5%", "is not one of"),
        ("--threshold 5% --level csm --at-fdr 1% --level residue_pair", "its level"),
        ("--min-score nan", "not a number"),
        ("--targets-only", "need --export"),
        ("--export x.tsv --chain A=A", "needs --export-format"),
    ],
)
def test_bad_usage(graded, args, said):
    outcome = invoke("fdr", graded, *args.split())
    assert outcome.exit_code == 2
    assert said in outcome.stderr


def test_the_least_score_comes_before_the_filter(tmp_path):
    matches = links("self", 1, proteins="AA") + links("heteromeric", 5, proteins="AB")
    monolink = Match(Peptide("GKR", "B:5"), kind="monolink", score=4)
    path = written(tmp_path, [*matches, monolink, *links("self", 1, first=9, score=4.9)])
    for least, kept in (("4", (2, 5)), ("5", (1, 0))):
        levels = file_of("fdr", path, "--filter", "ec", "--min-score", least)["levels"]
        assert (counts(levels)[0], counts(levels, link="heteromeric")[0]) == kept


def test_two_links_between_two_peptides_are_two_residue_pairs(tmp_path):
    path = written(tmp_path, [Match(Peptide("AKGKR", "A:10"), Peptide("GKSSKR", "B:20"))])
    first, second, rest = path.read_text().split("</Peptide>")
    added = '<Modification location="{}" monoisotopicMassDelta="{}">{}</Modification></Peptide>'
    first += added.format(4, 138.06808, cv("MS:1002509", "crosslink donor", 7))
    second += added.format(5, 0, cv("MS:1002510", "crosslink acceptor", 7))
    path.write_text(first + second + rest)
    table = tmp_path / "pairs.tsv"
    levels = file_of("fdr", path, "--level", "residue_pair", "--export", table)["levels"]
    assert [counts(levels, level, "heteromeric")[0] for level in levels] == [1, 1, 2, 1]
    pairs = {(row["residues1"], row["residues2"]) for row in rows(table, dialect="excel-tab")}
    assert pairs == {("11", "21"), ("13", "24")}


@pytest.mark.parametrize(
    ("places", "marked"),
    [("A:12", "true"), ("A:13", "false"), ("A:7", "false"), ("A:12 B:1", "false"), ("A:", "")],
)
def test_peptides_that_overlap_need_two_copies(tmp_path, places, marked):
    path = written(tmp_path, [Match(Peptide("AKR", "A:10"), Peptide("RKS", places))])
    invoke("fdr", path, "--export", table := tmp_path / "pairs.tsv")
    assert rows(table, dialect="excel-tab")[0]["two_copies"] == marked


@pytest.fixture
def complex_of_two(tmp_path):
    link = Match(Peptide("AKR", "sp|P1|X:10"), Peptide("GKR", "B:5 C:8"))
    return written(
        tmp_path,
        [
            *(link, replace(link, charge=4)),
            Match(link.first, link.first, score=9),
            Match(link.first, Peptide("SKR", "~REV_B:3"), score=8),
            Match(link.first, Peptide("TKR", "B:"), score=7),
        ],
    )


def test_the_export_for_xiview(complex_of_two, tmp_path):
    args = "fdr", complex_of_two, "--export", tmp_path / "x.csv", "--export-format", "xiview"
    assert file_of(*args)["fdr"]["export"]["left_out"] == 1
    assert (tmp_path / "x.csv").read_text().splitlines() == [
        "Protein1,AbsPos1,Decoy1,Protein2,AbsPos2,Decoy2,Score",
        "sp|P1|X,11,false,B;C,6;9,false;false,10.0",
        "sp|P1|X,11,false,sp|P1|X,11,false,9.0",
        "sp|P1|X,11,false,REV_B,4,true,8.0",
    ]
    invoke(*args, "--targets-only")
    assert [row["Score"] for row in rows(tmp_path / "x.csv")] == ["10.0", "9.0"]


def test_the_export_for_chimerax(complex_of_two, tmp_path):
    args = "fdr", complex_of_two, "--export", tmp_path / "x.pb"
    assert "add --chain" in file_of(*args)["failure"]
    assert "names P2" in file_of(*args, "--chain", "P2=A")["failure"]
    made = file_of(*args, "--chain", "P1=A,B-1", "--chain", "B=C")["fdr"]["export"]
    assert (made["written"], made["left_out"]) == (2, 1)
    assert (tmp_path / "x.pb").read_text().splitlines() == [
        "/A:10@CA /C:6@CA",
        "/B:10@CA /C:6@CA",
        "/A:10@CA /B:10@CA",
    ]


@pytest.mark.parametrize(
    ("args", "said"),
    [
        ("--threshold 20%", "have an FDR of 17.9%, within the claimed 20%"),
        ("--threshold 17%", "17.9%, above, but not clearly above, the claimed 17%"),
        ("--threshold 1%", "17.9%, clearly above the claimed 1%; 1 warning"),
        ("", "17.9%, clearly above the customary 5%; 1 warning"),
        ("--at-fdr 7%", "compared with nothing; target unique CSMs left at 7%: 120"),
        ("--all", "17.9%, which was compared with nothing"),
    ],
)
def test_the_last_line_says_what_was_compared(graded, args, said):
    assert " ".join(invoke("fdr", graded, *args.split()).stdout.split()).endswith(said)


def test_the_page_opens_with_the_scores_and_their_threshold(graded):
    page = invoke("fdr", graded, "--at-fdr", "7%", "--format", "html").stdout
    first = re.search(r"<figure.*?</figure>", page, re.DOTALL)[0]
    assert "Scores of self links" in first
    assert first.count('class="guide"') == 1
    assert "cut-off for 7% FDR of unique CSMs (self 20)" in page
    assert "No FDR is claimed, and the unique CSMs that pass have an FDR of 17.9%" in page


@pytest.mark.slow
@needs_shared
@pytest.mark.parametrize("name", ["celegans_S2_rp", "entrap_merox"])
def test_a_real_result_with_its_copy_counts_as_itself(tmp_path, name):
    path = CORPUS / "fdr" / f"{name}.mzid.gz"
    copy = shutil.copy(path, tmp_path)
    assert file_of("fdr", path, copy, "--together")["levels"] == file_of("fdr", path)["levels"]


@settings(derandomize=True, max_examples=60)
@given(st.text("P1=,AB+-07%.csm"))
def test_a_chain_or_a_rate_is_read_or_refused(text):
    with suppress(XlvalidateError):
        assert all(chains.ids and all(chains.ids) for chains in read_chains([text]).values())
    with suppress(click.BadParameter):
        assert 0 <= read_rates(None, None, [text])[0].value < 1


def test_a_page_without_plots_says_how_to_get_them_and_does_not_approve(tmp_path):
    path = written(tmp_path, links("self", 200, 10), thresholds={"csm": 0.05})
    assert "No scores are drawn" not in invoke("fdr", path, "--format", "html").stdout
    path.write_text(re.sub(r"<cvParam [^>]*MS:1002545[^>]*>", "", path.read_text()))
    page = invoke("fdr", path, "--format", "html").stdout
    assert "No scores are drawn" in page
    assert "No findings" not in page
