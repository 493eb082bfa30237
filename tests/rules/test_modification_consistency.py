from tests.rules.consistency import COMPLETE, after, before, cases, messages, says, term

RULES = [
    "modification-residue",
    "modification-mass",
    "modification-repeated",
    "modification-declared-mass",
    "modification-declared-residue",
    "fixed-modification-missing",
]
SITE = 'location="4" residues="C"'
NAME = 'accession="UNIMOD:4" name="Carbamidomethyl"/>'
UNWRITTEN = "<Modification … </Modification>", ""
N_TERM = term("MS:1001189", "modification specificity peptide N-term")
PROTEIN_N_TERM = term("MS:1002057", "modification specificity protein N-term")
ACETYL = term("UNIMOD:1", "Acetyl")


def mass(text):
    return 'monoisotopicMassDelta="57.021464"', f'monoisotopicMassDelta="{text}"'


def named(accession, name):
    return NAME, f'accession="{accession}" name="{name}"/>'


def fixed_acetyl(rule):
    return before(
        "</ModificationParams>",
        '<SearchModification fixedMod="true" massDelta="42.010565" residues=".">'
        f"<SpecificityRules>{rule}</SpecificityRules>{ACETYL}</SearchModification>",
    )


def acetyl(location):
    return before("</Peptide>", f'<Modification location="{location}">{ACETYL}</Modification>')


@cases(
    one_of_several_residues=([(SITE, 'location="4" residues="K C"')],),
    terminus=([before("</Peptide>", '<Modification location="11" residues="K"/>')],),
    beyond_the_peptide=([(SITE, 'location="40" residues="C"')],),
    no_location=([(SITE, 'residues="C"')],),
    from_zero=([(SITE, 'location="3" residues="C"')], "counted from 0"),
    rounded=([mass("57")],),
    one_decimal=([mass("57.0")],),
    near=([mass("57.0300")],),
    too_far=([mass("57.0000")], "weighs 57.0215"),
    average=([mass("57.0513")], "its average mass"),
    sign=([mass("-57.0215")], "sign is reversed"),
    with_residue=([mass("160.0307")], "includes the residue C"),
    other_entry=([mass("42.0106")], "UNIMOD:1 (Acetyl)"),
    any_of_several_terms=([after(NAME, ACETYL), mass("42.0106")],),
    unknown_term=([named("UNIMOD:999999", "New")],),
    any_derivative=([named("UNIMOD:1842", "Xlink:DSSO"), mass("176.0143")],),
    no_derivative=([named("UNIMOD:1842", "Xlink:DSSO")], "weighs 158.0038"),
    dead_end=([named("XLMOD:02000", "BS3"), mass("156.0786")], "the reagent with water"),
    declaration=([('massDelta="57.021464"', 'massDelta="0"')], "not filled in"),
    declared_average=(
        [
            ('massDelta="57.021464"', 'massDelta="57.0513"'),
            (
                'MS:1001211" name="parent mass type mono',
                'MS:1001212" name="parent mass type average',
            ),
        ],
    ),
    unwritten=([UNWRITTEN], "Carbamidomethyl on C4"),
    held_by_another=([UNWRITTEN, acetyl(4)],),
    fixed_terminus=([fixed_acetyl(N_TERM)], "Acetyl on the N-terminus"),
    terminus_at_0=([fixed_acetyl(N_TERM), acetyl(0)],),
    terminus_at_1=([fixed_acetyl(N_TERM), acetyl(1)],),
    protein_terminus=([fixed_acetyl(PROTEIN_N_TERM)],),
    at_both_0_and_1=([acetyl(0), acetyl(1)],),
    twice=([acetyl(1), acetyl(1)], "Acetyl twice at location 1"),
)
def test_linear(edits, expected, tmp_path):
    says(messages(tmp_path, RULES, *edits), *expected)


ON_THREONINE = (
    'location="5" residues="K" monoisotopicMassDelta="158',
    ('location="9" residues="T" monoisotopicMassDelta="158'),
)


def second_donor(residues, rules=""):
    return before(
        "</ModificationParams>",
        f'<SearchModification fixedMod="false" massDelta="158.003765" residues="{residues}">{rules}'
        f"{term('UNIMOD:1842', 'Xlink:DSSO')}{term('MS:1002509', 'crosslink donor', 1)}"
        "</SearchModification>",
    )


@cases(
    id_of_another_protocol=([('ref" value="DSSO_stub_a"', 'ref" value="DSSO_w"')],),
    donor_mass=([('monoisotopicMassDelta="138.06808"', 'monoisotopicMassDelta="100"')],),
    acceptor_mass=([('monoisotopicMassDelta="0"', 'monoisotopicMassDelta="138.06808"')],),
    stub_mass=([('monoisotopicMassDelta="54.010565"', 'monoisotopicMassDelta="50"')],),
    derivative_mass=([('monoisotopicMassDelta="176.01433"', 'monoisotopicMassDelta="170"')],),
    ref_to_other_end=([('value="BS3_d"', 'value="BS3_a"')],),
    ref_to_other_reagent=([('value="BS3_d"', 'value="DSSO_d"')],),
    ref_to_nothing=([('value="ox"', 'value="nothing"')],),
    wrong_ref=([('value="ox"', 'value="cam"')], "'ox' has that mass"),
    undeclared_site=([ON_THREONINE], "on T9 of GLDEKNVSTAEIR"),
    site_from_another_declaration=([ON_THREONINE, second_donor("S T")],),
    terminus_is_no_inner_site=(
        [ON_THREONINE, second_donor(".", f"<SpecificityRules>{PROTEIN_N_TERM}</SpecificityRules>")],
        "declared for K or a protein's N-terminus",
    ),
    fixed_in_another_protocol=(
        [
            (
                'id="ms3" … "false" massDelta="15.994915" residues="M"',
                'id="ms3" … "true" massDelta="15.994915" residues="W"',
            )
        ],
    ),
)
def test_crosslinked(edits, expected, tmp_path):
    says(messages(tmp_path, RULES, *edits, base=COMPLETE), *expected)
