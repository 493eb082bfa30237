from math import isnan

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pyteomics.mass import calculate_mass

from xlvalidate.mzpaf.chemistry import Chemistry
from xlvalidate.mzpaf.cursor import Malformed
from xlvalidate.mzpaf.peptide import WeighedPeptide
from xlvalidate.mzpaf.proforma import parse_proforma
from xlvalidate.vocabulary import load_vocabulary

# Each with the mass that it adds to its bare chains.
WEIGHED = {
    "samplek/2": 0,
    "SAM[Oxidation]PLEK": 15.9949,
    "SAM[u:oxidation|INFO:seen #3]PLEK": 15.9949,
    "SAM[UNIMOD:35]PLEK": 15.9949,
    "SAM[MOD:00719]PLEK": 15.9949,
    "SAM[L-methionine sulfoxide]PLEK": 15.9949,
    "SAM[Obs:+15.99]PLEK": 15.99,
    "SAM[Formula:[13C2]C-2 H2]PLEK": 4.0224,
    "S[Glycan:HexNAc1Hex2]AMPLEK": 527.1850,
    "SAMPLE[Cation:Mg[II]]K": 21.9694,
    "{Hex}[Acetyl]-SAMPLEK-[Amidated]": 203.0794,
    "[Phospho]^2?[Acetyl]-SAMPLESK": 201.9432,
    "S[Phospho#g1(0.9)]AMPLES[#g1(0.1)]K": 79.9663,
    "(SAM)[+19.05]PLEK": 19.05,
    "(?SA)MPLEK": 0,
    "<[Oxidation]@M><[TMT6plex]@K,N-term>SAMPLEMK": 490.3157,
    "<[Carbamidomethyl]@C>(>name (1))SAMPLEK": 0,
    "SAK[X:DSS#XL1]R//LEK[#XL1]R/3": 138.0681,
    "SAK[XLMOD:02001#XL1]R//LEK[XLMOD:02001#XL1]R": 138.0681,
    "SAK[Xlink:DSSO[158]#XL1]LEK[#XL1]R": 158.0038,
    "SAC[MOD:00034#XL1]LEC[#XL1]R": -2.0157,
    "{Glycan:Hex#g1}GAS[#g1]LT[#g1]K": 162.0528,
    "S[Phospho#g1]AS[#g1|INFO:less likely]K": 79.9663,
    "SAN[Glycan:{C8H13N1O5}1Hex2]K": 527.1850,
    "[Oxidation|ColocaliseModificationsOfUnknownPosition|Limit:2|Position:N-term]^2?SAMK": 31.9898,
    "SAM[C:+12.5]K": 12.5,
}


def read(text):
    return WeighedPeptide(parse_proforma(text)[0], Chemistry(load_vocabulary()))


@pytest.mark.parametrize(("text", "added"), WEIGHED.items())
def test_mass(text, added):
    peptide = read(text)
    bare = sum(calculate_mass(sequence=chain.residues) for chain in peptide.form.chains)
    assert peptide.problems == {}
    assert peptide.mass - bare == pytest.approx(added, abs=1e-4)


@pytest.mark.parametrize(
    "text",
    ["SAXK", "<13C>SAK", "SAN[GNO:G59626AS]K", "SAM[RESID:AA0581]K", "SAK[X:DSS]R", "SAK[C:mine]"],
)
def test_valid_but_of_unknown_mass(text):
    assert read(text).problems == {}
    assert isnan(read(text).mass)


def test_a_gap_of_known_mass():
    assert read("SAX[+100.5]K").mass == pytest.approx(read("SAK").mass + 100.5)


@pytest.mark.parametrize("text", ["GK/2[+2Na+]", "GK/[Na:z+1^2]", "GK/[Na:z+1,Na:z+1]"])
def test_charge_carriers(text):
    peptide = read(text)
    assert peptide.form.charge == 2
    assert peptide.ion_mass(2) - peptide.mass == pytest.approx(45.97844, abs=1e-5)


@pytest.mark.parametrize(
    ("tag", "said"),
    [
        ("Oxydation", "neither Unimod nor PSI-MOD"),
        ("UNIMOD:999999", "not in UNIMOD"),
        ("X:Nothing", "not in XLMOD"),
        ("DSS", "X:DSS"),
        ("15.99", "lacks its sign"),
        ("Formula:Qq2", "not a chemical element"),
        ("Glycan:Sweet", "not a glycan"),
        ("Glycan:{my sugar}1Hex2", "not a chemical formula"),
        ("Formula:C0H2", "count of 0"),
        ("CoMKP", "beside no modification"),
    ],
)
def test_modifications_that_do_not_exist(tag, said):
    assert said in read(f"SAM[{tag}]K").problems[3]


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("", 1),
        ("SAM[Oxidation", 4),
        ("SAM[]K", 4),
        ("SAM(ox)K", 8),
        ("[Acetyl]SAK", 9),
        ("SAK-", 5),
        ("SAK/", 5),
        ("SAK/2/2", 6),
        ("SAK2", 4),
        ("_SAK_", 1),
        ("SAK[#XL1]R", 4),
        ("S(A(K)[+1])[+1]", 4),
        ("<[Oxidation]>MK", 13),
        ("SAK/1[Na]", 7),
        ("S[Phospho#g1]T[Phospho#G1]", 15),
        ("{Hex#g1}S[Phospho#g1]", 10),
        ("{Hex#XL1}SK[#XL1]", 1),
        ("<[Oxidation#g1]@M>MK", 2),
        ("[Oxidation|Limit:many]^2?MK", 1),
        ("(MK)[Oxidation|Position:Met]", 5),
        ("S[#g1|INFO:a]K", 2),
    ],
)
def test_refused_at_its_column(text, column):
    with pytest.raises(Malformed) as raised:
        parse_proforma(text)
    assert raised.value.offset + 1 == column


@settings(max_examples=400)
@given(
    st.sampled_from([*WEIGHED, "GK/2[+2Na+]", "GK/[Na:z+1^2]+AX[+1]K"]),
    st.integers(0, 45),
    st.integers(0, 3),
    st.text("AXK019+-^/@,:.[]{}()<>?#| ", max_size=3) | st.text(max_size=2),
)
def test_damaged_strings_are_read_or_refused(text, at, cut, inserted):
    text = text[:at] + inserted + text[at + cut :]
    try:
        assert read(text).residues
    except Malformed as fault:
        assert 0 <= fault.offset <= len(text)
