"""Makes the result file of one search: converts, writes the new names into it, and repairs."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from xlvalidate.conversion.runs import RUN_SUFFIXES
from xlvalidate.conversion.sources import unpacked_name
from xlvalidate.core.progress import Progress
from xlvalidate.core.streams import Source
from xlvalidate.core.writing import atomic_output
from xlvalidate.errors import XlvalidateError
from xlvalidate.findings import FileReport
from xlvalidate.formats import SUFFIXES
from xlvalidate.preparation.copying import alias
from xlvalidate.preparation.inventory import Inventory
from xlvalidate.preparation.kinds import Found
from xlvalidate.preparation.manifest import recipe_of, version_of
from xlvalidate.preparation.names import plain_name
from xlvalidate.preparation.pairing import is_named_after
from xlvalidate.preparation.searches import Search
from xlvalidate.preparation.survey import Location, survey_result
from xlvalidate.preparation.workspace import NOTHING_READY, Workspace
from xlvalidate.questions.answers import Inquiry, text_of
from xlvalidate.repair.mzidentml.outline import order_of
from xlvalidate.repair.writer.edits import Change, Plan, SetAttribute
from xlvalidate.repair.writer.files import exact_encoding, exact_texts, packed, text_writer
from xlvalidate.repair.writer.splice import splice
from xlvalidate.session.converting import Converter, ConvertOptions, default_name
from xlvalidate.session.fixing import Fixer, FixOptions
from xlvalidate.session.validator import Validator

# What is needed of the account of `fix`, which has none where it fails.
_OF_FIX = ("asked", "repairs", "assumptions", "questions")
_OF_DATABASES = ("fasta-protein-missing", "fasta-sequence")
_RENAMED = Change("", "The name of a file")


@dataclass
class Conversion:
    """What has become of a search's tables."""

    account: dict[str, Any]
    failure: str | None
    result: Found | None = None
    # By the name that the result gives it, each peak list.
    peak_lists: dict[str, Found] = field(default_factory=dict)


