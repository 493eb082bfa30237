# Scores and verdicts of residue pairs and protein pairs.
rules_version: 1
acts: exporter
at_most: {"1.1": SHOULD}
define:
  - &before-extension {"1.2": SHOULD}
  - &as-in-1-2 {"1.1": &old {source: {document: core-1.2.0, section: 5.2.9}}, "1.2": *old}
  - &source {document: crosslinking-1.0.0, section: 4.3.3}
  # The two that are left out are scores of matches, and plain numbers.
  - &scores {term: "MS:1002664", child_of: "MS:1002664", except: ["MS:1003337", "MS:1003338"]}
  - &verdicts {term: ["MS:1003340", "MS:1003341"]}
  - &residue-pair
    any:
      - equals: {$term: "MS:1002677"}
      - not: {any: [equals: {$term: "MS:1002676"}, equals: {$position: "null"}]}
  - &protein-pair {not: *residue-pair}
rules:
  - id: interaction-format
    about: An interaction score reads id.a|b:position|null:score:true|false.
    level: MUST
    source: *source
    by_version: *as-in-1-2
    at: ProteinDetectionHypothesis
    pattern:
      value: *scores
      regex: '[0-9]+\.[ab]:([0-9]+|null):([+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([Ee][+-]?[0-9]+)?|[+-]?INF|NaN):(true|false|TRUE|FALSE)'
    message: "{field} is '{value}', which does not read id.a|b:position|null:score:true|false."
    hint: Write it as in 11.a:146:0.01:true. A bare number is right in a Threshold only.
    examples:
      pass: value="11.a:9:0.01:true"
      fail: value="0.01"

  - id: interaction-boolean-case
    about: An interaction score ends in true or false, in small letters.
    level: SHOULD
    source: *source
    at: ProteinDetectionHypothesis
    pattern: {value: *scores, regex: '(?s).*(?<!:TRUE)(?<!:FALSE)'}
    message: "The interaction score '{value}' ends in capitals, which the vocabulary's pattern refuses."
    hint: Write true or false.
    examples:
      pass: value="11.a:9:0.01:true"
      fail: value="11.a:9:0.01:TRUE"

  - id: interaction-threshold-value
    about: In a Threshold, an interaction score is a bare number.
    level: SHOULD
    source: {document: crosslinking-1.0.0, section: 4.2}
    at: Threshold
    pattern: {value: *scores, type: number}
    message: "The threshold {field} is '{value}', which is not a number."
    hint: Write the cut-off alone, as in 0.05.
    examples:
      pass: name="residue-pair-level global FDR" value="0.05"/>
      fail: name="residue-pair-level global FDR" value="5%"/>

  - id: interaction-ends
    about: Each interaction has an end a and an end b, and each end is in one protein group.
    level: MUST
    source: *source
    by_version: *as-in-1-2
    at: ProteinDetectionHypothesis
    # A malformed score has its own finding. It has no side, so its pair is not judged.
    parts: &parts
      value: *scores
      regex: '(?s)(?P<score>0*(?P<pair>[0-9]+)\.(?:(?P<side>[ab]):(?P<position>[0-9]+|null):([+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([Ee][+-]?[0-9]+)?|[+-]?INF|NaN):(true|false|TRUE|FALSE)|[a-zA-Z].*))'
    each:
      - when: *residue-pair
        group: &both-ends
          {by: $pair, role: $side, roles: {a: {min: 1}, b: {min: 1}}, blame: first, label: the same end}
        message: "The residue pair {$pair} has an end {$side}, but no end {missing}."
      - when: *protein-pair
        group: *both-ends
        message: "The protein pair {$pair} has an end {$side}, but no end {missing}."
      - when: *residue-pair
        group: &one-group {by: [$pair, $side], agree: ../@id, label: in another group}
        message: "End {$side} of the residue pair {$pair} stands in two protein groups."
      - when: *protein-pair
        group: *one-group
        message: "End {$side} of the protein pair {$pair} stands in two protein groups."
    hint: >-
      Write the score on the hypotheses of both ends, with one id and the suffixes a and b.
      Proteins that one end cannot tell apart belong in one group.
    examples:
      pass: value="22.b:33:0.02:true"
      fail: value="22.a:33:0.02:true"

  - id: interaction-agreement
    about: Both ends of an interaction have the same score and verdict.
    level: SHOULD
    source: *source
    by_version: *as-in-1-2
    check: interactions.disagreement
    message: "The ends of the {level} {pair} disagree on score or verdict: {values}."
    hint: Write the interaction's score on both ends.
    examples:
      pass: value="11.b:9:0.01:true"
      fail: value="11.b:9:0.03:true"

  - id: interaction-position
    about: The position of a linked residue lies within its protein, counted from 1.
    level: SHOULD
    source: *source
    by_version: *as-in-1-2
    check: interactions.beyond-protein
    message: "The linked residue is at position {position}, outside its protein{size}."
    hint: Count from 1 in the protein of this hypothesis, or write null.
    examples:
      pass: value="11.b:9:0.01:true"
      fail: value="11.b:90:0.01:true"

  - id: interaction-protein-position
    about: A protein-pair score has null as its position.
    level: SHOULD
    since: "1.3"
    source: *source
    at: ProteinDetectionHypothesis
    parts: {<<: *parts, value: "MS:1002676"}
    require: {equals: {$position: "null"}}
    message: "The protein-pair score '{$score}' has a position."
    hint: Write null. Positions belong to residue-pair scores.
    examples:
      pass: value="10.a:null:0.01:true"
      fail: value="10.a:9:0.01:true"

  - id: interaction-verdict-format
    about: The verdict on a residue pair or protein pair reads id:true|false.
    level: MUST
    at_most: *before-extension
    source: {document: crosslinking-1.0.0, section: 4.2}
    at: ProteinDetectionHypothesis
    pattern: {value: *verdicts, regex: '[0-9]+:(true|false)'}
    message: "{field} is '{value}', which does not read id:true or id:false."
    hint: Write the id of the pair, with no suffix, and its verdict, as in 11:true.
    examples:
      pass: value="11:true"
      fail: value="true"

  - id: interaction-verdict
    about: A verdict is about an interaction that has a score, and each has one verdict.
    level: SHOULD
    source: {document: crosslinking-1.0.0, section: 4.2}
    each:
      - check: interactions.verdict-unknown
        message: "There is a verdict on the {level} {pair}, but no score of that level has this id."
      - check: interactions.two-verdicts
        message: "The {level} {pair} both passes and fails."
    hint: Use the id of the pair's score, MS:1003340 for residue pairs, and MS:1003341 for protein pairs.
    examples:
      pass: value="22:true"
      fail: value="23:true"

  - id: interaction-no-threshold
    about: With no threshold at the protein detection level, every interaction passes.
    level: MUST
    source: *source
    by_version: *as-in-1-2
    at: ProteinDetectionHypothesis
    when: {protocol: {has: "Threshold/MS:1001494", count: {of: "Threshold/*", max: 1}}}
    pattern:
      value: {<<: *scores, term: ["MS:1002664", "MS:1003340", "MS:1003341"]}
      regex: '(?is).*(?<!:false)'
    message: "The interaction '{value}' fails, though the protein detection protocol has no threshold."
    hint: >-
      State the threshold by which it fails in the ProteinDetectionProtocol. Leave the verdicts as
      they are.
    repair:
      about: >-
        It asks for the cut-off. Where some protein and some interaction pass, it suggests saying in
        free text that the cut-off is not stated. Only the answer 'none' changes a verdict.
      use: thresholds
      asks: true
    examples:
      given:
        - - <ProteinDetectionProtocol id="pdp" … </Threshold>
          - >-
            <ProteinDetectionProtocol id="pdp" analysisSoftware_ref="sw"><Threshold>
            <cvParam cvRef="PSI-MS" accession="MS:1001494" name="no threshold"/></Threshold>
      pass: value="22:true"
      fail: value="22:false"
      fixed: <userParam name="threshold not stated"/>
      # No protein passes, so "no threshold" may be the true half.
      near_miss:
        - ['value="22:true"', 'value="22:false"']
        - ['"db_P10001" passThreshold="true"', '"db_P10001" passThreshold="false"']
        - ['"db_P10002" passThreshold="true"', '"db_P10002" passThreshold="false"']
        - ['"db_P10003" passThreshold="true"', '"db_P10003" passThreshold="false"']

  - id: residue-pair-ref-format
    about: A residue-pair ref reads id.a or id.b.
    level: MUST
    at_most: *before-extension
    source: *source
    at: SpectrumIdentificationItem
    pattern: {value: "MS:1003344", regex: '[0-9]+\.[ab]'}
    message: "The residue-pair ref '{value}' does not read id.a or id.b."
    hint: Write the start of that residue pair's score, as in 11.a.
    examples:
      pass: name="residue-pair ref" value="11.a"
      fail: name="residue-pair ref" value="11"

  - id: residue-pair-ref-unknown
    about: A residue-pair ref names a residue pair of the file.
    level: SHOULD
    source: *source
    check: interactions.ref-unknown
    message: "Item '{id}' refers to the residue pair {pair}, which the file does not report."
    hint: Use the id of a residue-pair score on a ProteinDetectionHypothesis.
    examples:
      pass: name="residue-pair ref" value="11.a"
      fail: name="residue-pair ref" value="12.a"

  - id: residue-pair-unsupported
    about: Where residue pairs are reported, items say which of them they support.
    level: SHOULD
    since: "1.3"
    source: *source
    check: interactions.unreferenced
    message: The file reports residue pairs, but no item refers to any.
    hint: Add MS:1003344, "residue-pair ref", to the items that support each pair.
    examples:
      given:
        - ['<cvParam cvRef="PSI-MS" accession="MS:1003344" name="residue-pair ref" value="11.b"/>', ""]
        - ['<cvParam cvRef="PSI-MS" accession="MS:1003344" name="residue-pair ref" value="22.a"/>', ""]
        - ['<cvParam cvRef="PSI-MS" accession="MS:1003344" name="residue-pair ref" value="22.b"/>', ""]
      pass: <cvParam cvRef="PSI-MS" accession="MS:1003344" name="residue-pair ref" value="11.a"/>
      fail: ""
