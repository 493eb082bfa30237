# Whether a file can be read at all. These hold in every profile, and cannot be switched off.
rules_version: 1
acts: you
format: any
rules:
  - id: file-malformed
    about: An XML file is well-formed.
    level: MUST
    source: {document: xml, section: 2.1}
    check: reader.malformed
    message: "The file is not well-formed XML: {problem}."
    hint: Export the file again, or mend this place. Nothing after it was checked.
    repair:
      about: The XML declaration is put before any white space or comment, and a bare & becomes &amp;.
      use: malformed-text
    examples:
      pass: value="protein P10001"
      fail: value="heat & shock protein"
      fixed: value="heat &amp; shock protein"
      # `&mu;` may be meant as an entity.
      near_miss: 'value="protein &mu;P10001"'

  - id: file-damaged
    about: A file's compression is intact, and its bytes are in the encoding that it declares.
    level: MUST
    source: {document: xml, section: 4.3.3}
    check: reader.damaged
    message: "The file cannot be read further: {problem}."
    hint: Copy or export the file again, as UTF-8. Nothing after this place was checked.
    examples:
      pass: encoding="UTF-8"
      fail: encoding="UTF-16"

  - id: file-format
    about: A file is in a supported format.
    level: MUST
    source: xlvalidate, docs/limits.md
    check: reader.foreign
    message: "The file is {problem}."
    hint: Give an mzIdentML 1.1, 1.2 or 1.3 file, or an mzSpecLib 1.0 library.
    examples:
      pass: <MzIdentML xmlns="http://psidev.info/psi/pi/mzIdentML/1.3"
      fail: <mzML xmlns="http://psi.hupo.org/ms/mzml"

  - id: file-limit
    about: A file stays within the limits that guard against hostile input.
    level: MUST
    source: xlvalidate, docs/limits.md
    check: reader.limit
    message: "The file is refused: {problem}."
    hint: Real results stay far below these limits. Check what wrote the file.
    examples:
      pass: <?xml version="1.0" encoding="UTF-8"?>
      fail: <?xml version="1.0" encoding="UTF-8"?><!DOCTYPE MzIdentML [<!ENTITY a "b">]>
