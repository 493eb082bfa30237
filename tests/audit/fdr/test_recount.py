"""What is counted as what."""

import re
import runpy
from dataclasses import replace

import pytest

from tests.examples import edited
from tests.support import CORPUS, FIXTURES, SHARED, needs_shared
from tests.writers.fdr_results import Match, Peptide, audit, audit_file, links, written
from tests.writers.xi_table import crosslink_rows, matches_of


def counts(levels, level="csm"):
    """Self, then heteromeric."""
    return [(cell["TT"], cell["TD"], cell["DD"]) for cell in levels[level].values()]


def test_an_example_worked_by_hand(tmp_path):
    a11 = Peptide("AKMR", "A:10")
    a11_oxidised = replace(a11, mods=((3, 15.994915),))
    a11_longer = Peptide("GRAKMR", "A:8", site=4)
    a31, a33 = Peptide("GKSKR", "A:30"), Peptide("GKSKR", "A:30", site=4)
    b6, b51 = Peptide("LKR", "B:5"), Peptide("VKR", "B:50")
    decoy_a, decoy_b = Peptide("MKAR", "~REV_A:7"), Peptide("FKR", "~REV_B:7")
    other_decoy_b = Peptide("YKR", "~REV_B:20")
    matches = [
        # Self TT. Each line names the levels at which it adds a unit.
        Match(a11, a31),  # all four
        Match(a31, a11),  # none
        Match(a11, a31, charge=4),  # CSM
        Match(a11_oxidised, a31),  # CSM, peptide pair
        Match(a11_longer, a31),  # CSM, peptide pair
        Match(a11, a33),  # CSM, peptide pair, residue pair
        Match(b6, b51),  # all four
        # Self TD.
        Match(a11, decoy_a),  # all four
        # Heteromeric TT.
        Match(a11, b6),  # all four
        Match(b6, a11, charge=5),  # CSM
        Match(a11_longer, b6),  # CSM, peptide pair
        Match(a31, b51),  # CSM, peptide pair, residue pair
        # Heteromeric TD, and DD.
        Match(a11, decoy_b),  # all four
        Match(a11, other_decoy_b),  # CSM, peptide pair, residue pair
        Match(decoy_a, b6),  # all four
        Match(decoy_a, decoy_b),  # all four
        # No crosslinks that pass.
        Match(a33, b51, passes=False),
        Match(a33, b6, passes=False, rank=2),
        Match(a11, b51, kind="noncovalent"),
        *(Match(a11, kind=kind) for kind in ("linear", "monolink", "looplink")),
    ]
    file = audit(tmp_path, matches)
    levels, details = file.extra["levels"], file.extra["fdr"]
    assert counts(levels, "csm") == [(6, 1, 0), (4, 3, 1)]
    assert counts(levels, "peptide_pair") == [(5, 1, 0), (3, 3, 1)]
    assert counts(levels, "residue_pair") == [(3, 1, 0), (2, 3, 1)]
    assert counts(levels, "protein_pair") == [(2, 1, 0), (1, 2, 1)]
    assert [(c["fdr"], c["etp"]) for c in levels["csm"].values()] == [(1 / 6, 5), (0.5, 2)]
    assert details["matches"] == {"TT": 11, "TD": 4, "DD": 1}
    kinds = ("linear", "looplink", "monolink", "noncovalent")
    assert details["other_matches"] == dict.fromkeys(kinds, 1)
    assert counts(audit(tmp_path, matches, all=True).extra["levels"]) == [(6, 1, 0), (5, 3, 1)]


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("A:1", "~REV_B:1 B:9", [(0, 0, 0), (1, 0, 0)]),
        ("A:1", "~REV_A:1 B:9", [(0, 0, 0), (1, 0, 0)]),
        ("A:1 B:1", "B:9 C:9", [(1, 0, 0), (0, 0, 0)]),
        ("A:1", "~REV_B:1 ~REV_A:9", [(0, 1, 0), (0, 0, 0)]),
        ("~REV_A:1", "~REV_A:9", [(0, 0, 1), (0, 0, 0)]),
        ("A:", "A:", [(1, 0, 0), (0, 0, 0)]),
    ],
)
def test_ambiguous_proteins(tmp_path, first, second, expected):
    file = audit(tmp_path, [Match(Peptide("AKR", first), Peptide("GKR", second))])
    assert counts(file.extra["levels"]) == expected


