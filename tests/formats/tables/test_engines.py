"""Every engine's table gives back the matches that were written into it."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.formats.tables.support import content, opened, settings_of
from tests.writers.engine_tables import CARBAMIDOMETHYL, DSS, OXIDATION, Chain, Found
from tests.writers.table_fixtures import EXPORTS, FASTA, SEARCH, TABLES, peaks
from xlvalidate.formats.tables import archive_fasta, archive_spectra, open_table, recognise
from xlvalidate.formats.tables.records import Match, Sites, Tolerance

MASSES = {"Oxidation": OXIDATION, "Carbamidomethyl": CARBAMIDOMETHYL}
MASSES |= {"ox": OXIDATION, "cm": CARBAMIDOMETHYL}


def assert_same(table, export, search):
    rows, held = list(table.rows()), export.held(search)
    assert [type(row) for row in rows] == [Match] * len(held)
    for row, found in zip(rows, held, strict=True):
        assert (row.kind, row.charge) == (found.kind, found.charge)
        assert row.scan == found.scan or search[row.position] is found
        assert row.mz is None or row.mz == pytest.approx(found.mz, abs=row.mz_precision + 1e-6)
        assert row.mass is None or abs(row.mass - found.mass) <= row.mass_precision + 1e-6
        score, value = row.scores[0]
        assert value == pytest.approx(found.score if score.higher_is_better else 1 / found.score)
        assert bool(row.decoys or any(it.decoy for it in row.peptides)) == bool(found.decoys)
        for peptide, chain in zip(row.peptides, found.chains, strict=True):
            assert_same_peptide(peptide, chain, fixed=not table.settings.omits_fixed)


def assert_same_peptide(peptide, chain, fixed):
    monolinks = tuple(it.position for it in peptide.modifications if it.monolink)
    assert peptide.sequence == chain.sequence
    assert (peptide.loop or monolinks or (peptide.site,) * bool(peptide.site)) == chain.sites
    read = [it for it in peptide.modifications if not it.monolink]
    assert [(it.position, round(it.mass or MASSES[it.name], 2)) for it in read] == [
        (at, round(mass, 2)) for at, _, mass in chain.modifications(fixed)
    ]
    assert peptide.decoy in (chain.decoy, None)
    for protein in peptide.proteins:
        assert protein.name.endswith(chain.protein)
        assert protein.start == chain.start or (protein.start is None and not peptide.site)


@pytest.mark.parametrize("name", EXPORTS)
def test_a_fixture_holds_the_search(name):
    assert (TABLES / name).read_text() == EXPORTS[name].text(SEARCH)
    assert_same(opened(TABLES / name), EXPORTS[name], SEARCH)


@st.composite
def chains(draw, sites):
    residues = draw(st.lists(st.sampled_from("ACDGIKLMNPRW"), min_size=3, max_size=25))
    places = st.integers(1, len(residues))
    linked = sorted(draw(st.lists(places, min_size=sites, max_size=sites, unique=True)))
    for at in linked:
        residues[at - 1] = "K"
    oxidised = [at for at, it in enumerate(residues, 1) if it == "M" and draw(st.booleans())]
    protein = draw(st.sampled_from(["P1", "His-TEV-Tub4", "gene_7.2"]))
    start, decoy = draw(st.integers(1, 2000)), draw(st.booleans())
    return Chain("".join(residues), protein, start, tuple(linked), tuple(oxidised), decoy)


_PEPTIDES = st.one_of(st.tuples(chains(1), chains(1)), *(st.tuples(chains(n)) for n in range(3)))
_SETTINGS = {name: settings_of(name) for name in EXPORTS}


@settings(max_examples=25)
@given(st.lists(st.tuples(st.integers(1, 8), _PEPTIDES), min_size=1, max_size=6))
def test_any_search_reads_back_from_every_table(tmp_path_factory, drawn):
    search = [Found(n + 1, charge, 90.5 - n, it) for n, (charge, it) in enumerate(drawn)]
    path = tmp_path_factory.mktemp("any") / "table"
    for name, export in EXPORTS.items():
        if export.held(search):
            path.write_text(export.text(search))
            assert_same(open_table(path, _SETTINGS[name]), export, search)


@given(st.sampled_from(list(EXPORTS)), st.data())
def test_any_cell_gives_a_match_or_a_bad_row(tmp_path_factory, name, data):
    export = EXPORTS[name]
    row = export.rows(SEARCH)[0]
    texts = st.text("KMm019()[]{}-.,;/|~=e_ ", max_size=12) | st.sampled_from(["1e999", "9" * 5000])
    rows = [row | {title: data.draw(texts)} for title in row]
    path = tmp_path_factory.mktemp("any") / "table"
    path.write_text(export._replace(row=lambda found, order: rows[order]).text(
        [export.held(SEARCH)[0]._replace(scan=n) for n in range(len(rows))]
    ))  # fmt: skip
    table = open_table(path, _SETTINGS[name])
    assert len(list(table.rows())) + table.unmatched == len(rows)


WITH_SETTINGS = [name for name in EXPORTS if not name.startswith(("annika", "xiview"))]


@pytest.mark.parametrize("name", [*WITH_SETTINGS, "merox/search.zhrm"])
def test_every_engine_states_the_same_settings(name):
    stated = opened(TABLES / name).settings
    assert stated.software.name
    assert stated.missed_cleavages == 2
    assert stated.precursor_tolerance == Tolerance(5, "ppm")
    assert stated.fragment_tolerance == (None if "kojak" in name else Tolerance(20, "ppm"))
    (enzyme,) = stated.enzymes
    if "metamorpheus" in name:
        assert enzyme[:2] == ("Trypsin/P", "(?<=[KR])")
    elif "plink" in name:
        assert enzyme[:2] == ("Trypsin", "(?<=[KR])")
    else:
        assert enzyme.pattern == "(?<=[KR])(?!P)" or enzyme[:2] == ("Trypsin", None)
    (reagent,) = stated.reagents
    assert (reagent.name, reagent.mass) == ("DSS", pytest.approx(DSS, abs=1e-5))
    termini = () if "metamorpheus" in name else ("protein N-term",)
    assert reagent.ends == (Sites("K", termini),) * 2
    others = [it for it in stated.modifications if not it.monolink]
    assert {(it.residues, it.fixed, round(it.mass or MASSES[it.name], 4)) for it in others} == {
        ("C", True, 57.0215),
        ("M", False, 15.9949),
    }


@pytest.mark.parametrize("name", WITH_SETTINGS)
def test_a_table_has_a_threshold_only_if_its_rows_say_whether_they_pass(name):
    table = opened(TABLES / name)
    judged = {row.passes is not None for row in table.rows()}
    assert judged == {table.settings.thresholds == (("match", 0.05),)}


def test_a_workbook_and_an_archive_give_what_their_text_gives():
    for packed, text in [
        ("annika-workbook/csms.xlsx", "annika/csms.txt"),
        ("merox/search.zhrm", "merox/search.csv"),
    ]:
        assert content(opened(TABLES / packed).rows()) == content(opened(TABLES / text).rows())


def test_an_archive_holds_its_database_and_spectra():
    path = TABLES / "merox/search.zhrm"
    assert recognise(path).archive
    assert archive_fasta(path).decode() == FASTA
    spectra = {spectrum.title: spectrum for spectrum in archive_spectra(path)}
    table = open_table(path)
    assert (table.settings.software.version, table.settings.databases) == (
        "2.0.1.4",
        ("search.fasta",),
    )
    for row, found in zip(table.rows(), EXPORTS["merox/search.csv"].held(SEARCH), strict=True):
        spectrum = spectra[row.title]
        assert (spectrum.run, spectrum.scan, spectrum.mz) == ("run1", found.scan, row.mz)
        assert list(spectrum.peaks) == peaks(found)
