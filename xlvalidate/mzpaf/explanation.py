"""An annotation in words."""

from collections.abc import Iterator
from math import isnan

from xlvalidate.mzpaf.annotation import Annotation, Ion, Isotope, Moiety
from xlvalidate.mzpaf.chemistry import Chemistry
from xlvalidate.mzpaf.ions import Recipe, misfit
from xlvalidate.mzpaf.peptide import WeighedPeptide

Row = tuple[str, str]


def explain(
    annotation: Annotation, recipe: Recipe, peptide: WeighedPeptide | None, chemistry: Chemistry
) -> Iterator[Row]:
    ion = annotation.ion
    if peptide and ion.needs_analyte and misfit(ion, peptide):
        mz, peptide, lacking = float("nan"), None, "none"
    else:
        mz = recipe.mz(peptide, chemistry)
        needed = ion.needs_analyte and peptide is None
        lacking = "needs --peptide" if needed else "cannot be computed for this ion"
    if ion.analyte is not None:
        yield "analyte", str(ion.analyte) if ion.analyte else "0, an unspecified contaminant"
    yield "ion", _ion(ion, peptide)
    for loss in ion.losses:
        yield "loss" if loss.times < 0 else "gain", _group(loss)
    for isotope in ion.isotopes:
        yield "isotope", _isotope(isotope)
    for adduct in ion.adducts:
        yield "adduct", f"{'plus' if adduct.times > 0 else 'minus'} {_group(adduct)}"
    yield "charge", str(ion.charge)
    readings = recipe.readings(peptide, chemistry)
    if readings[1:] and isnan(mz):
        for reading in readings:
            shown = lacking if isnan(reading.mz) else f"{reading.mz:.5f}"
            linked = ", with all that is linked to it" * bool(reading.stubs)
            yield "theoretical m/z", f"{shown}, as a fragment of {reading.chain}{linked}"
    else:
        yield "theoretical m/z", lacking if isnan(mz) else f"{mz:.5f}"
    if annotation.error:
        unit = "ppm" if annotation.in_ppm else "m/z"
        yield "mass error", f"{annotation.error} {unit}, observed minus theoretical"
        if not isnan(mz):
            error = float(annotation.error) * (mz / 1e6 if annotation.in_ppm else 1)
            yield "observed m/z", f"{mz + error:.5f}"
    if annotation.confidence:
        yield "confidence", annotation.confidence
    if ion.auxiliary:
        yield "auxiliary", "another peak is the main one of this ion"


def _ion(ion: Ion, peptide: WeighedPeptide | None) -> str:
    residues = peptide.residues if peptide and peptide.is_linear else ""
    if ion.kind == "series":
        from_n = ion.label[0] in "abcd"
        shown = ion.detail or (residues[: ion.end] if from_n else residues[-ion.end :])
        count = "residue" if ion.end == 1 else f"{ion.end} residues"
        text = f"{ion.label} ion of the {'first' if from_n else 'last'} {count}"
    elif ion.kind == "internal":
        shown = ion.detail or residues[ion.start - 1 : ion.end]
        text = f"internal fragment of residues {ion.start} to {ion.end}"
    else:
        return {
            "precursor": "the precursor",
            "immonium": f"immonium ion of {ion.label}" + f" with {ion.detail}" * bool(ion.detail),
            "reference": f"the reference molecule {ion.label}",
            "named": f"the compound {ion.label}",
            "formula": f"an ion of the formula {ion.label}",
            "smiles": f"the molecule of the SMILES string {ion.label}",
            "unknown": f"unknown ion {ion.label}".strip(),
        }[ion.kind]
    return f"{text}, {shown}" if shown else text


def _group(group: Moiety) -> str:
    name = "electron" if group.text == "e" else group.text
    return name if abs(group.times) == 1 else f"{abs(group.times)} x {name}"


def _isotope(isotope: Isotope) -> str:
    side = "above" if isotope.times > 0 else "below"
    variant = {"": "", "A": ", averaged over the elements"}.get(isotope.variant)
    by = f", by {isotope.variant}" if variant is None else variant
    return f"{abs(isotope.times)} {side} the monoisotopic peak{by}"
