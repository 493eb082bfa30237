# What a file must say of itself once it shows any sign of crosslinking.
rules_version: 1
acts: exporter
define:
  - &signs ["MS:1002494", "MS:1002509", "MS:1002510", "MS:1002511", "MS:1002676", "MS:1002677",
            "MS:1003329", "MS:1003330", "MS:1003331", "MS:1003344", "MS:1003346"]
  - &version '\s*v?[0-9]+\.[0-9]+\.[0-9]+(-\S+)?\s*'
rules:
  - id: crosslink-extension
    about: A crosslinking file names the version of the extension document, after its cvList.
    level: MUST
    since: "1.3"
    source: {document: crosslinking-1.0.0, section: 3.1}
    when_file: {has: *signs}
    at: /MzIdentML
    each:
      - require: "MS:1003385"
        message: The file holds crosslinking results, but does not name the crosslinking extension.
      - pattern: {value: "MS:1003385", regex: *version}
        message: "The version of the crosslinking extension is '{value}', which is no version."
    hint: >-
      Right after the cvList, write the cvParam MS:1003385, "mzIdentML crosslinking extension
      document version", with the value 1.0.0.
    repair:
      about: Named the version of the crosslinking extension.
      add: {term: "MS:1003385", value: 1.0.0}
    examples:
      pass: >-
        <cvParam cvRef="PSI-MS" accession="MS:1003385"
        name="mzIdentML crosslinking extension document version" value="1.0.0"/>
      fail: ""
      fixed: <cvParam cvRef="PSI-MS" accession="MS:1003385" name="mzIdentML crosslinking extension document version" value="1.0.0"/>
      # Another version is not ours to replace.
      near_miss: '<cvParam cvRef="PSI-MS" accession="MS:1003385" name="mzIdentML crosslinking extension document version" value="0.9.0"/>'

  - id: crosslink-extension-version
    about: The version of the crosslinking extension is 1.0.0, the only one that exists.
    level: SHOULD
    since: "1.3"
    source: {document: crosslinking-1.0.0, section: 3.1}
    at: /MzIdentML
    when: {matches: {"MS:1003385": '^\s*v?[0-9]+\.[0-9]+\.[0-9]+(-\S+)?\s*$'}}
    pattern: {value: "MS:1003385", regex: '\s*1\.0\.0\s*'}
    message: "The file names version {value} of the crosslinking extension, and was checked by 1.0.0."
    hint: Write 1.0.0, unless the file follows a later extension document.
    examples:
      pass: document version" value="1.0.0"/>
      fail: document version" value="1.3.0"/>

  - id: crosslink-needs-version
    about: Crosslinking results are written as mzIdentML 1.2 or later.
    level: SHOULD
    until: "1.1"
    source: {document: core-1.2.0, section: 5.2.9}
    at: "*"
    forbid: *signs
    once: true
    message: "The file is mzIdentML 1.1, but uses {found}: the encoding of crosslinks needs 1.2."
    hint: Export it as 1.2 or 1.3. Until then, breaches of the crosslinking rules are only warnings.
    examples:
      base: labelled.mzid
      pass: mzIdentML/1.2" id="labelled" version="1.2.0"
      fail: mzIdentML/1.1" id="labelled" version="1.1.0"

  - id: term-needs-version
    about: Terms that came with mzIdentML 1.3 stand in a 1.3 file.
    level: SHOULD
    since: "1.2"
    until: "1.2"
    source: {document: crosslinking-1.0.0, section: 1.3}
    at: "*"
    forbid:
      term: ["MS:1003329", "MS:1003330", "MS:1003331", "MS:1003332", "MS:1003337", "MS:1003338",
             "MS:1003339", "MS:1003340", "MS:1003341", "MS:1003343", "MS:1003344", "MS:1003346",
             "MS:1003347", "MS:1003385", "MS:1003390", "MS:1003392", "MS:1003393"]
      child_of: "MS:1003334"
    once: true
    message: "The file is mzIdentML 1.2, but uses {found}, which came with 1.3."
    hint: Export it as 1.3, so that readers know to look for such terms.
    examples:
      base: labelled.mzid
      pass: accession="MS:1002545" name="xi:score" value="12.5"/>
      fail: >-
        accession="MS:1002545" name="xi:score" value="12.5"/>
        <cvParam cvRef="PSI-MS" accession="MS:1003329" name="looplink spectrum identification item"/>
