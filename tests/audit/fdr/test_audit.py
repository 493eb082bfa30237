"""Claims, scores, filters and entrapment. Each rule's plain case is among its examples."""

from dataclasses import replace

import pytest

from tests.audit.fdr.test_recount import counts
from tests.writers.fdr_results import Match, Peptide, audit, cv, links
from tests.writers.two_species import experiment
from xlvalidate.audit.fdr.groups import Groups


def scored(matches, scores):
    return [replace(match, score=score) for match, score in zip(matches, scores, strict=True)]


@pytest.mark.slow
def test_an_fdr_just_above_its_threshold_is_noise(tmp_path):
    assert not audit(tmp_path, links("self", 200, 13), {"thresholds": {"csm": 0.05}}).findings


def test_a_finding_points_at_the_threshold(tmp_path):
    file = audit(tmp_path, links("self", 100, 20), {"thresholds": {"peptide_pair": 0.05}})
    (finding,) = file.findings
    assert "peptide pairs is 20%" in finding.message
    assert "MS:1003338" in finding.excerpt


def test_a_claim_may_come_from_the_user(tmp_path):
    matches = links("self", 100, 20)
    assert list(audit(tmp_path, matches).rules) == ["fdr-unfiltered"]
    assert audit(tmp_path, matches, threshold=0.05).rules == {"fdr-above-threshold": 1}


def test_self_links_that_were_thresholded_apart_are_judged_apart(tmp_path):
    matches = links("self", 50, 12) + links("heteromeric", 300, 5)
    declared = {"thresholds": {"csm": 0.05}}
    assert not audit(tmp_path, matches, declared).findings
    (finding,) = audit(tmp_path, matches, declared | {"separately": True}).findings
    assert "self unique CSMs is 24%" in finding.message


def test_the_cut_off_is_the_last_score_within_the_fdr_and_parts_no_tie(tmp_path):
    targets = [20] * 8 + [18, 16, 16, 14, 12]
    matches = scored(links("self", 13, 3), [*targets, 19, 14, 13])
    matches += scored(links("heteromeric", 2, 1), [5, None, 9])
    cut = audit(tmp_path, matches, at_fdr=0.1).extra["fdr"]["at_fdr"]
    assert cut["cut_offs"] == {"self": 16, "heteromeric": None}
    assert counts(cut["levels"]) == [(11, 1, 0), (0, 0, 0)]
    assert cut["unscored"] == 1


@pytest.mark.parametrize(
    ("term", "options", "cut_off"),
    [
        (("MS:1001172", "Mascot:expectation value"), {}, 2),
        (("MS:1001172", "Mascot:expectation value"), {"score": "MS:1001172"}, 2),
        (("MS:1001171", "Mascot:score"), {"score": "mascot:score", "better": "higher"}, 4),
        (("MS:1002545", "xi:score"), {"score": "xi:score", "better": "lower"}, 2),
        (None, {"score": "mine", "better": "higher"}, 4),
    ],
)
def test_the_direction_of_a_score(tmp_path, term, options, cut_off):
    def written(value):
        return cv(*term, value) if term else f'<userParam name="mine" value="{value}"/>'

    plain = links("self", 4, 1, score=None)
    matches = [replace(m, terms=written(n)) for m, n in zip(plain, (1, 2, 4, 5, 3), strict=True)]
    file = audit(tmp_path, matches, at_fdr=0.01, **options)
    assert file.extra["fdr"]["at_fdr"]["cut_offs"]["self"] == cut_off


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({}, "Name one with --score and --better. The crosslinks have 'Mascot:score'"),
        ({"score": "MS:1001171"}, "Add --better higher or --better lower"),
        ({"score": "Mascot:scor"}, "Did you mean 'Mascot:score'?"),
    ],
)
def test_a_direction_is_never_guessed(tmp_path, options, said):
    matches = links("self", 4, 1, score=None, terms=cv("MS:1001171", "Mascot:score", 30))
    assert said in audit(tmp_path, matches, at_fdr=0.05, **options).failure
    assert "score" not in audit(tmp_path, matches).extra["fdr"]


