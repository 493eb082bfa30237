"""The screen of a peak list that no search has seen."""

import gzip
import json
import re
import shlex
import shutil
import tempfile
from dataclasses import replace

import jsonschema
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.audit.mods.helpers import mods
from tests.support import FIXTURES, ROOT, run_main
from tests.writers.mods_example import CONDITIONS
from tests.writers.mods_proteome import DIMETHYL, HEAVY_DIMETHYL, ProteomeSimulator, labelled
from tests.writers.mods_runs import write_fasta, write_mgf
from tests.writers.mods_simulator import OXIDATION, build, modified
from xlvalidate.audit.mods.options import ModsOptions, settings_from
from xlvalidate.errors import XlvalidateError
from xlvalidate.reports import json_report, render
from xlvalidate.reports.saved import read_report
from xlvalidate.vocabulary import load_vocabulary

PEAKS, FASTA = FIXTURES / "mods/run.mgf", FIXTURES / "mods/proteins.fasta"
FOUND = [
    ("Carbamidomethyl", "C", True),
    ("Oxidation", "M", False),
    ("hydrolysed DSS", "K", False),
]
CYSTEINE = ("Carbamidomethyl@C",)


@pytest.fixture(scope="module")
def vocabulary():
    return load_vocabulary((), print)


def screened(peaks=PEAKS, fasta=FASTA, **options):
    return mods(peaks, fasta=fasta, **{"linkers": ("DSS",), **options})


def to_search(file):
    return [(it["name"], it["site"], it["fixed"]) for it in file.extra["screen"]["search_with"]]


def simulated(folder, *planted, count=8):
    simulator = ProteomeSimulator(
        0, replace(CONDITIONS, backbones=0, unexplained=0, planted=count), 8
    )
    return write_mgf(folder, simulator.run(*planted)), write_fasta(folder, simulator.proteins)


def test_the_example_in_the_docs_is_real_in_every_format(tmp_path):
    example = re.search(r"```console\n(.*?)```", (ROOT / "docs/mods.md").read_text(), re.DOTALL)[1]
    command, *shown = example.removeprefix("$ xlvalidate ").splitlines()
    saved, page = tmp_path / "mods.json", tmp_path / "mods.html"
    reports = "--report", f"json:{saved}", "--report", f"html:{page}"
    done = run_main(*shlex.split(command), *reports, cwd=ROOT)
    assert done.returncode == 0
    parts = " ".join(" ".join(shown).split()).split("...")
    assert re.search(".*".join(map(re.escape, parts)), " ".join(done.stdout.split()))
    jsonschema.validate(json.loads(saved.read_text()), json.loads(json_report.SCHEMA.read_text()))
    assert "11 spectra\nvariable  Oxidation (M)" in page.read_text()
    assert "Modifications in the file" not in page.read_text() + done.stdout
    assert render(read_report(saved), "html") == page.read_text()


def test_the_list_can_be_given_back_and_then_nothing_is_new():
    variable = "Oxidation (M)", "hydrolysed DSS (K)"
    file = screened(fixed=("Carbamidomethyl (C)",), variable=variable)
    assert (to_search(file), file.findings) == (FOUND, [])
    assert [one["spectra"] for one in file.extra["screen"]["search_with"]] == [12, 6, 8]


def test_drifted_precursors_are_corrected_with_nothing_identified(tmp_path):
    text = re.sub(r"(?<=PEPMASS=)\S+", lambda mz: f"{float(mz[0]) * 1.000007}", PEAKS.read_text())
    (packed := tmp_path / "RUN.gz").write_bytes(gzip.compress(text.encode()))
    file = screened(packed)
    assert to_search(file) == FOUND
    assert file.extra["screen"]["fitting"]["offset_ppm"] == pytest.approx(7, abs=0.5)
    assert file.extra["candidates"][0]["mass"] == pytest.approx(57.0215, abs=0.002)


