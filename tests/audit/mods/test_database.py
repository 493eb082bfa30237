"""Modifications of peptides that were never identified."""

import gzip
import re
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pyteomics import mass, parser

from tests.audit.mods.helpers import advice, mods, report_of
from tests.writers.mods_proteome import DIMETHYL, HEAVY_DIMETHYL, ProteomeSimulator, labelled
from tests.writers.mods_runs import write_fasta, write_run
from tests.writers.mods_simulator import DSSO, TABLE_S1, Conditions
from xlvalidate.audit.mods.arrays import highest
from xlvalidate.audit.mods.digest import Digest
from xlvalidate.audit.mods.enzyme import Enzyme
from xlvalidate.audit.mods.molecule import DeclaredModification
from xlvalidate.reports import render

SMALL = Conditions(backbones=8, planted=7, unexplained=3)
PHOSPHO = ("Y", 79.966331)
quick = settings(max_examples=25, derandomize=True, deadline=None)


def simulate(folder, *planted, seed=0, proteins=20, **changes):
    conditions = replace(SMALL, **changes)
    simulator = ProteomeSimulator(seed, conditions, proteins)
    path = write_run(folder, simulator.run(*planted), conditions)
    return path, write_fasta(folder, simulator.proteins)


def significant(path, fasta):
    found = (one for one in mods(path, fasta=fasta).extra["candidates"] if one["significant"])
    return sorted((one["residues"][0], round(one["mass"], 1)) for one in found)


def text_of(path, fasta=None):
    return " ".join(render(report_of(path, fasta=fasta), "text").split())


@pytest.fixture(scope="module")
def planted(tmp_path_factory):
    return simulate(tmp_path_factory.mktemp("run"), PHOSPHO)


def test_only_the_database_shows_it_and_the_report_says_what_was_searched(planted):
    path, fasta = planted
    without, text = text_of(path), text_of(path, fasta)
    assert "Nothing stands out" in without
    assert "search again with Phospho on Y" in text
    assert (
        "of the file and run.fasta, cut by Trypsin (assumed) with up to 2 missed cleavages" in text
    )
    assert "joined by BS3" in text
    assert "The screen cannot see" in text


def test_without_any_protein_the_report_asks_for_them(planted, tmp_path):
    path = tmp_path / "run.mzid"
    path.write_text(re.sub("<Seq>[A-Z]*</Seq>", "", planted[0].read_text()))
    (tmp_path / "run.mgf").write_bytes(planted[0].with_suffix(".mgf").read_bytes())
    assert "any peptide that was never identified" in text_of(path)
    assert "give --fasta" in text_of(path)


def test_the_files_own_sequences_serve_as_a_database(planted, tmp_path):
    path, fasta = planted
    proteins = "".join(
        f'<DBSequence id="own{n}" accession="own{n}" searchDatabase_ref="database">'
        f"<Seq>{sequence}</Seq></DBSequence>"
        for n, sequence in enumerate(fasta.read_text().split()[1::2])
    )
    own = tmp_path / "run.mzid"
    own.write_text(path.read_text().replace("<DBSequence", proteins + "<DBSequence", 1))
    assert advice(mods(own, [path.parent])) == advice(mods(path, fasta=fasta)) != []


def test_packing_letter_case_and_decoy_entries_change_nothing(planted, tmp_path):
    path, fasta = planted
    packed = tmp_path / "run.fasta"
    decoy = ">REV_protein0\nKRAAAAAGGGGKWWWWWWR\n"
    packed.write_bytes(gzip.compress((fasta.read_text().lower() + decoy).encode()))
    assert mods(path, fasta=packed).extra == mods(path, fasta=fasta).extra


def test_a_database_past_the_limit_is_cut_to_the_identified_proteins(
    planted, tmp_path, monkeypatch
):
    monkeypatch.setattr("xlvalidate.audit.mods.database.MOST_RESIDUES", 1000)
    path, fasta = planted
    named = tmp_path / "run.fasta"
    named.write_text(fasta.read_text().replace(">protein3\n", ">sp|P0_0|ANY\n"))
    database = mods(path, fasta=named).extra["screen"]["database"]
    # Each identified peptide is a protein of the file, and one of the FASTA file is identified.
    assert database["proteins"] == database["proteins_offered"] - 19
    assert "so it was cut to the identified proteins" in text_of(path, named)


