"""A ProForma peptidoform with the masses of its parts. NaN is a mass that is not known."""

from collections import Counter
from itertools import accumulate
from math import isnan, nan
from typing import NamedTuple

from xlvalidate.chemistry.constants import ELECTRON, PROTON, WATER
from xlvalidate.core.text import brief
from xlvalidate.mzpaf.annotation import Problem
from xlvalidate.mzpaf.chemistry import Chemistry, Mass
from xlvalidate.mzpaf.formula import element_of
from xlvalidate.mzpaf.links import Linkage, LinkEnd, joined
from xlvalidate.mzpaf.proforma import PLACEMENT_RULE, Chain, Peptidoform, WrittenModification

# In daltons: how far apart two descriptions of one thing may be. Phospho and Sulfo are comparable,
# and an observed mass may be that of the next isotope.
_COMPARABLE, _OBSERVED = 0.1, 1.1
# Half a disulfide bond, which has no label when its partner is not known.
_HALF_CYSTINE = ("MOD:00798", "UNIMOD:374")
# B and Z are one of these amides, or its acid.
_AMIDES = {"B": "N", "Z": "Q"}


class WeighedChain(NamedTuple):
    """One chain of a peptidoform with its masses, which leave out the links."""

    residues: str
    masses: list[float]
    # The mass of the first and of the last n residues.
    first: list[float]
    last: list[float]
    # With the terminal water and the modifications of unknown position.
    mass: float


