"""The attributes of XML Schema itself, which any element may have."""

from functools import cache

from lxml import etree

from xlvalidate.core.text import brief
from xlvalidate.formats.mzidentml.schema import XSD, ElementType, schema_document

XSI = "{http://www.w3.org/2001/XMLSchema-instance}"
XSI_TYPE = XSI + "type"
# `xsi:nil` is not among them, since the schemas make no element nillable.
ALLOWED_ANYWHERE = (XSI + "schemaLocation", XSI + "noNamespaceSchemaLocation", XSI_TYPE)
_PREFIXES = {XSI: "xsi:", "{http://www.w3.org/XML/1998/namespace}": "xml:"}


def as_written(attribute: str) -> str:
    """An attribute's name with its usual prefix in place of its namespace."""
    namespace, brace, name = attribute.rpartition("}")
    return _PREFIXES.get(namespace + brace, namespace + brace) + name


class TypeNames:
    """Judges `xsi:type`. It must name the element's own type, or one that is derived from it."""

    def __init__(self, version: str, namespace: str) -> None:
        self._version = version
        self._namespace = namespace
        # For each prefix, the namespaces that open elements bind it to. The default has "".
        self._bound: dict[str, list[str]] = {}

    def bind(self, prefix: str | None, namespace: str) -> None:
        self._bound.setdefault(prefix or "", []).append(namespace)

    def unbind(self, prefix: str | None) -> None:
        namespaces = self._bound[prefix or ""]
        namespaces.pop()
        if not namespaces:
            del self._bound[prefix or ""]

    def problem(self, tag: str, kind: ElementType, written: str, text: str = "") -> str | None:
        prefix, colon, name = written.rpartition(":")
        said = f"<{tag}> has the xsi:type '{brief(written, 60)}'"
        if colon and not (prefix and prefix in self._bound):
            return f"{said}, whose prefix is not declared."
        namespace = self._bound.get(prefix, [""])[-1]
        known = {self._namespace: "", XSD.strip("{}"): "xsd:"}
        if namespace in known:
            named = known[namespace] + name
            # Of the types that elements have, the schemas derive others only from xsd:string.
            if named == kind.name or (kind.name == "xsd:string" and self._is_string(named, text)):
                return None
        elif name == kind.name.removeprefix("xsd:"):
            return f"{said}, which is in the wrong namespace."
        return f"{said}, but its type is {kind.name}."

    def _is_string(self, named: str, text: str) -> bool:
        schema, namespace = _string_schema(self._version)
        prefixes = {None: namespace, "xsd": XSD.strip("{}")}
        probe = etree.Element(f"{{{namespace}}}text", {XSI_TYPE: named}, prefixes)
        probe.text = text
        return schema.validate(probe)


@cache
def _string_schema(version: str) -> tuple[etree.XMLSchema, str]:
    """One element of the type xsd:string, beside all the simple types; and its namespace."""
    document = schema_document(version)
    document[:] = document.findall(XSD + "simpleType")
    etree.SubElement(document, XSD + "element", name="text", type="xsd:string")
    return etree.XMLSchema(document), document.get("targetNamespace", "")
