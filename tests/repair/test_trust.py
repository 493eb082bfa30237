"""What `fix` promises: untouched bytes, unchanged results, no guess, and no partial file."""

import bz2
import errno
import gzip
import lzma
import re
import zipfile

import pytest

import xlvalidate
from tests.repair.helpers import COMPLETE, damaged, fixed, results, without_entry
from tests.support import FIXTURES
from xlvalidate.repair import drafts

WRONG_END = ('start="49" end="58"', 'start="49" end="59"')
FAILING = (
    'peptide_ref="stub1" rank="1" passThreshold="true"',
    'peptide_ref="stub1" rank="1" passThreshold="false"',
)
OXIDATION = '<cvParam cvRef="UNIMOD" accession="UNIMOD:35" name="Oxidation"/>'


def declared(encoding):
    return lambda text: text.replace('encoding="UTF-8"', f'encoding="{encoding}"')


@pytest.mark.parametrize(
    ("form", "encoding"),
    [
        (str, "utf-8"),
        (lambda text: "\ufeff" + text.replace("\n", "\r\n"), "utf-8"),
        (lambda text: "\ufeff" + declared("UTF-16")(text), "utf-16-be"),
        (lambda text: "\ufeff" + declared("UTF-16")(text), "utf-16-le"),
        (declared("ISO-8859-1"), "latin-1"),
        (lambda text: re.sub(r">\s+<", "><", text), "utf-8"),
        (lambda text: text.replace('"', "'").replace("  ", "\t"), "utf-8"),
        (
            lambda text: re.sub(r"<(/?)(?=\w)", r"<\1m:", text).replace("xmlns=", "xmlns:m="),
            "utf-8",
        ),
    ],
)
def test_every_untouched_byte_stays(tmp_path, form, encoding):
    sound = damaged(("<SequenceCollection>", "<!-- Müller & <Co> --><SequenceCollection>"))
    file, output = fixed(tmp_path, form(damaged(WRONG_END, text=sound)).encode(encoding))
    assert file.passed
    text = output.decode(encoding)
    assert without_entry(text) == form(sound)
    assert ("\r" in text) == ("\r" in form(sound)) == (text.count("\r\n") == text.count("\n"))


@pytest.mark.parametrize(("suffix", "module"), [(".gz", gzip), (".bz2", bz2), (".xz", lzma)])
def test_it_is_packed_as_the_file_was(tmp_path, suffix, module):
    path = tmp_path / f"run.mzid{suffix}"
    path.write_bytes(module.compress(damaged(WRONG_END).encode()))
    assert xlvalidate.fix(path).passed
    output = module.decompress((tmp_path / f"run.fixed.mzid{suffix}").read_bytes())
    assert without_entry(output.decode()) == COMPLETE


