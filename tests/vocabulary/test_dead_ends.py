"""Every dead-end product of XLMOD, with the errata applied, weighs what its reagent gives."""

import re

from xlvalidate.chemistry.constants import AMMONIA, OXYGEN, WATER
from xlvalidate.core.values import rounding

METHYLENE = 14.01565
ADDED = {
    "hydrolyzed": WATER,
    "hydrolized": WATER,
    "ammonium amidated": AMMONIA,
    "oxidized": OXYGEN,
    "alkenized": -METHYLENE,
    "thioesterized": None,
}


def formula_mass(formula, vocabulary):
    masses = {**vocabulary.isotope_masses, "D": vocabulary.isotope_masses["2H"]}
    parts = re.findall(r"(-?)(\d*[A-Z][a-z]?)(\d*)", formula)
    return sum(masses[name] * int(sign + (count or "1")) for sign, name, count in parts)


def test_products_fit_their_reagents(vocabulary):
    weighed, misfits = 0, []
    for product in vocabulary.search("XLMOD:01"):
        found = re.fullmatch(f"({'|'.join(ADDED)}) (.+)", product.name)
        if not found or product.mono_mass is None:
            continue
        reagent, added = vocabulary.named(found[2], "XLMOD")[0], ADDED[found[1]]
        if reagent.mono_mass is not None and added:
            expected = reagent.mono_mass + added
        elif product.composition:
            expected = formula_mass(product.composition, vocabulary)
        else:
            # Only this reagent has no mass to begin with. Any other's was dropped as wrong.
            assert reagent.name == "SuDP"
            continue
        weighed += 1
        if abs(product.mono_mass - expected) > max(0.002, 2 * rounding(str(product.mono_mass))):
            misfits.append((product.label, product.mono_mass, expected))
    assert misfits == []
    assert weighed > 90
