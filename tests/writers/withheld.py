"""A real result, written again without the matches that carry a modification."""

import gzip
import tempfile
from pathlib import Path

from lxml import etree

from xlvalidate.session.jobs import check_files
from xlvalidate.session.options import Options

# Of MS-GF+, OMSSA and X!Tandem.
E_VALUES = ("MS:1002053", "MS:1001328", "MS:1001330")


def load(path):
    """In a file where nothing passes, everything does."""
    content = path.read_bytes()
    root = etree.fromstring(gzip.decompress(content) if path.suffix == ".gz" else content)
    items = list(root.iter("{*}SpectrumIdentificationItem"))
    if not any(item.get("passThreshold") in ("true", "1") for item in items):
        for item in items:
            item.set("passThreshold", "true")
    return root


def confident(root):
    """Fail the matches whose E-value, if the file gives one, is above 0.01."""
    for param in root.iterfind(".//{*}SpectrumIdentificationItem/{*}cvParam"):
        if param.get("accession") in E_VALUES and float(param.get("value")) > 0.01:
            param.getparent().set("passThreshold", "false")
    return root


def withhold(root, mass, keep_backbones):
    """Fail every result whose best match has the modification, or else leave it as the match of
    the unmodified form to a spectrum that is not there."""
    carried = {}
    for peptide in root.iter("{*}Peptide"):
        for one in peptide.findall("{*}Modification"):
            if abs(float(one.get("monoisotopicMassDelta", 0)) - mass) < 0.01:
                carried[peptide.get("id")] = carried.get(peptide.get("id"), 0) + 1
                if keep_backbones:
                    peptide.remove(one)
    for result in root.iter("{*}SpectrumIdentificationResult"):
        items = result.findall("{*}SpectrumIdentificationItem")
        count = sum(carried.get(i.get("peptide_ref"), 0) for i in items if i.get("rank") == "1")
        for item in items if count else ():
            if keep_backbones:
                result.set("spectrumID", "withheld")
                for name in ("experimentalMassToCharge", "calculatedMassToCharge"):
                    lighter = float(item.get(name)) - count * mass / int(item.get("chargeState"))
                    item.set(name, str(lighter))
            else:
                item.set("passThreshold", "false")
    return root


def audit(root, spectra):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edited.mzid")
        path.write_bytes(etree.tostring(root))
        (file,) = check_files([str(path)], Options(audit="mods", spectra=(str(spectra),))).files
    assert not file.failure, file.failure
    return file.extra
