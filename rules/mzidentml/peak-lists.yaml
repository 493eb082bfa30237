# The file against its peak lists. These run with --spectra, and in the pride profile.
rules_version: 1
acts: you
define:
  - &source {document: core-1.3.0, section: 5.1.2}
  - &options {spectra: .}
rules:
  - id: peak-list-missing
    about: Each SpectraData names a file that is among the peak lists given.
    level: MUST
    source: *source
    replaces: [spectra-location]
    check: peak-lists.missing
    message: "The peak list '{name}' is not {where}."
    hint: >-
      Add the file that was searched, or correct location: the name must match exactly, and the
      folders in it do not count. {suggestion}
    repair:
      about: The location names the one peak list whose precursors confirm every result.
      use: peak-list-names
    examples:
      options: *options
      pass: location="complete.mgf"
      fail: location="Complete.MGF"
      fixed: location="complete.mgf"
      # The file of nearly that name does not have this precursor.
      near_miss:
        - ['location="complete.mgf"', 'location="Complete.mgf"']
        - ['experimentalMassToCharge="584.261150"', 'experimentalMassToCharge="684.261150"']

  - id: peak-list-unreadable
    about: A peak list can be read to its end.
    level: MUST
    source: *source
    check: peak-lists.unreadable
    message: "The peak list '{name}' cannot be read: {cause}."
    hint: >-
      Copy the file that was searched again; one that is converted anew may number its spectra
      otherwise. None of its spectra were checked.
    examples:
      options: *options
      in: complete.mgf
      pass: END IONS
      fail: END

  - id: peak-list-format
    about: A peak list is in the format that its SpectraData declares.
    level: MUST
    acts: exporter
    source: *source
    replaces: [spectra-format-extension]
    check: peak-lists.format
    message: "The peak list '{name}' is {actual}, but its FileFormat says {declared}."
    hint: "Declare {term} ({actual}), or give the file that was searched."
    repair:
      about: The format that the peak list has is declared.
      use: peak-list-formats
    examples:
      options: *options
      pass: accession="MS:1001062" name="Mascot MGF format"
      fail: accession="MS:1001466" name="MS2 format"
      fixed: accession="MS:1001062" name="Mascot MGF format"
      # The peak list that it names is not at hand.
      near_miss:
        - ['location="complete.mgf"', 'location="other.mzML"']
        - ['experimentalMassToCharge="584.261150"', 'experimentalMassToCharge="684.261150"']

  - id: peak-list-unchecked
    about: A peak list is in a format whose spectra can be checked.
    level: SHOULD
    source: xlvalidate, docs/submission.md
    check: peak-lists.unsupported
    message: "The spectra of '{name}' were not checked: it is declared as {declared}."
    hint: >-
      This is no fault of the file: only MGF, mzML, MS2 and mzXML are read. Spectra that were
      searched in one of those can be checked.
    examples:
      options: *options
      pass: location="complete.mgf"> … accession="MS:1001062" name="Mascot MGF format"
      fail: location="complete.fasta"> … accession="MS:1000565" name="Micromass PKL format"

  - id: spectrum-missing
    about: Each spectrumID names a spectrum of its peak list.
    level: MUST
    source: *source
    check: peak-lists.spectrum
    message: "The spectrum '{spectrum}' is not in '{name}', which holds {holds}."
    hint: Give the very peak list that was searched, or correct the spectrumID. {suggestion}
    examples:
      options: *options
      pass: spectrumID="index=6"
      fail: spectrumID="index=60"

  - id: spectrum-numbering
    about: Results number their spectra as the peak list does. One slip is reported once.
    level: SHOULD
    acts: exporter
    source: *source
    check: peak-lists.shift
    message: "{count} of {total} results do not name their own spectrum in '{name}': {cause}."
    hint: >-
      Correct the spectrumIDs in the exporter. If spectra were added to the peak list or removed
      from it after the search, give the one that was searched.
    examples:
      options: *options
      in: complete.mgf
      pass: BEGIN IONS
      fail: |
        BEGIN IONS
        TITLE=added after the search
        PEPMASS=400.2
        END IONS
        BEGIN IONS

  - id: spectrum-precursor
    about: A result's m/z is that of a precursor of its spectrum, but for isotopes and recalibration.
    level: SHOULD
    source: *source
    check: peak-lists.precursor
    with: {ppm: 50, mz: 0.02, isotopes: 4}
    message: "The result has m/z {written}, but '{spectrum}' in '{name}' has the precursor {actual}."
    hint: Give the very peak list that was searched, or correct the spectrumID. {suggestion}
    examples:
      options: *options
      in: complete.mgf
      pass: PEPMASS=584.261150
      fail: PEPMASS=612.804410

  - id: spectrum-precursor-number
    about: The precursors of the identified spectra are written as plain numbers.
    level: SHOULD
    source: xlvalidate, docs/submission.md
    check: peak-lists.number
    message: >-
      In '{name}', the precursor of {count} of the identified spectra is not a plain number, as in
      '{text}'.
    hint: >-
      Convert the peak list again, with a decimal point. A decimal comma was read as a point here,
      though other software may refuse it or drop the decimals; any other text was not compared.
    examples:
      options: *options
      in: complete.mgf
      pass: PEPMASS=584.261150
      fail: PEPMASS=584,261150

  - id: spectrum-charge
    about: A result's charge is one that its spectrum offers.
    level: SHOULD
    acts: exporter
    source: *source
    check: peak-lists.charge
    message: "The result has charge {written}, but '{spectrum}' in '{name}' has charge {actual}."
    hint: >-
      Nothing needs to change if the search engine assigned the charge anew. Otherwise see whether
      this is the peak list that was searched, and whether the exporter wrote the engine's charge.
    examples:
      options: *options
      in: complete.mgf
      pass: CHARGE=4+
      fail: CHARGE=2+ and 3+