def test_a_known_variable_modification_uncovers_one_beside_it(tmp_path):
    def both(molecule):
        first, second = molecule.peptides
        if "M" in first and "Y" in second:
            oxidised = modified(molecule, first.index("M"), OXIDATION)
            return modified(oxidised, len(first) + second.index("Y"), 79.966331)
        return None

    file = screened(*simulated(tmp_path, both), fixed=CYSTEINE, variable=("Oxidation@M",))
    first = file.extra["candidates"][0]
    assert first["advice"].startswith("search with Phospho on Y")
    assert first["mass"] == pytest.approx(79.966, abs=0.005)
    assert "M[+15.995]" in first["example"]["match"]


def test_a_monolink_beside_two_alkylated_cysteines_is_no_other_linker(tmp_path):
    # Hydrolysed SDA with two carbamidomethyls weighs as much as hydrolysed DSBU.
    peptides = [f"A{x}TLCGKECS{x}YWR" for x in "DFHLNQV"]
    simulator = ProteomeSimulator(0, replace(CONDITIONS, seen=1), proteins=1)
    plain = [build((one,)) for one in peptides]
    scans = map(simulator.scan, [*plain, *(modified(one, 6, 100.05243) for one in plain)])
    file = screened(write_mgf(tmp_path, scans), write_fasta(tmp_path, peptides), linkers=("SDA",))
    assert [name for name, _, _ in to_search(file)] == ["Carbamidomethyl", "hydrolysed SDA"]


def test_neither_of_two_labels_is_fixed(tmp_path):
    run = simulated(tmp_path, labelled(DIMETHYL), labelled(HEAVY_DIMETHYL), count=14)
    new = screened(*run, fixed=CYSTEINE).extra["screen"]["search_with"][1:]
    assert [(one["fixed"], one["spectra"] >= 10) for one in new] == [(False, True)] * 4


def test_a_fixed_modification_that_spectra_lack_becomes_variable():
    found = to_search(screened(fixed=(*CYSTEINE, "Oxidation@M")))
    assert ("Oxidation", "M", False) in found


def test_the_wrong_proteins_give_nothing_and_the_report_says_why(tmp_path):
    shutil.copy(PEAKS, tmp_path)
    fasta = write_fasta(tmp_path, ProteomeSimulator(9, proteins=8).proteins)
    said = " ".join(run_main("mods", tmp_path, "--fasta", fasta, "--linker=DSS").stdout.split())
    assert "No modification was found." in said
    assert "too few to tell that nothing else is there" in said


def test_what_the_index_has_no_room_for_is_sought_as_a_mass(monkeypatch):
    monkeypatch.setattr("xlvalidate.audit.mods.digest.MOST_INDEXED", 20_000)
    file = screened(variable=("Oxidation@M", "156.0786@K,S,T,Y"))
    database = file.extra["screen"]["database"]
    assert [one["name"] for one in database["variable"]] == ["Oxidation"]
    assert (len(database["variable_left_out"]), database["most_variable"]) == (1, 1)
    explained = [one.get("explanation") for one in file.extra["candidates"] if one["stands_out"]]
    assert "hydrolysed DSS, which was given" in explained


def test_bands_and_a_full_disk_change_nothing(monkeypatch, tmp_path):
    monkeypatch.setattr("xlvalidate.audit.mods.digest._BAND", 150)
    monkeypatch.setattr("xlvalidate.audit.mods.survey._WORTH_WORKERS", 1)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    banded = screened().extra
    monkeypatch.undo()
    assert banded == screened().extra


@pytest.mark.parametrize(
    ("path", "options", "words"),
    [
        (PEAKS, {"fasta": None}, "give the proteins with --fasta"),
        (PEAKS, {"linkers": ()}, "name the crosslinker"),
        (PEAKS, {"screen": False}, "leave out --no-screen"),
        (FASTA, {}, "as a peak list: it holds no spectra"),
        (FIXTURES / "absent.mgf", {}, "cannot be opened"),
        ("-", {}, "not a pipe"),
        (FIXTURES / "modified.mzid", {}, "A result states its own linker"),
    ],
)
def test_what_cannot_be_screened_is_refused(path, options, words):
    assert words in screened(path, **options).failure


