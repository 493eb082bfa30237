"""Seeded runs from a protein database, in which no modified peptide is ever identified."""

from pyteomics import parser

from tests.writers.mods_simulator import Simulator, free_sites, modified

DIMETHYL, HEAVY_DIMETHYL = 28.0313, 34.063117
# Those of table S2's kind of run: residue and mass.
MIXED = [("S", 79.966331), ("M", 15.994915), ("E", 14.01565), ("Y", 44.985078)]

_RESIDUES = "AAAACDDDEEEEFFGGGGHIIIKKKLLLLLMNNPPPQQRRRSSSSTTTVVVVWYY"
_LENGTH = 350
# The share of the unexplained spectra's peptides that the database lacks.
_FOREIGN = 0.3


class ProteomeSimulator(Simulator):
    def __init__(self, seed, conditions=None, proteins=50, length=_LENGTH):
        super().__init__(seed, conditions)
        self._length = length
        self.proteins = [self.protein() for _ in range(proteins)]
        digests = (parser.cleave(p, r"[KR](?!P)", 2, 7, 20, regex=True) for p in self.proteins)
        peptides = sorted({peptide for digest in digests for peptide in digest})
        self._by_lysines = [[p for p in peptides if p[:-1].count("K") >= n] for n in range(3)]
        self._foreign = 0.0
        self._identified = set()

    def protein(self):
        return "".join(self.random.choices(_RESIDUES, k=self._length))

    def run(self, *modifications):
        """Each is a (residue, mass), or a function from a molecule to its modified form or None."""
        conditions = self.conditions
        backbones = [self.molecule() for _ in range(conditions.backbones)]
        scans = [self.identified(backbone) for backbone in backbones]
        self._identified = {peptide for backbone in backbones for peptide in backbone.peptides}
        for one in modifications:
            modify = one if callable(one) else self.on_sites(one)
            scans += [self.scan(self._host(modify)) for _ in range(conditions.planted)]
        wanted, self._foreign = len(scans) + conditions.unexplained, _FOREIGN
        while len(scans) < wanted:
            scans += self._unexplained(backbones or [self.molecule()])
        del scans[wanted:]
        self.random.shuffle(scans)
        return scans

    def on_sites(self, *modifications):
        """Puts each (residue, mass) on a site of its own."""

        def modify(molecule):
            for residue, mass in modifications:
                # A modified K or R is not cut, and so does not end a peptide.
                taken = {m.position for m in molecule.variable} | {b - 1 for _, b in molecule.spans}
                if not (sites := [p for p in free_sites(molecule, residue) if p not in taken]):
                    return None
                molecule = modified(molecule, self.random.choice(sites), mass)
            return molecule

        return modify

    def mixed(self, count):
        """Puts so many different ones of MIXED on each molecule."""
        return lambda molecule: self.on_sites(*self.random.sample(MIXED, count))(molecule)

    def _host(self, modify):
        while True:
            molecule = self.molecule()
            if self._identified.isdisjoint(molecule.peptides) and (form := modify(molecule)):
                return form

    def _peptide(self, lysines):
        if self.random.random() < self._foreign:
            return super()._peptide(lysines)
        peptide = self.random.choice(self._by_lysines[lysines])
        sites = [p for p, letter in enumerate(peptide[:-1]) if letter == "K"]
        return peptide, tuple(sorted(self.random.sample(sites, lysines)))


def labelled(mass):
    """Puts the mass on every N-terminus and free lysine."""

    def modify(molecule):
        for position in (*(start for start, _ in molecule.spans), *free_sites(molecule, "K")):
            molecule = modified(molecule, position, mass)
        return molecule

    return modify