def test_an_archive_keeps_its_other_members(tmp_path):
    with zipfile.ZipFile(path := tmp_path / "all.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("before.txt", "one")
        archive.writestr("in/run.mzid.gz", gzip.compress(damaged(WRONG_END).encode()))
        archive.writestr("after.txt", "two")
    assert xlvalidate.fix(path, in_place=True).passed
    with zipfile.ZipFile(path) as archive:
        first, result, last = map(archive.read, archive.namelist())
    assert (first, without_entry(gzip.decompress(result).decode()), last) == (
        b"one",
        COMPLETE,
        b"two",
    )


def test_the_entry_is_one_and_lists_repairs_and_assumptions_apart(tmp_path):
    _, once = fixed(tmp_path, damaged(WRONG_END, FAILING))
    assert b"Assumptions:" not in once
    _, twice = fixed(tmp_path, damaged(WRONG_END, text=once.decode()), suggested=True)
    (notes,) = re.findall("<Customizations>(.*?)</Customizations>", twice.decode(), re.DOTALL)
    repairs, assumptions = notes.split("Assumptions:")
    assert "- 2 x Set the end of evidence" in repairs
    assert "the suggested answer to threshold: not stated" in assumptions


def test_what_a_repair_replaces_is_kept(tmp_path):
    unknown = (
        '<cvParam cvRef="PSI-MS" accession="MS:1001460" name="unknown modification" value="ox"/>'
    )
    date = ('<SpectrumIdentification id="', '<SpectrumIdentification activityDate="last May" id="')
    _, output = fixed(tmp_path, damaged((OXIDATION, unknown), date))
    assert b'accession="UNIMOD:35" name="Oxidation" value="ox"' in output
    assert b"activityDate 'last May'" in output


@pytest.mark.parametrize(
    "edits",
    [
        # Either the accession or the name may be what was meant.
        [('name="xi:score"', 'name="Mascot:score"')],
        [('name="xi:score"', 'name="my own figure"')],
        # A second peak list may be missing.
        [
            (
                'spectrumID="index=0" spectraData_ref="sd"',
                'spectrumID="index=0" spectraData_ref="sd2"',
            )
        ],
        [('peptide_ref="lin" rank', 'peptide_ref="gone" rank')],
        [('experimentalMassToCharge="584.261150"', 'experimentalMassToCharge="584,261"')],
        [("<PeptideSequence>ELMC", "<PeptideSequence>ELmC")],
        [('isDecoy="true"', 'isDecoy=""')],
        [('value="protein P10001"', 'value="&mu;-calpain"')],
        [("</SpectrumIdentificationList> … </MzIdentML>", ""), WRONG_END],
        [("</SpectrumIdentificationList> … </MzIdentML>", ""), ('value="protein P', 'value="& P')],
        # The protein holds the peptide twice.
        [("QQSPLK</Seq>", "ELMCDAGTVR</Seq>"), ('start="49" end="58" pre="R" post="Q"', "")],
        # One is a decoy, and the other not.
        [
            (
                '<PeptideEvidence id="e_lin_P10001"',
                '<PeptideEvidence id="twin" peptide_ref="lin" dBSequence_ref="db_P10001" '
                'start="49" end="58" pre="R" post="Q" isDecoy="true"/>'
                '<PeptideEvidence id="e_lin_P10001"',
            )
        ],
        [FAILING],
    ],
)
def test_it_does_not_guess(tmp_path, edits):
    file, output = fixed(tmp_path, damaged(*edits), ignore=("protein-length",))
    assert file.rules
    assert (file.failure, output) == (None, None)


@pytest.mark.parametrize(
    ("at", "repair", "facet"),
    [
        ("SpectrumIdentificationItem", '{set: {"@rank": 2}}', "rank"),
        ("SpectrumIdentificationItem", '{set: {"@chargeState": 9}}', "charge"),
        ("SpectrumIdentificationItem", '{set: {"@passThreshold": false}}', "verdict"),
        ("SpectrumIdentificationItem", '{set: {"@experimentalMassToCharge": 1}}', "measured m/z"),
        ("SpectrumIdentificationItem", '{set: {"@peptide_ref": lin}}', "sequence"),
        ("SpectrumIdentificationItem", '{drop: "MS:1002545"}', "scores"),
        ("SpectrumIdentificationItem", '{drop: "."}', "number of matched items"),
        ("SpectrumIdentificationResult", '{set: {"@spectrumID": index=99}}', "spectrum"),
        ("Peptide/Modification", '{set: {"@location": 1}}', "link sites"),
        ("PeptideEvidence", '{set: {"@isDecoy": true}}', "proteins"),
        ("PeptideEvidence", '{set: {"@start": 1}}', "positions"),
        ("ProteinDetectionHypothesis", '{set: {"@passThreshold": false}}', "verdict of protein"),
        ("ProteinDetectionHypothesis", '{drop: "MS:1002677"}', "scores of protein"),
        ("ProteinAmbiguityGroup", '{drop: "."}', "number of matched proteins"),
        ("DBSequence", '{set: {"@accession": other}}', "proteins"),
    ],
)
def test_a_repair_that_changes_a_result_is_not_kept(tmp_path, at, repair, facet):
    rules = tmp_path / "own.yaml"
    rule = f'{{id: own, level: MUST, at: {at}, require: "MS:1000796", repair: {repair}}}'
    rules.write_text(f"rules_version: 1\nrules: [{rule}]\n")
    path = tmp_path / "run.mzid"
    path.write_text(COMPLETE, "utf-8")
    report = xlvalidate.fix(path, rules=rules, select="own", in_place=True)
    assert report.exit_status == 2
    assert f"would change the {facet}" in report.files[0].failure
    assert path.read_text("utf-8") == COMPLETE
    assert sorted(tmp_path.iterdir()) == [rules, path]


@pytest.mark.parametrize("step", ["text_writer", "shutil"])
@pytest.mark.parametrize("error", [KeyboardInterrupt(), OSError(errno.ENOSPC, "No space left")])
def test_an_interrupt_or_a_full_disk_leaves_only_the_input(tmp_path, monkeypatch, step, error):
    def fail(source, stream, *rest):
        (source if step == "text_writer" else stream).write(b"<half")
        raise error

    monkeypatch.setattr(
        *((drafts, step) if step == "text_writer" else (drafts.shutil, "copyfileobj")), fail
    )
    path = tmp_path / "run.mzid"
    path.write_text(content := damaged(WRONG_END), "utf-8")
    if isinstance(error, OSError):
        assert (
            xlvalidate.fix(path, in_place=True).files[0].failure
            == f"Cannot write {path}: No space left."
        )
    else:
        with pytest.raises(KeyboardInterrupt):
            xlvalidate.fix(path, in_place=True)
    assert (list(tmp_path.iterdir()), path.read_text("utf-8")) == ([path], content)


def titled():
    """The fixture, with each spectrum's title as its id."""
    titles = re.findall("TITLE=(.*)", (FIXTURES / "complete.mgf").read_text())
    return re.sub(
        r'spectrumID="index=(\d+)"', lambda m: f'spectrumID="{titles[int(m[1])]}"', COMPLETE
    )


def test_titles_become_ids_only_by_an_answer_and_with_the_peak_list(tmp_path):
    answers, spectra = {"spectrum-ids": "from the peak list"}, (str(FIXTURES / "complete.mgf"),)
    file, output = fixed(tmp_path, titled(), answers)
    assert output is None
    assert "--spectra" in file.extra["fix"]["advice"]["spectrum-id-form"]
    file, output = fixed(tmp_path, titled(), suggested=True, spectra=spectra)
    assert output is None
    assert [question["key"] for question in file.extra["fix"]["questions"]] == ["spectrum-ids"]
    file, output = fixed(tmp_path, titled(), answers, spectra=spectra)
    assert file.passed
    assert results(output) == results(COMPLETE.encode())
    kept = re.findall('name="spectrum title" value="([^"]*)"', output.decode())
    assert kept == re.findall('spectrumID="([^"]*)"', titled())


def test_one_precursor_that_does_not_fit_keeps_every_id(tmp_path):
    peaks = tmp_path / "complete.mgf"
    peaks.write_text((FIXTURES / "complete.mgf").read_text().replace("PEPMASS=", "PEPMASS=1", 1))
    file, output = fixed(
        tmp_path, titled(), {"spectrum-ids": "from the peak list"}, spectra=(str(peaks),)
    )
    assert output is None
    assert "does not confirm 1 result" in file.extra["fix"]["advice"]["spectrum-id-form"]
