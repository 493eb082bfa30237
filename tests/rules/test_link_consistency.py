"""Residue pairs, stubs and linked residues against the rest of the file."""

import re

from tests.examples import edited
from tests.rules.consistency import COMPLETE, after, cases, messages, says, term
from xlvalidate import validate

PAIRS = ["residue-pair-outside-peptides", "residue-pairs-miscounted"]
ENDS = {"11.a": 9, "11.b": 9, "22.a": 20, "22.b": 33}
NO_REFS = [(f'<cvParam cvRef="PSI-MS" accession="MS:1003344" … value="{it}"/>', "") for it in ENDS]


def moved(**positions):
    """The edits that put ends such as a11 at other positions."""
    ends = {f"{name[1:]}.{name[0]}": position for name, position in positions.items()}
    return [(f'"{end}:{ENDS[end]}:', f'"{end}:{position}:') for end, position in ends.items()]


@cases(
    reassigned=[moved(a11=8, a22=28)],
    outside=[moved(a11=16), "11.a is at position 16, but the peptides that support it span"],
    in_another_linked_peptide=[moved(a11=20), "span residues 5 to 15."],
    without_references=[[*moved(a11=20), *NO_REFS]],
    in_a_linear_peptide=[[*moved(a11=50), *NO_REFS], "5 to 15, 16 to 28 and 29 to 37"],
    sides_swapped=[moved(a22=33, b22=20)],
    outside_the_protein=[moved(a11=500)],
    start_unknown=[[*moved(a11=40), ('"db_P10001" start="5" end="15"', '"db_P10001"')]],
    from_zero=[moved(a11=8, b11=8, a22=19, b22=32), "4 of 4 positions of residue pairs are one"],
    one_too_high=[moved(a11=10, b11=10, a22=21, b22=34), "one residue after"],
    in_the_peptide=[moved(a11=5, b11=5, a22=5, b22=5), "place in its peptide"],
)
def test_residue_pairs(edits, expected, tmp_path):
    says(messages(tmp_path, PAIRS, *edits, base=COMPLETE), *expected)


def stubs(*values):
    name = "crosslinker cleavage characteristics"
    anchor = 'name="crosslink donor" value="0"/>'
    return [after(anchor, "".join(term("MS:1003390", name, value) for value in values))]


@cases(
    halves=[stubs("A:69.034:A")],
    a_hydrogen_on_each=[stubs("A:70.0419:A")],
    beside_a_negative_partner=[stubs("A:170.04:B", "B:-31.972:A")],
    too_heavy=[stubs("A:70.1:A"), "weigh 140.2000 Da together, but the whole link adds only 138"],
    once_for_all_partners=[stubs("A:540:ST", "S:10:A", "T:20:A"), "The stub 'A' of 540.0 Da"],
    not_partners=[stubs("A:100:B", "B:38:A", "C:100:B")],
)
def test_stubs(edits, expected, tmp_path):
    says(messages(tmp_path, ["cleavage-mass"], *edits, base=COMPLETE), *expected)


def on_the_link(accession, name, mass, location=5):
    start = f'<Modification location="{location}" monoisotopicMassDelta="{mass}">'
    sequence = "<PeptideSequence>AYPPKEDR</PeptideSequence>"
    return after(sequence, f"{start}{term(accession, name)}</Modification>")


ACETYL = "UNIMOD:1", "Acetyl", 42.010565
FIRST = ('<Modification location="5" residues="K" monoisotopicMassDelta="0">',)


