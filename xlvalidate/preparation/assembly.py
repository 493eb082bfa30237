"""Puts each search's result and files among those to upload, and judges the result there."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from xlvalidate.conversion.sources import REPORTED_SPECTRA, unpacked_name
from xlvalidate.core.progress import Progress
from xlvalidate.core.streams import Source
from xlvalidate.core.text import listed
from xlvalidate.engine.run import Run
from xlvalidate.findings import FileReport
from xlvalidate.formats import SUFFIXES
from xlvalidate.preparation import methods, steps
from xlvalidate.preparation.building import Builder
from xlvalidate.preparation.copying import transfer
from xlvalidate.preparation.inventory import Inventory
from xlvalidate.preparation.kinds import Found, nearness
from xlvalidate.preparation.manifest import digest, version_of
from xlvalidate.preparation.names import how_placed
from xlvalidate.preparation.pairing import Databases, Pair
from xlvalidate.preparation.searches import Search
from xlvalidate.preparation.steps import Step
from xlvalidate.preparation.survey import Location
from xlvalidate.preparation.uploads import Upload, Uploads, relate
from xlvalidate.preparation.workspace import FILES, Workspace
from xlvalidate.session.validator import Validator


@dataclass(eq=False)
class Outcome:
    """What has become of one search. Without a result, `missing` says why."""

    search: Search
    source: Found | None = None
    result: Upload | None = None
    file: FileReport | None = None
    # The accounts of `convert` and `fix`, under those keys.
    accounts: dict[str, dict[str, Any]] = field(default_factory=dict)
    methods: list[str] = field(default_factory=list)
    missing: list[Step] = field(default_factory=list)
    warnings: list[Step] = field(default_factory=list)
    # The choices that were made, in sentences.
    notes: list[str] = field(default_factory=list)

    @property
    def is_ready(self) -> bool:
        return bool(self.file and self.file.passed and not self.missing)

    def listed_under(self, key: str) -> list[dict[str, Any]]:
        """The "questions" or the "assumptions" of both accounts."""
        return [each for account in self.accounts.values() for each in account[key]]


@dataclass
class Assembler:
    """Takes one search at a time from its inputs to a verdict."""

    workspace: Workspace
    inventory: Inventory
    uploads: Uploads
    builder: Builder
    validator: Validator
    progress: Progress

    def assemble(self, search: Search) -> Outcome:
        """Of a result and its table, the table is tried only if the result is not ready."""
        outcome = self._outcome(search)
        table = next((it for it in search.others if it.first.kind == "table"), None)
        if table and outcome.source and search.first.kind == "result" and not outcome.is_ready:
            before = set(self.uploads.by_source)
            second = self._outcome(table)
            if second.is_ready:
                self.uploads.remove(outcome.source)
                search.reason = f"It has faults, so {table.first.origin} is converted in its place."
                table.others = [search, *(it for it in search.others if it is not table)]
                outcome = second
            else:
                for found in self.uploads.by_source.keys() - before:
                    self.uploads.remove(found)
        self._add_companions(outcome)
        return outcome

    def _outcome(self, search: Search) -> Outcome:
        outcome, raw = Outcome(search), self.inventory.of("raw")
        outcome.notes += [
            f"{pair.found.origin} is taken for '{cited.location.name}' of "
            f"{search.first.origin.name}, since its precursors confirm every match."
            for cited, pair in search.pairs.items()
            if pair.found and not pair.by_name
        ]
        databases = Databases(search.databases)
        named = [databases.named_in(it, search.first) for it in search.survey.databases]
        outcome.notes += [
            f"{found.origin} is taken as the database of {search.first.origin.name}, which does "
            "not name it. Make sure that it is the one that was searched."
            for found in search.databases
            if not (found in named or found.named)
        ]
        absent = list(steps.absent_peak_lists(search, search.first.origin.name, raw))
        if search.failure:
            outcome.missing += steps.unconverted(search, search.failure, ())
            return outcome
        made = search if search.first.kind == "result" else self._convert(outcome)
        if made is None:
            outcome.missing += [] if search.is_archive else absent
            return outcome
        if not all(pair.found for pair in made.pairs.values()):
            outcome.missing += absent or steps.absent_peak_lists(made, made.first.name, raw)
        self._repair(made, outcome)
        self._judge(made, outcome)
        return outcome

    def _convert(self, outcome: Outcome) -> Search | None:
        """The search as the converted file has it."""
        search = outcome.search
        conversion = self.builder.convert(search, self.inventory)
        account = outcome.accounts["convert"] = conversion.account
        if conversion.result is None:
            questions = account["questions"]
            outcome.missing += steps.unconverted(search, conversion.failure or "", questions)
            return None
        made = Search([conversion.result], databases=search.databases)
        self.builder.survey(made, conversion.result.path)
        for cited in made.survey.peak_lists:
            made.pairs[cited] = Pair(conversion.peak_lists.get(cited.location.name))
        if not search.databases and not search.is_archive:
            made.databases = [self.inventory.adopt(Path(path)) for path in account["fasta"]]
        for use, files in (
            ("tables", search.sources),
            ("settings", search.settings),
            ("fasta", made.databases),
            ("spectra", made.peak_lists),
        ):
            account[use] = [str(found.origin) for found in files]
        for found in made.peak_lists:
            if found.name.endswith(REPORTED_SPECTRA):
                problem = f"{found.name} has only the spectra that {search.engine} reported."
                remedy = "PRIDE asks for the peak list as it was searched. Add it if you have it."
                outcome.warnings.append(Step(problem, remedy))
        return made

    def _repair(self, search: Search, outcome: Outcome) -> None:
        uploads, found = self.uploads, search.first
        others = [uploads.add(it) for it in (*search.peak_lists, *search.databases)]
        peak_lists = [uploads.path_of(uploads.add(it).name) for it in search.peak_lists]
        source, renamed = self._plain_or_gzipped(search), self._renamed(search, outcome.search)
        name = uploads.names.of(found)
        content, saved = self.builder.repair(source, name, renamed, peak_lists, search.databases)
        fix = saved["fix"]
        if saved["failure"]:
            outcome.missing.append(Step(f"{name} could not be repaired.", saved["failure"]))
        elif earlier := search.first_repairs:
            fix = fix | {key: earlier[key] + fix[key] for key in ("repairs", "assumptions")}
            fix["before"] = earlier["before"]
        if saved.get("misfit"):
            outcome.warnings.append(steps.wrong_database(name, search.databases, saved["misfit"]))
        if content is None and source != found.path:
            content = source
        outcome.source, outcome.accounts["fix"] = found, fix
        result = outcome.result = uploads.add(found, content)
        if "convert" in outcome.accounts:
            result.origin, result.done = outcome.search.first.origin, ["converted"]
        elif renamed:
            result.done.append("locations updated")
        if fix["repairs"] or fix["assumptions"]:
            result.done.append("repaired")
        for other in others:
            relate(result, other)

    def _plain_or_gzipped(self, search: Search) -> Path:
        """The result in the packing that it is to have."""
        source = search.readable or search.first.path
        is_gzipped = search.first.layers == ("gzip",)
        if source != search.first.path or is_gzipped or how_placed(search.first) == "as it is":
            return source

        def unpack(folder: Path) -> dict[str, Any]:
            transfer(source, folder / "result.mzid", "unpacked", lambda size: None)
            return {}

        return self.workspace.work(digest(version_of(source)), unpack)[0] / "result.mzid"

    def _renamed(self, search: Search, original: Search) -> dict[Location, str]:
        """The new name for each location that would not lead to its file."""
        survey, databases = search.survey, Databases(search.databases)
        files = {cited.location: pair.found for cited, pair in search.pairs.items()}
        files |= {it: databases.named_in(it, search.first) for it in survey.databases}
        along = [*self.inventory.of("raw"), *self.inventory.of("table"), *search.peak_lists]
        for location in survey.source_files:
            same = [it for it in along if it.origin.name == location.name]
            files[location] = max(same, key=lambda it: nearness(original.first, it), default=None)
        renamed = {}
        for location, found in files.items():
            name = unpacked_name(self.uploads.names.of(found)) if found else None
            is_unsound = not set(location.written).isdisjoint("[]")
            if name and (is_unsound or location.written.replace("\\", "/").split("/")[-1] != name):
                renamed[location] = name
        return renamed

    def _judge(self, search: Search, outcome: Outcome) -> None:
        assert outcome.result
        name = outcome.result.name
        path, validator = self.uploads.path_of(name), self.validator

        def check() -> FileReport:
            source, parallel = Source(path, SUFFIXES), validator.options.jobs != 1
            run, file = validator.examine(str(path), source, self.progress, parallel, Run)
            outcome.methods = methods.describe(run.context, outcome.listed_under("assumptions"))
            return file

        file = outcome.file = validator.guarded(str(path), check)
        file.extra.pop("repairable", None)
        shown = str(self.workspace.folder / FILES / name)
        if account := outcome.accounts.get("convert"):
            file.extra["convert"] = account | {"output": shown, "written": [shown]}
        fix = outcome.accounts["fix"]
        if fix["repairs"] or fix["assumptions"] or fix["questions"]:
            output = shown if fix["repairs"] or fix["assumptions"] else None
            file.extra["fix"] = fix | {"input": str(search.first.origin), "output": output}
        outcome.missing += steps.errors(file, name, search)
        outcome.warnings += steps.warnings(file, name, search)

    def _add_companions(self, outcome: Outcome) -> None:
        """Its tables and settings go along, and so do all its files if it has no result."""
        search = outcome.search
        forms = [search, *search.others]
        files: list[Found] = [it for form in forms for it in (*form.sources, *form.settings)]
        files += [] if outcome.result else [*search.peak_lists, *search.databases]
        self.add_to(outcome, [found for found in files if found.kind != "result"])
        for other in search.others:
            if other.first.kind == "result":
                self.inventory.left_out[str(other.first.origin)] = other.reason
            names = listed([found.origin.name for found in other.sources], most=3)
            outcome.notes.append(f"{names} is not taken as a result. {other.reason}")

    def add_to(self, outcome: Outcome | None, files: Sequence[Found]) -> None:
        for upload in map(self.uploads.add, files):
            if outcome and outcome.result:
                relate(outcome.result, upload)
