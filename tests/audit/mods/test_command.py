"""From files to reports."""

import gzip
import json
import re
import shutil
from dataclasses import replace
from functools import cache

import jsonschema
import numpy as np
import pytest

from tests.audit.mods.helpers import advice, mods, report_of
from tests.examples import edited
from tests.support import CORPUS, FIXTURES, needs_shared, run_cli, run_main
from tests.writers import withheld
from tests.writers.mods_runs import write_run
from tests.writers.mods_simulator import (
    DSSO,
    ISOTOPE,
    OXIDATION,
    Conditions,
    Simulator,
    build,
    modified,
)
from xlvalidate.chemistry.tolerance import Tolerance
from xlvalidate.reports import json_report, render
from xlvalidate.reports.saved import read_report
from xlvalidate.session.jobs import check_files
from xlvalidate.session.options import Options

SMALL = Conditions(backbones=10, planted=10, unexplained=4)
PHOSPHO = ("Y", 79.966331)


@pytest.fixture(autouse=True)
def tracebacks(monkeypatch):
    monkeypatch.setenv("XLVALIDATE_DEBUG", "1")


@pytest.fixture(scope="module")
def planted(tmp_path_factory):
    return write_run(tmp_path_factory.mktemp("run"), Simulator(0, SMALL).run(PHOSPHO), SMALL)


report_on = cache(mods)


def fixture(folder, *edits, name=None):
    return edited(folder, *edits, base="modified.mzid", name=name)


def rewritten(planted, folder, pattern, new, suffix=".mzid", count=0):
    for each in planted.parent.iterdir():
        shutil.copy(each, folder)
    target = folder / f"run{suffix}"
    text, changes = re.subn(pattern, new, target.read_text(), count=count, flags=re.DOTALL)
    assert changes
    target.write_text(text)
    return folder / "run.mzid"


def test_the_command_gives_advice_in_every_format(planted, tmp_path):
    saved, page = tmp_path / "mods.json", tmp_path / "mods.html"
    done = run_main("mods", planted, "--report", f"json:{saved}", "--report", f"html:{page}")
    assert done.returncode == 0
    assert "search again with Phospho on Y: 10 spectra" in done.stdout
    content = json.loads(saved.read_text())
    jsonschema.validate(content, json.loads(json_report.SCHEMA.read_text()))
    first = content["files"][0]["candidates"][0]
    assert (first["residues"], first["names"][0], first["spectra"]) == (["Y"], "Phospho", 10)
    assert any(holds_site for *_, holds_site in first["example"]["peaks"])
    html = page.read_text()
    assert 'aria-label="Modification score against mass"' in html
    assert 'aria-label="Phospho on Y"' in html
    assert render(read_report(saved), "html") == html
    assert render(report_of(planted), "json").count('"significant": true') == 1


@pytest.mark.slow
def test_the_same_input_gives_the_same_bytes(planted):
    runs = [run_cli("mods", planted, "--format=json", env={"PYTHONHASHSEED": s}) for s in "12"]
    assert runs[0].stdout == runs[1].stdout != ""


def test_worker_processes_change_nothing(planted, monkeypatch, tmp_path):
    monkeypatch.setattr("xlvalidate.audit.mods.survey._WORTH_WORKERS", 1)
    monkeypatch.setattr("xlvalidate.audit.mods.workers._BATCH", 3)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    alone, shared = (check_files([str(planted)], Options(audit="mods", jobs=n)) for n in (1, 2))
    assert alone.to_dict() == shared.to_dict()
    assert advice(shared.files[0])
    assert not any(tmp_path.iterdir())


def test_a_doubt_names_its_spectrum_and_the_columns_are_explained(tmp_path):
    moved = ('<Modification location="11" residues="M"', '<Modification location="2" residues="M"')
    said = " ".join(run_main("mods", fixture(tmp_path, moved), "--no-screen").stdout.split())
    assert re.search(r"The spectrum index=\d+ of modified.mgf does not put", said)
    assert "Rival wins: matches that fit better" in said


def test_without_peak_lists_it_says_what_is_needed(planted, tmp_path):
    done = run_main("mods", shutil.copy(planted, tmp_path))
    assert done.returncode == 2
    assert "run.mgf: it was not found" in done.stderr
    assert "--spectra" in done.stderr


def test_a_peak_list_that_is_there_but_unreadable_is_not_asked_for(planted, tmp_path):
    failure = mods(rewritten(planted, tmp_path, ".+", "", ".mgf")).failure
    assert ("run.mgf" in failure, "--spectra" in failure) == (True, False)


