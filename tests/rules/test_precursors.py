import pytest
from pyteomics import mass

from tests.examples import edited
from tests.rules.consistency import COMPLETE, before, cases, messages, says
from xlvalidate import validate

RULES = ["calculated-mz", "precursor-tolerance", "charge-zero", "mass-not-finite"]
PROTON, ISOTOPE, BS3 = 1.007276, 1.00335, 138.06808
MASS = mass.fast_mass("ELMCDAGTVR") + 57.021464
AVERAGE = mass.calculate_mass(sequence="ELMCDAGTVR", average=True) + 57.0513
PAIR = mass.fast_mass("AAFTKQAADEK") + mass.fast_mass("AYPPKEDR") + BS3
CALCULATED = 'calculatedMassToCharge="576.262817"'
EXPERIMENTAL = 'experimentalMassToCharge="576.263500"'
USES_AVERAGE = (
    'MS:1001211" name="parent mass type mono',
    'MS:1001212" name="parent mass type average',
)
IN_DALTONS = (
    'value="10" unitCvRef="UO" unitAccession="UO:0000169"',
    'value="0.02" unitCvRef="UO" unitAccession="UO:0000221"',
)


def mz(neutral, charge=2):
    return (neutral + charge * PROTON) / abs(charge)


def calculated(value, digits=6):
    return CALCULATED, f'calculatedMassToCharge="{value:.{digits}f}"'


def experimental(value):
    return EXPERIMENTAL, f'experimentalMassToCharge="{value:.6f}"'


def both(value):
    return [calculated(value), experimental(value)]


def table(name, level=1):
    """With an arginine that is 10 Da heavier."""
    residue = '<Residue code="R" mass="166.10111"/>' if name == "heavy" else ""
    return before(
        "<ParentTolerance>", f'<MassTable id="{name}" msLevel="{level}">{residue}</MassTable>'
    )


SUBSTITUTION = before(
    "</Peptide>",
    '<SubstitutionModification location="1" originalResidue="E" replacementResidue="D"/>',
)


