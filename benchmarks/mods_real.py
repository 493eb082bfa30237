"""`xlvalidate mods` on public results with real spectra.

python -m benchmarks.mods_real unsearched FOLDER
python -m benchmarks.mods_real withheld FOLDER
python -m benchmarks.mods_real producers FOLDER

FOLDER has the files named below and their peak lists: for `producers`, in a subfolder for each.
"""

import gzip
import random
import sys
import tempfile
from pathlib import Path
from statistics import fmean
from unittest import mock

from tests.writers.mods_runs import write_fasta
from tests.writers.withheld import audit, confident, load, withhold
from xlvalidate.audit.mods.support import SupportTable
from xlvalidate.formats.fasta import read_fasta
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
# A result from which matches were withheld, or in which they were spoilt, and its database.
WITHHELD = {
    **{
        f"ecoli_bs3_{n}": "ecoli.fasta.gz"
        for n in ("full", "nocam", "nomono", "noox", "moved", "deam", "td")
    },
    **{f"hsa_xl_{n}": "hsa.fasta" for n in ("full", "noox", "xlonly", "moved", "deam")},
    "hsa_sda_full": "hsa.fasta",
    "ribo": "ribo.fasta",
}
# A peak list, its database and its linker.
UNSEARCHED = [
    ("ecoli_bs3", "ecoli.fasta.gz", "BS3"),
    ("hsa_xl", "hsa.fasta", "SDA"),
    ("hsa_sda", "hsa.fasta", "SDA"),
    ("ribo", "ribo.fasta", "DSSO"),
]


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


def shuffled(fasta):
    rng = random.Random(0)
    return ["".join(rng.sample(one.sequence, len(one.sequence))) for one in read_fasta(fasta)]


def unsearched(folder):
    """Each peak list with its proteins and linker alone, and against shuffled E. coli proteins."""
    with tempfile.TemporaryDirectory() as scratch:
        false = write_fasta(scratch, shuffled(Path(folder, "ecoli.fasta.gz")), "shuffled")
        for name, true, linker in UNSEARCHED:
            for fasta in (Path(folder, true), false):
                parameters = {"linkers": (linker,)}
                options = Options(audit="mods", fasta=(str(fasta),), jobs=1, parameters=parameters)
                (file,) = check_files([str(Path(folder, f"{name}.mgf.gz"))], options).files
                print(f"{name}, {fasta.name}: {file.extra['screen']['fitting']}")
                for one in file.extra["screen"]["search_with"]:
                    print(" ", *one.values(), flush=True)


def withheld(folder):
    for name, fasta in WITHHELD.items():
        show(name, Path(folder, f"{name}.mzid.gz"), folder, Path(folder, fasta))
    # With no passing match and every protein shuffled, whatever is significant is false.
    with tempfile.TemporaryDirectory() as scratch:
        proteins = shuffled(Path(folder, "ecoli.fasta.gz"))
        for name in ("ecoli_bs3_full", "hsa_xl_full", "hsa_sda_full", "ribo"):
            path, text = Path(scratch, "none.mzid"), Path(folder, f"{name}.mzid.gz").read_bytes()
            path.write_bytes(gzip.decompress(text).replace(b'Threshold="true', b'Threshold="false'))
            show(f"{name}, shuffled proteins", path, folder, write_fasta(scratch, proteins))


def show(label, path, spectra, fasta):
    options = Options(audit="mods", spectra=(str(spectra),), fasta=(str(fasta),), jobs=1)
    (file,) = check_files([str(path)], options).files
    audit = file.extra["audit"]
    print(
        f"{label}: {audit['passing']} passing, {file.extra['spectra']['screened']} screened,"
        f" weak pairs {audit['pairs']['weak']} of {audit['pairs']['tested']}, {dict(file.rules)}"
    )
    for one in file.extra["candidates"]:
        if one["stands_out"]:
            words = one.get("advice") or f"{one['spectra']} spectra of {one['explanation']}"
            print(f"  {one['mass']:+.4f}, evidence {one['evidence']:.1f}: {words}", flush=True)


def producers(folder):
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
    runs = {"unsearched": unsearched, "withheld": withheld, "producers": producers}
    runs[sys.argv[1]](sys.argv[2])
