"""Works out the reagents and modifications of a search. Each can be weighed by the others."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from xlvalidate.conversion.account import Account, Stopped
from xlvalidate.conversion.fixed_modifications import Shortfall, asked_fixed, fixed_sites
from xlvalidate.conversion.masses import Estimate, Gap, estimate, gap_of, plain_mass
from xlvalidate.conversion.modifications import (
    Chemical,
    Label,
    as_monolink,
    label_of,
    name_by_mass,
    new_chemical,
    places_of,
)
from xlvalidate.conversion.reagents import (
    Reagent,
    declared_as,
    refuse_other_settings,
    resolve_reagent,
)
from xlvalidate.conversion.rows import Candidate, Linker, Rows
from xlvalidate.conversion.sites import ANY
from xlvalidate.formats.mzidentml.writing.content import Place
from xlvalidate.formats.tables import records
from xlvalidate.formats.tables.records import Modification, Peptide, Settings
from xlvalidate.model.mass_names import DALTONS, MassNamer
from xlvalidate.model.reagents import MOST_REAGENTS, Crosslinker
from xlvalidate.model.unimod_entries import sites_at
from xlvalidate.vocabulary.term import fold

# So many distinct matches are enough to weigh something by.
_SAMPLE = 2_000
# Each modification without a mass costs a pass over the rows.
_MOST_UNKNOWN = 20


class Chemistry:
    """The reagents and modifications that the rows and the settings of a search stand for."""

    def __init__(self, rows: Rows, settings: Settings, account: Account) -> None:
        self._rows, self._settings, self._account = rows, settings, account
        self._vocabulary = account.vocabulary
        self._chemicals: dict[Label, Chemical] = {}
        self._reagent_of: dict[Linker, Reagent] = {}
        self._monolinks: dict[Reagent, Chemical] = {}
        self.reagents: list[Reagent] = []
        self.searched: list[tuple[records.SearchModification, Chemical]] = []
        # The fixed modifications that the table leaves out.
        self._omitted: list[tuple[records.SearchModification, Chemical]] = []
        self._add_searched(settings.modifications or ())
        for peptide in rows.peptides:
            for each in peptide.modifications:
                if 0 <= each.position <= len(peptide.sequence) + 1 and peptide.sequence:
                    sites = tuple(sites_at(peptide.sequence, each.position))
                    self._chemical(each).places.setdefault(sites)
        self._resolve_reagents()
        self._resolve_modifications()
        if settings.omits_fixed and settings.modifications is None:
            self._add_searched(asked_fixed(list(self._shortfalls()), account))

    def reagent_of(self, linker: Linker) -> Reagent | None:
        only = self.reagents[0] if len(self.reagents) == 1 else None
        return self._reagent_of.get(linker, only)

    def modifications_of(
        self, peptide: Peptide, linker: Linker, places: Sequence[Place] = ()
    ) -> list[tuple[int, Chemical]]:
        """The location of each modification of a peptide, with the fixed ones."""
        found = []
        for each in peptide.modifications:
            chemical = self._chemical(each)
            if _is_bare(chemical.label) and (reagent := self.reagent_of(linker)):
                chemical = self._monolinks.get(reagent, chemical)
            found.append((each.position, chemical))
        for searched, chemical in self._omitted:
            reagent = self.reagent_of(linker)
            reactive = "".join(end.residues for end in reagent.ends) if reagent else ""
            found += [(at, chemical) for at in fixed_sites(searched, peptide, places, reactive)]
        return found

    def searched_monolinks(self, reagent: Reagent) -> Iterator[Chemical]:
        """Those that the settings give with the reagent."""
        for mass in reagent.monolinks:
            yield self._chemicals[Label(None, mass, reagent.precision, True)]

    def _add_searched(self, declared: Sequence[records.SearchModification]) -> None:
        for searched in declared:
            chemical = self._labelled(label_of(searched))
            chemical.places.update(dict.fromkeys(places_of(searched)))
            self.searched.append((searched, chemical))
            chemical.searched_on += searched.residues
            if searched.fixed and self._settings.omits_fixed:
                self._omitted.append((searched, chemical))

    def _labelled(self, label: Label) -> Chemical:
        if label not in self._chemicals:
            self._chemicals[label] = new_chemical(label, self._vocabulary)
        return self._chemicals[label]

    def _chemical(self, own: Modification) -> Chemical:
        """The searched modification of that name or mass, or else one of the table's alone."""
        label = Label(own.name, own.mass, own.precision, own.monolink)
        if label not in self._chemicals:
            known = [chemical for _, chemical in self.searched]
            if own.mass is not None:
                reach, mass = own.precision + DALTONS / 10, own.mass
                known = [it for it in known if it.mass is not None and abs(it.mass - mass) <= reach]
            named = [it for it in known if fold(it.label.name or "") == fold(own.name or "-?")]
            if found := named or (known if own.mass is not None and not own.name else []):
                self._chemicals[label] = found[0]
        return self._labelled(label)

    def _resolve_reagents(self) -> None:
        declared = self._settings.reagents or ()
        stated: dict[Linker, records.Reagent] = {}
        users: dict[records.Reagent, list[int]] = defaultdict(list)
        for number, candidate in enumerate(self._rows.candidates):
            linker = candidate.linker
            has_monolink = any(it.monolink for p in candidate.peptides for it in p.modifications)
            if candidate.links or (has_monolink and linker.name):
                if linker not in stated:
                    stated[linker] = declared_as(linker, declared)
                users[stated[linker]].append(number)
        unused = [each for each in declared if all(each.name != it.name for it in users)]
        resolved = {}
        for reagent in (*users, *unused):
            numbers = [n for n in users.get(reagent, ()) if self._rows.candidates[n].links]
            gaps = [self._gap(number, None) for number in numbers[:_SAMPLE]]
            found = estimate([gap for gap in gaps if gap])
            linked = self._linked_sites(numbers[:_SAMPLE])
            resolved[reagent] = resolve_reagent(reagent, found, linked, self._account)
        if not self._account.lenient and not any(each in declared for each in users):
            refuse_other_settings([resolved[it] for it in users], [resolved[it] for it in unused])
        self.reagents = list(resolved.values())
        self._reagent_of = {linker: resolved[reagent] for linker, reagent in stated.items()}

    def _linked_sites(self, numbers: Sequence[int]) -> Counter[str]:
        peptides = (each for number in numbers for each in self._rows.candidates[number].peptides)
        ends = {(it.sequence, at) for it in peptides for at in (it.site, *(it.loop or ()))}
        return Counter(
            "a first residue or terminus" if at < 2 else sequence[at - 1 : at] or "a C-terminus"
            for sequence, at in sorted(end for end in ends if end[1] is not None)
            if at is not None
        )

    def _resolve_modifications(self) -> None:
        vocabulary = self._vocabulary
        bare = [each for each in self._chemicals.values() if _is_bare(each.label)]
        for reagent in self.reagents:
            for mass in reagent.monolinks:
                self._labelled(Label(None, mass, reagent.precision, True)).reagent = reagent
            for chemical in bare:
                own = Chemical(chemical.label, None, 0.0, (), reagent, places=chemical.places)
                as_monolink(own, [reagent], vocabulary)
                self._monolinks[reagent] = own
        chemicals = [each for each in self._chemicals.values() if each not in bare]
        chemicals = list(dict.fromkeys([*chemicals, *self._monolinks.values()]))
        for chemical in chemicals:
            as_monolink(
                chemical, [chemical.reagent] if chemical.reagent else self.reagents, vocabulary
            )
        namer = MassNamer(vocabulary, self._crosslinkers())
        # Those with a mass come first, and then each that the ones before it let us weigh.
        left = sorted((it for it in chemicals if not it.terms), key=lambda it: it.mass is None)
        if (unknown := sum(each.mass is None for each in left)) > _MOST_UNKNOWN:
            raise Stopped(
                f"The table names {unknown:,} modifications of which no mass is known, such as "
                f"{left[-1].name}. Give the engine's settings with --settings."
            )
        while left:
            weighed = ((each, self._weigh(each)) for each in left)
            ready = ((each, found) for each, found in weighed if found or each.mass is not None)
            chemical, found = next(ready, (left[0], None))
            left.remove(chemical)
            if found:
                self._try_as_monolink(chemical, found)
            if not chemical.terms:
                name_by_mass(chemical, found, namer, self._account)

    def _try_as_monolink(self, chemical: Chemical, found: Estimate) -> None:
        trial = Chemical(chemical.label, found.mass, found.precision)
        as_monolink(trial, self.reagents, self._vocabulary)
        if trial.reagent:
            chemical.mass, chemical.precision = trial.mass, trial.precision
            chemical.terms, chemical.reagent = trial.terms, trial.reagent
            name = trial.reagent.name
            self._account.note(f"Took {chemical.name} for a monolink of {name}. {found.evidence}")

    def _crosslinkers(self) -> list[Crosslinker]:
        return [
            Crosslinker(it.name, it.mass, it.stubs, any(ANY in end.residues for end in it.ends))
            for it in self.reagents[:MOST_REAGENTS]
            if it.mass is not None
        ]

    def _weigh(self, chemical: Chemical) -> Estimate | None:
        """What the rows say of a modification that has no mass."""
        if chemical.mass is not None:
            return None
        gaps = []
        for number, candidate in enumerate(self._rows.candidates):
            if chemical in self._parts(candidate) and (gap := self._gap(number, chemical)):
                gaps.append(gap)
                if len(gaps) == _SAMPLE:
                    break
        return estimate(gaps)

    def _parts(self, candidate: Candidate) -> list[Chemical]:
        return [
            chemical
            for peptide in candidate.peptides
            for _, chemical in self.modifications_of(peptide, candidate.linker)
        ]

    def _gap(self, number: int, unknown: Chemical | None) -> Gap | None:
        """What a candidate says of one modification, or else of its reagent while that is open."""
        candidate, residues = self._rows.candidates[number], self._vocabulary.residue_masses
        parts = self._parts(candidate)
        masses = [plain_mass(peptide.sequence, residues) for peptide in candidate.peptides]
        masses += [each.mass for each in parts if each is not unknown]
        count = parts.count(unknown) if unknown else 1
        if reagent := self.reagent_of(candidate.linker):
            masses += [reagent.mass] * candidate.links
        elif unknown is None:
            count = candidate.links or 1
        if None in masses:
            return None
        return gap_of(self._rows.first_rows[number], sum(filter(None, masses)), count)

    def _shortfalls(self) -> Iterator[Shortfall]:
        for number, candidate in enumerate(self._rows.candidates[: 10 * _SAMPLE]):
            if gap := self._gap(number, None):
                yield Shortfall("".join(each.sequence for each in candidate.peptides), gap)


def _is_bare(label: Label) -> bool:
    """Whether it is a monolink of whichever reagent its row has."""
    return label.monolink and label.name is None and label.mass is None
