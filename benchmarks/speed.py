"""xlvalidate beside the bare parse and the other validators, and its memory as files grow.

    python -m benchmarks.speed [--peers PYTHON] [--earlier XLVALIDATE] [--huge] [--slow-peers]

--peers names an interpreter that has pyOpenMS and PRIDE's reader (see peers.py). --earlier names
the command of another release, to run beside ours. --huge adds the 930 MB and 2 GB files, and
--slow-peers lxml's schema validation and PRIDE's reader. Each of those three takes minutes more.
"""

import argparse
import compileall
import gzip
import json
import shutil
import sys
import tempfile
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks import peers
from benchmarks.measure import ROOT, compared, measure
from tests.writers.repeated import repeated
from tests.writers.synthetic import Synthetic, faulty, one_line

CORPUS = ROOT.parent / "shared/corpus"
XIFDR, KOJAK = "xiFDR, crosslinks", "Kojak, crosslinks"
REAL = {
    XIFDR: "mzid/xiFDR/xiFDR-CrossLinkExample.mzid.gz",
    KOJAK: "fdr/entrap_kojak.mzid.gz",
    "combined engines, linear": "mzid/PSI-1.2/combined_fdr_1.2.mzid.gz",
    "heart, linear": "mzid/PSI-1.2/Fetal_Heartcombined_fdr_peptide_threshold_coord-1.2.mzid.gz",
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
CLEAN, FAULTY, TENFOLD = "made, crosslinks", "made, every record faulty", "made, ten times"
FRAGMENTS = "made, fragment annotations"
LINE = "made, a single line"
# It needs minutes for one real file. Where it is stopped, our ratio to it is an upper bound.
PYOPENMS_SECONDS = 8
SMALL = ROOT / "fixtures/complete.mzid"
# Each awkward case, at a tenth and at the full size.
AWKWARD = {
    "one result with {:,} items": (10_000, lambda n: Synthetic(n // 2, per_result=n)),
    "one peptide in {:,} proteins": (10_000, lambda n: Synthetic(30, homologues=n)),
    "{:,} SpectraData": (5_000, lambda n: Synthetic(n, peak_lists=n)),
}


class Result(NamedTuple):
    """Each ratio is of our time to another's, and the median of the rounds."""

    path: Path
    to_bare: float
    to_pyopenms: float | None
    to_earlier: float | None
    megabytes: float
    faults: int


class Benchmark:
    def __init__(self, folder, arguments):
        self.folder, self.arguments = folder, arguments
        self.real = REAL if CORPUS.is_dir() else {}
        self.results, self.growth = {}, {}

    def file(self, name, make):
        path = self.folder / f"{''.join(filter(str.isalnum, name))}.mzid"
        if not path.exists():
            with path.with_suffix(".part").open("w", encoding="utf-8") as stream:
                stream.writelines(make())
            path.with_suffix(".part").rename(path)
        return path

    def row(self, name, make, beside_peers=False, runs=None):
        """In each round the commands run back to back, so that drift stays out of the ratios."""
        path, arguments = self.file(name, make), self.arguments
        commands = {"bare": [sys.executable, "-c", BARE, path], "ours": _check(path)}
        if beside_peers and arguments.peers:
            commands["pyopenms"] = peers.pyopenms_command(arguments.peers, path)
        if arguments.earlier:
            commands["earlier"] = _earlier(arguments.earlier, path)
        limits = {"pyopenms": PYOPENMS_SECONDS}
        rounds = [
            {who: measure(command, timeout=limits.get(who)) for who, command in commands.items()}
            for _ in range(runs or arguments.runs)
        ]

        def ratio(who):
            return median(r["ours"].wall / r[who].wall for r in rounds) if who in commands else None

        middle = sorted(rounds, key=lambda r: r["ours"].wall / r["bare"].wall)[len(rounds) // 2]
        ours = middle["ours"]
        result = self.results[name] = Result(
            path, *map(ratio, ("bare", "pyopenms", "earlier")), ours.megabytes, _faults(ours)
        )
        cells = [f"{middle['bare'].wall:.2f} s", _cell(ours), f"{result.to_bare:.1f}"]
        cells += [_cell(middle["pyopenms"], status=True) if "pyopenms" in middle else ""]
        cells += [_cell(middle["earlier"])] if "earlier" in middle else []
        _print_row(name, f"{_megabytes(path):,.0f}", f"{result.faults:,}", *cells)

    def times(self):
        more = ["Earlier release"] if self.arguments.earlier else []
        _print_head("File", "MB", "Faults", "Bare parse", "xlvalidate", "Ratio", "pyOpenMS", *more)
        fewer = min(self.arguments.runs, 3)
        for name, file in self.real.items():
            self.row(name, lambda file=file: [_unpacked(file)], beside_peers=True)
        self.row(CLEAN, lambda: Synthetic(50_000), beside_peers=True)
        self.row(FRAGMENTS, lambda: Synthetic(15_000, fragments=True), True, fewer)
        self.row(FAULTY, lambda: faulty(Synthetic(50_000)), runs=fewer)
        for name, (size, make) in AWKWARD.items():
            for n in (size // 10, size):
                self.row(name.format(n), lambda n=n, make=make: make(n), runs=fewer)
        if self.arguments.huge:
            self.row(TENFOLD, lambda: Synthetic(500_000), runs=1)
            self.row(LINE, lambda: one_line(Synthetic(1_170_000)), runs=1)

    def memory(self):
        _print_head("File", "MB", "Memory", "Larger, MB", "Memory", "Growth, MB per MB")
        larger = {
            name: lambda name=name: repeated(_unpacked(REAL[name]), 8)
            for name in (XIFDR, KOJAK)
            if self.real
        }
        larger[CLEAN] = lambda: Synthetic(250_000)
        for name, make in larger.items():
            small, path = self.results[name], self.file(f"{name}, larger", make)
            _faults(large := measure(_check(path)))
            sizes = _megabytes(small.path), _megabytes(path)
            self.growth[name] = (large.megabytes - small.megabytes) / (sizes[1] - sizes[0])
            cells = sizes[0], small.megabytes, sizes[1], large.megabytes
            _print_row(name, *[f"{cell:,.0f}" for cell in cells], f"{self.growth[name]:.2f}")

    def slow_peers(self):
        _print_head("File", "lxml schema", "PRIDE's reader")
        for name in (*self.real, CLEAN, FRAGMENTS):
            path, python = self.results[name].path, self.arguments.peers
            schema = measure([sys.executable, "-c", SCHEMA, path])
            reader = python and measure(peers.pride_reader_command(python, path), timeout=400)
            _print_row(name, _cell(schema), _cell(reader, status=True) if reader else "")

    def targets(self):
        """Each with what was measured, and the most that it may be."""
        results, runs = self.results, min(self.arguments.runs, 3)
        clean, bad = results[CLEAN], results[FAULTY]
        assert clean.faults == 0 and bad.faults >= 1_000_000
        for name, growth in self.growth.items():
            yield f"Memory, MB per MB: {name}", growth, 0.35
        for name in (*self.real, CLEAN):
            limit = 2.5 if name == CLEAN else 3.5
            yield f"Time, against the bare parse: {name}", results[name].to_bare, limit
        for name, result in results.items():
            if result.to_pyopenms:
                yield f"Goal: time, against pyOpenMS: {name}", result.to_pyopenms, 1
        for name, result in results.items():
            if result.to_earlier:
                yield f"Time, against the earlier release: {name}", result.to_earlier, 1
        if earlier := self.arguments.earlier:
            ratio = compared(_check(SMALL), _earlier(earlier, SMALL), 11)[0]
            yield "Time, against the earlier release: a small file", ratio, 1
        yield "Memory at 93 MB, in MB", clean.megabytes, 200
        yield "A million faults: time, against the clean file", _slower(bad, clean, runs), 2
        yield "A million faults: memory, likewise", bad.megabytes / clean.megabytes, 2
        for name, (size, _) in AWKWARD.items():
            large, small = (results[name.format(n)] for n in (size, size // 10))
            yield (
                f"Time against a tenth of it: {name.format(size)}",
                _slower(large, small, runs),
                11,
            )
        if self.arguments.huge:
            tenfold = results[TENFOLD]
            yield "Time at 930 MB, against 93 MB", _slower(tenfold, clean, runs), 11
            yield "Memory at 930 MB, in MB", tenfold.megabytes, 1000
            yield "A 2 GB line: time, against the bare parse", results[LINE].to_bare, 4
        ratio, ours, _ = compared(_check(SMALL), [sys.executable, "-c", IMPORTS], 11)
        yield f"A small file ({ours.wall:.2f} s), against importing the libraries", ratio, 4
        with tempfile.TemporaryDirectory() as cache:
            first = measure(_check(SMALL), env={"XLVALIDATE_CACHE_DIR": cache})
        yield "The first run ever, in s", first.wall, 10


def _check(path):
    return [sys.executable, "-m", "xlvalidate", path, "--format", "json"]


def _earlier(command, path):
    """Without our own package on its path."""
    return ["env", "-u", "PYTHONPATH", command, path, "--format", "json"]


def _slower(one, other, runs):
    return compared(_check(one.path), _check(other.path), runs)[0]


def _faults(ours):
    (file,) = json.loads(ours.output)["files"]
    assert file["complete"] and ours.status < 2, file
    return file["counts"]["error"] + file["counts"]["warning"]


def _unpacked(name):
    return gzip.decompress((CORPUS / name).read_bytes()).decode()


def _megabytes(path):
    return path.stat().st_size / 1e6


def _print_head(*names):
    print()
    _print_row(*names)
    print("|---" * len(names) + "|")


def _print_row(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def _cell(result, status=False):
    note = {0: "", -9: " (stopped)"}.get(result.status, " (refuses it)") if status else ""
    return f"{result.wall:.2f} s, {result.megabytes:,.0f} MB{note}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peers", metavar="PYTHON")
    parser.add_argument("--earlier", metavar="XLVALIDATE")
    parser.add_argument("--huge", action="store_true")
    parser.add_argument("--slow-peers", action="store_true")
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="reuse the files made here")
    arguments = parser.parse_args()
    folder = arguments.keep or Path(tempfile.mkdtemp())
    folder.mkdir(exist_ok=True)
    try:
        benchmark = Benchmark(folder, arguments)
        compileall.compile_dir(ROOT / "xlvalidate", quiet=1)  # as pip does
        measure(_check(SMALL))
        benchmark.times()
        benchmark.memory()
        if arguments.slow_peers:
            benchmark.slow_peers()
        _print_head("Target", "Measured", "At most", "")
        for label, value, limit in benchmark.targets():
            _print_row(label, f"{value:,.2f}", f"{limit:,}", "met" if value <= limit else "MISSED")
    finally:
        if not arguments.keep:
            shutil.rmtree(folder)


if __name__ == "__main__":
    main()
