"""Which of a file's broken rules `fix` may have a repair for. It is told at no cost."""

import os

from xlvalidate.checks.submission.neighbours import Neighbours
from xlvalidate.engine.run import Run
from xlvalidate.files.inputs import endings
from xlvalidate.findings import FileReport
from xlvalidate.model.index import Index
from xlvalidate.session.options import Options

REPAIRED_FORMAT = "mzIdentML"
_NO_POSITION, _NO_SEQUENCE = "evidence-position-missing", "pride-protein-sequence"
_MALFORMED = "reader.malformed"
# The repairs that can do nothing without a peak list.
_NEED_PEAK_LISTS = ("peak-list-names", "peak-list-formats")


def repairable(file: FileReport, run: Run, options: Options) -> dict[str, list[str]] | None:
    """The broken rules that have a repair, those that may ask, and the options that `fix` needs."""
    repair_specs = {r.id: r.repair_spec for r in run.rules if r.repair_spec and r.id in file.rules}
    if not file.complete:
        stoppers = (r.id for r in run.rules if any(c.kind.fault == _MALFORMED for c in r.clauses))
        mendable = stoppers if run.context.reader.break_kind else ()
        repair_specs = {name: repair_specs[name] for name in mendable if name in repair_specs}
    needy = [n for n, it in repair_specs.items() if it.use and it.use.text() in _NEED_PEAK_LISTS]
    if needy and not _has_peak_lists(file, options):
        repair_specs = {name: it for name, it in repair_specs.items() if name not in needy}
    if not repair_specs or file.format not in (REPAIRED_FORMAT, None):
        return None
    neighbours = Neighbours.of(run.context)
    if "checklist" in file.extra and neighbours.repaired_copy:
        return None
    need_fasta = [] if options.fasta else _need_fasta(set(repair_specs), run)
    database = neighbours.database if need_fasta else None
    profile = () if options.profile == "standard" else (options.profile,)
    given = {
        "--profile": profile,
        "--rules": options.rules,
        "--cv": options.cv,
        "--spectra": options.spectra,
        "--fasta": options.fasta,
    }
    return {
        "rules": sorted(repair_specs),
        "need_fasta": need_fasta,
        **({"fasta": [database]} if database else {}),
        "asking": sorted(name for name, repair_spec in repair_specs.items() if repair_spec.asks),
        "options": [word for flag, values in given.items() for it in values for word in (flag, it)],
    }


def _has_peak_lists(file: FileReport, options: Options) -> bool:
    """Whether there are any that a repair could compare with the results."""
    if options.spectra:
        return True
    from xlvalidate.formats.spectra.peak_list import SUFFIXES

    _, _, names = next(os.walk(os.path.dirname(file.path) or "."), ("", [], []))
    wanted = (*endings(SUFFIXES), ".zip")
    return any(name.lower().endswith(wanted) for name in names)


def _need_fasta(broken: set[str], run: Run) -> list[str]:
    """The rules of which nothing can be mended without the database."""
    needy = broken & {_NO_POSITION, _NO_SEQUENCE}
    if _NO_POSITION in needy:
        index = run.context.use(Index)
        ends_follow = ((e.start or 0) > 0 and e.end is None for e in index.all_evidence)
        if any(protein.sequence for protein in index.all_proteins) or any(ends_follow):
            needy.remove(_NO_POSITION)
    return sorted(needy)
