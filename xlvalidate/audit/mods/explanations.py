"""Explains a mass by the experiment itself, before it is taken for a new modification."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations_with_replacement, product
from math import inf
from typing import NamedTuple

from xlvalidate.audit.mods.candidates import Candidate
from xlvalidate.audit.mods.competition import ScreenHit
from xlvalidate.audit.mods.database import ProteinDatabase
from xlvalidate.audit.mods.enzyme import Enzyme
from xlvalidate.audit.mods.molecule import RESIDUE_MASSES, DeclaredModification, Molecule, fixed_on
from xlvalidate.audit.mods.naming import LEAST_TOLERANCE, Name
from xlvalidate.chemistry.constants import ISOTOPE, WATER

# A mass that is spread over two places fits anywhere between them, give or take a few peaks.
_POSSIBLE_FIT = -1.0
# Where one known modification has the whole mass on the best site, the others must fit as well.
_GOOD_FIT = 0.0
_MOST_RESIDUES = 3
# So many spectra stand for a candidate.
_SAMPLE = 100
# Any mass is some sum to within more than this, in daltons.
_SHARP = 0.05


class Explanation(NamedTuple):
    """An account of a mass in words, with the known modifications that make it up."""

    text: str
    # The modifications that it holds, each with its site.
    parts: tuple[tuple[Name, str], ...] = ()


class _Change(NamedTuple):
    """Another backbone than the one that was scored."""

    mass: float
    text: str


class Explainer:
    """Tries known modifications and neighbouring residues as the cause of a candidate's mass."""

    def __init__(
        self, database: ProteinDatabase, enzyme: Enzyme, fixed: Sequence[DeclaredModification]
    ) -> None:
        self._database = database
        self._enzyme = enzyme
        self._fixed = [one for one in fixed if all(len(site) == 1 for site in one.sites)]
        self._beside: dict[str, tuple[list[str], list[str]]] = {}

    def explain(self, candidate: Candidate, known: Sequence[Name]) -> Explanation | None:
        """The simplest explanation that holds for most of a candidate's spectra, if any.

        The likelier `known` come first.
        """
        hits = sorted((hit for hit, _ in candidate.hits), key=lambda hit: -hit.score)[:_SAMPLE]
        half = sum(hit.score for hit in hits) / 2
        least = _GOOD_FIT if candidate.known_site else _POSSIBLE_FIT
        changes = {hit: list(self._changes(hit, least)) for hit in hits if not hit.sites}
        reach = 2 * max(candidate.tolerance, LEAST_TOLERANCE)
        for names, is_changed in _hypotheses(known if candidate.tolerance <= _SHARP else ()):
            rest = candidate.mass - sum(name.mass for name in names)
            if not is_changed and abs(rest) > reach:
                continue
            # For each hit that allows it, the change to the backbone in words.
            found = {
                hit: change.text
                for hit, own in changes.items()
                for change in (own[::-1] if is_changed else [_Change(rest, "close together")])
                if abs(change.mass - rest) <= reach and _has_all(hit, names, least)
            }
            if sum(hit.score for hit in found) > half:
                parts = tuple((name, _site(name, list(found), least)) for name in names)
                words = _commonest((text, hit.score) for hit, text in found.items())
                named = " plus ".join(f"{name.text} on {site}" for name, site in parts)
                joint = ", on " if is_changed else ", "
                return Explanation(f"{named}{joint}{words}" if named else words, parts)
        return None

    def _changes(self, hit: ScreenHit, least_fit: float) -> Iterator[_Change]:
        molecule = hit.molecule
        if molecule.linker and len(molecule.peptides) == 2:
            yield _Change(-molecule.linker.mass - WATER, "two peptides as one, with no link")
            yield _Change(-molecule.linker.mass, "two peptides held together with no link")
            first, second = molecule.peptides
            if first + second in self._database or second + first in self._database:
                yield _Change(-WATER, "two adjacent peptides uncleaved, with a looplink")
        elif molecule.linker:
            yield _Change(-molecule.linker.mass, "the peptide without its looplink")
        for one in molecule.variable:
            if hit.fits[one.position] > least_fit:
                called = one.name or f"{one.mass:+.3f} Da"
                yield _Change(-one.mass, f"a peptide without its {called}")
        masses = molecule.residue_masses()
        for peptide, (start, stop) in zip(molecule.peptides, molecule.spans, strict=True):
            for end, step, beside in zip(
                (start, stop - 1), (1, -1), self._neighbours(peptide), strict=True
            ):
                if hit.fits[end] <= least_fit:
                    continue
                for residues in beside:
                    yield _Change(self._weigh(residues), f"a peptide longer by {residues}")
                for count in range(1, min(_MOST_RESIDUES + 1, len(peptide))):
                    lost = sorted(range(end, end + step * count, step))
                    residues = "".join(molecule.sequence[position] for position in lost)
                    yield _Change(-float(masses[lost].sum()), f"a peptide shorter by {residues}")

    def _neighbours(self, peptide: str) -> tuple[list[str], list[str]]:
        """The runs of residues that may stand before a peptide, and those after it."""
        if peptide not in self._beside:
            before, after = self._database.flanks(peptide)
            # Where the protein is not known, the enzyme's own residues are the likely ones.
            cut = [x for x in RESIDUE_MASSES if self._is_cut_at(x)]
            ahead = cut if before is None else [before[at:] for at in range(len(before))][::-1]
            behind = cut if after is None else [after[: at + 1] for at in range(len(after))]
            if peptide not in self._database:
                # The evidence gives one residue, and the next cut may be just beyond it.
                ahead = ahead + [x + before for x in cut if before]
                behind = behind + [after + x for x in cut if after]
            self._beside[peptide] = ahead, behind
        return self._beside[peptide]

    def _is_cut_at(self, letter: str) -> bool:
        return bool({2, 3} & {*self._enzyme.cuts(f"GG{letter}GG")})

    def _weigh(self, residues: str) -> float:
        if not RESIDUE_MASSES.keys() >= set(residues):
            return float("nan")
        return fixed_on(Molecule((residues,)), self._fixed).mass - WATER


