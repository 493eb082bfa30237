"""Writes the file that an example of rules/audit/fdr.yaml describes."""

from dataclasses import replace

import yaml

from tests.writers.fdr_results import document, links
from xlvalidate.audit.fdr.check import read_part
from xlvalidate.audit.fdr.groups import Groups
from xlvalidate.engine.options import RunOptions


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
    runs = lines.pop("runs with these targets, and decoys of their own", 1)
    matches = []
    for what, how_many in lines.items():
        matches += _matches(what, how_many, len(matches))
    text = document(matches, {level: fdr})
    path = folder / "example.mzid"
    path.write_text(text.replace('"REV_P', '"REV_') if numbered else text, "utf-8")
    others = [_other_run(folder, n, lines, {level: fdr}) for n in range(1, runs)]
    return path, {"parameters": parameters | {"together": others}}


def _other_run(folder, number, lines, thresholds):
    counts = {link: _counts(how_many) for link, how_many in lines.items()}
    matches = []
    for link, of_link in counts.items():
        matches += links(link, of_link.pop("tt"), first=len(matches))
        matches += links(link, **of_link, first=1000 * number)
    path = folder / f"run{number}.mzid"
    path.write_text(document(matches, thresholds), "utf-8")
    return read_part(str(path), RunOptions(), lambda *_: None)


def _counts(how_many):
    return {name.lower(): int(n) for n, name in map(str.split, how_many.split(","))}


def _matches(what, how_many, first):
    if kind := {"linear": "linear", "without a second half": "crosslink"}.get(what):
        return [replace(m, second=None, kind=kind) for m in links("self", how_many, first=first)]
    proteins = what.split()[1::2] if what.startswith("between") else None
    return links(what, **_counts(how_many), first=first, proteins=proteins)
