"""`xlvalidate mods` on public results with real spectra.

python -m benchmarks.mods_real FOLDER

FOLDER has a subfolder for each producer, with the files named below and their peak lists.
"""

import sys
from pathlib import Path
from statistics import fmean
from unittest import mock

from tests.writers.withheld import audit, confident, load, withhold
from xlvalidate.audit.mods.support import SupportTable

# A result, and the folder of its peak lists.
RESULTS = [
    ("PRIDE-reader/mgf_ecoli_dsso.mzid", "PRIDE-reader"),
    ("OpenPepXL/OpenPepXLLF_output.mzid", "OpenPepXL"),
    ("MS-GF+/201208-378803-msgf.mzid.gz", "MS-GF+"),
    ("PSI-1.1/55merge_omssa_include_fragmentation.mzid", "PSI-1.1"),
    ("XTandem-mzidLib/55merge_tandem_WITH_SUBSTITUTIONS.xml.mzid.gz", "PSI-1.1"),
]
OXIDATION = 15.9949


def separation(root, spectra):
    """Of every passing match, modified or not, against its shuffles."""
    with mock.patch.object(SupportTable, "add", autospec=True) as add:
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
