"""Real spectra, from which matches were withheld or spoilt."""

import random

import pytest

from tests.audit.mods.helpers import mods
from tests.support import CORPUS, needs_shared
from tests.writers.mods_runs import write_fasta
from xlvalidate.formats.fasta import read_fasta

pytestmark = needs_shared
FOLDER = CORPUS / "mods"


def found(name, fasta=None):
    extra = mods(FOLDER / f"{name}.mzid.gz", fasta=fasta and FOLDER / fasta).extra
    return extra["candidates"]


def at(candidates, mass):
    return next(one for one in candidates if abs(one["mass"] - mass) < 0.005)


@pytest.mark.slow
def test_what_has_no_identified_form_is_found():
    first = found("ecoli_bs3_nomono", "ecoli.fasta.gz")[0]
    assert first["mass"] == pytest.approx(156.079, abs=0.002)
    assert first["advice"].startswith("search again with hydrolysed BS3 on K")


@pytest.mark.slow
def test_spectra_with_their_proteins_and_linker_alone():
    file = mods(FOLDER / "ecoli_bs3.mgf.gz", fasta=FOLDER / "ecoli.fasta.gz", linkers=("BS3",))
    first, second, *_ = file.extra["screen"]["search_with"]
    assert (first["accession"], first["site"], first["fixed"]) == ("UNIMOD:4", "C", True)
    assert (second["name"], second["site"], second["fixed"]) == ("hydrolysed BS3", "K", False)
    assert all(at(file.extra["candidates"], mass)["significant"] for mass in (57.021, 156.079))


@pytest.mark.slow
def test_the_same_against_shuffled_proteins(tmp_path):
    rng, entries = random.Random(0), read_fasta(FOLDER / "ecoli.fasta.gz")
    fasta = write_fasta(
        tmp_path, ["".join(rng.sample(e.sequence, len(e.sequence))) for e in entries]
    )
    file = mods(FOLDER / "ecoli_bs3.mgf.gz", fasta=fasta, linkers=("BS3",))
    assert (file.extra["spectra"]["screened"], file.extra["screen"]["search_with"]) == (500, [])


@pytest.mark.slow
def test_oxidation_and_an_arginine():
    candidates = found("hsa_xl_noox")
    assert [one["names"][0] for one in candidates if one["significant"]] == ["Oxidation"]
    assert at(candidates, 172.098)["explanation"] == "Oxidation on M, on a peptide longer by R"


@pytest.mark.slow
def test_the_linker_with_a_neighbouring_residue():
    candidates = found("hsa_sda_full", "hsa.fasta")
    assert "SDA on K" in candidates[0]["advice"]
    for mass, residue in ((238.146, "R"), (210.141, "K")):
        assert at(candidates, mass)["explanation"].endswith(f"on a peptide longer by {residue}")
        assert not at(candidates, mass)["significant"]
    assert "oxidised SDA on K" in at(candidates, 98.037)["advice"]
    # It is the linker in place of its hydrolysed form, and no pyroglutamate.
    assert not at(candidates, -18.011)["significant"]


@pytest.mark.slow
def test_two_adjacent_peptides_uncleaved():
    one = at(found("hsa_xl_xlonly"), -100.052)
    assert (one["significant"], one["explanation"]) == (False, "two peptides as one, with no link")