@cases(
    average_less_monoisotopic=(
        [
            USES_AVERAGE,
            *both(mz(AVERAGE + 15.9994)),
            ('Delta="57.021464', 'Delta="57.1809" avgMassDelta="57.1809'),
            before("</Peptide>", '<Modification location="3" avgMassDelta="16.1515"/>'),
        ],
        "an average total less a monoisotopic residue",
    ),
    isotope_and_drift=([experimental(mz(MASS * 1.00002 + ISOTOPE))], "shift leaves 20.0 ppm"),
    ppm_of_the_measured_mass=([experimental(576.262817 * (1 + 10.01e-6) + 1.0033548)],),
    infinite=([('"576.262817"', '"INF"')], "calculatedMassToCharge is INF"),
    the_schema_refuses_nan=([('"576.262817"', '"nan"')],),
    no_mass=([('"57.021464"', '"NaN"')] * 2, "monoisotopicMassDelta is NaN", "massDelta is NaN"),
    within_daltons=(both(mz(MASS + 0.019)),),
    beyond_daltons=(both(mz(MASS + 0.025)), "off by +0.0250 Da"),
    rounded=([calculated(mz(MASS), digits=1)],),
    negative=([('chargeState="2"', 'chargeState="-2"'), *both(mz(MASS, -2))],),
    lost_sign=(both(mz(MASS, -2)), "opposite charge"),
    no_charge=([('chargeState="2"', 'chargeState="0"')], "charge-zero"),
    other_charge=([('chargeState="2"', 'chargeState="3"')], "that of charge 2"),
    average=([USES_AVERAGE, *both(mz(AVERAGE))],),
    undeclared_average=(both(mz(AVERAGE)), "average masses"),
    mass_table=([table("heavy"), *both(mz(MASS + 10))],),
    mass_table_ignored=([table("heavy")], "the usual monoisotopic masses"),
    table_for_fragments=([table("heavy", level=2)],),
    either_table=([table("light"), table("heavy"), *both(mz(MASS + 10))],),
    named_table=(
        [table("light"), table("heavy"), before(' rank="1"', ' massTable_ref="heavy" ')],
        "off by -10.0000",
    ),
    ambiguous_residue=([(">ELMC", ">XLMC")],),
    substitution=([SUBSTITUTION, *both(mz(MASS - 14.01565))],),
    one_proton=([calculated((MASS + PROTON) / 2)], "one proton, whatever the charge"),
    no_proton=([calculated(MASS / 2)], "leaves out the protons"),
    isotope_below=([calculated(mz(MASS - ISOTOPE))], "isotope peak -1"),
    neutral=([calculated(MASS)], "the neutral mass"),
    placeholder=([calculated(0)], "not filled in"),
    modification_left_out=([calculated(mz(MASS - 57.021464))], "leaves out Carbamidomethyl"),
    fixed_unwritten=([("<Modification … </Modification>", "")], "not written: Carbamidomethyl"),
    two_mistakes=(
        [("<Modification … </Modification>", ""), *both(MASS / 2)],
        "Carbamidomethyl. It leaves out the protons",
    ),
    oxidation_unwritten=(both(mz(MASS + 15.994915)), "Oxidation once"),
    unimod=(both(mz(MASS + 79.966331)), "Phospho"),
    fault_of_the_modification=(
        [('monoisotopicMassDelta="57.021464"', 'monoisotopicMassDelta="58"')],
    ),
    four_isotopes=([experimental(mz(MASS - 4 * ISOTOPE))],),
    five_isotopes=([experimental(mz(MASS + 5 * ISOTOPE))], "+5 isotope peaks"),
    nine_ppm=([experimental(mz(MASS) * (1 + 9e-6))],),
    eleven_ppm=([experimental(mz(MASS) * (1 + 11e-6))], "+11.0 ppm"),
    wider_side=([('value="10"', 'value="30"'), experimental(mz(MASS) * (1 - 25e-6))],),
    daltons_of_mz=([IN_DALTONS, IN_DALTONS, experimental(mz(MASS) + 0.019)],),
    beyond_daltons_of_mz=([IN_DALTONS, IN_DALTONS, experimental(mz(MASS) + 0.021)], "0.02 Da"),
    not_passing=([experimental(600), ('passThreshold="true"', 'passThreshold="false"')],),
    no_calculated=([(CALCULATED, "")],),
    no_calculated_and_far=([(CALCULATED, ""), experimental(mz(MASS, 3))], "that of charge 3"),
    overflow=([(CALCULATED, 'calculatedMassToCharge="1.7e308"'), experimental(-1.7e308)],),
)
def test_linear(edits, expected, tmp_path):
    says(messages(tmp_path, RULES, *edits), *expected)


def pair(neutral):
    edit = 'calculatedMassToCharge="573.793121"', f'calculatedMassToCharge="{mz(neutral, 4):.6f}"'
    return [edit, edit]


FAR = 'experimentalMassToCharge="573.793982"', 'experimentalMassToCharge="573.893982"'


@cases(
    linker_beside_monolink=(
        [('"928.927809"', f'"{928.927809 + 158.003765 / 2}"')],
        "the linker as well as the monolink",
    ),
    linker_left_out=(pair(PAIR - BS3), "The linker's mass is left out"),
    linker_twice=(pair(PAIR + BS3), "The linker's mass is counted twice"),
    one_peptide=(pair(mass.fast_mass("AYPPKEDR")), "one peptide alone"),
    heavy_linker=(pair(PAIR + 4.025107), "heavy linker (d4)"),
    fourth_isotope=(pair(PAIR + 4 * ISOTOPE), "isotope peak +4"),
    items_disagree=(pair(PAIR - BS3)[:1],),
    experimental_once=([FAR, FAR], "precursor-tolerance"),
    experimental_disagrees=([FAR],),
    unpaired=([('identification item" value="1"', 'identification item" value="9"')],),
    halves_of_two_links=([('peptide_ref="x1_a" rank', 'peptide_ref="x2_a" rank')],),
    acceptor_has_mass=([('monoisotopicMassDelta="0"', f'monoisotopicMassDelta="{BS3}"')],),
    donor_has_none=([(f'monoisotopicMassDelta="{BS3}"', 'monoisotopicMassDelta="0"')],),
)
def test_pairs(edits, expected, tmp_path):
    says(messages(tmp_path, RULES, *edits, base=COMPLETE), *expected)


