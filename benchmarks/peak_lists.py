"""How fast precursors are read from an MGF file, against a plain Python loop over its lines.

python benchmarks/peak_lists.py [--megabytes 100 1000] [--peaks 200]
"""

import argparse
import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))


def write_mgf(path, megabytes, peaks):
    rng = random.Random(0)
    lines = [f"{rng.uniform(100, 2000):.6f} {rng.uniform(1e3, 1e6):.4f}\n" for _ in range(9999)]
    with open(path, "w") as file:
        scan = written = 0
        while written < megabytes * 1e6:
            scan += 1
            start = rng.randrange(len(lines) - peaks)
            written += file.write(
                f"BEGIN IONS\nTITLE=run.{scan}.{scan}.3\nRTINSECONDS={scan / 20}\n"
                f"PEPMASS={rng.uniform(400, 1600):.6f} 125000.5\nCHARGE=3+\n"
                f"{''.join(lines[start : start + peaks])}END IONS\n"
            )
    return scan


def plain_loop(path):
    with open(path) as file:
        for _ in file:
            pass


def stream(path):
    from xlvalidate.formats.spectra import PeakList, read_spectra

    for _ in read_spectra(PeakList(Path(path))):
        pass


def catalogue(path):
    from xlvalidate.formats.spectra import Catalogue, PeakList

    Catalogue(PeakList(Path(path)))


PASSES = {"plain loop": plain_loop, "precursors, streamed": stream, "precursors, kept": catalogue}


def measure(name, path):
    """CPU seconds and peak megabytes, in a process of its own."""
    command = [sys.executable, __file__, "--one", name, str(path)]
    return tuple(map(float, subprocess.check_output(command).split()))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--megabytes", type=int, nargs="+", default=[100, 1000])
    parser.add_argument("--peaks", type=int, nargs="+", default=[200])
    parser.add_argument("--one", nargs=2, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.one:
        PASSES[options.one[0]](options.one[1])
        print(time.process_time(), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
        return
    print("| MB | Peaks per spectrum | Spectra | Pass | CPU s | Against the loop | Peak MB |")
    print("|---|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "run.mgf")
        for size in options.megabytes:
            for peaks in options.peaks:
                spectra = write_mgf(path, size, peaks)
                results = {name: min(measure(name, path) for _ in range(3)) for name in PASSES}
                for name, (seconds, memory) in results.items():
                    ratio = seconds / results["plain loop"][0]
                    print(
                        f"| {size} | {peaks} | {spectra:,} | {name} "
                        f"| {seconds:.2f} | {ratio:.1f} | {memory:.0f} |"
                    )


if __name__ == "__main__":
    main()
