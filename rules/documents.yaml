# The documents that a rule's `source` can name, and how a report cites each.
xml: XML 1.0
schema: mzIdentML schema
core-1.3.0: mzIdentML 1.3.0
core-1.2.0: mzIdentML 1.2.0
crosslinking-1.0.0: mzIdentML crosslinking extension 1.0.0
mzspeclib-1.0: mzSpecLib 1.0
usi-1.0: Universal Spectrum Identifier 1.0
mzspeclib-levels: mzSpecLib metadata levels
mzpaf-1.0.1: mzPAF 1.0.1
proforma-2.0: ProForma 2.0
proforma-2.1: ProForma 2.1
miape: PSI validator's rules for MIAPE MSI
pride-page: PRIDE's page on crosslinking submissions
pride-reader: PRIDE's reader, mzidentml-reader 0.4.24
pride-both: PRIDE's page on crosslinking submissions, and its reader
pride-upload: PRIDE's upload tool, px-submission-tool 2.11.4
