"""Why a calculated m/z is not the one that follows from its peptides."""

from xlvalidate.checks.mzidentml.consistency.mass_guesses import (
    LABEL_MISSING,
    UNWRITTEN,
    Guesses,
    Measured,
    unimod_guess,
)

# A later guess must fit this much better, in daltons: a proton and an isotope differ by 0.004.
_CLEARLY_BETTER = 0.002
# So many distinct gaps are explained for the list of causes. The others count as unexplained.
_MOST_EXPLAINED = 300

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

    def shared_cause(self, unwritten: float, explained: dict[float, str]) -> str:
        """The same words for gaps that one change mends. Far quicker than `cause`.

        `unwritten` is the mass of the fixed modifications that the peptides lack. `explained`
        remembers the cause of each gap that does not hang on the peptide.
        """
        if self.is_looplink():
            return _ONE_COPY
        written, tolerance = self.written, self.tolerance
        others = [*self.other_tables(), *self.halves()]
        for mass in dict.fromkeys((self.mass, self.mass + unwritten)):
            fitting = [
                (abs(guess - written), words)
                for guess, words in self.arithmetic(mass) + others
                if abs(guess - written) <= tolerance
            ]
            if fitting:
                return min(fitting)[1]
        gap = round(self.written - self.mass, 2)
        if gap not in explained and len(explained) < _MOST_EXPLAINED:
            explained[gap] = self.cause()
        if not (cause := explained.get(gap, "")):
            return ""
        return next((kind for end, kind in _KINDS.items() if cause.endswith(end)), cause)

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
        """The guess that fits best. Of those that fit alike, the earliest."""
        if self.is_looplink():
            return _ONE_COPY
        best, cause = self.tolerance + _CLEARLY_BETTER, ""
        for mass, words in self.single_mistakes():
            if (miss := abs(mass - self.written)) < best - _CLEARLY_BETTER:
                best, cause = miss, words
        if cause:
            return cause
        for mass, words in self.unwritten():
            if abs(mass - self.written) <= self.tolerance:
                return words
        gap = self.written - self.mass
        return unimod_guess(self.vocabulary, self.peptides, gap, self.tolerance)
