"""The crosslink search in a Proteome Discoverer analysis or workflow, such as a `.pdAnalysis`."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from xlvalidate.formats.tables import parameters
from xlvalidate.formats.tables.parameters import agreed
from xlvalidate.formats.tables.records import (
    Enzyme,
    Reagent,
    SearchModification,
    Settings,
    Threshold,
)

# An analysis also has nodes for linear searches, with settings of their own.
_CROSSLINK_NODE = re.compile("(?i)xlinkx|hlxl|annika")


class _Parameter(NamedTuple):
    name: str
    purpose: str
    value: str

    def attributes(self) -> dict[str, str]:
        """Those of the element that the value is, as for an enzyme or a modification."""
        return dict(parameters.parse_xml(self.value).items()) if self.value[0] == "<" else {}


def read_settings(texts: Mapping[str, str]) -> Settings:
    found = list(dict.fromkeys(_parameters(texts["pdAnalysis"])))
    if not found:
        return Settings()

    def named(pattern: str) -> list[str]:
        return [it.value for it in found if re.fullmatch(pattern, it.name, re.I)]

    def meant(purpose: str) -> list[_Parameter]:
        return [it for it in found if it.purpose == purpose]

    # The tolerance for ion traps is there even if the run has no such spectra.
    fragments = [it.value for it in meant("FragmentMassTolerance") if "itms" not in it.name.lower()]
    precursors = [it.value for it in meant("PrecursorMassTolerance")]
    modifications = [
        _modification(attributes, fixed=it.purpose.startswith("Static"))
        for it in found
        if re.fullmatch(r"(Static|Dynamic)\w*Modification", it.purpose)
        and (attributes := it.attributes())
    ]
    linkers = filter(None, (it.attributes() for it in meant("CrosslinkModification")))
    n_terminus = named("EnableProteinNterm") == ["True"]
    enzymes = filter(None, (it.attributes() for it in meant("CleavageReagent")))
    separate = agreed(named("SeparateInterAndIntra"))
    return Settings(
        enzymes=tuple(dict.fromkeys(map(_enzyme, enzymes))) or None,
        missed_cleavages=agreed(map(parameters.count, named("(Max)?MissedCleavages"))),
        precursor_tolerance=agreed(map(parameters.tolerance, precursors)),
        fragment_tolerance=agreed(map(parameters.tolerance, fragments)),
        modifications=tuple(dict.fromkeys(modifications)) or None,
        reagents=tuple(dict.fromkeys(_reagent(it, n_terminus) for it in linkers)) or None,
        thresholds=_threshold(named("FdrThresholdCsm") or named("FdrThreshold")),
        databases=parameters.file_names(
            name for it in meant("SequenceDatabase") for name in it.value.split(";")
        ),
        fdr_separately=separate == "True" if separate else None,
    )


def _parameters(text: str) -> Iterator[_Parameter]:
    for node in parameters.parse_xml(text).iter("WorkflowNode"):
        if _CROSSLINK_NODE.search(f"{node.get('ProcessingNodeName')} {node.get('FriendlyName')}"):
            for element in node.iter("ProcessingNodeParameter"):
                if value := (element.text or "").strip():
                    purpose = element.get("IntendedPurpose", "")
                    yield _Parameter(element.get("Name", ""), purpose, value)


def _threshold(values: list[str]) -> tuple[Threshold, ...] | None:
    return parameters.match_threshold(agreed(values))


def _modification(attributes: Mapping[str, str], fixed: bool) -> SearchModification:
    _, terminus = parameters.specificity(attributes.get("PositionType", ""))
    residues = attributes.get("AminoAcids", "")
    residues = "" if "term" in residues.lower() else parameters.letters(residues).replace("X", "")
    return SearchModification(
        attributes.get("Name"),
        *parameters.mass(attributes.get("DeltaMass")),
        residues,
        terminus,
        fixed,
    )


def _reagent(attributes: Mapping[str, str], n_terminus: bool) -> Reagent:
    end = parameters.sites(attributes.get("AminoAcids", ""), n_terminus)
    return Reagent(
        attributes.get("Name"),
        *parameters.mass(attributes.get("DeltaMass")),
        (end, end) if end.residues else (),
    )


def _enzyme(attributes: Mapping[str, str]) -> Enzyme:
    pattern = parameters.cleavage_pattern(
        attributes.get("CleavageSites", ""),
        attributes.get("CleavageInhibitors", ""),
        after=attributes.get("Offset") != "0",
    )
    specific = attributes.get("CleavageSpecificity", "SpecificAtBothEnds")
    if specific.lower() == "unspecific":
        return Enzyme("unspecific cleavage")
    return Enzyme(attributes.get("Name"), pattern, specific != "SpecificAtBothEnds")
