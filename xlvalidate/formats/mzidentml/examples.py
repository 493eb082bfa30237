"""What to write for a missing element whose content the schema leaves to the vocabulary."""

from collections.abc import Iterable

from xlvalidate.core.accessions import (
    FASTA_FORMAT,
    INDEX_ID_FORMAT,
    MGF_FORMAT,
    MS2_FORMAT,
    MZML_FORMAT,
    MZML_ID_FORMAT,
)


def _holding(tag: str, accession: str, name: str) -> str:
    return f'<{tag}><cvParam cvRef="PSI-MS" accession="{accession}" name="{name}"/></{tag}>'


# By the parent, and the child that it lacks.
_EXAMPLES = {
    ("SpectraData", "FileFormat"): (
        f"For an MGF file that is {_holding('FileFormat', MGF_FORMAT, 'Mascot MGF format')}. "
        f"The other usual terms are {MZML_FORMAT} (mzML format) and {MS2_FORMAT} (MS2 format)."
    ),
    ("SpectraData", "SpectrumIDFormat"): (
        "For ids such as index=0 that is "
        f"{_holding('SpectrumIDFormat', INDEX_ID_FORMAT, 'multiple peak list nativeID format')}. "
        f"The ids of an mzML file are {MZML_ID_FORMAT} (mzML unique identifier)."
    ),
    ("SearchDatabase", "FileFormat"): (
        f"For a FASTA file that is {_holding('FileFormat', FASTA_FORMAT, 'FASTA format')}."
    ),
    ("SourceFile", "FileFormat"): (
        f"For a table that is {_holding('FileFormat', 'MS:1000914', 'tab delimited text format')}."
    ),
}


def example_of(parent: str, missing: Iterable[str]) -> str:
    """A sentence that shows the child that `parent` lacks, or nothing."""
    return "".join(_EXAMPLES.get((parent, child), "") for child in missing)
