"""One pass over the peak lists: each spectrum is audited, screened, or counted as unusable."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from xlvalidate.audit.mods.backbones import IdentifiedBackbones
from xlvalidate.audit.mods.calibration import precursor_masses, settle
from xlvalidate.audit.mods.competition import ScreenHit
from xlvalidate.audit.mods.database import ProteinDatabase
from xlvalidate.audit.mods.digest import Digest
from xlvalidate.audit.mods.enzyme import Enzyme
from xlvalidate.audit.mods.matches import PassingMatch, SearchSettings
from xlvalidate.audit.mods.molecule import DeclaredModification
from xlvalidate.audit.mods.proposals import Proposer
from xlvalidate.audit.mods.reagents import Reagent, reagents_in_use
from xlvalidate.audit.mods.rivals import Trial, Verdict, has_weak_peptide
from xlvalidate.audit.mods.runs import PeakListRun
from xlvalidate.audit.mods.score import Peaks, neutral_mass
from xlvalidate.audit.mods.screen import DEFAULT_RANGE, Screen
from xlvalidate.audit.mods.search import Accuracy, Search
from xlvalidate.audit.mods.support import SupportTable
from xlvalidate.audit.mods.workers import hits_in
from xlvalidate.chemistry.tolerance import Tolerance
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


@dataclass(frozen=True)
class ModsOptions:
    """The options of `xlvalidate mods`: tolerances, mass range, and what to look at."""

    fragment: Tolerance | None = None
    parent: Tolerance | None = None
    mass_range: tuple[float, float] = DEFAULT_RANGE
    screen: bool = True
    # Whether the best match of each spectrum counts as passing, whatever the file says.
    ignore_threshold: bool = False


class Survey:
    """Reads the peak lists of a file, and holds the verdicts and screen hits that they give."""

    def __init__(
        self,
        runs: Sequence[PeakListRun],
        matches: Sequence[PassingMatch],
        database: ProteinDatabase,
        options: ModsOptions,
    ) -> None:
        self.runs = runs
        self.options = options
        self.database = database
        protocols = dict.fromkeys([*(m.protocol for m in matches), *(r.protocol for r in runs)])
        self.searches: dict[SearchSettings, Search] = {
            protocol: settle(protocol, runs, options.fragment, options.parent)
            for protocol in protocols
        }
        self.identified = Counter(match.molecule for match in matches if match.molecule)
        self.backbones = [molecule for molecule, _ in self.identified.most_common(MOST_BACKBONES)]
        self.tally = SupportTable()
        self.doubts: list[tuple[PassingMatch, Verdict]] = []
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
        # The most peptides that a run was screened with.
        self.peptides = 0
        self._indexes: dict[tuple[str, ...], IdentifiedBackbones] = {}
        self._digests: dict[tuple[Enzyme, tuple[DeclaredModification, ...]], Digest] = {}

    @property
    def screens(self) -> bool:
        return self.options.screen and bool(self.backbones or self.database.sequences)

    def reagents(self, protocol: SearchSettings) -> list[Reagent]:
        return reagents_in_use(self.backbones, protocol.reagents)

    def read(self, progress: Progress, workers: int) -> None:
        for number, run in enumerate(self.runs):
            screen = self._screen_for(run, progress)
            unidentified = self._sort(run, bool(screen), progress)
            if screen is None:
                deque(unidentified, maxlen=0)
                continue
            is_large = len(run.spectra) - len(run.matches) >= _WORTH_WORKERS
            self.hits += hits_in(unidentified, screen, number, workers if is_large else 1)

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
                self._audit(spectrum, run.matches[spectrum.position])
            elif fate == "screened":
                (mz, charges), *others = tried
                yield spectrum._replace(
                    precursor_mz=mz, charges=charges, other_precursors=tuple(others)
                )

    def _screen_for(self, run: PeakListRun, progress: Progress) -> Screen | None:
        if not self.screens:
            return None
        protocol = run.protocol
        search = self.searches[protocol]
        # Each run drifts in its own way.
        if accuracy := Accuracy.measure(precursor_masses(run, protocol), search.parent):
            search = replace(search, accuracy=accuracy)
        if search.series not in self._indexes:
            self._indexes[search.series] = IdentifiedBackbones(self.backbones, search.series)
        proposer = Proposer(self._digest(protocol, progress), self.reagents(protocol))
        return Screen([self._indexes[search.series], proposer], search, self.options.mass_range)

    def _digest(self, protocol: SearchSettings, progress: Progress) -> Digest:
        key = protocol.enzyme, protocol.fixed
        if key not in self._digests:
            # One at a time, as each may take hundreds of megabytes.
            self._digests.clear()
            identified = dict.fromkeys(p for one in self.backbones for p in one.peptides)
            self._digests[key] = Digest(self._proteins(progress), identified, *key)
        self.peptides = max(self.peptides, self._digests[key].peptides)
        return self._digests[key]

    def _proteins(self, progress: Progress) -> Iterator[str]:
        for done, sequence in enumerate(self.database.sequences):
            progress("Digesting proteins", done, len(self.database.sequences))
            yield sequence

    def _to_try(self, spectrum: Spectrum) -> list[Precursor]:
        """Each usable precursor at one of its charges, or of the usual ones."""
        return [
            Precursor(mz, (charge,))
            for mz, charges in spectrum.precursors
            for charge in charges or self._usual_charges
            if mz and mz > 0 and charge > 0
        ][:_MOST_TRIED]

    def _audit(self, spectrum: Spectrum, matches: list[PassingMatch]) -> None:
        for match in matches:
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
                self.doubts.append((match, verdict))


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
