# How a result names its spectrum, identifications from several spectra, and fragment ions.
rules_version: 1
acts: exporter
define:
  - &multiple {document: core-1.3.0, section: 7.11}
  - &ions {document: core-1.3.0, section: "6.40"}
rules:
  - id: spectrum-id-form
    about: A spectrumID has the form that its SpectraData declares.
    level: MUST
    at_most: {"1.1": SHOULD}
    source: {document: core-1.3.0, section: 5.1.2}
    check: spectrum-ids.form
    message: &form "spectrumID is '{spectrum}', but {format} has the form '{form}'."
    cause: &form-cause "Ids are not of the form '{form}', which {format} has."
    hint: &form-hint >-
      Declare the format that the ids have, or write the id that each spectrum has in the declared
      one. An index and a scan number are different numbers. {advice}
    repair:
      about: >-
        The format that all ids have is declared. With the peak list, and on an explicit answer, a
        title becomes its spectrum's id.
      use: spectrum-ids
      asks: true
    examples:
      pass: spectrumID="index=6"
      fail: spectrumID="scan=7"
      fixed_from:
        - - '<cvParam cvRef="PSI-MS" accession="MS:1000774" name="multiple peak list nativeID format"/>'
          - '<cvParam cvRef="PSI-MS" accession="MS:1000775" name="single peak list nativeID format"/>'
      fixed: <cvParam cvRef="PSI-MS" accession="MS:1000774" name="multiple peak list nativeID format"/>
      # A title is changed only on an explicit answer.
      near_miss: 'spectrumID="run.7.7.2"'

  - id: spectrum-id-definition
    about: Where the specification gives no form for a format, a spectrumID has that of the term's definition, or of an mzML id.
    level: SHOULD
    source: {document: core-1.3.0, section: 5.1.2}
    check: spectrum-ids.untabled-form
    message: *form
    cause: *form-cause
    hint: *form-hint
    examples:
      base: phospho.mzid
      given:
        - ['accession="MS:1000768" name="Thermo nativeID format"', 'accession="MS:1001508" name="Agilent MassHunter nativeID format"']
        - &agilent ["controllerType=0 controllerNumber=1 scan=", "scanId="]
        - *agilent
        - *agilent
      pass: spectrumID="scanId=11"
      fail: spectrumID="11"

  - id: spectrum-id-not-for-pride
    about: A crosslinking result names the spectra of an MGF or MS2 file in the way that PRIDE takes.
    level: MAY
    source: {document: pride-reader}
    when_file: {has: "MS:1002511"}
    at: SpectraData
    when: {has: {in: FileFormat, term: ["MS:1001062", "MS:1001466"]}}
    forbid: {in: SpectrumIDFormat, child_of: "MS:1000767", except: ["MS:1000774", "MS:1000775"]}
    message: "PRIDE would refuse the id format of '{id}', even where the standard allows it."
    hint: >-
      For a submission, declare MS:1000774, and write each spectrumID as index=N, where N is the
      spectrum's place in the file from 0. `--profile pride` shows all that PRIDE refuses.
    examples:
      also: [spectrum-id-form]
      pass: accession="MS:1000774" name="multiple peak list nativeID format"
      fail: accession="MS:1000776" name="scan number only nativeID format"

  - id: spectrum-id-list
    about: A result is about one spectrum. In 1.2 it may list several, where its SpectraData declares combined spectra.
    level: MUST
    at_most: {"1.1": SHOULD, "1.2": SHOULD}
    source: {document: core-1.3.0, section: [4.4, 7.11]}
    check: spectrum-ids.list
    message: "spectrumID '{spectrum}' lists {count} spectra, which mzIdentML 1.3 no longer allows."
    cause: "Results list several spectra in their spectrumID."
    hint: >-
      Write a result for each spectrum, and join their items with MS:1003332 (identification based
      on multiple spectra).
    by_version:
      "1.1": &undeclared
        source: {document: core-1.2.0, section: 5.2.9}
        message: "spectrumID '{spectrum}' lists {count} spectra, and its SpectraData does not declare combined spectra."
        hint: As SpectrumIDFormat, give the "combined spectra" form of its term, from those under MS:1002646.
      "1.2": *undeclared
    examples:
      pass: spectrumID="index=6"
      fail: spectrumID="index=6,index=9"

  - id: combined-spectra-retired
    about: The "combined spectra" formats are not used.
    level: MUST
    since: "1.3"
    source: {document: core-1.3.0, section: [4.4, 5.1.2]}
    at: [SpectrumIDFormat, SpectraData/FileFormat]
    forbid: {term: "MS:1002646", child_of: "MS:1002646"}
    message: "{found} is not part of mzIdentML 1.3."
    hint: >-
      Declare the plain format, whose term has the same name without "combined spectra". A result
      that does list several spectra has a finding of its own.
    examples:
      pass: accession="MS:1000774" name="multiple peak list nativeID format"
      fail: accession="MS:1002653" name="multiple peak list nativeID format, combined spectra"

  - id: spectrum-repeated
    about: A spectrum has one result in a list.
    level: MUST
    at_most: {"1.1": SHOULD}
    source: {document: core-1.3.0, section: 5.2.4}
    check: spectrum-ids.repeated
    message: "The spectrum '{spectrum}' of '{source}' already has a result in this list."
    cause: "Spectra have more than one result in a list."
    hint: >-
      Put all matches of a spectrum, at any charge, in one result. If these are different spectra,
      give each peak list its own SpectraData.
    examples:
      pass: <SpectrumIdentificationResult id="r_lin" spectrumID="index=6"
      fail: <SpectrumIdentificationResult id="r_lin" spectrumID="index=5"

  - id: spectrum-in-two-lists
    about: A spectrum has a result in one list only, unless it is part of an identification from several spectra.
    level: SHOULD
    since: "1.2"
    source: {document: core-1.3.0, section: 5.2.4}
    check: spectrum-ids.in-two-lists
    message: "The spectrum '{spectrum}' of '{source}' already has a result in another list."
    cause: "Spectra have results in more than one list."
    hint: Combine the searches into one list, with one ranked result for each spectrum.
    examples:
      given:
        - ['<cvParam cvRef="PSI-MS" accession="MS:1003332" name="identification based on multiple spectra" value="7:C"/>', ""]
      pass: <SpectrumIdentificationResult id="r_stub1" spectrumID="index=7"
      fail: <SpectrumIdentificationResult id="r_stub1" spectrumID="index=6"

  - id: multi-spectra-roles
    about: An identification from several spectra has both parent and child members, or neither.
    level: MUST
    since: "1.3"
    source: *multiple
    check: multiple-spectra.roles
    message: "The identification '{value}' has a {has} member, but no {lacks} member in any list."
    hint: Export the missing spectra too. Where no spectrum is part of another, leave out :P and :C.
    examples:
      given: [['value="7:C"/> … value="7:C"/>', 'value="7:P"/> … value="7:C"/>']]
      pass: name="identification based on multiple spectra" value="7:C"
      fail: name="identification based on multiple spectra" value="7:P"

  - id: multi-spectra-single
    about: An identification from several spectra has more than one.
    level: SHOULD
    since: "1.3"
    source: *multiple
    check: multiple-spectra.single
    message: "The identification '{value}' is said to rest on several spectra, and has only one."
    hint: Give the items of its other spectra the same value, or remove the term.
    examples:
      pass: name="identification based on multiple spectra" value="7:C"
      fail: name="identification based on multiple spectra" value="8"

  - id: multi-spectra-score-dangling
    about: A score for an identification from several spectra names one that exists.
    level: MUST
    since: "1.3"
    source: *multiple
    check: multiple-spectra.score
    message: "This score is for the identification '{value}', and no item has that value of MS:1003332."
    hint: Before the colon, write the identifier that the item's MS:1003332 has.
    examples:
      pass: value="7:1E-08"
      fail: value="8:1E-08"

  - id: ion-index-not-zero
    about: The index of precursor and reporter ions is 0.
    level: MUST
    at_most: {"1.1": SHOULD}
    source: *ions
    at: IonType
    when:
      has:
        - term: ["MS:1001521", "MS:1001522", "MS:1001523"]
        - term: ["MS:1002668", "MS:1002669", "MS:1002670", "MS:1002671", "MS:1002695"]
          child_of: "MS:1002695"
    pattern: {value: "@index", regex: '[-+0\s]*'}
    message: "index is '{value}', but a precursor or reporter ion has no position in the peptide."
    hint: Write 0 as the index.
    examples:
      given:
        - ['accession="MS:1001220" name="frag: y ion"', 'accession="MS:1002670" name="frag: TMT reporter ion"']
        - ['index="2 3 4"', 'index="0 0 0"']
      pass: <IonType charge="1" index="0 0 0">
      fail: <IonType charge="1" index="1 2 3">

  - id: ion-index-range
    about: The index of a fragment ion lies within its peptide.
    level: SHOULD
    source: *ions
    check: ion-types.beyond
    message: "index holds {index}, and the fragments of this peptide are numbered from 1 to {length}."
    hint: Give each ion's number in its series, such as 3 for y3, not its position in the peak list.
    examples:
      pass: index="2 3 4"
      fail: index="2 3 14"

  - id: ion-index-pairs
    about: The index of internal ions is a list of pairs.
    level: SHOULD
    source: {document: core-1.3.0, section: 7.8.1}
    check: ion-types.unpaired
    message: "The index of these internal ions holds an odd count of numbers, {count}."
    hint: Give the first and the last residue of each ion.
    examples:
      given:
        - ['accession="MS:1001220" name="frag: y ion"', 'accession="MS:1001365" name="frag: internal yb ion"']
        - ['index="2 3 4"', 'index="2 4 3 5 3 6"']
      pass: index="2 4 3 5 3 6"
      fail: index="2 3 4"

  - id: ion-array-lengths
    about: The arrays of an IonType have one value for each ion of its index.
    level: SHOULD
    source: {document: core-1.3.0, section: [6.32, 7.8]}
    check: ion-types.lengths
    message: "The arrays of this IonType hold {lengths} values{ions}."
    hint: Write one value for each ion in every array, in the order of the index.
    examples:
      pass: values="1000 1000 1000"
      fail: values="1000 1000"
