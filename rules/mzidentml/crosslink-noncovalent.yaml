# The two items that report noncovalently associated peptides.
rules_version: 1
acts: exporter
at_most: {"1.1": SHOULD, "1.2": SHOULD}
define:
  - &source {document: crosslinking-1.0.0, section: 3.4.2}
  - &group {by: "MS:1003331", within: SpectrumIdentificationResult}
  - &pair {<<: *group, only_size: 2, label: the other peptide}
rules:
  - id: noncovalent-pair-size
    about: Each noncovalent value joins exactly two items of one result.
    level: MUST
    source: *source
    at: SpectrumIdentificationItem
    each:
      - group: {<<: *group, size: 2, label: the same value}
        message: "The noncovalent value {value} stands on {size} of this result's items, not on two."
      - pattern: {value: "MS:1003331", regex: '(?s)\s*\S.*'}
        message: "The noncovalent term of item '{id}' has no value, so it is joined to no other item."
    hint: Report each pair as two items of one result, which share a value that no other item there has.
    examples:
      pass: peptides spectrum identification item" value="5"/>
      fail: peptides spectrum identification item" value="9"/>

  - id: noncovalent-pair-agreement
    about: The two items of a noncovalent pair agree on rank, charge, m/z and the pair's scores.
    level: MUST
    source: *source
    at: SpectrumIdentificationItem
    each:
      - group:
          <<: *pair
          agree:
            - "@rank"
            - "@chargeState"
            - "@experimentalMassToCharge"
            - "@calculatedMassToCharge"
            - {term: ["MS:1003337", "MS:1003338"]}
      - group: {<<: *pair, agree: "MS:1003339", ignore_absent: true}
    message: "The two items of noncovalent pair {value} disagree on {field}: {values}."
    hint: Give both items the value of the whole pair.
    examples:
      pass: <SpectrumIdentificationItem id="i_nc2" chargeState="3"
      fail: <SpectrumIdentificationItem id="i_nc2" chargeState="2"

  - id: noncovalent-pair-verdict
    about: The two items of a noncovalent pair share a score, and pass or fail together.
    level: SHOULD
    source: *source
    at: SpectrumIdentificationItem
    group:
      <<: *pair
      agree: "@passThreshold"
      agree_on_one: {child_of: ["MS:1002347", "MS:1001153"], term: ["MS:1003337", "MS:1003338"]}
    message: "The two items of noncovalent pair {value} disagree on {field}: {values}."
    hint: Write the pair's score and verdict on both items.
    examples:
      pass: peptide_ref="nc2" rank="1" passThreshold="true"
      fail: peptide_ref="nc2" rank="1" passThreshold="false"

  - id: noncovalent-linked
    about: Noncovalently associated peptides are not crosslinked.
    replaces: [noncovalent-pair-size]
    level: MUST
    source: *source
    each:
      - at: SpectrumIdentificationItem
        when: {has: "MS:1003331", equals: {$match: noncovalent}}
        forbid: "@peptide_ref/$crosslink"
        related: {the link end: "@peptide_ref/$crosslink"}
        message: "Item '{id}' is in a noncovalent pair, but its peptide '{@peptide_ref}' is half of a crosslink."
      - at: SpectrumIdentificationItem
        when: {has: "MS:1002511"}
        forbid: "MS:1003331"
        message: "Item '{id}' is marked both as crosslinked and as noncovalently associated."
    hint: Use MS:1002511 for peptides that are linked, and MS:1003331 for those that are not.
    examples:
      pass: |
        accession="MS:1002511" name="crosslink spectrum identification item" value="1"/>
        … accession="MS:1002511" name="crosslink spectrum identification item" value="1"/>
      fail: |
        accession="MS:1003331" name="noncovalently associated peptides spectrum identification item" value="1"/>
        … accession="MS:1003331" name="noncovalently associated peptides spectrum identification item" value="1"/>
