"""`mods` on a peak list that no search has seen yet."""

from xlvalidate.core.progress import Progress
from xlvalidate.engine.context import Context
from xlvalidate.engine.run import Run
from xlvalidate.files.inputs import RESULTS, endings
from xlvalidate.findings import FileReport
from xlvalidate.formats.spectra.peak_list import SUFFIXES
from xlvalidate.formats.spectra.reader import PeakListReader
from xlvalidate.rulesets.loading import RuleSet
from xlvalidate.rulesets.registry import REGISTRY
from xlvalidate.session.options import Options
from xlvalidate.session.selection import Selection
from xlvalidate.vocabulary import Vocabulary


def is_peak_list(path: str, options: Options) -> bool:
    """By its name. Under a name of neither kind, a linker says that it is one."""
    name = path.lower()
    if name.endswith(endings(RESULTS)):
        return False
    return name.endswith(endings(SUFFIXES)) or bool(options.parameters.get("linkers"))


def screen_peak_list(
    path: str, rule_set: RuleSet, vocabulary: Vocabulary, options: Options, progress: Progress
) -> FileReport:
    """Run the audit's rules as on a result that has this peak list and no match."""
    reader = PeakListReader()
    rules, levels = Selection(rule_set, options).for_release(reader.release)
    run = Run(Context(path, reader, vocabulary, options, progress), rules)
    run.start(levels, [REGISTRY[name] for name in rule_set.checks])
    run.read(0)
    return run.conclude()
