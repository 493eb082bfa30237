"""A real result made larger: its peptides, evidence and results again and again, under new ids."""

import re

_RECORDS = ("Peptide", "PeptideEvidence", "SpectrumIdentificationResult")
_IDS = re.compile(r'\b(?:id|peptide_ref|peptideEvidence_ref)="[^"]*')
_LINK_END = re.compile(r'<cvParam(?=[^>]*"MS:10025(?:09|10)")[^>]*\bvalue="[^"]*')
_SPECTRUM = re.compile(r'\bspectrumID="[^"]*')


def repeated(text, times):
    """In pieces. The proteins and the protocols stand once."""
    done = 0
    for tag in _RECORDS:
        start, last = text.index(f"<{tag} "), text.rindex(f"<{tag} ")
        end = re.compile(rf"<{tag} [^>]*/>|.*?</{tag}>", re.DOTALL).match(text, last).end()
        yield text[done:end]
        for copy in range(1, times):
            records = _IDS.sub(rf"\g<0>_{copy}", text[start:end])
            # Digits, so that a number stays one.
            yield _SPECTRUM.sub(rf"\g<0>{copy:05}", _LINK_END.sub(rf"\g<0>{copy:05}", records))
        done = end
    yield text[done:]
