"""Decides which of the candidates that stand above the decoys call for a new search."""

from collections.abc import Sequence
from dataclasses import replace

from xlvalidate.audit.mods.candidates import Candidate
from xlvalidate.audit.mods.explanations import Explainer, Explanation, explain_by_fixed
from xlvalidate.audit.mods.naming import LEAST_TOLERANCE, MassNames, Name
from xlvalidate.core.text import listed

# So many of those that do not stand out may be shown in a table.
_MOST_EXPLAINED = 20
# With more to choose from, any mass would be some sum.
_MOST_FOUND = 10
_MAY_BE_SUM = " (the mass is not known on that site, and may be a sum of several modifications)"


def advise(
    candidates: Sequence[Candidate], names: MassNames, explainer: Explainer, before_search: bool
) -> None:
    """Gives each candidate that stands out either advice or an explanation."""
    search = "search" if before_search else "search again"
    standing = [one for one in candidates if one.stands_out]
    # Those with a name go first, as the others may be sums of them.
    standing.sort(key=lambda one: (not _is_familiar(one, names), -one.evidence))
    found: list[Name] = []
    # Those of them that were seen on all residues of their kind at once.
    fixed: list[Name] = []

    def explained(candidate: Candidate) -> Explanation | None:
        fitting = _fitting(candidate, names)
        if any(name.is_own for name in fitting):
            return None
        # What any sample may have explains only a mass that has no better name.
        usual = [] if any(name.is_common for name in fitting) else names.usual
        known = [*found[:_MOST_FOUND], *names.known, *usual]
        explanation = explainer.explain(candidate, known)
        if explanation or _is_familiar(candidate, names):
            return explanation
        return explain_by_fixed(candidate, fixed, known)

    for candidate in standing:
        name, explanation = next(iter(_fitting(candidate, names)), None), explained(candidate)
        if explanation:
            for part, site in explanation.parts:
                is_given = before_search and names.was_searched(part.mass, 0.0, site)
                if _is_news(part.mass, site, found, names) and not is_given:
                    candidate.to_search.append((part, site))
                    found.append(replace(part, sites=frozenset([site])))
            if news := [f"{part.text} on {site}" for part, site in candidate.to_search]:
                candidate.advice = (
                    f"{search} with {' and '.join(news)}: {_count(candidate)},"
                    f" in which {candidate.mass:+.3f} Da is {explanation.text}"
                )
            candidate.explanation = explanation.text
            continue
        name = name or Name(f"{candidate.mass:+.4f} Da", candidate.mass, frozenset())
        found.append(replace(name, sites=frozenset([candidate.residue])))
        if candidate.on_several_sites and name.is_common and len(candidate.residue) == 1:
            fixed.append(found[-1])
        searched = names.was_searched(candidate.mass, candidate.tolerance, candidate.residue)
        if names.was_found(candidate.mass, candidate.tolerance, candidate.residue):
            candidate.explanation = f"{name.text}, which the search found in other spectra"
        elif searched and before_search:
            candidate.explanation = f"{name.text}, which was given"
        else:
            candidate.advice = f"{search} with {_advice(candidate, name, searched)}"
            candidate.to_search.append((name, candidate.residue))
    for candidate in candidates[:_MOST_EXPLAINED]:
        is_settled = candidate.stands_out or candidate.explanation
        if not is_settled and (explanation := explained(candidate)):
            candidate.explanation = explanation.text


def _fitting(candidate: Candidate, names: MassNames) -> list[Name]:
    return names.fitting(candidate.mass, candidate.tolerance, candidate.sites)


def _is_familiar(candidate: Candidate, names: MassNames) -> bool:
    return any(name.is_own or name.is_common for name in _fitting(candidate, names))


def _is_news(mass: float, site: str, found: Sequence[Name], names: MassNames) -> bool:
    """Whether neither the search nor other advice has this modification."""
    advised = any(abs(one.mass - mass) <= 2 * LEAST_TOLERANCE for one in found)
    return not (advised or names.was_found(mass, 0.0, site))


def _count(candidate: Candidate) -> str:
    return f"{len(candidate.hits):,} spectra"


def _advice(candidate: Candidate, name: Name, searched: bool) -> str:
    what, count = f"{name.text} on {candidate.residue}", _count(candidate)
    if candidate.alternatives and not name.sites:
        what = f"{name.text} on {listed([candidate.residue, *candidate.alternatives], 'or')}"
    if name.is_absence:
        fixed = what.removeprefix("missing ")
        return f"{fixed} as a variable modification: {count} lack it"
    if searched:
        return f"{what}: {count} (it was allowed, yet they have no passing match)"
    if several := candidate.on_several_sites:
        count += f", {several:,} of them on several sites"
    return f"{what}: {count}{'' if name.sites else _MAY_BE_SUM}"