@pytest.mark.parametrize(
    "option", [("--mass-range", "5", "1"), ("--fragment-tolerance", "20"), ("--format", "sarif")]
)
def test_bad_options_are_refused(planted, option):
    done = run_main("mods", planted, *option)
    assert (done.returncode, option[0] in done.stderr) == (2, True)


@pytest.mark.parametrize("name", ["run.mgf.gz", "RUN.MGF.gz", "renamed.gz"])
def test_peak_lists_elsewhere(planted, tmp_path, name):
    (tmp_path / "peaks").mkdir()
    peaks = tmp_path / "peaks" / name
    peaks.write_bytes(gzip.compress(planted.with_suffix(".mgf").read_bytes()))
    given = peaks if name == "renamed.gz" else peaks.parent
    assert advice(mods(shutil.copy(planted, tmp_path), [given])) == advice(report_on(planted)) != []


def test_every_spectrum_is_accounted_for(planted, tmp_path):
    broken = (
        "BEGIN IONS\nPEPMASS=700.1\nCHARGE=3+\nEND IONS\n"
        "BEGIN IONS\nPEPMASS=700.1\nCHARGE=3+\n100.1 x\nEND IONS\n"
        "BEGIN IONS\nPEPMASS=700.1\nCHARGE=3+\n100.1 0\nEND IONS\n"
        "BEGIN IONS\nCHARGE=3+\n100.1 5\nEND IONS\n"
        "BEGIN IONS\nPEPMASS=700.1\nCHARGE=3+\n100.1 5\nEND IONS\n"
    )
    file = mods(rewritten(planted, tmp_path, r"\Z", broken, ".mgf"))
    counts = {fate: count for fate, count in file.extra["spectra"].items() if count}
    assert counts == {
        "identified": 10,
        "screened": 15,
        "empty": 2,
        "unreadable": 1,
        "no_precursor": 1,
    }
    assert file.rules["mods-spectra-unusable"] == 3
    assert advice(file) == advice(report_on(planted))


@pytest.mark.parametrize("screen", [True, False])
def test_a_peak_list_that_is_cut_short_is_used_as_far_as_it_goes(planted, tmp_path, screen):
    path = rewritten(planted, tmp_path, r"\Z", "BEGIN IONS\nPEPMASS=700.1\n100.1", ".mgf")
    file, whole = mods(path, screen=screen), mods(planted, screen=screen)
    assert file.rules == {**whole.rules, "mods-peak-list-cut": 1}
    assert file.extra["spectra"]["unreadable" if screen else "not_screened"] == (screen or 15)
    assert (file.extra["audit"], advice(file)) == (whole.extra["audit"], advice(whole))


def test_peak_lists_with_no_peaks_at_all_are_no_pass(planted, tmp_path):
    report = report_of(rewritten(planted, tmp_path, r"(?<=\n)\d[^\n]*\n", "", ".mgf"))
    assert (report.exit_status, report.files[0].extra["spectra"]["empty"]) == (2, 24)


@pytest.mark.slow
def test_spectra_without_a_charge_are_tried_at_the_usual_ones(planted, tmp_path):
    file = mods(rewritten(planted, tmp_path, r"CHARGE=\d\+\n", "", ".mgf"))
    assert advice(file) == advice(report_on(planted))


@pytest.mark.slow
def test_drifted_precursors_are_recalibrated(planted, tmp_path):
    def drifted(found):
        return f"PEPMASS={float(found[1]) * (1 + 8e-6)}"

    first = mods(rewritten(planted, tmp_path, r"PEPMASS=(\S+)", drifted, ".mgf")).extra[
        "candidates"
    ][0]
    assert first["mass"] == pytest.approx(PHOSPHO[1], abs=0.003)


def test_another_runs_peak_list_is_not_held_against_the_matches(tmp_path):
    path = fixture(tmp_path)
    shutil.copy(FIXTURES / "complete.mgf", tmp_path / "modified.mgf")
    assert mods(path).rules == {"mods-match-untested": 6}


@pytest.mark.slow
@pytest.mark.parametrize("tolerance", [(20.0, "ppm"), (0.5, "Da")])
def test_a_missing_fragment_tolerance_is_learnt(tmp_path, tolerance):
    conditions = replace(SMALL, fragment_tolerance=tolerance)
    path = write_run(tmp_path, Simulator(0, conditions).run(), conditions)
    path.write_text(re.sub("<FragmentTolerance>.*</FragmentTolerance>", "", path.read_text()))
    assert mods(path).extra["searches"][0]["fragment_tolerance"] == str(Tolerance(*tolerance))
    assert "mods-tolerance-assumed" not in mods(path, fragment=Tolerance(9)).rules


