"""Masses in daltons, monoisotopic unless they say otherwise."""

PROTON = 1.00727646688
ELECTRON = 0.00054857991
# From carbon-12 to carbon-13.
ISOTOPE = 1.0033548378

WATER = 18.0105646837
AVERAGE_WATER = 18.01528
AMMONIA = 17.026549101
TRIS = 121.073893222
OXYGEN = 15.9949146196
DINITROGEN = 28.0061480096

# What the free end of a crosslinker takes up, in a dead-end product.
QUENCHERS = {"water": WATER, "ammonia": AMMONIA, "Tris": TRIS}
