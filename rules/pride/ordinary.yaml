# A file with no crosslink is an ordinary submission. PRIDE's reader of crosslinks never sees it.
rules_version: 1
acts: exporter
when_file: {lacks: "MS:1002511"}
base: ordinary.mzid
rules:
  - id: pride-no-crosslink
    about: A crosslinking submission has an item that is marked as half of a crosslink.
    level: SHOULD
    acts: you
    source: {document: pride-reader}
    once: true
    at: /MzIdentML
    forbid: "@version"
    message: >-
      No item has MS:1002511 (crosslink spectrum identification item), so PRIDE would not count this
      as a crosslinking submission. It was checked as an ordinary one.
    hint: If the search found crosslinks, export them with that term on both items of each pair.
    examples:
      base: in words
      pass: The result holds crosslinks.
      fail: The result holds only linear peptides.

  - id: pride-mass-error
    about: In an ordinary submission, few matches are far from the m/z that their peptide has.
    level: SHOULD
    source: A test that PRIDE's upload tool once ran
    once: true
    replaces: [calculated-mz, precursor-tolerance]
    check: pride-masses.astray
    with: {mz: 4, percent: 4}
    message: >-
      {count} of {total} matches are more than {limit} m/z from their peptide, where PRIDE once
      recommended at most {percent}%. This one has m/z {measured}, and its peptide {expected}.
    hint: >-
      See that every modification is written on its peptide, fixed ones and labels too, and that the
      charges are those of the search. Leave the measured m/z as it is.
    examples:
      also: [pride-no-crosslink]
      pass: <Modification location="3" residues="M" … </Modification>
      fail: <!-- the oxidation is not written -->