class WeighedPeptide:
    """Weighs a peptidoform's chains and links, and notes the problems met on the way."""

    def __init__(self, form: Peptidoform, chemistry: Chemistry) -> None:
        self.form = form
        self.residues = "".join(chain.residues for chain in form.chains)
        self.is_linear = len(form.chains) == 1
        # Modifications that name nothing: the offset of each, and why.
        self.problems: dict[int, str] = {}
        # What can be read, but is at odds with itself or with the specification's advice.
        self.doubts: list[Problem] = []
        # How far the rounding of written masses may have moved any mass.
        self.rounding = 0.0
        # The sum of the charges of its formulas.
        self.local_charge = 0
        self._chemistry = chemistry
        self._added = 0.0
        self._links: dict[str | None, Linkage] = {}
        for number, chain in enumerate(form.chains):
            for each in chain.modifications:
                if each.is_link:
                    end = LinkEnd(number, each.start, each.end or len(chain.residues))
                    self._links.setdefault(each.label, Linkage()).ends.append(end)
        # A linker with one end is a modification like any other.
        self._links = {label: it for label, it in self._links.items() if len(it.ends) > 1}
        self.links = list(self._links.values())
        self._linkers: dict[str | None, tuple[str, Mass]] = {}
        self.chains = [self._weigh(chain) for chain in form.chains]
        linkers = sum(link.mass for link in self.links)
        self._added += linkers
        self.mass = sum(chain.mass for chain in self.chains) + linkers
        if not self.is_linear:
            self._check_joined()

    @property
    def charge(self) -> int | None:
        return None if self.form.charge is None else self.form.charge + self.local_charge

    def ion_mass(self, charge: int) -> float:
        return self.mass + self.carried(charge)

    def carried(self, charge: int) -> float:
        """What an ion of that total charge weighs more than the neutral molecule."""
        if self.form.carriers is None:
            return charge * PROTON
        carriers = self._chemistry.weigh(self.form.carriers)
        return carriers + self.local_charge * PROTON - (charge - self.local_charge) * ELECTRON

    def possible_masses(self) -> list[float]:
        """The peptide's mass; or each it may have with B or Z; or that with isotope labels."""
        if not isnan(self.mass):
            return [self.mass]
        masses, water = self._chemistry.residues, WATER * len(self.chains)
        residues = [_AMIDES.get(residue, residue) for residue in self.residues]
        amides = water + self._added + sum(masses.get(residue, nan) for residue in residues)
        open_count = sum(map(self.residues.count, _AMIDES))
        if self.form.isotopes:
            # Whether the label is in a modification too is not laid down.
            is_plain = not (open_count or any(chain.modifications for chain in self.form.chains))
            return [amides + self._label_shift() if is_plain and not isnan(amides) else nan]
        return [amides + acids * (masses["D"] - masses["N"]) for acids in range(open_count + 1)]

    def average_excess(self) -> tuple[float, float]:
        """How far the average mass lies above the monoisotopic one, and the doubt in that."""
        chemistry = self._chemistry
        known = [it for it in (_AMIDES.get(it, it) for it in self.residues) if it != "X"]
        mono = sum(chemistry.residues.get(residue, nan) for residue in known)
        average = sum(chemistry.average_residues.get(residue, nan) for residue in known)
        # Tables of average masses differ, and a mass shift does not tell its elements.
        doubt = 0.02 + 2e-5 * mono + 0.001 * abs(self._added)
        return average - mono, doubt + (average - mono) * bool(self.form.isotopes)

    def _label_shift(self) -> float:
        from pyteomics.mass import std_aa_comp

        atoms = Counter({"H": 2 * len(self.chains), "O": len(self.chains)})
        for residue, count in Counter(self.residues).items():
            atoms.update({atom: n * count for atom, n in std_aa_comp[residue].items()})
        shift = self._chemistry.isotope_shift
        return sum(shift(it) * atoms[element_of(it)] for it in set(self.form.isotopes))

    def _weigh(self, chain: Chain) -> WeighedChain:
        known = {} if self.form.isotopes else self._chemistry.residues
        masses = [known.get(residue, nan) for residue in chain.residues]
        if "X" in chain.residues and known:
            self._open_gaps(chain, masses)
        total = WATER + sum(masses)
        for each in chain.modifications:
            mass = self._mass_of(each)
            if each.label in self._links:
                self._name_link(each, mass)
                continue
            total += mass.value * each.times
            self._added += mass.value * each.times
            self._count(mass, each.times)
            if each.site == "residue" and (each.is_link or not each.label):
                masses[each.start] += mass.value
            elif each.site != "labile" and (each.label or each.is_named):
                _forget(masses, each.start, each.end or len(masses))
        for start, end in chain.shuffled:
            _forget(masses, start, end)
        first, last = [0.0, *accumulate(masses)], [0.0, *accumulate(reversed(masses))]
        return WeighedChain(chain.residues, masses, first, last, total)

    def _count(self, mass: Mass, times: int) -> None:
        self.rounding += mass.rounding * times
        self.local_charge += mass.charge * times

    def _open_gaps(self, chain: Chain, masses: list[float]) -> None:
        """`X[+367.05]` is a gap of that mass. With a named modification, X is still any residue."""
        for each in chain.modifications:
            if each.site == "residue" and not each.label and chain.residues[each.start] == "X":
                found = filter(None, map(self._chemistry.modification, each.tags))
                if (mass := next(found, None)) and mass.term is None and mass.value > 0:
                    masses[each.start] = 0.0

    def _mass_of(self, modification: WrittenModification) -> Mass:
        """By the first of its descriptions that has a mass."""
        offset, is_linked = modification.offset, modification.label in self._links
        weighed, is_named = [], False
        for tag in modification.tags:
            if (mass := self._chemistry.modification(tag)) is None:
                self._check_rule(tag, modification)
                continue
            is_named = True
            if mass.problem:
                self.problems.setdefault(offset, mass.problem)
            if mass.synonym:
                self._doubt("synonym", offset, mass.synonym)
            if not isnan(mass.value) and _is_whole(mass, modification, is_linked):
                weighed.append((tag, mass))
        if not weighed:
            return Mass(nan if is_named else 0.0)
        for other in weighed[1:]:
            if problem := _differ(weighed[0], other):
                self._doubt("descriptions", offset, problem)
        return weighed[0][1]

    def _check_rule(self, tag: str, modification: WrittenModification) -> None:
        if not PLACEMENT_RULE.match(tag):
            return
        if not modification.is_named and not modification.label:
            self.problems.setdefault(modification.offset, f"'{tag}' stands beside no modification")
        elif modification.site == "residue" and not modification.label:
            problem = f"'{brief(tag)}' stands on a modification whose site is known"
            self._doubt("placement", modification.offset, problem)

    def _name_link(self, end: WrittenModification, mass: Mass) -> None:
        if not end.is_named:
            return
        link, named = self._links[end.label], (end.tags[0], mass)
        first = self._linkers.setdefault(end.label, named)
        if first is named:
            link.mass = mass.value
            self._count(mass, 1)
        elif problem := _differ(first, named):
            link.mass = nan
            self._doubt("linkers", end.offset, f"for the one link #{end.label}, {problem}")

    def _check_joined(self) -> None:
        cysteines = [number for number, it in enumerate(self.form.chains) if self._has_half(it)]
        open_bonds = Linkage([LinkEnd(number, 0, 0) for number in cysteines])
        found = joined([*self.links, open_bonds], [0])
        if apart := [it for number, it in enumerate(self.form.chains) if number not in found]:
            names = brief(apart[0].residues), brief(self.chains[0].residues)
            self._doubt("unlinked", apart[0].offset, "no link leads from {} to {}".format(*names))

    def _has_half(self, chain: Chain) -> bool:
        tags = (tag for each in chain.modifications for tag in each.tags)
        masses = filter(None, map(self._chemistry.modification, tags))
        return any(mass.term and mass.term.accession in _HALF_CYSTINE for mass in masses)

    def _doubt(self, kind: str, offset: int, text: str) -> None:
        # A fixed modification comes once for each of its sites.
        if Problem(kind, offset, text) not in self.doubts[-4:]:
            self.doubts.append(Problem(kind, offset, text))


def _differ(one: tuple[str, Mass], other: tuple[str, Mass]) -> str:
    """How two descriptions differ in mass, if they cannot be of one thing."""
    is_observed = any(tag[:4].lower() == "obs:" for tag, _ in (one, other))
    allowed = (_OBSERVED if is_observed else _COMPARABLE) + one[1].rounding + other[1].rounding
    if not abs(one[1].value - other[1].value) > allowed:
        return ""
    return " but ".join(f"'{brief(tag)}' is {mass.value:+.4f} Da" for tag, mass in (one, other))


def _is_whole(mass: Mass, modification: WrittenModification, is_linked: bool) -> bool:
    """A term's mass is not that of a linker with a loose end, nor that of half a link."""
    if mass.term is None:
        return True
    if is_linked and modification.label != "BRANCH":
        return mass.term.is_crosslinker
    return is_linked or not (mass.term.prefix == "XLMOD" and mass.term.is_crosslinker)


def _forget(masses: list[float], start: int, end: int) -> None:
    masses[start:end] = [nan] * (end - start)
