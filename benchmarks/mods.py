"""`xlvalidate mods` on simulated runs: what it finds, and how fast.

python -m benchmarks.mods accuracy
python -m benchmarks.mods speed [--spectra 20000] [--backbones 2000]
"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

from tests.writers.mods_runs import write_run
from tests.writers.mods_simulator import DSSO, TABLE_S1, Conditions, Simulator
from xlvalidate.session.jobs import check_files
from xlvalidate.session.options import Options

ROOT = Path(__file__).parent.parent
USUAL = Conditions()
CONDITIONS = {
    "usual": USUAL,
    "poor spectra": replace(USUAL, seen=0.3, noise_peaks=300, noise_height=1.0),
    "few spectra": replace(USUAL, planted=5),
    "ion trap fragments": replace(USUAL, fragment_tolerance=(0.5, "Da")),
    "cleavable linker": replace(USUAL, linker=DSSO),
}
EMPTY_RUNS = 20


def simulate(folder, seed, conditions, *planted):
    return write_run(folder, Simulator(seed, conditions).run(*planted), conditions)


def candidates(seed, conditions, *planted):
    with tempfile.TemporaryDirectory() as folder:
        path = simulate(folder, seed, conditions, *planted)
        (file,) = check_files([str(path)], Options(audit="mods")).files
    assert not file.failure, file.failure
    return file.extra["candidates"]


def accuracy():
    for label, conditions in CONDITIONS.items():
        first = significant = named = others = 0
        for seed, (residue, mass, name) in enumerate(TABLE_S1):
            top, *rest = candidates(seed, conditions, (residue, mass))
            is_right = top["residues"] == [residue] and abs(top["mass"] - mass) < 0.01
            first += is_right
            significant += is_right and top["significant"]
            named += is_right and name in top["names"]
            others += sum(one["significant"] for one in rest)
        runs = (candidates(100 + seed, conditions) for seed in range(EMPTY_RUNS))
        quiet = sum(not any(one["significant"] for one in run) for run in runs)
        print(
            f"{label}: of {len(TABLE_S1)} planted, {first} first on the right residue,"
            f" {significant} significant, {named} named; {others} others significant."
            f" Of {EMPTY_RUNS} runs with none, {quiet} have nothing significant.",
            flush=True,
        )


def speed(spectra, backbones):
    planted = spectra // 100
    conditions = Conditions(backbones, planted, spectra - planted, noise_peaks=200)
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1) as pool:
        # In a process of its own, which is still alive and so not counted when memory is read.
        path = pool.submit(simulate, folder, 0, conditions, TABLE_S1[0][:2]).result()
        command = [sys.executable, "-m", "xlvalidate", "mods", "--format", "json", str(path)]
        start = time.perf_counter()
        # Standard error is left alone, so that a terminal shows the progress bar.
        done = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, check=True)
        wall = time.perf_counter() - start
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    (file,) = json.loads(done.stdout)["files"]
    print(
        f"{file['spectra']['screened']:,} spectra against {file['screen']['backbones']:,}"
        f" backbones: {wall:.0f} s, {usage.ru_utime + usage.ru_stime:.0f} s of CPU,"
        f" {usage.ru_maxrss / 1024:.0f} MB in the largest process"
    )
    print(*(one["advice"] for one in file["candidates"] if one["significant"]), sep="\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=("accuracy", "speed"))
    parser.add_argument("--spectra", type=int, default=20_000)
    parser.add_argument("--backbones", type=int, default=2_000)
    arguments = parser.parse_args()
    if arguments.what == "speed":
        speed(arguments.spectra, arguments.backbones)
    else:
        accuracy()
