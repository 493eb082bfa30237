"""One pass over the peak lists: each spectrum is audited, screened, or counted as unusable."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from typing import NamedTuple

from xlvalidate.audit.mods.backbones import IdentifiedBackbones
from xlvalidate.audit.mods.calibration import accuracy_of, precursor_masses, recalibrated, settle
from xlvalidate.audit.mods.competition import ScreenHit
from xlvalidate.audit.mods.database import ProteinDatabase
from xlvalidate.audit.mods.digests import Digests
from xlvalidate.audit.mods.matches import PassingMatch, SearchSettings
from xlvalidate.audit.mods.options import ModsOptions
from xlvalidate.audit.mods.proposals import Proposer
from xlvalidate.audit.mods.reagents import Reagent, reagents_in_use
from xlvalidate.audit.mods.rivals import Trial, Verdict, has_weak_peptide
from xlvalidate.audit.mods.runs import PeakListRun
from xlvalidate.audit.mods.score import Peaks, neutral_mass
from xlvalidate.audit.mods.screen import Screen
from xlvalidate.audit.mods.search import Accuracy, Search
from xlvalidate.audit.mods.support import SupportTable
from xlvalidate.audit.mods.workers import hits_in
from xlvalidate.core.progress import Progress
from xlvalidate.formats.spectra import Spectrum
from xlvalidate.formats.spectra.spectrum import Precursor

# What becomes of a spectrum. The last three are reported as unusable.
FATES = ("identified", "screened", "not_screened", "survey", "empty", "unreadable", "no_precursor")
# The fragment index takes about 15 kB for each; the most often identified are kept.
MOST_BACKBONES = 20_000
# Unmodified matches and the peptides of pairs are only counted, so a sample does.
_SAMPLE = 500
_USUAL_CHARGES = (2, 3, 4)
# Each charge of each precursor is a search of its own.
_MOST_TRIED = 10
_WORTH_WORKERS = 1000


class Doubt(NamedTuple):
    """A modified match that its spectrum does not bear out."""

    match: PassingMatch
    verdict: Verdict
    # The name of the file that holds its spectrum.
    peak_list: str


class Survey:
    """Reads the peak lists of a file, and holds the verdicts and screen hits that they give."""

    def __init__(
        self,
        runs: Sequence[PeakListRun],
        matches: Sequence[PassingMatch],
        database: ProteinDatabase,
        options: ModsOptions,
        before_search: bool = False,
    ) -> None:
        self.runs = runs
        self.options = options
        self.database = database
        # Whether the runs are bare peak lists, and their protocol is only the user's options.
        self.before_search = before_search
        protocols = dict.fromkeys([*(m.protocol for m in matches), *(r.protocol for r in runs)])
        self.searches: dict[SearchSettings, Search] = {
            protocol: settle(protocol, runs, options.fragment, options.parent)
            for protocol in protocols
        }
        self.identified = Counter(match.molecule for match in matches if match.molecule)
        self.backbones = [molecule for molecule, _ in self.identified.most_common(MOST_BACKBONES)]
        self.tally = SupportTable()
        self.doubts: list[Doubt] = []
        self.hits: list[ScreenHit] = []
        # For each run, the positions of its spectra by their fate.
        self.fates: list[dict[str, list[int]]] = []
        charges = Counter(match.charge for match in matches if match.molecule)
        commonest = tuple(charge for charge, _ in charges.most_common(len(_USUAL_CHARGES)))
        self._usual_charges = commonest or _USUAL_CHARGES
        plain = [match for match in matches if match.molecule and not match.molecule.variable]
        self._yardstick = {match.spot for match in plain[:: len(plain) // _SAMPLE + 1]}
        pairs = [m for m in matches if m.molecule and len(m.molecule.peptides) == 2]
        self._pairs = {match.spot for match in pairs[:: len(pairs) // _SAMPLE + 1]}
        # That of the precursors, where only the screen's own hits could show it.
        self.accuracy: Accuracy | None = None
        self.digests = Digests(database, self.backbones, before_search)
        self._indexes: dict[tuple[str, ...], IdentifiedBackbones] = {}

    @property
    def screens(self) -> bool:
        return self.options.screen and bool(self.backbones or self.database.sequences)

    def reagents(self, protocol: SearchSettings) -> list[Reagent]:
        return reagents_in_use(self.backbones, protocol.reagents)

    def read(self, progress: Progress, workers: int) -> None:
        with closing(self.digests):
            for number, run in enumerate(self.runs):
                unidentified = self._sort(run, self.screens, progress)
                if self.screens:
                    is_large = len(run.spectra) - len(run.matches) >= _WORTH_WORKERS
                    processes = workers if is_large else 1
                    self.hits += self._screened(number, unidentified, processes, progress)
                else:
                    deque(unidentified, maxlen=0)

    def _screened(
        self, number: int, spectra: Iterator[Spectrum], workers: int, progress: Progress
    ) -> list[ScreenHit]:
        run = self.runs[number]
        protocol, search = run.protocol, self.searches[run.protocol]
        # Each run drifts in its own way.
        if accuracy := Accuracy.measure(precursor_masses(run, protocol), search.parent):
            search = replace(search, accuracy=accuracy)
        if search.series not in self._indexes:
            self._indexes[search.series] = IdentifiedBackbones(self.backbones, search.series)
        digest = self.digests.of(protocol, workers > 1, progress)
        sources = self._indexes[search.series], Proposer(digest, self.reagents(protocol))
        screen = Screen(sources, search, self.options.mass_range)
        # With no room for the file, each process would need a copy of the index.
        hits = list(hits_in(spectra, screen, number, workers if digest.path else 1))
        if not self.identified and (accuracy := accuracy_of(hits, search.parent)):
            self.accuracy = accuracy
            return [recalibrated(hit, accuracy) for hit in hits]
        return hits

    def _sort(self, run: PeakListRun, screens: bool, progress: Progress) -> Iterator[Spectrum]:
        """Gives each spectrum its fate, audits the identified, and yields those to be screened."""
        sizes = [len(one.spectra) for one in self.runs]
        done, total = sum(sizes[: len(self.fates)]), sum(sizes)
        fates: dict[str, list[int]] = defaultdict(list)
        self.fates.append(fates)
        wanted = range(len(run.spectra)) if screens else run.matches
        fates["not_screened"] = [p for p in range(len(run.spectra)) if p not in wanted]
        for spectrum in run.read(wanted):
            progress("Scoring spectra", done + spectrum.position, total)
            tried = self._to_try(spectrum)
            fate = _fate(spectrum, run, bool(tried))
            fates[fate].append(spectrum.position)
            if fate == "identified":
                self._audit(spectrum, run)
            elif fate == "screened":
                (mz, charges), *others = tried
                yield spectrum._replace(
                    precursor_mz=mz, charges=charges, other_precursors=tuple(others)
                )

    def _to_try(self, spectrum: Spectrum) -> list[Precursor]:
        """Each usable precursor at one of its charges, or of the usual ones."""
        return [
            Precursor(mz, (charge,))
            for mz, charges in spectrum.precursors
            for charge in charges or self._usual_charges
            if mz and mz > 0 and charge > 0
        ][:_MOST_TRIED]

    def _audit(self, spectrum: Spectrum, run: PeakListRun) -> None:
        for match in run.matches[spectrum.position]:
            molecule, search = match.molecule, self.searches[match.protocol]
            is_judged = molecule and (molecule.variable or match.spot in self._yardstick)
            if not (molecule and (is_judged or match.spot in self._pairs)):
                continue
            peaks = Peaks.of(spectrum, search.fragment)
            assert peaks
            if match.spot in self._pairs:
                is_weak = has_weak_peptide(molecule, peaks, match.charge, search.series)
                self.tally.pairs.add(match, is_weak)
            if not is_judged:
                continue
            mz = match.precursor_mz or spectrum.precursor_mz
            mass = neutral_mass(mz, match.charge) if mz else molecule.mass
            verdict = Trial(molecule, peaks, match.charge, mass, match.mean_length, search).judge()
            self.tally.add(match, verdict)
            doubted = verdict.unsupported or verdict.on_weak_peptide or verdict.preferred
            if molecule.variable and doubted:
                self.doubts.append(Doubt(match, verdict, run.peak_list.name))


def _fate(spectrum: Spectrum, run: PeakListRun, has_precursor: bool) -> str:
    is_identified = spectrum.position in run.matches
    # MGF and MS2 files hold no survey scans, so there a precursor has been lost.
    if not is_identified and run.has_survey_scans and not spectrum.precursor_count:
        return "survey"
    if spectrum.mz is None:
        return "unreadable"
    if not Peaks.usable(spectrum).any():
        return "empty"
    if is_identified:
        return "identified"
    return "screened" if has_precursor else "no_precursor"
