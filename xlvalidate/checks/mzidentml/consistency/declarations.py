"""The modifications of peptides against those that the search declares."""

from functools import cache, partial

from xlvalidate.checks.mzidentml.consistency.link_sites import LinkSites
from xlvalidate.core.text import brief, listed
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.model.entities import Modification, Peptide
from xlvalidate.model.fixed_modifications import FixedModifications, Missing
from xlvalidate.model.index import Index
from xlvalidate.model.masses import same_mass
from xlvalidate.model.named_masses import contradicts_terms, name_of
from xlvalidate.model.peptide_uses import PeptideUses
from xlvalidate.model.protocols import SearchModification
from xlvalidate.model.residues import on_wrong_residue
from xlvalidate.model.specificity import Specificity, site_name

_MOST_REMEMBERED = 10_000


class DeclaredModifications(Check):
    """Finds modifications at odds with their declared mass or residue, and missing fixed ones."""

    name = "declared-modifications"
    faults = ("mass", "residue", "fixed")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index = context.use(Index)
        self._uses = context.use(PeptideUses)
        self._link_sites = context.use(LinkSites)
        self._daltons = self.settings("mass").get("daltons", 0.0)
        # By id, across protocols: an id with two meanings has a finding of its own.
        self._named: dict[str, list[SearchModification]] = {}
        # By id too, with the other declarations of that end of that reagent.
        self._sites: dict[str, dict[object, list[SearchModification]]] = {}

    def finish(self) -> None:
        self._gather()
        sound: set[object] = set()
        for peptide in self._index.peptides_with(lambda m: m.id_ref in self._named):
            sequence = peptide.sequence or ""
            for m in peptide.form.modifications:
                if (form := m.form).id_ref in self._named:
                    at = m.location or 0
                    inner = sequence[at - 1] if 1 < at < len(sequence) else None
                    key = form.id_ref, form.written, m.role, inner
                    if key not in sound and self._agrees(peptide, m) and inner:
                        if len(sound) > _MOST_REMEMBERED:
                            sound.clear()
                        sound.add(key)
        if self.wanted("fixed"):
            self._fixed()

    def _gather(self) -> None:
        # Files with a protocol for each run declare the same things again and again.
        seen: set[object] = set()
        for protocol in filter(None, self._index.protocols.values()):
            ends: dict[object, list[SearchModification]] = {}
            for s in protocol.modifications:
                if s.role:
                    ends.setdefault((s.role, s.names or s.link), []).append(s)
            covered = {end: _covered(group) for end, group in ends.items()}
            for s in protocol.modifications:
                end = s.role, s.names or s.link
                sites = covered.get(end) or _covered([s])
                if s.id and (key := (s.id, s.written, s.role, sites)) not in seen:
                    seen.add(key)
                    self._named.setdefault(s.id, []).append(s)
                    self._sites.setdefault(s.id, {}).setdefault(sites, ends.get(end, [s]))

    def _agrees(self, peptide: Peptide, modification: Modification) -> bool:
        """False also where the fault is another rule's."""
        ref = modification.id_ref or ""
        named = [s for s in self._named[ref] if modification.role in (None, s.role)]
        if not named or (modification.role and _other_reagent(modification, named)):
            return False
        spot, related = peptide.spot_of(modification), [(named[0].node.place, "declared")]
        if not any(self._same_mass(modification, searched) for searched in named):
            if self._dangles(peptide, ref):
                return False
            both = (modification, *named)
            if not any(contradicts_terms(m, self.vocabulary, self._daltons) for m in both):  # type: ignore[arg-type]
                self.report(
                    "mass",
                    spot,
                    related=related,
                    cause_key=ref,
                    ref=brief(ref),
                    mass=brief(modification.written or ""),
                    declared=brief(named[0].written or ""),
                    cause=partial(self._better_ref, modification),
                )
            return False
        sequence, location = peptide.sequence or "", modification.location
        sites = Specificity.of(s for group in self._sites[ref].values() for s in group)
        if not (location and 0 < location <= len(sequence)):
            return False
        if sites.allows(peptide, location):
            return True
        if modification.role and self._link_sites.shift:
            return False
        if not (on_wrong_residue(peptide, modification) or self._dangles(peptide, ref)):
            self.report(
                "residue",
                spot,
                related=related,
                cause_key=(ref, sequence[location - 1]),
                ref=brief(ref),
                site=site_name(peptide, location),
                peptide=brief(sequence),
                declared=sites,
            )
        return False

    def _dangles(self, peptide: Peptide, ref: str) -> bool:
        """From 1.3, an id that a search of the peptide lacks has a finding of its own."""
        return self.context.release == "1.3" and any(
            protocol and all(s.id != ref for s in protocol.modifications)
            for protocol in self._uses.protocols_of(peptide)
        )

    def _same_mass(self, one: Modification, other: SearchModification) -> bool:
        if one.mass is None or other.mass is None:
            return True
        return (
            same_mass(one.written or "", other.mass, self._daltons)
            or same_mass(other.written or "", one.mass, self._daltons)
            or same_mass(other.written or "", one.average_mass or one.mass, self._daltons)
        )

    def _better_ref(self, modification: Modification) -> str:
        for ref, named in self._named.items():
            if any(s.mass is not None and self._same_mass(modification, s) for s in named):
                return f"'{brief(ref)}' has that mass."
        return ""

    def _fixed(self) -> None:
        fixed_of = cache(partial(FixedModifications, vocabulary=self.vocabulary))
        for peptide in self._index.all_peptides:
            missing: Missing = []
            for protocol in peptide.protocols:
                if protocol and (missing := fixed_of(protocol).missing(peptide)):
                    break
            if not missing:
                continue
            self.report(
                "fixed",
                peptide.spot,
                related=[(missing[0][0].node.place, "declared as fixed")],
                cause_key=missing[0][0].names or missing[0][0].mass,
                peptide=brief(peptide.sequence or ""),
                missing=partial(self._in_words, peptide, missing),
                name=partial(name_of, missing[0][0], self.vocabulary),
            )

    def _in_words(self, peptide: Peptide, missing: Missing) -> str:
        sites: dict[str, list[str]] = {}
        for searched, at in missing:
            site = site_name(peptide, at)
            sites.setdefault(name_of(searched, self.vocabulary), []).append(site)
        return "; ".join(f"{name} on {listed(where)}" for name, where in sites.items())


def _other_reagent(modification: Modification, named: list[SearchModification]) -> bool:
    own = set(modification.names)
    return bool(own) and all(s.names and own.isdisjoint(s.names) for s in named)


def _covered(group: list[SearchModification]) -> frozenset[object]:
    return frozenset((searched.residues, searched.specificity) for searched in group)
