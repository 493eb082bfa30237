"""Published results, against the counts of their authors or of a separate count."""

import pytest

from tests.audit.fdr.test_recount import counts
from tests.support import CORPUS, needs_shared
from tests.writers.fdr_results import audit_file
from xlvalidate.audit.fdr.group_files import read_groups

pytestmark = needs_shared


def audited(name, groups=None):
    table = groups and read_groups([str(CORPUS / "fdr" / groups)])
    return audit_file(CORPUS / "fdr" / f"{name}.mzid.gz", groups=table)


def test_the_summary_of_xifdr_on_e_coli():
    file = audited("lenz_xifdr")
    levels = file.extra["levels"]
    assert counts(levels, "peptide_pair") == [(7104, 69, 2), (647, 8, 0)]
    assert counts(levels, "residue_pair") == [(5878, 60, 2), (497, 4, 0)]
    assert counts(levels, "protein_pair") == [(824, 44, 2), (211, 4, 0)]
    assert not file.findings


def test_a_small_sound_result_gets_a_bound_and_no_warning():
    file = audited("celegans_S2_rp")
    levels = file.extra["levels"]
    targets = ((362, 87), (316, 63), (255, 46), (160, 33))
    assert [counts(levels, level) for level in levels] == [
        [(own, 4, 2), (between, 0, 0)] for own, between in targets
    ]
    assert levels["residue_pair"]["heteromeric"]["upper_bound"] == pytest.approx(0.08, abs=1e-3)
    assert not file.findings


@pytest.mark.parametrize("name", ["entrap_merox", "entrap_plink2"])
def test_entrapment_shows_hidden_error(name):
    assert "fdr-hidden-error" in audited(name, "ecoli_human.groups.csv.gz").rules


def test_entrapment_clears_kojak():
    file = audited("entrap_kojak", "ecoli_human.groups.csv.gz")
    assert list(file.rules) == ["fdr-protein-pairs-high"]
    assert file.extra["fdr"]["matches"] == {"TT": 13204, "TD": 259, "DD": 11}
    assert file.extra["fdr"]["unmerged"]["pooled"]["fdr"] == 248 / 13204


def test_kojaks_own_decoy_names():
    file = audited("kojak_beveridge_all")
    assert counts(file.extra["levels"]) == [(530, 548, 136), (226, 556, 233)]
    assert list(file.rules) == ["fdr-unfiltered"]


def test_a_synthetic_library_whose_decoys_have_no_accession():
    file = audited("annika_matzinger_1pct", "matzinger_peptide_groups.csv.gz")
    by_link = file.extra["fdr"]["entrapment"]["levels"]["csm"]
    totals = [sum(cell[key] for cell in by_link.values()) for key in ("TT", "TD", "known_false")]
    assert totals == [1278, 22, 57]
    assert {"fdr-decoys-unpaired", "fdr-hidden-error"} <= file.rules.keys()
    assert by_link["self"]["upper_bound"] is None
