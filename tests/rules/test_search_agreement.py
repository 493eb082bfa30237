"""Results against what their search declares: link sites, modifications, the enzyme, the inputs."""

from xml.sax.saxutils import escape

import pytest

from tests.rules.consistency import COMPLETE, after, before, cases, messages, says, term

LABELLED = "labelled.mzid"
SITES = ["link-site-specificity", "link-sites-shifted", "modification-declared-residue"]
# The links of that file join AAFTKQAADEK to AYPPKEDR, twice, and two sites of DVIKSLVDDKLVAR.
LOCATIONS = (5, 5, 5, 5, 4, 10)
N_TERM = f"<SpecificityRules>{term('MS:1001189', 'x')}</SpecificityRules>"
PROTEIN_N_TERM = N_TERM.replace("MS:1001189", "MS:1002057")
NOTHING_DECLARED = "<ModificationParams> … </ModificationParams>", ""


def sites(*new):
    pairs = zip(LOCATIONS, new, strict=False)
    return [(f'location="{old}" residues="K"', f'location="{at}"') for old, at in pairs]


def shifted(step):
    return sites(*[location + step for location in LOCATIONS])


def acceptors(residues):
    return [('massDelta="0" residues="K"', f'massDelta="0.0" residues="{residues}"')] * 2


def donor(residues, rules=""):
    terms = term("XLMOD:02001", "DSS") + term("MS:1002509", "crosslink donor", 0)
    start = f'<SearchModification fixedMod="false" massDelta="138.06808" residues="{residues}">'
    return before("</ModificationParams>", f"{start}{rules}{terms}</SearchModification>")


@cases(
    right=(sites(*LOCATIONS),),
    from_zero=(shifted(-1), "1 too low"),
    one_too_high=(shifted(1), "1 too high"),
    one_end=(sites(4), "on T4 of AAFTKQAADEK, but DSS is declared for K."),
    one_link_is_no_habit=(sites(4, 4), "on T4", "on P4"),
    not_one_step=(sites(4, 6, 4, 6, 3, 11), *["link-site-specificity"] * 6),
    declared_residue=([*sites(4), donor("S T")],),
    declared_for_another_reagent=([*sites(5, 5, 4), donor("T")], "DSS-d4 is declared for K"),
    either_end_takes_either=([*sites(10, 5, 5, 6, 4, 9), *acceptors("D E")],),
    both_ends_of_one_kind=(
        [*sites(5, 5, 5, 6, 4, 9), *acceptors("D E")],
        "K5 of AAFTKQAADEK to K5",
    ),
    any_residue=([*sites(5, 3), *acceptors(".")],),
    any_residue_from_zero=([*shifted(-1), *acceptors(".")], "1 too low"),
    undeclared_terminus=(sites(0), "the N-terminus of AAFTKQAADEK"),
    terminus=([*sites(0), donor(".", N_TERM)],),
    terminus_on_its_residue=([*sites(1), donor(".", N_TERM)],),
    not_the_proteins_terminus=([*sites(1), donor(".", PROTEIN_N_TERM)], "on A1"),
    outside_has_its_own_finding=(sites(40),),
    undeclared_reagent=([*shifted(-1), NOTHING_DECLARED], "DSS reacts with K, S, T, Y or"),
    undeclared_and_right=([NOTHING_DECLARED],),
    undeclared_and_unusual=([*sites(2, 3, 2, 3, 2, 2), NOTHING_DECLARED],),
)
def test_link_sites(edits, expected, tmp_path):
    says(messages(tmp_path, SITES, *edits, base=LABELLED), *expected)


def test_an_end_with_an_id_ref_has_one_finding(tmp_path):
    for location in (1, 9):
        found = messages(tmp_path, SITES, *sites(location), base=COMPLETE)
        says(found, "modification-declared-residue")


def modified(location=3, mass=15.994915, named=("UNIMOD:35", "Oxidation")):
    start = f'<Modification location="{location}" monoisotopicMassDelta="{mass}">'
    return before("</Peptide>", f"{start}{term(*named)}</Modification>")


def searched(residues, mass=15.994915, named=("UNIMOD:35", "Oxidation"), rules=""):
    start = f'<SearchModification fixedMod="false" massDelta="{mass}" residues="{residues}">'
    return before("</ModificationParams>", f"{start}{rules}{term(*named)}</SearchModification>")


def setting(text):
    return after("<AdditionalSearchParams>", text)