def test_options_narrow_the_screen(planted):
    assert advice(mods(planted, mass_range=(-50, 50))) == []
    assert mods(planted, screen=False).extra["spectra"]["not_screened"] == 14


def test_a_file_where_nothing_passes(planted, tmp_path):
    path = rewritten(planted, tmp_path, 'passThreshold="true"', 'passThreshold="false"')
    assert mods(path).rules == {"mods-nothing-passes": 1, "mods-missed": 1}
    assert advice(mods(path, ignore_threshold=True))


def test_decoys_are_no_backbones(planted, tmp_path):
    file = mods(rewritten(planted, tmp_path, 'isDecoy="false"', 'isDecoy="true"'))
    assert (file.extra["audit"]["left_out"]["decoys"], file.extra["candidates"]) == (10, [])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("site", "words"),
    [
        (("K", 156.078644), "hydrolysed BS3 on K"),
        (("K", 155.094629), "amidated BS3 on K"),
        (("K", 70.041865), "Butyryl on K"),
        (("C", -57.021464), "Carbamidomethyl on C as a variable modification"),
        (("L", 333.333), "+333.33"),
    ],
)
def test_names(tmp_path, site, words):
    (line,) = advice(mods(write_run(tmp_path, Simulator(1, SMALL).run(site), SMALL)))
    assert line.startswith(f"search again with {words}")


def test_one_unsupported_modification_stands_out(tmp_path):
    simulator = Simulator(2, SMALL)
    scans = [simulator.identified(simulator.molecule()) for _ in range(10)]
    for _ in range(8):
        scans.append(
            simulator.identified(modified(simulator.molecule(), 2, OXIDATION, "Oxidation"))
        )
        fake = modified(simulator.molecule(), 2, PHOSPHO[1], "Phospho")
        scans.append(replace(simulator.scan(fake, with_ions=False), match=fake))
    file = mods(write_run(tmp_path, scans, SMALL))
    rows = [
        (m["name"], m["unsupported"], m["systematic"]) for m in file.extra["audit"]["modifications"]
    ]
    assert rows == [("Phospho", 8, True), ("Oxidation", 0, False)]
    assert file.rules == {"mods-match-unsupported": 8, "mods-systematic-doubt": 1}


@pytest.mark.parametrize("is_right", [True, False])
def test_partners_that_only_fill_the_mass(tmp_path, is_right):
    simulator, scans = Simulator(3, SMALL), []
    for true in (simulator.molecule() for _ in range(10)):
        order = true.shuffles(1, np.random.default_rng(1), true.spans[1])[0]
        partner = "".join(true.sequence[p] for p in order)[true.spans[1][0] :]
        wrong = build((true.peptides[0], partner), true.link, true.linker)
        scans.append(simulator.identified(true, true if is_right else wrong))
    file = mods(write_run(tmp_path, scans, SMALL))
    assert file.extra["audit"]["unmodified"]["unsupported"] == 0
    assert file.rules == ({} if is_right else {"mods-weak-partners": 1})


def test_false_deamidations_do_not_shift_the_masses(tmp_path):
    simulator = Simulator(0, replace(SMALL, isotope_errors=0))
    scans = simulator.run(PHOSPHO)
    for index, scan in enumerate(scans):
        if scan.match and scan.passes:
            mz = scan.precursor_mz + ISOTOPE / scan.charge
            scans[index] = replace(scan, precursor_mz=mz, match=modified(scan.match, 0, 0.984016))
    first = mods(write_run(tmp_path, scans, SMALL)).extra["candidates"][0]
    assert first["mass"] == pytest.approx(PHOSPHO[1], abs=0.005)


def test_each_precursor_of_a_spectrum_is_tried(planted, tmp_path):
    path = rewritten(planted, tmp_path, "PEPMASS=", "PEPMASS=2500.5\nPEPMASS=", ".mgf")
    file, alone = mods(path), report_on(planted)
    assert (file.rules, advice(file)) == (alone.rules, advice(alone))


def test_every_kind_of_match_is_scored_and_only_true_variables_count():
    file = mods(FIXTURES / "complete.mzid")
    audit = file.extra["audit"]
    assert file.rules == {}
    assert sorted(one["name"] for one in audit["modifications"]) == ["Oxidation", "Xlink:DSSO"]
    assert (audit["unmodified"]["matches"], audit["unmodified"]["unsupported"]) == (6, 0)


def test_stubs_come_from_unimod_when_the_protocol_has_none(tmp_path):
    conditions = replace(SMALL, linker=DSSO)
    path = write_run(tmp_path, Simulator(0, conditions).run(), conditions)
    declared = mods(path).extra["audit"]["unmodified"]
    path.write_text(re.sub('<cvParam[^>]*"MS:1003390"[^>]*>', "", path.read_text()))
    assert mods(path).extra["audit"]["unmodified"] == pytest.approx(declared)


