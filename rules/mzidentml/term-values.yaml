# Values whose form the core specification gives. A test holds these to cv/patterns.yaml.
rules_version: 1
acts: exporter
define:
  - &localisation-scores
    child_of: ["MS:1001968", "MS:1002506", "MS:1002549"]
    # The vocabulary gives these no pattern.
    except: ["MS:1001981", "MS:1002012", "MS:1002932"]
  - &number-or-localisation '\s*(?:[0-9]+:(?=.*:.*:))?(?:[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[Ee][+-]?[0-9]+)?|[+-]?INF|NaN)(?::[0-9]+(?:\|[0-9]+)*:(?:true|false))?\s*'
rules:
  - id: localisation-score-format
    about: A localisation score on an item reads index:score:position:pass.
    level: MUST
    since: "1.2"
    source: {document: core-1.3.0, section: 5.2.8}
    at: SpectrumIdentificationItem
    pattern:
      value: *localisation-scores
      regex: '[0-9]+:(?:[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[Ee][+-]?[0-9]+)?|[+-]?INF|NaN):[0-9]+(?:\|[0-9]+)*:(?:true|false)'
    message: "The value of {field} is '{value}', which does not read index:score:position:pass."
    hint: >-
      Write the modification index, the score, the position (or several, joined by |) and true or
      false, as in 1:0.97:8|9:true. A bare number was right in mzIdentML 1.1 only.
    examples:
      base: phospho.mzid
      pass: value="1:31.5:3:true"
      fail: value="31.5"

  - id: multi-spectra-id-format
    about: The value of "identification based on multiple spectra" reads id, id:P or id:C.
    level: MUST
    at_most: {"1.1": SHOULD, "1.2": SHOULD}
    source: {document: core-1.3.0, section: 7.11}
    at: SpectrumIdentificationItem
    pattern: {value: "MS:1003332", regex: '[^:]+(?::[PC])?'}
    message: "The value of {field} is '{value}', which does not read id, id:P or id:C."
    hint: Write an identifier with no colon, then :P for a parent or :C for a child, if there are such.
    examples:
      pass: value="7:P"
      fail: value="7:parent"

  - id: multi-spectra-score-format
    about: A score for an identification from multiple spectra reads id:score.
    level: MUST
    at_most: {"1.1": SHOULD, "1.2": SHOULD}
    source: {document: core-1.3.0, section: 7.11}
    at: SpectrumIdentificationItem
    pattern:
      value: {child_of: "MS:1003334"}
      regex: '[^:]+:(?:[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[Ee][+-]?[0-9]+)?|[+-]?INF|NaN)'
    message: "The value of {field} is '{value}', which does not read id:score."
    hint: Write the identifier that MS:1003332 gives the identification, a colon and the score, as in 7:1E-08.
    examples:
      pass: value="7:1E-08"
      fail: value="1E-08"

  - id: score-not-a-number
    about: >-
      A score that has several parts on an item is a number in a Threshold. So is a false
      localisation rate, and any localisation score in mzIdentML 1.1, unless it has all its parts.
    level: SHOULD
    source: {document: core-1.3.0, section: [4.1, 5.2.8]}
    each:
      - at: Threshold
        pattern: {value: *localisation-scores, regex: *number-or-localisation}
      - at: Threshold
        pattern: {value: {child_of: "MS:1003334"}, type: number}
      - at: [Threshold, SpectrumIdentificationItem]
        pattern: {value: "MS:1002380", regex: *number-or-localisation}
      - at: SpectrumIdentificationItem
        when: {version: "1.1"}
        pattern: {value: *localisation-scores, regex: *number-or-localisation}
    message: "The value of {field} is '{value}', which is not a number."
    hint: Write one bare number, with a decimal point.
    examples:
      given:
        - - <Threshold>
          - <Threshold><cvParam cvRef="PSI-MS" accession="MS:1002380" name="false localization rate" value="0.01"/>
      pass: value="0.01"/>
      fail: value="1%"/>
