# The shape of a library: its header, sections, attribute lines and peak lines.
rules_version: 1
acts: exporter
format: mzSpecLib
base: mzspeclib/complete.mzSpecLib.txt
rules:
  - id: library-header
    about: A text library begins with the line <mzSpecLib>.
    level: MUST
    source: {document: mzspeclib-1.0, section: 4.1.1}
    check: library.header
    message: "{problem}, not with <mzSpecLib>."
    hint: Make <mzSpecLib> the first line, and give the version in MS:1003186 on the next.
    examples:
      pass: <mzSpecLib>
      fail: <mzSpecLib 1.0>

  - id: library-version
    about: A library's first attribute is its format version.
    level: MUST
    source: {document: mzspeclib-1.0, section: 4.1.1}
    hint: Begin the library's attributes with MS:1003186|library format version=1.0.
    each:
      - at: Library
        require: "MS:1003186"
        message: The library does not state its format version.
      - check: library.version_first
        message: The format version is not the library's first attribute.
    examples:
      pass: MS:1003186|library format version=1.0
      fail: MS:1003190|library version=1.0

  - id: library-version-known
    about: The format version is one that has been published.
    level: SHOULD
    source: {document: mzspeclib-1.0, section: 4.1.1}
    at: Library
    pattern: {value: "MS:1003186", regex: '1\.0(\.\d+)?'}
    message: "The format version is '{value}'. The library was checked as version 1.0."
    hint: State the version of mzSpecLib that the writer followed.
    examples:
      pass: format version=1.0
      fail: format version=0.1

  - id: library-section
    about: Each section has a header that the format knows, and stands where it may.
    level: MUST
    source: {document: mzspeclib-1.0, section: [4.1.4, 4.1.5, 4.1.9, 4.1.13]}
    check: library.section
    message: "{problem}."
    hint: >-
      Write attribute sets first, then clusters and spectra. In a Spectrum come its analytes, its
      interpretations with their members, and last <Peaks>.
    examples:
      pass: spectrum keys=1,4
      fail: |
        spectrum keys=1,4
        <Analyte=1>

  - id: library-key
    about: A spectrum, cluster, analyte or interpretation has one number, a positive integer.
    level: MUST
    source: {document: mzspeclib-1.0, section: [4.1.5, 4.1.6, 4.1.7, 4.1.8]}
    hint: Give it one positive integer.
    each:
      - check: library.key
        message: "{problem}."
      - check: library-entries.stated_key
        message: "The header gives the key {id}, and this attribute gives {stated}."
    examples:
      pass: <Spectrum=3>
      fail: <Spectrum=scan3>

  - id: library-key-unique
    about: No two spectra or clusters share a key, and no two like parts of a spectrum a number.
    level: MUST
    source: {document: mzspeclib-1.0, section: [4.1.5, 4.1.6, 4.1.7, 4.1.8]}
    message: "Another {element} already has the number {value}."
    hint: Give each its own number, and mend what refers to it. If it is the same entry twice, delete one.
    each:
      - {at: Spectrum, unique: {key: "@id"}}
      - {at: Cluster, unique: {key: "@id"}}
      - {at: Analyte, unique: {key: "@number", within: Spectrum}}
      - {at: Interpretation, unique: {key: "@number", within: Spectrum}}
      - {at: InterpretationMember, unique: {key: "@number", within: Interpretation}}
    examples:
      pass: <Spectrum=3>
      fail: <Spectrum=2>

  - id: library-first-key
    about: Spectrum keys begin at 1, unless entries have been deleted.
    level: SHOULD
    shown_as: info
    source: {document: mzspeclib-1.0, section: 4.1.6}
    check: library-entries.first_key
    message: "The first spectrum has the key {id}."
    hint: Number a new library from 1. In one that has lost entries, keep the keys as they are.
    examples:
      given: [["keys=1,4", "keys=2,4"], ["similar spectrum keys=1", "similar spectrum keys=2"]]
      pass: <Spectrum=1>
      fail: <Spectrum=7>

  - id: library-attribute
    about: An attribute is an optional [group], an accession, '|', a name, '=' and a value.
    level: MUST
    source: {document: mzspeclib-1.0, section: [4.1.2, 4.1.18, 4.2.2]}
    check: library.attribute
    message: "{problem}."
    hint: >-
      Write it like [1]MS:1000045|collision energy=30, on one line, with no spaces round '|' or
      '='. In JSON it is an object with "accession", "name" and "value".
    examples:
      pass: MS:1003057|scan number=2041
      fail: MS:1003057|scan number = 2041

  - id: library-attribute-repeated
    about: An attribute stands once in its section or group, unless it has several values.
    level: SHOULD
    source: {document: mzspeclib-1.0, section: 4.1.11}
    check: library.repeated
    message: "{term} stands here a second time."
    hint: Keep one. For a charge that is not certain, repeat MS:1000633 (possible charge state).
    examples:
      pass: MS:1000041|charge state=1
      fail: |
        MS:1000041|charge state=1
        MS:1000041|charge state=2

  - id: library-attribute-adjacent
    about: The instances of a repeated attribute stand together.
    level: SHOULD
    shown_as: info
    source: {document: mzspeclib-1.0, section: 4.1.11}
    check: library.scattered
    message: "{term} is repeated, with other attributes in between."
    hint: Write its instances one after another.
    examples:
      pass: MS:1003263|similar spectrum keys=1
      fail: MS:1003057|scan number=4411

  - id: library-set-name
    about: An attribute set's name has only letters, digits, '-' and '_'.
    level: MUST
    source: {document: mzspeclib-1.0, section: 4.1.4}
    check: library.set_name
    message: "{problem}."
    hint: Use only letters, digits, '-' and '_', here and where the set is claimed.
    examples:
      pass: <AttributeSet Analyte=tryptic>…set name=tryptic
      fail: <AttributeSet Analyte=fully tryptic>…set name=fully tryptic

  - id: library-set-unique
    about: No two attribute sets of one type share a name.
    level: SHOULD
    source: {document: mzspeclib-1.0, section: 4.1.4}
    at: AttributeSet
    unique: {key: ["@kind", "@name"]}
    message: "The attribute set ({value}) is defined a second time."
    hint: Merge the two, or rename one. Readers differ in which of them they keep.
    examples:
      pass: <AttributeSet Analyte=tryptic>
      fail: |
        <AttributeSet Analyte=tryptic>
        <AttributeSet Analyte=tryptic>

  - id: library-set-order
    about: Attribute sets come straight after the library's own attributes.
    level: SHOULD
    source: {document: mzspeclib-1.0, section: 4.1.4}
    check: library.set_order
    message: "{problem}."
    hint: Move it up, before the first Cluster.
    examples:
      pass: spectrum keys=1,4
      fail: |
        spectrum keys=1,4
        <AttributeSet Interpretation=all>

  - id: library-set-nested
    about: An attribute set does not claim another.
    level: MUST
    source: {document: mzspeclib-1.0, section: 4.1.4}
    at: AttributeSet
    forbid: "MS:1003212"
    message: "The attribute set '{@name}' claims the set '{value}'."
    hint: Let each entry claim both sets.
    examples:
      pass: <AttributeSet Spectrum=merged>
      fail: |
        <AttributeSet Spectrum=merged>
        MS:1003212|library attribute set name=all

  - id: library-set-reference
    about: A claimed attribute set is defined, for that type of section.
    level: MUST
    source: {document: mzspeclib-1.0, section: 4.1.4}
    check: library.set_reference
    message: "{problem}."
    hint: Define the set in the library's header, or correct the name.
    examples:
      pass: set name=tryptic
      fail: set name=merged

  - id: library-peak
    about: A peak is an m/z and an intensity, both numbers, in columns separated by tabs.
    level: MUST
    source: {document: mzspeclib-1.0, section: 4.1.13}
    check: library.peak
    message: "{problem}."
    hint: Write the m/z, a tab, the intensity, and then a tab before each further column.
    examples:
      pass: "472.2724\t900\tp^3/1.0ppm"
      fail: 472.2724 900 p^3/1.0ppm

  - id: library-peak-columns
    about: Each column after the annotation is defined by a peak attribute, and holds such values.
    level: MUST
    source: {document: mzspeclib-1.0, section: 4.1.16}
    each:
      - check: library-entries.undefined_column
        message: >-
          The peaks of spectrum {id} have {count} column(s) after the annotation, and the spectrum
          defines {defined}.
        hint: Say what each holds with MS:1003254 (peak attribute), in the order of the columns.
      - check: library-entries.column_value
        message: "{problem}."
        hint: "Write {advice}, or leave the column empty."
      - check: library-terms.not-a-column
        message: "'{value}' is not a kind of {term}."
        hint: Use a term under MS:1003254. `xlvalidate cv show MS:1003254` lists them.
    examples:
      pass: p^3/1.0ppm
      fail: "p^3/1.0ppm\t0.5"

  - id: library-peak-columns-group
    about: The definitions of the further peak columns form a group.
    level: MUST
    shown_as: warning
    source: {document: mzspeclib-1.0, section: 4.1.16}
    check: library.loose_column
    message: "{term} is in no group."
    hint: Give all of a spectrum's peak attributes one group number, such as [1].
    examples:
      pass: "[1]MS:1003254|peak attribute"
      fail: MS:1003254|peak attribute

  - id: library-json
    about: A JSON library is well-formed.
    level: MUST
    source: {document: mzspeclib-1.0, section: 4.2}
    check: library.json
    message: "The file is not well-formed JSON: {problem}."
    hint: Export the library again, or mend this place. Nothing after it was checked.
    examples:
      base: mzspeclib/twin.mzSpecLib.json
      pass: '"value": 4410}'
      fail: '"value": 4410,}'

  - id: library-json-structure
    about: A JSON library has the keys and the types of the specification, and parallel peak arrays.
    level: MUST
    source: {document: mzspeclib-1.0, section: [4.2.1, 4.2.2, 4.2.3]}
    check: library.json_structure
    message: "{problem}."
    hint: >-
      A library has "format_version" and "attributes". A spectrum has "attributes", "analytes",
      "mzs" and "intensities", with one item for each peak in every peak array.
    examples:
      base: mzspeclib/twin.mzSpecLib.json
      pass: '"intensities": [900.0]'
      fail: '"intensities": [900.0, 12.0]'

  - id: library-json-key
    about: A JSON library has only keys that the specification or its schema names.
    level: SHOULD
    source: {document: mzspeclib-1.0, section: 4.2}
    check: library.json_key
    message: "{problem}, which the format does not have."
    hint: Correct the key. Data of your own goes in MS:1003275 and MS:1003276 (other attribute).
    examples:
      base: mzspeclib/twin.mzSpecLib.json
      pass: '"peak_annotations"'
      fail: '"annotations"'
