"""The splicer, by itself: it loses nothing, and new text follows its neighbours."""

import subprocess

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from xlvalidate.formats.mzidentml.writing.elements import new
from xlvalidate.repair.writer.diff import lines_of, unified
from xlvalidate.repair.writer.edits import (
    DROP,
    AddChild,
    Change,
    CommentOutText,
    Plan,
    RenameAttribute,
    SetAttribute,
    SetText,
    SortChildren,
)
from xlvalidate.repair.writer.splice import splice

ORDER = {"r": {"a": 0, "b": 1, "c": 2}}
AWKWARD = (
    "<?xml version='1.0'?>\r\n<!-- <a> it's \" -->\r\n<r x = 'y=\"1\" >' y=\"2\">\r\n"
    "\t<a><![CDATA[<b> ' ]]></a><?pi <c> ?>\r\n\t<c\r\n y='/>' /></r>\r\n<!-- end -->"
)
SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=60)


def spliced(text, *steps, size=10_000):
    plan, parts = Plan(), []
    for place, edit in steps:
        plan.add(place, Change("rule", "what"), edit)
    splice([text[at : at + size] for at in range(0, len(text), size)], plan, ORDER, parts.append)
    return "".join(parts)


@pytest.mark.parametrize("size", [*range(1, 12), 10_000])
def test_only_the_edit_changes_the_text_wherever_the_chunks_end(size):
    assert spliced(AWKWARD, size=size) == AWKWARD
    steps = (1, SetAttribute("y", "3")), (3, SetAttribute("y", "it's"))
    wanted = AWKWARD.replace('y="2"', 'y="3"').replace("y='/>'", "y='it&apos;s'")
    assert spliced(AWKWARD, *steps, size=size) == wanted


@pytest.mark.parametrize(
    ("text", "step", "wanted"),
    [
        ("<r>\n <a/>\n <c/>\n</r>", (1, AddChild(new("b"))), "<r>\n <a/>\n <b/>\n <c/>\n</r>"),
        ("<r><a/></r>", (1, AddChild(new("a", k="v"))), '<r><a/><a k="v"/></r>'),
        (
            "<p:r k='1'>\r\n\t<p:a k='2' />\r\n</p:r>",
            (2, AddChild(new("b", k="<'"))),
            "<p:r k='1'>\r\n\t<p:a k='2'>\r\n\t\t<p:b k='&lt;&apos;' />\r\n\t</p:a>\r\n</p:r>",
        ),
        ("<r>\n <!-- why -->\n <a><b/></a>\n <c/></r>", (2, DROP), "<r>\n <!-- why -->\n <c/></r>"),
        (
            "<r>\n <c>1</c>\n <!-- of a -->\n <a/>\n <c>2</c>\n</r>",
            (1, SortChildren()),
            "<r>\n <!-- of a -->\n <a/>\n <c>1</c>\n <c>2</c>\n</r>",
        ),
        ("<r> x--y <a/>z-</r>", (1, CommentOutText()), "<r> <!-- x- -y --> <a/><!-- z- --></r>"),
        ("<r>A B<!-- c --></r>", (1, SetText("A&B")), "<r><!-- c -->A&amp;B</r>"),
        ('<r\n a="1"\n B="2"/>', (1, RenameAttribute("B", "b")), '<r\n a="1"\n b="2"/>'),
        ('<r\n a="1"/>', (1, SetAttribute("b", "2")), '<r\n a="1"\n b="2"/>'),
        ('<r ab="1" b="2"/>', (1, SetAttribute("b", None)), '<r ab="1"/>'),
    ],
)
def test_each_edit(text, step, wanted):
    assert spliced(text, step) == wanted


def test_an_edit_travels_with_an_element_that_is_moved():
    steps = (1, SortChildren()), (3, SetAttribute("k", "v"))
    assert spliced("<r><c><b/></c><a/></r>", *steps) == '<r><a/><c><b k="v"/></c></r>'


@SEEDED
@given(
    st.text(
        st.characters(codec="utf-8", min_codepoint=32, max_codepoint=0xFFFD)
        | st.sampled_from("\t\n\r<>&'\"")
    )
)
def test_any_value_is_read_back_as_it_was_given(value):
    text = spliced("<r k='old'/>", (1, SetAttribute("k", value)), (1, AddChild(new("a", k=value))))
    root = etree.fromstring(text.encode())
    assert root.get("k") == root[0].get("k") == value


@settings(SEEDED, max_examples=25)
@given(st.randoms(use_true_random=True))
def test_patch_makes_the_new_text_of_the_old_and_the_diff(tmp_path_factory, random):
    old = [f"{random.randrange(12)}\n" for _ in range(random.randrange(1, 400))]
    lines = ["new\n", *old] if random.random() < 0.5 else [*old, "last"]
    for _ in range(random.randrange(12)):
        at = random.randrange(len(lines))
        lines[at : at + random.choice([0, 1, 20])] = ["x\n"] * random.choice([1, 3, 30])
    path = tmp_path_factory.mktemp("diff") / "file"
    path.write_bytes("".join(old).encode())
    diff = "".join(unified(lines_of(old), lines_of(lines), "file", "file"))
    command = ["git", "apply", "-p0"]
    subprocess.run(command, input=diff.encode(), cwd=path.parent, check=True, capture_output=True)
    assert path.read_bytes().decode() == "".join(lines)
