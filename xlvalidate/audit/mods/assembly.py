"""Builds the molecule that an mzIdentML match stands for."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from xlvalidate.audit.mods.matches import SearchSettings
from xlvalidate.audit.mods.molecule import RESIDUE_MASSES, Linker, Molecule, SiteMass, fixed_on
from xlvalidate.audit.mods.naming import linker_name, stubs_of
from xlvalidate.audit.mods.score import neutral_mass
from xlvalidate.audit.mods.settings import name_of
from xlvalidate.core.accessions import STUB
from xlvalidate.model import entities
from xlvalidate.model.masses import same_mass
from xlvalidate.vocabulary import Vocabulary

# Scoring takes time and memory in proportion to the square of the length.
MOST_RESIDUES = 500
MOST_MODIFICATIONS = 50
_SAME_MASS = 0.01
# Isotope errors and wide precursor windows stay within this many daltons.
_ADDS_UP = 6.0

# A modification with its position in the molecule, if it has one, and its terminus.
_Placed = tuple[entities.Modification, int | None, str]


class Unscorable(Exception):
    """Raised for a match that cannot be scored. Its text is a clause: "it has no charge"."""


class Assembler:
    """Builds the molecules of one protocol's matches. Those of the same peptides share one."""

    def __init__(self, protocol: SearchSettings, vocabulary: Vocabulary) -> None:
        self.protocol = protocol
        self._vocabulary = vocabulary
        self._built: dict[tuple[entities.Peptide | None, ...], tuple[Molecule, float]] = {}
        self._linkers: dict[tuple[str, float], Linker] = {}

    def molecule(self, match: entities.Match) -> Molecule:
        if not match.charge or match.charge < 0:
            raise Unscorable("it has no positive charge")
        masses = [neutral_mass(mz, match.charge) for mz in (match.mz, match.calculated_mz) if mz]
        if match.peptides not in self._built:
            forms = [(form, form.mass) for form in self._readings(match)]
            fitting = (form for form in forms if _adds_up(form[1], masses))
            self._built[match.peptides] = next(fitting, forms[0])
        molecule, mass = self._built[match.peptides]
        if not _adds_up(mass, masses):
            gap = masses[0] - mass
            raise Unscorable(f"its precursor is {gap:+.2f} Da from the sum of its parts")
        return molecule

    def _readings(self, match: entities.Match) -> Iterator[Molecule]:
        """As it is written, and then as producers mean it who leave something out."""
        peptides = [peptide for peptide in match.peptides if peptide]
        if len(peptides) < len(match.peptides):
            raise Unscorable("its peptide is not in the file")
        sequences = tuple(map(_sequence, peptides))
        placed = list(_placed(peptides))
        sequence = "".join(sequences)
        if len(sequence) > MOST_RESIDUES or len(placed) > MOST_MODIFICATIONS:
            limits = f"{MOST_RESIDUES} residues or {MOST_MODIFICATIONS} modifications"
            raise Unscorable(f"it has more than {limits}")
        ends = _link_ends(peptides, placed)
        others = [one for one in placed if not any(one is end for end in ends)]
        plain = Molecule(sequences, tuple(self._modification(one, sequence) for one in others))
        for linked in self._linked(plain, ends):
            yield linked
            yield fixed_on(linked, self.protocol.fixed)

    def _linked(self, plain: Molecule, ends: Sequence[_Placed]) -> Iterator[Molecule]:
        if not ends:
            yield plain
            return
        link = tuple(sorted(position for _, position, _ in ends if position is not None))
        written = [self._mass(end) or 0.0 for end, _, _ in ends]
        known = [mass for end, _, _ in ends for mass in self._term_masses(end)]
        names = (name_of(end.params, end.form.values, self._vocabulary) for end, _, _ in ends)
        name = next(filter(None, names), "")
        # Some write the linker's mass on both ends, or on neither.
        for mass in dict.fromkeys([sum(written), max(written, key=abs), *known]):
            if not mass:
                # xi writes a noncovalent pair as a link of no mass.
                yield plain
            elif len(link) < 2:
                raise Unscorable("an end of its link has no location in the peptide")
            else:
                yield replace(plain, link=link, linker=self._linker(name, round(mass, 6)))

    def _linker(self, name: str, mass: float) -> Linker:
        if (name, mass) not in self._linkers:
            linkers = (reagent.linker for reagent in self.protocol.reagents)
            declared = (one.stubs for one in linkers if abs(one.mass - mass) <= _SAME_MASS)
            self._linkers[name, mass] = Linker(
                (name or linker_name(mass, self._vocabulary)).removeprefix("Xlink:"),
                mass,
                next(declared, ()) or stubs_of(mass, self._vocabulary),
            )
        return self._linkers[name, mass]

    def _modification(self, placed: _Placed, sequence: str) -> SiteMass:
        written, position, terminus = placed
        mass = self._mass(written)
        if position is None or mass is None:
            raise Unscorable("a modification of it has no mass, or no location in the peptide")
        same = [one for one in self.protocol.modifications if _is_mass(written, mass, one.mass)]
        sites = {sequence[position], terminus, "."}
        is_fixed = any(one.fixed and sites.intersection(one.sites) for one in same)
        is_linker = bool(written.role) or written.has(STUB)
        return SiteMass(
            position,
            mass,
            name_of(written.params, written.form.values, self._vocabulary),
            bool(mass) and not (is_fixed or is_linker),
            "".join(site for one in same for site in one.sites if len(site) == 1),
            terminus if written.location != 1 else "",
        )

    def _mass(self, written: entities.Modification) -> float | None:
        """Its term's, where the file rounds it or leaves it out."""
        known = self._term_masses(written)
        if written.mass is None or written.written is None:
            return known[0] if known and written.role != "acceptor" else None
        exact = (mass for mass in known if written.mass and same_mass(written.written, mass, 0))
        return next(exact, written.mass)

    def _term_masses(self, written: entities.Modification) -> list[float]:
        terms = filter(None, map(self._vocabulary.get, written.names))
        return [term.mono_mass for term in terms if term.mono_mass is not None]


