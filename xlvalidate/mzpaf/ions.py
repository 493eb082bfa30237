"""The theoretical m/z of an annotated ion. NaN is a mass that is not known."""

from math import isclose, nan
from typing import NamedTuple

from xlvalidate.chemistry.constants import ELECTRON, PROTON
from xlvalidate.mzpaf.adducts import net_charge
from xlvalidate.mzpaf.annotation import Group, Ion
from xlvalidate.mzpaf.chemistry import Chemistry, Mass
from xlvalidate.mzpaf.peptide import Peptide
from xlvalidate.mzpaf.proforma import parse_proforma
from xlvalidate.mzpaf.smiles import parse_smiles

# What each series adds to its residues (mzPAF section 4.4.3). The side-chain ions d, v and w
# count without the residue that is cleaved.
_SERIES = {
    "a": "C-1O-1",
    "b": "H0",
    "c": "NH3",
    "d": "C2H4N",
    "v": "C2H3NO2",
    "w": "C3H4O2",
    "x": "CO2",
    "y": "H2O",
    "z": "ON-1",
}
# What stays of a branched side chain. It adds to the d formula, and replaces a hydrogen of w's.
_BRANCHES = {"V": "CH3", "Ta": "OH", "Tb": "CH3", "Ia": "C2H5", "Ib": "CH3"}
# Fine structure moves the centre of an averaged isotope peak by up to this, per isotope.
_BLEND = 0.003


class Recipe(NamedTuple):
    """An ion's mass, but for the part that the analyte gives."""

    ion: Ion
    rest: float
    # How far rounding in the text may have moved it.
    rounding: float
    # Names that are in no vocabulary.
    problems: tuple[str, ...]

    def mz(self, peptide: Peptide | None, chemistry: Chemistry) -> float:
        """The peptide must be one that `misfit` accepts."""
        ion = self.ion
        if not ion.needs_analyte:
            return self.rest / ion.charge
        return (self.rest + _part(ion, peptide, chemistry)) / ion.charge if peptide else nan


def recipe(ion: Ion, chemistry: Chemistry, polarity: int = 0) -> Recipe:
    """`polarity` is 1 or -1 when the spectrum says so."""
    parts = [*_core(ion, chemistry), *(_group(loss, chemistry) for loss in ion.losses)]
    for times, variant in ion.isotopes:
        shift = chemistry.isotope_shift("13C" if variant in ("", "A") else variant)
        is_vague = variant.isalpha() and variant != "A"
        parts.append(
            Mass(nan if is_vague else times * shift, abs(times) * _BLEND * (variant == "A"))
        )
    return Recipe(
        ion,
        sum(part.value for part in parts) + _carriers(ion, chemistry, polarity),
        sum(part.rounding for part in parts),
        tuple(part.problem for part in parts if part.problem),
    )


def misfit(ion: Ion, peptide: Peptide) -> str | None:
    """Why this peptide cannot give that fragment."""
    if ion.kind == "precursor":
        return None
    length = len(peptide.residues)
    if ion.end > length:
        return f"the peptide has only {length} residues"
    if ion.kind == "internal":
        if ion.end == length and peptide.is_linear:
            return f"residue {length} is the C terminus, which no internal fragment holds"
    elif ion.label[0] == "d" and peptide.is_linear and peptide.residues[ion.end - 1] in "GAP":
        return f"residue {ion.end} is {peptide.residues[ion.end - 1]}, which gives no d ion"
    return None


def may_be_heavier(ion: Ion, peptide: Peptide) -> bool:
    """Whether one more hydrogen is right too, as section 4.4.3 and the ion's structure differ.

    The table's d ion lacks one unless it is branched, and its branched w ion has one too many.
    """
    series = ion.label[:1] if ion.kind == "series" else ""
    if series not in ("d", "w"):
        return False
    is_branched = peptide.residues[ion.end - 1 if series == "d" else -ion.end] in "VTI"
    return is_branched == (series == "w")


def _part(ion: Ion, peptide: Peptide, chemistry: Chemistry) -> float:
    """The mass of the residues that the ion takes from a peptide."""
    if ion.kind == "precursor":
        return peptide.mass
    if ion.kind == "internal":
        return sum(peptide.masses[ion.start - 1 : ion.end]) if 0 < ion.start <= ion.end else nan
    series = ion.label[0]
    sums = peptide.first if series in "abcd" else peptide.last
    if series not in "dvw":
        return sums[ion.end]
    index = ion.end - 1 if series == "d" else -ion.end
    residue = peptide.residues[index]
    if ion.end == 1 and not isclose(sums[1], chemistry.residues.get(residue, nan)):
        # A modification of the terminus stays, and one of the side chain goes.
        return nan
    if series == "v" or residue not in "VTI":
        return sums[ion.end - 1]
    branch = _BRANCHES.get(residue + ion.label[1:])
    if branch is None:
        return nan
    return sums[ion.end - 1] + chemistry.formula(branch + "H-1" * (series == "w"))


def _core(ion: Ion, chemistry: Chemistry) -> list[Mass]:
    if ion.kind in ("series", "internal", "precursor"):
        ends = Mass(chemistry.formula(_SERIES[ion.label[0]]) if ion.kind == "series" else 0.0)
        return [ends, *_own_sequence(ion, chemistry)] if ion.detail else [ends]
    if ion.kind == "immonium":
        residue = Mass(chemistry.residues.get(ion.label, nan) - chemistry.formula("CO"))
        modification = chemistry.modification(ion.detail) if ion.detail else None
        return [residue, modification] if modification else [residue]
    if ion.kind == "reference":
        return [chemistry.reference(ion.label)]
    if ion.kind == "formula":
        return [Mass(chemistry.formula(ion.label))]
    if ion.kind == "smiles":
        atoms, charge = parse_smiles(ion.label)
        return [Mass(nan if charge else chemistry.weigh(atoms))]
    return [Mass()]


def _own_sequence(ion: Ion, chemistry: Chemistry) -> list[Mass]:
    peptide = Peptide(parse_proforma(ion.detail)[0], chemistry)
    length = len(peptide.residues)
    if ion.kind == "internal" and length == ion.end - ion.start + 1:
        mass = peptide.first[-1]
    else:
        mass = _part(ion, peptide, chemistry) if ion.end <= length else nan
    faulty = [Mass(problem=problem) for problem in peptide.problems.values()]
    return [Mass(mass, peptide.rounding), *faulty]


def _group(group: Group, chemistry: Chemistry) -> Mass:
    if not group.is_name:
        return Mass(group.times * chemistry.formula(group.text))
    found = chemistry.reference(group.text)
    return found._replace(value=group.times * found.value)


def _carriers(ion: Ion, chemistry: Chemistry, polarity: int) -> float:
    net = net_charge(ion.adducts) or 0
    of_adduct = (net > 0) - (net < 0)
    if ion.kind == "formula":
        # A formula holds every nucleus of the ion, those of its adduct too.
        return -(polarity or of_adduct or 1) * ion.charge * ELECTRON
    charge = (of_adduct or polarity or 1) * ion.charge
    if not ion.adducts:
        return charge * PROTON
    atoms = sum(_group(each, chemistry).value for each in ion.adducts if each.text != "e")
    return atoms - charge * ELECTRON
