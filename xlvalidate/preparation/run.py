"""One run of `prepare`, from the paths given to a full folder and its report."""

from collections.abc import Callable, Mapping, Sequence
from contextvars import Context
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from xlvalidate.core.progress import Progress
from xlvalidate.core.text import listed
from xlvalidate.core.writing import write_atomically
from xlvalidate.engine.entries import Entry
from xlvalidate.errors import XlvalidateError
from xlvalidate.files.targets import check_targets
from xlvalidate.findings import Submission
from xlvalidate.preparation import steps, workspace
from xlvalidate.preparation.assembly import Assembler, Outcome
from xlvalidate.preparation.building import Builder
from xlvalidate.preparation.file_table import file_table
from xlvalidate.preparation.inventory import Inventory, verify_paths
from xlvalidate.preparation.leftovers import add_leftovers
from xlvalidate.preparation.methods import methods_text
from xlvalidate.preparation.names import Names
from xlvalidate.preparation.plan import plan_searches
from xlvalidate.preparation.steps import Step
from xlvalidate.preparation.uploads import Uploads
from xlvalidate.preparation.workspace import Workspace
from xlvalidate.questions.answers import (
    Prompt,
    filled_in,
    questionnaire,
    read_answers,
    text_of,
    unused_notes,
)
from xlvalidate.reports import render
from xlvalidate.session.fixing import FixOptions
from xlvalidate.session.jobs import no_progress
from xlvalidate.session.options import Options
from xlvalidate.session.validator import Validator


@dataclass
class Request:
    """What `prepare` is asked to do."""

    paths: Sequence[str]
    to: str
    spectra: Sequence[str] = ()
    fasta: Sequence[str] = ()
    settings: Sequence[str] = ()
    # They win over those in the folder's own answers.yaml.
    answers: Mapping[str, Entry] = field(default_factory=dict)
    suggested: bool = False
    prompt: Prompt | None = None
    # The keys of answers that are written down but not in use. They take no suggestion.
    reserved: Sequence[str] = ()
    # Files that the caller will write afterwards, which must be none of the inputs.
    outputs: Sequence[Path] = ()


def prepare(
    request: Request,
    progress: Progress = no_progress,
    notify: Callable[[str], None] = lambda text: None,
) -> Submission:
    """Fill the folder and return the report. Raises XlvalidateError if that cannot be done."""
    inputs = [*request.paths, *request.spectra, *request.fasta, *request.settings]
    verify_paths(inputs)
    folder = Workspace(request.to, inputs)
    # The profile alone decides, so that "ready" means the same in every folder.
    options = Options(profile="pride", checks=("recount", "reported-links"))
    run = _Run(request, folder, Validator(options, notify), progress)
    try:
        # Outside the guard on outputs, which knows files by their numbers. Links share those.
        return Context().run(run.run)
    except OSError as error:
        name = error.filename or folder.folder
        verb = "write" if folder.holds(name) else "read"
        raise XlvalidateError(
            f"Cannot {verb} {folder.folder if verb == 'write' else name}: "
            f"{error.strerror or error}. {workspace.NOTHING_READY}"
        ) from None


