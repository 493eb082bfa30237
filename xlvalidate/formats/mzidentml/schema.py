"""The official XML schemas, as tables that the streaming parser consults.

libxml2's own streaming validation gives no lines, keeps every error in memory, and skips the rest
of an element after one misplaced child. So structure is judged here, from the schema's particles,
and libxml2 is asked only about values. Tests hold the verdicts equal to libxml2's.
"""

from copy import deepcopy
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from lxml import etree

from xlvalidate.core.storage import psims_file
from xlvalidate.formats.mzidentml.values import SimpleType

XSD = "{http://www.w3.org/2001/XMLSchema}"
NAMESPACE = "http://psidev.info/psi/pi/mzIdentML/"
NAMESPACES = {
    "1.1.0": NAMESPACE + "1.1",
    "1.1.1": NAMESPACE + "1.1.1",
    "1.2.0": NAMESPACE + "1.2",
    "1.3.0": NAMESPACE + "1.3",
}
ROOT = "MzIdentML"


class Particle(NamedTuple):
    """One position in a sequence of children, and the elements that can fill it."""

    elements: dict[str, "ElementType"]
    required: bool
    repeats: bool


@dataclass(eq=False)
class ElementType:
    """A complex type of the schema: its attributes, its sequence of children and its text."""

    # As the schema writes it, such as "PeptideType" or "xsd:string".
    name: str = ""
    # None stands for any text.
    attributes: dict[str, SimpleType | None] = field(default_factory=dict)
    required: list[str] = field(default_factory=list)
    particles: list[Particle] = field(default_factory=list)
    holds_text: bool = False
    text: SimpleType | None = None


def schema_document(version: str) -> etree._Element:
    """The XSD of a version. That of 1.3.0 is derived from 1.2.0's, which psims ships."""
    shipped = "1.2.0" if version == "1.3.0" else version
    text = psims_file(f"validation/xsd/mzIdentML{shipped}.xsd").read_bytes()
    # Its own namespace is also its default one, so a type has one name without the prefix.
    text = text.replace(b'type="psi-pi:', b'type="')
    if version != "1.3.0":
        return etree.fromstring(text)
    text = text.replace(NAMESPACES[shipped].encode(), NAMESPACES[version].encode())
    document = etree.fromstring(text.replace(rb"(1\.2\.\d+)", rb"(1\.3\.\d+)"))
    for cv_list in document.iterfind(f".//{XSD}element[@name='cvList']"):
        term = {"name": "cvParam", "type": "CVParamType", "minOccurs": "0"}
        cv_list.addnext(etree.Element(XSD + "element", term, maxOccurs="unbounded"))
    for name in ("InputSpectraType", "SearchDatabaseRefType"):
        for reference in document.iterfind(f"{XSD}complexType[@name='{name}']/{XSD}attribute"):
            reference.set("use", "required")
    return document


class _Compiler:
    def __init__(self, version: str) -> None:
        self.document = schema_document(version)
        self.named = {
            (child.tag, child.get("name")): child for child in self.document.iterchildren(XSD + "*")
        }
        self.elements: dict[str, ElementType] = {}
        self.simple: dict[str, SimpleType] = {}
        self.declarations: dict[str, etree._Element] = {}
        self.values: etree.XMLSchema | None = None

    def element(self, declaration: etree._Element) -> ElementType:
        name = declaration.get("type", "")
        definition = self.named.get((XSD + "complexType", name))
        if definition is None:
            return ElementType(name, holds_text=True, text=self.simple_type(declaration))
        if name not in self.elements:
            self.elements[name] = ElementType(name)
            self.fill(self.elements[name], definition)
        return self.elements[name]

    def fill(self, kind: ElementType, definition: etree._Element) -> None:
        for part in _parts(definition):
            if part.tag == XSD + "attribute":
                name = part.attrib["name"]
                # The reader compares `version` with the namespace, and says so in one finding.
                checked = part.get("type") != "versionRegex"
                kind.attributes[name] = self.simple_type(part) if checked else None
                if part.get("use") == "required":
                    kind.required.append(name)
            elif part.tag == XSD + "extension":
                self.fill(kind, self.named[XSD + "complexType", part.get("base")])
                self.fill(kind, part)
            elif part.tag == XSD + "complexContent":
                self.fill(kind, part)
            else:
                kind.particles += self.particles(part)

    def particles(self, part: etree._Element) -> list[Particle]:
        if part.tag == XSD + "element":
            inner = [Particle({part.attrib["name"]: self.element(part)}, True, False)]
        else:
            body = self.named[part.tag, part.get("ref")] if part.tag == XSD + "group" else part
            inner = [particle for child in _parts(body) for particle in self.particles(child)]
        if part.tag == XSD + "choice":
            options = {tag: kind for option in inner for tag, kind in option.elements.items()}
            inner = [Particle(options, all(option.required for option in inner), False)]
        optional, repeats = part.get("minOccurs") == "0", part.get("maxOccurs") == "unbounded"
        if len(inner) > 1 and (repeats or (optional and any(p.required for p in inner))):
            raise NotImplementedError("The schema has a content model that is not a flat sequence.")
        return [
            Particle(p.elements, p.required and not optional, p.repeats or repeats) for p in inner
        ]

    def simple_type(self, declaration: etree._Element) -> SimpleType | None:
        written = declaration.get("type")
        if written == "xsd:string" or (written is None and not _parts(declaration)):
            return None
        name = (written or f"of-{declaration.get('name')}").removeprefix("xsd:")
        if name not in self.simple:
            facets = [
                f"{etree.QName(facet).localname} {facet.get('value')}"
                for facet in declaration.iter(XSD + "pattern", XSD + "minInclusive")
            ]
            description = f"a value that fits the schema's {' and '.join(facets) or name}"
            self.simple[name] = SimpleType(name, description, self.judge)
            self.declarations[name] = declaration
        return self.simple[name]

    def judge(self, name: str, value: str) -> bool:
        """Ask libxml2, through a schema that has one element for each type of value."""
        if self.values is None:
            document = deepcopy(self.document)
            document[:] = document.findall(XSD + "simpleType")
            for type_name, declaration in self.declarations.items():
                element = etree.SubElement(document, XSD + "element", name=type_name)
                element.extend(deepcopy(part) for part in _parts(declaration))
                if written := declaration.get("type"):
                    element.set("type", written)
            self.values = etree.XMLSchema(document)
        probe = etree.Element(f"{{{self.document.get('targetNamespace')}}}{name}")
        probe.text = value
        return self.values.validate(probe)


def _parts(definition: etree._Element) -> list[etree._Element]:
    return [part for part in definition.iterchildren(XSD + "*") if part.tag != XSD + "annotation"]


@cache
def document_type(version: str) -> ElementType:
    """The type of the whole document, whose one child is the root element."""
    compiler = _Compiler(version)
    root = compiler.element(compiler.named[XSD + "element", ROOT])
    return ElementType(particles=[Particle({ROOT: root}, True, False)])
