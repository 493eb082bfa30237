# Targets and decoys: an error rate can be checked only where the file tells them apart.
rules_version: 1
acts: exporter
rules:
  - id: decoy-flag-mixed
    about: The evidence of one protein is all decoy or all target.
    level: SHOULD
    source: {document: core-1.3.0, section: 6.49 and 7.5}
    check: decoy-flags.mixed
    message: "{accession} is a decoy in the evidence {id}, and a target in other evidence."
    hint: >-
      Give a decoy a DBSequence of its own. isDecoy is about the protein of this evidence, not
      about the other half of a crosslink.
    examples:
      pass: end="58" pre="R" post="Q" isDecoy="false"
      fail: end="58" pre="R" post="Q" isDecoy="true"

  - id: decoy-flag-pattern
    about: The decoys are the proteins whose accession matches the database's decoy pattern.
    level: SHOULD
    source: {document: core-1.3.0, section: "7.5"}
    check: decoy-flags.pattern
    message: >-
      By isDecoy, {accession} is {flagged}, but it {matches} the decoy pattern '{pattern}'.
    cause: "isDecoy disagrees with the decoy pattern '{pattern}': a protein that {matches} it is {flagged}."
    hint: Set isDecoy="true" on all evidence in decoys and on no other, or correct the pattern.
    examples:
      pass: post="I" isDecoy="true"
      fail: post="I"

  - id: decoy-pattern-invalid
    about: A database's decoy pattern is a regular expression.
    level: SHOULD
    source: {document: core-1.3.0, section: "7.5"}
    check: decoy-flags.bad-pattern
    message: "The decoy pattern '{pattern}' is not a regular expression: {problem}."
    hint: Write a prefix as ^REV_ and a suffix as _REV$, not with a wildcard as for file names.
    examples:
      pass: value="^REV_"
      fail: value="*REV_"

  - id: all-matches-decoy
    about: Not every match is a decoy, unless the database is declared to hold only decoys.
    level: SHOULD
    source: {document: core-1.3.0, section: "7.5"}
    check: decoy-flags.all-decoys
    message: Every match in the file is a decoy.
    hint: See whether isDecoy is reversed, or the results of the decoy search were exported.
    examples:
      base: one-match.mzid
      pass: isDecoy="false"
      fail: isDecoy="true"

  - id: decoy-shares-accession
    about: A decoy has an accession of its own.
    level: MAY
    source: {document: core-1.3.0, section: 6.23 and 7.5}
    check: decoy-flags.shared-accession
    message: A decoy and a target share the accession {accession}.
    hint: Give decoys a prefix, so that a reader that goes by accession keeps them apart.
    examples:
      pass: accession="REV_P10001"
      fail: accession="P10001"

  - id: accession-shared
    about: Two target proteins of one database with different sequences have different accessions.
    level: SHOULD
    source: {document: core-1.3.0, section: "6.23"}
    each:
      - check: accessions.shared
        message: >-
          The proteins '{other}' and '{id}' have different {what} and the same accession, {accession}.
        cause: "Different proteins have the accession {accession}."
        hint: >-
          Write the accession that tells them apart in the database, with its isoform suffix if it
          has one. Whoever goes by accession merges the two.
      - check: accessions.fragments
        message: "'{other}' and '{id}' have the accession {accession}, and each has only a peptide as its Seq."
        cause: Each peptide has a DBSequence of its own, under the accession of its protein.
        hint: Write one DBSequence for each protein, with its whole sequence, and place the peptides in it.
    examples:
      pass: accession="P10002"
      fail: accession="P10003"
