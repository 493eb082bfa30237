from math import isnan

import pytest
from pyteomics.mass import calculate_mass

from tests.support import run_main
from xlvalidate.mzpaf.chemistry import Chemistry
from xlvalidate.mzpaf.ions import misfit, recipe
from xlvalidate.mzpaf.parser import parse
from xlvalidate.mzpaf.peptide import WeighedPeptide
from xlvalidate.mzpaf.proforma import parse_proforma
from xlvalidate.mzpaf.smiles import parse_smiles
from xlvalidate.vocabulary import load_vocabulary

E = 0.00054858


def ion_and_peptide(text, proforma):
    chemistry = Chemistry(load_vocabulary())
    return (
        parse(text).annotations[0].ion,
        WeighedPeptide(parse_proforma(proforma)[0], chemistry),
        chemistry,
    )


def mz(text, proforma="PEPTIDEK", polarity=0):
    ion, peptide, chemistry = ion_and_peptide(text, proforma)
    return recipe(ion, chemistry, polarity).mz(peptide, chemistry)


@pytest.mark.parametrize("charge", [1, 3])
@pytest.mark.parametrize(
    ("text", "residues", "kind"),
    [
        *[(f"{series}3", "PEP", series) for series in "abc"],
        *[(f"{series}3", "DEK", series) for series in "xy"],
        ("z3", "DEK", "z-dot"),
        ("y3-H2O", "DEK", "y-H2O"),
        ("m3:5", "PTI", "b"),
        ("m3:5{PTI}", "PTI", "b"),
        ("IY", "Y", "a"),
        ("0@y2{GK}", "GK", "y"),
        ("p", "PEPTIDEK", "M"),
    ],
)
def test_peptide_ions_agree_with_pyteomics(text, residues, kind, charge):
    expected = calculate_mass(sequence=residues, ion_type=kind, charge=charge)
    assert mz(text + "^3" * (charge == 3)) == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize(
    ("text", "formula", "charge"),
    [
        ("y1[M+Na]", "C6H14N2O2Na", 1),
        ("y1[M+H+Na]^2", "C6H15N2O2Na", 2),
        ("y1[M-H]", "C6H13N2O2", -1),
        ("y1[M+[2H2]]^2", "C6H14N2O2H[2]2", 2),
        ("y1+2i", "C4C[13]2H15N2O2", 1),
        ("y1+i15N+i13C", "C5C[13]H15NN[15]O2", 1),
        ("y1+2[Hex]", "C18H35N2O12", 1),
        ("v2", "C8H16N3O3", 1),
        ("w2", "C9H17N2O3", 1),
        ("wa4", "C20H33N4O9", 1),
        ("IC[Carbamidomethyl]", "C4H9N2OS", 1),
        ("r[TMT127N]", "C8H16N[15]", 1),
        ("f{C13H9}", "C13H9", 1),
        ("f{C6H5O}[M-H]", "C6H5O", -1),
        ("s{COc(c1)cccc1C#N}[M+H+Na]^2", "C8H8NONa", 2),
        ("s{CCO}[M-e]", "C2H6O", 1),
    ],
)
def test_other_ions_agree_with_their_formula(text, formula, charge):
    expected = (calculate_mass(formula=formula) - charge * E) / abs(charge)
    assert mz(text) == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize(
    ("text", "residue", "lost"),
    [
        ("d2", "V", "CH2"),
        ("da2", "T", "CH2"),
        ("db2", "T", "O"),
        ("da2", "I", "CH2"),
        ("db2", "I", "C2H4"),
    ],
)
def test_a_branched_d_ion_is_the_a_ion_less_a_branch(text, residue, lost):
    expected = mz("a2", f"G{residue}K") - calculate_mass(formula=lost)
    assert mz(text, f"G{residue}K") == pytest.approx(expected, abs=1e-5)


