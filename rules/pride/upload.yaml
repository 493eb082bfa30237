# What PRIDE's upload tool tests before anything is sent, with or without crosslinks. Files can also
# be sent by Globus, without the tool, so these are warnings.
rules_version: 1
acts: exporter
rules:
  - id: pride-upload-name
    about: A file's name begins with a letter or digit, and has only those, hyphens, underscores and dots.
    level: SHOULD
    acts: you
    source: {document: pride-upload}
    check: pride-upload.name
    message: "PRIDE's upload tool skips the {what} '{name}', because of its name."
    cause: "PRIDE's upload tool skips a {what} with a space or a special character in its name."
    hint: >-
      Rename it before the upload, with only A to Z, a to z, digits, hyphens, underscores and dots,
      and a letter or digit first. {also}
    examples:
      base: in words
      pass: The result holds crosslinks.
      fail: The location is a percent-encoded URI.

  - id: pride-upload-version
    about: The version is 1.1.0, 1.2.0 or 1.3.0, and stands in double quotes in the first five lines.
    level: SHOULD
    source: {document: pride-upload}
    check: pride-upload.version
    message: "PRIDE's upload tool does not find the version, and refuses the file: {problem}."
    hint: >-
      Write the MzIdentML start tag on one line near the top of a UTF-8 file, with the version in
      double quotes and no space beside its =. Put long comments after it.
    repair:
      about: >-
        The start tag is put on one line, with the version in double quotes. Too many lines before
        it are joined.
      use: version-line
    examples:
      pass: version="1.3.0"
      fail: version='1.3.0'
      fixed: version="1.3.0"
      # The fault is in the version, and not in its layout.
      near_miss: 'version="1.3.1"'

  - id: pride-upload-spectra-data
    about: The start tag of the first SpectraData is whole on a line that it begins, and that its end tag is not on.
    level: SHOULD
    source: {document: pride-upload}
    check: pride-upload.spectra-data
    message: "PRIDE's upload tool does not see this SpectraData, and refuses the file: {problem}."
    hint: >-
      Write <SpectraData id="..." location="..."> on one line of its own, with double quotes and
      without a namespace prefix.
    repair:
      about: The start tag is put on one line of its own, with its location in double quotes.
      use: spectra-data-line
    examples:
      pass: location="complete.mgf"
      fail: location='complete.mgf'
      fixed: location="complete.mgf"
      # The location is missing, which no layout mends.
      near_miss: ""

  - id: pride-upload-location
    about: The first SpectraData names its peak list without percent-encoding, and no later member of a zip archive.
    level: SHOULD
    acts: you
    source: {document: pride-upload}
    each:
      - check: pride-upload.location
        message: "PRIDE's upload tool takes the location as it is written, and looks for '{written}' in vain."
        hint: End the location in {name}.
      - check: pride-upload.archive
        message: "PRIDE's upload tool sees only the first file in '{archive}', and so misses '{name}'."
        hint: Unpack the archive, and gzip each peak list by itself if it is large.
    examples:
      pass: location="complete.mgf"
      fail: location="complete%2Emgf"
