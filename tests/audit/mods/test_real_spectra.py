"""Real spectra, from which matches were withheld or spoilt."""

import pytest

from tests.audit.mods.helpers import mods
from tests.support import CORPUS, needs_shared

pytestmark = needs_shared
FOLDER = CORPUS / "mods"


def found(name, fasta=None):
    extra = mods(FOLDER / f"{name}.mzid.gz", fasta=fasta and FOLDER / fasta).extra
    return extra["candidates"]


def at(candidates, mass):
    return next(one for one in candidates if abs(one["mass"] - mass) < 0.005)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "mass", "words"),
    [
        ("ecoli_bs3_nocam", 57.021, "Carbamidomethyl on C"),
        ("ecoli_bs3_nomono", 156.079, "hydrolysed BS3 on K"),
    ],
)
def test_what_has_no_identified_form_is_found(name, mass, words):
    first = found(name, "ecoli.fasta.gz")[0]
    assert first["mass"] == pytest.approx(mass, abs=0.002)
    assert first["advice"].startswith(f"search again with {words}")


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