@pytest.mark.parametrize("scores", [(1, 1), (-1e308, 1e308), (0, 1e-320), (1e-300, 1), (0, 0)])
def test_extreme_scores_can_be_plotted(tmp_path, scores):
    file = audit(tmp_path, scored(links("self", 2, 1), [*scores, scores[0]]))
    plots = file.extra["fdr"]["score"]["plots"]["self"]
    assert sum(count for _, count in plots["TT"]) == 2


def test_the_ec_filter_keeps_each_target_with_its_decoy(tmp_path):
    matches = [
        *links("self", 1, proteins=("A", "A")),
        Match(Peptide("GKR", "B:1"), kind="monolink"),
        Match(Peptide("SKR", "~REV_C:1"), kind="monolink"),
        Match(Peptide("TKR", "D:1"), kind="monolink", passes=False),
        *links("heteromeric", 4, 2, 1, proteins=("A", "B")),
        *links("heteromeric", 1, first=10, proteins=("A", "C")),
        *links("heteromeric", 5, 3, first=20, proteins=("A", "D")),
    ]
    ec, mi = (audit(tmp_path, matches, filter=name).extra for name in ("ec", "mi"))
    assert counts(ec["fdr"]["filter"]["before"]) == [(1, 0, 0), (10, 5, 1)]
    assert counts(ec["levels"]) == [(1, 0, 0), (5, 2, 1)]
    assert counts(mi["levels"]) == [(1, 0, 0), (4, 0, 0)]


def test_known_error_needs_no_group_in_common(tmp_path):
    groups = Groups()
    for protein, group in (("A", "x"), ("B", "x"), ("C", "y"), ("S", "x"), ("S", "y")):
        groups.add_protein(protein, group)
    groups.add_run("Second.raw", "y")
    matches = [
        *links("heteromeric", 1, proteins=("A", "B")),
        *links("heteromeric", 2, first=10, proteins=("A", "C")),
        *links("heteromeric", 4, first=20, proteins=("A", "B"), run="data/second"),
        *links("heteromeric", 8, first=30, proteins=("S", "C")),
        *links("heteromeric", 16, first=40, proteins=("A", "ungrouped")),
    ]
    levels = audit(tmp_path, matches, groups=groups).extra["fdr"]["entrapment"]["levels"]
    assert levels["csm"]["heteromeric"]["known_false"] == 6
    assert levels["protein_pair"]["heteromeric"]["known_false"] == 1


@pytest.mark.slow
def test_the_simulated_experiment_of_two_species(tmp_path):
    outcomes = experiment(tmp_path, seed=1, scale=0.5)
    mi, ec = outcomes["mi"], outcomes["ec"]
    assert mi["decoy FDR"] <= 0.02
    assert mi["true error"] >= mi["known error"] > 2 * 0.02
    assert mi["true error"] > 3 * 0.02
    assert mi["fails the true-positive test"]
    assert mi["warns of hidden error"]
    assert ec["known error"] <= ec["true error"] < 0.05
    assert not ec["fails the true-positive test"]
    assert not ec["warns of hidden error"]


def test_no_cut_off_lies_where_the_decoys_give_no_estimate(tmp_path):
    good = links("self", 40, 1, score=20)
    for noise in ((30, 5, 30), (30, 29, 30)):
        file = audit(tmp_path, good + links("self", *noise, first=100, score=1), at_fdr=0.05)
        assert file.extra["fdr"]["at_fdr"]["cut_offs"]["self"] == 20


def test_many_decoys_refute_a_claim_though_td_equals_dd(tmp_path):
    file = audit(tmp_path, links("self", 4, 6, 6), {"thresholds": {"csm": 0.05}})
    (finding,) = file.findings
    assert "is at least 51.6%" in finding.message
    assert file.extra["levels"]["csm"]["self"]["fdr"] is None