def test_evidence_is_gathered_over_all_peptides_of_one_sequence(tmp_path):
    partner = Peptide("AKR", "A:1")
    matches = [Match(partner, Peptide("GKR", places)) for places in ("~REV_B:4", "A:9")]
    assert counts(audit(tmp_path, matches).extra["levels"]) == [(1, 0, 0), (0, 0, 0)]


def test_a_mass_written_to_fewer_digits_is_the_same_modification(tmp_path):
    partner = Peptide("AKR", "A:1")
    masses = (15.994915, 15.9949, 15.995, 15.99, 31.9898)
    matches = [Match(partner, Peptide("GKMR", "A:9", mods=((3, mass),))) for mass in masses]
    assert counts(audit(tmp_path, matches).extra["levels"])[0] == (2, 0, 0)


@pytest.mark.parametrize(
    ("target", "decoy", "pattern", "prefix"),
    [
        ("P1", "P1", None, None),
        ("P1", "DECOY:P1", None, None),
        ("P1", "###REV###P1", None, None),
        ("P1", "P1_REVERSED", None, None),
        ("sp|P1|RAN_HUMAN", "decoy_reverse_sp|P1|RAN_HUMAN", None, None),
        ("sp|P1|X", "sp|REV_P1|REV_X", None, None),
        ("P1", "zzP1", "^zz", None),
        ("P1", "zzP1", "^zz.*$", None),
        ("P1", "REV_P1", "(", None),
        ("P1", "zzP1", "^REV_", "zz"),
        ("P1", "P1zz", None, ("yy", "zz")),
        ("P1", "DECOY1_P1", None, None),
        ("P1", "fake.P1", None, None),
    ],
)
def test_a_decoy_stands_for_its_target(tmp_path, target, decoy, pattern, prefix):
    match = Match(Peptide("AKR", f"{target}:1"), Peptide("GKR", f"~{decoy}:9"))
    file = audit(tmp_path, [match], {"pattern": pattern}, decoy_prefix=prefix)
    assert counts(file.extra["levels"]) == [(0, 1, 0), (0, 0, 0)]


def test_a_pattern_that_backtracks_for_ever_is_given_up(tmp_path):
    name = "a" * 60 + "!"
    match = Match(Peptide("AKR", f"{name}:1"), Peptide("GKR", f"~REV_{name}:9"))
    file = audit(tmp_path, [match], {"pattern": "(a|aa)+$"})
    assert counts(file.extra["levels"])[0] == (0, 1, 0)


def test_decoys_that_the_file_does_not_mark(tmp_path):
    path = written(tmp_path, links("self", 30, 2))
    path.write_text(path.read_text().replace('isDecoy="1"', ""))
    (finding,) = audit_file(path).findings
    assert "REV_P1000030 is named like one" in finding.message
    assert counts(audit_file(path, decoy_prefix="REV_").extra["levels"])[0] == (30, 2, 0)


def test_an_unreadable_decoy_flag_makes_no_target(tmp_path):
    path = written(tmp_path, links("self", 30, 2))
    path.write_text(path.read_text().replace('isDecoy="1"', 'isDecoy="yes"'))
    file = audit_file(path)
    assert counts(file.extra["levels"])[0] == (30, 0, 0)
    assert file.rules.keys() == {"fdr-links-unreadable"}


def test_ranks_may_count_from_zero(tmp_path):
    file = audit(tmp_path, links("self", 3, 1, rank=0, passes=False), all=True)
    assert counts(file.extra["levels"])[0] == (3, 1, 0)


def test_a_file_that_breaks_off_gets_no_figures(tmp_path):
    path = written(tmp_path, links("self", 30, 2))
    path.write_text(path.read_text()[:-1500])
    file = audit_file(path)
    assert not file.passed
    assert "levels" not in file.extra


def test_a_claim_is_held_against_the_pairs_that_the_file_lists(tmp_path):
    def heteromeric(path):
        claims = audit_file(path).extra["fdr"]["claims"]
        return {claim["level"]: claim["heteromeric"]["TT"] for claim in claims}

    assert set(heteromeric(FIXTURES / "complete.mzid").values()) == {1}
    rejected = edited(
        tmp_path,
        ("10.a:null:0.01:true", "10.a:null:0.01:false"),
        ('pair passes threshold" value="true"', 'pair passes threshold" value="false"'),
    )
    expected = {"csm": 1, "peptide_pair": 0, "residue_pair": 1, "protein_pair": 0}
    assert heteromeric(rejected) == expected