@cases(
    acetyl=[[on_the_link(*ACETYL)], "AYPPKEDR is linked at K5, but that side chain also carries"],
    dead_end=[[on_the_link("XLMOD:01000", "hydrolyzed BS3", 156.0786)], "hydrolyzed BS3"],
    stub=[[on_the_link("UNIMOD:1881", "Xlink:DSSO[54]", 54.010565)]],
    tag=[[on_the_link("UNIMOD:737", "TMT6plex", 229.162932)], "TMT6plex"],
    elsewhere=[[on_the_link(*ACETYL, location=2)]],
    label=[[on_the_link("UNIMOD:259", "Label:13C(6)15N(2)", 8.014199)]],
    heavier_label=[[on_the_link("UNIMOD:696", "Label:2H(9)13C(6)15N(2)", 17.07069)]],
    hydroxylysine=[[on_the_link("UNIMOD:35", "Oxidation", 15.994915)]],
    unnamed=[[on_the_link("MS:1001460", "unknown modification", 100)]],
    perhaps_on_the_terminus=[
        [on_the_link(*ACETYL, 1), (*FIRST, '<Modification location="1" monoisotopicMassDelta="0">')]
    ],
    terminus_is_taken=[
        [
            on_the_link(*ACETYL, 1),
            on_the_link(*ACETYL, 0),
            ("AYPPKEDR</", "KYPPKEDR</"),
            (*FIRST, '<Modification location="1" monoisotopicMassDelta="0">'),
        ],
        "linked at K1",
    ],
    acetylated_terminus=[
        [
            on_the_link(*ACETYL, 0),
            (*FIRST, '<Modification location="0" monoisotopicMassDelta="0">'),
            ('massDelta="0" residues="K S T Y"', 'massDelta="0" residues="K S T Y A"'),
            ('start="29"', 'start="1"'),
        ],
        "linked at its N-terminus, but that amine also carries",
    ],
    reagent_takes_any_residue=[
        [on_the_link(*ACETYL), ('massDelta="0" residues="K S T Y"', 'massDelta="0" residues="."')]
    ],
)
def test_blocked_residues(edits, expected, tmp_path):
    says(messages(tmp_path, ["link-residue-blocked"], *edits, base=COMPLETE), *expected)


def test_link_sites_that_are_off_by_one_have_the_only_finding(tmp_path):
    path = edited(tmp_path, on_the_link(*ACETYL, location=6))
    end = r'location="(\d+)" residues="K"(?= monoisotopicMassDelta="(0|138\.\d+|158\.\d+)")'
    path.write_text(re.sub(end, lambda at: f'location="{int(at[1]) + 1}"', path.read_text()))
    (file,) = validate(path, select=[*PAIRS, "link-*"]).files
    assert file.rules == {"link-sites-shifted": 1}


def with_calculated(path, shift):
    """Moves the calculated mass of the first pair, whose charge is 4."""

    def shifted(found):
        return f"{found[1]}{float(found[2]) + shift / 4:.6f}"

    pattern = r'(id="i_x1_[ad]" [^>]*calculatedMassToCharge=")([\d.]+)'
    path.write_text(re.sub(pattern, shifted, path.read_text()))
    (file,) = validate(path, select="calculated-mz").files
    return file


def test_each_half_is_weighed_by_its_own_table(tmp_path):
    tables = (
        '<MassTable id="light" msLevel="1"><Residue code="Y" mass="163.063329"/></MassTable>'
        '<MassTable id="heavy" msLevel="1"><Residue code="Y" mass="173.090557"/></MassTable>'
    )
    edits = [
        after("</Enzymes>", tables),
        after('id="i_x1_d" ', 'massTable_ref="light" '),
        after('id="i_x1_a" ', 'massTable_ref="heavy" '),
    ]
    path = edited(tmp_path, *edits)
    assert with_calculated(path, 0).rules == {"calculated-mz": 1}
    assert with_calculated(path, 10.027228).rules == {}


@cases(
    deuterium=[4.025108, "heavy linker (d4)"],
    carbon=[4.013419, "isotope peak +4"],
    deamidation=[0.984016, "Deamidated"],
)
def test_the_best_explanation_of_a_gap_is_its_cause(edits, expected, tmp_path):
    file = with_calculated(edited(tmp_path), edits)
    (cause,) = file.causes
    assert expected[0] in file.findings[0].message
    assert expected[0] in cause.message


def test_a_precursor_of_the_heavy_linker(tmp_path):
    heavy = [('experimentalMassToCharge="573.793982"', 'experimentalMassToCharge="575.806000"')] * 2
    says(messages(tmp_path, ["precursor-tolerance"], *heavy, base=COMPLETE), "heavy linker (d8)")
