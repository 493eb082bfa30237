"""The theoretical m/z of an annotated ion. NaN is a mass that is not known."""

from math import isclose, nan
from typing import NamedTuple

from xlvalidate.chemistry.constants import ELECTRON, PROTON, WATER
from xlvalidate.core.text import listed
from xlvalidate.mzpaf.adducts import net_charge
from xlvalidate.mzpaf.annotation import Ion, Moiety
from xlvalidate.mzpaf.chemistry import Chemistry, Mass
from xlvalidate.mzpaf.links import LinkEnd, attached
from xlvalidate.mzpaf.peptide import WeighedChain, WeighedPeptide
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


class Reading(NamedTuple):
    """One m/z that an annotation can mean."""

    mz: float
    # The residues of the chain of which it is then a fragment.
    chain: str = ""
    # With a link in it, `mz` has the linker and the other chains whole. This is the range of m/z
    # if the linker broke.
    stubs: tuple[float, float] | None = None
    # Whether one more hydrogen is right too.
    may_be_heavier: bool = False


class Recipe(NamedTuple):
    """An ion's mass, but for the part that the analyte gives."""

    ion: Ion
    rest: float
    # How far rounding in the text may have moved it.
    rounding: float
    # Names that are in no vocabulary.
    problems: tuple[str, ...]

    def mz(self, peptide: WeighedPeptide | None, chemistry: Chemistry) -> float:
        """The ion's m/z. NaN if unknown, or if the chains of a crosslink give it several."""
        found = [reading.mz for reading in self.readings(peptide, chemistry)]
        return found[0] if found and all(isclose(it, found[0]) for it in found) else nan

    def readings(self, peptide: WeighedPeptide | None, chemistry: Chemistry) -> list[Reading]:
        """Each m/z that the ion can have.

        mzPAF cannot say of which chain a fragment is, so there is one for each that gives it.
        """
        ion = self.ion
        if not ion.needs_analyte or peptide is None:
            return [Reading(nan if ion.needs_analyte else self.rest / ion.charge)]
        if ion.kind == "precursor":
            return [Reading((self.rest + peptide.mass) / ion.charge)]
        readings = []
        for number, chain in enumerate(peptide.chains):
            if not _chain_misfit(ion, chain):
                bare, heavier = self.rest + _part(ion, chain, chemistry), _is_disputed(ion, chain)
                held = _held(ion, peptide, number)
                linkers, partners = held or (0.0, 0.0)
                # A broken linker leaves anything from nothing to all of itself, and may add water.
                least, most = bare + min(linkers, 0), bare + max(linkers, 0) + WATER
                stubs = (least / ion.charge, most / ion.charge) if held else None
                mz = (bare + linkers + partners) / ion.charge
                readings.append(Reading(mz, chain.residues, stubs, heavier))
        return readings


def recipe(ion: Ion, chemistry: Chemistry, polarity: int = 0) -> Recipe:
    """The recipe for an ion's mass. `polarity` is 1 or -1 when the spectrum says so."""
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


def misfit(ion: Ion, peptide: WeighedPeptide) -> str | None:
    """Why this peptide cannot give that fragment."""
    if ion.kind == "precursor":
        return None
    reasons = [_chain_misfit(ion, chain) for chain in peptide.chains]
    if peptide.is_linear or not all(reasons):
        return reasons[0] if all(reasons) else None
    lengths = [len(chain.residues) for chain in peptide.chains]
    if ion.end > max(lengths):
        return f"the chains have only {listed([str(length) for length in lengths])} residues"
    longest = lengths.index(max(lengths))
    return f"no chain gives it, and in the longest {reasons[longest]}"


def _chain_misfit(ion: Ion, chain: WeighedChain) -> str | None:
    length = len(chain.residues)
    if ion.end > length:
        return f"the peptide has only {length} residues"
    if ion.kind == "internal":
        if ion.end == length:
            return f"residue {length} is the C terminus, which no internal fragment holds"
    elif ion.label[0] == "d" and chain.residues[ion.end - 1] in "GAP":
        return f"residue {ion.end} is {chain.residues[ion.end - 1]}, which gives no d ion"
    return None


def _held(ion: Ion, peptide: WeighedPeptide, number: int) -> tuple[float, float] | None:
    """The masses of the linkers and the other chains that a fragment of that chain holds."""
    if not peptide.links:
        return None
    length = len(peptide.chains[number].residues)
    if ion.kind == "internal":
        span = LinkEnd(number, ion.start - 1, ion.end)
    elif ion.label[0] in "abcd":
        span = LinkEnd(number, 0, ion.end)
    else:
        span = LinkEnd(number, length - ion.end, length)
    held = attached(peptide.links, [chain.mass for chain in peptide.chains], span)
    # The side chain that d, v and w ions lose may be the linked one.
    return (nan, nan) if held and ion.label[:1] in ("d", "v", "w") else held


def _is_disputed(ion: Ion, chain: WeighedChain) -> bool:
    """Whether one more hydrogen is right too, as section 4.4.3 and the ion's structure differ.

    The table's d ion lacks one unless it is branched, and its branched w ion has one too many.
    """
    series = ion.label[:1] if ion.kind == "series" else ""
    if series not in ("d", "w"):
        return False
    is_branched = chain.residues[ion.end - 1 if series == "d" else -ion.end] in "VTI"
    return is_branched == (series == "w")


def _part(ion: Ion, chain: WeighedChain, chemistry: Chemistry) -> float:
    """The mass of the residues that the ion takes from a chain."""
    if ion.kind == "internal":
        return sum(chain.masses[ion.start - 1 : ion.end]) if 0 < ion.start <= ion.end else nan
    series = ion.label[0]
    sums = chain.first if series in "abcd" else chain.last
    if series not in "dvw":
        return sums[ion.end]
    index = ion.end - 1 if series == "d" else -ion.end
    residue = chain.residues[index]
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
    peptide = WeighedPeptide(parse_proforma(ion.detail)[0], chemistry)
    chain = peptide.chains[0]
    length = len(chain.residues)
    if ion.kind == "internal" and length == ion.end - ion.start + 1:
        mass = chain.first[-1] + sum(link.mass for link in peptide.links)
    elif ion.end <= length:
        mass = _part(ion, chain, chemistry) + sum(_held(ion, peptide, 0) or ())
    else:
        mass = nan
    faulty = [Mass(problem=problem) for problem in peptide.problems.values()]
    return [Mass(mass, peptide.rounding), *faulty]


def _group(group: Moiety, chemistry: Chemistry) -> Mass:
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