def test_more_dd_than_td_at_the_claimed_level_is_no_pass(tmp_path):
    matches = links("heteromeric", 300, 0, 2) + links("heteromeric", 0, 4, 0, 900, ("A", "B"))
    assert not audit(tmp_path, matches, threshold=0.05).findings
    file = audit(tmp_path, matches, threshold=0.05, level="protein_pair")
    assert list(file.rules) == ["fdr-dd-exceeds-td"]
    assert file.extra["fdr"]["claims"][0]["outcome"] == "no estimate"


@pytest.mark.parametrize(("td", "rules"), [(2, []), (12, ["fdr-above-threshold"])])
def test_a_claim_about_protein_pairs_is_about_the_heteromeric_ones(tmp_path, td, rules):
    matches = links("self", 60, 16) + links("heteromeric", 100, td)
    assert list(audit(tmp_path, matches, threshold=0.02, level="protein_pair").rules) == rules


@pytest.mark.parametrize(("decoy_score", "warns"), [(5, False), (15, True)])
def test_no_decoy_passes_by_its_score_or_by_decree(tmp_path, decoy_score, warns):
    matches = links("self", 100) + links("self", 0, 3, first=100, passes=False, score=decoy_score)
    file = audit(tmp_path, matches)
    assert list(file.rules) == ["fdr-no-decoys"] * warns
    assert (file.extra["levels"]["csm"]["self"]["upper_bound"] is None) == warns


@pytest.mark.parametrize(("failing", "warns"), [(5, False), (60, True)])
def test_no_decoy_even_among_the_failing(tmp_path, failing, warns):
    matches = links("self", 20) + links("self", failing, first=20, passes=False, score=1)
    file = audit(tmp_path, matches)
    assert list(file.rules) == ["fdr-no-decoys"] * warns
    assert (file.extra["levels"]["csm"]["self"]["upper_bound"] is None) == warns


@pytest.mark.parametrize(
    ("found", "rules"),
    [
        ((4, 3, 3), ["fdr-above-threshold"]),
        ((60, 6, 6), ["fdr-dd-exceeds-td"]),
        ((40, 1, 1), []),
        ((200, 6, 6), []),
    ],
)
def test_as_many_dd_as_td_is_no_pass_for_many_decoys(tmp_path, found, rules):
    assert list(audit(tmp_path, links("self", *found), threshold=0.05).rules) == rules


def test_repeated_matches_do_not_tighten_a_bound(tmp_path):
    extra = audit(tmp_path, links("self", 30) * 3).extra
    unmerged, unique = extra["fdr"]["unmerged"]["self"], extra["levels"]["csm"]["self"]
    assert (unmerged["TT"], unmerged["upper_bound"]) == (90, unique["upper_bound"])


def test_a_rise_from_below_zero_to_zero_is_no_rise(tmp_path):
    matches = links("self", 5) + links("heteromeric", 20, 70, 20)
    change = audit(tmp_path, matches, filter="ec").extra["fdr"]["filter"]["test"]["heteromeric"]
    assert (change["before"]["etp"], change["gain"], change["failed"]) == (-30, 0, False)


def test_the_direction_of_scouts_score_is_known(tmp_path):
    matches = links("self", 4, score=None, terms=cv("MS:1003408", "Scout score", 0.9))
    assert audit(tmp_path, matches, at_fdr=0.05).extra["fdr"]["score"]["higher_is_better"]


def test_groups_of_peptides(tmp_path):
    groups = Groups()
    for peptide, group in (("AKR", "x"), ("GGGKR", "x"), ("SKR", "y")):
        groups.add_peptide(peptide, group)

    def known_false(*partners):
        matches = [Match(Peptide("AKR", "A:1"), Peptide(other, "A:9")) for other in partners]
        file = audit(tmp_path, matches, groups=groups)
        found = file.extra["fdr"]["entrapment"]["levels"]["csm"]["self"]["known_false"]
        return found, "fdr-groups-incomplete" in file.rules

    assert known_false("GGGKR", "GKR", "GGGKRAR") == (0, False)
    assert known_false("GGGKR", "SKR", "WKR") == (2, False)
    assert known_false("WKR", "YKR") == (0, True)
