# Scores. cv/scores.yaml says which way each is better, and which lie from 0 to 1.
rules_version: 1
acts: exporter
rules:
  - id: passes-despite-threshold
    about: >-
      What passes is no worse than a threshold that is stated by the same term. `relative` allows
      for the noise of floating point.
    level: SHOULD
    source: {document: core-1.3.0, section: "7.4"}
    check: score-sense.threshold
    with: {relative: 0.000001}
    message: "{what}{id} passes, but {term} is {value}, {side} the threshold of {threshold}."
    hint: >-
      State the threshold that was applied. Only if this is that threshold are the verdicts wrong:
      then export them again.
    examples:
      pass: name="crosslinked PSM-level global FDR" value="0.05"
      fail: name="crosslinked PSM-level global FDR" value="0.015"

  - id: probability-range
    about: An FDR, a q-value or a probability lies from 0 to 1, unless its unit is percent.
    level: SHOULD
    source: {document: core-1.3.0, section: 7.4 and 7.5}
    check: score-sense.range
    message: "{term} is {value}, which is not from 0 to {top}. {cause}"
    cause: "Values of {term} are not from 0 to {top}."
    hint: >-
      Find out what the software means by it. A value in percent needs the unit UO:0000187, or to be
      written as a fraction. Any other value is not to be rescaled: it may need another term.
    examples:
      pass: name="crosslinked PSM-level global FDR" value="0.05"
      fail: name="crosslinked PSM-level global FDR" value="5"

  - id: items-have-score
    about: Some item of each search has a score, unless it is a peptide mass fingerprint.
    level: SHOULD
    source: {document: core-1.3.0, section: "6.75"}
    check: searches.unscored
    once: true
    message: No item of the list {list} has a score, so its matches cannot be ranked or filtered.
    hint: Give each item the search engine's score, by a term under MS:1001143 if there is one.
    examples:
      given: [['<cvParam cvRef="PSI-MS" accession="MS:1002545" name="xi:score" value="11.0"/>', ""]]
      pass: <cvParam cvRef="PSI-MS" accession="MS:1002545" name="xi:score" value="10.0"/>
      fail: <!-- no score -->
