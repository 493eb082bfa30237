# Protein groups: what passes, how many, and which protein leads.
rules_version: 1
acts: exporter
since: "1.2"
define:
  - &source {document: core-1.3.0, section: 5.2.1}
  - &leading "MS:1002401"
  - &non-leading "MS:1002402"
  - &representative "MS:1002403"
rules:
  - id: protein-group-verdict-missing
    about: Each protein group says, with a boolean, whether it passes the threshold.
    level: MUST
    source: {document: core-1.3.0, section: [5.2.1, 6.54]}
    at: ProteinAmbiguityGroup
    each:
      - require: "MS:1002415"
        message: "The protein group '{id}' lacks {missing}."
        cause: "Protein groups lack {missing}."
      - pattern: {value: "MS:1002415", type: boolean}
        message: "{field} is '{value}', which is not true or false."
      - forbid: {count: {of: "MS:1002415", min: 2}}
        message: "The protein group '{id}' says more than once whether it passes."
    hint: Give each group MS:1002415 once, with true or false. With no threshold, it is true.
    repair:
      about: >-
        A group gets the verdict that all of its proteins have, unless the count of proteins speaks
        against it.
      use: group-verdicts
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1002415" name="protein group passes threshold" value="true"/>
      fail: ""
      fixed: <cvParam cvRef="PSI-MS" accession="MS:1002415" name="protein group passes threshold" value="true"/>
      # The count shows that one group fails, though all proteins pass.
      near_miss:
        - ['<cvParam cvRef="PSI-MS" accession="MS:1002415" name="protein group passes threshold" value="true"/>', ""]
        - ['proteins" value="2"', 'proteins" value="1"']

  - id: protein-count-missing
    about: A protein list has a count of identified proteins, which is an integer.
    level: MUST
    source: {document: core-1.3.0, section: [5.2.1, 6.57]}
    at: ProteinDetectionList
    each:
      - require: "MS:1002404"
        message: "The protein list '{id}' lacks {missing}."
      - pattern: {value: "MS:1002404", type: integer}
        message: "{field} is '{value}', which is not an integer."
      - forbid: {count: {of: "MS:1002404", min: 2}}
        message: "The protein list '{id}' has more than one count of identified proteins."
    hint: After the last group, give MS:1002404 once, with the number of groups that pass.
    repair:
      about: The count of the groups that pass is added.
      use: protein-count
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1002404" name="count of identified proteins" value="2"/>
      fail: ""
      fixed: <cvParam cvRef="PSI-MS" accession="MS:1002404" name="count of identified proteins" value="2"/>
      # A group has no verdict that can be read.
      near_miss:
        - ['<cvParam cvRef="PSI-MS" accession="MS:1002404" name="count of identified proteins" value="2"/>', ""]
        - ['group passes threshold" value="true"', 'group passes threshold" value="maybe"']

  - id: protein-count-wrong
    about: The count of identified proteins is the number of groups that pass.
    level: MUST
    source: *source
    check: protein-groups.count
    message: "The count of identified proteins is {count}, but {passing} of the list's {groups} groups pass. {cause}"
    hint: Count the groups whose MS:1002415 (protein group passes threshold) is true, decoys too.
    repair:
      about: >-
        The count is set to that of the groups that pass. Where none does, it asks.
      use: protein-count
      asks: true
    examples:
      pass: name="count of identified proteins" value="2"
      fail: name="count of identified proteins" value="3"
      fixed: name="count of identified proteins" value="2"
      # No group passes, so the verdicts may be what is wrong.
      near_miss:
        - ['group passes threshold" value="true"', 'group passes threshold" value="false"']
        - ['group passes threshold" value="true"', 'group passes threshold" value="false"']

  - id: protein-cluster-count
    about: The count of identified clusters is the number of cluster identifiers, of all groups or of those that pass.
    level: SHOULD
    source: *source
    check: protein-groups.cluster-count
    message: "The count of identified clusters is {count}, but the groups name {found}, of which {passing} pass."
    hint: Give each group its MS:1002407 (cluster identifier), and count the distinct values.
    examples:
      given:
        - ["</ProteinAmbiguityGroup>", '<cvParam cvRef="PSI-MS" accession="MS:1002407" name="cluster identifier" value="1"/></ProteinAmbiguityGroup>']
        - ["</ProteinDetectionList>", '<cvParam cvRef="PSI-MS" accession="MS:1002406" name="count of identified clusters" value="1"/></ProteinDetectionList>']
      pass: name="count of identified clusters" value="1"
      fail: name="count of identified clusters" value="2"

  - id: protein-role-missing
    about: Each protein hypothesis is marked as leading or as non-leading.
    level: MUST
    source: *source
    at: ProteinDetectionHypothesis
    require: {has: [*leading, *non-leading]}
    each:
      - when: {lacks: *representative}
        message: "The hypothesis '{id}' is marked neither as leading nor as non-leading."
        cause: "Hypotheses are marked neither as leading nor as non-leading."
        hint: >-
          Add MS:1002401 (leading protein) to those with the best evidence in the group, and
          MS:1002402 (non-leading protein) to the others.
      - when: {has: *representative}
        message: "The hypothesis '{id}' is its group's representative, but lacks MS:1002401 (leading protein)."
        cause: "Group representatives lack MS:1002401 (leading protein)."
        hint: Add that term. "Group representative" does not replace it.
    repair:
      about: >-
        A representative, or the only protein of a group, is marked as leading. For the others it
        asks, and suggests that those lead which the file puts first or which have most peptides.
      use: protein-roles
      asks: true
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1002401" name="leading protein"/>
      fail: ""
      fixed: |
        <cvParam cvRef="PSI-MS" accession="MS:1002401" name="leading protein"/>
        </ProteinDetectionHypothesis>
      # The only protein of its group is said to be a subset of another.
      near_miss:
        - - '<cvParam cvRef="PSI-MS" accession="MS:1002401" name="leading protein"/> <cvParam cvRef="PSI-MS" accession="MS:1002403" name="group representative"/>'
          - '<cvParam cvRef="PSI-MS" accession="MS:1001596" name="sequence sub-set protein" value="P10002"/>'

  - id: protein-role-conflict
    about: A non-leading protein is neither leading nor its group's representative.
    level: MUST
    source: *source
    at: ProteinDetectionHypothesis
    when: {has: *non-leading}
    forbid: [*leading, *representative]
    message: "The hypothesis '{id}' is marked as non-leading, and also has {found}."
    hint: Keep one role. A representative is always a leading protein.
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1002401" name="leading protein"/>
      fail: <cvParam cvRef="PSI-MS" accession="MS:1002402" name="non-leading protein"/>

  - id: protein-group-leaderless
    about: Each protein group has a leading protein.
    level: MUST
    source: *source
    at: ProteinAmbiguityGroup
    forbid:
      has: ProteinDetectionHypothesis
      lacks: {term: [*leading, *representative], in: ProteinDetectionHypothesis}
      # One with no role has its own finding, and may be the leader.
      not: {some: {at: ProteinDetectionHypothesis, where: {lacks: *non-leading}}}
    message: "Every protein of the group '{id}' is marked as non-leading."
    hint: Mark those with the best evidence with MS:1002401 (leading protein).
    examples:
      given: [['<cvParam cvRef="PSI-MS" accession="MS:1002403" name="group representative"/>', ""]]
      pass: <cvParam cvRef="PSI-MS" accession="MS:1002401" name="leading protein"/>
      fail: <cvParam cvRef="PSI-MS" accession="MS:1002402" name="non-leading protein"/>

  - id: protein-group-representatives
    about: A protein group has at most one representative.
    level: MUST
    source: *source
    at: ProteinAmbiguityGroup
    forbid: {count: {of: "ProteinDetectionHypothesis/MS:1002403", min: 2}}
    message: "The protein group '{id}' has more than one representative."
    hint: Keep MS:1002403 (group representative) on one of the leading proteins, or on none.
    examples:
      given:
        - - <ProteinAmbiguityGroup id="g2"> … name="leading protein"/>
          - >-
            <ProteinAmbiguityGroup id="g2"> … name="leading protein"/>
            <cvParam cvRef="PSI-MS" accession="MS:1002403" name="group representative"/>
      pass: <cvParam cvRef="PSI-MS" accession="MS:1002402" name="non-leading protein"/>
      fail: |
        <cvParam cvRef="PSI-MS" accession="MS:1002401" name="leading protein"/>
        <cvParam cvRef="PSI-MS" accession="MS:1002403" name="group representative"/>
