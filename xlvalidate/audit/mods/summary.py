"""A survey as the JSON values of a report."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import reduce
from typing import Any

import numpy as np

from xlvalidate.audit.mods.candidates import Candidate, Ranking
from xlvalidate.audit.mods.competition import ScreenHit
from xlvalidate.audit.mods.database import MOST_RESIDUES
from xlvalidate.audit.mods.enzyme import LONGEST, SHORTEST
from xlvalidate.audit.mods.ions import fragment_charges, layout_of, to_mz
from xlvalidate.audit.mods.matches import PassingMatch
from xlvalidate.audit.mods.molecule import DeclaredModification, Molecule, SiteMass
from xlvalidate.audit.mods.naming import MassNames
from xlvalidate.audit.mods.score import Peaks
from xlvalidate.audit.mods.support import Support
from xlvalidate.audit.mods.survey import FATES, Survey

Json = dict[str, Any]

MOST_CANDIDATES = 2000
_MOST_DECOYS = 200
_MOST_NAMES = 5
# Every significant candidate gets an annotated spectrum, up to this many.
_MOST_EXAMPLES = 12
_FEWEST_EXAMPLES = 3
_UNEXPLAINED_PEAKS_SHOWN = 100


def summarise(
    survey: Survey, matches: Sequence[PassingMatch], ranking: Ranking, names: MassNames
) -> Json:
    ordered = sorted(ranking.candidates, key=lambda one: (not one.significant, not one.stands_out))
    listed = [one for n, one in enumerate(ordered) if n < MOST_CANDIDATES or one.stands_out]
    decoys = sorted(ranking.decoys, key=lambda one: -one.score)[:_MOST_DECOYS]
    candidates = [_candidate(candidate, names) for candidate in listed]
    for index, example in _examples(listed, survey).items():
        candidates[index]["example"] = example
    unmodified = survey.tally.unmodified
    return {
        "spectra": {fate: sum(len(run[fate]) for run in survey.fates) for fate in FATES},
        "searches": [
            {
                "protocol": protocol.spot.id,
                "ion_series": list(search.series),
                "ion_series_learnt": not protocol.series,
                "fragment_tolerance": str(search.fragment),
                "parent_tolerance": str(search.parent),
            }
            for protocol, search in survey.searches.items()
        ],
        "audit": {
            "passing": len(matches),
            "modified": sum(bool(m.molecule and m.molecule.variable) for m in matches),
            "audited": survey.tally.audited,
            "unmodified": _support(unmodified),
            "pairs": {"tested": survey.tally.pairs.tested, "weak": survey.tally.pairs.weak},
            "modifications": [
                {
                    "name": one.name,
                    "mass": round(one.mass, 4),
                    "residues": sorted(one.residues),
                    **_support(one),
                    "rival_preferred": one.rival_preferred,
                    "localised": one.localised,
                    "systematic": one.stands_out(unmodified),
                }
                for one in survey.tally.modified
            ],
        },
        "screen": {
            "asked": survey.options.screen,
            "ran": survey.screens,
            "mass_range": list(survey.options.mass_range),
            "identified": len(survey.identified),
            "backbones": len(survey.backbones),
            "database": _database(survey),
            "before_search": survey.before_search,
            "fitting": _fitting(survey),
            "groups": len(ranking.candidates),
            "evidence_needed": round(ranking.threshold, 3),
            "decoys": [[round(d.mass, 4), round(d.score, 3)] for d in decoys],
        },
        "candidates": candidates,
    }


def _database(survey: Survey) -> Json:
    database, protocols = survey.database, list(dict.fromkeys(run.protocol for run in survey.runs))
    enzyme, carried = protocols[0].enzyme, survey.digests.carried
    reagents = (reagent for protocol in protocols for reagent in survey.reagents(protocol))
    return {
        "files": list(database.files),
        "own_sequences": database.has_own,
        "proteins": len(database.sequences),
        "proteins_offered": database.offered,
        "most_residues": MOST_RESIDUES,
        "peptides": survey.digests.peptides,
        "lengths": [SHORTEST, LONGEST],
        "enzyme": enzyme.name,
        "enzyme_assumed": enzyme.assumed,
        "missed_cleavages": enzyme.missed_cleavages,
        "linkers": list(dict.fromkeys(reagent.linker.name for reagent in reagents)),
        "fixed": [_declared(one) for one in protocols[0].fixed],
        "variable": [_declared(one) for one, has_room in carried.items() if has_room],
        "variable_left_out": [_declared(one) for one, has_room in carried.items() if not has_room],
        "most_variable": survey.digests.most_variable,
    }


def _declared(one: DeclaredModification) -> Json:
    sites = [one.in_words(site) for site in one.sites]
    return {"name": one.name, "mass": round(one.mass, 6), "sites": sites}


def _fitting(survey: Survey) -> Json:
    """How many spectra clearly fit a target, and how many a decoy; and what the former show."""
    decoys = Counter(hit.is_decoy for hit in survey.hits if hit.is_clear)
    counts: Json = {"targets": decoys[False], "decoys": decoys[True]}
    if survey.accuracy:
        counts["offset_ppm"] = round(survey.accuracy.offset_ppm, 1) + 0.0
    return counts


def _support(support: Support) -> Json:
    count = support.matches
    return {
        "matches": count,
        "unsupported": support.unsupported,
        "mean_score": round(support.score_sum / count, 3) if count else None,
        "mean_shuffled_score": round(support.shuffled_sum / count, 3) + 0.0 if count else None,
    }


def _candidate(candidate: Candidate, names: MassNames) -> Json:
    near = names.near(candidate.mass, candidate.tolerance)
    fitting = names.fitting(candidate.mass, candidate.tolerance, candidate.sites)
    searched = names.was_searched(candidate.mass, candidate.tolerance, candidate.residue)
    entry = {
        "mass": round(candidate.mass, 4),
        "residues": [candidate.residue],
        "names": list(dict.fromkeys(name.text for name in fitting or near))[:_MOST_NAMES],
        "spectra": len(candidate.hits),
        "score": round(candidate.score, 4),
        "z": round(candidate.z, 3),
        "significant": candidate.significant,
        "stands_out": candidate.stands_out,
        "tolerance": round(candidate.tolerance, 4),
        "evidence": round(candidate.evidence, 3),
        "backbones": candidate.backbones,
        "known_site": bool(fitting),
        "searched": searched,
        "on_several_sites": candidate.on_several_sites,
    }
    words = {"advice": candidate.advice, "explanation": candidate.explanation}
    return entry | {key: text for key, text in words.items() if text}


def _examples(candidates: Sequence[Candidate], survey: Survey) -> dict[int, Json]:
    """The best spectrum of each top candidate, by the candidate's index."""
    order = sorted(range(len(candidates)), key=lambda index: not candidates[index].significant)
    significant = Counter(candidate.significant for candidate in candidates)[True]
    best = {
        index: max(candidates[index].hits, key=lambda pair: pair[0].score)
        for index in order[: min(max(significant, _FEWEST_EXAMPLES), _MOST_EXAMPLES)]
    }
    # A spectrum with a mass on two kinds of site may be the best of both.
    indexes = defaultdict(list)
    for index, (hit, _) in best.items():
        indexes[hit.spectrum].append(index)
    examples = {}
    for number, run in enumerate(survey.runs):
        search = survey.searches[run.protocol]
        spectra = run.read(position for at, position in indexes if at == number)
        for spectrum, index in ((s, i) for s in spectra for i in indexes[number, s.position]):
            hit, site = best[index]
            sites = [one.position for one in hit.sites] or [site]
            molecule = reduce(
                Molecule.adding, (SiteMass(p, hit.shift) for p in sites), hit.molecule
            )
            if peaks := Peaks.of(spectrum, search.fragment):
                examples[index] = {
                    "peak_list": run.peak_list.name,
                    "spectrum": spectrum.id or f"index={spectrum.position}",
                    "match": str(molecule),
                    "charge": hit.charge,
                    "score": round(hit.score, 3),
                    "peaks": _annotated(peaks, molecule, hit, sites, search.series),
                }
    return examples


def _annotated(
    peaks: Peaks, molecule: Molecule, hit: ScreenHit, sites: Sequence[int], series: tuple[str, ...]
) -> list[list[Any]]:
    """For each peak: m/z, per cent of the tallest, its ion or "", whether that holds a site."""
    layout, charges = layout_of(molecule, series), fragment_charges(hit.charge)
    holds = np.sum([layout.holding(site) for site in sites], axis=0)
    mz = to_mz(layout.masses(molecule.residue_masses()), charges)
    found, _ = peaks.match(mz, holds * hit.uncertainty / charges[:, None])
    ions: dict[int, tuple[str, bool]] = {}
    for row, ion in np.argwhere(found >= 0).tolist():
        label = layout.labels[ion] + (f" {row + 1}+" if row else "")
        ions.setdefault(int(found[row, ion]), (label, bool(holds[ion])))
    tallest = np.argsort(-peaks.intensity, kind="stable")[:_UNEXPLAINED_PEAKS_SHOWN].tolist()
    shares = peaks.intensity / peaks.intensity.max() * 100
    return [
        [round(float(peaks.mz[p]), 4), round(float(shares[p]), 1), *ions.get(p, ("", False))]
        for p in sorted({*ions, *tallest})
    ]
