"""A survey as the JSON values of a report."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from xlvalidate.audit.mods.candidates import Candidate, Ranking
from xlvalidate.audit.mods.ions import fragment_charges, layout_of, to_mz
from xlvalidate.audit.mods.matches import PassingMatch
from xlvalidate.audit.mods.molecule import Molecule, SiteMass
from xlvalidate.audit.mods.naming import Name, Names
from xlvalidate.audit.mods.score import Peaks
from xlvalidate.audit.mods.screen import Hit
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
    survey: Survey, matches: Sequence[PassingMatch], ranking: Ranking, names: Names
) -> Json:
    listed = [c for n, c in enumerate(ranking.candidates) if n < MOST_CANDIDATES or c.significant]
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
            "ran": survey.options.screen and bool(survey.backbones),
            "mass_range": list(survey.options.mass_range),
            "identified": len(survey.identified),
            "backbones": len(survey.backbones),
            "groups": len(ranking.candidates),
            "evidence_needed": round(ranking.threshold, 3),
            "decoys": [
                [round(d.mass, 4), round(d.score, 3)] for d in ranking.decoys[:_MOST_DECOYS]
            ],
        },
        "candidates": candidates,
    }


def _support(support: Support) -> Json:
    count = support.matches
    return {
        "matches": count,
        "unsupported": support.unsupported,
        "mean_score": round(support.score_sum / count, 3) if count else None,
        "mean_shuffled_score": round(support.shuffled_sum / count, 3) + 0.0 if count else None,
    }


def _candidate(candidate: Candidate, names: Names) -> Json:
    near = names.near(candidate.mass, candidate.tolerance)
    fitting = [name for name in near if candidate.residue in name.sites]
    searched = names.was_searched(candidate.mass, candidate.tolerance, candidate.residue)
    entry = {
        "mass": round(candidate.mass, 4),
        "residues": [candidate.residue],
        "names": list(dict.fromkeys(name.text for name in fitting or near))[:_MOST_NAMES],
        "spectra": len(candidate.hits),
        "score": round(candidate.score, 4),
        "z": round(candidate.z, 3),
        "significant": candidate.significant,
        "tolerance": round(candidate.tolerance, 4),
        "evidence": round(candidate.evidence, 3),
        "backbones": candidate.backbones,
        "known_site": bool(fitting),
        "searched": searched,
    }
    if candidate.significant:
        entry["advice"] = _advice(candidate, fitting[0] if fitting else None, searched)
    return entry


def _advice(candidate: Candidate, name: Name | None, searched: bool) -> str:
    what = f"{name.text if name else f'{candidate.mass:+.4f} Da'} on {candidate.residue}"
    count = f"{len(candidate.hits):,} spectra"
    if name and name.is_absence:
        fixed = what.removeprefix("missing ")
        return f"search again with {fixed} as a variable modification: {count} lack it"
    if searched:
        return f"search again with {what}: {count} (it was allowed, yet they have no passing match)"
    return f"search again with {what}: {count}"


def _examples(candidates: Sequence[Candidate], survey: Survey) -> dict[int, Json]:
    """The best spectrum of each top candidate, by the candidate's index."""
    order = sorted(range(len(candidates)), key=lambda index: not candidates[index].significant)
    significant = Counter(candidate.significant for candidate in candidates)[True]
    best = {
        index: max(candidates[index].hits, key=lambda pair: pair[0].score)
        for index in order[: min(max(significant, _FEWEST_EXAMPLES), _MOST_EXAMPLES)]
    }
    index_of = {hit.spectrum: index for index, (hit, _) in best.items()}
    examples = {}
    for number, run in enumerate(survey.runs):
        search = survey.searches[run.protocol]
        for spectrum in run.read(position for at, position in index_of if at == number):
            index = index_of[number, spectrum.position]
            hit, site = best[index]
            molecule = hit.molecule.adding(SiteMass(site, hit.shift))
            if peaks := Peaks.of(spectrum, search.fragment):
                examples[index] = {
                    "peak_list": run.peak_list.name,
                    "spectrum": spectrum.id or f"index={spectrum.position}",
                    "match": str(molecule),
                    "charge": hit.charge,
                    "score": round(hit.score, 3),
                    "peaks": _annotated(peaks, molecule, hit, site, search.series),
                }
    return examples


def _annotated(
    peaks: Peaks, molecule: Molecule, hit: Hit, site: int, series: tuple[str, ...]
) -> list[list[Any]]:
    """For each peak: m/z, per cent of the tallest, its ion or "", whether that holds the site."""
    layout, charges = layout_of(molecule, series), fragment_charges(hit.charge)
    holds = layout.holding(site)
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
