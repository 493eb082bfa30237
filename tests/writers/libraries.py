"""Valid mzSpecLib libraries of any size, with invented peptides and true annotations."""

import json
import random
import sys
from itertools import accumulate, count
from pathlib import Path

from pyteomics.mass import std_aa_mass

PROTON, WATER, AMMONIA, ISOTOPE = 1.00727646677, 18.0105646837, 17.0265491, 1.003355
MODIFIED = {"C": ("Carbamidomethyl", 57.021464), "M": ("Oxidation", 15.994915)}
HEADER = [
    (None, "MS:1003186", "library format version", "1.0"),
    (None, "MS:1003188", "library name", "synthetic"),
]
SUFFIXES = [("", 0)] * 5 + [("-H2O", -WATER), ("-NH3", -AMMONIA), ("+i", ISOTOPE)]


def peaks_of(masses, charge, rng, annotated):
    first, last = list(accumulate(masses)), list(accumulate(reversed(masses)))
    peaks = {}
    for _ in range(rng.randint(40, 160)):
        if rng.random() > annotated:
            peaks[round(rng.uniform(100, 1800), 4)] = "?"
            continue
        n, kind = rng.randrange(1, len(masses)), rng.choice("bbbyyyyam")
        name, mass = f"{kind}{n}", last[n - 1] + WATER if kind == "y" else first[n - 1]
        if kind == "a":
            mass -= 27.9949146
        elif kind == "m":
            start, end = sorted(rng.sample(range(2, len(masses)), 2))
            name, mass = f"m{start}:{end}", first[end - 1] - first[start - 2]
        (suffix, shift), z = rng.choice(SUFFIXES), rng.choice([1, 1, charge - 1])
        theory = (mass + shift) / z + PROTON
        mz = round(theory * (1 + rng.gauss(0, 4e-6)), 4)
        peaks[mz] = f"{name}{suffix}{f'^{z}' * (z > 1)}/{(mz - theory) / theory * 1e6:.1f}ppm"
    return [(mz, round(rng.expovariate(1e-4), 1), peaks[mz]) for mz in sorted(peaks)]


def entry(rng, annotated):
    """The attributes of a spectrum, its analyte and its interpretation; and its peaks."""
    residues = "".join(rng.choices("ACDEFGHILMNPQSTVWY", k=rng.randint(6, 24))) + rng.choice("KR")
    masses = [std_aa_mass[each] + MODIFIED.get(each, ("", 0))[1] for each in residues]
    charge, mass = rng.choice([2, 2, 3, 4]), sum(masses) + WATER
    ion = "".join(f"{r}[{MODIFIED[r][0]}]" if r in MODIFIED else r for r in residues) + f"/{charge}"
    peaks = peaks_of(masses, charge, rng, annotated)
    spectrum = [
        (None, "MS:1003061", "library spectrum name", ion),
        (None, "MS:1003065", "spectrum aggregation type", ("MS:1003066", "singleton spectrum")),
        (None, "MS:1000744", "selected ion m/z", round(mass / charge + PROTON, 4)),
        (1, "MS:1000894", "retention time", round(rng.uniform(5, 120), 2)),
        (1, "UO:0000000", "unit", ("UO:0000031", "minute")),
        (None, "MS:1003057", "scan number", rng.randrange(1, 90000)),
        (None, "MS:1003059", "number of peaks", len(peaks)),
    ]
    analyte = [
        (None, "MS:1003270", "proforma peptidoform ion notation", ion),
        (None, "MS:1000888", "stripped peptide sequence", residues),
        (None, "MS:1001117", "theoretical neutral mass", round(mass, 5)),
    ]
    for group in range(1, rng.randint(2, 4)):
        analyte += [
            (group, "MS:1000885", "protein accession", f"P{rng.randrange(10000, 99999)}"),
            (group, "MS:1001045", "cleavage agent name", ("MS:1001251", "Trypsin")),
        ]
    scores = [(None, "MS:1002354", "PSM-level q-value", round(rng.uniform(0, 0.01), 5))]
    return spectrum, analyte, scores, peaks


def lines(attributes):
    return "".join(
        f"{f'[{group}]' if group else ''}{accession}|{name}="
        f"{'|'.join(value) if isinstance(value, tuple) else value}\n"
        for group, accession, name, value in attributes
    )


def objects(attributes):
    found = []
    for group, accession, name, value in attributes:
        found.append({"accession": accession, "name": name, "value": value})
        if isinstance(value, tuple):
            found[-1] |= {"value_accession": value[0], "value": value[1]}
        if group:
            found[-1]["cv_param_group"] = group
    return found


def as_text(key, spectrum, analyte, scores, peaks):
    return (
        f"<Spectrum={key}>\n{lines(spectrum)}<Analyte=1>\n{lines(analyte)}"
        f"<Interpretation=1>\n{lines(scores)}<Peaks>\n"
        + "".join(f"{mz}\t{intensity}\t{text}\n" for mz, intensity, text in peaks)
    )


def as_json(key, spectrum, analyte, scores, peaks):
    found = {
        "attributes": objects([(None, "MS:1003237", "library spectrum key", key), *spectrum]),
        "analytes": {"1": {"id": "1", "attributes": objects(analyte)}},
        "interpretations": {"1": {"id": "1", "attributes": objects(scores)}},
        **dict(
            zip(("mzs", "intensities", "peak_annotations"), zip(*peaks, strict=True), strict=True)
        ),
    }
    return "," * (key > 1) + json.dumps(found, indent=2)


def write_library(path, megabytes, annotated=0.6):
    """JSON if the path says so. Returns the numbers of spectra and of peaks."""
    rng, is_json, total = random.Random(1), path.suffix == ".json", 0
    with path.open("w") as file:
        head = json.dumps({"format_version": "1.0", "attributes": objects(HEADER)})[:-1]
        size = file.write(f'{head}, "spectra": [' if is_json else f"<mzSpecLib>\n{lines(HEADER)}")
        for key in count(1):
            parts = entry(rng, annotated)
            total += len(parts[-1])
            size += file.write((as_json if is_json else as_text)(key, *parts))
            if size >= megabytes * 1e6:
                file.write("]}\n" * is_json)
                return key, total


if __name__ == "__main__":
    print(json.dumps(write_library(Path(sys.argv[1]), float(sys.argv[2]))))
