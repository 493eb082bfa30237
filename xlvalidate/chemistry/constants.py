"""Masses in daltons."""

WATER = 18.0105646863
PROTON = 1.00727646688
# From carbon-12 to carbon-13.
ISOTOPE = 1.00335
MOST_ISOTOPES = 4
