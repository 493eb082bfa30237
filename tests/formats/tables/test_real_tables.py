"""The readers on what the engines really wrote."""

import pytest
from pyteomics.mass import fast_mass

from tests.formats.tables.support import opened
from tests.support import CORPUS, needs_shared
from xlvalidate.formats.tables import archive_spectra
from xlvalidate.formats.tables.records import Match

pytestmark = needs_shared
MASSES = {"Oxidation": 15.994915, "Carbamidomethyl": 57.021464}
# The crosslinks of each search of one run, and on how many scans they are also MeroX's.
BEVERIDGE = {
    "merox/*dss/*.zhrm": (93, 93),
    "plink/*beveridge-dss/reports/*cross-linked*": (961, 90),
    "msannika/beveridge-dss/csms*": (826, 91),
    "maxlynx/*dss/crosslinkMsms*": (730, 83),
    "xi/*beveridge-dss/*_CSM_*": (413, 45),
    "kojak/*dss/*.kojak.txt.gz": (1171, 57),
}


def real(pattern):
    (path,) = (CORPUS / "tables").glob(pattern)
    return path


def links(rows):
    return {
        (row.scan, *sorted((it.sequence, max(it.site, 1)) for it in row.peptides)) for row in rows
    }


@pytest.mark.parametrize("pattern", BEVERIDGE)
def test_the_searches_of_one_run_agree_and_weigh_what_they_should(pattern):
    table = opened(real(pattern))
    rows = list(table.rows())
    assert {type(row) for row in rows} == {Match}
    rows = [row for row in rows if row.kind == "crosslink"]
    of_merox = links(opened(real("merox/*dss/R1.csv")).rows())
    assert (len(rows), len({link[0] for link in links(rows) & of_merox})) == BEVERIDGE[pattern]
    for row in rows:
        mass = 138.06808
        for peptide in row.peptides:
            mass += fast_mass(peptide.sequence)
            mass += sum(it.mass or MASSES[it.name] for it in peptide.modifications)
            mass += 57.021464 * peptide.sequence.count("C") * table.settings.omits_fixed
        assert mass == pytest.approx(row.mass or (row.mz - 1.007276) * row.charge, rel=1e-5)


@pytest.mark.parametrize(
    ("pattern", "higher"),
    [
        ("plink/2.3.0*/reports/*cross-linked_spectra*", False),
        ("plink/3-human*/*", False),
        ("plink/3.0.17*/reports/*cross-linked*", True),
    ],
)
def test_the_direction_of_plinks_score(pattern, higher):
    assert next(opened(real(pattern)).rows()).scores[0][0].higher_is_better is higher


def test_an_archive_has_the_spectrum_of_each_of_its_matches():
    path = real("merox/*dss/*.zhrm")
    precursors = {it.title: (it.mz, it.charge) for it in archive_spectra(path) if it.peaks}
    assert precursors == {row.title: (row.mz, row.charge) for row in opened(path).rows()}
