"""`xlvalidate mods` as a check: it surveys the peak lists once the file has been read."""

import os
from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import Any

from xlvalidate.audit.mods.advice import advise
from xlvalidate.audit.mods.candidates import rank
from xlvalidate.audit.mods.collector import PassingMatches
from xlvalidate.audit.mods.database import MOST_RESIDUES, ProteinDatabase, database_of
from xlvalidate.audit.mods.explanations import Explainer
from xlvalidate.audit.mods.molecule import SiteMass
from xlvalidate.audit.mods.naming import MassNames
from xlvalidate.audit.mods.options import settings_from
from xlvalidate.audit.mods.runs import NOT_FOUND, PeakListRun, open_runs, open_unsearched
from xlvalidate.audit.mods.search_list import search_list
from xlvalidate.audit.mods.summary import summarise
from xlvalidate.audit.mods.survey import Doubt, Survey
from xlvalidate.core.text import brief, plural
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.errors import XlvalidateError
from xlvalidate.findings import FileReport
from xlvalidate.formats.spectra import PeakListFinder
from xlvalidate.formats.spectra.reader import PeakListReader
from xlvalidate.model.index import Index

_UNUSABLE = {
    "empty": "no peaks",
    "unreadable": "peaks that cannot be read",
    "no_precursor": "no precursor m/z or positive charge",
}
_MOST_NAMED = 3


