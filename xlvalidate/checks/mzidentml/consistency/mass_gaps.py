"""Why a calculated m/z is not the one that follows from its peptides."""

import math
from itertools import chain

from xlvalidate.checks.mzidentml.consistency.mass_guesses import (
    LABEL_MISSING,
    UNWRITTEN,
    Guess,
    Guesses,
    Measured,
    unimod_guess,
)

# A later guess must fit this much better, in daltons: a proton and an isotope differ by 0.004.
_CLEARLY_BETTER = 0.002
# So many distinct gaps are explained for the list of causes. The others count as unexplained.
_MOST_EXPLAINED = 300
# Up to this gap in daltons, isotope peaks and water lie close to labels and modifications.
_CROWDED = 20
# In daltons: a miss that is a poor fit, and the widest tolerance of an m/z that counts as exact.
_POOR_FIT, _EXACT = 0.015, 0.05

# By a rounded gap, and whether the match has a link: the gap of the best guess, and its words.
Explained = dict[tuple[float, bool], Guess]

_ADVICE: dict[Measured, str] = {
    "written": "The experimental m/z agrees with the written one, so do not just recalculate it. "
    "See first whether the Peptides, their modifications and the charge are what was matched.",
    "peptides": "The experimental m/z agrees with the Peptides, so correct the calculated one.",
    "neither": "See that the Peptides have all their modifications before you recalculate it.",
}
# By how they end: causes that differ from peptide to peptide, and what they have in common.
_KINDS = {
    LABEL_MISSING: LABEL_MISSING,
    UNWRITTEN: "The gaps are those of modifications that the Peptides do not show.",
}
_ONE_COPY = "It is that of one copy with the linker, as is the precursor: a looplink."
_LOOPLINK = (
    "The m/z is right. Write a looplink as one item, whose one Peptide holds both the donor and "
    "the acceptor."
)


class Gap(Guesses):
    """The gap between a calculated m/z and its peptides' mass, and the guess that explains it."""

    def advice(self) -> str:
        return _LOOPLINK if self.is_looplink() else _ADVICE[self.measured()]

    def shared_cause(self, unwritten: float, explained: Explained) -> str:
        """The same words for gaps that one change mends. Far quicker than `cause`.

        `unwritten` is the mass of the fixed modifications that the peptides lack. `explained`
        remembers the cause of each gap that does not hang on the peptide.
        """
        if self.is_looplink():
            return _ONE_COPY
        miss, cause = self._quick_guess(unwritten)
        gap = self.written - self.mass
        if cause and (miss <= _CLEARLY_BETTER or abs(gap) > _CROWDED):
            return cause
        key = round(gap, 2), any(peptide.form.ends for peptide in self.peptides)
        if key not in explained and len(explained) < _MOST_EXPLAINED:
            mass, words = self._best_guess()
            explained[key] = mass - self.mass, words
        shift, words = explained.get(key, (math.inf, ""))
        if cause and abs(shift - gap) >= miss - _CLEARLY_BETTER:
            return cause
        return next((kind for end, kind in _KINDS.items() if words.endswith(end)), words)

    def _quick_guess(self, unwritten: float) -> tuple[float, str]:
        """The best slip of arithmetic, if any fits, after the daltons by which it misses."""
        others = [*self.other_tables(), *self.halves()]
        for mass in dict.fromkeys((self.mass, self.mass + unwritten)):
            fitting = [
                (abs(guess - self.written), words)
                for guess, words in self.arithmetic(mass) + others
                if abs(guess - self.written) <= self.tolerance
            ]
            if fitting:
                return min(fitting)
        return math.inf, ""

    def is_looplink(self) -> bool:
        """Whether what was measured is one copy of a peptide that is linked to its twin."""
        if len(self.peptides) != 2 or self.peptides[0].sequence != self.peptides[1].sequence:
            return False
        if self.measured() != "written":
            return False
        sites = {end.location for peptide in self.peptides for end in peptide.open_ends}
        copies = [mass for mass, _ in self.halves()][1::2]
        fits = any(abs(mass - self.written) <= self.tolerance for mass in copies)
        return len(sites) == 2 and fits

    def cause(self) -> str:
        return _ONE_COPY if self.is_looplink() else self._best_guess()[1]

    def _best_guess(self) -> Guess:
        """The guess that fits best. Of those that fit alike, the earliest."""
        best, least = (math.inf, ""), self.tolerance + _CLEARLY_BETTER
        for mass, words in chain(self.single_mistakes(), self.unwritten()):
            if (miss := abs(mass - self.written)) < least - _CLEARLY_BETTER:
                best, least = (mass, words), miss
            if least <= _CLEARLY_BETTER:
                return best
        # Unimod has an entry near many a gap, so it only beats a poor fit to an exact m/z.
        if best[1] and (least < _POOR_FIT or self.tolerance > _EXACT):
            return best
        gap = self.written - self.mass
        words = unimod_guess(self.vocabulary, self.peptides, gap, self.tolerance)
        return (self.written, words) if words else best
