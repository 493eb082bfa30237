"""Writes the worked example of docs/mods.md: `python -m tests.writers.mods_example`."""

from pathlib import Path

from tests.writers.mods_proteome import ProteomeSimulator
from tests.writers.mods_runs import write_fasta, write_mgf
from tests.writers.mods_simulator import BS3, OXIDATION, WATER, Conditions

CONDITIONS = Conditions(seen=0.7, noise_peaks=10, charges=(3,), isotope_errors=0)


def write_example(folder):
    simulator = ProteomeSimulator(1, CONDITIONS, proteins=8)

    def molecules(count, kind, cysteines, *added):
        while count:
            one = simulator.on_sites(*added)(simulator.molecule(kind))
            if one and one.sequence.count("C") == cysteines:
                count -= 1
                yield one

    found = [
        *molecules(10, "crosslink", 0),
        *molecules(12, "crosslink", 1),
        *molecules(6, "crosslink", 0, ("M", OXIDATION)),
        *molecules(8, "linear", 0, ("K", BS3.mass + WATER)),
    ]
    scans = [simulator.scan(one) for one in found]
    simulator.random.shuffle(scans)
    return write_mgf(folder, scans), write_fasta(folder, simulator.proteins, "proteins")


if __name__ == "__main__":
    write_example(Path(__file__).parents[2] / "fixtures" / "mods")