def test_a_database_past_the_limit_with_nothing_identified_is_not_called_missing(
    planted, tmp_path, monkeypatch
):
    monkeypatch.setattr("xlvalidate.audit.mods.database.MOST_RESIDUES", 1000)
    path = tmp_path / "run.mzid"
    path.write_text(planted[0].read_text().replace('Threshold="true"', 'Threshold="false"'))
    text = " ".join(render(report_of(path, [planted[0].parent], planted[1]), "text").split())
    assert "Not screened: no match passes. The database of 36 proteins is past the limit" in text


def test_a_database_of_decoys_alone_is_refused(planted, tmp_path):
    decoys = tmp_path / "decoys.fasta"
    decoys.write_text(planted[1].read_text().replace(">", ">DECOY_"))
    assert "is named as a decoy" in mods(planted[0], fasta=decoys).failure


@pytest.mark.parametrize(
    "changes",
    [{"linker": DSSO}, {"kinds": ("linear",), "charges": (2, 3)}, {"backbones": 0}],
    ids=["cleavable", "linear", "nothing identified"],
)
def test_other_kinds_of_run(tmp_path, changes):
    assert significant(*simulate(tmp_path, PHOSPHO, **changes)) == [("Y", 80.0)]


def test_labels_on_both_peptides_of_a_pair(tmp_path):
    found = significant(*simulate(tmp_path, labelled(DIMETHYL), labelled(HEAVY_DIMETHYL)))
    assert found == [("K", 28.0), ("K", 34.1), ("N-term", 28.0), ("N-term", 34.1)]


def test_one_mass_on_every_residue_of_a_kind(tmp_path):
    def oxidised(molecule):
        count = molecule.sequence.count("M")
        return count > 1 and ProteomeSimulator(0, proteins=1).on_sites(*[("M", 15.9949)] * count)(
            molecule
        )

    path, fasta = simulate(tmp_path, oxidised, planted=14)
    first = mods(path, fasta=fasta).extra["candidates"][0]
    assert first["advice"].startswith("search again with Oxidation on M")
    assert first["on_several_sites"] == first["spectra"]
    assert first["example"]["match"].count("[+15.99") > 1


@pytest.mark.parametrize(
    ("enzyme", "name"),
    [
        ('<EnzymeName><cvParam accession="MS:1001309" name="x"/></EnzymeName>', "Lys-C"),
        ("<SiteRegexp>(?&lt;=[ED])</SiteRegexp>", "(?<=[ED])"),
        ("<SiteRegexp>([KR</SiteRegexp>", "Trypsin"),
        ('<EnzymeName><cvParam accession="MS:1001956" name="x"/></EnzymeName>', "Trypsin"),
    ],
    ids=["term", "expression", "broken expression", "unspecific"],
)
def test_the_enzyme_is_the_protocols(planted, tmp_path, enzyme, name):
    path = tmp_path / "run.mzid"
    enzymes = f'<Enzymes><Enzyme id="e" missedCleavages="99">{enzyme}</Enzyme></Enzymes>'
    path.write_text(planted[0].read_text().replace("<FragmentTol", enzymes + "<FragmentTol"))
    database = mods(path, [planted[0].parent]).extra["screen"]["database"]
    assert (database["enzyme"], database["missed_cleavages"]) == (name, 3)
    assert database["enzyme_assumed"] == (name == "Trypsin")


@pytest.mark.parametrize("protein", ["K", "XXXXXXXK", "AAÄAAKGGGΩGGR", "A" * 500])
def test_proteins_that_give_no_peptide(planted, tmp_path, protein):
    text = re.sub("<Seq>[A-Z]*", f"<Seq>{protein}", planted[0].read_text())
    path = tmp_path / "run.mzid"
    path.write_text(text.replace('passThreshold="true"', 'passThreshold="false"'), "utf-8")
    file = mods(path, [planted[0].parent])
    assert (file.failure, file.extra["candidates"]) == (None, [])


