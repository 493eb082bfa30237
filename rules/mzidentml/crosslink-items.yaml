# The two items that report one crosslink, and the item that reports a looplink.
rules_version: 1
acts: exporter
at_most: {"1.1": SHOULD}
define:
  - &as-in-1-2 {"1.1": &old {source: {document: core-1.2.0, section: 5.2.9}}, "1.2": *old}
  - &source {document: crosslinking-1.0.0, section: 3.4.1}
  - &group
    by: "MS:1002511"
    within: SpectrumIdentificationResult
    # Before 1.3, a result over several spectra may hold the light and the heavy form.
    halves: $form
  - &pair {<<: *group, only_size: 2, label: the other half}
rules:
  - id: crosslink-pair-size
    about: Each crosslink value joins exactly two items of one result.
    level: MUST
    source: *source
    by_version: *as-in-1-2
    at: SpectrumIdentificationItem
    each:
      - group: {<<: *group, size: 2, label: the same value}
        message: "The crosslink value {value} stands on {size} of this result's items, not on two."
      - pattern: {value: "MS:1002511", regex: '(?s)\s*\S.*'}
        message: "The crosslink term of item '{id}' has no value, so it is joined to no other item."
    hint: >-
      Report each crosslink as two items of one result, which share a value that no other item
      there has. A linear peptide, monolink or looplink is one item, without MS:1002511. The
      format does not support a match of three or more linked peptides (section 5 of the extension),
      and other values would falsify it: report such a match outside this file.
    repair:
      about: The term is taken off a lone looplink or linear peptide that has the precursor's mass.
      use: lone-pair-terms
    examples:
      pass: name="crosslink spectrum identification item" value="1"/>
      fail: name="crosslink spectrum identification item" value="9"/>
      fixed_from:
        - &marked
          - accession="MS:1003329" name="looplink spectrum identification item"
          - accession="MS:1002511" name="crosslink spectrum identification item" value="7"
      fixed: accession="MS:1003329" name="looplink spectrum identification item"
      # The precursor is heavier than the peptide, so the other item may be missing.
      near_miss:
        - *marked
        - ['experimentalMassToCharge="854.997102"', 'experimentalMassToCharge="1340.55"']

  - id: crosslink-pair-rank
    about: The two items of a crosslink have the same rank.
    level: MUST
    source: *source
    by_version: *as-in-1-2
    at: SpectrumIdentificationItem
    group: {<<: *pair, agree: "@rank"}
    message: "The two halves of crosslink {value} disagree on rank: {values}."
    hint: Give both items the rank of the whole pair.
    examples:
      pass: peptide_ref="x1_a" rank="1"
      fail: peptide_ref="x1_a" rank="2"

  - id: crosslink-pair-charge
    about: The two items of a crosslink have the same charge.
    level: MUST
    source: *source
    by_version: *as-in-1-2
    at: SpectrumIdentificationItem
    group: {<<: *pair, agree: "@chargeState"}
    message: "The two halves of crosslink {value} disagree on chargeState: {values}."
    hint: Give both items the charge of the whole pair.
    examples:
      pass: <SpectrumIdentificationItem id="i_x1_a" chargeState="4"
      fail: <SpectrumIdentificationItem id="i_x1_a" chargeState="3"

  - id: crosslink-pair-experimental-mz
    about: The two items of a crosslink have the same experimental m/z.
    level: MUST
    source: *source
    by_version: *as-in-1-2
    at: SpectrumIdentificationItem
    group: {<<: *pair, agree: "@experimentalMassToCharge"}
    message: "The two halves of crosslink {value} disagree on experimentalMassToCharge: {values}."
    hint: Give both items the m/z of the precursor.
    examples:
      pass: id="i_x1_a" chargeState="4" experimentalMassToCharge="573.793982"
      fail: id="i_x1_a" chargeState="4" experimentalMassToCharge="573.794"

  - id: crosslink-pair-calculated-mz
    about: The two items of a crosslink have the same calculated m/z.
    level: MUST
    source: *source
    by_version: *as-in-1-2
    at: SpectrumIdentificationItem
    group: {<<: *pair, agree: "@calculatedMassToCharge"}
    message: "The two halves of crosslink {value} disagree on calculatedMassToCharge: {values}."
    hint: Give both items the m/z of both peptides and the linker together.
    examples:
      pass: calculatedMassToCharge="573.793121" peptide_ref="x1_a"
      fail: calculatedMassToCharge="244.630" peptide_ref="x1_a"

  - id: crosslink-pair-score
    about: A score that can only be about the pair is the same on both items.
    level: MUST
    at_most: {"1.2": SHOULD}
    source: *source
    at: SpectrumIdentificationItem
    each:
      - group: {<<: *pair, agree: {term: ["MS:1003337", "MS:1003338"]}}
      # That it is there at all is the matter of peptide-level scoring.
      - group: {<<: *pair, agree: "MS:1003339", ignore_absent: true}
    message: "The two halves of crosslink {value} disagree on {field}: {values}."
    hint: Write the pair's value on both items.
    examples:
      pass: name="crosslinked PSM-level global FDR" value="0.01"/>
      fail: name="crosslinked PSM-level global FDR" value="0.02"/>

  - id: crosslink-pair-no-common-score
    about: Two items that both have scores share one, that of the pair.
    level: SHOULD
    source: *source
    by_version: *as-in-1-2
    at: SpectrumIdentificationItem
    group:
      <<: *pair
      agree_on_one: {child_of: ["MS:1002347", "MS:1001153"], term: ["MS:1002512", "MS:1003337", "MS:1003338"]}
    message: "The two halves of crosslink {value} share no score. For one, {field} is {values}."
    hint: If the engine scores the pair, write that score on both items, beside those of each chain.
    examples:
      base: labelled.mzid
      pass: name="xi:score" value="21.5"/>
      fail: name="xi:score" value="8.25"/>

  - id: crosslink-pair-threshold
    about: The two items of a crosslink pass or fail together.
    level: SHOULD
    source: *source
    by_version: *as-in-1-2
    at: SpectrumIdentificationItem
    group: {<<: *pair, agree: "@passThreshold"}
    message: "The two halves of crosslink {value} disagree on passThreshold: {values}."
    hint: Give both items the verdict on the whole pair.
    examples:
      pass: peptide_ref="x1_a" rank="1" passThreshold="true"
      fail: peptide_ref="x1_a" rank="1" passThreshold="false"

  - id: crosslink-pair-peptides
    about: The two items of a crosslink refer to the donor and the acceptor peptide of one link.
    level: MUST
    source: {document: crosslinking-1.0.0, section: [3.3, 3.4.1]}
    by_version: *as-in-1-2
    at: SpectrumIdentificationItem
    group: {<<: *pair, linked_by: "@peptide_ref/$crosslink"}
    message: "The peptides of crosslink {value} are not the two ends of one link: {problem}."
    hint: >-
      Refer to two Peptides whose donor and acceptor share a value. A peptide that is linked to a
      copy of itself is written as two Peptides.
    examples:
      base: labelled.mzid
      pass: peptide_ref="short" rank="1" … <PeptideEvidenceRef peptideEvidence_ref="e_short"/>
      fail: peptide_ref="long" rank="1" … <PeptideEvidenceRef peptideEvidence_ref="e_long"/>

  - id: crosslink-half-alone
    about: An item whose peptide is half of a link is one of a crosslink's two items.
    level: MUST
    source: *source
    by_version: *as-in-1-2
    at: SpectrumIdentificationItem
    when: {lacks: ["MS:1002511", "MS:1003331", "MS:1003329"], has: "@peptide_ref/$crosslink"}
    # Unless the result has a broken pair, which is that finding and no other.
    require:
      some:
        at: ../SpectrumIdentificationItem
        where: {has: ["MS:1002511", "MS:1003331"], equals: {$match: unpaired}}
    related: {the link end: "@peptide_ref/$crosslink"}
    message: "Item '{id}' stands alone, but its peptide '{@peptide_ref}' is half of a crosslink."
    hint: Report both peptides, as two items that share a value of MS:1002511.
    examples:
      base: labelled.mzid
      pass: peptide_ref="linear" rank="1" … <PeptideEvidenceRef peptideEvidence_ref="e_linear"/>
      fail: peptide_ref="long" rank="1" … <PeptideEvidenceRef peptideEvidence_ref="e_long"/>

  - id: looplink-peptide
    about: The looplink term stands only on an item whose peptide holds both ends of a link.
    level: MUST
    at_most: {"1.2": SHOULD}
    source: {document: crosslinking-1.0.0, section: 3.4.3}
    at: SpectrumIdentificationItem
    when: {has: "MS:1003329", lacks: "@peptide_ref/$looplink"}
    forbid: "MS:1003329"
    related: {its peptide: "@peptide_ref/."}
    message: "Item '{id}' is marked as a looplink, but its peptide '{@peptide_ref}' holds no whole link."
    hint: Put the donor and the acceptor in the one Peptide, or remove MS:1003329.
    examples:
      pass: <PeptideEvidenceRef peptideEvidence_ref="e_mono_P10002"/>
      fail: |
        <PeptideEvidenceRef peptideEvidence_ref="e_mono_P10002"/>
        <cvParam cvRef="PSI-MS" accession="MS:1003329" name="looplink spectrum identification item"/>

  - id: looplink-unmarked
    about: An item whose peptide holds both ends of a link is marked as a looplink.
    level: SHOULD
    since: "1.3"
    source: {document: crosslinking-1.0.0, section: 3.4.3}
    at: SpectrumIdentificationItem
    when: {has: "@peptide_ref/$looplink", lacks: ["MS:1002511", "@peptide_ref/$crosslink"]}
    require: "MS:1003329"
    message: "The peptide '{@peptide_ref}' holds both ends of a link, but item '{id}' does not say so."
    hint: Add MS:1003329, "looplink spectrum identification item".
    repair:
      about: It marks the item as a looplink, unless the precursor has room for a second peptide.
      use: looplink-items
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1003329" name="looplink spectrum identification item"/>
      fail: ""
      fixed: <cvParam cvRef="PSI-MS" accession="MS:1003329" name="looplink spectrum identification item"/>
      # The precursor is that of two copies of the peptide, linked to each other.
      near_miss:
        - ['<cvParam cvRef="PSI-MS" accession="MS:1003329" name="looplink spectrum identification item"/>', ""]
        - ['"854.997102"', '"1639.952800"']