class _Run:
    def __init__(
        self, request: Request, folder: Workspace, validator: Validator, progress: Progress
    ) -> None:
        self._request, self._folder = request, folder
        self._validator, self._progress = validator, progress
        self._answers = _answers(folder.folder / workspace.ANSWERS, request.answers)
        choices = FixOptions(self._answers, request.suggested, prompt=request.prompt)
        choices.reserved = request.reserved
        self._builder = Builder(folder, validator, choices, progress)

    def run(self) -> Submission:
        folder, progress = self._folder, self._progress
        with folder.opened():
            inventory = self._inventory()
            searches = plan_searches(inventory, self._builder, progress)
            expected = [it for s in searches for it in (*s.sources, *s.peak_lists, *s.databases)]
            expected += [it for it in inventory if it.table or it.kind == "raw"]
            uploads = Uploads(folder, Names(expected, folder.strangers()), progress)
            assembler = Assembler(
                folder, inventory, uploads, self._builder, self._validator, progress
            )
            outcomes = [assembler.assemble(search) for search in searches]
            warnings = [*steps.repeated_searches(searches), *add_leftovers(assembler, outcomes)]
            folder.keep_only([upload.name for upload in uploads.in_order()])
            report = self._report(inventory, uploads, outcomes, warnings)
            self._write_answers(report.preparation["questions"])
            sentences = {it.result.name: it.methods for it in outcomes if it.result}
            folder.finish(
                {
                    workspace.METHODS: methods_text(sentences).encode(),
                    workspace.TABLE: file_table(uploads.in_order()),
                    workspace.REPORT: render(report, "html").encode(),
                }
            )
        return report

    def _inventory(self) -> Inventory:
        request, inventory = self._request, Inventory(self._folder, self._progress)
        for path in request.paths:
            inventory.search(path)
        for path in request.spectra:
            inventory.search_for("peak list", path, "--spectra")
        for path in request.fasta:
            inventory.search_for("fasta", path, "--fasta")
        for path in request.settings:
            inventory.search_for("settings", path, "--settings")
        for path in request.paths:
            inventory.look_beside(path)
        check_targets(request.outputs, [found.path for found in inventory if found.kind != "other"])
        if not (inventory.of("result") or inventory.of("table")):
            raise XlvalidateError(
                f"No result found in {listed(list(request.paths))}: there is no mzIdentML file, "
                "and no table of a search engine that is known. docs/convert.md lists those."
            )
        return inventory

    def _report(
        self, inventory: Inventory, uploads: Uploads, outcomes: list[Outcome], warnings: list[Step]
    ) -> Submission:
        folder, validator = self._folder, self._validator
        files = [outcome.file for outcome in outcomes if outcome.file]
        validator.review(files)
        for file in files:
            file.path = str(folder.folder / workspace.FILES / Path(file.path).name)
        missing = [step for outcome in outcomes for step in outcome.missing]
        warnings = [step for outcome in outcomes for step in outcome.warnings] + warnings
        if not outcomes:
            by_engine = {it.table.engine: it for it in inventory.of("table") if it.table}
            missing += map(steps.unreadable_table, by_engine.values())
        if strangers := folder.strangers():
            problem = f"files/ also holds {listed(strangers)}, which `prepare` did not put there."
            warnings.append(Step(problem, "Move what is to be uploaded among the inputs."))
        questions = {it["key"]: it for each in outcomes for it in each.listed_under("questions")}
        notes = [note for outcome in outcomes for note in outcome.notes]
        preparation = {
            "folder": str(folder.folder),
            "ready": bool(files) and all(outcome.is_ready for outcome in outcomes),
            "missing": [step._asdict() for step in dict.fromkeys(missing)],
            "warnings": [step._asdict() for step in dict.fromkeys(warnings)],
            "notes": notes + folder.notes + unused_notes(self._answers, self._builder.asked),
            "questions": list(questions.values()),
            "files": [upload.to_dict() for upload in uploads.in_order()],
            "left_out": [{"path": path, "why": why} for path, why in inventory.left_out.items()],
        }
        settings = validator.settings([file.path for file in files])
        return Submission(files, dict(validator.vocabulary.versions), settings, preparation)

    def _write_answers(self, questions: Sequence[Mapping[str, Any]]) -> None:
        path, then = self._folder.folder / workspace.ANSWERS, "run the same command again"
        answered = self._builder.answered
        if path.is_file() and filled_in(path) == answered:
            # As it stands, it keeps the user's own comments.
            keys = {key for key in read_answers(str(path)) if key not in answered}
            if keys == {question["key"] for question in questions}:
                return
        write_atomically(path, questionnaire(questions, answered, then).encode())


def _answers(own: Path, given: Mapping[str, Entry]) -> dict[str, Entry]:
    saved = read_answers(str(own)) if own.is_file() and own.stat().st_size else {}
    filled = {key: entry for key, entry in given.items() if text_of(entry)}
    overruled = {key.casefold() for key in filled}
    return {key: it for key, it in saved.items() if key.casefold() not in overruled} | filled