HEAVY = f"{mz(MASS + 12.0753):.6f}"
HEAVY_ITEM = before(
    "</SpectrumIdentificationResult>",
    f'<SpectrumIdentificationItem id="heavy" chargeState="2" experimentalMassToCharge="{HEAVY}" '
    f'calculatedMassToCharge="{HEAVY}" peptide_ref="pep" rank="1" passThreshold="true"/>',
)


@cases(
    two_spectra=([HEAVY_ITEM, ("index=0", "index=0,index=1")],),
    one_spectrum=([HEAVY_ITEM], "off by +12.0753"),
)
def test_heavy_form_refers_to_the_light_peptide(edits, expected, tmp_path):
    says(messages(tmp_path, RULES, *edits), *expected)


UNWRITTEN = "<Modification … </Modification>", ""


@cases(
    counted=([UNWRITTEN], "fixed-modification-missing"),
    no_calculated=([UNWRITTEN, (CALCULATED, "")], "fixed-modification-missing"),
    only_measured=([UNWRITTEN, calculated(mz(MASS - 57.021464))], "fixed-modification-missing"),
    and_another=([UNWRITTEN, *both(MASS / 2)], "calculated-mz", "fixed-modification-missing"),
)
def test_an_unwritten_fixed_modification_is_one_finding(edits, expected, tmp_path):
    says(messages(tmp_path, [*RULES, "fixed-modification-missing"], *edits), *expected)


def advice(folder, *edits, base="one-match.mzid"):
    path = edited(folder, *edits, base=base)
    (finding,) = validate(path, select=RULES).findings
    return f"{finding.message} {finding.hint}"


@pytest.mark.parametrize(
    ("edits", "said", "unsaid"),
    [
        ([calculated(MASS / 2)], "correct the calculated one", "do not just"),
        (both(mz(MASS + 79.966331)), "do not just recalculate", "correct the calculated"),
        (both(mz(MASS + 13 * 0.997035)), "15N in all 13 nitrogens", "->"),
        # Iodine needs a tyrosine or a histidine.
        (both(mz(MASS + 125.896648)), "off by +125.8966", "Iodo"),
        ([('ist_ref="list"', 'ist_ref="lost"'), *both(mz(MASS + 30))], "+30.0000", "average"),
        ([experimental(mz(MASS) * (1 + 10.03e-6))], "+10.03 ppm", "+10.0 ppm"),
    ],
)
def test_advice_is_borne_out(edits, said, unsaid, tmp_path):
    found = advice(tmp_path, *edits)
    assert said in found
    assert unsaid not in found


def test_gaps_that_nothing_explains_are_one_cause(tmp_path):
    gaps = {"573.793121": 700.123, "584.260274": 811.777}
    edits = [(f'"{old}"', f'"{new}"') for old, new in gaps.items()]
    (file,) = validate(edited(tmp_path, edits[0], *edits), select="calculated-mz").files
    assert [(cause.message, cause.count) for cause in file.causes] == [
        ("The calculated m/z does not follow from the peptides.", 2)
    ]


def test_a_looplink_written_as_a_pair(tmp_path):
    single = f"{mz(mass.fast_mass('AAFTKQAADEK') + BS3, 4):.6f}"
    edits = [('"573.793121"', f'"{single}"'), ('"573.793982"', f'"{single}"')] * 2
    twin = (
        'AYPPKEDR</PeptideSequence> … location="5"',
        'AAFTKQAADEK</PeptideSequence> … location="11"',
    )
    assert "The m/z is right. Write a looplink" in advice(tmp_path, *edits, twin, base=COMPLETE)
