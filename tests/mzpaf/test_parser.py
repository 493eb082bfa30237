import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import CORPUS, needs_shared
from xlvalidate.mzpaf.annotation import Annotation, Ion, Isotope, Moiety
from xlvalidate.mzpaf.chemistry import Chemistry
from xlvalidate.mzpaf.ions import recipe
from xlvalidate.mzpaf.parser import parse
from xlvalidate.vocabulary import load_vocabulary

# The forms that the specification shows, section by section.
ACCEPTED = """
b2-H2O/3.2ppm,b4-H2O^2/3.2ppm b2-H2O/3.2ppm*0.75,b4-H2O^2/3.2ppm*0.25 1@y12/0.13,2@b9-NH3/0.23
0@y1{K} 0@y1{K}-NH3 y1/-1.4ppm y1/-0.0002 y4-H2O+2i[M+H+Na]^2 ? ?^3 ?+2i^4 ?17 ?17+i/1.45ppm
?17-H2O/-0.87ppm c12-H^2 z12+H^2 da3 db3 wa4 wb4 d2 v2 w2 x2 0@b2{LL} 0@b2{LC[Carbamidomethyl]}
0@b1{[Acetyl]-M} 0@y4{M[Oxidation]ACK}-CH4OS[M+H+Na]^2 m3:6 b3-C2H3NO b3-[Carbamidomethyl] m3:6-CO
m3:6-CO-H2O^2 m3:4/1.1ppm,m4:5/1.1ppm m3:5 IY IH IL-CH2 IC[Carbamidomethyl] IY[Phospho] IC[+58.005]
p p^2 p-H3PO4^2 p^4 p+H^3 p+2H^2 p+3H r[TMT127N] r[iTRAQ114] r[TMT6plex] r[Hex] r[Adenine]
r[HexNAc(2)] r[Cation:Mg[II]] f{C13H9}/-0.55ppm f{C16H22O}+i^3 f{C15[13C1]H22O}^3
s{CN=C=O}[M+H]/-0.55ppm s{COc(c1)cccc1C#N}[M+H+Na]^2/1.29ppm s{OCCCC=OOH}-H2O[M+H]
s{OCCCC=OOH}[M-H2O+H] s{CCO}[M-e] s{CCO}[M+2e]^2 p-[Hex] y2+CO-H2O y2-H2O-NH3
p-[TMT6plex]-2H2O-HPO3 p-2[iTRAQ115] p-[iTRAQ116]-CO-H2O-HPO3 y2-[2H1]-NH3 y5-H2[18O1][M+Na]
y1+i y1+3i y1-i y1-2i y1+i13C y1+3i15N y1+6i13C+2i15N y1+2i13C+i15N y1+iA y1+2iA y4[M+Na] y4[M+NH4]
y4[M+2Na]^2 y4[M+2H+Na]^3 y5-H2O[M+H+Na]^2 y6[M+[2H2]]^2 y5[M+[15N1]H4] &1@y7/-0.002 y7/0.000*0.95
b6-H2O/-0.005,&y7/0.003 y12-H2O^2/7.4ppm*0.70 y12/3.4ppm*0.85,b9-NH3/5.2ppm*0.05 m5:8-H2O/14.4ppm
p/-1.7ppm IY[M+Na] 0@b2{AH}/-0.0ppm b2*0.7,b3*0.2,b4*0.1
"""


def errors(text):
    return [(each.kind, each.offset + 1) for each in parse(text).problems if each.kind != "style"]


@pytest.mark.parametrize(
    "text", [*ACCEPTED.split(), "0@_{Urocanic Acid}+HPO3^2", "_{1,2-diol}", "s{F/C=C/F}[M+H]"]
)
def test_accepted_and_written_back(text):
    assert errors(text) == []
    assert ",".join(map(str, parse(text).annotations)) == text


@pytest.mark.parametrize(
    ("text", "kind", "column"),
    [
        ("c1^1", "charge", 4),
        ("c1^-1", "charge", 4),
        ("c1^+2", "charge", 4),
        ("c1^0", "charge", 4),
        ("y1/+0.1", "sign", 4),
        ("y2-1H2O", "count", 4),
        ("y2-0H2O", "count", 4),
        ("m1:4", "internal", 1),
        ("b2,m5:3", "internal", 4),
        ("y2+0i", "isotope", 3),
        ("y2+iN", "isotope", 5),
        ("y2*1.5", "confidence", 4),
        ("y2*0.6,b2*0.5", "confidence", 1),
        ("b3{AK}", "sequence", 4),
        ("b2{{Hex}AK}", "sequence", 4),
        ("s{CCO}", "smiles", 7),
        ("s{CC[O-]}[M+H]", "smiles", 1),
        ("y4[M+2Na]", "adduct", 10),
        ("q15", "syntax", 1),
        ("Y1", "syntax", 1),
        ("m-1:8", "syntax", 2),
        ("y0", "syntax", 2),
        ("y1,", "syntax", 4),
        ("y1, b2", "syntax", 4),
        ("y1/1.2PPM", "syntax", 7),
        ("y1/1.2 ppm", "syntax", 7),
        ("y1/1e-5", "syntax", 5),
        ("y1*", "syntax", 4),
        ("y2-18", "syntax", 6),
        ("y2-Xy", "syntax", 4),
        ("y2+i-H2O", "syntax", 5),
        ("y2[2M+H]", "syntax", 4),
        ("s{CC}[M+]", "syntax", 9),
        ("s{C1CC}[M+H]", "syntax", 7),
        ("f{C6Q}", "syntax", 5),
        ("b2{A[}", "syntax", 5),
        ("r[TMT", "syntax", 2),
        ("y٣", "syntax", 2),
        # From the specification's section 5.2, against the order that section 4.4 lays down.
        ("1@y7-H2O+i^2[M+NH4]/-0.2ppm*0.5", "syntax", 13),
    ],
)
def test_refused_at_its_column(text, kind, column):
    assert errors(text) == [(kind, column)]


