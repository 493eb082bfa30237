"""`xlvalidate mods` on simulated runs: what it finds, and how fast.

python -m benchmarks.mods accuracy [--proteins 200] [--only usual]
python -m benchmarks.mods several [--proteins 200]
python -m benchmarks.mods speed [--spectra 20000] [--proteins 2000]
python -m benchmarks.mods proteome [--spectra 20000] [--proteins 20000] [--variable Oxidation@M]

No modified spectrum has a peptide that is identified, in any form.
"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from tests.writers.mods_proteome import DIMETHYL, HEAVY_DIMETHYL, MIXED, ProteomeSimulator, labelled
from tests.writers.mods_runs import write_fasta, write_mgf, write_run
from tests.writers.mods_simulator import DSSO, TABLE_S1, Conditions
from xlvalidate.session.jobs import check_files
from xlvalidate.session.options import Options

ROOT = Path(__file__).parent.parent
USUAL = Conditions(unexplained=100)
CONDITIONS = {
    "usual": USUAL,
    "poor spectra": replace(USUAL, seen=0.3, noise_peaks=300, noise_height=1.0),
    "few spectra": replace(USUAL, planted=5),
    "ion trap fragments": replace(USUAL, fragment_tolerance=(0.5, "Da")),
    "cleavable linker": replace(USUAL, linker=DSSO),
}
EMPTY_RUNS = 20
# The mean length of a human protein, and how many of a proteome give spectra.
HUMAN_LENGTH, EXPRESSED = 570, 2000


def simulate(folder, seed, conditions, proteins, *planted):
    """In `planted`, a list goes on each pair whole, and a number is of so many different ones."""
    simulator = ProteomeSimulator(seed, conditions, proteins)
    planted = [simulator.mixed(one) if isinstance(one, int) else one for one in planted]
    planted = [simulator.on_sites(*one) if isinstance(one, list) else one for one in planted]
    path = write_run(folder, simulator.run(*planted), conditions)
    return str(path), str(write_fasta(folder, simulator.proteins))


def candidates(seed, conditions, proteins, *planted):
    with tempfile.TemporaryDirectory() as folder:
        path, fasta = simulate(folder, seed, conditions, proteins, *planted)
        (file,) = check_files([path], Options(audit="mods", fasta=(fasta,), jobs=1)).files
    assert not file.failure, file.failure
    return file.extra["candidates"]


def accuracy(proteins, only):
    for label in only or CONDITIONS:
        conditions = CONDITIONS[label]
        first = significant = named = others = 0
        for seed, (residue, mass, name) in enumerate(TABLE_S1):
            found = candidates(seed, conditions, proteins, (residue, mass))
            top = found[0] if found else None
            is_right = bool(top and top["residues"] == [residue] and abs(top["mass"] - mass) < 0.01)
            first += is_right
            significant += is_right and top["significant"]
            named += is_right and name in top["names"]
            others += sum(one["significant"] for one in found[is_right:])
        runs = (candidates(100 + seed, conditions, proteins) for seed in range(EMPTY_RUNS))
        quiet = sum(not any(one["significant"] for one in run) for run in runs)
        print(
            f"{label}: of {len(TABLE_S1)} planted, {first} first on the right residue,"
            f" {significant} significant, {named} named; {others} others significant."
            f" Of {EMPTY_RUNS} runs with none, {quiet} have nothing significant.",
            flush=True,
        )


def several(proteins):
    """As table S2, in which every pair of a run has so many modifications; and labels."""
    conditions = replace(USUAL, planted=100, unexplained=100)
    runs = {"light and heavy dimethyl": [labelled(DIMETHYL), labelled(HEAVY_DIMETHYL)]}
    for count in range(1, 5):
        runs[f"{count} of one kind"] = [[MIXED[0]] * count]
        runs[f"{count} of different kinds"] = [count]
    for label, planted in runs.items():
        print(f"{label}, {conditions.planted} spectra each:")
        for one in candidates(0, conditions, proteins, *planted):
            if one["stands_out"]:
                words = one.get("advice") or f"{one['spectra']} spectra of {one['explanation']}"
                print(f"  {one['mass']:+.3f}: {words}", flush=True)


def speed(spectra, proteins):
    planted = spectra // 100
    conditions = Conditions(spectra // 10, planted, spectra - planted, noise_peaks=200)
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1) as pool:
        # In a process of its own, which is still alive and so not counted when memory is read.
        written = pool.submit(simulate, folder, 0, conditions, proteins, TABLE_S1[0][:2])
        path, fasta = written.result()
        command = [sys.executable, "-m", "xlvalidate", "mods", "--format=json", "--fasta", fasta]
        start = time.perf_counter()
        # Standard error is left alone, so that a terminal shows the progress bar.
        done = subprocess.run([*command, path], cwd=ROOT, stdout=subprocess.PIPE, check=True)
        wall = time.perf_counter() - start
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    (file,) = json.loads(done.stdout)["files"]
    print(
        f"{file['spectra']['screened']:,} spectra against"
        f" {file['screen']['database']['peptides']:,} peptides and {file['screen']['backbones']:,}"
        f" backbones: {wall:.0f} s, {usage.ru_utime + usage.ru_stime:.0f} s of CPU,"
        f" {usage.ru_maxrss / 1024:.0f} MB in the largest process"
    )
    print(*(one["advice"] for one in file["candidates"] if one["significant"]), sep="\n")


def write_proteome_run(folder, spectra, proteins):
    """One spectrum in a hundred has phosphotyrosine. Nothing is identified."""
    planted = spectra // 100
    conditions = Conditions(spectra // 10, planted, spectra - spectra // 10 - planted)
    conditions = replace(conditions, noise_peaks=200)
    simulator = ProteomeSimulator(0, conditions, min(proteins, EXPRESSED), HUMAN_LENGTH)
    scans = simulator.run(TABLE_S1[0][:2])
    silent = [simulator.protein() for _ in range(proteins - len(simulator.proteins))]
    return write_mgf(folder, scans), write_fasta(folder, simulator.proteins + silent)


def kilobytes_in_use(pid):
    """Of a process and its children, with a page that they share counted once. Linux only."""
    with suppress(OSError, IndexError):
        own = int(Path(f"/proc/{pid}/smaps_rollup").read_text().split("Pss:")[1].split()[0])
        lists = Path(f"/proc/{pid}/task").glob("*/children")
        return own + sum(
            kilobytes_in_use(child) for it in lists for child in it.read_text().split()
        )
    return 0


def proteome(spectra, proteins, variable):
    with tempfile.TemporaryDirectory() as folder:
        with ProcessPoolExecutor(1) as pool:
            peaks, fasta = pool.submit(write_proteome_run, folder, spectra, proteins).result()
        report = Path(folder, "report.json")
        command = [sys.executable, "-m", "xlvalidate", "mods", peaks, "--fasta", fasta]
        command += [
            "--linker=BS3",
            "--fixed=Carbamidomethyl@C",
            "--format=json",
            "--output",
            report,
        ]
        command += [f"--variable={one}" for one in variable]
        before, start, peak = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter(), 0
        with subprocess.Popen(command, cwd=ROOT) as process:
            while process.poll() is None:
                peak = max(peak, kilobytes_in_use(process.pid))
                time.sleep(0.5)
        wall, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
        (file,) = json.loads(report.read_text())["files"]
    cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    database = file["screen"]["database"]
    print(
        f"{file['spectra']['screened']:,} spectra against {database['proteins']:,} of"
        f" {database['proteins_offered']:,} proteins, {database['peptides']:,} peptides:"
        f" {wall:.0f} s, {cpu:.0f} s of CPU, {peak * 1024 / 1e9:.2f} GB in all processes together"
    )
    print(f"Planted: Phospho on Y, {spectra // 100} spectra. Significant:")
    print(*(one["advice"] for one in file["candidates"] if one["significant"]), sep="\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=("accuracy", "several", "speed", "proteome"))
    parser.add_argument("--variable", action="append", default=[])
    parser.add_argument("--spectra", type=int, default=20_000)
    parser.add_argument("--proteins", type=int)
    parser.add_argument("--only", action="append", choices=list(CONDITIONS))
    arguments = parser.parse_args()
    if arguments.what == "speed":
        speed(arguments.spectra, arguments.proteins or 2000)
    elif arguments.what == "proteome":
        proteome(arguments.spectra, arguments.proteins or 20_000, arguments.variable)
    elif arguments.what == "several":
        several(arguments.proteins or 200)
    else:
        accuracy(arguments.proteins or 200, arguments.only)
