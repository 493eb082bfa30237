"""What the report of `check` says about `fix`. It is told from the rules, at no cost."""

from xlvalidate.engine.run import Run
from xlvalidate.findings import FileReport
from xlvalidate.model.index import Index
from xlvalidate.session.options import Options

REPAIRED_FORMAT = "mzIdentML"
_NO_POSITION, _NO_SEQUENCE = "evidence-position-missing", "pride-protein-sequence"
# Of all that stops a parser, only these can be mended.
_MENDABLE_BREAKS = ("a bare '&'", "the XML declaration must be")


def repairable(file: FileReport, run: Run, options: Options) -> dict[str, list[str]] | None:
    """The broken rules that have a repair, those that may ask, and the options that `fix` needs."""
    remedies = {r.id: r.remedy for r in run.rules if r.remedy and r.id in file.rules}
    if not file.complete:
        breaks = (f for f in file.findings if any(sign in f.message for sign in _MENDABLE_BREAKS))
        remedies = {f.rule: remedies[f.rule] for f in breaks if f.rule in remedies}
    if not remedies or file.format not in (REPAIRED_FORMAT, None):
        return None
    profile = () if options.profile == "standard" else (options.profile,)
    given = {
        "--profile": profile,
        "--rules": options.rules,
        "--cv": options.cv,
        "--spectra": options.spectra,
        "--fasta": options.fasta,
    }
    return {
        "rules": sorted(remedies),
        "need_fasta": [] if options.fasta else _need_fasta(set(remedies), run),
        "asking": sorted(name for name, remedy in remedies.items() if remedy.asks),
        "options": [word for flag, values in given.items() for it in values for word in (flag, it)],
    }


def _need_fasta(broken: set[str], run: Run) -> list[str]:
    """The rules of which nothing can be mended without the database."""
    needy = broken & {_NO_POSITION, _NO_SEQUENCE}
    if _NO_POSITION in needy:
        index = run.use(Index)
        ends_follow = ((e.start or 0) > 0 and e.end is None for e in index.all_evidence)
        if any(protein.sequence for protein in index.all_proteins) or any(ends_follow):
            needy.remove(_NO_POSITION)
    return sorted(needy)
