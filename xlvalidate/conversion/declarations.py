"""The SearchModifications of a converted search: what its settings and its rows show."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from string import ascii_lowercase

from xlvalidate.chemistry.constants import WATER
from xlvalidate.conversion.account import Account
from xlvalidate.conversion.chemistry import Chemistry
from xlvalidate.conversion.modifications import Chemical, Terms
from xlvalidate.conversion.reagents import Reagent
from xlvalidate.conversion.sites import ANY, joined, terminus_at
from xlvalidate.core.accessions import (
    ACCEPTOR,
    CLEAVAGE_CHARACTERISTICS,
    DONOR,
    PEPTIDE_C_TERM,
    PEPTIDE_N_TERM,
    PROTEIN_C_TERM,
    PROTEIN_N_TERM,
    UNKNOWN_MODIFICATION,
)
from xlvalidate.formats.mzidentml.writing.content import Analyte, Declaration, Peptide, Place, Role
from xlvalidate.formats.mzidentml.writing.params import decimal
from xlvalidate.formats.tables.records import Sites, Terminus
from xlvalidate.model.mass_names import DALTONS
from xlvalidate.vocabulary import Vocabulary

_RULES: dict[Terminus, str] = {
    "peptide N-term": PEPTIDE_N_TERM,
    "peptide C-term": PEPTIDE_C_TERM,
    "protein N-term": PROTEIN_N_TERM,
    "protein C-term": PROTEIN_C_TERM,
}
_STARTS = (PEPTIDE_N_TERM, PROTEIN_N_TERM)
# With fewer peptides, a modification may be on all of its residues by chance.
_TELLING_PEPTIDES = 5


class Declarations:
    """Gives the declaration of each modification and link end, and makes those that are lacking."""

    def __init__(self, chemistry: Chemistry, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self.all: list[Declaration] = []
        self._ids: Counter[str] = Counter()
        self._of_chemical: dict[tuple[Terms, float | None], list[Declaration]] = {}
        self._of_end: dict[tuple[Reagent, Role], list[Declaration]] = {}
        # Those that a row needs and that the settings do not give, or give for other residues.
        self._unstated: dict[Declaration, Chemical] = {}
        for searched, chemical in chemistry.searched:
            if chemical.mass is not None and (searched.residues or searched.terminus):
                rule = _RULES[searched.terminus] if searched.terminus else None
                residues = searched.residues.replace(ANY, "")
                self._declare(chemical, rule, searched.fixed).residues.update(residues)
        for value, reagent in enumerate(chemistry.reagents):
            self._declare_reagent(reagent, str(value))
            for chemical in chemistry.searched_monolinks(reagent):
                if not self._alike(chemical):
                    self._declare_sites(chemical, joined(reagent.ends))

    def of_end(self, reagent: Reagent, role: Role, sequence: str, location: int) -> Declaration:
        own = self._of_end[reagent, role]
        return next(_covering(own, sequence, location), own[0])

    def of_modification(
        self, chemical: Chemical, sequence: str, location: int, places: Sequence[Place]
    ) -> Declaration:
        if found := next(_covering(self._alike(chemical), sequence, location), None):
            return found
        residue = sequence[location - 1 : location] if location else ""
        reactive = joined(chemical.reagent.ends) if chemical.reagent else Sites()
        # A monolink on an unreactive first or last residue is on the terminus.
        terminus = terminus_at(reactive, sequence, location, places)
        if residue and (residue in reactive.residues or not terminus):
            declared = self._declare(chemical, None, False)
            declared.residues.add(residue)
        else:
            terminus = terminus or ("peptide C-term" if location else "peptide N-term")
            declared = self._declare(chemical, _RULES[terminus], False)
        self._unstated[declared] = chemical
        return declared

    def settle(self, analytes: Sequence[Analyte], has_settings: bool, account: Account) -> None:
        """Say what was declared for the rows' sake. Without settings, find what is fixed."""
        peptides = {peptide for analyte in analytes for peptide in analyte.peptides}
        for declared, chemical in self._unstated.items():
            if chemical.reagent:
                continue
            if not has_settings and _is_on_every_site(declared, peptides):
                declared.fixed = True
                residues = " and ".join(sorted(declared.residues))
                account.note(
                    f"Declared {self._name(chemical)} as fixed, since every {residues} has it."
                )
            else:
                account.note(
                    f"Declared {self._name(chemical)} as variable, since no settings call it fixed."
                )

    def _name(self, chemical: Chemical) -> str:
        term = self._vocabulary.get(chemical.terms[0][0]) if chemical.terms else None
        if chemical.reagent and not (term and term.prefix == "XLMOD"):
            return f"{chemical.reagent.name} monolink"
        return term.name if term and term.accession != UNKNOWN_MODIFICATION else chemical.name

    def _alike(self, chemical: Chemical) -> list[Declaration]:
        mass = None if chemical.mass is None else round(chemical.mass, 3)
        return self._of_chemical.setdefault((chemical.terms, mass), [])

    def _declare(self, chemical: Chemical, rule: str | None, fixed: bool) -> Declaration:
        alike = self._alike(chemical)
        for declared in alike:
            if (declared.terminus, declared.fixed) == (rule, fixed):
                return declared
        alike.append(self._new(self._name(chemical), chemical.mass, chemical.terms, rule))
        alike[-1].fixed = fixed
        return alike[-1]

    def _declare_sites(self, chemical: Chemical, sites: Sites) -> None:
        if sites.residues:
            residues = "" if ANY in sites.residues else sites.residues
            self._declare(chemical, None, False).residues.update(residues)
        for terminus in sites.termini:
            self._declare(chemical, _RULES[terminus], False)

    def _declare_reagent(self, reagent: Reagent, value: str) -> None:
        cleavages = [(CLEAVAGE_CHARACTERISTICS, text) for text in _cleavages(reagent)]
        roles: tuple[Role, Role] = "donor", "acceptor"
        for role, sites in zip(roles, reagent.ends, strict=True):
            own = self._of_end[reagent, role] = []
            rules = [_RULES[terminus] for terminus in sites.termini]
            for rule in [None, *rules] if sites.residues or not rules else rules:
                mass = reagent.mass if role == "donor" else 0.0
                declared = self._new(f"{reagent.name}_{role}", mass, reagent.terms, rule)
                declared.role = role
                declared.details = ((DONOR if role == "donor" else ACCEPTOR, value), *cleavages)
                if rule is None and ANY not in sites.residues:
                    declared.residues.update(sites.residues)
                own.append(declared)

    def _new(self, name: str, mass: float | None, terms: Terms, rule: str | None) -> Declaration:
        name = re.sub(r"[^A-Za-z0-9]+", "_", name).strip("_")[:40] or "modification"
        if rule:
            name += "_n_term" if rule in _STARTS else "_c_term"
        self._ids[name] += 1
        if self._ids[name] > 1:
            name += f".{self._ids[name]}"
        self.all.append(Declaration(name, mass, terms, terminus=rule))
        return self.all[-1]


