"""How far an experimental m/z is from the calculated one, and why."""

from xlvalidate.checks.mzidentml.consistency.mass_guesses import HEAVY_LINKERS, unimod_guess
from xlvalidate.chemistry.constants import ISOTOPE, PROTON
from xlvalidate.chemistry.isotopes import isotope_residual
from xlvalidate.chemistry.tolerance import Tolerance
from xlvalidate.model.entities import Match
from xlvalidate.vocabulary import Vocabulary


def why_apart(
    vocabulary: Vocabulary, match: Match, theory: float, allowed: float, isotopes: float
) -> str:
    mz, charge = match.mz or 0.0, match.charge or 1
    size = abs(charge)
    gap, mass = (mz - theory) * size, theory * size - charge * PROTON
    if not mz:
        return "The experimental m/z was not filled in."
    if min(abs(mz - mass), abs(mz - mass - PROTON)) <= allowed:
        return "The experimental value is a mass, not m/z."
    for other in range(1, 10):
        if (
            abs(isotope_residual((mz - PROTON) * other - mass, isotopes)) <= allowed
            and other != size
        ):
            return f"The experimental m/z is that of charge {other}."
    if allowed > 0.25:
        return ""
    if any(peptide and peptide.form.ends for peptide in match.peptides):
        by_isotopes = abs(isotope_residual(gap, max(HEAVY_LINKERS)))
        for count, shift in HEAVY_LINKERS.items():
            if abs(gap - shift) <= min(allowed, by_isotopes):
                return f"That is the gap to a heavy linker (d{count})."
    if abs(gap) < 12 and abs(gap - (steps := round(gap / ISOTOPE)) * ISOTOPE) <= allowed:
        return f"That is {steps:+d} isotope peaks."
    if (rest := abs(isotope_residual(gap, isotopes))) < 100e-6 * mass:
        left = _beyond(rest / mass * 1e6, allowed / mass * 1e6, 1).lstrip("+")
        shifted = f"An isotope shift leaves {left} ppm. " * (rest != abs(gap))
        return f"{shifted}Were the spectra recalibrated, or is the tolerance misstated?"
    return unimod_guess(vocabulary, [*filter(None, match.peptides)], gap, allowed)


def gap_in_words(mz: float, theory: float, size: int, tolerance: Tolerance) -> str:
    in_ppm = tolerance.unit == "ppm"
    daltons = _beyond((mz - theory) * size, 0 if in_ppm else tolerance.value, 4)
    return f"{daltons} Da ({_beyond((mz / theory - 1) * 1e6, tolerance.value * in_ppm, 1)} ppm)"


def _beyond(value: float, limit: float, digits: int) -> str:
    """With enough digits to show that it is beyond the limit, if it is."""
    while digits < 9 and round(abs(value), digits) <= round(limit, digits) < abs(value):
        digits += 1
    return f"{value:+.{digits}f}"
