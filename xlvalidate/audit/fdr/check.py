"""Where the audit meets the engine."""

from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from xlvalidate.audit.fdr import export, viewers
from xlvalidate.audit.fdr.audit import Audit
from xlvalidate.audit.fdr.collector import CrosslinkCollector
from xlvalidate.audit.fdr.decoy_doubts import blind_links, withhold_bounds
from xlvalidate.audit.fdr.records import Csm, Results
from xlvalidate.audit.fdr.recount import levels_to_dict, pooled_to_dict, recount
from xlvalidate.audit.fdr.request import Request
from xlvalidate.audit.fdr.together import Part, merge
from xlvalidate.core.progress import Progress
from xlvalidate.core.streams import Source, open_source
from xlvalidate.core.text import brief, listed
from xlvalidate.core.writing import write_atomically
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.options import RunOptions
from xlvalidate.engine.run import Run
from xlvalidate.errors import XlvalidateError
from xlvalidate.findings import FileReport
from xlvalidate.formats import SUFFIXES, format_of
from xlvalidate.vocabulary import load_vocabulary

_FORMAT = "mzIdentML"


class ErrorControl(Check):
    """The check behind `xlvalidate fdr`, which audits a file once it has been read.

    A file that breaks off gets no figures: its decoys may lie beyond the break.
    """

    name = "fdr"
    faults = (
        "above-threshold",
        "dd-exceeds-td",
        "dd-near-td",
        "decoys-unpaired",
        "few-decoys",
        "groups-incomplete",
        "heteromeric-hidden",
        "hidden-error",
        "no-crosslinks",
        "no-decoys",
        "protein-pairs-high",
        "true-positives-rise",
        "unfiltered",
        "union-above",
        "unreadable",
    )

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        if context.reader.format not in (None, _FORMAT):
            raise XlvalidateError(
                f"fdr audits {_FORMAT} results, and this is {context.reader.format}."
            )
        self._collector = context.use(CrosslinkCollector)
        self._request = Request(**context.options.parameters)

    def finish(self) -> None:
        request, results = self._request, self._collector.results()
        _demand_score(self._collector, results, request)
        details: dict[str, Any] = {}
        parts: list[Part] = []
        if request.together:
            own = Part(self.context.file.path, results, self._collector.citations())
            parts = [own, *request.together]
            results = _merged(parts, request, self._collector.decoy_marks)
            details["together"] = [_part_to_dict(part, request) for part in parts]
        audit = Audit(results, request, [part.results for part in parts])
        for name, values, about in audit.faults:
            self.context.report(f"{self.name}.{name}", self._collector.spot(about), values)
        if request.export:
            details["export"] = _export(Path(request.export), audit, results, request)
        self.context.file.extra.update(levels=audit.levels, fdr=audit.details | details)

    def conclude(self, file: FileReport) -> None:
        if "together" in file.extra.get("fdr", {}):
            file.path = f"{file.path} and {len(self._request.together):,} more"
            # It describes the first file alone.
            file.summary = {}


class Recount(Check):
    """Recounts the FDR without judging it, for the summary of `check`."""

    name = "recount"
    format = _FORMAT

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._collector = context.use(CrosslinkCollector)

    def finish(self) -> None:
        results = self._collector.results()
        if passing := [csm for csm in results.csms if csm.passes]:
            levels = self.context.file.summary["levels"] = levels_to_dict(recount(passing))
            withhold_bounds(levels, blind_links(results, passing))


def read_part(
    path: str, options: RunOptions, progress: Progress, source: Source | None = None
) -> Part:
    """The records of a file that is counted together with another."""
    collector = _collect(path, options, progress, source)
    results = collector.results()
    try:
        _demand_score(collector, results, Request(**options.parameters))
    except XlvalidateError as error:
        raise XlvalidateError(f"{path}: {error}") from error
    return Part(path, results, collector.citations())


def read_crosslinks(
    path: str, options: RunOptions, progress: Progress, source: Source | None = None
) -> list[Csm]:
    """The crosslink matches of a file that is not itself judged, to compare another with."""
    results = _collect(path, options, progress, source).results()
    csms = [csm for csm in results.csms if csm.first_rank]
    if not csms:
        raise XlvalidateError(f"{path} has no crosslinks of rank 1 to compare with.")
    return csms


def _collect(
    path: str, options: RunOptions, progress: Progress, given: Source | None
) -> CrosslinkCollector:
    """`given` is read in place of the path, which is then that of an engine's table."""
    with nullcontext(given) if given else open_source(path, SUFFIXES) as source:
        reader = format_of(source, path).reader.open_reader(source, options.jobs != 1)
        context = Context(path, reader, load_vocabulary(options.cv), options, progress)
        collector = context.use(CrosslinkCollector)
        Run(context, ()).read(source.size)
    if reader.format != _FORMAT or not reader.complete:
        raise XlvalidateError(
            f"{path} cannot be read to its end as mzIdentML. `xlvalidate check` says why."
        )
    return collector


def _demand_score(collector: CrosslinkCollector, results: Results, request: Request) -> None:
    if request.needs_score and results.csms and all(csm.score is None for csm in results.csms):
        raise collector.scores.missing()


def _merged(parts: Sequence[Part], request: Request, decoy_marks: Sequence[str]) -> Results:
    results = merge(parts, decoy_marks)
    if request.needs_score and results.csms and results.score is None:
        paths = {part.results.score: part.path for part in reversed(parts) if part.results.csms}
        scores = [f"{path} by '{brief(score.name)}'" for score, path in paths.items() if score]
        raise XlvalidateError(
            f"Different scores cannot be pooled, and the files are ranked so: {listed(scores)}. "
            "Name one that all have with --score, or cut each file by itself."
        )
    return results


def _part_to_dict(part: Part, request: Request) -> dict[str, Any]:
    counted = [csm for csm in part.results.csms if (csm.first_rank if request.all else csm.passes)]
    levels = {level: pooled_to_dict(by_link) for level, by_link in recount(counted).items()}
    withhold_bounds(levels, blind_links(part.results, counted))
    return {
        "path": part.path,
        "score": part.results.score and part.results.score.name,
        "thresholds": part.results.thresholds,
        "levels": levels,
    }


def _export(path: Path, audit: Audit, results: Results, request: Request) -> dict[str, Any]:
    """Write the export, and return what the report says of it."""
    format = request.export_format
    level = request.level if format == "tsv" else "residue_pair"
    units = audit.listing(level)
    targets_only = request.targets_only or format == "chimerax"
    if targets_only:
        units = [matches for matches in units if not matches[0].pair.decoys]
    if format == "xiview":
        made = viewers.to_xiview(units, results.score)
    elif format == "chimerax":
        made = viewers.to_chimerax(units, request.chains)
    else:
        made = export.to_tsv(units, {id: names[0] for id, names in results.run_names.items()})
    try:
        write_atomically(path, made.content)
    except OSError as error:
        raise XlvalidateError(f"Cannot write {path}: {error.strerror}.") from error
    return {
        "path": str(path),
        "format": format,
        "level": level,
        "targets_only": targets_only,
        "written": made.written,
        "left_out": made.left_out,
    }