def test_a_side_chain_ion_of_a_modified_end_is_not_weighed():
    assert isnan(mz("d1", "[Acetyl]-LK"))
    assert not isnan(mz("d1", "LK"))


def test_negative_mode_takes_protons_away():
    assert mz("y1", polarity=-1) == pytest.approx(145.09825, abs=1e-5)


@pytest.mark.parametrize(
    ("smiles", "atoms"),
    [
        ("c1ccncc1", {"C": 5, "H": 5, "N": 1}),
        ("c1cc[nH]c1", {"C": 4, "H": 5, "N": 1}),
        ("c1ccsc1", {"C": 4, "H": 4, "S": 1}),
        ("Cn1cnc2c1c(=O)n(C)c(=O)n2C", {"C": 8, "H": 10, "N": 4, "O": 2}),
        ("OS(=O)(=O)[C@@H](Cl)[13CH3]", {"C": 1, "13C": 1, "H": 5, "O": 3, "S": 1, "Cl": 1}),
    ],
)
def test_smiles_gets_its_hydrogens(smiles, atoms):
    assert parse_smiles(smiles) == (atoms, 0)


def test_a_modification_counts_only_in_the_fragments_that_hold_it():
    modified = "[Acetyl]-PEPT[Phospho]IDEK"
    assert mz("b3", modified) - mz("b3") == pytest.approx(42.010565)
    assert mz("y4", modified) == mz("y4")
    assert mz("y5", modified) - mz("y5") == pytest.approx(79.966331)
    assert mz("y7", "{Hex}PEPTIDEK") == mz("y7")


def test_a_fragment_that_may_or_may_not_be_modified_has_no_mass():
    assert isnan(mz("b4", "PEP(TI)[Phospho]DEK"))
    assert mz("b3", "PEP(TI)[Phospho]DEK") == mz("b3")
    assert isnan(mz("y1", "[Phospho]?PEPTIDEK"))


def test_fragments_of_crosslinked_peptides():
    pair, linker = "AEK[X:DSS#XL1]LR//GVK[#XL1]DSLLR", 138.06807961
    assert mz("y2", pair) == pytest.approx(mz("y2", "LR"))
    assert isnan(mz("b2", pair))
    partner = calculate_mass(sequence="AEKLR")
    assert mz("y6", pair) == pytest.approx(mz("y6", "GVKDSLLR") + linker + partner)
    loop = "AK[X:DSS#XL1]LK[#XL1]GR"
    assert mz("b4", loop) == pytest.approx(mz("b4", "AKLKGR") + linker)
    assert isnan(mz("b3", loop))
    twice = "AK[X:DSS#XL1]LK[X:DSS#XL2]GR//K[#XL1]K[#XL2]"
    assert mz("b4", twice) == pytest.approx(
        mz("b4", "AKLK") + 2 * linker + calculate_mass(sequence="KK")
    )
    assert isnan(mz("b3", twice))


@pytest.mark.parametrize(
    ("text", "fits"), [("y8", True), ("y9", False), ("m2:7", True), ("m2:8", False), ("d3", False)]
)
def test_fragments_that_the_peptide_cannot_give(text, fits):
    assert (misfit(*ion_and_peptide(text, "PEPTIDEK")[:2]) is None) == fits


def test_explain_peak_spells_an_annotation_out():
    done = run_main("explain-peak", "y4-H2O^2/1.2ppm", "--peptide", "PEPTIDEK")
    assert done.returncode == 0
    assert all(part in done.stdout for part in ("IDEK", "H2O", "243.63156", "243.63185"))


def test_explain_peak_points_at_a_fault():
    done = run_main("explain-peak", "c1^-1")
    assert done.returncode == 1
    assert "error at column 4" in done.stdout
    assert done.stdout.endswith("  c1^-1\n     ^\n")


def test_explain_peak_refuses_a_faulty_peptide():
    done = run_main("explain-peak", "y1", "--peptide", "PEPM[Oxydation]K")
    assert done.returncode == 2
    assert "column 5" in done.stderr
