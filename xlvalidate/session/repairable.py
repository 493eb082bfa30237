"""What the report of `check` says about `fix`. It is told from the rules, at no cost."""

from collections.abc import Sequence

from xlvalidate.engine.rules import Rule
from xlvalidate.findings import FileReport
from xlvalidate.session.options import Options

REPAIRED_FORMAT = "mzIdentML"
# Of all that stops a parser, only these can be mended.
_MENDABLE_BREAKS = ("a bare '&'", "the XML declaration must be")


def repairable(
    file: FileReport, rules: Sequence[Rule], options: Options
) -> dict[str, list[str]] | None:
    """The broken rules that have a repair, those that may ask, and the options that `fix` needs."""
    remedies = {rule.id: rule.remedy for rule in rules if rule.remedy and rule.id in file.rules}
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
        "asking": sorted(name for name, remedy in remedies.items() if remedy.asks),
        "options": [word for flag, values in given.items() for it in values for word in (flag, it)],
    }