class Mods(Check):
    """Reports doubtful and missed modifications, from the spectra of a file's matches."""

    name = "mods"
    faults = (
        *("misplaced", "needless", "unsupported", "systematic", "weak-partners", "missed"),
        *("no-peak-list", "cut-peak-list", "unusable-spectra"),
        *("untested", "nothing-passes", "assumed-tolerance"),
    )

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._collected = context.use(PassingMatches)
        self._index = context.use(Index)
        self._extra: dict[str, Any] = {}

    def finish(self) -> None:
        before_search = isinstance(self.context.reader, PeakListReader)
        matches, options = self._collected.matches, self._collected.options
        runs = [self._open_unsearched()] if before_search else self._open_runs()
        survey = Survey(runs, matches, self._database(before_search), options, before_search)
        survey.read(self.context.progress, self.context.options.jobs or min(os.cpu_count() or 1, 2))
        names = MassNames(
            self.vocabulary,
            survey.identified,
            (one for protocol in survey.searches for one in protocol.modifications),
            dict.fromkeys(one for protocol in survey.searches for one in survey.reagents(protocol)),
        )
        ranking, protocol = rank(survey.hits, names.priors), runs[0].protocol
        explainer = Explainer(survey.database, protocol.enzyme, protocol.fixed)
        advise(ranking.candidates, names, explainer, before_search)
        self._extra = summarise(survey, matches, ranking, names)
        self._extra["audit"]["left_out"] = self._collected.left_out
        if before_search:
            entries = search_list(ranking.candidates, survey.hits, protocol, names, self.vocabulary)
            listed = [asdict(one) | {"mass": round(one.mass, 6)} for one in entries]
            self._extra["screen"]["search_with"] = listed
        for doubt in survey.doubts:
            self._doubt(doubt)
        self._patterns(survey)
        self._gaps(survey)

    def conclude(self, file: FileReport) -> None:
        file.extra.update(self._extra)
        counts = self._extra.get("spectra")
        if counts and not any(counts[fate] for fate in ("identified", "screened", "not_screened")):
            file.passed = False
            file.failure = "Nothing was tested: the peak lists hold no usable fragment spectrum."

    def _database(self, before_search: bool) -> ProteinDatabase:
        if not self._collected.options.screen:
            return ProteinDatabase()
        molecules = {match.molecule for match in self._collected.matches if match.molecule}
        identified = {peptide for molecule in molecules for peptide in molecule.peptides}
        database = database_of(self._index, self.context.options.fasta, identified)
        if before_search and len(database.sequences) < database.offered:
            raise XlvalidateError(
                f"The {database.offered:,} proteins are past the screen's limit of"
                f" {MOST_RESIDUES:,} residues. Give a smaller database, such as one protein for"
                " each gene."
            )
        return database

    def _open_unsearched(self) -> PeakListRun:
        options = self._collected.options
        if not options.screen:
            raise XlvalidateError("A peak list has no matches to test, so leave out --no-screen.")
        if not self.context.options.fasta:
            raise XlvalidateError(
                "To screen a peak list, give the proteins with --fasta, and the crosslinker with"
                " --linker. To test a result against it, give the mzIdentML file in its place."
            )
        settings = settings_from(options, self.vocabulary)
        return open_unsearched(self.context.file.path, settings, self.context.progress)

    def _open_runs(self) -> list[PeakListRun]:
        if self.context.reader.format != "mzIdentML":
            raise XlvalidateError("Only an mzIdentML file has matches to test against spectra.")
        if self._collected.options.describe_a_search:
            raise XlvalidateError(
                "A result states its own linker, enzyme, ions and modifications, so their options"
                " are only for a peak list. Leave them out, or give the peak list in its place."
            )
        given, path = self.context.options.spectra, self.context.file.path
        beside = [] if path == "-" else [Path(path).parent]
        finder = PeakListFinder(given or beside, subfolders=bool(given))
        sources = list(self._collected.sources.values())
        if not sources:
            raise XlvalidateError("Peak lists are needed, and the file has no SpectraData.")
        runs, missing = open_runs(sources, self._collected.matches, finder, self.context.progress)
        named = {source: source.name for source in missing}
        if not runs:
            causes = [f"{named[source]}: {cause}" for source, cause in missing.items()]
            more = f"; and {len(causes) - _MOST_NAMED:,} more" if causes[_MOST_NAMED:] else ""
            words = f"The peak lists are needed. {'; '.join(causes[:_MOST_NAMED])}{more}."
            if any(cause.startswith(NOT_FOUND) for cause in missing.values()):
                words += (
                    " Put them beside the file, or give their folder with --spectra: MGF, mzML,"
                    " MS2 or mzXML."
                )
            raise XlvalidateError(words)
        lost = Counter(match.source for match in self._collected.matches)
        for source, cause in missing.items():
            name, matches = named[source], f"{lost[source]:,}"
            self.report("no-peak-list", source.spot, name=name, cause=cause, matches=matches)
        return runs

    def _doubt(self, doubt: Doubt) -> None:
        """One finding for a match. A rival says more than that the match is weak."""
        match, verdict, peak_list = doubt
        molecule = match.molecule
        assert molecule
        values: dict[str, Any] = {"match": molecule, "score": f"{verdict.score:.2f}"}
        values["spectrum"] = f"{brief(match.spectrum_id)} of {brief(peak_list)}"
        if verdict.preferred:
            rival = verdict.preferred[0]
            values["rival_score"] = f"{rival.score:.2f}"
            values["modification"] = " and ".join(
                f"{_named(one)} on {molecule.site(one.position)}" for one in rival.changed
            )
            if rival.moved_to is None:
                self.report("needless", match.spot, **values)
            else:
                self.report("misplaced", match.spot, site=molecule.site(rival.moved_to), **values)
            return
        part, doubted = "the match", molecule.variable
        if not verdict.unsupported:
            doubted = list(verdict.on_weak_peptide)
            part = f"the peptide {molecule.peptide_at(doubted[0].position)}"
        names = " and ".join(dict.fromkeys(map(_named, doubted)))
        self.report("unsupported", match.spot, part=part, modification=names, **values)

    def _patterns(self, survey: Survey) -> None:
        for one in survey.tally.modified:
            if one.first_doubted and one.stands_out(survey.tally.unmodified):
                name = one.name or f"{one.mass:+.3f} Da"
                counts: dict[str, Any] = {
                    "doubted": f"{one.doubted:,}",
                    "matches": f"{one.matches:,}",
                }
                self.report("systematic", one.first_doubted.spot, modification=name, **counts)
        if (pairs := survey.tally.pairs).first_weak and pairs.stands_out:
            weak, tested = f"{pairs.weak:,}", f"{pairs.tested:,}"
            self.report("weak-partners", pairs.first_weak.spot, weak=weak, tested=tested)
        for candidate in self._extra["candidates"]:
            if candidate["significant"]:
                self.report(
                    "missed",
                    survey.runs[0].protocol.spot,
                    cause_key=(candidate["mass"], candidate["residues"][0]),
                    mass=f"{candidate['mass']:+.4f}",
                    residue=candidate["residues"][0],
                    advice=candidate["advice"],
                )

    def _gaps(self, survey: Survey) -> None:
        """All that could not be tested, or only on an assumption."""
        if not (self._collected.matches or survey.before_search):
            self.report("nothing-passes", survey.runs[0].protocol.spot)
        for spot, cause in self._collected.unscorable:
            self.report("untested", spot, cause=cause, cause_key=cause[:12])
        for run, fates in zip(survey.runs, survey.fates, strict=True):
            name = brief(run.peak_list.name)
            if run.cut:
                count = f"{len(run.spectra) - 1:,}"
                self.report("cut-peak-list", run.source.spot, name=name, count=count, cause=run.cut)
            for match in run.astray:
                if match.molecule:
                    cause = (
                        f"{name} has no spectrum '{brief(match.spectrum_id)}' with its precursor"
                    )
                    self.report("untested", match.spot, cause=cause)
            for fate, lack in _UNUSABLE.items():
                whole = len(run.spectra) - bool(run.cut)
                if positions := [position for position in fates[fate] if position < whole]:
                    damage = f": {run.damage}" if fate == "unreadable" else ""
                    self.report(
                        "unusable-spectra",
                        run.source.spot,
                        name=name,
                        count=plural(len(positions), "spectrum").replace("spectrums", "spectra"),
                        lack=lack,
                        first=f"index={positions[0]}{damage}",
                    )
        for protocol, search in survey.searches.items():
            for kind in ("fragment", "parent"):
                if not (getattr(protocol, kind) or getattr(survey.options, kind)):
                    used = getattr(search, kind)
                    self.report("assumed-tolerance", protocol.spot, kind=kind, tolerance=used)


def _named(modification: SiteMass) -> str:
    return modification.name or f"{modification.mass:+.3f} Da"
