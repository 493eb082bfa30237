"""One self-contained page, for a reader who has never seen a terminal."""

import base64
import hashlib
from dataclasses import replace
from importlib.resources import files

from markupsafe import Markup

from xlvalidate.findings import LEVELS, FileReport, Report, Submission
from xlvalidate.reports import (
    causes,
    grouping,
    link_maps,
    offers,
    plots,
    preparation,
    sections,
    templating,
    wording,
)
from xlvalidate.reports.actors import mark_of
from xlvalidate.reports.sections import checklist, fdr_verdict, fix
from xlvalidate.version import __version__

# A browser stays quick with about this many findings on a page.
MAX_FINDINGS = 5000
_OPEN_EXAMPLES = 3


def render(report: Report) -> str:
    # What needs attention comes first.
    report = replace(report, files=sorted(report.files, key=lambda file: file.passed))
    style, script = _asset("report.css"), _asset("report.js")
    page = templating.render(
        "report.html",
        report=report,
        prepared=preparation.html(report) if isinstance(report, Submission) else None,
        version=__version__,
        levels=LEVELS,
        open_examples=_OPEN_EXAMPLES,
        per_rule=_per_rule(report),
        wording=wording,
        fdr_verdict=fdr_verdict,
        grouping=grouping,
        causes=causes,
        fix=fix,
        offers=offers,
        checklist=checklist,
        link_maps=link_maps,
        mark_of=mark_of,
        anchors={file.path: f"file-{at}" for at, file in enumerate(report.files, 1)},
        mass_error_plot=_mass_error_plot,
        sections=_sections,
        style=style,
        script=script,
        # Should escaping ever fail, the browser still runs nothing else and fetches nothing.
        policy=f"default-src 'none'; img-src data:; style-src '{_digest(style)}'; "
        f"script-src '{_digest(script)}'",
    )
    return str(page)


def _asset(name: str) -> Markup:
    return Markup((files(__package__) / "templates" / name).read_text(encoding="utf-8"))


def _digest(content: str) -> str:
    return "sha256-" + base64.b64encode(hashlib.sha256(content.encode()).digest()).decode()


def _per_rule(report: Report) -> int:
    """The most findings of a rule that keep the page within its limit; at least one."""
    sizes = sorted(len(group.findings) for file in report.files for group in grouping.groups(file))
    room = MAX_FINDINGS
    for done, size in enumerate(sizes):
        share = room // (len(sizes) - done)
        if size > share:
            return max(share, 1)
        room -= size
    return MAX_FINDINGS


def _mass_error_plot(file: FileReport) -> str:
    errors = file.summary.get("mass_error")
    if not errors:
        return ""
    axes = plots.Axes(
        "Precursor mass error", f"Measured minus calculated ({errors['unit']})", "Matches", [0]
    )
    return plots.histogram(axes, [plots.Series("Matches", errors["bins"])], errors["width"])


def _sections(file: FileReport) -> list[str]:
    if levels := file.summary.get("levels"):
        file = replace(file, extra={"levels": levels} | file.extra)
    return [section.html(file) for section in sections.of(file, but="checklist")]
