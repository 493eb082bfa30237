"""A simulation of the two-species experiment of Fischer and Rappsilber (2024), with known truth.

Each species is crosslinked and measured by itself, and both are searched together. A wrong match
draws its peptides evenly from all targets and decoys. Every figure is read from `xlvalidate fdr`.
"""

import csv
import random
from statistics import mean

from tests.writers.fdr_results import Match, Peptide, audit_file, document, sequence
from xlvalidate.audit.fdr.group_files import read_groups

SPECIES = ("A", "B")
AT_FDR = 0.02
_PEPTIDES = 40


def simulate(seed, scale=1.0):
    """The matches, whether each is right, and a table of groups."""
    rng = random.Random(seed)
    size = round(300 * scale)
    species_of = [name for name in SPECIES for _ in range(size)]

    def peptide(protein, decoy=False):
        at = rng.randrange(_PEPTIDES)
        place = f"{'~REV_' * decoy}{species_of[protein]}{protein}:{10 * at + 1}"
        return Peptide(sequence((2 * protein + decoy) * _PEPTIDES + at), place)

    def any_peptide():
        return peptide(rng.randrange(len(species_of)), rng.random() < 0.5)

    right, wrong = [], []
    for number, run in enumerate(SPECIES):
        # Half of the proteins are abundant enough to be seen, and those form pairs.
        seen = range(number * size, number * size + size // 2)
        partners = [rng.sample(seen, 2) for _ in range(size // 3)]
        ends = [[rng.choice(seen)] * 2 for _ in range(round(600 * scale))]
        ends += [rng.choice(partners) for _ in range(round(400 * scale))]
        right += [Match(*map(peptide, e), score=rng.gauss(11, 3), run=run) for e in ends]
        for _ in range(round(200 * scale)):
            first = peptide(rng.choice(seen))
            right.append(Match(first, score=rng.gauss(11, 3), run=run, kind="monolink"))
        for _ in range(round(8000 * scale)):
            wrong.append(Match(any_peptide(), any_peptide(), score=_chance(rng), run=run))
        for _ in range(round(10 * scale)):
            wrong.append(Match(any_peptide(), score=_chance(rng), run=run, kind="monolink"))
    # As in the paper, the search keeps scores of 5 or more.
    right = [match for match in right if match.score >= 5]
    table = ["accession,run,group", *(f",{name},{name}" for name in SPECIES)]
    table += [f"{name}{protein},,{name}" for protein, name in enumerate(species_of)]
    return right + wrong, [True] * len(right) + [False] * len(wrong), "\n".join(table)


def _chance(rng):
    return 5 + rng.expovariate(1)


def experiment(folder, seed, scale=1.0):
    """For each filter, the figures of the heteromeric unique CSMs."""
    matches, truth, table = simulate(seed, scale)
    path, listing, groups = folder / "two-species.mzid", folder / "kept.tsv", folder / "groups.csv"
    path.write_text(document(matches), "utf-8")
    groups.write_text(table, "utf-8")
    options = {"at_fdr": AT_FDR, "groups": read_groups([str(groups)]), "export": str(listing)}
    outcomes = {}
    for name in (None, "mi", "ec"):
        file = audit_file(path, filter=name, **options)
        with listing.open(encoding="utf-8") as kept:
            rows = list(csv.DictReader(kept, dialect="excel-tab"))
        targets = [row for row in rows if (row["link"], row["class"]) == ("heteromeric", "TT")]
        cut = file.extra["fdr"]["entrapment"]["levels"]["csm"]["heteromeric"]
        outcomes[name or "none"] = {
            "eTP before the cut": file.extra["levels"]["csm"]["heteromeric"]["etp"],
            "fails the true-positive test": "fdr-true-positives-rise" in file.rules,
            "TT at the cut": cut["TT"],
            "decoy FDR": max(cut["TD"] - cut["DD"], 0) / cut["TT"],
            "known error": cut["known_error"],
            "true error": mean(not truth[int(r["spectrum"].split("=")[1])] for r in targets),
            "warns of hidden error": "fdr-hidden-error" in file.rules,
        }
    return outcomes
