"""Writes the file that an example of rules/audit/fdr.yaml describes."""

from dataclasses import replace

import yaml

from tests.writers.fdr_results import document, links
from xlvalidate.audit.fdr.groups import Groups


def write(folder, recipe):
    """The file, and the options to run on it."""
    lines = yaml.safe_load(recipe)
    parameters = {"filter": lines.pop("--filter", None)}
    if named := lines.pop("--groups", None):
        parameters["groups"] = groups = Groups()
        for members in named.split(","):
            for protein in members.split():
                groups.add_protein(protein, members)
    level, _, fdr = lines.pop("declared", "").partition(" ")
    numbered = lines.pop("decoys", None) == "numbered"
    matches = []
    for what, how_many in lines.items():
        matches += _matches(what, how_many, len(matches))
    text = document(matches, {level: fdr})
    path = folder / "example.mzid"
    path.write_text(text.replace('"REV_P', '"REV_') if numbered else text, "utf-8")
    return path, {"parameters": parameters}


def _matches(what, how_many, first):
    if kind := {"linear": "linear", "without a second half": "crosslink"}.get(what):
        return [replace(m, second=None, kind=kind) for m in links("self", how_many, first=first)]
    counts = {name.lower(): int(n) for n, name in map(str.split, how_many.split(","))}
    proteins = what.split()[1::2] if what.startswith("between") else None
    return links(what, **counts, first=first, proteins=proteins)
