# Whether a SpectraData can lead a reader to the spectra.
rules_version: 1
acts: exporter
define:
  - &format {in: FileFormat, child_of: "MS:1000560"}
  - &text "MS:1001369"
rules:
  - id: spectra-location
    about: A SpectraData's location names a file, unless its format keeps spectra in a folder.
    level: SHOULD
    source: {document: core-1.3.0, section: 5.1.2 and 6.73}
    at: SpectraData
    each:
      - forbid: {matches: {"@location": '^\s*$'}}
        message: The location of the SpectraData {id} is empty.
      - when: {matches: {"@location": '\S'}}
        forbid:
          matches: {"@location": '(?i)^\s*(file:)?[/\\]*(unknown|null|none|n/?a|\.*|[a-z]:[/\\]*)\s*$'}
      - when:
          # DTA and PKL files, one for each spectrum, and the vendors' formats that are folders.
          not:
            any:
              - has:
                  in: FileFormat
                  term: ["MS:1000613", "MS:1000565"]
              - matches: {"@location": '(?i)\.(d|raw)[/\\]\s*$'}
        forbid:
          matches: {"@location": '[^:/\\.][/\\]+\s*$'}
    message: "The SpectraData {id} names no file: its location is {@location}."
    hint: Write the name of the peak list that was searched, as it will be submitted.
    examples:
      pass: location="complete.mgf"
      fail: location="UNKNOWN"

  - id: spectra-id-format
    about: A SpectraData's id format is one that its file format can have.
    level: SHOULD
    source: {document: core-1.3.0, section: 5.1.2}
    at: SpectraData
    each:
      # MGF, MS2, PKL, DTA and APL hold no vendor's ids. Positions, scan numbers, titles, query
      # numbers and the keys of a database can all lead to their spectra.
      - when:
          has:
            in: FileFormat
            term: ["MS:1001062", "MS:1001466", "MS:1000565", "MS:1000613", "MS:1002996"]
          # Where the file's name agrees with the ids, it is FileFormat that is wrong.
          not: {matches: {"@location": '(?i)\.mzml(\.gz)?\s*$'}}
        forbid:
          in: SpectrumIDFormat
          term: "MS:1001530"
          child_of: "MS:1000767"
          except: ["MS:1000774", "MS:1000775", "MS:1000776", "MS:1000777", "MS:1000824",
                   "MS:1001526", "MS:1001528", "MS:1001531", "MS:1001532", "MS:1001562"]
        message: "The SpectraData {id} is a text peak list, which has no ids of the kind {found}."
        hint: >-
          Declare MS:1000774 (multiple peak list nativeID format), and write each spectrum's place in
          the peak list as index=N, from 0. That is not its scan number.
      - when: {has: {in: FileFormat, term: ["MS:1000566", "MS:1000564"]}}
        forbid: "SpectrumIDFormat/MS:1001530"
        message: "The SpectraData {id} is mzXML or mzData, which has no ids of the kind {found}."
        hint: Declare MS:1000776 (scan=N) for mzXML, or MS:1000777 (spectrum=N) for mzData.
    repair:
      about: The format that all ids have is declared.
      use: spectrum-ids
      asks: true
    examples:
      given:
        - - </Inputs>
          - >-
            <SpectraData id="other" location="other.mgf"><FileFormat>
            <cvParam cvRef="PSI-MS" accession="MS:1001062" name="Mascot MGF format"/>
            </FileFormat><SpectrumIDFormat>
            <cvParam cvRef="PSI-MS" accession="MS:1000776" name="scan number only nativeID format"/>
            </SpectrumIDFormat></SpectraData></Inputs>
      pass: accession="MS:1000776" name="scan number only nativeID format"
      fail: accession="MS:1000768" name="Thermo nativeID format"
      fixed_from:
        - - '<cvParam cvRef="PSI-MS" accession="MS:1000774" name="multiple peak list nativeID format"/>'
          - '<cvParam cvRef="PSI-MS" accession="MS:1000768" name="Thermo nativeID format"/>'
      fixed: <cvParam cvRef="PSI-MS" accession="MS:1000774" name="multiple peak list nativeID format"/>
      # The ids have no one form.
      near_miss:
        - ['spectrumID="index=6"', 'spectrumID="scan=6"']
        - - 'accession="MS:1000774" name="multiple peak list nativeID format"'
          - 'accession="MS:1000768" name="Thermo nativeID format"'

  - id: spectra-format-extension
    about: The extension of a SpectraData's file does not contradict its FileFormat.
    level: SHOULD
    source: {document: core-1.3.0, section: 5.1.2 and 6.73}
    at: SpectraData
    each:
      - when: {matches: {"@location": '(?i)\.mgf(\.(gz|bz2|xz|zip))?\s*$'}}
        forbid: {<<: *format, except: ["MS:1001062", *text]}
      - when: {matches: {"@location": '(?i)\.ms2(\.(gz|bz2|xz|zip))?\s*$'}}
        forbid: {<<: *format, except: ["MS:1001466", *text]}
      - when: {matches: {"@location": '(?i)\.pkl(\.(gz|bz2|xz|zip))?\s*$'}}
        forbid: {<<: *format, except: ["MS:1000565", *text]}
      - when: {matches: {"@location": '(?i)\.dta(\.(gz|bz2|xz|zip))?\s*$'}}
        forbid: {<<: *format, except: ["MS:1000613", *text]}
      - when: {matches: {"@location": '(?i)\.apl(\.(gz|bz2|xz|zip))?\s*$'}}
        forbid: {<<: *format, except: ["MS:1002996", *text]}
      - when: {matches: {"@location": '(?i)\.mzml(\.(gz|bz2|xz|zip))?\s*$'}}
        forbid: {<<: *format, except: ["MS:1000584"]}
      - when: {matches: {"@location": '(?i)\.mzxml(\.(gz|bz2|xz|zip))?\s*$'}}
        forbid: {<<: *format, except: ["MS:1000566"]}
      - when: {matches: {"@location": '(?i)\.mzdata(\.(gz|bz2|xz|zip))?\s*$'}}
        forbid: {<<: *format, except: ["MS:1000564"]}
      - when: {matches: {"@location": '(?i)\.mz5(\.(gz|bz2|xz|zip))?\s*$'}}
        forbid: {<<: *format, except: ["MS:1001881"]}
      - when: {matches: {"@location": '(?i)\.mzmlb(\.(gz|bz2|xz|zip))?\s*$'}}
        forbid: {<<: *format, except: ["MS:1002838"]}
      - when: {matches: {"@location": '(?i)\.raw(\.(gz|bz2|xz|zip))?\s*$'}}
        forbid: {<<: *format, except: ["MS:1000563", "MS:1000526"]}
      - when: {matches: {"@location": '(?i)\.wiff(\.(gz|bz2|xz|zip))?\s*$'}}
        forbid: {<<: *format, except: ["MS:1000562"]}
    message: "The SpectraData {id} names the file {@location}, but declares {found}."
    hint: >-
      Name the file that was searched, and declare its format. If it was converted for the search,
      that is the converted file.
    examples:
      pass: location="complete.mgf"
      fail: location="complete.mzML"