class Builder:
    """Converts and repairs with one set of answers, unless an earlier run has done the same."""

    def __init__(
        self, workspace: Workspace, validator: Validator, choices: FixOptions, progress: Progress
    ) -> None:
        self._workspace, self._validator, self._progress = workspace, validator, progress
        self._prompt = choices.prompt
        self._choices = replace(choices, prompt=self._ask if choices.prompt else None)
        self._answers = Fixer(validator, self._choices).answers
        # Those that were given, and those from the terminal.
        self.answered = {key: text_of(it) for key, it in choices.answers.items() if text_of(it)}
        self.asked: set[str] = set()

    def _ask(self, inquiry: Inquiry) -> str:
        assert self._prompt
        self.answered.pop(inquiry.question.key, None)
        if reply := self._prompt(inquiry).strip():
            self.answered[inquiry.question.key] = reply
        return reply

    def _once(
        self, kind: str, parts: object, work: Callable[[Path], FileReport]
    ) -> tuple[Path, dict[str, Any]]:
        """The folder and the account of some work. A new answer to its questions redoes it."""

        def make(folder: Path) -> dict[str, Any]:
            file = work(folder)
            if (file.failure or "").startswith("Cannot write"):
                raise XlvalidateError(f"{file.failure} {NOTHING_READY}")
            own = file.extra.get(kind) or {key: [] for key in _OF_FIX}
            answers, misfit = self._answers_to(own["asked"]), _misfit(file)
            return {kind: own, "failure": file.failure, "answers": answers, "misfit": misfit}

        def is_current(saved: dict[str, Any]) -> bool:
            if saved["failure"] or (self._prompt and saved[kind]["questions"]):
                return False
            return bool(saved["answers"] == self._answers_to(saved[kind]["asked"]))

        choices, versions = self._choices, dict(self._validator.vocabulary.versions)
        recipe = recipe_of(kind, parts, choices.suggested, sorted(choices.reserved), versions)
        folder, saved = self._workspace.work(recipe, make, is_current)
        self.asked.update(saved[kind]["asked"])
        return folder, saved

    def _answers_to(self, asked: Sequence[str]) -> dict[str, str]:
        topics = {key.partition("/")[0] for key in asked}
        return {key: it for key, it in self.answered.items() if key.partition("/")[0] in topics}

    def _with(self, spectra: Sequence[Path], databases: Sequence[Found]) -> Validator:
        validator = self._validator.with_spectra(tuple(map(str, spectra)))
        validator.options = replace(validator.options, fasta=tuple(str(f.path) for f in databases))
        return validator

    def convert(self, search: Search, inventory: Inventory) -> Conversion:
        tables, name = [found.path for found in search.sources], default_name(search.first.origin)
        # Without all of them, the file is written as one that has none, and says which it needs.
        is_paired = all(pair.found for pair in search.pairs.values())
        peak_lists = _by_run(search) if is_paired else {}

        def work(folder: Path) -> FileReport:
            with TemporaryDirectory(dir=self._workspace.scratch) as scratch:
                for run, found in peak_lists.items():
                    alias(found.path, Path(scratch, run))
                validator = self._with([Path(scratch, it) for it in peak_lists], search.databases)
                settings = [str(found.path) for found in search.settings]
                converter = Converter(validator, ConvertOptions(settings))
                converter.answers = self._answers
                return converter.convert(tables, str(folder / plain_name(name)), self._progress)

        inputs = [*search.sources, *search.settings, *search.databases, *search.peak_lists]
        parts = [version_of(found.path) for found in inputs], list(peak_lists)
        folder, saved = self._once("convert", parts, work)
        account = saved["convert"]
        conversion = Conversion(account, saved["failure"])
        if not account["output"]:
            return conversion
        origin = search.first.origin.with_name(name)
        conversion.result = Found(folder / plain_name(name), "result", origin)
        # The converter may have found some itself, or have made one of an archive's spectra.
        for path in () if peak_lists else filter(os.path.isfile, account["spectra"]):
            found = inventory.adopt(Path(path))
            conversion.peak_lists[found.name] = found
        for made in {Path(path).name for path in account["written"]} - {plain_name(name)}:
            found = Found(folder / made, "peak list", origin.with_name(made), format="MGF")
            conversion.peak_lists[made] = found
        conversion.peak_lists |= peak_lists
        return conversion

    def make_readable(self, search: Search) -> None:
        """Mend what `fix` can of a result that breaks off, and survey it again."""
        path = search.first.path
        name = "readable.mzid.gz" if search.first.layers == ("gzip",) else "readable.mzid"
        folder, saved = self._once(
            "fix", version_of(path), lambda folder: self._fix(self._validator, path, folder / name)
        )
        if (folder / name).exists():
            search.readable, search.first_repairs = folder / name, saved["fix"]
            self.survey(search, folder / name)

    def _fix(self, validator: Validator, path: Path, target: Path) -> FileReport:
        fixer = Fixer(validator, self._choices)
        fixer.answers = self._answers
        return fixer.fix(str(path), str(target), self._progress, validator.options.jobs != 1)

    def repair(
        self,
        source: Path,
        name: str,
        renamed: Mapping[Location, str],
        peak_lists: Sequence[Path],
        databases: Sequence[Found],
    ) -> tuple[Path | None, dict[str, Any]]:
        """The result with its new locations and repairs, or None if it needs neither.

        With it come the account, under "fix", any "failure", and any "misfit" of the databases.
        """

        def work(folder: Path) -> FileReport:
            current = source
            if renamed:
                current = self._workspace.scratch / name
                _write_locations(Source(source, SUFFIXES), current, renamed)
            file = self._fix(self._with(peak_lists, databases), current, folder / name)
            if renamed and not (folder / name).exists():
                current.replace(folder / name)
            return file

        inputs = [source, *peak_lists, *(found.path for found in databases)]
        parts = name, list(map(version_of, inputs)), list(renamed.items())
        folder, saved = self._once("fix", parts, work)
        return (folder / name if (folder / name).exists() else None), saved

    def survey(self, search: Search, path: Path) -> None:
        search.survey = survey_result(path, self._validator, self._progress)


def _misfit(file: FileReport) -> str:
    """In words, the proteins that the databases lack or have with another sequence."""
    first = next((it for it in file.findings if it.rule in _OF_DATABASES), None)
    if first is None:
        return ""
    others = sum(file.rules.get(rule, 0) for rule in _OF_DATABASES) - 1
    return first.message + (f" ({others:,} more like it.)" if others else "")


def _by_run(search: Search) -> dict[str, Found]:
    """The peak lists under the names by which the converter pairs them with the table's runs."""
    by_name: dict[str, Found] = {}
    for cited, pair in search.pairs.items():
        assert pair.found
        run, name = cited.location.written, pair.found.name
        if not (is_named_after(run, pair.found) and name.lower().endswith(RUN_SUFFIXES)):
            stem = unpacked_name(run)
            stem = stem.rpartition(".")[0] if stem.lower().endswith(RUN_SUFFIXES) else stem
            name = f"{stem}.{pair.found.format or 'mgf'}".replace("/", "_").replace("\\", "_")
        by_name[name] = pair.found
    return by_name


def _write_locations(source: Source, target: Path, renamed: Mapping[Location, str]) -> None:
    """Copy a result with new locations, and every other byte as it was."""
    plan = Plan()
    for location, name in renamed.items():
        plan.add(location.place, _RENAMED, SetAttribute("location", name))
    layers = ["gzip"] if target.suffix == ".gz" else []
    with (
        atomic_output(target, [source.path.stat()]) as raw,
        packed(raw, layers, source, target.name) as stream,
        text_writer(stream, exact_encoding(source)) as write,
    ):
        splice(exact_texts(source), plan, order_of("1.3"), write)