@pytest.mark.parametrize(
    "edit",
    [
        ('<Modification location="13" residues="C" … </Modification>', ""),
        ('residues="M" monoisotopicMassDelta="15.994915"', 'residues="M"'),
        ('monoisotopicMassDelta="15.994915"', 'monoisotopicMassDelta="16"'),
        ('monoisotopicMassDelta="0"', 'monoisotopicMassDelta="138.06808"'),
        ('monoisotopicMassDelta="138.06808"', 'monoisotopicMassDelta="0"'),
    ],
    ids=["fixed left out", "no mass", "rounded", "linker twice", "linker nowhere"],
)
def test_habits_of_producers_change_nothing(tmp_path, edit):
    (tmp_path / "as is").mkdir()
    path = fixture(tmp_path, (edit[0], edit[1]))
    assert mods(path).extra["audit"] == mods(fixture(tmp_path / "as is")).extra["audit"]


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (("VIKWPER</PeptideSequence>", "VIKXPER</PeptideSequence>"), "residue of no one mass"),
        (("VIKWPER</PeptideSequence>", "VIKGPER</PeptideSequence>"), "+129.0"),
        (("VIKWPER</PeptideSequence>", f"VIK{'A' * 600}</PeptideSequence>"), "500 residues"),
        (('location="11"', 'location="99"'), "no location"),
        (('chargeState="3"', 'chargeState="-3"'), "no positive charge"),
        (('peptide_ref="pep0_1" rank', 'peptide_ref="gone" rank'), "not in the file"),
    ],
)
def test_a_match_that_cannot_be_scored_is_reported(tmp_path, edit, cause):
    (finding,) = mods(fixture(tmp_path, edit)).findings
    assert (finding.rule, cause in finding.message) == ("mods-match-untested", True)


def test_of_a_light_and_a_heavy_form_the_light_is_tested(tmp_path):
    path = fixture(tmp_path, ('spectrumID="index=1"', 'spectrumID="index=1,index=99"'))
    text = path.read_text()
    light = "".join(re.findall(r'<SpectrumIdentificationItem id="i1_.*', text))
    heavy = re.sub(r'(MassToCharge=")([\d.]+)', lambda m: f"{m[1]}{float(m[2]) + 4.025}", light)
    heavy = heavy.replace('"i1_', '"h1_').replace('item" value="1"', 'item" value="99"')
    first = '<SpectrumIdentificationItem id="i1_0"'
    path.write_text(text.replace(first, heavy + first))
    file = mods(path)
    audit = file.extra["audit"]
    assert (file.rules, audit["audited"], audit["left_out"]["heavy_forms"]) == ({}, 4, 1)


def test_the_declared_ion_series_are_used(tmp_path):
    edits = [("MS:1001118", "MS:1001119"), ("MS:1001262", "MS:1001408")]
    file = mods(fixture(tmp_path, *edits))
    assert file.extra["searches"][0]["ion_series"] == ["c", "z-dot"]
    assert file.rules["mods-match-unsupported"] == 4


def test_titles_stay_text(planted, tmp_path):
    path = rewritten(planted, tmp_path, "TITLE=", "TITLE=<img src=x>", ".mgf")
    html = render(report_of(path), "html")
    assert "&lt;img src=x&gt;" in html
    assert "<img" not in html


@needs_shared
def test_real_crosslinks_stand_far_above_their_shuffles():
    audit = mods(CORPUS / "mzid/PRIDE-reader/mzml_ecoli_dsso.mzid").extra["audit"]
    for row in (audit["unmodified"], *audit["modifications"]):
        assert (row["unsupported"], row["mean_score"] > 3 * row["mean_shuffled_score"]) == (0, True)


@needs_shared
def test_withheld_oxidation_is_found_again_in_real_spectra():
    path = CORPUS / "mzid/PRIDE-reader/mgf_ecoli_dsso.mzid"
    root = withheld.withhold(withheld.load(path), OXIDATION, keep_backbones=False)
    first = withheld.audit(root, path.parent)["candidates"][0]
    assert (first["names"][0], first["residues"], first["significant"]) == (
        "Oxidation",
        ["M"],
        True,
    )


@pytest.mark.slow
@needs_shared
def test_the_precursor_errors_of_an_ion_trap_are_no_modifications():
    assert advice(mods(CORPUS / "mzid/Crux/psmconv-from-txt1.mzid.gz")) == []