def test_a_database_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr("xlvalidate.audit.mods.database.MOST_RESIDUES", 1000)
    assert "8 proteins are past the screen's limit" in screened().failure


@pytest.mark.parametrize(
    ("text", "name", "mass", "preferred", "residues", "stubs"),
    [
        ("bs3", "BS3", 138.068, "K", 4, 0),
        ("DSBU", "DSBU", 196.085, "K", 4, 2),
        ("XLMOD:02126", "DSSO", 158.004, "K", 4, 3),
        ("sulfo-SDA", "Sulfo-SDA", 82.042, "K", 23, 0),
        ("ADH", "ADH", 138.091, "DE", 2, 0),
        ("DSS@K", "DSS", 138.068, "K", 1, 0),
        ("-2.01565@C", "Disulfide", -2.016, "C", 1, 0),
    ],
)
def test_linkers(vocabulary, text, name, mass, preferred, residues, stubs):
    (one,) = settings_from(ModsOptions(linkers=(text,)), vocabulary).reagents
    assert (one.linker.name, round(one.linker.mass, 3), one.preferred) == (name, mass, preferred)
    assert (len(one.residues), len(one.linker.stubs)) == (residues, stubs)


def test_enzymes_ions_and_sites(vocabulary):
    variable = "Dimethyl:2H(4)@k, n-term", "UNIMOD:1 (Protein N-term)", "+79.9663@STY"
    options = ModsOptions(linkers=("none",), enzymes=("LysC", "Asp-N"), variable=variable)
    search = settings_from(replace(options, missed_cleavages=0, fragmentation="etd"), vocabulary)
    assert (search.reagents, search.fixed, search.series) == ((), (), ("c", "z-dot"))
    assert [it for it, _ in search.enzyme.peptides("AAAAAKGGGGGDEEEER")] == [
        *("AAAAAK", "GGGGG", "DEEEER")
    ]
    assert [(round(it.mass), *map(it.in_words, it.sites)) for it in search.modifications] == [
        *((32, "K", "N-term"), (42, "Protein N-term"), (80, "S", "T", "Y"))
    ]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"linkers": ("DSSS",)}, "'DSSS' is not the name or accession of a crosslinker."),
        ({"linkers": ("138.068",)}, "say which residues"),
        ({"linkers": ("DSS", "BS3", "DSG", "EDC")}, "at most 3"),
        ({"enzymes": ("unspecific cleavage",)}, "needs specific sites"),
        ({"fixed": ("Carbamidomethyl",)}, "say where"),
        ({"fixed": ("Oxidation@M", "Dioxidation@M")}, "Two fixed modifications are on M"),
        ({"variable": ("Oxidation@M1",)}, "'M1' is not a site"),
        ({"variable": ("Oxidation@Met",)}, "'Met' is not a site"),
        ({"variable": ("1e9@M",)}, "beyond 10,000 Da"),
    ],
)
def test_unclear_options_are_refused(vocabulary, options, words):
    with pytest.raises(XlvalidateError, match=re.escape(words)):
        settings_from(ModsOptions(**{"linkers": ("DSS",), **options}), vocabulary)


_PIECES = st.sampled_from(
    [*"@(), K-", " (", "DSS", "Oxidation", "16", "nan", "any", "N-term", "\n"]
)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(_PIECES, max_size=5).map("".join), st.sampled_from(["linkers", "variable"]))
def test_any_text_gives_a_mass_with_sites_or_a_refusal(vocabulary, text, option):
    try:
        search = settings_from(ModsOptions(**{"linkers": ("none",), option: (text,)}), vocabulary)
    except XlvalidateError as error:
        assert str(error).startswith("--")
    else:
        assert all(one.mass and one.sites for one in search.modifications)
        assert all(one.linker.mass and one.residues for one in search.reagents)
