"""xlvalidate beside the bare parse and the other validators, and its memory as files grow.

    python -m benchmarks.speed [--peers PYTHON] [--earlier XLVALIDATE] [--huge] [--slow-peers]

--peers names an interpreter that has pyOpenMS and PRIDE's reader (see peers.py). --earlier names
the command of another release, to run beside ours. --huge adds the 1 GB and 2 GB files, and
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

from benchmarks import peers, repairs
from benchmarks.measure import ROOT, compared, measure
from tests.writers.growing import Growing
from tests.writers.repeated import repeated
from tests.writers.synthetic import Synthetic, one_line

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
CLEAN, FAULTY = "made, crosslinks", "made, a million faults"
GROWING, GIGABYTE = "made, growing", "made, growing to 1 GB"
FRAGMENTS = "made, fragment annotations"
LINE = "made, a single line"
# It needs minutes for one real file, and is not run again on a file where it was stopped.
PYOPENMS_SECONDS = 8
STOPPED = -9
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
    wall: float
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
        rounds, stopped = [], None
        for _ in range(runs or arguments.runs):
            rounds.append({who: _measure(who, command) for who, command in commands.items()})
            if "pyopenms" in commands and rounds[-1]["pyopenms"].status == STOPPED:
                stopped = rounds[-1]["pyopenms"]
                del commands["pyopenms"]

        def ratio(who):
            return median(r["ours"].wall / r[who].wall for r in rounds) if who in commands else None

        middle = sorted(rounds, key=lambda r: r["ours"].wall / r["bare"].wall)[len(rounds) // 2]
        ours = middle["ours"]
        ratios = map(ratio, ("bare", "pyopenms", "earlier"))
        result = Result(path, *ratios, ours.wall, ours.megabytes, _faults(ours))
        self.results[name], peer = result, stopped or middle.get("pyopenms")
        cells = [f"{middle['bare'].wall:.2f} s", _cell(ours), f"{result.to_bare:.1f}"]
        cells += [_cell(peer, status=True) if peer else ""]
        cells += [f"{result.to_pyopenms:.2f}" if result.to_pyopenms else ""]
        cells += [_cell(middle["earlier"])] if "earlier" in middle else []
        _print_row(name, f"{_megabytes(path):,.0f}", f"{result.faults:,}", *cells)

    def times(self):
        more = ["Earlier release"] if self.arguments.earlier else []
        columns = "Bare parse", "xlvalidate", "Ratio", "pyOpenMS", "Ratio"
        _print_head("File", "MB", "Faults", *columns, *more)
        fewer = min(self.arguments.runs, 3)
        for name, file in self.real.items():
            self.row(name, lambda file=file: [_unpacked(file)], beside_peers=True)
        self.row(CLEAN, lambda: Synthetic(50_000), True, fewer)
        self.row(FRAGMENTS, lambda: Synthetic(15_000, fragments=True), True, fewer)
        self.row(GROWING, lambda: Growing(50_000), runs=1)
        self.row(FAULTY, lambda: repairs.with_faults(repairs.MATCHES), runs=1)
        for name, (size, make) in AWKWARD.items():
            for n in (size // 10, size):
                self.row(name.format(n), lambda n=n, make=make: make(n), runs=1)
        if self.arguments.huge:
            self.row(GIGABYTE, lambda: Growing(480_000), runs=1)
            self.row(LINE, lambda: one_line(Synthetic(1_170_000)), runs=1)

    def memory(self):
        _print_head("File", "MB", "Memory", "Larger, MB", "Memory", "Growth, MB per MB")
        larger = {
            name: lambda name=name: repeated(_unpacked(REAL[name]), 8)
            for name in (XIFDR, KOJAK)
            if self.real
        }
        larger[GROWING] = lambda: Growing(150_000)
        for name, make in larger.items():
            path = self.file(f"{name}, larger", make)
            _faults(large := measure(_check(path)))
            self._grown(name, self.results[name], path, large.megabytes)
        if huge := self.results.get(GIGABYTE):
            self._grown(GIGABYTE, self.results[GROWING], huge.path, huge.megabytes)

    def _grown(self, name, small, path, megabytes):
        sizes = _megabytes(small.path), _megabytes(path)
        self.growth[name] = (megabytes - small.megabytes) / (sizes[1] - sizes[0])
        cells = sizes[0], small.megabytes, sizes[1], megabytes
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
        results = self.results
        clean, bad = results[CLEAN], results[FAULTY]
        assert clean.faults == results[GROWING].faults == 0 and bad.faults >= 1_000_000
        for name, result in results.items():
            if result.to_pyopenms:
                yield f"Time, against pyOpenMS: {name}", result.to_pyopenms, 1
        yield f"Time, against the bare parse: {CLEAN}", clean.to_bare, 2
        ratio, ours, _ = compared(_check(SMALL), [sys.executable, "-c", IMPORTS], 11)
        yield f"A small file ({ours.wall:.2f} s), against importing the libraries", ratio, 2.5
        for name, growth in self.growth.items():
            yield f"Memory, MB per MB: {name}", growth, 0.3
        fixed = _fixed(bad.path)
        label = f"`fix` of a million faults ({_cell(fixed)}): memory, against `check`"
        yield label, fixed.megabytes / bad.megabytes, 2
        # Each in bare parses, since the two are not run back to back.
        yield "A million faults: time, against the clean file", bad.to_bare / clean.to_bare, 2
        yield "A million faults: memory, likewise", bad.megabytes / clean.megabytes, 2
        for name, (size, _) in AWKWARD.items():
            large, small = (results[name.format(n)] for n in (size, size // 10))
            yield f"Time against a tenth of it: {name.format(size)}", large.wall / small.wall, 11
        if self.arguments.huge:
            tenfold = results[GIGABYTE].wall / results[GROWING].wall
            yield "Time at 1 GB, against a tenth of it", tenfold, 11
            yield "A 2 GB line: time, against the bare parse", results[LINE].to_bare, 4
        if earlier := self.arguments.earlier:
            for name, result in results.items():
                yield f"Time, against the earlier release: {name}", result.to_earlier, 1
            ratio = compared(_check(SMALL), _earlier(earlier, SMALL), 11)[0]
            yield "Time, against the earlier release: a small file", ratio, 1
        with tempfile.TemporaryDirectory() as cache:
            first = measure(_check(SMALL), env={"XLVALIDATE_CACHE_DIR": cache})
        yield "The first run ever, in s", first.wall, 10


def _check(path):
    return [sys.executable, "-m", "xlvalidate", path, "--format", "json"]


def _earlier(command, path):
    """Without our own package on its path."""
    return ["env", "-u", "PYTHONPATH", command, path, "--format", "json"]


def _measure(who, command):
    return measure(command, timeout=PYOPENMS_SECONDS if who == "pyopenms" else None)


def _fixed(path):
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        to = Path(folder, path.name)
        fixed = measure([sys.executable, "-m", "xlvalidate", "fix", path, "--to", to])
        assert to.exists(), fixed
    return fixed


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
    note = {0: "", STOPPED: " (stopped)"}.get(result.status, " (refuses it)") if status else ""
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
