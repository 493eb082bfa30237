# What PRIDE demands of the peak lists of a crosslinking file, and of the ways to their spectra.
rules_version: 1
acts: exporter
when_file: {has: "MS:1002511"}
rules:
  - id: pride-peak-list-raw
    about: A SpectraData names a peak list, not an instrument's raw file.
    level: MUST
    acts: you
    source: {document: pride-both}
    when_file: {has: SpectraData}
    replaces:
      - peak-list-missing
      - peak-list-unreadable
      - peak-list-unchecked
      - peak-list-format
      - spectra-format-extension
      - pride-peak-list-format
      - pride-spectrum-id-format
      - spectra-id-format
    at: SpectraData
    forbid: {matches: {"@location": '(?i)\.(raw|wiff2?|d|baf|tdf)[/\\]?\s*$'}}
    message: "'{@location}' is a raw file, which PRIDE does not take as a peak list."
    hint: Convert it to MGF or mzML, search that, and submit it beside the raw file.
    repair:
      about: The location names the one peak list whose precursors confirm every result.
      use: peak-list-names
    examples:
      pass: location="complete.mgf"
      fail: location="complete.raw"
      fixed: location="complete.mgf"
      # No peak list has this precursor.
      near_miss:
        - ['location="complete.mgf"', 'location="complete.raw"']
        - ['experimentalMassToCharge="584.261150"', 'experimentalMassToCharge="684.261150"']

  - id: pride-peak-list-format
    about: Each peak list is MGF, mzML or MS2.
    level: MUST
    acts: you
    source: {document: pride-both}
    replaces: [peak-list-missing, peak-list-unchecked, peak-list-format, term-unknown]
    check: pride-spectra.format
    message: "PRIDE takes only MGF, mzML and MS2 as peak lists, and FileFormat is {term}."
    hint: Search the spectra in one of those, and declare MS:1001062, MS:1000584 or MS:1001466.
    repair:
      about: The format that the peak list has is declared.
      use: peak-list-formats
    examples:
      pass: accession="MS:1001062" name="Mascot MGF format"
      fail: accession="MS:1000565" name="Micromass PKL format"
      fixed: accession="MS:1001062" name="Mascot MGF format"
      # The peak list that it names is not at hand.
      near_miss:
        - ['location="complete.mgf"', 'location="other.raw"']
        - ['experimentalMassToCharge="584.261150"', 'experimentalMassToCharge="684.261150"']
        - ['accession="MS:1001062" name="Mascot MGF format"', 'accession="MS:1000563" name="Thermo RAW format"']

  - id: pride-peak-list-place
    about: A peak list has the name in location; it may be gzipped as name.gz, or at the top of a zip.
    level: MUST
    acts: you
    source: {document: pride-reader}
    check: pride-spectra.place
    message: "PRIDE's reader does not find '{name}': {problem}."
    hint: Put the plain file beside the result file, under the name in location.
    repair:
      about: The location names the peak list without .gz, if its precursors confirm every result.
      use: peak-list-names
    examples:
      base: in words
      pass: The peak list is at the top of a zip archive.
      fail: The peak list is in a folder of a zip archive.
      fixed_from:
        - ['complete.mgf"', 'complete.mgf.gz"']
      fixed: complete.mgf"
      # The file of nearly that name does not have this precursor.
      near_miss:
        - ['location="complete.mgf"', 'location="complete.mgf.gz"']
        - ['experimentalMassToCharge="584.261150"', 'experimentalMassToCharge="684.261150"']

  - id: pride-peak-list-text
    about: An MGF or MS2 file is written in the plain way that PRIDE's reader can parse.
    level: MUST
    acts: you
    source: {document: pride-reader}
    check: pride-spectra.text
    message: "PRIDE's reader cannot parse '{name}': {problem}."
    hint: >-
      Save it as UTF-8, with keywords in capitals, one retention time, and only numbers in PEPMASS,
      CHARGE, RTINSECONDS and the lines of peaks; in MS2, give a peak two columns. Under CHARGE=Mr,
      PEPMASS is a mass, so export that file again with m/z values. Keep the order of the spectra.
    examples:
      base: in words
      pass: The MGF file has a byte-order mark and CRLF line ends.
      fail: The MGF file is in UTF-16.

  - id: pride-combined-spectra
    about: No result is over combined spectra.
    level: MUST
    source: {document: pride-page}
    once: true
    replaces: [combined-spectra-retired, spectrum-id-list]
    each:
      - at: SpectrumIDFormat
        forbid: [{term: "MS:1002646"}, {child_of: "MS:1002646"}]
        message: "The file declares {found}, and PRIDE's page rules out combined spectra."
        hint: >-
          Declare the plain id format, whose term has the same name without "combined spectra". That
          is all, unless some spectrumID lists several spectra: then write a result for each.
      - at: SpectrumIdentificationResult
        forbid: {matches: {"@spectrumID": '\d\s*,\s*\w+=|^\d+\s*,[\d, ]+$'}}
    message: The file uses combined spectra, which PRIDE's page rules out.
    hint: Give each spectrum a result of its own. In mzIdentML 1.3, MS:1003332 ties them together.
    repair:
      about: Where no result names several spectra, the plain format of its ids is declared.
      use: spectrum-ids
    examples:
      pass: spectrumID="index=0"
      fail: spectrumID="index=0,index=1"
      fixed_from:
        - - '<cvParam cvRef="PSI-MS" accession="MS:1000774" name="multiple peak list nativeID format"/>'
          - '<cvParam cvRef="PSI-MS" accession="MS:1002653" name="multiple peak list nativeID format, combined spectra"/>'
      fixed: <cvParam cvRef="PSI-MS" accession="MS:1000774" name="multiple peak list nativeID format"/>
      # A result does name several spectra.
      near_miss: 'spectrumID="index=0,index=1"'

  - id: pride-spectrum-id-format
    about: The spectra of an MGF or MS2 file are named by their index.
    level: MUST
    source: {document: pride-reader}
    replaces: [spectra-id-format, spectrum-id-not-for-pride]
    check: pride-spectra.id-format
    message: "For {format}, PRIDE's reader takes only the id formats MS:1000774 and MS:1000775, not {term}."
    hint: >-
      Declare MS:1000774, and write each spectrumID as index=N, where N is the spectrum's place in
      the file from 0, not its scan number. The standard allows other ids, but PRIDE does not.
    repair:
      about: >-
        The format that all ids have is declared. On an explicit answer, each id becomes its
        spectrum's index.
      use: spectrum-ids
      asks: true
    examples:
      base: in words
      pass: The peak list is MS2, and the ids are indexes.
      fail: The peak list is MS2, and the ids are scan numbers.
      fixed_from:
        - - '<cvParam cvRef="PSI-MS" accession="MS:1000774" name="multiple peak list nativeID format"/>'
          - '<cvParam cvRef="PSI-MS" accession="MS:1000776" name="scan number only nativeID format"/>'
      fixed: <cvParam cvRef="PSI-MS" accession="MS:1000774" name="multiple peak list nativeID format"/>
      # The ids have no one form.
      near_miss:
        - ['spectrumID="index=6"', 'spectrumID="scan=6"']
        - - 'accession="MS:1000774" name="multiple peak list nativeID format"'
          - 'accession="MS:1000776" name="scan number only nativeID format"'

  - id: pride-spectrum-id
    about: A spectrumID is exactly the id in an mzML file, and an index in an MGF or MS2 file.
    level: MUST
    source: {document: pride-reader}
    replaces: [spectrum-id-form, spectrum-id-definition, spectrum-missing]
    check: pride-spectra.id
    message: "PRIDE's reader does not find the spectrum '{spectrum}'."
    hint: "Write it as '{wanted}'. An index is a spectrum's place in the file, from 0."
    repair:
      about: >-
        On an explicit answer, each id becomes the one that its spectrum has in the peak list, if
        the precursors confirm all.
      use: spectrum-ids
      asks: true
    examples:
      pass: spectrumID="index=6"
      fail: spectrumID="scan=7"
      answers: {spectrum-ids: from the peak list}
      fixed: spectrumID="index=6"
      # An id is changed only on an explicit answer.
      near_miss: 'spectrumID="6"'

  - id: pride-spectrum-repeated
    about: A spectrum has one result in the whole file.
    level: MUST
    source: {document: pride-reader}
    at: SpectrumIdentificationResult
    unique: {key: ["@spectrumID", "@spectraData_ref"]}
    replaces: [spectrum-repeated, spectrum-in-two-lists, spectrum-precursor, spectrum-charge]
    message: "The spectrum '{@spectrumID}' has a second result, and PRIDE's reader takes one."
    hint: >-
      If both results are of this spectrum and one search, put their items into one result. If one
      is of another spectrum, correct its spectrumID. Give separate searches separate files.
    examples:
      pass: spectrumID="index=6"
      fail: spectrumID="index=5"

  - id: pride-spectrum-precursor
    about: An identified spectrum has exactly one precursor and, in mzML, one scan.
    level: MUST
    acts: you
    source: {document: pride-reader}
    check: pride-spectra.precursor
    message: "The spectrum '{spectrum}' in '{name}' has {has}, which PRIDE's reader refuses."
    hint: >-
      It needs one precursor with one m/z, written with a decimal point, and one charge at most. Do
      not delete real precursors: an mzML file with multiplexed or MS3 scans can be searched as MGF.
    examples:
      in: complete.mgf
      pass: PEPMASS=584.261150
      fail: RTINSECONDS=584

  - id: pride-peak-list-arrays
    about: An identified mzML spectrum has its two arrays, plain or compressed with zlib alone.
    level: MUST
    acts: you
    source: {document: pride-reader}
    check: pride-spectra.arrays
    message: >-
      PRIDE's reader cannot decode {count} of the identified spectra in '{name}', such as
      '{spectrum}': {problem}.
    hint: >-
      Convert the file with plain zlib compression (msconvert --zlib, without Numpress or
      truncation), keeping every spectrum and its id. Changing the term alone does not convert it.
    examples:
      base: in words
      pass: An mzML ion has one charge and a possible other.
      fail: The mzML arrays are packed with Numpress.

  - id: pride-spectrum-ms2-index
    about: The header and S lines of an MS2 file lead PRIDE's reader to the right spectra.
    level: MUST
    acts: you
    source: {document: pride-reader}
    check: pride-spectra.ms2-index
    message: "PRIDE's reader loses count of the spectra in '{name}': {problem}."
    hint: >-
      Delete such a header line. Tell repeated S lines apart by a zero after the decimals of the
      m/z. Keep every spectrum in its place, and leave the spectrumIDs as they are.
    examples:
      base: in words
      pass: The last line of the MS2 header ends in S.
      fail: A line of the MS2 header ends in S.

  - id: pride-mgf-titles
    about: An MGF file has enough distinct titles for PRIDE's reader to reach each identified spectrum.
    level: MUST
    acts: you
    source: {document: pride-reader}
    check: pride-spectra.unindexed
    message: >-
      '{name}' has {spectra} spectra but {titles} distinct titles. PRIDE's reader counts titles, and
      does not find '{spectrum}'.
    hint: Give each spectrum a TITLE of its own, and keep their order.
    examples:
      in: complete.mgf
      pass: TITLE=complete.2.2.3
      fail: TITLE=complete.1.1.4

  - id: pride-mgf-titles-astray
    about: The titles of an MGF file lead PRIDE's reader to the right spectra.
    level: SHOULD
    acts: you
    source: {document: pride-reader}
    check: pride-spectra.confused
    message: >-
      '{name}' has {spectra} spectra but {titles} distinct titles. PRIDE's reader counts titles, and
      will show another spectrum for '{spectrum}'.
    hint: Give each spectrum a TITLE of its own, and keep their order.
    examples:
      in: complete.mgf
      pass: PEPMASS=589.780041…END IONS
      fail: |
        PEPMASS=589.780041…END IONS
        BEGIN IONS
        TITLE=complete.1.1.4
        PEPMASS=400.2
        END IONS
