"""What docs/architecture.md says of the source, beyond the import contract."""

import ast
import re
from collections import defaultdict

from tests.support import ROOT

TREES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): ast.parse(
        path.read_bytes()
    )
    for path in (ROOT / "xlvalidate").rglob("*.py")
}


def imports_of(tree):
    """Those in functions, and those for type checking, too."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            for alias in node.names:
                name = f"{node.module}.{alias.name}"
                yield name if name in TREES else node.module


def test_no_circle_of_imports_has_more_than_four_files():
    direct = {name: TREES.keys() & imports_of(tree) for name, tree in TREES.items()}
    reached = {}
    for name in TREES:
        reached[name], left = set(), [name]
        while left:
            new = direct[left.pop()] - reached[name]
            reached[name] |= new
            left += new
    circles = [sorted(other for other in reached[it] if it in reached[other]) for it in TREES]
    assert len(largest := max(circles, key=len)) <= 4, largest


def test_each_accession_is_spelt_out_once():
    homes = defaultdict(list)
    for name, tree in TREES.items():
        for node in ast.walk(tree):
            text = node.value if isinstance(node, ast.Constant) else None
            if isinstance(text, str) and re.fullmatch(r"(MS|UO|XLMOD|UNIMOD|MOD):\d+", text):
                homes[text].append(name)
    repeated = {accession: names for accession, names in homes.items() if len(names) > 1}
    assert homes
    assert not repeated, "Name these in core/accessions.py."


def test_public_classes_have_docstrings():
    bare = [
        f"{name}.{node.name}"
        for name, tree in TREES.items()
        for node in tree.body
        if isinstance(node, ast.ClassDef) and node.name[0] != "_" and not ast.get_docstring(node)
    ]
    assert not bare
