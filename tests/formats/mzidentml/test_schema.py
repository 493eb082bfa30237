"""Our reading of the schemas against libxml2's."""

from copy import deepcopy
from functools import cache

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from lxml import etree

from tests.support import FIXTURES, SHARED, needs_shared
from xlvalidate.core.streams import Source
from xlvalidate.formats.mzidentml.reader import open_reader
from xlvalidate.formats.mzidentml.schema import XSD, schema_document

DOCUMENTS = {"1.3.0": "complete.mzid", "1.2.0": "labelled.mzid"}
USUAL = {("minOccurs", "1"), ("maxOccurs", "1"), ("use", "optional")}
VALUES = [
    "",
    "x",
    "1",
    "-1",
    "1.5",
    "1,5",
    "1e5",
    "true",
    "True",
    "K R",
    "k",
    "NaN",
    "+3",
    "9" * 12,
    "2026-01-01",
]


@cache
def official(version):
    """Without its keys, which are rules of their own here."""
    document = schema_document(version)
    etree.strip_elements(document, XSD + "key", XSD + "keyref", XSD + "unique")
    return etree.XMLSchema(document)


def mutate(root, random):
    elements = list(root.iter())[1:]
    element, other = random.choice(elements), random.choice(elements)
    change = random.choice(
        ["drop", "repeat", "copy", "first", "text", "unset", "add", "value", "value"]
    )
    names = list(element.attrib)
    if change == "drop":
        element.getparent().remove(element)
    elif change == "repeat":
        element.addnext(deepcopy(element))
    elif change == "copy":
        other.insert(random.randint(0, len(other)), deepcopy(element))
    elif change == "first":
        element.getparent().insert(0, element)
    elif change == "text":
        element.text = random.choice(VALUES)
    elif change == "add":
        element.attrib.update(list(other.attrib.items())[-1:])
    elif names and change == "unset":
        del element.attrib[random.choice(names)]
    elif names:
        element.set(random.choice(names), random.choice(VALUES))


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=400)
@given(st.sampled_from(sorted(DOCUMENTS)), st.randoms(use_true_random=True))
def test_we_find_a_fault_exactly_when_libxml2_does(tmp_path, version, random):
    tree = etree.parse(FIXTURES / DOCUMENTS[version])
    mutate(tree.getroot(), random)
    tree.write(path := tmp_path / "mutant.mzid")
    faults = [
        fault for batch in open_reader(Source(path), False).batches() for fault in batch.faults
    ]
    schema = official(version)
    assert schema.validate(etree.parse(path)) == (not faults), (faults, schema.error_log)


@needs_shared
@pytest.mark.parametrize("kind", ["complexType", "simpleType", "group"])
def test_the_derived_schema_is_the_published_one(kind):
    def definitions(document):
        etree.strip_elements(document, XSD + "annotation", etree.Comment)
        return {
            definition.get("name"): [
                (
                    part.tag,
                    {k: v.removeprefix("psi-pi:") for k, v in part.items() if (k, v) not in USUAL},
                )
                for part in definition.iter()
            ]
            for definition in document.iterchildren(XSD + kind)
        }

    published = etree.parse(SHARED / "specs/mzIdentML1.3.0.xsd").getroot()
    assert definitions(schema_document("1.3.0")) == definitions(published) != {}
