"""From sections to nodes, with the attributes that they inherit."""

from collections.abc import Sequence
from typing import NamedTuple

from xlvalidate.core.records import Node, Outline, Param, Shape
from xlvalidate.core.streams import Unreadable
from xlvalidate.formats.mzspeclib.places import in_value
from xlvalidate.formats.mzspeclib.sections import (
    SET_NAME,
    UNIT,
    UNREADABLE,
    Faults,
    PeakColumns,
    Section,
    Subject,
    quoted,
)

_SPECTRUM = ("Library", "Spectrum")
OUTLINE: Outline = {
    ("Library",): (),
    ("Library", "AttributeSet"): ("name", "kind"),
    ("Library", "Cluster"): ("id",),
    _SPECTRUM: ("id",),
    (*_SPECTRUM, "Analyte"): ("number",),
    (*_SPECTRUM, "Interpretation"): ("number",),
    (*_SPECTRUM, "Interpretation", "InterpretationMember"): ("number",),
    (*_SPECTRUM, "Peaks"): (),
}
_PATHS = {path[-1]: path for path in OUTLINE}
# Attributes in all remembered shapes together.
_MOST_REMEMBERED = 100_000
# What a section inherits costs time in every entry, and no space in the file.
MOST_INHERITED = 2_000


class SectionShape(Shape):
    """The shape of a library's section.

    Its first `own` terms are written in the section. The rest come from attribute sets.
    """

    __slots__ = ("groups", "own")
    groups: Sequence[str | None]
    own: int


class PeaksNode(Node):
    """The node of a spectrum's peaks, which holds them as columns."""

    __slots__ = ("list",)
    list: PeakColumns


class _Inherited(NamedTuple):
    subject: Subject
    value: str
    place: int


class _Layout(NamedTuple):
    shape: SectionShape
    values: list[str]
    places: list[int]
    # Which of the section's own attributes claim a set that does not exist.
    dangling: list[int]


class Builder:
    """Makes the nodes of a library's sections, and applies its attribute sets to them."""

    def __init__(self, faults: Faults) -> None:
        self._faults = faults
        self._sets: dict[tuple[str, str | None], list[_Inherited]] = {}
        # False when the file breaks off before all of its sets are seen.
        self.knows_all_sets = True
        self._layouts: dict[tuple[object, ...], _Layout] = {}
        self._remembered = 0
        self._peaks = Shape(_PATHS["Peaks"])

    def build(self, section: Section, nodes: list[Node]) -> Node:
        """Append the node of a section, after those of its children."""
        tag = section.tag
        children = [self.build(child, nodes) for child in section.children]
        if section.peaks is not None:
            peaks = PeaksNode(self._peaks, section.peaks.place, {})
            peaks.list = section.peaks
            children.append(peaks)
            nodes.append(peaks)
        key = (tag, frozenset([child.shape.tag for child in children]), *section.subjects)
        layout = self._layouts.get(key) or self._remember(key, section, children)
        for index in layout.dangling:
            problem = f"No <AttributeSet {tag}=...> is named {quoted(section.values[index])}"
            self._faults.add("set_reference", in_value(section.places[index]), problem)
        attrs = dict(zip(OUTLINE[layout.shape.path], (section.key, section.kind), strict=False))
        values, places = section.values + layout.values, section.places + layout.places
        node = Node(layout.shape, section.place, attrs, values, places)
        node.children = children
        for child in children:
            child.parent = node
        nodes.append(node)
        if tag == "AttributeSet":
            self._define(section)
        return node

    def _define(self, section: Section) -> None:
        attributes = map(_Inherited, section.subjects, section.values, section.places)
        kept = self._sets.setdefault((section.kind, section.key), [])
        kept += [each for each in attributes if each.subject.accession != SET_NAME]
        self._layouts.clear()

    def _remember(self, key: tuple[object, ...], section: Section, children: list[Node]) -> _Layout:
        inherited, dangling = self._inherit(section)
        subjects = [*section.subjects, *(each.subject for each in inherited)]
        units = {each.group: each.choice for each in subjects if each.accession == UNIT}
        params = [
            _param(each, units.get(each.group, "") if each.group else "") for each in subjects
        ]
        path = _PATHS[section.tag]
        shape = SectionShape(path, OUTLINE[path], params, [child.shape.tag for child in children])
        shape.groups, shape.own = [each.group for each in subjects], len(section.subjects)
        self._remembered += len(params) + 5
        if self._remembered > _MOST_REMEMBERED:
            self._layouts.clear()
            self._remembered = 0
        values, places = [each.value for each in inherited], [each.place for each in inherited]
        layout = self._layouts[key] = _Layout(shape, values, places, dangling)
        return layout

    def _inherit(self, section: Section) -> tuple[list[_Inherited], list[int]]:
        """Each set overrides those claimed before it, and the section overrides them all.

        A set that is claimed in a group joins that group, and competes only with it.
        """
        claims: dict[str | None, list[str]] = {None: ["all"]}
        dangling = []
        for index, (group, accession, _, name) in enumerate(section.subjects):
            if accession != SET_NAME or section.tag == "AttributeSet":
                continue
            if (section.tag, name) in self._sets:
                claims.setdefault(group, []).append(name)
            elif name and name != "all" and self.knows_all_sets:
                dangling.append(index)
        own: dict[str | None, set[str | None]] = {None: set()}
        for subject in section.subjects:
            own[None].add(subject.accession)
            own.setdefault(subject.group, set()).add(subject.accession)
        inherited: list[_Inherited] = []
        claimed = 0
        for group, names in claims.items():
            taken = set(own[group])
            for name in dict.fromkeys(reversed(names)):
                attributes = self._sets.get((section.tag, name), [])
                if (claimed := claimed + len(attributes)) > MOST_INHERITED:
                    problem = f"a section claims sets of more than {MOST_INHERITED:,} attributes"
                    raise Unreadable("limit", problem)
                inherited += _survivors(attributes, taken, name, group)
        if dangling or not (self.knows_all_sets or section.tag == "Library"):
            inherited.append(_Inherited(UNREADABLE, "", 0))
        return inherited, dangling


def _survivors(
    attributes: list[_Inherited], taken: set[str | None], name: str, group: str | None
) -> list[_Inherited]:
    """What is left of a set when `taken` is overridden. A unit stays or goes with its group."""
    left = [each.subject for each in attributes if each.subject.accession not in taken]
    groups = {subject.group for subject in left if subject.accession != UNIT}
    found = []
    for subject, value, place in attributes:
        is_unit = subject.accession == UNIT and subject.group
        if subject.group in groups if is_unit else subject.accession not in taken:
            # A set's group [1] is not the section's group [1].
            joined = f"{group or ''}/{name}/{subject.group}" if subject.group else group
            found.append(_Inherited(subject._replace(group=joined), value, place))
    taken.update(subject.accession for subject in left)
    return found


def _param(subject: Subject, unit: str) -> Param:
    if not unit or subject.accession == UNIT:
        return Param(subject.accession, subject.name)
    accession, _, name = unit.partition("|")
    return Param(subject.accession, subject.name, None, accession, name)
