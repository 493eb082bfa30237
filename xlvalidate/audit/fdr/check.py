"""Where the audit meets the engine."""

from pathlib import Path

from xlvalidate.audit.fdr import export
from xlvalidate.audit.fdr.audit import Audit
from xlvalidate.audit.fdr.collector import CrosslinkCollector
from xlvalidate.audit.fdr.decoy_doubts import blind_links, withhold_bounds
from xlvalidate.audit.fdr.records import Csm, Results
from xlvalidate.audit.fdr.recount import levels_to_dict, recount
from xlvalidate.audit.fdr.request import Request
from xlvalidate.core.progress import Progress
from xlvalidate.core.streams import open_source
from xlvalidate.core.writing import write_atomically
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.options import RunOptions
from xlvalidate.engine.run import Run
from xlvalidate.errors import XlvalidateError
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
        needs_score = results.csms and (request.score or request.at_fdr is not None)
        if needs_score and all(csm.score is None for csm in results.csms):
            raise self._collector.scores.missing()
        audit = Audit(results, request)
        for name, values, about in audit.faults:
            self.context.report(f"{self.name}.{name}", self._collector.spot(about), values)
        self.context.file.extra.update(levels=audit.levels, fdr=audit.details)
        if request.export:
            _export(Path(request.export), audit.listing(), results)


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


def read_crosslinks(path: str, options: RunOptions, progress: Progress) -> list[Csm]:
    """The crosslink matches of a file that is not itself judged, to compare another with."""
    with open_source(path, SUFFIXES) as source:
        reader = format_of(source, path).reader.open_reader(source, options.jobs != 1)
        context = Context(path, reader, load_vocabulary(options.cv), options, progress)
        collector = context.use(CrosslinkCollector)
        Run(context, ()).read(source.size)
    if reader.format != _FORMAT or not reader.complete:
        raise XlvalidateError(
            f"{path} cannot be read to its end as mzIdentML. `xlvalidate check` says why."
        )
    csms = [csm for csm in collector.results().csms if csm.first_rank]
    if not csms:
        raise XlvalidateError(f"{path} has no crosslinks of rank 1 to compare with.")
    return csms


def _export(path: Path, units: list[list[Csm]], results: Results) -> None:
    runs = {id: names[0] for id, names in results.run_names.items()}
    table = export.to_tsv(export.row(matches, runs) for matches in units)
    try:
        write_atomically(path, table)
    except OSError as error:
        raise XlvalidateError(f"Cannot write {path}: {error.strerror}.") from error