def _covering(own: Sequence[Declaration], sequence: str, location: int) -> Iterator[Declaration]:
    residue = sequence[min(max(location, 1), len(sequence)) - 1]
    for declared in sorted(own, key=lambda declared: declared.terminus is not None):
        if declared.terminus is None:
            there = 0 < location <= len(sequence)
        else:
            there = location <= 1 if declared.terminus in _STARTS else location >= len(sequence)
        if there and (residue in declared.residues or not declared.residues):
            yield declared


def _is_on_every_site(declared: Declaration, peptides: Iterable[Peptide]) -> bool:
    if declared.terminus:
        return False
    holding = set()
    for peptide in peptides:
        sites = sum(map(peptide.sequence.count, declared.residues))
        if sites != sum(change.declaration is declared for change in peptide.changes):
            return False
        if sites:
            holding.add(peptide.sequence)
    return len(holding) >= _TELLING_PEPTIDES


def _cleavages(reagent: Reagent) -> Iterator[str]:
    """Each stub that has a partner: one with which it makes up the reagent, or that less water."""
    stubs = dict(zip(ascii_lowercase, dict.fromkeys(reagent.stubs), strict=False))
    for name, mass in stubs.items() if reagent.mass is not None else ():
        lacks = {other: (reagent.mass or 0) - mass - its for other, its in stubs.items()}
        partners = [it for it, lack in lacks.items() if min(abs(lack), abs(lack - WATER)) < DALTONS]
        if partners:
            yield f"{name}:{decimal(mass)}:{''.join(partners)}"
