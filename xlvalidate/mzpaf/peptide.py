"""A ProForma peptidoform with the masses of its fragments. NaN is a mass that is not known."""

from itertools import accumulate
from math import isnan, nan

from xlvalidate.chemistry.constants import ELECTRON, PROTON, WATER
from xlvalidate.mzpaf.chemistry import Chemistry, Mass
from xlvalidate.mzpaf.proforma import Modification, Peptidoform


class Peptide:
    def __init__(self, form: Peptidoform, chemistry: Chemistry) -> None:
        self.form = form
        self.residues = "".join(chain.residues for chain in form.chains)
        self.is_linear = len(form.chains) == 1
        # Modifications that name nothing: the offset of each, and why.
        self.problems: dict[int, str] = {}
        # How far the rounding of written masses may have moved any mass.
        self.rounding = 0.0
        self._chemistry = chemistry
        masses = [chemistry.residues.get(residue, nan) for residue in self.residues]
        if "X" in self.residues:
            self._open_gaps(masses)
        if form.labelled:
            masses = [nan] * len(masses)
        self.mass = WATER * len(form.chains) + self._modify(masses)
        if not self.is_linear:
            # mzPAF has no fragments of crosslinked peptides.
            masses = [nan] * len(masses)
        self.masses = masses
        # The mass of the first and of the last n residues.
        self.first = [0.0, *accumulate(masses)]
        self.last = [0.0, *accumulate(reversed(masses))]

    def ion_mass(self, charge: int) -> float:
        if self.form.carriers is None:
            return self.mass + charge * PROTON
        return self.mass + self._chemistry.weigh(self.form.carriers) - charge * ELECTRON

    def average_excess(self) -> tuple[float, float]:
        """How far the average mass lies above the monoisotopic one, and the doubt in that."""
        chemistry, water = self._chemistry, WATER * len(self.form.chains)
        mono = sum(chemistry.residues.get(residue, nan) for residue in self.residues)
        average = sum(chemistry.average_residues.get(residue, nan) for residue in self.residues)
        # Tables of average masses differ, and a mass shift does not tell its elements.
        return average - mono, 0.02 + 2e-5 * mono + 0.001 * abs(self.mass - water - mono)

    def _open_gaps(self, masses: list[float]) -> None:
        """`X[+367.05]` is a gap of that mass."""
        for each in self.form.chains[0].modifications:
            is_mass = bool(each.tags) and each.tags[0].startswith("+")
            if is_mass and each.site == "residue" and self.residues[each.start] == "X":
                masses[each.start] = 0.0

    def _modify(self, masses: list[float]) -> float:
        """Add the modifications to their residues, and return the sum of everything."""
        chains = self.form.chains
        total = sum(masses)
        labels: dict[str, list[Modification]] = {}
        for chain in chains:
            for each in chain.modifications:
                if each.label:
                    labels.setdefault(each.label, []).append(each)
        counted = set()
        for chain in chains:
            for each in chain.modifications:
                mass = self._mass_of(each, len(labels[each.label]) if each.label else 1)
                if each.tags and each.label not in counted:
                    total += mass * each.times
                    if each.label:
                        counted.add(each.label)
                if each.site == "residue" and not each.label:
                    masses[each.start] += mass
                elif each.site != "labile":
                    _forget(masses, each.start, each.end or len(masses))
            for start, end in chain.shuffled:
                _forget(masses, start, end)
        return total

    def _mass_of(self, modification: Modification, ends: int) -> float:
        found = [mass for mass in map(self._chemistry.modification, modification.tags) if mass]
        for mass in found:
            if mass.problem:
                self.problems.setdefault(modification.offset, mass.problem)
        known = next((mass for mass in found if not isnan(mass.value)), None)
        if known is None:
            return nan if found else 0.0
        self.rounding += known.rounding * modification.times
        return known.value if _is_whole(known, modification.label or "", ends) else nan


def _is_whole(mass: Mass, label: str, ends: int) -> bool:
    """A term's mass is not that of a linker with a loose end, nor that of half a link."""
    if mass.term is None:
        return True
    if label.startswith("XL") and ends > 1:
        return mass.term.is_crosslinker
    return not (mass.term.prefix == "XLMOD" and mass.term.is_crosslinker)


def _forget(masses: list[float], start: int, end: int) -> None:
    masses[start:end] = [nan] * (end - start)
