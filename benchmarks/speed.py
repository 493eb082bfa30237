"""xlvalidate beside the bare parse, lxml's schema validation and the other validators.

    python -m benchmarks.speed [--peers PYTHON] [--huge] [--runs 5] [--keep FOLDER]

--peers names an interpreter that has them (see peers.py). --huge adds the 930 MB and 2 GB files.
"""

import argparse
import compileall
import gzip
import json
import shutil
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from benchmarks import peers
from benchmarks.measure import ROOT, compared, measure
from tests.writers.synthetic import Synthetic, faulty, one_line

CORPUS = ROOT.parent / "shared/corpus/mzid"
REAL = {
    "real, crosslinks (xiFDR)": "xiFDR/xiFDR-CrossLinkExample.mzid.gz",
    "real, linear": "PSI-1.2/combined_fdr_1.2.mzid.gz",
}
BARE = """
import sys
from lxml import etree
tags = "DBSequence Peptide PeptideEvidence SpectrumIdentificationResult ProteinAmbiguityGroup"
for _, element in etree.iterparse(sys.argv[1], tag=["{*}" + tag for tag in tags.split()]):
    element.clear()
    while element.getprevious() is not None:
        del element.getparent()[0]
"""
SCHEMA = """
import sys
from lxml import etree
from xlvalidate.formats.mzidentml.schema import schema_document
tree = etree.parse(sys.argv[1])
etree.XMLSchema(schema_document(tree.getroot().get("version"))).validate(tree)
"""
IMPORTS = "import lxml.etree, click, rich.console, yaml"
CLEAN, FAULTY, TENFOLD = "crosslinks", "every record faulty", "crosslinks, ten times"
LINE = "a single line"
SMALL = ROOT / "fixtures/complete.mzid"
# Each awkward case, at a tenth and at the full size.
AWKWARD = {
    "one result with {:,} items": (10_000, lambda n: Synthetic(n // 2, per_result=n)),
    "one peptide in {:,} proteins": (10_000, lambda n: Synthetic(30, homologues=n)),
    "{:,} SpectraData": (5_000, lambda n: Synthetic(n, peak_lists=n)),
}


class Result(NamedTuple):
    command: list
    ratio: float
    megabytes: float
    faults: int


class Benchmark:
    def __init__(self, folder, arguments):
        self.folder, self.arguments = folder, arguments
        self.results = {}

    def file(self, name, make):
        path = self.folder / f"{''.join(filter(str.isalnum, name))}.mzid"
        if not path.exists():
            with path.with_suffix(".part").open("w", encoding="utf-8") as stream:
                stream.writelines(make())
            path.with_suffix(".part").rename(path)
        return path

    def row(self, name, make, others=False, runs=None):
        path, runs = self.file(name, make), runs or self.arguments.runs
        ratio, ours, bare = compared(_check(path), [sys.executable, "-c", BARE, path], runs)
        (file,) = json.loads(ours.output)["files"]
        assert file["complete"] and ours.status < 2, file
        faults = file["counts"]["error"] + file["counts"]["warning"]
        self.results[name] = Result(_check(path), ratio, ours.megabytes, faults)
        commands = [[sys.executable, "-c", SCHEMA, path]] if others else []
        if others and (python := self.arguments.peers):
            commands += [
                peers.pyopenms_command(python, path),
                peers.pride_reader_command(python, path),
            ]
        rest = [_cell(measure(command, timeout=400), status=True) for command in commands]
        size = f"{path.stat().st_size / 1e6:,.0f}"
        cells = [
            name,
            size,
            f"{faults:,}",
            f"{bare.wall:.2f} s",
            _cell(ours),
            f"{ratio:.1f}",
        ]
        print("|", " | ".join([*cells, *rest, "", "", ""][:9]), "|", flush=True)

    def table(self):
        print("| File | MB | Faults | Bare parse | xlvalidate | Ratio |", end=" ")
        print("lxml schema | pyOpenMS | PRIDE's reader |")
        print("|---" * 9 + "|")
        self.row(CLEAN, lambda: Synthetic(50_000), others=True)
        self.row("fragment annotations", lambda: Synthetic(15_000, fragments=True), others=True)
        self.row(FAULTY, lambda: faulty(Synthetic(50_000)))
        for name, file in REAL.items() if CORPUS.is_dir() else ():
            self.row(name, lambda file=file: _unpacked(CORPUS / file), others=True)
        for name, (size, make) in AWKWARD.items():
            for n in (size // 10, size):
                self.row(name.format(n), lambda n=n, make=make: make(n))
        if self.arguments.huge:
            self.row(TENFOLD, lambda: Synthetic(500_000), runs=1)
            self.row(LINE, lambda: one_line(Synthetic(1_170_000)), runs=1)

    def targets(self):
        clean, bad, runs = self.results[CLEAN], self.results[FAULTY], self.arguments.runs
        assert clean.faults == 0 and bad.faults >= 1_000_000
        yield "Time at 93 MB, against the bare parse", clean.ratio, 4
        yield "Memory at 93 MB, in MB", clean.megabytes, 200
        ratio = compared(bad.command, clean.command, runs)[0]
        yield "A million faults: time, against the clean file", ratio, 2
        yield "A million faults: memory, likewise", bad.megabytes / clean.megabytes, 2
        for name, (size, _) in AWKWARD.items():
            large, small = (self.results[name.format(n)].command for n in (size, size // 10))
            yield (
                f"Time against a tenth of it: {name.format(size)}",
                compared(large, small, runs)[0],
                11,
            )
        if self.arguments.huge:
            tenfold = self.results[TENFOLD]
            ratio = compared(tenfold.command, clean.command, min(runs, 3))[0]
            yield "Time at 930 MB, against 93 MB", ratio, 11
            yield "Memory at 930 MB, in MB", tenfold.megabytes, 1000
            yield "A 2 GB line: time, against the bare parse", self.results[LINE].ratio, 4
        ratio, ours, _ = compared(_check(SMALL), [sys.executable, "-c", IMPORTS], 11)
        yield f"A small file ({ours.wall:.2f} s), against importing the libraries", ratio, 4
        with tempfile.TemporaryDirectory() as cache:
            first = measure(_check(SMALL), env={"XLVALIDATE_CACHE_DIR": cache})
        yield "The first run ever, in s", first.wall, 10


def _check(path):
    return [sys.executable, "-m", "xlvalidate", path, "--format", "json"]


def _unpacked(path):
    with gzip.open(path, "rt", encoding="utf-8") as stream:
        yield from stream


def _cell(result, status=False):
    note = {0: "", -9: " (stopped)"}.get(result.status, " (refuses it)") if status else ""
    return f"{result.wall:.2f} s, {result.megabytes:,.0f} MB{note}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peers", metavar="PYTHON")
    parser.add_argument("--huge", action="store_true")
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="reuse the files made here")
    arguments = parser.parse_args()
    folder = arguments.keep or Path(tempfile.mkdtemp())
    folder.mkdir(exist_ok=True)
    try:
        benchmark = Benchmark(folder, arguments)
        compileall.compile_dir(ROOT / "xlvalidate", quiet=1)  # as pip does
        measure(_check(SMALL))
        benchmark.table()
        print("\n| Target | Measured | At most | |\n|---|---|---|---|")
        for label, value, limit in benchmark.targets():
            print(
                f"| {label} | {value:,.2f} | {limit:,} | {'met' if value <= limit else 'MISSED'} |"
            )
    finally:
        if not arguments.keep:
            shutil.rmtree(folder)


if __name__ == "__main__":
    main()
