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
from xlvalidate.formats.mzidentml.schema import NAMESPACES, XSD, schema_document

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
    " 1 ",
    "a%b",
    "a/[b]",
]
XSI = "{http://www.w3.org/2001/XMLSchema-instance}"
BOUND = 'xmlns:xsd="http://www.w3.org/2001/XMLSchema" xmlns:other="urn:other" xmlns:own="{}"'
TYPES = ["xsd:string", "xsd:token", "xsd:int", "xsd:anyType", "sequence", "IdentifiableType", ""]
PREFIXES = ["", "", "own:", "other:", "xsd:", "unbound:", ":", " "]
DECLARATION_PARTS = [
    *(f" version={value}" for value in ('"1.0"', "'1.1'", '"2.0"', '"1"', '""', "1.0")),
    *(f' encoding="{name}"' for name in ("UTF-8", "utf8", "ISO-8859-1", "", " UTF-8", "latin-1")),
    *(f' encoding="{name}"' for name in ("utf_8", "utf 8", "8859", "UTF-16", "bogus", "UTF-8'")),
    *(f' standalone="{value}"' for value in ("yes", "no", "Yes", "")),
    *(" encoding = 'us-ascii'", 'encoding="UTF-8"', ' Encoding="UTF-8"', ' a="b"', " ", "\r"),
]
OUTSIDE = [
    *(
        "\ufeff",
        " ",
        "\n",
        "\r",
        "\0",
        "\x1a",
        "\xa0",
        "text",
        "&amp;",
        "&#32;",
        "<a/>",
        "</a>",
        "<",
    ),
    *("<!-- note -->", "<!-- a -- b -->", "<!-- open", "<![CDATA[]]>", "]]>", "<?note a?>"),
    *("<?note", "<?a:b c?>", '<?xml version="1.0"?>', "<?XML a?>", '<?xml-model encoding=""?>'),
]


@cache
def official(version):
    """Without its keys, which are rules of their own here."""
    document = schema_document(version)
    etree.strip_elements(document, XSD + "key", XSD + "keyref", XSD + "unique")
    return etree.XMLSchema(document)


declarations = cache(schema_document)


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


def assert_agreement(folder, content, version):
    (path := folder / "mutant.mzid").write_bytes(content)
    batches = open_reader(Source(path), False).batches()
    faults = [fault for batch in batches for fault in batch.faults]
    try:
        official(version).assertValid(etree.fromstring(content))
    except (etree.XMLSyntaxError, etree.DocumentInvalid) as error:
        assert faults, error
    else:
        assert not faults


def examples(count):
    return settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=count)


@pytest.mark.slow
@examples(400)
@given(st.sampled_from(sorted(DOCUMENTS)), st.randoms(use_true_random=True))
def test_we_find_a_fault_exactly_when_libxml2_does(tmp_path, version, random):
    tree = etree.parse(FIXTURES / DOCUMENTS[version])
    mutate(tree.getroot(), random)
    assert_agreement(tmp_path, etree.tostring(tree), version)


@pytest.mark.slow
@examples(300)
@given(st.randoms(use_true_random=True))
def test_the_declaration_prolog_and_epilog(tmp_path, random):
    body = (FIXTURES / "labelled.mzid").read_text().split("?>", 1)[1]
    parts = [' version="1.0"', ' encoding="UTF-8"', ' standalone="no"'][: random.randint(1, 3)]
    around = ["", "", ""]
    for _ in range(random.randint(1, 2)):
        change = random.choice(["part", "order", "outside"])
        if change == "part":
            at = random.randint(0, len(parts))
            parts[at : at + random.randint(0, 1)] = [random.choice(DECLARATION_PARTS)]
        elif change == "order":
            random.shuffle(parts)
        else:
            around[random.randrange(3)] += random.choice(OUTSIDE) * random.randint(1, 2)
    start, prolog, epilog = around
    text = f"{start}<?xml{''.join(parts)}?>{prolog}{body}{epilog}"
    assert_agreement(tmp_path, text.encode(), "1.2.0")


@pytest.mark.slow
@examples(300)
@given(st.randoms(use_true_random=True))
def test_xsi_attributes(tmp_path, random):
    text = (FIXTURES / "complete.mzid").read_text()
    text = text.replace("<EnzymeName>", "<SiteRegexp>KR</SiteRegexp><EnzymeName>")
    bound = BOUND.format(NAMESPACES["1.3.0"])
    root = etree.fromstring(text.replace("<MzIdentML ", f"<MzIdentML {bound} ").encode())
    tags = sorted({etree.QName(element).localname for element in root.iter("{*}*")})
    tag = random.choice([random.choice(tags), random.choice(["SiteRegexp", "Seq", "cvParam"])])
    element = random.choice(list(root.iter("{*}" + tag)))
    declaration = next(
        each for each in declarations("1.3.0").iter(XSD + "element") if each.get("name") == tag
    )
    name = random.choice(["type"] * 8 + ["nil", "schemaLocation", "noNamespaceSchemaLocation", "a"])
    named = random.choice([declaration.get("type"), random.choice(TYPES)])
    values = [random.choice(PREFIXES) + named] if name == "type" else ["true", "false", "a b c"]
    element.set(XSI + name, random.choice(values))
    assert_agreement(tmp_path, etree.tostring(root), "1.3.0")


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
