"""`prepare` on real folders, judged by PRIDE's own reader, and on a folder of large raw files.

    python -m benchmarks.prepare real PEER_PYTHON SHARED [--only TEXT]
    python -m benchmarks.prepare large [--files 20] [--megabytes 2000] [--folder SCRATCH]

`real` tries each folder as it is, scattered over subfolders, and with spaces and brackets in its
names. Its matches must be those of the input: of the mzIdentML file, or of `convert` on the table.
"""

import argparse
import gzip
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from lxml import etree

from benchmarks.measure import ROOT, measure
from benchmarks.peers import pride_reader_batch_command
from xlvalidate import convert, prepare

FOLDERS = {
    "Scout": ["samples/producers/scout13/*"],
    "MS Annika": ["samples/producers/annika/*"],
    "Kojak": ["samples/producers/kojak/*"],
    "E. coli": [f"corpus/mzid/PRIDE-reader/{it}" for it in ("*ecoli*", "*B190717*", "*.fasta.gz")],
    "MeroX archive": ["corpus/tables/merox/2.0.1.4-beveridge-dss/*.zhrm"],
    "xiSEARCH table": [
        f"corpus/tables/xi/xisearch-ecoli-dsso/*.{it}" for it in ("csv", "conf", "mgf*", "fasta")
    ],
    "xiSEARCH table and mzIdentML": ["corpus/tables/xi/xisearch-ecoli-dsso/*"],
    "MetaMorpheus BSA": ["corpus/tables/metamorpheus/bsa-dsso/*"],
    "MetaMorpheus ribosome": ["corpus/tables/metamorpheus/ribosome-dsso/*"],
}
# MetaMorpheus's tables do not name the reagent, and these two sets come without their settings.
ANSWERS = {"mass/the reagent": "158.003765", "reagent-sites/the reagent": "K, protein N-term"}
# In the ribosome set, 15 of 77 rows do not add up to their precursor.
ANSWERS["failed-rows/mass"] = "leave out"
LAYOUTS = {
    "plain": lambda name, number: name,
    "scattered": lambda name, number: f"part {number}/deeper/{name}",
    "awkward": lambda name, number: "my [1] " + name.replace(".", " (copy).", 1),
    "both": lambda name, number: f"part [{number}]/x ({number}) {name}",
}


def matches(paths):
    """The peptide, charge, m/z and rank of each item, read without xlvalidate."""
    found = Counter()
    for path in paths:
        with (gzip.open if path.suffix == ".gz" else open)(path, "rb") as stream:
            root = etree.parse(stream).getroot()
        peptides = {it.get("id"): it[0].text for it in root.iter("{*}Peptide")}
        for item in root.iter("{*}SpectrumIdentificationItem"):
            values = map(item.get, ("chargeState", "experimentalMassToCharge", "rank"))
            found[(peptides[item.get("peptide_ref")], *map(float, values))] += 1
    return found


def laid_out(files, folder, layout):
    for number, file in enumerate(files):
        (target := folder / layout(file.name, number)).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, target)
    return folder


def reader_accepts(reader, files):
    """It unpacks beside the file, so it gets a copy."""
    copy = Path(shutil.copytree(files, files.with_name("copy")))
    statuses = []
    for path in copy.glob("*.mzid*"):
        print(json.dumps([str(path)]), file=reader.stdin)
        statuses.append(json.loads(reader.stdout.readline())[0])
    return bool(statuses) and not any(statuses)


def real(given):
    command, failures = pride_reader_batch_command(given.python), 0
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, bufsize=1, text=True, **pipes) as reader:
        for name in filter(re.compile(given.only).search, FOLDERS):
            files = sorted(path for it in FOLDERS[name] for path in given.shared.glob(it))
            answers = ANSWERS if name.startswith("MetaMorpheus") else {}
            with tempfile.TemporaryDirectory() as scratch:
                results = [path for path in files if path.suffix == ".mzid"]
                if not results:
                    own = laid_out(files, Path(scratch, "alone", "in"), LAYOUTS["plain"])
                    convert(own, to=Path(scratch, "a.mzid"), answers=answers).raise_for_failure()
                expected = matches(results or [Path(scratch, "a.mzid")])
                for kind, layout in LAYOUTS.items():
                    folder = laid_out(files, Path(scratch, kind, "in"), layout)
                    report = prepare(folder, to=(out := folder.with_name("out")), answers=answers)
                    same = matches((out / "files").glob("*.mzid*")) == expected
                    accepted = reader_accepts(reader, out / "files")
                    print(f"{name}, {kind}: ready {report.passed}, same {expected.total()} items "
                          f"{same}, reader {accepted}", flush=True)  # fmt: skip
                    if not (report.passed and same and accepted):
                        failures += 1
                        print(report.render())
    return failures


def large(given):
    with tempfile.TemporaryDirectory(dir=given.folder) as scratch:
        (folder := Path(scratch, "in")).mkdir()
        for name in ("complete.mzid", "complete.mgf", "complete.fasta"):
            shutil.copy(ROOT / "fixtures" / name, folder)
        command = [sys.executable, "-m", "xlvalidate", "prepare", folder, "--to", f"{scratch}/out"]

        def run(label):
            before = bytes_read()
            took = measure(command)
            print(f"{label}: status {took.status}, {took.cpu:.1f} s of CPU, {took.megabytes:.0f} MB"
                  f" of memory, {(bytes_read() - before) / 1e6:,.0f} MB read")  # fmt: skip

        run("No raw file")
        block, count = os.urandom(1_000_000), given.files - 3
        for number in range(count):
            with (folder / f"run {number}.raw").open("wb") as stream:
                stream.writelines([block] * (given.megabytes // count))
        run(f"{given.files} files, {given.megabytes // count * count:,} MB")
        run("The same again")
    return 0


def bytes_read():
    """By this process, and by the children that it has waited for."""
    return int(Path("/proc/self/io").read_text().split()[1])


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    modes = parser.add_subparsers(required=True)
    (mode := modes.add_parser("real")).set_defaults(run=real)
    mode.add_argument("python", help="an interpreter that has mzidentml-reader")
    mode.add_argument("shared", type=Path)
    mode.add_argument("--only", default="", help="a regular expression for the folders to try")
    (mode := modes.add_parser("large")).set_defaults(run=large)
    mode.add_argument("--files", type=int, default=20)
    mode.add_argument("--megabytes", type=int, default=2000)
    mode.add_argument("--folder", help="where the files are written for a while")
    given = parser.parse_args()
    return given.run(given)


if __name__ == "__main__":
    sys.exit(main())
