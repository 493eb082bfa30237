"""Constants, tolerances and isotope errors. It knows no format."""
