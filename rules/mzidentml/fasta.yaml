# The file against its protein database. These run with --fasta.
rules_version: 1
acts: you
# It supplies sequences to other rules, even where these two are switched off.
checks: [fasta]
rules:
  - id: fasta-protein-missing
    about: Each target protein is in the database given.
    level: SHOULD
    source: {document: core-1.3.0, section: "6.23"}
    check: fasta.missing
    message: "The protein '{accession}' is not in {database}."
    hint: Give every database that was searched, contaminants too, each with --fasta. {suggestion}
    examples:
      options: {fasta: complete.fasta}
      in: complete.fasta
      pass: ">P10003"
      fail: ">sp|P10004|OTHER_HUMAN"

  - id: fasta-sequence
    about: Each target protein has the sequence that the database gives it.
    level: SHOULD
    source: {document: core-1.3.0, section: "6.23"}
    check: fasta.sequence
    message: "The protein '{accession}' differs from its entry in {database}: {difference}."
    hint: Give the release of the database that was searched. Positions depend on it.
    examples:
      options: {fasta: complete.fasta}
      in: complete.fasta
      pass: MGERSNFEELTGRAAPK
      fail: MGEKSNFEELTGRAAPK