@needs_shared
@pytest.mark.parametrize("seed", [1, 2])
def test_counts_equal_the_generators(tmp_path, seed):
    path = tmp_path / "synth.mzid"
    with path.open("w", encoding="utf-8") as out:
        made = runpy.run_path(SHARED / "samples" / "synth.py")["write"](out, 1500, seed)
    pairs = [
        tuple(made["peptide_pairs"].get(f"{link} {name}", 0) for name in ("TT", "TD", "DD"))
        for link in ("self", "between")
    ]
    file = audit_file(path)
    levels = file.extra["levels"]
    assert counts(levels, "peptide_pair") == counts(levels, "residue_pair") == pairs
    assert counts(levels) == [tuple(3 * n for n in link) for link in pairs]
    assert not file.findings


@needs_shared
def test_the_example_of_xifdr():
    file = audit_file(CORPUS / "mzid" / "xiFDR" / "xiFDR-CrossLinkExample.mzid.gz")
    assert file.extra["fdr"]["matches"] == {"TT": 265, "TD": 8, "DD": 0}


@needs_shared
def test_the_table_that_was_compared_with_the_xifdr_package(tmp_path):
    """docs/fdr.md sets these beside its figures."""
    matches = matches_of(crosslink_rows(CORPUS / "fdr" / "xiFDR-Example.csv.gz"))
    extra = audit(tmp_path, matches, at_fdr=0.05).extra
    assert counts(extra["levels"]) == [(448, 219, 66), (752, 753, 187)]
    assert counts(extra["levels"], "peptide_pair") == [(358, 211, 65), (681, 726, 184)]
    assert counts(extra["fdr"]["at_fdr"]["levels"]) == [(248, 12, 0), (88, 4, 0)]


def with_sequences(path, sequences):
    text = path.read_text()
    for name, sequence in sequences.items():
        entry = f'accession="{name}" searchDatabase_ref="sdb"'
        text = text.replace(f"{entry}/>", f"{entry}><Seq>{sequence}</Seq></DBSequence>")
    path.write_text(text)
    return path


def test_proteins_that_share_an_accession_are_told_apart_by_their_sequences(tmp_path):
    a, b, decoy_b = Peptide("AKR", "A:1"), Peptide("GKR", "B:1"), Peptide("KGM", "~REV_B:2")
    path = written(tmp_path, [Match(a, b), Match(a, decoy_b), Match(b, decoy_b)])
    text = with_sequences(path, {"A": "AKRM", "B": "GKRM", "REV_B": "MRKG"}).read_text()
    path.write_text(re.sub(r'accession="(REV_)?[AB]"', r'accession="\1sp"', text))
    assert counts(audit_file(path).extra["levels"]) == [(0, 1, 0), (1, 1, 0)]


def test_numbered_decoys_are_paired_by_their_sequences(tmp_path):
    a = Peptide("AKR", "A:1")
    others = [Peptide("GKR", "A:4"), Peptide("RKG", "~d_1:1"), Peptide("RKS", "~d_2:1")]
    path = written(tmp_path, [Match(a, other) for other in others])
    assert "fdr-decoys-unpaired" in audit_file(path).rules
    file = audit_file(with_sequences(path, {"A": "AKRGKR", "d_1": "RKGRKA", "d_2": "RKSRKA"}))
    assert counts(file.extra["levels"]) == [(1, 1, 0), (0, 1, 0)]
    assert "fdr-decoys-unpaired" not in file.rules


def test_an_entry_that_holds_just_its_peptide_is_no_other_protein(tmp_path):
    path = written(tmp_path, [Match(Peptide("AKR", "A:1"), Peptide("GKR", "B:1"))])
    text = with_sequences(path, {"A": "AKR", "B": "GKR"}).read_text()
    path.write_text(text.replace('accession="B"', 'accession="A"'))
    assert counts(audit_file(path).extra["levels"]) == [(1, 0, 0), (0, 0, 0)]
