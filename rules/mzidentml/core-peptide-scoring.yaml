# Scores and verdicts for distinct peptides, which stand on the items of each.
rules_version: 1
acts: exporter
since: "1.2"
define:
  # The 1.3.0 text refers to the same figure, which holds most of these rules.
  - &source {document: core-1.2.0, section: 5.2.7}
  - &declared {protocol: {has: "AdditionalSearchParams/MS:1002490"}}
  - &unused
    when_file:
      lacks:
        in: SpectrumIdentificationItem
        term: ["MS:1002520", "MS:1002500", "MS:1003339", "MS:1001868"]
        child_of: ["MS:1002358", "MS:1002703"]
    cause: Peptide-level scoring is declared, and no item has any of its terms.
    hint: >-
      No item of the file has a peptide group, a peptide-level score or a verdict. So remove
      MS:1002490 (peptide-level scoring) and any grouping term from the protocol, which mends every
      such error; where no other processing is left, write MS:1002495 (no special processing). Or,
      to report scores of peptides, export MS:1002520 and the verdict with each item.
rules:
  - id: peptide-grouping-term
    about: A protocol with peptide-level scoring says, by exactly one term, how matches were grouped.
    level: MUST
    source: *source
    at: AdditionalSearchParams
    when: {has: "MS:1002490"}
    each:
      - require: &groupings {term: ["MS:1002496", "MS:1002497", "MS:1002498"]}
        message: "The protocol '{id}' declares peptide-level scoring, but not how matches were grouped."
      - forbid: {count: {of: *groupings, min: 2}}
        message: "The protocol '{id}' has more than one term for how matches were grouped."
    hint: >-
      Give one of MS:1002496 (by sequence), MS:1002497 (with modifications) and MS:1002498 (with
      modifications and charge).
    reworded: *unused
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1002496" name="group PSMs by sequence"/>
      fail: ""

  - id: peptide-group-missing
    about: Under peptide-level scoring, each item has exactly one peptide group ID.
    level: MUST
    source: *source
    at: SpectrumIdentificationItem
    when: *declared
    each:
      - require: "MS:1002520"
        message: "The item '{id}' lacks {missing}, though its protocol declares peptide-level scoring."
        cause: Items have no peptide group ID.
      - forbid: {count: {of: "MS:1002520", min: 2}}
        message: "The item '{id}' has more than one peptide group ID."
      - pattern: {value: "MS:1002520", regex: '(?s)\s*\S.*'}
        message: "The peptide group ID of the item '{id}' is empty."
    hint: Give every item one MS:1002520, with a value that all items of its distinct peptide share.
    reworded: *unused
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1002520" name="peptide group ID" value="ELMCDAGTVR"/>
      fail: ""

  - id: peptide-verdict-missing
    about: Under peptide-level scoring, each item says whether its peptide or peptide pair passes the threshold.
    level: MUST
    source: *source
    at: SpectrumIdentificationItem
    each:
      - when: {<<: *declared, any: [{version: "1.2"}, {lacks: "MS:1002511"}]}
        require: {term: ["MS:1002500", "MS:1003339"]}
        message: "The item '{id}' lacks MS:1002500 (peptide passes threshold), though its protocol declares peptide-level scoring."
        cause: &no-verdict Items do not say whether their peptide or peptide pair passes the threshold.
        hint: Export the verdict on its peptide with every item of the list, as true or false.
      - when: {<<: *declared, version: "1.3", has: "MS:1002511"}
        require: "MS:1003339"
        message: "The crosslinked item '{id}' lacks {missing}, though its protocol declares peptide-level scoring."
        cause: *no-verdict
        hint: Add the term to both items of each pair. For a crosslink, MS:1002500 does not replace it.
    reworded: *unused
    by_version: {"1.3": {source: {document: crosslinking-1.0.0, section: 4.2}}}
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1002500" name="peptide passes threshold" value="true"/>
      fail: ""

  - id: peptide-verdict-format
    about: Whether a peptide or peptide pair passes the threshold is a boolean.
    level: MUST
    source: *source
    at: SpectrumIdentificationItem
    when: *declared
    pattern: {value: {term: ["MS:1002500", "MS:1003339"]}, type: boolean}
    message: "{field} is '{value}', which is not a boolean."
    hint: Write true or false, in small letters.
    examples:
      pass: name="peptide passes threshold" value="true"
      fail: name="peptide passes threshold" value="yes"

  - id: peptide-group-disagrees
    about: The items of one peptide group have the same peptide-level scores and verdict.
    level: MUST
    source: *source
    check: peptide-groups.disagree
    message: "In the peptide group '{group}', {field} is {here} here, but {there} on the group's first item."
    hint: >-
      A value that belongs to one match needs a PSM-level term, and items of different peptides need
      different groups. Otherwise write the group's value on all of its items.
    examples:
      given: [['value="ELMCDAGTVR"', 'value="YNQDKISWLEGTAR"']]
      pass: id="i_lin" … name="peptide passes threshold" value="true"
      fail: id="i_lin" … name="peptide passes threshold" value="false"

  - id: peptide-group-split
    about: The items of one linear peptide at one charge are in one peptide group.
    level: SHOULD
    source: *source
    check: peptide-groups.split
    message: "The peptide '{peptide}' is in the group '{group}' here, but in '{other}' on another item of the same charge."
    hint: Derive the group ID from the peptide, not from the match.
    examples:
      given:
        - - </SpectrumIdentificationList>
          - >-
            <SpectrumIdentificationResult id="r_again" spectrumID="index=9" spectraData_ref="sd">
            <SpectrumIdentificationItem id="i_again" chargeState="2" experimentalMassToCharge="584.2611"
            peptide_ref="lin" rank="1" passThreshold="true"><PeptideEvidenceRef peptideEvidence_ref="e_lin_P10001"/>
            <cvParam cvRef="PSI-MS" accession="MS:1002545" name="xi:score" value="15"/>
            <cvParam cvRef="PSI-MS" accession="MS:1002520" name="peptide group ID" value="ELMCDAGTVR"/>
            <cvParam cvRef="PSI-MS" accession="MS:1002500" name="peptide passes threshold" value="true"/>
            </SpectrumIdentificationItem></SpectrumIdentificationResult></SpectrumIdentificationList>
      pass: name="peptide group ID" value="ELMCDAGTVR"
      fail: name="peptide group ID" value="match_7"

  - id: peptide-scoring-undeclared
    about: A protocol whose items have peptide-level scores declares peptide-level scoring.
    level: SHOULD
    source: {document: core-1.3.0, section: 5.2.7}
    at: SpectrumIdentificationItem
    when: {protocol: {lacks: ["AdditionalSearchParams/MS:1002490", "SearchType/MS:1002490"]}}
    # The specification's own example of such a score is under neither parent.
    forbid: {term: "MS:1001868", child_of: ["MS:1002358", "MS:1002703"]}
    once: true
    message: "Items have {found}, a peptide-level score, but their protocol does not declare peptide-level scoring."
    hint: >-
      Add MS:1002490 (peptide-level scoring) and a grouping term to AdditionalSearchParams, and give
      each item its peptide group ID and verdict.
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1002490" name="peptide-level scoring"/>
      fail: ""
