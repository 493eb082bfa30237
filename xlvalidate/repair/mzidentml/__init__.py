"""The built-in repairs of mzIdentML. A rule file can name these and nothing else."""

from importlib import import_module
from typing import TYPE_CHECKING

from xlvalidate.engine.entries import Entry

if TYPE_CHECKING:
    from xlvalidate.repair.base import Repair

# These work on the bare text, before any parsing: see `text_repairs`.
MALFORMED, ENCODING = "malformed-text", "encoding"
_HOMES = {
    MALFORMED: "markup:OfTheText",
    ENCODING: "markup:OfTheText",
    "namespace": "markup:Namespace",
    "attributes": "markup:Attributes",
    "children": "children:Children",
    "values": "values:Values",
    "repeated-ids": "keys:RepeatedIds",
    "shared-ids": "keys:SharedIds",
    "references": "references:References",
    "term-accessions": "terms:Accessions",
    "term-names": "term_names:Names",
    "obsolete-terms": "terms:ObsoleteTerms",
    "cv-refs": "terms:CvRefs",
    "missing-cv": "terms:MissingCv",
    "tolerance-units": "tolerance_units:ToleranceUnits",
    "merge-peptides": "merging:PeptideMerge",
    "merge-evidence": "merging:EvidenceMerge",
    "positions": "positions:Positions",
    "flanks": "proteins:FlankingResidues",
    "protein-lengths": "proteins:Lengths",
    "protein-sequences": "proteins:Sequences",
    "thresholds": "thresholds:Thresholds",
    "tolerances": "search_settings:Tolerances",
    "ion-series": "search_settings:IonSeries",
    "enzyme": "enzymes:EnzymeTerm",
    "missed-cleavages": "enzymes:MissedCleavages",
    "software-term": "protocols:SoftwareTerm",
    "empty-filters": "protocols:EmptyFilters",
    "special-processing": "protocols:SpecialProcessing",
    "crosslinking-search": "protocols:CrosslinkingSearch",
    "noncovalent-search": "protocols:NoncovalentSearch",
    "unknown-modifications": "modifications:UnimodEntries",
    "unnamed-modifications": "modifications:UnnamedModifications",
    "fixed-modifications": "fixed_modifications:FixedModificationSites",
    "donor-reagents": "donors:DonorReagents",
    "unknown-reagents": "donors:UnknownReagents",
    "acceptor-reagents": "links:AcceptorReagents",
    "looplink-values": "lone_peptides:LooplinkValues",
    "looplink-items": "lone_peptides:LooplinkItems",
    "lone-pair-terms": "lone_peptides:LonePairTerms",
    "link-sites": "link_sites:LinkSiteStep",
    "searched-reagents": "reagents:SearchedReagents",
    "searched-acceptor-mass": "reagents:AcceptorMass",
    "misnamed-acceptors": "reagents:MisnamedAcceptors",
    "protein-roles": "protein_roles:Roles",
    "protein-count": "protein_groups:ProteinCount",
    "group-verdicts": "protein_groups:ProteinGroupVerdicts",
    "spectrum-ids": "spectrum_ids:SpectrumIdForms",
    "peak-list-names": "peak_lists:PeakListNames",
    "version-line": "upload_lines:VersionLine",
    "spectra-data-line": "upload_lines:SpectraDataLine",
    "peak-list-formats": "peak_lists:PeakListFormats",
}
NAMES = tuple(_HOMES)


def built_in_repair(name: Entry) -> "type[Repair]":
    module, _, kind = _HOMES[name.choice(NAMES)].partition(":")
    repair: type[Repair] = getattr(import_module(f"{__name__}.{module}"), kind)
    return repair