@pytest.mark.parametrize(
    "text",
    [
        *["y2+1i", "y2-NH3-H2O", "y2-H3N", "y2-H2O-H2O", "y2[M+Na+H]^2", "y2[M+1Na]", "m3:3"],
        *["y2[M-H2O+H]", "b1{AK}", "y2,y2", "y2*0.5,b2", "y2*0.1,b2*0.5"],
    ],
)
def test_unconventional_spelling(text):
    assert [each.kind for each in parse(text).problems] == ["style"]


@needs_shared
def test_the_published_example_spectra_are_accepted():
    lines = [line for path in (CORPUS / "mzpaf").iterdir() for line in path.open()]
    texts = [line.split(None, 3)[3].strip() for line in lines if line[0] not in "#\n"]
    assert len(texts) > 1000
    assert [text for text in texts if errors(text)] == []


counts = st.sampled_from([-12, -2, -1, 1, 2, 3])
ordinals = st.integers(2, 99)
formulas = st.sampled_from(["H2O", "NH3", "H", "H2[18O1]", "[2H1]", "CH4OS", "Na2"])
names = st.sampled_from(["Hex", "TMT6plex", "Cation:Mg[II]", "HexNAc(2)", "a, b/c"])
series = st.sampled_from(["a", "b", "c", "d", "da", "db", "v", "w", "wa", "wb", "x", "y", "z"])
cores = st.one_of(
    st.builds(lambda label, end: Ion("series", label, 0, end), series, ordinals),
    st.builds(lambda label: Ion("series", label, 0, 2, "[Acetyl]-M[+15.99]K"), series),
    st.builds(lambda start, more: Ion("internal", "", start, start + more), ordinals, ordinals),
    st.builds(lambda name: Ion("immonium", "K", detail=name), names | st.just("")),
    st.builds(lambda *parts: Ion(*parts), st.sampled_from(["reference", "named"]), names),
    formulas.map(lambda formula: Ion("formula", formula)),
    st.sampled_from([Ion("precursor"), Ion("unknown"), Ion("unknown", "17")]),
)
losses = st.builds(Moiety, counts, formulas, st.just(False)) | st.builds(
    Moiety, counts, names, st.just(True)
)
isotopes = st.builds(Isotope, counts, st.sampled_from(["", "A", "13C", "37Cl"]))


@st.composite
def annotations(draw):
    charge = draw(st.integers(1, 12))
    carrier = draw(st.sampled_from([None, "H", "Na", "NH4", "e"]))
    ion = draw(cores)._replace(
        losses=tuple(draw(st.lists(losses, max_size=3))),
        isotopes=tuple(draw(st.lists(isotopes, max_size=2))),
        adducts=(Moiety(charge, carrier),) if carrier else (),
        charge=charge,
        analyte=draw(st.none() | st.integers(0, 12)),
        auxiliary=draw(st.booleans()),
    )
    error = draw(st.sampled_from(["", "0", "-0.0021", "12.5"]))
    confidence = draw(st.sampled_from(["", "0", "0.25"]))
    return Annotation(ion, error, bool(error) and draw(st.booleans()), confidence)


@settings(max_examples=200)
@given(st.lists(annotations(), min_size=1, max_size=3))
def test_generated_annotations_round_trip(written):
    text = ",".join(map(str, written))
    assert errors(text) == []
    assert [each._replace(offset=0) for each in parse(text).annotations] == written


@settings(max_examples=400)
@given(
    st.sampled_from(ACCEPTED.split()),
    st.integers(0, 40),
    st.integers(0, 3),
    st.text("abdmpsfIMCHe0129+-^/*@&,:.[]{}()<>?_#| i", max_size=4) | st.text(max_size=2),
)
def test_damaged_annotations_are_judged_and_weighed(text, at, cut, inserted):
    text = text[:at] + inserted + text[at + cut :]
    found, problems = parse(text)
    assert found or problems
    assert all(0 <= problem.offset <= len(text) for problem in problems)
    chemistry = Chemistry(load_vocabulary())
    assert all(isinstance(recipe(each.ion, chemistry).rest, float) for each in found)


@pytest.mark.parametrize(
    "text", ["r" + "[" * 10**5, "y" + "9" * 10**5, "b1{" + "(" * 10**5 + "}"], ids=len
)
def test_huge_input_is_refused(text):
    assert [kind for kind, _ in errors(text)] == ["syntax"]
