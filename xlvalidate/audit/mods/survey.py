"""One pass over the peak lists: each spectrum is audited, screened, or counted as unusable."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from xlvalidate.audit.mods.backbones import Backbones
from xlvalidate.audit.mods.calibration import precursor_masses, settle
from xlvalidate.audit.mods.matches import PassingMatch, SearchSettings
from xlvalidate.audit.mods.rivals import Trial, Verdict
from xlvalidate.audit.mods.runs import PeakListRun
from xlvalidate.audit.mods.score import Peaks, neutral_mass
from xlvalidate.audit.mods.screen import DEFAULT_RANGE, Hit, Screen
from xlvalidate.audit.mods.search import Accuracy, Search
from xlvalidate.audit.mods.support import SupportTable
from xlvalidate.audit.mods.workers import hits_in
from xlvalidate.chemistry.tolerance import Tolerance
from xlvalidate.formats.spectra import Spectrum
from xlvalidate.formats.spectra.peak_list import Progress

# What becomes of a spectrum. The last three are reported as unusable.
FATES = ("identified", "screened", "not_screened", "survey", "empty", "unreadable", "no_precursor")
# The fragment index takes about 15 kB for each; the most often identified are kept.
MOST_BACKBONES = 20_000
# Unmodified matches are only a yardstick, so a sample does.
_UNMODIFIED_SAMPLE = 500
_CHARGES_GUESSED = 3
_WORTH_WORKERS = 1000


@dataclass(frozen=True)
class ModsOptions:
    fragment: Tolerance | None = None
    parent: Tolerance | None = None
    mass_range: tuple[float, float] = DEFAULT_RANGE
    screen: bool = True
    # Whether the best match of each spectrum counts as passing, whatever the file says.
    ignore_threshold: bool = False


class Survey:
    def __init__(
        self, runs: Sequence[PeakListRun], matches: Sequence[PassingMatch], options: ModsOptions
    ) -> None:
        self.runs = runs
        self.options = options
        protocols = dict.fromkeys([*(m.protocol for m in matches), *(r.protocol for r in runs)])
        self.searches: dict[SearchSettings, Search] = {
            protocol: settle(protocol, runs, options.fragment, options.parent)
            for protocol in protocols
        }
        self.identified = Counter(match.molecule for match in matches if match.molecule)
        self.backbones = [molecule for molecule, _ in self.identified.most_common(MOST_BACKBONES)]
        self.tally = SupportTable()
        self.doubts: list[tuple[PassingMatch, Verdict]] = []
        self.hits: list[Hit] = []
        # For each run, the positions of its spectra by their fate.
        self.fates: list[dict[str, list[int]]] = []
        charges = Counter(match.charge for match in matches if match.molecule)
        self._usual_charges = [charge for charge, _ in charges.most_common(_CHARGES_GUESSED)]
        plain = [match for match in matches if match.molecule and not match.molecule.variable]
        self._yardstick = {match.spot for match in plain[:: len(plain) // _UNMODIFIED_SAMPLE + 1]}
        self._indexes: dict[tuple[str, ...], Backbones] = {}

    def read(self, progress: Progress, workers: int) -> None:
        for number, run in enumerate(self.runs):
            screen = self._screen_for(run)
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
            charges = tuple(z for z in spectrum.charges or self._usual_charges if z > 0)
            fate = _fate(spectrum, run, bool(charges))
            fates[fate].append(spectrum.position)
            if fate == "identified":
                self._audit(spectrum, run.matches[spectrum.position])
            elif fate == "screened":
                yield spectrum._replace(charges=charges)

    def _screen_for(self, run: PeakListRun) -> Screen | None:
        if not (self.options.screen and self.backbones):
            return None
        protocol = run.protocol
        search = self.searches[protocol]
        # Each run drifts in its own way.
        if accuracy := Accuracy.measure(precursor_masses(run, protocol), search.parent):
            search = replace(search, accuracy=accuracy)
        if search.series not in self._indexes:
            self._indexes[search.series] = Backbones(self.backbones, search.series)
        return Screen(self._indexes[search.series], search, self.options.mass_range)

    def _audit(self, spectrum: Spectrum, matches: list[PassingMatch]) -> None:
        for match in matches:
            molecule, search = match.molecule, self.searches[match.protocol]
            if not molecule or not (molecule.variable or match.spot in self._yardstick):
                continue
            peaks = Peaks.of(spectrum, search.fragment)
            assert peaks
            mz = match.precursor_mz or spectrum.precursor_mz
            mass = neutral_mass(mz, match.charge) if mz else molecule.mass
            verdict = Trial(molecule, peaks, match.charge, mass, match.mean_length, search).judge()
            self.tally.add(match, verdict)
            doubted = verdict.unsupported or verdict.on_weak_peptide or verdict.preferred
            if molecule.variable and doubted:
                self.doubts.append((match, verdict))


def _fate(spectrum: Spectrum, run: PeakListRun, has_charge: bool) -> str:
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
    return "screened" if has_charge and (spectrum.precursor_mz or 0) > 0 else "no_precursor"