def _adds_up(mass: float, precursor_masses: Sequence[float]) -> bool:
    return not precursor_masses or any(abs(mass - one) <= _ADDS_UP for one in precursor_masses)


def _is_mass(written: entities.Modification, mass: float, other: float) -> bool:
    if written.mass is not None and written.written:
        return same_mass(written.written, other, _SAME_MASS)
    return abs(mass - other) <= _SAME_MASS


def _sequence(peptide: entities.Peptide) -> str:
    letters = list(peptide.sequence or "?")
    for change in peptide.substitutions:
        if not (change.location and change.replacement and 0 < change.location <= len(letters)):
            raise Unscorable("a substitution of it has no place in the peptide")
        letters[change.location - 1] = change.replacement
    if not RESIDUE_MASSES.keys() >= set(letters):
        raise Unscorable("its sequence is missing, or has a residue of no one mass")
    return "".join(letters)


def _placed(peptides: Sequence[entities.Peptide]) -> Iterator[_Placed]:
    start = 0
    for peptide in peptides:
        length = len(peptide.sequence or "")
        for one in peptide.modifications:
            if one.location is None or not 0 <= one.location <= length + 1:
                yield one, None, ""
                continue
            # Many write a modification of the N-terminus on the first residue.
            terminus = "N-term" if one.location <= 1 else "C-term" if one.location > length else ""
            yield one, start + min(max(one.location, 1), length) - 1, terminus
        start += length


def _link_ends(peptides: Sequence[entities.Peptide], placed: Sequence[_Placed]) -> list[_Placed]:
    """The two ends that join the pair or close the loop. Any others are mere masses."""
    ends = [one for one in placed if one[0].role]
    if len(peptides) == 1:
        return ends if len(ends) == 2 and not peptides[0].open_ends else []
    first, second = (
        placed[: len(peptides[0].modifications)],
        placed[len(peptides[0].modifications) :],
    )
    joining = [
        [one for one in side if one[0] in peptide.open_ends][:1]
        for side, peptide in zip((first, second), peptides, strict=True)
    ]
    if any(joining) and not all(joining):
        raise Unscorable("only one of its peptides has an end of the link")
    return joining[0] + joining[1]
