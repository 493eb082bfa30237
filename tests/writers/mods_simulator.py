"""Seeded runs of crosslinked spectra with a planted modification, as mzIdentML and MGF.

The ions are worked out here from pyteomics, apart from the code that they are to test.
"""

import math
import random
from dataclasses import dataclass, replace

from pyteomics.mass import fast_mass

from xlvalidate.audit.mods.molecule import Linker, Molecule, SiteMass

PROTON, ISOTOPE, WATER = 1.007276467, 1.003354838, 18.010564684
BS3 = Linker("BS3", 138.06808)
DSSO = Linker("DSSO", 158.003765, (54.010565, 85.982635, 103.9932))
CARBAMIDOMETHYL, OXIDATION = 57.021464, 15.994915
# The 21 modifications of table S1 of the SeaPIC supplement: residue, mass and Unimod name.
TABLE_S1 = [
    ("Y", 79.966331, "Phospho"),
    ("K", 28.0313, "Dimethyl"),
    ("K", 68.026215, "Crotonyl"),
    ("R", 14.01565, "Methyl"),
    ("K", 42.04695, "Trimethyl"),
    ("K", 86.036779, "hydroxyisobutyryl"),
    ("R", 28.0313, "Dimethyl"),
    ("K", 27.994915, "Formyl"),
    ("K", 226.077598, "Biotin"),
    ("R", 28.0313, "Dimethyl"),
    ("K", 56.026215, "Propionyl"),
    ("K", 114.042927, "GG"),
    ("R", 0.984016, "Deamidated"),
    ("K", 70.041865, "Butyryl"),
    ("K", 100.016044, "Succinyl"),
    ("Y", 44.985078, "Nitro"),
    ("K", 42.010565, "Acetyl"),
    ("K", 86.000394, "Malonyl"),
    ("K", 14.01565, "Methyl"),
    ("K", 114.031694, "Gluratylation"),
    ("P", 15.994915, "Oxidation"),
]
# Roughly as common as in proteins.
_RESIDUES = "AAAACDDDEEEEFFGGGGHIIILLLLLMNNPPPQQSSSSTTTVVVVWYY"


@dataclass(frozen=True)
class Conditions:
    backbones: int = 60
    planted: int = 20
    # Spectra of other peptides, of half-known pairs, of plain backbones and of noise alone.
    unexplained: int = 200
    # The share of ions that are seen, each at one charge.
    seen: float = 0.6
    noise_peaks: int = 100
    # The typical noise peak beside the typical ion.
    noise_height: float = 0.3
    precursor_ppm: float = 2.0
    parent_tolerance_ppm: float = 10.0
    fragment_tolerance: tuple[float, str] = (20.0, "ppm")
    charges: tuple[int, ...] = (3, 4, 5)
    isotope_errors: float = 0.1
    kinds: tuple[str, ...] = ("crosslink",)
    linker: Linker = BS3


@dataclass(frozen=True)
class Scan:
    precursor_mz: float
    charge: int
    peaks: list[tuple[float, float]]
    # What the search reports for it, if anything.
    match: Molecule | None = None
    passes: bool = True