UNKNOWN = "MS:1001460", "unknown modification"
IN_DALTONS = (
    'value="10" unitCvRef="UO" unitAccession="UO:0000169"',
    'value="500" unitAccession="UO:0000221"',
)


@cases(
    never=([modified()], "Oxidation on M3, and the protocol 'protocol' declares no such"),
    declared=([modified(), searched("M")],),
    other_residue=([modified(), searched("W")], "declares it only for W"),
    by_mass=([modified(), searched("M", 16, UNKNOWN)],),
    by_term=([modified(), searched("M", 0)],),
    once_for_a_residue=([(">ELMCDAGTVR", ">MLMCDAGTVR"), modified(), modified(1)], "2 times"),
    terminus=([modified(0), searched(".", rules=N_TERM)],),
    sum_with_a_fixed_one=([modified(3, 73.016379, UNKNOWN), searched("M")],),
    wrong_mass_has_its_own_finding=([modified(mass=20)],),
    none_declared=([modified(), ("<ModificationParams> … </ModificationParams>", "")],),
    error_tolerant=(
        [modified(), setting(term("MS:1001324", "Mascot:IncludeErrorTolerantMatches", 1))],
    ),
    not_error_tolerant=(
        [modified(), setting('<userParam name="error tolerant" value="false"/>')],
        "M3",
    ),
    open_search=([modified(), IN_DALTONS, IN_DALTONS],),
    de_novo=(
        [modified(), ('"MS:1001083" name="ms-ms search"', '"MS:1001010" name="de novo search"')],
    ),
)
def test_unsearched(edits, expected, tmp_path):
    says(messages(tmp_path, ["modification-not-searched"], *edits), *expected)


@pytest.mark.parametrize(
    ("regexp", "has_term", "expected"),
    [
        ("(?<=[RK])(?!P)", False, "cuts where MS:1001251 (Trypsin)"),
        ("((?<=K)|(?<=R))(?=[^P])", False, "cuts where MS:1001251 (Trypsin)"),
        ("(?x) (?<=[KR]) (?!P)", False, "cuts where MS:1001251 (Trypsin)"),
        ("(?=D)", False, "Asp-N"),
        ("(?<=[A-Z])", False, "unspecific cleavage"),
        ("(?<=[KR])(?![PD])", False, None),
        ("(?<=ENLYFQ)(?=[GS])", False, None),
        ("(?<=[KR]) (?!P)", False, "White space"),
        ("(?<=[KR])( ?!P)", True, "matches no place"),
        ("(?<=[kr])", True, "capitals"),
        ("Trypsin", False, "matches no place"),
        ("[KR](?!P)", False, "at their ends that MS:1001251"),
        ("[KR]|{P}", False, "at their ends that MS:1001251"),
        ("(?<=[KR])", True, None),
        ("(?<=[FYWL])(?!P)", True, "other sites than MS:1001251"),
    ],
)
def test_a_site_regexp_is_judged_by_where_it_cuts(regexp, has_term, expected, tmp_path):
    edits = [before("<EnzymeName>", f"<SiteRegexp>{escape(regexp)}</SiteRegexp>")]
    edits += [] if has_term else [("<EnzymeName> … </EnzymeName>", "")]
    rules = ["enzyme-regexp", "enzyme-regexp-sites", "enzyme-term-missing"]
    says(messages(tmp_path, rules, *edits), *filter(None, [expected]))


def protein(sequence, accession="P10001", database="sdb"):
    start = f'<DBSequence id="two" accession="{accession}" searchDatabase_ref="{database}">'
    return before('<Peptide id="pep">', f"{start}<Seq>{sequence}</Seq></DBSequence>")


@cases(
    different=([protein("MKKR")], "'db' and 'two' have different sequences"),
    same=([protein("MSTRELMCDAGTVRQQSPLK")],),
    other_database=([protein("MKKR", database="other")],),
    decoy=([protein("MKKR"), ('isDecoy="false"', 'isDecoy="true"')],),
)
def test_accessions(edits, expected, tmp_path):
    says(messages(tmp_path, ["accession-shared"], *edits), *expected)


@pytest.mark.parametrize(
    ("location", "fires"),
    [
        ("a.MZML", True),
        ("a.mzXML.gz", True),
        ("a.raw", True),
        ("a.mzML.mgf", False),
        ("a.txt", False),
    ],
)
def test_extension_against_format(location, fires, tmp_path):
    found = messages(tmp_path, ["spectra-format-extension"], ("one-match.mgf", location))
    says(found, *["Mascot MGF format"] * fires)
