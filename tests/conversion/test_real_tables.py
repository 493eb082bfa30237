"""Real tables, against what their engines and other programs say of the same searches."""

import json

import pytest

import xlvalidate
from tests.conversion.support import assert_model, convert, matches
from tests.support import CORPUS, needs_shared, run_main

pytestmark = needs_shared
TABLES = CORPUS / "tables"
LEAVE_OUT = {"failed-rows": "leave out"}
CAS9 = "plink/2.3.11-beveridge-dss/Cas9_plus10.fasta"
DECODED = "spectra/beveridge-r1-from-zhrm"
# The matches among the decoded spectra, and the scans on which they are MeroX's.
BEVERIDGE = {
    "merox/2.0*/R1.csv": (93, 93),
    "plink/2.3.11-beveridge-dss": (97, 90),
    "msannika/beveridge-dss/csms.txt.gz": (91, 91),
    "maxlynx/2.6.2-beveridge-dss": (83, 83),
    "xi/xifdr-2*/*_CSM_*": (45, 45),
    "kojak/2.1.0*/*.kojak.txt.gz": (110, 57),
}
# How many rows are written, and how many are left out: most FASTA files are cut short.
SETS = {
    "kojak/2.1.0-beveridge-dss": (1493, 0),
    "merox/2.0*/*.zhrm": (93, 0),
    "merox/ecoli-dsso-resaved": (432, 68),
    "metamorpheus/bsa-dsso": (1, 0),
    "metamorpheus/ribosome-dsso": (62, 15),
    "msannika/beveridge-dss/*.xlsx": (987, 0),
    "msannika/beveridge-dss/*.gz": (826, 0),
    "msannika/celegans-dsg": (564, 0),
    "msannika/matzinger-dsso": (2000, 0),
    "plink/2.3.0-yeast-bs3": (764, 0),
    "plink/2.3.0*/reports/*07.csv.gz": (2000, 0),
    "plink/2.3.11-beveridge-dss": (1384, 0),
    "plink/2.3.11-bev*/reports/*20.csv.gz": (2000, 0),
    "plink/2.3.11-matzinger-adh": (2708, 0),
    "plink/3.0.17-cas9-dsbso": (1759, 74),
    "scout/cas9-dsbso": (261, 10),
    "xi/xifdr-1.1.27-polii-bs3": (422, 0),
    "xi/xifdr-2.2.1-beveridge-dss": (569, 0),
    "xlinkx/pd3.2-cas9-dsbso": (152, 29),
}


def one(pattern):
    (path,) = TABLES.glob(pattern)
    return path


def links(path):
    """By scan, each crosslink as its peptides and the residues that are linked."""
    found = {}
    for match in matches(path):
        if len(match.chains) == 2:
            ends = sorted((it.sequence, max(it.sites[0], 1)) for it in match.chains)
            found.setdefault(match.scan, []).append(ends)
    return found


def test_xisearch_gives_the_matches_of_the_mzidentml_beside_it(tmp_path):
    def essence(path):
        return sorted(
            (it.spectrum, round(it.mz, 6), sorted((c.sequence, c.sites) for c in it.chains))
            for it in matches(path)
        )

    file, _ = convert(one("xi/xisearch*/*.csv"), to=tmp_path / "a.mzid", profile="pride")
    assert file.passed
    ours = essence(tmp_path / "a.mzid")
    assert len(ours) == 22
    assert ours == essence(one("xi/xisearch*/*.mzid"))


@pytest.mark.slow
def test_six_searches_of_one_run_agree(tmp_path):
    found = {}
    for number, pattern in enumerate(BEVERIDGE):
        target = tmp_path / f"{number}.mzid"
        given = {"spectra": one(DECODED), "fasta": one(CAS9) if number == 0 else None}
        file, account = convert(
            one(pattern), to=target, answers=LEAVE_OUT, suggested=True, profile="pride", **given
        )
        assert file.passed
        assert set(account["failed"]) <= {"spectrum"}
        own, merox = links(target), links(tmp_path / "0.mzid")
        same = sum(merox[scan][0] in own.get(scan, ()) for scan in merox)
        found[pattern] = account["counts"]["matches"], same
    assert found == BEVERIDGE


@pytest.mark.parametrize("converted", [True, False])
def test_fdr_gives_the_counts_of_xifdrs_summary(tmp_path, converted):
    path = one("xi/xifdr-2*/*_CSM_*")
    if converted:
        xlvalidate.convert(path.parent, to=(path := tmp_path / "a.mzid"))
    (file,) = json.loads(run_main("fdr", path, "--format", "json").stdout)["files"]
    counts = {
        level: tuple(file["levels"][level]["self"][kind] for kind in ("TT", "TD", "DD"))
        for level in ("csm", "peptide_pair", "residue_pair", "protein_pair")
    }
    assert list(counts.values()) == [(411, 2, 0), (271, 2, 0), (225, 2, 0), (1, 1, 0)]


@pytest.mark.slow
@pytest.mark.parametrize("pattern", SETS)
def test_a_real_set_converts_to_a_model_file(tmp_path, pattern):
    written, left_out = SETS[pattern]
    answers = LEAVE_OUT if left_out else {}
    file, account = convert(one(pattern), to=tmp_path / "a.mzid", suggested=True, answers=answers)
    assert file.passed
    assert (account["counts"]["matches"], account["counts"]["left_out"]) == (written, left_out)
    assert_model(tmp_path / "a.mzid")
