"""From mzPAF's object model, as JSON holds it, to the string that says the same."""

from decimal import Decimal
from typing import Any

_CORES = {
    "peptide": "{series}{position}",
    "internal": "m{start_position}:{end_position}",
    "precursor": "p",
    "immonium": "I{amino_acid}",
    "reference": "r[{reference}]",
    "named_compound": "_{{{compound_name}}}",
    "formula": "f{{{formula}}}",
    "smiles": "s{{{smiles}}}",
    "unannotated": "?",
}


def annotation_text(found: Any) -> str | None:
    """The mzPAF string for an annotation object.

    None when it is not such an object. Whether its parts are right is for the parser to say.
    """
    try:
        molecule = found["molecule_description"]
        analyte, charge = found.get("analyte_reference"), found.get("charge")
        error, confidence = found.get("mass_error"), found.get("confidence")
        adducts = "".join(
            _signed(each.removeprefix("M") if each[:2] in ("M+", "M-") else each)
            for each in found.get("adducts") or ()
        )
        return "".join(
            [
                "" if analyte is None else f"{analyte}@",
                _CORES[molecule["series_label"]].format_map(molecule),
                str(molecule.get("unannotated_label") or ""),
                f"{{{molecule['sequence']}}}" if molecule.get("sequence") else "",
                f"[{molecule['modification']}]" if molecule.get("modification") else "",
                *map(_signed, found.get("neutral_losses") or ()),
                *map(_isotope, _listed(found.get("isotope"))),
                f"[M{adducts}]" if adducts else "",
                "" if charge in (None, 1) else f"^{charge}",
                f"/{_plain(error['value'])}{'ppm' * (error.get('unit') == 'ppm')}" if error else "",
                "" if confidence is None else f"*{_plain(confidence)}",
            ]
        )
    except (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError):
        return None


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value] if value else []


def _signed(text: str) -> str:
    return text if text.startswith(("+", "-")) else f"+{text}"


def _plain(number: float) -> str:
    """Without an exponent, which the string form does not have."""
    return f"{Decimal(repr(float(number))):f}"


def _isotope(found: Any) -> str:
    count, variant = (
        (found, None) if isinstance(found, int) else (found["isotope"], found.get("variant"))
    )
    name = ""
    if variant:
        name = "A" if variant.get("averaged") else f"{variant['nucleon_count']}{variant['element']}"
    return {1: "+", -1: "-"}.get(count, f"{count:+d}") + f"i{name}" if count else ""