def explain_by_fixed(
    candidate: Candidate, fixed: Sequence[Name], known: Sequence[Name]
) -> Explanation | None:
    """A mass as a known modification, beside one of `fixed` on each of its residues.

    Such a sum lies all over a peptide, so only its mass and the count of those residues can tell.
    """
    if candidate.tolerance > _SHARP:
        return None
    hits = [hit for hit, _ in candidate.hits]
    reach = 2 * max(candidate.tolerance, LEAST_TOLERANCE)
    for isotopes, everywhere, other in product((0, 1), fixed, known):
        (residue,) = everywhere.sites
        rest = candidate.mass - isotopes * ISOTOPE - other.mass
        count = round(rest / everywhere.mass)
        if count < 1 or abs(rest - count * everywhere.mass) > reach:
            continue
        found = [
            hit
            for hit in hits
            if hit.sequence.count(residue) == count and _places(hit, other, -inf)
        ]
        if sum(hit.score for hit in found) > candidate.score / 2:
            site = candidate.residue
            if site not in other.sites:
                site = _site(other, found, -inf)
            words = f"{everywhere.text} on every {residue} plus {other.text} on {site}"
            return Explanation(words + ", at an isotope" * isotopes, ((other, site),))
    return None


def _places(hit: ScreenHit, name: Name, least_fit: float) -> dict[int, str]:
    """The positions where the spectrum allows a modification, each with its kind of site."""
    molecule = hit.molecule
    ends = [(p, kind) for a, b in molecule.spans for p, kind in ((a, "N-term"), (b - 1, "C-term"))]
    return {
        position: kind
        for position, kind in (*ends, *enumerate(hit.sequence))
        if kind in name.sites and hit.fits[position] > least_fit
        if position not in molecule.link
    }


def _hypotheses(known: Sequence[Name]) -> Iterator[tuple[tuple[Name, ...], bool]]:
    """Modifications, and whether the backbone is another as well; the simplest first."""
    yield (), True
    yield from (((name,), True) for name in known)
    yield from ((names, False) for names in combinations_with_replacement(known, 2))
    yield from (((name,) * count, False) for count in (3, 4) for name in known)


def _has_all(hit: ScreenHit, names: Sequence[Name], least_fit: float) -> bool:
    places = product(*(_places(hit, name, least_fit) for name in names))
    return any(len(set(positions)) == len(names) for positions in places)


def _site(name: Name, hits: Sequence[ScreenHit], least_fit: float) -> str:
    return _commonest(
        (kind, hit.score)
        for hit in hits
        for kind in dict.fromkeys(_places(hit, name, least_fit).values())
    )


def _commonest(votes: Iterable[tuple[str, float]]) -> str:
    sums: dict[str, float] = defaultdict(float)
    for choice, vote in votes:
        sums[choice] += vote
    return max(sums, key=sums.__getitem__)
