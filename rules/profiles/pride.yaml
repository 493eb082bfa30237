rules_version: 1
about: What PRIDE refuses is an error. Every other breach of the specifications is a warning.
extends: [standard, ../pride]
# It looks for the peak lists beside each file.
checks: [pride-spectra]

define:
  - &both PRIDE's page on crosslinking submissions, and its reader

cap:
  level: warning
  except:
    - pride-*
    - schema-*
    - id-unique
    - reference-dangling
    - cv-ref-undeclared
    - peak-list-missing
    - peak-list-unreadable
    - peak-list-format
    - spectrum-missing
    # Its reader would load such a file, with every residue pair wrong.
    - link-sites-miscounted

# Its reader validates with libxml2.
levels: {schema-uri-brackets: error}

sources:
  file-malformed: *both
  file-damaged: *both
  file-format: *both
  schema-*: *both
  id-unique: *both
  reference-dangling: *both
  cv-ref-undeclared: *both
  peak-list-missing: *both
  peak-list-unreadable: *both
  peak-list-format: *both
  spectrum-missing: *both

checklist:
  - label: The result file is valid mzIdentML
    rules:
      - file-*
      - schema-*
      - id-unique
      - reference-dangling
      - cv-ref-undeclared
      - pride-version
    advice: Export it again with the latest release of your software, or tell its authors.
  - label: Its name ends in .mzid or .mzid.gz
    rules: [pride-file-name]
    advice: Rename it, in small letters. Pack it with gzip or not at all.
  - label: PRIDE's upload tool takes its name and layout, and its peak lists' names
    rules: ["pride-upload-*"]
    advice: Mend this before you upload. Only a transfer by Globus does without the tool.
  - label: It counts as a crosslinking result
    rules: [pride-no-crosslink]
    advice: If you expected crosslinks, look at the settings of the export.
  - label: Every peak list is there, in a format that PRIDE reads
    rules: ["peak-list-*", "pride-peak-list-*"]
    advice: Put the very files that were searched beside the result file, under the same names.
  - label: Spectra are named in a way that PRIDE reads
    rules: [pride-combined-spectra, pride-spectrum-id-format, pride-spectrum-id]
    blocked_by: [peak-list-missing, peak-list-un*, "pride-peak-list-*"]
    advice: >-
      With the peak lists at hand, `xlvalidate fix` can often mend this. Matches to several spectra
      combined allow only a partial submission.
  - label: Every match leads to its own spectrum
    rules:
      - spectrum-missing
      - spectrum-numbering
      - spectrum-precursor*
      - spectrum-charge
      - pride-spectrum-*
      - pride-mgf-*
    blocked_by: [peak-list-missing, peak-list-un*, "pride-peak-list-*", "pride-spectrum-id*"]
    advice: Use the peak lists as they were searched, not ones that were converted again.
  - label: Every target protein has its sequence
    rules: [pride-protein-sequence]
    advice: Export again with protein sequences. Most exporters need the FASTA file for that.
  - label: Proteins are named by UniProt accessions
    rules: [pride-protein-accession]
    advice: This is a recommendation, for natural proteins only.
  - label: The measured m/z values fit the peptides
    rules: [pride-mass-error]
    advice: Make sure that the export holds every modification, fixed ones too.
  - label: The links lie on residues that their reagent reacts with
    rules: [link-sites-miscounted]
    advice: The exporter counts link sites in another way. `xlvalidate fix` offers the step.
  - label: PRIDE's reader can load the peptides and the search settings
    rules: ["pride-*"]
    advice: These are the exporter's doing. Mend them as the findings say, or tell its authors.
  - label: The file follows the rest of the specification
    rules: ["*"]
    advice: Warnings do not stop a submission, but they make it harder for others to use.
  - label: Every peak list in the folder belongs to a result file
    folder: unused-peak-lists
    advice: No result file names {files}. Is a result file missing, or a name misspelt?
  - label: No file is there both plain and gzipped
    folder: packed-twins
    advice: Keep one form of {files}. PRIDE's reader uses only one.
  - label: No result is there both as its original and as its repaired copy
    folder: originals
    advice: Upload only the repaired copy, and not the original {files}.
  - label: PRIDE's upload tool takes the other files in the folder
    folder: upload-tool
    advice: "{files}"
  - label: The instrument's raw files are in the folder
    folder: raw-files
    advice: None was found here, nor an indexed mzML file. Upload them too, wherever you keep them. {files}
