"""The mistakes that could give a calculated m/z, each with the mass that it would give."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import Literal

from xlvalidate.chemistry.constants import ISOTOPE, PROTON, WATER
from xlvalidate.chemistry.isotopes import MOST_ISOTOPES
from xlvalidate.core.accessions import CARBAMIDOMETHYL, OXIDATION
from xlvalidate.core.text import brief, listed
from xlvalidate.model.entities import Peptide
from xlvalidate.model.fixed_modifications import FixedModifications
from xlvalidate.model.mass_tables import MassTable, MassTables
from xlvalidate.model.named_masses import name_of
from xlvalidate.model.protocols import Protocol
from xlvalidate.model.unimod_fits import has_site
from xlvalidate.vocabulary import Vocabulary

_MOST_CHARGE = 10
_MOST_DECLARED = 12
_MOST_UNWRITTEN = 4
_UNIMOD_DALTONS = 0.005
# Carbamidomethyl and oxidation, with their residues.
_EVERYDAY = {CARBAMIDOMETHYL: "C", OXIDATION: "M"}
# From hydrogen to deuterium, and what labelled linkers gain by their count of deuteriums.
_DEUTERIUM = 1.006277
HEAVY_LINKERS = {count: count * _DEUTERIUM for count in (4, 6, 8, 10, 12)}
# From nitrogen-14 to nitrogen-15, and the nitrogens that a residue has beyond its first.
_HEAVY_NITROGEN = 0.997035
_SIDE_NITROGENS = {"K": 1, "N": 1, "Q": 1, "W": 1, "H": 2, "R": 3, "O": 2}
_CHARGES = [(z, f"It is that of charge {z}.") for z in range(2, _MOST_CHARGE)]
_PEAKS = [
    (step * ISOTOPE, f"It is that of isotope peak {step:+d}.")
    for k in range(1, MOST_ISOTOPES + 1)
    for step in (k, -k)
]
LABEL_MISSING, UNWRITTEN = "Is a 15N label missing?", "beyond what is written."
_ONE_PEPTIDE = "It is that of one peptide alone, not of the pair."
_TIMES = {1: "once", 2: "twice"}

# A neutral mass that the written m/z could stand for, and the mistake that would give it.
Guess = tuple[float, str]
# What the experimental m/z agrees with: the written m/z, or that of the peptides.
Measured = Literal["written", "peptides", "neither"]


@dataclass
class Guesses:
    """Proposes the mistakes that may lie behind one match's calculated m/z."""

    vocabulary: Vocabulary
    protocol: Protocol | None
    tables: MassTables
    table: MassTable
    peptides: Sequence[Peptide]
    charge: int
    # Neutral masses: of the peptides, and of the written m/z.
    mass: float
    written: float
    tolerance: float
    # A function, since most faults are only counted.
    measured: Callable[[], Measured]

    def single_mistakes(self) -> Iterator[Guess]:
        fixed = list(self._fixed())
        yield from fixed
        yield from self._links()
        yield from self.halves()
        yield from self._modifications()
        yield from self.arithmetic(self.mass)
        yield from self.other_tables()
        yield from self.labels()
        for mass, words in fixed:
            yield from ((both, f"{words} {more}") for both, more in self.arithmetic(mass))

    def _fixed(self) -> Iterator[Guess]:
        if self.protocol:
            fixed = FixedModifications(self.protocol, self.vocabulary)
            if missing := [s for peptide in self.peptides for s, _ in fixed.missing(peptide)]:
                names = listed(list(dict.fromkeys(name_of(s, self.vocabulary) for s in missing)))
                words = f"It counts a fixed modification that is not written: {names}."
                yield self.mass + sum(s.mass or 0 for s in missing), words

    def _share(self, peptide: Peptide) -> float:
        """What it carries of the linker's mass."""
        return sum([self.table.delta(end) or 0 for end in peptide.form.ends])

    def _links(self) -> Iterator[Guess]:
        if linker := sum(map(self._share, self.peptides)):
            unlinked = "It is the mass without the linker, as is the precursor: is there a link?"
            yield (
                self.mass - linker,
                unlinked if self.measured() == "written" else "The linker's mass is left out.",
            )
            yield self.mass + linker, "The linker's mass is counted twice."
            for count, shift in HEAVY_LINKERS.items():
                words = (
                    f"It is that of a heavy linker (d{count}), but the donor has the light mass."
                )
                yield self.mass + shift, words
        elif self.peptides[0].kind == "monolink":
            # The usual monolink is the linker with water.
            for delta in filter(None, map(self.table.delta, self.peptides[0].modifications)):
                yield self.mass + delta - WATER, "It counts the linker as well as the monolink."

    def halves(self) -> list[Guess]:
        """Guesses that only one peptide of a pair was weighed, without and with the linker."""
        if len(self.peptides) < 2:
            return []
        guesses: list[Guess] = []
        shares = [*map(self._share, self.peptides)]
        for peptide, share in zip(self.peptides, shares, strict=True):
            bare = (self.table.weighed[peptide] or 0) - share
            guesses += (bare, _ONE_PEPTIDE), (bare + sum(shares), _ONE_PEPTIDE)
        return guesses

    def labels(self) -> Iterator[Guess]:
        sequences = [peptide.sequence or "" for peptide in self.peptides]
        counts = [sum(1 + _SIDE_NITROGENS.get(letter, 0) for letter in s) for s in sequences]
        whole = ("both peptides", sum(counts))
        for which, count in (*zip(map(brief, sequences), counts, strict=True), whole):
            words = f"The gap is 15N in all {count} nitrogens of {which}. {LABEL_MISSING}"
            yield self.mass + count * _HEAVY_NITROGEN, words

    def _modifications(self) -> Iterator[Guess]:
        total = 0.0
        for peptide in self.peptides:
            for m in peptide.modifications:
                if not m.role and (delta := self.table.delta(m)):
                    total += delta
                    name = name_of(m, self.vocabulary)
                    yield self.mass - delta, f"It leaves out {name}."
                    yield self.mass + delta, f"It counts {name} once more than it is written."
            for change in peptide.substitutions:
                yield self.mass - (change.mass or 0), "It leaves out the substitution."
        yield self.mass - total, "It leaves out the modifications."
        if self.table.average:
            words = "Each mass delta seems to be an average total less a monoisotopic residue."
            yield self.mass - sum(map(self._average_excess, self.peptides)), words

    def _average_excess(self, peptide: Peptide) -> float:
        """How much heavier its modified residues are by average than by monoisotopic masses."""
        average, mono = self.vocabulary.residue_average_masses, self.vocabulary.residue_masses
        sites = {m.location for m in peptide.modifications}
        letters = [letter for at, letter in enumerate(peptide.sequence or "", 1) if at in sites]
        return sum(average.get(letter, 0) - mono.get(letter, 0) for letter in letters)

    def arithmetic(self, mass: float) -> list[Guess]:
        size, protons = abs(self.charge), self.charge * PROTON
        slips = (
            (0.0, "It was not filled in."),
            ((mass + PROTON) / size, "It adds one proton, whatever the charge."),
            (mass / size, "It leaves out the protons."),
            ((mass - protons) / size, "It is that of the opposite charge."),
            (mass, "It is the neutral mass, not m/z."),
            (mass + PROTON, "It is that of charge 1 (MH+)."),
            (mass + protons, "It is not divided by the charge."),
        )
        return [
            *[(mz * size - protons, words) for mz, words in slips],
            *[((mass / z + PROTON) * size - protons, words) for z, words in _CHARGES],
            *[(mass + shift, words) for shift, words in _PEAKS],
            (mass - WATER, "It lacks one water."),
            (mass + WATER, "It has one water too many."),
        ]

    def other_tables(self) -> Iterator[Guess]:
        for average, words in (
            (False, "It follows from the usual monoisotopic masses, not from the protocol's."),
            (True, "It follows from average masses, which the protocol does not declare."),
        ):
            if (mass := self.tables.usual(average).total(self.peptides)) is not None:
                yield mass, words

    def unwritten(self) -> Iterator[Guess]:
        """Guesses that a declared or very common modification was weighed but not written."""
        letters = "".join(peptide.sequence or "" for peptide in self.peptides)
        # By mass: the name, and how many there is room for.
        known: dict[float, tuple[str, int]] = {}
        for s in self.protocol.modifications if self.protocol else ():
            room = len(letters) if "." in s.residues else sum(map(letters.count, s.residues))
            if s.mass and room and not s.role and len(known) < _MOST_DECLARED:
                own = (
                    name_of(s, self.vocabulary)
                    if s.names
                    else f"a modification of {s.mass:+.4f} Da"
                )
                name, before = known.get(round(s.mass, 3), (own, 0))
                known[round(s.mass, 3)] = name, before + room
        for accession, residue in _EVERYDAY.items():
            if (term := self.vocabulary.get(accession)) and term.mono_mass and residue in letters:
                known.setdefault(round(term.mono_mass, 3), (term.name, letters.count(residue)))
        for count in range(1, _MOST_UNWRITTEN + 1):
            for masses in combinations_with_replacement(known, count):
                if abs(self.mass + sum(masses) - self.written) > self.tolerance:
                    continue
                counts = Counter(masses).items()
                if all(n <= known[mass][1] for mass, n in counts):
                    names = listed(
                        [f"{known[mass][0]} {_TIMES.get(n, f'{n} times')}" for mass, n in counts]
                    )
                    yield (
                        self.mass + sum(masses),
                        f"The gap is that of {names}, {UNWRITTEN}",
                    )


def unimod_guess(
    vocabulary: Vocabulary, peptides: Sequence[Peptide], gap: float, tolerance: float
) -> str:
    """Words for a Unimod entry that would fill a mass gap.

    Only what the peptides have a site for. Substitutions fit nearly any gap.
    """
    near = vocabulary.unimod_near(gap, min(tolerance, _UNIMOD_DALTONS))
    likely = [
        term
        for term in near
        if "AA substitution" not in term.classifications and has_site(term, peptides)
    ]
    for term in sorted(likely, key=lambda term: not term.is_crosslinker):
        return f"The gap is the mass of {term.name} ({term.accession}): is one not written?"
    return ""