@pytest.mark.parametrize("precursor", ["0.5", "1.5", "60", "99999", "1e300"])
def test_precursors_that_nothing_can_fit(planted, tmp_path, precursor):
    odd = f"BEGIN IONS\nPEPMASS={precursor}\nCHARGE=3+\n175.119 9\n300.2 5\nEND IONS\n"
    peaks = tmp_path / "run.mgf"
    peaks.write_text(planted[0].with_suffix(".mgf").read_text() + odd)
    file = mods(planted[0], [peaks])
    assert (file.failure, file.extra["spectra"]["screened"]) == (None, 11)


@quick
@given(st.text("AKRPGC", max_size=90))
def test_the_digest_is_that_of_pyteomics(protein):
    digest = Digest([protein], [], Enzyme(), [DeclaredModification("", 57.02, ("C",), fixed=True)])
    rows = {kind: np.flatnonzero(digest.is_decoy == kind) for kind in (False, True)}
    targets, decoys = ([digest.sequence(row) for row in rows[kind]] for kind in rows)
    assert set(targets) == parser.cleave(protein, "[KR](?!P)", 2, 5, 40, regex=True)
    weights = [mass.fast_mass(one) + 57.02 * one.count("C") for one in targets]
    assert digest.mass[rows[False]].tolist() == pytest.approx(weights)
    assert sorted((sorted(d), d[-1]) for d in decoys) == sorted((sorted(t), t[-1]) for t in targets)


@quick
@given(st.text("AMKR", max_size=30))
def test_each_form_is_made_once_and_weighs_what_its_molecule_does(protein):
    variable = [
        DeclaredModification("", 16.0, ("M",)),
        DeclaredModification("", 28.0, ("K", "N-term")),
        DeclaredModification("", 42.0, ("N-term",), only_protein_start=True),
    ]
    digest = Digest([f"G{protein}"], [], Enzyme(missed_cleavages=0), [], variable)
    molecules = [digest.molecule([row]) for row in range(len(digest.mass))]
    assert [one.mass for one in molecules] == pytest.approx(digest.mass.tolist())
    targets = [one for one, decoy in zip(molecules, digest.is_decoy, strict=True) if not decoy]
    expected = set()
    for peptide in parser.cleave(f"G{protein}", "[KR]", 0, 5, 40, regex=True):
        sites = [(at, {"M": 16, "K": 28}[x]) for at, x in enumerate(peptide) if x in "MK"]
        sites += [(0, 28, "N-term"), *[(0, 42, "N-term")] * peptide.startswith("G")]
        chosen = (set(some) for count in range(3) for some in combinations(sites, count))
        expected |= {(peptide, *sorted(it)) for it in chosen if len({s[0] for s in it}) == len(it)}
    made = [
        (one.sequence, *((m.position, m.mass, *filter(None, [m.terminus])) for m in one.variable))
        for one in targets
    ]
    assert sorted(made) == sorted(expected)


def test_a_residue_of_no_one_mass_spoils_only_its_own_peptides():
    digest = Digest(["MAAAAGKXGGGGR"], [], Enzyme(), [])
    targets = np.flatnonzero(~digest.is_decoy)
    assert [digest.sequence(row) for row in targets] == ["AAAAGK", "MAAAAGK"]


@quick
@given(st.integers(0, 90_000), st.integers(1, 60))
def test_the_highest_values(size, count):
    values = np.random.default_rng(size).random(size)
    assert highest(values, count).tolist() == np.argsort(-values)[:count].tolist()


@pytest.mark.slow
@pytest.mark.parametrize("number", range(len(TABLE_S1)), ids=[row[2] for row in TABLE_S1])
def test_each_modification_of_table_s1_ranks_first(tmp_path, number):
    residue, added, _ = TABLE_S1[number]
    path, fasta = simulate(tmp_path, (residue, added), seed=number, planted=12)
    first, *rest = mods(path, fasta=fasta).extra["candidates"]
    assert (first["residues"], first["mass"]) == ([residue], pytest.approx(added, abs=0.01))
    assert first["significant"]
    assert not any(one["significant"] for one in rest)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_with_none_planted_nothing_is_significant(tmp_path, seed):
    assert significant(*simulate(tmp_path, seed=seed, unexplained=60)) == []
