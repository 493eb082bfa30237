# Whether the values of an entry's metadata can be true.
rules_version: 1
acts: exporter
format: mzSpecLib
base: mzspeclib/complete.mzSpecLib.txt
define:
  - &parts [Spectrum, Analyte, Interpretation, InterpretationMember]
rules:
  - id: library-usi
    about: A Universal Spectrum Identifier names a collection, a run and a spectrum in that run.
    level: SHOULD
    source: {document: usi-1.0, section: 3.3}
    at: [Cluster, Spectrum]
    pattern:
      value: {term: ["MS:1003063", "MS:1003260", "MS:1003264", "MS:1003269", "MS:1003299"]}
      # A run's name may hold colons. An interpretation may follow, or the next USI of a list.
      regex: '|mzspec:[^:\s]+:.*:((scan|index|trace):\d+|nativeId:\d+(,\d+)*)(:.+|, ?mzspec:.+)?'
    message: "'{value}' is not the Universal Spectrum Identifier of a spectrum."
    hint: >-
      Write mzspec:COLLECTION:RUN:scan:NUMBER, as in mzspec:PXD000561:run1:scan:17. In place of scan
      may stand index, nativeId or trace. Data that are not public yet have the collection USI000000.
    examples:
      given: [["MS:1003057|scan number=2041", "MS:1003063|universal spectrum identifier=mzspec:USI000000:run1:scan:2041"]]
      pass: mzspec:USI000000:run1:scan:2041
      fail: run1.raw scan 2041

  - id: library-usi-analyte
    about: The interpretation in a spectrum's own USI, or in that of a replicate, is one of its analytes.
    level: SHOULD
    source: {document: usi-1.0, section: 3.4.2}
    check: library-usis.analyte
    with: {daltons: 0.5}
    message: "The USI names {named}, which differs in its {what} from each analyte of spectrum {id}."
    hint: Check that the USI belongs to this spectrum. Its interpretation may be left out.
    examples:
      given: [["MS:1003057|scan number=2041", "MS:1003063|universal spectrum identifier=mzspec:USI000000:run1:scan:2041:GLFDVAK/2"]]
      pass: 2041:GLFDVAK/2
      fail: 2041:ELVISK/2

  - id: library-fraction-range
    about: A probability, an error rate or a fraction of the intensity lies from 0 to 1.
    level: SHOULD
    source: PSI-MS, the domain or definition of each term
    each:
      - check: library-entries.fraction
        message: "{term} is {stated}, and must lie from 0 to 1."
      - at: *parts
        compare:
          value: {term: ["MS:1003079", "MS:1003080", "MS:1003166"]}
          at_least: 0
          at_most: 1
        message: "The fraction of the intensity is {value}, and must lie from 0 to 1."
    hint: Write a fraction, such as 0.99 for 99%.
    examples:
      pass: PSM-level probability=0.99
      fail: PSM-level probability=99

  - id: library-count-negative
    about: No count of peaks, replicates or missed cleavages is negative.
    level: SHOULD
    source: PSI-MS, the definition of each term
    at: *parts
    compare:
      value: {term: ["MS:1003044", "MS:1003069", "MS:1003070", "MS:1003288", "MS:1003290"]}
      at_least: 0
    message: "The count {value} is negative."
    hint: If the number is not known, leave the attribute out.
    examples:
      pass: spectra used=4
      fail: spectra used=-1

  - id: library-unassigned-peaks
    about: No more peaks are unassigned than the spectrum has.
    level: SHOULD
    source: PSI-MS, MS:1003288 and MS:1003290
    each:
      - check: library-entries.unassigned
        message: "{term} is {stated}, but in spectrum {id} it can be {count} at most."
      - at: *parts
        when: {compare: {value: "MS:1003288", at_least: 0}}
        compare: {value: "MS:1003290", at_most: "MS:1003288"}
        message: "{value} of the top 20 peaks are unassigned, but only {limit} of all peaks."
    hint: Count again after the peaks have been filtered.
    examples:
      given: [["PSM-level probability=0.99", "PSM-level probability=0.99\nMS:1003288|number of unassigned peaks=1"]]
      pass: unassigned peaks=1
      fail: unassigned peaks=37

  - id: library-replicates-used
    about: No more replicate spectra are used than are available.
    level: SHOULD
    source: PSI-MS, MS:1003069 and MS:1003070
    at: Spectrum
    when: {compare: {value: "MS:1003069", at_least: 0}}
    compare: {value: "MS:1003070", at_most: "MS:1003069"}
    message: "Spectrum {id} is made from {value} replicates, of {limit} that are available."
    hint: Check that the two numbers are not swapped.
    examples:
      pass: spectra used=4
      fail: spectra used=6

  - id: library-intensity-negative
    about: No intensity is negative.
    level: SHOULD
    source: PSI-MS, MS:1000042
    each:
      - check: library.intensity
        message: "{problem}."
      - at: *parts
        compare:
          value: {term: ["MS:1000285", "MS:1000505", "MS:1003085", "MS:1003086", "MS:1003289"]}
          at_least: 0
        message: "The intensity {value} is negative."
    hint: Leave out a peak or a value that was not measured. Intensities are not logarithms.
    examples:
      pass: "472.2724\t900"
      fail: "472.2724\t-900"

  - id: analyte-enzymatic-termini
    about: >-
      A peptide has 0, 1 or 2 enzymatic termini: as many as its enzyme, its sequence and its flanking
      residues give.
    level: SHOULD
    source: PSI-MS, MS:1003048
    each:
      - at: Analyte
        compare: {value: "MS:1003048", at_least: 0, at_most: 2}
        message: "A peptide has 0, 1 or 2 enzymatic termini, not {value}."
      - check: library-digestion.termini
        message: "The number of enzymatic termini is {stated}, but {enzyme} gives {peptide} {expected}."
    hint: Count the ends at which the enzyme cuts. An end of the protein counts too.
    examples:
      pass: enzymatic termini=2
      fail: enzymatic termini=7

  - id: analyte-missed-cleavages
    about: The number of missed cleavages is that of the enzyme's sites within the peptide.
    level: SHOULD
    source: PSI-MS, MS:1003044
    check: library-digestion.missed
    message: "The number of missed cleavages is {stated}, but {enzyme} gives {peptide} {expected}."
    hint: Count the bonds within the peptide that the enzyme would cut, and check the enzyme.
    examples:
      given: [["MS:1000888|stripped peptide sequence=SAMPLETIDEK", "MS:1003044|number of missed cleavages=0"]]
      pass: missed cleavages=0
      fail: missed cleavages=2