class Simulator:
    def __init__(self, seed, conditions=None):
        self.random = random.Random(seed)
        self.conditions = conditions or Conditions()

    def run(self, *modifications):
        """The scans of a run in which each (residue, mass) is planted."""
        conditions, choice = self.conditions, self.random.choice
        backbones = [self.molecule() for _ in range(conditions.backbones)]
        scans = [self.identified(backbone) for backbone in backbones]
        for residue, mass in modifications:
            hosts = [backbone for backbone in backbones if free_sites(backbone, residue)]
            for _ in range(conditions.planted):
                host = choice(hosts)
                scans.append(self.scan(modified(host, choice(free_sites(host, residue)), mass)))
        wanted = len(scans) + conditions.unexplained
        while len(scans) < wanted:
            scans += self._unexplained(backbones)
        del scans[wanted:]
        self.random.shuffle(scans)
        return scans

    def molecule(self, kind=None):
        kind = kind or self.random.choice(self.conditions.kinds)
        if kind == "linear":
            return build((self._peptide(0)[0],))
        peptide, sites = self._peptide(2 if kind == "looplink" else 1)
        if kind == "looplink":
            return build((peptide,), sites, self.conditions.linker)
        return self._paired(peptide, sites[0])

    def identified(self, molecule, reported=None):
        return replace(self.scan(molecule), match=reported or molecule)

    def scan(self, molecule, with_ions=True):
        conditions, rng = self.conditions, self.random
        charge = rng.choice(conditions.charges)
        mass = total_mass(molecule) * (1 + rng.uniform(-1, 1) * conditions.precursor_ppm * 1e-6)
        if rng.random() < conditions.isotope_errors:
            mass += ISOTOPE * rng.choice((1, 1, 2))
        value, unit = conditions.fragment_tolerance
        peaks = []
        for ion in fragments(molecule) if with_ions else ():
            if rng.random() < conditions.seen:
                z = min(max(round(charge * ion / mass + rng.gauss(0, 0.5)), 1), max(charge - 1, 1))
                mz = ion / z + PROTON
                error = rng.gauss(0, value / 3) * (mz * 1e-6 if unit == "ppm" else 1)
                peaks.append((mz + error, 1000 * rng.lognormvariate(0, 0.8)))
        for _ in range(conditions.noise_peaks):
            height = 1000 * conditions.noise_height * rng.lognormvariate(0, 0.8)
            peaks.append((rng.uniform(100, 2000), height))
        return Scan(mass / charge + PROTON, charge, sorted(peaks))

    def _unexplained(self, backbones):
        """Some scans of one precursor that is no modified backbone."""
        known = self.random.choice(backbones)
        kind = self.random.choice(("foreign", "half-known", "plain", "noise"))
        if kind == "plain":
            molecule = known
        elif kind == "half-known" and len(known.peptides) == 2:
            molecule = self._paired(known.peptides[0], known.link[0])
        else:
            molecule = self.molecule()
        repeats = math.ceil(self.random.expovariate(0.7))
        scans = [self.scan(molecule, kind != "noise") for _ in range(repeats)]
        if self.random.random() < 0.2:
            return [replace(scan, match=known, passes=False) for scan in scans]
        return scans

    def _paired(self, peptide, site):
        partner, (partner_site,) = self._peptide(1)
        link = (site, len(peptide) + partner_site)
        return build((peptide, partner), link, self.conditions.linker)

    def _peptide(self, lysines):
        rng = self.random
        letters = rng.choices(_RESIDUES, k=rng.randint(6, 17))
        if rng.random() < 0.3:
            letters[rng.randrange(len(letters))] = rng.choice("KR")
        sites = sorted(rng.sample(range(len(letters)), lysines))
        for site in sites:
            letters[site] = "K"
        return "".join(letters) + rng.choice("KR"), tuple(sites)


def build(peptides, link=(), linker=None):
    """A molecule with every cysteine alkylated."""
    fixed = tuple(
        SiteMass(position, CARBAMIDOMETHYL, "Carbamidomethyl", variable=False)
        for position, letter in enumerate("".join(peptides))
        if letter == "C"
    )
    return Molecule(peptides, fixed, link, linker)


def modified(molecule, position, mass, name=""):
    return molecule.adding(SiteMass(position, mass, name))


def free_sites(molecule, residue):
    sequence = molecule.sequence
    return [p for p, letter in enumerate(sequence) if letter == residue and p not in molecule.link]


def total_mass(molecule):
    linker = molecule.linker.mass if molecule.linker else 0
    return sum(_piece(molecule, start, stop, "M") for start, stop in molecule.spans) + linker


def fragments(molecule):
    """The neutral masses of the b and y ions."""
    total = total_mass(molecule)
    for first, last in molecule.spans:
        rest = total - _piece(molecule, first, last, "M")
        for cut in range(first + 1, last):
            for start, stop, series in ((first, cut, "b"), (cut, last, "y")):
                mass = _piece(molecule, start, stop, series)
                ends = sum(start <= site < stop for site in molecule.link)
                if ends == 0:
                    yield mass
                elif ends == 1 and molecule.linker.stubs:
                    yield from (mass + stub for stub in molecule.linker.stubs[:2])
                elif ends == 2 or len(molecule.peptides) == 2:
                    yield mass + rest


def _piece(molecule, start, stop, series):
    added = sum(m.mass for m in molecule.modifications if start <= m.position < stop)
    return fast_mass(molecule.sequence[start:stop], ion_type=series) + added
