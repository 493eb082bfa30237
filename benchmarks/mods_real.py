"""`xlvalidate mods` on public results with real spectra.

python benchmarks/mods_real.py FOLDER

FOLDER has a subfolder for each producer, with the files named below and their peak lists.
"""

import gzip
import sys
import tempfile
from pathlib import Path
from statistics import fmean
from unittest import mock

from lxml import etree

sys.path.insert(0, str(Path(__file__).parent.parent))

from xlvalidate.audit.mods.support import Tally
from xlvalidate.session.jobs import check_files
from xlvalidate.session.options import Options

# A result, and the folder of its peak lists.
RESULTS = [
    ("PRIDE-reader/mgf_ecoli_dsso.mzid", "PRIDE-reader"),
    ("OpenPepXL/OpenPepXLLF_output.mzid", "OpenPepXL"),
    ("MS-GF+/201208-378803-msgf.mzid.gz", "MS-GF+"),
    ("PSI-1.1/55merge_omssa_include_fragmentation.mzid", "PSI-1.1"),
    ("XTandem-mzidLib/55merge_tandem_WITH_SUBSTITUTIONS.xml.mzid.gz", "PSI-1.1"),
]
OXIDATION = 15.9949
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


def separation(root, spectra):
    """Of every passing match, modified or not, against its shuffles."""
    with mock.patch.object(Tally, "add", autospec=True) as add:
        audit(root, spectra)
    verdicts = [call.args[2] for call in add.call_args_list]
    if not verdicts:
        return "none"
    return (
        f"{len(verdicts)} matches, {sum(not v.unsupported for v in verdicts)} supported,"
        f" mean score {fmean(v.score for v in verdicts):.2f},"
        f" shuffled {fmean(v.shuffled_mean for v in verdicts):.2f}"
    )


def refound(extra, mass):
    """The rank and the entry of the best candidate of that mass."""
    for rank, candidate in enumerate(extra["candidates"], 1):
        if abs(candidate["mass"] - mass) < (max(candidate["tolerance"], 0.01) * 2):
            return rank, candidate
    return None, None


def main(folder):
    for name, spectra in RESULTS:
        path, spectra = Path(folder, name), Path(folder, spectra)
        extra = audit(load(path), spectra)
        print(name, f"significant as it is: {sum(c['significant'] for c in extra['candidates'])}")
        print(f"  all passing: {separation(load(path), spectra)}")
        print(f"  confident: {separation(confident(load(path)), spectra)}")
        for keep in (False, True):
            rank, found = refound(audit(withhold(load(path), OXIDATION, keep), spectra), OXIDATION)
            keys = ("mass", "residues", "names", "spectra", "significant")
            outcome = f"rank {rank}, {[found[key] for key in keys]}" if found else "not found"
            print(f"  oxidation withheld, {'all' if keep else 'remaining'} backbones: {outcome}")


if __name__ == "__main__":
    main(sys.argv[1])
