"""The built-in checks. A rule file can name these and nothing else: it never imports code."""

from collections.abc import Iterator, Mapping
from importlib import import_module

from xlvalidate.engine.check import Check
from xlvalidate.engine.facts import KeyedFact, RecordFact

# A check's name, and its module and class under `xlvalidate`. Rule files hold the names.
_HOMES = {
    # Any format.
    "reader": "checks.reader:ReaderFaults",
    "terms": "checks.terms.check:TermCheck",
    "term-places": "checks.terms.places:TermPlaces",
    # mzIdentML: the document.
    "summary": "checks.mzidentml.summary:Summary",
    # mzIdentML: terms.
    "cv-list": "checks.mzidentml.cv_list:CvList",
    "cv-params": "checks.mzidentml.cv_params:CvParams",
    "miape": "checks.mzidentml.miape:Miape",
    # mzIdentML: the core specification.
    "enzymes": "checks.mzidentml.core.enzymes:Enzymes",
    "evidence": "checks.mzidentml.core.evidence:EvidenceRules",
    "ion-types": "checks.mzidentml.core.ion_types:IonTypes",
    "localisation": "checks.mzidentml.core.localisation:Localisation",
    "modification-ids": "checks.mzidentml.core.modification_ids:ModificationIds",
    "multiple-spectra": "checks.mzidentml.core.multiple_spectra:MultipleSpectra",
    "peptide-groups": "checks.mzidentml.core.peptide_groups:PeptideGroups",
    "peptides": "checks.mzidentml.core.peptides:Peptides",
    "protein-groups": "checks.mzidentml.core.protein_groups:ProteinGroups",
    "proteogenomics": "checks.mzidentml.core.proteogenomics:Proteogenomics",
    "spectrum-ids": "checks.mzidentml.core.spectrum_ids:SpectrumIds",
    "unknown-modifications": "checks.mzidentml.core.unknown_modifications:UnknownModifications",
    "workflows": "checks.mzidentml.core.workflows:Workflows",
    # mzIdentML: crosslinking.
    "interactions": "checks.mzidentml.crosslinking.interactions:Interactions",
    "link-ends": "checks.mzidentml.crosslinking.link_ends:LinkEnds",
    "link-masses": "checks.mzidentml.crosslinking.link_masses:LinkMasses",
    "link-searches": "checks.mzidentml.crosslinking.link_searches:LinkSearches",
    "reagents": "checks.mzidentml.crosslinking.reagents:Reagents",
    # mzIdentML: consistency.
    "citations": "checks.mzidentml.consistency.citations:Citations",
    "declared-modifications": "checks.mzidentml.consistency.declarations:DeclaredModifications",
    "decoy-flags": "checks.mzidentml.consistency.decoy_flags:DecoyFlags",
    "link-sites": "checks.mzidentml.consistency.link_sites:LinkSites",
    "modification-sense": "checks.mzidentml.consistency.modification_sense:ModificationSense",
    "precursors": "checks.mzidentml.consistency.precursors:Precursors",
    "residue-pairs": "checks.mzidentml.consistency.residue_pairs:ResiduePairs",
    "blocked-links": "checks.mzidentml.consistency.blocked_links:BlockedLinks",
    "score-sense": "checks.mzidentml.consistency.score_sense:ScoreSense",
    "searches": "checks.mzidentml.consistency.searches:Searches",
    "unsearched-modifications": "checks.mzidentml.consistency.unsearched:UnsearchedModifications",
    "accessions": "checks.mzidentml.consistency.accessions:ProteinAccessions",
    "protein-positions": "checks.mzidentml.consistency.protein_positions:ProteinPositions",
    # Submissions.
    "peak-lists": "checks.submission.peak_lists:PeakLists",
    "fasta": "checks.submission.database:Database",
    "pride": "checks.submission.pride:Pride",
    "pride-file": "checks.submission.pride_file:PrideFile",
    "pride-spectra": "checks.submission.pride_spectra:PrideSpectra",
    "pride-upload": "checks.submission.pride_upload:PrideUpload",
    "pride-terms": "checks.submission.pride_terms:PrideTerms",
    "pride-masses": "checks.submission.pride_masses:PrideMasses",
    # Audits.
    "mods": "audit.mods.check:Mods",
    "fdr": "audit.fdr.check:ErrorControl",
    "reported-links": "audit.fdr.links:ReportedLinks",
    "recount": "audit.fdr.check:Recount",
    # mzSpecLib.
    "library": "checks.mzspeclib.library:Library",
    "library-terms": "checks.mzspeclib.terms:LibraryTerms",
    "library-entries": "checks.mzspeclib.entries:Entries",
    "library-references": "checks.mzspeclib.references:LibraryReferences",
    "analytes": "checks.mzspeclib.analytes:Analytes",
    "library-usis": "checks.mzspeclib.usis:Usis",
    "library-digestion": "checks.mzspeclib.digestion:Digestion",
    "annotation": "checks.mzspeclib.annotations:Annotations",
}


class _Registry(Mapping[str, type[Check]]):
    """A check's module is imported only when the check is asked for."""

    def __getitem__(self, name: str) -> type[Check]:
        module, _, kind = _HOMES[name].partition(":")
        check: type[Check] = getattr(import_module(f"xlvalidate.{module}"), kind)
        return check

    def __iter__(self) -> Iterator[str]:
        return iter(_HOMES)

    def __len__(self) -> int:
        return len(_HOMES)


REGISTRY = _Registry()


def facts_of(format: str) -> Mapping[str, KeyedFact | RecordFact]:
    """What a format's model can tell a rule."""
    if format != "mzIdentML":
        return {}
    from xlvalidate.model.facts import FACTS

    return FACTS
