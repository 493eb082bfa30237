"""Figures for the simulation of the two-species experiment of Fischer and Rappsilber (2024).

Usage: python -m benchmarks.fdr_simulation [SEEDS]
"""

import sys
import tempfile
from pathlib import Path
from statistics import mean

from tests.writers.two_species import experiment


def main(seeds=5):
    with tempfile.TemporaryDirectory() as folder:
        runs = [experiment(Path(folder), seed) for seed in range(1, int(seeds) + 1)]
    print(f"{f'Mean of {seeds} seeds':30}", *(f"{name:>9}" for name in runs[0]))
    for figure in runs[0]["none"]:
        print(f"{figure:30}", *(f"{mean(r[n][figure] for r in runs):9.3f}" for n in runs[0]))


if __name__ == "__main__":
    main(*sys.argv[1:])
