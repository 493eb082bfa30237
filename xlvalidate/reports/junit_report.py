"""JUnit XML: a suite for each file, and a case for each rule that it breaks."""

from collections import Counter
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from xlvalidate.core.text import plural, printable
from xlvalidate.findings import FileReport, Report, reaches
from xlvalidate.reports import wording
from xlvalidate.reports.grouping import Group, groups

# GitLab's limit.
MAX_BYTES = 30_000_000
_EXAMPLES = (50, 5, 1)


def render(report: Report) -> str:
    for examples in _EXAMPLES:
        content = _document(report, examples)
        if len(content) < MAX_BYTES:
            break
    return content


def _document(report: Report, examples: int) -> str:
    root = Element("testsuites", name="xlvalidate")
    seen: Counter[str] = Counter()
    for file in report.files:
        # GitLab drops a case whose names it has seen.
        seen[file.path] += 1
        name = printable(file.path) + (f" ({seen[file.path]})" if seen[file.path] > 1 else "")
        root.append(_suite(report, file, name, examples))
    _count(root)
    indent(root)
    body = tostring(root, encoding="us-ascii").decode()
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{body}\n'


def _suite(report: Report, file: FileReport, name: str, examples: int) -> Element:
    suite = Element("testsuite", name=name)

    def case(rule: str) -> Element:
        names = {"classname": name, "name": printable(rule), "file": printable(file.path)}
        return SubElement(suite, "testcase", names, time="0")

    for group in groups(file):
        details = _details(file, group, examples)
        if not file.passed and reaches(group.level, report.settings.fail_on_for(file.path)):
            times = f" ({group.count:,} times)" if group.count > 1 else ""
            message = printable(group.findings[0].message) + times
            SubElement(
                case(group.rule), "failure", type=group.level, message=message
            ).text = details
        else:
            SubElement(case(group.rule), "system-out").text = details
    outcome = printable(wording.outcome(file))
    if file.failure:
        SubElement(case("verdict"), "error", type="not checked", message=outcome).text = outcome
    elif not file.passed and suite.find("testcase/failure") is None:
        # What fails the file is at a level that is not listed.
        SubElement(case("verdict"), "failure", type="failed", message=outcome).text = outcome
    elif not file.findings:
        # Jenkins may abort on a report that has no case.
        case("verdict")
    notes = [wording.file_verdict(file), *wording.left_out(Report([file]))]
    notes += wording.choices(report.settings)
    SubElement(suite, "system-out").text = "\n".join(map(printable, notes))
    _count(suite)
    return suite


def _details(file: FileReport, group: Group, examples: int) -> str:
    shown = group.examples(examples)
    lines = []
    for finding in shown:
        lines.append(f"{file.path}:{finding.line}: {finding.level}: {finding.message}")
        lines += [f"  See line {place.line}: {place.message}" for place in finding.related]
    if group.count > len(shown):
        lines.append(f"{plural(group.count - len(shown), 'more finding')} not shown.")
    lines += dict.fromkeys(f"Fix: {finding.hint.strip()}" for finding in shown if finding.hint)
    lines += [f"Source: {source}" for source in group.sources]
    return "\n".join(map(printable, lines))


def _count(parent: Element) -> None:
    tags = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
    for attribute, tag in tags.items():
        parent.set(attribute, str(len(parent.findall(f".//{tag}"))))
    parent.set("time", "0")
