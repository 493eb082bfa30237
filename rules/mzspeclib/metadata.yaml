# The metadata levels base and peptide. The profiles silver and gold add the others.
rules_version: 1
acts: exporter
format: mzSpecLib
base: mzspeclib/complete.mzSpecLib.txt
rules:
  - id: library-name
    about: A library has a name.
    level: MUST
    source: {document: mzspeclib-levels, section: base}
    at: Library
    require: "MS:1003188"
    message: The library has no name.
    hint: Add MS:1003188|library name to the library's attributes.
    examples:
      pass: MS:1003188|library name=
      fail: MS:1003189|library description=

  - id: library-aggregation-type
    about: A spectrum says whether it is a single spectrum or made from several.
    level: SHOULD
    source: {document: mzspeclib-levels, section: base}
    at: Spectrum
    require: {term: "MS:1003065", child_of: "MS:1003065"}
    message: "Spectrum {id} has no aggregation type."
    hint: >-
      Add MS:1003065|spectrum aggregation type, such as MS:1003066|singleton spectrum or
      MS:1003067|consensus spectrum. In <AttributeSet Spectrum=all> it holds for every spectrum.
    examples:
      pass: MS:1003065|spectrum aggregation type=MS:1003066|singleton spectrum
      fail: MS:1000511|ms level=2

  - id: library-precursor-mz
    about: A spectrum gives its precursor m/z.
    level: MAY
    source: {document: mzspeclib-levels, section: base}
    at: Spectrum
    terms: {any_of: ["MS:1000744", "MS:1003208"]}
    once: true
    message: "Spectrum {id} has no precursor m/z."
    hint: "Add {expected}."
    examples:
      pass: MS:1000744|selected ion m/z=195.09
      fail: MS:1000511|ms level=2

  - id: library-precursor-charge
    about: A spectrum with no analyte gives its precursor's charge.
    level: MAY
    source: {document: mzspeclib-levels, section: base}
    at: Spectrum
    when: {lacks: Analyte}
    terms: {any_of: ["MS:1000041", "MS:1000633"]}
    once: true
    message: "Spectrum {id} has neither an analyte nor a charge."
    hint: "Add {expected}."
    examples:
      pass: MS:1000041|charge state=1
      fail: MS:1000511|ms level=2

  - id: analyte-mass
    about: An analyte gives its mass.
    level: SHOULD
    source: {document: mzspeclib-levels, section: base}
    at: Analyte
    terms:
      any_of:
        - {term: "MS:1001117", child_of: "MS:1001117"}
        - {term: "MS:1000224", child_of: "MS:1000224"}
        - {term: "MS:1003243", child_of: "MS:1003243"}
    message: "Analyte {@number} of spectrum {id} has no mass."
    hint: Add MS:1001117|theoretical neutral mass, or MS:1003243|adduct ion mass.
    examples:
      pass: MS:1001117|theoretical neutral mass=748.4119
      fail: MS:1003043|number of residues=7

  - id: analyte-charge
    about: An analyte gives its charge.
    level: SHOULD
    source: {document: mzspeclib-levels, section: base}
    check: analytes.no_charge
    message: "An analyte of spectrum {id} has no charge."
    hint: End its ProForma string with the charge, as in PEPTIDEK/2, or add MS:1000041|charge state.
    examples:
      pass: notation=GLFDVAK/2
      fail: notation=GLFDVAK

  - id: analyte-peptide-sequence
    about: An analyte that is a peptide gives its sequence.
    level: MUST
    source: {document: mzspeclib-levels, section: peptide}
    at: Analyte
    when:
      has: &of-a-peptide
        term: ["MS:1001045", "MS:1001471"]
        child_of: ["MS:1000887", "MS:1003046", "MS:1003050", "MS:1003052", "MS:1003256"]
        # These two also serve small molecules, as does a retention time.
        except: ["MS:1003053", "MS:1003054", "MS:1000894"]
    terms: {any_of: ["MS:1003270", "MS:1003169", "MS:1000889", "MS:1000888"]}
    message: "Analyte {@number} of spectrum {id} has the attributes of a peptide, but no sequence."
    hint: Add MS:1003270|proforma peptidoform ion notation, with a value like SAM[Oxidation]PLEK/2.
    examples:
      pass: MS:1003270|proforma peptidoform ion notation=GLFDVAK/2
      fail: |
        MS:1000885|protein accession=P10002
        MS:1000041|charge state=2

  - id: analyte-identity
    about: An analyte says which molecule it is.
    level: SHOULD
    source: {document: mzspeclib-1.0, section: 4.1.7}
    at: Analyte
    when: {lacks: *of-a-peptide}
    require: {has: [{child_of: "MS:1000864", term: ["MS:1002894", "MS:1003275"]}]}
    message: "Analyte {@number} of spectrum {id} has no sequence, formula or structure."
    hint: >-
      Add a ProForma string, a molecular formula, SMILES or InChI. If the analyte is not known,
      leave the section out.
    examples:
      pass: MS:1003270|proforma peptidoform ion notation=GLFDVAK/2
      fail: MS:1000041|charge state=2
