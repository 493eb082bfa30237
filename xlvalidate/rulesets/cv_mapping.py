"""A PSI CV mapping file, as the entries of a rule file."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NoReturn
from xml.parsers import expat

from xlvalidate.core.storage import bundled
from xlvalidate.engine.entries import Entry, read_yaml
from xlvalidate.errors import did_you_mean
from xlvalidate.formats.mzidentml.reader import outline

_LOGIC = {"OR": "any_of", "AND": "all_of", "XOR": "one_of"}
_ENDING = ("cvparam", "@accession")


@dataclass
class _Element:
    tag: str
    attrs: dict[str, str]
    here: Entry
    terms: "list[_Element]" = field(default_factory=list)

    def get(self, name: str, default: str | None = None) -> Entry:
        value = self.attrs.get(name, "").strip() or default
        if value is None:
            self.here.refuse(f"<{self.tag}> has no {name}.")
        return self.entry(value)

    def flag(self, name: str, default: str | None = None) -> bool:
        return self.get(name, default).choice(("true", "false", "1", "0")) in ("true", "1")

    def entry(self, data: Any) -> Entry:
        return Entry.of(data, self.here.file, self.here.line)


def parse_mapping(text: str, file: str) -> Entry:
    """Parse a mapping file, and apply the errata of cv/mapping.yaml to the rules they name."""
    errata = read_yaml(bundled("cv") / "mapping.yaml").plain()
    elements = _rule_elements(text, file)
    rules = []
    for element in elements:
        own = [erratum for erratum in errata if element.get("id").value in erratum["rules"]]
        if not any("drop" in erratum for erratum in own):
            rules.append(element.entry(_rule(element, own)))
    if not elements:
        Entry("", file, 1).refuse("The file holds no <CvMappingRule>.")
    return Entry.of({"rules": rules}, file, 1)


def _rule_elements(text: str, file: str) -> list[_Element]:
    parser = expat.ParserCreate()
    rules: list[_Element] = []
    path: list[str] = []

    def here() -> Entry:
        return Entry("", file, parser.CurrentLineNumber)

    def start(name: str, attrs: dict[str, str]) -> None:
        element = _Element(name.rpartition(":")[2], attrs, here())
        outer = path[-1] if path else ""
        if not path and element.tag != "CvMapping":
            here().refuse(f"This is not a CV mapping file: it starts with <{name[:40]}>.")
        if element.tag == "CvMappingRule":
            rules.append(element)
        elif (element.tag, outer) == ("CvTerm", "CvMappingRule"):
            rules[-1].terms.append(element)
        elif element.tag == "CvTerm" or outer in ("CvMappingRuleList", "CvMappingRule"):
            here().refuse(f"<{name[:40]}> cannot stand in <{outer[:40]}>.")
        path.append(element.tag)

    def doctype(*details: object) -> NoReturn:
        here().refuse("A mapping file cannot have a DOCTYPE. Remove it.")

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda name: path.pop()
    parser.StartDoctypeDeclHandler = doctype
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        Entry("", file, error.lineno).refuse(f"Not valid XML: {expat.ErrorString(error.code)}.")
    return rules


def _rule(element: _Element, errata: list[dict[str, Any]]) -> dict[str, Any]:
    level = element.get("requirementLevel").choice(("MUST", "SHOULD", "MAY"))
    logic = _LOGIC[element.get("cvTermsCombinationLogic").choice(_LOGIC)]
    path = _path(element.get("cvElementPath"))
    if not element.terms:
        element.here.refuse("This rule has no <CvTerm>.")
    choices = [(term, _choice(term)) for term in element.terms]
    terms: dict[str, Any] = {}
    overrides: dict[str, Any] = {}
    for erratum in errata:
        for term, choice in choices:
            if term.get("termAccession").value in erratum.get("repeatable", ()):
                choice["repeatable"] = True
        # Under AND, a further term would be a further demand.
        for key, accessions in erratum.get("add", {}).items() if logic != "all_of" else ():
            present = {choice.get(key) for _, choice in choices}
            choices += [(element, {key: new}) for new in accessions if new not in present]
        if "allows" in erratum:
            terms.setdefault("allows", []).append(erratum["allows"])
        if "free_text" in erratum:
            terms["or_free_text"] = True
        overrides.update(erratum.get("set", {}))
    terms[logic] = [term.entry(choice) for term, choice in choices]
    return {
        "id": element.get("id"),
        "about": element.get("name", f"The terms of {path}."),
        "level": level,
        "once": level == "MAY",
        "source": Path(element.here.file).name,
        "hint": "Give the element the terms that this rule of the mapping file lists.",
        **({} if "check" in overrides else {"at": path, "terms": terms}),
        **overrides,
    }


def _choice(term: _Element) -> dict[str, Any]:
    accession = term.get("termAccession").text()
    uses = {"term": term.flag("useTerm"), "child_of": term.flag("allowChildren")}
    if not any(uses.values()):
        term.here.refuse("With useTerm and allowChildren both false, no term can match.")
    choice: dict[str, Any] = {key: accession for key, used in uses.items() if used}
    return {**choice, "repeatable": term.flag("isRepeatable", "true")}


def _path(entry: Entry) -> str:
    """The steps follow a Java object model, whose letter case is not the schema's."""
    steps = [re.sub(r"^\w+:", "", step) for step in entry.text().removeprefix("/").split("/")]
    if tuple(step.lower() for step in steps[-2:]) != _ENDING or len(steps) == len(_ENDING):
        entry.refuse(f"'{entry.value}' is not a path to an element's cvParam/@accession.")
    path: tuple[str, ...] = ()
    for step in steps[:-2]:
        inside = {known[-1].lower(): known[-1] for known in outline() if known[:-1] == path}
        if step.lower() not in inside:
            if not path:
                entry.refuse(f"'{entry.value}' does not start with /MzIdentML.")
            advice = did_you_mean(step, list(inside.values()))
            entry.refuse(f"mzIdentML has no element '{step}' in {path[-1]}.{advice}")
        path += (inside[step.lower()],)
    return "/" + "/".join(path)
